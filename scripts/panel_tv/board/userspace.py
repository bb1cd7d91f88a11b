# SPDX-License-Identifier: GPL-2.0
"""The guest's userspace: BusyBox, modprobe, libdrm's tools and our own start-up scripts."""

from functools import cache
from pathlib import Path

from panel_tv.workstation import CROSS, TOP, provide

from . import initramfs
from .builddir import build_directory, make, sources

CROSS_PREFIXES = {"arm64": CROSS, "arm": "arm-linux-gnueabihf-"}
# The programs that debian_program() can supply.
DEBIAN_PROGRAMS = ("modetest", "drm_info")

_GUEST = "scripts/virtual-board/guest"


@cache
def debian_root(arch: str) -> Path:
    """Return the directory with Debian's unpacked packages. This also installs QEMU."""
    return provide("guest", "base" if arch == "arm64" else "armhf")


@cache
def debian_program(arch: str, name: str) -> initramfs.Files:
    """Return one of DEBIAN_PROGRAMS, with the libraries that it needs."""
    return initramfs.programs(debian_root(arch), [f"usr/bin/{name}"])


def _save_program(arch: str) -> bytes:
    """Build the program with which the guest writes files on the workstation."""
    files = sources(f"{_GUEST}/save.c", f"{_GUEST}/Makefile", "examples/sysroot.mk")
    with build_directory(f"save-{debian_root(arch).name}", files) as directory:
        make(directory / _GUEST, f"SYSROOT={debian_root(arch)}",
             f"CROSS_COMPILE={CROSS_PREFIXES[arch]}")
        return (directory / _GUEST / "save").read_bytes()


@cache
def base_files(arch: str) -> initramfs.Files:
    """Return the files that every boot needs."""
    root = debian_root(arch)
    files = initramfs.programs(root, ["bin/kmod"], ["libdrm.so.2"])
    files["sbin/modprobe"] = files.pop("bin/kmod")
    files["bin/busybox"] = (root / "bin/busybox").read_bytes()
    files["usr/bin/save"] = _save_program(arch)
    files["init"] = (TOP / _GUEST / "init").read_bytes()
    for name in ("coldplug", "demo", "try"):
        files[f"usr/bin/{name}"] = (TOP / _GUEST / name).read_bytes()
    return files
