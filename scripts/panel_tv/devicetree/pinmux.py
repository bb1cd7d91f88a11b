# SPDX-License-Identifier: GPL-2.0
"""Checks pin multiplexing, which the kernel's drivers/base/pinctrl.c applies before each probe.

A node lists its states as pinctrl-0, pinctrl-1 and so on, and names them in pinctrl-names. Each
state points at groups of pins. Linux applies the state that is named "default".
"""

import re
from collections.abc import Iterable, Iterator

from . import devices, pads, providers, references
from .dtb import Node
from .finding import Code, Finding, Level

_STATE = re.compile(r"pinctrl-\d+")
# Linux sets these up early in the boot, and makes no devices of them.
_WITHOUT_DEVICE = ("fixed-clock", "fixed-factor-clock")


def _default_state(device: Node) -> str:
    """Return the name of the property that Linux applies by itself, or "" if there is none."""
    names = device.strings("pinctrl-names")
    if "default" not in names:
        return ""
    # The kernel stops reading at the first number that is missing.
    states = [f"pinctrl-{number}" for number in range(names.index("default") + 1)]
    return states[-1] if all(state in device for state in states) else ""


def _never_applied(device: Node) -> Iterator[Finding]:
    has_groups = any(_STATE.fullmatch(name) and value for name, value in device.properties.items())
    if not has_groups or _default_state(device):
        return
    names = device.strings("pinctrl-names")
    if "default" in names:
        missing = next(state for number in range(len(names))
                       if (state := f"pinctrl-{number}") not in device)
        yield Finding(Code.PIN_MUX, device.below(missing),
                      'missing, so Linux does not find the state "default": number the states '
                      "from 0, in the order of pinctrl-names", Level.WARNING)
    else:
        problem = 'has no "default"' if names else "missing"
        yield Finding(Code.PIN_MUX, device.below("pinctrl-names"),
                      f"{problem}, so Linux does not apply the pin multiplexing when the device "
                      'probes: name its state "default"', Level.WARNING)


def _group_findings(device: Node) -> Iterator[Finding]:
    """Check that the groups of the default state belong to a pin controller that will probe."""
    state = _default_state(device)
    path = device.below(state)
    for phandle in device.cells(state):
        group = device.phandles.get(phandle)
        if not group or not group.parent:
            yield Finding(Code.BAD_REFERENCE, path,
                          "points at no group of pins: give only the labels of groups")
        elif devices.is_platform_bus(group.parent):
            yield Finding(Code.PIN_MUX, path,
                          f"{group.path} is in no pin controller, so Linux waits for one for ever: "
                          "point at a group inside the controller's node")
        else:
            yield from providers.disabled(path, group.parent)


def _pads_of(device: Node) -> dict[pads.Pad, Node]:
    """Return the pads that a device takes when it probes, each with the group that lists it."""
    groups = [device.phandles.get(phandle) for phandle in device.cells(_default_state(device))]
    return {pad: group for group in groups if group for pad in pads.taken_by(group)}


def _probes_first(device: Node, rival: Node, pad: pads.Pad) -> bool:
    """Return whether the device is sure to get the pad, because the rival has to wait for it."""
    awaited = [entry.provider for kind in ("regulator", "gpio", "pwm")
               for entry in references.of_kind(rival, kind)]
    return device in (pad.controller, *rival.ancestors(), *awaited)


def _conflicts(root: Node, needed: list[Node]) -> Iterator[Finding]:
    """Linux gives a pad to the first device that probes, and fails the probe of the second."""
    taken = {node: _pads_of(node) for node in devices.live_nodes(root)
             if "compatible" in node and "pinctrl-0" in node
             and not node.is_compatible(*_WITHOUT_DEVICE)}
    # This keeps a device from conflicting with itself, and a pair from being reported twice.
    checked: set[Node] = set()
    for device in needed:
        checked.add(device)
        ours = taken.get(device, {})
        for rival, theirs in taken.items():
            pad = next((pad for pad in ours if pad in theirs), None)
            if not pad or rival in checked:
                continue
            if rival not in needed and _probes_first(device, rival, pad):
                level, outcome = Level.WARNING, "that device, which the panel does not need, fails"
            else:
                level, outcome = Level.ERROR, "the second of the two to probe fails"
            yield Finding(Code.CONFLICT, device.below(_default_state(device)),
                          f"{rival.path} takes {pad.name} too, in {theirs[pad].path}, so "
                          f"{outcome}: leave the pad to one of them", level)


def findings(root: Node, needed: Iterable[Node]) -> Iterator[Finding]:
    """Check the pin multiplexing of the nodes that the panel needs."""
    # The core applies no state for a node without a compatible, though its parent's driver may.
    with_driver = [node for node in needed if "compatible" in node]
    for device in with_driver:
        yield from _never_applied(device)
        yield from _group_findings(device)
    yield from _conflicts(root, with_driver)
