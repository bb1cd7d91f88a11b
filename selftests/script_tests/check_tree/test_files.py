# SPDX-License-Identifier: GPL-2.0
"""The command, and files that are no board's tree."""

import gzip
import os
import random
import subprocess
import unittest

from panel_tv.devicetree import TOP

from .trees import BOARD, FILE, TCON, TIMING, WORK, check_bytes, dtc


def run(*arguments, **options):
    return subprocess.run([TOP / "scripts/check-tree", *arguments], capture_output=True, text=True,
                          cwd="/", check=False, **options)


class Files(unittest.TestCase):
    def test_statuses(self):
        for changes, status, text in ("", 0, "no errors"), ("&panel { x; };", 1, "1 error,"):
            FILE.write_bytes(dtc(BOARD + changes))
            result = run(FILE)
            self.assertEqual((result.returncode, result.stderr), (status, ""))
            self.assertIn(text, result.stdout)
        self.assertIn("check-tree BOARD.dtb", run("--help").stdout)
        for arguments, cause in (([], "BOARD.dtb"), ([FILE, FILE], "BOARD.dtb"),
                                 ([f"{FILE}.gone"], "No such file"), ([WORK.name], "a directory")):
            result = run(*arguments)
            self.assertEqual((result.returncode, result.stdout), (2, ""))
            self.assertIn(cause, result.stderr)

    def test_a_timing_that_cannot_be_checked_says_so(self):
        FILE.write_bytes(dtc(BOARD + TIMING))
        result = run(FILE, env={**os.environ, "PANEL_CACHE": WORK.name, "HOSTCC": "false"})
        self.assertIn("warning: /panel/panel-timing: its totals and rate were not checked",
                      result.stdout)

    def test_other_files(self):
        good = dtc(BOARD)
        for data, cause in (
                (b"", "it is empty"), (BOARD.encode(), "it is a source file"),
                (b"\x7fELF" * 99, "no compiled device tree"), (gzip.compress(good), "gunzip"),
                (good[:-1], "cut short"), (good[:6], "cut short"),
                (good[:56] + b"\xff" * (len(good) - 56), "damaged"),
                (dtc("/dts-v1/; /plugin/; &gpio { x; };"), "fdtoverlay -i BOARD.dtb"),
                (dtc("/dts-v1/; / { images { fdt-1 { }; }; };"), "FIT image")):
            with self.subTest(cause=cause):
                status, lines, error = check_bytes(data)
                self.assertEqual((status, lines), (2, []))
                self.assertIn(cause, error)

    def test_padding_after_the_tree(self):
        self.assertEqual(check_bytes(dtc(BOARD) + bytes(5000))[0], 0)

    def test_damage_never_ends_in_a_traceback(self):
        good, chance, statuses = dtc(BOARD + TCON), random.Random(1), set()
        for _ in range(400):
            data = bytearray(good)
            for _ in range(3):
                data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
            statuses.add(check_bytes(data)[0])
        self.assertEqual(statuses, {0, 1, 2})
