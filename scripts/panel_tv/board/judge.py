# SPDX-License-Identifier: GPL-2.0
"""Verdicts on a boot: the kernel's log, and each waveform."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from panel_tv.workstation import TOP, Failure

from .instance import PanelInstance

_SPLAT = re.compile(r"WARNING:|BUG:|UBSAN:|Call trace:|Kernel panic|INFO: task|\*ERROR\*|"
                    r"locking correctness validator|suspected memory leaks")
_DELAYS = ("innolux,power-to-video-ms", "innolux,video-off-to-power-off-ms", "innolux,power-off-ms",
           "innolux,video-to-light-ms", "innolux,dark-to-video-off-ms")


@dataclass(frozen=True)
class Result:
    name: str
    # Empty if it passed.
    problem: str = ""


def read(path: Path) -> str:
    return path.read_text(errors="replace")


def kernel_log(directory: Path) -> Result:
    lines = read(directory / "kernel.log").splitlines()
    for number, line in enumerate(lines):
        if _SPLAT.search(line):
            return Result("kernel log", "\n".join(lines[max(number - 3, 0):number + 50]))
    if not any("reboot: Power down" in line for line in lines[-3:]):
        return Result("kernel log", "\n".join([*lines[-20:], "the board did not power off"]))
    return Result("kernel log")


def checker(instance: PanelInstance, directory: Path,
            *options: str) -> "subprocess.CompletedProcess[str]":
    """Run check-sequence on a panel instance's waveform, with the overrides of its device tree."""
    command = [sys.executable, str(TOP / "scripts/check-sequence"), instance.model.name,
               str(directory / f"{instance.name}.vcd"), *options]
    for name, value in (instance.nodes.get("panel") or {}).items():
        if name in _DELAYS:
            command += ["--" + name.removeprefix("innolux,"), value.strip("<>")]
        elif name == "innolux,fhd-select":
            command.append("--input-select")
    done = subprocess.run(command, text=True, capture_output=True)
    if done.returncode not in (0, 1) or done.stderr and not done.stdout:
        raise Failure(done.stderr)
    return done


def verdict(instance: PanelInstance, directory: Path) -> dict[str, Any]:
    report: dict[str, Any] = json.loads(checker(instance, directory, "--json").stdout)
    return report


def _ends_high(vcd: str) -> set[str]:
    names = dict(re.findall(r"\$var \w+ \d+ (\S+) (\w+)", vcd))
    last = {code: float(bit or real) for bit, real, code in
            re.findall(r"^(?:([01])|r(\S+) )(\w)$", vcd, re.MULTILINE)}
    return {names[code] for code, level in last.items() if level} - {"err", "pwm_hz"}


def waveform(instance: PanelInstance, directory: Path) -> Result:
    name = f"{instance.name} waveform"
    try:
        if instance.breaks is not None and set(verdict(instance,
                                                       directory)["broken"]) != set(instance.breaks):
            return Result(name, checker(instance, directory).stdout
                          + f"expected to break: {', '.join(instance.breaks) or 'nothing'}")
    except Failure as error:
        return Result(name, str(error))
    high = _ends_high(read(directory / f"{instance.name}.vcd"))
    if high != set(instance.ends_high):
        return Result(name, f"high at power-off: {sorted(high)}, not {sorted(instance.ends_high)}")
    return Result(name)
