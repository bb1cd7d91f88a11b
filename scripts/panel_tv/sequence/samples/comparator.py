# SPDX-License-Identifier: GPL-2.0
"""Find the edges in a channel's samples, block by block."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

import numpy as np

from ..capture import Channel, Value
from ..signals import I2C_DATA, NUMERIC
from .blocks import Floats, Series, differs_from_previous
from .survey import Span

# An edge's earliest time, position in the file, time, latest time and new value. Edges are sorted
# by the first two. This is a plain tuple, so that a Spool can store it.
Edge = tuple[int, int, int, int, Value]
# Given a sample's index, this returns the earliest time of a change that the sample shows.
Earliest = Callable[[int], int]


class EdgeFinder(Protocol):
    """The first edge that it yields is the channel's first level."""

    def needs(self, span: Span | None) -> bool:
        """Return False if the next block can be skipped, given the span of its samples."""

    def edges(self, series: Series, earliest: Earliest) -> Iterator[Edge]: ...

    def unfinished_edge(self, end: int) -> Edge | None:
        """Return an edge that was still under way when the capture ended."""


class ChangeFinder:
    """The EdgeFinder for a channel that needs no threshold, so that every change is an edge."""

    def __init__(self, channel: Channel, lists_changes: bool, to_logic_levels: bool) -> None:
        self._inverted = channel.inverted
        # In a list of changes, the same I2C bytes twice are two transfers.
        self._keeps_repeats = lists_changes and channel.signal in (*NUMERIC, I2C_DATA)
        self._to_logic_levels = to_logic_levels
        self._last: Value | None = None

    def needs(self, span: Span | None) -> bool:
        return span != (self._last, self._last)

    def edges(self, series: Series, earliest: Earliest) -> Iterator[Edge]:
        is_edge = differs_from_previous(series.values, self._last) | self._keeps_repeats
        for index in np.flatnonzero(is_edge).tolist():
            value, time = series.values.item(index), series.time(index)
            if self._to_logic_levels:
                value = int((value > 0) != self._inverted)
            yield earliest(index), series.positions[index], time, time, value
        self._last = series.values.item(-1)

    def unfinished_edge(self, end: int) -> Edge | None:
        return None


class Margins(NamedTuple):
    """Two distances from the threshold, on one side of it. The first is never the greater."""

    # Within this distance, noise may have carried a sample across the threshold.
    noise: float
    # Beyond this distance, the channel has changed its level.
    hysteresis: float


class Comparator:
    """The EdgeFinder for an analogue channel.

    An edge lies between the last sample that is clear of the noise on the old side of the
    threshold, and the first sample that is clear of the noise on the new side.
    """

    def __init__(self, threshold: float, below: Margins, above: Margins, inverted: bool) -> None:
        self.has_crossed = False
        self._threshold = threshold
        self._below, self._above = below, above
        # Samples beyond these voltages are clear of the noise.
        self._clear_low = threshold - below.noise
        self._clear_high = threshold + above.noise
        self._inverted = inverted
        # The channel's present level, which is None before the first sample.
        self._is_high: bool | None = None
        # While an edge is under way, these are the times at which the channel left its level,
        # crossed the threshold, and was clear of the noise on the other side.
        self._left_at: int | None = None
        self._crossed_at: int | None = None
        self._clear_at: int | None = None
        # How far past the threshold that edge's last sample is, and its position in the file.
        self._past = 0.0
        self._position = 0

    def _changes_nothing(self, least: float, most: float) -> bool:
        """Return True if no edge is under way, and samples in this span cannot begin one."""
        if self._is_high is None or self._left_at is not None:
            return False
        return least > self._clear_high if self._is_high else most < self._clear_low

    def needs(self, span: Span | None) -> bool:
        assert span
        return not self._changes_nothing(*span)

    def _significant_samples(self, values: Floats) -> list[int]:
        """Return the indexes of the samples that can change the comparator's state.

        The threshold and the margins divide the voltages into zones. A sample in the same zone as
        the one before it tells nothing new.
        """
        zones = np.zeros(len(values), dtype=np.uint8)
        zones += values >= self._clear_low
        zones += values > self._clear_high
        distances = values - self._threshold
        for boundary in (-self._below.hysteresis, -self._below.noise, 0,
                         self._above.noise, self._above.hysteresis):
            # A sample that is exactly on a boundary is in a zone of its own.
            zones += distances >= boundary
            zones += distances > boundary
        is_significant = differs_from_previous(zones, None)
        # A capture's first sample only sets the level, so its second may begin an edge. The last
        # sample is needed by unfinished_edge().
        is_significant[:2] = is_significant[-1] = True
        return list(np.flatnonzero(is_significant).tolist())

    def edges(self, series: Series, earliest: Earliest) -> Iterator[Edge]:
        for index in self._significant_samples(series.values):
            value = series.values.item(index)
            if self._changes_nothing(value, value):
                continue
            self._position = series.positions[index]
            if edge := self._advance(value, series.time(index), earliest(index)):
                yield edge

    def _advance(self, value: float, time: int, earliest: int) -> Edge | None:
        """Take in one sample, and return the edge that it completes, if any."""
        if self._is_high is None:
            return self._complete_edge(value > self._threshold, earliest, time, time)
        if self._is_high:
            old_side, new_side, past = self._above, self._below, self._threshold - value
        else:
            old_side, new_side, past = self._below, self._above, value - self._threshold
        self._past = past

        # Once it has crossed, the channel must go back beyond the hysteresis to undo that.
        way_back = old_side.noise if self._crossed_at is None else old_side.hysteresis
        if past < -way_back:
            self._left_at = self._crossed_at = self._clear_at = None
            return None
        if self._left_at is None:
            self._left_at = earliest
        if self._crossed_at is None and past >= 0:
            self._crossed_at = time
        if past < new_side.noise:
            self._clear_at = None
        elif self._clear_at is None:
            self._clear_at = time
        if past <= new_side.hysteresis or self._crossed_at is None or self._clear_at is None:
            return None
        return self._complete_edge(not self._is_high, self._left_at, self._crossed_at,
                                   self._clear_at)

    def unfinished_edge(self, end: int) -> Edge | None:
        new_side = self._below if self._is_high else self._above
        if self._left_at is None or self._crossed_at is None or self._past <= new_side.noise:
            return None
        return self._complete_edge(not self._is_high, self._left_at, self._crossed_at, end)

    def _complete_edge(self, is_high: bool, earliest: int, time: int, latest: int) -> Edge:
        self.has_crossed = self._is_high is not None
        self._is_high = is_high
        self._left_at = self._crossed_at = self._clear_at = None
        return earliest, self._position, time, latest, int(is_high != self._inverted)
