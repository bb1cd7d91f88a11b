# SPDX-License-Identifier: GPL-2.0
"""The verdict of scripts/panel-timing, and so of the driver, on a panel-timing node."""

import subprocess
from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import TOP, Finding
from .dtb import Node


def _check(timing: Node, sheet: Datasheet, *options: str) -> "subprocess.CompletedProcess[str]":
    text = "".join(f"{name} = <{timing.typical(name)}>;\n"
                   for name in timing.properties if name[0] in "hv" or name == "clock-frequency")
    return subprocess.run([str(TOP / "scripts/panel-timing"), sheet.name, "--check", "-", *options],
                          input=text, capture_output=True, text=True, check=False)


def fails_only_with(option: str, timing: Node, sheet: Datasheet) -> bool:
    """Is it legal for the panel, but not for the transmitter that the option names?"""
    return _check(timing, sheet, option).returncode == 1 and not _check(timing, sheet).returncode


def findings(timing: Node, sheet: Datasheet) -> Iterator[Finding]:
    """For a timing that the schema accepts."""
    done = _check(timing, sheet)
    if done.returncode == 1:
        yield Finding(timing.path, f"{done.stdout.partition('refused: ')[2].strip()}; "
                                   "scripts/panel-timing makes a legal timing for your clock")
    elif done.returncode:
        cause = done.stderr.strip().rpartition("\n")[2]
        yield Finding(timing.path, f"its totals and rate were not checked ({cause})", "warning")
    elif "warning: " in done.stdout:
        yield Finding(timing.path, done.stdout.partition("warning: ")[2].strip(), "warning")
