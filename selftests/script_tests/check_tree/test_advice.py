# SPDX-License-Identifier: GPL-2.0
"""Each mistake gets one line, which names its place and what to change."""

import re

from panel_tv.devicetree.finding import Code
from panel_tv.workstation import TOP

from .trees import FITS, FOUR_LINKS, INVERTER, RELIES, SINGLE, TCON, TIMING, Findings, check, panel


class Advice(Findings):
    def test_right_trees(self):
        self.assertEqual(check(TCON + TIMING + FITS), (0, [
            "Checked /panel (innolux,v546hk3-ps5), /i2c-9/tcon@70 (innolux,v546hk3-ps5-tcon): "
            "no errors, no warnings."], ""))
        for changes in (
                TIMING + "&timing { hfront-porch = <80 88 96>; pixelclk-active = <0>; };",
                TIMING + "&timing { clock-frequency = <1 148500000 999000000>;"
                "hactive = <1 1920 1921>; hsync-len = <15 44 61>; vback-porch = <1 20 160>; };",
                INVERTER + panel("pwms = <&pwm 0 6666667 0>"),
                panel('status = "okay"; pinctrl-names = "default"; pinctrl-0 = <&pins>')
                + "&gpio { pins: pins { }; };",
                panel("width-mm = <1209>; height-mm = <680>"),
                panel("enable-gpios = <&gpio 1 0>; /delete-property/ power-supply"),
                panel("enable-gpios = <&gpio 1 0>; power-supply = <0>"),
                panel("enable-gpios = <&gpio 1 0>") + "&vcc { regulator-always-on; };",
                '/ { spare { compatible = "innolux,v570h1-l02"; status = "disabled"; }; };'):
            self.says(changes)

    def test_a_node_converted_from_panel_lvds(self):
        changes = SINGLE + TIMING + "&timing { clock-frequency = <74250000>; };" + panel(
            'compatible = "innolux,v546hk3-ps5", "panel-lvds"; data-mapping = "jeida-18";'
            "width-mm = <217>; height-mm = <680>; enable-delay-ms = <5>; data-mirror;"
            "display-timings { native-mode = <1 2>; }")
        self.says(changes,
                  'error: /panel/compatible: remove "panel-lvds"',
                  "error: /panel/display-timings: the driver does not read it",
                  "error: /panel/enable-delay-ms: the driver keeps the delays itself",
                  "error: /panel/data-mirror: these panels cannot mirror",
                  'error: /panel/data-mapping: is "jeida-18", but a V546HK3-PS5 takes "jeida-24" '
                  'or "vesa-24"',
                  "error: /panel/panel-timing/clock-frequency: is 74250000, but a V546HK3-PS5 "
                  "takes 120000000 or more, for the whole line",
                  "error: /panel/port: with a single port, /i2c/bridge drives one link",
                  "warning: /panel/width-mm: is 217, but a V546HK3-PS5 has 1210")
        self.assertIn("7 errors, 1 warning.", check(changes)[1][-1])

    def test_a_sibling_model_with_one_of_ours_as_its_fallback(self):
        for first in "innolux,v546hk3-ls5", "chimei,v546h1-ls1":
            self.says(panel(f'compatible = "{first}", "innolux,v546hk3-ps5"') + TCON,
                      f'warning: /panel/compatible: the driver passes over "{first}", and uses the '
                      "pins, modes and delays of a V546HK3-PS5")
        # Only the rules of the first model that the driver knows apply, as in Linux.
        both = panel('compatible = "innolux,v546hk3-ps5", "innolux,v570h1-l02"')
        self.says(both + panel("lr-gpios = <&gpio 5 0>"), "warning: /panel/compatible")
        self.says(both + panel("odsel-gpios = <&gpio 5 0>"),
                  "error: /panel/odsel-gpios: a V546HK3-PS5 has no", "warning: /panel/compatible")

    def test_the_compatible_of_another_driver(self):
        for other in "panel-lvds", "innolux,g121x1-l03", "auo,b101ew05":
            for names in (f'"{other}", "innolux,v546hk3-ps5"',
                          f'"innolux,v546hk3-ls5", "innolux,v546hk3-ps5", "{other}"'):
                self.says(panel(f"compatible = {names}"),
                          f'error: /panel/compatible: remove "{other}": another driver')

    def test_every_code_is_in_the_manual(self):
        _, _, section = (TOP / "docs/check-tree.md").read_text().partition("\n## Codes\n")
        self.assertEqual(re.findall(r"^\| `(\w+)` \|", section, re.M),
                         [code.name.lower() for code in Code])

    def test_names(self):
        for name, advice in (("selvds-gpios", "unknown; did you mean sellvds-gpios?"),
                             ("LD_EN-gpios", "unknown; did you mean ld-en-gpios?"),
                             ("lr-gpio", "unknown; did you mean lr-gpios?"),
                             ("power-off-ms", "unknown; did you mean innolux,power-off-ms?"),
                             ("fan-gpios", "unknown, and the driver would not use it"),
                             ("odsel-gpios", "a V546HK3-PS5 has no such pin"),
                             ("pwms", "a V546HK3-PS5 has no built-in backlight")):
            self.says(panel(f"{name} = <&gpio 1 0>"), f"error: /panel/{name}: {advice}")

    def test_values(self):
        for name, value, advice in (
                ("data-mapping", "<24>", "must be one string"),
                ("rotation", "<45>", "is 45, but a V546HK3-PS5 takes 0, 90, 180 or 270"),
                ("innolux,power-off-ms", '"1000"', "must be one cell"),
                ("lr-gpios", "<&gpio 1>", "/gpio takes 2 cells"),
                ("lr-gpios", "<&vcc 1 0>", "must point at a GPIO controller, which /vcc is not"),
                ("lr-gpios", "<&gpio 1 0>, <&gpio 2 0>", "give exactly one"),
                ("lr-gpios", "<&gpio 1 0 77>", "has too many cells: give the 2 that /gpio takes"),
                ("backlight", "<77>", "points at no node")):
            self.says(panel(f"{name} = {value}"), f"error: /panel/{name}: {advice}")
        self.says(panel("innolux,keep-boot-picture = <0>") + "&vcc { regulator-boot-on; };",
                  "error: /panel/innolux,keep-boot-picture: takes no value")

    def test_built_in_backlights(self):
        self.says(INVERTER + panel("pwms = <&pwm 0 50000 0>"),
                  "error: /panel/pwms: a period of 50000 ns is outside 5882352 to 6666667 "
                  "(150 to 170 Hz): use 6250000")
        self.says(INVERTER + panel("backlight = <&bl>"), "error: /panel/backlight: give either")
        self.says(INVERTER + panel("/delete-property/ blon-gpios"),
                  "error: /panel/blon-gpios: missing: add it, or remove vbl-supply")
        self.says(INVERTER + "&vbl { regulator-min-microvolt = <1>; regulator-max-microvolt = "
                  "<5000000>; };", "error: /panel/vbl-supply: /vbl gives 5 V")

    def test_links(self):
        self.says("&port1 { /delete-property/ dual-lvds-even-pixels; };",
                  "error: /panel/ports: give one port dual-lvds-odd-pixels and the other")
        self.says("&port1 { reg = <0>; };", "error: /panel/ports/port@1/reg: must be <1>")
        self.says("&port0 { /delete-property/ reg; };", "warning: /panel/ports/port@0/reg: must be")
        self.says("&port1 { /delete-property/ reg; };", "error: /panel/ports/port@1/reg: must be")
        self.says("&out1 { remote-endpoint = <&in0>; };",
                  "error: /i2c/bridge/ports/port@3/endpoint/remote-endpoint: must point back")
        self.says("&in1 { remote-endpoint = <&bridge>; };",
                  "error: /panel/ports/port@1/endpoint/remote-endpoint: must point at an endpoint")
        self.says(FOUR_LINKS + panel('data-mapping = "jeida-24"'), f"{RELIES} 4 links",
                  "warning: /panel/data-mapping: leaves each link's fifth pair undriven")

    def test_timings_get_the_drivers_verdict(self):
        self.says(TIMING + "&timing { hback-porch = <20>; };",
                  "error: /panel/panel-timing: horizontal total 2072 pixels is outside")
        self.says(TIMING + "&timing { vfront-porch = <116>; vback-porch = <149>; };",
                  "warning: /panel/panel-timing: vertical sync plus back porch is 154 lines")
        self.says(TIMING + "&timing { hback-porch = <148 20 148>; };",
                  "error: /panel/panel-timing: horizontal total 2072 pixels is outside")
        self.says(TIMING + "&timing { hsync-len = <44 45 46>; };",
                  "error: /panel/panel-timing/hsync-len: is 45, but must divide")
        self.says(TIMING + "&timing { /delete-property/ vsync-len; };",
                  "error: /panel/panel-timing/vsync-len: missing")

    def test_tcon(self):
        self.says(TCON + "&tcon { reg = <0xe0>; };", "error: /i2c-9/tcon@70/reg: is 0xe0, but a "
                  "V546HK3-PS5 answers at the 7-bit address 0x70")
        self.says(TCON + "&tcon { panel = <&bl>; };",
                  "error: /i2c-9/tcon@70/panel: /bl is no V546HK3-PS5")
        self.says(TCON + '&tcon { compatible = "innolux,v570h1-l02-tcon"; };',
                  "error: /i2c-9/tcon@70/compatible: this model has no I2C")
        self.says(FOUR_LINKS + panel("innolux,fhd-select = [03 00]; innolux,qfhd-select = [01 00]"),
                  "error: /panel/innolux,fhd-select: its lengths do not add up", RELIES)

    def test_no_panel_that_the_driver_would_see(self):
        self.says(panel('status = "disabled"; rotation = <1>'),
                  'error: /panel/status: the driver will not see /panel: set this to "okay"',
                  "error: /panel/rotation")
        self.says(panel('compatible = "auo,b101ew05", "panel-lvds"'),
                  'error: /panel/compatible: if this is the panel, replace all of it with "innolux')
        for name in "innolux,v546hk3", "chimei,V546HK3-PS5":
            self.says(panel(f'compatible = "{name}"'), "error: /panel/compatible: the driver does "
                      f'not know "{name}"; did you mean "innolux,v546hk3-ps5"?')
        self.says(panel('compatible = "test,other"; /delete-property/ data-mapping'),
                  "error: /: there is no panel node")
