# SPDX-License-Identifier: GPL-2.0
"""Runs the checks that a binding cannot express, on a panel's node and on its T-con's.

The T-con is the panel's timing controller. It has a node of its own if it is on an I2C bus.
"""

from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import (addresses, backlight, claims, delays, devices, entries, loops, pinmux, providers,
               references, supplies, video)
from .dtb import Node
from .finding import Code, Finding, Level


def _points_nowhere(node: Node, *names: str) -> Iterator[Finding]:
    for name in names:
        if name in node and not node.target(name):
            yield Finding(Code.BAD_REFERENCE, node.below(name),
                          "points at no node: give the label of its provider")


def _i2c_write_findings(panel: Node) -> Iterator[Finding]:
    """innolux,fhd-select and innolux,qfhd-select hold I2C writes, each after a length byte."""
    for name, value in panel.properties.items():
        if not name.endswith("-select"):
            continue
        offset = 0
        while offset < len(value) and value[offset] != 0:
            offset += 1 + value[offset]
        if offset != len(value):
            yield Finding(Code.BINDING, panel.below(name),
                          "its lengths do not add up: lead each write with its length, after "
                          "/bits/ 8")


def _size_findings(panel: Node, model: Datasheet) -> Iterator[Finding]:
    for name, exact_mm in zip(("width-mm", "height-mm"), model.size_mm):
        wanted = round(exact_mm)
        given = panel.number(name, default=wanted)
        if abs(given - wanted) > 1:
            yield Finding(Code.SIZE, panel.below(name),
                          f"is {given}, but a {model.name} has {wanted}: correct it", Level.WARNING)


def _slow_lr_findings(panel: Node) -> Iterator[Finding]:
    for gpio in references.of_kind(panel, "gpio"):
        # The Raspberry Pi's firmware has an expander, which Linux reaches through a mailbox.
        is_slow = (devices.is_on_serial_bus(gpio.provider)
                   or gpio.provider.is_compatible("raspberrypi,firmware-gpio"))
        if gpio.name == "lr-gpios" and is_slow:
            yield Finding(Code.SLOW_GPIO, gpio.path,
                          f"{gpio.provider.path} is an expander, so L/R, which changes at every "
                          "frame in 3D, may change too late: use a GPIO of the SoC", Level.WARNING)


def _video_supply_findings(video_devices: list[Node]) -> Iterator[Finding]:
    """Check that the devices that send a kept picture stay powered."""
    for device in video_devices:
        for supply in references.of_kind(device, "regulator"):
            # The tree does not say which of a device's supplies the picture needs.
            yield from supplies.boot_picture_findings(device, supply.name, Level.WARNING)


def check_needs(users: list[Node]) -> tuple[list[Node], list[Finding]]:
    """Return the users with all that they need, and what keeps any of those from working."""
    needed, found = providers.follow(users)
    for node in needed:
        found += addresses.findings(node)
        # A bus's own GPIOs, such as those for I2C recovery, are optional.
        if not devices.is_serial_bus(node):
            found += entries.findings(node)
    found += loops.findings(needed)
    found += pinmux.findings(users[0].root, needed)
    return needed, found


def panel_findings(panel: Node, model: Datasheet) -> Iterator[Finding]:
    yield from devices.misplaced(panel, is_platform_device=True)
    yield from _points_nowhere(panel, "backlight", "vbl-supply")
    # The driver treats a power-supply of <0> as absent, which is allowed beside enable-gpios.
    if "enable-gpios" not in panel:
        yield from _points_nowhere(panel, "power-supply")

    video_devices, video_findings = video.follow(panel, model)
    for device in video_devices:
        yield from devices.misplaced(device, is_platform_device=False)
    needed, probe_findings = check_needs([panel, *video_devices])
    yield from probe_findings

    # A bus's own GPIOs, such as those for I2C recovery, do not concern the panel.
    consumers = [node for node in needed if not devices.is_serial_bus(node)]
    yield from claims.gpio_findings(panel, consumers)
    yield from claims.pwm_findings(panel.root, consumers)

    yield from supplies.findings(panel, model)
    if "innolux,keep-boot-picture" in panel:
        yield from _video_supply_findings(video_devices)
    yield from delays.findings(panel, model)
    yield from _slow_lr_findings(panel)
    yield from video_findings
    yield from backlight.findings(panel)
    yield from _i2c_write_findings(panel)
    yield from _size_findings(panel, model)
    if model.bits > 8 and panel.strings("data-mapping") == ["jeida-24"]:
        yield Finding(Code.FORMAT, panel.below("data-mapping"),
                      "leaves each link's fifth pair undriven: the board must hold it at 0",
                      Level.WARNING)


def _shared_bus_findings(tcon: Node) -> Iterator[Finding]:
    if not tcon.parent or not devices.is_i2c_bus(tcon.parent):
        return
    if others := addresses.neighbours(tcon, tcon.parent):
        yield Finding(Code.SHARED_BUS, tcon.path,
                      f"shares its bus with {others[0].path}, so SCL and SDA are high while the "
                      "panel has no power, unless a buffer that follows VCC is between them: give "
                      "the T-con a bus of its own, or make sure of that buffer", Level.WARNING)


def tcon_findings(tcon: Node, model: Datasheet) -> Iterator[Finding]:
    yield from _points_nowhere(tcon, "panel")
    if panel := tcon.target("panel"):
        yield from providers.disabled(tcon.below("panel"), panel)
        if not panel.is_compatible(model.compatible):
            yield Finding(Code.BAD_REFERENCE, tcon.below("panel"),
                          f"{panel.path} is no {model.name}: point at the panel, and name the same "
                          "model in both")
    if devices.is_off_i2c(tcon):
        yield Finding(Code.NO_DEVICE, tcon.path,
                      "is on no I2C bus: move it into the node of its bus")
    yield from devices.misplaced(tcon, is_platform_device=False)
    _, probe_findings = check_needs([tcon])
    yield from probe_findings
    yield from _shared_bus_findings(tcon)
