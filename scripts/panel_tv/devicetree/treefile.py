# SPDX-License-Identifier: GPL-2.0
"""Reads one of the user's files, which is a tree or an overlay, and is compiled or is source."""

import codecs
from collections.abc import Sequence
from typing import NamedTuple

from panel_tv.workstation import Failure

from . import dtb, source

# The source of a tree has at least one of these.
_SOURCE_WORDS = (b"/dts-v1/", b"/plugin/", b"#include", b"/include/", b"compatible =", b"};")


class TreeFile(NamedTuple):
    path: str
    # The compiled form.
    blob: bytes
    root: dtb.Node
    # This is empty for a file that came compiled.
    lines: Sequence[source.Line]

    @property
    def fragments(self) -> list[dtb.Node]:
        """The parts of an overlay. Each has a target, and an __overlay__ to merge into that."""
        return [child for child in self.root.children.values() if "__overlay__" in child]

    @property
    def dormant_fragments(self) -> list[dtb.Node]:
        """The parts of a Raspberry Pi overlay that apply only if a parameter asks for them."""
        return [child for child in self.root.children.values() if "__dormant__" in child]

    @property
    def is_overlay(self) -> bool:
        return bool(self.fragments or self.dormant_fragments or "__fixups__" in self.root
                    or source.find(self.lines, "/plugin/"))

    @property
    def labels(self) -> set[str]:
        """The labels that the file offers to the overlays after it."""
        symbols = self.root.children.get("__symbols__")
        return set(symbols.properties) if symbols else set()

    def place_of(self, pattern: str) -> str:
        """Return FILE:LINE for the first match in the source, or else just the file's name."""
        line = source.find(self.lines, pattern)
        return line.place if line else self.path


def _check_is_source(data: bytes) -> None:
    if not data:
        raise dtb.BadInput("it is empty")
    if data.startswith(b"\x1f\x8b"):
        raise dtb.BadInput("it is compressed; unpack it with gunzip")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        raise dtb.BadInput("it is UTF-16 text, which dtc cannot read; save it as UTF-8")
    if not any(word in data for word in _SOURCE_WORDS):
        raise dtb.BadInput("it is no compiled device tree, and no source of one; give a .dtb, "
                           ".dtbo, .dts or .dtso")
    if b"\0" in data:
        raise dtb.BadInput("it is no compiled device tree, and has a NUL byte, which source cannot")
    if len(data) > dtb.SIZE_MAX:
        raise dtb.BadInput(f"it is over the limit of {dtb.SIZE_MAX_MIB} MiB")


def _read_bytes(path: str) -> bytes:
    """Return a compiled tree, or enough of any other file to tell that it is over the limit."""
    try:
        with open(path, "rb") as file:
            start = file.read(len(dtb.MAGIC))
            if start == dtb.MAGIC:
                return dtb.read_blob(file)
            return start + file.read(dtb.SIZE_MAX)
    except IsADirectoryError:
        raise dtb.BadInput("it is a directory; a running board's tree is "
                           "/sys/firmware/fdt") from None
    except OSError as error:
        raise dtb.BadInput(error.strerror) from None


def _load(path: str, include_directories: Sequence[str]) -> TreeFile:
    data = _read_bytes(path)
    lines: list[source.Line] = []
    if not data.startswith(dtb.MAGIC):
        _check_is_source(data)
        data, lines = source.compile_file(path, data, include_directories)
        if len(data) > dtb.SIZE_MAX:
            raise dtb.BadInput(f"its tree is over the limit of {dtb.SIZE_MAX_MIB} MiB")

    root = dtb.parse(data)
    if "images" in root.children and "compatible" not in root:
        raise dtb.BadInput("it is a FIT image; take the .dtb out of it with dumpimage")
    return TreeFile(path, data, root, lines)


def load(path: str, include_directories: Sequence[str]) -> TreeFile:
    """Read the file, and compile it if its contents are source. Its name does not matter."""
    try:
        return _load(path, include_directories)
    except dtb.BadInput as error:
        raise Failure(f"{path}: {error}") from None
