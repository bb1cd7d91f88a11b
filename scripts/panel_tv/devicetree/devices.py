# SPDX-License-Identifier: GPL-2.0
"""Which nodes Linux makes devices of: see of_platform_bus_create()."""

import re
from collections.abc import Iterator

from . import Finding
from .dtb import Node


def is_serial_bus(node: Node) -> bool:
    return bool(re.fullmatch(r"(i2c|spi)(-gpio)?-?\d*(@.*)?", node.name))


def is_platform_bus(node: Node) -> bool:
    """Does a child become a device by its compatible, and in no other way?"""
    return not node.parent or node.strings("compatible") == ["simple-bus"]


def _is_passed_over(node: Node) -> bool:
    """Does Linux look neither at this node nor inside it?"""
    return bool(node.parent and is_platform_bus(node.parent) and "compatible" not in node
                and node.path not in ("/chosen", "/firmware"))


def live_nodes(node: Node) -> Iterator[Node]:
    """Those below this one that a driver may read."""
    for child in node.children.values():
        if not child.disabled_by() and not _is_passed_over(child):
            yield child
            yield from live_nodes(child)


def misplaced(device: Node, is_platform_device: bool) -> Iterator[Finding]:
    """Why its place in the tree keeps a node from its driver."""
    for bus in filter(_is_passed_over, device.lineage()[1:]):
        yield Finding(bus.below("compatible"),
                      f'missing, so Linux does not look inside for {device.name}: add "simple-bus"')
    if is_platform_device and device.parent and is_serial_bus(device.parent):
        yield Finding(device.path, "its driver takes no I2C or SPI device: move it to the root")
