# SPDX-License-Identifier: GPL-2.0
"""The last round of make soak: the stress test in real time, on parallel CPUs, under KCSAN.

KCSAN is the kernel's detector of data races. It stalls a sample of the memory accesses, and
reports another CPU, or an interrupt, that touches the same address meanwhile.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from panel_tv.board.instance import PanelInstance
from panel_tv.board.judge import Result, read, verdict
from panel_tv.workstation import Failure

from . import stress
from .mutations import Mutation
from .results import all_results
from .scenario import Scenario

_OPERATIONS = 600
# KCSAN came to arm64 in Linux 5.17.
_SINCE = (5, 17)
# This takes the lock out of the debugfs status file, which KCSAN must then report.
PLANTED = Mutation("status-unlocked", "races", "debugfs.c",
                   "enum itv_pin pin;\n\n\tguard(mutex)(&tv->khw.hw.lock);\n",
                   "enum itv_pin pin;\n")

# The stress test mostly sleeps, so a loop that reads sysfs keeps a CPU in the driver to race
# with it. KCSAN is set to stall at least one access in five, for up to 400 us.
_COMMAND = """\
echo 4 >/sys/module/kcsan/parameters/skip_watch
echo 400 >/sys/module/kcsan/parameters/udelay_task
files=$(find /sys/bus/platform/devices/*-panel/ /sys/class/backlight/*/ -maxdepth 1 -type f)
while :; do
    for file in $files /sys/kernel/debug/panel-innolux-tv/*/status; do
        read -r _ <$file
    done
done >/dev/null 2>&1 &
reader=$!
(
{stress_commands}wait
)
echo 1..2
kill $reader || printf 'not '
echo ok 1 the reader outlasted the stress test
grep '^setup_watchpoints: [1-9]' /sys/kernel/debug/kcsan || printf 'not '
echo ok 2 KCSAN was watching
"""

_HEADING = "BUG: KCSAN: "
_REPORT = re.compile(rf"{_HEADING}(.*?)\n.*?(?:Kernel Concurrency Sanitizer on:|\Z)", re.DOTALL)
_ACCESS = re.compile(r" bytes by .* on cpu \d+:")
_FRAME = re.compile(r"\S+\+0x\w+/0x\w+(?: \[(\w+))?")
_OUR_MODULES = ("panel_innolux_tv", "virtual_board")


@dataclass(frozen=True)
class Race:
    title: str
    report: str
    is_ours: bool


def _is_ours(report: str) -> bool:
    """Did our code make one of the accesses, or call the function that did?

    A frame of ours further down a stack proves nothing, because the kernel's own timers run
    whenever our code sleeps.
    """
    stacks = [_FRAME.findall(stack) for stack in _ACCESS.split(report)[1:]]
    # A report that cannot be parsed counts as ours.
    return not stacks or not all(stacks) or any(
        module.startswith(_OUR_MODULES) for stack in stacks for module in stack[:2])


def races_in(log: str) -> list[Race]:
    return [Race(found[1].strip(), found[0], _is_ours(found[0])) for found in _REPORT.finditer(log)]


def _order(instance: PanelInstance, directory: Path) -> Result:
    """Judge only the rules with no time limit, since the workstation may stall a CPU for long."""
    name = f"{instance.name} keeps the order"
    try:
        rules = verdict(instance, directory)["rules"]
    except Failure as error:
        return Result(name, str(error))
    return Result(name, "\n".join(f"{rule['id']} ({rule['what']}) broke at "
                                  f"{rule['first_break_ms']} ms"
                                  for rule in rules if rule["broken"] and rule["unit"] != "ms"))


def judge_races(scenario: Scenario, directory: Path,
                note: Callable[[str], None]) -> list[Result]:
    log = read(directory / "kernel.log")
    found = races_in(log)
    others = sorted({race.title for race in found if not race.is_ours})
    note(f"{scenario.name}: data races in the kernel's own code: {len(others)}")
    for title in others:
        note(f"  {title}")

    # The reports are judged here. Any other "BUG:" must still fail the kernel's log.
    (directory / "kernel.log").write_text(log.replace(_HEADING, "KCSAN: "))
    untimed = replace(scenario,
                      instances=[replace(instance, breaks=None) for instance in scenario.instances])
    return [*all_results(untimed, directory),
            *(_order(instance, directory) for instance in scenario.instances),
            Result("no data race in our code",
                   "\n".join(race.report for race in found if race.is_ours))]


def judge_planted(scenario: Scenario, directory: Path,
                  note: Callable[[str], None]) -> list[Result]:
    found = [race for race in races_in(read(directory / "kernel.log"))
             if race.is_ours and "itv_status_show" in race.report]
    note(f"{scenario.name}: reports of the planted race: {len(found)}")
    return [Result("a reader without the lock is caught", "" if found else "it is not")]


def scenarios(seed: int) -> list[Scenario]:
    """Stress all the instances at once, because their waits take real time here."""
    def command(instances: Sequence[PanelInstance]) -> str:
        lines = [f"storm {instance.name} {seed + index} {_OPERATIONS} &\n"
                 for index, instance in enumerate(instances)]
        return _COMMAND.format(stress_commands="".join(lines))

    return [replace(one, command=command(one.instances), real_time=True,
                    since=max(one.since, _SINCE),
                    kernel_arguments=f"{one.kernel_arguments} panic_on_warn=0", timeout_s=1800)
            for one in stress.scenarios("races", seed, 0)]
