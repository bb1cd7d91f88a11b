# SPDX-License-Identifier: GPL-2.0
"""Builds the driver, the board's module and the guest's programs for one kernel."""

import fcntl
import lzma
import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from pathlib import Path

from . import initramfs, models_header
from .boot import Scenario, boot
from panel_tv.workstation import CACHE, CROSS, JOBS, TOP, Failure, provide, run, say

DRIVER = ("Kbuild", "Makefile", "dkms.conf", "drivers/**/*", "kunit/**/*")
# A kernel may have some of these built in, or lack them.
MODULES = ("panel-innolux-tv", "panel-innolux-tv-kunit", "virtual-board", "fsl-ldb", "lvds-codec",
           "ti-sn65dsi83", "pwm_bl", "gpio_backlight", "panel-lvds", "lp855x_bl",
           "userspace-consumer", "fixed")
_TRANSMITTERS = {"ldb": "fsl-ldb", "dsi84": "ti-sn65dsi83"}
_GUESTS = {"arm64": ("base", CROSS), "arm": ("armhf", "arm-linux-gnueabihf-")}
# Any serves for kselftest's harness. The programs for this one are built anyway.
_HARNESS_SERIES = "6.12"
_TOOLS = ("modetest", "drm_info")
_PRODUCTS = (".o", ".ko", ".mod", ".mod.c", ".gcno", ".cmd", ".d", ".order", ".symvers")


def sources(*patterns: str, base: Path = TOP) -> initramfs.Files:
    return {str(path.relative_to(base)): path.read_bytes()
            for pattern in patterns for path in base.glob(pattern)
            if path.is_file() and not path.name.endswith(_PRODUCTS)}


@contextmanager
def workshop(name: str, files: Mapping[str, bytes]) -> Iterator[Path]:
    """A locked directory in the cache that holds these sources.

    It outlasts the checkout, and only changed files are written, so make has little to do.
    Checkouts that differ and run side by side can each name their own in $PANEL_WORKSHOP.
    """
    directory = CACHE / os.environ.get("PANEL_WORKSHOP", "work") / name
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


@cache
def series_number(series: str) -> tuple[int, int]:
    """To compare with Scenario.since. Only Debian can tell which series is the newest."""
    major, minor = re.findall(r"\d+", provide("kernel", "source", series).parent.name)
    return int(major), int(minor)


def lack(scenario: Scenario) -> str:
    return "{} needs Linux {}.{} or later".format(scenario.name, *scenario.since)


def board_module(kernel: Path) -> bytes:
    files = sources("scripts/virtual-board/module/**/*.[ch]", "scripts/virtual-board/module/Kbuild", "drivers/compat/**/*")
    with workshop(f"{kernel.name}/board", files) as directory:
        make(kernel, f"M={directory}/scripts/virtual-board/module", "W=1", "modules")
        return stripped(directory / "scripts/virtual-board/module/virtual-board.ko")


def _upstream_sources(with_compat: bool) -> initramfs.Files:
    with tempfile.TemporaryDirectory() as directory:
        driver = provide("../selftests/upstream/write-driver", directory)
        files = {f"drivers/{name}": data for name, data in sources("**/*", base=driver).items()}
    files |= sources("Makefile") | sources("Kbuild", base=TOP / "selftests/upstream")
    return files | (sources("compat/**/*", base=TOP / "drivers") if with_compat else {})


def stripped(module: Path) -> bytes:
    with tempfile.NamedTemporaryFile() as copy:
        run(CROSS + "strip", "--strip-debug", "-o", copy.name, module)
        return Path(copy.name).read_bytes()


def _gcov_notes(directory: Path, files: Iterable[str]) -> initramfs.Files:
    """By base name, as the guest saves its counters. A source that has moved leaves old notes."""
    notes: initramfs.Files = {}
    for name in files:
        path = (directory / name).with_suffix(".gcno")
        if name.startswith("drivers/") and name.endswith(".c") and path.exists():
            if path.name in notes:
                raise Failure(f"{name}: gcov needs each of the driver's files named differently")
            notes[path.name] = path.read_bytes()
    return notes


def _copy_module(module: Path, directory: Path) -> Path:
    """Unpacked, which spares the guest's time."""
    data = module.read_bytes()
    copy = directory / module.name.removesuffix(".xz")
    copy.write_bytes(lzma.decompress(data) if module.suffix == ".xz" else data)
    return copy


def _installed(release: Path, extra: initramfs.Files) -> initramfs.Files:
    """MODULES and what they need, from a lib/modules/RELEASE and the extra ones, with an index.

    Only these go to depmod, which would take long over the thousands in Debian's kernel.
    """
    known = {path.name.partition(".")[0].replace("-", "_"): path
             for path in release.rglob("*.ko*")}
    with tempfile.TemporaryDirectory() as root:
        directory = Path(root, "lib/modules", release.name)
        directory.mkdir(parents=True)
        for path in release.glob("modules.*"):
            shutil.copy(path, directory)
        for name, data in extra.items():
            (directory / name).write_bytes(data)
        new, wanted = [directory / name for name in extra], " ".join(MODULES)
        while new:
            wanted += " " + run("modinfo", "-F", "depends", *new)
            new = [_copy_module(known.pop(name), directory)
                   for name in re.findall(r"\w+", wanted.replace("-", "_")) if name in known]
        run("depmod", "-b", root, release.name)
        return initramfs.modules(directory, MODULES)


class Userspace:
    """The guest's files. Unpacking is much of a boot, so each gets only the programs it runs."""

    def __init__(self, series: str, programs: set[str], arch: str = "arm64") -> None:
        name, cross = _GUESTS[arch]
        guest = provide("guest", name)
        self._programs = {name: initramfs.programs(guest, [f"usr/bin/{name}"])
                          for name in programs if name in _TOOLS}
        ours = ["save", *(name for name in programs if name not in _TOOLS)]
        code = sources("examples/**/*.[ch]", "examples/Makefile", "examples/*.mk",
                       "selftests/kselftest/**/*", "selftests/guest/*.c")
        code["selftests/kselftest/lib/models.h"] = models_header.text()
        # The demo runs no kselftest, and is spared the download of a kernel's source.
        source = provide("kernel", "source", series) if len(ours) > 1 else Path("none/linux")
        compiler = run(cross + "gcc", "-dumpfullversion").strip()
        with workshop(f"programs-{source.parent.name}-{guest.name}-{compiler}", code) as directory:
            built = directory / "selftests/kselftest"
            make(built, f"GUEST={guest}", f"KERNEL_SOURCE={source}", f"CROSS_COMPILE={cross}",
                 *ours)
            for name in ours:
                self._programs[name] = {f"usr/bin/{name}": (built / name).read_bytes()}

        self._base = initramfs.programs(guest, ["bin/kmod"], ["libdrm.so.2"])
        self._base["sbin/modprobe"] = self._base.pop("bin/kmod")
        self._base["bin/busybox"] = (guest / "bin/busybox").read_bytes()
        scripts = sources("*", base=TOP / "selftests/guest")
        self._base["init"] = scripts.pop("init")
        self._base |= {f"usr/bin/{name}": data for name, data in scripts.items() if "." not in name}

    def files(self, programs: Iterable[str]) -> initramfs.Files:
        return self._base | {path: data for name in ("save", *programs)
                             for path, data in self._programs[name].items()}


def _is_kunit(scenario: Scenario) -> bool:
    return scenario.name.startswith("kunit")


class Build:
    """A kernel, with the modules and programs for these scenarios.

    The kind is a command of scripts/kernel: board, kcsan, kunit or debian. The last takes
    an empty series for Debian 12's default kernel.
    """

    def __init__(self, series: str, scenarios: Sequence[Scenario], kind: str = "board") -> None:
        for scenario in scenarios:
            if kind != "debian" and any(scenario.since) and scenario.since > series_number(series):
                raise Failure(f"{lack(scenario)}, not {series}")
        self._arch, = {scenario.arch for scenario in scenarios} or {"arm64"}
        # First, because it installs the most packages in one go.
        self._userspace = Userspace(_HARNESS_SERIES if kind == "debian" else series,
                                    {name for one in scenarios for name in one.programs},
                                    self._arch)
        self.kernel = (provide("kernel", kind, series or "6.1", self._arch) if kind == "debian"
                       else provide("kernel", kind, series))
        self._release, = self.kernel.glob("root/lib/modules/*")
        self.version = self._release.name
        self._kunit = any(map(_is_kunit, scenarios))
        # KUnit's kernel has -Os, to build sooner. The search would take half as long again.
        self._flags = ["KCFLAGS=-O2"] if kind == "kunit" else []
        say(f"Building the modules for Linux {self.version}")
        self._board = {}
        if not all(map(_is_kunit, scenarios)):
            self._board = {"virtual-board.ko": board_module(self.kernel)}
        if any(scenario.upstream for scenario in scenarios):
            self.build_driver("upstream", _upstream_sources(with_compat=series != "newest"))
        else:
            self.build_driver("driver", sources(*DRIVER))
        self._lacks = [via for via, module in _TRANSMITTERS.items()
                       if not any(path.endswith(f"/{module}.ko") for path in self._modules)]
        for via in self._lacks:
            if any(slot.via == via for one in scenarios for slot in one.slots):
                say(f"This kernel has no {_TRANSMITTERS[via]}, "
                    "so the host drives its panels directly")

    def build_driver(self, name: str, files: initramfs.Files) -> None:
        """With gcov if the kernel has it. Its counters also show when the driver runs."""
        with workshop(f"{self.kernel.name}/{name}", files) as directory:
            make(directory, f"KDIR={self.kernel}", "W=1", "GCOV_PROFILE=y", *self._flags,
                 "CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST=" + "m" * self._kunit)
            built = [*directory.glob("*.ko"), *directory.glob("kunit/*.ko")][:1 + self._kunit]
            extra = {path.name: stripped(path) for path in built}
            self.gcov_notes = _gcov_notes(directory, files)
        self._modules = _installed(self._release, extra | self._board)

    def boot(self, scenario: Scenario, directory: Path) -> None:
        if self._lacks:
            scenario = replace(scenario, slots=[
                replace(slot, via="direct") if slot.via in self._lacks else slot
                for slot in scenario.slots])
        modules = {path: data for path, data in self._modules.items()
                   if _is_kunit(scenario) or "kunit" not in path}
        modules |= scenario.more_modules(self.kernel)
        boot(scenario, self.kernel / f"arch/{self._arch}/boot/Image",
             self._userspace.files(scenario.programs) | modules, directory)
