# SPDX-License-Identifier: GPL-2.0
"""What each known LVDS transmitter needs, from its driver's source in Linux 6.12 and 7.3."""

from __future__ import annotations

from fnmatch import fnmatchcase
from typing import NamedTuple

from .dtb import Node


class Host(NamedTuple):
    driver: str
    # Patterns, as for file names.
    compatibles: tuple[str, ...]
    # The name of the child nodes that have the ports, if the device's own node has not.
    child: str = ""

    # Links. 0 stands for as many as the board straps.
    links: int = 2
    # The ports at which it looks for the panel. Those with lower numbers are its inputs.
    ports: tuple[int, ...] = ()
    # The same in words, for a finding.
    outputs: str = ""
    # It takes an endpoint of any number there, and not only the first.
    any_endpoint: bool = False
    # The property, and its value if it has one, by which it splits one port into two links.
    split: tuple[str, ...] = ()
    # The property by which one of two transmitters names the other.
    companion: str = ""
    # The flag that marks the second of them. Each must then name the other.
    secondary: str = ""

    # Order: it can send the even pixels on its first output.
    swaps: bool = False

    # Format: fsl,data-mapping and fsl,data-width override the panel's data-mapping.
    own_format: bool = False
    # The fastest clock, for the whole line.
    max_mhz: float = 0
    # The fastest clock that one lane of its DSI input can carry.
    lane_mhz: float = 0
    # The option of scripts/panel-timing for a line that some versions of its driver overrun.
    timing_option: str = ""

    # Power: the GPIO and the supply, by either of which it stops LVDS.
    stops_by: tuple[str, ...] = ()
    # The T3 that covers its late stop.
    t3_ms: int = 0
    # What no tree can mend.
    flaw: str = ""


_CHANNEL_0 = "port@{} of lvds-channel@0"
_SLOW = ("keeps VCC on without video for longer than the assumed maximums: look up T2 and T3 in a "
         "full datasheet")

# The first that matches counts.
HOSTS = (
    Host("NXP's own imx8mp-ldb", ("fsl,imx8mp-ldb",), "lvds-channel", ports=(1,),
         outputs=_CHANNEL_0.format(1), split=("fsl,dual-channel",), own_format=True),
    Host("fsl-ldb", ("fsl,imx8mp-ldb",), ports=(1, 2), outputs="port@1 and port@2", max_mhz=160),
    Host("imx-ldb", ("fsl,imx6q-ldb",), "lvds-channel", ports=(4,), outputs=_CHANNEL_0.format(4),
         split=("fsl,dual-channel",), own_format=True),
    Host("imx-ldb", ("fsl,imx53-ldb",), "lvds-channel", ports=(2,), outputs=_CHANNEL_0.format(2),
         split=("fsl,dual-channel",), own_format=True),
    Host("imx8qm-ldb", ("fsl,imx8qm-ldb",), "channel", ports=(1,),
         outputs="port@1 of channel@0 and of channel@1"),
    Host("imx8qxp-ldb", ("fsl,imx8qxp-ldb",), "channel", ports=(1,),
         outputs="port@1 of one LDB's channel@0 and of the other's channel@1",
         companion="fsl,companion-ldb"),
    Host("tidss", ("ti,am625-dss",), "oldi", ports=(1,),
         outputs="port@1 of each OLDI, with ti,secondary-oldi in the second alone",
         companion="ti,companion-oldi", secondary="ti,secondary-oldi"),
    Host("TI's own tidss", ("ti,am625-dss",), ports=(0, 2), outputs="port@0 and port@2"),
    Host("rcar_lvds", ("renesas,r8a774c0-lvds", "renesas,r8a7799[05]-lvds"), ports=(1,),
         outputs="port@1 of each encoder, with renesas,companion in the first alone",
         companion="renesas,companion", swaps=True, max_mhz=148.5, t3_ms=45),
    Host("rockchip_lvds", ("rockchip,rk3288-lvds",), ports=(1,), outputs="port@1",
         any_endpoint=True, split=("rockchip,output", "duallvds")),
    Host("stm's lvds", ("st,stm32mp25-lvds",), ports=(1, 2), outputs="port@1 and port@2",
         swaps=True, flaw="starts LVDS before VCC, which the datasheets forbid: patch it, or add "
                          "a buffer that VCC enables"),
    # Its DSI clock is 500 MHz at most, with two bits to a cycle and 24 to a pixel.
    Host("ti-sn65dsi83", ("ti,sn65dsi84",), ports=(2, 3), outputs="port@2 and port@3", swaps=True,
         max_mhz=154, lane_mhz=500 * 2 / 24, timing_option="--sn65dsi84",
         stops_by=("enable-gpios", "vcc-supply")),
    Host("lontium-lt9211", ("lontium,lt9211",), ports=(2, 3), outputs="port@2 and port@3",
         swaps=True, max_mhz=176, flaw=_SLOW),
    Host("tc358775", ("toshiba,tc3587[67]5",), ports=(1, 2), outputs="port@1 and port@2",
         flaw=_SLOW),

    Host("fsl-ldb", ("fsl,imx6sx-ldb", "fsl,imx93-ldb"), links=1),
    Host("NXP's own imx93-ldb", ("fsl,imx93-ldb",), "lvds-channel", links=1),
    Host("microchip-lvds", ("microchip,sam9x75-lvds",), links=1),
    Host("rcar_lvds", ("renesas,r8a77*-lvds",), links=1),
    Host("rockchip_lvds", ("rockchip,px30-lvds",), links=1),
    Host("sun4i", ("allwinner,sun*-tcon*",), links=1),
    Host("tc358764", ("toshiba,tc358764",), links=1),
    Host("ti-sn65dsi83", ("ti,sn65dsi83",), links=1),
    Host("lvds-codec", ("thine,thc63lvdm83d", "ti,ds90c185", "ti,sn75lvds83"), links=1),

    Host("lvds-codec", ("lvds-encoder",), links=0, ports=(1,), outputs="port@1",
         stops_by=("powerdown-gpios", "power-supply")),
)


def find(device: Node, holder: Node) -> Host | None:
    """The holder has the ports. It is the device's own node, or one below that."""
    child = "" if holder is device else holder.name.partition("@")[0]
    return next((host for host in HOSTS if host.child == child
                 and any(fnmatchcase(name, pattern) for name in device.strings("compatible")
                         for pattern in host.compatibles)), None)
