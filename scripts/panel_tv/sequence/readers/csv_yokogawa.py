# SPDX-License-Identifier: GPL-2.0
"""Make headings and units from the header of a Yokogawa oscilloscope's CSV file.

Each row of that header has a label, and then a value for each channel. The channels' names are in
the row "TraceName", which other rows follow. Below the labels, a row of samples has its time, or an
empty cell if it was saved without times. The oldest models leave that column out.
"""

from collections.abc import Mapping, Sequence

from ..capture import UNKNOWN_LAYOUT, BadInput
from .csv_cells import as_number

# The label of the channels' names, in the form that csv_header.key() returns.
TRACE_NAME = "tracename"


def headings_and_units(rows: Mapping[str, Sequence[str]], first_samples: Sequence[str],
                       line: int) -> tuple[list[str], list[str]]:
    """rows has the values that follow each label. line is that of the first row of samples."""
    # Without times, nothing would show where one record ends and the next begins.
    if any((as_number(cell) or 0) > 1 for cell in rows.get("blocknumber", [])):
        raise BadInput("the file holds several records (BlockNumber); save only one")
    if len({as_number(cell) for cell in rows.get("hresolution", [])} - {None}) > 1:
        raise BadInput("the channels have different sample rates (HResolution); save each to a "
                       "file of its own")

    names = list(rows[TRACE_NAME])
    units = list(rows.get("vunit") or rows.get("unit") or [])
    if len(first_samples) == len(names):
        return names, units
    if len(first_samples) != len(names) + 1:
        raise BadInput(f"the row has {len(first_samples)} cells for the {len(names)} channels of "
                       f"TraceName; {UNKNOWN_LAYOUT}", line)
    return ["Time" if first_samples[0] else "", *names], ["", *units]
