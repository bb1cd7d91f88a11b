# SPDX-License-Identifier: GPL-2.0
"""Split a chunk of a CSV file into columns.

Nearly every chunk is regular: each of its lines is a row, and all rows have the same number of
cells. NumPy reads such a chunk in one call. A chunk that has comments, blank lines or damaged rows
is split like the file's header instead, so that those lines can be left out or reported.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..capture import BadInput
from ..readers.csv_cells import COMMENT, split_cells
from ..readers.csv_layout import Layout
from ..readers.text import Chunk
from .blocks import Values
from .number_cache import CELL_SIZE, NumberCache, may_be_cut_short


class Rows(NamedTuple):
    # The keys count the file's columns from 0. A column holds either floats or its cells' text.
    columns: Mapping[int, Values]
    # Each row's line number in the file.
    lines: Sequence[int]
    is_regular: bool

    def cell(self, column: int, row: int) -> str:
        return str(self.columns[column][row]).strip()


def read_regular(chunk: Chunk, layout: Layout, numeric: Collection[int],
                 textual: Collection[int], caches: dict[int, NumberCache]) -> Rows | None:
    """Read some columns as floats and some as text. Return None if the chunk is not regular.

    A numeric column is converted through its entry in caches, if it has one. That entry is deleted
    if the column's cells turn out to be too long for it.
    """
    text, separator = chunk.text, layout.separator
    may_have_comments = "#" in text or (separator != ";" and ";" in text)
    # A NUL at the end of a cell would be taken for the padding of a byte string.
    if may_have_comments or "\0" in text:
        return None
    # NumPy knows neither the infinity sign nor a decimal comma.
    text = text.replace("\N{INFINITY}", "inf")
    if separator != ",":
        text = text.replace(",", ".")
    lines = chunk.lines if text == chunk.text else text[:-1].split("\n")
    width = len(lines[0].split(separator))
    if width < layout.width or not lines[0].strip():
        return None

    # With a field for every column, NumPy checks each row's width. An unused one is kept short.
    types = ["U1"] * width
    for column in numeric:
        types[column] = f"S{CELL_SIZE}" if column in caches else "float64"
    for column in textual:
        types[column] = "object"
    try:
        table = np.loadtxt(lines, [(str(column), kind) for column, kind in enumerate(types)],
                           delimiter=separator, comments=None, quotechar='"', ndmin=1)
    except ValueError:
        return None

    # NumPy skips blank lines. A row may end with extra separators, but not with extra cells.
    has_extra_cells = any((table[str(column)] != "").any() for column in range(layout.width, width))
    if len(table) != len(lines) or has_extra_cells:
        return None
    columns = {column: table[str(column)].copy() for column in (*numeric, *textual)}

    cached = [column for column in numeric if column in caches]
    too_long = [column for column in cached if may_be_cut_short(columns[column])]
    if too_long:
        for column in too_long:
            del caches[column]
        return read_regular(chunk, layout, numeric, textual, caches)
    try:
        for column in cached:
            columns[column] = caches[column].convert(columns[column])
    except ValueError:
        return None
    return Rows(columns, range(chunk.first_line, chunk.first_line + len(lines)), is_regular=True)


def read_irregular(chunk: Chunk, layout: Layout) -> Rows:
    """Read every column as text, and leave out each line that is not a row of samples."""
    rows, lines = [], []
    has_times = any(column.time_index is not None for column in layout.columns)
    for number, line in enumerate(chunk.lines, chunk.first_line):
        cells = split_cells(line, layout.separator, number, layout.width)
        if not any(cells) or COMMENT.match(line):
            continue
        if len(cells) != layout.width:
            raise BadInput(f"the row has {len(cells)} cells, not {layout.width}", number)
        # Keysight pads a record with rows that have only a time.
        if has_times and not any(cells[column.index] for column in layout.columns):
            continue
        rows.append(cells)
        lines.append(number)
    table = np.array(rows, dtype=object).reshape(len(rows), layout.width)
    return Rows(dict(enumerate(table.T)), lines, is_regular=False)
