# SPDX-License-Identifier: GPL-2.0
"""Prints the parts of the report of "try"."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from . import faults
from .judge import checker, read, verdict
from .mapping import MappedPanel
from .try_verdict import can_be_judged, relaxed_limits, steps
from .wiring import Line

# Every boot logs these lines, so the report leaves them out.
_ROUTINE_LOG = re.compile(r"taint|\[drm\] Initialized|reboot: Power down|with arguments|"
                          r"with environment|Fixed dependency cycle|crng init|"
                          r"drm_connector registered")


def print_section(title: str, lines: Sequence[str]) -> None:
    if not lines:
        return
    print(f"{title}:")
    for line in lines:
        print(f"  {line}".rstrip())
    print(flush=True)


def _describe_line(heading: str, line: Line) -> str:
    level = "low" if line.active_low else "high"
    return f"{heading:9} {line.named_by}: {line.source}, active {level}"


def _describe_circuit(panel: MappedPanel) -> Iterator[str]:
    """Yield each signal at the connector with the lines that raise it, and then the other lines."""
    series = panel.wiring.series
    for signal in ("vcc", *(name for name in series if name != "vcc")):
        if not series[signal]:
            yield f"{signal:9} always on: it has no switch"
        for index, line in enumerate(series[signal]):
            yield _describe_line(signal if index == 0 else "  and", line)
    for line in panel.wiring.lines.values():
        if not any(line in lines for lines in series.values()):
            yield _describe_line("nothing", line)
    if panel.keeps_picture:
        yield "A bootloader has lit the panel, as innolux,keep-boot-picture says."


def print_mapping(panel: MappedPanel) -> None:
    print(f"{panel.panel.path} is a {panel.instance.model.name}.\n")
    print_section("Kept", panel.copies.kept)
    print_section("Replaced", panel.copies.replaced)
    print_section("Shared with a panel above", list(dict.fromkeys(panel.copies.shared)))
    print_section("Left out", panel.copies.left_out)
    print_section("At the panel's connector", list(_describe_circuit(panel)))


def print_kernel_log(directory: Path) -> None:
    log = read(directory / "kernel.log").partition("as init process\n")[2]
    lines = [line for line in log.splitlines() if not _ROUTINE_LOG.search(line)]
    print_section("The kernel's log, from the loading of the modules", lines or ["nothing"])


def print_steps_and_timeline(panel: MappedPanel, directory: Path) -> None:
    print_section(f"Steps on {panel.panel.path}",
                  [text if kind == "ok" else f"{kind}: {text}"
                   for kind, text in steps(panel, directory) if kind != "end"])
    if can_be_judged(panel, directory):
        svg = directory / f"{panel.instance.name}.svg"
        report = checker(panel.instance, directory, "--timeline", "--svg", str(svg)).stdout
        # The last line is a verdict on the rules alone, which could contradict our own.
        print("\n".join(report.splitlines()[:-1]))


def print_faults(panels: Sequence[MappedPanel], directory: Path) -> None:
    effects = {name: fault.effect for name, fault in faults.available(panels).items()}
    print_section("Injected faults", [f"{one.earliest_us / 1000:.3f} ms, {one.name}: "
                                      f"{effects.get(one.name)}"
                                      for one in faults.injections(directory)])


def pass_line(panel: MappedPanel, with_shell: bool, directory: Path) -> str:
    """Claim no more than the boot has shown."""
    if with_shell:
        claim = "broke no rule"
    elif "light" in panel.wiring.series or "blon" in panel.wiring.series:
        claim = "lights within the rules"
    else:
        claim = "gets power and video within the rules; the tree has no backlight to judge"
    text = f"PASS: on the virtual board, {panel.panel.path} {claim}."
    if not can_be_judged(panel, directory):
        return text

    report = verdict(panel.instance, directory)
    if relaxed := relaxed_limits(panel, report):
        text += f" But the tree's own delays have relaxed {', and '.join(relaxed)}."
    if faults.injections(directory) and report["broken"]:
        text += (" That leaves out the time just after an injected trip, in which no driver "
                 f"can keep {', '.join(report['broken'])}.")
    return text
