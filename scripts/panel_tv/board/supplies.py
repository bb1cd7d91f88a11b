# SPDX-License-Identifier: GPL-2.0
"""Maps the regulators that feed a user's panel and its backlight onto the virtual board."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from panel_tv.devicetree import claims, dtb
from panel_tv.workstation import Failure

from .copies import GENERATED, NodeCopies, describe, dts_value, optional_dts_value
from .dts import virtual_device
from .instance import Node
from .wiring import Line, Wiring, reference

# A stand-in inherits these properties from the regulator that it replaces.
_INHERITED = re.compile(r"regulator-(name|always-on|boot-on|enable-ramp-delay)|startup-delay-us")
_VOLTAGES = ("regulator-min-microvolt", "regulator-max-microvolt")
_INTERRUPT_PROPERTIES = ("interrupts", "interrupts-extended", "interrupt-parent")
# No device of QEMU's virt machine uses the shared interrupts from this one on.
_FIRST_FREE_INTERRUPT = 120


class Breaker(NamedTuple):
    """A regulator that tells Linux when its output has tripped."""

    regulator: dtb.Node
    output: Line


class Rail(NamedTuple):
    """A supply property, as it is on the virtual board."""

    # The property's new value, or None if the user's node lacks it.
    value: str | None
    # The switch of its regulator, and those of all the regulators that feed that one.
    switches: list[Line]
    # The nearest of those regulators that reports a trip, if any does.
    breaker: Breaker | None = None


class Supplies:
    """The regulators in one panel instance."""

    def __init__(self, copies: NodeCopies, wiring: Wiring, earlier: Sequence["Supplies"]) -> None:
        """earlier holds the supplies of the panels that have already been mapped."""
        self._copies = copies
        self._wiring = wiring
        self._earlier = earlier
        # The regulators that this panel was the first to use.
        self.rails: dict[dtb.Node, Rail] = {}
        # The switches that are on before Linux starts.
        self.active_at_boot: list[Line] = []
        # The interrupt of each under-voltage comparator, by the signal that it watches.
        self.comparators: dict[str, str] = {}

    def map(self, node: dtb.Node, name: str, consumers: Sequence[dtb.Node] = ()) -> Rail:
        """Map a supply property. consumers holds the regulators that led here, to find a loop."""
        if not node.number(name):
            return Rail(optional_dts_value(node, name), [])
        regulator = reference(node, name).provider
        if regulator in consumers:
            raise Failure(f"{regulator.path} is its own supply, through {node.below(name)}")
        for other in self._earlier:
            if regulator in other.rails:
                self._copies.shared.append(describe(regulator))
                return other.rails[regulator]
        if regulator not in self.rails:
            self._add_regulator(regulator, consumers)
        return self.rails[regulator]

    def _add_regulator(self, regulator: dtb.Node, consumers: Sequence[dtb.Node]) -> None:
        upstream = self.map(regulator, "vin-supply", [*consumers, regulator])
        rewritten: Node = {"vin-supply": upstream.value}
        role = f"rail{len(self.rails)}"
        if regulator.is_compatible("regulator-fixed"):
            line = self._keep_fixed(role, regulator, rewritten)
            reports_trips = "interrupts" in rewritten
        elif regulator.is_compatible("regulator-gpio"):
            line = self._replace_gpio_regulator(role, regulator, rewritten)
            reports_trips = False
        else:
            line = self._replace_other_regulator(role, regulator, rewritten)
            reports_trips = True

        switches = [line, *upstream.switches] if line else upstream.switches
        breaker = Breaker(regulator, line) if line and reports_trips else upstream.breaker
        self.rails[regulator] = Rail(f"<{self._copies.instance.reference(role)}>", switches,
                                     breaker)
        if "regulator-boot-on" in regulator or "regulator-always-on" in regulator:
            self.active_at_boot += switches

    def _keep_fixed(self, role: str, regulator: dtb.Node, rewritten: Node) -> Line | None:
        """Keep a regulator-fixed, and return the line that stands for its output, if any."""
        line = None
        if switch := claims.switch_of(regulator):
            rewritten[switch.name], line = self._wiring.gpio(regulator, switch.name)

        # The interrupt of a regulator-fixed is that of a comparator on its output.
        if "interrupts" in regulator or "interrupts-extended" in regulator:
            if line is None:
                line = self._wiring.stand_in_line(regulator)
                self.active_at_boot.append(line)
            taken = sum(len(supplies.comparators) for supplies in (self, *self._earlier))
            interrupt = f"<0 {_FIRST_FREE_INTERRUPT + taken} 1>"
            self.comparators[self._wiring.local_signal(line)] = interrupt
            rewritten.update(dict.fromkeys(_INTERRUPT_PROPERTIES), interrupts=interrupt)
        self._copies.keep(role, regulator, rewritten)
        return line

    def _replace_gpio_regulator(self, role: str, regulator: dtb.Node,
                                rewritten: Node) -> Line | None:
        """Replace a regulator-gpio by a regulator-fixed, and return its switch, if any."""
        rewritten["compatible"] = '"regulator-fixed"'
        line = None
        handled = []
        if switch := claims.switch_of(regulator):
            # The kernel finds the polarity of this line in the same way for both drivers.
            rewritten["gpio"], line = self._wiring.gpio(regulator, switch.name)
            rewritten["enable-active-high"] = optional_dts_value(regulator, "enable-active-high")
            handled = [switch.name, "enable-active-high"]
        self._replace(role, regulator, rewritten, handled, "a regulator-fixed")
        return line

    def _replace_other_regulator(self, role: str, regulator: dtb.Node, rewritten: Node) -> Line:
        """Replace a chip's regulator by the virtual board's own, and return its output."""
        line = self._wiring.stand_in_line(regulator)
        rewritten |= virtual_device("regulator") | {"signal": f'"{line.signal}"'}
        self._replace(role, regulator, rewritten, [], "a virtual regulator")
        return line

    def _replace(self, role: str, regulator: dtb.Node, stand_in: Node, handled: Sequence[str],
                 kind: str) -> None:
        """Complete the stand-in with what it inherits, and report the properties that it lacks."""
        inherited = [name for name in regulator.properties if _INHERITED.fullmatch(name)]
        lowest, highest = (regulator.number(name) for name in _VOLTAGES)
        if lowest == highest:
            inherited += [name for name in _VOLTAGES if name in regulator]
        stand_in["regulator-name"] = f'"{role}"'
        stand_in |= {name: dts_value(regulator, name) for name in inherited}
        if regulator.disabled_by():
            stand_in["status"] = '"disabled"'
        self._copies.replace(role, regulator, stand_in, f": by {kind}")

        used = [*GENERATED, "compatible", "status", "vin-supply", *handled, *inherited]
        self._copies.left_out += [regulator.below(name) for name in
                                  (*regulator.properties, *regulator.children) if name not in used]
