# SPDX-License-Identifier: GPL-2.0
"""Reads the numbers and flags of a mode, for the readers of all the forms.

Numbers are read strictly: they have no sign, no exponent and nothing after their digits.
"""

import re
from collections.abc import Iterable, Iterator

from ..mode import KHZ_MAX, U16_MAX, Axis, Flag

# A pattern for a list of words that begin with a digit. split_figures() takes its group.
FIGURE_LIST = r"""(?P<figures>(?:\d[^ ,;"']*[ ,;"']+)+)"""


class BadMode(Exception):
    """The text is meant to be a mode, but has a mistake."""


def parse_whole(word: str, most: int) -> int | None:
    """Return None unless the word is a whole number from 0 to most, which fits in 32 bits."""
    match = re.fullmatch(r"0*([0-9]{1,10})", word)
    if match and int(match[1]) <= most:
        return int(match[1])
    return None


def parse_thousandths(word: str, most: int) -> int | None:
    """Return 1000 times a decimal number, or None if the word is not one or that is over most.

    A comma may stand for the decimal point. Decimals after the third are dropped.
    """
    match = re.fullmatch(r"([0-9]+)(?:[.,]([0-9]*))?", word)
    if not match:
        return None
    decimals = (match[2] or "").ljust(3, "0")[:3]
    return parse_whole(match[1] + decimals, most)


def whole(word: str, what: str, most: int = U16_MAX) -> int:
    """Read a whole number. "what" names the figure in the error message."""
    value = parse_whole(word, most)
    if value is None:
        raise BadMode(f"'{word}' is no {what}")
    return value


def megahertz(word: str) -> int:
    """Read a clock in MHz, and return it in Hz."""
    khz = parse_thousandths(word, KHZ_MAX)
    if khz is None:
        raise BadMode(f"'{word}' is no clock in MHz")
    return khz * 1000


def split_figures(figures: str, what: str, count: int) -> list[str]:
    words = re.findall(r"""[^ ,;"']+""", figures)
    if len(words) != count:
        raise BadMode(f"{what} must have {count} figures, not {len(words)}")
    return words


def axis_from_lengths(words: Iterable[str]) -> Axis:
    """Read a size, a front porch, a sync and a back porch."""
    return Axis(*(whole(word, "size, porch or sync") for word in words))


def position_names(direction: str) -> Iterator[str]:
    """Name the four positions of the "horizontal" or the "vertical" axis."""
    for position in "size", "sync start", "sync end", "total":
        yield f"{direction} {position}"


def axis_from_positions(direction: str, words: Iterable[str]) -> Axis:
    """Read four figures as X and DRM give them: counted from the start of the line or frame."""
    lengths = []
    previous, previous_name = 0, ""
    for name, word in zip(position_names(direction), words):
        position = whole(word, name)
        if position < previous:
            raise BadMode(f"the {name}, {position}, is less than the {previous_name}, {previous}")
        if position == 0:
            raise BadMode(f"the {name} is 0")
        lengths.append(position - previous)
        previous, previous_name = position, name
    return Axis(*lengths)


def add_flag(flags: Flag, flag: Flag) -> Flag:
    """Return the flags with one more, which must not contradict them."""
    flags |= flag
    if Flag.HSYNC_HIGH in flags and Flag.HSYNC_LOW in flags:
        raise BadMode("hsync is both positive and negative")
    if Flag.VSYNC_HIGH in flags and Flag.VSYNC_LOW in flags:
        raise BadMode("vsync is both positive and negative")
    return flags


def named_flags(words: Iterable[str], known: dict[str, Flag]) -> Flag:
    """Combine the flags that these words name. The keys of known are in lower case."""
    flags = Flag.NONE
    for word in words:
        if word.lower() not in known:
            raise BadMode(f"'{word}' is no flag known here")
        flags = add_flag(flags, known[word.lower()])
    return flags
