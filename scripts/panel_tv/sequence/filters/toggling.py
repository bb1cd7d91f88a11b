# SPDX-License-Identifier: GPL-2.0
"""Work out lvds, i2c, pwm_duty and pwm_hz from lines that toggle.

That a line has stopped is known only later, so every change is held back for a fixed time and
released in order.
"""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import count

from ..capture import END, MS, SECOND, Change, Instant, Value, exactly
from ..notes import Notes

# A line has stopped once it has been still for this long: more than a frame at 24 Hz.
_STILL = 50 * MS
_HOLD_BACK = 6 * _STILL


class _Stream:
    """What the lines share: the changes that are held back, and the other signals' last edges."""

    def __init__(self, start: int, sample: int, notes: Notes) -> None:
        self.start = exactly(start)
        self.sample = sample
        self.notes = notes
        self.held: list[tuple[int, int, Change]] = []
        self.edges: dict[tuple[str, bool], Instant] = {}
        self._serial = count()

    def emit(self, at: Instant, signal: str, value: Value) -> None:
        heapq.heappush(self.held, (at.earliest, next(self._serial), (at, signal, value)))


class _Line:
    name: str
    still = _STILL
    # The signals without which it must not run.
    supplies: tuple[str, ...]

    def __init__(self, stream: _Stream) -> None:
        self.stream = stream
        self.start = stream.start
        self.high = self.began_high = False
        self.deadline: float = self.start.time + self.still

    def sample(self, at: Instant, high: bool) -> None:
        if at.time == self.start.time:
            self.high = self.began_high = high
        elif high != self.high:
            self.high = high
            self.deadline = at.time + self.still
            self.edge(at)

    def ran_at_start(self, first: Instant, pause: int) -> bool:
        """It may have, if its first edge comes within a pause. Not if its supply was off."""
        return (first.time - self.start.time <= pause
                and not any((supply, True) in self.stream.edges for supply in self.supplies))

    def stopped_at_end(self, last: Instant) -> bool:
        """The file ends too soon to tell. It may have, if its supply fell after its last edge."""
        for supply in self.supplies:
            fell = self.stream.edges.get((supply, False))
            if fell and fell.latest >= last.earliest:
                self.stream.notes.add(f"the file ends too soon to show that {self.name} stopped "
                                      f"before {supply} fell; it is taken to have")
                return True
        return False

    def edge(self, at: Instant) -> None:
        raise NotImplementedError

    def settle(self) -> None:
        """The line has stopped."""
        raise NotImplementedError

    def finish(self, time: int) -> None:
        """The capture ends before the deadline."""
        raise NotImplementedError


class _Activity(_Line):
    """High from the first edge of a burst to its last."""

    signal: str
    # A shorter burst is only the line's idle level changing, as a pull-up's does with VCC.
    fewest: int
    # A pause that a running line may make at any time, such as DE's vertical blank.
    pause = 0

    def __init__(self, stream: _Stream) -> None:
        super().__init__(stream)
        self._has_level = self.running = False
        self.edges = self.longest = 0
        self.first = self.last = self._stopped = self.start

    def blur(self) -> int:
        """How long the activity may have gone on before its first edge, and after its last."""
        return 0

    def _set_level(self, high: bool) -> None:
        if not self._has_level:
            self.stream.emit(self.start, self.signal, int(high))
        self._has_level = True

    def _begin(self) -> None:
        if not self.running and self.edges >= self.fewest:
            self.running = True
            self._set_level(self.ran_at_start(self.first, max(self.longest, self.pause)))
            earliest = max(self.first.earliest - self.blur(), self._stopped.earliest + 1)
            self.stream.emit(self.first._replace(earliest=earliest), self.signal, 1)

    def edge(self, at: Instant) -> None:
        if not self.edges:
            self.first = self.last = at
            self.longest = 0
        self.longest = max(self.longest, at.time - self.last.time)
        self.last = at
        self.edges += 1
        # By now the line has shown its longest pause.
        if not self.running and at.time - self.first.time >= self.still:
            self._begin()

    def settle(self) -> None:
        self._begin()
        self._set_level(False)
        if self.running:
            self._stopped = self.last._replace(latest=self.last.latest + self.blur())
            self.stream.emit(self._stopped, self.signal, 0)
        self.edges, self.running = 0, False

    def finish(self, time: int) -> None:
        self._begin()
        self._set_level(False)
        if self.running and (time - self.last.time > 2 * max(self.longest, self.pause)
                             or self.stopped_at_end(self.last)):
            self.settle()


class _Video(_Activity):
    name, signal, supplies, fewest, pause = "lvds_raw", "lvds", ("vcc",), 3, 5 * MS
    # Slower samples than this can miss a whole vertical sync.
    _SLOWEST = MS // 20

    def blur(self) -> int:
        return min(self.longest, self.still) + self.stream.sample

    def edge(self, at: Instant) -> None:
        sample = self.stream.sample
        if sample > self._SLOWEST and self.edges and at.time - self.last.time <= sample:
            self.stream.notes.add("lvds_raw has pulses of one sample, so others may be lost; "
                                  "sample faster")
        super().edge(at)

    def unseen_since(self, end: int) -> int:
        """The time from which video may have run without showing before the file's end."""
        if self.running:
            return end
        if self.edges:
            return self.first.earliest - self.still
        return end - (self.blur() if self.longest else self.still)


class _Scl(_Activity):
    """Its level between transfers is passed on too, since a pull-up can feed an unpowered panel."""

    name, signal, supplies, fewest, still = "scl", "i2c", ("vcc", "lvds"), 6, 5 * MS

    def __init__(self, stream: _Stream) -> None:
        super().__init__(stream)
        self._moves: list[tuple[Instant, bool]] = []

    def sample(self, at: Instant, high: bool) -> None:
        if at.time == self.start.time:
            self.stream.emit(at, self.name, int(high))
        super().sample(at, high)

    def edge(self, at: Instant) -> None:
        super().edge(at)
        if self.edges >= self.fewest:
            self._moves.clear()
        self._moves.append((at, self.high))

    def _pass_on(self) -> None:
        for at, high in self._moves:
            self.stream.emit(at, self.name, int(high))
        self._moves.clear()

    def settle(self) -> None:
        self._pass_on()
        super().settle()

    def finish(self, time: int) -> None:
        self._pass_on()
        super().finish(time)


class _Pwm(_Line):
    """Each period is measured from rise to rise, and reported at its start if it is new."""

    name, supplies = "pwm", ("vbl", "sel")
    # The least change that is not taken for jitter, as a share of the period.
    _JITTER = 0.005

    def __init__(self, stream: _Stream) -> None:
        super().__init__(stream)
        self._rise: Instant | None = None
        self._fall: Instant | None = None
        self._duty: float | None = None
        self._period = 0
        self._was_odd = False

    def _report(self, at: Instant, duty: float, period: int) -> None:
        if self._duty is None and at != self.start:
            self._report(self.start, 100 * self.began_high, 0)
        if duty and self._period:
            # The new duty was set at some time within the first period that shows it.
            at = at._replace(latest=at.latest + self._period)
        self._duty, self._period = duty, period
        self.stream.emit(at, "pwm_hz", SECOND / period if period else 0)
        self.stream.emit(at, "pwm_duty", duty)

    def edge(self, at: Instant) -> None:
        if not self.high:
            self._fall = at
            return
        if self._rise and self._fall and at.time > self._rise.time:
            self._cycle(self._rise, self._fall.time - self._rise.time, at.time - self._rise.time)
        self._rise, self._fall = at, None

    def _cycle(self, rise: Instant, width: int, period: int) -> None:
        duty = 100 * width / period
        if self._duty is None and self.ran_at_start(rise, period):
            rise = self.start
        noise = max(self.stream.sample, self._JITTER * period)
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
        if self.high or (rise and not period):
            self._report(rise or self.start, 100, 0)
        if not self.high:
            if rise and fall and period:
                # It stopped between its last fall and the pulse that never came.
                due = max(fall.time, rise.time + period)
                fall = Instant(due, fall.earliest, max(fall.latest, due + self.stream.sample - 1))
            self._report(fall or self.start, 0, 0)
        self._rise = self._fall = None
        self._was_odd = False

    def finish(self, time: int) -> None:
        if (not self._rise or not self._period or time - self._rise.time > 2 * self._period
                or (self._fall and self.stopped_at_end(self._fall))):
            self.settle()


def decode(changes: Iterable[Change], raw: set[str], sample: int, notes: Notes) -> Iterator[Change]:
    stream: _Stream | None = None
    lines: dict[str, _Line] = {}

    for at, signal, value in changes:
        if stream is None:
            stream = _Stream(at.time, sample, notes)
            lines = {kind.name: kind(stream) for kind in (_Pwm, _Video, _Scl) if kind.name in raw}
        # No change that is still to come can lie before this.
        now = at.time if signal == END else at.earliest
        for line in lines.values():
            if now > line.deadline:
                line.deadline = math.inf
                line.settle()
            elif signal == END and line.deadline < math.inf:
                line.finish(now)

        if signal in lines:
            lines[signal].sample(at, bool(value))
        elif signal != END:
            if at.time > stream.start.time:
                stream.edges[signal, bool(value)] = at
            stream.emit(at, signal, value)
        while stream.held and (signal == END or stream.held[0][0] < now - _HOLD_BACK):
            yield heapq.heappop(stream.held)[2]
        if signal == END:
            if isinstance(video := lines.get(_Video.name), _Video):
                at = at._replace(earliest=min(at.earliest, video.unseen_since(now)))
            yield at, END, 0
