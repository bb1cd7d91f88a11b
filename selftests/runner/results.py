# SPDX-License-Identifier: GPL-2.0
"""Collects every check of a scenario that has been booted."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from panel_tv.board.judge import Result, kernel_log, read, waveform

from .scenario import Scenario

_RESULT = re.compile(r"(?P<indent> *)(?P<failed>not )?ok \d+ (?:- )?(?P<name>.*)")
# An indented plan belongs to a KUnit suite, which then gives one result of its own.
_TOP_LEVEL_PLAN = re.compile(r"1\.\.(\d+)")
_NESTED_PLAN = re.compile(r" +1\.\.\d+")
_HARNESS_PROGRESS = re.compile(r"#\s+(OK|RUN) ")


def guest_results(output: str) -> Iterator[Result]:
    """Read the TAP that kselftests and KUnit print. A skip fails, and so does a missing result."""
    planned = finished = 0
    notes: list[str] = []
    for line in output.splitlines():
        if plan := _TOP_LEVEL_PLAN.fullmatch(line):
            planned += int(plan[1])
        elif result := _RESULT.fullmatch(line):
            if not result["indent"]:
                finished += 1
            failed = result["failed"] or re.search(r"# (SKIP|XFAIL|TODO)", result["name"])
            yield Result(result["name"], "\n".join([*notes, line]) if failed else "")
            notes = []
        elif not (_NESTED_PLAN.fullmatch(line) or _HARNESS_PROGRESS.match(line)):
            notes.append(line)
    if not planned or finished != planned:
        yield Result("every test ran", "\n".join([f"{finished} of {planned} ran", *notes[-20:]]))


def all_results(scenario: Scenario, directory: Path) -> list[Result]:
    """Judge the guest's own tests, the kernel's log, each waveform and the scenario's extras."""
    log = kernel_log(directory)
    results = [*guest_results(read(directory / "output.log")), log,
               *(waveform(instance, directory) for instance in scenario.instances)]
    # A boot that crashed has failed already, and lacks the files that these checks read.
    if scenario.more_checks and not log.problem:
        results += [Result(*check) for check in scenario.more_checks(directory)]
    return results


def problems(results: Iterable[Result]) -> str:
    """Describe the results that failed. The text is empty if all passed."""
    return "\n\n".join(f"{one.name}:\n{one.problem}" for one in results if one.problem)
