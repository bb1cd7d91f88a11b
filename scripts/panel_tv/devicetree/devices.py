# SPDX-License-Identifier: GPL-2.0
"""Decides which nodes Linux makes devices of, as the kernel's of_platform_bus_create() does."""

import re
from collections.abc import Iterator

from . import chips, hosts
from .dtb import Node
from .finding import Code, Finding, Level

# Linux makes a platform device of each child of a node that has one of these compatibles.
_POPULATED = ("simple-bus", "simple-mfd", "simple-pm-bus", "isa", "arm,amba-bus")


def is_i2c_bus(node: Node | None) -> bool:
    """Return whether the node is an I2C bus, going mostly by its name."""
    if not node:
        return False
    has_name = re.fullmatch(r"i2c(-gpio|-bus)?-?\d*", node.base_name)
    return bool(has_name) or node.is_compatible("i2c-gpio")


def is_spi_bus(node: Node | None) -> bool:
    """Return whether the node is an SPI bus, going mostly by its name."""
    if not node:
        return False
    has_name = re.fullmatch(r"spi(-gpio)?-?\d*", node.base_name)
    return bool(has_name) or node.is_compatible("spi-gpio")


def is_serial_bus(node: Node | None) -> bool:
    return is_i2c_bus(node) or is_spi_bus(node)


def is_on_serial_bus(node: Node) -> bool:
    """Return whether the node is a chip on an I2C or SPI bus, or a part of such a chip."""
    return any(map(is_serial_bus, node.ancestors()))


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


def _leaves_children_alone(node: Node) -> bool:
    """Return whether the node's driver is known to make no devices of the nodes below it."""
    if node.is_compatible(*_POPULATED):
        return False
    return hosts.is_known(node) or bool(chips.driver_of(node))


def is_off_i2c(device: Node) -> bool:
    """Return whether the device's parent is known to be no I2C bus."""
    parent = device.parent
    if not parent or is_i2c_bus(parent):
        return False
    return is_platform_bus(parent) or is_spi_bus(parent) or _leaves_children_alone(parent)


def _misplaced_platform_device(device: Node, parent: Node) -> Iterator[Finding]:
    owners = list(filter(_leaves_children_alone, device.ancestors()))
    is_populated = (not parent.parent or parent.is_compatible(*_POPULATED)
                    or parent.path == "/firmware")
    if is_serial_bus(parent):
        yield Finding(Code.NO_DEVICE, device.path,
                      "its driver takes no I2C or SPI device: move it to the root")
    elif owners:
        yield Finding(Code.NO_DEVICE, device.path,
                      f"the driver of {owners[0].path} makes no platform devices of the nodes "
                      "below it, so this one never probes: move it to the root")
    elif not is_populated:
        yield Finding(Code.NO_DEVICE, device.path,
                      f"{parent.path} is no simple-bus, so this probes only if that node's driver "
                      "makes devices of its children: move it to the root", Level.WARNING)


def misplaced(device: Node, is_platform_device: bool) -> Iterator[Finding]:
    """Check whether a node's place in the tree keeps it from its driver."""
    parent = device.parent
    if not parent:
        return
    ignored = list(filter(_is_ignored, device.ancestors()))
    for container in ignored:
        yield Finding(Code.NO_DEVICE, container.below("compatible"),
                      f"missing, so Linux does not look inside for {device.name}: add "
                      '"simple-bus"')
    if is_platform_device and not ignored:
        yield from _misplaced_platform_device(device, parent)

    if chips.needs_i2c(device) and is_off_i2c(device):
        yield Finding(Code.NO_DEVICE, device.path,
                      "is on no I2C bus, so its driver never binds: move it into the node of its "
                      "bus, and give it a reg")
