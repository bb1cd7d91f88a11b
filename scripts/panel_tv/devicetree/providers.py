# SPDX-License-Identifier: GPL-2.0
"""Will all that a device waits for ever probe? One provider that does not defers it for ever."""

import re
from collections.abc import Iterable, Iterator

from . import Finding, references
from .devices import is_platform_bus, is_serial_bus, misplaced
from .dtb import Node
from .finding import Code
from .references import Malformed, Reference

# The kernel's drivers for plain parts, and the properties without which each fails its probe.
# All are platform drivers.
_PLAIN_PARTS = {
    "regulator-fixed": ("regulator-name",),
    "regulator-gpio": ("regulator-name", "states"),
    "pwm-backlight": ("pwms",),
    "gpio-backlight": ("gpios",),
    "led-backlight": ("leds",),
    "pwm-gpio": ("gpios",),
}
# These controllers list all their possible inputs, and probe without the unused ones.
_NOT_FOLLOWED = ("clock", "reset", "power-domain")


def disabled(path: str, node: Node) -> Iterator[Finding]:
    """For the property at the path, which needs this node."""
    if culprit := node.disabled_by():
        status = "".join(culprit.strings("status")[:1])
        state = "is disabled" if status == "disabled" else f'has the status "{status}"'
        yield Finding(path, f'{culprit.path} {state}: give it status = "okay"',
                      code=Code.DISABLED)


def _evident_kinds(node: Node) -> Iterator[str]:
    """What a node shows itself to be. Many show nothing, and so pass for anything."""
    compatible = " ".join(node.strings("compatible"))
    parent = node.parent or node
    if "regulator" in compatible or any(name.startswith("regulator-") for name in node.properties):
        yield "a regulator"
    if "backlight" in compatible:
        yield "a backlight"
    if "regulators" in node.children:
        yield "a chip with several regulators"
    if "#pwm-cells" in node:
        yield "a PWM controller"
    if "gpio-controller" in node:
        yield "a GPIO controller"
    if parent.is_compatible("gpio-leds", "pwm-leds"):
        yield "an LED"
    if not compatible and any(re.search(r"[,-]pins$|^pins$|^pinmux$", name)
                              for name in node.properties):
        yield "a group of pins"


def wrong_kind(entry: Reference, kind: str) -> Iterator[Finding]:
    provider = entry.provider
    # A display's own microcontroller may be a backlight and more besides.
    if kind == "backlight" and provider.parent and is_serial_bus(provider.parent):
        return
    kinds = list(_evident_kinds(provider))
    if kind in ("regulator", "backlight") and kinds and f"a {kind}" not in kinds:
        example = "regulator-fixed" if kind == "regulator" else "pwm-backlight or gpio-backlight"
        yield Finding(entry.path, f"{provider.path} is {kinds[0]}: point at a {kind}, such as a "
                                  f"{example} node")


def _failed_probe(node: Node) -> Iterator[Finding]:
    for compatible in filter(node.is_compatible, _PLAIN_PARTS):
        for name in _PLAIN_PARTS[compatible]:
            if name not in node and not (name == "gpios" and "gpio" in node):
                yield Finding(node.below(name), f"missing, so {compatible} fails its probe: add it")

    if (node.is_compatible("regulator-fixed")
            and node.number("regulator-min-microvolt") != node.number("regulator-max-microvolt")):
        yield Finding(node.below("regulator-max-microvolt"),
                      "differs from regulator-min-microvolt, so regulator-fixed fails its probe: "
                      "make them equal")
    if (node.is_compatible("pwm-backlight") and node.cells("brightness-levels")
            and "default-brightness-level" not in node):
        yield Finding(node.below("default-brightness-level"),
                      "missing, so pwm-backlight fails its probe: add it")


def _unfit(entry: Reference, kind: str) -> list[Finding]:
    provider, bus = entry.provider, entry.provider.parent
    found = list(wrong_kind(entry, kind)) or list(disabled(entry.path, provider))
    if (not found and kind not in _NOT_FOLLOWED and "compatible" not in provider
            and bus and (is_platform_bus(bus) or is_serial_bus(bus))):
        found.append(Finding(entry.path, f"{provider.path} has no compatible, so no driver takes "
                                         "it: add one"))
    return found


def follow(devices: Iterable[Node]) -> tuple[list[Node], list[Finding]]:
    """The devices with all their providers and buses, and what keeps any of them from probing."""
    needed = list(dict.fromkeys(devices))
    found: list[Finding] = []
    # The list grows as it is read.
    for node in needed:
        more = [node.parent] if node.parent and node.parent.parent else []
        found += _failed_probe(node)
        for name in filter(references.kind_of, node.properties):
            kind = references.kind_of(name)
            try:
                entries = references.resolved(node, name)
            except Malformed as error:
                found.append(Finding(node.below(name), str(error)))
                continue
            # Drivers do without many a later clock.
            for entry in entries[:1] if kind == "clock" else entries:
                found += _unfit(entry, kind)
                if kind not in _NOT_FOLLOWED and not any(wrong_kind(entry, kind)):
                    found += misplaced(entry.provider, entry.provider.is_compatible(*_PLAIN_PARTS))
                    more.append(entry.provider)
        needed += [other for other in dict.fromkeys(more) if other not in needed]
    return needed, found
