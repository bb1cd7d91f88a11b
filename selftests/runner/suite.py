# SPDX-License-Identifier: GPL-2.0
"""Runs scenarios side by side, and prints their results as TAP."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from . import coverage
from panel_tv.board.boot import Scenario
from panel_tv.board.build import Build, lack, series_number
from panel_tv.workstation import BUILD, JOBS, TOP
from panel_tv.board.judge import Result, judge

Judge = Callable[[Scenario, Path], list[Result]]

# These sources hold only tables, or what the kernel's macros write.
_WITHOUT_CODE = {"models", "trace", "version"}


def directory_of(build: Build, scenario: Scenario) -> Path:
    return BUILD / build.version / scenario.name


def runnable(series: str, scenarios: Sequence[Scenario]) -> list[Scenario]:
    """Those that the kernel is new enough for. The others are named, and get no result."""
    for scenario in scenarios:
        if scenario.since > series_number(series):
            print(f"# not run: {lack(scenario)}", flush=True)
    return [one for one in scenarios if one.since <= series_number(series)]


def _play(boots: Sequence[tuple[Build, Scenario]], judged: Judge, jobs: int) -> Iterator[Result]:
    def timed(boot: tuple[Build, Scenario]) -> tuple[list[Result], float]:
        build, scenario = boot
        start = time.monotonic()
        build.boot(scenario, directory_of(build, scenario))
        return judged(scenario, directory_of(build, scenario)), time.monotonic() - start

    with ThreadPoolExecutor(jobs) as pool:
        for (build, scenario), (results, seconds) in zip(boots, pool.map(timed, boots)):
            print(f"# {scenario.name}: {seconds:.0f} s, "
                  f"logs in {directory_of(build, scenario).relative_to(TOP)}")
            yield from (Result(f"{scenario.name}: {r.name}", r.problem) for r in results)


def play(build: Build, scenarios: Sequence[Scenario], judged: Judge = judge,
         jobs: int = JOBS) -> Iterator[Result]:
    return _play([(build, one) for one in scenarios], judged, jobs)


def play_apart(series: str, scenarios: Sequence[Scenario]) -> Iterator[Result]:
    """Those that need a build of their own: of a packaged kernel, or of the patches' driver."""
    groups: dict[tuple[str, str, bool], list[Scenario]] = {}
    for one in scenarios:
        groups.setdefault((one.packaged, one.arch, one.upstream), []).append(one)
    boots = []
    for (packaged, _, _), group in groups.items():
        build = Build(packaged, group, "debian") if packaged else Build(series, group)
        boots += [(build, one) for one in group]
    return _play(boots, judge, JOBS)


def line_coverage(build: Build, scenarios: Sequence[Scenario], judged: bool) -> Iterator[Result]:
    ran = coverage.lines(build.gcov_notes, (directory_of(build, one) for one in scenarios))
    listing = BUILD / build.version / "lines-not-run"
    listing.write_text(coverage.missed(ran))
    percent = 100 * sum(ran.values()) / max(len(ran), 1)
    print(f"# {sum(ran.values())} of {len(ran)} lines ran, {percent:.1f}%; "
          f"the rest are in {listing.relative_to(TOP)}")
    if not judged:
        print("# not judged: line coverage, whose goal counts on scenarios that were not run")
        return
    unseen = ({Path(name).stem for name in build.gcov_notes} - _WITHOUT_CODE
              - {Path(name).stem for name, _ in ran})
    problem = f"no counters came for {sorted(unseen)}" if unseen else ""
    yield Result(f"line coverage is {coverage.GOAL_PERCENT}% or more",
                 "it is not" if percent < coverage.GOAL_PERCENT else problem)


def report(results: Iterable[Result], with_count: bool = False) -> bool:
    """Print each result as it comes, and tell whether all passed."""
    number = failed = 0
    for number, result in enumerate(results, 1):
        for line in result.problem.splitlines():
            print("#", line)
        print("not ok" if result.problem else "ok", number, result.name, flush=True)
        failed += bool(result.problem)
    print(f"1..{number}")
    if with_count:
        print(f"{number - failed} passed, {failed} failed")
    return not failed
