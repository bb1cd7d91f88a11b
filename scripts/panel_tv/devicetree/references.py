# SPDX-License-Identifier: GPL-2.0
"""Properties that point at other nodes, read as drivers/of/base.c reads them."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from . import devices
from .dtb import Node

# Each kind of provider, and the properties that point at one.
_PROPERTIES = {
    "regulator": r".+-supply",
    "gpio": r"(?!(.*,)?nr-gpios)(.+-)?gpios?",
    "pwm": r"pwms",
    "backlight": r"backlight",
    "led": r"leds",
    "i2c": r"i2c-parent",
    "phy": r"phys",
    "clock": r"clocks",
    "reset": r"resets",
    "power-domain": r"power-domains",
}
# The others are followed by as many cells as their provider's #KIND-cells says.
_WITHOUT_CELLS = ("regulator", "backlight", "led", "i2c")


class Malformed(ValueError):
    """Its text says what is wrong with the property."""


class Reference(NamedTuple):
    """One entry of a consumer's property."""

    consumer: Node
    name: str
    provider: Node
    cells: tuple[int, ...]

    @property
    def path(self) -> str:
        return self.consumer.below(self.name)


@functools.cache
def kind_of(name: str) -> str:
    """The kind of provider that a property of this name points at, or ""."""
    return next((kind for kind, names in _PROPERTIES.items() if re.fullmatch(names, name)), "")


def _take(consumer: Node, name: str, kind: str, cells: list[int]) -> Reference:
    """Take one entry off the front of the cells."""
    provider = consumer.phandles.get(cells.pop(0))
    if kind in _WITHOUT_CELLS:
        if not provider:
            raise Malformed("points at no node: give the label of its provider")
        return Reference(consumer, name, provider, ())

    if not provider or f"#{kind}-cells" not in provider:
        raise Malformed(f"must point at a {kind.upper()} controller"
                        + (f", which {provider.path} is not" if provider else ""))
    count = provider.number(f"#{kind}-cells")
    if len(cells) < count:
        raise Malformed(f"{provider.path} takes {count} cells after its label")
    return Reference(consumer, name, provider, tuple(cells.pop(0) for _ in range(count)))


def as_written(consumer: Node, name: str, kind: str) -> list[Reference]:
    """The property's entries. A 0 is an empty place in the list."""
    cells, entries = consumer.cells(name), []
    while cells:
        if cells[0]:
            entries.append(_take(consumer, name, kind, cells))
        else:
            del cells[0]
    return entries


def _through_map(entry: Reference, kind: str) -> Reference:
    """One step through a connector's map (Devicetree Specification, 2.5)."""
    connector, count = entry.provider, len(entry.cells)
    table = connector.cells(f"{kind}-map")
    mask = connector.cells(f"{kind}-map-mask") or [~0] * count
    passed = connector.cells(f"{kind}-map-pass-thru")
    rows = []
    while len(table) > count:
        key, table = table[:count], table[count:]
        row = _take(entry.consumer, entry.name, kind, table)
        if not any((ours ^ theirs) & bits for ours, theirs, bits in zip(entry.cells, key, mask)):
            rows.append(row)
    if not rows:
        raise Malformed(f"{connector.path} has no such entry in its {kind}-map: use one of those")

    row = min(rows, key=lambda row: bool(row.provider.disabled_by()))
    cells = list(row.cells)
    for i, (_, ours, bits) in enumerate(zip(row.cells, entry.cells, passed)):
        cells[i] = cells[i] & ~bits | ours & bits
    return row._replace(cells=tuple(cells))


def resolved(consumer: Node, name: str) -> list[Reference]:
    """The property's entries, each with the provider that serves it in the end."""
    kind, entries = kind_of(name), []
    for entry in as_written(consumer, name, kind):
        passed = set()
        while f"{kind}-map" in entry.provider:
            if entry.provider in passed:
                raise Malformed(f"the {kind}-map of {entry.provider.path} leads back to itself: "
                                "point it at a controller")
            passed.add(entry.provider)
            entry = _through_map(entry, kind)
        entries.append(entry)
    return entries


def of_kind(consumer: Node, kind: str) -> Iterator[Reference]:
    """All that a node takes of one kind. A malformed property takes nothing."""
    for name in consumer.properties:
        if kind_of(name) == kind and "gpio-hog" not in consumer:
            try:
                yield from resolved(consumer, name)
            except Malformed:
                continue


def in_tree(root: Node, kind: str) -> Iterator[Reference]:
    """All that the tree's devices take of one kind."""
    for node in devices.live_nodes(root):
        yield from of_kind(node, kind)
