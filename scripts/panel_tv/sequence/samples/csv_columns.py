# SPDX-License-Identifier: GPL-2.0
"""Read a CSV file's columns of cells as times and as values."""

import math
from collections.abc import Sequence
from itertools import chain, compress, count
from operator import ne
from typing import cast

from ..capture import BadInput, Channel, Value, quoted
from ..readers.csv_cells import LARGEST, as_number
from ..readers.csv_layout import Column
from .csv_rows import Rows
from ..signals import NUMBERS, TEXT, checked_value

# A column with this many different values is no logic channel, nor volts that a person typed.
_MANY_VALUES = 8


def _plain_numbers(cells: Sequence[str]) -> list[float] | None:
    """The quick way. None if a cell needs as_number()."""
    try:
        if cells[0] is cells[-1] and cells.count(cells[0]) == len(cells):
            return [value] * len(cells) if abs(value := float(cells[0])) < LARGEST else None
        numbers = list(map(float, cells))
    except ValueError:
        return None
    # One call finds a NaN, and anything that is too large.
    return numbers if math.hypot(*numbers) < LARGEST else None


def read_times(rows: Rows, clocks: Sequence[int]) -> list[float]:
    """In the file's own unit."""
    cells = rows.columns[clocks[0]]
    times = _plain_numbers(cells) or list(map(read_time, cells, rows.lines))
    for place in clocks[1:]:
        if rows.columns[place] != cells:
            for cell, other, line in zip(cells, rows.columns[place], rows.lines):
                if cell.strip() != other.strip():
                    raise BadInput(f"the time columns differ, with {quoted(cell)} and "
                                   f"{quoted(other)}; export each to a file of its own", line)
    return times


def read_time(cell: str, line: int) -> float:
    time = as_number(cell.strip())
    if time is None or math.isinf(time):
        raise BadInput(f"the time is {quoted(cell)}, not a number", line)
    return time


class Reader:
    """The cells of one channel."""

    def __init__(self, column: Column, channel: Channel) -> None:
        self.place = column.place
        self.signal = channel.signal
        self._column = column
        self._channel = channel
        self._seen: set[Value] = set()
        self._last: Value | None = None
        # How often it has changed to 1, and to what is neither 0 nor 1.
        self._ones = self._others = 0
        self._first_other: tuple[Value, int] = 0, 0

    @property
    def is_analogue(self) -> bool:
        return len(self._seen) >= _MANY_VALUES

    def read(self, rows: Rows) -> Sequence[Value]:
        """In the file's own unit."""
        cells = rows.columns[self.place]
        if self.signal == TEXT:
            return [cell.strip() for cell in cells]
        if self._column.radix == 10 and self.signal not in NUMBERS:
            if numbers := _plain_numbers(cells):
                return numbers
        values: dict[str, float] = {}
        for cell, line in zip(cells, rows.lines):
            if cell not in values:
                values[cell] = self._value(cell.strip(), line)
        return list(map(values.__getitem__, cells))

    def _value(self, cell: str, line: int) -> float:
        try:
            radix = self._column.radix
            value = as_number(cell if radix == 10 else str(int(cell, radix)))
        except ValueError:
            value = None
        if value is None:
            raise BadInput(f"{self.signal} is {quoted(cell)}, not a number", line)
        return checked_value(value, self._channel, line) if self.signal in NUMBERS else value

    def in_volts(self, values: Sequence[Value]) -> Sequence[Value]:
        scale = self._column.scale
        if scale == 1 or self.signal in (*NUMBERS, TEXT):
            return values
        return [value * scale for value in cast(Sequence[float], values)]

    def watch(self, values: Sequence[Value], lines: Sequence[int]) -> None:
        """Count a logic channel's changes, until it has shown itself to be analogue."""
        if (self.signal in (*NUMBERS, TEXT) or (self.is_analogue and self._others > self._ones)
                or (values[0] == self._last and values.count(values[0]) == len(values))):
            return
        for index in compress(count(), map(ne, values, chain([self._last], values))):
            value = values[index]
            if not self.is_analogue:
                self._seen.add(value)
            if value == 1:
                self._ones += 1
            elif value:
                if not self._others:
                    self._first_other = value, lines[index]
                self._others += 1
        self._last = values[-1]

    def finish(self) -> None:
        """A stray value in a column of 0 and 1 is damage, and does not make it analogue."""
        if self._channel.threshold is None and 0 < self._others <= self._ones:
            value, line = self._first_other
            raise BadInput(f"{self.signal} is {value:g}, not 0 or 1; for an analogue channel, give "
                           f"--threshold {self.signal}=VOLTS", line)
