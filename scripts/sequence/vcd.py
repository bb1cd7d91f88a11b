# SPDX-License-Identifier: GPL-2.0
"""Read a value change dump: the virtual board's, sigrok's or a simulator's."""

import math
import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import chain

from .capture import END, BadInput, Change, Channel, Value, quoted, sample_period, time_unit
from .signals import NUMBERS, TEXT, checked_value
from .text import Lines

_LONGEST_SECTION = 4096
_DUMP_WORDS = ("$dumpvars", "$dumpall", "$dumpon", "$end")
# A floating line counts as low: the datasheets allow either while VCC is off.
_LEVELS = {"0": 0, "1": 1, "z": 0, "Z": 0}


class Vcd:
    def __init__(self, lines: Lines, period: Fraction | None) -> None:
        self.names: list[str] = []
        self.exact = False
        self._lines = lines
        self._number = 0
        self._unread: list[str] = []
        self._codes: list[str] = []
        self._tick = Fraction(0)
        self._stated_period = period
        self._read_header()
        period = self._stated_period or self._tick
        # A sample that falls between two ticks has been rounded to one of them.
        self.period = math.ceil(period + (self._tick if period % self._tick else 0))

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
            elif keyword == "$comment" and not self._stated_period:
                rate = re.search(r"channels at ([\d.]+ ?\w?hz)", " ".join(words), re.I)
                self._stated_period = sample_period(rate[1]) if rate else None
        if not self._tick:
            raise BadInput("the header has no $timescale", self._number)

    def _declare(self, words: list[str]) -> None:
        if len(words) < 4 or not words[1].isdigit():
            raise BadInput("$var needs a type, a width, an identifier and a name", self._number)
        name = " ".join(words[3:])
        # A simulator declares a net again in each scope that it passes through.
        if (words[2], name) not in zip(self._codes, self.names):
            self._codes.append(words[2])
            self.names.append(name)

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
        # Nearly every word is a time or one of these, which cost one look-up.
        scalars = {digit + code: [(each.signal, level ^ each.inverted) for each in wired]
                   for code, wired in by_code.items() for digit, level in _LEVELS.items()
                   if not any(each.signal in (*NUMBERS, TEXT) for each in wired)}
        multiplier, divisor = self._tick.as_integer_ratio()
        number = self._number
        stamp = time = stamps = 0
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
                        yield time, signal, level
                elif not held and word[0] == "#":
                    stamp = _stamp(word, stamp, number)
                    time = stamp * multiplier // divisor
                    stamps += 1
                elif held or word[0] in "01xXzZ":
                    text, code = (held, word) if held else ("b" + word[0], word[1:])
                    held = ""
                    if code not in by_code:
                        raise BadInput(f"no $var declares the identifier {quoted(code)}", number)
                    for channel in by_code[code]:
                        has_values = True
                        yield time, channel.signal, _value(text, channel, stamps <= 1, number)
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
        yield time, END, 0


def _stamp(word: str, last: int, line: int) -> int:
    if not word[1:].isdecimal() or len(word) > 30:
        raise BadInput(f"the time {quoted(word)} is not a whole number", line)
    stamp = int(word[1:])
    if stamp < last:
        raise BadInput(f"time goes back from #{last} to {word}", line)
    return stamp


def _value(word: str, channel: Channel, at_start: bool, line: int) -> Value:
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
    return checked_value(value, channel, line)
