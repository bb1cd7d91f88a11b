# SPDX-License-Identifier: GPL-2.0
"""Take the values that mean "no data", such as x, out of the start and the end of a VCD file.

samples/csv_no_data.py does the same for a CSV file.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..capture import END, Change, Instant, Value
from ..signals import LEAST_EDGE, edge_without_data, hole_in_data


class NoData(NamedTuple):
    """A bit such as x, U or z, as the file spells it."""

    word: str
    line: int


RawChange = tuple[Instant, str, Value | NoData]


def without_no_data(changes: Iterator[RawChange], notes: list[str]) -> Iterator[Change]:
    """The capture starts when any signal has data, and ends when any signal loses its data.

    A simulator shows a line as unknown or floating until the design first drives it. So a signal
    that is still without data after the start counts as off.
    """
    # The last value of each signal that has had data.
    levels: dict[str, Value] = {}
    # The signals that have had no data yet, and have not been given a first level either.
    waiting: set[str] = set()
    start: Instant | None = None
    for at, signal, value in changes:
        if waiting and start is not None and (at.time > start.time or signal == END):
            for late in sorted(waiting):
                notes.append(f"{late} has no data at the start, and counts as off until it has")
                yield start, late, 0
            waiting.clear()

        if not isinstance(value, NoData):
            if start is None:
                start = at
            waiting.discard(signal)
            levels[signal] = value
            yield at, signal, value
        elif signal in levels:
            yield from _after_last_data(changes, at, signal, value, levels)
            return
        elif start is None or at.time == start.time:
            waiting.add(signal)


def _is_edge(old: Value, new: Value) -> bool:
    if isinstance(old, str) or isinstance(new, str):
        return bool(new)
    return abs(new - old) > LEAST_EDGE


def _after_last_data(changes: Iterable[RawChange], end: Instant, lost: str, no_data: NoData,
                     levels: dict[str, Value]) -> Iterator[Change]:
    """Finish the capture, and make sure that the rest of the file has nothing to judge."""
    for at, signal, value in changes:
        if isinstance(value, NoData) or signal == END:
            continue
        if signal == lost:
            raise hole_in_data(lost, no_data.word, no_data.line)
        if at.time == end.time:
            levels[signal] = value
            yield at, signal, value
        elif _is_edge(levels.get(signal, 0), value):
            raise edge_without_data(lost, signal, no_data.line)
    yield end, END, 0
