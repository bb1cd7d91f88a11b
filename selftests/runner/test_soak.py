# SPDX-License-Identifier: GPL-2.0
"""The long stress tests of "make soak", and its search for data races."""

from dataclasses import replace

import pytest

from . import races, stress
from .booting import boot_once, expect_all_passed
from .build import ScenarioBuild, build_for
from .mutants import mutated
from .results import all_results

OPERATIONS = 100_000
SUPPLY_FAULTS = 1000

pytestmark = pytest.mark.soak


def pytest_generate_tests(metafunc):
    seed = metafunc.config.option.seed
    chosen = {
        test_stress: [*stress.scenarios("soak", seed, OPERATIONS),
                      stress.supply_faults("soak-trips", seed, SUPPLY_FAULTS)],
        test_races_are_absent: races.scenarios(seed),
        test_races_are_found_if_planted: [replace(races.scenarios(seed)[0], name="races-planted")],
    }
    metafunc.parametrize("scenario", chosen[metafunc.function], ids=lambda scenario: scenario.name)


def test_stress(scenario, series):
    directory = boot_once(build_for(scenario, "board", series), scenario)
    expect_all_passed(all_results(scenario, directory), directory)


def test_races_are_absent(scenario, series, note):
    directory = boot_once(build_for(scenario, "kcsan", series), scenario)
    expect_all_passed(races.judge_races(scenario, directory, note), directory)


def test_races_are_found_if_planted(scenario, series, note):
    """KCSAN samples, so a quiet boot means little unless it would find a real race."""
    build = ScenarioBuild("kcsan", series, "mutant", mutated(races.PLANTED))
    directory = boot_once(build, scenario)
    expect_all_passed(races.judge_planted(scenario, directory, note), directory)
