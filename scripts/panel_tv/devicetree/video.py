# SPDX-License-Identifier: GPL-2.0
"""Checks the video path, from the panel's ports back to the display controller."""

import re
from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import converter, graph, hosts, providers, transmitter
from .dtb import Node
from .finding import Code, Finding, Level
from .graph import End
from .hosts import Transmitter

# A node with such a name or compatible passes video on, and its port 0 is the input. Any other node
# is taken to be a display controller, whose port 0 is an output.
_BRIDGE_NAME = re.compile(r"dsi|hdmi|^e?dp\b|bridge|encoder|transmitter|pxl2dpi|lvds|ldb")


def _connection_findings(endpoint: Node, far_end: End, must_be_enabled: Node) -> Iterator[Finding]:
    yield from providers.disabled(endpoint.below("remote-endpoint"), must_be_enabled)
    if not graph.points_back(far_end, endpoint):
        yield Finding(Code.GRAPH, far_end.endpoint.below("remote-endpoint"),
                      f"must point back at {endpoint.path}")


def _follow_panel_port(port: Node) -> tuple[End | None, list[Finding]]:
    """Return the transmitter's end of one of the panel's ports, and what is wrong with the port."""
    found = []
    address = port.name.partition("@")[2]
    if address and f"{port.number('reg', default=-1):x}" != address:
        # The kernel takes a port without a reg to be port 0, so that one works.
        level = Level.WARNING if address == "0" and "reg" not in port else Level.ERROR
        found.append(Finding(Code.GRAPH, port.below("reg"),
                             f"must be <{address}>, as in the node's name", level))

    endpoint = next(iter(port.children.values()), None)
    if not endpoint:
        found.append(Finding(Code.GRAPH, port.below("endpoint"),
                             "missing: add one, with a remote-endpoint"))
        return None, found

    end = graph.far_end(endpoint)
    if end:
        found += _connection_findings(endpoint, end, must_be_enabled=end.endpoint)
    else:
        found.append(Finding(Code.GRAPH, endpoint.below("remote-endpoint"),
                             "must point at an endpoint in the transmitter's port"))
    return end, found


def _in_pixel_order(ports: list[Node], model: Datasheet) -> list[Node]:
    """Sort the panel's ports, starting with the one that carries each line's first pixel.

    The result is empty if the ports break the binding, which schema.py then reports.
    """
    is_single_port = len(ports) == 1 and ports[0].parent and ports[0].parent.name != "ports"
    if is_single_port:
        return ports
    if len(ports) != model.links:
        return []
    if model.links > 2:
        return sorted(ports, key=lambda port: port.number("reg"))
    odd = [port for port in ports if "dual-lvds-odd-pixels" in port]
    even = [port for port in ports if "dual-lvds-even-pixels" in port]
    if len(odd) == 1 and len(even) == 1 and odd != even:
        return odd + even
    return []


def _first_output_port(output: End, known: Transmitter | None) -> int:
    """Return the number of a node's first output port. The ports below that are its inputs."""
    if known and known.output_ports:
        return known.output_ports[0]
    names = [output.owner.name, *output.owner.strings("compatible")]
    if output.port_number > 0 and any(map(_BRIDGE_NAME.search, names)):
        return 1
    return 0


def _inputs(output: End, known: Transmitter | None) -> dict[Node, End]:
    """Return the connected input endpoints of the node that has this output, with their sources."""
    inputs = {}
    for port in graph.ports(output.owner):
        if port.number("reg") < _first_output_port(output, known):
            for endpoint in graph.endpoints(port):
                if source := graph.far_end(endpoint):
                    inputs[endpoint] = source
    return inputs


def _subsystem_findings(controller: End) -> Iterator[Finding]:
    """On i.MX and Rockchip, the DRM device is a separate node that lists the controllers' ports."""
    for node in controller.device.root.children.values():
        if controller.port.number("phandle") in node.cells("ports"):
            yield from providers.disabled(controller.device.path, node)


def _follow_sources(output: End, known: Transmitter | None) -> tuple[list[Node], list[Finding]]:
    """Return the devices that feed the transmitter, nearest first, and where the path breaks."""
    inputs = _inputs(output, known)
    if not inputs and known and known.output_ports and known.output_ports[0] > 0:
        return [], [Finding(Code.GRAPH, output.owner.path,
                            "nothing feeds it: connect its port@0 to the source of the video")]

    devices: list[Node] = []
    while inputs:
        # A device that can choose among its inputs needs only one of them to work.
        problems = {endpoint: list(_connection_findings(endpoint, source, source.owner))
                    for endpoint, source in inputs.items()}
        best = min(inputs, key=lambda endpoint: len(problems[endpoint]))
        output = inputs[best]
        is_loop = output.device in devices
        if problems[best] or is_loop:
            return devices, problems[best]
        devices.append(output.device)
        inputs = _inputs(output, known=None)
    return devices, list(_subsystem_findings(output))


def _follow_unknown(outputs: list[End]) -> tuple[list[Node], list[Finding]]:
    """Do the same for each of the transmitters, if they are not in the table."""
    fed = {end.owner: end for end in outputs if _inputs(end, known=None)}
    paths = [_follow_sources(end, known=None) for end in fed.values() or outputs[:1]]
    devices = [device for sources, _ in paths for device in sources]
    found = [finding for _, problems in paths for finding in problems]
    if all(problems for _, problems in paths):
        return devices, found
    # One of the transmitters has video, and may pass it on to the others.
    return devices, [finding._replace(code=Code.GRAPH, level=Level.WARNING) for finding in found]


def _leftover_port_findings(panel: Node) -> Iterator[Finding]:
    """Check that no transmitter still uses a "port" that is left beside "ports".

    An overlay that adds "ports" cannot delete the base tree's "port".
    """
    if "ports" not in panel.children or "port" not in panel.children:
        return
    for endpoint in graph.endpoints(panel.children["port"]):
        end = graph.far_end(endpoint)
        if end and graph.points_back(end, endpoint) and not end.owner.disabled_by():
            yield Finding(Code.GRAPH, end.endpoint.below("remote-endpoint"),
                          f"points at {endpoint.path}, which Linux ignores because the panel also "
                          "has a ports node: point it into ports, or disable this transmitter",
                          Level.WARNING)


def _unknown_transmitter(device: Node) -> Finding:
    if "compatible" in device:
        text = ("is not a transmitter that this tool knows: check that its driver supports these "
                "links, their order and their format")
    else:
        text = "has no compatible, so it is only a placeholder: give it your transmitter's"
    return Finding(Code.NOT_CHECKED, device.path, text, Level.NOTE)


def follow(panel: Node, model: Datasheet) -> tuple[list[Node], list[Finding]]:
    """Return the devices on the video path, and what is wrong with the path."""
    found = list(_leftover_port_findings(panel))
    far_ends: dict[Node, End | None] = {}
    for port in graph.ports(panel):
        far_ends[port], port_findings = _follow_panel_port(port)
        found += port_findings
    ports = _in_pixel_order(list(far_ends), model)
    outputs = [end for port in ports if (end := far_ends[port])]
    if not outputs or len(outputs) < len(ports):
        return [], found

    first = outputs[0]
    known = hosts.find(first.device, first.owner)
    converter_source = converter.source_of(first.device)
    if known and not known.links and converter_source:
        found += transmitter.encoder_port_findings(outputs, known)
        found += converter.findings(panel, first.device, converter_source, model)
    elif known:
        found += transmitter.findings(panel, outputs, known, model)
    elif hosts.find_output(first.device):
        found.append(converter.missing_converter(ports[0], first.device))
    elif len(outputs) == 1:
        found.append(transmitter.single_port_warning(ports[0], first.device, model))
    else:
        found.append(_unknown_transmitter(first.device))

    # The second of two transmitters may get its video from the first, so start at the first.
    if known and known.output_ports:
        first = next((end for end in outputs if not transmitter.is_second(end, known)), first)
    sources, source_findings = _follow_sources(first, known) if known else _follow_unknown(outputs)
    return [end.device for end in outputs] + sources, found + source_findings
