# SPDX-License-Identifier: GPL-2.0
"""Cleans up pasted text, and finds patterns in it."""

import codecs
import re

from panel_tv.workstation import Failure

from .figures import BadMode

MAX_BYTES = 1024 * 1024

# This white space stands for a backslash at the end of a line, after which the line goes on.
CONTINUED = "\v"

# These undo what editors and web pages do to ASCII text.
_TO_ASCII = str.maketrans({
    "\N{ZERO WIDTH SPACE}": "",
    "\N{BYTE ORDER MARK}": "",
    "\N{NO-BREAK SPACE}": " ",
    "\N{FIGURE SPACE}": " ",
    "\N{THIN SPACE}": " ",
    "\N{NARROW NO-BREAK SPACE}": " ",
    "\N{LEFT DOUBLE QUOTATION MARK}": '"',
    "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
    "\N{HYPHEN}": "-",
    "\N{NON-BREAKING HYPHEN}": "-",
    "\N{EN DASH}": "-",
    "\N{MINUS SIGN}": "-",
    "\N{MULTIPLICATION SIGN}": "x",
})


def decode(data: bytes) -> str:
    """Turn UTF-8, Latin-1, or UTF-16 with a byte order mark into ASCII text."""
    if len(data) > MAX_BYTES:
        raise Failure(f"mode: the input is too long; the limit is {MAX_BYTES // 1024**2} MiB")
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16", "replace") if is_utf16 else data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    if "\0" in text:
        raise Failure("mode: the input has NUL bytes; if it is UTF-16, save it as UTF-8, and if it "
                      "is an EDID, give the output of edid-decode -L")
    return text.translate(_TO_ASCII).encode("ascii", "replace").decode()


def tidy(text: str) -> str:
    """Leave one space between words, and none around a line. Drop the ">" of a quoted mail."""
    lines = [" ".join(line.split()).lstrip("> ") for line in re.split(r"\r\n?|\n", text)]
    return "\n".join(lines).replace("\\\n", CONTINUED)


def flatten(text: str) -> str:
    """Join the lines, with exactly one space before and after each word.

    The readers' patterns can then use a space to mark the start or end of a word.
    """
    return re.sub(r"\s+", " ", f" {text} ", flags=re.ASCII)


def find(pattern: str, flat: str) -> re.Match[str] | None:
    """Search flattened text, ignoring case. A mode has each of its parts only once."""
    regex = re.compile(pattern, re.IGNORECASE)
    match = regex.search(flat)
    # Two matches may share the space between them.
    if match and regex.search(flat, match.end() - 1):
        raise BadMode(f"'{match[0].strip()[:40]}' is followed by more of its kind, and it is not "
                      "clear where one mode ends; give one mode at a time")
    return match
