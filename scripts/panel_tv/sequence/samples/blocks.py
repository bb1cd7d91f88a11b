# SPDX-License-Identifier: GPL-2.0
"""Samples in blocks, so that most are handled by Python's built-in functions and not one by one."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import islice
from typing import NamedTuple, Protocol

from ..capture import END, Capture, Channel, Sampling, Value
from ..spool import Spool

_CHANGES_A_BLOCK = 512


class Series(NamedTuple):
    """One channel's samples in a block."""

    values: Sequence[Value]
    # The time of the sample with an index.
    time: Callable[[int], int]
    # Each one's place in the file, which orders those that share a time.
    places: Sequence[int]
    # The earliest time at which a change that the first sample shows may have come.
    first_earliest: int

    def earliest(self, index: int) -> int:
        """Just after the last sample that has an earlier time."""
        time = self.time(index)
        if index and self.time(index - 1) == time:
            index = bisect_left(range(index), time, key=self.time)
        return self.time(index - 1) + 1 if index else self.first_earliest


# By signal.
Block = Mapping[str, Series]
# Reads a block again, with these signals at least.
Loader = Callable[[Collection[str]], Block]


class Samples(Protocol):
    """A capture that can be read twice."""

    # Whether a value that repeats is an event of its own.
    has_events: bool
    # These three are known once blocks() has ended.
    start: int
    end: int
    sampling: Sampling

    def blocks(self, channels: Mapping[int, Channel]) -> Iterator[Block]: ...

    def loaders(self) -> Iterator[Loader]:
        """One for each block. A block that is not loaded costs next to nothing."""


# For each signal, its changes' values, times and places.
_Kept = dict[str, tuple[list[Value], list[int], list[int]]]


def _block(kept: _Kept, _: Collection[str] = ()) -> Block:
    return {signal: Series(values, times.__getitem__, places, times[0])
            for signal, (values, times, places) in kept.items()}


class Spooled:
    """A stream of changes as samples."""

    has_events = True

    def __init__(self, capture: Capture, files: ExitStack) -> None:
        self.start = self.end = 0
        self.sampling = capture.sampling
        self._capture = capture
        self._spool: Spool[_Kept] = Spool(files, batch_size=1)

    def blocks(self, channels: Mapping[int, Channel]) -> Iterator[Block]:
        changes = enumerate(self._capture.changes(channels))
        while batch := list(islice(changes, _CHANGES_A_BLOCK)):
            kept: _Kept = defaultdict(lambda: ([], [], []))
            for place, (at, signal, value) in batch:
                self.start, self.end = self.start if place else at.time, at.time
                if signal != END:
                    values, times, places = kept[signal]
                    values.append(value)
                    times.append(at.time)
                    places.append(place)
            self._spool.add(dict(kept))
            yield _block(kept)

    def loaders(self) -> Iterator[Loader]:
        return (partial(_block, kept) for kept in self._spool)
