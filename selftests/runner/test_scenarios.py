# SPDX-License-Identifier: GPL-2.0
"""Boots each scenario of scenarios.py, on each kernel that it is meant for."""

from pathlib import Path

import pytest

from panel_tv.workstation import BUILD

from . import coverage, scenarios, selection
from .booting import boot_once, expect_all_passed
from .build import build_for
from .results import all_results
from .scenario import DEFAULT_SERIES

COVERAGE_GOAL_PERCENT = 95
# These sources hold only tables, or what the kernel's macros write.
WITHOUT_CODE = {"models", "trace", "version"}

ON_DEFAULT_PACKAGE = [one for one in scenarios.ALL if selection.runs_on_default_package(one)]
ON_OTHER_PACKAGES = [one for one in scenarios.ALL
                     if one.packaged and not selection.runs_on_default_package(one)]
ON_OUR_KERNEL = [one for one in scenarios.ALL if not one.packaged]


def each_of(chosen):
    # One scenario's boots on different kernels take turns, because its checks may share files.
    return pytest.mark.parametrize("scenario", [
        pytest.param(one, id=one.name, marks=pytest.mark.xdist_group(one.name)) for one in chosen])


def boot_and_judge(scenario, kind, series):
    directory = boot_once(build_for(scenario, kind, series), scenario)
    expect_all_passed(all_results(scenario, directory), directory)


@pytest.mark.packaged
@each_of(ON_DEFAULT_PACKAGE)
def test_on_debians_kernel(scenario):
    boot_and_judge(scenario, "debian", DEFAULT_SERIES)


@pytest.mark.deep
@each_of(ON_OUR_KERNEL)
def test_with_sanitizers(scenario, series):
    boot_and_judge(scenario, "board", series)


@pytest.mark.deep
@each_of(ON_OTHER_PACKAGES)
def test_on_debians_other_kernels(scenario):
    boot_and_judge(scenario, "debian", scenario.packaged)


@pytest.mark.deep
def test_line_coverage(series, note):
    counted = [one for one in ON_OUR_KERNEL if not one.upstream and not one.only_when_named]
    booted = [one for one in counted if selection.can_run(one, series)]
    directories = [boot_once(build_for(one, "board", series), one) for one in booted]
    build = build_for(booted[0], "board", series)
    ran = coverage.lines(build.gcov_notes, directories)
    listing = BUILD / build.version / "lines-not-run"
    listing.write_text(coverage.missed(ran))
    note(f"The scenarios ran {coverage.percent(ran):.1f}% of the driver's {len(ran)} lines. "
         f"The rest are in {listing}.")

    with_code = {Path(name).stem for name in build.gcov_notes} - WITHOUT_CODE
    assert with_code - {Path(name).stem for name, _ in ran} == set(), "no counters came for these"
    if selection.runs_all_that_the_default_does(counted, series):
        assert coverage.percent(ran) >= COVERAGE_GOAL_PERCENT
    else:
        note("The goal for coverage does not apply, because it counts on scenarios that this "
             "kernel cannot run.")
