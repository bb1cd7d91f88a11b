# SPDX-License-Identifier: GPL-2.0
"""What a pipeline gets from try: the verdict, the files and the screenshot. Each test boots."""

import os
import signal
import subprocess

import pytest
from PIL import Image

from panel_tv.workstation import CROSS, run

from .command import failures, junit_cases, run_try

NOT_UTF_8 = os.fsdecode(b"caf\xe9")
# This is how a program would open a file of the workstation's if QEMU had semihosting.
SEMIHOSTING = r"""
#include <string.h>

int main(int argc, char **argv)
{
    long open_for_writing[] = { (long)argv[1], 4, strlen(argv[1]) };

    asm volatile("mov x0, 1; mov x1, %0; hlt 0xf000" : : "r"(open_for_writing) : "x0", "x1",
                 "memory");
    return 0;
}
"""


def test_all_modes_and_the_test_pattern(checkout, board, tmp_path):
    (tmp_path / "board.dts").write_text("the user's own")
    (tmp_path / "short.dtso").write_text("""/dts-v1/; /plugin/;
        &tv { innolux,power-off-ms = <100>; mode-3d-gpios = <&expander 1 0>; };""")
    done = run_try(checkout, board(), "short.dtso", "--all-modes", "--out", ".",
                   "--screenshot", "new/screen.png", "--junit", "new/junit.xml")

    assert failures(done) == []
    assert "lighting in mode 2 of 2, at 1920x1080-50.00Hz\n" in done.stdout
    assert done.stdout.count("switching to 3D and back\n") == 2
    assert done.stdout.endswith(" But the tree's own delays have relaxed T4's minimum from 1000 to "
                                "100 ms.\n")
    assert (tmp_path / "board.dts").read_text() == "the user's own"
    assert (tmp_path / "v546hk3_ps5.vcd").stat().st_size
    assert not any(junit_cases(tmp_path / "new/junit.xml").values())
    assert "have relaxed T4's minimum" in (tmp_path / "new/junit.xml").read_text()
    with Image.open(tmp_path / "new/screen.png") as screen:
        # SMPTE's colour bars begin with grey and yellow, and end with blue.
        assert screen.size == (1920, 1080)
        assert [screen.getpixel((x, 0)) for x in (0, 400, 1919)] == [
            (192, 192, 192), (192, 192, 0), (0, 0, 192)]


def test_an_error_of_check_tree_fails_a_panel_that_lights(checkout, board, tmp_path):
    tree = board('/ { led { compatible = "test,led"; gpios = <&expander 0 0>; }; };')
    done = run_try(checkout, tree, "--junit", "junit.xml")

    failure, = failures(done)
    assert failure.startswith("check-tree: /tv/sellvds-gpios: ")
    cases = junit_cases(tmp_path / "junit.xml")
    assert {name: message for name, message in cases.items() if message} == {
        "check-tree finds no error": failure}


def test_files_come_back_and_a_dark_picture_does_not(checkout, board, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / NOT_UTF_8).write_text("a menu")
    for stale in ("out/absent", "screen.png"):
        (tmp_path / stale).write_text("from an earlier run")
    # The large file is more than the outbox holds at once.
    done = run_try(checkout, board(), "--shell", "--out", "out", "--junit", "junit.xml",
                   "--collect", "it's $HOME", "--collect", "/tmp/large", "--collect", "absent",
                   "--collect", "/proc/self/mem", "--file", NOT_UTF_8, "--collect", NOT_UTF_8,
                   "--screenshot", "screen.png", stdin=r"""
        sed -n 's/SigIgn:./ignores: /p' /proc/self/status
        setsid sh -c 'while sleep 1; do echo a daemon; done' &
        printf 'a\0b' >"it's \$HOME"
        seq 1000 >/tmp/small
        for i in $(seq 12); do cat /tmp/small /tmp/small >/tmp/large; cp /tmp/large /tmp/small; done
        printf '<&\033]]>\n'
        echo 0 >/sys/class/backlight/lamp/brightness
        sleep 3 | modetest -M virtual-board -s LVDS-1:1920x1080
        """)

    assert failures(done) == [
        "absent was not collected: the guest has no such file, or cannot read it",
        "/proc/self/mem was not collected: the guest has no such file, or cannot read it",
        "there is no screenshot: no picture was shown on a lit panel"]
    assert "ignores: 0000000000000000\n" in done.stdout
    assert (tmp_path / NOT_UTF_8).read_text() == (tmp_path / "out" / NOT_UTF_8).read_text()
    assert (tmp_path / "out/it's $HOME").read_bytes() == b"a\0b"
    numbers = "".join(f"{number}\n" for number in range(1, 1001)).encode()
    assert (tmp_path / "out/large").read_bytes() == numbers * 2**12
    assert not (tmp_path / "out/absent").exists() and not (tmp_path / "screen.png").exists()
    assert junit_cases(tmp_path / "junit.xml")["collecting absent"]


def test_the_screenshot_is_of_the_last_picture_before_the_dark(checkout, board, tmp_path):
    done = run_try(checkout, board(), "--shell", "--screenshot", "screen.png", stdin="""
        sleep 3 | modetest -M virtual-board -F smpte -s LVDS-1:1920x1080
        { sleep 1; echo 0 >/sys/class/backlight/lamp/brightness; sleep 1; } |
            modetest -M virtual-board -F plain -s LVDS-1:1920x1080
        sleep 1 | modetest -M virtual-board -F smpte -s LVDS-1:1920x1080
        """)

    assert failures(done) == []
    with Image.open(tmp_path / "screen.png") as screen:
        assert screen.getcolors() == [(1920 * 1080, (0x77, 0x77, 0x77))]


def test_a_time_out_fails_and_keeps_the_logs(checkout, board, tmp_path):
    done = run_try(checkout, board(), "--shell", "--timeout", "0.5", "--out", "out",
                   "--junit", "junit.xml", stdin="while true; do true; done")

    assert failures(done)[-1] == "the virtual board was still running after 0.5 s"
    assert junit_cases(tmp_path / "junit.xml")["the virtual board runs to its end"]
    assert (tmp_path / "out/kernel.log").exists()


def test_a_cancelled_job_stops_qemu_and_keeps_the_logs(checkout, board, tmp_path):
    (tmp_path / "endless").write_text("echo running; while true; do true; done")
    (tmp_path / "temporary").mkdir()
    command = [checkout / "scripts/board", "try", board(), "--run", "endless", "--out", "out"]
    with subprocess.Popen(command, text=True, stdout=subprocess.PIPE, start_new_session=True,
                          env=os.environ | {"TMPDIR": str(tmp_path / "temporary")}) as process:
        assert "running\n" in process.stdout
        process.terminate()

    assert process.returncode == 128 + signal.SIGTERM
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)
    assert (tmp_path / "out/program.log").read_text() == "running\n"
    assert list((tmp_path / "temporary").iterdir()) == []


def test_the_guest_cannot_write_the_workstations_files(checkout, board, tmp_path):
    run(CROSS + "gcc", "-x", "c", "-o", tmp_path / "semihosting", "-", stdin=SEMIHOSTING)
    own = tmp_path / "own"
    own.write_text("the user's own")
    done = run_try(checkout, board(), "--shell", "--out", ".", "--file", "semihosting", stdin=f"""
        ./semihosting {own}
        echo from the guest | save own
        sleep 1
        echo from the guest | save {own}
        """)

    assert failures(done)[-1] == f"the guest has sent a file with the illegal name '{own}'"
    assert own.read_text() == "the user's own"


@pytest.mark.deep
@pytest.mark.parametrize("series", ["5.10", "6.1", "newest"])
def test_the_other_kernels(checkout, board, tmp_path, series):
    done = run_try(checkout, board('&vcc { compatible = "test,e-fuse"; };'), "--kernel", series,
                   "--fault", "vcc-trip@1", "--screenshot", "screen.png")

    assert failures(done) == []
    assert "fault_count is 1" in done.stdout
    with Image.open(tmp_path / "screen.png") as screen:
        assert screen.getpixel((0, 0)) == (192, 192, 192)
