# SPDX-License-Identifier: GPL-2.0
"""The command line of "scripts/board demo" and "scripts/board try"."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from panel_tv import datasheets
from panel_tv.workstation import Failure, exit_with

from . import demo, try_options, try_tree
from .build import with_driver


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="board")
    commands = parser.add_subparsers(dest="command", required=True)
    demo_parser = commands.add_parser("demo")
    demo_parser.add_argument("--kernel", metavar="SERIES")
    demo_parser.add_argument("model")
    try_options.add_arguments(commands.add_parser("try"))
    return parser


def _demo(arguments: argparse.Namespace) -> bool:
    try:
        model = datasheets.find(arguments.model)
    except datasheets.UnknownModel as error:
        raise Failure(error) from None
    # The default is Debian's packaged kernel, because that takes no time to build.
    if arguments.kernel is None:
        return demo.run(with_driver("debian"), model)
    return demo.run(with_driver("board", arguments.kernel), model)


def main(words: Sequence[str]) -> NoReturn:
    """Run the command that these words give, and exit with its status."""
    arguments = _parser().parse_args(words)
    command = _demo if arguments.command == "demo" else try_tree.run
    exit_with("board", lambda: command(arguments))
