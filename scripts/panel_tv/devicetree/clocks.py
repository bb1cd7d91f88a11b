# SPDX-License-Identifier: GPL-2.0
"""Checks that the host's clocks and DSI lanes can make the pixel clock of the preferred mode."""

import math
from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import devices, graph, hosts, references, timing
from .dtb import Node
from .finding import Code, Finding, Level
from .hosts import DsiHost, Transmitter
from .references import Malformed

# The bridges in hosts.py ask their DSI host for RGB888.
_BITS_PER_PIXEL = 24
# Two clocks count as the same if they differ by less than this share. No PLL is exact.
_TOLERANCE = 0.001
_BURST = "samsung,burst-clock-frequency"

# These are from the kernel's dt-bindings/clock/imx8mp-clock.h.
_IMX8MP_VIDEO_PLL1 = 20
_IMX8MP_VIDEO_PLL1_OUT = 40
_IMX8MP_CLK_MEDIA_LDB = 174
# Each of two links sends 7 bits on a pair for every second pixel.
_LDB_CLOCKS_PER_PIXEL = 3.5


def is_legal(mhz: float, model: Datasheet) -> bool:
    """Return whether the panel accepts this pixel clock."""
    link_mhz = model.timings[0].mhz
    return link_mhz.min <= mhz / model.links <= link_mhz.max


def _limits(model: Datasheet) -> str:
    link_mhz = model.timings[0].mhz
    return f"{link_mhz.min * model.links:g} to {link_mhz.max * model.links:g} MHz"


def _rounded_up(mhz: float, host: DsiHost, lanes: int) -> float:
    """Follow the kernel's vc4_dsi_bridge_mode_fixup()."""
    fastest_mhz = host.pll_mhz * lanes / _BITS_PER_PIXEL
    return fastest_mhz / max(1, math.floor(round(fastest_mhz / mhz, 6)))


def _rounding_findings(panel: Node, host: DsiHost, lanes: int,
                       model: Datasheet) -> Iterator[Finding]:
    mhz = timing.preferred_mhz(panel, model)
    made_mhz = _rounded_up(mhz, host, lanes)
    timing_node = panel.children.get("panel-timing")
    path = timing_node.below("clock-frequency") if timing_node else panel.below("panel-timing")
    cause = f"{host.driver} rounds {mhz:g} MHz up to {made_mhz:.4g} MHz on {lanes} DSI lanes"

    if not is_legal(made_mhz, model):
        slower_mhz = _rounded_up(model.timings[0].mhz.min * model.links, host, lanes)
        if is_legal(slower_mhz, model):
            advice = f"give a timing from scripts/panel-timing --clock {slower_mhz * 1000:.0f}"
        else:
            advice = "no clock suits both, so use another number of lanes or another host"
        yield Finding(Code.TIMING, path,
                      f"{cause}, but a {model.name} takes {_limits(model)}: {advice}")
    elif timing_node:
        # The driver keeps the frame rate by making each line longer.
        htotal = sum(timing_node.typical(f"h{name}")
                     for name in ("active", "front-porch", "sync-len", "back-porch"))
        longest = model.timings[0].htotal.max * model.links
        if htotal <= longest < int(htotal * made_mhz / mhz):
            yield Finding(Code.TIMING, path,
                          f"{cause}, and makes each line longer than the {longest:g} pixels that a "
                          f"{model.name} takes: give a timing from scripts/panel-timing --clock "
                          f"{made_mhz * 1000:.0f}")


def _burst_findings(source: Node, lanes: int, mhz: float, model: Datasheet) -> Iterator[Finding]:
    """The SN65DSI84 divides its LVDS clock from the DSI clock, whatever the mode's clock is."""
    made_mhz = source.number(_BURST) / 1e6 * lanes / _BITS_PER_PIXEL
    if not made_mhz or math.isclose(made_mhz, mhz, rel_tol=_TOLERANCE):
        return
    cause = f"makes the bridge send a pixel clock of {made_mhz:.4g} MHz"
    advice = f"set it to {mhz * 1e6 * _BITS_PER_PIXEL / lanes:.0f}"
    if is_legal(made_mhz, model):
        yield Finding(Code.TIMING, source.below(_BURST),
                      f"{cause}, but the mode has {mhz:g} MHz: {advice}", Level.WARNING)
    else:
        yield Finding(Code.TIMING, source.below(_BURST),
                      f"{cause}, but a {model.name} takes {_limits(model)}: {advice}")


def dsi_findings(panel: Node, bridge: Node, row: Transmitter,
                 model: Datasheet) -> Iterator[Finding]:
    """Check the DSI lanes that feed a bridge, and the host at their other end."""
    inputs = graph.input_endpoints(bridge)
    if not inputs:
        return
    mhz = timing.preferred_mhz(panel, model)
    lanes = len(inputs[0].cells("data-lanes"))
    # round() keeps a floating-point error from adding a lane when the clock is exactly at a limit.
    needed = math.ceil(round(mhz / row.dsi_lane_mhz, 6)) if row.dsi_lane_mhz else 0
    source = graph.far_end(inputs[0])
    host = hosts.find_dsi_host(source.device) if source else None

    if source and host and host.lanes < max(lanes, needed):
        yield Finding(Code.TIMING, source.device.path,
                      f"has {host.lanes} DSI lanes, but {bridge.path} needs {max(lanes, needed)}: "
                      "connect the bridge to a DSI port that has as many")
    elif lanes < needed:
        yield Finding(Code.TIMING, inputs[0].below("data-lanes"),
                      f"lists {lanes or 'none'}, but {mhz:g} MHz takes {needed} DSI lanes: wire "
                      "and list that many")
    elif host and host.pll_mhz and lanes:
        yield from _rounding_findings(panel, host, lanes, model)
    elif source and host and host.reads_burst_clock and row.is_sn65dsi84:
        yield from _burst_findings(source.device, lanes, mhz, model)


def _imx8mp_clocks(node: Node, name: str) -> list[int | None]:
    """Return the number of each clock in a list, or None if it is no clock of an i.MX8MP."""
    try:
        places = references.places(node, name, "clock")
    except Malformed:
        return []
    return [entry.cells[0] if entry and entry.cells
            and entry.provider.is_compatible("fsl,imx8mp-ccm") else None for entry in places]


def _video_pll_hz(node: Node) -> int:
    """Return the rate that a node assigns to the video PLL, or 0."""
    rates = dict(zip(_imx8mp_clocks(node, "assigned-clocks"), node.cells("assigned-clock-rates")))
    return rates.get(_IMX8MP_VIDEO_PLL1, 0) or rates.get(_IMX8MP_VIDEO_PLL1_OUT, 0)


def imx8mp_pll_findings(ldb: Node, mhz: float) -> Iterator[Finding]:
    """fsl-ldb can only divide its clock from the PLL, whose rate is set by assigned-clock-rates."""
    parents = dict(zip(_imx8mp_clocks(ldb, "assigned-clocks"),
                       _imx8mp_clocks(ldb, "assigned-clock-parents")))
    if parents.get(_IMX8MP_CLK_MEDIA_LDB) not in (None, _IMX8MP_VIDEO_PLL1_OUT):
        return

    # The last node to probe sets the rate. The LDB probes after the block that contains it, and
    # the order of any others is unknown.
    setters = [node for node in devices.live_nodes(ldb.root) if _video_pll_hz(node)]
    setters = [node for node in setters if node not in ldb.ancestors()] or setters
    needed_hz = mhz * 1e6 * _LDB_CLOCKS_PER_PIXEL
    for node in setters:
        pll_hz = _video_pll_hz(node)
        if not math.isclose(pll_hz, round(pll_hz / needed_hz) * needed_hz, rel_tol=_TOLERANCE):
            # This is no error, because some kernels retune the PLL at a modeset.
            yield Finding(Code.TIMING, node.below("assigned-clock-rates"),
                          f"sets the video PLL to {pll_hz / 1e6:g} MHz, but a pixel clock of "
                          f"{mhz:g} MHz needs a multiple of {needed_hz / 1e6:g} MHz: set it to "
                          f"{2 * needed_hz:.0f}", Level.WARNING)
