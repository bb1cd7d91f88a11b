# SPDX-License-Identifier: GPL-2.0
"""The instances of formats.c, trees.c and converted.c, which say what each must do."""

from typing import Any

from panel_tv.board.instance import EVEN, MODELS, ODD, Node, PanelInstance

SELECT = {"innolux,fhd-select": "[02 10 00 03 20 01 02]",
          "innolux,qfhd-select": "[02 10 01 01 21 03 30 aa bb]"}


def delays(t2: int, t5: int, t6: int, t4: int) -> Node:
    return {"innolux,power-to-video-ms": f"<{t2}>", "innolux,video-to-light-ms": f"<{t5}>",
            "innolux,dark-to-video-off-ms": f"<{t6}>", "innolux,power-off-ms": f"<{t4}>"}


def _timing(khz: int, htotal: int, vtotal: int, width: int = 1920, **more: str | None) -> Node:
    cells = {"clock-frequency": khz * 1000, "hactive": width, "hsync-len": 44, "hback-porch": 80,
             "hfront-porch": htotal - width - 124, "vactive": 1080, "vsync-len": 5,
             "vback-porch": 15, "vfront-porch": vtotal - 1100}
    return {"panel-timing": {name: f"<{value}>" for name, value in cells.items()}
            | {name.replace("_", "-"): value for name, value in more.items()}}


def _volts(microvolts: int) -> Node:
    return {f"regulator-{end}-microvolt": f"<{microvolts}>" for end in ("min", "max")}


def _plain(name: str, panel: Node | None = None, **options: Any) -> PanelInstance:
    """Without the neighbours that only slow the boot, or SCN_EN: Linux 6.1 has only 512 GPIOs."""
    options.setdefault("via", "direct")
    options["without"] = ["i2c", "scn_en", *options.get("without", ())]
    options["nodes"] = {"panel": panel or {}, **options.get("nodes", {})}
    return PanelInstance(name, **options)


def _mapping(name: str) -> PanelInstance:
    bits = 24 if name[:4] in ("v570", "v546") or "24" in name else 30
    return _plain(name, {"data-mapping": f'"{"vesa" if "vesa" in name else "jeida"}-{bits}"'},
                  inverted=["sellvds"] * name.endswith("_low"),
                  without=["sellvds"] * name.endswith("_strapped"))


def _slow(name: str) -> PanelInstance:
    rails: dict[str, Node] = {"vbl": {"startup-delay-us": "<50000>"}} if "v570" in name else {}
    return _plain(name, nodes={"vcc": {"startup-delay-us": "<200000>"},
                               "instance": {"vcc-rise-us": "<199900>"}, **rails})


FORMATS = [
    *map(_mapping, """v570_vesa v570_jeida_low v546_jeida v546_vesa_low v546_vesa_strapped
         v546_jeida_strapped v650_vesa v650_jeida24_low v500_jeida v500_vesa_low
         v500_jeida24_strapped v580_jeida24 v580_jeida_low v580_vesa_strapped
         v580_jeida_strapped""".split()),
    *(_plain(f"v546_{angle}", {"rotation": f"<{angle}>", "label": '"Lobby"'},
             nodes={"host": {"own-connector" if angle % 180 else "bridge-connector": ""}})
      for angle in (0, 90, 180, 270)),
    _plain("v546_clock_min", _timing(120000, 2100, 1115)),
    _plain("v546_clock_max", _timing(154000, 2200, 1125)),
    _plain("v546_totals_max", _timing(154000, 2300, 1380)),
    _plain("v546_rate_min", _timing(139590, 2200, 1350)),
    _plain("v546_rate_max", _timing(151875, 2160, 1125)),
    _plain("v546_pll", nodes={"host": {"clock-step-khz": "<4000>"}}),
    *(_plain(f"{model}_long", delays(100, 2000, 700, 10000)) for model in ("v546", "v500", "v570")),
    _plain("v546_short", delays(0, 100, 50, 200)),
    _slow("v546_slow"),
    _slow("v570_slow"),
]


def _wrong(name: str, panel: Node | None = None, **options: Any) -> PanelInstance:
    """No edge may move, which the test itself checks, so there is nothing for the checker."""
    if name[:4] not in ("v570", "v500"):
        options.setdefault("backlight", "none")
    return _plain(name, panel, via="none", breaks=None, **options)


def _wrong_tcon(name: str, **nodes: Node | None) -> PanelInstance:
    return PanelInstance(name, via="none", backlight="none", breaks=None, nodes=nodes)


_GPIO = "<@gpio 2 0>"
TREES = [
    _wrong("v546_no_supply", {"power-supply": None}),
    _wrong("v546_5_volts", nodes={"vcc": _volts(5000000)}),
    _wrong("v570_13_volts", nodes={"vcc": _volts(13000000)}),
    _wrong("v500_vbl_12_volts", nodes={"vbl": _volts(12000000)}),
    _wrong("v546_no_mapping", {"data-mapping": None}),
    _wrong("v546_jeida18", {"data-mapping": '"jeida-18"'}),
    _wrong("v570_vesa30", {"data-mapping": '"vesa-30"'}),
    _wrong("v650_vesa24", {"data-mapping": '"vesa-24"'}),
    _wrong("v546_no_ports", {"ports": None}, ports=()),
    _wrong("v546_both_odd", ports=(ODD, ODD)),
    _wrong("v546_unmarked", ports=("", "")),
    _wrong("v546_unconnected", ports=(ODD, "unconnected")),
    _wrong("v546_loose_port", ports=("unconnected",)),
    _wrong("v650_three_links", ports=("", "", "")),
    _wrong("v650_odd_even", ports=(ODD, EVEN, ODD, EVEN)),
    _wrong("v546_45_degrees", {"rotation": "<45>"}),
    _wrong("v546_label", {"label": ""}),
    _wrong("v546_mirror", {"data-mirror": ""}),
    _wrong("v546_null_supply", {"power-supply": "<0>"}),
    _wrong("v546_null_enable", {"power-supply": None, "enable-gpios": "<0>"}),
    _wrong("v546_long_t3", {"innolux,video-off-to-power-off-ms": "<10001>"}),
    _wrong("v546_short_enable", {"power-supply": None, "enable-gpios": "<@gpio 2>"}),
    _wrong("v500_everything", {
        "rotation": "<45>", "data-mapping": '"jeida-18"', "odsel-gpios": _GPIO,
        "dcren-gpios": _GPIO, "lr-gpios": "<@gpio 2>", "ld-en-gpios": "<@gpio 2>",
        "innolux,power-off-ms": "<10001>", "innolux,video-to-light-ms": "<500 600>",
        "pwms": "<@pwm 0 1000000 0>", "enable-delay-ms": "<5>",
        **_timing(100000, 2200, 1125, de_active="<0>")},
        ports=("", "unconnected", "", "unconnected"),
        nodes={"vcc": _volts(5000000), "vbl": _volts(12000000)}),
    _wrong("v570_3d_pin", {"mode-3d-gpios": _GPIO}),
    _wrong("v546_odsel_pin", {"odsel-gpios": _GPIO}),
    _wrong("v500_sel_pin", {"sel-gpios": _GPIO}),
    _wrong("v546_short_gpio", {"scn-en-gpios": "<@gpio 2>"}),
    _wrong("v580_vbl", {"vbl-supply": "<@vcc>"}),
    _wrong("v500_two_lights", {"backlight": "<@vbl>"}),
    _wrong("v546_empty_backlight", {"backlight": ""}),
    _wrong("v500_no_blon", {"blon-gpios": None}),
    _wrong("v570_no_vbl", {"vbl-supply": None}),
    _wrong("v500_pwm_fast", {"pwms": "<@pwm 0 5882351 0>"}),
    _wrong("v570_pwm_slow", {"pwms": "<@pwm 0 6666668 0>"}),
    _wrong("v546_long_delay", {"innolux,power-off-ms": "<10001>"}),
    _wrong("v546_two_cells", {"innolux,video-to-light-ms": "<500 600>"}),
    _wrong("v546_per_link", _timing(74250, 1100, 1125, width=960)),
    _wrong("v546_no_clock", _timing(148500, 2200, 1125, clock_frequency=None)),
    _wrong("v546_de_low", _timing(148500, 2200, 1125, de_active="<0>")),
    _wrong("v546_clock_low", _timing(119999, 2100, 1115)),
    _wrong("v546_clock_high", _timing(154001, 2200, 1125)),
    _wrong("v546_htotal_low", _timing(120000, 2098, 1115)),
    _wrong("v546_htotal_high", _timing(154000, 2302, 1380)),
    _wrong("v546_vtotal_low", _timing(120000, 2100, 1114)),
    _wrong("v546_vtotal_high", _timing(154000, 2300, 1381)),
    _wrong("v546_rate_low", _timing(139589, 2200, 1350)),
    _wrong("v546_rate_high", _timing(151876, 2160, 1125)),
    _wrong("v500_sync_low", _timing(297000, 2200, 1125, vsync_active="<0>")),
    _wrong("v546_select", SELECT),
    _wrong("v580_one_select", SELECT | {"innolux,qfhd-select": None}),
    _wrong("v580_short_write", SELECT | {"innolux,qfhd-select": "[03 10 01]"}),
    _wrong("v580_empty_write", SELECT | {"innolux,fhd-select": "[01 10 00 01 20]"}),

    _wrong_tcon("v546_tcon_reg", tcon={"reg": "<0x61>"}),
    _wrong_tcon("v650_tcon_reg", tcon={"reg": "<0x70>"}),
    _wrong_tcon("v650_tcon_model", tcon={"compatible": '"innolux,v580dk1-ps1-tcon"'}),
    _wrong_tcon("v546_tcon_alone", tcon={"panel": None}),
    _wrong_tcon("v546_tcon_smbus", i2c={"smbus-only": ""}),
    _wrong_tcon("v580_two_tcons", tcon2={"compatible": '"innolux,v580dk1-ps1-tcon"',
                                         "reg": "<0x51>", "panel": "<@panel>"}),

    _plain("v546_even_odd", ports=(EVEN, ODD)),
    # The base tree's port, which an overlay cannot delete.
    _plain("v546_leftover_port", {"port": {"endpoint": {}}}),
    _plain("v546_one_port", ports=("",)),
    _plain("v650_one_port", ports=("",)),
    _plain("v500_pwm_170hz", {"pwms": "<@pwm 0 5882352 0>"}),
    _plain("v570_pwm_150hz", {"pwms": "<@pwm 0 6666667 0>"}),
    _plain("v570_12600_mv", nodes={"vcc": _volts(12600000)}),
    _plain("v546_10800_mv", nodes={"vcc": _volts(10800000)}),
]


def _lvds(name: str, panel: Node | None = None, **options: Any) -> PanelInstance:
    """A node that was written for panel-lvds, and has had only its compatible changed."""
    options.setdefault("ports", ("",))
    node = {"width-mm": "<1210>", "height-mm": "<680>", **_timing(148500, 2200, 1125)}
    return _plain(name, node | (panel or {}), without=MODELS[name[:4]].pins, **options)


_PAIR = (ODD, EVEN)
_FALLBACK: Node = {"compatible": '"innolux,v546hk3-ps5", "panel-lvds"'}
CONVERTED = [
    _lvds("v546_plain", ports=_PAIR),
    _lvds("v546_standard", {"status": '"okay"', "bootph-all": "", "pinctrl-names": '"default"',
                            "pinctrl-0": "", "label": '"Lobby"'}, ports=_PAIR),
    _lvds("v546_enable", enable=True),
    _lvds("v546_enable_supply", enable=True, vin=True),
    _lvds("v546_enable_low", enable=True, inverted=["vcc"]),
    _lvds("v546_enable_null", {"power-supply": "<0>"}, enable=True),
    _lvds("v546_size", {"width-mm": "<476>", "height-mm": "<268>"}),
    _lvds("v546_fallback", _FALLBACK),
    _lvds("v546_taken", _FALLBACK, via="none", backlight="none"),
    _lvds("v546_rising", _timing(148500, 2200, 1125, pixelclk_active="<1>")),
    _lvds("v546_falling", _timing(148500, 2200, 1125, pixelclk_active="<0>", syncclk_active="<1>")),
    _lvds("v546_unknown", {"display-timings": {}, "enable-delay-ms": "<100>", "reset-gpios": _GPIO,
                           "mode3d-gpios": _GPIO, **_timing(148500, 2200, 1125, vsync_pol="<1>")}),
    _lvds("v546_porch", _timing(148500, 2200, 1350, vback_porch="<146>", vfront_porch="<119>")),
    _lvds("v546_no_backlight", backlight="none"),
    _plain("v650_jeida24", {"data-mapping": '"jeida-24"'}),
    PanelInstance("v546_tcon", via="direct", nodes={"tcon": {"vcc-supply": "<@vcc>"}}),

    # Format version 1: what else release 9d1b536 bound, beside the trees of the other scenarios.
    _plain("v546_v1_enable", {"enable-gpios": "<@gpio 0 0>"}),
    _plain("v546_v1_suffix", {"sellvds-gpios": None, "sellvds-gpio": _GPIO}),
    _plain("v500_v1_150hz", {"pwms": "<@pwm 0 6666666 0>"}),
    _plain("v570_v1_170hz", {"pwms": "<@pwm 0 5882353 0>"}),
    _plain("v500_v1_null_vbl", {"vbl-supply": "<0>"}, breaks=None),
]
