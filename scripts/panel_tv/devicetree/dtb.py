# SPDX-License-Identifier: GPL-2.0
"""Reads a compiled device tree. Chapter 5 of the Devicetree Specification gives the format."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import BinaryIO

MAGIC = b"\xd0\x0d\xfe\xed"
# The tokens of the structure block.
BEGIN_NODE, END_NODE, PROPERTY, NOP, END = 1, 2, 3, 4, 9
# The kernel accepts no deeper tree.
DEPTH_MAX = 64
# The largest tree or source file that is read. This is twice what an arm64 kernel accepts.
SIZE_MAX_MIB = 4
SIZE_MAX = SIZE_MAX_MIB * 1024 * 1024

# These are the header's totalsize, off_dt_struct, off_dt_strings, size_dt_strings and
# size_dt_struct.
_HEADER = struct.Struct(">4x3I16x2I")
_DAMAGED = "it is damaged; build or copy it again"


class BadInput(Exception):
    """The file is not a usable device tree. The text says what it is, and what to do."""


@dataclass(eq=False)
class Node:
    name: str
    parent: Node | None
    # All the nodes of a tree share this table, which finds a node by its phandle.
    phandles: dict[int, Node]
    properties: dict[str, bytes] = field(default_factory=dict)
    children: dict[str, Node] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.properties or name in self.children

    @property
    def base_name(self) -> str:
        """The name without its unit address."""
        return self.name.partition("@")[0]

    @property
    def path(self) -> str:
        return self.parent.below(self.name) if self.parent else "/"

    @property
    def root(self) -> Node:
        return self.parent.root if self.parent else self

    def below(self, name: str) -> str:
        """Return the path of a property or child of this node, which need not exist."""
        return f"{self.path.rstrip('/')}/{name}"

    def walk(self) -> Iterator[Node]:
        """Yield this node and all the nodes below it."""
        yield self
        for child in self.children.values():
            yield from child.walk()

    def ancestors(self) -> list[Node]:
        """Return the node's parent, that node's parent, and so on up to the root."""
        return [self.parent, *self.parent.ancestors()] if self.parent else []

    def cells(self, name: str) -> list[int]:
        """Return a property's cells, or none if it is missing or is not made of whole cells."""
        value = self.properties.get(name, b"")
        if len(value) % 4:
            return []
        return [cell for cell, in struct.iter_unpack(">I", value)]

    def number(self, name: str, default: int = 0) -> int:
        """Return a property's first cell."""
        cells = self.cells(name)
        return cells[0] if cells else default

    def typical(self, name: str) -> int:
        """Return a timing property's only cell, or the middle one of minimum, typical, maximum."""
        cells = self.cells(name)
        return cells[len(cells) // 2] if cells else 0

    def strings(self, name: str) -> list[str]:
        """Return a property's strings, or none if it is missing or is not made of strings."""
        *strings, unterminated = self.properties.get(name, b"").decode("latin-1").split("\0")
        is_text = all(string and min(string) >= " " for string in strings)
        return strings if is_text and not unterminated else []

    def is_compatible(self, *names: str) -> bool:
        return any(name in names for name in self.strings("compatible"))

    def target(self, name: str) -> Node | None:
        """Return the node that a property's first cell points at."""
        return self.phandles.get(self.number(name))

    def disabled_by(self) -> Node | None:
        """Return this node or its nearest ancestor whose status keeps Linux from using it."""
        for node in self, *self.ancestors():
            if "status" in node and node.strings("status")[:1] not in (["okay"], ["ok"]):
                return node
        return None


def _unflatten(data: bytes) -> Node:
    """Return the root node. A damaged tree raises struct.error, ValueError or IndexError."""
    def string_at(start: int) -> str:
        return data[start:data.index(b"\0", start)].decode("latin-1")

    # These are the header's off_dt_struct and off_dt_strings.
    offset, strings_offset = struct.unpack_from(">2I", data, 8)
    phandles: dict[int, Node] = {}
    root = None
    open_nodes: list[Node] = []
    while True:
        token, = struct.unpack_from(">I", data, offset)
        offset += 4
        if token == BEGIN_NODE:
            if (root and not open_nodes) or len(open_nodes) >= DEPTH_MAX:
                raise ValueError("a second root, or too deep a tree")
            node = Node(string_at(offset), open_nodes[-1] if open_nodes else None, phandles)
            if node.parent:
                node.parent.children[node.name] = node
            else:
                root = node
            open_nodes.append(node)
            offset += len(node.name) + 1
        elif token == PROPERTY:
            size, name_offset = struct.unpack_from(">2I", data, offset)
            offset += 8
            name = string_at(strings_offset + name_offset)
            open_nodes[-1].properties[name] = data[offset:offset + size]
            offset += size
        elif token == END_NODE:
            node = open_nodes.pop()
            if phandle := node.number("phandle") or node.number("linux,phandle"):
                phandles[phandle] = node
        elif token == END and root and not open_nodes:
            return root
        elif token != NOP:
            raise ValueError(f"unexpected token {token}")
        # Each token is aligned to four bytes.
        offset += -offset % 4


def parse(blob: bytes) -> Node:
    """Return the root of a compiled tree or overlay, or raise BadInput."""
    try:
        return _unflatten(blob)
    except (struct.error, ValueError, IndexError):
        raise BadInput(_DAMAGED) from None


def _read_up_to(size: int, start: bytes, file: BinaryIO) -> bytes:
    data = start + file.read(size - len(start))
    if len(data) < size:
        raise BadInput(f"it is cut short after {len(data)} bytes; build or copy it again")
    return data


def read_blob(file: BinaryIO) -> bytes:
    """Return a compiled tree without its padding. The caller has already read MAGIC.

    The padding is never read. An image of a partition may have hundreds of megabytes of it.
    """
    header = _read_up_to(_HEADER.size, MAGIC, file)
    total_size, nodes_offset, strings_offset, strings_size, nodes_size = _HEADER.unpack(header)
    # The total size includes the padding that dtc's -p and -S options add.
    size = max(nodes_offset + nodes_size, strings_offset + strings_size)
    if not _HEADER.size <= size <= total_size:
        raise BadInput(_DAMAGED)
    if size > SIZE_MAX:
        raise BadInput(f"its tree is over the limit of {SIZE_MAX_MIB} MiB; if it is a FIT image, "
                       "take the .dtb out of it with dumpimage")
    # The total size in the header that is returned leaves the padding out too.
    return MAGIC + struct.pack(">I", size) + _read_up_to(size, header, file)[8:]
