# SPDX-License-Identifier: GPL-2.0
"""Long CSV files: reading in blocks, measuring levels from a selection of samples, and pipes."""

import math
import os
import pty
import random
import re
import subprocess
import sys
import tempfile
from contextlib import redirect_stderr, redirect_stdout
from unittest.mock import patch

import numpy as np
import pytest

from panel_tv.sequence import progress
from panel_tv.sequence.readers import text as text_module
from panel_tv.sequence.samples import csv_table, survey
from panel_tv.sequence.samples.comparator import Comparator
from panel_tv.sequence.samples.number_cache import NumberCache
from panel_tv.sequence.samples.packing import pack, unpack
from panel_tv.workstation import TOP

from .checker import CheckerTest, exit_status
from .exports import Record, plain, recorded
from .test_analogue import HEADING
from .test_files import TIMED, UNTIMED
from .waves import EARLY, GOOD, merged, toggling

NOISY = plain(recorded(EARLY, step=1, ramp=8, noise=0.01), HEADING)


@pytest.fixture(scope="module")
def long_capture():
    """A capture with more samples than a survey keeps."""
    return plain(recorded(EARLY, step=0.04, ramp=2), HEADING)


@pytest.fixture
def temporary_bytes(tmp_path, monkeypatch):
    """A function that returns the size of all the temporary files that the checker has written."""
    directory = tmp_path / "temporary"
    directory.mkdir()
    monkeypatch.setattr(tempfile, "TemporaryFile",
                        lambda: tempfile.NamedTemporaryFile(dir=directory, delete=False))
    return lambda: sum(file.stat().st_size for file in directory.iterdir())


def chunk_size(size):
    return patch.object(text_module, "_CHUNK_SIZE", size)


def saving_no_samples():
    """Make the checker fetch every block but the first from the file again."""
    return patch.object(csv_table, "_LIKELY_EDGE_VOLTS", math.inf)


def with_coarse_times(capture):
    """Cut each time to two decimals, so that several rows share it."""
    return re.sub(r"(?m)^(-?\d+\.\d\d)\d*", r"\1", capture)


class TestBlocks(CheckerTest):
    def test_where_a_block_ends_changes_nothing(self):
        with_remark = NOISY.replace("\n0.3", "\n# remark\n" + "\n" * 9 + "0.3")
        for text in (NOISY, TIMED, UNTIMED, with_coarse_times(NOISY), with_remark):
            expected = self.report(text)
            assert "t5" in expected["broken"]
            for size in (23, 1000):
                with chunk_size(size):
                    assert self.report(text) == expected
            with chunk_size(1000), saving_no_samples():
                assert self.report(text) == expected

    @pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
    def test_a_block_is_found_again_in_any_encoding(self, encoding):
        expected = self.report(NOISY)
        with chunk_size(1000), saving_no_samples():
            assert self.report(NOISY.replace("\n", "\r\n").encode(encoding)) == expected

    def test_regular_rows_are_read_by_numpy_with_the_same_result(self):
        for text in (NOISY, NOISY.replace(",", ";").replace(".", ","), NOISY.replace(",", " , "),
                     NOISY.replace("\n", ",,\n"), NOISY.replace(",", "  "), UNTIMED, TIMED,
                     re.sub(r"[^,\n]+", r'"\g<0>"', NOISY)):
            with patch.object(csv_table, "read_irregular", side_effect=AssertionError):
                regular = self.report(text)
            with patch.object(csv_table, "read_regular", return_value=None):
                assert self.report(text) == regular
            assert regular["broken"] == ["t5"]

    @pytest.mark.parametrize("rows, message", [
        (["1.899,nan,0,0"], "vcc is 'nan'"),
        (["1.899,1e30,0,0", "1.9,-1e30,0,0"], "vcc is '1e30'"),
        (["1.899,0,0", "1.9,0,0,0,0"], "the row has 3 cells"),
        (["1.899,0,0,0,0"], "the row has 5 cells"),
        (["1.800,0,0,0"], "time goes back, to '1.800'"),
    ])
    def test_damage_far_down_is_reported_with_its_line(self, rows, message):
        lines = NOISY.splitlines()
        text = "\n".join(lines[:2000] + rows + lines[2002:])
        # With the second size, the damaged row is the first of its block.
        for size in (1000, len("\n".join(lines[:2000]))):
            with chunk_size(size):
                self.assert_refused(text, f"line 2001: {message}")

    def test_a_file_that_changes_before_a_block_is_read_again(self):
        original_loaders = csv_table.CsvTable.loaders

        def loaders(table):
            self.file(NOISY.replace("12.0", "11.0"))
            return original_loaders(table)

        with (chunk_size(1000), saving_no_samples(),
              patch.object(csv_table.CsvTable, "loaders", loaders)):
            self.assert_refused(NOISY, "the file changed while it was read")

    def test_the_samples_that_the_comparator_skips_change_nothing(self):
        def every_sample(_, values):
            return range(len(values))

        rng = random.Random(1)
        for _ in range(20):
            # The steps of 0.1 V put some samples exactly on the threshold.
            rows = [(round(6 - 6 * math.cos(i / 40) + rng.gauss(0, 0.3), 1),)
                    for i in range(rng.randrange(300, 900))]
            file = self.file(plain(Record(0, 0.001, rows), "Time [s],vcc"))
            args = "v546hk3", file, "--timeline", "--json", f"--threshold=vcc={rng.randint(2, 11)}"
            expected = self.run_checker(*args)
            assert "vcc        0" in expected[2]
            with patch.object(Comparator, "_significant_samples", every_sample):
                assert self.run_checker(*args) == expected


class TestNumberCache(CheckerTest):
    def test_cells_that_share_a_slot_keep_their_own_numbers(self):
        rng = random.Random(1)
        cache = NumberCache()
        # There are more distinct cells than slots, and many of them come again.
        for _ in range(3):
            cells = [f"{rng.randrange(-50_000, 50_000) / 1000:.3f}" for _ in range(50_000)]
            numbers = cache.convert(np.array(cells, dtype="S8"))
            assert numbers.tolist() == [float(cell) for cell in cells]

    def test_a_long_cell_among_short_ones_is_read_whole(self):
        # Cut to eight characters, this cell would be 5%, and not 50%.
        table = "Time [s],pwm_duty\n0,0\n1,5.000000e1\n2,60\n"
        assert self.assert_broken(table, "")["duty-min"]["worst"] == 50

    def test_a_cell_that_ends_with_a_nul_is_not_a_number(self):
        lines = NOISY.splitlines()
        lines[2100] = "1.999,0\0,0,0"
        with chunk_size(1000):
            self.assert_refused("\n".join(lines), "line 2101: vcc is '0\\x00', not a number")


class TestLongFiles(CheckerTest):
    def test_a_selection_of_the_samples_gives_the_levels_of_all(self, long_capture):
        rules = self.assert_broken(long_capture, "t5")
        with patch.object(survey, "_MOST_SAMPLES", 10**6):
            assert self.report(long_capture)["rules"] == rules

    def test_a_pulse_of_one_sample_is_not_overlooked(self, long_capture):
        rows = long_capture.splitlines()
        rows[40000] = rows[40000].rpartition(",")[0] + ",3.3"
        self.assert_broken("\n".join(rows), "t5 light-without-video")

    def test_a_fast_line_and_a_short_pulse_keep_their_levels(self):
        wave = merged("@10 vcc @500 light @503 -light @560",
                      toggling("lvds_raw", 35, 560, 0.32, 25))
        with patch.object(survey, "_MOST_SAMPLES", 1024):
            report = self.report(plain(recorded(wave, step=0.08, noise=0),
                                       "Time [s],vcc,light,lvds_raw"))
        assert report["broken"] == ["t5"]
        assert sum("from its levels of 0 V and 3.3 V" in note for note in report["notes"]) == 2

    def test_little_is_read_twice_or_kept_on_disk(self, long_capture, temporary_bytes):
        with (chunk_size(4096),
              patch.object(csv_table, "read_regular", wraps=csv_table.read_regular) as read):
            self.assert_broken(long_capture, "t5")
        assert 0 < read.call_count < 1.1 * len(long_capture) / 4096
        assert 0 < temporary_bytes() < len(long_capture) // 20

    def test_progress_is_shown_only_on_a_terminal_and_then_erased(self, monkeypatch):
        file = self.file(plain(recorded(GOOD, step=0.5), HEADING))
        monkeypatch.setattr(progress, "_FIRST_DELAY_SECONDS", 0)
        monkeypatch.setattr(progress, "_INTERVAL_SECONDS", 0)
        assert self.run_checker("v546hk3", file)[2] == ""

        screen_fd, terminal_fd = pty.openpty()
        with (open(screen_fd, "rb", buffering=0) as screen,
              open(terminal_fd, "w") as terminal, redirect_stderr(terminal),
              open(os.devnull, "w") as sink, redirect_stdout(sink)):
            assert exit_status("v546hk3", file) == 0
            print("end", file=terminal, flush=True)
            shown = ""
            while "end" not in shown:
                shown += screen.read(4096).decode()
        assert re.search(r"reading: 100%.*finding the edges: \d+%\r\x1b\[Kend", shown)


class TestPipes(CheckerTest):
    def run_on_pipe(self, file, *options):
        with subprocess.Popen(["cat", file], stdout=subprocess.PIPE) as cat:
            return self.run_checker("v500dk1", f"/dev/fd/{cat.stdout.fileno()}", *options)

    def test_standard_input_gives_the_same_report_as_a_file(self, long_capture):
        done = subprocess.run([sys.executable, TOP / "scripts/check-sequence", "v500dk1", "-"],
                              input=long_capture, text=True, capture_output=True)
        from_file = self.run_checker("v500dk1", self.file(long_capture))
        assert (done.returncode, done.stdout, done.stderr) == from_file

    def test_every_kind_of_column_survives_a_pipe(self):
        with_text = ("Time [ms],lvds,light,i2c,i2c_data\n0,0,0,0,\n1,1,0,1,70:01\n2,1,0,0,\n"
                     "9,1,1,0,\n")
        for text in (TIMED, UNTIMED, with_text, NOISY.replace("vcc", "vcc (V)"),
                     re.sub(r",12\.\d+", ",inf", NOISY)):
            file = self.file(text)
            expected = self.run_checker("v500dk1", file, "--timeline")
            assert expected[0] == 1
            with chunk_size(1000):
                assert self.run_on_pipe(file, "--timeline") == expected

    def test_a_pipe_needs_less_than_a_quarter_of_its_size(self, long_capture, temporary_bytes):
        # The last block stays in memory, so there must be many for the figure to mean much.
        file = self.file(long_capture)
        with chunk_size(65536), patch.object(text_module, "_CHUNKS_IN_MEMORY", 100):
            assert self.run_on_pipe(file)[0] == 1
        assert 0 < temporary_bytes() < len(long_capture) / 4

    @pytest.mark.parametrize("values", [
        [0.0], [3.297, -0.012, 12.0], [1e-12, 4000.0], [-4e15, 4e15], [1 / 3, 2.0], [1e20, 1.0],
        [math.inf, 1.5, -math.inf],
    ])
    def test_packing_loses_nothing(self, values):
        assert unpack(pack(np.array(values))).tolist() == values
