# SPDX-License-Identifier: GPL-2.0
"""A fault of the workstation gets one line and status 2, or else does no harm."""

import os
import resource

import pytest

from ..workstation.environment import stand_ins
from .tool import run_script

LEGAL = "148.5 1920 2008 2052 2200 1080 1100 1105 1125"


def check(cache, preexec_fn=None, **variables):
    inherited = {name: value for name, value in os.environ.items() if name != "HOSTCC"}
    return run_script("v546hk3", "--check", LEGAL, preexec_fn=preexec_fn,
                      env={**inherited, "PANEL_CACHE": str(cache), **variables})


def only_line(result):
    assert (result.returncode, result.stdout) == (2, "")
    [line] = result.stderr.splitlines()
    return line


def test_a_cache_that_cannot_be_written_does_no_harm(tmp_path):
    # Permissions would not stop root, but nobody can make a directory inside a file.
    (tmp_path / "file").touch()
    result = check(tmp_path / "file/cache", TMPDIR=str(tmp_path))
    assert (result.returncode, result.stderr) == (0, "")
    assert os.listdir(tmp_path) == ["file"]


def test_a_damaged_library_in_the_cache_is_replaced(tmp_path):
    assert check(tmp_path).returncode == 0
    [library] = tmp_path.iterdir()
    library.write_bytes(b"")
    assert check(tmp_path).returncode == 0
    assert check(tmp_path, HOSTCC="false").returncode == 0


def test_a_missing_compiler_is_named_where_it_cannot_be_installed(tmp_path):
    assert only_line(check(tmp_path, PATH=str(tmp_path))).endswith(": gcc libc6-dev")


def test_a_wrong_hostcc_is_named(tmp_path):
    assert "HOSTCC is 'none-gcc'" in only_line(check(tmp_path, HOSTCC="none-gcc"))


@pytest.mark.parametrize("commands, cause", [
    ('exec cc -nostdinc "$@"', "stdbool.h"),
    ("echo 'ld: final link failed: No space left on device' >&2\n"
     "echo 'collect2: error: ld returned 1 exit status' >&2; exit 1", "No space left on device"),
])
def test_a_compiler_that_fails_gets_one_line(tmp_path, commands, cause):
    stand_ins(tmp_path, compiler=commands)
    assert cause in only_line(check(tmp_path, HOSTCC=str(tmp_path / "compiler")))


def test_no_room_for_any_file(tmp_path):
    def forbid_writing():
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    assert "the driver's validator" in only_line(check(tmp_path, preexec_fn=forbid_writing))
