# SPDX-License-Identifier: GPL-2.0
"""Follows docs/adding-a-model.md in a copy of the project.

The guide's model has the same first four letters as V500DK1-LS1 and another T6, so these tests
also show that no tool takes one model for the other.
"""

import os
import re
import shutil

import pytest

from panel_tv.workstation import TOP
from selftests.script_tests.board.trees import compile_board

from .commands import succeed

pytestmark = [pytest.mark.deep, pytest.mark.xdist_group("adding-a-model")]

GUIDE = TOP / "docs/adding-a-model.md"
# The copy's sources differ from the checkout's, so it keeps its own object files.
OWN_OBJECTS = {"PANEL_OBJECTS": os.environ.get("PANEL_OBJECTS", "objects") + "-new-model"}


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```$", GUIDE.read_text(), re.MULTILINE | re.DOTALL)


def apply(diff, top):
    """Apply one of the guide's diffs. They have no line numbers, and only add lines."""
    heading, _, hunks = diff.partition("\n")
    path = top / heading.removeprefix("--- ")
    text = path.read_text()
    for hunk in hunks.split("@@\n"):
        lines = hunk.splitlines(keepends=True)
        old = "".join(line[1:] for line in lines if not line.startswith("+"))
        assert text.count(old) == 1, f"the guide's context must be in {path.name} once:\n{old}"
        text = text.replace(old, "".join(line[1:] for line in lines))
    path.write_text(text)


def run_in(top, *command):
    # The guide's commands start pytest, which must not take itself for a part of this run.
    environment = {name: value for name, value in os.environ.items()
                   if not name.startswith("PYTEST_") and name != "PYTHONPATH"}
    return succeed(*command, cwd=top, env=environment | OWN_OBJECTS)


@pytest.fixture(scope="module")
def edited(tmp_path_factory):
    """A copy of the project with the guide's edits, and with its generated header refreshed."""
    copy = tmp_path_factory.mktemp("new-model") / "checkout"
    shutil.copytree(TOP, copy, ignore=shutil.ignore_patterns(".git", "build", "__pycache__"))
    for diff in blocks("diff"):
        apply(diff, copy)
    run_in(copy, "bash", "-ec", blocks("sh")[0])
    return copy


def test_the_guides_commands_pass(edited):
    output = run_in(edited, "bash", "-ec", blocks("sh")[1])
    assert "PASS: V500X1-EX1: no rule broken" in output


def test_the_guides_pin_table_agrees_with_its_binding(edited):
    run_in(edited, "bash", "-ec", blocks("sh")[2])


def test_the_selftest_knows_the_model(edited):
    assert '"innolux,v500x1-ex1", 57, 63' in (edited / "selftests/real-board/rates.h").read_text()


def test_try_names_the_model_and_judges_it_by_its_own_t6(edited, tmp_path):
    tree = compile_board(tmp_path, '&tv { compatible = "innolux,v500x1-ex1"; };')
    output = run_in(edited, "scripts/board", "try", tree)
    assert "/tv is a V500X1-EX1." in output
    assert re.search(r"\nt6 .* 300 ms .* ok\n", output)
