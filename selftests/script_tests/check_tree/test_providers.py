# SPDX-License-Identifier: GPL-2.0
"""Providers that would never probe, and lines that would go to another."""

from .trees import INVERTER, TCON_NODE, Findings, chip, device, fixed, node, panel

# VCC's switch is on an expander, on a bus, with a supply of its own.
EXPANDER = fixed("logic", "") + node("""slow: i2c-1 { compatible = "test,i2c";
expander: gpio@20 { compatible = "test,expander"; reg = <0x20>; vcc-supply = <&logic>;
gpio-controller; #gpio-cells = <2>; }; };""") + "&vcc { gpio = <&expander 0 0>; };"
# Its pins 1 and 2 are lines 5 and 10 of the controller.
CONNECTOR = node("""header: header { #gpio-cells = <2>; gpio-map-mask = <0xf 0>;
gpio-map-pass-thru = <0 1>; gpio-map = <1 0 &gpio 5 0>, <2 0 &gpio 10 0>; };""")
OFF = '{ status = "disabled"; };'
LR = panel("lr-gpios = <&gpio 5 0>")


class Providers(Findings):
    def test_disabled_at_any_depth(self):
        self.says(EXPANDER)
        for label, start in (("vcc", "/panel/power-supply: /vcc"),
                             ("bl", "/panel/backlight: /bl"),
                             ("pwm", "/bl/pwms: /pwm"),
                             ("expander", "/vcc/gpio: /i2c-1/gpio@20"),
                             ("slow", "/vcc/gpio: /i2c-1"),
                             ("logic", "/i2c-1/gpio@20/vcc-supply: /logic")):
            self.says(f"{EXPANDER} &{label} {OFF}", f"error: {start} is disabled: give it status")
        self.says('&pwm { status = "enabled"; };', 'error: /bl/pwms: /pwm has the status "enab')
        self.says(EXPANDER + "&slow { i2c-parent = <&up>; };"
                  + node('up: i2c-2 { compatible = "test,i2c"; status = "disabled"; };'),
                  "error: /i2c-1/i2c-parent: /i2c-2 is disabled")

    def test_clocks_and_phys(self):
        idle = node('idle: idle { compatible = "test,phy"; #phy-cells = <0>; #clock-cells = <0>;'
                    'status = "disabled"; }; osc: osc { #clock-cells = <0>; clocks = <&idle>; };')
        self.says(idle + "&dsi { phys = <&idle>; };", "error: /dsi/phys: /idle is disabled")
        self.says(idle + "&pwm { clocks = <&idle>; };", "error: /pwm/clocks: /idle is disabled")
        self.says(idle + "&crtc { clocks = <&osc>, <&idle>; };")

    def test_wrong_kinds(self):
        others = node("""pmic: pmic { compatible = "test,pmic"; regulators { ldo: ldo { }; }; };
            leds { compatible = "gpio-leds"; led: led { }; };
            mux { compatible = "test,mux"; pins: lcdgrp { fsl,pins = <1>; }; };""")
        for name, label, text in (("power-supply", "gpio", "/gpio is a GPIO controller"),
                                  ("power-supply", "pmic", "/pmic is a chip with several"),
                                  ("power-supply", "pins", "/mux/lcdgrp is a group of pins"),
                                  ("backlight", "pwm", "/pwm is a PWM controller: point at a back"),
                                  ("backlight", "vbl", "/vbl is a regulator"),
                                  ("backlight", "led", "/leds/led is an LED")):
            self.says(others + panel(f"{name} = <&{label}>"), f"error: /panel/{name}: {text}")
        self.says(others + panel("power-supply = <&ldo>"))
        self.says(chip("mcu", "test,mcu", 0x45, "gpio-controller;") + panel("backlight = <&mcu>"))
        self.says("&bl { pwms = <&gpio 1 0>; };", "error: /bl/pwms: must point at a PWM")
        self.says("&bl { pwms = <&pwm 1>; };", "error: /bl/pwms: /pwm takes 3 cells")
        self.says("&vcc { vin-supply = <77>; };", "error: /vcc/vin-supply: points at no node")

    def test_nodes_that_become_no_device(self):
        self.says("&bl { /delete-property/ compatible; };",
                  "error: /panel/backlight: /bl has no compatible")
        self.says(EXPANDER + "&expander { /delete-property/ compatible; };",
                  "error: /vcc/gpio: /i2c-1/gpio@20 has no compatible")
        lamp = 'lamp: lamp { compatible = "gpio-backlight"; gpios = <&gpio 5 0>; };'
        use = panel("backlight = <&lamp>")
        self.says(node(f"box {{ {lamp} }};") + use, "error: /box/compatible: missing, so Linux")
        self.says(node(f'box {{ compatible = "simple-bus"; {lamp} }};') + use)
        self.says(f"&bus {{ {lamp} }};" + use, "error: /i2c/lamp: its driver takes no I2C")
        self.says("&bus { /delete-property/ compatible; };", "error: /i2c/compatible: missing")
        self.says(node(TCON_NODE), "error: /tcon@70: is on no I2C bus")

    def test_probes_that_fail(self):
        self.says("&vcc { /delete-property/ regulator-name; };", "error: /vcc/regulator-name: miss")
        self.says("&vcc { regulator-min-microvolt = <11000000>; };",
                  "error: /vcc/regulator-max-microvolt: differs")
        self.says('&bl { compatible = "gpio-backlight"; /delete-property/ pwms; };',
                  "error: /bl/gpios: missing",
                  "warning: /bl/enable-gpios: gpio-backlight does not read this, and so does not "
                  "drive that output: rename it to gpios")
        self.says("&bl { brightness-levels = <0 255>; };",
                  "error: /bl/default-brightness-level: missing")

    def test_loops_end(self):
        self.says("&vcc { vin-supply = <&vbl>; }; &vbl { vin-supply = <&vbl>; };")
        self.says(CONNECTOR + "&header { gpio-map = <1 0 &header 1 0>; };"
                  + panel("lr-gpios = <&header 1 0>"), "error: /panel/lr-gpios: the gpio-map of")


class Claims(Findings):
    def test_hogs(self):
        hog = "&gpio { hog: hog { gpio-hog; gpios = <4 0>, <5 1>; output-low; }; };"
        self.says(hog + LR, "error: /panel/lr-gpios: /gpio/hog holds line 5 of /gpio: use another")
        self.says(hog + "&hog { gpios = <0 0>; };", "error: /vcc/gpio: /gpio/hog holds line 0")
        self.says(f"{hog} {LR} &hog {OFF}")
        self.says(hog + LR + "&hog { /delete-property/ output-low; };")

    def test_other_nodes(self):
        taken = "error: /panel/lr-gpios: /keys/key/{} takes line 5 of /gpio too"
        for name, value in (("gpios", "<&gpio 5 1>"), ("cs-gpios", "<0>, <&gpio 6 0>, <&gpio 5 0>"),
                            ("reset-gpio", "<&gpio 5 0>"), ("interrupts-extended", "<&gpio 5 8>"),
                            ("interrupts", "<5 8>; interrupt-parent = <&gpio>")):
            keys = device("keys", "test,keys", f"key {{ {name} = {value}; }};")
            self.says(keys + LR, taken.format(name))
            self.says(f"{keys} {LR} &keys {OFF}")
        self.says(LR + device("port", "test,port", "snps,nr-gpios = <&gpio 5 0>;"))
        # With no compatible, no driver takes these.
        self.says(LR + node("old { gpios = <&gpio 5 0>; };"
                            "__overrides__ { lr-gpio = <&gpio 5 0>; };"))

    def test_our_own_pins(self):
        self.says(LR + panel("mode-3d-gpios = <&gpio 5 1>"),
                  "error: /panel/lr-gpios: /panel/mode-3d-gpios takes line 5")
        self.says(panel("enable-gpios = <&gpio 10 0>"),
                  "error: /panel/enable-gpios: /bl/enable-gpios takes line 10")
        self.says(panel("lr-gpios = <&gpio 0 0>"), "error: /panel/lr-gpios: /vcc/gpio takes line 0")
        self.says(panel("enable-gpios = <&gpio 0 0>"),
                  "warning: /panel/enable-gpios: /vcc already switches line 0")

    def test_controllers_with_three_cells(self):
        banks = node('pio: pio { compatible = "test,pio"; #gpio-cells = <3>; };')
        self.says(banks + panel("lr-gpios = <&pio 1 2 0>; ld-en-gpios = <&pio 1 3 0>"))
        self.says(banks + panel("lr-gpios = <&pio 1 2 0>; ld-en-gpios = <&pio 1 2 1>"),
                  "error: /panel/lr-gpios: /panel/ld-en-gpios takes line 1 2 of /pio")
        self.says(banks + "&vcc { gpio = <&pio 1 3 0>; };")
        self.says(banks + '&pio { compatible = "gpio-delay"; }; &vcc { gpio = <&pio 0 7 7>; };')

    def test_a_connector_is_seen_through(self):
        self.says(CONNECTOR + panel("lr-gpios = <&header 1 0>"))
        self.says(CONNECTOR + panel("lr-gpios = <&header 2 1>"),
                  "error: /panel/lr-gpios: /bl/enable-gpios takes line 10 of /gpio")
        self.says(CONNECTOR + panel("lr-gpios = <&header 3 0>"),
                  "error: /panel/lr-gpios: /header has no such entry")
        self.says(CONNECTOR + "&vcc { gpio = <&header 1 1>; };", "error: /vcc/enable-active-high")

    def test_lines_that_the_controller_lacks(self):
        self.says("&gpio { ngpios = <12>; gpio-reserved-ranges = <3 2>; };" + LR)
        self.says("&gpio { ngpios = <11>; };", "error: /i2c/bridge/enable-gpios: /gpio has no line")
        self.says("&gpio { gpio-reserved-ranges = <3 3>; };" + LR,
                  "error: /panel/lr-gpios: line 5 is among the gpio-reserved-ranges")

    def test_pwm_channels(self):
        self.says(device("fan", "test,fan", "pwms = <&pwm 0 40000 0>;"))
        self.says(device("fan", "test,fan", "pwms = <&pwm 1 40000 0>;"),
                  "error: /bl/pwms: /fan/pwms takes channel 1 of /pwm too")
        # The base tree's backlight is still on the PWM that the panel now uses.
        self.says(INVERTER + panel("pwms = <&pwm 1 6250000 0>"), "error: /panel/pwms: /bl/pwms")
        lone = "&pwm { #pwm-cells = <1>; }; &bl { pwms = <&pwm 1>; };"
        lone += device("fan", "test,fan", "pwms = <&pwm 2>;")
        self.says(lone, "error: /bl/pwms: /fan/pwms takes channel 0")
        self.says(lone + '&pwm { compatible = "google,cros-ec-pwm"; };')

    def test_the_tcons_address(self):
        mux = '&bus { mux: mux@70 { compatible = "nxp,pca9546"; reg = <0x70>; leg: i2c@0 { }; }; };'
        beside = f"{mux} &bus {{ {TCON_NODE} }};"
        shared = "warning: /i2c/tcon@70: shares its bus"
        self.says(beside, "error: /i2c/tcon@70/reg: /i2c/mux@70 has this address too", shared)
        self.says(f"{mux} &leg {{ {TCON_NODE} }};", "error: /i2c/mux@70/i2c@0/tcon@70/reg")
        self.says(f"{beside} &mux {OFF}", shared)
