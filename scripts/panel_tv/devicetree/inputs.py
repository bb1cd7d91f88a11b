# SPDX-License-Identifier: GPL-2.0
"""Turns the files that a user gives to check-tree or to try into one tree."""

import argparse
import os
from collections.abc import Sequence

from panel_tv.workstation import Failure

from . import dtb, overlays, treefile
from .treefile import TreeFile


def add_tree_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments "tree" and "include", which are the two parameters of read_tree()."""
    parser.add_argument("tree", nargs="+", metavar="FILE",
                        help="the board's tree (.dtb or .dts), and then any overlays (.dtbo or "
                             f".dtso), of at most {dtb.SIZE_MAX_MIB} MiB each")
    parser.add_argument("-I", "--include", action="append", default=[], metavar="DIR",
                        help="a kernel's source or headers, or another directory with files that "
                             "the source includes; may be repeated")


def _check_order(files: Sequence[TreeFile]) -> None:
    """The first file must be a whole tree, and all the others must be overlays."""
    trees = [file.path for file in files if not file.is_overlay]
    if not trees:
        raise Failure(f"{files[0].path}: it is an overlay, which is only half of a tree; give the "
                      f"board's tree first: BOARD.dtb {files[0].path}")
    if len(trees) > 1:
        raise Failure(f"{trees[0]} and {trees[1]} are both whole trees; give one tree, and then "
                      "overlays, whose source has /plugin/; and adds to the root with '&{/}'")
    if files[0].is_overlay:
        raise Failure(f"{files[0].path}: it is an overlay; give the board's tree, {trees[0]}, "
                      "before it")


def read_tree(files: Sequence[str], include_directories: Sequence[str] = ()) -> dtb.Node:
    """Return the root of the board's tree, or raise a Failure that names the file at fault.

    The files are a base tree and then its overlays. Each may be compiled or be source.
    """
    for directory in include_directories:
        if not os.path.isdir(directory):
            raise Failure(f"-I {directory}: it is not a directory")
    loaded = [treefile.load(path, include_directories) for path in files]
    _check_order(loaded)
    return overlays.apply(loaded[0], loaded[1:])
