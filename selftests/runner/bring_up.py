# SPDX-License-Identifier: GPL-2.0
"""Tests docs/bring-up.md by following it, with the page's own nodes, commands and output.

The guest runs the commands after a "#" prompt, and the workstation those after a "$". In the page's
output, "..." stands for the rest of a line or, alone, for any number of lines.
"""

import random
import re
import shlex
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from panel_tv.board import dts
from panel_tv.board.instance import Node, PanelInstance
from panel_tv.board.judge import read
from panel_tv.workstation import TOP, Failure, run

from .models import V546HK3
from .scenario import Scenario

# These names differ from board to board, so a reader would replace them too.
_SUBSTITUTIONS = {"imx-lcdif": "virtual-board", "/panel-tv": "/v546-panel"}
# The role in the panel instance of each node that the page labels.
_ROLES = {"reg_tv_vcc": "vcc", "tv_light": "backlight", "tv_panel": "panel"}
# A panel instance has these by default. They are removed, so that only the page can supply them.
_DEFAULT_PROPERTIES = ("compatible", "regulator-name", "regulator-min-microvolt",
                       "regulator-max-microvolt", "gpio", "gpios", "enable-active-high",
                       "power-supply", "backlight", "data-mapping")

# The simulated oscilloscope's sample period, time before the trigger, and record length.
_SAMPLE_US, _BEFORE_US, _RECORD_US = 100, 200_000, 6_000_000
# Each probe's high level and noise in volts, and its rise and fall in samples. One leg of an LVDS
# clock, sampled slowly, looks like noise around the common mode.
_PROBES = {"vcc": (12, 0.1, 50, 500), "lvds": (1.2, 0.18, 1, 1), "light": (3.3, 0.05, 1, 1)}


class _Step(NamedTuple):
    command: str
    output: str


def _page() -> str:
    page = read(TOP / "docs/bring-up.md")
    for theirs, ours in _SUBSTITUTIONS.items():
        page = page.replace(theirs, ours)
    return page


def _blocks(language: str) -> str:
    """Return the text of all the page's code blocks in this language."""
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", _page(), re.MULTILINE | re.DOTALL))


def _steps(prompt: str) -> list[_Step]:
    """Return the page's commands after this prompt, each with the output that it shows."""
    found = re.findall(rf"^[{prompt}] (.*)\n((?:[^#$].*\n)*)", _blocks("console"), re.MULTILINE)
    if not found:
        raise Failure(f"docs/bring-up.md has no command after '{prompt}'")
    return [_Step(*step) for step in found]


def _instance() -> PanelInstance:
    """Return an instance with the page's nodes, but the virtual board's GPIO lines and ports."""
    text = _blocks("dts").replace("GPIO_ACTIVE_HIGH", "0").replace("GPIO_ACTIVE_LOW", "1")
    for label, role in _ROLES.items():
        text = text.replace(f"&{label}", f"@{role}")
    unwired = [pin for pin in V546HK3.pins if f"\t{pin.replace('_', '-')}-gpios" not in text]
    # The host offers a console, as real ones do.
    instance = PanelInstance("v546", V546HK3, backlight="gpio", without=[*unwired, "i2c"],
                             nodes={"host": {"fbdev": ""}})

    for label, body in re.findall(r"^(\w+): \S+ \{(.*?)^\};", text, re.MULTILINE | re.DOTALL):
        node: Node = dict.fromkeys(_DEFAULT_PROPERTIES)
        for name, value in re.findall(r"^\t([\w,-]+)(?: = (.*))?;", body, re.MULTILINE):
            if value.startswith("<&gpio"):
                pin = name.removesuffix("-gpios").replace("-", "_")
                line = instance.signals.index({"gpio": "vcc", "gpios": "light"}.get(name, pin))
                value = f"<@gpio {line} {value.split()[-1]}"
            node[name] = value
        instance.nodes[_ROLES[label]] = node
    return instance


def _script() -> str:
    """Return a script that runs the page's "#" commands, and prints their output within TAP."""
    # The reader takes a while to log in.
    lines = ["sleep 2", f"echo 1..{len(_steps('#'))}"]
    for number, step in enumerate(_steps("#"), 1):
        lines += [f"{{ {step.command}; }} >/tmp/out 2>&1 && result=ok || result='not ok'",
                  f"sed 's/^/# {number}: /' /tmp/out",
                  f"echo $result {number} command {number} succeeds"]
    return "\n".join(lines)


def _edges(vcd: str) -> dict[str, list[int]]:
    """Return the times in microseconds at which each signal rises, falls, rises and so on."""
    names = dict(re.findall(r"\$var wire 1 (\S+) (\w+)", vcd))
    edges: dict[str, list[int]] = {name: [] for name in names.values()}
    for time, level, code in re.findall(r"^#(\d+)\n([01])(\w)$", vcd, re.MULTILINE):
        if int(level) != len(edges[names[code]]) % 2:
            edges[names[code]].append(int(time))
    return edges


def _oscilloscope(edges: dict[str, list[int]]) -> Iterator[str]:
    """Yield the lines of an oscilloscope's CSV file that shows the first two power cycles."""
    noise = random.Random(0)
    trigger = edges["vcc"][0]
    shares = dict.fromkeys(_PROBES, 0.0)
    yield "Time (s),CH1 (V),CH2 (V),CH3 (V)\n"
    for time in range(-_BEFORE_US, _RECORD_US - _BEFORE_US, _SAMPLE_US):
        row = f"{time / 1e6:.4f}"
        for name, (volts, spread, rise, fall) in _PROBES.items():
            high = sum(edge <= trigger + time for edge in edges[name][:4]) % 2
            # The signal ramps between 0 and 1, as a share of its high level.
            slope = 1 / rise if high else -1 / fall
            share = shares[name] = min(max(shares[name] + slope, 0), 1)
            row += f",{share * volts + noise.uniform(-1, 1) * max(share * spread, 0.02):.2f}"
        yield row + "\n"


def _compare(step: _Step, output: str) -> tuple[str, str]:
    """Check a command's output against the page."""
    pattern = "".join("(?:.*\n)*" if line == "...\n" else re.escape(line).replace(r"\.\.\.", ".*")
                      for line in step.output.splitlines(keepends=True))
    problem = f"the page has:\n{step.output}but it printed:\n{output}"
    return f"the output of {step.command}", "" if re.fullmatch(pattern, output) else problem


def _checks(directory: Path) -> Iterator[tuple[str, str]]:
    log = read(directory / "output.log")
    for number, step in enumerate(_steps("#"), 1):
        yield _compare(step, "".join(re.findall(rf"^# {number}: (.*\n)", log, re.MULTILINE)))

    logged = re.findall(r"panel-innolux-tv \S+: .*", read(directory / "kernel.log"))
    yield "the driver has nothing to warn of", "\n".join(logged)

    edges = _edges(read(directory / "v546.vcd"))
    counts = {name: len(edges[name]) for name in _PROBES}
    problem = "" if set(counts.values()) == {6} else f"the edges are {counts}, not 6 each"
    yield "only the two cycles and the picture light the panel", problem
    if problem:
        return

    # The tree that was booted has no LVDS transmitter if the kernel lacks its driver. The page's
    # reader has one, so the workstation's commands get the tree as it was described.
    workstation = directory / "workstation"
    workstation.mkdir(exist_ok=True)
    machine = dts.source([])
    run("dtc", "-q", "-@", "-o", "board.dtb", cwd=workstation, stdin=machine)
    panel_nodes = dts.source([_instance()]).removeprefix(f"{machine}/ ")
    (workstation / "my-panel.dtso").write_text("/dts-v1/;\n/plugin/;\n&{/} " + panel_nodes)
    (workstation / "scope.csv").write_text("".join(_oscilloscope(edges)))
    for step in _steps("$"):
        script, *arguments = shlex.split(step.command)
        done = subprocess.run([TOP / script, *arguments], cwd=workstation, text=True,
                              stdin=subprocess.DEVNULL, capture_output=True)
        yield _compare(step, done.stdout)
        problem = f"{done.stderr}its status is {done.returncode}" if done.returncode else ""
        yield f"{script} succeeds", problem


SCENARIO = Scenario("bring-up", [_instance()], _script(), ["modetest"], more_checks=_checks,
                    kernel_arguments=" ".join(re.findall(r"`(drm\S+=\S+)`", _page())))
