# SPDX-License-Identifier: GPL-2.0
"""The command line of scripts/check-tree."""

import sys
from typing import NoReturn

from panel_tv.workstation import exit_with, say

from .check import check_tree
from .inputs import read_tree

USAGE = """\
Follow a board's compiled device tree from the panel as Linux will, and say
what to change.

  check-tree BOARD.dtb

A running board's tree is /sys/firmware/fdt. The status is 0 if there is no
error, 1 if there is one, and 2 for bad input. See docs/check-tree.md."""


def _check(path: str) -> bool:
    report = check_tree(read_tree([path]))
    print("\n".join(report.lines), flush=True)
    return not report.has_errors


def main(argv: list[str]) -> NoReturn:
    if argv and argv[0] in ("-h", "--help"):
        print(USAGE)
        sys.exit(0)
    if len(argv) != 1 or argv[0].startswith("-"):
        say(USAGE)
        sys.exit(2)
    exit_with("check-tree", lambda: _check(argv[0]))
