# SPDX-License-Identifier: GPL-2.0
"""Work out which columns of a CSV file are channels, and how to get each row's time.

The evidence is the file's header, its first rows, and the options --sample-rate and --time-unit.
"""

import re
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from ..capture import SECOND, BadInput, quoted
from ..channels import is_signal_name
from ..units import (RADIXES, duration, is_known_unit, sample_period, split_unit, time_unit,
                     voltage_unit)
from .csv_cells import as_number
from .csv_header import Header, cell_at, is_time, is_unit, is_x_axis, key

# The heading or the unit of a column that counts the samples.
_COUNTER = re.compile("samples?|sequence|index|sampleinbuffer|sampleinwindow")
# By default, sigrok heads a column with the channel's unit, and not with its name.
_SIGROK_HEADING = re.compile(r"logic|V(?: [AD]C)?", re.I)
# The time to work out a layout grows quickly with the number of columns.
_MOST_COLUMNS = 1024
# The nanoseconds in s, ms, us, ns, ps and fs.
_TIME_UNITS = [Fraction(SECOND, 1000 ** power) for power in range(6)]


@dataclass(frozen=True)
class Column:
    """A column that holds a channel."""

    name: str
    # The file's columns are counted from 0.
    index: int
    # The index of the column that holds this channel's times, if there is one.
    time_index: int | None
    # The volts in one unit of the column.
    scale: float
    radix: int


def _rates_differ(one: Fraction, other: Fraction) -> bool:
    return abs(one / other - 1) > 0.01


class Layout:
    def __init__(self, header: Header, given_period: Fraction | None,
                 given_unit: Fraction | None) -> None:
        self.notes: list[str] = []
        self.separator = header.separator
        self._header = header
        # The number of cells in a row.
        self.width = self._find_width()
        if self.width > _MOST_COLUMNS:
            raise BadInput(f"the file has {self.width} columns, and the limit is {_MOST_COLUMNS}; "
                           "export only the panel's signals, each in a column", header.end_line)
        self._headings = header.headings or self._default_headings()
        self._units = [self._unit(index) for index in range(self.width)]

        # The time between samples, if the file or the user states it.
        self.period = self._find_period(given_period)
        self._time_columns = self._named_time_columns()
        if not self._time_columns:
            unit = given_unit or time_unit(header.setting("time unit"))
            self._time_columns = self._guess_time_columns(unit)

        self.columns: list[Column] = []
        for index in range(self.width):
            is_empty = not self._headings[index] and not any(self._cells(index))
            if index not in self._time_columns and not is_empty:
                self.columns.append(self._column(index, channel_number=len(self.columns)))

        # In nanoseconds, a row's time is origin + tick * n. n is the value in the time column, or
        # the row's number if there is no such column.
        self.origin = 0
        if self._time_columns and not self._counts_samples(self._time_columns[0], given_unit):
            self.tick = self._tick_of_time_column(self._time_columns[0], given_unit)
        else:
            self.tick = self._tick_of_samples(given_unit)
            self.origin = round(duration(header.setting("start")) or 0)

    def _cells(self, index: int) -> list[str]:
        """Return a column's cells in the first rows."""
        return [row[index] for row in self._header.first_rows if index < len(row)]

    def _numbers(self, index: int) -> list[float]:
        return [number for number in map(as_number, self._cells(index)) if number is not None]

    def _average_step(self, index: int) -> float:
        numbers = self._numbers(index)
        return (numbers[-1] - numbers[0]) / (len(numbers) - 1) if len(numbers) > 1 else 0

    def _find_width(self) -> int:
        header = self._header
        if header.headings:
            return len(header.headings)
        width = len(header.units)
        if not width and header.first_rows:
            width = len(header.first_rows[0])
        while width > 1 and not any(self._cells(width - 1)):
            width -= 1
        return width

    def _default_headings(self) -> list[str]:
        headings = [""] * self.width
        # If sigrok lists fewer channels than there are columns, the first column is the time.
        if 0 < len(self._header.listed_channels) < self.width:
            headings[0] = "Time"
        return headings

    def _unit(self, index: int) -> str:
        """Return a column's unit from the row of units, or else from its heading, or else ""."""
        heading = self._headings[index]
        for word in (cell_at(self._header.units, index), heading, split_unit(heading)[1]):
            if is_known_unit(word):
                return word
        return ""

    def _is_counter(self, index: int) -> bool:
        words = self._headings[index], cell_at(self._header.units, index)
        return any(_COUNTER.fullmatch(key(word)) for word in words)

    def _could_be_time(self, index: int) -> bool:
        """Judge a column by its numbers alone."""
        numbers = self._numbers(index)
        if set(numbers) <= {0, 1}:
            return False
        # The first column need not rise, so that a time that goes back there gets reported.
        return index == 0 or numbers == sorted(numbers)

    def _named_time_columns(self) -> list[int]:
        """Find the time columns by their heading or their unit, with the best evidence first."""
        indexes = range(self.width)
        plausible = [index for index in indexes if self._could_be_time(index)]
        found = [index for index in indexes if is_time(self._headings[index])]
        if not found:
            found = [index for index in plausible if time_unit(self._units[index])]
        if not found:
            found = [index for index in indexes if self._is_counter(index)
                     and (index in plausible or key(self._headings[index]) == "samples")]
        if not found:
            found = [index for index in plausible if is_x_axis(self._headings[index])]
        # A file may repeat its time column for each channel, under the same heading.
        return [index for index in found
                if self._is_counter(index) or self._headings[index] == self._headings[found[0]]]

    def _guess_time_columns(self, unit: Fraction | None) -> list[int]:
        """Under any other heading, a time column must come first and rise with every row."""
        first = next((index for index in range(self.width) if any(self._cells(index))), 0)
        numbers = self._numbers(first)
        steps = {after - before for before, after in pairwise(numbers)}
        if len(numbers) < 3 or min(steps) <= 0:
            return []
        if is_signal_name(self._headings[first]) or voltage_unit(self._units[first]):
            return []
        if (self.period and not unit and len(steps) == 1
                and all(cell.isdecimal() for cell in self._cells(first))):
            self.notes.append("the first column is taken for a counter; if it is the time, give "
                              "--time-unit")
            return []
        return [index for index in range(self.width) if self._cells(index) == self._cells(first)]

    def _column(self, index: int, channel_number: int) -> Column:
        unit = self._units[index] or self._header.setting("unit", index)
        # A channel uses the nearest time column to its left, or else the first one.
        time_index = None
        for candidate in self._time_columns:
            if time_index is None or candidate < index:
                time_index = candidate
        return Column(self._name(index, channel_number), index, time_index,
                      scale=float(voltage_unit(unit) or 1), radix=RADIXES.get(unit.lower(), 10))

    def _name_from_settings(self, index: int, channel_number: int) -> str:
        header = self._header
        name = cell_at(header.listed_channels, channel_number) or header.setting("source", index)
        if name:
            return name
        # Siglent may name a channel only within a setting, as in "Vertical Scale,CH2:1.00".
        scale = re.match(r"(\w+):", header.settings.get("scale", {}).get(index, ""))
        return scale[1] if scale else ""

    def _name(self, index: int, channel_number: int) -> str:
        header, name = self._header, self._headings[index]
        if not name or _SIGROK_HEADING.fullmatch(name):
            name = self._name_from_settings(index, channel_number)
        if name:
            label = header.setting("label", index)
            return f"{name} ({label})" if label and key(label) != key(name) else name

        unit = cell_at(header.units, index)
        if is_unit(unit) and not _SIGROK_HEADING.fullmatch(unit):
            return f"CH{channel_number + 1} ({unit})"
        return f"D{channel_number}" if header.headings or header.units else f"D{index}"

    def _find_period(self, given: Fraction | None) -> Fraction | None:
        """A stated interval wins over --sample-rate, which in turn wins over a stated rate."""
        header = self._header
        interval = duration(header.setting("interval"))
        if interval and interval > 0:
            if given and _rates_differ(given, interval):
                self.notes.append("--sample-rate is not used: the file states "
                                  f"{float(SECOND / interval):g} Hz")
            return interval
        text, line = header.commented_rate or (header.setting("rate"), 0)
        stated = sample_period(text)
        if line and not stated and not given:
            raise BadInput(f"the sample rate {quoted(text)} is not one such as 1 MHz; "
                           "give --sample-rate", line)
        if given and stated and _rates_differ(given, stated):
            self.notes.append(f"--sample-rate overrides the file's {float(SECOND / stated):g} Hz")
        return given or stated

    def _counts_samples(self, index: int, given_unit: Fraction | None) -> bool:
        """Return True if a time column holds the samples' numbers, and not their times."""
        if is_time(self._headings[index]) or time_unit(self._units[index]):
            return False
        if self._is_counter(index):
            return True
        return (not given_unit and self._cells(index)[0].lstrip("-").isdecimal()
                and self._average_step(index) == 1)

    def _tick_of_samples(self, given_unit: Fraction | None) -> Fraction:
        if not self.period:
            raise BadInput("the file gives neither times nor a sample rate; give --sample-rate",
                           self._header.end_line)
        if given_unit:
            self.notes.append("--time-unit is not used: the file has no time column")
        return self.period

    def _tick_of_time_column(self, index: int, given_unit: Fraction | None) -> Fraction:
        stated = time_unit(self._units[index]) or time_unit(self._header.setting("time unit"))
        if given_unit and stated and given_unit != stated:
            self.notes.append("--time-unit overrides the unit that the file states")
        unit = given_unit or stated or self._implied_unit(index)
        if not unit:
            name = quoted(self._headings[index]) if self._headings[index] else index + 1
            raise BadInput(f"the column {name} has no unit; give --time-unit",
                           self._header.end_line)
        # libsigrok 0.5 adds up a period that it has rounded down, starting with the first row. At
        # 24 MHz it counts 41 ns for each sample, so its times are 1.6% short. Undo that.
        if self.period:
            rounded_period = self.period // unit
            if rounded_period and cell_at(self._cells(index), 0) == str(rounded_period):
                return self.period / rounded_period
        return unit

    def _implied_unit(self, index: int) -> Fraction | None:
        """Return the unit of a time column that states none, if the rest of the file implies it."""
        # Rigol and Keysight count their x axis in seconds, and so does LeCroy beside "Ampl".
        if is_x_axis(self._headings[index]) or "ampl" in map(key, self._headings):
            return Fraction(SECOND)
        # So does Hantek, whose files are known by their setting "voltbase".
        if "voltbase" in self._header.settings:
            return Fraction(SECOND)
        if not self.period:
            has_exponent = any("e" in cell.lower() for cell in self._cells(index))
            if self._headings[index] or not has_exponent:
                return None
            self.notes.append("the times have an exponent and no unit, and are taken for seconds; "
                              "if they are not, give --time-unit")
            return Fraction(SECOND)
        for unit in _TIME_UNITS:
            if self._header.from_sigrok:
                # sigrok counts in the largest unit that is no longer than one sample.
                fits = unit <= self.period
            else:
                fits = abs(self._average_step(index) * unit / self.period - 1) < 0.02
            if fits:
                return unit
        return None
