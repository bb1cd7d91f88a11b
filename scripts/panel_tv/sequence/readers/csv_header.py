# SPDX-License-Identifier: GPL-2.0
"""Read what a CSV file holds before its samples: settings, a row of names and a row of units."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from ..capture import BadInput
from .csv_cells import COMMENT, as_number, find_separator, split
from ..headings import is_known_unit, rejoined
from .text import Lines
from ..units import time_unit

_LONGEST = 1000
# So many rows are looked at to tell what each column is.
_FIRST_ROWS = 64

_OTHER_UNITS = re.compile(r"[(\[]\D*[)\]]|-|radix.*|sequence|value|m?a|amp(?:ere)?s?|watts?", re.I)
_TIME = re.compile(r"(?:time(?:stamp)?|t)(?:[\s_]*[\[(]|[\s_]|$)\s*([^\s\])]*)\s*[\])]?", re.I)
# A row of names with semicolons, whose first column has none, is no comment.
_UNNAMED_FIRST = re.compile(r';"?\w[^;:]*;"?\w')

_BEGINS_WITH_NUMBER = re.compile(r'[\s",;|]*[-+.]?\d')
# A setting's name may hold the unit of its value, as in "Sample Interval (ms)".
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:[\[(]|/|\sin\s)\s*([^\s\])]+)[\s\]):]*", re.I)

# The settings that the checker uses, and the names that instruments give them.
_SETTINGS = {kind: re.compile(names) for kind, names in {
    "rate": "sampl(e|ing)(rate|frequency)",
    "interval": "(sampl(e|ing)|time|horizontal|[xh])(interval|period|step|increment|resolution)"
                "|sampl(e|ing)timeinterval|interval|increment|[xt]inc|d(elta)?[xt]",
    "start": "xorg|xorigin|t0|start(time)?",
    "time unit": "(horizontal|x|time)units?",
    "unit": "(vertical|y)units?",
    "scale": "verticalscale",
    "label": "labels?",
    "other": "recordlength|(vertical|horizontal).+|(model|serial)(number)?|.+wareversion",
}.items()}
_AMOUNTS = ("rate", "interval", "start")


def is_time(heading: str) -> bool:
    match = _TIME.fullmatch(heading)
    return bool(time_unit(heading) or (match and (not match[1] or time_unit(match[1]))))


def is_x_axis(heading: str) -> bool:
    return key(heading) in ("x", "xaxis")


def is_unit(cell: str) -> bool:
    return is_known_unit(cell) or bool(_OTHER_UNITS.fullmatch(cell))


def key(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.lower())


def _kind(name: str) -> str | None:
    return next((kind for kind, names in _SETTINGS.items() if names.fullmatch(key(name))), None)


def _separator_of_samples(lines: Iterable[str]) -> str | None:
    """Unlike a name or a setting, a row of numbers holds no separator but the real one."""
    found = Counter(map(find_separator, filter(_BEGINS_WITH_NUMBER.match, lines)))
    return found.most_common(1)[0][0] if found else None


class Preamble:
    def __init__(self, lines: Lines) -> None:
        self.headings: list[str] = []
        self.units: list[str] = []
        # For each kind of setting, its value in each column.
        self.settings: dict[str, dict[int, str]] = {}
        # A rate that a comment states, with its line.
        self.commented_rate: tuple[str, int] | None = None
        # The channels that sigrok lists in a comment.
        self.listed: list[str] = []
        self.from_sigrok = False
        # Where the blocks of settings begin, in a file that has them beside its samples.
        self._margins: list[int] = []
        self._heading_line = ""
        self._sources: dict[int, str] = {}

        top = list(islice(lines, _LONGEST + _FIRST_ROWS))
        self._usual_separator = _separator_of_samples(line for _, line in top)
        lines = iter(top)
        first = self._read(lines)
        self.first_line = self.first_row_line = first[0]
        self.separator = (self._separator(self._heading_line) if self._usual_separator
                          and self._usual_separator in self._heading_line else
                          find_separator(self._heading_line + first[1]))
        if self._heading_line and self._separator(self._heading_line) != self.separator:
            self.headings = split(self._heading_line, self.separator, first[0] - 1)
        width = len(split(first[1], self.separator, first[0], len(self.headings)))
        if len(self.headings) > width == len(mended := rejoined(self.headings, self.separator)):
            self.headings = mended
        ahead = [first, *islice(lines, _FIRST_ROWS)]
        if not self.headings and split(first[1], self.separator, first[0]) == self.listed:
            # Channels named 0, 1, 2 make a heading that looks like samples.
            self.headings = self.listed
            self.first_row_line += 1
            del ahead[0]
        self.first_rows = [cells for number, line in ahead if not COMMENT.match(line)
                           and (cells := self._cells(number, line, self.separator))]

    def setting(self, kind: str, column: int | None = None) -> str:
        """A setting with a single value holds for every column."""
        values = self.settings.get(kind, {})
        if column is None or len(values) == 1 and kind == "unit":
            column = min(values, default=0)
        # Siglent puts the channel first, as in "CH1:V".
        return values.get(column, "").rpartition(":")[2].strip()

    def _separator(self, line: str) -> str | None:
        usual = self._usual_separator
        return usual if usual and usual in line else find_separator(line)

    def _read(self, lines: Lines) -> tuple[int, str]:
        """Read up to the first row of samples, and return that."""
        number = 0
        for number, line in islice(lines, _LONGEST):
            if COMMENT.match(line) and (self.headings or not _UNNAMED_FIRST.match(line)):
                self._read_comment(line, number)
                continue
            separator = self._separator(line)
            cells = self._cells(number, line, separator)
            if not cells or self._read_setting(cells if separator else [line.strip(' "')]):
                continue
            if self._is_units(cells):
                self._read_units(cells)
            elif self._is_samples(cells, separator):
                return number, line
            else:
                self._read_names(cells, line, number)
        raise BadInput("found neither a VCD header nor a CSV row of samples up to here", number)

    def _cells(self, number: int, line: str, separator: str | None) -> list[str]:
        """Older Tektronix and Siglent scopes keep three columns of settings beside a channel."""
        cells = split(line, separator, number)
        if (not self._margins and len(cells) > 4 and key(cells[0]) == "recordlength"
                and key(cells[2]) in ("", "points") and key(cells[3]) not in ("", "recordlength")):
            self._margins = [i for i, cell in enumerate(cells) if key(cell) == "recordlength"]
            self.headings, self._heading_line = [], ""
        for at in self._margins:
            name, value = (cells[at:at + 2] + ["", ""])[:2]
            kind = "source" if key(name) == "source" else _kind(name)
            if kind and value:
                self.settings.setdefault(kind, {})[at + 4] = value
            cells[at:at + 3] = [""] * len(cells[at:at + 3])
        return cells if any(cells) else []

    def _read_comment(self, line: str, number: int) -> None:
        self.from_sigrok |= "sigrok" in line.lower()
        if match := re.search(r"channels \(\d+/\d+\):(.*)", line, re.I):
            names = (name.strip('" ') for name in re.split(r"[,;\t|]", match[1]))
            self.listed = [name for name in names if name]
        elif match := re.search(r'sample ?rate:\s*([^;\t|"]*)', line, re.I):
            self.commented_rate = self.commented_rate or (re.split(r",(?!\d)", match[1])[0], number)
        else:
            self._read_setting([line.lstrip('#;" ')])

    def _read_setting(self, cells: list[str]) -> bool:
        """Whether it is one: a known kind, or another such as "Points:,1000" or "Time,10:00"."""
        unknown = cells[0].endswith(":") or (key(cells[0]) == "time" and ":" in "".join(cells[1:2]))
        if len(cells) == 1:
            cells = _pair(cells[0])
        if amount := _amount(cells):
            self.settings[amount[0]] = {0: amount[1]}
            return True
        kind = _kind(cells[0])
        if kind in _AMOUNTS:
            return False
        if kind and not any(_TIME.fullmatch(cell) for cell in cells):
            self.settings[kind] = {i: cell for i, cell in enumerate(cells)
                                   if cell and not _kind(cell)}
            return True
        return unknown

    def _is_units(self, cells: list[str]) -> bool:
        """Rigol has numbers in this row too, under the headings Start and Increment."""
        above = self.headings + [""] * len(cells)
        words = [cell for cell, name in zip(cells, above) if cell and not _kind(name)]
        known = sum(map(is_unit, words))
        return 0 < known == len(words) or (2 * known > len(words)
                                           and len(cells) == len(self.headings))

    def _read_units(self, cells: list[str]) -> None:
        if len(self.headings) < len(cells):
            self.headings, self._heading_line = [], ""
        self.units = cells
        for place, (name, cell) in enumerate(zip(self.headings, cells)):
            if (kind := _kind(name)) and as_number(cell) is not None:
                self.settings[kind], self.headings[place] = {0: cell}, ""
        while self.headings and not self.headings[-1]:
            self.headings.pop()

    def _is_samples(self, cells: list[str], separator: str | None) -> bool:
        numbers = [as_number(cell) is not None for cell in cells if cell]
        if all(numbers) or (cells[0] and numbers[0] and (separator or numbers[1])):
            return True
        # A row with a bad time must get its error, and not pass for a new heading.
        return numbers[-1] and len(self.headings) > 1 and (
            is_time(self.headings[0]) or is_x_axis(self.headings[0])
            or any(map(_TIME.fullmatch, filter(is_time, self.headings))))

    def _read_names(self, cells: list[str], line: str, number: int) -> None:
        """Rigol ends this row with settings such as "tInc = 4e-07"."""
        while len(cells) > 1 and "=" in cells[-1] and self._read_setting(cells[-1:]):
            cells.pop()
        self.headings, self.units = cells, []
        self._heading_line = line
        # GW Instek names its channels in a setting, and has no row of names.
        if key(cells[0]) == "source":
            self._sources = {i: cell for i, cell in enumerate(cells) if key(cell) != "source"}
        elif {*map(key, cells)} <= {"waveformdata", ""} and self._sources:
            self.settings["source"], self.headings, self._heading_line = self._sources, [], ""
        elif [*map(key, cells[:2])] == ["mode", "fast"] and self._sources:
            raise BadInput("a fast CSV file holds no volts; save a detailed one", number)


def _amount(cells: list[str]) -> tuple[str, str] | None:
    """A setting's kind and its value with its unit, wherever among the cells that stands."""
    match = _NAME_AND_UNIT.fullmatch(cells[0])
    name, unit = match.groups() if match else (cells[0], "")
    # Owon pads a name with tabs up to a colon.
    value, after, *_ = [cell for cell in cells[1:] if cell.strip(":=")] + ["", ""]
    kind = _kind(name)
    if kind not in _AMOUNTS or not re.search(r"\d", value) or any(
            _TIME.fullmatch(cell) for cell in (value, after)):
        return None
    if not unit and (time_unit(after) or after.lower().endswith(("hz", "/s"))):
        unit = after
    return kind, f"{value} {unit}" if value[-1].isdigit() else value


def _pair(text: str) -> list[str]:
    """A setting that is written as "name: value" or "name = value"."""
    return [part.strip(' ",;\t') for part in re.split(r"[:=,;\t]", text, maxsplit=1)]
