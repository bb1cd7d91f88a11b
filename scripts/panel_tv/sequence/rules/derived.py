# SPDX-License-Identifier: GPL-2.0
"""What the rules speak of but no wire carries: the light, a 2D/3D change, an accepted write."""

from .state import START, STOP, Bus, fall, rise
from ..capture import MS, Instant
from ..signals import CHOPPED

LIT = "lit"
PWM_ON = "pwm_on"
# 1 unless SEL has asked for internal dimming ever since VBL came on.
EXTERNAL_PWM = "external_pwm"
# 1 while the T-con is refusing the transfer that is under way.
REFUSED = "refused"
STEREO_CHANGE = rise("stereo_change")
# Follows each change, and also the drop at a power-down: the panel sees that before it loses VCC.
STEREO_SEEN = rise("stereo_seen")
WRITE_START = rise("write_start")
WRITE_END = rise("write_end")

# A pin that falls this shortly before VCC is only being dropped for the power-down.
_DROP_WINDOW = 50 * MS


def _follow(bus: Bus, signal: str, sources: tuple[str, ...]) -> None:
    def value() -> bool:
        return any(bus.level[source] for source in sources)

    if not bus.present.isdisjoint(sources):
        bus.present.add(signal)
    # A trace may give the first level itself.
    bus.on(START, lambda _: bus.level.update({signal: bus.level[signal] or value()}))
    for source in sources:
        bus.on_change(source, lambda time: bus.set(time, signal, value()))


def _follow_sel(bus: Bus) -> None:
    def latch(_: Instant) -> None:
        bus.level[EXTERNAL_PWM] = bus.level["sel"] or "sel" not in bus.present

    bus.on(rise("vbl"), latch)
    bus.on(rise("sel"), latch)


class _StereoChanges:
    """A fall of the pin is reported late, with its own time, once it is known to be no drop."""

    def __init__(self, bus: Bus, rounding: int) -> None:
        self._bus = bus
        self._window = _DROP_WINDOW + rounding
        self._fell: Instant | None = None
        bus.on(rise("mode_3d"), self._rise)
        bus.on(fall("mode_3d"), self._fall)
        bus.on(rise(LIT), self._confirm)
        bus.on(fall("vcc"), self._expire)
        bus.on(STOP, self._expire)

    def _change(self, time: Instant) -> None:
        self._bus.fire(STEREO_CHANGE, time)
        self._bus.fire(STEREO_SEEN, time)

    def _rise(self, time: Instant) -> None:
        self._confirm(time)
        self._change(time)

    def _fall(self, time: Instant) -> None:
        if self._bus.level[LIT]:
            self._change(time)
        elif self._bus.level["vcc"] or "vcc" not in self._bus.present:
            self._fell = time

    def _confirm(self, _: Instant) -> None:
        if self._fell is not None:
            self._change(self._fell)
        self._fell = None

    def _expire(self, time: Instant) -> None:
        if self._fell is not None and time.earliest - self._fell.latest > self._window:
            self._confirm(time)
        elif self._fell is not None:
            self._bus.fire(STEREO_SEEN, self._fell)
        self._fell = None


class _Writes:
    """Both ends of a write are reported when it is over, and only if it was accepted."""

    def __init__(self, bus: Bus) -> None:
        self._bus = bus
        self._began: Instant | None = None
        bus.on(rise("i2c"), self._begin)
        bus.on(fall("i2c"), self._finish)

    def _begin(self, time: Instant) -> None:
        self._began = time
        self._bus.level[REFUSED] = 0

    def _finish(self, time: Instant) -> None:
        if not self._bus.level[REFUSED]:
            if self._began is not None:
                self._bus.fire(WRITE_START, self._began)
            self._bus.fire(WRITE_END, time)


def derive(bus: Bus, rounding: int) -> None:
    """Call before any monitor joins the bus."""
    _follow(bus, LIT, ("light", "blon", CHOPPED))
    _follow(bus, PWM_ON, ("pwm_duty",))
    _follow_sel(bus)
    _StereoChanges(bus, rounding)
    _Writes(bus)
