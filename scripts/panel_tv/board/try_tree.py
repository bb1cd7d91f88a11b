# SPDX-License-Identifier: GPL-2.0
"""scripts/board try: boots the panels of a user's device tree, and reports on them.

docs/try.md is the manual. __init__.py lists the modules that this one calls.
"""

import argparse
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from panel_tv.devicetree.finding import Level
from panel_tv.workstation import need_modules, say

from . import junit, screenshot, try_guest, try_options, try_output, try_report, user_program
from .build import Build, with_driver
from .judge import Result, read
from .try_options import Options
from .try_verdict import STOPPED, boot_results


def _check_tree(options: Options) -> Result:
    """Print check-tree's findings, which cover the parts that the virtual board replaces."""
    # Only this step needs these libraries, so the demo runs without them.
    need_modules(jsonschema="python3-jsonschema", yaml="python3-yaml")
    from panel_tv.devicetree.check import check_tree

    report = check_tree(options.root)
    try_report.print_section("check-tree, on the whole tree", report.lines)
    errors = [f"check-tree: {finding.path}: {finding.text}" for finding in report.findings
              if finding.level is Level.ERROR]
    return Result("check-tree finds no error", "\n".join(errors))


def _boot(build: Build, options: Options, directory: Path) -> str:
    """Boot, and print the output of the user's program as the guest sends it."""
    output = directory / user_program.OUTPUT
    printed_bytes = 0

    def print_new_output() -> None:
        nonlocal printed_bytes
        if output.exists():
            with open(output, "rb") as file:
                file.seek(printed_bytes)
                printed_bytes += sys.stdout.buffer.write(file.read())
            sys.stdout.buffer.flush()

    say("Booting the virtual board")
    stopped = build.boot(replace(try_guest.boot_config(options), on_progress=print_new_output),
                         directory)
    print()
    return stopped


def _write_screenshot(options: Options, path: Path, stopped: str, directory: Path) -> Result:
    pictures = [screenshot.read(panel.instance, directory) for panel in options.panels]
    if not any(pictures):
        cause = STOPPED if stopped else "no picture was shown on a lit panel"
        return Result("the screenshot", f"there is no screenshot: {cause}")

    screenshot.write(path, pictures)
    paths = [panel.panel.path for panel, picture in zip(options.panels, pictures) if not picture]
    if paths:
        return Result("the screenshot", f"no picture was shown on {', '.join(paths)}, which is "
                                        "black in the screenshot")
    return Result("the screenshot")


def _report_boot(options: Options, stopped: str, directory: Path) -> list[Result]:
    """Print what happened in the boot, write the screenshot, and return the results."""
    if not options.shell:
        try_report.print_kernel_log(directory)
    try_report.print_faults(options.panels, directory)
    for panel in options.panels:
        try_report.print_steps_and_timeline(panel, directory)

    results = boot_results(options, stopped, directory)
    if options.screenshot:
        results.append(_write_screenshot(options, options.screenshot, stopped, directory))
    return results


def _try(arguments: argparse.Namespace, directory: Path) -> bool:
    inputs = [Path(name) for name in (*arguments.tree, *arguments.file, arguments.run) if name]
    # If this run stops early, a CI service must not find the reports of an earlier one.
    try_output.remove([path for path in (arguments.junit, arguments.screenshot) if path], inputs)
    options = try_options.read(arguments)
    try_output.prepare(options, inputs)
    for panel in options.panels:
        try_report.print_mapping(panel)
    results = [_check_tree(options)]

    build = with_driver("debian", options.kernel)
    try:
        results += _report_boot(options, _boot(build, options, directory), directory)
    finally:
        # The logs also help a user who has interrupted the run.
        try_output.keep(options, directory)

    lines = [f"FAIL: {result.problem}" for result in results if result.problem]
    has_passed = not lines
    if has_passed:
        lines = [try_report.pass_line(panel, options.shell, directory) for panel in options.panels]
    if options.junit:
        log = directory / user_program.OUTPUT
        output = [read(log)] if log.exists() else []
        junit.write(options.junit, options.name, results, "\n".join(output + lines))
    print(f"The device tree, logs and waveforms are in {options.out}.", *lines, sep="\n")
    return has_passed


def run(arguments: argparse.Namespace) -> bool:
    """Run the command, and return whether everything passed."""
    with tempfile.TemporaryDirectory(prefix="board-try-") as work:
        if arguments.shell and not sys.stdin.isatty():
            # With no terminal, run the shell's input as a script.
            arguments.shell = False
            arguments.run = Path(work, "standard-input")
            script = sys.stdin.buffer.read(user_program.MAX_MEGABYTES << 20)
            arguments.run.write_bytes(b"#!/bin/sh\n" + script)
        return _try(arguments, Path(work, "boot"))
