# SPDX-License-Identifier: GPL-2.0
"""The build matrix: the driver compiles with W=1 across kernels, architectures and options.

The script build-driver does each build. See docs/upstream.md#the-build-matrix.
"""

import functools
import os
import re
import shutil
from pathlib import Path
from typing import NamedTuple

import pytest

from panel_tv.datasheets import DATASHEETS
from panel_tv.workstation import JOBS, TOP, provide

from .cache import digest, remembered
from .commands import attempt, fail, shell, succeed

pytestmark = pytest.mark.deep


class Row(NamedTuple):
    series: str
    arch: str
    linkage: str
    # The Kconfig options to turn off, and those to set.
    off: tuple = ()
    on: tuple = ()

    @property
    def name(self):
        return "-".join([self.series, self.arch, self.linkage, *(f"no_{o}" for o in self.off)])

    @property
    def options(self):
        return (*self.off, *self.on)

    @property
    def cross(self):
        return {"arm64": "aarch64-linux-gnu-", "arm": "arm-linux-gnueabihf-"}[self.arch]


BUILT_IN_TESTS = ("KUNIT=y", "DRM_PANEL_INNOLUX_TV_KUNIT_TEST=y")
# The driver needs VIDEOMODE_HELPERS. This panel selects it, and needs no backlight class.
SELECT_VIDEOMODE_HELPERS = "DRM_PANEL_ARM_VERSATILE=m"

# Every kernel is built for both architectures, and from 6.1 on with both linkages. Each optional
# subsystem is off alone once, and all are off together on 6.1, whose headers have the fewest stubs.
MATRIX = [
    Row("5.10", "arm64", "module"),
    Row("5.10", "arm", "module"),
    Row("6.1", "arm64", "module", on=("KUNIT=m",)),
    Row("6.1", "arm", "builtin", ("I2C", "PWM", "DEBUG_FS", "BACKLIGHT_CLASS_DEVICE"),
        BUILT_IN_TESTS),
    Row("6.12", "arm", "module", on=("KUNIT=m",)),
    Row("6.12", "arm64", "module", ("PWM",)),
    Row("6.12", "arm64", "builtin", ("I2C",)),
    Row("newest", "arm64", "module", ("BACKLIGHT_CLASS_DEVICE",),
        ("KUNIT=m", SELECT_VIDEOMODE_HELPERS)),
    Row("newest", "arm", "builtin", ("DEBUG_FS",), BUILT_IN_TESTS),
]
MODULES = [row for row in MATRIX if row.linkage == "module"]

# The names of each optional subsystem's functions begin like this.
FUNCTION_PREFIXES = {"I2C": "i2c_", "PWM": "pwm_", "DEBUG_FS": "debugfs_",
                     "BACKLIGHT_CLASS_DEVICE": "devm_backlight_"}


def each(rows):
    return pytest.mark.parametrize("row", [
        pytest.param(row, id=row.name, marks=pytest.mark.xdist_group(row.name)) for row in rows])


@functools.cache
def build(row):
    """Return the directory with the row's results, which build-driver describes."""
    # Preparing a kernel is mostly serial, so under xdist each process builds a row of its own.
    jobs = max(1, JOBS // int(os.environ.get("PYTEST_XDIST_WORKER_COUNT", 1)))
    return Path(succeed(Path(__file__).with_name("build-driver"), row.series, row.arch, row.linkage,
                        *row.options, env={**os.environ, "JOBS": str(jobs)}).strip())


def release(row):
    return (build(row) / "release").read_text().strip()


def undefined_symbols(row):
    listing = succeed(row.cross + "nm", "-u", build(row) / "driver.o")
    return set(re.findall(r"^ +U (\S+)$", listing, re.M))


def make_command(row, sources):
    """Return the start of a command that compiles a copy of the sources for the row's kernel."""
    headers = provide("kernel", "headers", row.series, row.arch, *row.options)
    return ["make", "-s", "-C", headers, f"M={sources}", f"ARCH={row.arch}",
            f"CROSS_COMPILE={row.cross}"]


def once_for_these_sources(row, check):
    """Run a slow check unless it has passed. The results' name is a digest of all their inputs."""
    remembered(check.__name__, digest(build(row).name, Path(__file__)), check)


def test_make_names_a_missing_kernel_tree(tmp_path):
    shutil.copy(TOP / "Makefile", tmp_path)
    output = fail("make", "-C", tmp_path, f"KDIR={tmp_path}/nowhere")
    assert f"No kernel build tree in {tmp_path}/nowhere" in output


@each(MATRIX)
def test_builds_with_no_warning(row):
    assert (build(row) / "log").read_text().strip() == ""


@each(MATRIX)
def test_is_the_kernel_machine_and_linkage_asked_for(row):
    shell(["scripts/lib/ktree.sh"], 'check_config "$@"', build(row) / "config", *row.options)
    elf = succeed("readelf", "-hSW", build(row) / "driver.o")
    assert re.search(r"Machine: *(.*)", elf)[1] == {"arm64": "AArch64", "arm": "ARM"}[row.arch]
    if row.linkage == "module":
        vermagic = succeed("modinfo", "-F", "vermagic", build(row) / "src/panel-innolux-tv.ko")
        assert vermagic.split()[0] == release(row)
    else:
        assert ".initcall6.init" in elf


@each(MATRIX)
def test_calls_a_subsystem_if_and_only_if_it_is_on(row):
    symbols = undefined_symbols(row)
    used = {option for option, prefix in FUNCTION_PREFIXES.items()
            if any(symbol.startswith(prefix) for symbol in symbols)}
    assert used == set(FUNCTION_PREFIXES) - set(row.off)


@each(MATRIX)
def test_leaves_no_symbol_undefined(row):
    """For a module, modpost has checked this too, along with licences and namespaces."""
    exported = set()
    for line in (build(row) / "Module.symvers").read_text().splitlines():
        _, symbol, owner, *_ = line.split()
        if row.linkage == "module" or owner == "vmlinux":
            exported.add(symbol)
    # In built-in code, MODULE_VERSION() uses this function of kernel/params.c, which has no export.
    needed = undefined_symbols(row) - {"__modver_version_show"}
    assert needed
    assert needed - exported == set()


@each([row for row in MATRIX if {"KUNIT=m", "KUNIT=y"} & set(row.on)])
def test_has_the_kunit_suites(row):
    if row.linkage == "module":
        [code] = build(row).glob("src/kunit/*.ko")
    else:
        code = build(row) / "driver.o"
    assert ".kunit_test_suites" in succeed("readelf", "-SW", code)


@each(MODULES)
def test_modules_install(row):
    [module] = (build(row) / "root/lib/modules" / release(row)).rglob("panel-innolux-tv.ko")
    aliases = succeed("modinfo", "-F", "alias", module).splitlines()
    for model in DATASHEETS:
        assert f"of:N*T*C{model.compatible}" in aliases
    version = succeed("modinfo", "-F", "version", module).strip()
    assert f'PACKAGE_VERSION="{version}"' in (TOP / "dkms.conf").read_text().splitlines()


@each(MODULES[:1])
def test_the_build_names_a_missing_option(row, tmp_path):
    """Without these options, the kernel's stubs would only pretend to switch a pin or a supply."""
    def missing_option():
        make = make_command(row, shutil.copytree(build(row) / "src", tmp_path / "src"))
        for option in "CONFIG_GPIOLIB", "CONFIG_REGULATOR":
            header = tmp_path / f"no-{option}.h"
            header.write_text(f"#undef {option}\n")
            output = fail(*make, f"KCFLAGS=-include {header}", "drivers/models/models.o")
            assert re.search(f"panel-innolux-tv needs.*{option}", output), output

    once_for_these_sources(row, missing_option)


# Debian 12's sparse cannot parse the newest kernel's headers.
@each([row for row in MODULES if row.series != "newest"])
def test_sparse_really_checks(row, tmp_path):
    """After an error in a header, sparse reports nothing. So it must find a planted fault."""
    checked = (build(row) / "sparse.calls").read_text().splitlines()
    for path in build(row).glob("src/drivers/**/*.c"):
        name = str(path.relative_to(build(row) / "src"))
        assert any(line.endswith(name) for line in checked), f"sparse never saw {name}"

    def planted_fault():
        sources = shutil.copytree(build(row) / "src", tmp_path / "src")
        with open(sources / "drivers/panel.c", "a") as file:
            file.write("int itv_peek(int __user *p); int itv_peek(int __user *p) { return *p; }\n")
        output = attempt(*make_command(row, sources), "C=1", "drivers/panel.o").stdout
        assert re.search("panel.c.*dereference of noderef expression", output), output

    once_for_these_sources(row, planted_fault)
