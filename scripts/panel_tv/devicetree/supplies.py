# SPDX-License-Identifier: GPL-2.0
"""Checks the supplies: their voltages, and whether their switches do what the driver asks."""

from collections.abc import Iterator

from panel_tv.datasheets import VBL_VOLTS, Datasheet, Range

from . import claims, devices, graph, references
from .dtb import Node
from .finding import Code, Finding, Level


def chain(rail: Node | None) -> list[Node]:
    """Return a regulator, the one that feeds it, and so on. A loop ends the list."""
    rails: list[Node] = []
    while rail and rail not in rails:
        rails.append(rail)
        rail = rail.target("vin-supply")
    return rails


def _wrong_voltage(path: str, rail: Node, volts: Range) -> Iterator[Finding]:
    for source in chain(rail):
        low = source.number("regulator-min-microvolt") / 1e6
        high = source.number("regulator-max-microvolt") / 1e6
        if not high and source.is_compatible("regulator-fixed"):
            # A switch that states no voltage passes on the voltage of its input.
            continue
        if high and (high < volts.min or low > volts.max):
            given = high if high < volts.min else low
            via = "" if source is rail else f" through {rail.path}"
            yield Finding(Code.VOLTAGE, path,
                          f"{source.path} gives {given:g} V{via}, but the panel needs "
                          f"{volts.min:g} to {volts.max:g} V: name the rail that has that")
        return


def _wrong_polarity(rail: Node, switch: references.Reference, level: Level) -> Iterator[Finding]:
    """The kernel's gpiolib-of.c ignores the GPIO's flag, and goes by enable-active-high alone."""
    path = rail.below("enable-active-high")
    if claims.is_active_low(switch) and "enable-active-high" in rail:
        yield Finding(Code.SWITCH, path,
                      f"Linux obeys this property and ignores the GPIO_ACTIVE_LOW in "
                      f"{switch.name}, so an active-low switch is on just when it should be off: "
                      "remove the one that is wrong", level)
    elif not claims.is_active_low(switch) and "enable-active-high" not in rail:
        yield Finding(Code.SWITCH, path,
                      f"missing, so Linux takes {switch.name} as active low, and an active-high "
                      "switch is on just when it should be off: add it, or write GPIO_ACTIVE_LOW "
                      "if that is meant", level)


def switch_findings(consumer: Node, supply: str) -> Iterator[Finding]:
    """Check each switch between a consumer and the source of one of its supplies."""
    level = Level.ERROR
    for rail in chain(consumer.target(supply)):
        if switch := claims.switch_of(rail):
            yield from _wrong_polarity(rail, switch, level)
            # The switches nearer the source feed the rest of the board too, so they probably work.
            level = Level.WARNING
        elif rail.is_compatible("regulator-fixed"):
            for gpio in references.of_kind(rail, "gpio"):
                yield Finding(Code.SWITCH, gpio.path, "regulator-fixed does not read this, and so "
                                                      "switches nothing: rename it to gpio", level)


def _may_share_rail(other: Node, consumer: Node) -> bool:
    """Return whether another device uses a rail only at boot, or only while the consumer does."""
    if other.is_compatible("lvds-encoder"):
        ends = [graph.far_end(endpoint) for port in graph.ports(consumer)
                for endpoint in graph.endpoints(port)]
        return any(end and end.device is other for end in ends)
    if other.is_compatible("pwm-backlight"):
        return other is consumer.target("backlight")
    return other.is_compatible("simple-framebuffer")


def why_stays_on(consumer: Node, supply: str) -> str:
    """Return why a supply may stay on after its consumer has turned it off, or "" if it will not.

    The text continues a sentence that begins with the regulator's path.
    """
    rail = consumer.target(supply)
    if not rail:
        return ""
    if "regulator-always-on" in rail:
        return "is always on"
    if claims.lacks_switch(rail):
        return "has no gpio to switch it"
    for other in references.in_tree(rail.root, "regulator"):
        if (other.provider is rail and other.path != consumer.below(supply)
                and not _may_share_rail(other.consumer, consumer)):
            return f"also feeds {other.consumer.path}, which can keep it on"
    if switch := claims.switch_of(rail):
        for node in devices.live_nodes(rail.root):
            other_switch = claims.switch_of(node)
            if node is not rail and other_switch and claims.same_line(switch, other_switch):
                return f"shares its gpio with {node.path}, which can keep it on"
    return ""


def goes_off(transmitter: Node, supply: str, panel: Node) -> bool:
    """Return whether the panel's LVDS transmitter has this supply, and it really goes off."""
    rail = transmitter.target(supply)
    if not rail:
        return False
    if rail is panel.target("power-supply"):
        return not why_stays_on(panel, "power-supply")
    return not why_stays_on(transmitter, supply)


def _sequence_findings(panel: Node, supply: str, rail: Node) -> Iterator[Finding]:
    """Check that the driver can turn the rail off."""
    path = panel.below(supply)
    if reason := why_stays_on(panel, supply):
        advice = "give the panel its own switch"
        switched = [source for source in chain(rail) if claims.switch_of(source)]
        if claims.lacks_switch(rail) and switched:
            advice += f", or name {switched[0].path}, which has one"
        yield Finding(Code.SEQUENCE, path,
                      f"{rail.path} {reason}, so the driver cannot sequence it: {advice}",
                      Level.WARNING)


def boot_picture_findings(consumer: Node, supply: str,
                          level: Level = Level.ERROR) -> Iterator[Finding]:
    """Check that a supply stays on from the bootloader until the driver takes it.

    A generic regulator turns its switch off when it probes, unless it has regulator-boot-on. With
    regulator-always-on alone it does so too, and the regulator core then turns it on again.
    """
    for rail in chain(consumer.target(supply)):
        has_old_property = rail.is_compatible("regulator-gpio") and "enable-at-boot" in rail
        if claims.switch_of(rail) and "regulator-boot-on" not in rail and not has_old_property:
            despite = ", in spite of regulator-always-on" if "regulator-always-on" in rail else ""
            yield Finding(Code.BOOT_PICTURE, rail.below("regulator-boot-on"),
                          "missing, so this regulator's probe cuts the power while the "
                          f"bootloader's picture is showing{despite}: add it, or remove "
                          "innolux,keep-boot-picture", level)


def has_own_switch(panel: Node, vcc: Node) -> bool:
    """Return whether the panel has an enable-gpios that is not just the regulator's line again."""
    switch = claims.switch_of(vcc)
    return any(gpio.name == "enable-gpios" and not (switch and claims.same_line(gpio, switch))
               for gpio in references.of_kind(panel, "gpio"))


def findings(panel: Node, model: Datasheet) -> Iterator[Finding]:
    """Check the panel's VCC, and the VBL of a built-in backlight."""
    for supply, volts in ("power-supply", model.vcc_volts), ("vbl-supply", VBL_VOLTS):
        rail = panel.target(supply)
        if not rail:
            continue
        yield from _wrong_voltage(panel.below(supply), rail, volts)
        yield from switch_findings(panel, supply)
        if "innolux,keep-boot-picture" in panel:
            yield from boot_picture_findings(panel, supply)
        # With enable-gpios, the driver switches VCC itself, so the regulator may stay on.
        if supply == "vbl-supply" or not has_own_switch(panel, rail):
            yield from _sequence_findings(panel, supply, rail)
