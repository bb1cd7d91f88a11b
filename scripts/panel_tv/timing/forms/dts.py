# SPDX-License-Identifier: GPL-2.0
"""Reads the source of a panel-timing node, as the driver reads the node once it is compiled."""

import re
from collections.abc import Mapping

from ..mode import U32_MAX, Axis, Flag, Mode, sync_flags
from .figures import BadMode
from .paste import Paste

_HORIZONTAL = ("hactive", "hfront-porch", "hsync-len", "hback-porch")
_VERTICAL = ("vactive", "vfront-porch", "vsync-len", "vback-porch")
_REQUIRED = (*_HORIZONTAL, *_VERTICAL, "clock-frequency")
_POLARITIES = ("hsync-active", "vsync-active", "de-active")
_SCAN_FLAGS = {"interlaced": Flag.INTERLACED, "doublescan": Flag.DOUBLESCAN,
               "doubleclk": Flag.DOUBLECLK}
# These have no effect on whether a mode is valid.
_IGNORED = ("pixelclk-active", "syncclk-active", "phandle", "linux,phandle")

# After "," or "=", hactive is a parameter of a Raspberry Pi's overlay.
_HACTIVE = r"(?<![\w,=-])(?<![,=]\s)hactive\s*="
# After a letter, "/*" is part of a path in a script.
_COMMENT = r"//.*|(?<!\w)/\*(?s:.*?)(\*/|\Z)"


def mode_from_properties(values: Mapping[str, int]) -> Mode:
    """Return a node's mode, given the typical value of each of its properties."""
    for name in _REQUIRED:
        if name not in values:
            raise BadMode(f"the node has no {name}")

    # The driver takes a sync whose polarity is not given as positive.
    flags = sync_flags(values.get("hsync-active") != 0, values.get("vsync-active") != 0)
    for name, flag in _SCAN_FLAGS.items():
        if name in values:
            flags |= flag
    # The driver keeps only whole kHz of the clock.
    clock_hz = values["clock-frequency"] // 1000 * 1000
    return Mode(clock_hz, Axis(*(values[name] for name in _HORIZONTAL)),
                Axis(*(values[name] for name in _VERTICAL)), flags,
                is_node=True, de_low=values.get("de-active") == 0)


def _cell(name: str, word: str) -> int:
    """Read a number in C's notation."""
    for pattern, base in (r"0x[0-9a-f]+", 16), (r"0[0-7]*", 8), (r"[1-9][0-9]*", 10):
        if re.fullmatch(pattern, word) and int(word, base) <= U32_MAX:
            return int(word, base)
    raise BadMode(f"{name}: '{word}' is no plain number of 32 bits")


def _typical(name: str, cells: str) -> int:
    values = [_cell(name, word) for word in cells.split()]
    if len(values) == 1:
        return values[0]
    if len(values) == 3:
        return values[1]
    raise BadMode(f"{name}: give one number, or the minimum, typical and maximum")


def _properties(body: str) -> dict[str, int]:
    values: dict[str, int] = {}
    for statement in body.split(";"):
        if not statement.strip():
            continue
        match = re.fullmatch(r" ?(?P<name>[^ =]+) ?(= ?<(?P<cells>[^<>]*)> ?)?", statement)
        if not match:
            raise BadMode(f"'{statement.lstrip()}' is not of the form NAME = <NUMBER>;")

        name = match["name"]
        if name in values:
            raise BadMode(f"{name} is given twice")
        if name in _REQUIRED or name in _POLARITIES:
            values[name] = _typical(name, match["cells"] or "")
        elif name in _SCAN_FLAGS or name in _IGNORED:
            values[name] = 1
        else:
            raise BadMode(f"'{name}' is no property of a panel-timing node")
    return values


def _read_node(flat: str) -> Mode:
    return mode_from_properties(_properties(flat.lower()))


def take_nodes(paste: Paste) -> None:
    """Take what is between the braces around each hactive, or all the text if it has none."""
    if not re.search(_HACTIVE, paste.text, re.IGNORECASE):
        return
    paste.drop(_COMMENT)
    paste.take(rf"(\A|(?<=[{{}}]))[^{{}}]*?{_HACTIVE}[^{{}}]*", _read_node)
    # The cells of another property, such as brightness-levels, could be mistaken for a modeline.
    paste.drop(r"<[^<>;]*>")
