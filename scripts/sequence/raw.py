# SPDX-License-Identifier: GPL-2.0
"""Work out lvds, i2c, pwm_duty and pwm_hz from lines that toggle.

That a line has stopped is known only later, so every change is held back for a fixed time and
released in order.
"""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from .capture import END, MS, SECOND, Change, Value

Emit = Callable[[int, str, Value], None]

# A line has stopped once it has been still for this long: more than a frame at 24 Hz.
_STILL = 50 * MS
_HOLD_BACK = 5 * _STILL


class _Line:
    def __init__(self, emit: Emit, start: int, still: int) -> None:
        self.emit = emit
        self.start = start
        self.still = still
        self.high = False
        self.deadline: float = start + still

    def sample(self, time: int, high: bool) -> None:
        if high != self.high:
            self.high = high
            if time > self.start:
                self.deadline = time + self.still
                self.edge(time)

    def edge(self, time: int) -> None:
        raise NotImplementedError

    def settle(self) -> None:
        """The line has stopped."""
        raise NotImplementedError

    def finish(self, time: int) -> None:
        """The capture ends before the deadline."""
        raise NotImplementedError


class _Activity(_Line):
    """High from the first edge of a burst to its last."""

    def __init__(self, emit: Emit, start: int, signal: str, still: int, fewest: int,
                 pause: int) -> None:
        super().__init__(emit, start, still)
        self._signal = signal
        # A shorter burst is only the line's idle level changing, as a pull-up's does with VCC.
        self._fewest = fewest
        # A pause that a running line may make at any time, such as DE's vertical blank.
        self._pause = pause
        self._has_level = False
        self._edges = self._first = self._last = self._longest = 0

    def _set_level(self, high: bool) -> None:
        if not self._has_level:
            self.emit(self.start, self._signal, int(high))
        self._has_level = True

    def edge(self, time: int) -> None:
        if not self._edges:
            self._first = self._last = time
            self._longest = self._pause
        self._longest = max(self._longest, time - self._last)
        self._last = time
        self._edges += 1
        if self._edges == self._fewest:
            self._set_level(self._first - self.start <= self._longest)
            self.emit(self._first, self._signal, 1)

    def settle(self) -> None:
        self._set_level(False)
        if self._edges >= self._fewest:
            self.emit(self._last, self._signal, 0)
        self._edges = 0

    def finish(self, time: int) -> None:
        self._set_level(False)
        if time - self._last > 2 * self._longest:
            self.settle()


class _Pwm(_Line):
    """Each period is measured from rise to rise, and reported at its start if it is new."""

    # The least change that is not taken for jitter, as a share of the period.
    _JITTER = 0.005

    def __init__(self, emit: Emit, start: int, sample: int) -> None:
        super().__init__(emit, start, _STILL)
        self._sample = sample
        self._began_high = False
        self._rise: int | None = None
        self._fall: int | None = None
        self._duty: float | None = None
        self._period = 0
        self._was_odd = False
        self.others_fell: dict[str, int] = {}

    def sample(self, time: int, high: bool) -> None:
        if time == self.start:
            self._began_high = high
        super().sample(time, high)

    def _report(self, time: int, duty: float, period: int) -> None:
        if self._duty is None and time > self.start:
            self._report(self.start, 100 * self._began_high, 0)
        self._duty, self._period = duty, period
        self.emit(time, "pwm_hz", SECOND / period if period else 0)
        self.emit(time, "pwm_duty", duty)

    def edge(self, time: int) -> None:
        if not self.high:
            self._fall = time
            return
        if self._rise is not None and self._fall is not None and time > self._rise:
            self._cycle(self._rise, self._fall - self._rise, time - self._rise)
        self._rise, self._fall = time, None

    def _cycle(self, rise: int, width: int, period: int) -> None:
        duty = 100 * width / period
        if self._duty is None and rise - self.start <= period:
            rise = self.start
        noise = max(self._sample, self._JITTER * period)
        if self._period and abs(period - self._period) > noise:
            # A controller may cut one period short when it is given a new duty.
            self._was_odd = not self._was_odd
            if not self._was_odd:
                self._report(rise, duty, period)
            return
        self._was_odd = False
        if not self._period or abs(duty - (self._duty or 0)) * period > (100 + duty) * noise:
            self._report(rise, duty, period)

    def settle(self) -> None:
        rise, fall, period = self._rise, self._fall, self._period
        if self.high or (rise is not None and not period):
            self._report(self.start if rise is None else rise, 100, 0)
        if not self.high:
            self._report(self.start if fall is None else self._stop_time(fall, period), 0, 0)
        self._rise = self._fall = None
        self._was_odd = False

    def _stop_time(self, fall: int, period: int) -> int:
        """It stopped between its last fall and the pulse that never came: take the kindest time."""
        due = max(fall, fall if self._rise is None else self._rise + period)
        return min([due, *(time for time in self.others_fell.values() if time >= fall)])

    def finish(self, time: int) -> None:
        if not self._period or time - (self._rise or 0) > 2 * self._period:
            self.settle()


def decode(changes: Iterable[Change], raw: set[str], sample: int) -> Iterator[Change]:
    held: list[tuple[int, int, str, Value]] = []
    serial = count()
    lines: dict[str, _Line] = {}
    pwm: _Pwm | None = None

    def emit(time: int, signal: str, value: Value) -> None:
        heapq.heappush(held, (time, next(serial), signal, value))

    for time, signal, value in changes:
        if pwm is None:
            pwm = _Pwm(emit, time, sample)
            known = {"pwm": pwm,
                     "lvds_raw": _Activity(emit, time, "lvds", _STILL, fewest=3, pause=5 * MS),
                     "scl": _Activity(emit, time, "i2c", 5 * MS, fewest=6, pause=0)}
            lines = {name: line for name, line in known.items() if name in raw}
        for line in lines.values():
            if time > line.deadline:
                line.deadline = math.inf
                line.settle()
            elif signal == END and line.deadline < math.inf:
                line.finish(time)

        if signal in lines:
            lines[signal].sample(time, bool(value))
        else:
            if signal in ("vbl", "sel") and not value:
                pwm.others_fell[signal] = time
            emit(time, signal, value)
        while held and (signal == END or held[0][0] < time - _HOLD_BACK):
            when, _, name, level = heapq.heappop(held)
            yield when, name, level
