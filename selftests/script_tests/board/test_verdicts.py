# SPDX-License-Identifier: GPL-2.0
"""The verdicts of try on many trees. All their panels share one boot, to save time."""

import functools
import re

import pytest

from panel_tv.board import try_guest, try_verdict
from panel_tv.board.boot import BootConfig
from panel_tv.board.build import with_driver
from panel_tv.board.judge import kernel_log, read, verdict
from panel_tv.board.mapping import map_panels
from panel_tv.devicetree.inputs import read_tree
from panel_tv.workstation import BUILD, provide
from selftests.build_tests.bindings import overlays

from .trees import compile_board

pytestmark = pytest.mark.xdist_group("board-verdicts")

_NO_ENABLE = "&lamp { /delete-property/ enable-gpios; };"
_KEEP = "&tv { innolux,keep-boot-picture; };"
# For each name: changes to the tree of trees.py, and a part of the failure that they must cause.
# "" means that the tree must pass.
TREES = {
    "inverters": ("""
        &vcc { gpio = <&banks 1 4 1>; /delete-property/ enable-active-high; };
        &lamp { pwms = <&timer 2 1000000 1>; enable-gpios = <&banks 2 4 1>; };
        &tv { sellvds-gpios = <&expander 0 1>; };""", ""),
    "own_delays": ("""
        &vcc { startup-delay-us = <25000>; off-on-delay-us = <3000000>; };
        &tv { innolux,video-to-light-ms = <900>; innolux,misspelt-ms = <1>; };""", ""),
    "short_delays": ("""
        &tv { innolux,power-off-ms = <1>; innolux,power-to-video-ms = <100>;
              innolux,video-to-light-ms = <499>; innolux,dark-to-video-off-ms = <0>; };""", ""),
    "other_parts": ("""
        &vcc { compatible = "test,pmic"; };
        &lamp { compatible = "test,led-driver"; };
        &tv { enable-gpios = <&expander 1 0>; };""", ""),
    "gpio_backlight": ("""
        &lamp { compatible = "gpio-backlight"; gpios = <&expander 3 0>; };
        &vcc { compatible = "regulator-gpio"; enable-gpios = <&expander 4 0>; };""", ""),
    "no_backlight": ("&tv { /delete-property/ backlight; };", ""),
    "input_select": ("""
        &tv { compatible = "innolux,v580dk1-ps1"; data-mapping = "vesa-30";
              innolux,fhd-select = [02 01 00]; innolux,qfhd-select = [02 01 01]; };
        &bus { tcon@2c { compatible = "innolux,v580dk1-ps1-tcon"; reg = <0x2c>; panel = <&tv>; }; };
        """, ""),
    "kept_picture": (_KEEP + "&vcc { regulator-boot-on; };", ""),
    "kept_picture_cut": (_KEEP, "video-unpowered"),
    "low_flag_ignored": ("&vcc { gpio = <&banks 1 4 1>; };", "low at the connector: vcc"),
    "upstream_switch": ("&mains { gpio = <&expander 5 0>; };", "low at the connector: vcc"),
    "always_on": ("&vcc { regulator-always-on; };", "t3-max"),
    "falling_levels": (_NO_ENABLE + "&lamp { brightness-levels = <200 100 0>; };",
                       "light-without-video"),
    "no_brightness": ("&lamp { default-brightness-level = <0>; };", "low at the connector: light"),
    "hogged": ("&expander { hog { gpio-hog; gpios = <0 0>; input; }; };", "does not take the node"),
    "line_used_twice": ("&tv { ld-en-gpios = <&expander 0 0>; };", "does not take the node"),
    "bus_disabled": ('&bus { status = "disabled"; };', "waits for a device"),
    "controller_disabled": ("""
        / { crtc { compatible = "test,crtc"; status = "disabled";
                   port { pixels: endpoint { remote-endpoint = <&feed>; }; }; }; };
        &encoder {
            port { reg = <1>; };
            port@0 { reg = <0>; feed: endpoint { remote-endpoint = <&pixels>; }; };
        };""", "no display host"),
    "encoder_disabled": ('&encoder { status = "disabled"; };', "does not take the node"),
}


class Boot:
    """One boot with the panel of each tree. trees maps a name to (root, stated polarities)."""

    def __init__(self, name, trees):
        self.directory = BUILD / name
        self.panels = {}
        for key, (root, active_low) in trees.items():
            self.panels[key], = map_panels(root, active_low, list(self.panels.values()))
        panels = list(self.panels.values())
        commands = try_guest.steps(panels) + try_guest.steps(panels, "cycles")
        config = BootConfig(name, [panel.instance for panel in panels], "\n".join(commands),
                            ["modetest"])
        with_driver("debian", "6.12").boot(config, self.directory)

    def problems(self, name):
        results = try_verdict.panel_results(self.panels[name], self.directory)
        return "\n".join(result.problem for result in results if result.problem)

    def relaxed_limits(self, name):
        panel = self.panels[name]
        return try_verdict.relaxed_limits(panel, verdict(panel.instance, self.directory))

    def rules(self, name):
        report = verdict(self.panels[name].instance, self.directory)
        return {rule["id"]: rule for rule in report["rules"]}


def first_bases(series):
    """Return each overlay that applies to this kernel's trees, with the first of its base trees."""
    bases = {}
    for overlay, base in overlays.boards(series):
        bases.setdefault(overlay, base)
    return bases


def overlay_trees(series, work):
    """Return each overlay on its base tree, both as it is and with VCC's switch inverted."""
    kernel = provide("kernel", "source", series)
    trees = {}
    for overlay, base in first_bases(series).items():
        base_dtb, _ = overlays.apply(kernel, overlay, base, work)
        files = [str(base_dtb), str(overlay)]
        inverted = read_tree(files)
        del inverted.children["panel-tv"].target("power-supply").properties["enable-active-high"]
        trees[overlay.stem] = (read_tree(files), {})
        trees[f"{overlay.stem} inverted"] = (inverted, {})
    return trees


@pytest.fixture(scope="module")
def boot_with_overlays(tmp_path_factory):
    """A function that gives the Boot with the overlays on the base trees of a kernel series."""
    @functools.cache
    def get(series):
        work = tmp_path_factory.mktemp("trees")
        trees = {}
        if series == "6.12":
            for name, (changes, _) in TREES.items():
                trees[name] = (read_tree([str(compile_board(work, changes))]), {})
            trees["stated_polarity"] = (read_tree([str(compile_board(work))]),
                                        {"sellvds-gpios": True})
        return Boot(f"test-try-{series}", trees | overlay_trees(series, work))

    return get


@pytest.fixture
def boot(boot_with_overlays):
    """The Boot that also has the panels of TREES."""
    return boot_with_overlays("6.12")


# "make test" does not fetch the newest kernel's source.
SERIES_MARKS = {"6.12": [], "newest": [pytest.mark.deep]}
each_overlay = pytest.mark.parametrize("series, overlay", [
    pytest.param(series, overlay, marks=marks, id=f"{series} {overlay.stem}")
    for series, marks in SERIES_MARKS.items() for overlay in first_bases(series)])


@each_overlay
def test_overlay_passes(boot_with_overlays, series, overlay):
    boot = boot_with_overlays(series)
    rules = boot.rules(overlay.stem)

    assert boot.problems(overlay.stem) == ""
    assert (rules["t2-min"]["checked"], rules["t6"]["checked"]) == (2, 2)
    switched_to_3d = bool(rules.get("stereo-spacing", {}).get("checked"))
    assert switched_to_3d == ("mode-3d-gpios" in overlay.read_text())


@each_overlay
def test_overlay_fails_without_enable_active_high(boot_with_overlays, series, overlay):
    problems = boot_with_overlays(series).problems(f"{overlay.stem} inverted")
    assert re.search("low at the connector: vcc\n.*video-unpowered", problems)


@pytest.mark.parametrize("name", TREES)
def test_tree_gets_its_verdict(boot, name):
    _, failure = TREES[name]
    if failure:
        assert failure in boot.problems(name)
    else:
        assert boot.problems(name) == ""


def test_the_delays_come_from_the_tree(boot):
    rules = boot.rules("own_delays")

    assert rules["t2-min"]["min_ms"] >= 25 + 10
    assert rules["t4"]["min_ms"] >= 3000
    assert rules["t5"]["min_ms"] >= 900
    assert "innolux,misspelt-ms: unknown" in read(boot.directory / "kernel.log")


def test_names_each_limit_that_the_tree_relaxes(boot):
    assert boot.relaxed_limits("short_delays") == [
        "T2's maximum from 50 to 140 ms", "T4's minimum from 1000 to 1 ms",
        "T5's minimum from 500 to 499 ms", "T6's minimum from 200 to 0 ms"]
    # A longer T5 makes the rule harder to keep.
    assert boot.relaxed_limits("own_delays") == []


def test_the_tcon_gets_its_writes(boot):
    assert boot.rules("input_select")["select-black"]["checked"] == 2


def test_a_stated_polarity_shows_a_wrong_flag(boot):
    assert "pin-unpowered" in boot.problems("stated_polarity")


@pytest.mark.parametrize("series", [pytest.param(series, marks=marks)
                                    for series, marks in SERIES_MARKS.items()])
def test_the_kernel_runs_cleanly(boot_with_overlays, series):
    assert kernel_log(boot_with_overlays(series).directory).problem == ""
