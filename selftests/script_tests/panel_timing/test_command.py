# SPDX-License-Identifier: GPL-2.0
"""The command line, and the compiled copy of the driver."""

import os
import shutil
import subprocess
import tempfile
import unittest
from dataclasses import replace
from pathlib import Path
from unittest import mock

from panel_tv.datasheets import DATASHEETS, find
from panel_tv.workstation import TOP

from .tool import SCRIPT, properties, run, run_script


class Command(unittest.TestCase):
    def test_spellings(self):
        want = run("v546hk3-ps5", "--rate", "59.94", "--clock", 150000, "--3d").stdout
        self.assertEqual(properties(want)["clock-frequency"], 150000000)
        for line in ("V546HK3 --rate=59.94 --clock=150000 --3D",
                     "--3d --clock 150000 --rate 59,94006 innolux,v546hk3-ps5"):
            self.assertEqual(run(*line.split()).stdout, want)

    def test_help(self):
        self.assertIn("--check MODE", run_script("v546hk3", "--help").stdout)
        self.assertEqual(run_script("-h").returncode, 0)
        bare = run_script()
        self.assertEqual((bare.returncode, bare.stdout), (2, ""))
        self.assertIn("--rate HZ --clock KHZ", bare.stderr)

    def test_bad_arguments(self):
        for line, cause in [
            ("v546 --rate 60 --clock 148500", "unknown model 'v546'; the models are "),
            *(("v546", f" {model.name.lower()}") for model in DATASHEETS),
            ("--rate 60 --clock 148500", "give a MODEL"),
            ("v546hk3 v570h1", "'v570h1' is one argument too many"),
            ("v546hk3 --rate 60", "give both --rate and --clock"),
            ("v546hk3 --clock 148500", "give both --rate and --clock"),
            ("v546hk3 --rate --clock 148500", "--rate needs a value"),
            ("v546hk3 --check", "--check needs a value"),
            ("v546hk3 --rate 60 --rate 50", "--rate is given twice"),
            ("v546hk3 --rates 60", "'--rates' is no option"),
            ("v546hk3 --rate 60 --check 148.5", "not from options"),
            ("v546hk3 --check " + "1" * (2**20 + 1), "too long"),
            *((f"v546hk3 --clock 148500 --rate={bad}", f"'{bad}' is no frame rate")
              for bad in ("", "0", "-60", "nan", "6e1", "60.0.0", "4295027.296")),
            *((f"v546hk3 --rate 60 --clock={bad}", f"'{bad}' is no clock in whole kHz")
              for bad in ("", "0", "-1", "148.5", "148500000", "0x24414", str(2**64 + 148500))),
        ]:
            with self.subTest(line=line[:80]):
                result = run(*line.split())
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertIn(cause, result.stderr)

    def test_a_short_name_that_two_models_share(self):
        twin = replace(find("V546HK3-PS5"), name="V546HK3-XX9")
        with mock.patch("panel_tv.datasheets.DATASHEETS", (*DATASHEETS, twin)):
            short, full, unknown_to_driver = (run(name, "--rate", 60, "--clock", 148500)
                                              for name in ("v546hk3", "v546hk3-ps5", twin.name))
        self.assertEqual((short.returncode, full.returncode), (2, 0))
        self.assertRegex(short.stderr, "ambiguous.* v546hk3-ps5.* v546hk3-xx9")
        self.assertEqual(unknown_to_driver.returncode, 2)
        self.assertIn("V546HK3-XX9 is missing from drivers/models", unknown_to_driver.stderr)

    def test_a_full_disk(self):
        # An empty value leaves the output buffered, as it is for a user.
        env = {**os.environ, "PYTHONUNBUFFERED": ""}
        with open("/dev/full", "w") as full:
            result = subprocess.run([SCRIPT, "v546hk3-ps5", "--rate=60", "--clock=148500"],
                                    stdout=full, stderr=subprocess.PIPE, text=True, env=env)
        self.assertEqual((result.returncode, result.stderr),
                         (2, "panel-timing: cannot write to standard output\n"))

    def test_it_is_cached_and_follows_the_driver(self):
        with tempfile.TemporaryDirectory(prefix="panel timing ") as name:
            top = Path(name)
            for part in "drivers/models", "scripts/panel_tv":
                shutil.copytree(TOP / part, top / part)
            (top / "link").symlink_to(shutil.copy(SCRIPT, top / "scripts"))
            env = {**os.environ, "PANEL_CACHE": str(top / "cache"), "CC": "false"}

            def ask(**more):
                return run_script("v546hk3", "--check", "-", script=top / "link",
                                  env={**env, **more}, cwd="/",
                                  stdin="154.1 1920 2008 2052 2200 1080 1084 1089 1125")

            broken = ask(HOSTCC="false")
            self.assertEqual(broken.returncode, 2)
            self.assertIn("failed: Compiling", broken.stderr)
            self.assertIn("outside 120000000 to 154000000", ask().stdout)
            self.assertEqual(ask(HOSTCC="false").returncode, 1)

            models = top / "drivers/models/models.c"
            models.write_text(models.read_text().replace("77000 }", "78000 }"))
            self.assertIn("legal at", ask().stdout)
