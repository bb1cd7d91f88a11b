# SPDX-License-Identifier: GPL-2.0
"""What a first reading keeps of an analogue channel: its range, and some of its samples."""

import math
import random
from collections.abc import Sequence
from itertools import chain, compress
from typing import cast

from .blocks import Series

# A channel with no more samples than this is kept whole.
_MOST_SAMPLES = 8192
_EXCERPT = 64

# The least and the greatest sample of a block.
Span = tuple[float, float]


def _span(values: Sequence[float]) -> Span:
    # A logic analyser's columns are mostly constant, which is quicker to count than to compare.
    if values[0] == values[len(values) // 2] == values[-1] \
            and values.count(values[0]) == len(values):
        return values[0], values[0]
    return min(values), max(values)


class Survey:
    """Whenever it has kept too many samples, it drops half, and keeps half as many from then on."""

    def __init__(self) -> None:
        # Of the samples that are within the instrument's range.
        self.least, self.most = math.inf, -math.inf
        self.above_range = False
        # It has nothing but 0 and 1.
        self.is_logic = True
        # Each sample that is kept stands for this many.
        self.stride = 1
        # Samples from all over, for the levels: their times, and their volts.
        self.times: list[int] = []
        self.values: list[float] = []
        # Unbroken runs of samples, for the noise.
        self._excerpts: list[list[float]] = []
        self._count = self._next = 0
        # At even steps, a periodic signal could show one level only. The seed is fixed, so that a
        # capture always gets the same verdict.
        self._chance = random.Random(0)

    @property
    def excerpts(self) -> list[list[float]]:
        return self._excerpts if self.stride > 1 else [list(chain(*self._excerpts))]

    def add(self, series: Series) -> Span:
        values = cast(Sequence[float], series.values)
        least, most = span = _span(values)
        self.is_logic = self.is_logic and {*(span if least == most else values)} <= {0, 1}
        if math.isinf(least) or math.isinf(most):
            self.above_range |= most == math.inf
            finite = list(filter(math.isfinite, values))
            least, most = min(finite, default=math.inf), max(finite, default=-math.inf)
        self.least, self.most = min(self.least, least), max(self.most, most)

        self._pick_samples(series, values)
        self._pick_excerpts(values)
        self._count += len(values)
        return span

    def _pick_samples(self, series: Series, values: Sequence[float]) -> None:
        while (index := self._next - self._count) < len(values):
            if self._next >= _MOST_SAMPLES * self.stride:
                self._halve()
            self.times.append(series.time(index))
            self.values.append(values[index])
            self._next += 1 + int(self._chance.random() * (2 * self.stride - 1))

    def _pick_excerpts(self, values: Sequence[float]) -> None:
        """Excerpt n begins at sample n times the spacing, perhaps in the block before."""
        spacing = _EXCERPT * self.stride
        for begin in range(-(self._count % spacing), len(values), spacing):
            if begin >= 0:
                self._excerpts.append([])
            self._excerpts[-1] += values[max(begin, 0):max(begin + _EXCERPT, 0)]

    def _halve(self) -> None:
        kept = [self._chance.random() < 0.5 for _ in self.values]
        self.times = list(compress(self.times, kept))
        self.values = list(compress(self.values, kept))
        del self._excerpts[1::2]
        self.stride *= 2
