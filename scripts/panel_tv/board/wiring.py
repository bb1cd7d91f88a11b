# SPDX-License-Identifier: GPL-2.0
"""The circuit that a user's device tree implies, rebuilt from a panel instance's GPIO lines and PWMs.

The flags of a GPIO or PWM are taken to describe the hardware: an active-low line passes through
an inverter. What the kernel makes of those flags is left to the kernel.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from panel_tv.devicetree import claims, dtb, providers, references
from panel_tv.workstation import Failure

from .instance import Node, PanelInstance

# As in scripts/virtual-board/module/board.h.
_SWITCHES = 12
# GPIO_ACTIVE_LOW, and PWM_POLARITY_INVERTED.
_INVERTED = 1

# A provider, and the cells that tell one of its lines from the others.
_Key = tuple[dtb.Node, tuple[int, ...]]


@dataclass
class Line:
    """A GPIO or PWM of the user's board."""

    # The path of the first property that names it.
    named_by: str
    # Such as "/soc/gpio@30200000 line 3".
    source: str
    # The instance's signal that stands in for it.
    signal: str
    active_low: bool


def reference(node: dtb.Node, name: str) -> references.Reference:
    """The property's first entry, which is the one that drivers use."""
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
    """One of the virtual board's devices. It is disabled if what it stands in for is."""
    return {"compatible": f'"virtual-board,{kind}"', "instance": "<@instance>",
            "status": '"disabled"' if original and original.disabled_by() else None}


class Wiring:
    def __init__(self, instance: PanelInstance, active_low: Mapping[str, bool]) -> None:
        """active_low is what the user knows better than the flags, by the ends of paths."""
        self._instance = instance
        self._stated = active_low
        self.lines: dict[_Key, Line] = {}
        # For each signal at the connector, the lines that must all be active to raise it.
        self.series: dict[str, list[Line]] = {}
        # The user's GPIO and PWM controllers, with the role of each one's stand-in.
        self.providers: dict[dtb.Node, str] = {}
        self.left_out: list[str] = []

    def _line(self, key: _Key, named_by: str, source: str, signal: str, low: bool) -> Line:
        stated = [value for end, value in self._stated.items() if is_named(named_by, end)]
        if not signal or signal in self._instance.signals:
            spare = (f"switch{number}" for number in range(_SWITCHES))
            signal = next((name for name in spare if name not in self._instance.signals), "")
        if not signal:
            raise Failure(f"{named_by}: the virtual board has only {_SWITCHES} switches a panel")
        self._instance.signals.append(signal)
        self.lines[key] = Line(named_by, source, signal, stated[0] if stated else low)
        return self.lines[key]

    def _provider(self, provider: dtb.Node, kind: str, node: Node) -> str:
        """The role of its stand-in. The enabled ones of a kind share theirs."""
        role = kind
        if provider.disabled_by():
            role = self.providers.get(provider, f"disabled{len(self.providers)}")
        self.providers[provider] = role
        self._instance.nodes.setdefault(role, stand_in(kind, provider) | node)
        return role

    def gpio(self, node: dtb.Node, name: str, pin: str = "") -> tuple[str, Line]:
        """The property's new value, and its line, which is that pin of the panel or a switch."""
        entry = reference(node, name)
        provider, (number, flags) = entry.provider, claims.line_and_flags(entry)
        key = provider, number
        source = f"{provider.path} line {' '.join(map(str, number))}"
        line = self.lines.get(key)
        if line and "err" in (pin, line.signal):
            raise Failure(f"{source} cannot be both an input and an output: "
                          f"see {line.named_by} and {node.below(name)}")
        line = line or self._line(key, node.below(name), source, pin, bool(flags & _INVERTED))
        if flags & ~_INVERTED:
            self.left_out.append(f"{node.below(name)}: its flags for drive and bias, "
                                 f"{flags & ~_INVERTED:#x}")
        role = self._provider(provider, "gpio", {"gpio-controller": "", "#gpio-cells": "<2>"})
        return f"<@{role} {self._instance.signals.index(line.signal)} {flags & _INVERTED}>", line

    def own_line(self, replaced: dtb.Node, signal: str = "") -> Line:
        """For the stand-in of a device that no GPIO switches."""
        return self._line((replaced, ()), replaced.path, "its stand-in", signal, False)

    def pwm(self, node: dtb.Node, signal: str, dims_by_rising: bool = False) -> tuple[str, Line]:
        """The new value of "pwms", and its line: "pwm_duty" for E_PWM, or "dimmer"."""
        _, _, provider, cells = reference(node, "pwms")
        if len(cells) < 2:
            raise Failure(f"{node.below('pwms')}: {provider.path} takes one cell; only a PWM "
                          "with a channel and a period can be replaced")
        channel, period_ns, flags = (*cells, 0)[:3]
        # The period tells it from a GPIO line of the same node.
        line = self._line((provider, (channel, period_ns)), node.below("pwms"),
                          f"{provider.path} channel {channel}", signal,
                          bool(flags & _INVERTED) != dims_by_rising)
        role = self._provider(provider, "pwm", {"#pwm-cells": "<3>"})
        return f"<@{role} {int(signal == 'dimmer')} {period_ns} {flags & _INVERTED}>", line

    def connect(self, signal: str, lines: Sequence[Line]) -> None:
        """With no lines, the signal is always high."""
        self.series[signal] = list(lines)
        if signal not in self._instance.signals:
            self._instance.signals.append(signal)

    def hogs(self) -> Iterator[tuple[dtb.Node, Node]]:
        """Each hog that holds one of the lines, and the hog that does so here."""
        for entry in (entry for provider in self.providers for entry in claims.hogs(provider)):
            number, flags = claims.line_and_flags(entry)
            if line := self.lines.get((entry.provider, number)):
                yield entry.consumer, self._hog(entry.consumer, line, flags & _INVERTED)

    def _hog(self, hog: dtb.Node, line: Line, flags: int) -> Node:
        # Here ERR is the only input. An output that is let go is pulled inactive.
        state = "output-high" if "output-high" in hog else "output-low"
        if line.signal == "err":
            state = "input"
        elif "input" in hog:
            state, flags = "output-low", int(line.active_low)
        return {"gpio-hog": "", "gpios": f"<{self._instance.signals.index(line.signal)} {flags}>",
                state: ""}

    def instance_properties(self, high: Sequence[Line]) -> dict[str, list[str]]:
        """The lists of instance.c, if these lines are active before Linux starts."""
        lists = {f"{signal}-series": [line.signal for line in lines]
                 for signal, lines in self.series.items()
                 if lines and signal not in [line.signal for line in lines]}
        raised = [signal for signal, lines in self.series.items()
                  if all(line in high for line in lines)]
        lists["high"] = list(dict.fromkeys([*(line.signal for line in high), *raised]))
        lists["inverted"] = [line.signal for line in self.lines.values() if line.active_low]
        return lists


def is_named(path: str, end: str) -> bool:
    """Is this the path, or its last parts?"""
    return path == end or path.endswith(f"/{end}")
