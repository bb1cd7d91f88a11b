# SPDX-License-Identifier: GPL-2.0
"""One boot of the virtual board."""

import shutil
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from panel_tv.workstation import run

from . import dts, initramfs
from .instance import PanelInstance

_QEMU = ("qemu-system-aarch64", "-M", "virt,gic-version=2",
         "-semihosting-config", "enable=on,userspace=on",
         "-nodefaults", "-display", "none", "-no-reboot",
         "-dtb", "board.dtb", "-initrd", "initramfs")
_LOGGED = ("-serial", "file:kernel.log")
# Ctrl-C goes to the guest, and Ctrl-A X ends QEMU. Idle time passes as on the workstation's clock.
_INTERACTIVE = ("-chardev", "stdio,id=console,mux=on,signal=off,logfile=kernel.log",
                "-serial", "chardev:console", "-icount", "shift=0,sleep=on")
# A 32-bit kernel spins without yielding, so a second CPU would never get its turn.
_CPUS = {"arm64": ("-cpu", "cortex-a53", "-smp", "2"), "arm": ("-cpu", "cortex-a15")}
# One nanosecond an instruction, and none while idle: time does not depend on the workstation.
# The CPUs take turns.
_VIRTUAL_TIME = ("-icount", "shift=0,sleep=off")
_REAL_TIME = ("-accel", "tcg,thread=multi")
# An idle host's vblanks stop soon, so that long waits stay cheap.
_ARGUMENTS = ("console=ttyAMA0 loglevel=7 panic=-1 no_console_suspend "
              "sysctl.kernel.hung_task_panic=1 drm.vblankoffdelay=50 "
              "panic_on_warn=1 oops=panic log_buf_len=1M vt.global_cursor_default=0")


@dataclass(frozen=True)
class BootConfig:
    name: str
    instances: Sequence[PanelInstance]
    # Shell commands that print TAP.
    command: str
    # What it runs of selftests/kselftest/Makefile's programs, modetest and drm_info.
    programs: Sequence[str] = ()
    kernel_arguments: str = ""
    # Load the modules that the device tree asks for before the command.
    coldplug: bool = True
    more_files: Callable[[], initramfs.Files] = dict
    # Modules of its own, given the kernel's directory, and source to add to the device tree.
    more_modules: Callable[[Path], initramfs.Files] = lambda kernel: {}
    more_tree: str = ""
    # In real seconds: only a guard against a guest that spins.
    timeout_s: int = 900
    megabytes: int = 512
    arch: str = "arm64"
    # On CPUs that truly run in parallel, and on the workstation's clock.
    real_time: bool = False
    # Its serial console is the user's terminal, for as long as they like.
    interactive: bool = False


def boot(config: BootConfig, image: Path, files: initramfs.Files, directory: Path) -> None:
    """Leaves output.log, kernel.log, a VCD for each instance and gcov's counters in the directory."""
    shutil.rmtree(directory, ignore_errors=True)
    directory.mkdir(parents=True)
    (directory / "board.dts").write_text(dts.source(config.instances) + config.more_tree)
    run("dtc", "-q", "-o", "board.dtb", "board.dts", cwd=directory)
    script = "coldplug\n" * config.coldplug + config.command + "\n"
    (directory / "initramfs").write_bytes(
        initramfs.archive(files | config.more_files() | {"scenario": script.encode()}))
    (directory / "output.log").touch()
    (directory / "kernel.log").touch()

    unattended = (*_LOGGED, *(_REAL_TIME if config.real_time else _VIRTUAL_TIME))
    command = [*_QEMU, *_CPUS[config.arch], "-m", str(config.megabytes),
               *(_INTERACTIVE if config.interactive else unattended),
               "-kernel", str(image), "-append", f"{_ARGUMENTS} {config.kernel_arguments}"]
    try:
        if config.interactive:
            done = subprocess.run(command, cwd=directory, text=True, stderr=subprocess.PIPE)
        else:
            done = subprocess.run(command, cwd=directory, timeout=config.timeout_s, text=True,
                                  stdin=subprocess.DEVNULL, capture_output=True)
        trouble = done.stderr if done.returncode else ""
    except subprocess.TimeoutExpired:
        trouble = f"QEMU was still running after {config.timeout_s} s"
    (directory / "initramfs").unlink()
    with open(directory / "kernel.log", "a") as log:
        log.write(trouble)
