# SPDX-License-Identifier: GPL-2.0
"""A fault of the workstation gets one line and status 2, and too large an input is refused."""

import os
import resource
import subprocess
import sys
from unittest.mock import patch

from panel_tv.sequence.readers import text as text_module
from panel_tv.sequence.readers import vcd as vcd_module
from panel_tv.workstation import TOP

from .checker import CheckerTest
from .test_long import NOISY
from .waves import GOOD, sampled


class TestWorkstation(CheckerTest):
    def run_script(self, content, *options, stdout=subprocess.PIPE, **settings):
        command = [sys.executable, "-B", TOP / "scripts/check-sequence", "v546hk3",
                   self.file(content), *options]
        return subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, encoding="latin-1",
                              **settings)

    def assert_fault(self, done, cause):
        assert done.returncode == 2
        assert len(done.stderr.splitlines()) == 1
        assert cause in done.stderr
        assert str(self.dir / "capture") not in done.stderr

    def test_a_bad_svg_path_is_found_before_the_capture_is_read(self):
        for path, cause in ((self.dir / "none/out.svg", "No such file"), ("", "No such file"),
                            (self.dir, "Is a directory")):
            self.assert_refused("no capture", f"--svg: cannot write '{path}': {cause}",
                                "--svg", path)

    def test_trying_the_svg_path_leaves_no_file(self):
        self.assert_refused("", "the file is empty", "--svg", self.dir / "out.svg")
        assert os.listdir(self.dir) == ["capture"]

    def test_a_full_disk_under_the_report(self):
        with open("/dev/full", "w") as full:
            self.assert_fault(self.run_script(sampled(GOOD), stdout=full), "No space left")

    def test_a_full_disk_under_the_diagram(self):
        self.assert_fault(self.run_script(sampled(GOOD), "--svg", "/dev/full"),
                          "--svg: cannot write '/dev/full': No space left")

    def test_no_room_for_temporary_files(self):
        def forbid_growth():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        edges = "".join(f"{row},{row % 2}\n" for row in range(1000))
        done = self.run_script("Time [s],lr\n" + edges, preexec_fn=forbid_growth)
        self.assert_fault(done, "cannot write a temporary file: File too large; set TMPDIR")

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer, "w") as pipe:
            self.assert_fault(self.run_script(sampled(GOOD), stdout=pipe), "pipe was closed")

    def test_a_character_that_the_locale_lacks_and_no_home(self):
        done = self.run_script(sampled(GOOD + " \N{MICRO SIGN}C").encode(),
                               env={"PYTHONIOENCODING": "koi8-r"})
        assert (done.returncode, done.stderr) == (0, "")
        assert "channels not used (see --channel): '\\xb5C'" in done.stdout


class TestInputLimits(CheckerTest):
    def test_a_file_is_refused_by_its_size(self):
        # The file is sparse, so it takes no room on the disk.
        path = self.file(NOISY)
        os.truncate(path, (64 << 30) + 1)
        status, _, err = self.run_checker("v546hk3", path)
        path.unlink()
        assert status == 2
        assert "larger than 64 GiB" in err
        assert "64 GiB" in " ".join(self.run_checker("--help")[1].split())

    def test_a_pipe_is_refused_when_it_passes_the_limit(self):
        with (subprocess.Popen(["cat", self.file(NOISY)], stdout=subprocess.PIPE) as cat,
              patch.object(text_module, "_LARGEST_FILE", 1000)):
            status, _, err = self.run_checker("v546hk3", f"/dev/fd/{cat.stdout.fileno()}")
        assert status == 2
        assert "which is the limit" in err

    def test_an_endless_device(self):
        status, _, err = self.run_checker("v546hk3", "/dev/zero")
        assert status == 2
        assert "this is binary data" in err

    def test_too_many_channels(self):
        self.assert_refused("vcc" + ",a" * 1024 + "\n0" + ",0" * 1024, "the limit is 1024")
        with patch.object(vcd_module, "_MOST_NETS", 2):
            self.assert_refused(sampled(GOOD), "more than 2 nets")

    def test_endless_blank_lines(self):
        self.assert_refused("\n" * 200_000 + sampled(GOOD), "only blank lines")
