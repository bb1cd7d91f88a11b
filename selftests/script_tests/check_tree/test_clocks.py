# SPDX-License-Identifier: GPL-2.0
"""DSI hosts and PLLs that cannot make a pixel clock that the panel accepts."""

from unittest import mock

import pytest

from panel_tv.devicetree.check import check_tree
from panel_tv.devicetree.inputs import read_tree
from panel_tv.workstation import Failure

from .test_video import IMX8MP
from .trees import BOARD, TIMING, Findings, as_file, device, dtc

THREE_LANES = "&input { data-lanes = <1 2 3>; };"
CCM = device("ccm", "fsl,imx8mp-ccm", "#clock-cells = <1>;")


def dsi(compatible):
    return f'&dsi {{ compatible = "{compatible}"; }};'


def clock(mhz):
    return TIMING + f"&timing {{ clock-frequency = <{round(mhz * 1e6)}>; }};"


def burst(mhz):
    return (dsi("fsl,imx8mp-mipi-dsim")
            + f"&dsi {{ samsung,burst-clock-frequency = <{round(mhz * 1e6)}>; }};")


def pll(label, mhz):
    """Set the video PLL, which is clock 20, after an empty place and another clock."""
    return (f"&{label} {{ assigned-clocks = <0>, <&ccm 174>, <&ccm 20>;"
            f"assigned-clock-rates = <0 0 {round(mhz * 1e6)}>; }};")


class Dsi(Findings):
    def test_a_host_with_two_lanes(self):
        for lanes in "", "&input { data-lanes = <1 2>; };":
            self.says(dsi("brcm,bcm2835-dsi0") + lanes,
                      "error: /dsi: has 2 DSI lanes, but /i2c/bridge needs 4")

    def test_vc4_rounds_the_clock_up(self):
        pi4, pi3 = dsi("brcm,bcm2711-dsi1"), dsi("brcm,bcm2835-dsi1")
        place = "error: /panel/panel-timing/clock-frequency: vc4 rounds "
        self.says(pi4 + clock(125))
        self.says(pi4 + clock(148.5),
                  place + "148.5 MHz up to 166.7 MHz on 4 DSI lanes, but a V546HK3-PS5 takes 120 "
                          "to 154 MHz: give a timing from scripts/panel-timing --clock 125000")
        self.says(pi4, "error: /panel/panel-timing: vc4 rounds 148.5 MHz")
        self.says(pi3 + clock(125),
                  place + "125 MHz up to 166.7 MHz on 4 DSI lanes, but a V546HK3-PS5 takes 120 to "
                          "154 MHz: no clock suits both")
        self.says(pi3 + clock(125) + THREE_LANES)

    def test_vc4_makes_the_line_longer(self):
        near = dsi("brcm,bcm2711-dsi1") + clock(122)
        self.says(near)
        self.says(near + "&timing { hfront-porch = <168>; };",
                  "error: /panel/panel-timing/clock-frequency: vc4 rounds 122 MHz up to 125 MHz on "
                  "4 DSI lanes, and makes each line longer than the 2300 pixels")

    def test_the_burst_clock(self):
        place = "/dsi/samsung,burst-clock-frequency: makes the bridge send a pixel clock of "
        self.says(dsi("fsl,imx8mm-mipi-dsim"))
        self.says(burst(891))
        self.says(burst(1000) + clock(125) + THREE_LANES)
        self.says(burst(660), f"error: {place}110 MHz, but a V546HK3-PS5 takes 120 to 154 MHz: set "
                              "it to 891000000")
        self.says(burst(1200), f"error: {place}200 MHz")
        self.says(burst(840), f"warning: {place}140 MHz, but the mode has 148.5 MHz")


class VideoPll(Findings):
    WRONG = "warning: /crtc/assigned-clock-rates: sets the video PLL to "

    def test_its_rate(self):
        self.says(IMX8MP + CCM + pll("crtc", 1039.5))
        self.says(IMX8MP + CCM + pll("crtc", 519.75))
        self.says(IMX8MP + CCM + pll("crtc", 497), self.WRONG + "497 MHz, but a pixel clock of "
                  "148.5 MHz needs a multiple of 519.75 MHz: set it to 1039500000")
        self.says(IMX8MP + CCM + pll("crtc", 148.5), self.WRONG)
        self.says(IMX8MP + CCM + pll("crtc", 1039.5) + clock(150), self.WRONG)

    def test_a_pll_that_the_ldb_does_not_use(self):
        self.says(CCM + pll("crtc", 497))
        self.says(IMX8MP + CCM + pll("crtc", 497)
                  + "&tx { assigned-clocks = <&ccm 174>; assigned-clock-parents = <&ccm 39>; };")

    def test_the_ldb_overrides_the_block_that_contains_it(self):
        nested = (IMX8MP.replace("/ { tx:", '/ { block: block { compatible = "test,block"; tx:')
                  + "};" + CCM)
        self.says(nested + pll("block", 497), "warning: /block/assigned-clock-rates")
        self.says(nested + pll("block", 497) + pll("tx", 1039.5))
        self.says(nested + pll("block", 1039.5) + pll("tx", 497), "warning: /block/tx/assigned")


def test_a_fault_of_the_workstation_is_no_finding():
    with as_file(dtc(BOARD + TIMING)) as path:
        root = read_tree([path])
    with (mock.patch("panel_tv.timing.driver.model_named", side_effect=Failure("no compiler")),
          pytest.raises(Failure, match="no compiler")):
        check_tree(root)
