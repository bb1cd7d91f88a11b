# SPDX-License-Identifier: GPL-2.0
"""The fixture that gives a test its user's device tree."""

import functools

import pytest

from .trees import compile_board


@pytest.fixture
def board(tmp_path, monkeypatch):
    """A function that compiles the tree of trees.py with changes. The test runs beside it."""
    monkeypatch.chdir(tmp_path)
    return functools.partial(compile_board, tmp_path)
