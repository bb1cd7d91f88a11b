# SPDX-License-Identifier: GPL-2.0
"""The command line of scripts/check-tree."""

import argparse
import json
from typing import NoReturn

from panel_tv.workstation import exit_with

from .check import Report, check_tree
from .finding import Level
from .inputs import add_tree_arguments, read_tree


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="check-tree", usage="check-tree BOARD.dtb [OVERLAY...] [-I DIR] [--json] [--strict]",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        description="Follow a board's device tree from the panel as Linux will, and say what to\n"
                    "change. A running board's tree is /sys/firmware/fdt.",
        epilog="The status is 0 if there is no error, 1 if there is one, and 2 for bad input\n"
               "or a fault of the workstation.\nSee docs/check-tree.md.")
    add_tree_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the report as JSON")
    parser.add_argument("--strict", action="store_true", help="fail on a warning too")
    # Only parse_intermixed_args() allows an option between two files, but it mishandles "--".
    if "--" in argv:
        return parser.parse_args(argv)
    return parser.parse_intermixed_args(argv)


def _as_json(report: Report, passed: bool) -> str:
    return json.dumps({
        "passed": passed,
        "counts": {level: sum(finding.level is level for finding in report.findings)
                   for level in Level},
        "checked": [{"path": path, "compatible": compatible}
                    for path, compatible in report.checked.items()],
        "findings": [{"level": finding.level, "code": finding.code.name.lower(),
                      "path": finding.path, "text": finding.text} for finding in report.findings],
    }, indent=2)


def _run(argv: list[str]) -> bool:
    arguments = _parse(argv)
    report = check_tree(read_tree(arguments.tree, arguments.include))
    failing = (Level.ERROR, Level.WARNING) if arguments.strict else (Level.ERROR,)
    passed = not any(finding.level in failing for finding in report.findings)
    print(_as_json(report, passed) if arguments.json else "\n".join(report.lines))
    return passed


def main(argv: list[str]) -> NoReturn:
    exit_with("check-tree", lambda: _run(argv))
