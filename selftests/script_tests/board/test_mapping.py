# SPDX-License-Identifier: GPL-2.0
"""What becomes of a tree, and what is refused, without a boot."""

import unittest

from panel_tv.board.mapping import map_panels
from panel_tv.devicetree import dtb

from .boards import WORK, attempt, board


def mapped(changes):
    return map_panels(dtb.read(board(changes)), {})


class Account(unittest.TestCase):
    def test_names_what_is_kept_and_replaced(self):
        panel, = mapped("")
        self.assertEqual([text.split()[0] for text in panel.kept],
                         ["/mains", "/vcc", "/lamp", "/tv"])
        self.assertCountEqual([text.split()[0].strip(":") for text in panel.replaced],
                              ["/encoder", "/pinctrl", "/i2c/gpio@20", "/timer"])
        self.assertEqual(panel.left_out, [])

    def test_names_what_is_left_out(self):
        for changes, wanted in {
            "&vcc { pinctrl-0 = <&pads>; };": "/vcc/pinctrl-0",
            "&tv { sellvds-gpios = <&expander 0 6>; };": "/tv/sellvds-gpios: its flags",
            '/ { fan { compatible = "test,fan"; vdd-supply = <&vcc>; }; };':
                "/fan, which also uses /vcc",
            '&vcc { compatible = "test,pmic"; regulator-ramp-delay = <1>; };':
                "/vcc/regulator-ramp-delay",
            '/ { spare { compatible = "innolux,v570h1-l02"; status = "disabled"; }; };': "/spare",
        }.items():
            with self.subTest(changes):
                self.assertIn(wanted, "\n".join(mapped(changes)[0].left_out))

    def test_follows_a_connector(self):
        panel, = mapped("""
            / { socket: socket {
                #gpio-cells = <2>;
                gpio-map = <0 0 &banks 3 3 0>, <1 0 &expander 7 0>;
                gpio-map-mask = <0xff 0>;
                gpio-map-pass-thru = <0 1>;
            }; };
            &tv { sellvds-gpios = <&socket 1 1>; };""")
        line, = panel.wiring.series["sellvds"]
        self.assertEqual((line.source, line.active_low), ("/i2c/gpio@20 line 7", True))


class Refusals(unittest.TestCase):
    def refused(self, wanted, *arguments):
        done = attempt(*arguments)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertIn(wanted, done.stderr)
        self.assertNotIn("Traceback", done.stderr)

    def test_trees(self):
        for changes, wanted in {
            '&tv { compatible = "panel-lvds"; };': "no node with one of this driver's compatibles",
            '&tv { status = "disabled"; };': "/tv is disabled",
            "&tv { power-supply = <999>; };": "/tv/power-supply: points at no node",
            "&tv { power-supply = <&timer>; };": "/timer is a PWM controller",
            "&tv { backlight = <&vcc>; };": "/vcc is a regulator",
            "&tv { lr-gpios = <&timer 1 0>; };": "GPIO controller, which /timer is not",
            "&tv { lr-gpios = <&banks 1 0>; };": "/tv/lr-gpios: /pinctrl takes 3 cells",
            "&tv { err-gpios = <&expander 0 0>; };": "both an input and an output",
            "&mains { vin-supply = <&vcc>; };": "/vcc is its own supply",
            "&timer { #pwm-cells = <1>; }; &lamp { pwms = <&timer 1000000>; };":
                "/timer takes one cell",
        }.items():
            with self.subTest(changes):
                self.refused(wanted, board(changes))

    def test_files(self):
        (WORK / "board.dts").write_text("/dts-v1/;\n")
        self.refused("it is a source file", "board.dts")
        self.refused("No such file", "missing.dtb")

    def test_programs(self):
        for data, wanted in {
            b"\x7fELF\x02\x01" + bytes(12) + b"\x3e\0": "no arm64 program",
            b"#!/usr/bin/python3\n": "only interpreter",
            b"#!/bin/sh\r\n": "Windows line ends",
            b"\x89PNG\0": "neither an arm64 program nor a script",
        }.items():
            with self.subTest(wanted):
                (WORK / "program").write_bytes(data)
                self.refused(wanted, board(), "--run", "program")
        self.refused("No such file", board(), "--run", "missing")

    def test_options(self):
        self.refused("--arg needs --run", board(), "--arg", "word")
        self.refused("--file needs --run or --shell", board(), "--file", "kiosk.dtb")
        self.refused("must name just one of these", board(), "--active-low", "lr-gpios")
