# SPDX-License-Identifier: GPL-2.0
"""What the LVDS transmitter of each known display host needs from a device tree.

The table was read from the source of the transmitters' drivers in Linux 6.12 and 7.3.
"""

from fnmatch import fnmatchcase
from typing import NamedTuple

from .dtb import Node


class Transmitter(NamedTuple):
    # The name of its driver, for use in a finding.
    driver: str
    # Its compatibles, which may have wildcards as file names do.
    compatibles: tuple[str, ...]
    # The name of the child nodes that have the ports, if the device's own node does not have them.
    channel_name: str = ""

    # The number of LVDS links, or 0 if pins on the board set the number.
    links: int = 2
    # The ports at which it looks for the panel. The ports with lower numbers are its inputs.
    output_ports: tuple[int, ...] = ()
    # The same ports in words, for use in a finding.
    outputs_text: str = ""
    # It accepts an endpoint of any number in those ports, and not only endpoint 0.
    any_endpoint: bool = False
    # The property that makes it drive two links from one port.
    dual_link_property: str = ""
    # The value that this property must have, if it is not a flag.
    dual_link_value: str = ""
    # The property by which one of a pair of transmitters names the other.
    companion_property: str = ""
    # The flag that marks the second of the pair. Where there is one, each must name the other.
    secondary_flag: str = ""
    # It can send the even pixels on its first output.
    can_swap_links: bool = False

    # fsl,data-mapping and fsl,data-width in its channel override the panel's data-mapping.
    overrides_format: bool = False
    # Its fastest pixel clock for the whole line, or 0 if no limit is checked.
    max_mhz: float = 0
    # The fastest pixel clock that one lane of its DSI input can carry, or 0 if none is checked.
    dsi_lane_mhz: float = 0
    # Its modes must pass "panel-timing --sn65dsi84".
    is_sn65dsi84: bool = False

    # The names of a GPIO and a supply. It needs one of the two in order to stop its LVDS output.
    stop_properties: tuple[str, str] | None = None
    # If it stops LVDS late, the shortest T3 (video off to VCC off) that makes up for that.
    t3_ms: int = 0
    # A problem that no device tree can fix, as the rest of a sentence that begins with the driver.
    flaw: str = ""


_SLOW = ("keeps VCC on without video for longer than the assumed maximums: look up T2 and T3 in a "
         "full datasheet")

# The first row that matches is used.
TRANSMITTERS = (
    Transmitter("NXP's own imx8mp-ldb", ("fsl,imx8mp-ldb",), channel_name="lvds-channel",
                output_ports=(1,), outputs_text="port@1 of lvds-channel@0",
                dual_link_property="fsl,dual-channel", overrides_format=True),
    Transmitter("fsl-ldb", ("fsl,imx8mp-ldb",),
                output_ports=(1, 2), outputs_text="port@1 and port@2", max_mhz=160),
    Transmitter("imx-ldb", ("fsl,imx6q-ldb",), channel_name="lvds-channel",
                output_ports=(4,), outputs_text="port@4 of lvds-channel@0",
                dual_link_property="fsl,dual-channel", overrides_format=True),
    Transmitter("imx-ldb", ("fsl,imx53-ldb",), channel_name="lvds-channel",
                output_ports=(2,), outputs_text="port@2 of lvds-channel@0",
                dual_link_property="fsl,dual-channel", overrides_format=True),
    Transmitter("imx8qm-ldb", ("fsl,imx8qm-ldb",), channel_name="channel",
                output_ports=(1,), outputs_text="port@1 of channel@0 and of channel@1"),
    Transmitter("imx8qxp-ldb", ("fsl,imx8qxp-ldb",), channel_name="channel", output_ports=(1,),
                outputs_text="port@1 of one LDB's channel@0 and of the other's channel@1",
                companion_property="fsl,companion-ldb"),
    Transmitter("tidss", ("ti,am625-dss",), channel_name="oldi", output_ports=(1,),
                outputs_text="port@1 of each OLDI, with ti,secondary-oldi in the second alone",
                companion_property="ti,companion-oldi", secondary_flag="ti,secondary-oldi"),
    Transmitter("TI's own tidss", ("ti,am625-dss",),
                output_ports=(0, 2), outputs_text="port@0 and port@2"),
    Transmitter("rcar_lvds", ("renesas,r8a774c0-lvds", "renesas,r8a7799[05]-lvds"),
                output_ports=(1,),
                outputs_text="port@1 of each encoder, with renesas,companion in the first alone",
                companion_property="renesas,companion", can_swap_links=True, max_mhz=148.5,
                t3_ms=45),
    Transmitter("rockchip_lvds", ("rockchip,rk3288-lvds",),
                output_ports=(1,), outputs_text="port@1", any_endpoint=True,
                dual_link_property="rockchip,output", dual_link_value="duallvds"),
    Transmitter("stm's lvds", ("st,stm32mp25-lvds",),
                output_ports=(1, 2), outputs_text="port@1 and port@2", can_swap_links=True,
                flaw="starts LVDS before VCC, which the datasheets forbid: patch it, or add a "
                     "buffer that VCC enables"),
    # The SN65DSI84's DSI clock is 500 MHz at most. A cycle carries 2 bits, and a pixel has 24.
    Transmitter("ti-sn65dsi83", ("ti,sn65dsi84",),
                output_ports=(2, 3), outputs_text="port@2 and port@3", can_swap_links=True,
                max_mhz=154, dsi_lane_mhz=500 * 2 / 24, is_sn65dsi84=True,
                stop_properties=("enable-gpios", "vcc-supply")),
    Transmitter("lontium-lt9211", ("lontium,lt9211",),
                output_ports=(2, 3), outputs_text="port@2 and port@3", can_swap_links=True,
                max_mhz=176, flaw=_SLOW),
    Transmitter("tc358775", ("toshiba,tc3587[67]5",),
                output_ports=(1, 2), outputs_text="port@1 and port@2", flaw=_SLOW),

    # These have too few links for the panels.
    Transmitter("fsl-ldb", ("fsl,imx6sx-ldb", "fsl,imx93-ldb"), links=1),
    Transmitter("NXP's own imx93-ldb", ("fsl,imx93-ldb",), channel_name="lvds-channel", links=1),
    Transmitter("microchip-lvds", ("microchip,sam9x75-lvds",), links=1),
    Transmitter("rcar_lvds", ("renesas,r8a77*-lvds",), links=1),
    Transmitter("rockchip_lvds", ("rockchip,px30-lvds",), links=1),
    Transmitter("sun4i", ("allwinner,sun*-tcon*",), links=1),
    Transmitter("tc358764", ("toshiba,tc358764",), links=1),
    Transmitter("ti-sn65dsi83", ("ti,sn65dsi83",), links=1),
    Transmitter("lvds-codec", ("thine,thc63lvdm83d", "ti,ds90c185", "ti,sn75lvds83"), links=1),

    # This is the fallback compatible of the encoders in the row above, so it must come after it.
    Transmitter("lvds-codec", ("lvds-encoder",), links=0, output_ports=(1,), outputs_text="port@1",
                stop_properties=("powerdown-gpios", "power-supply")),
)


def find(device: Node, port_owner: Node) -> Transmitter | None:
    """Return a device's row. The ports belong to the device's own node, or to a node below it."""
    channel_name = "" if port_owner is device else port_owner.base_name
    for row in TRANSMITTERS:
        matches = any(fnmatchcase(name, pattern) for name in device.strings("compatible")
                      for pattern in row.compatibles)
        if matches and row.channel_name == channel_name:
            return row
    return None
