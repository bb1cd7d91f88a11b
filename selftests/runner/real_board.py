# SPDX-License-Identifier: GPL-2.0
"""Defines the scenarios that test panel-selftest, the program in selftests/real-board/.

It is built and installed as docs/selftest.md says, and selftests/guest/real-board runs it on
healthy and on faulty instances. Afterwards, this module checks the reports that the guest saved.
"""

import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from panel_tv.board import initramfs
from panel_tv.board.builddir import build_directory, make, sources
from panel_tv.board.instance import Node, PanelInstance
from panel_tv.board.judge import read
from panel_tv.datasheets import Datasheet
from panel_tv.workstation import TOP, provide

from . import patterns
from .models import V500DK1, V546HK3, V570H1, V580DK1, V650HP1
from .overlay import Overlay
from .scenario import ONE_CPU, Scenario
from .takeover import TAKEOVER
from .trees import SELECT, delays

_SELFTESTS = "tools/testing/selftests"
_TARGET = "drivers/gpu/panel-innolux-tv"
# The files that the kernel's kselftest build needs. It writes next to them, so it gets a copy.
_FRAMEWORK = ("scripts/subarch.include", "include/uapi/drm/drm.h", "include/uapi/drm/drm_mode.h",
              *(f"{_SELFTESTS}/{name}" for name in ("Makefile", "*.mk", "*.h", "*.sh",
                                                    "kselftest/*")))
_FLAGS = ("USERCFLAGS=-Werror", "USERLDFLAGS=-static -s")

_MAPPINGS = {"v570": "jeida-24", "v546": "vesa-24", "v650": "vesa-30", "v580": "jeida-30",
             "v500": "jeida-24"}


def _healthy(name: str, model: Datasheet, panel: Node | None = None,
             host: Node | None = None) -> PanelInstance:
    return PanelInstance(name, model, via="direct", nodes={
        "panel": {"data-mapping": f'"{_MAPPINGS[name]}"', **(panel or {})}, "host": host or {}})


_HEALTHY = [
    # This one passes check-sequence only if the report's command includes the node's delays.
    _healthy("v570", V570H1, panel=delays(5, 450, 100, 600)),
    _healthy("v546", V546HK3, host={"fbdev": ""}),
    _healthy("v650", V650HP1, host={"bridge-connector": ""}),
    _healthy("v580", V580DK1),
    # With the input select writes, this one prefers 2160p.
    _healthy("v500", V500DK1, panel=dict(SELECT), host={"own-connector": ""}),
]

_FAULTY = [
    PanelInstance("v570", V570H1, via="direct"),
    PanelInstance("v500", V500DK1),
    PanelInstance("v546_unbound", V546HK3, via="none", nodes={"panel": {"data-mapping": '"rgb"'}}),
    PanelInstance("v570_no_host", V570H1, via="none"),
    PanelInstance("v570_bent", V570H1, via="direct",
                  nodes={"host": {"clock-step-khz": "<100000>"}}),
    # This host's clock is 5% fast, which is within the V570H1's limits but not this model's.
    PanelInstance("v546_fast", V546HK3, via="direct", nodes={
        "host": {"own-connector": "", "own-modes": "", "clock-step-khz": "<155900>"}}),
    # Like a Raspberry Pi 4, this host can make 125 MHz but not 148.5 MHz.
    PanelInstance("v546_coarse", V546HK3, via="direct", nodes={
        "host": {"clock-step-khz": "<41667>"},
        "panel": {"panel-timing": Overlay("bcm2711-rpi-4-b-v546hk3-ps5").timing()}}),
    PanelInstance("v546_miscounted", V546HK3, via="direct", nodes={"host": {"counts-commits": ""}}),
    PanelInstance("v570_always_on", V570H1, via="direct", high=["vcc"], ends_high=["vcc"],
                  breaks=["t3-max"],
                  nodes={"vcc": {"regulator-always-on": ""}}),
    PanelInstance("v546_bare", V546HK3, via="direct", backlight="none",
                  nodes={"host": {"no-vblank": ""}},
                  without=["sellvds", "mode_3d", "lr", "ld_en", "scn_en", "i2c"]),
    # One card drives both of these.
    PanelInstance("v546_left", V546HK3, via="direct",
                  nodes={"host": {"more-outputs": "<&v546_right_host_node>"}}),
    PanelInstance("v546_right", V546HK3, via="none"),
    *(instance for instance in TAKEOVER if instance.name == "v650_lit"),
]


@cache
def _installed() -> initramfs.Files:
    """Build panel-selftest for arm64 inside a kernel tree, and for 32-bit arm outside one."""
    ours = sources("*.[ch]", "Makefile", "config", "settings", base=TOP / "selftests/real-board")
    files = {f"linux/{name}": data for name, data in
             sources(*_FRAMEWORK, base=provide("kernel", "source", "6.12")).items()}
    for place in (f"linux/{_SELFTESTS}/{_TARGET}", "outside"):
        files |= {f"{place}/{name}": data for name, data in ours.items()}

    with build_directory("real-board", files) as directory:
        make(directory / "linux" / _SELFTESTS, f"TARGETS={_TARGET}", *_FLAGS, "install",
             f"KSFT_INSTALL_PATH={directory}/kselftest")
        make(directory / "outside", f"KERNEL_SOURCE={directory}/linux", *_FLAGS,
             "CROSS_COMPILE=arm-linux-gnueabihf-")
        return initramfs.tree(directory, "kselftest") | {
            "usr/bin/panel-selftest-32": (directory / "outside/panel-selftest").read_bytes()}


def _missing(text: str, *expressions: str) -> str:
    """Return a line for each regular expression that the text does not match."""
    return "".join(f"the report lacks {one}\n" for one in expressions if not re.search(one, text))


def _report_checks(instance: PanelInstance, path: Path) -> Iterator[tuple[str, str]]:
    """Check the report's sections, and run the check-sequence command that it suggests."""
    name, report = f"{instance.name}-panel", re.sub(r"(?m)^# # ?", "", read(path))
    yield f"{path.name} describes {name}", _missing(
        report, r"== kernel\n\d+\.\d+", r"== version\n.*\nversion: \d", r"== log\n<\d>",
        rf'== node of {name}\n/{name} {{\n(.+\n)* +compatible = "{instance.model.compatible}";',
        rf'\n/{instance.name}-vcc {{\n(.+\n)* +regulator-max-microvolt = <12000000>;',
        rf"== status of {name}\n.*\npanel_state: on\nmodel: {instance.model.name}",
        rf"== verdict\n(.+\n)*passed +{name}: trace\n(.+\n)*PASS: ")

    command = re.search(rf"check-sequence (\S+) \S+ (--device {name}.*)", report)
    arguments = [command[1], str(path), *shlex.split(command[2])] if command else []
    done = subprocess.run([sys.executable, TOP / "scripts/check-sequence", *arguments],
                          text=True, capture_output=True)
    passed = not done.returncode and "driver's edges" in done.stdout
    yield (f"its command gives {name} a verdict",
           "" if passed and "little was checked" not in done.stdout else done.stdout + done.stderr)


def _modes_check(instance: PanelInstance, output: str) -> tuple[str, str]:
    """Check that panel-selftest measured each mode of the datasheet at its typical rate."""
    notes = re.search(rf"ok \d+ {instance.name}-panel: display\n((?:.*\n)*?).*ok \d+ ", output)
    lit = re.findall(r"x(\d+) at .*: lit, and measured at ([\d.]+) Hz", notes[1] if notes else "")
    seen = sorted((int(lines), round(float(hz))) for lines, hz in lit)
    wanted = sorted((timing.size[1], round(timing.hz.typ)) for timing in instance.model.timings)
    problem = "" if seen == wanted else f"{seen}, not {wanted}"
    return f"{instance.name} was lit in each mode", problem


def _checks(directory: Path) -> Iterator[tuple[str, str]]:
    try:
        yield from _report_checks(_HEALTHY[1], directory / "report")
        for instance in _HEALTHY:
            yield _modes_check(instance, read(directory / "installed.txt"))
            yield from _report_checks(instance, directory / "installed.txt")
            yield from patterns.checks(instance, _MAPPINGS[instance.name], directory)
    except (OSError, ValueError) as error:
        yield "the guest saved its reports and pictures", str(error)


SCENARIOS = [
    Scenario("selftest-installed", _HEALTHY, f"real-board healthy {' '.join(_MAPPINGS)}",
             ["real-board", "grab", "splash", "modetest"], ONE_CPU, coldplug=False,
             more_files=_installed, more_checks=_checks, packaged="6.12"),
    Scenario("selftest-faults", _FAULTY, "real-board faulty", ["real-board", "modetest"], ONE_CPU,
             more_files=_installed, packaged="6.12"),
]
