# SPDX-License-Identifier: GPL-2.0
"""Read a CSV capture: a column for each channel, and a row for each sample or each change."""

import math
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from operator import sub
from typing import NamedTuple

from .blocks import Block, Loader, Series
from ..capture import MS, BadInput, Channel, Hints, Sampling, Value, quoted
from .csv_columns import Reader, read_time, read_times
from ..readers.csv_layout import Layout
from ..readers.csv_header import Preamble
from .csv_rows import Rows, split_at_once, split_each
from .spacing import Spacing
from ..spool import Spool
from ..readers.text import Lines, Text


class _Parsed(NamedTuple):
    rows: Rows
    # They were split the quick way.
    at_once: bool
    # Each row's time in the file's own unit, or its number if it has none.
    ticks: Sequence[float]
    values: Mapping[Reader, Sequence[Value]]


# What a block needs to be read again: the rows before it, the earliest time of its first row's
# changes, whether it was split the quick way, and a checksum of its text.
_Mark = tuple[int, int, bool, int]


def _block(values: Mapping[Reader, Sequence[Value]], time: Callable[[int], int], before: int,
           earliest: int) -> Block:
    return {reader.signal: Series(reader.in_volts(column), time,
                                  range(before, before + len(column)), earliest)
            for reader, column in values.items()}


class Table:
    exact = traced = has_events = False

    def __init__(self, text: Text, hints: Hints, files: ExitStack) -> None:
        self._text = text
        self._preamble = Preamble(text.lines())
        self._layout = Layout(self._preamble, hints.period, hints.time_unit)
        self._given_period = hints.period
        self._tick = float(self._layout.tick)
        self._readers: list[Reader] = []
        self._clocks: list[int] = []
        # A chunk of text with no row has None.
        self._marks: Spool[_Mark | None] = Spool(files)
        self.names = [column.name for column in self._layout.columns]
        self.notes = self._layout.notes
        period = self._layout.period or 1
        step = max(math.floor(period), 1)
        self.sampling = Sampling(step, math.ceil(period) - step)
        self.start = self.end = 0

    def may_be_analogue(self, index: int) -> bool:
        return True

    def _chunks(self, doing: str) -> Lines:
        """The text below the preamble."""
        for number, text in self._text.chunks(doing):
            if (above := self._preamble.first_row_line - number) > 0:
                number, text = number + above, "".join(text.split("\n", above)[above:])
            if text:
                yield number, text

    def _time(self, tick: float) -> int:
        return self._layout.origin + round(self._tick * tick)

    def _parse(self, number: int, text: str, before: int) -> _Parsed:
        def read(rows: Rows, at_once: bool) -> _Parsed:
            if not rows.lines:
                return _Parsed(rows, at_once, (), {})
            ticks = (read_times(rows, self._clocks) if self._clocks else
                     range(before, before + len(rows.lines)))
            return _Parsed(rows, at_once, ticks,
                           {reader: reader.read(rows) for reader in self._readers})

        separator = self._preamble.separator
        if rows := split_at_once(text, number, separator, self._layout.width):
            # What is no number here may be a row to leave out. If not, it is reported below.
            with suppress(BadInput):
                return read(rows, True)
        return read(split_each(text, number, separator, self._layout), False)

    def blocks(self, channels: Mapping[int, Channel]) -> Iterator[Block]:
        columns = [self._layout.columns[index] for index in channels]
        self._readers = list(map(Reader, columns, channels.values()))
        self._clocks = sorted({column.clock for column in columns if column.clock is not None})
        spacing = Spacing([column.place for column in columns],
                          [place for place in range(self._layout.width)
                           if place not in self._clocks])
        count = earliest = line = 0
        last_tick: list[float] = []

        for number, text in self._chunks("reading"):
            rows, at_once, ticks, values = self._parse(number, text, count)
            if not ticks:
                self._marks.add(None)
                continue
            if not count:
                self.start = earliest = self._time(ticks[0])
            elif self._time(ticks[0]) > self.end:
                earliest = self.end + 1
            for reader in self._readers:
                reader.watch(values[reader], rows.lines)
            if self._clocks:
                spacing.add_steps(self._steps([*last_tick, *ticks], rows))
                spacing.add_rows(rows, self._is_analogue())

            self._marks.add((count, earliest, at_once, hash(text)))
            block = _block(values, lambda index: self._time(ticks[index]), count, earliest)
            yield block
            earliest = next(iter(block.values())).earliest(len(ticks) - 1)
            count, line, last_tick = count + len(ticks), rows.lines[-1], [ticks[-1]]
            self.end = self._time(ticks[-1])

        if not count:
            raise BadInput("the file ends before its first sample", self._preamble.first_line)
        if not self._clocks:
            self.end = self._time(count)
        elif count > 1 and self.end == self.start:
            raise BadInput("every row has the same time; export without the time column, or as VCD",
                           line)
        for reader in self._readers:
            reader.finish()
        self._adopt(spacing.sampling(self._is_analogue()))

    def loaders(self) -> Iterator[Loader]:
        chunks = self._chunks("finding the edges")
        for mark in self._marks:
            number, text = next(chunks, (0, ""))
            if mark:
                yield partial(self._load, number, text, mark)

    def _load(self, number: int, text: str, mark: _Mark, signals: Collection[str]) -> Block:
        before, earliest, at_once, checksum = mark
        if hash(text) != checksum:
            raise BadInput("the file changed while it was read")
        separator = self._preamble.separator
        rows = (at_once and split_at_once(text, number, separator, self._layout.width)
                or split_each(text, number, separator, self._layout))

        def time(index: int) -> int:
            """Only the few times around an edge are needed again."""
            return self._time(read_time(rows.columns[self._clocks[0]][index], rows.lines[index])
                              if self._clocks else before + index)

        return _block({reader: reader.read(rows) for reader in self._readers
                       if reader.signal in signals}, time, before, earliest)

    def _is_analogue(self) -> bool:
        return any(reader.is_analogue for reader in self._readers)

    def _steps(self, ticks: Sequence[float], rows: Rows) -> Counter[int]:
        """How often each time passes from row to row. The first tick may be of the row before."""
        steps: Counter[int] = Counter()
        for step, count in Counter(map(sub, ticks[1:], ticks)).items():
            steps[round(self._tick * step)] += count
        if min(steps, default=0) < 0:
            # From the end, where the ticks line up with the rows.
            index = next(index for index in range(1 - len(ticks), 0)
                         if round(self._tick * (ticks[index] - ticks[index - 1])) < 0)
            cell = rows.columns[self._clocks[0]][index].strip()
            raise BadInput(f"time goes back, to {quoted(cell)}", rows.lines[index])
        return steps

    def _adopt(self, seen: Sampling | None) -> None:
        """The rows themselves know better than a stated rate."""
        if seen:
            self.sampling = seen
            given = self._given_period
            if given and given == self._layout.period and abs(given / seen.step - 1) > 0.02:
                self.notes.append("--sample-rate is not used: the file's rows are "
                                  f"{seen.step / MS:g} ms apart")
