# SPDX-License-Identifier: GPL-2.0
"""What a schema cannot check in the panel's node and the T-con's."""

from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import Finding, backlight, claims, devices, providers, supplies, video
from .dtb import Node


def _points_nowhere(node: Node, *names: str) -> Iterator[Finding]:
    for name in names:
        if name in node and not node.target(name):
            yield Finding(node.below(name), "points at no node: give the label of its provider")


def _writes(panel: Node) -> Iterator[Finding]:
    for name, value in panel.properties.items():
        if name.endswith("-select"):
            at = 0
            while at < len(value) and value[at]:
                at += 1 + value[at]
            if at != len(value):
                yield Finding(panel.below(name), "its lengths do not add up: lead each write "
                                                 "with its length, after /bits/ 8")


def _habits(panel: Node, sheet: Datasheet) -> Iterator[tuple[str, str]]:
    for name, size in zip(("width-mm", "height-mm"), sheet.size_mm):
        mm = round(size)
        if abs(panel.number(name, mm) - mm) > 1:
            yield name, f"is {panel.number(name)}, but a {sheet.name} has {mm}: correct it"
    if sheet.bits > 8 and panel.strings("data-mapping") == ["jeida-24"]:
        yield "data-mapping", "leaves each link's fifth pair undriven: the board must hold it at 0"


def panel_findings(panel: Node, sheet: Datasheet) -> Iterator[Finding]:
    yield from devices.misplaced(panel, is_platform_device=True)
    yield from _points_nowhere(panel, "backlight", "vbl-supply")
    # To the driver, a supply of <0> is one that is not given.
    if "enable-gpios" not in panel:
        yield from _points_nowhere(panel, "power-supply")

    path, video_faults = video.follow(panel, sheet)
    for device in path:
        yield from devices.misplaced(device, is_platform_device=False)
    needed, provider_faults = providers.follow([panel, *path])
    yield from provider_faults
    # A bus's own lines, such as those for its recovery, are not the panel's concern.
    consumers = [node for node in needed if not devices.is_serial_bus(node)]
    yield from claims.gpio_findings(panel, consumers)
    yield from claims.pwm_findings(panel.root, consumers)
    yield from supplies.findings(panel, sheet)
    yield from video_faults
    yield from backlight.findings(panel)
    yield from _writes(panel)
    for name, text in _habits(panel, sheet):
        yield Finding(panel.below(name), text, "warning")


def tcon_findings(tcon: Node, sheet: Datasheet) -> Iterator[Finding]:
    yield from _points_nowhere(tcon, "panel")
    if panel := tcon.target("panel"):
        yield from providers.disabled(tcon.below("panel"), panel)
        if not panel.is_compatible(sheet.compatible):
            yield Finding(tcon.below("panel"), f"{panel.path} is no {sheet.name}: point at the "
                                               "panel, and name the same model in both")
    if tcon.parent and devices.is_platform_bus(tcon.parent):
        yield Finding(tcon.path, "is on no I2C bus: move it into the node of its bus")
    yield from providers.follow([tcon])[1]
    yield from claims.address_findings(tcon)
