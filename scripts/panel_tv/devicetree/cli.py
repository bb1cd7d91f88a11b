# SPDX-License-Identifier: GPL-2.0
"""The command line of scripts/check-tree."""

import sys

from . import dtb
from .check import check_file


def main(path: str) -> int:
    try:
        report = check_file(path)
    except dtb.BadInput as error:
        print(f"check-tree: {path}: {error}", file=sys.stderr)
        return 2
    print("\n".join(report.lines))
    return 1 if report.has_errors else 0
