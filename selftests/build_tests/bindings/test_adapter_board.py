# SPDX-License-Identifier: GPL-2.0
"""The reference circuit's tree is correct, and the overlays obey docs/adapter-board.md."""

import re

import pytest

from panel_tv import datasheets
from panel_tv.devicetree.inputs import read_tree
from panel_tv.workstation import TOP

from ..commands import succeed
from .dt_schema import Request, Schemas
from .dtc import PANEL, Tree
from .kernels import SERIES, on_series
from .overlays import OVERLAYS, apply, boards

REFERENCE = TOP / "docs/adapter-board.dtso"
[BASE] = re.findall(r"^ \* Base: (\S+)$", REFERENCE.read_text(), re.M)
# test_overlays.py tests this overlay, so the reference only has to add no finding to it.
INCLUDED = (REFERENCE.parent / re.search(r'#include "(.*)"', REFERENCE.read_text())[1]).resolve()
# The name of the T-con's node in an overlay. One that is only shown in a comment does not match.
TCON_NODE = re.compile(r"^\t+(lcd-controller@\w+) \{", re.M)

each_series = pytest.mark.parametrize("series", [on_series(series) for series in SERIES])


@pytest.fixture
def tree(kernel, tmp_path):
    """The board's tree with the reference applied.

    Two overlays for one board would overwrite each other in the kernel's shared directory.
    """
    _, merged = apply(kernel.source, REFERENCE, BASE, tmp_path)
    # "board try" names its directory of logs after the file.
    return Tree(merged.rename(tmp_path / "adapter-board.dtb"))


@each_series
def test_the_reference_adds_no_schema_finding(kernel, tree, tmp_path):
    _, included = kernel.apply(INCLUDED, BASE)
    schemas = Schemas(kernel.source, tree.compatibles(), tmp_path)
    assert schemas.validate({"tree": Request(tree.dtb, base=included.dtb)}) == {"tree": []}


def check_tree_findings(tree):
    """Return what check-tree prints above its summary. An error fails the test."""
    return succeed(TOP / "scripts/check-tree", tree.dtb).splitlines()[:-1]


@each_series
def test_the_reference_adds_no_finding_of_check_tree(kernel, tree):
    _, included = kernel.apply(INCLUDED, BASE)
    assert check_tree_findings(tree) == check_tree_findings(included)


@pytest.mark.parametrize("series", [on_series(SERIES[0])])
def test_the_reference_lights_on_the_virtual_board(tree):
    output = succeed(TOP / "scripts/board", "try", tree.dtb)
    assert output.endswith(f"PASS: on the virtual board, {PANEL} lights within the rules.\n")


@each_series
def test_the_references_protected_switch_can_report_a_trip(kernel, tree):
    """No test runs the MAX5970's driver, so this reads what the page relies on in its source."""
    channel = tree.target(tree.target(PANEL, "power-supply"), "vin-supply")
    chip, _, name = channel.partition("/regulators/")
    assert tree.text(chip, "compatible") == "maxim,max5970"
    assert tree.has(chip, "interrupts"), "its driver would not hear of a trip"
    assert not tree.has(channel, "regulator-always-on"), "a trip could not be cleared"

    driver = (kernel.source / "drivers/regulator/max5970-regulator.c").read_text()
    assert f"MAX597X_SWITCH({name}," in driver
    assert re.search(r"REGULATOR_EVENT_OVER_CURRENT \|\s+REGULATOR_EVENT_DISABLE;", driver)


def test_the_references_pins_are_marked_as_placeholders():
    pins = re.findall(r"^.*\b(?:gpios?|pwms|interrupts) = <.*$", REFERENCE.read_text(), re.M)
    assert pins
    assert [line for line in pins if "/* SET" not in line] == []


@pytest.mark.parametrize("series, overlay, base", [
    on_series(series, overlay, base, name=overlay.stem)
    for series in SERIES for overlay, base in [(REFERENCE, BASE), *boards(series)]
    if TCON_NODE.search(overlay.read_text())])
def test_a_tcon_has_its_own_bus_and_a_buffer(kernel, overlay, base, tmp_path):
    text = overlay.read_text()
    _, merged = apply(kernel.source, overlay, base, tmp_path)
    name = TCON_NODE.search(text)[1]
    [tcon] = [node for node in read_tree([str(merged)]).walk() if node.name == name]
    assert list(tcon.parent.children) == [name]
    assert not tcon.disabled_by()
    # A tree cannot describe the buffer, so a comment has to ask for it.
    assert "buffer" in text


@pytest.mark.parametrize("overlay", OVERLAYS, ids=lambda overlay: overlay.stem)
def test_an_overlay_does_not_leave_lr_floating(overlay):
    text = overlay.read_text()
    model = datasheets.find(re.search(r'compatible = "(innolux,[^"]*)(?<!-tcon)"', text)[1])
    if "lr" in model.pins and "lr-gpios" not in text:
        assert "L/R pin to ground" in text, "L/R has no level when open, so say how to tie it"
