# SPDX-License-Identifier: GPL-2.0
"""Runs check-tree's general checks on one of the kernel's own boards, which has another panel."""

from panel_tv import datasheets
from panel_tv.devicetree import brightness, chips, devices, graph, hosts, panel
from panel_tv.devicetree.finding import Code

MODEL = datasheets.find("V546HK3-PS5")
# These findings only say that the board was not made for a V546HK3.
ABOUT_THE_MODEL = (Code.VOLTAGE, Code.SEQUENCE, Code.DELAY, Code.SIZE, Code.TIMING, Code.LINKS,
                   Code.FORMAT, Code.NOT_CHECKED)


def is_on_displayport(node):
    ends = [graph.far_end(endpoint) for port in graph.ports(node)
            for endpoint in graph.endpoints(port)]
    return node.parent.name == "aux-bus" or any(end and hosts.find_output(end.device)
                                                for end in ends)


def panels_of(root):
    """Return the enabled panels that ours could replace: platform devices that are not on eDP."""
    return [node for node in devices.live_nodes(root)
            if "panel" in node.name and "compatible" in node and graph.ports(node)
            and "reg" not in node and not is_on_displayport(node)]


def providers_of(root):
    """Return the enabled backlights and regulators that have one of the generic drivers."""
    return list(filter(chips.generic_driver, devices.live_nodes(root)))


def findings(root):
    """Check each panel as if it were ours, and every backlight and generic regulator too."""
    found = []
    for node in panels_of(root):
        found += [finding for finding in panel.panel_findings(node, MODEL)
                  # A board is free to have no backlight.
                  if finding.path != node.below("backlight") or "backlight" in node]

    if providers := providers_of(root):
        _, provider_findings = panel.check_needs(providers)
        found += provider_findings
    for node in providers:
        found += brightness.findings(node)
    return [finding for finding in dict.fromkeys(found) if finding.code not in ABOUT_THE_MODEL]
