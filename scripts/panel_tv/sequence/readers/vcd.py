# SPDX-License-Identifier: GPL-2.0
"""Read a value change dump (VCD) from the virtual board, a logic analyser or a simulator.

A VCD file is a stream of words. Its header declares each net with a short identifier. After that,
"#120" sets the time, "1!" sets the net "!" high, and "r3.3 !" or "b101 !" gives that net a number.
"""

import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import chain

from ..capture import END, MS, BadInput, Change, Channel, Sampling, Value, exactly, quoted
from ..signals import NUMERIC, I2C_DATA, checked_value
from .text import Lines
from .vcd_no_data import NoData, RawChange, without_no_data
from ..units import sample_period, time_unit

# No more than this many words of a section of the header are kept.
_LONGEST_SECTION = 4096
# The header is kept in memory, so it may declare no more nets than this.
_MOST_NETS = 250_000
# These keywords only group the values, and can be ignored.
_DUMP_WORDS = ("$dumpvars", "$dumpall", "$dumpon", "$end")
# VHDL writes L and H for a line that a resistor holds low or high.
_LEVELS = {"0": 0, "1": 1, "l": 0, "L": 0, "h": 1, "H": 1}
# These mean unknown, floating, and VHDL's uninitialised, weak unknown and "don't care".
_NO_DATA = frozenset("xXzZuUwW-")


class Vcd:
    """Implements ChangeList."""

    def __init__(self, lines: Lines, period: Fraction | None) -> None:
        self.is_exact = self.is_trace = False
        self.notes: list[str] = []
        self._lines = lines
        self._line = 0
        # The words of the present line that have not been read, in reverse order.
        self._unread: list[str] = []
        # Each net's identifier and name, and whether it holds a number rather than a bit.
        self._nets: dict[tuple[str, str], bool] = {}
        self._from_vivado = False
        # The nanoseconds in one unit of the file's time.
        self._tick = Fraction(0)
        self._stated_period = period
        self._read_header()
        self._codes = [code for code, _ in self._nets]
        self.names = [name for _, name in self._nets]

        # Vivado's logic analyser does not know its clock, and writes each sample as 1 ps.
        self._needs_rate = self._from_vivado and not period
        if self._from_vivado and period:
            self._tick = period
        if self.is_exact:
            self.sampling = Sampling()
        else:
            self.sampling = _sampling(self._stated_period, self._tick)

    def may_be_analogue(self, index: int) -> bool:
        return self._nets[self._codes[index], self.names[index]]

    def _word(self, awaited: str) -> str:
        """Return the header's next word. awaited is for the message if the file ends instead."""
        while not self._unread:
            line = next(self._lines, None)
            if line is None:
                raise BadInput(f"the file ends before {awaited}", self._line)
            self._line, text = line
            self._unread = text.split()[::-1]
        return self._unread.pop()

    def _section(self, keyword: str) -> list[str]:
        """Return the words between a keyword and its $end."""
        words: list[str] = []
        awaited = f"the $end of line {self._line}'s {quoted(keyword)}"
        while (word := self._word(awaited)).lower() != "$end":
            if word.lower() in ("$var", "$enddefinitions") and keyword != "$comment":
                raise BadInput(f"{word} comes before {awaited}", self._line)
            if len(words) < _LONGEST_SECTION:
                words.append(word)
        return words

    def _read_header(self) -> None:
        while True:
            keyword = self._word("$enddefinitions").lower()
            if not keyword.startswith("$") or keyword == "$end":
                raise BadInput(f"{quoted(keyword)} where the header needs a keyword such as $var "
                               "or $enddefinitions", self._line)
            words = self._section(keyword)
            if keyword == "$enddefinitions":
                break
            if keyword == "$var":
                self._declare(words)
            elif keyword == "$timescale":
                self._set_timescale(" ".join(words))
            elif keyword == "$version":
                self.is_exact = "virtual-board" in " ".join(words).lower()
                self._from_vivado = "vivado" in " ".join(words).lower()
            elif keyword == "$comment" and not self._stated_period:
                # sigrok states the sample rate in a comment.
                rate = re.search(r"channels at ([\d.]+ ?\w?hz)", " ".join(words), re.I)
                self._stated_period = sample_period(rate[1]) if rate else None
        if not self._tick:
            raise BadInput("the header has no $timescale", self._line)

    def _declare(self, words: list[str]) -> None:
        if len(words) < 4 or not words[1].isdigit():
            raise BadInput("$var needs a type, a width, an identifier and a name", self._line)
        kind, width, code, *name = words
        # A simulator declares a net again in each scope that it passes through.
        self._nets[code, " ".join(name)] = kind.lower() == "real" or width != "1"
        if len(self._nets) > _MOST_NETS:
            raise BadInput(f"the file has more than {_MOST_NETS} nets, which is the limit; dump "
                           "only the panel's signals", self._line)

    def _set_timescale(self, text: str) -> None:
        match = re.fullmatch(r"(\d{1,12}(?:\.\d{1,12})?) ?(\S+)", text)
        unit = time_unit(match[2]) if match else None
        if not match or not unit or not Fraction(match[1]):
            raise BadInput(f"the timescale {quoted(text)} is not a time such as 1 us", self._line)
        self._tick = Fraction(match[1]) * unit

    def changes(self, channels: Mapping[int, Channel]) -> Iterator[Change]:
        return without_no_data(self._raw_changes(channels), self.notes)

    def _raw_changes(self, channels: Mapping[int, Channel]) -> Iterator[RawChange]:
        channels_by_code: dict[str, list[Channel]] = {code: [] for code in self._codes}
        analogue = set()
        for index, channel in channels.items():
            channels_by_code[self._codes[index]].append(channel)
            if self.may_be_analogue(index) and channel.signal not in NUMERIC:
                analogue.add(channel.signal)
        bit_changes = _bit_changes(channels_by_code, analogue)
        multiplier, divisor = self._tick.as_integer_ratio()
        ticks = start = 0
        at = exactly(0)
        in_comment = has_values = False
        # The value of a vector, a real or a string, whose identifier will be the next word.
        pending = ""

        number = self._line
        rest_of_line = " ".join(reversed(self._unread))
        for number, line in chain([(number, rest_of_line)], self._lines):
            for word in line.split():
                if in_comment:
                    in_comment = word.lower() != "$end"
                elif not pending and word in bit_changes:
                    for signal, level in bit_changes[word]:
                        has_values = True
                        yield at, signal, level
                elif not pending and word[0] == "#":
                    ticks = _parse_ticks(word, ticks, number)
                    time = ticks * multiplier // divisor
                    if not has_values:
                        start = time
                    at = exactly(time) if self.is_exact else self.sampling.instant(time, start)
                elif pending or word[0] in _LEVELS or word[0] in _NO_DATA:
                    text, code = (pending, word) if pending else ("b" + word[0], word[1:])
                    pending = ""
                    if code not in channels_by_code:
                        raise BadInput(f"no $var declares the identifier {quoted(code)}", number)
                    for channel in channels_by_code[code]:
                        value = _parse_value(text, channel, channel.signal in analogue, number)
                        has_values = has_values or not isinstance(value, NoData)
                        yield at, channel.signal, value
                elif word[0] in "bBrRsS":
                    pending = word
                elif word.lower() == "$comment":
                    in_comment = True
                elif word.lower() == "$dumpoff":
                    raise BadInput("$dumpoff leaves a hole, which cannot be judged", number)
                elif word.lower() not in _DUMP_WORDS:
                    raise BadInput(f"{quoted(word)} is neither a time nor a value change", number)

        if pending:
            raise BadInput(f"{quoted(pending)} has no identifier", number)
        if in_comment:
            raise BadInput("a $comment has no $end", number)
        if not has_values:
            raise BadInput("the file ends before any signal has a value", number)
        self._check_length(at.time - start)
        yield at, END, 0

    def _check_length(self, length: int) -> None:
        if self._needs_rate and length < MS:
            raise BadInput("Vivado counts samples, not time; give --sample-rate")
        if 0 < length < self.sampling.step:
            raise BadInput(f"the file lasts {length / MS:g} ms, which is less than one sample")


def _bit_changes(channels_by_code: Mapping[str, list[Channel]],
                 analogue: set[str]) -> dict[str, list[tuple[str, int]]]:
    """Map each word that sets a logic net, such as "1!", to the signals and levels that it gives.

    Nearly every word of a file is a time or one of these, and so costs only one look-up.
    """
    not_logic = {*NUMERIC, I2C_DATA, *analogue}
    changes = {}
    for code, channels in channels_by_code.items():
        if not any(channel.signal in not_logic for channel in channels):
            for digit, level in _LEVELS.items():
                changes[digit + code] = [(channel.signal, level ^ channel.inverted)
                                         for channel in channels]
    return changes


def _sampling(period: Fraction | None, tick: Fraction) -> Sampling:
    period = period or tick
    whole_ticks = max(period // tick, 1)
    step = max(math.floor(whole_ticks * tick), 1)
    # A sample that falls between two ticks has been rounded to one of them.
    longest_step = period + tick if period % tick else period
    return Sampling(step, math.ceil(longest_step) - step)


def _parse_ticks(word: str, last: int, line: int) -> int:
    """Parse a time such as "#120"."""
    if not word[1:].isdecimal() or len(word) > 30:
        raise BadInput(f"the time {quoted(word)} is not a whole number", line)
    ticks = int(word[1:])
    if ticks < last:
        raise BadInput(f"time goes back from #{last} to {word}", line)
    return ticks


def _parse_value(word: str, channel: Channel, analogue: bool, line: int) -> Value | NoData:
    """Parse a value whose first letter is its kind: b for binary, r for real or s for string."""
    kind, text = word[0].lower(), word[1:]
    if channel.signal == I2C_DATA:
        return text if kind == "s" else ""
    if kind == "b" and not _NO_DATA.isdisjoint(text):
        return NoData(next(bit for bit in text if bit in _NO_DATA), line)
    try:
        value = float(int(text, 2) if kind == "b" else text)
    except (ValueError, OverflowError):
        raise BadInput(f"{channel.signal} has the value {quoted(text)}, not a number",
                       line) from None
    if analogue and not math.isnan(value):
        return value
    return checked_value(value, channel, line)
