# SPDX-License-Identifier: GPL-2.0
"""Monitors, which do the checking for the rules.

A monitor is called once, before the capture is read. It adds handlers for the edges that matter to
its rule, and those handlers record each check in the rule's score. Each function here is a monitor
or returns one.
"""

from collections.abc import Callable, Sequence

from ..capture import SECOND, Instant
from ..signals import DISCHARGED
from .derived import LIT, PWM_ON, WRITE_END
from .score import Score
from .state import START, STOP, Edge, State, fall, rise

Monitor = Callable[[State, Score], None]
Condition = Callable[[State], object]

# A PWM is set in whole nanoseconds, so it cannot give exactly 5% or 150 Hz. This error is allowed.
_PWM_ROUNDING = 0.001


def _always(_: object) -> bool:
    return True


def delay(first: Edge, second: Edge, abandoned_by: Sequence[Edge] = (),
          cancelled_by: Sequence[Edge] = (), is_due: Condition = _always) -> Monitor:
    """Measure the time from the first edge to the next second edge.

    The second edge may never come. An edge in abandoned_by ends the wait, as the end of the capture
    does, and breaks the rule if its maximum has run out while is_due() says that the second edge
    should have come. An edge in cancelled_by ends the wait without any check.
    """
    def monitor(state: State, score: Score) -> None:
        since: Instant | None = None

        def begin(time: Instant) -> None:
            nonlocal since
            since = time

        def cancel(_: Instant) -> None:
            nonlocal since
            since = None

        def finish(time: Instant) -> None:
            if since is not None:
                score.check_delay(since, time)
            cancel(time)

        def abandon(time: Instant) -> None:
            if since is not None and score.is_overdue(since, time) and is_due(state):
                score.check_delay(since, time)
            cancel(time)

        # finish() is added before begin(), so that one edge can end a delay and begin the next.
        state.on(second, finish)
        state.on(first, begin)
        for edge in (*abandoned_by, STOP):
            state.on(edge, abandon)
        for edge in cancelled_by:
            state.on(edge, cancel)
    return monitor


def time_discharged(state: State, score: Score) -> None:
    """Measure the time from the discharge of VCC to its next rise."""
    has_fallen = has_discharged = False

    def on_fall(_: Instant) -> None:
        nonlocal has_fallen
        has_fallen = True

    def on_discharge(_: Instant) -> None:
        nonlocal has_discharged
        has_discharged = True

    def on_rise(time: Instant) -> None:
        nonlocal has_fallen, has_discharged
        if has_fallen and not has_discharged:
            # The rail came back before it had discharged, so it was off for no time at all.
            score.check_delay(time, time)
        has_fallen = has_discharged = False

    delay(rise(DISCHARGED), rise("vcc"))(state, score)
    state.on(fall("vcc"), on_fall)
    state.on(rise(DISCHARGED), on_discharge)
    state.on(rise("vcc"), on_rise)


def only_with(signals: Sequence[str], required: str, applies: Condition = _always) -> Monitor:
    """Check that none of the signals is high while the required signal is low."""
    def monitor(state: State, score: Score) -> None:
        level = state.level

        def any_high() -> bool:
            return any(level[signal] for signal in signals)

        def check_all(time: Instant) -> None:
            score.check(time, level[required] or not any_high() or not applies(state))

        def check_first_levels(time: Instant) -> None:
            if any_high() or not level[required]:
                check_all(time)

        def check_rise(time: Instant) -> None:
            score.check(time, level[required] or not applies(state))

        state.on(START, check_first_levels)
        state.on(fall(required), check_all)
        for signal in signals:
            state.on(rise(signal), check_rise)
    return monitor


def steady_while(signals: Sequence[str], other: str) -> Monitor:
    """Check that none of the signals changes while the other signal is high."""
    def monitor(state: State, score: Score) -> None:
        for signal in signals:
            state.on_change(signal, lambda time: score.check(time, not state.level[other]))
    return monitor


def rises_only_with(signal: str, required: str) -> Monitor:
    """Check that the signal rises only while the required signal is high. It may stay high."""
    def monitor(state: State, score: Score) -> None:
        state.on(rise(signal), lambda time: score.check(time, state.level[required]))
    return monitor


def dark_during_writes(state: State, score: Score) -> None:
    """Check that the backlight is off for the whole of each I2C write that the T-con accepts."""
    lit_at: Instant | None = None

    def begin(time: Instant) -> None:
        nonlocal lit_at
        lit_at = time if state.level[LIT] else None

    def on_backlight(time: Instant) -> None:
        nonlocal lit_at
        if lit_at is None:
            lit_at = time

    def finish(time: Instant) -> None:
        score.check(lit_at or time, lit_at is None)

    state.on(START, begin)
    state.on(rise("i2c"), begin)
    state.on(rise(LIT), on_backlight)
    state.on(WRITE_END, finish)


def duty_steady_until_blon(state: State, score: Score) -> None:
    """Check that the PWM keeps the duty that it starts with until BLON first rises."""
    first_duty = 0.0
    changed_at: Instant | None = None

    def begin(_: Instant) -> None:
        nonlocal first_duty, changed_at
        first_duty, changed_at = state.level["pwm_duty"], None

    def on_duty(time: Instant) -> None:
        nonlocal changed_at
        if changed_at is None and state.level["pwm_duty"] != first_duty:
            changed_at = time

    def finish(time: Instant) -> None:
        nonlocal first_duty
        if first_duty:
            score.check(changed_at or time, changed_at is None)
        first_duty = 0

    state.on_change(PWM_ON, begin)
    state.on(rise("pwm_duty"), on_duty)
    state.on(rise("blon"), finish)


def _sampling_error(state: State, score: Score) -> float:
    """Return the length of one sample as a share of the PWM's period."""
    return (score.sampling.period - 1) * state.level["pwm_hz"] / SECOND


def _check_first_duty(state: State, check: Callable[[Instant], None]) -> None:
    """Have the duty with which the capture begins checked too."""
    def on_start(time: Instant) -> None:
        # A PWM line that is high from the start breaks no rule, and is no measurement of a duty.
        if state.level["pwm_duty"] != 100:
            check(time)

    state.on(START, on_start)


def frequency(state: State, score: Score) -> None:
    """Check each frequency at which the PWM runs."""
    def check(time: Instant) -> None:
        hertz = state.level["pwm_hz"]
        if hertz and state.level[PWM_ON]:
            score.check_value(time, hertz, _PWM_ROUNDING + hertz * _sampling_error(state, score))

    for edge in (START, rise(PWM_ON), rise("pwm_hz")):
        state.on(edge, check)


def duty(applies: Callable[[float], bool] = _always) -> Monitor:
    """Check each duty at which the PWM runs."""
    def monitor(state: State, score: Score) -> None:
        def check(time: Instant) -> None:
            percent = state.level["pwm_duty"]
            if percent and applies(percent):
                # The pulse and the period may each be wrong by one sample.
                error = (100 + percent) * _sampling_error(state, score)
                score.check_value(time, percent, _PWM_ROUNDING + error)

        _check_first_duty(state, check)
        state.on(rise("pwm_duty"), check)
    return monitor


def duty_in_3d(state: State, score: Score) -> None:
    """Check each duty that the PWM has while BLON is high in 3D."""
    def check(time: Instant) -> None:
        # A trace that begins while the PWM is running does not tell its duty.
        is_known = state.level["pwm_duty"] or not state.level[PWM_ON]
        if state.level["blon"] and state.level["mode_3d"] and is_known:
            score.check_value(time, state.level["pwm_duty"], 0)

    _check_first_duty(state, check)
    for edge in (rise("blon"), rise("mode_3d"), rise("pwm_duty")):
        state.on(edge, check)
