# SPDX-License-Identifier: GPL-2.0
"""GPIOs, PWM channels and I2C addresses. Linux gives each to the first who asks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from . import Finding, devices, references
from .dtb import Node
from .references import Malformed, Reference

GPIO_ACTIVE_LOW = 1


def line_and_flags(gpio: Reference) -> tuple[tuple[int, ...], int]:
    """The cells that name the line, and the flags, which come last."""
    # gpio-delay has two delays in their place.
    if len(gpio.cells) < 2 or gpio.provider.is_compatible("gpio-delay"):
        return gpio.cells[:1], 0
    return gpio.cells[:-1], gpio.cells[-1]


def is_active_low(gpio: Reference) -> bool:
    return bool(line_and_flags(gpio)[1] & GPIO_ACTIVE_LOW)


def same_line(one: Reference, other: Reference) -> bool:
    return one.provider is other.provider and line_and_flags(one)[0] == line_and_flags(other)[0]


def switch_of(regulator: Node) -> Reference | None:
    """The GPIO that turns a plain regulator on."""
    if regulator.is_compatible("regulator-fixed"):
        names = ("gpios", "gpio")
    elif regulator.is_compatible("regulator-gpio"):
        names = ("enable-gpios", "enable-gpio")
    else:
        return None
    return next((gpio for name in names for gpio in references.of_kind(regulator, "gpio")
                 if gpio.name == name), None)


def hogs(controller: Node) -> Iterator[Reference]:
    count = controller.number("#gpio-cells") or 1
    for hog in controller.children.values():
        # gpiolib passes over a hog that has no state.
        if ("gpio-hog" in hog and not hog.disabled_by()
                and any(state in hog for state in ("input", "output-low", "output-high"))):
            cells = hog.cells("gpios")
            for at in range(0, len(cells), count):
                yield Reference(hog, "gpios", controller, tuple(cells[at:at + count]))


def _interrupts(root: Node) -> Iterator[Reference]:
    """The GPIOs that are interrupt inputs, which gpiolib refuses to make outputs."""
    for node in devices.live_nodes(root):
        try:
            entries = references.as_written(node, "interrupts-extended", "interrupt")
        except Malformed:
            continue
        controller, cells = node.target("interrupt-parent"), node.cells("interrupts")
        if controller and not entries:
            entries = [Reference(node, "interrupts", controller, tuple(cells[at:at + 2]))
                       for at in range(0, len(cells), 2)]
        # A chip that has GPIOs among other things numbers its interrupts in its own way.
        yield from (entry for entry in entries if entry.provider.name.startswith("gpio")
                    and entry.provider.number("#interrupt-cells") == 2)


def _absent(gpio: Reference) -> Iterator[Finding]:
    controller = gpio.provider
    if len(gpio.cells) != 2:
        return
    line = gpio.cells[0]
    if "ngpios" in controller and line >= controller.number("ngpios"):
        yield Finding(gpio.path, f"{controller.path} has no line {line}: use one under its "
                                 f"ngpios, {controller.number('ngpios')}")
    reserved = controller.cells("gpio-reserved-ranges")
    if any(0 <= line - first < count for first, count in zip(reserved[::2], reserved[1::2])):
        yield Finding(gpio.path, f"line {line} is among the gpio-reserved-ranges of "
                                 f"{controller.path}: use another")


def _taken(gpio: Reference, rival: Reference, panel: Node) -> Iterator[Finding]:
    line = f"line {' '.join(map(str, line_and_flags(gpio)[0]))} of {gpio.provider.path}"
    pair = (gpio, rival)
    switches = [entry for entry in pair if entry == switch_of(entry.consumer)]
    if len(switches) == 2:
        # The regulator core lets them share it. supplies.py says where that matters.
        return
    if (switches and switches[0].consumer is panel.target("power-supply")
            and any(entry.path == panel.below("enable-gpios") for entry in pair)):
        yield Finding(panel.below("enable-gpios"), f"{switches[0].consumer.path} already switches "
                      f"{line}, so the driver does not use this: remove it", "warning")
    elif "gpio-hog" in rival.consumer:
        yield Finding(gpio.path, f"{rival.consumer.path} holds {line}: use another line, or give "
                                 'the hog status = "disabled"')
    else:
        yield Finding(gpio.path, f"{rival.path} takes {line} too: give each a line of its own")


def gpio_findings(panel: Node, consumers: Iterable[Node]) -> Iterator[Finding]:
    """For the lines of the panel and of the other consumers that it needs."""
    taken = list(references.in_tree(panel.root, "gpio"))
    interrupts = list(_interrupts(panel.root))
    judged: list[Reference] = []
    for gpio in (gpio for node in consumers for gpio in references.of_kind(node, "gpio")):
        judged.append(gpio)
        yield from _absent(gpio)
        rivals = [*hogs(gpio.provider), *taken]
        if gpio.name != "err-gpios":
            rivals += [entry for entry in interrupts if entry.consumer is not gpio.consumer]
        for rival in rivals:
            if rival not in judged and same_line(gpio, rival):
                yield from _taken(gpio, rival, panel)


def _channel(pwm: Reference) -> tuple[Node, int]:
    # A lone cell is the period, except on a Chromebook's controller.
    has_channel = len(pwm.cells) > 1 or pwm.provider.is_compatible("google,cros-ec-pwm",
                                                                   "google,cros-ec-pwm-type")
    return pwm.provider, pwm.cells[0] if pwm.cells and has_channel else 0


def pwm_findings(root: Node, consumers: Iterable[Node]) -> Iterator[Finding]:
    taken = list(references.in_tree(root, "pwm"))
    judged: list[Reference] = []
    for pwm in (pwm for node in consumers for pwm in references.of_kind(node, "pwm")):
        judged.append(pwm)
        for rival in taken:
            if rival not in judged and _channel(rival) == _channel(pwm):
                yield Finding(pwm.path, f"{rival.path} takes channel {_channel(pwm)[1]} of "
                                        f"{pwm.provider.path} too: give each a channel of its own")


def address_findings(device: Node) -> Iterator[Finding]:
    """A device behind a multiplexer shares its addresses with the buses above it."""
    for bus in filter(devices.is_serial_bus, device.lineage()[1:]):
        for rival in bus.children.values():
            if (rival is not device and "compatible" in rival and not rival.disabled_by()
                    and rival.cells("reg")[:1] == [device.number("reg")]):
                yield Finding(device.below("reg"), f"{rival.path} has this address too: move one "
                                                   "of the two to another bus")
