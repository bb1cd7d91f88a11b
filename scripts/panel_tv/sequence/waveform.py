# SPDX-License-Identifier: GPL-2.0
"""The files' channels, turned into the one ordered stream of signals that the rules expect."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain
from typing import cast

from .capture import END, MS, BadInput, Capture, Change, Channel, Header, Sampling
from .readers.detect import blaming
from .notes import Notes
from .signals import DISCHARGED, NUMBERS, RAW, SURE_VIDEO, TEXT, TRACED, provided


def _joined(streams: Sequence[Iterator[Change]], period: int) -> Iterator[Change]:
    """Some oscilloscopes save a file for each channel of one capture."""
    def check(verb: str, changes: Sequence[Change], slack: int) -> None:
        first, last = min(changes)[0].time, max(changes)[0].time
        if last - first > slack:
            raise BadInput(f"the files are not of one capture: they {verb} at {first / MS:g} ms "
                           f"and at {last / MS:g} ms")

    firsts = [next(stream) for stream in streams]
    check("start", firsts, 0)
    ends = []
    for change in heapq.merge(*(chain([first], rest) for first, rest in zip(firsts, streams)),
                              key=lambda change: change[0].earliest):
        if change[1] == END:
            ends.append(change)
        else:
            yield change
    check("end", ends, period)
    yield max(ends)


def _streamed(file: str, capture: Capture, channels: Mapping[int, Channel]) -> Iterator[Change]:
    with blaming(file):
        yield from capture.changes(channels)


class Waveform:
    def __init__(self, captures: Mapping[str, Header], names: Sequence[str],
                 channels: Mapping[int, Channel], files: ExitStack) -> None:
        """The captures are keyed by their file's name, and their channels are counted through."""
        carried = {channel.signal for channel in channels.values()}
        raw = carried & RAW.keys()
        self.signals = {each for signal in carried for each in provided(signal)}
        # Complete only once the changes have been read.
        self.notes = Notes()
        self.notes.traced = any(capture.traced for capture in captures.values())
        if self.notes.traced:
            if len(captures) > 1:
                raise BadInput("a trace has a clock of its own; give it without other files")
            self.signals.add(TRACED)
            if "lvds" in carried:
                self.signals.add(SURE_VIDEO)

        before = 0
        used, streams = [], []
        for file, capture in captures.items():
            own = {index: channels[before + index] for index in range(len(capture.names))
                   if before + index in channels}
            before += len(capture.names)
            if own:
                used.append(capture)
                streams.append(self._read(file, capture, own, files))
        self.sampling = Sampling(max(capture.sampling.step for capture in used),
                                 max(capture.sampling.rounding for capture in used))
        self.notes.about_channels(names, channels, self.sampling.step)
        self.changes = streams[0] if len(used) == 1 else _joined(streams, self.sampling.period)
        if len(used) == 1 and used[0].exact and not raw:
            return

        from .filters.chopping import bridge
        from .filters.ordering import most_lenient
        from .filters.toggling import decode
        if "lvds" in carried:
            self.changes = self.notes.watch_lvds(self.changes)
        if raw:
            self.changes = decode(self.changes, raw, self.sampling.period, self.notes)
        self.changes = most_lenient(self.changes)
        for signal in sorted(carried & {"light", "blon"}):
            self.changes = bridge(self.changes, signal, self.notes)

    def _read(self, file: str, capture: Header, channels: Mapping[int, Channel],
              files: ExitStack) -> Iterator[Change]:
        analogue = [channel.signal for index, channel in channels.items()
                    if capture.may_be_analogue(index) and channel.signal not in (*NUMBERS, TEXT)]
        if isinstance(capture, Capture) and not analogue:
            changes = _streamed(file, capture, channels)
        else:
            from .samples.digitiser import Digitised
            from .samples.blocks import Samples, Spooled
            samples = (Spooled(capture, files) if isinstance(capture, Capture) else
                       cast(Samples, capture))
            with blaming(file):
                digitised = Digitised(samples, channels, analogue, self.notes, files)
            self.signals |= digitised.signals & {DISCHARGED}
            changes = digitised.changes()
        for note in capture.notes:
            self.notes.add(note)
        for index, channel in channels.items():
            if channel.threshold is not None and not capture.may_be_analogue(index):
                self.notes.add(f"--threshold is not used for {channel.signal}, a logic channel")
        return changes
