# SPDX-License-Identifier: GPL-2.0
"""Bytes to numbered lines, whatever the encoding and the line ends, as often as needed."""

import codecs
import io
import os
from collections.abc import Iterator
from contextlib import ExitStack

from ..capture import BadInput
from ..progress import Progress
from ..spool import Spool

Lines = Iterator[tuple[int, str]]

_CHUNK = 65536
_LONGEST_LINE = 1 << 20
# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"),
          (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))


def _encoding(head: bytes) -> str:
    if head.startswith(b"PK\x03\x04"):
        raise BadInput("this is a zip archive; if it is a sigrok session, export it first: "
                       "sigrok-cli -i FILE.sr -O vcd -o FILE.vcd", 1)
    if head.startswith(b"\x1f\x8b"):
        raise BadInput("this is compressed; pipe it through zcat and give - as the file", 1)
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    for ascii_half, zero_half, encoding in ((0, 1, "utf-16-le"), (1, 0, "utf-16-be")):
        if len(head) >= 4 and all(head[ascii_half:8:2]) and not any(head[zero_half:8:2]):
            return encoding
    if b"\0" in head:
        raise BadInput("this is binary data, not a VCD or CSV file",
                       head.count(b"\n", 0, head.index(b"\0")) + 1)
    return "utf-8-sig"


class Text:
    """Each reading starts at the top, and ends the one before. A pipe is copied to allow that."""

    def __init__(self, stream: io.BufferedIOBase, files: ExitStack, progress: Progress) -> None:
        self._stream = stream
        self._progress = progress
        self._start = stream.tell() if stream.seekable() else None
        self._size = 0 if self._start is None else os.fstat(stream.fileno()).st_size - self._start
        self._copy: Spool[bytes] = Spool(files, batch_size=1)

    def _bytes(self, last: bool) -> Iterator[bytes]:
        if self._start is None:
            yield from self._copy
        else:
            self._stream.seek(self._start)
        while data := self._stream.read(_CHUNK):
            if self._start is None and not last:
                self._copy.add(data)
            yield data

    def chunks(self, doing: str = "reading", last: bool = False) -> Lines:
        """Many whole lines at a time, each with its line end, and the number of the first."""
        decoder = None
        number, rest, done = 1, "", 0
        for data in self._bytes(last):
            # Only names and comments can hold other than ASCII, so a legacy code page does no harm.
            decoder = decoder or io.IncrementalNewlineDecoder(
                codecs.getincrementaldecoder(_encoding(data))("replace"), translate=True)
            lines, end, rest = (rest + decoder.decode(data)).rpartition("\n")
            if end:
                yield number, lines + end
                number += lines.count("\n") + 1
            if len(rest) > _LONGEST_LINE:
                raise BadInput("the line is longer than 1 MiB", number)
            done += len(data)
            self._progress.show(doing, done, self._size)
        # DOS programs may end a file with Ctrl-Z.
        if decoder and (rest := (rest + decoder.decode(b"", final=True)).rstrip("\n\x1a")):
            yield number, rest + "\n"

    def lines(self, last: bool = False) -> Lines:
        """A last reading spares a pipe its copy."""
        for number, chunk in self.chunks(last=last):
            yield from enumerate(chunk[:-1].split("\n"), number)
