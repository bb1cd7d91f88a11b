# SPDX-License-Identifier: GPL-2.0
"""The command line of "scripts/board demo" and "scripts/board try"."""

import argparse

from panel_tv import datasheets
from panel_tv.workstation import Failure, exit_with

from . import demo, try_tree


def _parse() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--kernel", metavar="SERIES")
    parser = argparse.ArgumentParser(prog="board")
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser("demo", parents=[common]).add_argument("model")
    try_tree.add_arguments(commands.add_parser("try", parents=[common]))
    return parser.parse_args()


def _main() -> bool:
    arguments = _parse()
    if arguments.command == "try":
        return try_tree.main("6.12" if arguments.kernel is None else arguments.kernel, arguments)
    try:
        model = datasheets.find(arguments.model)
    except datasheets.UnknownModel as error:
        raise Failure(error) from None
    return demo.main(arguments.kernel, model)


exit_with("board", _main)
