# SPDX-License-Identifier: GPL-2.0
"""The rails: their voltage, and whether their switches do what the driver asks."""

from __future__ import annotations

from collections.abc import Iterator

from panel_tv.datasheets import VBL_VOLTS, Range, Datasheet

from . import Finding, claims, devices, graph, references
from .dtb import Node

_PLAIN = ("regulator-fixed", "regulator-gpio")


def _chain(rail: Node | None) -> list[Node]:
    """A regulator, the one that feeds it, and so on."""
    chain: list[Node] = []
    while rail and rail not in chain:
        chain.append(rail)
        rail = rail.target("vin-supply")
    return chain


def _voltage(path: str, rail: Node, volts: Range) -> Iterator[Finding]:
    for source in _chain(rail):
        low = source.number("regulator-min-microvolt") / 1e6
        high = source.number("regulator-max-microvolt") / 1e6
        if high and (high < volts.min or low > volts.max):
            via = f" through {rail.path}" if source is not rail else ""
            given = high if high < volts.min else low
            yield Finding(path, f"{source.path} gives {given:g} V{via}, but the panel needs "
                                f"{volts.min:g} to {volts.max:g} V: name the rail that has that")
        # A switch that states no voltage passes on that of its input.
        if high or not source.is_compatible("regulator-fixed"):
            return


def _polarity(rail: Node, level: str) -> Iterator[Finding]:
    """gpiolib-of.c overrides the flag of a regulator's GPIO by this one property."""
    gpio = claims.switch_of(rail)
    if not gpio or claims.is_active_low(gpio) != ("enable-active-high" in rail):
        return
    if claims.is_active_low(gpio):
        text = (f"Linux heeds this and not the GPIO_ACTIVE_LOW in {gpio.name}, so an active-low "
                "switch is on just when it should be off: remove the one that is wrong")
    else:
        text = (f"missing, so Linux takes {gpio.name} as active low, and an active-high switch is "
                "on just when it should be off: add it, or write GPIO_ACTIVE_LOW if that is meant")
    yield Finding(rail.below("enable-active-high"), text, level)


def switch_findings(consumer: Node, name: str) -> Iterator[Finding]:
    """For the switches between a supply's consumer and its source."""
    # Those nearer the source feed the rest of the board too, which shows that they work.
    level = "error"
    for rail in _chain(consumer.target(name)):
        yield from _polarity(rail, level)
        if claims.switch_of(rail):
            level = "warning"
        elif rail.is_compatible("regulator-fixed"):
            for gpio in references.of_kind(rail, "gpio"):
                yield Finding(gpio.path, "regulator-fixed does not read this, and so switches "
                                         "nothing: rename it to gpio", level)


def _lets_go(other: Node, consumer: Node) -> bool:
    """Does another consumer of a rail hold it only at boot, or only while this one does?"""
    if other.is_compatible("lvds-encoder"):
        return any(end and end.device is other for port in graph.ports(consumer)
                   for end in map(graph.far_end, graph.endpoints(port)))
    if other.is_compatible("pwm-backlight"):
        return other is consumer.target("backlight")
    return other.is_compatible("simple-framebuffer")


def why_stays_on(consumer: Node, name: str) -> str:
    """Why a supply may stay on after its consumer has turned it off, or ""."""
    rail = consumer.target(name)
    if not rail:
        return ""
    if "regulator-always-on" in rail:
        return "is always on"
    switch = claims.switch_of(rail)
    if rail.is_compatible(*_PLAIN) and not switch:
        return "has no gpio to switch it"
    for other in references.in_tree(rail.root, "regulator"):
        if (other.provider is rail and other.path != consumer.below(name)
                and not _lets_go(other.consumer, consumer)):
            return f"also feeds {other.consumer.path}, which can keep it on"
    for node in devices.live_nodes(rail.root) if switch else ():
        theirs = claims.switch_of(node)
        if switch and theirs and node is not rail and claims.same_line(switch, theirs):
            return f"shares its gpio with {node.path}, which can keep it on"
    return ""


def _sequencing(panel: Node, name: str, rail: Node) -> Iterator[Finding]:
    if reason := why_stays_on(panel, name):
        advice = "give the panel its own switch"
        if rail.is_compatible(*_PLAIN) and not claims.switch_of(rail):
            feeder = next(filter(claims.switch_of, _chain(rail)), None)
            advice += f", or name {feeder.path}, which has one" if feeder else ""
        text = f"{reason}, so the driver cannot sequence it: {advice}"
    elif rail.is_compatible(*_PLAIN) and "startup-delay-us" not in rail:
        text = "has no startup-delay-us: add one that covers the rail's rise"
    else:
        return
    yield Finding(panel.below(name), f"{rail.path} {text}", "warning")


def cut_at_boot(consumer: Node, name: str) -> Iterator[Finding]:
    """A plain regulator's probe opens its switch, whatever the bootloader left."""
    for rail in filter(claims.switch_of, _chain(consumer.target(name))):
        if "regulator-boot-on" not in rail and "regulator-always-on" not in rail:
            yield Finding(rail.below("regulator-boot-on"),
                          "missing, so this regulator's probe cuts the rail under the bootloader's "
                          "picture: add it, or remove innolux,keep-boot-picture")


def findings(panel: Node, sheet: Datasheet) -> Iterator[Finding]:
    for name, volts in ("power-supply", sheet.vcc_volts), ("vbl-supply", VBL_VOLTS):
        rail = panel.target(name)
        if not rail:
            continue
        yield from _voltage(panel.below(name), rail, volts)
        yield from switch_findings(panel, name)
        if "innolux,keep-boot-picture" in panel:
            yield from cut_at_boot(panel, name)
        if name == "vbl-supply" or not _has_own_switch(panel, rail):
            yield from _sequencing(panel, name, rail)


def _has_own_switch(panel: Node, vcc: Node) -> bool:
    """Is there an enable-gpios, other than the supply's own line named again?"""
    switch = claims.switch_of(vcc)
    return any(gpio.name == "enable-gpios" and not (switch and claims.same_line(gpio, switch))
               for gpio in references.of_kind(panel, "gpio"))
