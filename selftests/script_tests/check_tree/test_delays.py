# SPDX-License-Identifier: GPL-2.0
"""The panel's own delays, and the start-up delays of its supplies."""

from .trees import FOUR_LINKS, INVERTER, RELIES, Findings, fixed, panel

NO_STARTUP = "&vcc { /delete-property/ startup-delay-us; };"
V500DK1 = FOUR_LINKS + INVERTER + panel('compatible = "innolux,v500dk1-ls1"')


def vcc(name, ms):
    return f"&vcc {{ {name} = <{round(ms * 1000)}>; }};"


def vbl(ms, name="startup-delay-us"):
    return (fixed("lamp", f"gpio = <&gpio 6 1>; {name} = <{round(ms * 1000)}>;")
            + panel("vbl-supply = <&lamp>"))


class Delays(Findings):
    def test_shorter_than_the_default(self):
        for name, default in (("power-to-video", 10), ("video-to-light", 500),
                              ("dark-to-video-off", 200), ("power-off", 1000)):
            self.says(panel(f"innolux,{name}-ms = <{default}>"))
            self.says(panel(f"innolux,{name}-ms = <{default - 1}>"),
                      f"warning: /panel/innolux,{name}-ms: is {default - 1} ms, which is shorter")

    def test_longer_than_the_maximum(self):
        for name in "power-to-video", "video-off-to-power-off":
            self.says(panel(f"innolux,{name}-ms = <51>"),
                      f"warning: /panel/innolux,{name}-ms: is 51 ms, which is longer")
        self.says(panel("innolux,video-off-to-power-off-ms = <50>; innolux,power-off-ms = <9000>"))

    def test_a_vcc_that_is_too_slow_for_t2(self):
        slow = "warning: /vcc/startup-delay-us: is "
        self.says(vcc("startup-delay-us", 40))
        self.says(vcc("startup-delay-us", 40.5), slow + "40.5 ms, and the driver then waits 10 ms")
        self.says(panel("innolux,power-to-video-ms = <45>"), slow + "10 ms")

    def test_a_delay_ahead_of_the_last_switch_does_not_count(self):
        self.says(vcc("startup-delay-us", 300) + panel("enable-gpios = <&gpio 5 0>"))
        self.says(fixed("main", "gpio = <&gpio 6 1>; startup-delay-us = <300000>;")
                  + "&vcc { vin-supply = <&main>; };")

    def test_the_enable_ramp_delay(self):
        ramp = "regulator-enable-ramp-delay"
        self.says(NO_STARTUP + vcc(ramp, 10))
        self.says(vcc(ramp, 300), f"warning: /vcc/{ramp}: is 300 ms")
        # It takes the place of startup-delay-us, unless it is 0.
        self.says(vcc("startup-delay-us", 300) + vcc(ramp, 10))
        self.says(vcc("startup-delay-us", 300) + vcc(ramp, 0), "warning: /vcc/startup-delay-us")

    def test_a_vbl_that_rises_too_fast(self):
        fast = "warning: /lamp/startup-delay-us: is "
        self.says(INVERTER + vbl(30))
        self.says(INVERTER + vbl(29),
                  fast + "29 ms, but the VBL of a V570H1-L02 must take at least 30 ms")
        self.says(V500DK1 + vbl(20), RELIES)
        self.says(V500DK1 + vbl(19), fast + "19 ms", RELIES)
        self.says(INVERTER + vbl(5, "regulator-enable-ramp-delay"), "warning: /lamp/regulator-en")
        self.says(INVERTER + vbl(30) + "&lamp { /delete-property/ startup-delay-us; };",
                  "warning: /panel/vbl-supply: /lamp has no startup-delay-us")

    def test_delays_that_the_regulators_driver_ignores(self):
        other = '&vcc { compatible = "test,efuse"; };'
        self.says(other, "warning: /vcc/startup-delay-us: only regulator-fixed and regulator-gpio")
        self.says(other + NO_STARTUP + vcc("off-on-delay-us", 1100),
                  "warning: /vcc/off-on-delay-us: only regulator-fixed reads this")
        self.says(vcc("off-on-delay-us", 1100))
