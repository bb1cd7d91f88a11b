# SPDX-License-Identifier: GPL-2.0
"""Finds the modes in the text that other programs printed, in any of the forms listed below.

Lines around a mode, such as a log's or a script's, are ignored. Anything that looks like a mode
but cannot be judged is reported, so that it is never mistaken for one of those lines.
"""

from panel_tv.workstation import Failure

from . import drm, dts, edid, fbset, modeline, raspberry_pi, shell
from .figures import BadMode
from .paste import Found, Paste
from .text import decode, tidy

# A "#" starts no comment in a quoted name, in the shell's $#, or at the end of root's prompt.
_HASH_COMMENT = r"""(?P<keep>"[^"\n]*")|(?<![^\s\d";])#.*"""

_FORMS = """\
Give a mode in one of these forms:
  cvt, gtf, X's log  Modeline "NAME" MHZ, 4 horizontal and 4 vertical figures, flags
  a script           xrandr --newmode NAME, and the same figures and flags
  xrandr --verbose   a mode's three lines: the name, h: and v:
  modetest           #0 NAME HZ, the 8 figures, KHZ flags: ...
  the kernel's log   "NAME": HZ KHZ, the 8 figures, 0xTYPE 0xFLAGS
  edid-decode        a timing's three lines: the size, Hfront and Vfront
  fbset              the geometry and timings lines, and the options; or fbset -x
  a Pi's config.txt  hdmi_timings, dpi_timings, or an overlay's hactive=N,hfp=N,...
  a device tree      a panel-timing node
  debugfs status     mode: WIDTHxHEIGHT, CLOCK Hz, h FRONT/SYNC/BACK, v FRONT/SYNC/BACK"""


def _search(text: str) -> list[Found]:
    paste = Paste(tidy(text))
    dts.take_nodes(paste)
    # These come before comments are dropped, because modetest begins a mode's line with "#", and
    # so does a selftest's report.
    drm.take_modes(paste)
    edid.take_timings(paste)

    paste.drop(_HASH_COMMENT)
    paste.text = shell.expand_variables(paste.text)
    modeline.take_modes(paste)
    fbset.read_modes(paste)
    raspberry_pi.take_modes(paste)
    modeline.take_incomplete_modes(paste)
    if not paste.found:
        modeline.take_whole_text(paste)
    return sorted(paste.found, key=lambda found: found.line_number)


def _without_repeats(places: list[Found]) -> list[Found]:
    """Keep only the first place of each mode. A log, for example, lists its modes many times."""
    first: dict[object, Found] = {}
    for found in places:
        first.setdefault(found.line if isinstance(found.mode, BadMode) else found.mode, found)
    return list(first.values())


def parse(data: bytes) -> list[Found]:
    """Return the modes in the data. If none can be judged, raise a Failure that names the cause."""
    places = _without_repeats(_search(decode(data)))
    if not places:
        raise Failure(f"mode: this is no mode in a form known here\n{_FORMS}")
    if all(isinstance(found.mode, BadMode) for found in places):
        raise Failure(f"mode: line {places[0].line_number}: {places[0].mode}\n{_FORMS}")
    return places
