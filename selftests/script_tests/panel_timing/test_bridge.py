# SPDX-License-Identifier: GPL-2.0
"""--sn65dsi84: modes that suit the bridge whether or not its driver halves them."""

import unittest

from .limits import axis, faults, table_of
from .tool import make, properties, run

BRIDGE = "--sn65dsi84"


def on_a_link(node, divisor):
    """Return what the panel gets if the bridge's driver divides the sync and back porch by this."""
    _, front, sync, back = axis(node, "h")
    sent = {"hsync-len": sync // divisor * 2, "hback-porch": back // divisor * 2}
    return {**node, **sent, "hfront-porch": front + sync + back - sum(sent.values())}


def check(model, clock, front, sync, back, *options):
    start = 1920 + front
    return run(model, *options, "--check", f"{clock} 1920 {start} {start + sync} "
               f"{start + sync + back} 1080 1096 1101 1125 +hsync +vsync")


class Bridge(unittest.TestCase):
    def test_a_node_is_legal_with_either_driver(self):
        for table in (table_of(model, hz) for model in ("V570H1", "V546HK3") for hz in (60, 50)):
            hz = table.timing.hz.typ
            for khz in {50: (120000, 125000, 130000), 60: (140000, 148500, 154000)}[hz]:
                with self.subTest(table=table, khz=khz):
                    made = make(table, hz, khz, sn65dsi84=True)
                    node, plain = properties(made.stdout), properties(make(table, hz, khz).stdout)
                    for divisor in 1, 2:
                        self.assertEqual(faults(table, on_a_link(node, divisor)), [])
                    self.assertIn("porches", faults(table, on_a_link(plain, 1)))
                    self.assertEqual(sum(axis(node, "h")), sum(axis(plain, "h")))
                    self.assertEqual(axis(node, "v"), axis(plain, "v"))
                    self.assertEqual(run(table.model, BRIDGE, "--check", made.stdout).returncode, 0)

    def test_in_3d(self):
        table = table_of("V546HK3", 50)
        node = properties(make(table, 50, 148500, stereo=True, sn65dsi84=True).stdout)
        for divisor in 1, 2:
            self.assertEqual(faults(table, on_a_link(node, divisor), stereo=True), [])

    def test_the_doubled_sync_and_back_porch_must_leave_a_front_porch(self):
        self.assertEqual(check("v546hk3", 148.5, 142, 44, 94, BRIDGE).returncode, 0)
        for porches, taken in ((140, 44, 96), 140), ((88, 44, 148), 192):
            result = check("v546hk3", 148.5, *porches, BRIDGE)
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stdout,
                             f"refused: .* {taken} link clocks, but the blanking has only 140 ")
            self.assertEqual(check("v546hk3", 148.5, *porches).returncode, 0)

    def test_the_bridge_is_slower_than_v570h1(self):
        self.assertEqual(check("v570h1", 154, 184, 22, 74, BRIDGE).returncode, 0)
        self.assertIn("refused: pixel clock 154001000 Hz is over the SN65DSI84's",
                      check("v570h1", 154.001, 184, 22, 74, BRIDGE).stdout)
        result = make(table_of("V570H1", 60), 60, 156000, sn65dsi84=True)
        self.assertEqual(result.returncode, 1)
        self.assertRegex(result.stderr, "fastest that works: +--clock 154000")

    def test_four_links(self):
        self.assertIn("refused: the SN65DSI84 has 2 links",
                      check("v650hp1", 297, 208, 24, 48, BRIDGE).stdout)
        result = make(table_of("V650HP1", 120), 120, 297000, sn65dsi84=True)
        self.assertEqual((result.returncode, result.stdout), (2, ""))
        self.assertIn("has 2 links, and V650HP1-PS6 needs 4", result.stderr)
