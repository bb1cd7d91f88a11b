# SPDX-License-Identifier: GPL-2.0
"""Reads a mode in either of X's forms. The first is a modeline, and xrandr prints the second.

    [Modeline] [NAME] MHZ HDISP HSTART HEND HTOTAL VDISP VSTART VEND VTOTAL [FLAG...]

    NAME (ID) CLOCKMHz [FLAG...]
      h: width N start N end N total N skew N clock N
      v: height N start N end N total N clock N
"""

import itertools
import re
from collections.abc import Iterator

from ..mode import Axis, Flag, Mode
from .figures import BadMode, axis_from_positions, megahertz, named_flags, position_names
from .paste import TAKEN, Paste
from .text import CONTINUED

X_FLAGS = {
    "+hsync": Flag.HSYNC_HIGH,
    "-hsync": Flag.HSYNC_LOW,
    "+vsync": Flag.VSYNC_HIGH,
    "-vsync": Flag.VSYNC_LOW,
    "interlace": Flag.INTERLACED,
    "doublescan": Flag.DOUBLESCAN,
    "*current": Flag.NONE,
    "+preferred": Flag.NONE,
}

# The patterns below find a mode among other text. The _Parser then checks it word by word.
_CLOCK = r"""(?<![^\s"'=])\d[\d.,]*"""
# No real mode has a figure under 100. That tells a mode from a hex dump or a colour matrix.
_EIGHT_FIGURES = r"(\s+[1-9]\d{2,4}){8}(?![\w.,])(?! \d+\b(?!>))"
# The flags run to the end of the line, or to a shell's operator, or to xrandr's next option.
_LAST_WORD = rf"""[ {CONTINUED}]+(?!--|\d>)(\([^()\n]*\)|[^\s;&|<>`(){TAKEN}]+)"""
# A mail may have wrapped the line before a flag.
_WRAPPED_FLAG = r"\s+([+-][a-z]sync|interlace|doublescan)\b"
_MODELINE = rf"{_CLOCK}(\s*MHz)?{_EIGHT_FIGURES}({_LAST_WORD}|{_WRAPPED_FLAG})*"
_XRANDR_MODE = rf"{_CLOCK} ?MHz( \S+){{0,8}}?\s+h: .*(\s+v: .*)?"

_NAME = rf"""(\S*"[^"\n]*"[^\s{TAKEN}]*|'[^'\n]*'|[^\s{TAKEN}]+)"""
# Each of these shows that a line was meant to be a mode, although it is not a whole one.
_SIGNS_OF_A_MODE = (
    # A keyword is left, and no mode has been taken from behind it.
    rf"""(^Modeline\b|\bModeline(?= ")|--newmode\b)(?!\s+({_NAME}\s*)?["']?{TAKEN})""",
    # A flag follows figures. fbset's option of the same name has a value.
    r"\d \S+ \S+ [+-][hv]sync\b(?! (high|low|true|false|on|off|0|1)\b)",
    r"^[\d.,]+ [1-9]\d{2,4}( \d+){6}",
    r"\(0x[0-9a-f]+\) [\d.,]+ ?MHz",
    r"^(h: width|v: height) ",
)

_MAX_WORDS = 64
_TOKEN = re.compile(r"""
      \([^)]*\)                                 # a remark in brackets
    | (?P<word> "[^"]*"\S* | [^\s"(]\S* )       # a quoted name is one word
    | (?P<unclosed> ["(] )
""", re.VERBOSE | re.ASCII)


def _split(text: str) -> list[str]:
    words: list[str] = []
    for token in _TOKEN.finditer(text):
        if token["unclosed"]:
            raise BadMode(f"a {token['unclosed']} is never closed")
        if token["word"]:
            words.append(token["word"])
        if len(words) > _MAX_WORDS:
            raise BadMode(f"it is too long for a mode, with over {_MAX_WORDS} words")
    return words


def _count_leading_numbers(words: list[str]) -> int:
    return len(list(itertools.takewhile(re.compile(r"[0-9.,]+").fullmatch, words)))


def _without_keyword(words: list[str]) -> list[str]:
    """Drop the keyword before the mode, with whatever a log or a prompt has put in front of it."""
    for index, word in enumerate(words):
        if word.lower() in ("modeline", "--newmode"):
            return words[index + 1:]
    return words


def _without_name(words: list[str]) -> list[str]:
    numbers = _count_leading_numbers(words)
    # A mode has nine numbers. If there are ten, the first is a name such as "1080".
    if numbers == 0 or (numbers == 10 and words[0].isdigit()):
        return words[1:]
    return words


class _Parser:
    """Takes the parts of a mode from the front of a list of words."""

    def __init__(self, words: list[str]) -> None:
        self.words = words

    def skip(self, keyword: str) -> bool:
        if not self.words or self.words[0].lower() != keyword:
            return False
        del self.words[0]
        return True

    def expect(self, keyword: str) -> None:
        if not self.skip(keyword):
            found = self.words[0] if self.words else "the end"
            raise BadMode(f"expected '{keyword}', found '{found}'")

    def take(self, what: str) -> str:
        if not self.words:
            raise BadMode(f"it ends before the {what}")
        return self.words.pop(0)

    def take_clock(self) -> int:
        word = re.sub(r"(?<=.)MHz$", "", self.take("clock"), flags=re.IGNORECASE)
        self.skip("mhz")
        return megahertz(word)

    def take_flags(self) -> Flag:
        words = []
        while self.words and self.words[0].lower() in X_FLAGS:
            words.append(self.words.pop(0))
        return named_flags(words, X_FLAGS)

    def take_axis(self, direction: str) -> Axis:
        words = (self.take(name) for name in position_names(direction))
        return axis_from_positions(direction, words)

    def take_labelled_axis(self, direction: str, size_label: str) -> Axis:
        def words() -> Iterator[str]:
            labels = size_label, "start", "end", "total"
            for label, name in zip(labels, position_names(direction)):
                self.expect(label)
                yield self.take(name)

        axis = axis_from_positions(direction, words())
        while self.skip("skew") or self.skip("clock"):
            self.take("value of skew or clock")
        return axis


def _parse(words: list[str]) -> Mode:
    """Read the words of a mode, from its clock on."""
    parser = _Parser(words)
    clock_hz = parser.take_clock()

    # Only xrandr's form has flags before the figures.
    flags = parser.take_flags()
    if flags or (parser.words and parser.words[0].lower() == "h:"):
        parser.expect("h:")
        h = parser.take_labelled_axis("horizontal", "width")
        parser.expect("v:")
        v = parser.take_labelled_axis("vertical", "height")
    else:
        h = parser.take_axis("horizontal")
        v = parser.take_axis("vertical")
        flags = parser.take_flags()

    if parser.words:
        raise BadMode(f"'{parser.words[0]}' is no flag known here")
    return Mode(clock_hz, h, v, flags)


def _read_from_clock(flat: str) -> Mode:
    # A script may have quotes around the whole mode, or around each flag.
    return _parse(_split(re.sub(r"""["']""", " ", flat)))


def _read_line(flat: str) -> Mode:
    if "--newmode" in flat and re.search(r"[$`]", flat.partition("--newmode")[2]):
        raise BadMode("the mode is known only when the script runs: give the command with its "
                      "figures written out")
    return _parse(_without_name(_without_keyword(_split(flat))))


def _read_if_it_has_figures(flat: str) -> Mode | None:
    return _read_line(flat) if re.search(r"( [\d.,]+){4} ", flat) else None


def _refuse_size_and_rates(_: str) -> None:
    raise BadMode("xrandr shows only a size and rates here: give the output of xrandr --verbose")


def take_modes(paste: Paste) -> None:
    # X would take the figures for a part of a name whose quote is never closed.
    paste.take(r'^(Modeline )?"(?=.* \d+ \d+ \d+ )[^"\n]*$', _read_line)
    paste.take(_XRANDR_MODE, _read_from_clock)
    paste.take(_MODELINE, _read_from_clock)


def take_incomplete_modes(paste: Paste) -> None:
    """Take the lines that no other reader wanted, but that must not be ignored."""
    paste.take(r"^\d+x\d+\S*( \d+[.,]\d+\*? ?\+?)+$", _refuse_size_and_rates)
    paste.take(rf"^.*?({'|'.join(_SIGNS_OF_A_MODE)}).*", _read_line)


def take_whole_text(paste: Paste) -> None:
    """Read all the text as one bare modeline, in order to name the figure that is wrong."""
    paste.take(r"(?s:\A.{1,400}\Z)", _read_if_it_has_figures)
