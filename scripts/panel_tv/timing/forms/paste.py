# SPDX-License-Identifier: GPL-2.0
"""Finds the modes in pasted text, among lines that are about other things."""

import re
from collections.abc import Callable
from typing import NamedTuple

from panel_tv.workstation import Failure

from ..mode import Mode
from .figures import BadMode
from .text import CONTINUED, flatten

MAX_MODES = 1000

# This character stands where a mode has been taken from the text. No input contains it.
TAKEN = "\0"

# A reader is given flattened text. It returns None if the text is not in its form, and raises
# BadMode if the text is in its form but cannot be judged.
Reader = Callable[[str], Mode | None]

_FLAGS = re.IGNORECASE | re.MULTILINE


class Found(NamedTuple):
    """A place in the text that gives a mode."""

    line_number: int
    line: str
    # The mode, or why it cannot be judged.
    mode: Mode | BadMode


def _line_breaks(text: str) -> str:
    return re.sub(f"[^\n{CONTINUED}]", "", text)


class Paste:
    """The text that no reader has taken yet. Its line breaks stay, so lines keep their numbers."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.found: list[Found] = []
        self._lines = re.split(f"[\n{CONTINUED}]", text)

    def _read(self, reader: Reader, excerpt: str, position: int) -> bool:
        """Record what the reader makes of an excerpt, and return whether it is in its form."""
        mode: Mode | BadMode | None
        try:
            mode = reader(flatten(excerpt.replace(TAKEN, " ")))
        except BadMode as error:
            mode = error
        if mode is None:
            return False
        if len(self.found) == MAX_MODES:
            raise Failure(f"mode: the input is too long; the limit is {MAX_MODES} modes")
        index = self.text.count("\n", 0, position) + self.text.count(CONTINUED, 0, position)
        self.found.append(Found(index + 1, self._lines[index], mode))
        return True

    def take(self, pattern: str, reader: Reader) -> None:
        """Read each match of the pattern as one mode, and hide it from the readers that follow."""
        def replace(match: re.Match[str]) -> str:
            if self._read(reader, match[0], match.start()):
                return TAKEN + _line_breaks(match[0])
            return match[0]

        self.text = re.sub(pattern, replace, self.text, flags=_FLAGS)

    def read_sections(self, boundary: str, keyword: str, reader: Reader) -> None:
        """Cut the text before each boundary, and read each section that has the keyword as a mode.

        This is for a form whose lines may come in any order, with other lines between them.
        """
        cuts = [match.start() for match in re.finditer(boundary, self.text, _FLAGS)]
        for start, end in zip([0, *cuts], [*cuts, len(self.text)]):
            section = self.text[start:end]
            if match := re.search(keyword, section, _FLAGS):
                self._read(reader, section, start + match.start())

    def drop(self, pattern: str) -> None:
        """Remove what is never a mode, such as comments. The pattern's group "keep" is spared."""
        def replace(match: re.Match[str]) -> str:
            return match.groupdict().get("keep") or _line_breaks(match[0]) or " "

        self.text = re.sub(pattern, replace, self.text, flags=_FLAGS)
