# SPDX-License-Identifier: GPL-2.0
"""Judges what a boot under "try" has left in its directory."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from . import faults, trips
from .judge import Result, kernel_log, read
from .mapping import MappedPanel
from .try_guest import collected_name
from .try_options import Options

# The guest sends the files of --collect and --screenshot last, so a time-out loses them.
STOPPED = "the virtual board was stopped first"


def steps(panel: MappedPanel, directory: Path) -> list[tuple[str, str]]:
    """Return the kind (ok, note, failed or end) and the text of each line from the guest's try."""
    return re.findall(rf"^{panel.instance.name} (\w+) ?(.*)", read(directory / "output.log"),
                      re.MULTILINE)


def can_be_judged(panel: MappedPanel, directory: Path) -> bool:
    """Return whether check-sequence can run on the panel's waveform.

    The driver must have taken the node, which shows that its delays are valid, and a signal must
    have changed.
    """
    if not any(kind == "ok" for kind, _ in steps(panel, directory)):
        return False
    changes = read(directory / f"{panel.instance.name}.vcd").rpartition("$end\n")[2]
    return any(not line.startswith("#") for line in changes.splitlines())


def panel_results(panel: MappedPanel, directory: Path,
                  reported_trips: Sequence[faults.Injection] = ()) -> list[Result]:
    """Return a result for each step that the panel went through, and one for the rules."""
    path = panel.panel.path
    lines = steps(panel, directory)
    results: list[Result] = []
    for kind, text in lines:
        if kind == "ok":
            results.append(Result(f"{path}: step {len(results) + 1}: {text}"))
        elif kind == "failed":
            results.append(Result(f"{path}: step {len(results) + 1}", f"{path}: {text}"))
    if lines[-1:] != [("end", "")]:
        results.append(Result(f"{path}: every step ran",
                              f"{path}: the board stopped before the last step"))

    if can_be_judged(panel, directory):
        broken = trips.broken_rules(panel.instance, directory, reported_trips)
        problem = f"{path}: broken at the connector: {', '.join(broken)}" if broken else ""
        results.append(Result(f"{path}: the rules of the power sequence", problem))
    return results


def _program_result(path: Path, directory: Path) -> Result:
    status = re.search(r"^status (\d+)$", read(directory / "output.log"), re.MULTILINE)
    problem = ""
    if not status:
        problem = f"{path} did not end"
    elif status[1] != "0":
        problem = f"{path} ended with status {status[1]}"
    return Result(f"the program {path.name}", problem)


def _board_result(stopped: str, directory: Path) -> Result:
    problem = stopped
    if not stopped and (log := kernel_log(directory).problem):
        problem = f"the kernel did not run cleanly:\n{log}"
    return Result("the virtual board runs to its end", problem)


def boot_results(options: Options, stopped: str, directory: Path) -> list[Result]:
    """Return every check of the boot. stopped says why the guest had to be stopped, if it was."""
    reported_trips = faults.reported_trips(options.panels, directory)
    results = [result for panel in options.panels
               for result in panel_results(panel, directory, reported_trips)]
    if options.program:
        results.append(_program_result(options.program, directory))
    missed = faults.problems(options.schedule, directory)
    if missed or faults.injections(directory):
        results.append(Result("the faults are injected", "; ".join(missed)))
    output = read(directory / "output.log").splitlines()
    for number, path in enumerate(options.collect):
        problem = ""
        if f"sent {collected_name(number)}" not in output:
            cause = STOPPED if stopped else "the guest has no such file, or cannot read it"
            problem = f"{path} was not collected: {cause}"
        results.append(Result(f"collecting {path}", problem))
    return [*results, _board_result(stopped, directory)]


def relaxed_limits(panel: MappedPanel, report: dict[str, Any]) -> list[str]:
    """Describe each limit that the tree's own delays have made easier to keep than our default.

    report is check-sequence's, from judge.verdict().
    """
    rules = {rule["id"]: rule for rule in report["rules"]}
    delays = panel.instance.model.delays
    minimums = {"t2-min": delays.t2, "t4": delays.t4, "t5": delays.t5, "t6": delays.t6}
    maximums = {"t2-max": delays.t2_max, "t3-max": delays.t3_max}

    found = []
    for name, rule in rules.items():
        delay = name.partition("-")[0].upper()
        if name in minimums and rule["limit_min"] < minimums[name]:
            found.append(f"{delay}'s minimum from {minimums[name]} to {rule['limit_min']:g} ms")
        elif name in maximums and rule["limit_max"] > maximums[name]:
            found.append(f"{delay}'s maximum from {maximums[name]} to {rule['limit_max']:g} ms")
    return found
