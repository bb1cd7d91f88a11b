# SPDX-License-Identifier: GPL-2.0
"""A rule's limit, and the running score of one capture against it."""

from collections.abc import Callable
from dataclasses import dataclass

from ..capture import MS, Instant, Sampling


@dataclass(frozen=True)
class Limit:
    low: float | None = None
    high: float | None = None
    unit: str = "ms"
    # The low end itself is too little.
    strict: bool = False

    def margin(self, value: float) -> float:
        """How far inside the limit a value is; negative outside it."""
        margins = [] if self.low is None else [value - self.low]
        return min(margins + ([] if self.high is None else [self.high - value]))

    def __str__(self) -> str:
        if self.high is None:
            return f"{'>' if self.strict else '>='} {self.low:g} {self.unit}"
        if self.low is None:
            return f"<= {self.high:g} {self.unit}"
        return f"{self.low:g}-{self.high:g} {self.unit}"


@dataclass(frozen=True)
class Finding:
    """One measured gap, or one break of a rule."""

    rule: str
    start: int
    end: int
    ok: bool


class Tally:
    def __init__(self, rule: str, limit: Limit | None, sampling: Sampling) -> None:
        self.checked = 0
        self.broken = 0
        # How often the limit lay within a measurement's uncertainty, and the widest of those.
        self.close_calls = 0
        self.uncertainty = 0.0
        self.first_break: int | None = None
        self.least: float | None = None
        self.most: float | None = None
        self.listeners: list[Callable[[Finding], None]] = []
        self.limit = limit
        self.sampling = sampling
        self._rule = rule

    def check(self, at: Instant, ok: object) -> None:
        self.checked += 1
        if not ok:
            self._break(at.time)
            self._tell(at.time, at.time, False)

    def value(self, at: Instant, value: float, error: float) -> None:
        assert self.limit
        self._measured(value)
        margin = self.limit.margin(value)
        self.check(at, margin >= -error)
        if self.sampling.period > 1 and -error <= margin < 0:
            self._close_call(error)

    def _shortest(self, start: Instant, end: Instant) -> int:
        return end.earliest - start.latest - self.sampling.rounding

    def _too_short(self, gap: int) -> bool:
        low = self.limit.low if self.limit else None
        return self.limit is not None and low is not None \
            and max(gap, 0) < round(low * MS) + self.limit.strict

    def _too_long(self, gap: int) -> bool:
        high = self.limit.high if self.limit else None
        return high is not None and gap > round(high * MS)

    def overdue(self, start: Instant, end: Instant) -> bool:
        return self._too_long(self._shortest(start, end))

    def gap(self, start: Instant, end: Instant) -> None:
        """It breaks the limit only if it does so wherever its two edges really lie."""
        assert self.limit
        seen, shortest = end.time - start.time, self._shortest(start, end)
        longest = end.latest - start.earliest + self.sampling.rounding
        self.checked += 1
        self._measured(seen / MS)
        short, late = self._too_short(longest), self._too_long(shortest)
        if short or late:
            self._break(start.time + round((self.limit.high or 0) * MS) if late else end.time)
        elif self._too_short(shortest) or self._too_long(longest):
            self._close_call(max(longest - seen, seen - shortest) / MS)
        self._tell(start.time, end.time, not (short or late))

    @property
    def worst(self) -> float | None:
        if self.limit is None or self.least is None or self.most is None:
            return None
        return min(self.least, self.most, key=self.limit.margin)

    def _measured(self, value: float) -> None:
        self.least = value if self.least is None else min(self.least, value)
        self.most = value if self.most is None else max(self.most, value)

    def _close_call(self, uncertainty: float) -> None:
        self.close_calls += 1
        self.uncertainty = max(self.uncertainty, uncertainty)

    def _break(self, time: int) -> None:
        self.broken += 1
        if self.first_break is None:
            self.first_break = time

    def _tell(self, start: int, end: int, ok: bool) -> None:
        for listener in self.listeners:
            listener(Finding(self._rule, start, end, ok))
