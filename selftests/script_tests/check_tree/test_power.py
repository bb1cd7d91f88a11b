# SPDX-License-Identifier: GPL-2.0
"""Rails and backlights that would not do as the driver asks."""

from .trees import INVERTER, Findings, chip, device, fixed, node, panel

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
        self.says(f'&vcc {{ compatible = "test,regulator"; {NO_FLAG}'
                  "/delete-property/ startup-delay-us; };")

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
        self.says(KEEP + boot_on + FEEDER + "&main { regulator-always-on; regulator-boot-on; };")
        self.says(KEEP + boot_on + fixed("lamp", "gpio = <&gpio 6 1>;")
                  + "&bl { power-supply = <&lamp>; };", "error: /lamp/regulator-boot-on")

    def test_an_always_on_rail_drops_under_a_kept_picture_too(self):
        self.says(KEEP + "&vcc { regulator-always-on; };" + panel("enable-gpios = <&gpio 5 0>"),
                  "error: /vcc/regulator-boot-on: missing, so this regulator's probe cuts the "
                  "power while the bootloader's picture is showing, in spite of regulator-always")
        self.says(KEEP + FEEDER + "&vcc { regulator-boot-on; }; &main { regulator-always-on; };",
                  "error: /main/regulator-boot-on")
        self.says(KEEP + '&vcc { compatible = "regulator-gpio"; states = <12000000 0>;'
                  "/delete-property/ gpio; enable-gpios = <&gpio 0 0>; enable-at-boot; };")

    def test_the_transmitters_rail_under_a_kept_picture(self):
        rail = (fixed("core", "gpio = <&gpio 6 1>;") + "&bridge { vcc-supply = <&core>; };"
                "&vcc { regulator-boot-on; };")
        self.says(rail)
        self.says(rail + KEEP, "warning: /core/regulator-boot-on: missing")
        self.says(rail + KEEP + "&core { regulator-boot-on; };")


class Backlights(Findings):
    BARE = "&bl { /delete-property/ enable-gpios; };"
    FALLING = "&bl { brightness-levels = <255 90 0>; default-brightness-level = <1>; };"
    INVERTED = "&bl { pwms = <&pwm 1 5000000 1>; };"
    SWITCHED = fixed("lamp", "gpio = <&gpio 6 1>;") + "&bl { power-supply = <&lamp>; };"
    AS_LEDS = BARE + '&bl { compatible = "led-backlight"; leds = <&led>; /delete-property/ pwms; };'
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

    @staticmethod
    def levels(table, default, steps=0):
        return (f"&bl {{ brightness-levels = <{table}>; default-brightness-level = <{default}>;"
                f"num-interpolated-steps = <{steps}>; }};")

    def test_dark_by_default(self):
        dark = "warning: /bl/default-brightness-level: is "
        self.says(self.levels("0 255", 0), dark + "0, so the panel stays dark")
        self.says(self.levels("40 255", 0), dark + "0, so")
        self.says(self.levels("2 0 90 255", 1), dark + "1, which selects a duty of 0")
        self.says(self.levels("0 1 255", 1))
        # The kernel takes the last entry for a default past the end, and ignores a lone default.
        self.says(self.levels("0 255", 200))
        self.says("&bl { default-brightness-level = <0>; };")
        self.says(self.levels("255", 1), "warning: /bl/brightness-levels: has only one level")

    def test_dark_with_interpolated_levels(self):
        dark = "warning: /bl/default-brightness-level: is "
        self.says(self.levels("0 4 255", 24, steps=100), dark + "24, which selects a duty of 0")
        self.says(self.levels("0 4 255", 25, steps=100))
        self.says(self.levels("0 255", 1, steps=255), dark + "1, which selects under 1%")
        self.says(self.levels("0 0 255", 3, steps=2))
        self.says(self.levels("0 255", 0xFFFFFFFE, steps=0xFFFFFFFF))
        self.says(self.levels("255", 0, steps=4), "error: /bl/num-interpolated-steps: needs two",
                  "warning: /bl/brightness-levels")

    def test_dark_with_falling_levels(self):
        dark = "warning: /bl/default-brightness-level: is "
        self.says(self.levels("900 400 0", 2))
        self.says(self.levels("900 400 0", 0), dark + "0, so")
        self.says(self.levels("900 900 0", 1), dark + "1, which selects a duty of 100%")
        self.says(self.levels("9 8 0", 3, steps=4), dark + "3, which selects a duty of 100%")
        self.says(self.levels("9 8 0", 4, steps=4))

    def test_a_dark_led_backlight(self):
        leds = device("leds", "test,leds", "led: led { };") + self.AS_LEDS
        dark = "warning: /bl/default-brightness-level: is "
        self.says(leds + "&bl { default-brightness-level = <0>; };", dark + "0")
        self.says(leds + self.levels("0 0 9", 1), dark + "1, which selects a level of 0")
        self.says(leds + self.levels("0 0 9", 2))

    def test_backlights_that_the_driver_cannot_control(self):
        self.says(device("old", "test,old", "backlight = <&bl>;"),
                  "warning: /panel/backlight: /old has")
        late = "warning: /panel/backlight: the driver cannot be sure that /bl is off in time"
        self.says('&bl { compatible = "zii,rave-sp-backlight"; };', late)
        self.says(chip("leds", "test,leds", 0x40, "led: led { };") + self.AS_LEDS, late)
        self.says(device("leds", "test,leds", "led: led { };") + self.AS_LEDS)
