# SPDX-License-Identifier: GPL-2.0
"""scripts/board try and make demo from end to end. Each test boots the virtual board once.

Both commands are products, so the tests run them in a copy of the checkout that lacks selftests/.
"""

import os
import pty
import re
import select
import subprocess
import sys

import pytest

from panel_tv.workstation import CROSS, run

from .command import run_try

pytestmark = pytest.mark.xdist_group("board-command")

PROGRAM = r"""
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    printf("given %s\n", argv[1]);
    fflush(stdout);

    /* It leaves a process behind, which must not keep the virtual board running. */
    return system("cat note /sys/class/backlight/lamp/max_brightness;"
                  "cd /sys/kernel/debug/virtual-board;"
                  "grep -o '^0 4 ' v546hk3_ps5/vcc/state v546/light/state;"
                  "sleep 99999999 &");
}
"""
# "make demo" boots another kernel than the rest of "make test" does. This runs the same code on
# the kernel that is already there.
DEMO_ON_DEFAULT_KERNEL = """
import sys
from panel_tv import datasheets
from panel_tv.board import build, demo
sys.exit(not demo.run(build.with_driver("debian", "6.12"), datasheets.find("v546hk3-ps5")))
"""
# This only guards against a prompt that never comes.
TIMEOUT_S = 900


def test_try_runs_a_program_on_a_correct_tree(checkout, board, tmp_path):
    run(CROSS + "gcc", "-x", "c", "-o", tmp_path / "my app", "-", stdin=PROGRAM)
    (tmp_path / "note").write_text("from the file\n")
    done = run_try(checkout, board(), "--run", "my app", "--arg", "two 'words'", "--file", "note")

    assert done.returncode == 0, done.stdout + done.stderr
    assert "given two 'words'\nfrom the file\n2\n" in done.stdout
    # After two cycles each signal is low and has had four edges, under both of the model's names.
    assert "v546hk3_ps5/vcc/state:0 4 \nv546/light/state:0 4 \n" in done.stdout
    assert re.search(r"(?s)Replaced:\n  /encoder.* vcc +1\n.*\nt5 .* ok\n", done.stdout)
    assert "check-tree, on the whole tree:\n" in done.stdout
    assert done.stdout.endswith("\nPASS: on the virtual board, /tv lights within the rules.\n")
    for name in ("virtual-board.dts", "kernel.log", "v546hk3_ps5.vcd", "v546hk3_ps5.svg"):
        assert (checkout / "build/try-kiosk" / name).stat().st_size


def test_try_fails_a_wrong_tree_and_a_failed_script(checkout, board):
    done = run_try(checkout, board("&vcc { gpio = <&banks 1 4 1>; };"), "--shell", stdin="exit 3\n")

    assert done.returncode == 1, done.stdout + done.stderr
    assert "specifies active low - ignored" in done.stdout
    assert "FAIL: /tv: broken at the connector: " in done.stdout
    assert "ended with status 3" in done.stdout
    assert "PASS" not in done.stdout


def test_try_gives_a_prompt_on_a_terminal(checkout, board):
    terminal, child_end = pty.openpty()

    def wait_for(text):
        shown = b""
        while text not in shown:
            assert select.select([terminal], [], [], TIMEOUT_S)[0], shown
            shown += os.read(terminal, 4096)

    process = subprocess.Popen([checkout / "scripts/board", "try", board(), "--shell"],
                               stdin=child_end, stdout=child_end, stderr=child_end)
    os.close(child_end)
    try:
        wait_for(b"board# ")
        # cat goes on to read the terminal, until Ctrl-C ends it.
        os.write(terminal, b"cat /sys/kernel/debug/panel-innolux-tv/tv/status -\n")
        wait_for(b"model: V546HK3-PS5")
        os.write(terminal, b"\x03")
        wait_for(b"board# ")
        os.write(terminal, b"exit\n")
        wait_for(b"PASS: on the virtual board, /tv broke no rule")
        assert process.wait() == 0
    finally:
        process.kill()
        os.close(terminal)


def test_try_exits_with_2_for_bad_input(checkout, tmp_path):
    done = run_try(checkout, tmp_path / "missing.dtb")

    assert (done.returncode, done.stdout) == (2, "")
    assert re.fullmatch(r"board: .*missing.dtb: No such file.*\n", done.stderr)


def check_demo(checkout, done):
    assert done.returncode == 0, done.stdout + done.stderr
    assert "$ modprobe panel-innolux-tv\n" in done.stdout
    assert "model: V546HK3-PS5\n" in done.stdout
    assert re.search(r"(?s) light +1\n.*\nt5 .* ok\n.*\nPASS", done.stdout)
    assert (checkout / "build/demo/timing.svg").stat().st_size


def test_demo_lights_a_panel(checkout):
    check_demo(checkout, subprocess.run([sys.executable, "-E", "-c", DEMO_ON_DEFAULT_KERNEL],
                                        cwd=checkout / "scripts", text=True, capture_output=True))


@pytest.mark.deep
def test_make_demo_lights_a_panel(checkout):
    check_demo(checkout, subprocess.run(["make", "demo"], cwd=checkout, text=True,
                                        capture_output=True))
