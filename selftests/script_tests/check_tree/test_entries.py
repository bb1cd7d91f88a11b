# SPDX-License-Identifier: GPL-2.0
"""GPIOs, PWMs and supplies that do not fit their providers, or that Linux never reads."""

from .trees import Findings, chip, device, fixed, panel

TWO_CELLS = "&pwm { #pwm-cells = <2>; };"
LAMP = fixed("lamp", "gpio = <&gpio 6 1>;")


class Entries(Findings):
    def test_too_many_cells(self):
        # The extra cell may happen to be the phandle of some node.
        for flags in 1, 2, 77:
            self.says(TWO_CELLS + f"&bl {{ pwms = <&pwm 1 5000000 {flags}>; }};",
                      "warning: /bl/pwms: has too many cells: /pwm takes 2")
        self.says(TWO_CELLS + "&bl { pwms = <&pwm 1 5000000 0>; };")
        self.says("&crtc { reset-gpios = <&gpio 5 0 77>; };",
                  "warning: /crtc/reset-gpios: has too many cells: /gpio takes 2")

    def test_the_first_entry_still_counts(self):
        self.says("&bl { enable-gpios = <&gpio 0 0 77>; };",
                  "error: /bl/enable-gpios: /vcc/gpio takes line 0")

    def test_a_second_entry(self):
        second = "has more than one entry, but Linux reads only the first"
        # Line 10 is the backlight's, but there is no conflict, as the regulator never asks for it.
        self.says("&vcc { gpio = <&gpio 0 0>, <&gpio 10 0>; };", f"warning: /vcc/gpio: {second}")
        self.says("&bl { pwms = <&pwm 1 5000000 0>, <&pwm 2 5000000 0>; };",
                  f"warning: /bl/pwms: {second}")
        self.says(LAMP + "&bl { power-supply = <&lamp>, <&vbl>; };",
                  f"warning: /bl/power-supply: {second}")
        self.says("&crtc { mode-gpios = <&gpio 5 0>, <&gpio 6 0>; };")
        self.says("&vcc { gpios = <&gpio 5 0>; };", "warning: /vcc/gpio: Linux reads gpios in")

    def test_an_absent_line(self):
        for compatible, lines in (('fsl,imx6q-gpio", "fsl,imx35-gpio', 32),
                                  ("brcm,bcm2711-gpio", 58), ("rockchip,gpio-bank", 32)):
            bank = f'&gpio {{ compatible = "{compatible}"; }};'
            self.says(bank + f"&vcc {{ gpio = <&gpio {lines - 1} 0>; }};")
            self.says(bank + f"&vcc {{ gpio = <&gpio {lines} 0>; }};",
                      f"error: /vcc/gpio: /gpio has no line {lines}")
        self.says("&vcc { gpio = <&gpio 500 0>; };")
        self.says("&gpio { ti,ngpio = <52>; }; &vcc { gpio = <&gpio 52 0>; };", "error: /vcc/gpio")

    def test_an_absent_line_of_an_expander(self):
        def line_8(compatible):
            return (chip("expander", compatible, 0x20, "gpio-controller; #gpio-cells = <2>;")
                    + panel("sellvds-gpios = <&expander 8 0>"))

        self.says(line_8("nxp,pca9554"), "error: /panel/sellvds-gpios: /i2c/expander has no line 8")
        self.says(line_8('nxp,pca9555", "nxp,pca9554'))

    def test_an_absent_channel(self):
        self.says('&pwm { compatible = "fsl,imx6q-pwm", "fsl,imx27-pwm"; };',
                  "error: /bl/pwms: /pwm has no channel 1: use channel 0")
        pi = '&pwm { compatible = "brcm,bcm2835-pwm"; };'
        self.says(pi)
        self.says(pi + "&bl { pwms = <&pwm 2 5000000 0>; };", "error: /bl/pwms: /pwm has no chan")

    def test_a_period_of_0(self):
        self.says("&bl { pwms = <&pwm 1 0 40000>; };", "error: /bl/pwms: has a period of 0")
        self.says("&crtc { pwms = <&pwm 2 0 0>; };")
        self.says('&pwm { compatible = "google,cros-ec-pwm"; #pwm-cells = <1>; };'
                  "&bl { pwms = <&pwm 0>; };")

    def test_a_supply_that_the_driver_does_not_read(self):
        light = (device("light", "gpio-backlight", "gpios = <&gpio 5 0>; power-supply = <&lamp>;")
                 + LAMP + panel("backlight = <&light>"))
        self.says(light, "warning: /light/power-supply: gpio-backlight does not read this, and so "
                         "does not turn /lamp on: give that regulator-always-on")
        self.says(light + "&lamp { regulator-always-on; };")
        self.says(light + "&lamp { /delete-property/ gpio; };")
        self.says(LAMP + "&vcc { power-supply = <&lamp>; };",
                  "warning: /vcc/power-supply: regulator-fixed does not read this, and so does not "
                  "turn /lamp on: rename it to vin-supply")

    def test_a_gpio_that_the_driver_does_not_read(self):
        self.says("&bl { gpios = <&gpio 5 0>; };", "warning: /bl/gpios: pwm-backlight does not")
        self.says("&bridge { reset-gpios = <&gpio 5 0>; };",
                  "warning: /i2c/bridge/reset-gpios: ti-sn65dsi83 does not read this")
        self.says("&bl { /delete-property/ enable-gpios; enable-gpio = <&gpio 10 0>; };")
