# SPDX-License-Identifier: GPL-2.0
"""The shapes that rules take. Each function returns a monitor, which feeds a tally from a bus."""

from collections.abc import Callable, Sequence

from .state import START, STOP, Bus, Edge, fall, rise
from ..capture import SECOND, Instant
from .derived import LIT, PWM_ON, WRITE_END
from ..signals import DISCHARGED
from .score import Tally

Monitor = Callable[[Bus, Tally], None]
Condition = Callable[[Bus], object]

# A PWM is set in whole nanoseconds, so an exact 5% or 150 Hz is not to be had.
_ROUNDING = 0.001


def gap(first: Edge, second: Edge, given_up: Sequence[Edge] = (), void: Sequence[Edge] = (),
        awaited: Condition = lambda _: True) -> Monitor:
    """From the first edge to the next second edge.

    An edge in given_up ends the wait, as the capture's end does: that breaks a maximum which has
    already run out, if the second edge was awaited. An edge in void ends it with no judgement.
    """
    def monitor(bus: Bus, tally: Tally) -> None:
        since: Instant | None = None

        def begin(time: Instant) -> None:
            nonlocal since
            since = time

        def forget(_: Instant) -> None:
            nonlocal since
            since = None

        def finish(time: Instant) -> None:
            if since is not None:
                tally.gap(since, time)
            forget(time)

        def give_up(time: Instant) -> None:
            if since is not None and tally.overdue(since, time) and awaited(bus):
                tally.gap(since, time)
            forget(time)

        # In this order, so that one edge can end a gap and begin the next.
        bus.on(second, finish)
        bus.on(first, begin)
        for edge in (*given_up, STOP):
            bus.on(edge, give_up)
        for edge in void:
            bus.on(edge, forget)
    return monitor


def time_discharged(bus: Bus, tally: Tally) -> None:
    """Until VCC rises. A rail that comes back before it has discharged was off for no time."""
    seen: set[str] = set()

    def check(time: Instant) -> None:
        if seen == {"fall"}:
            tally.gap(time, time)
        seen.clear()

    gap(rise(DISCHARGED), rise("vcc"))(bus, tally)
    bus.on(fall("vcc"), lambda _: seen.add("fall"))
    bus.on(rise(DISCHARGED), lambda _: seen.add("discharge"))
    bus.on(rise("vcc"), check)


def only_with(signals: Sequence[str], base: str, awaited: Condition = lambda _: True) -> Monitor:
    """None of the signals is high while the base is low."""
    def monitor(bus: Bus, tally: Tally) -> None:
        level = bus.level

        def any_high() -> bool:
            return any(level[signal] for signal in signals)

        def check_all(time: Instant) -> None:
            tally.check(time, level[base] or not any_high() or not awaited(bus))

        def check_rise(time: Instant) -> None:
            tally.check(time, level[base] or not awaited(bus))

        bus.on(START, lambda time: check_all(time) if any_high() or not level[base] else None)
        bus.on(fall(base), check_all)
        for signal in signals:
            bus.on(rise(signal), check_rise)
    return monitor


def still_under(signals: Sequence[str], cover: str) -> Monitor:
    """None of the signals moves while the cover is high."""
    def monitor(bus: Bus, tally: Tally) -> None:
        for signal in signals:
            bus.on_change(signal, lambda time: tally.check(time, not bus.level[cover]))
    return monitor


def rises_only_with(signal: str, base: str) -> Monitor:
    return lambda bus, tally: bus.on(rise(signal), lambda time: tally.check(time, bus.level[base]))


def dark_during_writes(bus: Bus, tally: Tally) -> None:
    lit_at: Instant | None = None

    def begin(time: Instant) -> None:
        nonlocal lit_at
        lit_at = time if bus.level[LIT] else None

    def light(time: Instant) -> None:
        nonlocal lit_at
        if lit_at is None:
            lit_at = time

    bus.on(START, begin)
    bus.on(rise("i2c"), begin)
    bus.on(rise(LIT), light)
    bus.on(WRITE_END, lambda time: tally.check(time if lit_at is None else lit_at, lit_at is None))


def steady_until_blon(bus: Bus, tally: Tally) -> None:
    first_duty = 0.0
    moved_at: Instant | None = None

    def begin(_: Instant) -> None:
        nonlocal first_duty, moved_at
        first_duty, moved_at = bus.level["pwm_duty"], None

    def move(time: Instant) -> None:
        nonlocal moved_at
        if moved_at is None and bus.level["pwm_duty"] != first_duty:
            moved_at = time

    def finish(time: Instant) -> None:
        nonlocal first_duty
        if first_duty:
            tally.check(time if moved_at is None else moved_at, moved_at is None)
        first_duty = 0

    bus.on_change(PWM_ON, begin)
    bus.on(rise("pwm_duty"), move)
    bus.on(rise("blon"), finish)


def _sampling_error(bus: Bus, tally: Tally) -> float:
    """What one sample is of a PWM period."""
    return (tally.sampling.period - 1) * bus.level["pwm_hz"] / SECOND


def frequency(bus: Bus, tally: Tally) -> None:
    def check(time: Instant) -> None:
        hertz = bus.level["pwm_hz"]
        if hertz and bus.level[PWM_ON]:
            tally.value(time, hertz, _ROUNDING + hertz * _sampling_error(bus, tally))

    for edge in (START, rise(PWM_ON), rise("pwm_hz")):
        bus.on(edge, check)


def duty(applies: Callable[[float], bool] = lambda _: True) -> Monitor:
    """Each duty that the running PWM takes."""
    def monitor(bus: Bus, tally: Tally) -> None:
        def check(time: Instant) -> None:
            percent = bus.level["pwm_duty"]
            if percent and applies(percent):
                # Both the pulse and the period are measured.
                error = (100 + percent) * _sampling_error(bus, tally)
                tally.value(time, percent, _ROUNDING + error)

        bus.on(START, check)
        bus.on(rise("pwm_duty"), check)
    return monitor


def duty_in_3d(bus: Bus, tally: Tally) -> None:
    def check(time: Instant) -> None:
        # A trace that begins with the PWM running does not tell its duty.
        known = bus.level["pwm_duty"] or not bus.level[PWM_ON]
        if bus.level["blon"] and bus.level["mode_3d"] and known:
            tally.value(time, bus.level["pwm_duty"], 0)

    for edge in (START, rise("blon"), rise("mode_3d"), rise("pwm_duty")):
        bus.on(edge, check)
