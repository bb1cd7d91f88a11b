# SPDX-License-Identifier: GPL-2.0
"""Read a CSV capture, which has a column for each channel and a row for each sample or change.

The file is read once, in chunks of text, and each chunk becomes a block of samples. The digitiser
later asks again for the blocks that may have edges. To spare parsing those twice, a channel's
samples are saved in a temporary file for each block in which that channel moves far. Any other
block that the digitiser asks for is fetched from the file again. A pipe does not allow that, so all
of its samples are saved.
"""

import math
import zlib
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, suppress
from functools import partial
from typing import NamedTuple

import numpy as np

from ..capture import MS, UNKNOWN_LAYOUT, BadInput, Channel, FileOptions, Sampling, quoted
from ..readers.csv_header import Header
from ..readers.csv_layout import Layout
from ..readers.text import Chunk, Text, make_chunk
from ..signals import I2C_DATA
from ..spool import Spool
from .blocks import Block, Floats, Loader, Series, Values
from .csv_columns import ChannelReader, read_times
from .csv_no_data import CompleteRows
from .csv_rows import Rows, read_irregular, read_regular
from .number_cache import NumberCache
from .packing import Packed, pack, unpack
from .spacing import Spacing

# --sample-rate gets a note if it differs from the rate of the rows by more than this share.
_RATE_TOLERANCE = 0.02
# A channel that moves this far within a block probably has an edge there. This affects only speed.
_LIKELY_EDGE_VOLTS = 0.5


class _Parsed(NamedTuple):
    rows: Rows
    # Each row's time in the file's own unit, or the row's number if the file has no times.
    ticks: Floats
    # Each signal's values, in the file's own unit.
    values: Mapping[str, Values]

    def only(self, kept: slice) -> "_Parsed":
        columns = {index: column[kept] for index, column in self.rows.columns.items()}
        return _Parsed(Rows(columns, self.rows.lines[kept], self.rows.is_regular), self.ticks[kept],
                       {signal: column[kept] for signal, column in self.values.items()})


class _BlockStart(NamedTuple):
    """What a block needs to know of the blocks before it."""

    # The number of rows before the block.
    row: int
    # The earliest time at which a change that the block's first row shows may have come.
    earliest: int


# These are plain tuples, so that a Spool can store them.
# A chunk's first line, its position in the file, the hash of its text, and whether it is regular.
_Bookmark = tuple[int, int, int, bool]
# The time offset of a block's first row, the steps from row to row, and some signals' values.
_SavedSamples = tuple[float, Packed, dict[str, Packed]]
# All that is kept of a block. It begins with the two fields of its _BlockStart.
_Record = tuple[int, int, _Bookmark, _SavedSamples | None]


class CsvTable:
    """Implements both Capture and Samples."""

    is_exact = is_trace = lists_changes = False

    def __init__(self, text: Text, options: FileOptions, files: ExitStack) -> None:
        self._text = text
        self._header = Header(text.lines())
        self._layout = Layout(self._header, options.period, options.time_unit)
        self._given_period = options.period
        self._tick = float(self._layout.tick)
        self._readers: dict[str, ChannelReader] = {}
        self._time_columns: list[int] = []
        self._caches: dict[int, NumberCache] = {}
        self._complete_rows = CompleteRows()
        # The rows that have been read, whether or not they have data.
        self._rows_read = 0
        # The time of the row at which a channel loses its data, if there is one.
        self._end_of_data: int | None = None
        # Noise does not repeat, so it is quicker and no worse to look only for runs of one byte.
        self._records: Spool[_Record] = Spool(files, batch_size=1, strategy=zlib.Z_RLE)

        self.names = [column.name for column in self._layout.columns]
        self.notes = self._layout.notes
        period = self._layout.period or 1
        step = max(math.floor(period), 1)
        self.sampling = Sampling(step, math.ceil(period) - step)
        self.start = self.end = 0

    def may_be_analogue(self, index: int) -> bool:
        return True

    def blocks(self, channels: Mapping[int, Channel]) -> Iterator[Block]:
        self._choose_columns(channels)
        spacing = Spacing(
            judged=[reader.index for reader in self._readers.values()],
            all_but_times=[index for index in range(self._layout.width)
                           if index not in self._time_columns])
        row_count = earliest = last_line = 0
        last_tick: float | None = None

        for whole_chunk in self._text.chunks(last_pass=True):
            chunk = self._without_header(whole_chunk)
            first_row = self._rows_read
            all_rows = self._parse_next(chunk)
            if all_rows is None:
                continue
            parsed = self._with_data(all_rows)
            if not parsed.rows.lines:
                continue
            first_time = self._time(parsed.ticks.item(0))
            if row_count == 0:
                self.start = earliest = first_time
            elif first_time > self.end:
                earliest = self.end + 1
            for signal, reader in self._readers.items():
                reader.classify(parsed.values[signal], parsed.rows.lines)
            if self._time_columns:
                self._measure_spacing(spacing, chunk, parsed, last_tick)

            start = _BlockStart(first_row, earliest)
            offsets = self._offsets(parsed.ticks)
            # The digitiser always loads the first block, for the first levels. A block that has
            # lost some rows would get them back if it were read from the file again.
            save_all = row_count == 0 or len(offsets) < len(all_rows.ticks)
            self._remember(start, whole_chunk, parsed, offsets, save_all)
            block = self._block(start, offsets, parsed.values)
            yield block

            earliest = next(iter(block.values())).earliest(len(offsets) - 1)
            row_count += len(offsets)
            last_line, last_tick = parsed.rows.lines[-1], parsed.ticks.item(-1)
            self.end = self._time(parsed.ticks.item(-1))

        self._finish(row_count, last_line, spacing)

    def loaders(self) -> Iterator[Loader]:
        for record in self._records:
            yield partial(self._load, record)

    def _choose_columns(self, channels: Mapping[int, Channel]) -> None:
        time_columns = set()
        for index, channel in channels.items():
            column = self._layout.columns[index]
            self._readers[channel.signal] = ChannelReader(column, channel)
            self._caches[column.index] = NumberCache()
            if column.time_index is not None:
                time_columns.add(column.time_index)
        self._time_columns = sorted(time_columns)

    def _without_header(self, chunk: Chunk) -> Chunk:
        header_lines = self._header.first_row_line - chunk.first_line
        if header_lines <= 0:
            return chunk
        # The last part is empty if the header is longer than the chunk.
        rest = chunk.text.split("\n", header_lines)[-1]
        return make_chunk(rest, self._header.first_row_line, chunk.position)

    def _parse_next(self, chunk: Chunk) -> _Parsed | None:
        """Parse a chunk for the first time."""
        if not chunk.text:
            return None
        try:
            parsed = self._parse(chunk, self._rows_read, self._readers.keys())
        except BadInput as error:
            # If the very first row does not fit, the header has probably been misunderstood.
            if error.line == self._header.first_row_line:
                raise BadInput(f"{error}; {UNKNOWN_LAYOUT}") from None
            raise
        if parsed:
            self._rows_read += len(parsed.ticks)
        return parsed

    def _with_data(self, parsed: _Parsed) -> _Parsed:
        """Return the rows of the next chunk in which every channel has data."""
        volts = {signal: self._readers[signal].in_volts(column)
                 for signal, column in parsed.values.items() if signal != I2C_DATA}
        kept = self._complete_rows.find(volts, parsed.rows.lines)
        if self._complete_rows.has_ended and self._end_of_data is None:
            self._end_of_data = self._time(parsed.ticks.item(kept.stop))
        return parsed.only(kept)

    def _parse(self, chunk: Chunk, first_row: int, signals: Collection[str],
               may_be_regular: bool = True) -> _Parsed | None:
        """Return None if the chunk has no row of samples."""
        if may_be_regular and (rows := self._read_regular(chunk, signals)):
            # A bad cell may be in a line to leave out. If not, it is reported below, with its text.
            with suppress(BadInput):
                return self._convert(rows, first_row, signals)
        rows = read_irregular(chunk, self._layout)
        return self._convert(rows, first_row, signals) if rows.lines else None

    def _read_regular(self, chunk: Chunk, signals: Collection[str]) -> Rows | None:
        readers = [self._readers[signal] for signal in signals]
        numeric = [reader.index for reader in readers if not reader.is_textual]
        textual = [reader.index for reader in readers if reader.is_textual]
        if len(self._time_columns) > 1:
            textual += self._time_columns
        else:
            numeric += self._time_columns
        return read_regular(chunk, self._layout, numeric, textual, self._caches)

    def _convert(self, rows: Rows, first_row: int, signals: Collection[str]) -> _Parsed:
        if self._time_columns:
            ticks = read_times(rows, self._time_columns)
        else:
            ticks = np.arange(first_row, first_row + len(rows.lines), dtype=float)
        values = {signal: self._readers[signal].read(rows) for signal in signals}
        return _Parsed(rows, ticks, values)

    def _as_text(self, chunk: Chunk, rows: Rows) -> Rows:
        """Return the same rows, with every column as text."""
        if not rows.is_regular:
            return rows
        text_rows = read_regular(chunk, self._layout, (), range(self._layout.width), {})
        assert text_rows
        return text_rows

    def _offsets(self, ticks: Floats) -> Floats:
        """Convert from the file's unit of time to whole nanoseconds."""
        offsets: Floats = np.rint(self._tick * ticks)
        return offsets

    def _time(self, tick: float) -> int:
        return self._layout.origin + round(self._tick * tick)

    def _block(self, start: _BlockStart, offsets: Floats, values: Mapping[str, Values]) -> Block:
        positions = range(start.row, start.row + len(offsets))
        return {signal: Series(self._readers[signal].in_volts(column), self._layout.origin, offsets,
                               positions, start.earliest)
                for signal, column in values.items()}

    def _is_worth_saving(self, signal: str, values: Values) -> bool:
        # The digitiser loads every block of a signal that is not a voltage.
        reader = self._readers[signal]
        if self._text.is_pipe or not reader.is_voltage:
            return True
        volts = reader.in_volts(values)
        return float(volts.max()) - float(volts.min()) > _LIKELY_EDGE_VOLTS

    def _remember(self, start: _BlockStart, chunk: Chunk, parsed: _Parsed, offsets: Floats,
                  save_all: bool) -> None:
        """Keep what it takes to load a block again."""
        bookmark = chunk.first_line, chunk.position, hash(chunk.text), parsed.rows.is_regular
        values = {signal: pack(column) for signal, column in parsed.values.items()
                  if save_all or self._is_worth_saving(signal, column)}
        saved = None
        if values:
            saved = offsets.item(0), pack(np.diff(offsets, prepend=offsets[0])), values
        self._records.add((start.row, start.earliest, bookmark, saved))

    def _load(self, record: _Record, signals: Collection[str]) -> Block:
        row, earliest, bookmark, saved = record
        _, position, _, _ = bookmark
        self._text.show_progress("finding the edges", position)
        start = _BlockStart(row, earliest)
        if saved:
            first_offset, steps, values = saved
            if all(signal in values for signal in signals):
                return self._block(start, first_offset + unpack(steps).cumsum(),
                                   {signal: unpack(values[signal]) for signal in signals})
        return self._load_from_file(start, bookmark, signals)

    def _load_from_file(self, start: _BlockStart, bookmark: _Bookmark,
                        signals: Collection[str]) -> Block:
        first_line, position, text_hash, is_regular = bookmark
        chunk = make_chunk(self._text.read_again(position), first_line, position)
        if hash(chunk.text) != text_hash:
            raise BadInput("the file changed while it was read")
        parsed = self._parse(self._without_header(chunk), start.row, signals, is_regular)
        assert parsed
        return self._block(start, self._offsets(parsed.ticks), parsed.values)

    def _has_analogue_channel(self) -> bool:
        return any(reader.is_analogue for reader in self._readers.values())

    def _measure_spacing(self, spacing: Spacing, chunk: Chunk, parsed: _Parsed,
                         last_tick: float | None) -> None:
        """last_tick is that of the row before the chunk, if there is one."""
        ticks = parsed.ticks if last_tick is None else np.append(last_tick, parsed.ticks)
        steps = self._offsets(np.diff(ticks))
        goes_back = steps < 0
        if goes_back.any():
            # The first row of the file has no step.
            row = int(goes_back.argmax()) + len(parsed.ticks) - len(steps)
            cell = self._as_text(chunk, parsed.rows).cell(self._time_columns[0], row)
            raise BadInput(f"time goes back, to {quoted(cell)}", parsed.rows.lines[row])
        spacing.add_steps(steps)
        if not spacing.has_idle_rows(self._has_analogue_channel()):
            spacing.add_rows(self._as_text(chunk, parsed.rows))

    def _finish(self, row_count: int, last_line: int, spacing: Spacing) -> None:
        self._complete_rows.reject_empty_channel()
        if row_count == 0:
            raise BadInput("the file ends before its first sample", self._header.end_line)
        if self._time_columns and row_count > 1 and self.end == self.start:
            raise BadInput("every row has the same time; export without the time column, or as VCD",
                           last_line)
        if self._end_of_data is not None:
            # The levels of the last row with data last until the first row without.
            self.end = max(self.end, self._end_of_data)
        elif not self._time_columns:
            self.end = self._time(self._rows_read)
        for reader in self._readers.values():
            reader.reject_stray_values()

        # The spacing of the rows themselves takes precedence over any stated rate.
        measured = spacing.sampling(self._has_analogue_channel())
        if measured:
            self.sampling = measured
            given = self._given_period
            if (given and given == self._layout.period
                    and abs(given / measured.step - 1) > _RATE_TOLERANCE):
                self.notes.append("--sample-rate is not used: the file's rows are "
                                  f"{measured.step / MS:g} ms apart")
