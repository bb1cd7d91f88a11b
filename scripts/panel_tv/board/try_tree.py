# SPDX-License-Identifier: GPL-2.0
"""scripts/board try: boots the panels of a user's device tree, and reports on them.

docs/try.md is the manual. scripts/virtual-board/guest/try holds the steps that the guest runs.
"""

import argparse
import re
import shlex
import sys
import tempfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from pathlib import Path

from panel_tv.devicetree import dtb
from panel_tv.workstation import BUILD, Failure, need_modules, say

from . import user_program
from .boot import BootConfig
from .build import Build, with_driver
from .judge import checker, kernel_log, read, verdict
from .mapping import MappedPanel, map_panels
from .wiring import Line, path_ends_with

# Every boot logs these lines, so the report leaves them out.
_ROUTINE_LOG = re.compile(r"taint|\[drm\] Initialized|reboot: Power down|with arguments|"
                          r"with environment|Fixed dependency cycle|crng init|"
                          r"drm_connector registered")
# The guest's commands for --shell. setsid gives the shell a terminal on which Ctrl-C works.
_SHELL = """
    dmesg -n 7
    setsid sh -c 'exec </dev/ttyAMA0 >/dev/ttyAMA0 2>&1
        dmesg | grep "panel-innolux-tv .*: "
        echo "This is the virtual board. Try modetest -M virtual-board. exit powers it off."
        PS1="board# " exec sh'"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.description = "Light the panel of a compiled device tree. See docs/try.md."
    parser.add_argument("tree", metavar="BOARD.dtb")
    parser.add_argument("--kernel", metavar="SERIES", default="6.12",
                        help="Debian's kernel to boot: 5.10, 6.1, 6.12 (the default) or newest")
    user = parser.add_mutually_exclusive_group()
    user.add_argument("--run", metavar="PROGRAM", type=Path,
                      help="then run this arm64 program or shell script on the virtual board")
    user.add_argument("--shell", action="store_true",
                      help="give a prompt on the virtual board instead")
    parser.add_argument("--arg", action="append", default=[], metavar="WORD",
                        help="an argument for PROGRAM; write --arg=-v for one with a dash")
    parser.add_argument("--file", action="append", default=[], type=Path,
                        help="copy this to the virtual board too")
    for level in ("high", "low"):
        parser.add_argument(f"--active-{level}", action="append", default=[], metavar="PROPERTY",
                            help=f"this GPIO or PWM is active {level}, whatever its flags say")


def _map_tree(arguments: argparse.Namespace) -> list[MappedPanel]:
    """Map the user's panels, and check that each stated polarity applies to exactly one line."""
    stated = dict.fromkeys(arguments.active_high, False) | dict.fromkeys(arguments.active_low, True)
    try:
        panels = map_panels(dtb.read(arguments.tree), stated)
    except (dtb.BadInput, Failure) as error:
        raise Failure(f"cannot try {arguments.tree}: {error}") from None

    paths = [line.named_by for panel in panels for line in panel.wiring.lines.values()]
    for end in stated:
        if end in arguments.active_high and end in arguments.active_low:
            raise Failure(f"{end} cannot be both active high and active low")
        if len({path for path in paths if path_ends_with(path, end)}) != 1:
            raise Failure(f"'{end}' must name just one of these: {' '.join(paths)}")
    return panels


def boot_config(panels: Sequence[MappedPanel], only_bind: bool = False) -> BootConfig:
    """Return a boot that lights each panel in turn, or only checks that the driver binds to it."""
    commands = []
    for panel in panels:
        words = ["try", panel.instance.name, panel.instance.names["panel"]]
        if only_bind:
            words.append("bound")
        commands.append(shlex.join(words))
    return BootConfig("try", [panel.instance for panel in panels], "\n".join(commands),
                      ["modetest"])


def _add_user_commands(config: BootConfig, arguments: argparse.Namespace) -> BootConfig:
    """Add the user's files to the boot, and their program or shell after its other commands."""
    if arguments.arg and not arguments.run:
        raise Failure("--arg needs --run")
    if arguments.run:
        user_program.check(arguments.run)
        files = user_program.files([arguments.run, *arguments.file])
        command = user_program.command(arguments.run, arguments.arg)
    elif arguments.shell:
        files = user_program.files(arguments.file)
        command = _SHELL
        # Keep the boot's messages off the terminal. _SHELL turns the later ones on.
        config = replace(config, interactive=True, kernel_arguments="loglevel=1")
    elif arguments.file:
        raise Failure("--file needs --run or --shell")
    else:
        return config

    commands = [config.command, f"export HOME=/{user_program.HOME}", "mkdir -p ~", "cd", command]
    return replace(config, command="\n".join(commands), programs=["modetest", "drm_info"],
                   more_files=lambda: files)


def _boot(build: Build, config: BootConfig, directory: Path) -> None:
    """Boot, and print the output of the user's program as the guest saves it."""
    output = directory / user_program.OUTPUT
    output.unlink(missing_ok=True)
    printed_bytes = 0
    with ThreadPoolExecutor(1) as pool:
        boot = pool.submit(build.boot, config, directory)
        ended = False
        while not ended:
            ended = bool(wait([boot], timeout=0.2).done)
            if output.exists():
                with open(output, "rb") as file:
                    file.seek(printed_bytes)
                    printed_bytes += sys.stdout.buffer.write(file.read())
                sys.stdout.buffer.flush()
        boot.result()
    print()


def _steps(panel: MappedPanel, directory: Path) -> list[tuple[str, str]]:
    """Return the kind (ok, note, failed or end) and the text of each line from the guest's try."""
    return re.findall(rf"^{panel.instance.name} (\w+) ?(.*)", read(directory / "output.log"),
                      re.MULTILINE)


def _can_be_judged(panel: MappedPanel, directory: Path) -> bool:
    """Return whether check-sequence can run on the panel's waveform.

    The driver must have taken the node, which shows that its delays are valid, and a signal must
    have changed.
    """
    if not any(kind == "ok" for kind, _ in _steps(panel, directory)):
        return False
    changes = read(directory / f"{panel.instance.name}.vcd").rpartition("$end\n")[2]
    return any(not line.startswith("#") for line in changes.splitlines())


def problems(panel: MappedPanel, directory: Path) -> list[str]:
    """Return the reasons why the panel did not light within the rules, if there are any."""
    steps = _steps(panel, directory)
    found = [text for kind, text in steps if kind == "failed"]
    if ("end", "") not in steps:
        found.append("the board stopped before the last step")
    if _can_be_judged(panel, directory):
        if broken := verdict(panel.instance, directory)["broken"]:
            found.append(f"broken at the connector: {', '.join(broken)}")
    return found


def _program_problems(path: Path, directory: Path) -> list[str]:
    status = re.search(r"^status (\d+)$", read(directory / "output.log"), re.MULTILINE)
    if not status:
        return [f"{path} did not end"]
    if status[1] != "0":
        return [f"{path} ended with status {status[1]}"]
    return []


def _print_section(title: str, lines: Sequence[str]) -> None:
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


def _print_mapping(panel: MappedPanel) -> None:
    print(f"{panel.panel.path} is a {panel.instance.model.name}.\n")
    _print_section("Kept", panel.kept)
    _print_section("Replaced", panel.replaced)
    _print_section("Left out", panel.left_out)
    _print_section("At the panel's connector", list(_describe_circuit(panel)))


def _print_check_tree(path: str) -> bool:
    """Print check-tree's findings, which cover the replaced parts. Returns True for an error."""
    # Only this step needs these libraries, so the demo runs without them.
    need_modules(jsonschema="python3-jsonschema", yaml="python3-yaml")
    from panel_tv.devicetree.check import check_tree

    report = check_tree(dtb.read(path))
    _print_section("check-tree, on the whole tree", report.lines)
    return report.has_errors


def _print_kernel_log(directory: Path) -> None:
    log = read(directory / "kernel.log").partition("as init process\n")[2]
    lines = [line for line in log.splitlines() if not _ROUTINE_LOG.search(line)]
    _print_section("The kernel's log, from the loading of the modules", lines or ["nothing"])


def _print_steps_and_timeline(panel: MappedPanel, directory: Path) -> None:
    _print_section(f"Steps on {panel.panel.path}",
                   [text if kind == "ok" else f"{kind}: {text}"
                    for kind, text in _steps(panel, directory) if kind != "end"])
    if _can_be_judged(panel, directory):
        svg = directory / f"{panel.instance.name}.svg"
        report = checker(panel.instance, directory, "--timeline", "--svg", str(svg)).stdout
        # The last line is a verdict on the rules alone, which could contradict our own.
        print("\n".join(report.splitlines()[:-1]))


def _print_pass(panel: MappedPanel, with_shell: bool, tree_has_errors: bool) -> None:
    """Claim no more than the boot has shown."""
    if with_shell:
        claim = "broke no rule"
    elif "light" in panel.wiring.series or "blon" in panel.wiring.series:
        claim = "lights within the rules"
    else:
        claim = "gets power and video within the rules; the tree has no backlight to judge"
    text = f"PASS: on the virtual board, {panel.panel.path} {claim}."
    if tree_has_errors:
        text += " But check-tree finds an error in the tree: see above."
    print(text)


def _try(arguments: argparse.Namespace) -> bool:
    panels = _map_tree(arguments)
    config = _add_user_commands(boot_config(panels, only_bind=arguments.shell), arguments)
    for panel in panels:
        _print_mapping(panel)
    tree_has_errors = _print_check_tree(arguments.tree)

    build = with_driver("debian", arguments.kernel)
    directory = BUILD / f"try-{Path(arguments.tree).stem}"
    say("Booting the virtual board")
    _boot(build, config, directory)

    if not arguments.shell:
        _print_kernel_log(directory)
    for panel in panels:
        _print_steps_and_timeline(panel, directory)
    print(f"The device tree, logs and waveforms are in {directory}.")

    failures = [f"{panel.panel.path}: {text}"
                for panel in panels for text in problems(panel, directory)]
    if arguments.run:
        failures += _program_problems(arguments.run, directory)
    if problem := kernel_log(directory).problem:
        failures.append(f"the kernel did not run cleanly:\n{problem}")
    if failures:
        for text in failures:
            print(f"FAIL: {text}")
        return False
    for panel in panels:
        _print_pass(panel, arguments.shell, tree_has_errors)
    return True


def run(arguments: argparse.Namespace) -> bool:
    """Run the command, and return whether every panel passed."""
    if not arguments.shell or sys.stdin.isatty():
        return _try(arguments)
    # With no terminal, run the shell's input as a script.
    with tempfile.TemporaryDirectory() as directory:
        arguments.shell = False
        arguments.run = Path(directory, "standard-input")
        arguments.run.write_bytes(b"#!/bin/sh\n" + sys.stdin.buffer.read())
        return _try(arguments)
