# SPDX-License-Identifier: GPL-2.0
"""The faults that a user can inject under "try", with --fault or from a script in the guest.

scripts/virtual-board/guest/fault injects them, and logs each attempt.
"""

import re
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from panel_tv.workstation import Failure

from . import initramfs
from .judge import read
from .mapping import MappedPanel

# For each kind of fault, what the panel's tree needs in order to have it.
KINDS = {"vcc-trip": "a supply", "vbl-trip": "vbl-supply",
         "err": "err-gpios", "err-clear": "err-gpios",
         "tcon-silent": "a node for its T-con", "tcon-answers": "a node for its T-con"}

# This is the kernel's REGULATOR_EVENT_OVER_CURRENT.
_OVER_CURRENT = 2
# The number of transfers that a silent T-con refuses, which no run will reach.
_FOR_EVER = 2**31 - 1


class Fault(NamedTuple):
    """A fault that one panel can have."""

    # The guest injects it by writing the value to this file of the virtual board's debugfs.
    file: str
    value: int
    # What happens, in words for the report.
    effect: str
    # For a trip, the directory in debugfs of the panel's supply, which must be on.
    supply: str = ""
    # It is a trip that a regulator reports, so the driver can respond to it.
    is_reported_trip: bool = False


class ScheduledFault(NamedTuple):
    """The value of a --fault option."""

    seconds: float
    # This has the form PANEL:KIND.
    name: str


class Injection(NamedTuple):
    """A fault that the guest has injected, at some time between two on the waveforms' clock."""

    name: str
    earliest_us: int
    latest_us: int


def _trip(panel: MappedPanel, signal: str) -> Fault:
    """An overload trips the nearest regulator that would report it, or else the nearest switch."""
    supply = f"{panel.instance.name}/{signal}"
    breaker = panel.rails[signal].breaker
    switches = panel.wiring.series[signal]
    if breaker:
        switches = [breaker.output]
        effect = f"{breaker.regulator.path} trips, and we assume that its driver reports that"
        if breaker.regulator.is_compatible("regulator-fixed"):
            effect = f"{breaker.regulator.path} trips, and raises its interrupt"
    else:
        effect = f"{signal.upper()} trips, but no regulator in the tree can report that"

    tripped = f"{switches[0].instance.name}/{switches[0].signal}" if switches else supply
    return Fault(f"{tripped}/trip", _OVER_CURRENT, effect, supply, is_reported_trip=bool(breaker))


def available(panels: Sequence[MappedPanel]) -> dict[str, Fault]:
    """Return the faults that these panels can have, by PANEL:KIND."""
    found: dict[str, Fault] = {}
    for panel in panels:
        faults = {f"{signal}-trip": _trip(panel, signal) for signal in panel.rails}
        if "err" in panel.wiring.series:
            file = f"{panel.instance.name}/err_fault"
            faults["err"] = Fault(file, 1, "the backlight signals a fault on ERR")
            faults["err-clear"] = Fault(file, 0, "the backlight stops signalling a fault")
        if panel.instance.has_tcon:
            file = f"{panel.instance.name}/i2c/fail_rise"
            faults["tcon-silent"] = Fault(file, _FOR_EVER, "the T-con stops answering on I2C")
            faults["tcon-answers"] = Fault(file, 0, "the T-con answers again")
        found |= {f"{panel.device}:{kind}": fault for kind, fault in faults.items()}
    return found


def guest_files(panels: Sequence[MappedPanel]) -> initramfs.Files:
    """Return the table in which the guest's script looks a fault up."""
    lines = [f"{name} {fault.file} {fault.value} {fault.supply}\n"
             for name, fault in available(panels).items()]
    return {"etc/faults": "".join(lines).encode()}


def parse_option(text: str, panels: Sequence[MappedPanel]) -> ScheduledFault:
    """Read [PANEL:]KIND@SECONDS, and check that the panel can have that fault."""
    match = re.fullmatch(r"(?:(.+):)?([^:@]+)@(\d{1,6}(?:\.\d{1,6})?)", text, re.ASCII)
    if not match:
        raise Failure(f"--fault takes [PANEL:]KIND@SECONDS, such as vcc-trip@2.5, not '{text}'")
    device, kind, seconds = match.groups()
    if kind not in KINDS:
        raise Failure(f"--fault {text}: the kinds of fault are {', '.join(KINDS)}")

    devices = [panel.device for panel in panels]
    if device is None and len(devices) == 1:
        device = devices[0]
    if device not in devices:
        raise Failure(f"--fault {text}: begin with a panel's name and a colon; the tree has "
                      f"{', '.join(devices)}")
    if f"{device}:{kind}" not in available(panels):
        raise Failure(f"--fault {text}: {device} cannot have this fault without {KINDS[kind]}")
    return ScheduledFault(float(seconds), f"{device}:{kind}")


def schedule_command(schedule: Sequence[ScheduledFault]) -> str:
    """Return shell commands that inject the faults, and print "due N" as each one's time comes."""
    commands = []
    now = 0.0
    for number, fault in sorted(enumerate(schedule), key=lambda item: item[1].seconds):
        commands += [f"sleep {fault.seconds - now:.6f}", shlex.join(["fault", fault.name]),
                     f"echo due {number}"]
        now = fault.seconds
    return "; ".join(commands)


def _logged(pattern: str, directory: Path) -> list[tuple[str, ...]]:
    return re.findall(rf"^fault {pattern}$", read(directory / "output.log"), re.MULTILINE)


def injections(directory: Path) -> list[Injection]:
    """Return the faults that the guest has injected."""
    return [Injection(name, int(earliest), int(latest))
            for name, earliest, latest in _logged(r"(\S+) between (\d+) and (\d+) us", directory)]


def reported_trips(panels: Sequence[MappedPanel], directory: Path) -> list[Injection]:
    """Return the injected trips of which the driver could know."""
    names = [name for name, fault in available(panels).items() if fault.is_reported_trip]
    return [injection for injection in injections(directory) if injection.name in names]


def problems(schedule: Sequence[ScheduledFault], directory: Path) -> list[str]:
    """Return a line for each fault that was asked for, but was not injected."""
    found = [f"the fault {name} was not injected: {cause}"
             for name, cause in _logged("(.*) failed: (.*)", directory)]
    output = read(directory / "output.log").splitlines()
    for number, fault in enumerate(schedule):
        if f"due {number}" not in output:
            found.append(f"the fault {fault.name} was not injected: the run ended before "
                         f"{fault.seconds:g} s")
    return found
