# SPDX-License-Identifier: GPL-2.0
"""The fixture that gives a test of the bindings its kernel."""

import functools

import pytest

from .kernels import Kernel


@pytest.fixture(scope="session")
def kernel_of_series(tmp_path_factory):
    @functools.cache
    def get(series):
        return Kernel(series, tmp_path_factory.mktemp("bindings"))

    return get


@pytest.fixture
def kernel(series, kernel_of_series):
    """The Kernel for the test's parameter "series"."""
    return kernel_of_series(series)
