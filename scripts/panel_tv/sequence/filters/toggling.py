# SPDX-License-Identifier: GPL-2.0
"""Decode the lines that toggle: lvds from lvds_raw, i2c from scl, and the duty and rate of pwm.

A line is known to have stopped only some time after its last edge. So all changes are held back for
a fixed time, during which a decoder may still add earlier ones, and are then released in order.
"""

import heapq
import math
from collections.abc import Iterable, Iterator
from itertools import count

from ..capture import END, MS, SECOND, Change, Instant, Value, exactly
from ..notes import Notes

# A line has stopped once it has had no edge for this long, which is more than a frame at 24 Hz.
_TIMEOUT = 50 * MS
_HOLD_BACK = 6 * _TIMEOUT


class _Context:
    """What the decoders share: the changes that are held back, and other signals' last edges."""

    def __init__(self, start: int, sample_period: int, notes: Notes) -> None:
        self.start = exactly(start)
        self.sample_period = sample_period
        self.notes = notes
        # The keys are a signal, and True for its rise or False for its fall.
        self.last_edges: dict[tuple[str, bool], Instant] = {}
        # A heap, in the order of the earliest time and then of arrival.
        self._held: list[tuple[int, int, Change]] = []
        self._arrival = count()

    def emit(self, at: Instant, signal: str, value: Value) -> None:
        heapq.heappush(self._held, (at.earliest, next(self._arrival), (at, signal, value)))

    def release(self, before: float) -> Iterator[Change]:
        while self._held and self._held[0][0] < before:
            _, _, change = heapq.heappop(self._held)
            yield change


class _Decoder:
    # The name of the line.
    line: str
    # The signals without which the line must not run.
    supplies: tuple[str, ...]
    timeout = _TIMEOUT

    def __init__(self, context: _Context) -> None:
        self.context = context
        self.start = context.start
        self.is_high = self.began_high = False
        # If the line has no edge until this time, it has stopped.
        self.deadline: float = self.start.time + self.timeout

    def on_value(self, at: Instant, is_high: bool) -> None:
        if at.time == self.start.time:
            self.is_high = self.began_high = is_high
        elif is_high != self.is_high:
            self.is_high = is_high
            self.deadline = at.time + self.timeout
            self.on_edge(at)

    def ran_at_start(self, first_edge: Instant, pause: int) -> bool:
        """Return True if the line may already have been running when the capture began.

        It may, if its first edge comes within one of its pauses, unless a supply has since come on.
        """
        supply_rose = any((supply, True) in self.context.last_edges for supply in self.supplies)
        return first_edge.time - self.start.time <= pause and not supply_rose

    def stopped_before_supply(self, last_edge: Instant) -> bool:
        """The capture ends too soon to tell, so assume it if a supply fell after the last edge."""
        for supply in self.supplies:
            fell = self.context.last_edges.get((supply, False))
            if fell and fell.latest >= last_edge.earliest:
                self.context.notes.add(f"the file ends too soon to show that {self.line} stopped "
                                       f"before {supply} fell; it is taken to have")
                return True
        return False

    def on_edge(self, at: Instant) -> None:
        raise NotImplementedError

    def on_stop(self) -> None:
        """This is called when the deadline has passed."""
        raise NotImplementedError

    def on_capture_end(self, time: int) -> None:
        """This is called if the capture ends before the deadline."""
        raise NotImplementedError


class _BurstDecoder(_Decoder):
    """Gives a signal that is high from the first edge of a burst on the line to its last."""

    signal: str
    # Fewer edges are no burst. They are the idle level changing, as a pull-up's does with VCC.
    fewest_edges: int
    # A running line may pause this long at any time, as DE does during the vertical blank.
    usual_pause = 0

    def __init__(self, context: _Context) -> None:
        super().__init__(context)
        self._has_first_level = False
        self._last_stop = self.start
        # These describe the present burst, which is running once its start has been emitted.
        self.is_running = False
        self.edge_count = self.longest_pause = 0
        self.first_edge = self.last_edge = self.start

    def uncertainty(self) -> int:
        """Return how long the activity may have gone on before its first edge or after its last."""
        return 0

    def _emit_first_level(self, is_high: bool) -> None:
        if not self._has_first_level:
            self.context.emit(self.start, self.signal, int(is_high))
        self._has_first_level = True

    def _emit_start(self) -> None:
        if self.is_running or self.edge_count < self.fewest_edges:
            return
        self.is_running = True
        pause = max(self.longest_pause, self.usual_pause)
        self._emit_first_level(self.ran_at_start(self.first_edge, pause))
        earliest = max(self.first_edge.earliest - self.uncertainty(), self._last_stop.earliest + 1)
        self.context.emit(self.first_edge._replace(earliest=earliest), self.signal, 1)

    def on_edge(self, at: Instant) -> None:
        if not self.edge_count:
            self.first_edge = self.last_edge = at
            self.longest_pause = 0
        self.longest_pause = max(self.longest_pause, at.time - self.last_edge.time)
        self.last_edge = at
        self.edge_count += 1
        # The start's uncertainty depends on the longest pause, which the line has shown by now.
        if not self.is_running and at.time - self.first_edge.time >= self.timeout:
            self._emit_start()

    def on_stop(self) -> None:
        self._emit_start()
        self._emit_first_level(False)
        if self.is_running:
            latest = self.last_edge.latest + self.uncertainty()
            self._last_stop = self.last_edge._replace(latest=latest)
            self.context.emit(self._last_stop, self.signal, 0)
        self.edge_count, self.is_running = 0, False

    def on_capture_end(self, time: int) -> None:
        self._emit_start()
        self._emit_first_level(False)
        if not self.is_running:
            return
        is_overdue = time - self.last_edge.time > 2 * max(self.longest_pause, self.usual_pause)
        if is_overdue or self.stopped_before_supply(self.last_edge):
            self.on_stop()


class _VideoDecoder(_BurstDecoder):
    line = "lvds_raw"
    signal = "lvds"
    supplies = ("vcc",)
    fewest_edges = 3
    usual_pause = 5 * MS
    # Samples that are further apart than this can miss a whole vertical sync.
    _LONGEST_SAMPLE = MS // 20

    def uncertainty(self) -> int:
        return min(self.longest_pause, self.timeout) + self.context.sample_period

    def on_edge(self, at: Instant) -> None:
        sample = self.context.sample_period
        if (sample > self._LONGEST_SAMPLE and self.edge_count
                and at.time - self.last_edge.time <= sample):
            self.context.notes.add("lvds_raw has pulses of one sample, so others may be lost; "
                                   "sample faster")
        super().on_edge(at)

    def earliest_unseen_start(self, end: int) -> int:
        """Return the earliest time at which video could start, yet not show before the end."""
        if self.is_running:
            return end
        if self.edge_count:
            return self.first_edge.earliest - self.timeout
        return end - (self.uncertainty() if self.longest_pause else self.timeout)


class _SclDecoder(_BurstDecoder):
    """Also passes on SCL's level between transfers, since a pull-up can feed an unpowered panel."""

    line = "scl"
    signal = "i2c"
    supplies = ("vcc", "lvds")
    fewest_edges = 6
    timeout = 5 * MS

    def __init__(self, context: _Context) -> None:
        super().__init__(context)
        # The edges to pass on. Of a transfer, only the last edge is kept.
        self._idle_edges: list[tuple[Instant, bool]] = []

    def on_value(self, at: Instant, is_high: bool) -> None:
        if at.time == self.start.time:
            self.context.emit(at, self.line, int(is_high))
        super().on_value(at, is_high)

    def on_edge(self, at: Instant) -> None:
        super().on_edge(at)
        if self.edge_count >= self.fewest_edges:
            self._idle_edges.clear()
        self._idle_edges.append((at, self.is_high))

    def _emit_idle_edges(self) -> None:
        for at, is_high in self._idle_edges:
            self.context.emit(at, self.line, int(is_high))
        self._idle_edges.clear()

    def on_stop(self) -> None:
        self._emit_idle_edges()
        super().on_stop()

    def on_capture_end(self, time: int) -> None:
        self._emit_idle_edges()
        super().on_capture_end(time)


class _PwmDecoder(_Decoder):
    """Measures each cycle from rise to rise, and emits a new duty or period at its start."""

    line = "pwm"
    supplies = ("vbl", "sel")
    # A change of less than this share of the period is taken for jitter.
    _JITTER = 0.005

    def __init__(self, context: _Context) -> None:
        super().__init__(context)
        # The edges of the cycle that is under way.
        self._rise: Instant | None = None
        self._fall: Instant | None = None
        # What was last emitted. The period is 0 while the line does not toggle.
        self._duty: float | None = None
        self._period = 0
        self._skipped_last_cycle = False

    def _emit(self, at: Instant, duty: float, period: int) -> None:
        if self._duty is None and at != self.start:
            self._emit(self.start, 100 if self.began_high else 0, 0)
        if duty and self._period:
            # The new duty was set at some time within the first cycle that shows it.
            at = at._replace(latest=at.latest + self._period)
        self._duty, self._period = duty, period
        self.context.emit(at, "pwm_hz", SECOND / period if period else 0)
        self.context.emit(at, "pwm_duty", duty)

    def on_edge(self, at: Instant) -> None:
        if not self.is_high:
            self._fall = at
            return
        if self._rise and self._fall and at.time > self._rise.time:
            self._on_cycle(self._rise, width=self._fall.time - self._rise.time,
                           period=at.time - self._rise.time)
        self._rise, self._fall = at, None

    def _on_cycle(self, rise: Instant, width: int, period: int) -> None:
        duty = 100 * width / period
        if self._duty is None and self.ran_at_start(rise, period):
            rise = self.start
        error = max(self.context.sample_period, self._JITTER * period)
        has_new_period = abs(period - self._period) > error
        # The width and the period may each be wrong by the error.
        has_new_duty = abs(duty - (self._duty or 0)) * period > (100 + duty) * error

        if self._period and has_new_period and not self._skipped_last_cycle:
            # A controller may cut one cycle short when it is given a new duty.
            self._skipped_last_cycle = True
            return
        self._skipped_last_cycle = False
        if not self._period or has_new_period or has_new_duty:
            self._emit(rise, duty, period)

    def on_stop(self) -> None:
        rise, fall, period = self._rise, self._fall, self._period
        # A line that stays high is at 100%, and so is a single pulse.
        if self.is_high or (rise and not period):
            self._emit(rise or self.start, 100, 0)
        if not self.is_high:
            if rise and fall and period:
                # The PWM stopped between its last fall and the rise that did not come.
                due = max(fall.time, rise.time + period)
                latest = max(fall.latest, due + self.context.sample_period - 1)
                fall = Instant(due, fall.earliest, latest)
            self._emit(fall or self.start, 0, 0)
        self._rise = self._fall = None
        self._skipped_last_cycle = False

    def on_capture_end(self, time: int) -> None:
        if (not self._rise or not self._period or time - self._rise.time > 2 * self._period
                or (self._fall and self.stopped_before_supply(self._fall))):
            self.on_stop()


def decode_toggling_lines(changes: Iterable[Change], lines: set[str], sample_period: int,
                          notes: Notes) -> Iterator[Change]:
    """Replace the changes of these lines with those of the signals that are decoded from them."""
    context: _Context | None = None
    decoders: dict[str, _Decoder] = {}

    for at, signal, value in changes:
        if context is None:
            context = _Context(at.time, sample_period, notes)
            for decoder_class in (_PwmDecoder, _VideoDecoder, _SclDecoder):
                if decoder_class.line in lines:
                    decoders[decoder_class.line] = decoder_class(context)

        # No change that is still to come can lie before this time.
        now = at.time if signal == END else at.earliest
        for decoder in decoders.values():
            if now > decoder.deadline:
                decoder.deadline = math.inf
                decoder.on_stop()
            elif signal == END and decoder.deadline < math.inf:
                decoder.on_capture_end(now)

        if signal == END:
            yield from context.release(before=math.inf)
            # Video that has not shown yet must not be counted as late, so the end may be earlier.
            video = decoders.get(_VideoDecoder.line)
            if isinstance(video, _VideoDecoder):
                at = at._replace(earliest=min(at.earliest, video.earliest_unseen_start(now)))
            yield at, END, 0
            return
        if signal in decoders:
            decoders[signal].on_value(at, bool(value))
        else:
            if at.time > context.start.time:
                context.last_edges[signal, bool(value)] = at
            context.emit(at, signal, value)
        yield from context.release(before=now - _HOLD_BACK)
