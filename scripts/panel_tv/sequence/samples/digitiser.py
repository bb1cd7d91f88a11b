# SPDX-License-Identifier: GPL-2.0
"""Turn blocks of samples into a stream of changes in which every logic signal is 0 or 1.

A channel's threshold and hysteresis depend on its levels and its noise, which are known only at the
end of the file. So the first pass surveys every block, and keeps its least and greatest sample. The
second pass loads only the blocks in which a channel comes near its threshold.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from operator import itemgetter

from ..capture import END, Change, Channel, Instant
from ..notes import Notes
from ..signals import DISCHARGED
from ..spool import Spool
from .blocks import Samples, Series
from .comparator import ChangeFinder, Earliest, Edge, EdgeFinder
from .levels import Levels
from .survey import Span, Survey
from .thresholds import Threshold

# The span of each signal in one block. It is None for a channel that cannot be analogue.
_Spans = dict[str, Span | None]


class _Output:
    """The edges of one signal, which are found in the samples of its source signal."""

    def __init__(self, signal: str, source: str, finder: EdgeFinder, files: ExitStack) -> None:
        self.signal, self.source, self.finder = signal, source, finder
        self.edges: Spool[Edge] = Spool(files)

    def needs(self, spans: _Spans) -> bool:
        return self.source in spans and self.finder.needs(spans[self.source])

    def __iter__(self) -> Iterator[tuple[tuple[int, int], Change]]:
        """Yield each change with the key by which it is sorted."""
        for earliest, position, time, latest, value in self.edges:
            yield (earliest, position), (Instant(time, earliest, latest), self.signal, value)


class Digitiser:
    """The constructor reads the whole capture, and keeps its edges in temporary files."""

    def __init__(self, samples: Samples, channels: Mapping[int, Channel], analogue: Sequence[str],
                 notes: Notes, files: ExitStack) -> None:
        """analogue lists the signals whose channels may be analogue."""
        self._samples, self._notes = samples, notes
        self._outputs: list[_Output] = []
        self._thresholds: list[Threshold] = []

        surveys = {signal: Survey() for signal in analogue}
        all_spans: Spool[_Spans] = Spool(files)
        for block in samples.blocks(channels):
            spans: _Spans = {}
            for signal, series in block.items():
                spans[signal] = surveys[signal].add(series) if signal in surveys else None
            all_spans.add(spans)

        for channel in channels.values():
            for signal, finder in self._finders(channel, surveys.get(channel.signal)).items():
                self._outputs.append(_Output(signal, channel.signal, finder, files))
        self._find_edges(all_spans)
        for threshold in self._thresholds:
            threshold.review()
        self.signals = {output.signal for output in self._outputs}

    def _finders(self, channel: Channel, survey: Survey | None) -> dict[str, EdgeFinder]:
        """Return a finder for each signal that the channel gives."""
        signal, samples = channel.signal, self._samples
        if survey is None:
            return {signal: ChangeFinder(channel, samples.lists_changes, to_logic_levels=False)}
        is_out_of_range = math.isinf(survey.least)
        if is_out_of_range:
            self._notes.add(f"{signal} has no sample within the instrument's range")
        if is_out_of_range or (survey.is_logic and channel.threshold is None):
            return {signal: ChangeFinder(channel, samples.lists_changes, to_logic_levels=True)}

        levels = Levels(survey, samples.end, samples.sampling.step)
        threshold = Threshold(channel, levels, self._notes)
        self._thresholds.append(threshold)
        finders: dict[str, EdgeFinder] = {signal: threshold.comparator}
        if signal == "vcc" and (discharge := threshold.discharge_comparator()):
            finders[DISCHARGED] = discharge
        return finders

    def _earliest(self, series: Series) -> Earliest:
        sampling, start = self._samples.sampling, self._samples.start
        if sampling.every_row:
            return series.earliest
        return lambda index: sampling.instant(series.time(index), start).earliest

    def _find_edges(self, all_spans: Spool[_Spans]) -> None:
        for spans, load in zip(all_spans, self._samples.loaders(), strict=True):
            outputs = [output for output in self._outputs if output.needs(spans)]
            if not outputs:
                continue
            block = load({output.source for output in outputs})
            for output in outputs:
                series = block[output.source]
                for edge in output.finder.edges(series, self._earliest(series)):
                    output.edges.add(edge)
        for output in self._outputs:
            if last := output.finder.unfinished_edge(self._samples.end):
                output.edges.add(last)

    def changes(self) -> Iterator[Change]:
        for _, change in heapq.merge(*self._outputs, key=itemgetter(0)):
            yield change
        yield self._samples.sampling.instant(self._samples.end, self._samples.start), END, 0
