# SPDX-License-Identifier: GPL-2.0
"""Convert short cells to numbers quickly, by converting each distinct cell only once.

Converting text to floats takes most of the time that it takes to read a CSV file. An instrument's
ADC gives few distinct values, so nearly every cell of a channel has been seen before.
"""

import numpy as np

from .blocks import Floats, Values

# A cell of this many bytes can be viewed as one integer. NumPy pads a shorter one with zeros.
CELL_SIZE = 8

_SLOT_BITS = 16
# This is 2**64 divided by the golden ratio, which is the usual multiplier for such a hash.
_HASH_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def may_be_cut_short(cells: Values) -> bool:
    """NumPy cuts a longer cell to CELL_SIZE, so only a cell that has padding is surely whole."""
    return bool(cells.view(np.uint8)[CELL_SIZE - 1::CELL_SIZE].any())


class NumberCache:
    """A hash table in which a new cell replaces whichever cell was in its slot."""

    def __init__(self) -> None:
        # An unused slot has the key of an empty cell, which is not a number.
        self._keys = np.zeros(1 << _SLOT_BITS, dtype=np.uint64)
        self._numbers = np.full(1 << _SLOT_BITS, np.nan)

    def convert(self, cells: Values) -> Floats:
        """The cells are byte strings of CELL_SIZE. A bad one gives NaN or a ValueError."""
        keys = cells.view(np.uint64)
        slots = ((keys * _HASH_MULTIPLIER) >> np.uint64(64 - _SLOT_BITS)).view(np.int64)
        numbers: Floats = self._numbers.take(slots)
        missed = np.flatnonzero(self._keys.take(slots) != keys)
        if len(missed):
            _, firsts, inverse = np.unique(keys[missed], return_index=True, return_inverse=True)
            new = missed[firsts]
            new_numbers = cells[new].astype(float)
            numbers[missed] = new_numbers[inverse]
            # If two new cells share a slot, the last one wins in both arrays.
            self._keys[slots[new]] = keys[new]
            self._numbers[slots[new]] = new_numbers
        return numbers
