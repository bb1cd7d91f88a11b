# SPDX-License-Identifier: GPL-2.0
"""What every stage shares: time, a change of one signal, and a capture's description."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Protocol, runtime_checkable

# Times are whole nanoseconds, on the file's own axis.
MS = 1_000_000
SECOND = 1000 * MS


class Instant(NamedTuple):
    """When an edge was seen, and the times between which it must really have come."""

    time: int
    earliest: int
    latest: int


def exactly(time: int) -> Instant:
    return Instant(time, time, time)


Value = float | str
# A stream of changes is in the order of their earliest times.
Change = tuple[Instant, str, Value]

# The signal of a stream's last change, which marks where the capture stops.
END = "end"


class Sampling(NamedTuple):
    """How finely a capture tells the time. The defaults are those of an exact one."""

    # The time between two samples.
    step: int = 1
    # How far the rounding of the file's times may stretch or shrink a gap.
    rounding: int = 0
    # Each sample has a row with its time, so an edge lies anywhere since the row before.
    every_row: bool = False

    @property
    def period(self) -> int:
        return self.step + self.rounding

    def instant(self, time: int, start: int) -> Instant:
        """An edge came after the sample before the one that shows it, and after the start."""
        return Instant(time, min(time, max(time - self.step, start) + 1), time)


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


class Hints(NamedTuple):
    """What the command line says about a file."""

    # Both in nanoseconds.
    period: Fraction | None
    time_unit: Fraction | None
    # The panel, in a trace that has several.
    device: str | None


class Header(Protocol):
    """A file whose header has been read."""

    names: list[str]
    # The changes that share a time are in their true order, and times are exact.
    exact: bool
    # These are the driver's edges, from its tracepoints.
    traced: bool
    # For a table, these two are final only once its rows have been read.
    sampling: Sampling
    notes: list[str]

    def may_be_analogue(self, index: int) -> bool:
        """Whether a logic signal on this channel comes as numbers, not as levels."""


@runtime_checkable
class Capture(Header, Protocol):
    """A file that lists changes. A table has blocks of samples instead."""

    def changes(self, channels: Mapping[int, Channel]) -> Iterator[Change]:
        """Stream the channels, keyed by their place in names. Each starts with its value."""


def quoted(word: str) -> str:
    """A word from the file, made safe and short for a message."""
    return repr(word if len(word) <= 40 else word[:40] + "...")
