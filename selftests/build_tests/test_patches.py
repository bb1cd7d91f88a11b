# SPDX-License-Identifier: GPL-2.0
"""Runs "make patches" in a copy of the project, and checks the series against the newest kernel.

"scripts/make-patches --verify" has the slower checks. See docs/upstream.md#checks.
"""

import fcntl
import os
import re
import shutil

import pytest

from panel_tv.datasheets import DATASHEETS
from panel_tv.workstation import CACHE, TOP

from .cache import digest, remembered
from .commands import fail, kernel_source, shell, succeed

pytestmark = [pytest.mark.deep, pytest.mark.xdist_group("patches")]

# Mail, YAML, sed and the shell each treat one of these characters specially.
NAME = "Zoë O'Test & Co"
EMAIL = "zoe@example.org"
USER = f"{NAME} <{EMAIL}>"

DRIVER = "drivers/gpu/drm/panel/innolux-tv"
BINDINGS = "Documentation/devicetree/bindings/display/panel"
LIBRARIES = ["scripts/lib/debian.sh", "scripts/lib/dtschema.sh", "scripts/lib/ktree.sh",
             "scripts/patches/series.sh", "scripts/patches/checks.sh"]


def git_environment(project, settings):
    """Return the environment of a user whose git has these settings and no others."""
    config = project.parent / "gitconfig"
    config.write_text("")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for name, value in settings.items():
        succeed("git", "config", "-f", config, name, value, env=environment)
    # With a fixed date, the same sources give the same patches, so their checks can be cached.
    date = "2026-01-01T00:00:00Z"
    return environment | {"GIT_CONFIG_GLOBAL": str(config), "GIT_CONFIG_NOSYSTEM": "1",
                          "GIT_AUTHOR_DATE": date, "GIT_COMMITTER_DATE": date}


def read_patches(project):
    return {path.name: path.read_text() for path in sorted(project.glob("build/patches/*"))}


def call(script, *arguments):
    """Run functions of scripts/patches/, as a maintainer who has received the series."""
    setup = "use_identity Maintainer maintainer@example.org; need_check_tools"
    shell(LIBRARIES, f"{setup}; {script}", *arguments)


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A copy of the project, in which a user with awkward git settings has run "make patches"."""
    project = tmp_path_factory.mktemp("patches") / "project"
    build_products = shutil.ignore_patterns("*.o", "*.ko", "*.mod*", ".*.cmd", "*.order", "*.gcno",
                                            ".*.d", "__pycache__")
    for name in "docs/ABI", "drivers", "dt-bindings", "kunit", "scripts":
        shutil.copytree(TOP / name, project / name, ignore=build_products)
    for name in "Kconfig", "Makefile":
        shutil.copy(TOP / name, project)

    # Neither of these files may end up in the series.
    (project / "build/patches").mkdir(parents=True)
    (project / "build/patches/0009-stale.patch").touch()
    (project / "drivers/left.mod.c").write_text("/* An earlier build has left this file. */\n")

    succeed("make", "-s", "-C", project, "patches", env=git_environment(project, {
        "user.name": NAME, "user.email": EMAIL,
        "format.signOff": "true", "diff.noprefix": "true", "commit.gpgSign": "true"}))
    return project


@pytest.fixture
def patches(project):
    """The texts of the cover letter and of the three patches."""
    return list(read_patches(project).values())


@pytest.fixture(scope="module")
def applied(project):
    """The directory that apply_series fills. It is in the cache, to keep the kernel's objects."""
    kernel = kernel_source("newest")
    version = succeed("make", "-s", "-C", kernel, "kernelversion").strip()
    directory = CACHE / f"patched-{version}"
    directory.mkdir(exist_ok=True)
    with open(f"{directory}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        call('apply_series "$@"', directory, kernel, project / "build/patches")
        yield directory


def check_once(applied, script, patches):
    """Run a slow check of checks.sh, unless it has passed on the same patches."""
    inputs = [TOP / "scripts/patches/checks.sh", TOP / "scripts/lib/ktree.sh",
              TOP / "scripts/virtual-board/configs/kernel.config", applied / "linux/Makefile"]
    remembered("patches", digest(script, *inputs, *patches), lambda: call(script, applied))


def test_writes_a_cover_letter_and_three_patches(project):
    assert [name[:14] for name in read_patches(project)] == [
        "0000-cover-let", "0001-dt-bindin", "0002-drm-panel", "0003-drm-panel"]


@pytest.mark.parametrize("command, settings, message", [
    pytest.param(["make", "-s", "patches"], {}, "git config --global user.name", id="no identity"),
    pytest.param(["make", "-s", "patches"], {"user.name": NAME}, "user.email", id="no address"),
    pytest.param(["scripts/make-patches", "--force"], {}, "--verify", id="unknown argument"),
])
def test_refuses_and_keeps_the_last_series(project, command, settings, message):
    before = read_patches(project)
    assert message in fail(*command, cwd=project, env=git_environment(project, settings))
    assert read_patches(project) == before


@pytest.mark.parametrize("pattern", [
    pytest.param("Signed-off-by", id="sign-off"),
    pytest.param(r"compat[/_.]|ITV_(HAVE_|OLD_|COMPAT_|HOST_GUARD)|host_guard|bus_register_notifier"
                 r"|links\.status|KERNEL_VERSION|LINUX_VERSION|EXTMOD", id="compat code"),
    pytest.param(r"\*\*\* |@VERSION@|@MODELS@|innolux-tv@example", id="placeholder"),
])
def test_has_no(patches, pattern):
    assert [line for text in patches for line in text.splitlines()
            if re.search(pattern, line)] == []


def test_the_cover_letter_names_every_model(patches):
    assert [model.name for model in DATASHEETS if model.name not in patches[0]] == []


def test_only_the_last_patch_mentions_the_tests(patches):
    """Otherwise the kernel would not build after each patch."""
    _, bindings, driver, tests = patches
    assert re.findall("KUNIT_TEST|tests/", bindings + driver) == []
    assert "KUNIT_TEST" in tests


def test_applies_with_git_am(applied):
    assert succeed("git", f"--git-dir={applied}/git", "rev-list", "--count", "HEAD") == "4\n"


def test_names_the_user_as_author_and_maintainer(applied):
    authors = succeed("git", f"--git-dir={applied}/git", "log", "-3", "--format=%an <%ae>")
    assert authors.splitlines() == [USER] * 3
    linux = applied / "linux"
    for name in "innolux,tv-panel.yaml", "innolux,tv-tcon.yaml":
        assert f"\nmaintainers:\n  - {USER}\n" in (linux / BINDINGS / name).read_text()
    abi = linux / "Documentation/ABI/testing/sysfs-driver-panel-innolux-tv"
    assert f"\nContact:\t{USER}\n" in abi.read_text()
    for path in (f"{DRIVER}/Makefile", f"{DRIVER}/tests/Makefile",
                 f"{BINDINGS}/innolux,tv-tcon.yaml"):
        assert EMAIL in succeed("scripts/get_maintainer.pl", "--no-git", "--no-git-fallback",
                                "--no-rolestats", "-f", path, cwd=linux)


def test_carries_the_sources_less_their_conditions(project, applied):
    """A file that has a condition may lose lines. No line is added or changed in any file."""
    driver = applied / "linux" / DRIVER
    for ours, theirs in (project / "drivers", driver), (project / "kunit", driver / "tests"):
        for path in ours.rglob("*.[ch]"):
            name = path.relative_to(ours)
            if "compat" in name.parts or path.name.endswith(".mod.c"):
                assert not (theirs / name).exists()
                continue
            original, patched = path.read_text(), (theirs / name).read_text()
            if not re.search("ITV_(OLD_|HOST_GUARD|PROVIDER_QUIRKS)", original):
                assert patched == original
                continue
            assert patched
            # Each search of this iterator continues after the line that the last one found.
            remaining = iter(original.splitlines())
            for line in patched.splitlines():
                assert line in remaining, f"{name} has gained a line"


def test_checkpatch_misses_only_the_sign_off(applied, patches):
    check_once(applied, 'check_style "$1"', patches)


def test_builds_in_the_tree_with_no_warning(applied, patches):
    check_once(applied, 'check_build "$1"', patches)


def test_dt_binding_check(applied, patches):
    # This test comes last, because prune_bindings deletes most of the kernel's schemas.
    check_once(applied, 'use_dtschema; prune_bindings "$1"; check_bindings "$1"', [patches[1]])
