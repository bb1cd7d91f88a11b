# SPDX-License-Identifier: GPL-2.0
"""Rails and backlights that would not do as the driver asks."""

from .trees import INVERTER, Findings, device, fixed, node, panel

NO_FLAG = "/delete-property/ enable-active-high;"
FEEDER = (fixed("main", "gpio = <&gpio 6 0>; enable-active-high;")
          + "&vcc { vin-supply = <&main>; };")
KEEP = panel("innolux,keep-boot-picture")
ERROR, WARNING = "error: /panel/power-supply: ", "warning: /panel/power-supply: /vcc "


class Supplies(Findings):
    def test_missing(self):
        self.says(panel("/delete-property/ power-supply"), ERROR + "missing: point it at the")
        self.says(panel("power-supply = <0>"), ERROR + "points at no node")

    def test_voltage(self):
        self.says(panel("power-supply = <&vbl>"), ERROR + "/vbl gives 24 V, but the panel needs")
        self.says("&vcc { vin-supply = <&vbl>; };")
        self.says("&vcc { vin-supply = <&vbl>; /delete-property/ regulator-min-microvolt;"
                  "/delete-property/ regulator-max-microvolt; };",
                  ERROR + "/vbl gives 24 V through /vcc")

    def test_polarity(self):
        place = "error: /vcc/enable-active-high: "
        for kind, name in (("fixed", "gpio"), ("fixed", "gpios"), ("gpio", "enable-gpios")):
            def switch(flags, more=""):
                return (f'&vcc {{ compatible = "regulator-{kind}"; states = <12000000 0>;'
                        f"/delete-property/ gpio; {name} = <&gpio 0 {flags}>; {more} }};")

            self.says(switch(0))
            self.says(switch(1, NO_FLAG))
            self.says(switch(0, NO_FLAG), place + f"missing, so Linux takes {name} as active low")
            self.says(switch(7),
                      place + "Linux obeys this property and ignores the GPIO_ACTIVE_LOW")
        # Other drivers go by the flag.
        self.says(f'&vcc {{ compatible = "test,regulator"; {NO_FLAG} }};')

    def test_polarity_of_the_other_switches(self):
        self.says(f"{FEEDER} &main {{ {NO_FLAG} }};", "warning: /main/enable-active-high: missing")
        lamp = fixed("lamp", "gpio = <&gpio 6 0>; startup-delay-us = <50000>;")
        for user in (INVERTER + panel("vbl-supply = <&lamp>"),
                     "&bl { power-supply = <&lamp>; };"):
            self.says(lamp + user, "error: /lamp/enable-active-high: missing")

    def test_rails_that_stay_on(self):
        no_switch = "&vcc { /delete-property/ gpio; };"
        self.says("&vcc { regulator-always-on; };", WARNING + "is always on")
        self.says(no_switch, WARNING + "has no gpio")
        self.says(FEEDER + no_switch, WARNING + "has no gpio to switch it, so the driver cannot "
                  "sequence it: give the panel its own switch, or name /main")
        self.says(no_switch + "&vcc { enable-gpios = <&gpio 0 0>; };",
                  "error: /vcc/enable-gpios: regulator-fixed does not read this", WARNING)
        self.says(device("touch", "test,touch", "vdd-supply = <&vcc>;"),
                  WARNING + "also feeds /touch")
        self.says(fixed("usb", "gpio = <&gpio 0 0>;"), WARNING + "shares its gpio with /usb")
        self.says("&vcc { /delete-property/ startup-delay-us; };", WARNING + "has no startup-delay")

    def test_other_consumers_that_do_not_keep_the_rail_on(self):
        self.says(device("touch", "test,touch", 'vdd-supply = <&vcc>; status = "disabled";'))
        self.says("&bl { power-supply = <&vcc>; };")
        self.says("&vcc { regulator-boot-on; };" + node(
            'chosen { fb { compatible = "simple-framebuffer"; lcd-supply = <&vcc>; }; };'))

    def test_keep_boot_picture(self):
        boot_on = "&vcc { regulator-boot-on; };"
        self.says(KEEP, "error: /vcc/regulator-boot-on: missing, so this regulator's probe cuts")
        self.says(KEEP + boot_on)
        self.says(KEEP + boot_on + FEEDER, "error: /main/regulator-boot-on")
        self.says(KEEP + boot_on + FEEDER + "&main { regulator-always-on; };")
        self.says(KEEP + boot_on + fixed("lamp", "gpio = <&gpio 6 1>;")
                  + "&bl { power-supply = <&lamp>; };", "error: /lamp/regulator-boot-on")


class Backlights(Findings):
    BARE = "&bl { /delete-property/ enable-gpios; };"
    FALLING = "&bl { brightness-levels = <255 90 0>; default-brightness-level = <1>; };"
    INVERTED = "&bl { pwms = <&pwm 1 5000000 1>; };"
    SWITCHED = fixed("lamp", "gpio = <&gpio 6 1>;") + "&bl { power-supply = <&lamp>; };"
    ALWAYS_ON = SWITCHED + "&lamp { regulator-always-on; };"

    def test_no_backlight(self):
        self.says(panel("/delete-property/ backlight"), "warning: /panel/backlight: missing")

    def test_falling_levels(self):
        self.says(self.FALLING)
        self.says(self.FALLING + self.BARE + self.SWITCHED)
        for supply in "", self.ALWAYS_ON, "&bl { power-supply = <&vcc>; };":
            self.says(self.FALLING + self.BARE + supply, "warning: /bl/brightness-levels: they")

    def test_an_inverted_pwm(self):
        self.says(self.BARE + self.INVERTED)
        self.says(self.BARE + self.ALWAYS_ON)
        self.says(self.BARE + self.INVERTED + self.ALWAYS_ON,
                  "warning: /bl/power-supply: /lamp is always on, and the inverted PWM")

    def test_dark_by_default(self):
        self.says("&bl { brightness-levels = <0 255>; default-brightness-level = <0>; };",
                  "warning: /bl/default-brightness-level: is 0")

    def test_backlights_that_the_driver_cannot_control(self):
        self.says(device("old", "test,old", "backlight = <&bl>;"),
                  "warning: /panel/backlight: /old has")
        late = "warning: /panel/backlight: the driver cannot be sure that /bl is off in time"
        self.says('&bl { compatible = "zii,rave-sp-backlight"; };', late)
        leds = """{ leds { compatible = "test,leds"; led: led { }; }; };
            &bl { compatible = "led-backlight"; leds = <&led>; };"""
        self.says("&bus " + leds, late)
        self.says("/ " + leds)
