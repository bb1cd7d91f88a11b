# SPDX-License-Identifier: GPL-2.0
"""Reads a mode from a Raspberry Pi's config.txt."""

import re

from ..mode import U16_MAX, U32_MAX, Axis, Flag, Mode, sync_flags
from .figures import (FIGURE_LIST, BadMode, axis_from_lengths, parse_thousandths, split_figures,
                      whole)
from .paste import Paste
from .text import find

# A setting's name may be followed by the number of an HDMI port, and by a space in place of "=".
_EQUALS = r'(:\d)?[ =]+"?'


def _read_timings(flat: str) -> Mode | None:
    """Read dpi_timings, or hdmi_timings, which vcgencmd also takes and prints."""
    match = find(rf"""[ "'](?P<name>(hdmi|dpi)_timings){_EQUALS}{FIGURE_LIST}""", flat)
    if not match:
        return None
    (width, h_polarity, h_front, h_sync, h_back,
     height, v_polarity, v_front, v_sync, v_back,
     offset_a, offset_b, repetition, rate, interlaced, clock,
     _aspect_ratio) = split_figures(match["figures"], match["name"], 17)

    h = axis_from_lengths([width, h_front, h_sync, h_back])
    v = axis_from_lengths([height, v_front, v_sync, v_back])
    clock_hz = whole(clock, "clock in Hz", U32_MAX)
    flags = sync_flags(whole(h_polarity, "h_sync_polarity, 0 or 1", most=1) == 1,
                       whole(v_polarity, "v_sync_polarity, 0 or 1", most=1) == 1)
    if whole(interlaced, "value of interlaced, 0 or 1", most=1):
        flags |= Flag.INTERLACED

    for name, word in (("v_sync_offset_a", offset_a), ("v_sync_offset_b", offset_b),
                       ("pixel_rep", repetition)):
        if whole(word, name, U32_MAX) != 0:
            raise BadMode(f"{name} is {word}, and only 0 can be judged")
    millihz = parse_thousandths(rate, U32_MAX)
    if millihz is None:
        raise BadMode(f"'{rate}' is no frame rate")
    return Mode(clock_hz, h, v, flags, stated_millihz=millihz)


def _find_parameter(name: str, flat: str) -> re.Match[str] | None:
    return find(rf"[=,] ?{name}( ?= ?(?P<value>[^ ,]*))?[ ,]", flat)


def _parameter(name: str, flat: str, most: int = U16_MAX) -> int:
    match = _find_parameter(name, flat)
    if not match:
        raise BadMode(f"the overlay's parameters have no {name}")
    return whole(match["value"] or "", f"value of {name}", most)


def _read_overlay(flat: str) -> Mode:
    """Read the parameters of vc4-kms-dpi-generic or vc4-kms-dsi-generic, on one line or several."""
    h = Axis(*(_parameter(name, flat) for name in ("hactive", "hfp", "hsync", "hbp")))
    v = Axis(*(_parameter(name, flat) for name in ("vactive", "vfp", "vsync", "vbp")))
    clock_hz = _parameter("clock-frequency", flat, U32_MAX)
    flags = sync_flags(hsync_high=not _find_parameter("hsync-invert", flat),
                       vsync_high=not _find_parameter("vsync-invert", flat))
    return Mode(clock_hz, h, v, flags, de_low=bool(_find_parameter("de-invert", flat)))


def _refuse_settings_without_figures(flat: str) -> None:
    """Two settings leave the figures to the firmware. Name the program that prints them."""
    # The seventh value of hdmi_cvt selects reduced blanking.
    if cvt := find(rf" (?P<name>hdmi_cvt){_EQUALS}(?P<size_and_rate>\d+ \d+ \d+)"
                   r"(?P<reduced>( \d+){3} 1)?( \d+)* ", flat):
        command = "cvt -r" if cvt["reduced"] else "cvt"
        raise BadMode(f"{cvt['name']} has no porches or clock: give the output of "
                      f"\"{command} {cvt['size_and_rate']}\"")

    if numbered := find(rf" (?P<output>hdmi|dpi)_mode{_EQUALS}\d.*", flat):
        output = numbered["output"]
        raise BadMode(f"{output}_mode only numbers a mode: give the output of "
                      '"edid-decode --vic N" for group 1, or of "edid-decode --dmt N" for group 2')


def take_modes(paste: Paste) -> None:
    paste.take(rf"\b(hdmi|dpi)_timings{_EQUALS}\d.*(\n\d[\d ]*$)?", _read_timings)
    paste.read_sections(r"\bdtoverlay=", r"[=,]\s?hactive\b", _read_overlay)
    # Mode 87 is the one that hdmi_timings, dpi_timings or hdmi_cvt defines.
    paste.take(rf"\b(hdmi_cvt{_EQUALS}|(hdmi|dpi)_mode{_EQUALS}(?!87\b))[1-9].*",
               _refuse_settings_without_figures)
