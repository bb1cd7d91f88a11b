# SPDX-License-Identifier: GPL-2.0
"""--rate and --clock: the nodes, and the clocks suggested when there is none."""

import math
import re
import subprocess
import unittest
from fractions import Fraction

from .limits import TABLES, axis, faults, rate, table_of
from .tool import make, properties, run

V570H1_60, V650HP1_120 = table_of("V570H1", 60), table_of("V650HP1", 120)
V546HK3_60, V546HK3_50 = table_of("V546HK3", 60), table_of("V546HK3", 50)
V500DK1_120 = table_of("V500DK1", 120)
V580DK1_30, V580DK1_24 = table_of("V580DK1", 30), table_of("V580DK1", 24)
NEAR = Fraction("0.005")


def working_clocks(table, stereo):
    """Return the slowest and fastest clock, in kHz, that come within 0.5% of the typical rate."""
    timing = table.timing
    lines = timing.vtotal.min, timing.vtotal.max
    khz = timing.mhz.min * 1000, timing.mhz.max * 1000
    if stereo:
        total, slack, _, share = timing.stereo
        typical = round(timing.mhz.typ * 1000)
        lines = max(lines[0], total - slack), min(lines[1], total + slack)
        khz = max(khz[0], typical * (1 - share)), min(khz[1], typical * (1 + share))
    slowest = max(khz[0], timing.htotal.min * lines[0] * timing.hz.typ * (1 - NEAR) / 1000)
    fastest = min(khz[1], timing.htotal.max * lines[1] * timing.hz.typ * (1 + NEAR) / 1000)
    return math.ceil(slowest * table.links), math.floor(fastest * table.links)


def suggested(result, title):
    return re.search(title + r".*: +--\w+ ([\d.]+)", result.stderr)[1]


class Node(unittest.TestCase):
    def legal(self, table, hz, khz, stereo=False):
        result = make(table, hz, khz, stereo)
        self.assertEqual(result.returncode, 0, result.stderr)
        node = properties(result.stdout)
        self.assertEqual(faults(table, node, stereo), [], result.stdout)
        self.assertEqual(node["clock-frequency"], int(khz) * 1000)
        self.assertLessEqual(abs(rate(node) / Fraction(hz) - 1), NEAR)
        self.assertIn(f"at {float(rate(node)):.3f} Hz", result.stdout)
        return node

    def refused(self, table, hz, khz, stereo=False):
        result = make(table, hz, khz, stereo)
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        return result

    def check_clock_range(self, table, stereo):
        hz = table.timing.hz.typ
        slowest, fastest = working_clocks(table, stereo)
        for khz in slowest, (slowest + fastest) // 2, fastest:
            self.legal(table, hz, khz, stereo)
        for khz, nearest in (slowest - 1, slowest), (fastest + 1, fastest):
            result = self.refused(table, hz, khz, stereo)
            self.assertEqual([int(suggested(result, title))
                              for title in ("nearest clock", "slowest", "fastest")],
                             [nearest, slowest, fastest])

    def test_clock_range_of_every_table(self):
        for table in TABLES:
            with self.subTest(table=table):
                self.check_clock_range(table, False)

    def test_clock_range_in_3d(self):
        for table in TABLES:
            with self.subTest(table=table):
                if table.timing.stereo:
                    self.check_clock_range(table, True)
                else:
                    result = self.refused(table, table.timing.hz.typ, table.typical_khz, True)
                    self.assertIn(f"3D timing at {table.timing.hz.typ} Hz", result.stderr)

    def test_rate_range(self):
        for table, khz in (V546HK3_60, 150000), (V546HK3_50, 130000), (V580DK1_24, 280000):
            least, _, most = table.timing.hz
            for hz, past in (least, -0.001), (most, 0.001):
                with self.subTest(table=table, hz=hz):
                    self.legal(table, hz, khz)
                    result = self.refused(table, f"{hz + past:.3f}", khz)
                    self.assertIn(f"at {least} to {most} Hz", result.stderr)

    def test_typical_clock_gives_typical_totals(self):
        for table, hz, khz, totals in [(V570H1_60, 60, 148500, (2200, 1125)),
                                       (V546HK3_60, "59.94", 148352, (2200, 1125)),
                                       (V546HK3_50, 50, 148500, (2200, 1350)),
                                       (V500DK1_120, "119.88", 296703, (2200, 1125)),
                                       (V580DK1_24, 24, 297000, (5500, 2250))]:
            node = self.legal(table, hz, khz)
            self.assertEqual((sum(axis(node, "h")), sum(axis(node, "v"))), totals)

    def test_no_totals_come_nearer_the_rate(self):
        htotal, vtotal = V570H1_60.timing.htotal, V570H1_60.timing.vtotal
        for khz in 141000, 144444, 150000, 156000:
            best = min(abs(Fraction(khz * 500, h * v * 60) - 1)
                       for h in range(htotal.min, htotal.max + 1)
                       for v in range(vtotal.min, vtotal.max + 1))
            error = abs(rate(self.legal(V570H1_60, 60, khz)) / 60 - 1)
            self.assertLess(error, max(best, Fraction(100, 10**6)) + Fraction(1, 10**6))

    def test_3d_keeps_the_fixed_total_or_warns(self):
        self.assertEqual(sum(axis(self.legal(V650HP1_120, 120, 310000, True), "v")), 1125)
        self.assertIn(" * 2D and 3D\n", make(V650HP1_120, 120, 310000, True).stdout)
        self.assertIn("picture may suffer", make(V650HP1_120, 120, 274000, True).stdout)
        self.assertIn("2D only: 3D vertical total", make(V546HK3_50, 50, 124000).stdout)

    def test_long_blanking_goes_to_the_front_porch(self):
        node = self.legal(V546HK3_50, 47, 149000)
        self.assertGreater(sum(axis(node, "v")), 1370)
        self.assertLessEqual(node["vsync-len"] + node["vback-porch"], V546HK3_50.timing.vback_max)

    def test_other_suggestions_work(self):
        result = self.refused(V546HK3_60, 60, 136000)
        self.assertEqual(rate(self.legal(V546HK3_60, 60, suggested(result, "exact rate"))), 60)
        self.assertEqual(suggested(result, "nearest rate"), f"{136e6 / 2100 / 1115:.3f}")
        self.legal(V546HK3_60, suggested(result, "nearest rate"), 136000)
        self.assertNotIn("links", result.stderr)

    def test_a_suggested_clock_gives_the_rate_that_is_promised(self):
        for table, hz, khz in (V546HK3_60, 60, 154285), (V570H1_60, "59.94", 170000):
            result = self.refused(table, hz, khz)
            promises = re.findall(r"--clock (\d+) gives (\S+) Hz", result.stderr)
            self.assertEqual(len(promises), 4)
            for clock, promised in promises:
                self.assertEqual(f"{float(rate(self.legal(table, hz, clock))):.3f}", promised)
            self.assertEqual(float(promises[1][1]), float(hz))

    def test_absurd_clocks_get_suggestions(self):
        for khz, nearest in zip((1, 4294967), working_clocks(V650HP1_120, False)):
            result = self.refused(V650HP1_120, 120, khz)
            self.assertEqual(int(suggested(result, "nearest clock")), nearest)

    def test_clock_of_one_link(self):
        self.assertIn("4 links, give --clock 297000", self.refused(V650HP1_120, 120, 74250).stderr)

    def test_2160p_is_pointed_out_only_where_it_exists(self):
        result = run("v580dk1", "--rate", 30, "--clock", 297000)
        self.assertEqual(result.returncode, 1)
        self.assertIn("2160p at 29 to 31 Hz, with --2160p", result.stderr)
        result = run("v650hp1", "--rate", 120, "--clock", 297000, "--2160p")
        self.assertEqual(result.returncode, 1)
        self.assertIn("has no 2160p timing", result.stderr)
        self.assertNotIn("--2160p", result.stderr)

    def test_dtc_compiles_the_node(self):
        text = make(V580DK1_30, 30, 280000).stdout
        dtc = subprocess.run(["dtc", "-I", "dts", "-O", "dtb"], capture_output=True, check=True,
                             input=f"/dts-v1/; / {{ panel {{ {text} }}; }};".encode())
        self.assertEqual(dtc.stderr, b"")
        back = subprocess.check_output(["dtc", "-I", "dtb", "-O", "dts"], input=dtc.stdout).decode()
        self.assertIn("panel-timing {", back)
        self.assertEqual(properties(back), properties(text))
        self.assertEqual(faults(V580DK1_30, properties(back)), [])
