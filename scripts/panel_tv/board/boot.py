# SPDX-License-Identifier: GPL-2.0
"""Runs QEMU for one boot of the virtual board."""

import os
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from panel_tv.workstation import Failure, run

from . import dts, initramfs
from .instance import PanelInstance
from .outbox import BadRecord, Outbox

# The guest has no disk, network or other device that leads to the workstation. It sends its logs
# and waveforms through a part of its RAM; see outbox.py.
_QEMU = ("qemu-system-aarch64", "-M", "virt,gic-version=2,memory-backend=ram",
         "-nodefaults", "-display", "none", "-no-reboot", "-rtc", "clock=vm",
         "-dtb", "board.dtb", "-initrd", "initramfs")
# Even if we are killed, QEMU must not run on.
_DIE_WITH_PARENT = ("setpriv", "--pdeathsig", "KILL")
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
# How often the outbox is emptied.
_POLL_S = 0.02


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
    timeout_s: float = 900
    megabytes: int = 512
    arch: str = "arm64"
    # Run the CPUs in parallel and on the workstation's clock, instead of in virtual time.
    real_time: bool = False
    # Connect the serial console to the user's terminal, with no timeout.
    interactive: bool = False
    # Called whenever the outbox has been emptied, so that a caller can follow the guest's files.
    on_progress: Callable[[], None] = lambda: None


def _qemu_command(config: BootConfig, image: Path, ram_descriptor: int) -> list[str]:
    ram = (f"memory-backend-file,id=ram,size={config.megabytes}M,share=on,"
           f"mem-path=/proc/self/fd/{ram_descriptor}")
    command = [*_DIE_WITH_PARENT, *_QEMU, *_CPUS[config.arch], "-m", str(config.megabytes),
               "-object", ram, "-kernel", str(image),
               "-append", f"{_KERNEL_ARGUMENTS} {config.kernel_arguments}"]
    if config.interactive:
        return [*command, *_INTERACTIVE]
    return [*command, *_LOGGED, *(_REAL_TIME if config.real_time else _VIRTUAL_TIME)]


def _serve(qemu: subprocess.Popen[bytes], config: BootConfig, outbox: Outbox) -> str:
    """Empty the outbox until QEMU ends. Returns why QEMU must be stopped, or "" if it has ended."""
    deadline = time.monotonic() + config.timeout_s
    while True:
        has_ended = qemu.poll() is not None
        try:
            outbox.receive()
        except BadRecord as error:
            return str(error)
        config.on_progress()
        if has_ended:
            return ""
        if time.monotonic() > deadline and not config.interactive:
            return f"the virtual board was still running after {config.timeout_s:g} s"
        time.sleep(_POLL_S)


def _run_qemu(config: BootConfig, image: Path, directory: Path) -> str:
    """Return why the guest had to be stopped, or "" if it ended by itself."""
    console = None if config.interactive else subprocess.DEVNULL
    with open(os.memfd_create("ram"), "wb") as ram, tempfile.TemporaryFile() as errors:
        ram.truncate(config.megabytes << 20)
        outbox = Outbox(ram.fileno(), directory)
        with subprocess.Popen(_qemu_command(config, image, ram.fileno()), cwd=directory,
                              pass_fds=[ram.fileno()], stdin=console, stdout=console,
                              stderr=errors) as qemu:
            try:
                stopped = _serve(qemu, config, outbox)
            finally:
                qemu.terminate()
        # QEMU's status is 0 whatever the guest does, so any other is the workstation's fault.
        if qemu.returncode and not stopped:
            errors.seek(0)
            cause = " ".join(errors.read().decode(errors="replace").split())
            raise Failure(f"QEMU failed: {cause or f'status {qemu.returncode}'}")
    return stopped


def boot(config: BootConfig, image: Path, files: initramfs.Files, directory: Path) -> str:
    """Boot the kernel image with these files in its initramfs, and wait until it powers off.

    The directory is emptied first. It gets the device tree, kernel.log, the commands' output in
    output.log, a waveform INSTANCE.vcd for each panel instance, and any counters of gcov.

    Returns why the guest had to be stopped, such as a time-out, or "" if it ended by itself.
    """
    shutil.rmtree(directory, ignore_errors=True)
    directory.mkdir(parents=True)
    (directory / "board.dts").write_text(dts.source(config.instances) + config.more_tree)
    run("dtc", "-q", "-o", "board.dtb", "board.dts", cwd=directory)

    script = f"{config.command}\n"
    if config.coldplug:
        script = f"coldplug\n{script}"
    (directory / "initramfs").write_bytes(
        initramfs.archive(files | config.more_files() | {"scenario": os.fsencode(script)}))
    # The callers read both logs, even after a boot that failed at once.
    (directory / "output.log").touch()
    (directory / "kernel.log").touch()

    try:
        stopped = _run_qemu(config, image, directory)
    finally:
        (directory / "initramfs").unlink()
    with open(directory / "kernel.log", "a") as log:
        log.write(stopped)
    return stopped
