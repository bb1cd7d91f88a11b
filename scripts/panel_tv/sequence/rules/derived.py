# SPDX-License-Identifier: GPL-2.0
"""Signals and events that the rules refer to, but that no single wire carries."""

from ..capture import MS, Instant
from ..signals import CHOPPED
from .state import START, STOP, State, fall, rise

# High while the backlight is on, whether it is external or built in.
LIT = "lit"
# High while the PWM's duty is not 0.
PWM_ON = "pwm_on"
# High unless SEL has selected the inverter's internal dimming ever since VBL came on.
EXTERNAL_PWM = "external_pwm"
# High if the T-con has not acknowledged the I2C transfer that is under way.
NAK = "nak"

# A change between 2D and 3D.
STEREO_CHANGE = rise("stereo_change")
# Any edge of the 2D/3D pin that a powered panel sees: a change, or the fall before a power-down.
STEREO_SEEN = rise("stereo_seen")
# The two ends of an I2C write that the T-con has acknowledged.
WRITE_START = rise("write_start")
WRITE_END = rise("write_end")

# If the 2D/3D pin falls no longer than this before VCC does, that is part of the power-down.
_POWER_DOWN_WINDOW = 50 * MS


def _derive_any_high(state: State, signal: str, sources: tuple[str, ...]) -> None:
    """Keep a signal high while any of its sources is."""
    def any_high() -> bool:
        return any(state.level[source] for source in sources)

    def set_first_level(_: Instant) -> None:
        # A trace may already have given the derived signal a first level.
        state.level[signal] = state.level[signal] or any_high()

    if not state.signals.isdisjoint(sources):
        state.signals.add(signal)
    state.on(START, set_first_level)
    for source in sources:
        state.on_change(source, lambda time: state.set(time, signal, any_high()))


def _derive_external_pwm(state: State) -> None:
    def latch(_: Instant) -> None:
        state.level[EXTERNAL_PWM] = state.level["sel"] or "sel" not in state.signals

    state.on(rise("vbl"), latch)
    state.on(rise("sel"), latch)


class _StereoEvents:
    """Fires STEREO_CHANGE and STEREO_SEEN.

    A fall of the pin while the backlight is off may be a change to 2D or part of a power-down. Only
    a later edge tells which, so the events for that fall are fired late, with the fall's own time.
    """

    def __init__(self, state: State, rounding: int) -> None:
        self._state = state
        self._window = _POWER_DOWN_WINDOW + rounding
        self._pending_fall: Instant | None = None
        state.on(rise("mode_3d"), self._on_rise)
        state.on(fall("mode_3d"), self._on_fall)
        state.on(rise(LIT), self._confirm_change)
        state.on(fall("vcc"), self._on_power_down)
        state.on(STOP, self._on_power_down)

    def _fire_change(self, time: Instant) -> None:
        self._state.fire(STEREO_CHANGE, time)
        self._state.fire(STEREO_SEEN, time)

    def _on_rise(self, time: Instant) -> None:
        self._confirm_change(time)
        self._fire_change(time)

    def _on_fall(self, time: Instant) -> None:
        if self._state.level[LIT]:
            self._fire_change(time)
        elif self._state.level["vcc"] or "vcc" not in self._state.signals:
            self._pending_fall = time

    def _confirm_change(self, _: Instant) -> None:
        if self._pending_fall is not None:
            self._fire_change(self._pending_fall)
        self._pending_fall = None

    def _on_power_down(self, time: Instant) -> None:
        if self._pending_fall is None:
            return
        if time.earliest - self._pending_fall.latest > self._window:
            self._fire_change(self._pending_fall)
        else:
            self._state.fire(STEREO_SEEN, self._pending_fall)
        self._pending_fall = None


class _WriteEvents:
    """Fires both WRITE_START and WRITE_END when a transfer ends, if it was acknowledged."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._began: Instant | None = None
        state.on(rise("i2c"), self._begin)
        state.on(fall("i2c"), self._finish)

    def _begin(self, time: Instant) -> None:
        self._began = time
        self._state.level[NAK] = 0

    def _finish(self, time: Instant) -> None:
        if not self._state.level[NAK]:
            if self._began is not None:
                self._state.fire(WRITE_START, self._began)
            self._state.fire(WRITE_END, time)


def add_derived_signals(state: State, rounding: int) -> None:
    """Call this before any monitor, so that the derived signals are up to date in its handlers."""
    _derive_any_high(state, LIT, ("light", "blon", CHOPPED))
    _derive_any_high(state, PWM_ON, ("pwm_duty",))
    _derive_external_pwm(state)
    _StereoEvents(state, rounding)
    _WriteEvents(state)
