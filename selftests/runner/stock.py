# SPDX-License-Identifier: GPL-2.0
"""Boots the demo on a Debian kernel, with the module and udev rules of an installed system.

selftests/build_tests/test_install.py runs it after it has installed the driver into ROOT:

    python3 -m selftests.runner.stock ROOT RELEASE BOARD_MODULE OUTBOX_MODULE UDEV OUTPUT
"""

import argparse
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path, PurePosixPath

from panel_tv.board import demo, initramfs, userspace
from panel_tv.board.boot import boot
from panel_tv.board.instance import PanelInstance
from panel_tv.workstation import TOP, Failure, run, say

from .models import V546HK3, V570H1
from .results import all_results
from .scenario import Scenario

# Debian's kernel has no fsl-ldb, so there is no bridge. The V570H1 is never turned on. It is there
# for the sysfs files that the V546HK3 lacks.
_INSTANCES = [PanelInstance("v546", V546HK3, via="direct"),
              PanelInstance("v570", V570H1, via="none")]
_MODULES = ["panel-innolux-tv", "fixed", "pwm_bl"]


def _installed_modules(directory: Path, names: Iterable[str]) -> initramfs.Files:
    """Read these modules from a lib/modules/RELEASE, with their dependencies and the index."""
    wanted = {name.replace("-", "_") for name in names}
    paths = {path.name for path in directory.glob("modules.*")}
    for line in (directory / "modules.dep").read_text().splitlines():
        module = PurePosixPath(line.partition(":")[0]).name.partition(".")[0]
        if module.replace("-", "_") in wanted:
            paths.update(line.replace(":", "").split())
    return {f"lib/modules/{directory.name}/{path}": (directory / path).read_bytes()
            for path in sorted(paths)}


def _udev(root: Path, udev: Path) -> initramfs.Files:
    """Return Debian's udev with its rule for loading modules, and the installed system's rules."""
    loader = "lib/udev/rules.d/80-drivers.rules"
    files = initramfs.programs(udev, ["bin/udevadm"])
    files["bin/systemd-udevd"] = files["bin/udevadm"]
    files[loader] = (udev / loader).read_bytes()
    for directory in ("etc/udev/rules.d", "usr/lib/udev/rules.d"):
        files |= initramfs.tree(root, directory)
    return files


def _main(root: Path, release: str, board: Path, outbox: Path, udev: Path, output: Path) -> bool:
    needs = run("modinfo", "-F", "depends", board).strip().split(",")
    # The guest's init loads the outbox.
    needs.remove("virtual-outbox")
    command = f"with-udev {' '.join(needs)} && {demo.guest_command(_INSTANCES[0])}"
    scenario = replace(Scenario(**vars(demo.boot_config(V546HK3))), instances=_INSTANCES,
                       command=command)
    files = userspace.base_files("arm64") | userspace.debian_program("arm64", "modetest")
    files |= _installed_modules(root / "lib/modules" / release, _MODULES + needs)
    files |= _udev(root, udev)
    files["virtual-board.ko"] = board.read_bytes()
    files[f"lib/modules/{release}/virtual-outbox.ko"] = outbox.read_bytes()
    files["usr/bin/with-udev"] = (TOP / "selftests/build_tests/install/with-udev").read_bytes()

    boot(scenario, root / f"boot/vmlinuz-{release}", files, output)
    problems = [result for result in all_results(scenario, output) if result.problem]
    for result in problems:
        say(f"{result.name}:\n{result.problem}")
    return not problems


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="stock")
    for name in ("root", "release", "board", "outbox", "udev", "output"):
        parser.add_argument(name, type=str if name == "release" else Path)
    try:
        sys.exit(0 if _main(**vars(parser.parse_args())) else 1)
    except (Failure, OSError) as failure:
        sys.exit(f"stock: {failure}")
