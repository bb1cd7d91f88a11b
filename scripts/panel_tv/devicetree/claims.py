# SPDX-License-Identifier: GPL-2.0
"""Finds GPIOs and PWM channels that two devices want.

Linux gives each of these to the first device that asks, and the second fails its probe.
"""

from collections.abc import Iterable, Iterator

from . import devices, references
from .dtb import Node
from .finding import Code, Finding, Level
from .references import Malformed, Reference

GPIO_ACTIVE_LOW = 1
# Only for these regulators does the tree show the switch, which is a GPIO.
GENERIC_REGULATORS = ("regulator-fixed", "regulator-gpio")


def line_and_flags(gpio: Reference) -> tuple[tuple[int, ...], int]:
    """Split a GPIO's cells into those that name the line, and the flags, which come last."""
    # gpio-delay has two delays in place of the flags.
    if len(gpio.cells) < 2 or gpio.provider.is_compatible("gpio-delay"):
        return gpio.cells[:1], 0
    return gpio.cells[:-1], gpio.cells[-1]


def is_active_low(gpio: Reference) -> bool:
    _, flags = line_and_flags(gpio)
    return bool(flags & GPIO_ACTIVE_LOW)


def same_line(one: Reference, other: Reference) -> bool:
    return one.provider is other.provider and line_and_flags(one)[0] == line_and_flags(other)[0]


def switch_of(regulator: Node) -> Reference | None:
    """Return the GPIO that turns a regulator-fixed or a regulator-gpio on, if it has one."""
    if regulator.is_compatible("regulator-fixed"):
        names = ("gpios", "gpio")
    elif regulator.is_compatible("regulator-gpio"):
        names = ("enable-gpios", "enable-gpio")
    else:
        return None
    for name in names:
        for gpio in references.of_kind(regulator, "gpio"):
            if gpio.name == name:
                return gpio
    return None


def lacks_switch(regulator: Node) -> bool:
    """Return whether a regulator is known to have no switch."""
    return regulator.is_compatible(*GENERIC_REGULATORS) and not switch_of(regulator)


def hogs(controller: Node) -> Iterator[Reference]:
    """Yield the lines that a GPIO controller's own child nodes hold in a fixed state."""
    count = controller.number("#gpio-cells") or 1
    for hog in controller.children.values():
        # gpiolib ignores a hog that has no state.
        has_state = any(state in hog for state in ("input", "output-low", "output-high"))
        if "gpio-hog" in hog and has_state and not hog.disabled_by():
            cells = hog.cells("gpios")
            for start in range(0, len(cells), count):
                yield Reference(hog, "gpios", controller, tuple(cells[start:start + count]))


def _interrupts_of(node: Node) -> list[Reference]:
    try:
        entries = references.as_written(node, "interrupts-extended", "interrupt")
    except Malformed:
        return []
    controller, cells = node.target("interrupt-parent"), node.cells("interrupts")
    if entries or not controller:
        return entries
    return [Reference(node, "interrupts", controller, tuple(cells[start:start + 2]))
            for start in range(0, len(cells), 2)]


def _interrupt_gpios(root: Node) -> Iterator[Reference]:
    """Yield the GPIOs that are interrupt inputs. gpiolib does not let them become outputs."""
    for node in devices.live_nodes(root):
        for entry in _interrupts_of(node):
            # Only a pure GPIO controller is known to number its interrupts as it does its lines.
            controller = entry.provider
            if controller.name.startswith("gpio") and controller.number("#interrupt-cells") == 2:
                yield entry


def _gpio_conflict(gpio: Reference, rival: Reference, panel: Node) -> Iterator[Finding]:
    """Describe two references to the same line."""
    switches = [entry for entry in (gpio, rival) if entry == switch_of(entry.consumer)]
    if len(switches) == 2:
        # The regulator core lets two regulators share a line. supplies.py says when that matters.
        return

    cells, _ = line_and_flags(gpio)
    line = f"line {' '.join(map(str, cells))} of {gpio.provider.path}"
    enable_path = panel.below("enable-gpios")
    is_vcc_switch = bool(switches) and switches[0].consumer is panel.target("power-supply")
    if is_vcc_switch and enable_path in (gpio.path, rival.path):
        yield Finding(Code.CONFLICT, enable_path,
                      f"{switches[0].consumer.path} already switches {line}, so the driver does "
                      "not use this: remove it", Level.WARNING)
    elif "gpio-hog" in rival.consumer:
        yield Finding(Code.CONFLICT, gpio.path,
                      f"{rival.consumer.path} holds {line}: use another line, or give the hog "
                      'status = "disabled"')
    else:
        yield Finding(Code.CONFLICT, gpio.path,
                      f"{rival.path} takes {line} too: give each a line of its own")


def gpio_findings(panel: Node, consumers: Iterable[Node]) -> Iterator[Finding]:
    """Check the GPIOs of the consumers, which are the panel and the devices that it needs."""
    all_gpios = list(references.in_tree(panel.root, "gpio"))
    interrupts = list(_interrupt_gpios(panel.root))
    # This keeps a GPIO from conflicting with itself, and a pair from being reported twice.
    checked: set[Reference] = set()
    for consumer in consumers:
        for gpio in references.of_kind(consumer, "gpio"):
            checked.add(gpio)
            rivals = [*hogs(gpio.provider), *all_gpios]
            # ERR is an input, so its line may be an interrupt too.
            if gpio.name != "err-gpios":
                rivals += [entry for entry in interrupts if entry.consumer is not consumer]
            for rival in rivals:
                if rival not in checked and same_line(gpio, rival):
                    yield from _gpio_conflict(gpio, rival, panel)


def pwm_channel(pwm: Reference) -> int:
    # A single cell is the period, except on a Chromebook's controller, where it is the channel.
    is_chromebook = pwm.provider.is_compatible("google,cros-ec-pwm", "google,cros-ec-pwm-type")
    if len(pwm.cells) > 1 or (pwm.cells and is_chromebook):
        return pwm.cells[0]
    return 0


def pwm_findings(root: Node, consumers: Iterable[Node]) -> Iterator[Finding]:
    """Check that no other device wants the PWM channels of these consumers."""
    all_pwms = list(references.in_tree(root, "pwm"))
    checked: set[Reference] = set()
    for consumer in consumers:
        for pwm in references.of_kind(consumer, "pwm"):
            checked.add(pwm)
            channel = pwm_channel(pwm)
            for rival in all_pwms:
                is_same = rival.provider is pwm.provider and pwm_channel(rival) == channel
                if is_same and rival not in checked:
                    yield Finding(Code.CONFLICT, pwm.path,
                                  f"{rival.path} takes channel {channel} of {pwm.provider.path} "
                                  "too: give each a channel of its own")
