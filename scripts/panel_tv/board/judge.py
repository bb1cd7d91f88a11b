# SPDX-License-Identifier: GPL-2.0
"""Checks what a boot has left in its directory: the kernel's log, and each waveform."""

import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from panel_tv.devicetree import delays
from panel_tv.workstation import TOP, Failure

from .instance import PanelInstance

_KERNEL_ERROR = re.compile(r"WARNING:|BUG:|UBSAN:|Call trace:|Kernel panic|INFO: task|\*ERROR\*|"
                           r"locking correctness validator|suspected memory leaks")
# check-sequence has an option for each of these, with the same name less the vendor's prefix.
_DELAY_PROPERTIES = (delays.T2, delays.T3, delays.T4, delays.T5, delays.T6)


@dataclass(frozen=True)
class Result:
    """The outcome of one check."""

    name: str
    # What went wrong. It is empty if the check passed.
    problem: str = ""


def read(path: Path) -> str:
    """Read a log, which need not be valid UTF-8."""
    return path.read_text(errors="replace")


def kernel_log(directory: Path) -> Result:
    """Check that the kernel reported no error of its own, and powered off."""
    lines = read(directory / "kernel.log").splitlines()
    for number, line in enumerate(lines):
        if _KERNEL_ERROR.search(line):
            return Result("kernel log", "\n".join(lines[max(number - 3, 0):number + 50]))
    if not any("reboot: Power down" in line for line in lines[-3:]):
        return Result("kernel log", "\n".join([*lines[-20:], "the board did not power off"]))
    return Result("kernel log")


def checker(instance: PanelInstance, directory: Path,
            *options: str) -> subprocess.CompletedProcess[str]:
    """Run check-sequence on an instance's waveform, with the delays that its panel's node sets."""
    command = [sys.executable, str(TOP / "scripts/check-sequence"), instance.model.name,
               str(directory / f"{instance.name}.vcd"), *options]
    for name, value in (instance.nodes.get("panel") or {}).items():
        if name in _DELAY_PROPERTIES:
            command += ["--" + name.removeprefix("innolux,"), value.strip("<>")]
        elif name == "innolux,fhd-select":
            command.append("--input-select")
    done = subprocess.run(command, text=True, errors="replace", capture_output=True)
    # Status 1 means a broken rule, but Python also exits with it after a traceback.
    crashed = done.stderr and not done.stdout
    # The status is 2 after an error, but also for the report on a panel that has stayed off.
    has_report = done.returncode in (0, 1) or "NO VERDICT" in done.stdout
    if crashed or not has_report:
        raise Failure(done.stderr.strip())
    return done


def verdict(instance: PanelInstance, directory: Path) -> dict[str, Any]:
    """Return check-sequence's JSON report on an instance's waveform."""
    report: dict[str, Any] = json.loads(checker(instance, directory, "--json").stdout)
    return report


def _high_at_end(vcd: str) -> set[str]:
    """Return the signals that end high in a VCD file from the virtual board."""
    names = dict(re.findall(r"\$var \w+ \d+ (\S+) (\w+)", vcd))
    levels = {}
    for bit, real, code in re.findall(r"^(?:([01])|r(\S+) )(\w)$", vcd, re.MULTILINE):
        levels[names[code]] = float(bit or real)
    # The panel drives ERR, and the PWM's frequency is not a level.
    return {name for name, level in levels.items() if level} - {"err", "pwm_hz"}


def waveform(instance: PanelInstance, directory: Path) -> Result:
    """Check that exactly the expected rules were broken, and the expected signals ended high."""
    name = f"{instance.name} waveform"
    if instance.breaks is not None:
        try:
            broken = set(verdict(instance, directory)["broken"])
            if broken - set(instance.may_break) != set(instance.breaks):
                return Result(name, checker(instance, directory).stdout
                              + f"expected to break: {', '.join(instance.breaks) or 'nothing'}")
        except Failure as error:
            return Result(name, str(error))
    high = _high_at_end(read(directory / f"{instance.name}.vcd"))
    if high != set(instance.ends_high):
        return Result(name, f"high at power-off: {sorted(high)}, not {sorted(instance.ends_high)}")
    return Result(name)
