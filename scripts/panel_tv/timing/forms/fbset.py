# SPDX-License-Identifier: GPL-2.0
"""Reads a mode as fbset prints it and fb.modes holds it, or as a Mode section of xorg.conf."""

import re

from ..mode import KHZ_MAX, Axis, Flag, Mode, sync_flags
from .figures import (FIGURE_LIST, BadMode, axis_from_positions, megahertz, named_flags,
                      split_figures, whole)
from .modeline import X_FLAGS
from .paste import Paste
from .text import find

# A clock in kHz times its period in picoseconds.
_KHZ_TIMES_PS = 10**9

_NO_CLOCK = "fbset shows no clock, as under any DRM driver: give modetest's line instead"


def _is_on(option: str, flat: str) -> bool:
    """Return whether an option is given and on. It may have a dash, as on fbset's command line."""
    match = find(rf" -?{option} ([^ ]+) ", flat)
    if not match or match[1].lower() in ("low", "false", "off", "0"):
        return False
    if match[1].lower() in ("high", "true", "on", "1"):
        return True
    raise BadMode(f"'{match[1]}' is no value of {option}")


def _flags(flat: str) -> Flag:
    flags = sync_flags(_is_on("hsync", flat), _is_on("vsync", flat))
    if _is_on("laced", flat):
        flags |= Flag.INTERLACED
    if _is_on("double", flat):
        flags |= Flag.DOUBLESCAN
    for option in "csync", "gsync", "extsync", "bcast":
        if _is_on(option, flat):
            raise BadMode(f"'{option}' is no flag known here")
    return flags


def _read_fbset(flat: str) -> Mode:
    """Read these two lines and the options. The left and upper margins are the back porches.

        geometry WIDTH HEIGHT ...
        timings PICOSECONDS LEFT RIGHT UPPER LOWER HSYNC VSYNC
    """
    geometry = find(r" (-*geometry|-g) (?P<width>\d+)[ ,;]+(?P<height>\d+)[ ,;]", flat)
    # A "-t" with a single number is another command's option.
    timings = find(rf" (-*timings|-t(?= \d+[ ,;]+\d)) {FIGURE_LIST}", flat)
    if not geometry:
        raise BadMode("fbset's geometry line is missing")
    if not timings:
        raise BadMode("fbset's timings line is missing")

    period, left, right, upper, lower, hsync, vsync = split_figures(timings["figures"],
                                                                    "fbset's timings", 7)
    picoseconds = whole(period, "pixel's length in picoseconds", _KHZ_TIMES_PS)
    if not picoseconds:
        raise BadMode(_NO_CLOCK)
    # The kernel keeps only whole kHz of the clock.
    khz = min(_KHZ_TIMES_PS // picoseconds, KHZ_MAX)
    h = Axis(whole(geometry["width"], "width"), whole(right, "right margin"),
             whole(hsync, "horizontal sync"), whole(left, "left margin"))
    v = Axis(whole(geometry["height"], "height"), whole(lower, "lower margin"),
             whole(vsync, "vertical sync"), whole(upper, "upper margin"))
    return Mode(khz * 1000, h, v, _flags(flat))


def _section_axis(direction: str, keyword: str, flat: str) -> Axis:
    match = find(rf" {keyword} {FIGURE_LIST}", flat)
    if not match:
        raise BadMode(f"the {keyword} line is missing")
    return axis_from_positions(direction, split_figures(match["figures"], keyword, 4))


def _read_mode_section(flat: str) -> Mode:
    """Read the DotClock, HTimings, VTimings and Flags lines, which "fbset -x" also prints."""
    # edid-decode prints a monitor's "max dotclock".
    clock = find(r"(?<! max) DotClock ([^ ]+) ", flat)
    if not clock:
        raise BadMode("the DotClock line is missing")
    if clock[1].lower() == "unknown":
        raise BadMode(_NO_CLOCK)

    clock_hz = megahertz(clock[1])
    h = _section_axis("horizontal", "HTimings", flat)
    v = _section_axis("vertical", "VTimings", flat)
    flags = find(r' Flags(( "[^"]*"| [-+][^ ]+| Interlace| DoubleScan)*) ', flat)
    words = re.findall(r'[^ "]+', flags[1]) if flags else []
    return Mode(clock_hz, h, v, named_flags(words, X_FLAGS))


def read_modes(paste: Paste) -> None:
    boundary = r'^mode "|\bendmode\b|\bfbset\b(?=.{0,200} (-g|--geometry) )'
    paste.read_sections(boundary, r"\b(geometry|timings) \d+[ ,;]+\d| -[gt]( \d+){4}", _read_fbset)
    paste.read_sections(boundary, r"^DotClock |\b[HV]Timings \d", _read_mode_section)
