# SPDX-License-Identifier: GPL-2.0
"""Runs the KUnit suites on a small kernel of their own, and measures what they cover."""

import pytest

from . import coverage, kunit
from .booting import boot_once, expect_all_passed
from .build import build_for
from .results import all_results

COVERAGE_GOAL_PERCENT = 98
SCENARIOS = [kunit.USUAL, pytest.param(kunit.DEEP, marks=pytest.mark.soak)]


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.name)
def test_kunit(scenario, series, note):
    build = build_for(scenario, "kunit", series)
    directory = boot_once(build, scenario)
    results = all_results(scenario, directory)
    expect_all_passed(results, directory)
    note(f"KUnit passed {len(results)} checks, and tried {kunit.sequences(directory):,} sequences. "
         f"Its output is in {directory}/output.log.")

    ran = {line: has_run for line, has_run in coverage.lines(build.gcov_notes, [directory]).items()
           if line[0] in kunit.SEQUENCER}
    listing = directory / "lines-not-run"
    listing.write_text(coverage.missed(ran))
    note(f"KUnit ran {coverage.percent(ran):.1f}% of the sequencer's {len(ran)} lines. "
         f"The rest are in {listing}.")
    assert {name for name, _ in ran} == set(kunit.SEQUENCER)
    assert coverage.percent(ran) >= COVERAGE_GOAL_PERCENT
