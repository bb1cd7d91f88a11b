# SPDX-License-Identifier: GPL-2.0
"""make mutants: plant one fault at a time in the driver, and expect a test to fail.

A copy of the driver with such a fault is a mutant. One that passes its tests has survived, and
shows a gap in them.
"""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

from panel_tv.board.builddir import sources
from panel_tv.board.initramfs import Files
from panel_tv.workstation import BUILD, JOBS, Failure

from . import kunit, selection
from .build import DRIVER_AND_KUNIT, ScenarioBuild, build_for, runs_kunit
from .mutations import MUTATIONS, Mutation
from .results import all_results
from .scenario import Scenario


def mutated(mutation: Mutation) -> Files:
    """Return the driver's sources with this one edit."""
    files = sources(*DRIVER_AND_KUNIT)
    path = f"drivers/{mutation.file}"
    text = files[path].decode()
    if text.count(mutation.old) != 1:
        raise Failure(f"{mutation.name}: {path} has its text {text.count(mutation.old)} times")
    return files | {path: text.replace(mutation.old, mutation.new).encode()}


def _deciding_scenario(mutation: Mutation) -> Scenario:
    """Return the scenario that must fail with this mutant."""
    if mutation.scenario == "kunit":
        return kunit.USUAL
    if mutation.file in kunit.SEQUENCER:
        raise Failure(f"{mutation.name}: KUnit alone must catch a mutant of {mutation.file}")
    return selection.named([mutation.scenario])[0]


def _kernel_kind(scenario: Scenario) -> str:
    return "kunit" if runs_kunit(scenario) else "board"


def _first_failure(build: ScenarioBuild, scenario: Scenario, name: str) -> str:
    directory = BUILD / "mutants" / name
    build.boot(scenario, directory)
    for result in all_results(scenario, directory):
        if result.problem:
            return f"{scenario.name}: {result.name}"
    return ""


def _test_unchanged(scenario: Scenario, series: str) -> str:
    build = build_for(scenario, _kernel_kind(scenario), series)
    return _first_failure(build, scenario, f"unchanged-{scenario.name}")


def _test_mutant(mutation: Mutation, series: str) -> str:
    """Return the check that catches the mutant, or nothing if it survives."""
    scenario = _deciding_scenario(mutation)
    build = ScenarioBuild(_kernel_kind(scenario), series, "mutant", mutated(mutation),
                          with_kunit=runs_kunit(scenario))
    if runs_kunit(scenario):
        # The quick run is a part of the usual one, and catches most mutants sooner.
        if failure := _first_failure(build, kunit.QUICK, mutation.name):
            return failure
    return _first_failure(build, scenario, mutation.name)


def _choose(names: Sequence[str], series: str) -> list[Mutation]:
    known = [mutation.name for mutation in MUTATIONS]
    for name in names:
        if name not in known:
            raise Failure(f"'{name}' is no mutant; try {' '.join(known)}")

    chosen = []
    for mutation in MUTATIONS:
        if names and mutation.name not in names:
            continue
        # An edit that no longer applies must fail now, and not after minutes of booting.
        mutated(mutation)
        scenario = _deciding_scenario(mutation)
        if names:
            selection.require(scenario, series)
        if selection.can_run(scenario, series):
            chosen.append(mutation)
        else:
            print(f"{mutation.name:26} not run: {selection.requirement(scenario)}")
    return chosen


def main(series: str, names: Sequence[str]) -> bool:
    chosen = _choose(names, series)
    used = {scenario.name: scenario for scenario in map(_deciding_scenario, chosen)}
    caught = 0
    pool = ThreadPoolExecutor(JOBS)
    try:
        # A scenario that fails anyway would seem to catch every mutant.
        for failure in pool.map(lambda scenario: _test_unchanged(scenario, series), used.values()):
            if failure:
                raise Failure(f"the driver fails as it is, in {failure}")

        failures = pool.map(lambda mutation: _test_mutant(mutation, series), chosen)
        for mutation, failure in zip(chosen, failures):
            if failure:
                caught += 1
                print(f"{mutation.name:26} caught by {failure}", flush=True)
            else:
                print(f"{mutation.name:26} SURVIVED {mutation.scenario}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    print(f"{caught} of {len(chosen)} mutants caught")
    return caught == len(chosen)
