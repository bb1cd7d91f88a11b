# SPDX-License-Identifier: GPL-2.0
"""Checks the address of a chip on an I2C or SPI bus. Linux makes no device without a free one."""

from collections.abc import Iterator

from . import chips, devices
from .dtb import Node
from .finding import Code, Finding

# A reg may have the flags I2C_TEN_BIT_ADDRESS and I2C_OWN_SLAVE_ADDRESS in these bits.
_I2C_FLAGS = 0xC0000000
_I2C_ADDRESS_MAX = 0x7F


def _bus_before_multiplexer(bus: Node) -> Node | None:
    """Return the I2C bus that a multiplexer connects this one to, if this is one of its outputs."""
    multiplexer = bus.parent
    if not multiplexer or "compatible" in bus:
        return None
    upstream = multiplexer.target("i2c-parent") or multiplexer.parent
    return upstream if devices.is_i2c_bus(upstream) else None


def _connected_buses(first: Node) -> list[Node]:
    """Return a bus, and those that are joined to it whenever it is in use."""
    buses = [first]
    while (upstream := _bus_before_multiplexer(buses[-1])) and upstream not in buses:
        buses.append(upstream)
    return buses


def neighbours(device: Node, bus: Node) -> list[Node]:
    """Return the enabled chips on a bus, other than this device."""
    return [chip for chip in bus.children.values()
            if chip is not device and "compatible" in chip and not chip.disabled_by()]


def findings(device: Node) -> Iterator[Finding]:
    bus, path = device.parent, device.below("reg")
    if not bus or not devices.is_serial_bus(bus) or "compatible" not in device:
        return
    if chips.generic_driver(device):
        # devices.py reports that this does not belong on the bus at all.
        return
    if not device.cells("reg"):
        yield Finding(Code.NO_DEVICE, path,
                      "missing, so Linux makes no device of this node: give its address on the bus")
        return

    address = device.number("reg")
    if devices.is_i2c_bus(bus) and not address & _I2C_FLAGS:
        if not 0 < address <= _I2C_ADDRESS_MAX:
            yield Finding(Code.NO_DEVICE, path,
                          f"{address:#x} is no 7-bit I2C address, so Linux makes no device of this "
                          "node: give the address without its R/W bit")
    for connected in _connected_buses(bus):
        for rival in neighbours(device, connected):
            if rival.number("reg", -1) == address:
                yield Finding(Code.CONFLICT, path,
                              f"{rival.path} has this address too, and Linux makes a device of "
                              "only one: disable it, or move one of the two to another bus")
