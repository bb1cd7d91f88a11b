# SPDX-License-Identifier: GPL-2.0
"""A board that is right, for each test to change, and the command."""

import os
import subprocess
from pathlib import Path

from panel_tv.workstation import TOP, run

WORK = Path(os.environ["WORK"])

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


def board(changes=""):
    path = WORK / "kiosk.dtb"
    run("dtc", "-q", "-o", path, stdin=_BOARD + changes)
    return path


def command(*arguments):
    return [TOP / "scripts/board", "try", *arguments]


def attempt(*arguments, stdin=""):
    return subprocess.run(command(*arguments), cwd=WORK, input=stdin, text=True,
                          capture_output=True)
