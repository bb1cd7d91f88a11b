# SPDX-License-Identifier: GPL-2.0
"""A CSV line as cells, and a cell as a number."""

import csv
import math
import re

from ..capture import BadInput

# A row whose first cells are empty, or a spreadsheet's #N/A, is no comment.
COMMENT = re.compile(r'\s*"?(?:;(?!;*"?[-+]?[\d\u221e])|#(?![a-z/0]+[!?]?"?[,;\t|])|META\b|sep=)',
                     re.I)

_WORDS = {"low": 0, "high": 1, "false": 0, "true": 1,
          "\u221e": math.inf, "+\u221e": math.inf, "-\u221e": -math.inf}
# What SCPI instruments write for infinity.
_OVER_RANGE = 9.9e37
# No time or voltage is this large.
LARGEST = 1e21


def find_separator(text: str) -> str | None:
    """None stands for spaces."""
    # The comma comes last: beside any of the others, it is a decimal point.
    bare = re.sub(r'"[^"]*"', "", text)
    return next((each for each in ";\t|," if each in bare), None)


def split(line: str, separator: str | None, number: int, width: int = 0) -> list[str]:
    """Empty cells at the end are dropped, down to the width."""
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
    """A sample beyond the instrument's range is infinite."""
    try:
        value = float(cell)
    except ValueError:
        cell = cell.lower().replace(",", ".").replace("\u2212", "-")
        try:
            value = float(_WORDS.get(cell, cell))
        except ValueError:
            return None
    if abs(value) < LARGEST:
        return value
    return value * math.inf if abs(value) in (_OVER_RANGE, math.inf) else None
