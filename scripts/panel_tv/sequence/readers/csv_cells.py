# SPDX-License-Identifier: GPL-2.0
"""Split a line of a CSV file into cells, and read a cell as a number."""

import csv
import math
import re

from ..capture import BadInput

COMMENT = re.compile(r"""
    \s*"?
    (?: ;(?!;*"?[-+]?[\d\u221e])          # but not a row of numbers whose first cells are empty,
         (?![;\s"]*[-+]?\d+[.,]\d[-+e\d]*["\s]*(?:;|$))    # even if spaces pad the numbers
      | \#(?![a-z/0]+[!?]?"?[,;\t|])      # but not a spreadsheet's error, such as #N/A
      | META\b                            # from sigrok
      | sep=                              # for Excel
    )""", re.I | re.X)
# A logic analyser writes X for a channel that has no data.
NO_DATA = re.compile("x+", re.I)

_WORDS = {"low": 0, "high": 1, "false": 0, "true": 1,
          "\N{INFINITY}": math.inf, "+\N{INFINITY}": math.inf, "-\N{INFINITY}": -math.inf}
# Instruments that follow the SCPI standard write this for a sample beyond their range.
SCPI_INFINITY = 9.9e37
# No time or voltage is this large.
LARGEST = 1e21


def find_separator(text: str) -> str | None:
    """Return the separator that some text uses, or None if it has only spaces."""
    unquoted = re.sub(r'"[^"]*"', "", text)
    # The comma comes last, because beside any other separator it is a decimal comma.
    for separator in ";\t|,":
        if separator in unquoted:
            return separator
    return None


def split_cells(line: str, separator: str | None, number: int, width: int = 0) -> list[str]:
    """Split the line that has this number. Empty cells at its end are dropped, down to width."""
    if '"' not in line:
        cells = line.split(separator)
    else:
        try:
            cells = next(csv.reader([line], delimiter=separator or " ", skipinitialspace=True))
        except csv.Error as error:
            raise BadInput(str(error), number) from None
    cells = [cell.strip() for cell in cells]
    while len(cells) > width and not cells[-1]:
        cells.pop()
    return cells


def as_number(cell: str) -> float | None:
    """Return None if the cell is not a number, and infinity if it is beyond the range."""
    cell = cell.lower().replace(",", ".").replace("\N{MINUS SIGN}", "-")
    try:
        value = float(_WORDS.get(cell, cell))
    except ValueError:
        return None
    if abs(value) < LARGEST:
        return value
    if abs(value) in (SCPI_INFINITY, math.inf):
        return math.copysign(math.inf, value)
    return None
