# SPDX-License-Identifier: GPL-2.0
"""Keep what it takes to measure an analogue channel: its range, and a selection of its samples."""

import math

import numpy as np

from .blocks import Floats, Integers, Series

# A channel that has no more samples than this is kept whole.
_MOST_SAMPLES = 8192
_EXCERPT_LENGTH = 64
# This many more picks are drawn than a block is likely to need, so that one draw usually covers it.
_SPARE_PICKS = 32

# The least and the greatest sample of a block.
Span = tuple[float, float]


class _RandomSequence:
    """A fixed sequence of numbers from 0 to 1, so that a capture always gets the same verdict.

    Numbers that were only peeked at are not lost, so the length of the blocks has no effect either.
    """

    def __init__(self) -> None:
        # Unlike NumPy's newer generators, RandomState gives the same numbers in every version.
        self._generator = np.random.RandomState([0])
        self._ahead: Floats = np.empty(0)

    def peek(self, count: int) -> Floats:
        if len(self._ahead) < count:
            self._ahead = np.append(self._ahead, self._generator.random_sample(count))
        return self._ahead[:count]

    def take(self, count: int) -> Floats:
        numbers = self.peek(count)
        self._ahead = self._ahead[count:]
        return numbers


class Survey:
    """Whenever it has kept too many samples, it drops half, and keeps half as many from then on."""

    def __init__(self) -> None:
        # The extremes of those samples that are within the instrument's range.
        self.least, self.most = math.inf, -math.inf
        self.goes_above_range = False
        # True while every sample is 0 or 1.
        self.is_logic = True
        # Each sample that is kept stands for this many.
        self.stride = 1
        # Single samples from all over the capture show the levels. Their times count from origin.
        self.origin = 0
        self.offsets: Floats = np.empty(0)
        self.values: Floats = np.empty(0)
        # Excerpts, which are unbroken runs of samples, show the noise.
        self._excerpts: list[Floats] = []
        self._samples_seen = 0
        self._next_pick = 0
        # The picks are random, since at even steps a periodic signal could show only one level.
        self._random = _RandomSequence()

    @property
    def excerpts(self) -> list[Floats]:
        if self.stride == 1 and self._excerpts:
            # Nothing has been dropped, so the excerpts join up.
            return [np.concatenate(self._excerpts)]
        return self._excerpts

    def add(self, series: Series) -> Span:
        """Take in a block's samples, and return their span."""
        values = series.values
        span = float(values.min()), float(values.max())
        self._widen_range(values, span)
        if self.is_logic:
            self.is_logic = bool(((values == 0) | (values == 1)).all())
        if self._samples_seen == 0:
            self.origin = series.time(0)
        self._pick_samples(series)
        self._pick_excerpts(values)
        self._samples_seen += len(values)
        return span

    def _widen_range(self, values: Floats, span: Span) -> None:
        least, most = span
        if math.isinf(least) or math.isinf(most):
            self.goes_above_range |= most == math.inf
            finite = values[np.isfinite(values)]
            least, most = float(finite.min(initial=math.inf)), float(finite.max(initial=-math.inf))
        self.least, self.most = min(self.least, least), max(self.most, most)

    def _pick_samples(self, series: Series) -> None:
        block_end = self._samples_seen + len(series.values)
        while self._next_pick < block_end:
            if self._next_pick >= _MOST_SAMPLES * self.stride:
                self._drop_half()
            picks = self._next_picks(end=min(block_end, _MOST_SAMPLES * self.stride))
            indexes = picks - self._samples_seen
            offsets = series.offsets[indexes] + float(series.origin - self.origin)
            self.offsets = np.append(self.offsets, offsets)
            self.values = np.append(self.values, series.values[indexes])

    def _next_picks(self, end: int) -> Integers:
        """Return the numbers of some more samples to keep. On average they are a stride apart."""
        likely_count = (end - self._next_pick) // self.stride + _SPARE_PICKS
        steps = 1 + (self._random.peek(likely_count) * (2 * self.stride - 1)).astype(np.int64)
        picks: Integers = self._next_pick + steps.cumsum() - steps
        count = int(picks.searchsorted(end))
        self._random.take(count)
        self._next_pick += int(steps[:count].sum())
        return picks[:count]

    def _pick_excerpts(self, values: Floats) -> None:
        """An excerpt begins at each multiple of the spacing, and may run on into the next block."""
        spacing = _EXCERPT_LENGTH * self.stride
        for begin in range(-(self._samples_seen % spacing), len(values), spacing):
            end = begin + _EXCERPT_LENGTH
            if begin >= 0:
                # A slice alone would keep the whole block in memory.
                self._excerpts.append(values[begin:end].copy())
            elif end > 0:
                self._excerpts[-1] = np.append(self._excerpts[-1], values[:end])

    def _drop_half(self) -> None:
        keep = self._random.take(len(self.values)) < 0.5
        self.offsets, self.values = self.offsets[keep], self.values[keep]
        del self._excerpts[1::2]
        self.stride *= 2
