# SPDX-License-Identifier: GPL-2.0
"""Keep, in bounded memory, as much of a waveform as a diagram can show."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..capture import Value
from ..signals import SIGNALS, TEXT
from ..rules.score import Finding

# When the capture outgrows the columns, they merge in pairs; at least half stay in use.
_COLUMNS = 2048
_BREAKS_A_RULE = 5
_GAPS_A_RULE = 12


@dataclass(slots=True)
class Column:
    """The values that a signal takes in one slice of time."""

    low: float
    high: float
    last: float

    def add(self, low: float, high: float, last: float) -> None:
        self.low, self.high, self.last = min(self.low, low), max(self.high, high), last


@dataclass
class Trace:
    first: float = 0
    columns: dict[int, Column] = field(default_factory=dict)

    def halve(self) -> None:
        merged: dict[int, Column] = {}
        for index, column in self.columns.items():
            merged.setdefault(index // 2, column).add(column.low, column.high, column.last)
        self.columns = merged


class Sketch:
    def __init__(self, signals: set[str], window: tuple[int, int] | None) -> None:
        self.traces = {signal: Trace() for signal in SIGNALS
                       if signal in signals and signal not in (TEXT, "pwm_hz")}
        self.findings: list[Finding] = []
        self.start = self.stop = 0
        # The length of a column.
        self.step = 1
        self._from: float = window[0] if window else -math.inf
        self._to: float = window[1] if window else math.inf
        self._kept: Counter[tuple[str, bool]] = Counter()

    def begin(self, time: int, levels: Mapping[str, float]) -> None:
        self.start = int(max(time, self._from))
        for signal, trace in self.traces.items():
            trace.first = levels.get(signal, 0)

    def change(self, time: int, signal: str, value: Value) -> None:
        trace = self.traces.get(signal)
        if trace is None or isinstance(value, str) or time > self._to:
            return
        if time < self.start:
            trace.first = value
            return
        while (index := (time - self.start) // self.step) >= _COLUMNS:
            self.step *= 2
            for each in self.traces.values():
                each.halve()
        if index in trace.columns:
            trace.columns[index].add(value, value, value)
        else:
            trace.columns[index] = Column(value, value, value)

    def finding(self, finding: Finding) -> None:
        kind = finding.rule, finding.ok
        if (finding.end >= self._from and finding.start <= self._to
                and self._kept[kind] < (_GAPS_A_RULE if finding.ok else _BREAKS_A_RULE)):
            self._kept[kind] += 1
            self.findings.append(finding)

    def end(self, time: int) -> None:
        self.stop = int(min(time, self._to))
