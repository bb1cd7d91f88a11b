# SPDX-License-Identifier: GPL-2.0
"""Read a file or a pipe as text, from the top, as often as needed."""

import io
import json
import os
import stat
from collections.abc import Iterator
from contextlib import ExitStack
from typing import NamedTuple

from ..capture import BadInput
from ..progress import Progress
from ..spool import Spool

# Each line comes with its number, and without its line end.
Lines = Iterator[tuple[int, str]]

# Memory sets no limit to a capture's length. This one keeps a disk image or an endless pipe from
# filling the temporary directory and running for hours.
LARGEST_FILE_GIB = 64
_LARGEST_FILE = LARGEST_FILE_GIB << 30

# These sizes are in characters. A chunk is large enough to hide the cost of each call to NumPy.
_CHUNK_SIZE = 1 << 20
_LONGEST_LINE = 1 << 20
# This much is searched for a NUL, which text never contains.
_BINARY_PROBE_SIZE = 1 << 16
# The copy of a pipe goes to disk only beyond this many chunks. That is more than it takes to
# recognise a file's format, so the text of a CSV or VCD file is not written to disk.
_CHUNKS_IN_MEMORY = 6


class Chunk(NamedTuple):
    """Many whole lines, both as one text and as a list without their newlines."""

    text: str
    lines: list[str]
    first_line: int
    # The position to give to Text.read_again(). For a pipe, it only shows the progress.
    position: int


def make_chunk(text: str, first_line: int, position: int) -> Chunk:
    """The text must be empty, or end with a newline."""
    lines = text.split("\n")
    lines.pop()
    return Chunk(text, lines, first_line, position)


def _reject_archive(head: bytes) -> None:
    if head.startswith(b"PK\x03\x04"):
        raise BadInput("this is a zip archive; if it is a sigrok session, export it first: "
                       "sigrok-cli -i FILE.sr -O vcd -o FILE.vcd", 1)
    if head.startswith(b"\x1f\x8b"):
        raise BadInput("this is compressed; pipe it through zcat and give - as the file", 1)


def _reject_too_large(size: int) -> None:
    if size > _LARGEST_FILE:
        raise BadInput(f"the file is larger than {LARGEST_FILE_GIB} GiB, which is the limit; "
                       "export a shorter part of it, or export it as VCD")


def _reject_binary(text: str) -> None:
    before, nul, _ = text[:_BINARY_PROBE_SIZE].partition("\0")
    if nul:
        raise BadInput("this is binary data, not a VCD or CSV file", before.count("\n") + 1)


class Text:
    """Each call of texts(), chunks() or lines() starts a new pass, and ends the one before.

    A pipe cannot be rewound, so what is read from it is copied, except during the last pass.
    """

    def __init__(self, stream: io.BufferedReader, files: ExitStack, progress: Progress) -> None:
        head = stream.peek(4)
        _reject_archive(head)
        # The json module tells UTF-8, UTF-16 and UTF-32 apart. Only names and comments can hold
        # anything but ASCII, so the characters of a legacy code page can safely be replaced.
        self._file = files.enter_context(
            io.TextIOWrapper(stream, json.detect_encoding(head), errors="replace"))
        # A device, such as /dev/zero, may allow a seek, but it has no size and no true position.
        status = os.fstat(stream.fileno())
        self.is_pipe = not stat.S_ISREG(status.st_mode)
        self._start = 0 if self.is_pipe else self._file.tell()
        self._size = 0 if self.is_pipe else status.st_size
        _reject_too_large(self._size)
        self._pipe_copy: Spool[str] = Spool(files, _CHUNKS_IN_MEMORY)
        self._progress = progress

    def _read_lines(self) -> str:
        """Return the next chunk's text, which is empty at the end of the file."""
        text = self._file.read(_CHUNK_SIZE) + self._file.readline(_LONGEST_LINE)
        if not text.endswith("\n"):
            # DOS programs may end a file with Ctrl-Z.
            text = text.rstrip("\x1a")
        if text and not text.endswith("\n"):
            text += "\n"
        return text

    def _read_file(self) -> Iterator[tuple[str, int]]:
        position = self._file.seek(self._start)
        while text := self._read_lines():
            self._progress.show("reading", self._file.buffer.tell(), self._size)
            yield text, position
            position = self._file.tell()

    def _read_pipe(self, last_pass: bool) -> Iterator[tuple[str, int]]:
        done = 0
        for text in self._pipe_copy:
            done += len(text)
            yield text, done
        while text := self._read_lines():
            if not last_pass:
                self._pipe_copy.add(text)
            done += len(text)
            _reject_too_large(done)
            self._progress.show("reading", done, 0)
            yield text, done

    def texts(self, last_pass: bool = False) -> Iterator[tuple[str, int]]:
        """Yield each chunk's text and position, without the cost of splitting it into lines."""
        return self._read_pipe(last_pass) if self.is_pipe else self._read_file()

    def chunks(self, last_pass: bool = False) -> Iterator[Chunk]:
        line = 1
        for text, position in self.texts(last_pass):
            if line == 1:
                _reject_binary(text)
            chunk = make_chunk(text, line, position)
            line += len(chunk.lines)
            # Only a chunk's last line can be longer than the chunk size.
            if len(chunk.lines[-1]) >= _LONGEST_LINE:
                raise BadInput("the line is longer than 1 MiB", line - 1)
            yield chunk

    def lines(self, last_pass: bool = False) -> Lines:
        for chunk in self.chunks(last_pass):
            yield from enumerate(chunk.lines, chunk.first_line)

    def read_again(self, position: int) -> str:
        """Return the text of one chunk of a file. This ends any pass that is under way."""
        self._file.seek(position)
        return self._read_lines()

    def show_progress(self, activity: str, position: int) -> None:
        """Show how far into the file the chunk at this position lies."""
        # TextIOWrapper keeps the decoder's state in the bits above the byte offset.
        self._progress.show(activity, position % 2**64, self._size)
