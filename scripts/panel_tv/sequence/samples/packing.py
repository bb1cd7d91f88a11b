# SPDX-License-Identifier: GPL-2.0
"""Pack an array of samples, without loss, into a form that a Spool can store and compress well.

A float that was read from "3.297" has eight bytes that look random. As the integer 3297 it has two,
and the upper one hardly changes from sample to sample.
"""

from typing import Any

import numpy as np

from .blocks import Values

# The number of decimals, the least integer, the integers' NumPy type, and their bytes. If the
# values are not short decimal numbers, it is a plain list of them instead.
Packed = tuple[int, int, str, bytes] | list[Any]

_MOST_DECIMALS = 12
# A float holds every integer up to this.
_LARGEST_EXACT = 2**52


def _count_decimals(values: Values) -> int | None:
    """Return the fewest decimals that give every value exactly, or None if that takes too many."""
    if values.dtype == object:
        return None
    largest = np.abs(values).max()
    for decimals in range(_MOST_DECIMALS + 1):
        if largest * 10**decimals > _LARGEST_EXACT:
            break
        if np.array_equal(np.rint(values * 10**decimals) / 10**decimals, values):
            return decimals
    return None


def pack(values: Values) -> Packed:
    decimals = _count_decimals(values)
    if decimals is None:
        return list(values.tolist())
    integers = np.rint(values * 10**decimals)
    least, most = int(integers.min()), int(integers.max())
    narrow = (integers - least).astype(np.min_scalar_type(most - least))
    # Store the first byte of every integer, then every second byte, and so on.
    planes = narrow.view(np.uint8).reshape(len(narrow), -1).T
    return decimals, least, narrow.dtype.str, planes.copy().tobytes()


def unpack(packed: Packed) -> Values:
    if isinstance(packed, list):
        return np.array(packed, dtype=object if isinstance(packed[0], str) else float)
    decimals, least, kind, data = packed
    planes = np.frombuffer(data, np.uint8).reshape(np.dtype(kind).itemsize, -1)
    integers = np.column_stack(list(planes)).view(kind).ravel().astype(float) + least
    values: Values = integers / 10**decimals
    return values
