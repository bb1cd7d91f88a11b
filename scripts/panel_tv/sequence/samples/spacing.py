# SPDX-License-Identifier: GPL-2.0
"""Tell a table with a row for each sample from one with a row for each change.

In the first, an edge lies anywhere since the row before. To take the second for the first would
excuse nearly anything, so even spacing alone is not enough: some rows must also show no edge.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate
from operator import eq

from ..capture import Sampling
from .csv_rows import Rows

_FEWEST_ROWS = 16


class _Repeats:
    """Counts the rows that repeat the one before in some columns."""

    def __init__(self, places: Sequence[int]) -> None:
        self.count = 0
        self._places = places
        self._last: tuple[str, ...] | None = None

    def add(self, rows: Rows) -> None:
        cells = list(zip(*(map(str.strip, rows.columns[place]) for place in self._places)))
        self.count += sum(map(eq, cells, [self._last, *cells]))
        self._last = cells[-1]


class Spacing:
    def __init__(self, judged: Sequence[int], all_but_times: Sequence[int]) -> None:
        """Both are places of columns."""
        self._steps: Counter[int] = Counter()
        self._quiet, self._repeats = _Repeats(judged), _Repeats(all_but_times)

    def add_steps(self, steps: Mapping[int, int]) -> None:
        for step, count in steps.items():
            # Three digits are enough, and keep the number of keys bounded.
            self._steps[round(step, 3 - len(str(step)))] += count

    def add_rows(self, rows: Rows, analogue: bool) -> None:
        if not self._idles(analogue):
            self._quiet.add(rows)
            self._repeats.add(rows)

    def _idles(self, analogue: bool) -> bool:
        # A list of changes may repeat a row once, to mark its end.
        return self._repeats.count > 1 or (analogue and self._steps.total() >= _FEWEST_ROWS)

    def sampling(self, analogue: bool) -> Sampling | None:
        """None for a list of changes."""
        counts, rows = self._steps, self._steps.total()
        steps = sorted(counts)
        idles = self._idles(analogue)
        if not any(steps):
            return None
        if idles and rows >= _FEWEST_ROWS and counts[0] > rows / 10:
            # The times have too few digits to tell one sample from the next.
            return Sampling(steps[-1], steps[-1], every_row=True)

        totals = accumulate(counts[step] for step in steps)
        usual = next(step for step, total in zip(steps, totals) if 2 * total >= rows)
        near = [step for step in steps if usual <= 2 * step <= 4 * usual]
        even = sum(counts[step] for step in near)
        if usual and (even >= 0.9 * rows if idles else
                      even == rows >= _FEWEST_ROWS and self._quiet.count > 0.75 * rows):
            return Sampling(usual, near[-1] - near[0], every_row=True)
        return None
