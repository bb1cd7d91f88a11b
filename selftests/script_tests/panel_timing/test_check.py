# SPDX-License-Identifier: GPL-2.0
"""--check: the forms of a modeline, and the verdicts."""

import unittest

from panel_tv.datasheets import DATASHEETS

from .tool import run

FIGURES = "1920 2008 2052 2200 1080 1084 1089 1125"
CTA = f"148.50 {FIGURES} +hsync +vsync"
DK1 = "297 1920 2008 2052 2200 1080 1096 1101 1125"

# The output of "cvt 1920 1080 60", "cvt -r 1920 1080" and "gtf 1920 1080 60".
CVT = """# 1920x1080 59.96 Hz (CVT 2.07M9) hsync: 67.16 kHz; pclk: 173.00 MHz
Modeline "1920x1080_60.00"  173.00  1920 2048 2248 2576  1080 1083 1088 1120 -hsync +vsync
"""
CVT_R = """# 1920x1080 59.93 Hz (CVT 2.07M9-R) hsync: 66.59 kHz; pclk: 138.50 MHz
Modeline "1920x1080R"  138.50  1920 1968 2000 2080  1080 1083 1088 1111 +hsync -vsync
"""
GTF = """
  # 1920x1080 @ 60.00 Hz (GTF) hsync: 67.08 kHz; pclk: 172.80 MHz
  Modeline "1920x1080_60.00"  172.80  1920 2040 2248 2576  1080 1081 1084 1118  -HSync +Vsync

"""
XRANDR = """  1920x1080 (0x48) 148.500MHz +HSync +VSync *current +preferred
        h: width  1920 start 2008 end 2052 total 2200 skew    0 clock  67.50KHz
        v: height 1080 start 1084 end 1089 total 1125           clock  60.00Hz
"""


class Check(unittest.TestCase):
    def verdict(self, result, status, text):
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertIn(text, result.stdout)

    def test_programs_output_quoted_unquoted_and_piped(self):
        for text, status, verdict in [
            (CVT, 1, "refused: pixel clock 173000000 Hz is outside 120000000 to 160000000"),
            (GTF, 1, "refused: pixel clock 172800000 Hz is outside 120000000 to 160000000"),
            (CVT_R, 1, "refused: horizontal total 2080 pixels is outside 2100 to 2300"),
            (XRANDR, 0, "legal at 60.000 Hz"),
        ]:
            with self.subTest(text=text):
                for result in (run("--check", text, "v570h1"),
                               run("v570h1", "--check", *text.split()),
                               run("v570h1", "--check", "-", stdin=text),
                               run("v570h1", "--check", "-",
                                   stdin="\ufeff" + text.replace("\n", "\r\n"))):
                    self.verdict(result, status, verdict)

    def test_other_spellings(self):
        for text in (CTA, f"tv {CTA}", f"1080 {CTA}", f'MODELINE "my #1 mode"\t{CTA} # note',
                     f'xrandr --newmode "1920x1080_60.00" {CTA}', f"148,5 {FIGURES}",
                     f"148.5 MHz {FIGURES} -VSync -HSync",
                     f'Modeline "1920x1080"x60.0  {CTA} (67.5 kHz eP)'):
            with self.subTest(text=text):
                self.verdict(run("v546hk3", "--check", text), 0,
                             "V546HK3-PS5: legal at 60.000 Hz; 2D and 3D\n")

    def test_each_figure_reaches_its_limit(self):
        syncs = " +hsync +vsync"
        for text, verdict in [
            (DK1.replace("2008", "1936") + syncs, "horizontal front porch 16 pixels"),
            (DK1.replace("2052", "2012") + syncs, "horizontal sync 4 pixels"),
            (DK1.replace("2052", "2188") + syncs, "horizontal back porch 12 pixels"),
            (DK1.replace("1096", "1089") + syncs, "vertical front porch 9 lines"),
            (DK1.replace("1101", "1099") + syncs, "vertical sync 3 lines"),
            (DK1.replace("1101", "1117") + syncs, "vertical back porch 8 lines"),
            (DK1.replace("1125", "1396") + syncs, "vertical total 1396 lines"),
            (DK1.replace("297", "316.001") + syncs, "pixel clock 316001000 Hz"),
            (DK1.replace("297", "310") + syncs, "frame rate 125.253 Hz"),
            (DK1 + " -hsync +vsync", "sync polarity"),
            (DK1 + " +hsync -vsync", "sync polarity"),
            (DK1, "sync polarity"),
            (DK1 + syncs + " Interlace", "scan is interlaced"),
            (DK1 + syncs + " DoubleScan", "scan is interlaced or doubled"),
            ("74.25 480 502 513 550 1080 1096 1101 1125", "hactive 480 is one link's share"),
            ("74.25 1280 1390 1430 1650 720 725 730 750", "size 1280x720 is not"),
        ]:
            with self.subTest(text=text):
                self.verdict(run("v500dk1", "--check", text), 1, "refused: " + verdict)
        self.verdict(run("v500dk1", "--check", DK1 + syncs), 0, "legal at 120.000 Hz")

    def test_3d(self):
        mode = f"123.75 {FIGURES}"
        why = "3D vertical total 1125 lines is outside 1320 to 1380"
        self.verdict(run("v546hk3", "--check", mode), 0, "2D only: " + why)
        self.verdict(run("v546hk3", "--check", *mode.split(), "--3d"), 1, "refused: " + why)

    def test_sync_and_back_porch_past_150_lines(self):
        def check(start, end, model="v546hk3"):
            return run(model, "--check", f"148.5 1920 2008 2052 2200 1080 {start} {end} 1350")

        self.assertEqual(check(1200, 1206).stdout, "V546HK3-PS5: legal at 50.000 Hz; 2D and 3D\n")
        self.verdict(check(1199, 1206), 0, "warning: vertical sync plus back porch is 151 lines")
        self.verdict(check(1194, 1200), 0, "warning: vertical sync plus back porch is 156 lines")
        self.verdict(check(1194, 1199), 1, "refused: vertical back porch 151 lines")

    def test_legal_mode_that_is_no_legal_node(self):
        self.verdict(run("v570h1", "--check", CTA.replace("2008", "2009")), 0,
                     "not as a panel-timing node: horizontal figure of 89 pixels")
        self.assertNotIn("node", run("v570h1", "--check", CTA).stdout)

    def test_every_model(self):
        result = run("--check", CTA)
        self.assertEqual(result.returncode, 0)
        self.assertCountEqual(result.stdout.splitlines(True),
                              [run(model.name, "--check", CTA).stdout for model in DATASHEETS])
        self.assertIn("V570H1-L02: legal", result.stdout)
        self.assertIn("V650HP1-PS6: refused", result.stdout)
        self.assertEqual(run("--check", CVT).returncode, 1)

    def test_bad_modelines(self):
        for text, cause in [
            ("", "no mode in a form known here"),
            ("# only a comment", "no mode in a form known here"),
            ('Modeline "name"', "ends before the clock"),
            ("148.5 1920 2008 2052 2200 1080 1084 1089", "ends before the vertical total"),
            (CTA.replace("148.50", "148500"), "'148500' is no clock in MHz"),
            (CTA.replace("2052", "20x2"), "'20x2' is no horizontal sync end"),
            (CTA.replace("1125", "4294968421"), "'4294968421' is no vertical total"),
            ("148.5 1920 88 44 148 1080 4 5 36", "sync start, 88, is less than the horizontal"),
            ("148.5 0 0 0 0 0 0 0 0", "horizontal size is 0"),
            (CTA + " -hsync", "hsync is both positive and negative"),
            (CTA + " +csync", "'+csync' is no flag"),
            (f'"name {CTA}', '" is never closed'),
            (XRANDR.splitlines()[0], "expected 'h:'"),
            (XRANDR.replace("start 1084", "1084"), "expected 'start', found '1084'"),
            ("1 " * 100, "too long"),
            ("1" * (2**20 + 1), "too long; the limit is 1 MiB"),
            ("\0".join(CTA), "UTF-16"),
        ]:
            with self.subTest(text=text[:80]):
                result = run("v570h1", "--check", "-", stdin=text)
                self.assertEqual((result.returncode, result.stdout), (2, ""))
                self.assertIn(cause, result.stderr)
