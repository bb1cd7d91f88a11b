# SPDX-License-Identifier: GPL-2.0
"""A small, correct board for the tests to change, and helpers that run check-tree on it.

A test gives its changes as device tree source, which is appended to BOARD.
"""

import contextlib
import subprocess
import tempfile
import unittest
from pathlib import Path

from .command import run_here

BOARD = """/dts-v1/;
/ {
    compatible = "test,board";
    gpio: gpio {
        compatible = "test,gpio"; gpio-controller; #gpio-cells = <2>; #interrupt-cells = <2>;
    };
    pwm: pwm { compatible = "test,pwm"; #pwm-cells = <3>; };
    bl: bl {
        compatible = "pwm-backlight"; pwms = <&pwm 1 5000000 0>; enable-gpios = <&gpio 10 0>;
    };
    vcc: vcc {
        compatible = "regulator-fixed"; regulator-name = "VCC"; startup-delay-us = <10000>;
        gpio = <&gpio 0 0>; enable-active-high;
        regulator-min-microvolt = <12000000>; regulator-max-microvolt = <12000000>;
    };
    vbl: vbl {
        compatible = "test,regulator";
        regulator-min-microvolt = <24000000>; regulator-max-microvolt = <24000000>;
    };
    crtc: crtc {
        compatible = "test,crtc";
        crtc_port: port { crtc_out: endpoint { remote-endpoint = <&dsi_in>; }; };
    };
    dsi: dsi {
        compatible = "test,dsi";
        port@0 { reg = <0>; dsi_in: endpoint { remote-endpoint = <&crtc_out>; }; };
        port@1 { reg = <1>; source: endpoint { remote-endpoint = <&input>; }; };
    };
    bus: i2c {
        compatible = "test,i2c";
        bridge: bridge {
            compatible = "ti,sn65dsi84"; reg = <0x2c>; enable-gpios = <&gpio 11 0>;
            ports {
                port@0 {
                    reg = <0>;
                    input: endpoint { remote-endpoint = <&source>; data-lanes = <1 2 3 4>; };
                };
                port@2 { reg = <2>; out0: endpoint { remote-endpoint = <&in0>; }; };
                port@3 { reg = <3>; out1: endpoint { remote-endpoint = <&in1>; }; };
            };
        };
    };
    panel: panel {
        compatible = "innolux,v546hk3-ps5";
        backlight = <&bl>;
        data-mapping = "vesa-24";
        power-supply = <&vcc>;
        ports: ports {
            #address-cells = <1>; #size-cells = <0>;
            port0: port@0 {
                reg = <0>; dual-lvds-odd-pixels;
                in0: endpoint { remote-endpoint = <&out0>; };
            };
            port1: port@1 {
                reg = <1>; dual-lvds-even-pixels;
                in1: endpoint { remote-endpoint = <&out1>; };
            };
        };
    };
};
"""
# The panel has a single port in place of its two.
SINGLE = """/delete-node/ &ports; &out1 { /delete-property/ remote-endpoint; };
&panel { port { in: endpoint { remote-endpoint = <&out0>; }; }; };
&out0 { remote-endpoint = <&in>; };"""
# The panel is a V570H1, with its built-in backlight.
INVERTER = """&panel { compatible = "innolux,v570h1-l02"; /delete-property/ backlight;
vbl-supply = <&vbl>; blon-gpios = <&gpio 1 0>; };"""
TIMING = """&panel { timing: panel-timing { clock-frequency = <148500000>;
hactive = <1920>; hfront-porch = <88>; hsync-len = <44>; hback-porch = <148>;
vactive = <1080>; vfront-porch = <20>; vsync-len = <5>; vback-porch = <20>; }; };"""
# After TIMING, this gives a blanking that every version of the bridge's driver can send.
FITS = "&timing { hfront-porch = <160>; hsync-len = <40>; hback-porch = <80>; };"
TCON_NODE = """tcon: tcon@70 {
compatible = "innolux,v546hk3-ps5-tcon"; reg = <0x70>; panel = <&panel>; };"""
# The T-con has a bus to itself.
TCON = f'/ {{ tcon_bus: i2c-9 {{ compatible = "test,i2c"; {TCON_NODE} }}; }};'
FOUR_LINKS = SINGLE + """&panel { compatible = "innolux,v580dk1-ps1"; data-mapping = "vesa-30"; };
&bridge { compatible = "test,fpga"; };"""
# The start of the warning about a single port on a transmitter that the tool does not know.
RELIES = "warning: /panel/port: a single port relies on /i2c/bridge being set to"


def panel(text):
    """Add properties or children to the panel's node."""
    return f"&panel {{ {text}; }};"


def node(text):
    """Add nodes to the root."""
    return f"/ {{ {text} }};"


def device(label, compatible, body):
    return node(f'{label}: {label} {{ compatible = "{compatible}"; {body} }};')


def chip(label, compatible, address, body=""):
    """Add a chip to the board's I2C bus. Its path is /i2c/LABEL."""
    return (f'&bus {{ {label}: {label} {{ compatible = "{compatible}"; reg = <{address}>; '
            f"{body} }}; }};")


def fixed(name, text):
    """Add a regulator-fixed, whose label is its name."""
    return device(name, "regulator-fixed", f'regulator-name = "{name}"; {text}')


def dtc(source):
    # -f lets the tree break dtc's own checks, as a user's tree may.
    return subprocess.run(["dtc", "-q", "-f", "-I", "dts", "-O", "dtb"], input=source.encode(),
                          check=True, capture_output=True).stdout


@contextlib.contextmanager
def as_file(data):
    """Give the path of a temporary file that holds the data. The path has spaces in it."""
    with tempfile.TemporaryDirectory(prefix="check tree ") as directory:
        path = Path(directory, "board.dtb")
        path.write_bytes(data)
        yield str(path)


def check_bytes(data):
    """Run check-tree in this process. Return its status, its lines of output, and its stderr."""
    with as_file(data) as path:
        result = run_here(path)
    return result.returncode, result.stdout.splitlines(), result.stderr


def check(changes=""):
    return check_bytes(dtc(BOARD + changes))


class Findings(unittest.TestCase):
    def says(self, changes, *wanted):
        """Assert that the changed board has exactly the errors and warnings that begin so."""
        with self.subTest(changes=changes):
            status, (*lines, _), _ = check(changes)
            lines = [line for line in lines if not line.startswith("note: ")]
            self.assertEqual([line[:len(start)] for line, start in zip(lines, wanted)]
                             + lines[len(wanted):], list(wanted), lines)
            self.assertEqual(status, any(start.startswith("error") for start in wanted))

    def notes(self, changes):
        """Return the notes on the changed board."""
        _, lines, _ = check(changes)
        return [line.removeprefix("note: ") for line in lines if line.startswith("note: ")]
