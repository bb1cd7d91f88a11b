# SPDX-License-Identifier: GPL-2.0
"""Scenarios that need a later kernel. The boots are stood in for."""

import io
import runpy
import unittest
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

from selftests.runner import build, kunit, scenarios, suite
from panel_tv.board.boot import Scenario
from panel_tv.board.judge import Result

ALL = [Scenario("old", [], ""), Scenario("pair-a", [], "", since=(5, 10)),
       Scenario("pair-b", [], "", since=(6, 2)), Scenario("new", [], "", since=(6, 17))]


def source(script, command, series):
    return Path(f"source-{series.replace('newest', '7.0')}/linux")


def play(_, chosen):
    return (Result(one.name) for one in chosen)


def line_coverage(_, chosen, judged):
    return [Result("coverage")] * judged


def board_test(*arguments):
    printed = io.StringIO()
    with (mock.patch("sys.argv", ["board", "test", *arguments]),
          mock.patch.object(scenarios, "ALL", ALL),
          mock.patch.multiple(build, provide=source, Build=mock.DEFAULT),
          mock.patch.object(kunit, "results", lambda series: [Result("kunit")]),
          mock.patch.multiple(suite, play=play, line_coverage=line_coverage),
          redirect_stdout(printed), redirect_stderr(printed)):
        try:
            runpy.run_module("runner")
        except SystemExit as end:
            return end.code, printed.getvalue().splitlines()


class Since(unittest.TestCase):
    def test_the_others_are_named_and_not_counted(self):
        self.assertEqual(board_test("--kernel", "5.10"), (0, [
            "# not run: pair-b needs Linux 6.2 or later",
            "# not run: new needs Linux 6.17 or later",
            "# not run: kunit-usual needs Linux 6.1 or later", "ok 1 old", "ok 2 pair-a", "1..2"]))

    def test_the_default_kernel_is_held_to_the_coverage_goal(self):
        self.assertEqual(board_test()[1][-5:],
                         ["ok 2 old", "ok 3 pair-a", "ok 4 pair-b", "ok 5 coverage", "1..5"])
        self.assertIn("ok 1 kunit", board_test()[1])

    def test_the_newest_runs_all(self):
        self.assertEqual(board_test("--kernel", "newest")[1][-3:],
                         ["ok 5 new", "ok 6 coverage", "1..6"])

    def test_a_first_word_runs_what_it_can(self):
        self.assertEqual(board_test("--kernel", "6.1", "pair"), (0, [
            "# not run: pair-b needs Linux 6.2 or later", "ok 1 pair-a", "1..1"]))

    def test_asking_by_name_is_an_error(self):
        self.assertEqual(board_test("old", "new"),
                         (2, ["board: new needs Linux 6.17 or later, not 6.12"]))
