# SPDX-License-Identifier: GPL-2.0
"""Leave out the rows at the start and the end of a CSV file in which a channel has no data.

readers/vcd_no_data.py does the same for a VCD file.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from ..capture import BadInput
from ..signals import LEAST_EDGE, edge_without_data, hole_in_data
from .blocks import Booleans, Floats


def _first_true(marks: Booleans, start: int) -> int:
    """Return the index of the first mark from the start on, or the length if there is none."""
    rest = marks[start:]
    return start + int(rest.argmax()) if rest.any() else len(marks)


class CompleteRows:
    """Finds the one run of rows in which every channel has data, a chunk of the file at a time."""

    def __init__(self) -> None:
        self.has_begun = self.has_ended = False
        # A signal that has no data in the rows that are being left out, and a line that shows it.
        self._lacking: tuple[str, int] | None = None
        # The level that each signal must keep in those rows, or else an edge would be lost.
        self._levels: dict[str, float] = {}

    def find(self, volts: Mapping[str, Floats], lines: Sequence[int]) -> slice:
        """Return the rows to keep from the next chunk. A sample with no data is NaN."""
        is_incomplete = np.zeros(len(lines), dtype=bool)
        for samples in volts.values():
            is_incomplete |= np.isnan(samples)

        begin = 0
        if not self.has_begun:
            begin = _first_true(~is_incomplete, 0)
            if begin:
                self._note_lack(volts, lines, begin - 1)
            if self._lacking:
                self._reject_edges(volts, slice(0, begin + 1))
            self.has_begun = begin < len(lines)

        stop = 0 if self.has_ended else _first_true(is_incomplete, begin)
        if begin < stop:
            self._levels = {signal: samples.item(stop - 1) for signal, samples in volts.items()}
        if stop < len(lines):
            if not self.has_ended:
                self._note_lack(volts, lines, stop)
            self.has_ended = True
            if self._lacking and not is_incomplete[stop:].all():
                signal, line = self._lacking
                raise hole_in_data(signal, "X", line)
            self._reject_edges(volts, slice(stop, None))
        return slice(begin, stop)

    def reject_empty_channel(self) -> None:
        """Call this at the end of the file."""
        if self._lacking and not self.has_begun:
            signal, _ = self._lacking
            raise BadInput(f"{signal} has no data; leave it out with --channel {signal}=")

    def _note_lack(self, volts: Mapping[str, Floats], lines: Sequence[int], row: int) -> None:
        signal = next(signal for signal, samples in volts.items() if np.isnan(samples[row]))
        self._lacking = signal, lines[row]

    def _reject_edges(self, volts: Mapping[str, Floats], rows: slice) -> None:
        assert self._lacking
        lacking, line = self._lacking
        for signal, samples in volts.items():
            known = samples[rows][~np.isnan(samples[rows])]
            if not len(known):
                continue
            level = self._levels.setdefault(signal, known.item(0))
            if not np.isclose(known, level, rtol=0, atol=LEAST_EDGE).all():
                raise edge_without_data(lacking, signal, line)
