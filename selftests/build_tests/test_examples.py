# SPDX-License-Identifier: GPL-2.0
"""The example programs build and install as docs/examples.md says.

The scenarios "eyes" and "film" run the programs that the same Makefile installs.
"""

import os
import re
import shutil

import pytest

from panel_tv.workstation import CROSS, TOP, provide

from .commands import fail, succeed


@pytest.fixture
def examples(tmp_path, monkeypatch):
    """A clean copy of examples/."""
    for name in "CC", "CFLAGS", "SYSROOT":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LC_ALL", "C")
    copy = shutil.copytree(TOP / "examples", tmp_path / "examples")
    (tmp_path / "scripts").symlink_to(TOP / "scripts")
    succeed("make", "-C", copy, "clean")
    return copy


def test_build_cross_build_install_and_clean(examples, tmp_path):
    """These steps share a directory, because each must cope with what the one before has left."""
    sources = sorted(examples.rglob("*"))

    succeed("make", "-C", examples, "CFLAGS=-O2 -Wall -Werror")
    assert "usage:" in succeed(examples / "stereo-play", "--help")

    # PKG_CONFIG=false hides any arm64 libdrm that the workstation has.
    root = tmp_path / "a root"
    succeed("make", "-C", examples, "install", f"CROSS_COMPILE={CROSS}", "PKG_CONFIG=false",
            f"DESTDIR={root}", "PREFIX=/usr")
    for name in "stereo-flip", "stereo-play":
        program = root / "usr/bin" / name
        assert re.search("Machine: *AArch64", succeed("readelf", "-h", program))
        assert os.access(program, os.X_OK)

    # That build used the guest's libraries, so naming them as SYSROOT must build nothing again.
    assert "-o stereo" not in succeed("make", "-C", examples, f"CROSS_COMPILE={CROSS}",
                                      f"SYSROOT={provide('guest', 'base')}")

    succeed("make", "-C", examples, "clean", "CC=false")
    assert sorted(examples.rglob("*")) == sources


def test_a_missing_compiler_is_named(examples):
    assert "none-gcc does not run" in fail("make", "-C", examples, "CROSS_COMPILE=none-")


def test_a_missing_libdrm_is_named(examples):
    assert "finds no libdrm" in fail("make", "-C", examples, "PKG_CONFIG=false")


def test_a_wrong_sysroot_is_named(examples, tmp_path):
    assert "SYSROOT has no libdrm" in fail("make", "-C", examples, f"SYSROOT={tmp_path}")
