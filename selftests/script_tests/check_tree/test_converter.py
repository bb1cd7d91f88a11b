# SPDX-License-Identifier: GPL-2.0
"""The checks of a converter from HDMI, DisplayPort or eDP to four LVDS links.

Each output's compatible and port here follow its kernel binding, and not hosts.py.
"""

from .trees import Findings, check, device, fixed, panel

CONVERTER = ("/delete-node/ &bridge; /delete-node/ &dsi; /delete-node/ &ports;"
             + "&crtc_out { remote-endpoint = <&hdmi_in>; };"
             + device("hdmi", "renesas,rcar-gen3-hdmi", """
                 port@0 { reg = <0>; hdmi_in: endpoint { remote-endpoint = <&crtc_out>; }; };
                 output: port@1 { reg = <1>; source: endpoint { remote-endpoint = <&input>; }; };
               """)
             + device("converter", "lvds-encoder", """
                 powerdown-gpios = <&gpio 6 1>;
                 port@0 { reg = <0>; input: endpoint { remote-endpoint = <&source>; }; };
                 port@1 { reg = <1>; out0: endpoint { remote-endpoint = <&in0>; }; };
               """)
             + panel("""compatible = "innolux,v580dk1-ps1"; data-mapping = "jeida-30";
                        innolux,video-to-light-ms = <800>;
                        port { in0: endpoint { remote-endpoint = <&out0>; }; }"""))
NO_GATE = "&converter { /delete-property/ powerdown-gpios; };"
TWO_LINKS = panel('compatible = "innolux,v546hk3-ps5"; data-mapping = "vesa-24"')
FIRMWARE = "/converter: its firmware must send 4 links"


def behind(compatible, port=1):
    return CONVERTER + f'&hdmi {{ compatible = "{compatible}"; }}; &output {{ reg = <{port}>; }};'


def behind_chip(compatible, port=1):
    """Do the same for an output that is a chip on the I2C bus."""
    at_the_root = '/ { hdmi: hdmi { compatible = "renesas,rcar-gen3-hdmi";'
    return behind(compatible, port).replace(at_the_root, "&bus { hdmi: hdmi { reg = <0x39>;")


def timing(hz):
    """Return a 1080p that is legal near 100 and 120 Hz."""
    return panel(f"""panel-timing {{ clock-frequency = <{hz}>;
        hactive = <1920>; hfront-porch = <88>; hsync-len = <44>; hback-porch = <148>;
        vactive = <1080>; vfront-porch = <16>; vsync-len = <5>; vback-porch = <24>; }}""")


def first_line(changes):
    _, lines, _ = check(changes)
    return lines[0]


class Converter(Findings):
    def has_notes(self, changes, *starts):
        notes = self.notes(changes)
        self.assertEqual(len(notes), len(starts), notes)
        self.assertEqual([note[:len(start)] for note, start in zip(notes, starts)], list(starts))

    def test_outputs_that_call_the_panel(self):
        for tree in (CONVERTER, behind("amlogic,meson-g12a-dw-hdmi"),
                     behind("xlnx,zynqmp-dpsub-1.7", port=5)):
            self.says(tree)
            self.has_notes(tree, FIRMWARE)

    def test_outputs_that_never_do(self):
        for compatible in ("brcm,bcm2835-hdmi", "brcm,bcm2711-hdmi0", "brcm,bcm2712-hdmi1",
                           "rockchip,rk3399-dw-hdmi", "rockchip,rk3588-dw-hdmi-qp",
                           "rockchip,rk3036-inno-hdmi", "allwinner,sun4i-a10-hdmi",
                           "allwinner,sun50i-h6-dw-hdmi", "fsl,imx6q-hdmi", "ti,j721e-mhdp8546",
                           "hdmi-connector"):
            self.says(behind(compatible), "error: /hdmi: ")
            self.assertIn("never calls a panel", first_line(behind(compatible)))

    def test_outputs_that_do_in_one_kernel(self):
        for tree, kernel in ((behind("fsl,imx8mp-hdmi-tx"), "7.3"),
                             (behind("rockchip,rk3399-edp"), "7.3"),
                             (behind("qcom,hdmi-tx-8996"), "6.12"),
                             (behind_chip("lontium,lt9611", port=2), "6.12")):
            self.says(tree)
            self.assertIn(f"converter in Linux {kernel}, but not", self.notes(tree)[0])

    def test_an_unknown_output(self):
        for compatible in "test,soc-hdmi-tx", "test,soc-edp", "test,dp":
            self.says(behind(compatible))
            self.has_notes(behind(compatible), "/hdmi: is not an output that", FIRMWARE)

    def test_an_encoder_with_a_parallel_input_is_no_converter(self):
        self.says(behind("test,dpi") + NO_GATE, "warning: /panel/port: a single port relies on",
                  "warning: /converter/powerdown-gpios: missing")

    def test_the_ports(self):
        self.says(behind("xlnx,zynqmp-dpsub-1.7"),
                  "error: /hdmi/port@1: zynqmp-dpsub looks for the converter at port@5")
        self.says(CONVERTER + "&{/converter/port@1} { reg = <2>; };",
                  "error: /converter/port@1: lvds-codec looks for the panel at port@1")

    def test_the_display_controller_behind_the_output(self):
        self.says(CONVERTER + '&crtc { status = "disabled"; };',
                  "error: /hdmi/port@0/endpoint/remote-endpoint: /crtc is disabled")

    def test_a_panel_straight_on_the_output(self):
        self.says(CONVERTER + "/delete-node/ &converter; &source { remote-endpoint = <&in0>; };"
                  "&in0 { remote-endpoint = <&source>; };",
                  "error: /panel/port: is connected straight to /hdmi")

    def test_the_clock(self):
        for compatible, port in ("sil,sii9022", 1), ("adi,adv7511", 1), ("lontium,lt9611uxc", 2):
            self.says(behind_chip(compatible, port), "error: /i2c/hdmi: ")
            self.assertIn("needs 240 MHz or more", first_line(behind_chip(compatible, port)))
            self.says(behind_chip(compatible, port) + TWO_LINKS)
        self.says(behind_chip("ti,sn65dsi86"),
                  "error: /panel/panel-timing: ti-sn65dsi86 sends 250 MHz")
        self.says(behind_chip("ti,sn65dsi86") + timing(247_500_000))
        self.says(CONVERTER + timing(300_000_000), "error: /panel/panel-timing: rcar_dw_hdmi sends")

    def test_figures_that_an_output_keeps_in_one_byte(self):
        def lines(vback):
            return f"&{{/panel/panel-timing}} {{ vfront-porch = <130>; vback-porch = <{vback}>; }};"

        at_100_hz = timing(297_000_000)
        self.says(CONVERTER + at_100_hz + lines(120))
        self.says(CONVERTER + at_100_hz + lines(121),
                  "error: /panel/panel-timing: vfront-porch + vsync-len + vback-porch is 256")
        self.says(behind("xlnx,zynqmp-dpsub-1.7", port=5) + at_100_hz + lines(121))
        self.says(behind_chip("ti,sn65dsi86") + timing(247_500_000)
                  + "&{/panel/panel-timing} { hfront-porch = <20>; hback-porch = <256>; };",
                  "error: /panel/panel-timing: hback-porch is 256, but ti-sn65dsi86")

    def test_the_gate(self):
        missing = "error: /converter/powerdown-gpios: missing, so the converter drives LVDS"
        always_on = (fixed("logic", "regulator-always-on;")
                     + "&converter { power-supply = <&logic>; };")
        self.says(CONVERTER + NO_GATE, missing)
        self.says(CONVERTER + NO_GATE + always_on, missing)
        self.says(CONVERTER + always_on)
        self.says(CONVERTER + NO_GATE + "&converter { powerdown-gpio = <&gpio 6 1>; };")

    def test_a_supply_that_goes_off_would_stop_hotplug(self):
        for gate in "", NO_GATE:
            for rail in "vcc", "vbl":
                self.says(CONVERTER + gate + f"&converter {{ power-supply = <&{rail}>; }};",
                          f"warning: /converter/power-supply: /{rail} is off until the video")

    def test_t5_has_the_lock_time(self):
        for change in ("/delete-property/ innolux,video-to-light-ms",
                       "innolux,video-to-light-ms = <500>"):
            self.says(CONVERTER + panel(change),
                      "warning: /panel/innolux,video-to-light-ms: allows no time for the converter")
        self.says(CONVERTER + panel("innolux,video-to-light-ms = <501>"))
