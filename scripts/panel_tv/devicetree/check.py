# SPDX-License-Identifier: GPL-2.0
"""Finds the driver's nodes in a tree, runs all the checks on them, and makes the report."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from panel_tv.datasheets import DATASHEETS

from . import panel, schema, timing, wording
from .dtb import Node
from .finding import Code, Finding, Level

# The datasheet for each of the driver's compatibles.
_PANELS = {model.compatible: model for model in DATASHEETS}
_TCONS = {f"{model.compatible}-tcon": model for model in DATASHEETS if model.tcon}
_MODELS = _PANELS | _TCONS
# The name of any Innolux TV panel, such as V546HK3-LS5, or of its T-con. No other driver in the
# kernel has a compatible of this form.
SIBLING = re.compile(r"(innolux|chimei|cmo),v\d{3}[a-z][a-z0-9-]*")


class Report(NamedTuple):
    """The findings for one tree, and the lines that check-tree prints for them."""

    findings: list[Finding]
    # The compatible of each panel and T-con that was checked, by the node's path.
    checked: dict[str, str]
    lines: list[str]

    @property
    def has_errors(self) -> bool:
        return any(finding.level is Level.ERROR for finding in self.findings)


def _our_compatible(node: Node) -> str:
    """Return the node's first compatible that the driver knows, or "" if it has none."""
    return next((name for name in node.strings("compatible") if name in _MODELS), "")


def _compatible_findings(node: Node, ours: str) -> Iterator[Finding]:
    """Check the compatibles that a node has beside the one that the driver matches."""
    path = node.below("compatible")
    others = [name for name in node.strings("compatible") if name != ours]
    if foreign := [name for name in others if not SIBLING.fullmatch(name)]:
        yield Finding(Code.COMPATIBLE, path,
                      f"remove {wording.either(foreign)}: another driver could take the panel, and "
                      "would keep none of its delays")
    elif others:
        yield Finding(Code.COMPATIBLE, path,
                      f"the driver passes over {wording.either(others)}, and uses the pins, modes "
                      f"and delays of a {_MODELS[ours].name}: compare the datasheets, and keep "
                      f'only "{ours}" if they agree', Level.WARNING)


def binding_findings(node: Node) -> list[Finding]:
    """Check a panel's or a T-con's node against its binding."""
    compatible = _our_compatible(node)
    binding = "innolux,tv-panel.yaml" if compatible in _PANELS else "innolux,tv-tcon.yaml"
    return [*_compatible_findings(node, compatible),
            *schema.load(binding).findings(node, compatible, _MODELS[compatible].name)]


def _node_findings(node: Node) -> Iterator[Finding]:
    if disabled := node.disabled_by():
        yield Finding(Code.DISABLED, disabled.below("status"),
                      f'the driver will not see {node.path}: set this to "okay"')

    against_binding = binding_findings(node)
    yield from against_binding

    compatible = _our_compatible(node)
    model = _MODELS[compatible]
    if compatible in _TCONS:
        others = list(panel.tcon_findings(node, model))
    else:
        others = list(panel.panel_findings(node, model))
        timing_node = node.children.get("panel-timing")
        if timing_node and not any(one.is_within(timing_node.path) for one in against_binding):
            others += timing.findings(timing_node, model)

    # A property or node that breaks the binding needs no second finding.
    for finding in others:
        if not any(finding.is_within(earlier.path) for earlier in against_binding):
            yield finding


def _near_misses(root: Node, has_panel: bool) -> Iterator[Finding]:
    """Find nodes that were probably meant for this driver, but have another compatible."""
    for node in root.walk():
        names, path = node.strings("compatible"), node.below("compatible")
        if not names or _our_compatible(node) or node.disabled_by():
            continue
        # The vendor prefix may be wrong too, so only what follows it is compared.
        guesses = [guess for name in names
                   if (guess := wording.nearest(name.rpartition(",")[2], _MODELS))]
        if names[0].removesuffix("-tcon") in _MODELS:
            yield Finding(Code.COMPATIBLE, path, "this model has no I2C interface: remove the node")
        elif guesses:
            # If the tree has one of our panels, this node may really be another maker's part.
            yield Finding(Code.COMPATIBLE, path,
                          f'the driver does not know "{names[0]}"; did you mean "{guesses[0]}"?',
                          Level.WARNING if has_panel else Level.ERROR)
        elif not has_panel and ("panel-lvds" in names or "data-mapping" in node):
            yield Finding(Code.COMPATIBLE, path, "if this is the panel, replace all of it with "
                                                 f"{wording.either(sorted(_PANELS))}")


def _count(findings: list[Finding], level: Level) -> str:
    """Return a phrase such as "no errors" or "1 warning"."""
    number = sum(finding.level is level for finding in findings)
    if number == 1:
        return f"1 {level}"
    return f"{number or 'no'} {level}s"


def _without_repeats(found: list[Finding]) -> list[Finding]:
    """Report a problem once, although two paths through the tree or two checks may lead to it."""
    in_error = {finding.path for finding in found if finding.level is Level.ERROR}
    # An error says more than a general warning that Linux ignores the same property.
    return [finding for finding in dict.fromkeys(found)
            if finding.code is not Code.IGNORED_PROPERTY or finding.path not in in_error]


def _report(nodes: list[Node], found: list[Finding]) -> Report:
    findings = sorted(_without_repeats(found), key=lambda finding: list(Level).index(finding.level))
    checked = {node.path: _our_compatible(node) for node in nodes}
    listed = ", ".join(f"{path} ({compatible})" for path, compatible in checked.items())
    summary = (f"Checked {listed or 'no node'}: {_count(findings, Level.ERROR)}, "
               f"{_count(findings, Level.WARNING)}.")
    return Report(findings, checked, [*map(str, findings), summary])


def check_tree(root: Node) -> Report:
    """Check the tree of a whole board."""
    nodes = [node for node in root.walk() if _our_compatible(node)]
    panels = [node for node in nodes if _our_compatible(node) in _PANELS]
    # A board may keep disabled nodes for the models that it does not have.
    if any(not node.disabled_by() for node in panels):
        nodes = [node for node in nodes if not node.disabled_by()]

    found = list(_near_misses(root, has_panel=bool(panels)))
    if not panels and not found:
        found.append(Finding(Code.COMPATIBLE, "/",
                             "there is no panel node: add one whose compatible is "
                             f"{wording.either(sorted(_PANELS))}, or check that your overlay was "
                             "applied"))
    for node in nodes:
        found += _node_findings(node)
    return _report(nodes, found)
