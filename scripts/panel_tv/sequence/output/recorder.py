# SPDX-License-Identifier: GPL-2.0
"""Record as much of a waveform as the timing diagram can show, in bounded memory.

Time is divided into columns of equal length. When the capture outgrows them, they merge in pairs.
"""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..capture import Value
from ..signals import SIGNALS, I2C_DATA
from ..rules.score import Finding

_COLUMNS = 2048
# For each rule, the diagram shows at most this many breaks, and this many delays that are in order.
_MOST_BREAKS = 5
_MOST_GOOD_DELAYS = 12


@dataclass(slots=True)
class Column:
    """The values that a signal takes in one slice of time."""

    low: float
    high: float
    last: float

    def add(self, low: float, high: float, last: float) -> None:
        self.low, self.high, self.last = min(self.low, low), max(self.high, high), last


@dataclass
class Row:
    """One signal's first level, and those of its columns in which it changes."""

    first: float = 0
    columns: dict[int, Column] = field(default_factory=dict)

    def merge_pairs(self) -> None:
        merged: dict[int, Column] = {}
        for index, column in self.columns.items():
            merged.setdefault(index // 2, column).add(column.low, column.high, column.last)
        self.columns = merged


class Recorder:
    """An Observer for judge(). svg.py draws what it has recorded."""

    def __init__(self, signals: set[str], window: tuple[int, int] | None) -> None:
        """The window is the range of times to record. None stands for the whole capture."""
        self.rows = {signal: Row() for signal in SIGNALS
                     if signal in signals and signal not in (I2C_DATA, "pwm_hz")}
        self.findings: list[Finding] = []
        self.start = self.stop = 0
        # The length of a column, in nanoseconds.
        self.step = 1
        self._from: float = window[0] if window else -math.inf
        self._to: float = window[1] if window else math.inf
        self._kept: Counter[tuple[str, bool]] = Counter()

    def begin(self, time: int, levels: Mapping[str, float]) -> None:
        self.start = int(max(time, self._from))
        for signal, row in self.rows.items():
            row.first = levels.get(signal, 0)

    def change(self, time: int, signal: str, value: Value) -> None:
        row = self.rows.get(signal)
        if row is None or isinstance(value, str) or time > self._to:
            return
        if time < self.start:
            row.first = value
            return
        while (index := (time - self.start) // self.step) >= _COLUMNS:
            self.step *= 2
            for each in self.rows.values():
                each.merge_pairs()
        if index in row.columns:
            row.columns[index].add(value, value, value)
        else:
            row.columns[index] = Column(value, value, value)

    def finding(self, finding: Finding) -> None:
        kind = finding.rule, finding.ok
        most = _MOST_GOOD_DELAYS if finding.ok else _MOST_BREAKS
        is_in_window = finding.end >= self._from and finding.start <= self._to
        if is_in_window and self._kept[kind] < most:
            self._kept[kind] += 1
            self.findings.append(finding)

    def end(self, time: int) -> None:
        self.stop = int(min(time, self._to))
