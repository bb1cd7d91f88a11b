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

from panel_tv.workstation import Failure

from ..mode import Axis, Flag, Mode
from .figures import BadMode, axis_from_positions, megahertz, named_flags, position_names
from .text import TOO_LONG, find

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

_MAX_WORDS = 64
_TOKEN = re.compile(r"""
      \#[^\r\n]*                                # a comment
    | \([^)]*\)                                 # a remark in brackets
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
            raise Failure(TOO_LONG)
    return words


def _count_leading_numbers(words: list[str]) -> int:
    return len(list(itertools.takewhile(re.compile(r"[0-9.,]+").fullmatch, words)))


def _without_prefix(words: list[str]) -> list[str]:
    """Drop the keyword before the mode, with whatever a log or a prompt has put in front of it."""
    for index, word in enumerate(words):
        if word.lower() in ("modeline", "--newmode"):
            return words[index + 1:]
        looks_like_mode = (_count_leading_numbers(words[index:]) >= 4 or word.lower() == "h:"
                           or word[1:].lower() == "hsync")
        if looks_like_mode:
            return words
    raise BadMode("this is no mode in a form known here")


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


def is_present(flat: str) -> bool:
    """Look for a whole modeline. The kernel's log has the keyword too, but in another form."""
    return bool(find(r' Modeline ("[^"]*"(x[\d.]+)?|[^ "]+) [\d.,]+( \d+){8} ', flat))


def read(text: str) -> Mode:
    parser = _Parser(_without_name(_without_prefix(_split(text))))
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
        raise BadMode(f"'{parser.words[0]}' is no flag known here; give one mode at a time")
    return Mode(clock_hz, h, v, flags)
