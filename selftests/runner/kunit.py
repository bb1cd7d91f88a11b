# SPDX-License-Identifier: GPL-2.0
"""The scenarios that run the KUnit suites, and their benchmark."""

import re
import resource
from pathlib import Path

from panel_tv.board.judge import read
from panel_tv.workstation import BUILD, TOP, Failure

from .build import build_for
from .scenario import ONE_CPU, Scenario

# The sequencer's source files, relative to drivers/.
SEQUENCER = tuple(str(path.relative_to(TOP / "drivers"))
                  for path in (TOP / "drivers/sequencer").rglob("*.c"))

_GOAL_SECONDS = 30


def _scenario(name: str, depth: int) -> Scenario:
    """The depth is the greatest number of actions in a sequence that the suites try."""
    # The tests bring their own clock, so QEMU need not count instructions.
    return Scenario(f"kunit-{name}", [], f"kunit depth={depth}", ["kunit"], coldplug=False,
                    kernel_arguments=f"kunit.enable=1 kunit.autorun=1 {ONE_CPU}",
                    real_time=True, timeout_s=3600, since=(6, 1),
                    needs_our_kernel="Debian's kernel has no KUnit")


# Under the sanitizers each sequence takes ten times as long, so that kernel tries fewer.
SANITIZED = _scenario("sanitized", 2)
QUICK = _scenario("quick", 3)
USUAL = _scenario("usual", 4)
DEEP = _scenario("deep", 5)


def sequences(directory: Path) -> int:
    """Return the number of sequences that the suites tried in the boot with this directory."""
    return sum(map(int, re.findall(r"(\d+) sequences", read(directory / "output.log"))))


def _children_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def bench(series: str) -> bool:
    """Print QEMU's CPU time for 100,000 sequences, which includes the boot and the other suites."""
    build, directory = build_for(USUAL, "kunit", series), BUILD / "bench-kunit"
    before = _children_cpu_seconds()
    build.boot(USUAL, directory)
    spent, count = _children_cpu_seconds() - before, sequences(directory)
    if not count:
        raise Failure("the benchmark failed: KUnit tried no sequence")
    seconds = spent * 100_000 / count
    met = seconds <= _GOAL_SECONDS
    print(f"\nKUnit: {count:,} sequences in {spent:.0f} s of CPU time, so 100,000 in "
          f"{seconds:.1f} s; the goal is {_GOAL_SECONDS} s" + ("" if met else "  MISSED"))
    return met
