# SPDX-License-Identifier: GPL-2.0
"""Reads a mode as modetest, the kernel's log and the driver's debugfs status file print it."""

import re

from ..mode import KHZ_MAX, U32_MAX, Flag, Mode
from .figures import (BadMode, add_flag, axis_from_lengths, axis_from_positions, named_flags,
                      parse_whole, whole)
from .paste import Paste
from .text import find

_POSITIONS = r"(?P<h>\d+ \d+ \d+ \d+) (?P<v>\d+ \d+ \d+ \d+)"

# No model has a higher frame rate in Hz, and none takes a clock much under as many MHz.
_RATE_MAX = 126

# Each DRM_MODE_FLAG_* that is understood: modetest's name for it, its bit, and its meaning.
_DRM_FLAGS = (
    ("phsync", 1 << 0, Flag.HSYNC_HIGH),
    ("nhsync", 1 << 1, Flag.HSYNC_LOW),
    ("pvsync", 1 << 2, Flag.VSYNC_HIGH),
    ("nvsync", 1 << 3, Flag.VSYNC_LOW),
    ("interlace", 1 << 4, Flag.INTERLACED),
    ("dblscan", 1 << 5, Flag.DOUBLESCAN),
    ("dblclk", 1 << 12, Flag.DOUBLECLK),
)
# These bits give the picture's aspect ratio, which is not part of a timing.
_ASPECT_RATIO_BITS = 0xF << 19


def _mode(match: re.Match[str], flags: Flag) -> Mode:
    h = axis_from_positions("horizontal", match["h"].split())
    v = axis_from_positions("vertical", match["v"].split())
    return Mode(whole(match["khz"], "clock in kHz", KHZ_MAX) * 1000, h, v, flags)


def _is_from_modetest(match: re.Match[str]) -> bool:
    """Return whether the line is modetest's, although old versions print no index and no clock.

    It may instead be a modeline, which has its clock in MHz where modetest has the frame rate.
    """
    if match["flags"] is not None or re.fullmatch(r"#\d+", match["before"]):
        return True
    if not re.fullmatch(r"\d+x\d+i?", match["name"], re.IGNORECASE):
        return False
    if match["khz"]:
        return True
    stands_alone = not match["before"] and not match["after"].strip()
    return stands_alone and parse_whole(match["rate"], _RATE_MAX) is not None


def _read_modetest(flat: str) -> Mode | None:
    """Read a line such as this one:

    #0 1920x1080 60.00 1920 2008 2052 2200 1080 1100 1105 1125 148500 flags: phsync; type: driver
    """
    match = find(rf'(?<![^ ])(?P<before>[^ ]*) (?P<name>[^ "]+) (?P<rate>[\d.,]+) {_POSITIONS}'
                 r"( (?P<khz>\d+))?( flags:(?P<flags>[^;]*);?)?(?P<after> [^ ]?|$)", flat)
    if not match or not _is_from_modetest(match):
        return None
    if not match["khz"]:
        raise BadMode(f"the line has no clock: {match['rate']} is modetest's rate; a clock would "
                      f"be {match['rate']}MHz")

    names = re.findall(r"[^, ]+", match["flags"] or "")
    return _mode(match, named_flags(names, {name: flag for name, _, flag in _DRM_FLAGS}))


def _read_kernel_log(flat: str) -> Mode | None:
    """Read a line such as this one, whose last number holds the flags:

    Modeline "1920x1080": 60 148500 1920 2008 2052 2200 1080 1100 1105 1125 0x48 0x5
    """
    match = find(rf" \d+ (?P<khz>\d+) {_POSITIONS} 0x[0-9a-f]+ (?P<flags>0x[0-9a-f]+) ", flat)
    if not match:
        return None

    bits = int(match["flags"], 16) & ~_ASPECT_RATIO_BITS
    flags = Flag.NONE
    for _, bit, flag in _DRM_FLAGS:
        if bits & bit:
            flags = add_flag(flags, flag)
            bits &= ~bit
    if bits:
        raise BadMode(f"{bits:#x}, in the flags {match['flags']}, is no flag known here")
    return _mode(match, flags)


def _read_status(flat: str) -> Mode | None:
    """Read a line such as this one:

    mode: 1920x1080, 148500000 Hz, h 88/44/148, v 20/5/20 (front/sync/back)
    """
    match = find(r" (?P<width>\d+)x(?P<height>\d+), ?(?P<hz>\d+) ?Hz,"
                 r" ?h (?P<h>\d+/\d+/\d+), ?v (?P<v>\d+/\d+/\d+) ", flat)
    if not match:
        return None

    h = axis_from_lengths([match["width"], *match["h"].split("/")])
    v = axis_from_lengths([match["height"], *match["v"].split("/")])
    return Mode(whole(match["hz"], "clock in Hz", U32_MAX), h, v,
                Flag.HSYNC_HIGH | Flag.VSYNC_HIGH, polarity_assumed=True)


def _refuse_status_without_mode(flat: str) -> None:
    raise BadMode(f'the status says "{flat.split()[-1]}": read it while the panel shows a picture')


def _refuse_incomplete_line(_: str) -> None:
    raise BadMode("the line is cut short or damaged: paste it whole")


def take_modes(paste: Paste) -> None:
    # The horizontal total must be 100 or more, which leaves out the zeros of a CRTC that is off.
    figures = r"(\s+\d+){3}\s+[1-9]\d\d+(\s+\d+){4}"
    paste.take(rf"(?<!\S)\d+\s+\d+{figures}\s+0x\w+\s+0x\w+", _read_kernel_log)
    # A mail may have wrapped modetest's line before or among its flags.
    paste.take(rf"^.*? [\d.,]+{figures}.*"
               r"(\n(\d+ flags:|flags:|[pn][hv]sync|interlace|dbl).*)?", _read_modetest)
    paste.take(r"(?<!\S)\d+x\d+,\s*\d+\s*Hz,\s*h\s+[\d/]+,\s*v\s+[\d/]+", _read_status)
    paste.take(r"^(# )*mode: (none|unknown)\b", _refuse_status_without_mode)
    paste.take(r"^(#\d+ \d+x\d+\S* [\d.,]+ \d|mode: \d+x\d+,).*", _refuse_incomplete_line)
