# SPDX-License-Identifier: GPL-2.0
"""Split many lines of a CSV file into columns of cells."""

from collections.abc import Sequence
from typing import NamedTuple

from ..capture import BadInput
from ..readers.csv_cells import COMMENT, split
from ..readers.csv_layout import Layout

# Stands for a line's end among the cells.
_END = "\0"


class Rows(NamedTuple):
    # A cell may have spaces around it.
    columns: Sequence[Sequence[str]]
    # Each row's line in the file.
    lines: Sequence[int]


def split_at_once(text: str, first: int, separator: str | None, width: int) -> Rows | None:
    """The quick way, for rows that all have as many cells. None if they may be anything else."""
    if '"' in text or "#" in text or (separator != ";" and ";" in text):
        return None
    if separator != ",":
        text = text.replace(",", ".")
    joint = separator or " "
    marked = text.replace("\n", joint + _END + joint)
    count, cells = (len(marked) - len(text)) // 2, marked.split(separator)
    step = cells.index(_END) + 1
    columns = [cells[place:count * step:step] for place in range(step)]
    if (step <= width or columns[-1] != [_END] * count
            or any("".join(extra).strip() for extra in columns[width:-1])):
        return None
    return Rows(columns[:width], range(first, first + count))


def split_each(text: str, first: int, separator: str | None, layout: Layout) -> Rows:
    """Leaves out what is no row of samples."""
    rows, lines = [], []
    timed = any(column.clock is not None for column in layout.columns)
    for number, line in enumerate(text[:-1].split("\n"), first):
        cells = split(line, separator, number, layout.width)
        if not any(cells) or COMMENT.match(line):
            continue
        if len(cells) != layout.width:
            raise BadInput(f"the row has {len(cells)} cells, not {layout.width}", number)
        # Keysight pads a record with rows that have only a time.
        if not timed or any(cells[column.place] for column in layout.columns):
            rows.append(cells)
            lines.append(number)
    return Rows(list(zip(*rows)) or [()] * layout.width, lines)
