# SPDX-License-Identifier: GPL-2.0
"""Read a recording of the driver's tracepoints as a capture.

A trace has edges but no levels, so a first reading works out how each signal began.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..capture import END, SECOND, BadInput, Change, Channel, Hints, Sampling, Value, exactly, quoted
from ..rules.derived import PWM_ON
from .ftrace import Event, events
from ..signals import PINS, SURE_VIDEO, TEXT
from .text import Text

_EDGE = re.compile(r"([\w-]+)=([01])")
_PWM = re.compile(r"duty_ns=(\d{1,18}) period_ns=(\d{1,18})")
_I2C = re.compile(r"address=0x([0-9a-f]+) bytes=((?:[0-9a-f]{2} )* ?)result=(-?\d{1,9})")
# A step that the host leaves out is implied by the next.
_VIDEO = {"may-start": (("lvds", 1),), "started": (("lvds", 1), (SURE_VIDEO, 1)),
          "may-stop": ((SURE_VIDEO, 0),), "stopped": ((SURE_VIDEO, 0), ("lvds", 0))}
# The panel has VCC while both its supply and its enable pin are on.
_SWITCHES = ("vcc", "enable")
_LINES = (*_SWITCHES, *PINS, "vbl", "sel", "err", "light")
# The channel that brings a signal which has none of its own.
_COMES_WITH = {SURE_VIDEO: "lvds", PWM_ON: "pwm_duty"}
# The kernel prints whole microseconds.
_ROUNDING = 1000


class _First(NamedTuple):
    """A signal's first event."""

    line: int
    value: Value


def _values(event: Event) -> tuple[tuple[str, Value], ...]:
    if event.name == "state":
        return ()
    if event.name == "video" and event.fields in _VIDEO:
        return _VIDEO[event.fields]
    if event.name == "edge" and (match := _EDGE.fullmatch(event.fields)):
        if (signal := match[1].replace("-", "_")) in _LINES:
            return ((signal, int(match[2])),)
    if event.name == "pwm" and (match := _PWM.fullmatch(event.fields)):
        duty, period = int(match[1]), int(match[2])
        if not duty:
            return ("pwm_duty", 0), (PWM_ON, 0), ("pwm_hz", 0)
        if duty <= period:
            return ("pwm_hz", SECOND / period), ("pwm_duty", 100 * duty / period)
    if event.name == "i2c" and (match := _I2C.fullmatch(event.fields)):
        data = f"{match[1]}:{'.'.join(match[2].split())}{':nak' * (int(match[3]) < 0)}"
        return ("i2c", 1), (TEXT, data), ("i2c", 0)
    raise BadInput(f"itv_{event.name} cannot say {quoted(event.fields)}", event.line)


def _first_levels(firsts: Mapping[str, _First], video: str, prepared_at: float) -> dict[str, Value]:
    """The arguments after the first are the first video event, and the line of a may-start."""
    levels: dict[str, Value] = {signal: int(not first.value) for signal, first in firsts.items()
                                if signal in _LINES}
    if video == "may-start" and "light" in firsts and firsts["light"].line < prepared_at:
        # The bootloader's picture is put out, and no event tells when its video stops.
        levels["light"] = 0
    lit = levels.get("light")
    if video:
        # A picture that was kept from the bootloader runs before the driver allows it.
        levels["lvds"] = int(bool(lit) or video != "may-start")
        levels[SURE_VIDEO] = int(bool(lit) or video in ("may-stop", "stopped"))
    for pin in PINS:
        # At its first power-up, the driver also writes 0 to a pin whose level it cannot read.
        if pin in levels and video and not (levels["lvds"] and firsts[pin].line < prepared_at):
            levels[pin] = 0
    if "pwm_duty" in firsts:
        levels[PWM_ON] = int(bool(lit) or not firsts["pwm_duty"].value)
    return levels


class Trace:
    def __init__(self, text: Text, hints: Hints) -> None:
        if hints.period or hints.time_unit:
            raise BadInput("--sample-rate and --time-unit are not for a trace, which has its times")
        self.exact = self.traced = True
        self.sampling = Sampling(rounding=_ROUNDING)
        self.notes = ["a trace cannot show a wrong polarity, a slow rail, or a host that sends "
                      "video before the driver's prepare or after its unprepare"]
        self._text = text
        self._device = self._choose(hints.device)

        firsts: dict[str, _First] = {}
        video, prepared_at = "", float("inf")
        for event in self._events():
            for signal, value in _values(event):
                firsts.setdefault(signal, _First(event.line, value))
            if event.name == "video":
                video = video or event.fields
                if event.fields == "may-start":
                    prepared_at = min(prepared_at, event.line)
        self._levels = _first_levels(firsts, video, prepared_at)

        # The driver's light is BLON where it drives a built-in backlight.
        self._renamed = {"enable": "vcc"}
        if "vbl" in firsts or "pwm_duty" in firsts:
            self._renamed["light"] = "blon"
        self.names = list(dict.fromkeys(self._channel_name(signal)
                                        for signal in (*firsts, *self._levels)))
        if not self.names:
            raise BadInput(f"the trace has no edge of {quoted(self._device)}; enable all the "
                           "events of panel_innolux_tv")

    def _choose(self, wanted: str | None) -> str:
        devices = list({event.device: None for event in events(self._text.lines())})
        listed = ", ".join(map(quoted, devices[:16]))
        if not devices:
            raise BadInput("the trace has no event of panel_innolux_tv")
        if wanted and wanted not in devices:
            raise BadInput(f"--device: the trace has no {quoted(wanted)}, only {listed}")
        if not wanted and len(devices) > 1:
            raise BadInput(f"the trace has the panels {listed}; choose one with --device")
        return wanted or devices[0]

    def _events(self) -> Iterator[Event]:
        last = None
        for event in events(self._text.lines()):
            if event.device != self._device:
                continue
            if last and event.recording != last.recording:
                raise BadInput(f"a second recording of {quoted(event.device)} leaves a hole, which "
                               "cannot be judged; give each by itself", event.line)
            if last and event.time < last.time:
                raise BadInput("time goes back; record with the trace_clock boot", event.line)
            last = event
            yield event

    def _channel_name(self, signal: str) -> str:
        return _COMES_WITH.get(signal, self._renamed.get(signal, signal))

    def may_be_analogue(self, index: int) -> bool:
        return False

    def changes(self, channels: Mapping[int, Channel]) -> Iterator[Change]:
        for index, channel in channels.items():
            if channel.inverted or channel.signal != self.names[index]:
                raise BadInput(f"a trace has {self.names[index]} under its own name and as a "
                               "logical level; --channel can only leave it out")
        wanted = {channel.signal for channel in channels.values()}
        switches = {name: self._levels[name] for name in _SWITCHES if name in self._levels}

        def judged(signal: str, value: Value) -> Iterator[tuple[str, Value]]:
            if signal in switches:
                switches[signal] = value
                value = int(all(switches.values()))
            if self._channel_name(signal) in wanted:
                yield self._renamed.get(signal, signal), value

        at = None
        for event in self._events():
            if at is None:
                # The first levels come just before the first edge.
                at = exactly(event.time - 1)
                levels = dict(each for level in self._levels.items() for each in judged(*level))
                yield from ((at, signal, value) for signal, value in (levels or {"i2c": 0}).items())
            at = exactly(event.time)
            for change in _values(event):
                yield from ((at, signal, value) for signal, value in judged(*change))
        assert at
        yield at, END, 0
