# SPDX-License-Identifier: GPL-2.0
"""What every stage shares: time, a change of one signal, and a capture's description."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol

# Times are whole nanoseconds, on the file's own axis.
MS = 1_000_000
SECOND = 1000 * MS

Value = float | str
Change = tuple[int, str, Value]

# The signal of a stream's last change, which marks where the capture stops.
END = "end"

_NS = {"s": Fraction(SECOND), "ms": Fraction(MS), "us": Fraction(1000), "ns": Fraction(1),
       "ps": Fraction(1, 1000), "fs": Fraction(1, 1000_000)}
_SPELLED = {"sec": "s", "seconds": "s", "milliseconds": "ms", "microseconds": "us",
            "nanoseconds": "ns", "picoseconds": "ps", "femtoseconds": "fs",
            # The micro sign, the Greek letter, and either in a legacy code page.
            "\u00b5s": "us", "\u03bcs": "us", "\ufffds": "us"}


class BadInput(Exception):
    """The file or the options cannot be used."""

    def __init__(self, cause: str, line: int = 0) -> None:
        super().__init__(f"line {line}: {cause}" if line else cause)


@dataclass(frozen=True)
class Channel:
    """The signal that one of the file's channels carries."""

    signal: str
    inverted: bool = False
    # Above this, an analogue channel is high.
    threshold: float | None = None


class Capture(Protocol):
    """A file whose header has been read."""

    names: list[str]
    # The changes that share a time are in their true order, and times are exact.
    exact: bool
    # The time between samples.
    period: int

    def changes(self, channels: Mapping[int, Channel]) -> Iterator[Change]:
        """Stream the channels, keyed by their place in names. Each starts with its level."""


def time_unit(word: str) -> Fraction | None:
    """Nanoseconds in a unit such as "us" or "milliseconds"."""
    word = word.lower()
    return _NS.get(_SPELLED.get(word, word))


def sample_period(rate: str) -> Fraction | None:
    """Nanoseconds between samples at a rate such as "1000", "20k" or "1.5 MHz"."""
    match = re.fullmatch(r"(\d{1,12}(?:\.\d{1,12})?)\s*([kmg]?)(?:hz)?", rate.strip().lower())
    if not match or not Fraction(match[1]):
        return None
    scale = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}[match[2]]
    return SECOND / (Fraction(match[1]) * scale)


def quoted(word: str) -> str:
    """A word from the file, made safe and short for a message."""
    return repr(word if len(word) <= 40 else word[:40] + "...")
