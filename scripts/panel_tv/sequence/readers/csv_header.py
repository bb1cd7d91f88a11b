# SPDX-License-Identifier: GPL-2.0
"""Read what a CSV file holds above its samples: settings, a row of headings and a row of units.

Every instrument lays these out in its own way. selftests/script_tests/check_sequence/exports.py
has an example of each layout that is known to work.
"""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import islice

from ..capture import UNKNOWN_LAYOUT, BadInput
from ..units import ASSIGNMENT, is_known_unit, time_unit
from .csv_cells import COMMENT, NO_DATA, as_number, find_separator, split_cells
from .csv_yokogawa import TRACE_NAME, headings_and_units
from .text import Lines

_MOST_HEADER_LINES = 1000
# This many rows of samples are examined to tell what each column is.
_FIRST_ROWS = 64

# Cells that belong in a row of units, although the checker has no use for them.
_OTHER_UNITS = re.compile(r"[(\[]\D*[)\]]|-|radix.*|sequence|value|m?a|amp(?:ere)?s?|watts?", re.I)
# "Time", "Timestamp" or "t", and the word that follows it, which may be its unit.
_TIME = re.compile(r"(?:time(?:stamp)?|t)(?:[\s_]*[\[(]|[\s_]|$)\s*([^\s\])]*)\s*[\])]?", re.I)
# Headings with semicolons between them look like a comment if the first heading is empty.
_EMPTY_FIRST_HEADING = re.compile(r';"?\w[^;:]*;"?\w')
_BEGINS_WITH_NUMBER = re.compile(r'[\s",;|]*[-+.]?\d')
# A setting's name may hold the unit of its value, as in "Sample Interval (ms)".
_NAME_AND_UNIT = re.compile(r"(.*?)\s*(?:[\[(]|/|\sin\s)\s*([^\s\])]+)[\s\]):]*", re.I)

# Each kind of setting, and the names that instruments give it, in the form that key() returns.
_SETTING_NAMES = {
    "rate": re.compile("sampl(e|ing)(rate|frequency)"),
    "interval": re.compile(
        "(sampl(e|ing)|time|horizontal|[xh])(interval|period|step|increment|resolution)"
        "|sampl(e|ing)timeinterval|interval|increment|[xt]inc|d(elta)?[xt]"),
    "start": re.compile("xorg|xorigin|t0|start(time)?|hoffset"),
    "time unit": re.compile("(horizontal|[xh]|time)units?"),
    "unit": re.compile("(vertical|y)units?"),
    "scale": re.compile("verticalscale"),
    # Hantek's volts for each division of the screen. Its unit is not that of the samples.
    "voltbase": re.compile("voltbase"),
    "label": re.compile("labels?"),
    "other": re.compile(
        "recordlength|(vertical|horizontal).+|(model|serial)(number)?|.+wareversion"),
}
# The value of these kinds is one number with a unit. The others may have a value for each column.
_AMOUNTS = ("rate", "interval", "start")

# Older Tektronix and Siglent oscilloscopes put their settings beside the samples, in a side block
# of three columns. The block is followed by a time column, and then by the channel's column.
_SIDE_BLOCK_WIDTH = 3


def key(cell: str) -> str:
    """Return the form in which cells are compared, which ignores case and punctuation."""
    return re.sub(r"[\W_]", "", cell.lower())


def is_time(heading: str) -> bool:
    if time_unit(heading):
        return True
    match = _TIME.fullmatch(heading)
    return bool(match and (not match[1] or time_unit(match[1])))


def is_x_axis(heading: str) -> bool:
    return key(heading) in ("x", "xaxis")


def is_unit(cell: str) -> bool:
    return is_known_unit(cell) or bool(_OTHER_UNITS.fullmatch(cell))


def cell_at(cells: Sequence[str], index: int) -> str:
    """Return the cell with this index, or "" if the row is too short to have one."""
    return cells[index] if index < len(cells) else ""


def _setting_kind(name: str) -> str | None:
    for kind, names in _SETTING_NAMES.items():
        if names.fullmatch(key(name)):
            return kind
    return None


def _split_setting(text: str) -> list[str]:
    """Split a setting that is written as "name: value" or "name = value"."""
    return [part.strip(' ",;\t') for part in re.split(r"[:=,;\t]", text, maxsplit=1)]


def _parse_amount(cells: list[str]) -> tuple[str, str] | None:
    """If the cells set one of _AMOUNTS, return its kind, and its value with the unit appended."""
    match = _NAME_AND_UNIT.fullmatch(cells[0])
    name, unit = match.groups() if match else (cells[0], "")
    # Owon pads a name with tabs up to a colon.
    rest = [cell for cell in cells[1:] if cell.strip(":=")]
    value, next_cell = cell_at(rest, 0), cell_at(rest, 1)
    kind = _setting_kind(name)
    if kind not in _AMOUNTS or not re.search(r"\d", value):
        return None
    if _TIME.fullmatch(value) or _TIME.fullmatch(next_cell):
        # This is a row of headings.
        return None
    if not unit and (time_unit(next_cell) or next_cell.lower().endswith(("hz", "/s"))):
        unit = next_cell
    if value[-1].isdigit():
        value = f"{value} {unit}"
    return kind, value


def _separator_of_samples(lines: Iterable[str]) -> str | None:
    """Rows of numbers show the true separator, whereas a heading or a setting may hold others."""
    found = Counter(find_separator(line) for line in lines if _BEGINS_WITH_NUMBER.match(line))
    return found.most_common(1)[0][0] if found else None


def _continues_heading(heading: str, cell: str) -> bool:
    has_open_bracket = (heading.count("(") + heading.count("[")
                        > heading.count(")") + heading.count("]"))
    return (has_open_bracket or heading.lower() in ("channel", "ch")
            or cell.startswith(("(", "[")) or cell.lower() == "in" or is_known_unit(cell))


def _rejoin_headings(cells: Sequence[str], separator: str | None) -> list[str]:
    """Mend headings that hold the separator, such as "CH1 (V, DC)", "Time, ms" and "C1 in V"."""
    headings = [cells[0]]
    for cell in cells[1:]:
        if _continues_heading(headings[-1], cell):
            headings[-1] += f"{separator or ''} {cell}"
        else:
            headings.append(cell)
    return headings


class Header:
    def __init__(self, lines: Lines) -> None:
        # Either row is empty if the file lacks it.
        self.headings: list[str] = []
        self.units: list[str] = []
        # For each kind of setting, its value in each column.
        self.settings: dict[str, dict[int, str]] = {}
        # A sample rate that a comment states, and that comment's line.
        self.commented_rate: tuple[str, int] | None = None
        # The channels that sigrok lists in a comment.
        self.listed_channels: list[str] = []
        self.from_sigrok = False
        # The first column of each side block of settings.
        self._side_blocks: list[int] = []
        # The line that the headings were split from.
        self._heading_text = ""
        # The cells of a row that begins with "Source".
        self._sources: dict[int, str] = {}
        # The rest of each row of the header, by the key of its first cell.
        self._labelled_rows: dict[str, list[str]] = {}

        top = list(islice(lines, _MOST_HEADER_LINES + _FIRST_ROWS))
        self._usual_separator = _separator_of_samples(line for _, line in top)
        lines = iter(top)
        number, first_row = self._read_up_to_samples(lines)
        # The line at which the header seems to end, and the line at which the samples begin.
        self.end_line = self.first_row_line = number
        self.separator = self._final_separator(first_row)
        if TRACE_NAME in self._labelled_rows:
            self.headings, self.units = headings_and_units(
                self._labelled_rows, split_cells(first_row, self.separator, number), number)
        else:
            self._fit_headings(number, first_row)

        row_lines = [(number, first_row), *islice(lines, _FIRST_ROWS)]
        if (not self.headings
                and split_cells(first_row, self.separator, number) == self.listed_channels):
            # Channels that are named 0, 1 and 2 have a row of headings that looks like samples.
            self.headings = self.listed_channels
            self.first_row_line += 1
            del row_lines[0]
        self.first_rows = []
        for number, line in row_lines:
            if not COMMENT.match(line) and (cells := self._split(number, line, self.separator)):
                self.first_rows.append(cells)

    def setting(self, kind: str, column: int | None = None) -> str:
        """Return a setting's value for a column, or else its first value, or "" if it has none."""
        values = self.settings.get(kind, {})
        one_unit_for_all = kind == "unit" and len(values) == 1
        if column is None or one_unit_for_all:
            column = min(values, default=0)
        # Siglent puts the channel first, as in "CH1:V".
        return values.get(column, "").rpartition(":")[2].strip()

    def _separator_of(self, line: str) -> str | None:
        usual = self._usual_separator
        return usual if usual and usual in line else find_separator(line)

    def _final_separator(self, first_row: str) -> str | None:
        usual = self._usual_separator
        if usual and usual in self._heading_text:
            return usual
        return find_separator(self._heading_text + first_row)

    def _fit_headings(self, number: int, first_row: str) -> None:
        """Split the headings again, now that the separator and the width of a row are known."""
        if self._heading_text and self._separator_of(self._heading_text) != self.separator:
            self.headings = split_cells(self._heading_text, self.separator, number - 1)
        width = len(split_cells(first_row, self.separator, number, len(self.headings)))
        if len(self.headings) > width:
            rejoined = _rejoin_headings(self.headings, self.separator)
            if len(rejoined) == width:
                self.headings = rejoined

    def _forget_headings(self) -> None:
        """What was taken for the headings has turned out to be a title or a setting."""
        self.headings, self._heading_text = [], ""

    def _read_up_to_samples(self, lines: Lines) -> tuple[int, str]:
        """Return the first row of samples, with its line number."""
        number = 0
        for number, line in islice(lines, _MOST_HEADER_LINES):
            if COMMENT.match(line) and (self.headings or not _EMPTY_FIRST_HEADING.match(line)):
                self._read_comment(line, number)
                continue
            separator = self._separator_of(line)
            cells = self._split(number, line, separator)
            if not cells or self._read_assignments(cells):
                continue
            is_labelled = cells[0][:1].isalpha()
            if is_labelled:
                self._labelled_rows[key(cells[0])] = cells[1:]
            if self._read_setting(cells if separator else [line.strip(' "')]):
                continue
            if is_labelled and TRACE_NAME in self._labelled_rows:
                # Yokogawa has more settings between the channels' names and the samples.
                continue
            if self._is_units(cells):
                self._read_units(cells)
            elif self._is_samples(cells, separator):
                return number, line
            else:
                self._read_headings(cells, line, number)
        raise BadInput("found neither a VCD header nor a CSV row of samples up to here; "
                       + UNKNOWN_LAYOUT, number)

    def _read_assignments(self, cells: list[str]) -> bool:
        """Return True if the row is of settings "name=number", or is a comment that has one."""
        filled = [cell for cell in cells if cell]
        if not ASSIGNMENT.fullmatch(filled[0]):
            return False
        is_comment = filled[0].startswith("#")
        if not is_comment and not all(ASSIGNMENT.fullmatch(cell) for cell in filled):
            return False
        for cell in filled:
            self._read_setting([cell.lstrip("# ")])
        if "voltbase" in self.settings:
            # Hantek writes no headings, so any text above its settings is a title.
            self._forget_headings()
        return True

    def _split(self, number: int, line: str, separator: str | None) -> list[str]:
        """Split a line, and take out the settings in its side blocks. An empty row gives []."""
        cells = split_cells(line, separator, number)
        if (not self._side_blocks and len(cells) > 4 and key(cells[0]) == "recordlength"
                and key(cells[2]) in ("", "points") and key(cells[3]) not in ("", "recordlength")):
            self._side_blocks = [index for index, cell in enumerate(cells)
                                 if key(cell) == "recordlength"]
            self._forget_headings()
        for start in self._side_blocks:
            name, value = cell_at(cells, start), cell_at(cells, start + 1)
            kind = "source" if key(name) == "source" else _setting_kind(name)
            if kind and value:
                channel_column = start + _SIDE_BLOCK_WIDTH + 1
                self.settings.setdefault(kind, {})[channel_column] = value
            for index in range(start, min(start + _SIDE_BLOCK_WIDTH, len(cells))):
                cells[index] = ""
        return cells if any(cells) else []

    def _read_comment(self, line: str, number: int) -> None:
        self.from_sigrok |= "sigrok" in line.lower()
        if match := re.search(r"channels \(\d+/\d+\):(.*)", line, re.I):
            names = [name.strip('" ') for name in re.split(r"[,;\t|]", match[1])]
            self.listed_channels = [name for name in names if name]
        elif match := re.search(r'sample ?rate:\s*([^;\t|"]*)', line, re.I):
            if not self.commented_rate:
                # A comma ends the rate, unless it is a decimal comma.
                self.commented_rate = re.split(r",(?!\d)", match[1])[0], number
        else:
            self._read_setting([line.lstrip('#;" ')])

    def _read_setting(self, cells: list[str]) -> bool:
        """Return True if the cells are a setting, and keep its value if it is of a known kind."""
        # Two examples of a setting of no known kind are "Points:,1000" and "Time,10:00".
        is_time_of_day = key(cells[0]) == "time" and ":" in cell_at(cells, 1)
        looks_like_setting = cells[0].endswith(":") or is_time_of_day
        if len(cells) == 1:
            cells = _split_setting(cells[0])
        if amount := _parse_amount(cells):
            amount_kind, value = amount
            self.settings[amount_kind] = {0: value}
            return True
        kind = _setting_kind(cells[0])
        if kind in _AMOUNTS:
            # Without a number, a word such as "Increment" is a heading.
            return False
        if kind and not any(_TIME.fullmatch(cell) for cell in cells):
            self.settings[kind] = {index: cell for index, cell in enumerate(cells)
                                   if cell and not _setting_kind(cell)}
            return True
        return looks_like_setting

    def _is_units(self, cells: list[str]) -> bool:
        # Rigol has numbers in this row too, under the headings Start and Increment.
        words = [cell for index, cell in enumerate(cells)
                 if cell and not _setting_kind(cell_at(self.headings, index))]
        units = [word for word in words if is_unit(word)]
        if words and units == words:
            return True
        return len(units) > len(words) / 2 and len(cells) == len(self.headings)

    def _read_units(self, cells: list[str]) -> None:
        if len(self.headings) < len(cells):
            self._forget_headings()
        self.units = cells
        for index, (heading, cell) in enumerate(zip(self.headings, cells)):
            kind = _setting_kind(heading)
            if kind and as_number(cell) is not None:
                self.settings[kind] = {0: cell}
                self.headings[index] = ""
        while self.headings and not self.headings[-1]:
            self.headings.pop()

    def _is_samples(self, cells: list[str], separator: str | None) -> bool:
        is_number = [as_number(cell) is not None for cell in cells if cell]
        if all(is_number):
            return True
        # X is also the heading of a time column, so it means "no data" only below other headings.
        if len(cells) == len(self.headings) and all(
                NO_DATA.fullmatch(cell) or cell in ("0", "1") for cell in cells):
            return True
        # A row may end with a remark. Without a separator, though, "2 channels" is only a title.
        if cells[0] and is_number[0] and (separator or is_number[1]):
            return True
        # A row with a bad time must be reported, and not be taken for new headings.
        return is_number[-1] and self._has_time_heading()

    def _has_time_heading(self) -> bool:
        if len(self.headings) < 2:
            return False
        return (is_time(self.headings[0]) or is_x_axis(self.headings[0])
                or any(is_time(heading) and _TIME.fullmatch(heading) for heading in self.headings))

    def _read_headings(self, cells: list[str], line: str, number: int) -> None:
        # Rigol ends this row with settings such as "tInc = 4e-07".
        while len(cells) > 1 and "=" in cells[-1] and self._read_setting([cells[-1]]):
            cells.pop()
        self.headings, self.units = cells, []
        self._heading_text = line

        # GW Instek has no row of headings. It names its channels in a "Source" setting, and ends
        # its header with "Waveform Data".
        keys = [key(cell) for cell in cells]
        if keys[0] == "source":
            self._sources = {index: cell for index, cell in enumerate(cells)
                             if key(cell) != "source"}
        elif self._sources and set(keys) <= {"waveformdata", ""}:
            self.settings["source"] = self._sources
            self._forget_headings()
        elif self._sources and keys[:2] == ["mode", "fast"]:
            raise BadInput("a fast CSV file holds no volts; save a detailed one", number)
