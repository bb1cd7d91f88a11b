# SPDX-License-Identifier: GPL-2.0
"""Apply the rules to a waveform, one change at a time."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import NamedTuple, Protocol

from ..capture import END, Change, Value, exactly
from ..waveform import Waveform
from .definitions import SIGNAL_GROUPS, Rule
from .derived import LIT, NAK, PWM_ON, add_derived_signals
from .score import Finding, Score
from .state import START, STOP, State

# The channel that the report asks for when a rule lacks a derived signal.
_CHANNEL_FOR = {LIT: "light", PWM_ON: "pwm"}


class Observer(Protocol):
    """The timeline or the diagram. It gets the findings that a change causes before the change."""

    def begin(self, time: int, levels: Mapping[str, float]) -> None: ...

    def change(self, time: int, signal: str, value: Value) -> None: ...

    def finding(self, finding: Finding) -> None: ...

    def end(self, time: int) -> None: ...


class Result(NamedTuple):
    rule: Rule
    score: Score
    # The channels for lack of which the rule could not be checked.
    missing: list[str]


def _first_levels(changes: Iterator[Change]) -> tuple[int, dict[str, float], Change]:
    """Return the capture's first time, the levels at that time, and the first edge.

    A signal's first value at the first time is a level, and a second value is already an edge.
    """
    levels: dict[str, float] = {}
    at, signal, value = next(changes)
    start = at.time
    while at.time == start and signal != END and signal not in levels:
        if not isinstance(value, str):
            levels[signal] = value
        at, signal, value = next(changes)
    return start, levels, (at, signal, value)


def _start_monitor(rule: Rule, state: State, waveform: Waveform) -> Result:
    score = Score(rule.id, rule.limit, waveform.sampling)
    missing = [_CHANNEL_FOR.get(need, need) for need in rule.needs if need not in state.signals]
    if not missing:
        rule.monitor(state, score)
    return Result(rule, score, missing)


def _has_changed(need: str, state: State) -> bool:
    return not state.changed.isdisjoint(SIGNAL_GROUPS.get(need, (need,)))


def _discount_if_vacuous(result: Result, state: State) -> None:
    """A rule about the order of signals is not exercised unless each of them has had an edge.

    For example, "no LVDS without VCC" holds for a probe that was not connected to LVDS. A rule with
    a limit is always exercised by its measurement, and so is any rule that was broken.
    """
    rule, score = result.rule, result.score
    if rule.limit or score.broken:
        return
    if not all(_has_changed(need, state) for need in rule.needs):
        score.checked = 0


def judge(rules: Iterable[Rule], waveform: Waveform, observers: Sequence[Observer]) -> list[Result]:
    """Read the waveform to its end, and return a result for each rule."""
    groups = {name for name, group in SIGNAL_GROUPS.items() if waveform.signals.intersection(group)}
    state = State(waveform.signals | groups)
    add_derived_signals(state, waveform.sampling.rounding)
    results = [_start_monitor(rule, state, waveform) for rule in rules]
    for result in results:
        result.score.listeners += [observer.finding for observer in observers]

    start, levels, first_edge = _first_levels(waveform.changes)
    state.level.update(levels)
    for observer in observers:
        observer.begin(start, levels)
    state.fire(START, exactly(start))

    for at, signal, value in chain([first_edge], waveform.changes):
        if isinstance(value, str):
            # Only the bytes of an I2C transfer come as text.
            if not value:
                continue
            state.level[NAK] = value.lower().endswith(":nak")
        elif state.level[signal] == value:
            continue
        else:
            state.set(at, signal, value)
        for observer in observers:
            observer.change(at.time, signal, value)

    state.fire(STOP, at)
    for observer in observers:
        observer.end(at.time)
    for result in results:
        _discount_if_vacuous(result, state)
    return results
