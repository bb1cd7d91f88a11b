# SPDX-License-Identifier: GPL-2.0
"""Where the cache and the results go, which the shell scripts and Python must agree on."""

import os
import pwd
import shutil
import subprocess
from pathlib import Path

import pytest

from panel_tv.workstation import TOP

from .environment import python, shell, tool

SHARED_CODE = ("scripts/lib/common.sh", "scripts/panel_tv/__init__.py",
               "scripts/panel_tv/workstation.py")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A copy of the shared code, in a directory below the current one with a space in its name."""
    monkeypatch.chdir(tmp_path)
    top = tmp_path / "my checkout"
    for name in SHARED_CODE:
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(TOP / name, top / name)
    return top


def value(name, **options):
    """Return TOP, CACHE or BUILD, after checking that it is the same in both languages."""
    from_shell = shell(f'echo "${name}"', **options)
    from_python = python(f"print({name})", **options)
    assert (from_shell.stderr, from_python.stderr) == ("", "")
    assert from_shell.stdout == from_python.stdout
    return Path(from_shell.stdout.removesuffix("\n"))


def test_an_unset_home():
    assert value("CACHE") == Path(pwd.getpwuid(os.getuid()).pw_dir, ".cache/panel-innolux-tv")


@pytest.mark.parametrize("variable, cache", [
    ("PANEL_CACHE", "here"), ("XDG_CACHE_HOME", "here/panel-innolux-tv"),
    ("HOME", "here/.cache/panel-innolux-tv")])
def test_a_relative_cache(variable, cache, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert value("CACHE", **{variable: "here"}) == tmp_path / cache
    in_a_child = shell("""cd /; bash -c '. "$TOP/scripts/lib/common.sh"; echo "$CACHE"'""",
                       **{variable: "here"})
    assert in_a_child.stdout == f"{tmp_path / cache}\n"


def test_a_relative_checkout_with_a_space(checkout):
    assert value("BUILD", top=checkout.name, CDPATH=checkout.parent) == checkout / "build"


@pytest.mark.parametrize("has_build", [False, True])
def test_a_read_only_checkout(has_build, checkout):
    if has_build:
        (checkout / "build").mkdir(0o555)
    else:
        checkout.chmod(0o555)
    assert value("BUILD", top=checkout, PANEL_CACHE="/cache") == Path("/cache/build")


def test_a_packaged_tool_installs_nothing(checkout):
    (checkout / "scripts/lib/common.sh").unlink()
    result = tool("need_programs(no_such_program='its-package')", top=checkout)
    assert (result.returncode, result.stderr) == (
        2, "tool: install the program no_such_program (its-package)\n")


def cache_for_building(cache):
    return shell('prepare_to_build; printenv PANEL_CACHE; echo "$CACHE"', PANEL_CACHE=cache)


def test_kbuild_can_use_an_ordinary_cache():
    cache = "/jobs/work@2/a+b_c-1.0"
    result = cache_for_building(cache)
    assert (result.stdout.split(), result.stderr) == ([cache, cache], "")


@pytest.mark.parametrize("name", ["my cache", "a:b", "a#b", "link"])
def test_a_cache_that_kbuild_cannot_use_is_replaced(name, tmp_path):
    (tmp_path / "link").symlink_to("my cache")
    result = cache_for_building(tmp_path / name)
    exported, substitute = map(Path, result.stdout.splitlines())
    assert substitute.parent == Path("/var/tmp")
    mode = substitute.stat().st_mode
    substitute.rmdir()
    assert (exported, mode & 0o777) == (substitute, 0o700)
    assert result.stderr.endswith(f", so the cache is {substitute}\n")


def test_a_substitute_that_is_not_ours_is_refused(tmp_path):
    substitute = Path(cache_for_building(tmp_path / "my cache").stdout.splitlines()[0])
    substitute.rmdir()
    substitute.symlink_to(tmp_path)
    result = cache_for_building(tmp_path / "my cache")
    substitute.unlink()
    assert (result.returncode, result.stdout) == (2, "")
    assert "set PANEL_CACHE to a path with no space" in result.stderr


def test_autocrlf_leaves_the_scripts_as_they_are(checkout):
    def git(*arguments):
        subprocess.run(["git", "-c", "core.autocrlf=true", *arguments], cwd=checkout, check=True,
                       capture_output=True, env={"PATH": os.environ["PATH"]})

    shutil.copy(TOP / ".gitattributes", checkout)
    git("init")
    git("add", ".")
    shutil.rmtree(checkout / "scripts")
    git("checkout-index", "--all", "--force")
    for name in SHARED_CODE:
        assert (checkout / name).read_bytes() == (TOP / name).read_bytes()
