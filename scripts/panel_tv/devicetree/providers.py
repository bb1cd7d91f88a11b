# SPDX-License-Identifier: GPL-2.0
"""Checks that every provider that a device needs will probe, and every provider of those.

If one never does, the kernel defers the device's own probe for ever.
"""

import re
from collections import deque
from collections.abc import Iterable, Iterator

from . import chips, references
from .devices import is_platform_bus, is_serial_bus, misplaced
from .dtb import Node
from .finding import Code, Finding
from .references import Malformed, Reference

# The providers of these kinds list all their possible inputs, and probe without the unused ones.
# So their own providers are not checked.
_KINDS_NOT_FOLLOWED = ("clock", "reset", "power-domain")


def disabled(path: str, node: Node) -> Iterator[Finding]:
    """Check that a node is enabled. The path is that of the property that needs the node."""
    if culprit := node.disabled_by():
        status = "".join(culprit.strings("status")[:1])
        state = "is disabled" if status == "disabled" else f'has the status "{status}"'
        yield Finding(Code.DISABLED, path, f'{culprit.path} {state}: give it status = "okay"')


def _evident_kinds(node: Node) -> Iterator[str]:
    """Yield what a node evidently is. A node that yields nothing is accepted as any provider."""
    compatible = " ".join(node.strings("compatible"))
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
    if node.parent and node.parent.is_compatible("gpio-leds", "pwm-leds"):
        yield "an LED"
    lists_pins = any(re.search(r"[,-]pins$|^pins$|^pinmux$", name) for name in node.properties)
    if lists_pins and not compatible:
        yield "a group of pins"


def wrong_kind(entry: Reference, kind: str) -> Iterator[Finding]:
    """Check that a reference to a regulator or a backlight does not point at something else."""
    examples = {"regulator": "regulator-fixed", "backlight": "pwm-backlight or gpio-backlight"}
    if kind not in examples:
        return
    provider = entry.provider
    # A display's microcontroller on I2C or SPI may be a backlight and other things at once.
    if kind == "backlight" and is_serial_bus(provider.parent):
        return
    evident = list(_evident_kinds(provider))
    if evident and f"a {kind}" not in evident:
        yield Finding(Code.BAD_REFERENCE, entry.path,
                      f"{provider.path} is {evident[0]}: point at a {kind}, such as a "
                      f"{examples[kind]} node")


def _probe_failures(node: Node) -> Iterator[Finding]:
    """Check a node that one of the kernel's generic drivers binds to."""
    if driver := chips.generic_driver(node):
        present = set(map(chips.current_spelling, node.properties))
        for name in driver.required:
            if name not in present:
                yield Finding(Code.PROBE_FAILS, node.below(name),
                              f"missing, so {driver.name} fails its probe: add it")

    if (node.is_compatible("regulator-fixed")
            and node.number("regulator-min-microvolt") != node.number("regulator-max-microvolt")):
        yield Finding(Code.PROBE_FAILS, node.below("regulator-max-microvolt"),
                      "differs from regulator-min-microvolt, so regulator-fixed fails its probe: "
                      "make them equal")
    if (node.is_compatible("pwm-backlight") and node.cells("brightness-levels")
            and "default-brightness-level" not in node):
        yield Finding(Code.PROBE_FAILS, node.below("default-brightness-level"),
                      "missing, so pwm-backlight fails its probe: add it")
    if (node.is_compatible("pwm-backlight") and len(node.cells("brightness-levels")) == 1
            and node.number("num-interpolated-steps")):
        yield Finding(Code.PROBE_FAILS, node.below("num-interpolated-steps"),
                      "needs two brightness-levels or more, so pwm-backlight fails its probe: add "
                      "a level")


def _unavailable(entry: Reference, kind: str) -> Iterator[Finding]:
    """Check that a provider is enabled, and that Linux makes a device of it."""
    provider = entry.provider
    is_followed = kind not in _KINDS_NOT_FOLLOWED
    # Elsewhere, such as inside a PMIC, the parent's driver serves a node that has no compatible.
    is_on_bus = is_platform_bus(provider.parent) or is_serial_bus(provider.parent)
    if provider.disabled_by():
        yield from disabled(entry.path, provider)
    elif is_followed and is_on_bus and "compatible" not in provider:
        yield Finding(Code.NO_DEVICE, entry.path,
                      f"{provider.path} has no compatible, so no driver takes it: add one")
    if is_followed:
        yield from misplaced(provider, is_platform_device=bool(chips.generic_driver(provider)))


def _check_node(node: Node) -> tuple[list[Node], list[Finding]]:
    """Return the nodes that this one needs directly, and the findings about its references."""
    needed = []
    # A device needs the bus or chip that it is part of. The root is neither.
    if node.parent and node.parent is not node.root:
        needed.append(node.parent)

    found = list(_probe_failures(node))
    for name in filter(references.kind_of, node.properties):
        kind = references.kind_of(name)
        try:
            entries = references.resolved(node, name)
        except Malformed as error:
            found.append(Finding(Code.BAD_REFERENCE, node.below(name), str(error)))
            continue
        if kind == "clock":
            # The clocks after the first are often optional.
            entries = entries[:1]
        for entry in entries:
            if wrong := list(wrong_kind(entry, kind)):
                found += wrong
                continue
            found += _unavailable(entry, kind)
            if kind not in _KINDS_NOT_FOLLOWED:
                needed.append(entry.provider)
    return needed, found


def follow(devices: Iterable[Node]) -> tuple[list[Node], list[Finding]]:
    """Return the devices with all their providers and buses, and what keeps any from probing."""
    visited: list[Node] = []
    found: list[Finding] = []
    queue = deque(devices)
    while queue:
        node = queue.popleft()
        if node not in visited:
            visited.append(node)
            needed, findings = _check_node(node)
            queue += needed
            found += findings
    return visited, found
