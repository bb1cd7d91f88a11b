# SPDX-License-Identifier: GPL-2.0
"""Tell a CSV file with a row for each sample from one with a row for each change.

In the first kind, an edge lies anywhere since the row before. In the second, it lies at its row's
time. To mistake a list of changes for samples would excuse almost any delay, so even spacing is not
enough evidence of samples: the file must also have idle rows, in which no channel has an edge.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from ..capture import Sampling
from .blocks import Floats, Values
from .csv_columns import stripped
from .csv_rows import Rows

# Fewer steps than this say nothing about their spacing.
_FEWEST_STEPS = 16
# Steps are rounded to this many digits, which bounds the number of different ones.
_STEP_DIGITS = 3


class _RepeatCounter:
    """Counts the rows whose text in some columns is the same as in the row before."""

    def __init__(self, columns: Sequence[int]) -> None:
        self.count = 0
        self._columns = columns
        self._last_row: Values | None = None

    def add(self, rows: Rows) -> None:
        cells = stripped(np.column_stack([rows.columns[index] for index in self._columns]))
        if self._last_row is not None:
            cells = np.vstack([self._last_row, cells])
        self.count += np.count_nonzero((cells[1:] == cells[:-1]).all(axis=1))
        self._last_row = cells[-1].copy()


class Spacing:
    def __init__(self, judged: Sequence[int], all_but_times: Sequence[int]) -> None:
        """Both arguments are indexes of columns."""
        # How often each time passes from one row to the next.
        self._steps: Counter[int] = Counter()
        self._judged_repeats = _RepeatCounter(judged)
        self._whole_repeats = _RepeatCounter(all_but_times)

    def add_steps(self, steps: Floats) -> None:
        if len(steps) and steps.min() == steps.max():
            # This is the usual case, and it needs no sorting.
            distinct, counts = steps[:1], np.array([len(steps)])
        else:
            distinct, counts = np.unique(steps, return_counts=True)
        for step, count in zip(map(int, distinct.tolist()), counts.tolist()):
            self._steps[round(step, _STEP_DIGITS - len(str(step)))] += count

    def add_rows(self, rows: Rows) -> None:
        """The rows must be text. They are needed only until has_idle_rows() is true."""
        self._judged_repeats.add(rows)
        self._whole_repeats.add(rows)

    def has_idle_rows(self, analogue: bool) -> bool:
        # A list of changes may repeat a row once, to mark its end. Noise keeps the rows of an
        # analogue channel from repeating, but no instrument lists such a channel by its changes.
        return self._whole_repeats.count > 1 or (analogue and self._steps.total() >= _FEWEST_STEPS)

    def _median_step(self) -> int:
        steps = sorted(self._steps)
        running_totals = np.cumsum([self._steps[step] for step in steps])
        return steps[int(running_totals.searchsorted(self._steps.total() / 2))]

    def sampling(self, analogue: bool) -> Sampling | None:
        """Return how the rows were sampled, or None if they are a list of changes."""
        total = self._steps.total()
        longest = max(self._steps, default=0)
        if longest == 0:
            return None
        has_idle_rows = self.has_idle_rows(analogue)
        if has_idle_rows and total >= _FEWEST_STEPS and self._steps[0] > total / 10:
            # The times have too few digits to tell one sample from the next.
            return Sampling(longest, longest, every_row=True)

        median = self._median_step()
        near_median = [step for step in self._steps if median <= 2 * step <= 4 * median]
        even_steps = sum(self._steps[step] for step in near_median)
        if has_idle_rows:
            is_sampled = even_steps >= 0.9 * total
        else:
            # An unused channel may change in every row, while the judged ones are mostly idle.
            is_sampled = (even_steps == total and total >= _FEWEST_STEPS
                          and self._judged_repeats.count > 0.75 * total)
        if median and is_sampled:
            return Sampling(median, max(near_median) - min(near_median), every_row=True)
        return None
