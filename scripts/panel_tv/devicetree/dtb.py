# SPDX-License-Identifier: GPL-2.0
"""Reading a flattened device tree (Devicetree Specification, chapter 5)."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

MAGIC = b"\xd0\x0d\xfe\xed"
BEGIN_NODE, END_NODE, PROPERTY, NOP, END = 1, 2, 3, 4, 9
# The kernel's limit.
DEPTH_MAX = 64


class BadInput(Exception):
    pass


@dataclass(eq=False)
class Node:
    name: str
    parent: Node | None
    # The whole tree's.
    phandles: dict[int, Node]
    properties: dict[str, bytes] = field(default_factory=dict)
    children: dict[str, Node] = field(default_factory=dict)

    def __contains__(self, name: str) -> bool:
        return name in self.properties or name in self.children

    @property
    def path(self) -> str:
        return self.parent.below(self.name) if self.parent else "/"

    @property
    def root(self) -> Node:
        return self.parent.root if self.parent else self

    def below(self, name: str) -> str:
        return f"{self.path.rstrip('/')}/{name}"

    def walk(self) -> Iterator[Node]:
        yield self
        for child in self.children.values():
            yield from child.walk()

    def lineage(self) -> list[Node]:
        """This node, its parent, and so on."""
        return [self, *(self.parent.lineage() if self.parent else [])]

    def cells(self, name: str) -> list[int]:
        """Empty if the property is missing, or is not made of whole cells."""
        value = self.properties.get(name, b"")
        return [] if len(value) % 4 else [cell for cell, in struct.iter_unpack(">I", value)]

    def number(self, name: str, default: int = 0) -> int:
        return (self.cells(name) or [default])[0]

    def typical(self, name: str) -> int:
        """A timing's figure: one cell, or the second of a minimum, a typical and a maximum."""
        cells = self.cells(name) or [0]
        return cells[len(cells) // 2]

    def strings(self, name: str) -> list[str]:
        """Empty if the property is missing, or is not made of strings."""
        *strings, rest = self.properties.get(name, b"").decode("latin-1").split("\0")
        return strings if not rest and all(s and min(s) >= " " for s in strings) else []

    def is_compatible(self, *names: str) -> bool:
        return any(name in names for name in self.strings("compatible"))

    def target(self, name: str) -> Node | None:
        """The node that the property's first cell points at."""
        return self.phandles.get(self.number(name))

    def disabled_by(self) -> Node | None:
        """The nearest of the lineage whose status keeps Linux from using it."""
        return next((node for node in self.lineage() if "status" in node
                     and node.strings("status")[:1] not in (["okay"], ["ok"])), None)


def _unflatten(data: bytes) -> Node:
    def string(start: int) -> str:
        return data[start:data.index(b"\0", start)].decode("latin-1")

    at, names = struct.unpack_from(">2I", data, 8)
    phandles: dict[int, Node] = {}
    root = None
    stack: list[Node] = []
    while True:
        token, = struct.unpack_from(">I", data, at)
        at += 4
        if token == BEGIN_NODE and (stack or not root) and len(stack) < DEPTH_MAX:
            node = Node(string(at), stack[-1] if stack else None, phandles)
            if node.parent:
                node.parent.children[node.name] = node
            root = root or node
            stack.append(node)
            at += len(node.name) + 1
        elif token == PROPERTY:
            size, name = struct.unpack_from(">2I", data, at)
            stack[-1].properties[string(names + name)] = data[at + 8:at + 8 + size]
            at += 8 + size
        elif token == END_NODE:
            node = stack.pop()
            phandles[node.number("phandle") or node.number("linux,phandle")] = node
        elif token == END and root and not stack:
            phandles.pop(0, None)
            return root
        elif token != NOP:
            raise ValueError(token)
        at += -at % 4


def _what_else(start: bytes) -> str:
    if not start:
        return "it is empty"
    if start.startswith(b"\x1f\x8b"):
        return "it is compressed; unpack it with gunzip"
    if any(word in start for word in (b"/dts-v1/", b"#include", b"compatible =")):
        return "it is a source file; build it, and give the .dtb"
    return "it is no compiled device tree; give the board's .dtb"


def read(path: str) -> Node:
    """The root of a whole board's tree."""
    try:
        with open(path, "rb") as file:
            data = file.read(4096)
            if not data.startswith(MAGIC):
                raise BadInput(_what_else(data))
            data += file.read()
    except IsADirectoryError:
        raise BadInput("it is a directory; a running board's tree is /sys/firmware/fdt") from None
    except OSError as error:
        raise BadInput(error.strerror) from None

    if len(data) < max(int.from_bytes(data[4:8], "big"), 8):
        raise BadInput(f"it is cut short after {len(data)} bytes; build or copy it again")
    try:
        root = _unflatten(data)
    except (struct.error, ValueError, IndexError):
        raise BadInput("it is damaged; build or copy it again") from None

    if any("__overlay__" in child for child in root.children.values()):
        raise BadInput("it is an overlay, which is only half of a tree; apply it, and check the "
                       f"result:\n  fdtoverlay -i BOARD.dtb -o merged.dtb {path}")
    if "images" in root.children and "compatible" not in root:
        raise BadInput("it is a FIT image; take the .dtb out of it with dumpimage")
    return root
