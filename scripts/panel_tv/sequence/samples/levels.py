# SPDX-License-Identifier: GPL-2.0
"""Measure an analogue channel: its range, the levels at which it rests, and its noise."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import accumulate, pairwise

from .survey import Survey

_BINS = 1000
# Noise may reach the lesser swing, in volts, but does not stay there. It never reaches the greater.
_LEAST_SWING, _SURE_SWING = 0.5, 1.2
_FAINT_SWING = 0.15


def _quantile(weights: Mapping[float, int], share: float) -> float:
    values, wanted = sorted(weights), share * sum(weights.values())
    totals = accumulate(weights[value] for value in values)
    return next((value for value, total in zip(values, totals) if total >= wanted), 0)


def _divide(weights: Mapping[float, int]) -> float:
    """The top of the lower of two groups that lie furthest apart (Otsu's method)."""
    total = sum(weights.values())
    moment = sum(value * weight for value, weight in weights.items())
    below, below_moment, best = 0, 0.0, (0.0, max(weights, default=0.0))
    for value in sorted(weights)[:-1]:
        below += weights[value]
        below_moment += value * weights[value]
        spread = (moment * below - below_moment * total) ** 2 / (below * (total - below))
        best = max(best, (spread, value))
    return best[1]


def _runs(values: Iterable[float]) -> Iterator[float]:
    """How far the channel moves each time before it turns."""
    run = 0.0
    for before, value in pairwise(values):
        if run * (value - before) < 0:
            yield abs(run)
            run = 0
        run += value - before
    yield abs(run)


class Levels:
    def __init__(self, survey: Survey, end: int, sample: int) -> None:
        excerpts = [list(filter(math.isfinite, excerpt)) for excerpt in survey.excerpts]
        self.least, self.most, self.above_range = survey.least, survey.most, survey.above_range
        width = (self.most - self.least) / _BINS or 1

        # The time spent at each voltage.
        spent: Counter[float] = Counter()
        for value, (time, until) in zip(survey.values, pairwise([*survey.times, end + sample])):
            if math.isfinite(value):
                spent[self.least + round((value - self.least) / width) * width] += until - time or 1
        divide = _divide(spent)
        below = {value: time for value, time in spent.items() if value <= divide}
        above = {value: time for value, time in spent.items() if value > divide} or below
        self.low, self.high = _quantile(below, 0.5), _quantile(above, 0.5)
        # The high level of a rail that spends longer on its way down than up there.
        self.top = _quantile(above, 0.9)
        self._groups = below, above
        self.usual = _quantile(spent, 0.5)
        self.swing = self.high - self.low

        middle = (self.low + self.high) / 2
        crossings = survey.stride * sum((a > middle) != (b > middle) for excerpt in excerpts
                                        for a, b in pairwise(excerpt))
        # It stays at each level for three samples on average, which noise does not.
        self.rests = min(sum(below.values()), sum(above.values())) >= 1.5 * sample * crossings
        # A rail that only sags under its load does not switch.
        self.switches = (self.swing >= (_LEAST_SWING if self.rests else _SURE_SWING)
                         and self.swing >= abs(self.high) / 4)

        # It goes between next to nothing and a level that logic has, if only behind a 10:1 probe.
        self.turns_off = (self.low < self.high / 4
                          and (self.switches or self.rests and self.swing >= _FAINT_SWING))

        # Noise moves and turns back. The factor makes this about four standard deviations.
        longest = self.swing / 2 if self.switches or self.rests else math.inf
        # An excerpt cuts its first and its last run short.
        whole = slice(None) if survey.stride == 1 else slice(1, -1)
        turns = Counter(round(turn / width) * width for excerpt in excerpts
                        for runs in pairwise([*_runs(excerpt)][whole])
                        if (turn := min(runs)) < longest)
        self.noise = 2.5 * _quantile(turns, 0.75) if turns.total() > 2 else 0

    def _shares(self, within: Callable[[float, bool], bool]) -> list[float]:
        """Of the time around the low level, and of that around the high one."""
        return [sum(time for value, time in group.items() if within(value, is_high))
                / sum(group.values()) for group, is_high in zip(self._groups, (False, True))]

    def share_near(self, volts: float, distance: float) -> float:
        """The greater share of a level's time that is spent this close to a voltage."""
        return max(self._shares(lambda value, _: abs(value - volts) < distance))

    def share_beyond(self, threshold: float) -> float:
        """The lesser share of a level's time that is spent on its own side of a threshold."""
        return min(self._shares(lambda value, is_high: (value > threshold) == is_high))
