# SPDX-License-Identifier: GPL-2.0
"""Read a value change dump: the virtual board's, an analyser's or a simulator's."""

import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import chain

from ..capture import END, MS, BadInput, Change, Channel, Sampling, Value, exactly, quoted
from ..signals import NUMBERS, TEXT, checked_value
from .text import Lines
from ..units import sample_period, time_unit

_LONGEST_SECTION = 4096
_DUMP_WORDS = ("$dumpvars", "$dumpall", "$dumpon", "$end")
# A floating line counts as low: the datasheets allow either while VCC is off.
_LEVELS = {"0": 0, "1": 1, "z": 0, "Z": 0}


class Vcd:
    def __init__(self, lines: Lines, period: Fraction | None) -> None:
        self.exact = self.traced = False
        self.notes: list[str] = []
        self._lines = lines
        self._number = 0
        self._unread: list[str] = []
        # Each net's identifier and name, and whether it holds a number rather than a bit.
        self._nets: dict[tuple[str, str], bool] = {}
        self._from_vivado = False
        self._tick = Fraction(0)
        self._stated_period = period
        self._read_header()
        self._codes = [code for code, _ in self._nets]
        self.names = [name for _, name in self._nets]

        # Vivado's logic analyser does not know its clock, and writes each sample as 1 ps.
        self._needs_rate = self._from_vivado and not period
        if self._from_vivado and period:
            self._tick = period
        self.sampling = Sampling() if self.exact else _sampling(self._stated_period, self._tick)

    def may_be_analogue(self, index: int) -> bool:
        return self._nets[self._codes[index], self.names[index]]

    def _word(self, awaited: str) -> str:
        while not self._unread:
            line = next(self._lines, None)
            if line is None:
                raise BadInput(f"the file ends before {awaited}", self._number)
            self._number, self._unread = line[0], line[1].split()[::-1]
        return self._unread.pop()

    def _section(self, keyword: str) -> list[str]:
        words: list[str] = []
        awaited = f"the $end of line {self._number}'s {quoted(keyword)}"
        while (word := self._word(awaited)).lower() != "$end":
            if word.lower() in ("$var", "$enddefinitions") and keyword != "$comment":
                raise BadInput(f"{word} comes before {awaited}", self._number)
            if len(words) < _LONGEST_SECTION:
                words.append(word)
        return words

    def _read_header(self) -> None:
        while True:
            keyword = self._word("$enddefinitions").lower()
            if not keyword.startswith("$") or keyword == "$end":
                raise BadInput(f"{quoted(keyword)} where the header needs a keyword such as $var "
                               "or $enddefinitions", self._number)
            words = self._section(keyword)
            if keyword == "$enddefinitions":
                break
            if keyword == "$var":
                self._declare(words)
            elif keyword == "$timescale":
                self._set_timescale(" ".join(words))
            elif keyword == "$version":
                self.exact = "virtual-board" in " ".join(words).lower()
                self._from_vivado = "vivado" in " ".join(words).lower()
            elif keyword == "$comment" and not self._stated_period:
                rate = re.search(r"channels at ([\d.]+ ?\w?hz)", " ".join(words), re.I)
                self._stated_period = sample_period(rate[1]) if rate else None
        if not self._tick:
            raise BadInput("the header has no $timescale", self._number)

    def _declare(self, words: list[str]) -> None:
        if len(words) < 4 or not words[1].isdigit():
            raise BadInput("$var needs a type, a width, an identifier and a name", self._number)
        # A simulator declares a net again in each scope that it passes through.
        self._nets[words[2], " ".join(words[3:])] = words[0].lower() == "real" or words[1] != "1"

    def _set_timescale(self, text: str) -> None:
        match = re.fullmatch(r"(\d{1,12}(?:\.\d{1,12})?) ?(\S+)", text)
        unit = time_unit(match[2]) if match else None
        if not match or not unit or not Fraction(match[1]):
            raise BadInput(f"the timescale {quoted(text)} is not a time such as 1 us", self._number)
        self._tick = Fraction(match[1]) * unit

    def changes(self, channels: Mapping[int, Channel]) -> Iterator[Change]:
        by_code: dict[str, list[Channel]] = {code: [] for code in self._codes}
        for index, channel in channels.items():
            by_code[self._codes[index]].append(channel)
        analogue = {channel.signal for index, channel in channels.items()
                    if self.may_be_analogue(index)} - {*NUMBERS}
        # Nearly every word is a time or one of these, which cost one look-up.
        scalars = {digit + code: [(each.signal, level ^ each.inverted) for each in wired]
                   for code, wired in by_code.items() for digit, level in _LEVELS.items()
                   if not any(each.signal in (*NUMBERS, TEXT, *analogue) for each in wired)}
        multiplier, divisor = self._tick.as_integer_ratio()
        number = self._number
        stamp = start = stamps = 0
        at = exactly(0)
        in_comment = has_values = False
        # A vector, real or string whose identifier is the next word.
        held = ""

        for number, line in chain([(number, " ".join(self._unread[::-1]))], self._lines):
            for word in line.split():
                if in_comment:
                    in_comment = word.lower() != "$end"
                elif not held and word in scalars:
                    for signal, level in scalars[word]:
                        has_values = True
                        yield at, signal, level
                elif not held and word[0] == "#":
                    stamp = _stamp(word, stamp, number)
                    time = stamp * multiplier // divisor
                    if not has_values:
                        start = time
                    at = exactly(time) if self.exact else self.sampling.instant(time, start)
                    stamps += 1
                elif held or word[0] in "01xXzZ":
                    text, code = (held, word) if held else ("b" + word[0], word[1:])
                    held = ""
                    if code not in by_code:
                        raise BadInput(f"no $var declares the identifier {quoted(code)}", number)
                    for channel in by_code[code]:
                        has_values = True
                        yield at, channel.signal, _value(text, channel, stamps <= 1,
                                                         channel.signal in analogue, number)
                elif word[0] in "bBrRsS":
                    held = word
                elif word.lower() == "$comment":
                    in_comment = True
                elif word.lower() == "$dumpoff":
                    raise BadInput("$dumpoff leaves a hole, which cannot be judged", number)
                elif word.lower() not in _DUMP_WORDS:
                    raise BadInput(f"{quoted(word)} is neither a time nor a value change", number)

        if held or in_comment:
            cause = f"{quoted(held)} has no identifier" if held else "a $comment has no $end"
            raise BadInput(cause, number)
        if not has_values:
            raise BadInput("the file ends before any signal has a value", number)
        self._check_length(at.time - start)
        yield at, END, 0

    def _check_length(self, length: int) -> None:
        if self._needs_rate and length < MS:
            raise BadInput("Vivado counts samples, not time; give --sample-rate")
        if 0 < length < self.sampling.step:
            raise BadInput(f"the file lasts {length / MS:g} ms, which is less than one sample")


def _sampling(period: Fraction | None, tick: Fraction) -> Sampling:
    period = period or tick
    step = max(math.floor(max(period // tick, 1) * tick), 1)
    # A sample that falls between two ticks has been rounded to one of them.
    return Sampling(step, math.ceil(period + (tick if period % tick else 0)) - step)


def _stamp(word: str, last: int, line: int) -> int:
    if not word[1:].isdecimal() or len(word) > 30:
        raise BadInput(f"the time {quoted(word)} is not a whole number", line)
    stamp = int(word[1:])
    if stamp < last:
        raise BadInput(f"time goes back from #{last} to {word}", line)
    return stamp


def _value(word: str, channel: Channel, at_start: bool, analogue: bool, line: int) -> Value:
    kind, text = word[0].lower(), word[1:]
    if channel.signal == TEXT:
        return text if kind == "s" else ""
    if kind == "b" and text.lower() == "x":
        if at_start:
            return 0
        raise BadInput(f"{channel.signal} goes to x, an unknown level", line)
    try:
        value = float(int(text, 2) if kind == "b" else text)
    except (ValueError, OverflowError):
        raise BadInput(f"{channel.signal} has the value {quoted(text)}, not a number",
                       line) from None
    return value if analogue and not math.isnan(value) else checked_value(value, channel, line)
