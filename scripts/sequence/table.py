# SPDX-License-Identifier: GPL-2.0
"""Read a CSV capture: a column for each channel, and a row for each sample or each change."""

import csv
import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import chain

from .capture import (END, SECOND, BadInput, Change, Channel, Value, quoted, sample_period,
                      time_unit)
from .signals import TEXT, checked_value
from .text import Lines

_LONGEST_PREAMBLE = 1000
_WORDS = {"0": 0, "1": 1, "low": 0, "high": 1, "false": 0, "true": 1}
# A row whose first cell is empty, or a spreadsheet's #N/A, is no comment.
_COMMENT = re.compile(r'\s*"?(?:;(?!\d)|#(?![a-z/0]+[!?]?"?[,;\t|])|META\b|sep=)', re.I)
_FIRST_VALUE = re.compile(
    r"""\s*"?\s*(?:[-+]?[.,]?\d[\d.]*(?:e[-+]?\d+)?|low|high|false|true)\s*"?\s*(?:[,;\t|]|$)"""
    r"|\s*[-+]?[\d.]+\s+[-+]?\d", re.I)
_LAST_VALUE = re.compile(r'[,;\t|]\s*"?[01]"?[\s,;|]*$')
_TIME = re.compile(r"(?:time(?:stamp)?|t)(?:[\s_]*[\[(]|[\s_]|$)\s*([^\s\])]*)\s*[\])]?", re.I)
# sigrok's default heading is not a channel's name but its unit.
_UNIT_HEADING = re.compile(r"logic|V(?: [AD]C)?", re.I)


def _is_time(heading: str) -> bool:
    match = _TIME.fullmatch(heading)
    return bool(time_unit(heading) or heading.lower() == "samples"
                or (match and (not match[1] or time_unit(match[1]))))


def _holds_only_units(line: str) -> bool:
    """An oscilloscope may put a row such as "(ms),(V),(V)" under the heading."""
    return all(time_unit(word) or word.lower() in ("v", "mv", "volt", "volts")
               for word in re.findall(r"\w+", line))


class Table:
    def __init__(self, lines: Lines, period: Fraction | None, unit: Fraction | None) -> None:
        self.exact = False
        self._period = period
        self._from_sigrok = False
        self._listed: list[str] = []
        self._separator: str | None = None
        self._width = 0
        self._units: list[str] = []

        heading, first = self._read_preamble(lines)
        self._lines: Lines = chain([first], lines)
        self._first_line = first[0]
        self._separator = self._find_separator(heading + first[1])
        cells = self._cells(*first)
        headings = self._cells(first[0] - 1, heading)
        if not headings and self._listed and cells == self._listed:
            # Channels named 0, 1, 2 make a heading that looks like data.
            headings, self._lines = cells, lines
        self._name_columns(headings or self._default_headings(len(cells)))
        self._tick = self._find_tick(unit, cells)
        self.period = math.ceil(self._period or 1)

    def _read_preamble(self, lines: Lines) -> tuple[str, tuple[int, str]]:
        """The heading is the line that names a time column, or else the last one of text."""
        heading, number, timed = "", 0, False
        for count, (number, line) in enumerate(lines):
            if _COMMENT.match(line):
                self._read_comment(line, number)
            elif _FIRST_VALUE.match(line) or (timed and _LAST_VALUE.search(line)):
                return heading, (number, line)
            elif timed and _holds_only_units(line):
                self._units = self._cells(number, line) or self._units
            elif line.strip(',;|" \t'):
                heading, self._separator = line, self._find_separator(line)
                cells = self._cells(number, line)
                timed = bool(self._separator) and len(cells) > 1 and any(map(_is_time, cells))
            if count == _LONGEST_PREAMBLE:
                break
        raise BadInput("found neither a VCD header nor a CSV row of samples up to here", number)

    def _read_comment(self, line: str, number: int) -> None:
        self._from_sigrok |= "sigrok" in line.lower()
        if match := re.search(r"channels \(\d+/\d+\):(.*)", line, re.I):
            names = (name.strip('" ') for name in re.split(r"[,;\t|]", match[1]))
            self._listed = [name for name in names if name]
        elif (match := re.search(r'sample ?rate:\s*([^;\t|"]*)', line, re.I)) and not self._period:
            self._period = sample_period(re.split(r",(?!\d)", match[1])[0])
            if not self._period:
                raise BadInput(f"the sample rate {quoted(match[1])} is not one such as 1 MHz; "
                               "give --sample-rate", number)

    @staticmethod
    def _find_separator(text: str) -> str | None:
        # The comma comes last: beside any of the others, it is a decimal point.
        bare = re.sub(r'"[^"]*"', "", text)
        return next((each for each in ";\t|," if each in bare), None)

    def _cells(self, number: int, line: str) -> list[str]:
        if '"' not in line:
            cells = line.split(self._separator)
        else:
            try:
                cells = next(csv.reader([line], delimiter=self._separator or " ",
                                        skipinitialspace=True))
            except csv.Error as error:
                raise BadInput(str(error), number) from None
        cells = [cell.strip() for cell in cells]
        while len(cells) > self._width and not cells[-1]:
            cells.pop()
        return cells

    def _default_headings(self, count: int) -> list[str]:
        timed = bool(self._listed) and count > len(self._listed)
        return ["Time"] * timed + ["logic"] * (count - timed)

    def _name_columns(self, headings: list[str]) -> None:
        self._width = len(headings)
        self._time_column = next((i for i, each in enumerate(headings) if _is_time(each)), None)
        self._time_heading = "" if self._time_column is None else headings[self._time_column]
        self._columns = [i for i in range(self._width) if i != self._time_column]
        self.names = [headings[column] for column in self._columns]
        for i, name in enumerate(self.names):
            if _UNIT_HEADING.fullmatch(name):
                self.names[i] = self._listed[i] if i < len(self._listed) else f"D{i}"

    def _find_tick(self, unit: Fraction | None, first_cells: list[str]) -> Fraction:
        """Nanoseconds in one row, or in one unit of the time column."""
        if self._time_column is None or self._time_heading.lower() == "samples":
            if not self._period:
                raise BadInput("the file gives neither times nor a sample rate; give --sample-rate",
                               self._first_line)
            return self._period

        match = _TIME.fullmatch(self._time_heading)
        unit = unit or time_unit(match[1] if match else self._time_heading)
        if not unit and self._time_column < len(self._units):
            unit = time_unit(self._units[self._time_column].strip("()[]"))
        if not unit and self._from_sigrok and self._period:
            # sigrok counts in the largest of s, ms, us... that is no longer than a sample.
            unit = Fraction(SECOND)
            while unit > self._period:
                unit /= 1000
        if not unit:
            raise BadInput(f"the column {quoted(self._time_heading)} has no unit; give --time-unit",
                           self._first_line)
        # libsigrok 0.5 adds up a period that it has rounded down, starting with the first row:
        # at 24 MHz it counts 41 ns a sample, and its clock runs 1.6% slow.
        step = self._period // unit if self._period else 0
        if self._period and step and first_cells[self._time_column:][:1] == [str(step)]:
            return self._period / step
        return unit

    def _number(self, cell: str, name: str, line: int) -> float:
        try:
            value = float(_WORDS.get(cell.lower(), cell.replace(",", ".")))
            if abs(value) < 1e21:
                return value
        except ValueError:
            pass
        raise BadInput(f"{name} is {quoted(cell)}, not a number", line)

    def changes(self, channels: Mapping[int, Channel]) -> Iterator[Change]:
        wanted = [(self._columns[index], channel) for index, channel in channels.items()]
        last_cells: list[str | None] = [None] * self._width
        timed, tick = self._time_column, float(self._tick)
        rows = time = start = number = 0
        last_line = None

        for number, line in self._lines:
            # Most rows of a sampled capture repeat the one before.
            if line == last_line and timed is None:
                rows += 1
                continue
            cells = self._cells(number, line)
            if not any(cells) or _COMMENT.match(line):
                continue
            last_line = line
            if len(cells) != self._width:
                raise BadInput(f"the row has {len(cells)} cells, not {self._width}", number)

            before = time
            time = round(tick * (rows if timed is None else
                                 self._number(cells[timed], "the time", number)))
            if not rows:
                start = time
            elif time < before:
                raise BadInput(f"time goes back, to {quoted(cells[timed or 0])}", number)
            rows += 1
            for column, channel in wanted:
                if cells[column] != last_cells[column]:
                    last_cells[column] = cells[column]
                    yield time, channel.signal, self._value(cells[column], channel, number)

        if not rows:
            raise BadInput("the file ends before its first sample", self._first_line)
        if timed is None:
            time = round(tick * rows)
        elif rows > 1 and time == start:
            raise BadInput("every row has the same time; export without the time column, or as VCD",
                           number)
        yield time, END, 0

    def _value(self, cell: str, channel: Channel, line: int) -> Value:
        if channel.signal == TEXT:
            return cell
        return checked_value(self._number(cell, channel.signal, line), channel, line)
