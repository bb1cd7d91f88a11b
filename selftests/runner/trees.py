# SPDX-License-Identifier: GPL-2.0
"""Defines the panel instances for three tests of device tree handling.

FORMATS is for formats.c in selftests/kselftest/, TREES for trees.c and CONVERTED for converted.c.
Those programs find each instance by its name, and say what the driver must do with it.
"""

from typing import Any

from panel_tv.board.instance import EVEN, ODD, Node, PanelInstance
from panel_tv.datasheets import Datasheet

from .models import V500DK1, V546HK3, V570H1, V580DK1, V650HP1

# Made-up I2C writes that select a DK1 model's input. Each write is led by its length.
SELECT = {"innolux,fhd-select": "[02 10 00 03 20 01 02]",
          "innolux,qfhd-select": "[02 10 01 01 21 03 30 aa bb]"}


def delays(t2: int, t5: int, t6: int, t4: int) -> Node:
    """Return the properties that set these delays of the power sequence, in ms."""
    return {"innolux,power-to-video-ms": f"<{t2}>", "innolux,video-to-light-ms": f"<{t5}>",
            "innolux,dark-to-video-off-ms": f"<{t6}>", "innolux,power-off-ms": f"<{t4}>"}


def timing_node(khz: int, htotal: int, vtotal: int, width: int = 1920,
                **more: str | None) -> Node:
    """Return a panel-timing node with these totals, which the front porches make up.

    Further arguments set properties, with "_" for "-". None leaves a property out.
    """
    hsync, hback = 44, 80
    height, vsync, vback = 1080, 5, 15
    cells = {"clock-frequency": khz * 1000, "hactive": width, "hsync-len": hsync,
             "hback-porch": hback, "hfront-porch": htotal - width - hsync - hback,
             "vactive": height, "vsync-len": vsync,
             "vback-porch": vback, "vfront-porch": vtotal - height - vsync - vback}
    return {"panel-timing": {name: f"<{value}>" for name, value in cells.items()}
            | {name.replace("_", "-"): value for name, value in more.items()}}


def _volts(microvolts: int) -> Node:
    return {f"regulator-{end}-microvolt": f"<{microvolts}>" for end in ("min", "max")}


def _plain(name: str, model: Datasheet, panel: Node | None = None, **options: Any) -> PanelInstance:
    """Return an instance with these panel properties, and with no bridge, T-con or SCN_EN.

    That shortens the boot, and keeps its many instances within the 512 GPIOs of Linux 6.1.
    """
    options.setdefault("via", "direct")
    options["without"] = ["i2c", "scn_en", *options.get("without", ())]
    options["nodes"] = {"panel": panel or {}, **options.get("nodes", {})}
    return PanelInstance(name, model, **options)


def _mapping(name: str, model: Datasheet, mapping: str, **options: Any) -> PanelInstance:
    return _plain(name, model, {"data-mapping": f'"{mapping}"'}, **options)


def _slow(name: str, model: Datasheet) -> PanelInstance:
    """Return an instance whose supplies take long to rise."""
    nodes = {"vcc": {"startup-delay-us": "<200000>"}, "instance": {"vcc-rise-us": "<199900>"}}
    if model.builtin_backlight:
        nodes["vbl"] = {"startup-delay-us": "<50000>"}
    return _plain(name, model, nodes=nodes)


FORMATS = [
    _mapping("v570_vesa", V570H1, "vesa-24"),
    _mapping("v570_jeida_low", V570H1, "jeida-24", inverted=["sellvds"]),
    _mapping("v546_jeida", V546HK3, "jeida-24"),
    _mapping("v546_vesa_low", V546HK3, "vesa-24", inverted=["sellvds"]),
    _mapping("v546_vesa_strapped", V546HK3, "vesa-24", without=["sellvds"]),
    _mapping("v546_jeida_strapped", V546HK3, "jeida-24", without=["sellvds"]),
    _mapping("v650_vesa", V650HP1, "vesa-30"),
    _mapping("v650_jeida24_low", V650HP1, "jeida-24", inverted=["sellvds"]),
    _mapping("v500_jeida", V500DK1, "jeida-30"),
    _mapping("v500_vesa_low", V500DK1, "vesa-30", inverted=["sellvds"]),
    _mapping("v500_jeida24_strapped", V500DK1, "jeida-24", without=["sellvds"]),
    _mapping("v580_jeida24", V580DK1, "jeida-24"),
    _mapping("v580_jeida_low", V580DK1, "jeida-30", inverted=["sellvds"]),
    _mapping("v580_vesa_strapped", V580DK1, "vesa-30", without=["sellvds"]),
    _mapping("v580_jeida_strapped", V580DK1, "jeida-30", without=["sellvds"]),
    *(_plain(f"v546_{angle}", V546HK3, {"rotation": f"<{angle}>", "label": '"Lobby"'},
             nodes={"host": {"own-connector" if angle % 180 else "bridge-connector": ""}})
      for angle in (0, 90, 180, 270)),
    _plain("v546_clock_min", V546HK3, timing_node(120000, 2100, 1115)),
    _plain("v546_clock_max", V546HK3, timing_node(154000, 2200, 1125)),
    _plain("v546_totals_max", V546HK3, timing_node(154000, 2300, 1380)),
    _plain("v546_rate_min", V546HK3, timing_node(139590, 2200, 1350)),
    _plain("v546_rate_max", V546HK3, timing_node(151875, 2160, 1125)),
    _plain("v546_pll", V546HK3, nodes={"host": {"clock-step-khz": "<4000>"}}),
    _plain("v546_long", V546HK3, delays(100, 2000, 700, 10000)),
    _plain("v500_long", V500DK1, delays(100, 2000, 700, 10000)),
    _plain("v570_long", V570H1, delays(100, 2000, 700, 10000)),
    _plain("v546_short", V546HK3, delays(0, 100, 50, 200)),
    _slow("v546_slow", V546HK3),
    _slow("v570_slow", V570H1),
]


def _wrong(name: str, model: Datasheet, panel: Node | None = None, **options: Any) -> PanelInstance:
    """Return an instance whose probe must fail.

    trees.c checks that no signal changes, so its waveform is not given to check-sequence.
    """
    if not model.builtin_backlight:
        options.setdefault("backlight", "none")
    return _plain(name, model, panel, via="none", breaks=None, **options)


def _wrong_tcon(name: str, model: Datasheet, **nodes: Node | None) -> PanelInstance:
    """Return an instance whose panel is valid, but whose T-con node is not."""
    return PanelInstance(name, model, via="none", backlight="none", breaks=None, nodes=nodes)


_GPIO = "<@gpio 2 0>"
TREES = [
    _wrong("v546_no_supply", V546HK3, {"power-supply": None}),
    _wrong("v546_5_volts", V546HK3, nodes={"vcc": _volts(5000000)}),
    _wrong("v570_13_volts", V570H1, nodes={"vcc": _volts(13000000)}),
    _wrong("v500_vbl_12_volts", V500DK1, nodes={"vbl": _volts(12000000)}),
    _wrong("v546_no_mapping", V546HK3, {"data-mapping": None}),
    _wrong("v546_jeida18", V546HK3, {"data-mapping": '"jeida-18"'}),
    _wrong("v570_vesa30", V570H1, {"data-mapping": '"vesa-30"'}),
    _wrong("v650_vesa24", V650HP1, {"data-mapping": '"vesa-24"'}),
    _wrong("v546_no_ports", V546HK3, {"ports": None}, ports=()),
    _wrong("v546_both_odd", V546HK3, ports=(ODD, ODD)),
    _wrong("v546_unmarked", V546HK3, ports=("", "")),
    _wrong("v546_unconnected", V546HK3, ports=(ODD, "unconnected")),
    _wrong("v546_loose_port", V546HK3, ports=("unconnected",)),
    _wrong("v650_three_links", V650HP1, ports=("", "", "")),
    _wrong("v650_odd_even", V650HP1, ports=(ODD, EVEN, ODD, EVEN)),
    _wrong("v546_45_degrees", V546HK3, {"rotation": "<45>"}),
    _wrong("v546_label", V546HK3, {"label": ""}),
    _wrong("v546_mirror", V546HK3, {"data-mirror": ""}),
    _wrong("v546_null_supply", V546HK3, {"power-supply": "<0>"}),
    _wrong("v546_null_enable", V546HK3, {"power-supply": None, "enable-gpios": "<0>"}),
    _wrong("v546_long_t3", V546HK3, {"innolux,video-off-to-power-off-ms": "<10001>"}),
    _wrong("v546_short_enable", V546HK3, {"power-supply": None, "enable-gpios": "<@gpio 2>"}),
    _wrong("v500_everything", V500DK1, {
        "rotation": "<45>", "data-mapping": '"jeida-18"', "odsel-gpios": _GPIO,
        "dcren-gpios": _GPIO, "lr-gpios": "<@gpio 2>", "ld-en-gpios": "<@gpio 2>",
        "innolux,power-off-ms": "<10001>", "innolux,video-to-light-ms": "<500 600>",
        "pwms": "<@pwm 0 1000000 0>", "enable-delay-ms": "<5>",
        **timing_node(100000, 2200, 1125, de_active="<0>")},
           ports=("", "unconnected", "", "unconnected"),
           nodes={"vcc": _volts(5000000), "vbl": _volts(12000000)}),
    _wrong("v570_3d_pin", V570H1, {"mode-3d-gpios": _GPIO}),
    _wrong("v546_odsel_pin", V546HK3, {"odsel-gpios": _GPIO}),
    _wrong("v500_sel_pin", V500DK1, {"sel-gpios": _GPIO}),
    _wrong("v546_short_gpio", V546HK3, {"scn-en-gpios": "<@gpio 2>"}),
    _wrong("v580_vbl", V580DK1, {"vbl-supply": "<@vcc>"}),
    _wrong("v500_two_lights", V500DK1, {"backlight": "<@vbl>"}),
    _wrong("v546_empty_backlight", V546HK3, {"backlight": ""}),
    _wrong("v500_no_blon", V500DK1, {"blon-gpios": None}),
    _wrong("v570_no_vbl", V570H1, {"vbl-supply": None}),
    _wrong("v500_pwm_fast", V500DK1, {"pwms": "<@pwm 0 5882351 0>"}),
    _wrong("v570_pwm_slow", V570H1, {"pwms": "<@pwm 0 6666668 0>"}),
    _wrong("v546_long_delay", V546HK3, {"innolux,power-off-ms": "<10001>"}),
    _wrong("v546_two_cells", V546HK3, {"innolux,video-to-light-ms": "<500 600>"}),
    _wrong("v546_per_link", V546HK3, timing_node(74250, 1100, 1125, width=960)),
    _wrong("v546_no_clock", V546HK3, timing_node(148500, 2200, 1125, clock_frequency=None)),
    _wrong("v546_de_low", V546HK3, timing_node(148500, 2200, 1125, de_active="<0>")),
    _wrong("v546_clock_low", V546HK3, timing_node(119999, 2100, 1115)),
    _wrong("v546_clock_high", V546HK3, timing_node(154001, 2200, 1125)),
    _wrong("v546_htotal_low", V546HK3, timing_node(120000, 2098, 1115)),
    _wrong("v546_htotal_high", V546HK3, timing_node(154000, 2302, 1380)),
    _wrong("v546_vtotal_low", V546HK3, timing_node(120000, 2100, 1114)),
    _wrong("v546_vtotal_high", V546HK3, timing_node(154000, 2300, 1381)),
    _wrong("v546_rate_low", V546HK3, timing_node(139589, 2200, 1350)),
    _wrong("v546_rate_high", V546HK3, timing_node(151876, 2160, 1125)),
    _wrong("v500_sync_low", V500DK1, timing_node(297000, 2200, 1125, vsync_active="<0>")),
    _wrong("v546_select", V546HK3, SELECT),
    _wrong("v580_one_select", V580DK1, SELECT | {"innolux,qfhd-select": None}),
    _wrong("v580_short_write", V580DK1, SELECT | {"innolux,qfhd-select": "[03 10 01]"}),
    _wrong("v580_empty_write", V580DK1, SELECT | {"innolux,fhd-select": "[01 10 00 01 20]"}),

    _wrong_tcon("v546_tcon_reg", V546HK3, tcon={"reg": "<0x61>"}),
    _wrong_tcon("v650_tcon_reg", V650HP1, tcon={"reg": "<0x70>"}),
    _wrong_tcon("v650_tcon_model", V650HP1, tcon={"compatible": '"innolux,v580dk1-ps1-tcon"'}),
    _wrong_tcon("v546_tcon_alone", V546HK3, tcon={"panel": None}),
    _wrong_tcon("v546_tcon_smbus", V546HK3, i2c={"smbus-only": ""}),
    _wrong_tcon("v580_two_tcons", V580DK1, tcon2={"compatible": '"innolux,v580dk1-ps1-tcon"',
                                                  "reg": "<0x51>", "panel": "<@panel>"}),

    # The rest are unusual, but valid.
    _plain("v546_even_odd", V546HK3, ports=(EVEN, ODD)),
    # An overlay that adds "ports" cannot delete the "port" of its base tree.
    _plain("v546_leftover_port", V546HK3, {"port": {"endpoint": {}}}),
    _plain("v546_one_port", V546HK3, ports=("",)),
    _plain("v650_one_port", V650HP1, ports=("",)),
    _plain("v500_pwm_170hz", V500DK1, {"pwms": "<@pwm 0 5882352 0>"}),
    _plain("v570_pwm_150hz", V570H1, {"pwms": "<@pwm 0 6666667 0>"}),
    _plain("v570_12600_mv", V570H1, nodes={"vcc": _volts(12600000)}),
    _plain("v546_10800_mv", V546HK3, nodes={"vcc": _volts(10800000)}),
]


def _lvds(name: str, model: Datasheet, panel: Node | None = None, **options: Any) -> PanelInstance:
    """Return an instance whose node was written for panel-lvds, with only a new compatible."""
    options.setdefault("ports", ("",))
    node = {"width-mm": "<1210>", "height-mm": "<680>", **timing_node(148500, 2200, 1125)}
    return _plain(name, model, node | (panel or {}), without=model.pins, **options)


_PAIR = (ODD, EVEN)
_FALLBACK: Node = {"compatible": '"innolux,v546hk3-ps5", "panel-lvds"'}
CONVERTED = [
    _lvds("v546_plain", V546HK3, ports=_PAIR),
    _lvds("v546_standard", V546HK3,
          {"status": '"okay"', "bootph-all": "", "pinctrl-names": '"default"',
           "pinctrl-0": "", "label": '"Lobby"'}, ports=_PAIR),
    _lvds("v546_enable", V546HK3, enable=True),
    _lvds("v546_enable_supply", V546HK3, enable=True, vin=True),
    _lvds("v546_enable_low", V546HK3, enable=True, inverted=["vcc"]),
    _lvds("v546_enable_null", V546HK3, {"power-supply": "<0>"}, enable=True),
    _lvds("v546_size", V546HK3, {"width-mm": "<476>", "height-mm": "<268>"}),
    _lvds("v546_fallback", V546HK3, _FALLBACK),
    _lvds("v546_taken", V546HK3, _FALLBACK, via="none", backlight="none"),
    _lvds("v546_rising", V546HK3, timing_node(148500, 2200, 1125, pixelclk_active="<1>")),
    _lvds("v546_falling", V546HK3,
          timing_node(148500, 2200, 1125, pixelclk_active="<0>", syncclk_active="<1>")),
    _lvds("v546_unknown", V546HK3,
          {"display-timings": {}, "enable-delay-ms": "<100>", "reset-gpios": _GPIO,
           "mode3d-gpios": _GPIO, **timing_node(148500, 2200, 1125, vsync_pol="<1>")}),
    _lvds("v546_porch", V546HK3,
          timing_node(148500, 2200, 1350, vback_porch="<146>", vfront_porch="<119>")),
    _lvds("v546_no_backlight", V546HK3, backlight="none"),
    _plain("v650_jeida24", V650HP1, {"data-mapping": '"jeida-24"'}),
    PanelInstance("v546_tcon", V546HK3, via="direct", nodes={"tcon": {"vcc-supply": "<@vcc>"}}),

    # The first version of the binding accepted these unusual nodes, so they must keep working.
    _plain("v546_v1_enable", V546HK3, {"enable-gpios": "<@gpio 0 0>"}),
    _plain("v546_v1_suffix", V546HK3, {"sellvds-gpios": None, "sellvds-gpio": _GPIO}),
    _plain("v500_v1_150hz", V500DK1, {"pwms": "<@pwm 0 6666666 0>"}),
    _plain("v570_v1_170hz", V570H1, {"pwms": "<@pwm 0 5882353 0>"}),
    _plain("v500_v1_null_vbl", V500DK1, {"vbl-supply": "<0>"}, breaks=None),
]
