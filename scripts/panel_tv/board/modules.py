# SPDX-License-Identifier: GPL-2.0
"""The guest's kernel modules: the driver, the virtual board, and the kernel's own drivers."""

import lzma
import re
import shutil
import tempfile
from collections.abc import Sequence
from pathlib import Path

from panel_tv.workstation import run

from . import initramfs
from .builddir import build_directory, make, make_if_changed, sources, stripped

DRIVER_SOURCES = ("Kbuild", "Makefile", "dkms.conf", "drivers/**/*")
BOARD_DIRECTORY = "scripts/virtual-board/module"

# The kernel's own drivers that a boot may load. A kernel may have some built in, or lack them.
_KERNEL_MODULES = ("fsl-ldb", "lvds-codec", "ti-sn65dsi83", "pwm_bl", "gpio_backlight",
                   "panel-lvds", "lp855x_bl", "userspace-consumer", "fixed")


def release_directory(kernel: Path) -> Path:
    """Return lib/modules/RELEASE of a kernel that scripts/kernel has provided."""
    directory, = kernel.glob("root/lib/modules/*")
    return directory


def board_modules(kernel: Path, *, strict: bool = False) -> initramfs.Files:
    """Build virtual-board.ko, which stands in for a SoC, and virtual-outbox.ko.

    With strict, which is for our own tests, any warning of W=1 is a failure.
    """
    files = sources(f"{BOARD_DIRECTORY}/**/*", "drivers/compat/**/*")
    with build_directory(f"{kernel.name}/board", files) as directory:
        output = directory / BOARD_DIRECTORY
        if strict:
            make(kernel, f"M={output}", "W=1", "modules")
        else:
            make_if_changed(directory, kernel, f"M={output}", "modules")
        return {path.name: stripped(path) for path in output.glob("*.ko")}


def driver_module(kernel: Path) -> initramfs.Files:
    """Build panel-innolux-tv.ko as a user would."""
    with build_directory(f"{kernel.name}/driver", sources(*DRIVER_SOURCES)) as directory:
        make_if_changed(directory, kernel, "-C", str(directory), f"KDIR={kernel}")
        return {"panel-innolux-tv.ko": stripped(directory / "panel-innolux-tv.ko")}


def uncompressed(module: Path) -> bytes:
    """Read one of the kernel's modules. The guest would take long to decompress it."""
    data = module.read_bytes()
    return lzma.decompress(data) if module.suffix == ".xz" else data


def _dependencies(modules: Sequence[Path]) -> list[str]:
    return re.findall(r"[\w-]+", run("modinfo", "-F", "depends", *modules))


def installed(kernel: Path, ours: initramfs.Files,
              kernel_modules: Sequence[str] = _KERNEL_MODULES) -> initramfs.Files:
    """Lay out /lib/modules with our modules, these of the kernel's, and all that they need.

    Only these go to depmod, which would take long over the thousands in Debian's kernel.
    """
    release = release_directory(kernel)
    available = {path.name.partition(".")[0].replace("-", "_"): path
                 for path in release.rglob("*.ko*") if path.name.removesuffix(".xz") not in ours}
    with tempfile.TemporaryDirectory() as root:
        directory = Path(root, "lib/modules", release.name)
        directory.mkdir(parents=True)
        for path in release.glob("modules.*"):
            shutil.copy(path, directory)
        for name, data in ours.items():
            (directory / name).write_bytes(data)

        wanted = [*kernel_modules, *_dependencies([directory / name for name in ours])]
        while wanted:
            if module := available.pop(wanted.pop().replace("-", "_"), None):
                copy = directory / module.name.removesuffix(".xz")
                copy.write_bytes(uncompressed(module))
                wanted += _dependencies([copy])
        run("depmod", "-b", root, release.name)
        return initramfs.tree(Path(root), "lib/modules")
