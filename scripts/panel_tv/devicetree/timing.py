# SPDX-License-Identifier: GPL-2.0
"""Judges a panel-timing node with the driver's own validator, as scripts/panel-timing does.

If the workstation cannot build the validator, that says nothing about the tree. So the Failure is
left to end the command, and never becomes a finding.
"""

from collections.abc import Iterator

from panel_tv.datasheets import Datasheet
from panel_tv.timing import check, driver
from panel_tv.timing.forms import dts
from panel_tv.timing.forms.figures import BadMode

from .dtb import Node
from .finding import Code, Finding, Level


def _judge(timing: Node, model: Datasheet, sn65dsi84: bool = False) -> check.Verdict:
    mode = dts.mode_from_properties({name: timing.typical(name) for name in timing.properties})
    return check.judge(driver.model_named(model.name), mode, sn65dsi84=sn65dsi84)


def preferred_mhz(panel: Node, model: Datasheet) -> float:
    """Return the pixel clock of the panel's panel-timing node, or else of its first mode."""
    if timing := panel.children.get("panel-timing"):
        return timing.typical("clock-frequency") / 1e6
    return model.timings[0].mhz.typ * model.links


def fails_only_on_sn65dsi84(timing: Node, model: Datasheet) -> bool:
    """Return whether the timing is valid for the panel, but not for that bridge."""
    try:
        return not _judge(timing, model).error and bool(_judge(timing, model, sn65dsi84=True).error)
    except BadMode:
        # Other findings report an incomplete node.
        return False


def findings(timing: Node, model: Datasheet) -> Iterator[Finding]:
    """Check a node that the binding accepts."""
    try:
        verdict = _judge(timing, model)
    except BadMode as error:
        yield Finding(Code.NOT_CHECKED, timing.path,
                      f"its totals and rate were not checked ({error})", Level.WARNING)
        return
    if verdict.error:
        yield Finding(Code.TIMING, timing.path,
                      f"{verdict.error}; scripts/panel-timing makes a legal timing for your clock")
    if verdict.warning:
        yield Finding(Code.TIMING, timing.path, verdict.warning, Level.WARNING)
