# SPDX-License-Identifier: GPL-2.0
"""Combine the channels of one or more files into the ordered stream of changes for the rules."""

import heapq
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import chain
from typing import cast

from .capture import END, MS, BadInput, Capture, Change, ChangeList, Channel, Sampling, naming_file
from .notes import Notes
from .signals import DISCHARGED, I2C_DATA, NUMERIC, SURE_VIDEO, TOGGLING, TRACED, provided_by


def _require_same_time(verb: str, changes: Sequence[Change], tolerance: int) -> None:
    times = [at.time for at, _, _ in changes]
    if max(times) - min(times) > tolerance:
        raise BadInput(f"the files are not of one capture: they {verb} at {min(times) / MS:g} ms "
                       f"and at {max(times) / MS:g} ms")


def _merge_files(streams: Sequence[Iterator[Change]], sample_period: int) -> Iterator[Change]:
    """Some oscilloscopes save each channel of one capture in a file of its own."""
    firsts = [next(stream) for stream in streams]
    _require_same_time("start", firsts, 0)
    whole_streams = [chain([first], rest) for first, rest in zip(firsts, streams)]
    ends = []
    for change in heapq.merge(*whole_streams, key=lambda change: change[0].earliest):
        _, signal, _ = change
        if signal == END:
            ends.append(change)
        else:
            yield change
    _require_same_time("end", ends, sample_period)
    yield max(ends)


def _listed_changes(file: str, capture: ChangeList, channels: Mapping[int, Channel],
                    notes: Notes) -> Iterator[Change]:
    with naming_file(file):
        yield from capture.changes(channels)
    # Reading the changes may have given the capture more notes.
    for note in capture.notes:
        notes.add(note)


class Waveform:
    """The stream of changes, the signals in it, its sampling, and the notes about it."""

    def __init__(self, captures: Mapping[str, Capture], names: Sequence[str],
                 channels: Mapping[int, Channel], files: ExitStack) -> None:
        """The keys of captures are file names. Those of channels are indexes of names."""
        self._files = files
        carried = {channel.signal for channel in channels.values()}
        self.signals: set[str] = set()
        for signal in carried:
            self.signals.update(provided_by(signal))
        # The notes are complete only once all the changes have been read.
        self.notes = Notes()
        self.notes.is_trace = any(capture.is_trace for capture in captures.values())
        if self.notes.is_trace:
            if len(captures) > 1:
                raise BadInput("a trace has a clock of its own; give it without other files")
            self.signals.add(TRACED)
            if "lvds" in carried:
                self.signals.add(SURE_VIDEO)

        first_index = 0
        used, streams = [], []
        for file, capture in captures.items():
            own_channels = {index: channels[first_index + index]
                            for index in range(len(capture.names))
                            if first_index + index in channels}
            first_index += len(capture.names)
            if own_channels:
                used.append(capture)
                streams.append(self._read(file, capture, own_channels))

        self.sampling = Sampling(max(capture.sampling.step for capture in used),
                                 max(capture.sampling.rounding for capture in used))
        self.notes.add_unused_channels(names, channels)
        self.notes.add_slow_sampling(self.sampling.step, has_pwm="pwm" in carried)
        self.changes = streams[0] if len(used) == 1 else _merge_files(streams, self.sampling.period)
        if len(used) > 1 or not used[0].is_exact or not carried.isdisjoint(TOGGLING):
            self._add_filters(carried)

    def _read(self, file: str, capture: Capture,
              channels: Mapping[int, Channel]) -> Iterator[Change]:
        analogue = [channel.signal for index, channel in channels.items()
                    if capture.may_be_analogue(index)
                    and channel.signal not in (*NUMERIC, I2C_DATA)]
        if isinstance(capture, ChangeList) and not analogue:
            changes = _listed_changes(file, capture, channels, self.notes)
        else:
            with naming_file(file):
                changes = self._digitise(capture, channels, analogue)
        for note in capture.notes:
            self.notes.add(note)
        for index, channel in channels.items():
            if channel.threshold is not None and not capture.may_be_analogue(index):
                self.notes.add(f"--threshold is not used for {channel.signal}, a logic channel")
        return changes

    def _digitise(self, capture: Capture, channels: Mapping[int, Channel],
                  analogue: Sequence[str]) -> Iterator[Change]:
        # These imports load NumPy, which is slow, and which other captures do not need.
        from .samples.blocks import Samples, SpooledChanges
        from .samples.digitiser import Digitiser

        samples: Samples
        if isinstance(capture, ChangeList):
            samples = SpooledChanges(capture, analogue, self._files)
        else:
            samples = cast(Samples, capture)
        digitiser = Digitiser(samples, channels, analogue, self.notes, self._files)
        if DISCHARGED in digitiser.signals:
            self.signals.add(DISCHARGED)
        # Edges that are only noise would break rules that the board has kept.
        for signal in self.notes.noisy:
            self.signals.difference_update(provided_by(signal))
        return digitiser.changes()

    def _add_filters(self, carried: set[str]) -> None:
        # An exact capture needs none of these, and starts sooner without their imports.
        from .filters.chopping import join_chopped_pulses
        from .filters.ordering import in_most_lenient_order
        from .filters.toggling import decode_toggling_lines

        if "lvds" in carried:
            self.changes = self.notes.watch_lvds(self.changes)
        if toggling := carried.intersection(TOGGLING):
            self.changes = decode_toggling_lines(self.changes, toggling, self.sampling.period,
                                                 self.notes)
        self.changes = in_most_lenient_order(self.changes)
        for signal in ("blon", "light"):
            if signal in carried:
                self.changes = join_chopped_pulses(self.changes, signal, self.notes)
