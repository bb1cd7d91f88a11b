# SPDX-License-Identifier: GPL-2.0
"""What each known display host needs from a device tree.

The tables have the LVDS transmitters, the DSI hosts that may feed them, and the HDMI, DisplayPort
and eDP outputs that may feed a converter to LVDS. They were read from the source of the drivers in
Linux 6.12 and 7.3.
"""

from typing import NamedTuple

from .chips import matches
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
    # It divides its clock from the i.MX8MP's video PLL.
    uses_imx8mp_pll: bool = False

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
                output_ports=(1, 2), outputs_text="port@1 and port@2", max_mhz=160,
                uses_imx8mp_pll=True),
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


class DsiHost(NamedTuple):
    """A MIPI DSI controller that limits the pixel clock of the bridge behind it."""

    # The name of its driver, for use in a finding.
    driver: str
    # Its compatibles, which may have wildcards as file names do.
    compatibles: tuple[str, ...]
    lanes: int = 4
    # If it rounds each lane's bit rate up to a whole fraction of a fixed PLL, that PLL's rate.
    pll_mhz: float = 0
    # samsung,burst-clock-frequency fixes each lane's bit rate.
    reads_burst_clock: bool = False


# The Raspberry Pi's firmware sets the PLL, so its rate is not in the tree.
DSI_HOSTS = (
    DsiHost("vc4", ("brcm,bcm2835-dsi0",), lanes=2),
    DsiHost("vc4", ("brcm,bcm2711-dsi1",), pll_mhz=3000),
    DsiHost("vc4", ("brcm,bcm2835-dsi1",), pll_mhz=2000),
    DsiHost("samsung-dsim", ("fsl,imx8m[mnp]-mipi-dsim",), reads_burst_clock=True),
)


class Output(NamedTuple):
    """An HDMI, DisplayPort or eDP output."""

    # The name of its driver, for use in a finding.
    driver: str
    # Its compatibles, which may have wildcards as file names do.
    compatibles: tuple[str, ...]
    # The port at which the driver looks for the next bridge. None means that it attaches no bridge,
    # and so never calls the panel.
    port: int | None
    # The kernels in which it does so, if not in all, as the rest of a sentence.
    only_in: str = ""
    # Its fastest pixel clock, or 0 if no limit is checked.
    max_mhz: float = 0
    # The properties of a panel-timing node that it keeps in one byte. Those in one entry are added.
    byte_fields: tuple[tuple[str, ...], ...] = ()


_ONLY_NEW = "in Linux 7.3, but not in 6.12"
# In 7.3 these drivers insist on a connector of the HDMI type, and a panel makes it one of LVDS.
_ONLY_OLD = "in Linux 6.12, but not in 7.3"
_VERTICAL_BLANKING = (("vfront-porch", "vsync-len", "vback-porch"),)
_EACH_PORCH = (("hfront-porch",), ("hback-porch",), ("vfront-porch",), ("vback-porch",))

OUTPUTS = (
    Output("rcar_dw_hdmi", ("renesas,rcar-gen3-hdmi",), port=1, max_mhz=297,
           byte_fields=_VERTICAL_BLANKING),
    Output("imx8mp-hdmi-tx", ("fsl,imx8mp-hdmi-tx",), port=1, only_in=_ONLY_NEW, max_mhz=297,
           byte_fields=_VERTICAL_BLANKING),
    Output("meson_dw_hdmi", ("amlogic,meson-*-dw-hdmi",), port=1, byte_fields=_VERTICAL_BLANKING),
    Output("zynqmp-dpsub", ("xlnx,zynqmp-dpsub-1.7",), port=5),
    Output("Rockchip's eDP driver", ("rockchip,rk3288-dp", "rockchip,rk*-edp"), port=1,
           only_in=_ONLY_NEW),
    Output("msm's HDMI driver", ("qcom,hdmi-tx-*",), port=1, only_in=_ONLY_OLD),
    Output("lontium-lt9611", ("lontium,lt9611",), port=2, only_in=_ONLY_OLD, max_mhz=297),
    # Its four DSI lanes carry 1500 Mbit/s each, and a pixel has 24 bits.
    Output("ti-sn65dsi86", ("ti,sn65dsi86",), port=1, max_mhz=4 * 1500 / 24,
           byte_fields=_EACH_PORCH),

    # These are too slow for four links.
    Output("sii902x", ("sil,sii9022",), port=1, max_mhz=165),
    Output("lontium-lt9611uxc", ("lontium,lt9611uxc",), port=2, max_mhz=148.5),
    Output("adv7511", ("adi,adv751[13]", "adi,adv7511w"), port=1, only_in=_ONLY_OLD, max_mhz=165),
    Output("adv7511", ("adi,adv7533",), port=1, only_in=_ONLY_OLD, max_mhz=80),
    Output("adv7511", ("adi,adv7535",), port=1, only_in=_ONLY_OLD, max_mhz=148.5),
    Output("ite-it66121", ("ite,it6610", "ite,it6612[12]"), port=1, only_in=_ONLY_OLD,
           max_mhz=148.5),

    # These end the chain of bridges.
    Output("vc4", ("brcm,bcm2835-hdmi", "brcm,bcm271[12]-hdmi[01]"), port=None),
    Output("Rockchip's HDMI driver", ("rockchip,*-hdmi", "rockchip,*-hdmi-qp"), port=None),
    Output("sun4i's HDMI driver", ("allwinner,sun*-hdmi",), port=None),
    Output("dw_hdmi-imx", ("fsl,imx6q-hdmi", "fsl,imx6dl-hdmi"), port=None),
    Output("cdns-mhdp8546", ("cdns,mhdp8546", "ti,j721e-mhdp8546"), port=None),
    Output("display-connector", ("hdmi-connector", "dp-connector", "dvi-connector"), port=None),
)


def find(device: Node, port_owner: Node) -> Transmitter | None:
    """Return a device's row. The ports belong to the device's own node, or to a node below it."""
    channel_name = "" if port_owner is device else port_owner.base_name
    for row in TRANSMITTERS:
        if matches(device, row.compatibles) and row.channel_name == channel_name:
            return row
    return None


def find_output(device: Node) -> Output | None:
    return next((row for row in OUTPUTS if matches(device, row.compatibles)), None)


def find_dsi_host(device: Node) -> DsiHost | None:
    return next((row for row in DSI_HOSTS if matches(device, row.compatibles)), None)


def is_known(device: Node) -> bool:
    """Return whether the device is in any of the tables."""
    is_transmitter = any(matches(device, row.compatibles) for row in TRANSMITTERS)
    return is_transmitter or bool(find_dsi_host(device) or find_output(device))
