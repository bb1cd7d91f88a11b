# SPDX-License-Identifier: GPL-2.0
"""Cleans up pasted text, and finds patterns in it."""

import codecs
import re

from panel_tv.workstation import Failure

# The longest input that is accepted.
MAX_BYTES = 4094

TOO_LONG = "mode: too long; give one mode at a time"
SEVERAL_MODES = "mode: there are several; give one mode at a time"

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
        raise Failure(TOO_LONG)
    is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = data.decode("utf-16", "replace") if is_utf16 else data.decode("utf-8")
    except UnicodeDecodeError:
        text = data.decode("latin-1")
    if "\0" in text:
        raise Failure("mode: the input has NUL bytes; if it is UTF-16, save it as UTF-8")
    return text.translate(_TO_ASCII).encode("ascii", "replace").decode()


def flatten(text: str) -> str:
    """Join the lines, with exactly one space before and after each word.

    The readers' patterns can then use a space to mark the start or end of a word.
    """
    return re.sub(r"\s+", " ", f" {text} ", flags=re.ASCII)


def without_hash_comments(text: str) -> str:
    return re.sub(r"#[^\r\n]*", " ", text)


def find(pattern: str, flat: str) -> re.Match[str] | None:
    """Search flattened text, ignoring case. A second match means that it holds several modes."""
    regex = re.compile(pattern, re.IGNORECASE)
    match = regex.search(flat)
    # Two matches may share the space between them.
    if match and regex.search(flat, match.end() - 1):
        raise Failure(SEVERAL_MODES)
    return match
