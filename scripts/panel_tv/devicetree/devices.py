# SPDX-License-Identifier: GPL-2.0
"""Decides which nodes Linux makes devices of, as the kernel's of_platform_bus_create() does."""

import re
from collections.abc import Iterator

from .dtb import Node
from .finding import Code, Finding


def is_serial_bus(node: Node | None) -> bool:
    """Return whether the node is an I2C or SPI bus, going by its name."""
    return bool(node and re.fullmatch(r"(i2c|spi)(-gpio)?-?\d*(@.*)?", node.name))


def is_platform_bus(node: Node | None) -> bool:
    """Return whether the node's children become platform devices if they have a compatible."""
    return bool(node and (not node.parent or node.strings("compatible") == ["simple-bus"]))


def _is_ignored(node: Node) -> bool:
    """Return whether Linux looks neither at this node nor inside it."""
    return (is_platform_bus(node.parent) and "compatible" not in node
            and node.path not in ("/chosen", "/firmware"))


def live_nodes(node: Node) -> Iterator[Node]:
    """Yield the nodes below this one that a driver may read."""
    for child in node.children.values():
        if not child.disabled_by() and not _is_ignored(child):
            yield child
            yield from live_nodes(child)


def misplaced(device: Node, is_platform_device: bool) -> Iterator[Finding]:
    """Check whether a node's place in the tree keeps it from its driver."""
    for container in device.ancestors():
        if _is_ignored(container):
            yield Finding(Code.NO_DEVICE, container.below("compatible"),
                          f"missing, so Linux does not look inside for {device.name}: add "
                          '"simple-bus"')
    if is_platform_device and is_serial_bus(device.parent):
        yield Finding(Code.NO_DEVICE, device.path,
                      "its driver takes no I2C or SPI device: move it to the root")
