# SPDX-License-Identifier: GPL-2.0
"""Reads the properties by which a consumer points at a provider, as drivers/of/base.c does.

A provider is a node that another one needs, such as a regulator or a GPIO controller.
"""

import functools
import re
from collections.abc import Iterator
from typing import NamedTuple

from . import chips, devices
from .dtb import Node

# Each kind of provider, and a pattern for the names of the properties that point at one.
_PROPERTIES = {
    "regulator": r".+-supply",
    # nr-gpios is a count.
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
# For the other kinds, the phandle is followed by as many cells as the provider's #KIND-cells says.
_KINDS_WITHOUT_CELLS = ("regulator", "backlight", "led", "i2c")


class Malformed(ValueError):
    """A property cannot be read. The text says what is wrong with it."""


class Reference(NamedTuple):
    """One entry of a consumer's property."""

    consumer: Node
    # The property's name.
    name: str
    provider: Node
    # The cells after the phandle.
    cells: tuple[int, ...]

    @property
    def path(self) -> str:
        return self.consumer.below(self.name)


@functools.cache
def kind_of(name: str) -> str:
    """Return the kind of provider that a property of this name points at, or "" for none."""
    return next((kind for kind, names in _PROPERTIES.items() if re.fullmatch(names, name)), "")


def _pop_entry(consumer: Node, name: str, kind: str, cells: list[int]) -> Reference:
    """Remove one entry from the front of the cells, and return it."""
    provider = consumer.phandles.get(cells.pop(0))
    if kind in _KINDS_WITHOUT_CELLS:
        if not provider:
            raise Malformed("points at no node: give the label of its provider")
        return Reference(consumer, name, provider, ())

    if not provider:
        raise Malformed(f"must point at a {kind.upper()} controller")
    if f"#{kind}-cells" not in provider:
        raise Malformed(f"must point at a {kind.upper()} controller, which {provider.path} is not")
    count = provider.number(f"#{kind}-cells")
    if len(cells) < count:
        raise Malformed(f"{provider.path} takes {count} cells after its label")
    return Reference(consumer, name, provider, tuple(cells.pop(0) for _ in range(count)))


def _pop_places(consumer: Node, name: str, kind: str,
                cells: list[int]) -> Iterator[Reference | None]:
    """Remove entries from the front of the cells, and yield each. A phandle of 0 gives None."""
    while cells:
        if cells[0] == 0:
            del cells[0]
            yield None
        else:
            yield _pop_entry(consumer, name, kind, cells)


def places(consumer: Node, name: str, kind: str) -> list[Reference | None]:
    """Return a property's entries, with None for each empty place in the list."""
    return list(_pop_places(consumer, name, kind, consumer.cells(name)))


def as_written(consumer: Node, name: str, kind: str) -> list[Reference]:
    """Return all of a property's entries, without following a connector's map."""
    return [entry for entry in places(consumer, name, kind) if entry]


def _only_first_is_read(consumer: Node, name: str) -> bool:
    if kind_of(name) in ("regulator", "backlight"):
        return True
    driver = chips.driver_of(consumer)
    return bool(driver and chips.current_spelling(name) in driver.reads_first)


def split(consumer: Node, name: str) -> tuple[list[Reference], list[int]]:
    """Return the entries of a property that Linux can use, and the cells that are left over."""
    kind, cells = kind_of(name), consumer.cells(name)
    entries: list[Reference] = []
    unread: list[int] = []
    try:
        for entry in filter(None, _pop_places(consumer, name, kind, cells)):
            entries.append(entry)
            unread = list(cells)
            if _only_first_is_read(consumer, name):
                break
    except Malformed:
        # Most drivers ask for one GPIO or PWM, and the kernel then never looks at what follows it.
        if not entries or kind not in ("gpio", "pwm"):
            raise
    return entries, unread


def are_whole_entries(consumer: Node, name: str, cells: list[int]) -> bool:
    """Return whether these cells of a property make up further entries."""
    try:
        return any(list(_pop_places(consumer, name, kind_of(name), list(cells))))
    except Malformed:
        return False


def _through_map(entry: Reference, kind: str) -> Reference:
    """Follow an entry through its provider's map, such as a connector's gpio-map.

    Section 2.5 of the Devicetree Specification describes these maps.
    """
    connector, count = entry.provider, len(entry.cells)
    table = connector.cells(f"{kind}-map")
    mask = connector.cells(f"{kind}-map-mask") or [0xFFFFFFFF] * count
    matches = []
    while len(table) > count:
        key, table = table[:count], table[count:]
        row = _pop_entry(entry.consumer, entry.name, kind, table)
        if all(ours & bits == theirs & bits for ours, theirs, bits in zip(entry.cells, key, mask)):
            matches.append(row)
    if not matches:
        raise Malformed(f"{connector.path} has no such entry in its {kind}-map: use one of those")

    # The kernel takes the first row whose provider is enabled.
    row = next((row for row in matches if not row.provider.disabled_by()), matches[0])
    # The bits in the pass-thru mask, such as a GPIO's flags, come from the consumer's own cells.
    pass_thru = connector.cells(f"{kind}-map-pass-thru")
    cells = list(row.cells)
    for index, (mapped, ours, bits) in enumerate(zip(row.cells, entry.cells, pass_thru)):
        cells[index] = (mapped & ~bits) | (ours & bits)
    return row._replace(cells=tuple(cells))


def resolved(consumer: Node, name: str) -> list[Reference]:
    """Return the entries that Linux can use, each followed through any maps to its provider."""
    kind, entries = kind_of(name), []
    usable, _ = split(consumer, name)
    for entry in usable:
        visited = set()
        while f"{kind}-map" in entry.provider:
            if entry.provider in visited:
                raise Malformed(f"the {kind}-map of {entry.provider.path} leads back to itself: "
                                "point it at a controller")
            visited.add(entry.provider)
            entry = _through_map(entry, kind)
        entries.append(entry)
    return entries


def of_kind(consumer: Node, kind: str) -> Iterator[Reference]:
    """Yield a node's references to one kind of provider, and skip any malformed property."""
    # A hog's gpios property has no phandle. claims.hogs() reads it.
    if "gpio-hog" in consumer:
        return
    for name in consumer.properties:
        if kind_of(name) == kind:
            try:
                yield from resolved(consumer, name)
            except Malformed:
                continue


def in_tree(root: Node, kind: str) -> Iterator[Reference]:
    """Yield the references of all the tree's devices to one kind of provider."""
    for node in devices.live_nodes(root):
        yield from of_kind(node, kind)
