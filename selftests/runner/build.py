# SPDX-License-Identifier: GPL-2.0
"""Builds the driver, the board's module and the guest's programs for one kernel."""

import fcntl
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from . import initramfs
from .host import CACHE, CROSS, JOBS, TOP, provide, run, say

DRIVER = ("Kbuild", "Makefile", "drivers/*", "kunit/*")
MODULES = ("panel-innolux-tv", "panel-innolux-tv-kunit", "virtual-board", "fsl-ldb", "lvds-codec",
           "ti-sn65dsi83", "pwm_bl", "gpio_backlight", "panel-lvds")
_PROGRAMS = ("bin/kmod", "usr/bin/modetest", "usr/bin/drm_info")
_PRODUCTS = (".o", ".ko", ".mod", ".mod.c", ".gcno", ".cmd", ".d", ".order", ".symvers")


def sources(*patterns: str, base: Path = TOP) -> initramfs.Files:
    return {str(path.relative_to(base)): path.read_bytes()
            for pattern in patterns for path in base.glob(pattern)
            if path.is_file() and not path.name.endswith(_PRODUCTS)}


@contextmanager
def workshop(name: str, files: Mapping[str, bytes]) -> Iterator[Path]:
    """A locked directory in the cache that holds these sources.

    It outlasts the checkout, and only changed files are written, so make has little to do.
    """
    directory = CACHE / "work" / name
    directory.mkdir(parents=True, exist_ok=True)
    with open(directory / ".sources", "a+") as listing:
        fcntl.flock(listing, fcntl.LOCK_EX)
        listing.seek(0)
        for gone in set(listing.read().split()) - set(files):
            (directory / gone).unlink(missing_ok=True)
        listing.truncate(0)
        print(*files, file=listing, flush=True)
        for relative, data in files.items():
            path = directory / relative
            if not path.exists() or path.read_bytes() != data:
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(data)
        yield directory


def make(directory: Path, *arguments: str) -> None:
    run("make", "-s", f"-j{JOBS}", "-C", directory, "ARCH=arm64", f"CROSS_COMPILE={CROSS}",
        *arguments)


def board_module(kernel: Path) -> bytes:
    files = sources("*.[ch]", "Kbuild", base=TOP / "selftests/board")
    with workshop(f"{kernel.name}/board", files) as directory:
        make(kernel, f"M={directory}", "W=1", "modules")
        return _stripped(directory / "virtual-board.ko")


def _stripped(module: Path) -> bytes:
    with tempfile.NamedTemporaryFile() as copy:
        run(CROSS + "strip", "--strip-debug", "-o", copy.name, module)
        return Path(copy.name).read_bytes()


def userspace(guest: Path, kernel_source: Path, programs: Iterable[str]) -> initramfs.Files:
    """The guest's shell, tools and scripts, and these programs of selftests/Makefile."""
    files = initramfs.programs(guest, _PROGRAMS)
    files["bin/busybox"] = (guest / "bin/busybox").read_bytes()
    files["sbin/modprobe"] = files.pop("bin/kmod")
    scripts = sources("*", base=TOP / "selftests/guest")
    files["init"] = scripts.pop("init")
    files |= {f"usr/bin/{name}": data for name, data in scripts.items() if "." not in name}

    names = ["to-host", *programs]
    code = sources("examples/*.c", "selftests/Makefile", "selftests/*.c", "selftests/lib/*",
                   "selftests/guest/*.c")
    with workshop(f"programs-{kernel_source.parent.name}", code) as directory:
        make(directory / "selftests", f"GUEST={guest}", f"KERNEL_SOURCE={kernel_source}", *names)
        return files | {f"usr/bin/{name}": (directory / "selftests" / name).read_bytes()
                        for name in names}


class Build:
    """All that a boot needs but its device tree and its command."""

    def __init__(self, series: str, programs: Iterable[str], kunit: bool = False) -> None:
        self.kernel = provide("kernel", "board", series)
        self.image = self.kernel / "arch/arm64/boot/Image"
        self.version = self.kernel.name.split("-")[1]
        self._kunit = kunit
        guest, source = provide("guest", "base"), provide("kernel", "source", series)
        say(f"Building the driver and the virtual board for Linux {self.version}")
        self._board = board_module(self.kernel)
        self._userspace = initramfs.archive(userspace(guest, source, programs))
        self.build_driver("driver", sources(*DRIVER))

    def build_driver(self, name: str, files: initramfs.Files) -> None:
        """Always with gcov, whose counters also show when the driver runs."""
        with workshop(f"{self.kernel.name}/{name}", files) as directory:
            make(directory, f"KDIR={self.kernel}", "W=1", "GCOV_PROFILE=y",
                 "CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST=" + "m" * self._kunit)
            built = [*directory.glob("*.ko"), *(directory.glob("kunit/*.ko") if self._kunit else ())]
            extra = {path.name: _stripped(path) for path in built}
            self.gcov_notes = {path.name: path.read_bytes()
                               for path in directory.glob("drivers/*.gcno")}
        self.initramfs = self._userspace + initramfs.archive(self._installed(extra))

    def _installed(self, extra: initramfs.Files) -> initramfs.Files:
        with tempfile.TemporaryDirectory() as root:
            shutil.copytree(self.kernel / "root", root, symlinks=True, dirs_exist_ok=True)
            release, = Path(root).glob("lib/modules/*")
            for name, data in (extra | {"virtual-board.ko": self._board}).items():
                (release / name).write_bytes(data)
            run("depmod", "-b", root, release.name)
            return initramfs.modules(release, MODULES)
