# SPDX-License-Identifier: GPL-2.0
"""make mutants: break the driver one way at a time, and see a scenario of the suite fail."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from copy import copy

from . import kunit, scenarios
from panel_tv.board.boot import Scenario
from panel_tv.board.build import DRIVER, Build, sources
from panel_tv.workstation import BUILD, JOBS, Failure
from panel_tv.board.initramfs import Files
from panel_tv.board.judge import judge
from .mutations import MUTATIONS, Mutation
from .suite import runnable


def mutated(mutation: Mutation) -> Files:
    files = sources(*DRIVER)
    path = f"drivers/{mutation.file}"
    text = files[path].decode()
    if text.count(mutation.old) != 1:
        raise Failure(f"{mutation.name}: {path} has its text {text.count(mutation.old)} times")
    return files | {path: text.replace(mutation.old, mutation.new).encode()}


def _first_failure(build: Build, tries: Sequence[Scenario], name: str) -> str:
    for scenario in tries:
        directory = BUILD / "mutants" / name
        build.boot(scenario, directory)
        for result in judge(scenario, directory):
            if result.problem:
                return f"{scenario.name}: {result.name}"
    return ""


def _hunt(sound: Build, chosen: Sequence[tuple[Mutation, Sequence[Scenario]]]) -> int:
    """Each mutant meets its scenarios until one fails. Returns the number of survivors."""
    def play(files: Files, tries: Sequence[Scenario], name: str) -> str:
        build = copy(sound)
        build.build_driver("mutant", files)
        return _first_failure(build, tries, name)

    survivors = 0
    with ThreadPoolExecutor(JOBS) as pool:
        # A scenario that fails anyway would catch every mutant.
        used = {tries[-1].name: tries[-1] for _, tries in chosen}
        controls = {name: pool.submit(_first_failure, sound, [one], f"sound-{name}")
                    for name, one in used.items()}
        trials = [pool.submit(play, mutated(one), tries, one.name) for one, tries in chosen]
        for (mutation, tries), trial in zip(chosen, trials):
            if failure := controls[tries[-1].name].result():
                pool.shutdown(cancel_futures=True)
                raise Failure(f"the driver fails as it is, in {failure}")
            failure = trial.result()
            survivors += not failure
            print(f"{mutation.name:26}",
                  f"caught by {failure}" if failure else f"SURVIVED {tries[-1].name}", flush=True)
    return survivors


def main(series: str, names: Sequence[str]) -> bool:
    known = [mutation.name for mutation in MUTATIONS]
    for name in set(names) - set(known):
        raise Failure(f"'{name}' is no mutant; try {' '.join(known)}")
    chosen = [one for one in MUTATIONS if not names or one.name in names]
    for one in chosen:
        mutated(one)
        if one.file in kunit.SEQUENCING and one.scenario != "kunit":
            raise Failure(f"{one.name}: KUnit alone must catch a mutant of {one.file}")

    survivors = count = 0
    for kind in ("kunit", "board"):
        # A shallower search is a part of the usual one, and catches most mutants sooner.
        rows = [(one, [kunit.QUICK, kunit.USUAL] if kind == "kunit"
                 else scenarios.named([one.scenario])[:1])
                for one in chosen if (one.scenario == "kunit") == (kind == "kunit")]
        used = list({tries[-1].name: tries[-1] for _, tries in rows}.values())
        if not names:
            used = runnable(series, used)
            rows = [(one, tries) for one, tries in rows if tries[-1] in used]
        if rows:
            survivors += _hunt(Build(series, used, kind), rows)
            count += len(rows)
    print(f"{count - survivors} of {count} mutants caught")
    return not survivors
