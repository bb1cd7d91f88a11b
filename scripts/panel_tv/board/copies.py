# SPDX-License-Identifier: GPL-2.0
"""Copies the nodes of a user's device tree into a panel instance, and records what became of each.

A copy keeps its name and its properties, apart from those that point at the rest of the user's
board. mapping.py decides which nodes are copied.
"""

import itertools
import re

from panel_tv.devicetree import dtb, references
from panel_tv.workstation import Failure

from .dts import strings
from .instance import Node, PanelInstance
from .wiring import Wiring

# dtc writes these properties itself.
GENERATED = ("name", "phandle", "linux,phandle")
# These properties tie a node to parts of the user's board that are not mapped.
_BOARD_BOUND = re.compile(
    r"reg|ranges|pinctrl-.*|assigned-clock.*|clocks|clock-names|power-domain.*|interrupt.*|resets|"
    r"dmas|iommus|interconnects|io-channels|mboxes|nvmem-cells|phys|extcon|leds|backlight|pwms|"
    r"panel|post-init-providers|required-opps|regulator-coupled-.*|.*-supply|remote-endpoint")
# The virtual board's own nodes have these names, or the kernel looks for them.
_RESERVED_NAMES = ("cpus", "reserved-memory", "interrupt-controller", "timer", "clock", "serial",
                   "logic", "memory", "chosen", "aliases", "psci", "firmware")


def dts_value(node: dtb.Node, name: str) -> str:
    """Return DTS source that compiles to the same bytes as this property."""
    value = node.properties[name]
    if len(value) == 4:
        return f"<{node.number(name)}>"
    # dtc interprets these properties, and fails on another length.
    if name in ("reg", "remote-endpoint") or name.startswith("#"):
        raise Failure(f"{node.below(name)} must be one cell")
    words = node.strings(name)
    if words and all(re.fullmatch(r"[\w ,.+-]+", word, re.ASCII) for word in words):
        return strings(words) or ""
    return f"[{value.hex(' ')}]" if value else ""


def optional_dts_value(node: dtb.Node, name: str) -> str | None:
    return dts_value(node, name) if name in node.properties else None


def checked_name(node: dtb.Node, name: str) -> str:
    """Return the name of a property or a node, if it can be written in DTS."""
    if not re.fullmatch(r"[\w,.+#?-]+(@[\w,.+-]*)?", name, re.ASCII):
        raise Failure(f"{node.path} has {name!r}, which is no legal name")
    return name


def describe(node: dtb.Node) -> str:
    """Return the words for a node in the report."""
    text = node.path
    if compatibles := node.strings("compatible"):
        text += f" ({compatibles[0]})"
    if disabled := node.disabled_by():
        text += f", which is off because {disabled.path} is disabled"
    return text


class NodeCopies:
    """The user's nodes in one panel instance.

    `kept`, `replaced`, `shared` and `left_out` are the report's lines on what became of them.
    """

    def __init__(self, instance: PanelInstance, wiring: Wiring, taken_names: set[str]) -> None:
        """taken_names holds the names of the nodes of all the instances in the boot."""
        self.instance = instance
        self._wiring = wiring
        self._taken_names = taken_names
        # The role in the instance of each of the user's nodes that has been kept or replaced.
        self.roles: dict[dtb.Node, str] = {}
        self.kept: list[str] = []
        self.replaced: list[str] = []
        self.shared: list[str] = []
        self.left_out: list[str] = []

    def assign_name(self, role: str, node: dtb.Node) -> None:
        """Give the role the name of the user's node, with a number added if that is taken."""
        name = checked_name(node, node.name)
        base = name.partition("@")[0]
        if name in self._taken_names or base in _RESERVED_NAMES:
            numbered = (f"{base}-{number}" for number in itertools.count(2))
            name = next(one for one in numbered if one not in self._taken_names)
        self._taken_names.add(name)
        self.instance.names[role] = name

    def keep(self, role: str, node: dtb.Node, rewritten: Node) -> None:
        """Copy the user's node into the instance, with the rewritten entries in place of theirs."""
        self.roles[node] = role
        self.assign_name(role, node)
        self.instance.nodes[role] = self.copy(node, rewritten)
        self.kept.append(describe(node))

    def replace(self, role: str, node: dtb.Node, replacement: Node, explanation: str) -> None:
        """Put another node into the instance, under the name of the user's."""
        self.roles[node] = role
        self.assign_name(role, node)
        self.instance.nodes[role] = replacement
        self.replaced.append(describe(node) + explanation)

    def copy(self, node: dtb.Node, rewritten: Node) -> Node:
        """Return a copy of a node and its children, which points at nothing that is not mapped."""
        copy: Node = {}
        for name in node.properties:
            if name in rewritten or name in GENERATED:
                continue
            # A phandle of 0 points at nothing in any tree, so it is safe to copy.
            may_point = node.number(name) or name == "reg"
            if may_point and references.kind_of(name) == "gpio":
                copy[checked_name(node, name)], _ = self._wiring.gpio(node, name)
            elif may_point and _BOARD_BOUND.fullmatch(name):
                self.left_out.append(node.below(name))
            else:
                copy[checked_name(node, name)] = dts_value(node, name)
        for name, child in node.children.items():
            if name not in rewritten:
                copy[checked_name(node, name)] = self.copy(child, {})
        # The copy moves to the root, away from a parent that may be what disables it.
        if node.disabled_by() and node in self.roles:
            copy["status"] = '"disabled"'
        return copy | rewritten
