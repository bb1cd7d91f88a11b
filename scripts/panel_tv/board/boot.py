# SPDX-License-Identifier: GPL-2.0
"""Runs QEMU for one boot of the virtual board."""

import shutil
import subprocess
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from panel_tv.workstation import run

from . import dts, initramfs
from .instance import PanelInstance

# The guest writes its logs and waveforms to the workstation through semihosting.
_QEMU = ("qemu-system-aarch64", "-M", "virt,gic-version=2",
         "-semihosting-config", "enable=on,userspace=on",
         "-nodefaults", "-display", "none", "-no-reboot", "-rtc", "clock=vm",
         "-dtb", "board.dtb", "-initrd", "initramfs")
_LOGGED = ("-serial", "file:kernel.log")
# The console is the user's terminal: Ctrl-C goes to the guest, and Ctrl-A X ends QEMU. Idle time
# passes at the pace of the workstation's clock.
_INTERACTIVE = ("-chardev", "stdio,id=console,mux=on,signal=off,logfile=kernel.log",
                "-serial", "chardev:console", "-icount", "shift=0,sleep=on")
# A 32-bit kernel spins without yielding, so a second CPU would never get its turn.
_CPUS = {"arm64": ("-cpu", "cortex-a53", "-smp", "2"), "arm": ("-cpu", "cortex-a15")}
# In virtual time an instruction takes one nanosecond, idle time is skipped, and the CPUs take
# turns. Measured delays therefore do not depend on the workstation's speed or load.
_VIRTUAL_TIME = ("-icount", "shift=0,sleep=off")
_REAL_TIME = ("-accel", "tcg,thread=multi")
# Any warning ends the boot. drm.vblankoffdelay stops an idle display host's vblank interrupts
# soon, so that long waits cost little CPU time. The self-tests of the crypto algorithms would take
# half of the boot of Debian's kernel.
_KERNEL_ARGUMENTS = ("console=ttyAMA0 loglevel=7 panic=-1 no_console_suspend "
                     "sysctl.kernel.hung_task_panic=1 drm.vblankoffdelay=50 cryptomgr.notests "
                     "panic_on_warn=1 oops=panic log_buf_len=1M vt.global_cursor_default=0")


@dataclass(frozen=True)
class BootConfig:
    """The hardware of one boot, and what the guest does in it."""

    name: str
    instances: Sequence[PanelInstance]
    # The shell commands that the guest runs before it powers off.
    command: str
    # The programs that those commands need besides BusyBox. See Build.program_files().
    programs: Sequence[str] = ()
    kernel_arguments: str = ""
    # Before the commands, load the modules that the device tree asks for, as udev would.
    coldplug: bool = True
    # Returns further files for the initramfs.
    more_files: Callable[[], initramfs.Files] = dict
    # Given the kernel's directory, returns further modules for the initramfs.
    more_modules: Callable[[Path], initramfs.Files] = lambda kernel: {}
    # Source to append to the device tree.
    more_tree: str = ""
    # In the workstation's seconds. It only guards against a guest that never powers off.
    timeout_s: int = 900
    megabytes: int = 512
    arch: str = "arm64"
    # Run the CPUs in parallel and on the workstation's clock, instead of in virtual time.
    real_time: bool = False
    # Connect the serial console to the user's terminal, with no timeout.
    interactive: bool = False


def _run_qemu(config: BootConfig, image: Path, directory: Path) -> str:
    """Return what went wrong with QEMU itself, or "" if nothing did."""
    command = [*_QEMU, *_CPUS[config.arch], "-m", str(config.megabytes), "-kernel", str(image),
               "-append", f"{_KERNEL_ARGUMENTS} {config.kernel_arguments}"]
    if config.interactive:
        done = subprocess.run([*command, *_INTERACTIVE], cwd=directory, text=True,
                              stderr=subprocess.PIPE)
    else:
        clock = _REAL_TIME if config.real_time else _VIRTUAL_TIME
        try:
            done = subprocess.run([*command, *_LOGGED, *clock], cwd=directory, text=True,
                                  timeout=config.timeout_s, stdin=subprocess.DEVNULL,
                                  capture_output=True)
        except subprocess.TimeoutExpired:
            return f"QEMU was still running after {config.timeout_s} s"
    return done.stderr if done.returncode else ""


def boot(config: BootConfig, image: Path, files: initramfs.Files, directory: Path) -> None:
    """Boot the kernel image with these files in its initramfs, and wait until it powers off.

    The directory is emptied first. It gets the device tree, kernel.log, the commands' output in
    output.log, a waveform INSTANCE.vcd for each panel instance, and any counters of gcov.
    """
    shutil.rmtree(directory, ignore_errors=True)
    directory.mkdir(parents=True)
    (directory / "board.dts").write_text(dts.source(config.instances) + config.more_tree)
    run("dtc", "-q", "-o", "board.dtb", "board.dts", cwd=directory)

    script = f"{config.command}\n"
    if config.coldplug:
        script = f"coldplug\n{script}"
    (directory / "initramfs").write_bytes(
        initramfs.archive(files | config.more_files() | {"scenario": script.encode()}))
    # The callers read both logs, even after a boot that failed at once.
    (directory / "output.log").touch()
    (directory / "kernel.log").touch()

    error = _run_qemu(config, image, directory)
    (directory / "initramfs").unlink()
    with open(directory / "kernel.log", "a") as log:
        log.write(error)
