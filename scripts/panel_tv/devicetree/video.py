# SPDX-License-Identifier: GPL-2.0
"""The video path, from the panel's ports back to the display controller."""

from __future__ import annotations

import functools
import re
from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import Finding, graph, hosts, providers, transmitter
from .dtb import Node
from .graph import End
from .hosts import Host

# The names of nodes that pass video on, from their port 0. A display controller's is an output.
_RELAY = re.compile(r"dsi|bridge|encoder|transmitter|pxl2dpi")


def _link(port: Node) -> tuple[End | None, list[Finding]]:
    """The transmitter's end of one of the panel's ports."""
    found = []
    number = port.name.partition("@")[2]
    if number and f"{port.number('reg', -1):x}" != number:
        found.append(Finding(port.below("reg"), f"must be <{number}>, as in the node's name"))

    endpoint = next(iter(port.children.values()), None)
    if not endpoint:
        return None, [*found, Finding(port.below("endpoint"),
                                      "missing: add one, with a remote-endpoint")]
    path, end = endpoint.below("remote-endpoint"), graph.far_end(endpoint)
    if not end:
        return None, [*found, Finding(path, "must point at an endpoint in the transmitter's port")]
    found += providers.disabled(path, end.endpoint)
    if not graph.points_back(end, endpoint):
        found.append(Finding(end.endpoint.below("remote-endpoint"),
                             f"must point back at {endpoint.path}"))
    return end, found


def _in_pixel_order(ports: list[Node], sheet: Datasheet) -> list[Node]:
    """Empty if the ports are not what the schema asks, which then has its own finding."""
    if len(ports) == 1 and ports[0].parent and ports[0].parent.name != "ports":
        return ports
    if len(ports) != sheet.links:
        return []
    if sheet.links > 2:
        return sorted(ports, key=lambda port: port.number("reg"))
    odd, even = ([port for port in ports if f"dual-lvds-{pixels}-pixels" in port]
                 for pixels in ("odd", "even"))
    return odd + even if len(odd) == len(even) == 1 and odd != even else []


def _inputs(end: End, host: Host | None) -> list[Node]:
    """The endpoints by which video reaches the node that has this output."""
    if host and host.ports:
        first_output = host.ports[0]
    else:
        first_output = 1 if end.number and _RELAY.search(end.holder.name) else 0
    return [endpoint for port in graph.ports(end.holder) if port.number("reg") < first_output
            for endpoint in graph.endpoints(port)]


def _subsystem(controller: End) -> Iterator[Finding]:
    """On i.MX and Rockchip, the DRM device is a node that lists the controllers' ports."""
    for node in controller.device.root.children.values():
        if controller.port.number("phandle") in node.cells("ports"):
            yield from providers.disabled(controller.device.path, node)


def _sources(end: End, host: Host | None) -> tuple[list[Node], list[Finding]]:
    """The devices that feed this output, the nearest first."""
    devices: list[Node] = []
    while True:
        inputs = {endpoint: source for endpoint in _inputs(end, host)
                  if (source := graph.far_end(endpoint))}
        if not inputs:
            if host and host.ports and host.ports[0]:
                return devices, [Finding(end.holder.path, "nothing feeds it: connect its port@0 "
                                                          "to the source of the video")]
            return devices, list(_subsystem(end))

        # One working input is enough for a transmitter that can choose.
        faults = {endpoint: list(providers.disabled(endpoint.below("remote-endpoint"),
                                                    source.holder))
                  for endpoint, source in inputs.items()}
        for endpoint, source in inputs.items():
            if not graph.points_back(source, endpoint):
                faults[endpoint].append(Finding(source.endpoint.below("remote-endpoint"),
                                                f"must point back at {endpoint.path}"))
        best = min(inputs, key=lambda endpoint: len(faults[endpoint]))
        end, host = inputs[best], None
        if faults[best] or end.device in devices:
            return devices, faults[best]
        devices.append(end.device)


def _leftover(panel: Node) -> Iterator[Finding]:
    """An overlay that adds ports cannot delete its base's port. That is fine once it is unused."""
    if "ports" in panel.children and "port" in panel.children:
        for endpoint in graph.endpoints(panel.children["port"]):
            end = graph.far_end(endpoint)
            if end and graph.points_back(end, endpoint) and not end.holder.disabled_by():
                yield Finding(end.endpoint.below("remote-endpoint"),
                              f"points at {endpoint.path}, which ports hides: point it into ports, "
                              "or disable this transmitter", "warning")


def follow(panel: Node, sheet: Datasheet) -> tuple[list[Node], list[Finding]]:
    """The devices on the path, and what is wrong with it."""
    found = list(_leftover(panel))
    links: dict[Node, End | None] = {}
    for port in graph.ports(panel):
        links[port], faults = _link(port)
        found += faults
    ordered = _in_pixel_order(list(links), sheet)
    ends = [end for port in ordered if (end := links[port])]
    if not ends or len(ends) < len(ordered):
        return [], found

    first = ends[0]
    host = hosts.find(first.device, first.holder)
    if host:
        found += transmitter.findings(panel, ends, host, sheet)
    elif len(ends) == 1:
        found.append(transmitter.relies(ordered[0], first.device, sheet))
    else:
        text = ("is no transmitter that this tool knows: see that its driver takes these links, "
                "their order and their format" if "compatible" in first.device else
                "has no compatible, so it is only a placeholder: give it your transmitter's")
        found.append(Finding(first.device.path, text, "note"))

    # The second of two transmitters may get its video from the first.
    if host and host.ports:
        first = min(ends, key=functools.partial(transmitter.is_second, host=host))
    sources, faults = _sources(first, host)
    return [end.device for end in ends] + sources, found + faults
