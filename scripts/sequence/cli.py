# SPDX-License-Identifier: GPL-2.0
"""The command line, and the pipeline that it sets up."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from fractions import Fraction

from . import report
from .capture import BadInput, sample_period
from .judge import Observer, Result, judge
from .models import Board, Model, find_model
from .order import most_lenient
from .rules import rules_for
from .signals import assign, provided
from .text import read_lines
from .timeline import Timeline
from .vcd import Vcd

_OVERRIDES = (("power-to-video", "T2"), ("video-to-light", "T5"), ("dark-to-video-off", "T6"),
              ("power-off", "T4"))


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


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="check-sequence", usage="%(prog)s MODEL FILE [options]",
        description="Hold a waveform against a panel's power, backlight and 2D/3D rules.",
        epilog="Exit status: 0 if no rule is broken, 1 if one is, 2 for bad input or if no rule "
        "could be checked. The manual is docs/sequence-checker.md.")
    parser.add_argument("model", metavar="MODEL", help="such as v500dk1-ls1 or v500dk1")
    parser.add_argument("file", metavar="FILE", help="a VCD or CSV file, or - for standard input")

    group = parser.add_argument_group("output")
    group.add_argument("--timeline", action="store_true", help="also print the edges")
    group.add_argument("--json", action="store_true",
                       help="print JSON instead of the table; a timeline goes to standard error")

    group = parser.add_argument_group("the board's device tree")
    for name, gap in _OVERRIDES:
        group.add_argument(f"--{name}-ms", type=_delay, metavar="MS", help=f"overrides {gap}")
    group.add_argument("--input-select", action="store_true",
                       help="judge I2C writes as a DK1 model's input select")

    group = parser.add_argument_group("a logic analyser's capture")
    group.add_argument("--channel", action="append", default=[], metavar="SIGNAL=NAME,...",
                       help="the channel that carries a signal; no NAME leaves the signal out")
    group.add_argument("--invert", action="append", default=[], metavar="SIGNAL,...",
                       help="signals that were probed where they are active low")
    group.add_argument("--threshold", action="append", default=[], metavar="SIGNAL=VOLTS,...",
                       help="the level above which an analogue channel is high")
    group.add_argument("--sample-rate", type=_period, dest="period", metavar="HZ",
                       help="for a file that does not state it")
    return parser


def _check(stream: io.BufferedIOBase, model: Model, args: argparse.Namespace,
           observers: Sequence[Observer]) -> tuple[list[Result], list[str]]:
    board = Board(args.power_to_video_ms, args.video_to_light_ms, args.dark_to_video_off_ms,
                  args.power_off_ms, args.input_select)
    capture = Vcd(read_lines(stream), args.period)
    channels = assign(capture.names, args.channel, args.invert, args.threshold)
    signals = {signal for channel in channels.values() for signal in provided(channel.signal)}
    changes = capture.changes(channels)
    slack = 0
    if not capture.exact:
        # Two edges that were each seen up to a sample late: their gap is out by less than one.
        slack = capture.period - 1
        changes = most_lenient(changes)
    return judge(rules_for(model, board), signals, changes, slack, observers), []


def _run(args: argparse.Namespace) -> int:
    model = find_model(args.model)
    if args.input_select and not model.has_input_select:
        raise BadInput(f"--input-select is for the DK1 models, not {model.name}")
    observers: list[Observer] = []
    if args.timeline:
        observers.append(Timeline(sys.stderr if args.json else sys.stdout))

    piped = args.file == "-"
    with open(0 if piped else args.file, "rb", closefd=not piped) as stream:
        try:
            results, notes = _check(stream, model, args, observers)
        except BadInput as error:
            raise BadInput(f"{'standard input' if piped else args.file}: {error}") from None

    print((report.as_json if args.json else report.as_table)(model, results, notes), flush=True)
    if not report.count_checked(results):
        raise BadInput("no rule could be checked: the capture lacks the channels or the edges")
    return 1 if report.broken_ids(results) else 0


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_intermixed_args(argv)
    try:
        return _run(args)
    except BrokenPipeError:
        # The reader has gone, as "| head" does; keep Python's last flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"check-sequence: {error.filename or args.file}: {error.strerror}", file=sys.stderr)
    except BadInput as error:
        print(f"check-sequence: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2
