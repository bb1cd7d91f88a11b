# SPDX-License-Identifier: GPL-2.0
"""A column's heading: the unit in it, the name without that, and a separator inside it."""

import re
from collections.abc import Sequence

from .units import time_unit, voltage_unit

RADIXES = {"binary": 2, "octal": 8, "hex": 16, "unsigned": 10, "signed": 10}

# The micro sign of a legacy code page is read as the replacement character.
_WORD = r"(?:[^\W\d_]|\ufffd)+"
# Where a unit may stand, with the surest place first.
_UNIT_PLACES = [re.compile(pattern, re.I) for pattern in (
    rf"[\[({{<]\s*(?:in\s+)?({_WORD})(?:[\s,;|][^\[({{<]*)?[\])}}>]",
    rf"(?:[\W_]in)?[\W_]({_WORD})\W*$",
    r"(?:^|(?<=[\W\d_]))(mv|millivolts?)(?![^\W\d_])",
    r"(?<=\d)(v)$",
    r"(?:(?<=time)|(?<=timestamp))([mun]s)$",
    r"(mv)$")]
_QUANTITY = re.compile(r"[\W_]*(?:voltage|amplitude)\b", re.I)


def is_known_unit(word: str) -> bool:
    return bool(time_unit(word) or voltage_unit(word) or word.lower() in RADIXES)


def split_unit(heading: str) -> tuple[str, str]:
    """The name and the unit of "CH1 (mV)", "C1 in V", "CH1_Voltage(mV)", "t/ms" or "CH1mV"."""
    for place in _UNIT_PLACES:
        for match in place.finditer(heading):
            if is_known_unit(match[1]):
                return _QUANTITY.sub("", heading[:match.start()] + heading[match.end():]), match[1]
    return heading, ""


def _continues(name: str, cell: str) -> bool:
    return (sum(map(name.count, "([")) > sum(map(name.count, ")]"))
            or cell.startswith(("(", "[")) or cell.lower() == "in" or is_known_unit(cell)
            or name.lower() in ("channel", "ch"))


def rejoined(cells: Sequence[str], separator: str | None) -> list[str]:
    """Mend names that hold the separator, such as "CH1 (V, DC)", "Time, ms" and "C1 in V"."""
    names = list(cells[:1])
    for cell in cells[1:]:
        if _continues(names[-1], cell):
            names[-1] += f"{separator or ''} {cell}"
        else:
            names.append(cell)
    return names
