# SPDX-License-Identifier: GPL-2.0
"""Reads ports and endpoints, as the kernel's drivers/of/property.c does."""

from typing import NamedTuple

from .dtb import Node


class End(NamedTuple):
    """One end of a connection between two ports."""

    endpoint: Node
    port: Node
    # The node that has the port, either directly or in a "ports" node.
    owner: Node
    # The owner, or its nearest ancestor with a compatible if the owner is a part such as a channel.
    device: Node

    @property
    def port_number(self) -> int:
        """The kernel takes a port's number from its reg, and not from its name."""
        return self.port.number("reg")


def _children_named(parent: Node, name: str) -> list[Node]:
    return [child for child in parent.children.values() if child.base_name == name]


def ports(owner: Node) -> list[Node]:
    """Return a node's ports. If it has a "ports" node, the kernel ignores any port beside that."""
    return _children_named(owner.children.get("ports", owner), "port")


def endpoints(port: Node) -> list[Node]:
    return _children_named(port, "endpoint")


def input_endpoints(bridge: Node) -> list[Node]:
    """Return the endpoints of port 0, which is a bridge's input."""
    return [endpoint for port in ports(bridge) if port.number("reg") == 0
            for endpoint in endpoints(port)]


def far_end(endpoint: Node) -> End | None:
    """Follow an endpoint's remote-endpoint. Return None unless it points at a child of a port."""
    remote = endpoint.target("remote-endpoint")
    if not remote:
        return None
    port = remote.parent
    if not port or not port.parent or port.base_name != "port":
        return None

    owner = port.parent
    if owner.name == "ports" and owner.parent:
        owner = owner.parent
    # The root's compatible names the board, which is not a device.
    devices = [node for node in (owner, *owner.ancestors()) if node.parent and "compatible" in node]
    return End(remote, port, owner, devices[0] if devices else owner)


def points_back(end: End, endpoint: Node) -> bool:
    """Return whether the far end of this endpoint names it in turn."""
    return end.endpoint.target("remote-endpoint") is endpoint
