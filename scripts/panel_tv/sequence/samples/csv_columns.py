# SPDX-License-Identifier: GPL-2.0
"""Turn the columns of a CSV file into times and values, and report the first bad cell's line."""

from collections.abc import Callable, Sequence

import numpy as np

from ..capture import BadInput, Channel, quoted
from ..readers.csv_cells import LARGEST, NO_DATA, SCPI_INFINITY, as_number
from ..readers.csv_layout import Column
from ..signals import I2C_DATA, NUMERIC, checked_value
from .blocks import Floats, Values, differs_from_previous
from .csv_rows import Rows

# A column with this many different values is neither a logic channel nor volts that a person typed.
_ANALOGUE_VALUES = 8

stripped = np.frompyfunc(str.strip, 1, 1)


def _convert_distinct(cells: Values, convert: Callable[[str], float | None]) -> Floats:
    """Convert each distinct cell once. None becomes NaN."""
    distinct, indexes = np.unique(cells, return_inverse=True)
    numbers: Floats = np.array([convert(cell.strip()) for cell in distinct], dtype=float)
    return numbers[indexes]


def _to_numbers(column: Values) -> Floats:
    """The result is infinite for a sample beyond the instrument's range, and NaN for a bad cell."""
    try:
        numbers: Floats = column.astype(float, copy=False)
    except ValueError:
        # The column has other spellings, such as "TRUE" or "3,3".
        return _convert_distinct(column, as_number)
    if -LARGEST < numbers.min() and numbers.max() < LARGEST:
        return numbers
    size = np.abs(numbers)
    beyond_range = np.isinf(size) | (size == SCPI_INFINITY)
    return np.select([size < LARGEST, beyond_range], [numbers, np.copysign(np.inf, numbers)],
                     default=np.nan)


def read_times(rows: Rows, time_columns: Sequence[int]) -> Floats:
    """Return the times in the file's own unit. All the time columns must have the same text."""
    first, *others = time_columns
    times = _to_numbers(rows.columns[first])
    is_bad = ~np.isfinite(times)
    if is_bad.any():
        row = int(is_bad.argmax())
        raise BadInput(f"the time is {quoted(rows.cell(first, row))}, not a number",
                       rows.lines[row])
    for other in others:
        differs = rows.columns[other] != rows.columns[first]
        if differs.any():
            row = int(differs.argmax())
            raise BadInput(f"the time columns differ, with {quoted(rows.cell(first, row))} and "
                           f"{quoted(rows.cell(other, row))}; export each to a file of its own",
                           rows.lines[row])
    return times


class ChannelReader:
    """Reads one channel's column, and works out whether it is a logic or an analogue channel."""

    def __init__(self, column: Column, channel: Channel) -> None:
        self.index = column.index
        self.signal = channel.signal
        # True if the cells are not decimal numbers, and so must be read as text.
        self.is_textual = self.signal == I2C_DATA or column.radix != 10
        self.is_voltage = self.signal not in (*NUMERIC, I2C_DATA)
        self._column = column
        self._channel = channel
        self._distinct: set[float] = set()
        self._last: float | None = None
        # How often the channel has changed to 1, and how often to a value that is not 0 or 1.
        self._ones = self._others = 0
        # The first of those other values, and its line.
        self._first_other = 0.0, 0

    @property
    def is_analogue(self) -> bool:
        return len(self._distinct) >= _ANALOGUE_VALUES

    def read(self, rows: Rows) -> Values:
        """Return the channel's values in the file's own unit, with NaN where it has no data."""
        column = rows.columns[self.index]
        if self.signal == I2C_DATA:
            return np.asarray(stripped(column))
        if self.is_textual:
            values = _convert_distinct(column, self._from_radix)
        else:
            values = _to_numbers(column)

        is_bad = np.isnan(values)
        for row in np.flatnonzero(is_bad).tolist():
            if not NO_DATA.fullmatch(rows.cell(self.index, row)):
                break
            is_bad[row] = False
        if self.signal in NUMERIC:
            is_bad |= np.isinf(values) | (values < 0)
        if self.signal == "pwm_duty":
            is_bad |= values > 100
        if is_bad.any():
            row = int(is_bad.argmax())
            if not np.isnan(values[row]):
                # This raises the error for a number that the signal cannot have.
                checked_value(values.item(row), self._channel, rows.lines[row])
            raise BadInput(f"{self.signal} is {quoted(rows.cell(self.index, row))}, not a number",
                           rows.lines[row])
        return values

    def _from_radix(self, cell: str) -> float | None:
        try:
            return as_number(str(int(cell, self._column.radix)))
        except ValueError:
            return None

    def in_volts(self, values: Values) -> Values:
        if self.is_voltage and self._column.scale != 1:
            return values * self._column.scale
        return values

    def classify(self, values: Values, lines: Sequence[int]) -> None:
        """Count the channel's changes, until it has shown itself to be analogue."""
        if not self.is_voltage or (self.is_analogue and self._others > self._ones):
            return
        changed = differs_from_previous(values, self._last)
        if not self.is_analogue:
            self._distinct.update(np.unique(values[changed])[:_ANALOGUE_VALUES].tolist())
        to_other = changed & (values != 0) & (values != 1)
        if not self._others and to_other.any():
            row = int(to_other.argmax())
            self._first_other = values.item(row), lines[row]
        self._ones += np.count_nonzero(changed & (values == 1))
        self._others += np.count_nonzero(to_other)
        self._last = values.item(-1)

    def reject_stray_values(self) -> None:
        """A few other values among 0 and 1 are damage, and do not make a channel analogue."""
        if self._channel.threshold is None and 0 < self._others <= self._ones:
            value, line = self._first_other
            raise BadInput(f"{self.signal} is {value:g}, not 0 or 1; for an analogue channel, give "
                           f"--threshold {self.signal}=VOLTS", line)
