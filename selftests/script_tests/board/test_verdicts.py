# SPDX-License-Identifier: GPL-2.0
"""The verdicts on many trees, which share one boot."""

import functools
import unittest

from panel_tv.board import try_tree
from panel_tv.board.build import with_driver
from panel_tv.board.judge import kernel_log, read, verdict
from panel_tv.board.mapping import map_panels
from panel_tv.devicetree import dtb
from panel_tv.workstation import BUILD, TOP

from .boards import WORK, board

DIRECTORY = BUILD / "test-try"
OVERLAYS = sorted(TOP.glob("dt-bindings/overlays/*.dtso"))

_NO_ENABLE = "&lamp { /delete-property/ enable-gpios; };"
_KEEP = "&tv { innolux,keep-boot-picture; };"
# For each name, changes to the board and a part of the failure that they must cause, if any.
TREES = {
    "inverters": ("""
        &vcc { gpio = <&banks 1 4 1>; /delete-property/ enable-active-high; };
        &lamp { pwms = <&timer 2 1000000 1>; enable-gpios = <&banks 2 4 1>; };
        &tv { sellvds-gpios = <&expander 0 1>; };""", ""),
    "own_delays": ("""
        &vcc { startup-delay-us = <25000>; off-on-delay-us = <3000000>; };
        &tv { innolux,video-to-light-ms = <900>; innolux,misspelt-ms = <1>; };""", ""),
    "other_parts": ("""
        &vcc { compatible = "test,pmic"; };
        &lamp { compatible = "test,led-driver"; };
        &tv { enable-gpios = <&expander 1 0>; };""", ""),
    "switched_light": ("""
        &lamp { compatible = "gpio-backlight"; gpios = <&expander 3 0>; };
        &vcc { compatible = "regulator-gpio"; enable-gpios = <&expander 4 0>; };""", ""),
    "no_light": ("&tv { /delete-property/ backlight; };", ""),
    "input_select": ("""
        &tv { compatible = "innolux,v580dk1-ps1"; data-mapping = "vesa-30";
              innolux,fhd-select = [02 01 00]; innolux,qfhd-select = [02 01 01]; };
        &bus { tcon@2c { compatible = "innolux,v580dk1-ps1-tcon"; reg = <0x2c>; panel = <&tv>; }; };
        """, ""),
    "kept_picture": (_KEEP + "&vcc { regulator-boot-on; };", ""),
    "kept_picture_cut": (_KEEP, "video-unpowered"),
    "low_flag_ignored": ("&vcc { gpio = <&banks 1 4 1>; };", "low at the connector: vcc"),
    "upstream_switch": ("&mains { gpio = <&expander 5 0>; };", "low at the connector: vcc"),
    "always_on": ("&vcc { regulator-always-on; };", "t3-max"),
    "falling_levels": (_NO_ENABLE + "&lamp { brightness-levels = <200 100 0>; };",
                       "light-without-video"),
    "no_brightness": ("&lamp { default-brightness-level = <0>; };", "low at the connector: light"),
    "hogged": ("&expander { hog { gpio-hog; gpios = <0 0>; input; }; };", "does not take the node"),
    "line_used_twice": ("&tv { ld-en-gpios = <&expander 0 0>; };", "does not take the node"),
    "bus_disabled": ('&bus { status = "disabled"; };', "waits for a device"),
    "controller_disabled": ("""
        / { crtc { compatible = "test,crtc"; status = "disabled";
                   port { pixels: endpoint { remote-endpoint = <&feed>; }; }; }; };
        &encoder {
            port { reg = <1>; };
            port@0 { reg = <0>; feed: endpoint { remote-endpoint = <&pixels>; }; };
        };""", "no display host"),
    "encoder_disabled": ('&encoder { status = "disabled"; };', "does not take the node"),
}


def _overlays():
    """Each overlay on its base tree, as it is and with VCC's switch turned round."""
    for overlay in OVERLAYS:
        merged = WORK / f"{overlay.stem}.dtb"
        yield overlay.stem, dtb.read(merged), {}
        root = dtb.read(merged)
        del root.children["panel-tv"].target("power-supply").properties["enable-active-high"]
        yield f"{overlay.stem} inverted", root, {}


@functools.cache
def _booted():
    trees = [(name, dtb.read(board(changes)), {}) for name, (changes, _) in TREES.items()]
    trees += [("stated_polarity", dtb.read(board()), {"sellvds-gpios": True}), *_overlays()]
    panels = {}
    for name, root, active_low in trees:
        panels[name], = map_panels(root, active_low, list(panels.values()))
    scenario = try_tree.scenario(list(panels.values()))
    with_driver("debian", "6.12").boot(scenario, DIRECTORY)
    return panels


def problems(name):
    return "\n".join(try_tree.problems(_booted()[name], DIRECTORY))


def rules(name):
    return {rule["id"]: rule for rule in verdict(_booted()[name].instance, DIRECTORY)["rules"]}


class Overlays(unittest.TestCase):
    def test_each_passes(self):
        for overlay in OVERLAYS:
            with self.subTest(overlay.stem):
                self.assertEqual(problems(overlay.stem), "")
                found = rules(overlay.stem)
                self.assertEqual([found[rule]["checked"] for rule in ("t2-min", "t6")], [2, 2])
                self.assertEqual(bool(found.get("stereo-spacing", {}).get("checked")),
                                 "mode-3d-gpios" in overlay.read_text())

    def test_each_fails_without_enable_active_high(self):
        for overlay in OVERLAYS:
            with self.subTest(overlay.stem):
                self.assertRegex(problems(f"{overlay.stem} inverted"),
                                 "low at the connector: vcc\n.*video-unpowered")


class Trees(unittest.TestCase):
    def test_each_gets_its_verdict(self):
        for name, (_, failure) in TREES.items():
            with self.subTest(name):
                self.assertRegex(problems(name), failure or r"\A\Z")

    def test_the_delays_are_the_trees(self):
        found = rules("own_delays")
        for rule, ms in {"t2-min": 25 + 10, "t4": 3000, "t5": 900}.items():
            self.assertGreaterEqual(found[rule]["min_ms"], ms, rule)
        self.assertIn("innolux,misspelt-ms: unknown", read(DIRECTORY / "kernel.log"))

    def test_the_t_con_gets_its_writes(self):
        self.assertEqual(rules("input_select")["select-black"]["checked"], 2)

    def test_a_stated_polarity_shows_a_wrong_flag(self):
        self.assertIn("pin-unpowered", problems("stated_polarity"))

    def test_the_kernel_runs_cleanly(self):
        _booted()
        self.assertEqual(kernel_log(DIRECTORY).problem, "")
