# SPDX-License-Identifier: GPL-2.0
"""A rule's limit, and the record of how one capture has done against that rule."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..capture import MS, Instant, Sampling


@dataclass(frozen=True)
class Limit:
    low: float | None = None
    high: float | None = None
    unit: str = "ms"
    # True if a value must be greater than low, and not merely equal to it.
    strict: bool = False

    def margin(self, value: float) -> float:
        """Return how far inside the limit a value is. The result is negative outside it."""
        margins = []
        if self.low is not None:
            margins.append(value - self.low)
        if self.high is not None:
            margins.append(self.high - value)
        return min(margins)

    def __str__(self) -> str:
        if self.high is None:
            return f"{'>' if self.strict else '>='} {self.low:g} {self.unit}"
        if self.low is None:
            return f"<= {self.high:g} {self.unit}"
        return f"{self.low:g}-{self.high:g} {self.unit}"


class Finding(NamedTuple):
    """One measured delay, or one break of a rule, for the timeline and the diagram."""

    rule: str
    start: int
    end: int
    ok: bool


class Score:
    """A rule's monitor calls check(), check_value() or check_delay() whenever the rule applies."""

    def __init__(self, rule: str, limit: Limit | None, sampling: Sampling) -> None:
        self.checked = 0
        self.broken = 0
        self.first_break: int | None = None
        # A close call is a measurement whose uncertainty includes the limit.
        self.close_calls = 0
        self.uncertainty = 0.0
        # The least and the greatest measurement, in the limit's unit.
        self.least: float | None = None
        self.most: float | None = None
        self.listeners: list[Callable[[Finding], None]] = []
        self.limit = limit
        self.sampling = sampling
        self._rule = rule

    @property
    def worst(self) -> float | None:
        """The measurement with the least margin."""
        if self.limit is None or self.least is None or self.most is None:
            return None
        return min(self.least, self.most, key=self.limit.margin)

    def check(self, at: Instant, ok: object) -> None:
        """Record a condition that must be true."""
        self.checked += 1
        if not ok:
            self._record_break(at.time)
            self._notify(at.time, at.time, False)

    def check_value(self, at: Instant, value: float, error: float) -> None:
        """Record a value, which breaks the rule if it misses the limit by more than its error."""
        assert self.limit
        self._record_measurement(value)
        margin = self.limit.margin(value)
        self.check(at, margin >= -error)
        if self.sampling.period > 1 and -error <= margin < 0:
            self._record_close_call(error)

    def check_delay(self, start: Instant, end: Instant) -> None:
        """Record a delay, which breaks the rule only if it does so wherever its edges lie."""
        assert self.limit
        measured = end.time - start.time
        shortest = self._shortest(start, end)
        longest = end.latest - start.earliest + self.sampling.rounding
        self.checked += 1
        self._record_measurement(measured / MS)

        too_short, too_long = self._is_too_short(longest), self._is_too_long(shortest)
        if too_long:
            # The rule was broken when the maximum ran out, and not at the late edge.
            self._record_break(start.time + round((self.limit.high or 0) * MS))
        elif too_short:
            self._record_break(end.time)
        elif self._is_too_short(shortest) or self._is_too_long(longest):
            self._record_close_call(max(longest - measured, measured - shortest) / MS)
        self._notify(start.time, end.time, not (too_short or too_long))

    def is_overdue(self, start: Instant, end: Instant) -> bool:
        """Return True if the maximum has certainly run out between these two times."""
        return self._is_too_long(self._shortest(start, end))

    def _shortest(self, start: Instant, end: Instant) -> int:
        return end.earliest - start.latest - self.sampling.rounding

    def _is_too_short(self, delay: int) -> bool:
        if self.limit is None or self.limit.low is None:
            return False
        delay, minimum = max(delay, 0), round(self.limit.low * MS)
        return delay <= minimum if self.limit.strict else delay < minimum

    def _is_too_long(self, delay: int) -> bool:
        if self.limit is None or self.limit.high is None:
            return False
        return delay > round(self.limit.high * MS)

    def _record_measurement(self, value: float) -> None:
        self.least = value if self.least is None else min(self.least, value)
        self.most = value if self.most is None else max(self.most, value)

    def _record_close_call(self, uncertainty: float) -> None:
        self.close_calls += 1
        self.uncertainty = max(self.uncertainty, uncertainty)

    def _record_break(self, time: int) -> None:
        self.broken += 1
        if self.first_break is None:
            self.first_break = time

    def _notify(self, start: int, end: int, ok: bool) -> None:
        for listener in self.listeners:
            listener(Finding(self._rule, start, end, ok))
