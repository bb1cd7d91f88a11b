# SPDX-License-Identifier: GPL-2.0
"""Devices that Linux would never create or probe, and chips that are on the wrong bus."""

from .test_video import IMX8MP, IN, host, out
from .trees import TCON, TCON_NODE, Findings, chip, device, fixed, node, panel

OFF = '{ status = "disabled"; };'
LAMP = 'lamp: lamp { compatible = "gpio-backlight"; gpios = <&gpio 5 0>; };'
USE_LAMP = panel("backlight = <&lamp>")
GPIOS = "gpio-controller; #gpio-cells = <2>;"
EXPANDER = chip("expander", "nxp,pca9555", 0x20, GPIOS) + panel("sellvds-gpios = <&expander 0 0>")
NEVER_PROBES = "waits for itself, and so never probes ("


class Places(Findings):
    def test_under_a_driver_that_makes_no_devices(self):
        self.says(f"{IMX8MP} &tx {{ {LAMP} }};" + USE_LAMP,
                  "error: /tx/lamp: the driver of /tx makes no platform devices")
        self.says(f'&vcc {{ box {{ compatible = "simple-bus"; {LAMP} }}; }};' + USE_LAMP,
                  "error: /vcc/box/lamp: the driver of /vcc makes no")

    def test_the_panel_under_its_transmitter(self):
        self.says(IMX8MP + """/delete-node/ &panel; &tx { tv {
            compatible = "innolux,v546hk3-ps5"; data-mapping = "vesa-24";
            power-supply = <&vcc>; backlight = <&bl>;
            ports {
                port@0 { reg = <0>; dual-lvds-odd-pixels;
                         in0: endpoint { remote-endpoint = <&out0>; }; };
                port@1 { reg = <1>; dual-lvds-even-pixels;
                         in1: endpoint { remote-endpoint = <&out1>; }; };
            }; }; };""", "error: /tx/tv: the driver of /tx makes no platform devices")

    def test_under_a_driver_that_may_make_devices(self):
        self.says(device("box", "test,box", LAMP) + USE_LAMP,
                  "warning: /box/lamp: /box is no simple-bus")
        self.says(device("box", 'test,box", "simple-mfd', LAMP) + USE_LAMP)

    def test_an_i2c_chip_off_its_bus(self):
        self.says(host("ti,sn65dsi84", "enable-gpios = <&gpio 11 0>;" + IN + out(2, 0) + out(3, 1))
                  + "&input { data-lanes = <1 2 3 4>; };", "error: /tx: is on no I2C bus")
        expander = f'expander: expander {{ compatible = "ti,tca6408"; reg = <1>; {GPIOS} }};'
        use = panel("sellvds-gpios = <&expander 0 0>")
        self.says(device("spi", "test,spi", expander) + use, "error: /spi/expander: is on no I2C")
        self.says(device("wires", "i2c-gpio", expander) + use)
        self.says(f"&bridge {{ {TCON_NODE} }};", "error: /i2c/bridge/tcon@70: is on no I2C bus")


class Addresses(Findings):
    def test_missing_or_impossible(self):
        self.says("&bridge { /delete-property/ reg; };", "error: /i2c/bridge/reg: missing")
        for address in "0x0", "0x80":
            self.says(f"&bridge {{ reg = <{address}>; }};",
                      f"error: /i2c/bridge/reg: {address} is no 7-bit I2C address")
        self.says("&bridge { reg = <0x8000012c>; };")

    def test_taken(self):
        self.says(chip("hdmi", "test,hdmi", 0x2C), "error: /i2c/bridge/reg: /i2c/hdmi has this")
        self.says(chip("hdmi", "test,hdmi", 0x2C) + "&hdmi " + OFF)
        self.says(EXPANDER + chip("rtc", "test,rtc", 0x20), "error: /i2c/expander/reg: /i2c/rtc")
        # The panel needs neither of these.
        self.says(chip("touch1", "test,touch", 0x38) + chip("touch2", "test,touch", 0x38))

    def test_behind_a_multiplexer_or_a_tunnel(self):
        leg = ('leg: i2c@0 { far: far { compatible = "test,expander"; reg = <0x2c>;'
               f"{GPIOS} }}; }};")
        use = panel("sellvds-gpios = <&far 0 0>")
        self.says(device("mux", "i2c-mux-gpio", f"i2c-parent = <&bus>; {leg}") + use,
                  "error: /mux/i2c@0/far/reg: /i2c/bridge has this address")
        self.says(chip("mcu", "test,mcu", 0x1E, leg) + '&leg { compatible = "test,tunnel"; };'
                  + use)

    def test_a_chip_select(self):
        spi = (device("spi", "test,spi",
                      f'shift: shift {{ compatible = "test,595"; reg = <0>; {GPIOS} }};')
               + panel("sellvds-gpios = <&shift 0 0>"))
        self.says(spi)
        self.says(spi + '&spi { flash { compatible = "test,flash"; reg = <0>; }; };',
                  "error: /spi/shift/reg: /spi/flash has this address")


class Loops(Findings):
    FED_BY_ITSELF = (EXPANDER + fixed("logic", "gpio = <&expander 7 1>;")
                     + "&expander { vcc-supply = <&logic>; };")

    def test_an_expander_that_switches_its_own_supply(self):
        self.says(self.FED_BY_ITSELF,
                  f"error: /i2c/expander: {NEVER_PROBES}/i2c/expander/vcc-supply needs /logic, and "
                  "/logic/gpio needs /i2c/expander)")
        self.says(self.FED_BY_ITSELF + "&logic { gpio = <&gpio 7 1>; };")

    def test_other_loops(self):
        self.says(EXPANDER + "&expander { reset-gpios = <&expander 1 1>; };",
                  f"error: /i2c/expander: {NEVER_PROBES}")
        self.says(fixed("one", "vin-supply = <&two>;") + fixed("two", "vin-supply = <&one>;")
                  + "&vcc { vin-supply = <&one>; };", f"error: /one: {NEVER_PROBES}")

    def test_a_driver_that_may_not_ask(self):
        self.says(self.FED_BY_ITSELF + '&expander { compatible = "test,expander"; };',
                  "warning: /i2c/expander: waits for itself, and so never probes if each driver")

    def test_a_pmic_may_feed_itself(self):
        pmic = chip("pmic", "test,pmic", 0x1B,
                    GPIOS + "vcc7-supply = <&io>; dvs-gpios = <&pmic 0 0>;"
                    'regulators { buck: buck { regulator-name = "BUCK"; }; };')
        self.says(pmic + fixed("io", "vin-supply = <&buck>;") + "&bridge { vcc-supply = <&io>; };")


class SlowAndSharedBuses(Findings):
    def test_lr_on_an_expander(self):
        self.says(EXPANDER + panel("mode-3d-gpios = <&expander 1 0>; lr-gpios = <&gpio 5 0>"))
        self.says(EXPANDER + panel("lr-gpios = <&expander 1 0>"),
                  "warning: /panel/lr-gpios: /i2c/expander is an expander")
        self.says(device("mailbox", "raspberrypi,firmware-gpio", GPIOS)
                  + panel("lr-gpios = <&mailbox 1 0>"), "warning: /panel/lr-gpios: /mailbox is an")

    def test_a_tcon_that_shares_its_bus(self):
        rtc = TCON + '&tcon_bus { rtc: rtc { compatible = "test,rtc"; reg = <0x51>; }; };'
        self.says(rtc, "warning: /i2c-9/tcon@70: shares its bus with /i2c-9/rtc")
        self.says(f"{rtc} &rtc {OFF}")
        self.says(chip("mux", "test,mux", 0x71, f"i2c@0 {{ {TCON_NODE} }};"))

    def test_a_tcon_on_a_bus_that_linux_ignores(self):
        self.says(node(f"i2c-9 {{ {TCON_NODE} }};"), "error: /i2c-9/compatible: missing")
