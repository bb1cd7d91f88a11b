# SPDX-License-Identifier: GPL-2.0
"""Pin multiplexing that Linux would never apply, and pads that two devices take."""

from .trees import Findings, device, node

OFF = '{ status = "disabled"; };'
IMX_PAD = "fsl,pins = <0x20 0x280 0 1 0 0x40>;"


def uses(label, group):
    return f'&{label} {{ pinctrl-names = "default"; pinctrl-0 = <&{group}>; }};'


def groups(ours=IMX_PAD, theirs=IMX_PAD, compatible="fsl,imx8mm-iomuxc", more=""):
    """Add a pin controller with two groups, and give the first to the backlight's PWM."""
    return (device("mux", compatible, f"{more} ours: ours {{ {ours} }};"
                                      f"theirs: theirs {{ {theirs} }};") + uses("pwm", "ours"))


UART = device("uart", "test,uart", "") + uses("uart", "theirs")
TAKEN = "error: /pwm/pinctrl-0: /uart takes "


class States(Findings):
    def test_no_default_state(self):
        self.says(groups())
        self.says(groups() + "&pwm { /delete-property/ pinctrl-names; };",
                  "warning: /pwm/pinctrl-names: missing, so Linux does not apply")
        self.says(groups() + '&pwm { pinctrl-names = "defualt"; };',
                  'warning: /pwm/pinctrl-names: has no "default"')
        self.says(groups() + "&pwm { /delete-property/ pinctrl-0; pinctrl-1 = <&ours>; };",
                  "warning: /pwm/pinctrl-0: missing")
        self.says(groups() + '&pwm { pinctrl-names = "sleep", "default"; pinctrl-1 = <&ours>; };')
        self.says('&pwm { pinctrl-names = "default"; }; &bl { pinctrl-0; };')

    def test_a_group_without_a_controller(self):
        self.says(f"{groups()} &mux {OFF}", "error: /pwm/pinctrl-0: /mux is disabled")
        self.says(node(f"stray: stray {{ {IMX_PAD} }};") + uses("panel", "stray"),
                  "error: /panel/pinctrl-0: /stray is in no pin controller")
        self.says(groups() + "&pwm { pinctrl-0 = <77>; };", "error: /pwm/pinctrl-0: points at no")


class Pads(Findings):
    def test_the_controllers_own_group(self):
        self.says(groups() + uses("mux", "theirs"),
                  "error: /pwm/pinctrl-0: /mux takes the pad at register 0x20 too, in /mux/theirs")

    def test_each_format(self):
        for compatible, more, template, pad in (
                ("fsl,imx6q-iomuxc", "", "fsl,pins = <8 9 0 0 0 0 {} 0x280 0 1 0 0>;", "the pad"),
                ("fsl,imx8qxp-iomuxc", "", "fsl,pins = <8 0 0 {} 1 0x20>;", "pad 4"),
                ("fsl,vf610-iomuxc", "", "fsl,pins = <8 0 0 0 0 {} 0 1 0 0>;", "the pad at"),
                ("test,rockchip", "", "rockchip,pins = <8 0 0 0 3 {} 1 0>;", "pin 4 of bank 3"),
                ("pinctrl-single", "#pinctrl-cells = <2>;", "pinctrl-single,pins = <8 0 0 {} 1 2>;",
                 "the pad at register 0x4"),
                ("test,bcm", "", "brcm,pins = <8 {}>; brcm,function = <2>;", "pin gpio4"),
                ("test,msm", "", 'a {{ pins = "gpio8", "gpio{}"; function = "f"; }};', "pin gpio4"),
                ("test,rcar", "", 'groups = "pwm8", "pwm{}"; function = "f";', "the pins of pwm4")):
            # Each template has two pads. The first differs between the groups, the second may not.
            theirs = template.replace("8", "12", 1)
            self.says(groups(template.format(4), theirs.format(4), compatible, more) + UART,
                      TAKEN + pad)
            self.says(groups(template.format(4), theirs.format(16), compatible, more) + UART)

    def test_one_group_for_two_devices(self):
        self.says(groups() + uses("bl", "ours"), "error: /bl/pinctrl-0: /pwm takes the pad")

    def test_rivals_that_take_nothing(self):
        self.says(f"{groups()} {UART} &uart {OFF}")
        self.says(groups() + UART + '&uart { pinctrl-names = "sleep"; };')
        self.says(groups() + UART + '&uart { compatible = "fixed-clock"; };')
        self.says(groups('pins = "gpio4"; function = "f";', 'pins = "gpio4"; bias-pull-up;') + UART)
        self.says(groups() + device("mux2", "fsl,imx7d-iomuxc-lpsr", f"far: far {{ {IMX_PAD} }};")
                  + UART + uses("uart", "far"))

    def test_a_rival_that_is_sure_to_lose(self):
        self.says(groups() + UART + "&uart { pwms = <&pwm 2 1000 0>; };",
                  "warning: /pwm/pinctrl-0: /uart takes the pad at register 0x20 too, in "
                  "/mux/theirs, so that device, which the panel does not need, fails")
