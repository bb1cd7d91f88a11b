# SPDX-License-Identifier: GPL-2.0
"""Runs the commands of the Buildroot package and of the Yocto recipes, with Debian's compiler.

Neither Buildroot nor BitBake takes part, so these tests set the variables that those would set.
See docs/install.md#what-is-tested.
"""

import hashlib
import os
import re
import shutil

import pytest

from panel_tv.workstation import CROSS, TOP, provide

from .commands import kernel_source, succeed
from .install.programs import check_programs_start

pytestmark = pytest.mark.deep

BUILDROOT = TOP / "packaging/buildroot"
RECIPES = TOP / "packaging/meta-panel-innolux-tv/recipes-kernel/panel-innolux-tv"

# A Yocto task finds only the programs in HOSTTOOLS and those of its recipe's dependencies. This is
# a part of that set, so check Yocto's meta/conf/bitbake.conf before you add to it.
YOCTO_PROGRAMS = ["cmp", "install", "make", "pkg-config", "pwd", "sh", f"{CROSS}gcc"]


@pytest.fixture(scope="module")
def sysroot():
    return provide("guest", "base")


@pytest.fixture
def environment(sysroot):
    """Both build systems point the compiler and pkg-config at the target's libraries."""
    return {"PATH": os.environ["PATH"], "CC": f"{CROSS}gcc --sysroot={sysroot}",
            "PKG_CONFIG_SYSROOT_DIR": str(sysroot),
            "PKG_CONFIG_LIBDIR": f"{sysroot}/usr/lib/aarch64-linux-gnu/pkgconfig"}


def files_in(directory):
    return sorted(str(path.relative_to(directory)) for path in directory.rglob("*")
                  if path.is_file())


def sources_of(recipe):
    return re.findall(r"file://([^;]*);subdir", (RECIPES / "checkout.inc").read_text() + recipe)


def test_the_recipes_are_current():
    licence = (TOP / "LICENSE").read_bytes()
    [hashes] = BUILDROOT.glob("package/*/*.hash")
    assert f"sha256  {hashlib.sha256(licence).hexdigest()}  LICENSE\n" in hashes.read_text()
    assert (f'LICENSE;md5={hashlib.md5(licence).hexdigest()}"'
            in (RECIPES / "checkout.inc").read_text())

    recipes = [path.read_text() for path in RECIPES.glob("*.bb")]
    assert len(recipes) == 3
    for recipe in recipes:
        assert "\nrequire checkout.inc\n" in recipe
        assert len(sources_of(recipe)) > 1
        assert [name for name in sources_of(recipe) if not (TOP / name).exists()] == []


def run_buildroot_package(output, options, environment):
    succeed("make", "-f", TOP / "selftests/build_tests/install/buildroot.mk", f"O={output}",
            f"BR2_EXTERNAL_PANEL_INNOLUX_TV_PATH={BUILDROOT}", f"TARGET_CC={environment['CC']}",
            f"LINUX_DIR={kernel_source('6.12')}", *(f"{option}=y" for option in options),
            env=environment)
    return files_in(output / "target")


def test_buildroot_installs_no_program_unless_it_is_chosen(tmp_path, environment):
    assert run_buildroot_package(tmp_path, [], environment) == [
        "etc/init.d/S05panel-innolux-tv", "lib/modprobe.d/zz-panel-innolux-tv.conf"]


def test_buildroots_options_build_the_programs(tmp_path, environment, sysroot):
    [menu] = BUILDROOT.glob("package/*/Config.in")
    options = ["BR2_PACKAGE_HAS_UDEV", *re.findall(r"^config (\w+)", menu.read_text(), re.M)]
    assert run_buildroot_package(tmp_path, options, environment) == [
        "lib/modprobe.d/zz-panel-innolux-tv.conf", "lib/udev/rules.d/60-panel-innolux-tv.rules",
        "usr/bin/panel-selftest", "usr/bin/stereo-play"]
    check_programs_start(tmp_path / "target/usr/bin", "arm64", sysroot)


def run_yocto_recipe(name, source, image, environment):
    """Unpack a recipe's sources, and run its two tasks, which are shell functions."""
    recipe = (RECIPES / f"{name}.bb").read_text()
    source.mkdir()
    succeed("cp", "-r", "--parents", *sources_of(recipe), source, cwd=TOP)
    script = ['oe_runmake() { make "$@"; }',
              *(f'CFLAGS="$CFLAGS {flags}"'
                for flags in re.findall(r'^CFLAGS \+= "(.*)"$', recipe, re.M)),
              *re.findall(r"^do_\w+\(\) \{$.*?^\}$", recipe, re.M | re.S),
              "do_compile", "do_install"]
    # Yocto's flags map the source directory out of the program.
    variables = {"S": str(source), "D": str(image), "bindir": "/usr/bin",
                 "STAGING_KERNEL_DIR": str(kernel_source("6.12")),
                 "CFLAGS": f"-g -ffile-prefix-map={source}=/usr/src/debug",
                 "LDFLAGS": "-Wl,--hash-style=both"}
    succeed("sh", "-euc", "\n".join(script), cwd=source, env=environment | variables)


def test_yoctos_recipes_build_the_programs(tmp_path, environment, sysroot):
    image, programs = tmp_path / "image", tmp_path / "hosttools"
    programs.mkdir()
    for name in YOCTO_PROGRAMS:
        (programs / name).symlink_to(shutil.which(name))
    environment["PATH"] = str(programs)

    for name in "panel-innolux-tv-selftest", "panel-innolux-tv-stereo-play":
        run_yocto_recipe(name, tmp_path / name, image, environment)
    assert files_in(image) == ["usr/bin/panel-selftest", "usr/bin/stereo-play"]
    check_programs_start(image / "usr/bin", "arm64", sysroot)

    # Yocto refuses a program that was linked without its LDFLAGS, or that holds a build path.
    for program in (image / "usr/bin").iterdir():
        assert "(HASH)" in succeed("readelf", "--dynamic", program)
        for path in tmp_path, kernel_source("6.12"):
            assert bytes(path) not in program.read_bytes()
