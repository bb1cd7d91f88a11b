# SPDX-License-Identifier: GPL-2.0
"""Reads a mode as edid-decode prints it:

    DTD 1:  1920x1080   60.000000 Hz  16:9     67.500 kHz    148.500000 MHz
                 Hfront   88 Hsync  44 Hback  148 Hpol P
                 Vfront   20 Vsync   5 Vback   20 Vpol P
"""

import re

from ..mode import Axis, Flag, Mode
from .figures import BadMode, megahertz, whole
from .paste import Paste
from .text import find

_HEADING = (r"(?<!\d)(?P<width>\d+)x(?P<height>\d+)(?P<interlaced>i?) [\d.,]+ Hz \d+:\d+ "
            r"[\d.,]+ kHz (?P<mhz>[\d.,]+) MHz")
_BLANKING = (r"front (?P<front>\d+) .sync (?P<sync>\d+) .back (?P<back>\d+)"
             r"( .pol (?P<polarity>[PN]))?( .border (?P<border>\d+))? ")
# An interlaced mode has a line for each field. Either will do, because the mode is invalid.
_ODD_FIELD = r"Vfront \+0.5 Odd"


def _axis(size: int, line: re.Match[str]) -> Axis:
    # A border lies on each side of the picture, and counts as blanking.
    border = whole(line["border"] or "0", "border")
    return Axis(size, whole(line["front"], "front porch") + border, whole(line["sync"], "sync"),
                whole(line["back"], "back porch") + border)


def _polarity(line: re.Match[str], positive: Flag, negative: Flag) -> Flag:
    if not line["polarity"]:
        return Flag.NONE
    return positive if line["polarity"].upper() == "P" else negative


def _read_timing(flat: str) -> Mode | None:
    heading = find(_HEADING, flat)
    if not heading:
        return None

    field = _ODD_FIELD if heading["interlaced"] else ""
    h_line, v_line = find(f" H{_BLANKING}", flat), find(f" V{_BLANKING}{field}", flat)
    if not h_line or not v_line:
        raise BadMode("the Hfront or the Vfront line is missing; edid-decode -L prints them")

    flags = (_polarity(h_line, Flag.HSYNC_HIGH, Flag.HSYNC_LOW)
             | _polarity(v_line, Flag.VSYNC_HIGH, Flag.VSYNC_LOW))
    if heading["interlaced"]:
        flags |= Flag.INTERLACED
    return Mode(megahertz(heading["mhz"]), _axis(whole(heading["width"], "width"), h_line),
                _axis(whole(heading["height"], "height"), v_line), flags)


def _refuse_lines_without_heading(_: str) -> None:
    raise BadMode("the line above Hfront, which has the size and the clock, is missing or damaged")


def _refuse_old_version(_: str) -> None:
    raise BadMode("this edid-decode is too old: give the output of a newer edid-decode -L")


def take_timings(paste: Paste) -> None:
    # With -X or -F, a modeline or fbset's lines follow the heading, and another reader takes those.
    other_form = r'\s+(Modeline|mode) "(?P=width)x(?P=height)'
    paste.take(rf"{_HEADING}.*+(?!{other_form})(\s+[HV]front .*)*", _read_timing)
    paste.take(r"^[HV]front \d.*", _refuse_lines_without_heading)
    paste.take(r"\b\d+x\d+i?@\d+Hz \d+:\d+|^Detailed mode: Clock", _refuse_old_version)
