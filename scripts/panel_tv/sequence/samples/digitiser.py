# SPDX-License-Identifier: GPL-2.0
"""Turn volts into edges.

A channel's levels are known only at the end of the file, so there are two readings. The first
surveys every block. The second loads only the blocks in which a channel comes near its threshold.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack

from .blocks import Samples, Series
from ..capture import END, Change, Channel, Instant
from .comparator import Changes, Earliest, Edge, Finder
from .levels import Levels
from ..notes import Notes
from ..signals import DISCHARGED
from ..spool import Spool
from .survey import Span, Survey
from .thresholds import Threshold


class _Output:
    """The edges of one signal, and the signal whose samples they come from."""

    def __init__(self, signal: str, source: str, finder: Finder, files: ExitStack) -> None:
        self.signal, self.source, self.finder = signal, source, finder
        self.edges: Spool[Edge] = Spool(files)

    def __iter__(self) -> Iterator[tuple[tuple[int, int], Change]]:
        for earliest, place, time, latest, value in self.edges:
            yield (earliest, place), (Instant(time, earliest, latest), self.signal, value)


class Digitised:
    """Reads the whole capture at once. Its changes then have every logic signal as 0 or 1."""

    def __init__(self, samples: Samples, channels: Mapping[int, Channel], analogue: Sequence[str],
                 notes: Notes, files: ExitStack) -> None:
        self._samples, self._notes, self._files = samples, notes, files
        self._outputs: list[_Output] = []
        self._thresholds: list[Threshold] = []

        surveys = {signal: Survey() for signal in analogue}
        spans: Spool[dict[str, Span | None]] = Spool(files)
        for block in samples.blocks(channels):
            spans.add({signal: surveys[signal].add(series) if signal in surveys else None
                       for signal, series in block.items()})
        for channel in channels.values():
            self._add_outputs(channel, surveys.get(channel.signal))
        self._find_edges(spans)
        for threshold in self._thresholds:
            threshold.review()
        self.signals = {output.signal for output in self._outputs}

    def _add_outputs(self, channel: Channel, survey: Survey | None) -> None:
        signal, samples = channel.signal, self._samples
        out_of_range = survey is not None and math.isinf(survey.least)
        if out_of_range:
            self._notes.add(f"{signal} has no sample within the instrument's range")
        finders: dict[str, Finder]
        if not survey or out_of_range or (survey.is_logic and channel.threshold is None):
            finders = {signal: Changes(channel, samples.has_events, makes_levels=bool(survey))}
        else:
            threshold = Threshold(channel, Levels(survey, samples.end, samples.sampling.step),
                                  self._notes)
            self._thresholds.append(threshold)
            finders = {signal: threshold.comparator}
            if signal == "vcc" and (discharge := threshold.discharge()):
                finders[DISCHARGED] = discharge
        self._outputs += [_Output(name, signal, finder, self._files)
                          for name, finder in finders.items()]

    def _earliest(self, series: Series) -> Earliest:
        sampling, start = self._samples.sampling, self._samples.start
        if sampling.every_row:
            return series.earliest
        return lambda index: sampling.instant(series.time(index), start).earliest

    def _find_edges(self, spans: Spool[dict[str, Span | None]]) -> None:
        for span, load in zip(spans, self._samples.loaders(), strict=True):
            outputs = [output for output in self._outputs
                       if output.source in span and output.finder.needs(span[output.source])]
            block = load({output.source for output in outputs}) if outputs else {}
            for output in outputs:
                series = block[output.source]
                for edge in output.finder.edges(series, self._earliest(series)):
                    output.edges.add(edge)
        for output in self._outputs:
            if last := output.finder.last_edge(self._samples.end):
                output.edges.add(last)

    def changes(self) -> Iterator[Change]:
        for _, change in heapq.merge(*self._outputs, key=lambda edge: edge[0]):
            yield change
        yield self._samples.sampling.instant(self._samples.end, self._samples.start), END, 0
