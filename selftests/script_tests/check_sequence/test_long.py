# SPDX-License-Identifier: GPL-2.0
"""Long tables: read in blocks, twice, and measured from a part of their samples."""

import os
import pty
import subprocess
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest.mock import patch

from panel_tv.sequence.samples import csv_table as table
from panel_tv.sequence.cli import main

from .exports import plain, recorded
from .test_analogue import HEADING
from .test_files import TIMED, UNTIMED
from .test_output import TOP
from .waves import EARLY, GOOD, Case, merged, toggling

NOISY = plain(recorded(EARLY, step=1, ramp=8, noise=0.01), HEADING)
# More samples than a channel keeps.
LONG = plain(recorded(EARLY, step=0.04, ramp=2), HEADING)


class Blocks(Case):
    def test_where_a_block_ends_changes_nothing(self):
        coarse = "".join(f"{row[:row.index('.') + 3]},{row.partition(',')[2]}\n"
                         for row in NOISY.splitlines()[1:])
        for text in (NOISY, TIMED, UNTIMED, f"{HEADING}\n{coarse}",
                     NOISY.replace("\n0.3", "\n# remark\n" + "\n" * 9 + "0.3")):
            expected = self.report(text)
            self.assertIn("t5", expected["broken"])
            for size in (23, 1000):
                with patch("panel_tv.sequence.readers.text._CHUNK", size):
                    self.assertEqual(self.report(text), expected)

    def test_the_quick_way_reads_what_the_slow_way_does(self):
        for text in (NOISY, NOISY.replace(",", ";").replace(".", ","), NOISY.replace(",", " , "),
                     NOISY.replace("\n", ",,\n"), NOISY.replace(",", "  "), UNTIMED, TIMED):
            with patch("panel_tv.sequence.samples.csv_table.split_each", side_effect=AssertionError):
                quick = self.report(text)
            with patch("panel_tv.sequence.samples.csv_table.split_at_once", return_value=None):
                self.assertEqual(self.report(text), quick)
            self.assertEqual(quick["broken"], ["t5"])

    def test_damage_far_down_gets_its_line(self):
        lines = NOISY.splitlines()
        for rows, message in ((["1.899,nan,0,0"], "vcc is 'nan'"),
                              (["1.899,1e30,0,0", "1.9,-1e30,0,0"], "vcc is '1e30'"),
                              (["1.899,0,0", "1.9,0,0,0,0"], "the row has 3 cells"),
                              (["1.8,0,0,0"], "time goes back, to '1.8'")):
            text = "\n".join(lines[:2000] + rows + lines[2002:])
            # The second size begins a block with the damaged row.
            for size in (1000, len("\n".join(lines[:2000])) + 1):
                with patch("panel_tv.sequence.readers.text._CHUNK", size):
                    self.assert_refused(text, f"line 2001: {message}")

    def test_a_file_that_changes_between_the_readings(self):
        def loaders(capture, original=table.Table.loaders):
            self.file(NOISY.replace("12.0", "11.0"))
            return original(capture)

        with patch("panel_tv.sequence.samples.csv_table.Table.loaders", loaders):
            self.assert_refused(NOISY, "the file changed while it was read")


class Long(Case):
    def test_a_part_of_the_samples_gives_the_levels_of_all(self):
        rules = self.assert_broken(LONG, "t5")
        with patch("panel_tv.sequence.samples.survey._MOST_SAMPLES", 10**6):
            self.assertEqual(self.report(LONG)["rules"], rules)

    def test_one_sample_is_never_overlooked(self):
        rows = LONG.splitlines()
        rows[40000] = rows[40000].rpartition(",")[0] + ",3.3"
        self.assert_broken("\n".join(rows), "t5 light-without-video")

    def test_a_fast_line_and_a_short_pulse_keep_their_levels(self):
        wave = merged("@10 vcc @500 light @503 -light @560",
                      toggling("lvds_raw", 35, 560, 0.32, 25))
        with patch("panel_tv.sequence.samples.survey._MOST_SAMPLES", 1024):
            report = self.report(plain(recorded(wave, step=0.08, noise=0),
                                       "Time [s],vcc,light,lvds_raw"))
        self.assertEqual(report["broken"], ["t5"])
        self.assertEqual(sum("from its levels of 0 V and 3.3 V" in note
                             for note in report["notes"]), 2)

    def test_little_is_read_twice_or_kept_on_disk(self):
        with (patch("panel_tv.sequence.readers.text._CHUNK", 4096),
              patch("panel_tv.sequence.samples.csv_table.split_at_once", wraps=table.split_at_once) as splits,
              patch("tempfile.TemporaryFile",
                    lambda: tempfile.NamedTemporaryFile(dir=self.dir, delete=False))):
            self.assert_broken(LONG, "t5")
        self.assertLess(splits.call_count, 1.1 * len(LONG) / 4096)
        self.assertIn(sum(file.stat().st_size for file in self.dir.glob("tmp*")),
                      range(1, len(LONG) // 20))

    def test_a_pipe(self):
        done = subprocess.run([sys.executable, TOP / "scripts/check-sequence", "v500dk1", "-"],
                              input=LONG, text=True, capture_output=True)
        self.assertEqual((done.returncode, done.stdout, done.stderr),
                         self.run_checker("v500dk1", self.file(LONG)))

    def test_progress_is_shown_only_on_a_terminal_and_then_erased(self):
        file = self.file(plain(recorded(GOOD, step=0.5), HEADING))
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        with patch("panel_tv.sequence.progress._FIRST_AFTER", 0), patch("panel_tv.sequence.progress._EVERY", 0):
            self.assertEqual(self.run_checker("v546hk3", file)[2], "")
            with (open(terminal, "w") as err, redirect_stderr(err),
                  Path(os.devnull).open("w") as out, redirect_stdout(out)):
                main(["v546hk3", str(file)])
                print("end", file=err, flush=True)
                shown = ""
                while "end" not in shown:
                    shown += os.read(screen, 4096).decode()
        self.assertRegex(shown, r"reading: 100%.*finding the edges: \d+%\r\x1b\[Kend")
