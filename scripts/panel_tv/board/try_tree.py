# SPDX-License-Identifier: GPL-2.0
"""scripts/board try: a user's own device tree on the virtual board."""

import argparse
import re
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

from panel_tv.devicetree import dtb
from panel_tv.workstation import BUILD, TOP, Failure, say

from . import user_program
from .boot import BootConfig
from .build import Build, with_driver
from .judge import checker, kernel_log, read, verdict
from .mapping import MappedPanel, map_panels
from .wiring import is_named

# What every boot logs.
_ROUTINE = re.compile(r"taint|\[drm\] Initialized|reboot: Power down|with arguments|"
                      r"with environment|Fixed dependency cycle|crng init|drm_connector registered")
_SHELL = """
    dmesg -n 7
    setsid sh -c 'exec </dev/ttyAMA0 >/dev/ttyAMA0 2>&1
        dmesg | grep "panel-innolux-tv .*: "
        echo "This is the virtual board. Try modetest -M virtual-board. exit powers it off."
        PS1="board# " exec sh'"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Light the panel of a compiled device tree. See docs/try.md."
    parser.add_argument("tree", metavar="BOARD.dtb")
    user = parser.add_mutually_exclusive_group()
    user.add_argument("--run", metavar="PROGRAM", type=Path,
                      help="then run this arm64 program or shell script on the board")
    user.add_argument("--shell", action="store_true", help="give a prompt on the board instead")
    parser.add_argument("--arg", action="append", default=[], metavar="WORD",
                        help="an argument for PROGRAM; write --arg=-v for one with a dash")
    parser.add_argument("--file", action="append", default=[], type=Path,
                        help="copy this to the board too")
    for level in ("high", "low"):
        parser.add_argument(f"--active-{level}", action="append", default=[], metavar="PROPERTY",
                            help=f"this GPIO or PWM is active {level}, whatever its flags say")


def scenario(panels: Sequence[MappedPanel], only_bind: bool = False) -> BootConfig:
    steps = [shlex.join(["try", one.instance.name, one.instance.names["panel"],
                         *["bound"] * only_bind])
             for one in panels]
    return BootConfig("try", [one.instance for one in panels], "\n".join(steps), ["modetest"])


def _steps(panel: MappedPanel, directory: Path) -> list[tuple[str, str]]:
    """The kind and the text of each line from scripts/virtual-board/guest/try."""
    return re.findall(rf"^{panel.instance.name} (\w+) ?(.*)", read(directory / "output.log"),
                      re.MULTILINE)


def _can_be_judged(panel: MappedPanel, directory: Path) -> bool:
    """The driver has taken the node, so its delays are sound, and a line has moved."""
    if not any(kind == "ok" for kind, _ in _steps(panel, directory)):
        return False
    changes = read(directory / f"{panel.instance.name}.vcd").rpartition("$end\n")[2]
    return any(not line.startswith("#") for line in changes.splitlines())


def problems(panel: MappedPanel, directory: Path) -> list[str]:
    """Why the panel did not light within the rules, if it did not."""
    steps = _steps(panel, directory)
    found = [text for kind, text in steps if kind == "failed"]
    if ("end", "") not in steps:
        found.append("the board stopped before the last step")
    if _can_be_judged(panel,
                      directory) and (broken := verdict(panel.instance, directory)["broken"]):
        found.append(f"broken at the connector: {', '.join(broken)}")
    return found


def _section(title: str, lines: Sequence[str]) -> None:
    if lines:
        print(f"{title}:", *(f"  {line}".rstrip() for line in lines), "", sep="\n", flush=True)


def _circuit(panel: MappedPanel) -> Iterator[str]:
    series = panel.wiring.series
    used = [line for lines in series.values() for line in lines]
    unused = [line for line in panel.wiring.lines.values() if line not in used]
    for signal, lines in [*sorted(series.items(), key=lambda item: item[0] != "vcc"),
                          *(("nothing", [line]) for line in unused)]:
        if not lines:
            yield f"{signal:9} always on: it has no switch"
        for number, line in enumerate(lines):
            yield (f"{'  and' if number else signal:9} {line.named_by}: {line.source}, "
                   f"active {'low' if line.active_low else 'high'}")
    if panel.keeps_picture:
        yield "A bootloader has lit the panel, as innolux,keep-boot-picture says."


def _show_mapping(panel: MappedPanel) -> None:
    print(f"{panel.panel.path} is a {panel.instance.model.name}.\n")
    _section("Kept", panel.kept)
    _section("Replaced", panel.replaced)
    _section("Left out", panel.left_out)
    _section("At the panel's connector", list(_circuit(panel)))


def _show_advice(path: str) -> bool:
    """check-tree reads the parts that were replaced. Returns whether it finds an error."""
    done = subprocess.run([TOP / "scripts/check-tree", Path(path).absolute()], text=True,
                          stdout=subprocess.PIPE)
    _section("check-tree, on the whole tree", done.stdout.splitlines())
    return done.returncode == 1


def _show_log(directory: Path) -> None:
    log = read(directory / "kernel.log").partition("as init process\n")[2]
    _section("The kernel's log, from the loading of the modules",
             [line for line in log.splitlines() if not _ROUTINE.search(line)] or ["nothing"])


def _show_panel(panel: MappedPanel, directory: Path) -> None:
    _section(f"Steps on {panel.panel.path}", [
        text if kind == "ok" else f"{kind}: {text}" for kind, text in _steps(panel, directory)
        if kind != "end"])
    if _can_be_judged(panel, directory):
        svg = directory / f"{panel.instance.name}.svg"
        # Its last line is a verdict on the rules alone.
        *table, _ = checker(panel.instance, directory, "--timeline", "--svg",
                            str(svg)).stdout.splitlines()
        print("\n".join(table))


def _map(arguments: argparse.Namespace) -> list[MappedPanel]:
    stated = dict.fromkeys(arguments.active_high, False) | dict.fromkeys(arguments.active_low, True)
    try:
        panels = map_panels(dtb.read(arguments.tree), stated)
    except (dtb.BadInput, Failure) as error:
        raise Failure(f"cannot try {arguments.tree}: {error}") from None

    paths = [line.named_by for one in panels for line in one.wiring.lines.values()]
    for end in stated:
        if end in arguments.active_high and end in arguments.active_low:
            raise Failure(f"{end} cannot be both active high and active low")
        if len({path for path in paths if is_named(path, end)}) != 1:
            raise Failure(f"'{end}' must name just one of these: {' '.join(paths)}")
    return panels


def _with_user(tried: BootConfig, arguments: argparse.Namespace) -> BootConfig:
    """With the user's files, and their program or shell after the steps."""
    if arguments.arg and not arguments.run:
        raise Failure("--arg needs --run")
    if not (arguments.run or arguments.shell):
        if arguments.file:
            raise Failure("--file needs --run or --shell")
        return tried

    if arguments.run:
        user_program.check(arguments.run)
    files = user_program.files([*filter(None, [arguments.run]), *arguments.file])
    command = _SHELL if arguments.shell else user_program.command(arguments.run, arguments.arg)
    commands = [tried.command, f"export HOME=/{user_program.HOME}", "mkdir -p ~", "cd", command]
    return replace(tried, command="\n".join(commands), programs=["modetest", "drm_info"],
                   more_files=lambda: files,
                   interactive=arguments.shell, kernel_arguments="loglevel=1" * arguments.shell)


def _boot(build: Build, tried: BootConfig, directory: Path) -> None:
    """Prints a program's output as it comes."""
    output, shown = directory / user_program.OUTPUT, 0
    output.unlink(missing_ok=True)
    with ThreadPoolExecutor(1) as pool:
        boot, ended = pool.submit(build.boot, tried, directory), False
        while not ended:
            ended = bool(wait([boot], timeout=0.2).done)
            if output.exists():
                with open(output, "rb") as file:
                    file.seek(shown)
                    shown += sys.stdout.buffer.write(file.read())
                sys.stdout.buffer.flush()
        boot.result()
    print()


def _program_problems(path: Path, directory: Path) -> list[str]:
    status = re.search(r"^status (\d+)$", read(directory / "output.log"), re.MULTILINE)
    if not status:
        return [f"{path} did not end"]
    return [f"{path} ended with status {status[1]}"] if status[1] != "0" else []


def _claim(panel: MappedPanel, shell: bool) -> str:
    if shell:
        return "broke no rule"
    if {"light", "blon"}.isdisjoint(panel.wiring.series):
        return "gets power and video within the rules; the tree has no backlight to judge"
    return "lights within the rules"


def _try(series: str, arguments: argparse.Namespace) -> bool:
    panels = _map(arguments)
    tried = _with_user(scenario(panels, only_bind=arguments.shell), arguments)
    for panel in panels:
        _show_mapping(panel)
    has_errors = _show_advice(arguments.tree)

    build = with_driver("debian", series)
    directory = BUILD / f"try-{Path(arguments.tree).stem}"
    say("Booting the virtual board")
    _boot(build, tried, directory)

    if not arguments.shell:
        _show_log(directory)
    for panel in panels:
        _show_panel(panel, directory)
    print(f"The device tree, logs and waveforms are in {directory}.")

    failures = [f"{one.panel.path}: {text}" for one in panels for text in problems(one, directory)]
    if arguments.run:
        failures += _program_problems(arguments.run, directory)
    if trouble := kernel_log(directory).problem:
        failures.append(f"the kernel did not run cleanly:\n{trouble}")
    for text in failures:
        print(f"FAIL: {text}")
    for panel in panels if not failures else []:
        print(f"PASS: on the virtual board, {panel.panel.path} {_claim(panel, arguments.shell)}."
              + " But check-tree finds an error in the tree: see above." * has_errors)
    return not failures


def main(series: str, arguments: argparse.Namespace) -> bool:
    if not arguments.shell or sys.stdin.isatty():
        return _try(series, arguments)
    # With no terminal, the shell's commands are a script.
    with tempfile.TemporaryDirectory() as directory:
        arguments.shell, arguments.run = False, Path(directory, "standard-input")
        arguments.run.write_bytes(b"#!/bin/sh\n" + sys.stdin.buffer.read())
        return _try(series, arguments)
