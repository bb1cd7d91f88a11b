# SPDX-License-Identifier: GPL-2.0
"""The command line of "scripts/board try". All of it is checked before anything is built."""

import argparse
import math
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from panel_tv.devicetree import dtb
from panel_tv.devicetree.inputs import add_tree_arguments, read_tree
from panel_tv.workstation import BUILD, Failure, need_modules

from . import faults, initramfs, user_program
from .boot import BootConfig
from .mapping import MAX_PANELS, MappedPanel, map_panels
from .wiring import path_ends_with


@dataclass(frozen=True)
class Options:
    """What the user has asked for, with the tree read and its panels mapped."""

    # The run's name, which is that of the last file of the tree.
    name: str
    root: dtb.Node
    panels: Sequence[MappedPanel]
    kernel: str
    timeout_s: float
    all_modes: bool
    shell: bool
    program: Path | None
    program_arguments: Sequence[str]
    # The program and the user's other files, as the guest gets them.
    files: initramfs.Files
    schedule: Sequence[faults.ScheduledFault]
    # The guest's files to bring back.
    collect: Sequence[PurePosixPath]
    out: Path
    junit: Path | None
    screenshot: Path | None


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number of seconds above 0")
    return seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = (f"Light the panels of a device tree, at most {MAX_PANELS}, on the "
                          "virtual board. See docs/try.md.")
    add_tree_arguments(parser)
    parser.add_argument("--kernel", metavar="SERIES", default="6.12",
                        help="Debian's kernel to boot: 5.10, 6.1, 6.12 (the default) or newest")
    for level in ("high", "low"):
        parser.add_argument(f"--active-{level}", action="append", default=[], metavar="PROPERTY",
                            help=f"this GPIO or PWM is active {level}, whatever its flags say")
    parser.add_argument("--all-modes", action="store_true",
                        help="light each panel in every mode that the driver offers")
    parser.add_argument("--fault", action="append", default=[], metavar="[PANEL:]KIND@SECONDS",
                        help=f"inject a fault at this time: {', '.join(faults.KINDS)}")
    parser.add_argument("--timeout", type=_seconds, metavar="SECONDS",
                        help="fail if the virtual board still runs after this much real time "
                             f"(default {BootConfig.timeout_s})")

    guest = parser.add_argument_group("your own program")
    user = guest.add_mutually_exclusive_group()
    user.add_argument("--run", metavar="PROGRAM", type=Path,
                      help="then run this arm64 program or shell script on the virtual board")
    user.add_argument("--shell", action="store_true",
                      help="give a prompt on the virtual board instead")
    guest.add_argument("--arg", action="append", default=[], metavar="WORD",
                       help="an argument for PROGRAM; write --arg=-v for one with a dash")
    guest.add_argument("--file", action="append", default=[], type=Path,
                       help="copy this to the virtual board too; with PROGRAM, at most "
                            f"{user_program.MAX_MEGABYTES} MiB in all")

    results = parser.add_argument_group("results")
    results.add_argument("--out", metavar="DIR", type=Path,
                         help="keep the logs and waveforms here (default build/try-NAME)")
    results.add_argument("--collect", action="append", default=[], metavar="FILE",
                         type=PurePosixPath, help="bring this file back from the guest into DIR")
    results.add_argument("--junit", metavar="FILE", type=Path, help="write a JUnit XML report")
    results.add_argument("--screenshot", metavar="FILE", type=Path,
                         help="write a PNG of what a viewer last saw")


def _map_panels(root: dtb.Node, arguments: argparse.Namespace) -> list[MappedPanel]:
    """Map the user's panels, and check that each stated polarity applies to exactly one line."""
    stated = dict.fromkeys(arguments.active_high, False) | dict.fromkeys(arguments.active_low, True)
    try:
        panels = map_panels(root, stated)
    except Failure as error:
        raise Failure(f"cannot try {' with '.join(arguments.tree)}: {error}") from None

    paths = [line.named_by for panel in panels for line in panel.wiring.lines.values()]
    for end in stated:
        if end in arguments.active_high and end in arguments.active_low:
            raise Failure(f"{end} cannot be both active high and active low")
        if len({path for path in paths if path_ends_with(path, end)}) != 1:
            raise Failure(f"'{end}' must name just one of these: {' '.join(paths)}")
    return panels


def _check_combinations(arguments: argparse.Namespace) -> None:
    if arguments.arg and not arguments.run:
        raise Failure("--arg needs --run")
    if arguments.file and not (arguments.run or arguments.shell):
        raise Failure("--file needs --run or --shell")
    for option in ("--all-modes", "--fault", "--timeout"):
        if arguments.shell and getattr(arguments, option.removeprefix("--").replace("-", "_")):
            raise Failure(f"{option} cannot be used with a prompt")
    for path in arguments.collect:
        if path.name in ("", ".."):
            raise Failure(f"--collect takes a file, not the directory '{path}'")


def read(arguments: argparse.Namespace) -> Options:
    """Check the arguments, and read the files that they name."""
    _check_combinations(arguments)
    root = read_tree(arguments.tree, arguments.include)
    panels = _map_panels(root, arguments)
    schedule = [faults.parse_option(text, panels) for text in arguments.fault]
    if arguments.run:
        user_program.check(arguments.run)
    files = user_program.files([arguments.run, *arguments.file] if arguments.run
                               else arguments.file)
    if arguments.screenshot:
        need_modules(PIL="python3-pil")

    name = Path(arguments.tree[-1]).stem
    return Options(name=name, root=root, panels=panels, kernel=arguments.kernel,
                   timeout_s=arguments.timeout or BootConfig.timeout_s,
                   all_modes=arguments.all_modes, shell=arguments.shell, program=arguments.run,
                   program_arguments=arguments.arg, files=files, schedule=schedule,
                   collect=list(dict.fromkeys(arguments.collect)),
                   out=arguments.out or BUILD / f"try-{name}", junit=arguments.junit,
                   screenshot=arguments.screenshot)
