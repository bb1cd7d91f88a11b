# SPDX-License-Identifier: GPL-2.0
"""A fault of the workstation gets one line and status 2."""

import os
import signal

import pytest

from panel_tv.workstation import TOP

from .environment import shell, stand_ins, tool

FULL = "No space left on device"
ADVICE = "PANEL_CACHE chooses another directory for the cache"


def assert_fault(result, *lines):
    assert (result.returncode, result.stderr.splitlines()) == (2, list(lines))


@pytest.mark.parametrize("expression", [
    "print('x')", "print('x' * 100000)", "print('help'), sys.exit(0)"])
def test_output_to_a_full_disk(expression):
    with open("/dev/full", "w") as full:
        assert_fault(tool(expression, stdout=full), f"tool: {FULL}")


def test_errors_to_a_full_disk_too():
    with open("/dev/full", "w") as full:
        assert tool("print('x')", stdout=full, stderr=full).returncode == 2


def test_a_reader_that_has_gone_is_no_fault():
    reader, writer = os.pipe()
    os.close(reader)
    with open(writer, "w") as pipe:
        result = tool("print('x')", stdout=pipe)
    assert (result.returncode, result.stderr) == (128 + signal.SIGPIPE, "")


@pytest.mark.parametrize("expression, line", [
    ("bytearray(2**60)", "the workstation is out of memory"),
    ("open('/dev/null/x')", "/dev/null/x: Not a directory"),
    ("run('no-such-program')", "no-such-program: No such file or directory"),
    ("run('cp', TOP / 'LICENSE', '/dev/full')", f"cp: {FULL}")])
def test_other_faults(expression, line):
    assert_fault(tool(expression), f"tool: {line}")


def test_a_read_only_cache(tmp_path):
    tmp_path.chmod(0o555)
    assert_fault(tool("(CACHE / 'x').mkdir()", PANEL_CACHE=tmp_path),
                 f"tool: {tmp_path}/x: Permission denied; {ADVICE}")
    assert_fault(shell('cached "$CACHE/x" Filling true', PANEL_CACHE=tmp_path),
                 f"tool: {tmp_path}/x.lock: Permission denied; {ADVICE}")


def test_a_set_up_scripts_line_is_the_only_one():
    assert_fault(tool("provide('guest', 'base')", PANEL_CACHE="/dev/null/cache"),
                 f"guest: /dev/null/cache: Not a directory; {ADVICE}")


def test_a_step_that_fills_the_disk(tmp_path):
    result = shell(f'step Filling sh -c "seq 30; cp \'{TOP}/LICENSE\' /dev/full"',
                   PANEL_CACHE="/cache", TMPDIR=tmp_path)
    assert_fault(result, "Filling",
                 f"tool: {FULL}; the cache is /cache, and temporary files are in {tmp_path}")


def test_a_step_that_cannot_have_a_log():
    assert_fault(shell("step Filling true", TMPDIR="/dev/null"),
                 "tool: cannot write in /dev/null: Not a directory")


def test_a_step_gives_its_cause_once():
    assert_fault(shell("step Filling die no luck"), "Filling", "tool: no luck")
    assert_fault(shell("step Filling sh -c 'echo why; false'"),
                 "Filling", "why", "tool: failed: Filling")


def test_a_number_of_jobs_that_is_none():
    assert_fault(tool("provide('guest', 'base')", JOBS="many"),
                 "guest: JOBS is 'many', not a number above 0")


def test_a_package_is_named_before_it_is_installed_and_needs_no_cache(tmp_path):
    path = stand_ins(tmp_path, dpkg_query="exit 1", sudo='exec "$@"',
                     apt_get=f'echo "$*" >>"{tmp_path}/calls"')
    result = tool("need_programs(no_such_program='its-package')", PATH=path,
                  PANEL_CACHE="/dev/null/cache")
    assert (result.returncode, result.stdout) == (0, "")
    assert result.stderr.splitlines()[0] == "Installing packages: its-package"
    assert (tmp_path / "calls").read_text().endswith(" its-package\n")


def test_sudo_that_refuses(tmp_path):
    path = stand_ins(tmp_path, dpkg_query="exit 1", sudo="exit 1", id="echo 1000")
    assert_fault(tool("need('a', 'b')", PATH=path), "Installing packages: a b",
                 "-c: sudo failed, so install these packages yourself: a b")
