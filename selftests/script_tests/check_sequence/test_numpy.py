# SPDX-License-Identifier: GPL-2.0
"""What check-sequence does on a workstation that lacks NumPy."""

import subprocess
import sys

import pytest

from panel_tv.workstation import TOP

from .checker import CheckerTest
from .test_files import TIMED
from .test_trace import CYCLE, trace
from .waves import GOOD, sampled, vcd

ANALOGUE_VCD = sampled(GOOD).replace("wire 1 !", "real 64 !")


class TestWithoutNumpy(CheckerTest):
    def run_script(self, content):
        # With -S, Python finds no installed package, and with -E, it ignores PYTHONPATH.
        command = [sys.executable, "-B", "-E", "-S", TOP / "scripts/check-sequence", "v546hk3",
                   self.file(content)]
        return subprocess.run(command, text=True, capture_output=True)

    @pytest.mark.parametrize("content", [TIMED, ANALOGUE_VCD], ids=["csv", "analogue vcd"])
    def test_samples_get_one_line_that_names_the_package(self, content):
        done = self.run_script(content)
        assert (done.returncode, done.stdout) == (2, "")
        assert len(done.stderr.splitlines()) == 1
        assert done.stderr.startswith("check-sequence: ")
        assert "python3-numpy" in done.stderr

    @pytest.mark.parametrize("content", [vcd(GOOD), sampled(GOOD), trace(CYCLE)],
                             ids=["exact vcd", "logic vcd", "trace"])
    def test_other_captures_do_not_import_numpy(self, content):
        """Importing NumPy would slow down each of the virtual board's many runs of the checker."""
        done = self.run_script(content)
        assert (done.returncode, done.stderr) == (0, "")
        assert done.stdout.splitlines()[-1].startswith("PASS")
