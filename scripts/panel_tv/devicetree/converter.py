# SPDX-License-Identifier: GPL-2.0
"""Checks a converter from HDMI, DisplayPort or eDP to LVDS, and the output that feeds it.

Such a converter has firmware of its own, and the tree describes it as an lvds-encoder. Its "gate"
is the GPIO that stops its LVDS outputs. See docs/four-links.md.
"""

import re
from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import delays, graph, hosts, supplies, timing, transmitter
from .dtb import Node
from .finding import Code, Finding, Level
from .graph import End

# An output that hosts.py does not know is recognised by one of these words in its compatible.
_OUTPUT_WORD = re.compile(r"hdmi|displayport|\be?dp\b")


def _is_output(device: Node) -> bool:
    """Return whether a device sends HDMI, DisplayPort or eDP."""
    if hosts.find_output(device):
        return True
    return any(_OUTPUT_WORD.search(name) for name in device.strings("compatible"))


def source_of(device: Node) -> End | None:
    """Return the output that feeds this device if the device is a converter, and otherwise None."""
    if not device.is_compatible("lvds-encoder"):
        return None
    for endpoint in graph.input_endpoints(device):
        source = graph.far_end(endpoint)
        if source and _is_output(source.device):
            return source
    return None


def missing_converter(port: Node, output: Node) -> Finding:
    return Finding(Code.GRAPH, port.path,
                   f"is connected straight to {output.path}, which sends no LVDS: describe the "
                   "converter between them as an lvds-encoder (see docs/four-links.md)")


def _clock_findings(panel: Node, device: Node, row: hosts.Output,
                    model: Datasheet) -> Iterator[Finding]:
    lowest_mhz = min(table.mhz.min for table in model.timings) * model.links
    mhz = timing.preferred_mhz(panel, model)

    if row.max_mhz < lowest_mhz:
        yield Finding(Code.TIMING, device.path,
                      f"{row.driver} sends {row.max_mhz:g} MHz at most, but a {model.name} needs "
                      f"{lowest_mhz:g} MHz or more: use a faster output")
    elif row.max_mhz < mhz:
        yield Finding(Code.TIMING, panel.below("panel-timing"),
                      f"{row.driver} sends {row.max_mhz:g} MHz at most, but the preferred mode has "
                      f"{mhz:g} MHz: give a slower timing")


def _blanking_findings(timing_node: Node, row: hosts.Output) -> Iterator[Finding]:
    for names in row.byte_fields:
        total = sum(timing_node.typical(name) for name in names if name in timing_node)
        if total > 255:
            yield Finding(Code.TIMING, timing_node.path,
                          f"{' + '.join(names)} is {total}, but {row.driver} can count only to "
                          "255: choose a timing in which that is less")


def _output_findings(panel: Node, source: End, model: Datasheet) -> Iterator[Finding]:
    """Check that the output's driver will call the panel, and can send one of its modes."""
    device = source.device
    row = hosts.find_output(device)
    if not row:
        yield Finding(Code.NOT_CHECKED, device.path,
                      "is not an output that this tool knows: check that its driver attaches the "
                      "next bridge, or the panel is never powered", Level.NOTE)
        return
    if row.port is None:
        yield Finding(Code.GRAPH, device.path,
                      f"{row.driver} never calls a panel behind a converter, so the panel is never "
                      "powered: use an output that docs/four-links.md lists")
        return

    if source.port_number != row.port:
        yield Finding(Code.GRAPH, source.port.path,
                      f"{row.driver} looks for the converter at port@{row.port}: connect it there")
    if row.max_mhz:
        yield from _clock_findings(panel, device, row, model)
    if timing_node := panel.children.get("panel-timing"):
        yield from _blanking_findings(timing_node, row)
    if row.only_in:
        yield Finding(Code.GRAPH, device.path,
                      f"{row.driver} calls a panel behind a converter {row.only_in}: check your "
                      "kernel", Level.NOTE)


def _gate_findings(panel: Node, converter: Node) -> Iterator[Finding]:
    rail = converter.target("power-supply")
    if rail and supplies.goes_off(converter, "power-supply", panel):
        yield Finding(Code.SEQUENCE, converter.below("power-supply"),
                      f"{rail.path} is off until the video starts, so it may feed only buffers in "
                      "the LVDS outputs: the converter itself needs power for hotplug and EDID",
                      Level.WARNING)
    elif not transmitter.can_stop_lvds(panel, converter, "powerdown-gpios", "power-supply"):
        yield Finding(Code.SEQUENCE, converter.below("powerdown-gpios"),
                      "missing, so the converter drives LVDS into the panel while VCC is off: add "
                      "a GPIO that stops only its LVDS outputs")


def findings(panel: Node, converter: Node, source: End, model: Datasheet) -> Iterator[Finding]:
    yield from _output_findings(panel, source, model)
    yield from _gate_findings(panel, converter)
    if panel.number(delays.T5) <= model.delays.t5:
        yield Finding(Code.SEQUENCE, panel.below(delays.T5),
                      "allows no time for the converter to lock, so the backlight comes on too "
                      f"soon: set it to {model.delays.t5} plus that time", Level.WARNING)
    yield Finding(Code.LINKS, converter.path,
                  f"its firmware must send {model.links} links in the panel's data-mapping, with "
                  "the timing unchanged, and its EDID must suit the panel (see docs/four-links.md)",
                  Level.NOTE)
