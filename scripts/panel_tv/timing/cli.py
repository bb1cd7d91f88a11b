# SPDX-License-Identifier: GPL-2.0
"""The command line of scripts/panel-timing.

argparse cannot read it, because an unquoted mode has words such as "-hsync" that look like options.
"""

import contextlib
import os
import sys
from dataclasses import dataclass, field
from typing import NoReturn

from panel_tv import datasheets
from panel_tv.workstation import Failure, exit_with, say

from . import bridge, driver, edid, forms, node, report
from .forms.figures import parse_thousandths, parse_whole
from .forms.text import MAX_BYTES
from .mode import KHZ_MAX, U32_MAX
from .search import Request

USAGE = """\
Make or check a mode with the driver's own tables and validator.

  panel-timing MODEL --rate HZ --clock KHZ [--2160p] [--3d] [--sn65dsi84]
      Print a legal panel-timing node, or the nearest clocks that work.
      KHZ is the pixel clock of the whole line, not of one link.

  panel-timing [MODEL] --check MODE [--3d] [--sn65dsi84]
      Name the limit that a mode breaks, on MODEL or on each model. MODE is as
      cvt, gtf, xrandr --verbose, modetest, edid-decode, fbset, the kernel's
      or X's log or the driver's status file print it; or a panel-timing node,
      or the lines of a Raspberry Pi's config.txt. "-" reads standard input.
      Other lines may surround the mode, up to 1 MiB in all. If there are
      several modes, up to 1000, each is checked and all must be legal.

  panel-timing MODEL --edid > FILE
      Write a binary EDID that lists only MODEL's modes, for a converter from
      HDMI or DisplayPort to LVDS.

With --3d, the mode must also be legal in 3D. With --sn65dsi84, it must also
suit that bridge, on every kernel.

MODEL is a name such as v546hk3-ps5. The status is 0 for a legal mode, 1 for
none, and 2 for bad input, a mode that cannot be checked, or a fault of the
workstation.
See docs/panel-timing.md."""


@dataclass
class _Arguments:
    # The model's full name.
    model: str | None = None
    # The options that take a value, by their names.
    values: dict[str, str] = field(default_factory=dict)
    switches: set[str] = field(default_factory=set)


def _take_unquoted_mode(first: str, words: list[str]) -> str:
    """Return a mode that the shell has split into words. It ends before the next long option."""
    text = first
    while words and not words[0].startswith("--"):
        word = words.pop(0)
        # The shell has joined the comment of cvt or fbset to the next line, so end it again.
        starts_line = word.lower() in ("modeline", "geometry", "dotclock")
        text += f"\n{word}" if starts_line else f" {word}"
    return text


def _take_value(option: str, words: list[str]) -> str:
    """Return the value of "--name=VALUE", or take that of "--name VALUE" from the words."""
    name, equals, value = option.partition("=")
    if not equals and words:
        value = words.pop(0)
    elif not equals:
        raise Failure(f"{name} needs a value")
    if value.startswith("--"):
        raise Failure(f"{name} needs a value")

    is_quoted = any(space in value for space in " \t\n")
    if name == "--check" and value != "-" and not is_quoted:
        return _take_unquoted_mode(value, words)
    return value


def _parse(argv: list[str]) -> _Arguments:
    arguments, words = _Arguments(), list(argv)
    while words:
        word = words.pop(0)
        name = word.partition("=")[0]
        if name in arguments.values:
            raise Failure(f"{name} is given twice")
        if name in ("--rate", "--clock", "--check"):
            arguments.values[name] = _take_value(word, words)
        elif word.lower() in ("--2160p", "--3d", "--sn65dsi84", "--edid"):
            arguments.switches.add(word.lower())
        elif word.startswith("-"):
            raise Failure(f"'{word}' is no option; see --help")
        elif arguments.model:
            raise Failure(f"'{word}' is one argument too many; see --help")
        else:
            try:
                arguments.model = datasheets.find(word).name
            except datasheets.UnknownModel as error:
                raise Failure(str(error)) from None
    return arguments


def _print(result: str | bytes) -> None:
    """Print the result. A full disk must not leave the user with half of a node and no error."""
    # Python sets sys.stdout to None if the descriptor is closed.
    if not sys.stdout:
        raise Failure("cannot write to standard output")
    try:
        if isinstance(result, bytes):
            sys.stdout.buffer.write(result)
        else:
            print(result)
        sys.stdout.flush()
    except BrokenPipeError:
        raise
    except OSError:
        # Python would otherwise try to flush the text again at its exit.
        with contextlib.suppress(OSError):
            sys.stdout.close()
        raise Failure("cannot write to standard output") from None


def _read_standard_input() -> bytes:
    # Python sets sys.stdin to None if the descriptor is closed.
    if sys.stdin:
        with contextlib.suppress(OSError):
            return sys.stdin.buffer.read(MAX_BYTES + 1)
    raise Failure("mode: cannot read standard input")


def _check(arguments: _Arguments) -> bool:
    if len(arguments.values) > 1 or "--2160p" in arguments.switches:
        raise Failure("--check takes the size, rate and clock from the mode, not from options")
    text = arguments.values["--check"]
    places = forms.parse(_read_standard_input() if text == "-" else os.fsencode(text))

    models = [driver.model_named(arguments.model)] if arguments.model else driver.models()
    result = report.make(models, places, stereo="--3d" in arguments.switches,
                         sn65dsi84="--sn65dsi84" in arguments.switches)
    _print("\n".join(result.lines))
    if result.is_legal and result.unchecked:
        raise Failure(f"mode: {result.unchecked} of the {len(places)} modes could not be checked")
    return result.is_legal


def _make(arguments: _Arguments) -> bool:
    rate, clock = arguments.values.get("--rate"), arguments.values.get("--clock")
    if not arguments.model:
        raise Failure("give a MODEL; see --help")
    if rate is None or clock is None:
        raise Failure("give both --rate and --clock, or --check, or --edid; see --help")
    millihz, khz = parse_thousandths(rate, U32_MAX), parse_whole(clock, KHZ_MAX)
    if not millihz:
        raise Failure(f"--rate: '{rate}' is no frame rate in Hz, such as 60 or 59.94")
    if not khz:
        raise Failure(f"--clock: '{clock}' is no clock in whole kHz, such as 150000 for 150 MHz")

    model = driver.model_named(arguments.model)
    request = Request(model, millihz, qfhd="--2160p" in arguments.switches,
                      stereo="--3d" in arguments.switches,
                      sn65dsi84="--sn65dsi84" in arguments.switches)
    if request.sn65dsi84 and model.links != bridge.LINKS:
        raise Failure(f"--sn65dsi84: that bridge has {bridge.LINKS} links, and {model.name} needs "
                      f"{model.links}")
    try:
        _print(node.make(request, khz))
    except node.NoTiming as suggestions:
        say(f"panel-timing: {suggestions}")
        return False
    return True


def _write_edid(arguments: _Arguments) -> bool:
    if others := sorted({*arguments.values, *arguments.switches} - {"--edid"}):
        raise Failure(f"--edid lists all the model's modes, and does not go with {others[0]}")
    if not arguments.model:
        raise Failure("give a MODEL; see --help")
    if sys.stdout and sys.stdout.isatty():
        raise Failure("an EDID is binary, so it is not written to a terminal; add '> FILE'")

    result = edid.make(driver.model_named(arguments.model))
    _print(result.data)
    for note in result.notes:
        say(f"panel-timing: {note}")
    return True


def _run(argv: list[str]) -> bool:
    if "-h" in argv or "--help" in argv:
        _print(USAGE)
        return True
    arguments = _parse(argv)
    if "--edid" in arguments.switches:
        return _write_edid(arguments)
    return _check(arguments) if "--check" in arguments.values else _make(arguments)


def main(argv: list[str]) -> NoReturn:
    if not argv:
        say(USAGE)
        sys.exit(2)
    exit_with("panel-timing", lambda: _run(argv))
