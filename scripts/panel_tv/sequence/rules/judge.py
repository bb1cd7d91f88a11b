# SPDX-License-Identifier: GPL-2.0
"""Play a stream of changes past the rules."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Protocol

from .state import START, STOP, Bus
from ..capture import END, Change, Value, exactly
from .derived import LIT, PWM_ON, REFUSED, derive
from .definitions import GROUPS, Rule
from .score import Finding, Tally
from ..waveform import Waveform

_CHANNEL_FOR = {LIT: "light", PWM_ON: "pwm"}


class Observer(Protocol):
    """Sees each change once the rules have, and so after the findings that it caused."""

    def begin(self, time: int, levels: Mapping[str, float]) -> None: ...

    def change(self, time: int, signal: str, value: Value) -> None: ...

    def finding(self, finding: Finding) -> None: ...

    def end(self, time: int) -> None: ...


@dataclass(frozen=True)
class Result:
    rule: Rule
    tally: Tally
    # The channels without which the rule could not be checked.
    missing: list[str]


def _first_levels(changes: Iterator[Change]) -> tuple[int, dict[str, float], Change]:
    """A signal's first value at the first time is a level. One that has none starts low."""
    levels: dict[str, float] = {}
    change = next(changes)
    start = change[0].time
    while change[0].time == start and change[1] != END and change[1] not in levels:
        if not isinstance(change[2], str):
            levels[change[1]] = change[2]
        change = next(changes)
    return start, levels, change


def judge(rules: Iterable[Rule], waveform: Waveform, observers: Sequence[Observer]) -> list[Result]:
    signals, changes, sampling = waveform.signals, waveform.changes, waveform.sampling
    bus = Bus(signals | {name for name, group in GROUPS.items() if signals.intersection(group)})
    derive(bus, sampling.rounding)
    results = []
    for rule in rules:
        tally = Tally(rule.id, rule.limit, sampling)
        tally.listeners += [observer.finding for observer in observers]
        missing = [_CHANNEL_FOR.get(need, need) for need in rule.needs if need not in bus.present]
        if not missing:
            rule.monitor(bus, tally)
        results.append(Result(rule, tally, missing))

    time, levels, first_edge = _first_levels(changes)
    level = bus.level
    level.update(levels)
    for observer in observers:
        observer.begin(time, levels)
    bus.fire(START, exactly(time))

    for at, signal, value in chain([first_edge], changes):
        if isinstance(value, str):
            if not value:
                continue
            level[REFUSED] = value.lower().endswith(":nak")
        elif level[signal] == value:
            continue
        else:
            bus.set(at, signal, value)
        for observer in observers:
            observer.change(at.time, signal, value)

    bus.fire(STOP, at)
    for observer in observers:
        observer.end(at.time)
    return results
