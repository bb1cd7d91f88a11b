# SPDX-License-Identifier: GPL-2.0
"""Reads a mode from the text that another program printed, in any of the forms listed below.

Each reader returns None if the text is not in its form, and raises BadMode if the text is in its
form but has a mistake. Lines around the mode, such as a log's or a table's heading, are ignored.
"""

from panel_tv.workstation import Failure

from ..mode import Mode
from . import drm, dts, edid, fbset, modeline, raspberry_pi
from .figures import BadMode
from .text import SEVERAL_MODES, decode, flatten, without_hash_comments

_FORMS = """\
Give one mode in one of these forms:
  cvt, gtf, X's log  Modeline "NAME" MHZ, 4 horizontal and 4 vertical figures, flags
  xrandr --verbose   a mode's three lines: the name, h: and v:
  modetest           #0 NAME HZ, the 8 figures, KHZ flags: ...
  the kernel's log   "NAME": HZ KHZ, the 8 figures, 0xTYPE 0xFLAGS
  edid-decode        a timing's three lines: the size, Hfront and Vfront
  fbset              the geometry and timings lines, and the options; or fbset -x
  a Pi's config.txt  hdmi_timings, dpi_timings, or an overlay's hactive=N,hfp=N,...
  a device tree      a panel-timing node
  debugfs status     mode: WIDTHxHEIGHT, CLOCK Hz, h FRONT/SYNC/BACK, v FRONT/SYNC/BACK"""


def _parse_text(text: str) -> Mode:
    output = flatten(text)
    # Only a configuration file has "#" comments. modetest begins a mode's line with "#".
    settings = flatten(without_hash_comments(text))
    results = [
        dts.read_node(text),
        drm.read_modetest(output),
        drm.read_kernel_log(output),
        drm.read_status(output),
        edid.read_edid_decode(output),
        fbset.read_fbset(settings),
        fbset.read_mode_section(settings),
        raspberry_pi.read_timings(settings),
        raspberry_pi.read_overlay(settings),
    ]
    modes = [mode for mode in results if mode]
    has_modeline = modeline.is_present(settings)
    if len(modes) > 1 or (modes and has_modeline):
        raise Failure(SEVERAL_MODES)
    if modes:
        return modes[0]

    if not has_modeline:
        raspberry_pi.refuse_settings_without_figures(settings)
    # A modeline may be bare numbers with no keyword, so it is tried last.
    return modeline.read(text)


def parse(data: bytes) -> Mode:
    """Return the one mode in the data, or raise a Failure that names the cause."""
    try:
        return _parse_text(decode(data))
    except BadMode as error:
        raise Failure(f"mode: {error}\n{_FORMS}") from None
