# SPDX-License-Identifier: GPL-2.0
"""The device tree of a made-up user's board. It is correct, and each test changes it."""

from panel_tv.workstation import run

_BOARD = """/dts-v1/;
/ {
    compatible = "test,kiosk";
    bus: i2c {
        compatible = "test,i2c";
        #address-cells = <1>;
        #size-cells = <0>;
        expander: gpio@20 {
            compatible = "test,expander";
            reg = <0x20>;
            gpio-controller;
            #gpio-cells = <2>;
        };
    };
    banks: pinctrl {
        compatible = "test,pins";
        gpio-controller;
        #gpio-cells = <3>;
        pads: pads { };
    };
    timer: timer { compatible = "test,timer"; #pwm-cells = <3>; };
    mains: mains { compatible = "regulator-fixed"; regulator-name = "12V"; regulator-always-on; };
    vcc: vcc {
        compatible = "regulator-fixed";
        regulator-name = "VCC";
        vin-supply = <&mains>;
        gpio = <&banks 1 4 0>;
        enable-active-high;
        startup-delay-us = <5000>;
    };
    lamp: lamp {
        compatible = "pwm-backlight";
        pwms = <&timer 2 1000000 0>;
        enable-gpios = <&banks 2 4 0>;
        brightness-levels = <0 100 200>;
        default-brightness-level = <1>;
    };
    encoder: encoder {
        compatible = "test,encoder";
        port { out: endpoint { remote-endpoint = <&in>; }; };
    };
    tv: tv {
        compatible = "innolux,v546hk3-ps5";
        data-mapping = "vesa-24";
        power-supply = <&vcc>;
        backlight = <&lamp>;
        sellvds-gpios = <&expander 0 0>;
        port { in: endpoint { remote-endpoint = <&out>; }; };
    };
};
"""
# This adds a second panel, which shares only the always-on mains with the first.
SECOND_PANEL = """
/ {
    vcc2: vcc2 {
        compatible = "regulator-fixed";
        regulator-name = "VCC2";
        vin-supply = <&mains>;
        gpio = <&banks 3 1 0>;
        enable-active-high;
        startup-delay-us = <5000>;
    };
    lamp2: lamp2 { compatible = "gpio-backlight"; gpios = <&banks 3 2 0>; };
    encoder2 {
        compatible = "test,encoder";
        port { out2: endpoint { remote-endpoint = <&in2>; }; };
    };
    tv2: tv2 {
        compatible = "innolux,v546hk3-ps5";
        data-mapping = "vesa-24";
        power-supply = <&vcc2>;
        backlight = <&lamp2>;
        port { in2: endpoint { remote-endpoint = <&out2>; }; };
    };
};
"""


def compile_board(directory, changes=""):
    """Compile the tree with this source appended, and return the path of kiosk.dtb."""
    path = directory / "kiosk.dtb"
    run("dtc", "-q", "-@", "-o", path, stdin=_BOARD + changes)
    return path
