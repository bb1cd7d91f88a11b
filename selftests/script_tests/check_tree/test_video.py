# SPDX-License-Identifier: GPL-2.0
"""The checks of the video path and the LVDS transmitter.

Each transmitter's node here follows its kernel binding, and was not derived from hosts.py.
"""

from dataclasses import replace
from unittest import mock

from panel_tv.datasheets import find

from .trees import FITS, RELIES, SINGLE, TIMING, Findings, check, device, node, panel

CROSSED = """&port0 { /delete-property/ dual-lvds-odd-pixels; dual-lvds-even-pixels; };
&port1 { /delete-property/ dual-lvds-even-pixels; dual-lvds-odd-pixels; };"""
OFF = '{ status = "disabled"; };'


def port(number, label, remote):
    return (f"port@{number} {{ reg = <{number}>; "
            f"{label}: endpoint {{ remote-endpoint = <&{remote}>; }}; }};")


IN = port(0, "input", "source")


def out(number, link):
    """Return a transmitter's port that is connected to one of the panel's links."""
    return port(number, f"out{link}", f"in{link}")


def child(name, number, body):
    return f"unit{number}: {name}@{number} {{ reg = <{number}>; {body} }};"


def host(compatible, body):
    """Replace the board's bridge with another transmitter."""
    return "/delete-node/ &bridge;" + device("tx", compatible, body)


def single(compatible, body):
    """Do the same, and give the panel a single port."""
    return (host(compatible, body) + "/delete-node/ &ports;"
            + panel("port { in0: endpoint { remote-endpoint = <&out0>; }; }"))


def imx6(channel=0, compatible="fsl,imx6q-ldb", number=4):
    return single(compatible,
                  "fsl,dual-channel;" + child("lvds-channel", channel, IN + out(number, 0)))


IMX8MP = host("fsl,imx8mp-ldb", IN + out(1, 0) + out(2, 1))
IMX8QM = host("fsl,imx8qm-ldb",
              child("channel", 0, IN + out(1, 0)) + child("channel", 1, out(1, 1)))
IMX8QXP = (host("fsl,imx8qxp-ldb", "fsl,companion-ldb = <&tx2>;"
                + child("channel", 0, IN + out(1, 0)))
           + device("tx2", "fsl,imx8qxp-ldb", child("channel", 1, out(1, 1))))
AM625 = host("ti,am625-dss", "oldi-transmitters {"
             + child("oldi", 0, "ti,companion-oldi = <&unit1>;" + IN + out(1, 0))
             + child("oldi", 1, "ti,companion-oldi = <&unit0>; ti,secondary-oldi;" + out(1, 1))
             + "};")
RCAR = (host("renesas,r8a77990-lvds", "renesas,companion = <&tx2>;" + IN + out(1, 0))
        + device("tx2", "renesas,r8a77990-lvds", out(1, 1))
        + panel("innolux,video-off-to-power-off-ms = <45>"))
RK3288 = single("rockchip,rk3288-lvds", 'rockchip,output = "duallvds";' + IN + out(1, 0))
ENCODER = host("lvds-encoder", IN + out(1, 0) + out(2, 1))


class Path(Findings):
    def test_each_stage_is_enabled(self):
        self.says("&bus " + OFF,
                  *(f"error: /panel/ports/port@{i}/endpoint/remote-endpoint: /i2c is disabled"
                    for i in (0, 1)))
        self.says("&dsi " + OFF,
                  "error: /i2c/bridge/ports/port@0/endpoint/remote-endpoint: /dsi is")
        self.says("&crtc " + OFF, "error: /dsi/port@0/endpoint/remote-endpoint: /crtc is disabled")
        subsystem = node("drm: display-subsystem { ports = <&crtc_port>; };")
        self.says(subsystem)
        self.says(f"{subsystem} &drm {OFF}", "error: /crtc: /display-subsystem is disabled")

    def test_the_sources_of_transmitters_that_are_not_in_the_table(self):
        pair = (host("test,soc-lvds", IN + out(1, 0))
                + device("tx2", "test,soc-lvds", port(0, "input2", "vop_out") + out(1, 1))
                + device("vop", "test,vop", port(1, "vop_out", "input2")))
        self.says(pair)
        self.says(f"{pair} &dsi {OFF} &vop {OFF}",
                  "error: /tx/port@0/endpoint/remote-endpoint: /dsi is disabled",
                  "error: /tx2/port@0/endpoint/remote-endpoint: /vop is disabled")
        # The second may get its video from the first.
        self.says(f"{pair} &vop {OFF}", "warning: /tx2/port@0/endpoint/remote-endpoint: /vop is")
        self.says(f"{pair} &input2 {{ /delete-property/ remote-endpoint; }}; &dsi {OFF}",
                  "error: /tx/port@0/endpoint/remote-endpoint: /dsi is disabled")

    def test_each_stage_is_connected(self):
        self.says("&input { /delete-property/ remote-endpoint; };",
                  "error: /i2c/bridge: nothing feeds it")
        self.says("&source { remote-endpoint = <&crtc_out>; };",
                  "error: /dsi/port@1/endpoint/remote-endpoint: must point back at /i2c/bridge")

    def test_one_input_of_several_is_enough(self):
        second = (device("ipu", "test,ipu", port(2, "ipu_out", "mux1"))
                  + f"&unit0 {{ {port(1, 'mux1', 'ipu_out')} }}; &dsi {OFF}")
        self.says(imx6() + second)
        self.says(f"{imx6()} {second} &ipu {OFF}", "error: /tx/lvds-channel@0/port@0/endpoint")

    def test_a_controllers_other_outputs_do_not_matter(self):
        self.says(IMX8MP
                  + device("du", "test,du", port(0, "rgb", "hdmi_in") + port(1, "lvds", "input"))
                  + device("hdmi", "test,hdmi", 'status = "disabled";' + port(0, "hdmi_in", "rgb"))
                  + "&input { remote-endpoint = <&lvds>; };")

    def test_a_leftover_port(self):
        self.says(panel("port { endpoint { }; }"))
        self.says(panel("port { endpoint { remote-endpoint = <&out0>; }; }"))
        self.says(panel("port { old: endpoint { remote-endpoint = <&rgb>; }; }")
                  + device("dpi", "test,dpi", port(0, "rgb", "old")),
                  "warning: /dpi/port@0/endpoint/remote-endpoint: points at /panel/port/endpoint")


class Hosts(Findings):
    def test_order(self):
        for swaps in "", RCAR:
            self.says(swaps)
            self.says(swaps + CROSSED)
        for cannot in (IMX8MP, IMX8QM, IMX8QXP, AM625,
                       host("ti,am625-dss", out(0, 0) + out(2, 1) + port(1, "input", "source"))):
            self.says(cannot)
            self.assertEqual(self.notes(cannot), [])
            self.says(cannot + CROSSED, "error: /tx")
            self.assertIn("cannot swap the links: wire and connect /tx/",
                          check(cannot + CROSSED)[1][0])

    def test_one_link(self):
        self.says(SINGLE + '&bridge { compatible = "ti,sn65dsi83"; };',
                  "error: /i2c/bridge: has one link")
        for compatible in ("fsl,imx93-ldb", "renesas,r8a7795-lvds",
                           "allwinner,sun8i-a83t-tcon-lcd", 'ti,sn75lvds83", "lvds-encoder'):
            self.says(single(compatible, IN + out(1, 0)), "error: /tx: has one link")
        self.says(SINGLE + panel('compatible = "innolux,v580dk1-ps1"; data-mapping = "vesa-30"'),
                  "error: /i2c/bridge: has two links with ti-sn65dsi83, but a V580DK1-PS1 needs 4")

    def test_a_single_port(self):
        for right in (imx6(), imx6(0, "fsl,imx53-ldb", 2), imx6(0, "fsl,imx8mp-ldb", 1), RK3288):
            self.says(right)
        self.says(imx6() + "&tx { /delete-property/ fsl,dual-channel; };",
                  "error: /panel/port: /tx drives one link: add fsl,dual-channel")
        self.says(imx6(1), "error: /tx/lvds-channel@1: with fsl,dual-channel, imx-ldb ignores")
        self.says(RK3288 + '&tx { rockchip,output = "lvds"; };',
                  'error: /panel/port: /tx drives one link: set rockchip,output = "duallvds"')
        # Mainline's driver does not read the flag of NXP's.
        self.says(single("fsl,imx8mp-ldb", "fsl,dual-channel;" + IN + out(1, 0)),
                  "error: /panel/port: with a single port, /tx drives one link")
        self.says(SINGLE + '&bridge { compatible = "test,fpga"; };', RELIES)

    def test_ports_and_endpoints(self):
        self.says(imx6(number=2),
                  "error: /tx/lvds-channel@0/port@2: imx-ldb looks for the panel at")
        self.says(IMX8MP + "&{/tx/port@2} { /delete-property/ reg; };",
                  "error: /tx/port@2: fsl-ldb")
        self.says(IMX8MP + "&out0 { reg = <1>; };",
                  "error: /tx/port@1/endpoint: fsl-ldb takes only")
        self.says(RK3288 + "&out0 { reg = <1>; };")
        self.says(IMX8MP + "&{/tx/port@2} { endpoint@1 { reg = <1>; }; };",
                  "error: /tx/port@2/endpoint@1: keeps fsl-ldb from finding the order")
        self.says(host("fsl,imx8mp-ldb", IN + out(1, 0))
                  + device("tx2", "fsl,imx8mp-ldb", out(2, 1)),
                  "error: /tx2/port@2: the other link comes from /tx")

    def test_companions(self):
        self.says(RCAR + "&tx { /delete-property/ renesas,companion; };",
                  "error: /tx: rcar_lvds drives two links only from")
        self.says(RCAR + "&tx { renesas,companion = <&dsi>; };",
                  "error: /tx/renesas,companion: must point at /tx2")
        self.says(IMX8QXP + "&tx { /delete-property/ fsl,companion-ldb; };",
                  "error: /tx/fsl,companion-ldb: must point at /tx2")
        self.says(AM625 + "&unit1 { /delete-property/ ti,companion-oldi; };",
                  "error: /tx/oldi-transmitters/oldi@1/ti,companion-oldi: must point at")
        self.says(AM625 + "&unit1 { /delete-property/ ti,secondary-oldi; };",
                  "error: /tx: tidss drives two links only from")

    def test_a_channels_own_format(self):
        def channel(mapping, width):
            return imx6() + (f'&unit0 {{ fsl,data-mapping = "{mapping}";'
                             f"fsl,data-width = <{width}>; }};")

        place = "error: /tx/lvds-channel@0/fsl,data-"
        self.says(channel("SPWG", 24))
        self.says(channel("jeida", 24) + panel('data-mapping = "jeida-24"'))
        self.says(imx6() + "&unit0 { fsl,data-width = <18>; };")
        self.says(channel("spwg", 18), place + "width: overrides the panel's format")
        self.says(channel("jeida", 24), place + 'mapping: overrides the panel\'s "vesa-24": set it')

    def test_clocks(self):
        three_lanes = "&input { data-lanes = <1 2 3>; };"
        lanes = "error: /i2c/bridge/ports/port@0/endpoint/data-lanes: lists "
        self.says(three_lanes, lanes + "3, but 148.5 MHz takes 4 DSI lanes")
        self.says("&input { /delete-property/ data-lanes; };", lanes + "none")
        self.says(three_lanes + TIMING + "&timing { clock-frequency = <125000000>; };")
        self.says(RCAR + TIMING)
        self.says(RCAR + TIMING + "&timing { clock-frequency = <150000000>; };",
                  "error: /panel/panel-timing/clock-frequency: /tx makes 148.5 MHz at most")

    def test_lvds_stops_before_vcc(self):
        self.says("&bridge { /delete-property/ enable-gpios; };",
                  "warning: /i2c/bridge/enable-gpios: missing, so LVDS runs on")
        self.says(ENCODER, "warning: /tx/powerdown-gpios: missing")
        self.says(ENCODER + "&tx { power-supply = <&vbl>; }; &vbl { regulator-always-on; };",
                  "warning: /tx/powerdown-gpios: missing")
        for switch in ("powerdown-gpios = <&gpio 6 1>", "power-supply = <&vbl>",
                       "power-supply = <&vcc>"):
            self.says(f"{ENCODER} &tx {{ {switch}; }};")
        self.says(RCAR + panel("innolux,video-off-to-power-off-ms = <44>"),
                  "warning: /panel/innolux,video-off-to-power-off-ms: rcar_lvds stops LVDS late")
        self.says(host("st,stm32mp25-lvds", IN + out(1, 0) + out(2, 1)),
                  "warning: /tx: stm's lvds starts LVDS before VCC")

    def test_t3_defaults_to_the_models_own(self):
        no_t3 = RCAR + panel("/delete-property/ innolux,video-off-to-power-off-ms")
        self.says(no_t3, "warning: /panel/innolux,video-off-to-power-off-ms: rcar_lvds stops")
        model = find("V546HK3-PS5")
        slower = replace(model, delays=replace(model.delays, t3=45))
        with mock.patch.dict("panel_tv.devicetree.check._MODELS", {model.compatible: slower}):
            self.says(no_t3)

    def test_what_a_tree_cannot_show_is_a_note(self):
        for changes, start in (
                ("", "/panel/panel-timing: on many kernels ti-sn65dsi83 doubles the"),
                (TIMING, "/panel/panel-timing: on many kernels ti-sn65dsi83 doubles the"),
                ('&bridge { compatible = "test,fpga"; };',
                 "/i2c/bridge: is not a transmitter that"),
                (IMX8MP + "&tx { /delete-property/ compatible; };", "/tx: has no compatible"),
                (IMX8MP + "&vcc { regulator-boot-on; };" + panel("innolux,keep-boot-picture"),
                 "/panel/innolux,keep-boot-picture: fsl-ldb restarts the video")):
            self.says(changes)
            self.assertEqual([note[:len(start)] for note in self.notes(changes)], [start])
        self.assertEqual(self.notes(TIMING + FITS), [])
