# SPDX-License-Identifier: GPL-2.0
"""The command itself: its arguments, its options and its exit status."""

import json
import os

import pytest

from .command import SCRIPT, run, run_here
from .trees import BOARD, FITS, TIMING, as_file, check, dtc

ERROR = '&dsi { status = "disabled"; };'
WARNING = "&vcc { regulator-always-on; };"
# The tool gives a note on a transmitter that it does not know.
NOTE = '&bridge { compatible = "test,fpga"; };'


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
    ([], "BOARD.dtb"), (["one.dtb", "--jsno"], "--jsno"), (["one.dtb", "-I", "no"], "-I no: "),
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


def test_a_timing_that_cannot_be_checked_is_no_fault_of_the_tree(tmp_path):
    with as_file(dtc(BOARD + TIMING)) as path:
        result = run(SCRIPT, path, env={**os.environ, "PANEL_CACHE": tmp_path, "HOSTCC": "false"})
    assert (result.returncode, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    assert "validator" in line


def test_an_unwritable_cache_does_not_change_the_verdict():
    with as_file(dtc(BOARD + TIMING + FITS)) as path:
        result = run(SCRIPT, "--strict", path, env={**os.environ, "PANEL_CACHE": "/dev/null/cache"})
    assert (result.returncode, result.stderr) == (0, "")


def test_missing_programs_outside_debian(tmp_path):
    with as_file(BOARD.encode()) as path:
        result = run(SCRIPT, path, env={"PATH": str(tmp_path)})
    assert (result.returncode, result.stderr) == (
        2, "check-tree: install the program cpp (cpp) and dtc (device-tree-compiler)\n")


@pytest.mark.parametrize("changes, first_word, status, strict_status", [
    (NOTE, "note:", 0, 0), (WARNING, "warning:", 0, 1), (ERROR, "error:", 1, 1)])
def test_strict_fails_on_a_warning_and_prints_the_same(changes, first_word, status, strict_status):
    with as_file(dtc(BOARD + changes)) as path:
        usual, strict = run_here(path), run_here(path, "--strict")
        as_json = run_here("--json", "--strict", path)
    assert usual.stdout.split()[0] == first_word
    assert (usual.returncode, strict.returncode) == (status, strict_status)
    assert strict.stdout == usual.stdout
    assert as_json.returncode == strict_status
    assert json.loads(as_json.stdout)["passed"] is (strict_status == 0)


def test_json_has_what_the_text_has():
    with as_file(dtc(BOARD + ERROR + WARNING + NOTE)) as path:
        result = run_here(path, "--json")
    report = json.loads(result.stdout)
    findings = report.pop("findings")
    assert (result.returncode, report) == (1, {
        "passed": False, "counts": {"error": 1, "warning": 1, "note": 1},
        "checked": [{"path": "/panel", "compatible": "innolux,v546hk3-ps5"}]})
    assert [finding["code"] for finding in findings[:2]] == ["disabled", "sequence"]
    _, (*lines, _), _ = check(ERROR + WARNING + NOTE)
    assert ["{level}: {path}: {text}".format(**finding) for finding in findings] == lines


def test_json_prints_nothing_for_bad_input():
    result = run_here("--json", "no such.dtb")
    assert (result.returncode, result.stdout) == (2, "")
