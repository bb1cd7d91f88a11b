# SPDX-License-Identifier: GPL-2.0
"""Turns the files that a user gives to check-tree or to try into one tree."""

from collections.abc import Sequence

from panel_tv.workstation import Failure

from . import dtb


def read_tree(files: Sequence[str]) -> dtb.Node:
    """Return the root of the board's tree, or raise a Failure that names the file at fault."""
    path, = files
    try:
        return dtb.read(path)
    except dtb.BadInput as error:
        raise Failure(f"{path}: {error}") from None
