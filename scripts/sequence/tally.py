# SPDX-License-Identifier: GPL-2.0
"""A rule's limit, and the running score of one capture against it."""

from collections.abc import Callable
from dataclasses import dataclass

from .capture import MS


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
    def __init__(self, rule: str, limit: Limit | None, slack: int) -> None:
        self.checked = 0
        self.broken = 0
        self.first_break: int | None = None
        self.least: float | None = None
        self.most: float | None = None
        self.listeners: list[Callable[[Finding], None]] = []
        self.limit = limit
        # By how much sampling may have stretched or shrunk a gap.
        self.slack = slack
        self._rule = rule

    def check(self, time: int, ok: object) -> None:
        self.checked += 1
        if not ok:
            self._break(time)
            self._tell(time, time, False)

    def value(self, time: int, value: float, error: float) -> None:
        assert self.limit
        self._measured(value)
        self.check(time, self.limit.margin(value) >= -error)

    def overdue(self, start: int, end: int) -> bool:
        high = self.limit.high if self.limit else None
        return high is not None and end - start - self.slack > round(high * MS)

    def gap(self, start: int, end: int) -> None:
        assert self.limit
        self.checked += 1
        self._measured((end - start) / MS)
        short = end - start + self.slack < round((self.limit.low or 0) * MS) + self.limit.strict
        late = self.overdue(start, end)
        if short or late:
            self._break(start + round((self.limit.high or 0) * MS) if late else end)
        self._tell(start, end, not (short or late))

    @property
    def worst(self) -> float | None:
        if self.limit is None or self.least is None or self.most is None:
            return None
        return min(self.least, self.most, key=self.limit.margin)

    def _measured(self, value: float) -> None:
        self.least = value if self.least is None else min(self.least, value)
        self.most = value if self.most is None else max(self.most, value)

    def _break(self, time: int) -> None:
        self.broken += 1
        if self.first_break is None:
            self.first_break = time

    def _tell(self, start: int, end: int, ok: bool) -> None:
        for listener in self.listeners:
            listener(Finding(self._rule, start, end, ok))
