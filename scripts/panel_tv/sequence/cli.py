# SPDX-License-Identifier: GPL-2.0
"""The command line, and the pipeline that it sets up."""

import argparse
import os
import re
import sys
from collections.abc import Sequence
from contextlib import ExitStack
from fractions import Fraction
from pathlib import Path

from panel_tv import datasheets

from .output import report
from .capture import MS, BadInput, Hints
from .readers.detect import blaming, open_capture
from .rules.judge import Observer, judge
from .channels import Names
from .progress import Progress
from .rules.definitions import Overrides, rules_for
from .signals import assign
from .output.diagram import Sketch
from .readers.text import Text
from .output.timeline import Timeline
from .units import sample_period, time_unit
from .waveform import Waveform

_OVERRIDES = (("power-to-video", "T2"), ("video-to-light", "T5"), ("dark-to-video-off", "T6"),
              ("power-off", "T4"), ("video-off-to-power-off", "T3"))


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
        description="Hold a waveform against a panel's power, backlight and 2D/3D rules.",
        epilog="Exit status: 0 if no rule is broken, 1 if one is, 2 for bad input or if there is "
        "no verdict. The manual is docs/sequence-checker.md.")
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
    for name, gap in _OVERRIDES:
        group.add_argument(f"--{name}-ms", type=_delay, metavar="MS", help=f"overrides {gap}")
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


def _open(args: argparse.Namespace, files: ExitStack, progress: Progress) -> Waveform:
    captures = {}
    for file in args.files:
        with blaming(file):
            if file in captures:
                raise BadInput("the file is given twice")
            stream = files.enter_context(open(0 if file == "-" else file, "rb",
                                              closefd=file != "-"))
            captures[file] = open_capture(Text(stream, files, progress),
                                          Hints(args.period, args.time_unit, args.device), files)
    with blaming(", ".join(captures)):
        names = Names({file: capture.names for file, capture in captures.items()})
        channels = assign(names, args.channel, args.invert, args.threshold)
    return Waveform(captures, names, channels, files)


def _run(args: argparse.Namespace) -> int:
    model = datasheets.find(args.model)
    if args.input_select and not (model.tcon and model.tcon.input_select):
        raise BadInput(f"--input-select is for the DK1 models, not {model.name}")
    if args.svg_range and not args.svg:
        raise BadInput("--svg-range needs --svg")
    if args.svg and os.path.exists(args.svg) and any(
            os.path.exists(file) and os.path.samefile(args.svg, file) for file in args.files):
        raise BadInput("--svg would overwrite the capture")
    overrides = Overrides(t2=args.power_to_video_ms, t3=args.video_off_to_power_off_ms,
                          t4=args.power_off_ms, t5=args.video_to_light_ms,
                          t6=args.dark_to_video_off_ms)

    with ExitStack() as files:
        progress = Progress()
        files.callback(progress.stop)
        waveform = _open(args, files, progress)
        sketch = Sketch(waveform.signals, args.svg_range)
        observers: list[Observer] = [sketch] if args.svg else []
        if args.timeline:
            progress.stop()
            observers.append(Timeline(sys.stderr if args.json else sys.stdout))
        rules = rules_for(model, overrides, args.input_select, waveform.signals)
        results = judge(rules, waveform, observers)

    notes = waveform.notes
    obstacle = report.obstacle(results, notes)
    if args.svg and not obstacle:
        from .output.svg import draw
        summary = report.summary(model, results, notes)
        Path(args.svg).write_text(draw(sketch, results, summary), "utf-8")
    show = report.as_json if args.json else report.as_table
    print(show(model, results, notes), flush=True)
    if obstacle:
        raise BadInput(obstacle if notes.missed else
                       f"{obstacle}: the capture lacks the channels or the edges")
    return 1 if report.broken_ids(results) else 0


def _with_ranges_joined(argv: Sequence[str]) -> list[str]:
    """argparse would take the range -50:600 for an option."""
    words: list[str] = []
    for word in argv:
        if words and words[-1].startswith("--svg-") and re.fullmatch(r"-[\d.]+:.*", word):
            words[-1] += "=" + word
        else:
            words.append(word)
    return words


def main(argv: Sequence[str]) -> int:
    args = _parser().parse_intermixed_args(_with_ranges_joined(argv))
    try:
        return _run(args)
    except BrokenPipeError:
        # The reader has gone, as "| head" does; keep Python's last flush quiet too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        file = f"{error.filename}: " if error.filename else ""
        print(f"check-sequence: {file}{error.strerror}", file=sys.stderr)
    except (BadInput, datasheets.UnknownModel) as error:
        print(f"check-sequence: {error}", file=sys.stderr)
    except KeyboardInterrupt:
        return 130
    return 2
