# SPDX-License-Identifier: GPL-2.0
"""Read a recording of the driver's tracepoints as a capture.

A trace has edges but no levels, so a first pass over it works out each signal's first level.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from ..capture import (END, SECOND, BadInput, Change, Channel, FileOptions, Sampling, Value,
                       exactly, quoted)
from ..rules.derived import PWM_ON
from .ftrace import Event, events
from ..signals import PINS, SURE_VIDEO, I2C_DATA
from .text import Text

_EDGE = re.compile(r"([\w-]+)=([01])")
_PWM = re.compile(r"duty_ns=(\d{1,18}) period_ns=(\d{1,18})")
_I2C = re.compile(r"address=0x([0-9a-f]+) bytes=((?:[0-9a-f]{2} )* ?)result=(-?\d{1,9})")
# The changes that each video event stands for. If the host skips a step, the next one implies it.
_VIDEO = {"may-start": (("lvds", 1),), "started": (("lvds", 1), (SURE_VIDEO, 1)),
          "may-stop": ((SURE_VIDEO, 0),), "stopped": ((SURE_VIDEO, 0), ("lvds", 0))}
# The panel has VCC while both its supply and its enable pin are on.
_SWITCHES = ("vcc", "enable")
_EDGE_SIGNALS = (*_SWITCHES, *PINS, "vbl", "sel", "err", "light")
# These signals have no channel of their own. Each is judged if the channel given here is.
_COMES_WITH = {SURE_VIDEO: "lvds", PWM_ON: "pwm_duty"}
# The kernel prints whole microseconds.
_ROUNDING = 1000


class _FirstEvent(NamedTuple):
    """The line and the value of a signal's first event."""

    line: int
    value: Value


def _values(event: Event) -> tuple[tuple[str, Value], ...]:
    """Return the signals that an event sets, with their values."""
    if event.name == "state":
        return ()
    if event.name == "video" and event.fields in _VIDEO:
        return _VIDEO[event.fields]
    if event.name == "edge" and (match := _EDGE.fullmatch(event.fields)):
        if (signal := match[1].replace("-", "_")) in _EDGE_SIGNALS:
            return ((signal, int(match[2])),)
    if event.name == "pwm" and (match := _PWM.fullmatch(event.fields)):
        duty, period = int(match[1]), int(match[2])
        if not duty:
            return ("pwm_duty", 0), (PWM_ON, 0), ("pwm_hz", 0)
        if duty <= period:
            return ("pwm_hz", SECOND / period), ("pwm_duty", 100 * duty / period)
    if event.name == "i2c" and (match := _I2C.fullmatch(event.fields)):
        address, payload, result = match.groups()
        data = address + ":" + ".".join(payload.split())
        if int(result) < 0:
            data += ":nak"
        return ("i2c", 1), (I2C_DATA, data), ("i2c", 0)
    raise BadInput(f"itv_{event.name} cannot say {quoted(event.fields)}", event.line)


def _first_levels(firsts: Mapping[str, _FirstEvent], first_video: str,
                  prepare_line: float) -> dict[str, Value]:
    """Work out each signal's level at the start of the trace.

    first_video is the first video event, or "". prepare_line is the line of the first "may-start",
    which is the driver's prepare, or infinity.
    """
    # As a rule, a signal's first event is an edge, so it began at the other level.
    levels: dict[str, Value] = {signal: int(not first.value) for signal, first in firsts.items()
                                if signal in _EDGE_SIGNALS}
    if first_video == "may-start" and "light" in firsts and firsts["light"].line < prepare_line:
        # The driver turns the bootloader's picture off, and no event tells when that video stops.
        levels["light"] = 0
    is_lit = bool(levels.get("light"))
    if first_video:
        # A picture that was adopted from the bootloader runs before the driver's first prepare.
        levels["lvds"] = int(is_lit or first_video != "may-start")
        levels[SURE_VIDEO] = int(is_lit or first_video in ("may-stop", "stopped"))
        # At its first power-up, the driver also writes 0 to a pin whose level it cannot read. So a
        # pin began high only if the panel was running, and the pin fell before the next power-up.
        for pin in PINS:
            if pin in levels and not (levels["lvds"] and firsts[pin].line < prepare_line):
                levels[pin] = 0
    if "pwm_duty" in firsts:
        levels[PWM_ON] = int(is_lit or not firsts["pwm_duty"].value)
    return levels


class Trace:
    """Implements ChangeList."""

    def __init__(self, text: Text, options: FileOptions) -> None:
        if options.period or options.time_unit:
            raise BadInput("--sample-rate and --time-unit are not for a trace, which has its times")
        self.is_exact = self.is_trace = True
        self.sampling = Sampling(rounding=_ROUNDING)
        self.notes = ["a trace cannot show a wrong polarity, a slow rail, or a host that sends "
                      "video before the driver's prepare or after its unprepare"]
        self._text = text
        self._device = self._choose_device(options.device)

        firsts: dict[str, _FirstEvent] = {}
        first_video, prepare_line = "", math.inf
        for event in self._events():
            for signal, value in _values(event):
                firsts.setdefault(signal, _FirstEvent(event.line, value))
            if event.name == "video":
                first_video = first_video or event.fields
                if event.fields == "may-start":
                    prepare_line = min(prepare_line, event.line)
        self._levels = _first_levels(firsts, first_video, prepare_line)

        # If the driver has VBL or a PWM, the backlight is built in, and "light" is its BLON pin.
        self._renamed = {"enable": "vcc"}
        if "vbl" in firsts or "pwm_duty" in firsts:
            self._renamed["light"] = "blon"
        self.names = list(dict.fromkeys(self._channel_name(signal)
                                        for signal in (*firsts, *self._levels)))
        if not self.names:
            raise BadInput(f"the trace has no edge of {quoted(self._device)}; enable all the "
                           "events of panel_innolux_tv")

    def _choose_device(self, wanted: str | None) -> str:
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
        """Read the chosen panel's events from the top."""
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

        def translate(values: Iterable[tuple[str, Value]]) -> Iterator[tuple[str, Value]]:
            """Turn the driver's signals into the checker's, and drop those that are left out."""
            for signal, value in values:
                if signal in switches:
                    switches[signal] = value
                    value = int(all(switches.values()))
                if self._channel_name(signal) in wanted:
                    yield self._renamed.get(signal, signal), value

        at = None
        for event in self._events():
            if at is None:
                # The first levels come just before the first edge. There must be at least one, to
                # mark that time, even in a trace that has nothing but I2C writes.
                levels = dict(translate(self._levels.items())) or {"i2c": 0}
                for signal, value in levels.items():
                    yield exactly(event.time - 1), signal, value
            at = exactly(event.time)
            for signal, value in translate(_values(event)):
                yield at, signal, value
        assert at
        yield at, END, 0
