# SPDX-License-Identifier: GPL-2.0
"""Rebuilds the circuit that a user's device tree implies, from the virtual board's GPIOs and PWMs.

The flags of a GPIO or PWM are taken to describe the hardware: an active-low line passes through
an inverter. What the kernel makes of those flags is left to the kernel, so its quirks show.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from panel_tv.devicetree import claims, dtb, providers, references
from panel_tv.workstation import Failure

from .dts import virtual_device
from .instance import Node, PanelInstance

# The number of signals from VB_SWITCH_FIRST to VB_SWITCH_LAST in virtual-board/module/board.h.
_MAX_SWITCHES = 12
# The value of both GPIO_ACTIVE_LOW and PWM_POLARITY_INVERTED.
_INVERTED = 1

# Identifies a line by its provider, and by the cells that tell it from the provider's others.
_Key = tuple[dtb.Node, tuple[int, ...]]


@dataclass(eq=False)
class Line:
    """A GPIO or PWM of the user's board."""

    # The path of the first property that names it.
    named_by: str
    # Where the line comes from, such as "/soc/gpio@30200000 line 3".
    source: str
    # The signal that stands in for it, in the instance of the first panel that uses it.
    instance: PanelInstance
    signal: str
    active_low: bool
    # The first cells of a property that points at it, such as "&v546_gpio_node 3".
    address: str = ""


def reference(node: dtb.Node, name: str) -> references.Reference:
    """Return a phandle property's first entry, which is the one that drivers use.

    Raises a Failure if the entry is missing or malformed, or points at the wrong kind of node.
    """
    try:
        entries = references.resolved(node, name)
    except references.Malformed as error:
        raise Failure(f"{node.below(name)}: {error}") from None
    if not entries:
        raise Failure(f"{node.below(name)} is missing, or points at nothing")
    if finding := next(providers.wrong_kind(entries[0], references.kind_of(name)), None):
        raise Failure(f"{finding.path}: {finding.text}")
    if "remote-endpoint" in entries[0].provider:
        raise Failure(f"{node.below(name)} points at an endpoint, {entries[0].provider.path}")
    return entries[0]


def stand_in(kind: str, original: dtb.Node | None = None) -> Node:
    """Return the node of a virtual device, which is disabled if the user's original is."""
    node = virtual_device(kind)
    if original and original.disabled_by():
        node["status"] = '"disabled"'
    return node


def path_ends_with(path: str, end: str) -> bool:
    """Return whether `end` is the whole path, or one or more of its last parts."""
    return path == end or path.endswith(f"/{end}")


class Wiring:
    """The GPIOs and PWMs of one user's panel, and the signals at its connector that they raise.

    The methods add signals and nodes to the panel instance as they meet each line.
    """

    def __init__(self, instance: PanelInstance, stated_active_low: Mapping[str, bool],
                 earlier: Sequence["Wiring"]) -> None:
        """stated_active_low overrides the flags of the properties whose paths end in its keys.

        earlier holds the wiring of the panels that have already been mapped.
        """
        self._instance = instance
        self._stated_active_low = stated_active_low
        self._earlier = earlier
        # The lines that this panel was the first to use.
        self.lines: dict[_Key, Line] = {}
        # For each line of an earlier panel that this one shares, the signal that follows it here.
        self._followers: dict[Line, str] = {}
        # For each signal at the connector, the lines that must all be active to raise it.
        self.series: dict[str, list[Line]] = {}
        # The user's GPIO and PWM controllers, with the role of each one's stand-in.
        self.providers: dict[dtb.Node, str] = {}
        # Lines of the report, for what the virtual board cannot reproduce.
        self.left_out: list[str] = []

    def _spare_switch(self, named_by: str) -> str:
        for number in range(_MAX_SWITCHES):
            if f"switch{number}" not in self._instance.signals:
                return f"switch{number}"
        raise Failure(f"{named_by}: the virtual board has only {_MAX_SWITCHES} switches a panel")

    def _known_line(self, key: _Key) -> Line | None:
        for wiring in (self, *self._earlier):
            if key in wiring.lines:
                return wiring.lines[key]
        return None

    def local_signal(self, line: Line) -> str:
        """Return this instance's signal for a line, after adding one if another instance has it."""
        if line.instance is self._instance:
            return line.signal
        if line not in self._followers:
            self._followers[line] = self._spare_switch(line.named_by)
            self._instance.signals.append(self._followers[line])
        return self._followers[line]

    def _add_line(self, key: _Key, named_by: str, source: str, signal: str,
                  active_low: bool) -> Line:
        """Add a line that drives this signal, or a spare switch if the signal is "" or taken."""
        if not signal or signal in self._instance.signals:
            signal = self._spare_switch(named_by)
        self._instance.signals.append(signal)
        for end, stated in self._stated_active_low.items():
            if path_ends_with(named_by, end):
                active_low = stated
                break
        self.lines[key] = Line(named_by, source, self._instance, signal, active_low)
        return self.lines[key]

    def _add_provider(self, provider: dtb.Node, kind: str, properties: Node) -> str:
        """Return a reference to the provider's stand-in. The enabled ones of a kind share one."""
        role = kind
        if provider.disabled_by():
            role = self.providers.get(provider, f"disabled{len(self.providers)}")
        self.providers[provider] = role
        self._instance.nodes.setdefault(role, stand_in(kind, provider) | properties)
        return self._instance.reference(role)

    def _number_of(self, line: Line) -> int:
        """Return the line's number on the virtual GPIO chip."""
        return self._instance.signals.index(line.signal)

    def gpio(self, node: dtb.Node, name: str, pin: str = "") -> tuple[str, Line]:
        """Map a GPIO property, and return its new value and its line.

        pin names the panel's pin that the line drives. Without it, the line is a switch.
        """
        entry = reference(node, name)
        number, flags = claims.line_and_flags(entry)
        key = entry.provider, number
        source = f"{entry.provider.path} line {' '.join(map(str, number))}"
        line = self._known_line(key)
        if line is None:
            line = self._add_line(key, node.below(name), source, pin, bool(flags & _INVERTED))
            chip = self._add_provider(entry.provider, "gpio",
                                      {"gpio-controller": "", "#gpio-cells": "<2>"})
            line.address = f"{chip} {self._number_of(line)}"
        elif (pin == "err") != (line.signal == "err"):
            raise Failure(f"{source} cannot be both an input and an output: "
                          f"see {line.named_by} and {node.below(name)}")
        if flags & ~_INVERTED:
            self.left_out.append(f"{node.below(name)}: its flags for drive and bias, "
                                 f"{flags & ~_INVERTED:#x}")
        return f"<{line.address} {flags & _INVERTED}>", line

    def stand_in_line(self, replaced: dtb.Node, signal: str = "") -> Line:
        """Add a line for the stand-in of a device that switches without a GPIO, such as a PMIC."""
        return self._add_line((replaced, ()), replaced.path, "its stand-in", signal, False)

    def pwm(self, node: dtb.Node, signal: str, levels_fall: bool = False) -> tuple[str, Line]:
        """Map a node's "pwms", and return the property's new value and its line.

        signal is "pwm_duty" for a built-in backlight's E_PWM, or "dimmer" for an external one.
        levels_fall says that more brightness means less duty, which implies an inverter.
        """
        _, _, provider, cells = reference(node, "pwms")
        if len(cells) < 2:
            raise Failure(f"{node.below('pwms')}: {provider.path} takes one cell; only a PWM "
                          "with a channel and a period can be replaced")
        channel, period_ns = cells[:2]
        flags = cells[2] if len(cells) > 2 else 0
        # The period is in the key to tell the channel from a GPIO line of the same node.
        key = provider, (channel, period_ns)
        line = self._known_line(key)
        if line is None:
            line = self._add_line(key, node.below("pwms"), f"{provider.path} channel {channel}",
                                  signal, bool(flags & _INVERTED) != levels_fall)
            chip = self._add_provider(provider, "pwm", {"#pwm-cells": "<3>"})
            line.address = f"{chip} {1 if signal == 'dimmer' else 0}"
        return f"<{line.address} {period_ns} {flags & _INVERTED}>", line

    def connect(self, signal: str, lines: Sequence[Line]) -> None:
        """Make a signal high while all these lines are active. With none, it is always high."""
        self.series[signal] = list(lines)
        if signal not in self._instance.signals:
            self._instance.signals.append(signal)
        for line in lines:
            self.local_signal(line)

    def hogs(self) -> Iterator[tuple[dtb.Node, Node]]:
        """Yield each of the user's GPIO hogs that holds one of the lines, with its counterpart."""
        for provider in self.providers:
            for entry in claims.hogs(provider):
                number, flags = claims.line_and_flags(entry)
                if line := self.lines.get((entry.provider, number)):
                    yield entry.consumer, self._hog(entry.consumer, line, flags & _INVERTED)

    def _hog(self, hog: dtb.Node, line: Line, flags: int) -> Node:
        # The virtual GPIO chip allows only ERR to be an input. Any other line that the user hogs
        # as an input would be pulled to its inactive level, so drive that level.
        if line.signal == "err":
            state = "input"
        elif "input" in hog:
            state, flags = "output-low", int(line.active_low)
        else:
            state = "output-high" if "output-high" in hog else "output-low"
        return {"gpio-hog": "", "gpios": f"<{self._number_of(line)} {flags}>", state: ""}

    def signal_lists(self, active_at_boot: Sequence[Line]) -> dict[str, list[str]]:
        """Return the lists of signals for the instance's node. module/instance.c explains them."""
        lists = {f"{signal}-follows": [line.instance.name, line.signal]
                 for line, signal in self._followers.items()}
        high = [self.local_signal(line) for line in (*self.lines.values(), *self._followers)
                if line in active_at_boot]
        for signal, lines in self.series.items():
            inputs = [self.local_signal(line) for line in lines]
            # A signal that a line drives directly needs no list.
            if inputs and signal not in inputs:
                lists[f"{signal}-series"] = inputs
            if all(line in active_at_boot for line in lines):
                high.append(signal)
        lists["high"] = list(dict.fromkeys(high))
        lists["inverted"] = [line.signal for line in self.lines.values() if line.active_low]
        return lists
