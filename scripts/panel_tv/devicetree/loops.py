# SPDX-License-Identifier: GPL-2.0
"""Finds providers that wait for each other, so that none of them ever probes."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from . import chips, devices, references
from .dtb import Node
from .finding import Code, Finding, Level


class _Wait(NamedTuple):
    """One node's need for another."""

    consumer: Node
    provider: Node
    # The property that names the provider, or "" if the provider is the consumer's parent.
    name: str
    # The consumer's driver is known to ask for the provider when it probes.
    is_certain: bool

    def __str__(self) -> str:
        if self.name:
            return f"{self.consumer.below(self.name)} needs {self.provider.path}"
        return f"{self.consumer.path} needs its parent"


def _has_regulators(node: Node) -> bool:
    return any(name.startswith("regulator-") for part in node.walk() for name in part.properties)


def _waits(node: Node) -> Iterator[_Wait]:
    if node.parent and node.parent is not node.root:
        yield _Wait(node, node.parent, "", is_certain=True)

    driver = chips.driver_of(node)
    for kind in "regulator", "gpio", "pwm":
        for entry in references.of_kind(node, kind):
            if kind == "regulator" and entry.provider is node:
                # The regulator core gives a dummy supply to a regulator that feeds itself.
                continue
            if driver:
                if driver.reads(entry.name):
                    yield _Wait(node, entry.provider, entry.name, is_certain=True)
                continue
            # A chip may use what it provides itself. Each supply of a PMIC feeds only some of its
            # regulators, and the regulator core looks for it after the PMIC has probed.
            is_own = node in (entry.provider, *entry.provider.ancestors())
            is_pmic_input = kind == "regulator" and _has_regulators(node)
            if not is_own and not is_pmic_input:
                yield _Wait(node, entry.provider, entry.name, is_certain=False)


def _shortest_loop(start: Node, waits_of: Callable[[Node], list[_Wait]]) -> list[_Wait]:
    """Return the waits that lead from a node back to itself, or none."""
    visited = {start}
    routes = deque([wait] for wait in waits_of(start))
    while routes:
        route = routes.popleft()
        end = route[-1].provider
        if end is start:
            return route
        if end not in visited:
            visited.add(end)
            routes += ([*route, wait] for wait in waits_of(end))
    return []


def findings(needed: Iterable[Node]) -> Iterator[Finding]:
    """Report each loop among these nodes once. They must include all their own providers."""
    waits = {node: list(_waits(node)) for node in needed}

    def all_waits(node: Node) -> list[_Wait]:
        return waits.get(node, [])

    def certain_waits(node: Node) -> list[_Wait]:
        return [wait for wait in all_waits(node) if wait.is_certain]

    reported: set[Node] = set()
    for waits_of, level, outcome in (
            (certain_waits, Level.ERROR, "never probes"),
            (all_waits, Level.WARNING, "never probes if each driver asks for what its node names")):
        for node in waits:
            # A loop that passes through a bus is reported at one of its chips.
            if node in reported or devices.is_serial_bus(node):
                continue
            if loop := _shortest_loop(node, waits_of):
                reported.update(wait.consumer for wait in loop)
                yield Finding(Code.PROVIDER_LOOP, node.path,
                              f"waits for itself, and so {outcome} ({', and '.join(map(str, loop))}"
                              "): take one of these from a provider outside the loop", level)
