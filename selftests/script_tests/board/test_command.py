# SPDX-License-Identifier: GPL-2.0
"""The command from end to end. Each test is a boot."""

import os
import pty
import select
import subprocess
import unittest

from panel_tv.workstation import CROSS, run

from .boards import WORK, attempt, board, command

_PROGRAM = r"""
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv)
{
    printf("given %s\n", argv[1]);
    fflush(stdout);

    /* It leaves a process behind, which must not hold the board up. */
    return system("cat note /sys/class/backlight/lamp/max_brightness; sleep 99999999 &");
}
"""
# In real seconds: only a guard against a prompt that never comes.
_PATIENCE = 900


class Command(unittest.TestCase):
    def test_runs_a_program_on_a_right_tree(self):
        run(CROSS + "gcc", "-x", "c", "-o", WORK / "my app", "-", stdin=_PROGRAM)
        (WORK / "note").write_text("from the file\n")
        done = attempt(board(), "--run", "my app", "--arg", "two 'words'", "--file", "note")
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertIn("given two 'words'\nfrom the file\n2\n", done.stdout)
        self.assertRegex(done.stdout, r"(?s)Replaced:\n  /encoder.* vcc +1\n.*\nt5 .* ok\n")
        self.assertRegex(done.stdout,
                         r"\nPASS: on the virtual board, /tv lights within the rules.\n\Z")

    def test_fails_a_wrong_tree_and_a_failed_script(self):
        done = attempt(board("&vcc { gpio = <&banks 1 4 1>; };"), "--shell", stdin="exit 3\n")
        self.assertEqual(done.returncode, 1, done.stdout + done.stderr)
        for text in ("specifies active low - ignored", "FAIL: /tv: broken at the connector: ",
                     "ended with status 3"):
            self.assertIn(text, done.stdout)
        self.assertNotIn("PASS", done.stdout)

    def test_gives_a_prompt_on_a_terminal(self):
        ours, theirs = pty.openpty()
        shown = b""

        def wait_for(text):
            nonlocal shown
            shown = b""
            while text not in shown:
                self.assertTrue(select.select([ours], [], [], _PATIENCE)[0], shown)
                shown += os.read(ours, 4096)

        process = subprocess.Popen(command(board(), "--shell"), stdin=theirs, stdout=theirs,
                                   stderr=theirs)
        os.close(theirs)
        self.addCleanup(os.close, ours)
        self.addCleanup(process.kill)
        wait_for(b"board# ")
        os.write(ours, b"cat /sys/kernel/debug/panel-innolux-tv/tv/status -\n")
        wait_for(b"model: V546HK3-PS5")
        os.write(ours, b"\x03")
        wait_for(b"board# ")
        os.write(ours, b"exit\n")
        wait_for(b"PASS: on the virtual board, /tv broke no rule")
        self.assertEqual(process.wait(), 0)
