# SPDX-License-Identifier: GPL-2.0
"""The verdict on a boot in real time, from made-up logs in the form of kernel/kcsan/report.c."""

import tempfile
import unittest
from pathlib import Path

from panel_tv.board.instance import PanelInstance
from selftests.runner.models import V546HK3
from selftests.runner.races import judge_planted, judge_races
from selftests.runner.scenario import Scenario

RACE, LOG, ORDER = "no data race in our code", "kernel log", "v546 keeps the order"
OURS, BOARD = "ours+0x10/0x80 [panel_innolux_tv]", "edge+0x10/0x80 [virtual_board]"
CORE, OTHER = "core+0x1c/0x9c", "other+0x1c/0x9c [pwm_bl]"
VCD = """$timescale 1 ms $end
$var wire 1 a vcc $end
$var wire 1 b lvds $end
$enddefinitions $end
#0\n0a\n0b\n#2000\n{}\n#3000\n{}\n#4000\n0b\n#5000\n0a\n#6000
"""


def report(*stacks):
    lines = ["=" * 66, "BUG: KCSAN: data-race in first / second", ""]
    origin = "race at unknown origin, with " if len(stacks) == 1 else ""
    for cpu, stack in enumerate(stacks):
        lines += [f"{origin}write to 0xffffff8001234560 of 4 bytes by task 71 on cpu {cpu}:",
                  *(f" {frame}" for frame in stack), ""]
    return [*lines, "Reported by Kernel Concurrency Sanitizer on:", "CPU: 1 PID: 71", "=" * 66]


class Verdict(unittest.TestCase):
    def failures(self, lines, rises=("1a", "1b"), judge=judge_races):
        self.notes = []
        with tempfile.TemporaryDirectory() as directory:
            Path(directory, "kernel.log").write_text(
                "".join(f"[   12.345678] {line}\n" for line in [*lines, "reboot: Power down"]))
            Path(directory, "output.log").write_text("1..1\nok 1 storm\n")
            Path(directory, "v546.vcd").write_text(VCD.format(*rises))
            results = judge(Scenario("races", [PanelInstance("v546", V546HK3)], ""),
                            Path(directory),
                            self.notes.append)
        return [result.name for result in results if result.problem]

    def test_late_edges_pass(self):
        self.assertEqual(self.failures([]), [])

    def test_edges_out_of_order_fail(self):
        self.assertEqual(self.failures([], ("1b", "1a")), [ORDER])

    def test_our_races_fail(self):
        for stacks in (([OURS], [CORE]), ([CORE], [BOARD]), ([CORE], [CORE, OURS]), ([OURS],)):
            with self.subTest(stacks):
                self.assertEqual(self.failures(report([CORE], [CORE]) + report(*stacks)), [RACE])

    def test_the_kernels_races_are_named(self):
        self.assertEqual(self.failures(report([CORE, CORE, OURS], [OTHER])), [])
        self.assertIn("own code: 1\n  data-race in first / second", "\n".join(self.notes))

    def test_a_report_that_is_cut_short_fails(self):
        for lines in (2, 4):
            with self.subTest(lines):
                self.assertEqual(self.failures(report([CORE], [OURS])[:lines]), [RACE])

    def test_only_the_planted_race_counts_as_caught(self):
        planted = report([OURS], ["itv_status_show+0x10/0x80 [panel_innolux_tv]"])
        self.assertEqual(self.failures(planted, judge=judge_planted), [])
        for lines in ([], report([OURS], [CORE])):
            with self.subTest(lines):
                self.assertEqual(self.failures(lines, judge=judge_planted),
                                 ["a reader without the lock is caught"])

    def test_a_warning_within_a_report_fails(self):
        lines = report([CORE], [CORE])
        lines.insert(3, "BUG: sleeping function called from invalid context")
        self.assertEqual(self.failures(lines), [LOG])
