# SPDX-License-Identifier: GPL-2.0
"""Boots a scenario for a pytest test, and fails the test if a check of the scenario fails."""

import fcntl
import os
import uuid
from collections.abc import Sequence
from pathlib import Path

import pytest

from panel_tv.board.judge import Result
from panel_tv.workstation import BUILD

from .build import ScenarioBuild
from .results import problems
from .scenario import Scenario

# The same in all the processes of one parallel run of pytest.
_RUN_ID = os.environ.get("PYTEST_XDIST_TESTRUNUID") or uuid.uuid4().hex


def boot_once(build: ScenarioBuild, scenario: Scenario) -> Path:
    """Return the directory with the boot's logs, after booting unless this run already has.

    The test of line coverage needs every boot, whichever of pytest's processes makes it.
    """
    directory = BUILD / build.version / scenario.name
    directory.parent.mkdir(parents=True, exist_ok=True)
    with open(directory.parent / f".{scenario.name}.last-run", "a+") as last_run:
        fcntl.flock(last_run, fcntl.LOCK_EX)
        last_run.seek(0)
        if last_run.read() != _RUN_ID:
            build.boot(scenario, directory)
            last_run.truncate(0)
            last_run.write(_RUN_ID)
    return directory


def expect_all_passed(results: Sequence[Result], directory: Path) -> None:
    if text := problems(results):
        pytest.fail(f"{text}\n\nThe logs are in {directory}.", pytrace=False)
