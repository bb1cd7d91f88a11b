# SPDX-License-Identifier: GPL-2.0
"""Holding the panel's transmitter to its row of hosts.py.

"ends" are the transmitter's ends of the panel's ports, in the order of their pixels.
"""

import math
from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import Finding, graph, supplies, timing
from .dtb import Node
from .graph import End
from .hosts import Host

_T3 = "innolux,video-off-to-power-off-ms"


def relies(port: Node, device: Node, sheet: Datasheet) -> Finding:
    return Finding(port.path, f"a single port relies on {device.path} being set to {sheet.links} "
                              "links by other means: see that it is", "warning")


def is_second(end: End, host: Host) -> bool:
    """Is this the host's second output?"""
    if host.secondary:
        return host.secondary in end.holder
    if host.child:
        return end.holder.number("reg") == 1
    if host.companion:
        return host.companion not in end.holder
    return end.number != host.ports[0]


def _endpoint(end: End, host: Host) -> Iterator[Finding]:
    if end.number not in host.ports:
        yield Finding(end.port.path, f"{host.driver} looks for the panel at {host.outputs}: "
                                     "connect it there, and give each port the reg in its name")
    elif not host.any_endpoint:
        if end.endpoint.number("reg"):
            yield Finding(end.endpoint.path, f"{host.driver} takes only endpoint 0 of this port: "
                                             "connect the panel to that")
        # drm_of_lvds_get_dual_link_pixel_order() wants the same marker behind every endpoint.
        elif host.links and not host.split:
            for other in graph.endpoints(end.port):
                if other is not end.endpoint:
                    yield Finding(other.path, f"keeps {host.driver} from finding the order of the "
                                              "links: remove it")


def _companions(first: End, second: End, host: Host) -> Iterator[Finding]:
    # Two channels of one device need no introduction, so it is devices that name each other.
    one, other = (end.holder if host.secondary else end.device for end in (first, second))
    unnamed = [(node, partner) for node, partner in ((one, other), (other, one))
               if node.target(host.companion) is not partner]
    if unnamed and (host.secondary or len(unnamed) == 2):
        node, partner = unnamed[0]
        yield Finding(node.below(host.companion), f"must point at {partner.path}, or "
                                                  f"{host.driver} drives one link")


def _two_outputs(odd: End, even: End, host: Host) -> Iterator[Finding]:
    if wrong := [finding for end in (odd, even) for finding in _endpoint(end, host)]:
        yield from wrong
    elif odd.device is not even.device and not host.companion:
        yield Finding(even.port.path, f"the other link comes from {odd.device.path}: take both "
                                      f"from its {host.outputs}")
    elif is_second(odd, host) == is_second(even, host):
        yield Finding(odd.device.path, f"{host.driver} drives two links only from {host.outputs}: "
                                       "describe them so")
    elif is_second(odd, host) and not host.swaps:
        yield Finding(odd.device.path, f"{host.driver} cannot swap the links: wire and connect "
                                       f"{even.port.path} to the port with dual-lvds-odd-pixels")
    elif host.companion:
        yield from _companions(*((even, odd) if is_second(odd, host) else (odd, even)), host)


def _split_output(place: Node, end: End, host: Host) -> Iterator[Finding]:
    name, *value = host.split
    if name not in end.device or (value and end.device.strings(name) != value):
        setting = f'set {name} = "{value[0]}"' if value else f"add {name}"
        yield Finding(place.path, f"{end.device.path} drives one link: {setting}")
    if host.child and is_second(end, host):
        yield Finding(end.holder.path, f"with {name}, {host.driver} ignores this channel: take the "
                                       f"panel's first link from {host.outputs}")
    else:
        yield from _endpoint(end, host)


def _links(place: Node, ends: list[End], host: Host, sheet: Datasheet) -> Iterator[Finding]:
    if host.split:
        yield from _split_output(place, ends[0], host)
    elif not host.links:
        # Its driver takes the first endpoint, and any link leads to the panel.
        yield from min((list(_endpoint(end, host)) for end in ends), key=len)
        if len(ends) == 1:
            yield relies(place, ends[0].device, sheet)
    elif len(ends) == 1:
        yield Finding(place.path, f"with a single port, {ends[0].device.path} drives one link: "
                                  f"write ports instead, connected to {host.outputs}")
    else:
        yield from _two_outputs(ends[0], ends[1], host)


def _own_format(channel: Node, panel: Node) -> Iterator[Finding]:
    # Without the mapping, the width is not read.
    if "fsl,data-mapping" not in channel:
        return
    mapping = "".join(panel.strings("data-mapping"))
    wanted = {"vesa-24": "spwg", "jeida-24": "jeida"}.get(mapping)
    advice = "or remove both fsl,data-mapping and fsl,data-width"
    if channel.number("fsl,data-width") != 24:
        yield Finding(channel.below("fsl,data-width"),
                      f"overrides the panel's format, which has 24 bits: set it to 24, {advice}")
    if wanted and "".join(channel.strings("fsl,data-mapping")).lower() != wanted:
        yield Finding(channel.below("fsl,data-mapping"),
                      f'overrides the panel\'s "{mapping}": set it to "{wanted}", {advice}')


def _dsi_lanes(device: Node, host: Host, mhz: float) -> Iterator[Finding]:
    needed = math.ceil(round(mhz / host.lane_mhz, 6))
    inputs = [endpoint for port in graph.ports(device) if not port.number("reg")
              for endpoint in graph.endpoints(port)]
    for endpoint in inputs[:1]:
        lanes = len(endpoint.cells("data-lanes"))
        if lanes < needed:
            yield Finding(endpoint.below("data-lanes"),
                          f"lists {lanes or 'none'}, but {mhz:g} MHz takes {needed} DSI lanes: "
                          "wire and list that many")


def _mode(panel: Node, device: Node, host: Host, sheet: Datasheet) -> Iterator[Finding]:
    """For the preferred mode."""
    mode, table = panel.children.get("panel-timing"), sheet.timings[0].mhz
    mhz = mode.typical("clock-frequency") / 1e6 if mode else table.typ * sheet.links
    if not table.min <= mhz / sheet.links <= table.max:
        # That is the timing's own finding.
        return
    if mode and 0 < host.max_mhz < mhz:
        yield Finding(mode.below("clock-frequency"),
                      f"{device.path} makes {host.max_mhz:g} MHz at most: lower it")
        return
    if host.lane_mhz:
        yield from _dsi_lanes(device, host, mhz)
    if host.timing_option and (not mode or timing.fails_only_with(host.timing_option, mode, sheet)):
        yield Finding(panel.below("panel-timing"),
                      f"on many kernels {host.driver} overruns the line of this mode: give one "
                      f"from scripts/panel-timing {host.timing_option} (see docs/hosts.md)", "note")


def _power(panel: Node, device: Node, host: Host) -> Iterator[Finding]:
    if host.stops_by:
        gpio, supply = host.stops_by
        rail = device.target(supply)
        is_vcc = rail is panel.target("power-supply")
        goes_off = rail and not (supplies.why_stays_on(panel, "power-supply") if is_vcc
                                 else supplies.why_stays_on(device, supply))
        if not (goes_off or gpio in device or gpio.removesuffix("s") in device):
            yield Finding(device.below(gpio), "missing, so LVDS runs on while VCC is off: add it, "
                                              f"or a {supply} with a switch of its own", "warning")
    if panel.number(_T3) < host.t3_ms:
        yield Finding(panel.below(_T3), f"{host.driver} stops LVDS late, when VCC would be off "
                                        f"already: set this to {host.t3_ms}", "warning")
    if host.flaw:
        yield Finding(device.path, f"{host.driver} {host.flaw}", "warning")
    if "innolux,keep-boot-picture" in panel and host.links:
        yield Finding(panel.below("innolux,keep-boot-picture"),
                      f"{host.driver} restarts the video, under the light: keep this only if your "
                      "kernel's does not", "note")


def findings(panel: Node, ends: list[End], host: Host, sheet: Datasheet) -> Iterator[Finding]:
    device = ends[0].device
    if 0 < host.links < sheet.links:
        yield Finding(device.path, f"has {'one link' if host.links == 1 else 'two links'} with "
                                   f"{host.driver}, but a {sheet.name} needs {sheet.links}: use a "
                                   "transmitter that has as many")
        return
    place = panel.children.get("ports") or graph.ports(panel)[0]
    yield from _links(place, ends, host, sheet)
    if host.own_format:
        yield from _own_format(ends[0].holder, panel)
    yield from _mode(panel, device, host, sheet)
    yield from _power(panel, device, host)
