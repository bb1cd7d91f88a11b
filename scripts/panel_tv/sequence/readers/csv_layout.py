# SPDX-License-Identifier: GPL-2.0
"""Work out which columns of a CSV file are channels, and how its rows tell the time."""

import re
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from ..capture import SECOND, BadInput, quoted
from .csv_cells import as_number
from ..headings import RADIXES, is_known_unit, split_unit
from .csv_header import Preamble, is_time, is_unit, is_x_axis, key
from ..signals import is_signal
from ..units import duration, sample_period, time_unit, voltage_unit

_COUNTER = re.compile("samples?|sequence|index|sampleinbuffer|sampleinwindow")
# sigrok's default heading is not a channel's name but its unit.
_SIGROK_HEADING = re.compile(r"logic|V(?: [AD]C)?", re.I)


class Column(NamedTuple):
    """A channel's column."""

    name: str
    place: int
    # The place of the column that holds its times, if there is one.
    clock: int | None
    # Volts in one unit.
    scale: float
    radix: int


class Layout:
    def __init__(self, preamble: Preamble, period: Fraction | None, unit: Fraction | None) -> None:
        self.notes: list[str] = []
        self._preamble = preamble
        self._rows = preamble.first_rows
        self.width = len(preamble.headings or preamble.units or (self._rows or [[]])[0])
        while not preamble.headings and self.width > 1 and not any(self._cells(self.width - 1)):
            self.width -= 1
        self._headings = preamble.headings or self._default_headings()
        self._units = [self._unit(place) for place in range(self.width)]

        # The time between samples, where the file or the user states it.
        self.period = self._find_period(period)
        self._clocks = self._find_clocks(unit or time_unit(preamble.setting("time unit")))
        places = [place for place in range(self.width) if place not in self._clocks
                  and (self._headings[place] or any(self._cells(place)))]
        self.columns = [self._column(index, place) for index, place in enumerate(places)]

        # A row's time is the origin plus the tick times its number, or its time column's value.
        self.origin = 0
        self.tick = self._find_tick(unit)

    def _cells(self, place: int) -> list[str]:
        return [row[place] for row in self._rows if place < len(row)]

    def _numbers(self, place: int) -> list[float]:
        return [number for number in map(as_number, self._cells(place)) if number is not None]

    def _default_headings(self) -> list[str]:
        listed = self._preamble.listed
        timed = 0 < len(listed) < self.width
        return ["Time"] * timed + [""] * (self.width - timed)

    def _unit(self, place: int) -> str:
        """From the row of units, or else from the heading, or else from the settings."""
        heading = self._headings[place]
        stated = (*self._preamble.units[place:place + 1], heading, split_unit(heading)[1])
        return next(filter(is_known_unit, stated), "")

    def _is_counter(self, place: int) -> bool:
        return any(_COUNTER.fullmatch(key(word)) for word in
                   (self._headings[place], *self._preamble.units[place:place + 1]))

    def _find_clocks(self, unit: Fraction | None) -> list[int]:
        """The time columns, known by their name or their unit."""
        places = range(self.width)
        # The first column gets the benefit of the doubt, so that a bad time there is reported.
        likely = [place for place in places if set(numbers := self._numbers(place)) - {0, 1}
                  and (not place or numbers == sorted(numbers))]
        found = ([place for place in places if is_time(self._headings[place])]
                 or [place for place in likely if time_unit(self._units[place])]
                 or [place for place in places if self._is_counter(place)
                     and (place in likely or key(self._headings[place]) == "samples")]
                 or [place for place in likely if is_x_axis(self._headings[place])])
        return [place for place in found if self._is_counter(place)
                or self._headings[place] == self._headings[found[0]]] or self._guess_clocks(unit)

    def _guess_clocks(self, unit: Fraction | None) -> list[int]:
        """Under any other name, the time comes first and rises with every row."""
        first = next((place for place in range(self.width) if any(self._cells(place))), 0)
        heading, numbers = self._headings[first], self._numbers(first)
        steps = {after - before for before, after in pairwise(numbers)}
        if (len(numbers) < 3 or min(steps) <= 0 or is_signal(heading)
                or voltage_unit(self._units[first])):
            return []
        if (self.period and not unit and len(steps) == 1
                and all(cell.isdecimal() for cell in self._cells(first))):
            self.notes.append("the first column is taken for a counter; if it is the time, give "
                              "--time-unit")
            return []
        return [place for place in range(self.width) if self._cells(place) == self._cells(first)]

    def _column(self, index: int, place: int) -> Column:
        unit = self._units[place] or self._preamble.setting("unit", place)
        clock = max((each for each in self._clocks if each < place),
                    default=min(self._clocks, default=None))
        return Column(self._name(index, place), place, clock, float(voltage_unit(unit) or 1),
                      RADIXES.get(unit.lower(), 10))

    def _name(self, index: int, place: int) -> str:
        preamble, name = self._preamble, self._headings[place]
        unit = "".join(preamble.units[place:place + 1])
        if not name or _SIGROK_HEADING.fullmatch(name):
            # Siglent may name a channel only in a setting, as in "Vertical Scale,CH2:1.00".
            scale = re.match(r"(\w+):", preamble.settings.get("scale", {}).get(place, ""))
            name = ("".join(preamble.listed[index:index + 1]) or preamble.setting("source", place)
                    or (scale[1] if scale else ""))
        if not name and is_unit(unit) and not _SIGROK_HEADING.fullmatch(unit):
            return f"CH{index + 1} ({unit})"
        label = preamble.setting("label", place)
        if label and name and key(label) != key(name):
            return f"{name} ({label})"
        return name or f"D{index if preamble.headings or preamble.units else place}"

    def _find_period(self, given: Fraction | None) -> Fraction | None:
        preamble = self._preamble
        interval = duration(preamble.setting("interval"))
        if interval and interval > 0:
            if given and abs(given / interval - 1) > 0.01:
                self.notes.append("--sample-rate is not used: the file states "
                                  f"{float(SECOND / interval):g} Hz")
            return interval
        text, line = preamble.commented_rate or (preamble.setting("rate"), 0)
        stated = sample_period(text)
        if line and not stated and not given:
            raise BadInput(f"the sample rate {quoted(text)} is not one such as 1 MHz; "
                           "give --sample-rate", line)
        if given and stated and abs(given / stated - 1) > 0.01:
            self.notes.append(f"--sample-rate overrides the file's {float(SECOND / stated):g} Hz")
        return given or stated

    def _counts_samples(self, place: int, unit: Fraction | None) -> bool:
        if is_time(self._headings[place]) or time_unit(self._units[place]):
            return False
        cells = self._cells(place)
        return self._is_counter(place) or (
            not unit and cells[0].lstrip("-").isdecimal() and self._step(place) == 1)

    def _step(self, place: int) -> float:
        numbers = self._numbers(place)
        return (numbers[-1] - numbers[0]) / (len(numbers) - 1) if len(numbers) > 1 else 0

    def _find_tick(self, given: Fraction | None) -> Fraction:
        preamble = self._preamble
        if not self._clocks or self._counts_samples(self._clocks[0], given):
            if not self.period:
                raise BadInput("the file gives neither times nor a sample rate; give --sample-rate",
                               preamble.first_line)
            if given:
                self.notes.append("--time-unit is not used: the file has no time column")
            self.origin = round(duration(preamble.setting("start")) or 0)
            return self.period

        place = self._clocks[0]
        stated = time_unit(self._units[place]) or time_unit(preamble.setting("time unit"))
        if given and stated and given != stated:
            self.notes.append("--time-unit overrides the unit that the file states")
        unit = given or stated or self._implied_unit(place)
        if not unit:
            name = quoted(self._headings[place]) if self._headings[place] else place + 1
            raise BadInput(f"the column {name} has no unit; give --time-unit", preamble.first_line)
        # libsigrok 0.5 adds up a period that it has rounded down, starting with the first row:
        # at 24 MHz it counts 41 ns a sample, and its clock runs 1.6% slow.
        step = self.period // unit if self.period else 0
        if self.period and step and self._cells(place)[:1] == [str(step)]:
            return self.period / step
        return unit

    def _implied_unit(self, place: int) -> Fraction | None:
        if is_x_axis(self._headings[place]) or "ampl" in map(key, self._headings):
            # Rigol and Keysight count their x axis in seconds, and so does LeCroy beside "Ampl".
            return Fraction(SECOND)
        if not self.period:
            if self._headings[place] or not any("e" in cell.lower() for cell in self._cells(place)):
                return None
            self.notes.append("the times have an exponent and no unit, and are taken for seconds; "
                              "if they are not, give --time-unit")
            return Fraction(SECOND)
        units = [Fraction(SECOND, 1000 ** power) for power in range(6)]
        if self._preamble.from_sigrok:
            # sigrok counts in the largest of s, ms, us... that is no longer than a sample.
            return next((unit for unit in units if unit <= self.period), None)
        return next((unit for unit in units
                     if abs(self._step(place) * unit / self.period - 1) < 0.02), None)
