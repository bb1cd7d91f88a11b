# SPDX-License-Identifier: GPL-2.0
"""Finding our nodes in a tree, and the report."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from panel_tv.datasheets import DATASHEETS, Datasheet

from . import LEVELS, Finding, dtb, panel, timing, wording
from .dtb import Node
from .schema import Schema

PANELS = {sheet.compatible: sheet for sheet in DATASHEETS}
MODELS = PANELS | {f"{sheet.compatible}-tcon": sheet for sheet in DATASHEETS if sheet.tcon}
_schema = functools.cache(Schema)


def own_compatible(node: Node) -> str:
    return next((name for name in node.strings("compatible") if name in MODELS), "")


def schema_findings(node: Node) -> list[Finding]:
    own = own_compatible(node)
    file = "innolux,tv-panel.yaml" if own in PANELS else "innolux,tv-tcon.yaml"
    found = _schema(file).findings(node, MODELS[own].name)
    others = [name for name in node.strings("compatible") if name != own]
    if others:
        found.insert(0, Finding(node.below("compatible"),
                                f"remove {wording.either(others)}: another driver could take the "
                                "panel, and would keep none of its delays"))
    return found


def _findings(node: Node, sheet: Datasheet) -> list[Finding]:
    found = schema_findings(node)
    is_panel = own_compatible(node) in PANELS
    more = list((panel.panel_findings if is_panel else panel.tcon_findings)(node, sheet))
    mode = node.children.get("panel-timing")
    if is_panel and mode and not any(f.path.startswith(mode.path) for f in found):
        more += timing.findings(mode, sheet)

    # What the schema has refused needs no second finding.
    refused = [finding.path for finding in found]
    return found + [finding for finding in more
                    if not any(f"{finding.path}/".startswith(f"{path}/") for path in refused)]


def _near_misses(root: Node, has_panel: bool) -> Iterator[Finding]:
    """Nodes that were probably meant for this driver."""
    for node in root.walk():
        names, path = node.strings("compatible"), node.below("compatible")
        if not names or own_compatible(node) or node.disabled_by():
            continue
        guesses = [guess for name in names for guess in
                   wording.nearest(name.rpartition(",")[2], MODELS)]
        if names[0].removesuffix("-tcon") in MODELS:
            yield Finding(path, "this model has no I2C interface: remove the node")
        elif guesses:
            # Beside a panel of ours, it may really be another maker's part.
            yield Finding(path, f'the driver does not know "{names[0]}"; did you mean '
                                f'"{guesses[0]}"?', "warning" if has_panel else "error")
        elif not has_panel and ("panel-lvds" in names or "data-mapping" in node):
            yield Finding(path, "if this is the panel, replace all of it with "
                                + wording.either(PANELS))


def check(root: Node) -> tuple[list[Node], list[Finding]]:
    """The nodes that were checked, and the findings."""
    ours = [node for node in root.walk() if own_compatible(node)]
    panels = [node for node in ours if own_compatible(node) in PANELS]
    # A board may keep disabled nodes for the models that it does not have.
    working = any(not node.disabled_by() for node in panels)
    nodes = [node for node in ours if not (working and node.disabled_by())]

    found = list(_near_misses(root, bool(panels)))
    if not panels and not found:
        found.append(Finding("/", "there is no panel node: add one whose compatible is "
                                  f"{wording.either(PANELS)}, or check that your "
                                  "overlay was applied"))
    for node in nodes:
        if culprit := node.disabled_by():
            found.append(Finding(culprit.below("status"),
                                 f'the driver will not see {node.path}: set this to "okay"'))
        found += _findings(node, MODELS[own_compatible(node)])
    return nodes, list(dict.fromkeys(found))


def _count(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number or 'no'} {noun}s"


class Report(NamedTuple):
    """The findings for one tree, and the lines that check-tree prints for them."""

    findings: list[Finding]
    lines: list[str]

    @property
    def has_errors(self) -> bool:
        return any(finding.level == "error" for finding in self.findings)


def check_file(path: str) -> Report:
    """Check a compiled tree. This raises dtb.BadInput if the file is not one."""
    nodes, found = check(dtb.read(path))
    found.sort(key=lambda finding: LEVELS.index(finding.level))
    lines = [f"{finding.level}: {finding.path}: {finding.text}" for finding in found]
    errors, warnings = (sum(finding.level == level for finding in found) for level in LEVELS[:2])
    checked = ", ".join(f"{node.path} ({own_compatible(node)})" for node in nodes)
    lines.append(f"Checked {checked or 'no node'}: {_count(errors, 'error')}, "
                 f"{_count(warnings, 'warning')}.")
    return Report(found, lines)
