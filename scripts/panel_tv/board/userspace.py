# SPDX-License-Identifier: GPL-2.0
"""The guest's userspace: BusyBox, modprobe, libdrm's tools and our own start-up scripts."""

from functools import cache
from pathlib import Path

from panel_tv.workstation import CROSS, TOP, provide

from . import initramfs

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


@cache
def base_files(arch: str) -> initramfs.Files:
    """Return the files that every boot needs."""
    root = debian_root(arch)
    files = initramfs.programs(root, ["bin/kmod"], ["libdrm.so.2"])
    files["sbin/modprobe"] = files.pop("bin/kmod")
    files["bin/busybox"] = (root / "bin/busybox").read_bytes()
    files["init"] = (TOP / _GUEST / "init").read_bytes()
    for name in ("coldplug", "demo", "fault", "run-program", "save", "try"):
        files[f"usr/bin/{name}"] = (TOP / _GUEST / name).read_bytes()
    return files
