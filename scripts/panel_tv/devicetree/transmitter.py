# SPDX-License-Identifier: GPL-2.0
"""Checks the panel's LVDS transmitter against its row in hosts.py.

An "output" here is the transmitter's end of the connection to one of the panel's ports. A list of
outputs is in the order of their pixels.
"""

from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import clocks, delays, graph, supplies, timing
from .dtb import Node
from .finding import Code, Finding, Level
from .graph import End
from .hosts import Transmitter


def single_port_warning(port: Node, device: Node, model: Datasheet) -> Finding:
    return Finding(Code.LINKS, port.path,
                   f"a single port relies on {device.path} being set to {model.links} links by "
                   "other means: check that it is", Level.WARNING)


def is_second(output: End, row: Transmitter) -> bool:
    """Return whether this is the second of the transmitter's two outputs."""
    if row.secondary_flag:
        return row.secondary_flag in output.owner
    if row.channel_name:
        return output.owner.number("reg") == 1
    if row.companion_property:
        return row.companion_property not in output.owner
    return output.port_number != row.output_ports[0]


def _endpoint_findings(output: End, row: Transmitter) -> Iterator[Finding]:
    """Check that the panel is connected where the transmitter's driver looks for it."""
    if output.port_number not in row.output_ports:
        yield Finding(Code.LINKS, output.port.path,
                      f"{row.driver} looks for the panel at {row.outputs_text}: connect it there, "
                      "and give each port the reg in its name")
        return
    if row.any_endpoint:
        return

    if output.endpoint.number("reg") != 0:
        yield Finding(Code.LINKS, output.endpoint.path,
                      f"{row.driver} takes only endpoint 0 of this port: connect the panel to that")
    elif row.links and not row.dual_link_property:
        # The kernel's drm_of_lvds_get_dual_link_pixel_order() fails unless all the endpoints of a
        # port lead to ports with the same dual-lvds-*-pixels flag.
        for other in graph.endpoints(output.port):
            if other is not output.endpoint:
                yield Finding(Code.LINKS, other.path,
                              f"keeps {row.driver} from finding the order of the links: remove it")


def _companion_findings(first: End, second: End, row: Transmitter) -> Iterator[Finding]:
    """Check that the two transmitters of a pair name each other."""
    def names(node: Node, partner: Node) -> bool:
        return node.target(row.companion_property) is partner

    def finding(node: Node, partner: Node) -> Finding:
        return Finding(Code.LINKS, node.below(row.companion_property),
                       f"must point at {partner.path}, or {row.driver} drives one link")

    if row.secondary_flag:
        # The pair are two parts of one device, and each must name the other.
        if not names(first.owner, second.owner):
            yield finding(first.owner, second.owner)
        elif not names(second.owner, first.owner):
            yield finding(second.owner, first.owner)
    elif not names(first.device, second.device) and not names(second.device, first.device):
        yield finding(first.device, second.device)


def _two_port_findings(odd: End, even: End, row: Transmitter) -> Iterator[Finding]:
    """Check a transmitter that has a port for each of its two links."""
    if wrong_endpoints := [*_endpoint_findings(odd, row), *_endpoint_findings(even, row)]:
        yield from wrong_endpoints
        return

    is_swapped = is_second(odd, row)
    if odd.device is not even.device and not row.companion_property:
        yield Finding(Code.LINKS, even.port.path,
                      f"the other link comes from {odd.device.path}: take both from its "
                      f"{row.outputs_text}")
    elif is_second(odd, row) == is_second(even, row):
        yield Finding(Code.LINKS, odd.device.path,
                      f"{row.driver} drives two links only from {row.outputs_text}: describe them "
                      "so")
    elif is_swapped and not row.can_swap_links:
        yield Finding(Code.LINKS, odd.device.path,
                      f"{row.driver} cannot swap the links: wire and connect {even.port.path} to "
                      "the port with dual-lvds-odd-pixels")
    elif row.companion_property:
        first, second = (even, odd) if is_swapped else (odd, even)
        yield from _companion_findings(first, second, row)


def _one_port_findings(panel_ports: Node, output: End, row: Transmitter) -> Iterator[Finding]:
    """Check a transmitter that drives two links from one port if a property says so."""
    device, name, value = output.device, row.dual_link_property, row.dual_link_value
    if value and device.strings(name) != [value]:
        yield Finding(Code.LINKS, panel_ports.path,
                      f'{device.path} drives one link: set {name} = "{value}"')
    elif name not in device:
        yield Finding(Code.LINKS, panel_ports.path, f"{device.path} drives one link: add {name}")

    if row.channel_name and is_second(output, row):
        yield Finding(Code.LINKS, output.owner.path,
                      f"with {name}, {row.driver} ignores this channel: take the panel's first "
                      f"link from {row.outputs_text}")
    else:
        yield from _endpoint_findings(output, row)


def encoder_port_findings(outputs: list[End], row: Transmitter) -> list[Finding]:
    """lvds-codec follows only one endpoint to the panel, so one correct output is enough."""
    return min((list(_endpoint_findings(output, row)) for output in outputs), key=len)


def _link_findings(panel: Node, outputs: list[End], row: Transmitter,
                   model: Datasheet) -> Iterator[Finding]:
    panel_ports = panel.children.get("ports") or graph.ports(panel)[0]
    if row.dual_link_property:
        yield from _one_port_findings(panel_ports, outputs[0], row)
    elif not row.links:
        yield from encoder_port_findings(outputs, row)
        if len(outputs) == 1:
            yield single_port_warning(panel_ports, outputs[0].device, model)
    elif len(outputs) == 1:
        yield Finding(Code.LINKS, panel_ports.path,
                      f"with a single port, {outputs[0].device.path} drives one link: write ports "
                      f"instead, connected to {row.outputs_text}")
    else:
        yield from _two_port_findings(outputs[0], outputs[1], row)


def _format_findings(channel: Node, panel: Node) -> Iterator[Finding]:
    """Check that an i.MX channel does not override the panel's format with another."""
    # The driver reads fsl,data-width only if there is an fsl,data-mapping.
    if "fsl,data-mapping" not in channel:
        return
    mapping = "".join(panel.strings("data-mapping"))
    wanted = {"vesa-24": "spwg", "jeida-24": "jeida"}.get(mapping)
    advice = "or remove both fsl,data-mapping and fsl,data-width"
    if channel.number("fsl,data-width") != 24:
        yield Finding(Code.FORMAT, channel.below("fsl,data-width"),
                      f"overrides the panel's format, which has 24 bits: set it to 24, {advice}")
    if wanted and "".join(channel.strings("fsl,data-mapping")).lower() != wanted:
        yield Finding(Code.FORMAT, channel.below("fsl,data-mapping"),
                      f'overrides the panel\'s "{mapping}": set it to "{wanted}", {advice}')


def _mode_findings(panel: Node, device: Node, row: Transmitter,
                   model: Datasheet) -> Iterator[Finding]:
    """Check that the transmitter can send the preferred mode."""
    timing_node = panel.children.get("panel-timing")
    mhz = timing.preferred_mhz(panel, model)
    if not clocks.is_legal(mhz, model):
        # The check of the panel-timing node reports this.
        return

    if timing_node and row.max_mhz and mhz > row.max_mhz:
        yield Finding(Code.TIMING, timing_node.below("clock-frequency"),
                      f"{device.path} makes {row.max_mhz:g} MHz at most: lower it")
        return
    yield from clocks.dsi_findings(panel, device, row, model)
    if row.uses_imx8mp_pll:
        yield from clocks.imx8mp_pll_findings(device, mhz)
    # None of the modes that the driver offers by itself suits this bridge.
    if row.is_sn65dsi84 and (not timing_node or timing.fails_only_on_sn65dsi84(timing_node, model)):
        yield Finding(Code.TIMING, panel.below("panel-timing"),
                      f"on many kernels {row.driver} doubles the horizontal sync and back porch, "
                      "and then they do not fit in this mode's blanking: give a timing from "
                      "scripts/panel-timing --sn65dsi84 (see docs/hosts.md)", Level.NOTE)


def can_stop_lvds(panel: Node, device: Node, gpio: str, supply: str) -> bool:
    """Return whether the transmitter has this GPIO, or a supply that really goes off."""
    # The kernel also accepts the old spelling, "-gpio".
    if gpio in device or gpio.removesuffix("s") in device:
        return True
    return supplies.goes_off(device, supply, panel)


def _sequence_findings(panel: Node, device: Node, row: Transmitter,
                       model: Datasheet) -> Iterator[Finding]:
    """Check that LVDS starts and stops when the power sequence needs it to."""
    if row.stop_properties:
        gpio, supply = row.stop_properties
        if not can_stop_lvds(panel, device, gpio, supply):
            yield Finding(Code.SEQUENCE, device.below(gpio),
                          f"missing, so LVDS runs on while VCC is off: add it, or a {supply} with "
                          "a switch of its own", Level.WARNING)
    if panel.number(delays.T3, default=model.delays.t3) < row.t3_ms:
        yield Finding(Code.SEQUENCE, panel.below(delays.T3),
                      f"{row.driver} stops LVDS late, when VCC would be off already: set this to "
                      f"{row.t3_ms}", Level.WARNING)
    if row.flaw:
        yield Finding(Code.SEQUENCE, device.path, f"{row.driver} {row.flaw}", Level.WARNING)
    if "innolux,keep-boot-picture" in panel and row.links:
        yield Finding(Code.BOOT_PICTURE, panel.below("innolux,keep-boot-picture"),
                      f"{row.driver} restarts the video at boot, while the backlight is on: keep "
                      "this property only if that driver does not do so in your kernel", Level.NOTE)


def findings(panel: Node, outputs: list[End], row: Transmitter,
             model: Datasheet) -> Iterator[Finding]:
    device = outputs[0].device
    if row.links and row.links < model.links:
        links = "one link" if row.links == 1 else "two links"
        yield Finding(Code.LINKS, device.path,
                      f"has {links} with {row.driver}, but a {model.name} needs {model.links}: use "
                      "a transmitter that has as many")
        return
    yield from _link_findings(panel, outputs, row, model)
    if row.overrides_format:
        yield from _format_findings(outputs[0].owner, panel)
    yield from _mode_findings(panel, device, row, model)
    yield from _sequence_findings(panel, device, row, model)
