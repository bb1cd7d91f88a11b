# SPDX-License-Identifier: GPL-2.0
"""The command line of check-sequence: parse the options, run the stages, and print the result."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from fractions import Fraction
from typing import NoReturn

from panel_tv import datasheets
from panel_tv.workstation import Failure, exit_with

from .capture import MS, BadInput, FileOptions, naming_file
from .channels import ChannelNames, assign_signals
from .output import report, svg_file
from .progress import Progress
from .readers.detect import open_capture
from .readers.text import LARGEST_FILE_GIB, Text
from .rules.definitions import Overrides, rules_for
from .rules.judge import Observer, judge
from .units import sample_period, time_unit
from .waveform import Waveform

# The options that override a delay. Each is named after its device tree property.
_OVERRIDE_OPTIONS = {"--power-to-video-ms": "T2", "--video-to-light-ms": "T5",
                     "--dark-to-video-off-ms": "T6", "--power-off-ms": "T4",
                     "--video-off-to-power-off-ms": "T3"}


def _delay(word: str) -> float:
    try:
        if 0 <= float(word) <= 10_000:
            return float(word)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{word!r} is not a number of ms from 0 to 10000")


def _period(word: str) -> Fraction:
    period = sample_period(word)
    if not period:
        raise argparse.ArgumentTypeError(f"{word!r} is not a rate such as 20000, 20k or 1MHz")
    return period


def _unit(word: str) -> Fraction:
    unit = time_unit(word)
    if not unit:
        raise argparse.ArgumentTypeError(f"{word!r} is not one of s, ms, us, ns, ps and fs")
    return unit


def _range(word: str) -> tuple[int, int]:
    match = re.fullmatch(r"(-?\d{1,15}(?:\.\d+)?):(-?\d{1,15}(?:\.\d+)?)", word)
    if not match or float(match[1]) >= float(match[2]):
        raise argparse.ArgumentTypeError(f"{word!r} is not a range of ms such as 900:2500")
    return round(float(match[1]) * MS), round(float(match[2]) * MS)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="check-sequence", usage="%(prog)s MODEL FILE... [options]",
        description="Check a capture against a panel's power, backlight and 2D/3D rules.",
        epilog="Exit status: 0 if rules were checked and none is broken, 1 if one is, and 2 for no "
        "verdict, bad input or a fault of the workstation. A FILE may have up to "
        f"{LARGEST_FILE_GIB} GiB. The manual is docs/sequence-checker.md.")
    parser.add_argument("model", metavar="MODEL", help="such as v500dk1-ls1 or v500dk1")
    parser.add_argument("files", metavar="FILE", nargs="+",
                        help="a VCD or CSV file, a trace of the driver, or - for standard input; "
                        "several if the instrument saves a file for each channel")

    group = parser.add_argument_group("output")
    group.add_argument("--timeline", action="store_true", help="also print the edges")
    group.add_argument("--json", action="store_true",
                       help="print JSON instead of the table; a timeline goes to standard error")
    group.add_argument("--svg", metavar="FILE", help="also draw the timing diagram")
    group.add_argument("--svg-range", type=_range, metavar="FROM:TO",
                       help="draw only this part, in ms")

    group = parser.add_argument_group("the board's device tree")
    for option, delay in _OVERRIDE_OPTIONS.items():
        group.add_argument(option, type=_delay, metavar="MS", help=f"overrides {delay}")
    group.add_argument("--input-select", action="store_true",
                       help="judge I2C writes as a DK1 model's input select")

    group = parser.add_argument_group("a capture from an oscilloscope or a logic analyser")
    group.add_argument("--channel", action="append", default=[], metavar="SIGNAL=NAME,...",
                       help="the channel that carries a signal; no NAME leaves the signal out")
    group.add_argument("--invert", action="append", default=[], metavar="SIGNAL,...",
                       help="signals that were probed where they are active low")
    group.add_argument("--threshold", action="append", default=[], metavar="SIGNAL=VOLTS,...",
                       help="the level above which an analogue channel is high; by default, "
                       "halfway between its own levels")
    group.add_argument("--sample-rate", type=_period, dest="period", metavar="HZ",
                       help="for a file that does not state it")
    group.add_argument("--time-unit", type=_unit, metavar="UNIT",
                       help="s, ms, us or ns, for a CSV time column that does not state it")

    group = parser.add_argument_group("a trace of the driver, or the selftest's report")
    group.add_argument("--device", metavar="NAME", help="the panel to judge, if there are several")
    return parser


def _open_waveform(args: argparse.Namespace, files: ExitStack, progress: Progress) -> Waveform:
    options = FileOptions(args.period, args.time_unit, args.device)
    captures = {}
    for file in args.files:
        with naming_file(file):
            if file in captures:
                raise BadInput("the file is given twice")
            stream = open(0, "rb", closefd=False) if file == "-" else open(file, "rb")
            text = Text(files.enter_context(stream), files, progress)
            captures[file] = open_capture(text, options, files)
    with naming_file(", ".join(captures)):
        names = ChannelNames({file: capture.names for file, capture in captures.items()})
        channels = assign_signals(names, args.channel, args.invert, args.threshold)
    return Waveform(captures, names, channels, files)


def _check_options(args: argparse.Namespace, model: datasheets.Datasheet) -> None:
    if args.input_select and not (model.tcon and model.tcon.input_select):
        raise BadInput(f"--input-select is for the DK1 models, not {model.name}")
    if args.svg_range and not args.svg:
        raise BadInput("--svg-range needs --svg")
    if args.svg is not None:
        svg_file.check_path(args.svg, args.files)


def _run(args: argparse.Namespace) -> bool:
    """The timeline and the diagram are imported only on request, to keep the start-up short."""
    try:
        model = datasheets.find(args.model)
    except datasheets.UnknownModel as error:
        raise BadInput(str(error)) from None
    _check_options(args, model)
    overrides = Overrides(t2=args.power_to_video_ms, t3=args.video_off_to_power_off_ms,
                          t4=args.power_off_ms, t5=args.video_to_light_ms,
                          t6=args.dark_to_video_off_ms)

    with ExitStack() as files:
        progress = Progress()
        files.callback(progress.stop)
        waveform = _open_waveform(args, files, progress)
        observers: list[Observer] = []
        if args.svg:
            from .output.recorder import Recorder
            recorder = Recorder(waveform.signals, args.svg_range)
            observers.append(recorder)
        if args.timeline:
            from .output.timeline import Timeline
            progress.stop()
            observers.append(Timeline(sys.stderr if args.json else sys.stdout))
        rules = rules_for(model, overrides, args.input_select, waveform.signals)
        results = judge(rules, waveform, observers)

    notes = waveform.notes
    if args.svg:
        from .output.svg import draw
        svg_file.write(args.svg, draw(recorder, results, report.summary(model, results, notes)))
    format_report = report.as_json if args.json else report.as_table
    print(format_report(model, results, notes), flush=True)

    if no_verdict := report.why_no_verdict(results, notes):
        raise Failure(no_verdict)
    return not report.broken_ids(results)


def _join_negative_range(argv: Sequence[str]) -> list[str]:
    """Join a range such as -50:600 to its option, or argparse would take it for an option too."""
    words: list[str] = []
    for word in argv:
        if words and words[-1].startswith("--svg-") and re.fullmatch(r"-[\d.]+:.*", word):
            words[-1] += "=" + word
        else:
            words.append(word)
    return words


def main(argv: Sequence[str]) -> NoReturn:
    def run() -> bool:
        try:
            return _run(_parser().parse_intermixed_args(_join_negative_range(argv)))
        except BrokenPipeError:
            # A verdict that nobody has read gets status 2, like any other lack of a verdict. The
            # rest of the output is discarded, or else the last flush would fail too.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            raise Failure("the output's pipe was closed before the report ended") from None

    exit_with("check-sequence", run)
