# SPDX-License-Identifier: GPL-2.0
"""Blocks of samples, and the interface through which the digitiser reads them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, Protocol

import numpy as np

from ..capture import END, ChangeList, Channel, Sampling, Value
from ..spool import Spool

Floats = np.ndarray[Any, np.dtype[np.float64]]
Integers = np.ndarray[Any, np.dtype[np.int64]]
Booleans = np.ndarray[Any, np.dtype[np.bool_]]
# An array of floats, or of Python objects such as strings.
Values = np.ndarray[Any, np.dtype[Any]]

_CHANGES_PER_BLOCK = 512


class Series(NamedTuple):
    """One channel's samples within a block."""

    values: Values
    # A sample's time is the origin plus its offset, which is a whole number of nanoseconds.
    origin: int
    offsets: Floats
    # Each sample's position in the file, which gives the order of samples that share a time.
    positions: Sequence[int]
    # The earliest time at which a change that the first sample shows may have come.
    first_earliest: int

    def time(self, index: int) -> int:
        return self.origin + int(self.offsets[index])

    def earliest(self, index: int) -> int:
        """Return the time just after the last sample that has an earlier time than this one."""
        if index and self.offsets[index - 1] == self.offsets[index]:
            index = int(self.offsets[:index].searchsorted(self.offsets[index]))
        return self.time(index - 1) + 1 if index else self.first_earliest


# The keys are signals.
Block = Mapping[str, Series]
# A loader returns one block again, with at least the signals that it is given.
Loader = Callable[[Collection[str]], Block]


def differs_from_previous(values: Values, previous: Value | None) -> Booleans:
    """Mark each value that differs from the one before it. previous comes before the first."""
    differs = np.empty(len(values), dtype=bool)
    differs[0] = values.item(0) != previous
    differs[1:] = values[1:] != values[:-1]
    return differs


class Samples(Protocol):
    """A capture that is read once in blocks, of which some are then loaded again."""

    # True if the capture lists only changes, so that a repeated value is an event of its own.
    lists_changes: bool
    # These three are known once blocks() has ended.
    start: int
    end: int
    sampling: Sampling

    def blocks(self, channels: Mapping[int, Channel]) -> Iterator[Block]: ...

    def loaders(self) -> Iterator[Loader]:
        """Yield a loader for each block, in order."""


# For each signal, the values, the times and the positions of its changes.
_Changes = dict[str, tuple[list[Value], list[int], list[int]]]


class SpooledChanges:
    """Presents a VCD file that has analogue channels as Samples, by keeping its changes on disk."""

    lists_changes = True

    def __init__(self, capture: ChangeList, analogue: Collection[str], files: ExitStack) -> None:
        self.start = self.end = 0
        self.sampling = capture.sampling
        self._capture = capture
        self._analogue = analogue
        self._spool: Spool[_Changes] = Spool(files, batch_size=1)

    def blocks(self, channels: Mapping[int, Channel]) -> Iterator[Block]:
        numbered = enumerate(self._capture.changes(channels))
        while batch := list(islice(numbered, _CHANGES_PER_BLOCK)):
            changes: _Changes = defaultdict(lambda: ([], [], []))
            for position, (at, signal, value) in batch:
                if position == 0:
                    self.start = at.time
                self.end = at.time
                if signal != END:
                    values, times, positions = changes[signal]
                    values.append(value)
                    times.append(at.time)
                    positions.append(position)
            self._spool.add(dict(changes))
            yield self._block(changes, changes.keys())

    def loaders(self) -> Iterator[Loader]:
        for changes in self._spool:
            yield partial(self._block, changes)

    def _block(self, changes: _Changes, signals: Collection[str]) -> Block:
        block = {}
        for signal in signals:
            values, times, positions = changes[signal]
            array = np.array(values, dtype=float if signal in self._analogue else object)
            offsets = np.array([time - times[0] for time in times], dtype=float)
            block[signal] = Series(array, times[0], offsets, positions, times[0])
        return block
