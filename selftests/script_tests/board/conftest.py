# SPDX-License-Identifier: GPL-2.0
"""The fixtures that give a test its user's device tree, and its user's checkout."""

import functools
import shutil

import pytest

from panel_tv.workstation import TOP

from .trees import compile_board


@pytest.fixture
def board(tmp_path, monkeypatch):
    """A function that compiles the tree of trees.py with changes. The test runs beside it."""
    monkeypatch.chdir(tmp_path)
    return functools.partial(compile_board, tmp_path)


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    """A copy of the checkout without selftests/. It shares the cache, so nothing is built twice."""
    def left_out(directory, names):
        return ["selftests", "build", ".git"] if directory == str(TOP) else []

    copy = tmp_path_factory.mktemp("product") / "checkout"
    shutil.copytree(TOP, copy, symlinks=True, ignore=left_out)
    return copy
