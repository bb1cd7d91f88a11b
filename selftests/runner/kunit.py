# SPDX-License-Identifier: GPL-2.0
"""make kunit: the KUnit suites on a small kernel of their own, and what they cover."""

import re
import resource
from collections.abc import Iterator

from . import coverage
from panel_tv.board.boot import ONE_CPU, Scenario
from panel_tv.board.build import Build
from panel_tv.board.judge import Result, read
from .suite import directory_of, play
from panel_tv.workstation import TOP, Failure, say

COVERAGE_GOAL_PERCENT = 98
# The sequencer's sources, relative to drivers/.
SEQUENCING = tuple(f"sequencer/{path.name}" for path in (TOP / "drivers/sequencer").glob("*.c"))


def scenario(name: str, depth: int) -> Scenario:
    """The tests bring their own clock, so QEMU need not count instructions."""
    return Scenario(f"kunit-{name}", [], f"kunit depth={depth}", coldplug=False, since=(6, 1),
                    kernel_arguments=f"kunit.enable=1 kunit.autorun=1 {ONE_CPU}",
                    real_time=True, patience=3600)


# The board's kernel has sanitizers, under which each sequence takes ten times as long.
SANITIZED = scenario("sanitized", 2)
QUICK = scenario("quick", 3)
USUAL = scenario("usual", 4)
DEEP = scenario("deep", 5)


def _sequences(build: Build, played: Scenario) -> int:
    output = read(directory_of(build, played) / "output.log")
    return sum(map(int, re.findall(r"(\d+) sequences", output)))


def _coverage(build: Build, played: Scenario) -> Result:
    directory = directory_of(build, played)
    ran = {line: count for line, count in coverage.lines(build.gcov_notes, [directory]).items()
           if line[0] in SEQUENCING}
    listing = directory / "lines-not-run"
    listing.write_text(coverage.missed(ran))
    percent = 100 * sum(ran.values()) / max(len(ran), 1)
    print(f"# {sum(ran.values())} of the sequencing code's {len(ran)} lines ran, {percent:.1f}%; "
          f"the rest are in {listing.relative_to(TOP)}")
    enough = {name for name, _ in ran} == set(SEQUENCING) and percent >= COVERAGE_GOAL_PERCENT
    return Result(f"{played.name}: it covers {COVERAGE_GOAL_PERCENT}% of the sequencing code",
                  "" if enough else "it does not")


def results(series: str, played: Scenario = USUAL) -> Iterator[Result]:
    build = Build(series, [played], "kunit")
    say("Running KUnit, whose results come at the end")
    yield from play(build, [played])
    print(f"# {_sequences(build, played):,} sequences were played")
    yield _coverage(build, played)


def bench(series: str) -> bool:
    """QEMU's CPU time, with the boot and the other suites in it, for 100,000 sequences."""
    def cpu_seconds() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    build = Build(series, [USUAL], "kunit")
    before = cpu_seconds()
    build.boot(USUAL, directory_of(build, USUAL))
    spent, sequences = cpu_seconds() - before, _sequences(build, USUAL)
    if not sequences:
        raise Failure("the benchmark failed: KUnit played no sequence")
    seconds = spent * 100_000 / sequences
    print(f"\nKUnit: {sequences:,} sequences in {spent:.0f} s of CPU time, so 100,000 in "
          f"{seconds:.1f} s; the goal is 30 s" + ("" if seconds <= 30 else "  MISSED"))
    return seconds <= 30
