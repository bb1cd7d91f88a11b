# SPDX-License-Identifier: GPL-2.0
"""The command itself, the report that programs get, and files that are not a board's tree."""

import gzip
import os
import random
import subprocess

import pytest

from panel_tv.devicetree import dtb
from panel_tv.devicetree.check import check_tree
from panel_tv.devicetree.finding import Code, Level
from panel_tv.workstation import TOP

from .trees import BOARD, FITS, TCON, TIMING, as_file, check, check_bytes, dtc

SCRIPT = TOP / "scripts/check-tree"


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, cwd="/", **options)


@pytest.mark.parametrize("changes, status, text",
                         [("", 0, "no errors"), ("&panel { x; };", 1, "1 error,")])
def test_status_through_a_symlink(changes, status, text, tmp_path):
    link = tmp_path / "link"
    link.symlink_to(SCRIPT)
    with as_file(dtc(BOARD + changes)) as path:
        result = run(link, path)
    assert (result.returncode, result.stderr) == (status, "")
    assert text in result.stdout


def test_help():
    assert "check-tree BOARD.dtb" in run(SCRIPT, "--help").stdout


@pytest.mark.parametrize("arguments, cause", [
    ([], "BOARD.dtb"), (["one.dtb", "two.dtb"], "BOARD.dtb"),
    (["no such.dtb"], "No such file"), (["."], "a directory")])
def test_bad_arguments(arguments, cause):
    result = run(SCRIPT, *arguments)
    assert (result.returncode, result.stdout) == (2, "")
    assert cause in result.stderr


def test_missing_libraries_outside_debian(tmp_path):
    # -S hides the installed libraries, and the empty PATH hides dpkg.
    with as_file(dtc(BOARD)) as path:
        result = run("/usr/bin/python3", "-S", SCRIPT, path, env={"PATH": str(tmp_path)})
    assert (result.returncode, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    assert "python3-jsonschema" in line and "python3-yaml" in line


def test_a_timing_that_cannot_be_checked_says_so(tmp_path):
    with as_file(dtc(BOARD + TIMING)) as path:
        result = run(SCRIPT, path, env={**os.environ, "PANEL_CACHE": tmp_path, "HOSTCC": "false"})
    assert "warning: /panel/panel-timing: its totals and rate were not checked" in result.stdout


def test_a_program_gets_the_codes_and_the_printed_lines():
    changes = TIMING + FITS + '&dsi { status = "disabled"; }; &vcc { regulator-always-on; };'
    with as_file(dtc(BOARD + changes)) as path:
        report = check_tree(dtb.read(path))
    assert [(finding.level, finding.code) for finding in report.findings] == [
        (Level.ERROR, Code.DISABLED), (Level.WARNING, Code.SEQUENCE)]
    assert report.has_errors
    assert check(changes) == (1, report.lines, "")


def test_other_files():
    good = dtc(BOARD)
    for data, cause in (
            (b"", "it is empty"), (BOARD.encode(), "it is a source file"),
            (b"\x7fELF" * 99, "no compiled device tree"), (gzip.compress(good), "gunzip"),
            (good[:-1], "cut short"), (good[:6], "cut short"),
            (good[:56] + b"\xff" * (len(good) - 56), "damaged"),
            (dtc("/dts-v1/; /plugin/; &gpio { x; };"), "fdtoverlay -i BOARD.dtb"),
            (dtc("/dts-v1/; / { images { fdt-1 { }; }; };"), "FIT image")):
        status, lines, error = check_bytes(data)
        assert (status, lines) == (2, []), cause
        assert cause in error


def test_padding_after_the_tree():
    status, _, _ = check_bytes(dtc(BOARD) + bytes(5000))
    assert status == 0


def test_damage_never_ends_in_a_traceback():
    good, chance, statuses = dtc(BOARD + TCON), random.Random(1), set()
    for _ in range(400):
        data = bytearray(good)
        for _ in range(3):
            data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        status, _, _ = check_bytes(data)
        statuses.add(status)
    assert statuses == {0, 1, 2}
