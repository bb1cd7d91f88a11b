# SPDX-License-Identifier: GPL-2.0
"""The command line, the table, the timeline and the diagram."""

import json
import re
import subprocess
from xml.etree import ElementTree

from panel_tv.datasheets import DATASHEETS
from panel_tv.workstation import TOP

from .checker import CheckerTestCase
from .waves import CYCLE, EARLY, GOOD, vcd


class TestCommandLine(CheckerTestCase):
    def test_the_script_reads_standard_input_from_any_directory(self):
        for content, status in ((vcd(GOOD), 0), (vcd(EARLY), 1), ("", 2)):
            done = subprocess.run([TOP / "scripts/check-sequence", "v546hk3", "-"], cwd=self.dir,
                                  input=content, text=True, capture_output=True)
            self.assertEqual(done.returncode, status, done.stderr)

    def test_model_names(self):
        for name in ("v500dk1-ls1", "V500DK1", "innolux,V500DK1-LS1"):
            self.assertEqual(self.report(vcd(GOOD), model=name)["model"], "v500dk1-ls1")
        names = ", ".join(model.name.lower() for model in DATASHEETS)
        self.assert_refused(vcd(GOOD), f"the models are {names}", model="v500dk1-x")

    def test_wrong_options(self):
        for options, message in (("--power-off-ms 10001", "from 0 to 10000"),
                                 ("--video-to-light-ms nan", "from 0 to 10000"),
                                 ("--sample-rate 0", "not a rate"),
                                 ("--time-unit s", "--time-unit is for CSV"),
                                 ("--input-select", "for the DK1 models"),
                                 ("--svg-range 1:2", "needs --svg"),
                                 ("--svg-range 2:1", "not a range")):
            self.assert_refused(vcd(GOOD), message, *options.split(), model="v546hk3")

    def test_a_missing_file(self):
        status, _, err = self.run_checker("v546hk3", self.dir / "none")
        self.assertEqual(status, 2)
        self.assertIn("none: No such file", err)

    def test_the_manual_lists_every_rule_and_option(self):
        manual = (TOP / "docs/sequence-checker.md").read_text()
        words = {*self.report(vcd(GOOD), "--input-select")["rules"],
                 *self.report(vcd(GOOD), model="v570h1")["rules"],
                 *re.findall(r"(?m)^  (--[\w-]+)", self.run_checker("--help")[1])}
        self.assertEqual([word for word in words if not re.search(f"`{word}[` ]", manual)], [])


class TestTableAndTimeline(CheckerTestCase):
    def lines(self, wave, *options):
        out = self.run_checker("v500dk1", self.file(vcd(wave)), *options)[1]
        return [" ".join(line.split()) for line in out.splitlines()]

    def test_table(self):
        lines = self.lines(EARLY + " -ld_en", "--power-off-ms", "900")
        for line in ("t2-max VCC on to LVDS on assumed <= 50 ms 15.000 +35.000 2 ok",
                     "t4 VCC off to VCC on board >= 900 ms 1012.000 +112.000 1 ok",
                     "t5 LVDS on to light on assumed >= 500 ms 408.000 -92.000 1 "
                     "BROKEN at 520.000 ms",
                     "ld-en-dark LD_EN still while lit assumed - - - 0 not seen",
                     "blon-low BLON off to BLON on 3.2.3 >= 300 ms - - 0 not checked: needs blon"):
            self.assertIn(line, lines)
        self.assertEqual(lines[-1], "FAIL: V500DK1-LS1: 1 of 8 checked rules broken: t5")

    def test_a_pass_that_checked_little_says_so(self):
        self.assertEqual(self.lines("@5 vcc @20 lvds @50")[-1],
                         "PASS: V500DK1-LS1: no rule broken; 3 checked, 2 not seen, 28 without a "
                         "channel; little was checked: only 3 of 33 rules, and not T3, T4, T5, T6")
        self.assertTrue(self.lines(CYCLE)[-1].endswith(" without a channel"))
        self.assertNotIn("little", self.report(vcd(GOOD), model="v546hk3")["summary"])

    def test_timeline(self):
        wave = ("vcc lvds @5 mode_3d @6 i2c i2c_data=70:26.38:nak @7 -i2c @10 lr @18 -lr @26 lr "
                "@600 light @700")
        self.assertEqual(self.lines(wave, "--timeline")[:9], [
            "ms delta signal value",
            "0.000 +0.000 (start) vcc=1 lvds=1",
            "5.000 +5.000 mode_3d 1",
            "6.000 +1.000 i2c 1",
            "6.000 +0.000 i2c_data to 0x70: 26 38 (refused)",
            "7.000 +1.000 i2c 0",
            "10.000 +3.000 lr 3 edges in 16.000 ms, ending at 1",
            "600.000 +574.000 light 1 <- black for 595.000 ms after the 2D/3D change; "
            "BROKEN: stereo-black",
            "700.000 +100.000 (end)"])

    def test_a_timeline_stays_out_of_the_json(self):
        _, out, err = self.run_checker("v500dk1", self.file(vcd(EARLY)), "--json", "--timeline")
        self.assertEqual(json.loads(out)["broken"], ["t5"])
        self.assertIn("BROKEN: t5", err)


class TestDiagram(CheckerTestCase):
    def draw(self, wave, *options):
        self.report(vcd(wave), "--svg", self.dir / "out.svg", *options)
        return ElementTree.parse(self.dir / "out.svg").getroot()

    def texts(self, root):
        return [element.text for element in root.iterfind("{*}text")]

    def edges(self, root, signal):
        """Return the x of the plot's left end, of each edge of a signal, and of the right end."""
        path = root.find(f"{{*}}path[@id='{signal}']").get("d")
        return [float(x) for x in re.findall(r"[MH]([\d.]+)", path)]

    def test_a_pass_shows_its_delays_and_marks_no_break(self):
        root = self.draw(CYCLE)
        self.assertLessEqual({"VCC", "L/R", "PWM duty", "T2 11", "T5 641", "2D/3D black 652"},
                             set(self.texts(root)))
        self.assertEqual(root.findall("{*}rect[@class]"), [])

    def test_edges_are_to_scale(self):
        left, *edges, right = self.edges(self.draw(GOOD), "light")
        for x, time in zip(edges, (620, 900), strict=True):
            self.assertAlmostEqual(x, left + (right - left) * time / 2200, delta=1)

    def test_a_broken_delay_is_marked_where_it_lies(self):
        root = self.draw(EARLY)
        mark = root.find("{*}rect[@class='t5']")
        self.assertAlmostEqual(float(mark.get("x")), self.edges(root, "lvds")[1], delta=1)
        self.assertAlmostEqual(float(mark.get("x")) + float(mark.get("width")),
                               self.edges(root, "light")[1], delta=1)
        self.assertIn("1  t5: LVDS on to light on is 408.000 ms, must be >= 500 ms; "
                      "first broken at 520 ms", self.texts(root))

    def test_a_range(self):
        left, *edges, right = self.edges(self.draw(GOOD, "--svg-range", "800:1000"), "light")
        self.assertEqual(len(edges), 1)
        self.assertAlmostEqual(edges[0], (left + right) / 2, delta=1)

    def test_a_range_that_starts_before_the_trigger(self):
        table = "Time [ms],vcc,lvds\n-100,0,0\n0,1,0\n20,1,1\n900,1,1\n"
        self.report(table, "--svg-range", "-50:600", "--svg", self.dir / "out.svg")
        left, edge, right = self.edges(ElementTree.parse(self.dir / "out.svg").getroot(), "vcc")
        self.assertAlmostEqual(edge, left + (right - left) * 50 / 650, delta=1)

    def test_bad_input_writes_nothing(self):
        old = self.file("old", "out.svg")
        self.assert_refused(vcd(GOOD) + "oops", "neither a time", "--svg", old)
        self.assert_refused(vcd(GOOD), "outside the capture", "--svg", old, "--svg-range=3000:4000")
        self.assertEqual(old.read_text(), "old")
        self.assert_refused(vcd(GOOD), "would overwrite", "--svg", self.dir / "capture")
        self.assert_refused(vcd(GOOD), "No such file", "--svg", self.dir / "none/out.svg")
