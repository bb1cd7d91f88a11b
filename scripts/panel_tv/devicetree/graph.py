# SPDX-License-Identifier: GPL-2.0
"""Ports and endpoints, read as drivers/of/property.c reads them."""

from __future__ import annotations

from typing import NamedTuple

from .dtb import Node


class End(NamedTuple):
    """One end of a connection."""

    endpoint: Node
    port: Node
    # The node whose port it is, and the nearest of its lineage that has a compatible.
    holder: Node
    device: Node

    @property
    def number(self) -> int:
        """The port's. Its reg counts, and not its name."""
        return self.port.number("reg")


def _named(parent: Node, name: str) -> list[Node]:
    return [child for child in parent.children.values() if child.name.partition("@")[0] == name]


def ports(holder: Node) -> list[Node]:
    """A ports node hides any port beside it."""
    return _named(holder.children.get("ports", holder), "port")


def endpoints(port: Node) -> list[Node]:
    return _named(port, "endpoint")


def far_end(endpoint: Node) -> End | None:
    """None if remote-endpoint names nothing that sits in a port."""
    remote = endpoint.target("remote-endpoint")
    port = remote.parent if remote else None
    if not (remote and port and port.parent and port.name.partition("@")[0] == "port"):
        return None
    holder = port.parent
    if holder.name == "ports" and holder.parent:
        holder = holder.parent
    device = next((node for node in holder.lineage()[:-1] if "compatible" in node), holder)
    return End(remote, port, holder, device)


def points_back(end: End, endpoint: Node) -> bool:
    return end.endpoint.target("remote-endpoint") is endpoint
