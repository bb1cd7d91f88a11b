# SPDX-License-Identifier: GPL-2.0
"""Adds what only the tests need to the virtual board: test programs, KUnit and gcov."""

import tempfile
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from panel_tv.board import initramfs, modules, userspace
from panel_tv.board.build import Build
from panel_tv.board.builddir import build_directory, make, sources, stripped
from panel_tv.workstation import TOP, Failure, provide, run

from . import models_header
from .scenario import DEFAULT_SERIES, Scenario

DRIVER_AND_KUNIT = (*modules.DRIVER_SOURCES, "kunit/**/*")

_KUNIT_MODULE = "panel-innolux-tv-kunit.ko"


@cache
def _kselftest_program(series: str, arch: str, name: str) -> bytes:
    """Build one program of selftests/kselftest/Makefile, with the harness of this kernel."""
    root, cross = userspace.debian_root(arch), userspace.CROSS_PREFIXES[arch]
    source = provide("kernel", "source", series)
    compiler = run(cross + "gcc", "-dumpfullversion").strip()
    files = sources("examples/**/*.[ch]", "examples/Makefile", "examples/*.mk",
                    "selftests/kselftest/**/*")
    files["selftests/kselftest/lib/models.h"] = models_header.text()
    with build_directory(f"programs-{source.parent.name}-{root.name}-{compiler}", files) as top:
        directory = top / "selftests/kselftest"
        make(directory, f"GUEST={root}", f"KERNEL_SOURCE={source}", f"CROSS_COMPILE={cross}", name)
        return (directory / name).read_bytes()


def _upstream_sources(with_compat: bool) -> initramfs.Files:
    """Return the driver as the patches have it. An older kernel needs compat/ to build that."""
    with tempfile.TemporaryDirectory() as directory:
        driver = provide("../selftests/upstream/write-driver", directory)
        files = {f"drivers/{name}": data for name, data in sources("**/*", base=driver).items()}
    files |= sources("Makefile") | sources("Kbuild", base=TOP / "selftests/upstream")
    if with_compat:
        files |= sources("compat/**/*", base=TOP / "drivers")
    return files


def _gcov_notes(directory: Path, files: Iterable[str]) -> initramfs.Files:
    """Return the compiler's notes by base name, which is how the guest saves its counters.

    They are found from the list of sources, because a source that has moved leaves old notes.
    """
    notes: initramfs.Files = {}
    for name in files:
        path = (directory / name).with_suffix(".gcno")
        if name.startswith("drivers/") and name.endswith(".c") and path.exists():
            if path.name in notes:
                raise Failure(f"{name}: gcov needs each of the driver's files named differently")
            notes[path.name] = path.read_bytes()
    return notes


class ScenarioBuild(Build):
    """A kernel of scripts/kernel, with the driver built from the given sources.

    kind is that script's command: board (with sanitizers), kcsan, kunit or debian (packaged).
    directory_name keeps the objects of different sources apart, so that make has little to do.
    """

    def __init__(self, kind: str, series: str, directory_name: str, driver: initramfs.Files, *,
                 arch: str = "arm64", with_kunit: bool = False) -> None:
        userspace.debian_root(arch)
        if kind == "debian":
            kernel = provide("kernel", kind, series, arch)
            # Any kselftest harness will do, and this spares the download of another source tree.
            self._harness_series = DEFAULT_SERIES
        else:
            kernel = provide("kernel", kind, series)
            self._harness_series = series

        # The gcov counters give the coverage, and show the benchmark when the driver runs.
        options = ["W=1", "GCOV_PROFILE=y",
                   f"CONFIG_DRM_PANEL_INNOLUX_TV_KUNIT_TEST={'m' if with_kunit else ''}"]
        if kind == "kunit":
            # This kernel has -Os, to build sooner. KUnit would take half as long again with it.
            options.append("KCFLAGS=-O2")
        with build_directory(f"{kernel.name}/{directory_name}", driver) as directory:
            make(directory, f"KDIR={kernel}", *options)
            ours = {path.name: stripped(path) for path in directory.glob("*.ko")}
            if with_kunit:
                ours[_KUNIT_MODULE] = stripped(directory / "kunit" / _KUNIT_MODULE)
            self.gcov_notes = _gcov_notes(directory, driver)
        # "try" builds for a packaged kernel too, and shares these objects.
        ours |= modules.board_modules(kernel, strict=kind != "debian")
        super().__init__(kernel, ours, arch)

    def program_files(self, name: str) -> initramfs.Files:
        if name in userspace.DEBIAN_PROGRAMS:
            return super().program_files(name)
        script = TOP / "selftests/guest" / name
        if script.exists():
            return {f"usr/bin/{name}": script.read_bytes()}
        return {f"usr/bin/{name}": _kselftest_program(self._harness_series, self._arch, name)}


@cache
def _build(kind: str, series: str, arch: str, with_kunit: bool, upstream: bool) -> ScenarioBuild:
    if upstream:
        name, driver = "upstream", _upstream_sources(with_compat=series != "newest")
    else:
        name, driver = "tests", sources(*DRIVER_AND_KUNIT)
    return ScenarioBuild(kind, series, name, driver, arch=arch, with_kunit=with_kunit)


def runs_kunit(scenario: Scenario) -> bool:
    return "kunit" in scenario.programs


def build_for(scenario: Scenario, kind: str, series: str) -> ScenarioBuild:
    """Return the build that this scenario needs. Scenarios with the same needs share one."""
    return _build(kind, series, scenario.arch, runs_kunit(scenario), scenario.upstream)
