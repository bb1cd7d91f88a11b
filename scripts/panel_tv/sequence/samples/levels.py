# SPDX-License-Identifier: GPL-2.0
"""Measure an analogue channel: its range, its low and high levels, and its noise."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..capture import MS
from .blocks import Booleans, Floats
from .survey import Survey

# The channel's range is divided into this many steps of voltage.
_BINS = 1000

# A swing is the distance between the two levels, in volts. Noise may reach _LEAST_SWING, but does
# not stay there. It never reaches _SURE_SWING. A logic signal behind a 10:1 probe has _FAINT_SWING.
_LEAST_SWING = 0.5
_SURE_SWING = 1.2
_FAINT_SWING = 0.15

# Noise and hum spend about a quarter of their time in the middle half of their swing, and a logic
# signal spends almost none there.
_NOISE_SHARE_BETWEEN = 0.15
# A slow rail may spend as much time there, but it does not go from one level to the other so many
# times, with so little time or so few samples for each.
_NOISE_TRAVERSALS = 6
_NOISE_INTERVAL = 200 * MS
_NOISE_INTERVAL_SAMPLES = 10


class _Histogram(NamedTuple):
    # Distinct voltages in rising order, and the weight of each.
    volts: Floats
    weights: Floats

    @property
    def total(self) -> float:
        return float(self.weights.sum())

    def quantile(self, share: float) -> float:
        """Return the voltage at or below which this share of the weight lies, or 0 if none does."""
        if not len(self.volts):
            return 0
        return float(self.volts[self.weights.cumsum().searchsorted(share * self.total)])

    def share(self, selected: Booleans) -> float:
        return float(self.weights[selected].sum()) / self.total

    def split(self) -> tuple["_Histogram", "_Histogram"]:
        """Split into the lower and the upper group that lie furthest apart, by Otsu's method.

        If there is only one voltage, it is both groups.
        """
        if len(self.volts) < 2:
            return self, self
        weights, moments = self.weights.cumsum(), (self.volts * self.weights).cumsum()
        below, total = weights[:-1], weights[-1]
        above = np.maximum(total - below, 1)
        separation = (moments[-1] * below - moments[:-1] * total) ** 2 / (below * above)
        cut = np.flatnonzero(separation == separation.max())[-1] + 1
        return (_Histogram(self.volts[:cut], self.weights[:cut]),
                _Histogram(self.volts[cut:], self.weights[cut:]))


def _histogram(values: Floats, weights: Floats, base: float, bin_width: float) -> _Histogram:
    rounded = base + np.rint((values - base) / bin_width) * bin_width
    volts, bins = np.unique(rounded, return_inverse=True)
    return _Histogram(volts, np.bincount(bins, weights).astype(float))


def _time_at_each_voltage(survey: Survey, end: int, bin_width: float) -> _Histogram:
    durations = np.diff(survey.offsets, append=float(end - survey.origin))
    # A sample counts for something even if the next one has the same time.
    durations[durations == 0] = 1
    finite = np.isfinite(survey.values)
    return _histogram(survey.values[finite], durations[finite], survey.least, bin_width)


def _count_crossings(excerpts: Sequence[Floats], volts: float) -> int:
    count = 0
    for excerpt in excerpts:
        is_above = excerpt > volts
        count += np.count_nonzero(is_above[1:] != is_above[:-1])
    return count


def _count_traversals(values: Floats, low: float, high: float) -> int:
    """Count how often the samples go all the way from one level to the other."""
    is_high = values[(values <= low) | (values >= high)] >= high
    return int(np.count_nonzero(is_high[1:] != is_high[:-1]))


def _movements(excerpt: Floats) -> Floats:
    """Return how far the channel moves in one direction, each time, before it turns."""
    steps = excerpt[1:] - excerpt[:-1]
    steps = steps[steps != 0]
    rises = steps > 0
    turns = np.zeros(len(steps), dtype=int)
    turns[1:] = rises[1:] != rises[:-1]
    movements: Floats = np.abs(np.bincount(turns.cumsum(), steps)).astype(float)
    return movements


def _measure_noise(excerpts: Sequence[Floats], is_whole: bool, limit: float,
                   bin_width: float) -> float:
    """Noise moves and turns back, so measure it as the lesser of each two successive movements.

    A movement that reaches the limit is a real edge, and is not counted.
    """
    reversals = [np.empty(0)]
    for excerpt in excerpts:
        movements = _movements(excerpt)
        if not is_whole:
            # The ends of an excerpt cut its first and its last movement short.
            movements = movements[1:-1]
        reversals.append(np.minimum(movements[:-1], movements[1:]))
    sizes = np.concatenate(reversals)
    sizes = sizes[sizes < limit]
    if len(sizes) <= 2:
        return 0
    # For Gaussian noise, this is about four standard deviations.
    return 2.5 * _histogram(sizes, np.ones(len(sizes)), 0, bin_width).quantile(0.75)


class Levels:
    """All voltages are in volts."""

    def __init__(self, survey: Survey, end: int, sample_step: int) -> None:
        self.least, self.most = survey.least, survey.most
        self.goes_above_range = survey.goes_above_range
        bin_width = (self.most - self.least) / _BINS or 1
        excerpts = [excerpt[np.isfinite(excerpt)] for excerpt in survey.excerpts]

        times = _time_at_each_voltage(survey, end + sample_step, bin_width)
        self._lower, self._upper = times.split()
        self.median = times.quantile(0.5)
        self.low, self.high = self._lower.quantile(0.5), self._upper.quantile(0.5)
        self.swing = self.high - self.low
        # This is the true high level of a rail that spends longer decaying than switched on.
        self.top = self._upper.quantile(0.9)

        # True if the channel stays at each level for three samples on average. Noise does not.
        crossings = survey.stride * _count_crossings(excerpts, (self.low + self.high) / 2)
        self.dwells = min(self._lower.total, self._upper.total) >= 1.5 * sample_step * crossings
        # True if the channel has two distinct levels. A rail that only sags under load has not.
        self.switches = (self.swing >= (_LEAST_SWING if self.dwells else _SURE_SWING)
                         and self.swing >= abs(self.high) / 4)
        # True if the channel goes between almost nothing and a logic level, however faint.
        is_faint_logic = self.dwells and self.swing >= _FAINT_SWING
        self.turns_off = self.low < self.high / 4 and (self.switches or is_faint_logic)

        noise_limit = self.swing / 2 if self.switches or self.dwells else math.inf
        self.noise = _measure_noise(excerpts, survey.stride == 1, noise_limit, bin_width)

        # True if the two levels are only the lower and the upper half of the channel's noise.
        is_between = np.abs(times.volts - (self.low + self.high) / 2) < self.swing / 4
        self.is_only_noise = (times.share(is_between) > _NOISE_SHARE_BETWEEN
                              and self._traverses_often(survey, end - survey.origin, sample_step))

    def _traverses_often(self, survey: Survey, length: int, sample_step: int) -> bool:
        seen = _count_traversals(survey.values, self.low, self.high)
        if seen < _NOISE_TRAVERSALS:
            return False
        # The single samples of a long channel miss the quick traversals, which the excerpts show.
        quick = sum(_count_traversals(excerpt, self.low, self.high) for excerpt in survey.excerpts)
        interval = length / max(seen, survey.stride * quick)
        return interval < max(_NOISE_INTERVAL, _NOISE_INTERVAL_SAMPLES * sample_step)

    def share_near(self, volts: float, distance: float) -> float:
        """Return the greater of the two levels' shares of time within a distance of a voltage."""
        return max(group.share(np.abs(group.volts - volts) < distance)
                   for group in (self._lower, self._upper))

    def share_on_own_side(self, threshold: float) -> float:
        """Return the lesser of the two levels' shares of time on their own side of a threshold."""
        return min(self._lower.share(self._lower.volts <= threshold),
                   self._upper.share(self._upper.volts > threshold))
