# SPDX-License-Identifier: GPL-2.0
"""Find the edges in a channel's samples, block by block."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, compress, count
from operator import ne
from typing import NamedTuple, Protocol, cast

from .blocks import Series
from ..capture import Channel, Value
from ..signals import NUMBERS, TEXT
from .survey import Span

# Its earliest time and its place in the file, by which edges sort; its time, latest time and value.
Edge = tuple[int, int, int, int, Value]
# The earliest time of the change that the sample with an index shows.
Earliest = Callable[[int], int]


class Finder(Protocol):
    def needs(self, span: Span | None) -> bool:
        """Whether a block whose samples lie in this span could matter."""

    def edges(self, series: Series, earliest: Earliest) -> Iterator[Edge]: ...

    def last_edge(self, end: int) -> Edge | None:
        """One that the capture's end cuts short."""


class Changes:
    """For a channel that needs no threshold."""

    def __init__(self, channel: Channel, has_events: bool, makes_levels: bool) -> None:
        self._inverted = channel.inverted
        self._repeats_count = has_events and channel.signal in (*NUMBERS, TEXT)
        self._makes_levels = makes_levels
        self._last: Value | None = None

    def needs(self, span: Span | None) -> bool:
        return span != (self._last, self._last)

    def edges(self, series: Series, earliest: Earliest) -> Iterator[Edge]:
        values = series.values
        changed = compress(count(), map(ne, values, chain([self._last], values)))
        for index in range(len(values)) if self._repeats_count else changed:
            value, time = values[index], series.time(index)
            if self._makes_levels:
                value = int((float(value) > 0) != self._inverted)
            yield earliest(index), series.places[index], time, time, value
        self._last = values[-1]

    def last_edge(self, end: int) -> Edge | None:
        return None


class Side(NamedTuple):
    """Distances from the threshold, on one side of it."""

    # Within this, noise may have carried a sample across.
    doubt: float
    # Beyond this, the channel has changed its level.
    hysteresis: float


class Comparator:
    """Gives the first level, and then each edge.

    An edge lies between the last sample that is clear of the noise on the old side, and the first
    that is clear of it on the new side.
    """

    def __init__(self, threshold: float, below: Side, above: Side, inverted: bool) -> None:
        self.has_crossed = False
        self._threshold = threshold
        self._sides = below, above
        self._resting = ((-math.inf, math.nextafter(threshold - below.doubt, -math.inf)),
                         (math.nextafter(threshold + above.doubt, math.inf), math.inf))
        self._inverted = inverted
        self._high: bool | None = None
        # When the channel left its level, crossed the threshold, and was clear of the noise.
        self._left: int | None = None
        self._crossed: int | None = None
        self._cleared: int | None = None
        # The last sample of an edge that is under way: how far past the threshold, and its place.
        self._past, self._place = 0.0, 0

    def _resting_range(self) -> Span:
        """A sample in this range changes nothing."""
        if self._high is None or self._left is not None:
            return math.inf, -math.inf
        return self._resting[self._high]

    def needs(self, span: Span | None) -> bool:
        assert span
        least, most = self._resting_range()
        return not least <= span[0] <= span[1] <= most

    def edges(self, series: Series, earliest: Earliest) -> Iterator[Edge]:
        least, most = self._resting_range()
        for index, value in enumerate(cast(Sequence[float], series.values)):
            if not least <= value <= most:
                if edge := self._sample(value, index, series, earliest):
                    yield edge
                least, most = self._resting_range()

    def _sample(self, value: float, index: int, series: Series, earliest: Earliest) -> Edge | None:
        self._place = series.places[index]
        if self._high is None:
            return self._edge(value > self._threshold, earliest(index), series.time(index),
                              series.time(index))
        old, new = self._sides[self._high], self._sides[not self._high]
        self._past = past = self._threshold - value if self._high else value - self._threshold
        if past < -(old.doubt if self._crossed is None else old.hysteresis):
            self._left = self._crossed = self._cleared = None
            return None
        if self._left is None:
            self._left = earliest(index)
        if self._crossed is None and past >= 0:
            self._crossed = series.time(index)
        if past < new.doubt:
            self._cleared = None
        elif self._cleared is None:
            self._cleared = series.time(index)
        if past > new.hysteresis and self._crossed is not None and self._cleared is not None:
            return self._edge(not self._high, self._left, self._crossed, self._cleared)
        return None

    def last_edge(self, end: int) -> Edge | None:
        if (self._left is None or self._crossed is None
                or self._past <= self._sides[not self._high].doubt):
            return None
        return self._edge(not self._high, self._left, self._crossed, end)

    def _edge(self, high: bool, earliest: int, time: int, latest: int) -> Edge:
        self.has_crossed = self._high is not None
        self._high = high
        self._left = self._crossed = self._cleared = None
        return earliest, self._place, time, latest, int(high != self._inverted)
