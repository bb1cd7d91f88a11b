# SPDX-License-Identifier: GPL-2.0
"""Bytes to numbered lines, whatever the encoding and the line ends."""

import codecs
import io
from collections.abc import Iterator

from .capture import BadInput

Lines = Iterator[tuple[int, str]]

_CHUNK = 16384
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


def read_lines(stream: io.BufferedIOBase) -> Lines:
    data = stream.read(_CHUNK)
    # Only names and comments can hold other than ASCII, so a legacy code page does no harm.
    decoder = io.IncrementalNewlineDecoder(
        codecs.getincrementaldecoder(_encoding(data))("replace"), translate=True)
    number, rest = 1, ""
    while data:
        *lines, rest = (rest + decoder.decode(data)).split("\n")
        yield from enumerate(lines, number)
        number += len(lines)
        if len(rest) > _LONGEST_LINE:
            raise BadInput("the line is longer than 1 MiB", number)
        data = stream.read(_CHUNK)
    # DOS programs may end a file with Ctrl-Z.
    rest = (rest + decoder.decode(b"", final=True)).rstrip("\n\x1a")
    if rest:
        yield number, rest
