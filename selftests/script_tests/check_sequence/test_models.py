# SPDX-License-Identifier: GPL-2.0
"""The limits come from the model. These tests invent models whose delays differ from the rest."""

from dataclasses import replace

import pytest

from panel_tv import datasheets
from panel_tv.datasheets import Bounds, Delays

from .checker import CheckerTest
from .waves import CYCLE, vcd


@pytest.fixture
def add_model(monkeypatch):
    """A function that adds a copy of V500DK1-LS1, under another name and with some changes."""
    def add(name, **changes):
        model = replace(datasheets.find("V500DK1-LS1"), name=name, **changes)
        monkeypatch.setattr(datasheets, "DATASHEETS", (*datasheets.DATASHEETS, model))
    return add


class TestInventedModels(CheckerTest):
    def limits(self, model, *options):
        """Return the minimum and the maximum of each rule."""
        rules = self.report(vcd(CYCLE), *options, model=model)["rules"]
        return {name: (rule["limit_min"], rule["limit_max"]) for name, rule in rules.items()}

    def test_a_model_is_judged_by_its_own_t6(self, add_model):
        add_model("V500ZZ1-LS5", delays=Delays(t6=100))
        wave = "lvds light @5 -light @{} -lvds"
        self.assert_broken(vcd(wave.format(105)), "", model="v500zz1")
        self.assert_broken(vcd(wave.format(104.999)), "t6", model="v500zz1")
        self.assert_broken(vcd(wave.format(105)), "t6", model="v500dk1")

    def test_every_power_delay_and_the_black_interval_come_from_the_model(self, add_model):
        add_model("V500ZZ1-LS5", delays=Delays(t2=21, t2_max=32, t3=3, t3_max=14, t4=1500, t5=600,
                                               t6=170, black=800))
        expected = {"t2-min": (21, None), "t2-max": (None, 32), "t3-max": (None, 14),
                    "t4": (1500, None), "t5": (600, None), "t6": (170, None),
                    "stereo-black": (800, None), "stereo-spacing": (800, None),
                    "select-black": (800, None)}
        limits = self.limits("v500zz1", "--input-select")
        assert {name: limits[name] for name in expected} == expected

    def test_an_override_never_lowers_the_models_maximum(self, add_model):
        add_model("V500ZZ1-LS5", delays=Delays(t2_max=90))
        assert self.limits("v500zz1", "--power-to-video-ms=20")["t2-max"] == (None, 90)
        assert self.limits("v500zz1", "--power-to-video-ms=60")["t2-max"] == (None, 100)

    def test_the_times_of_a_builtin_backlight_come_from_the_model(self, add_model):
        backlight = replace(datasheets.find("V500DK1-LS1").builtin_backlight,
                            pwm_delay=Bounds(110, 220), blon_delay=Bounds(330, 770),
                            blon_off=Bounds(250))
        add_model("V500ZZ1-LS5", builtin_backlight=backlight)
        expected = {"vbl-to-pwm": (110, None), "vbl-to-pwm-max": (None, 220),
                    "pwm-to-blon": (330, None), "vbl-to-blon": (440, None),
                    "vbl-to-blon-max": (None, 770), "blon-to-pwm-off": (250, None),
                    "blon-to-vbl-off": (250, None), "blon-low": (250, None),
                    "vbl-rest": (250, None)}
        limits = self.limits("v500zz1")
        assert {name: limits[name] for name in expected} == expected
        assert "blon-to-vbl-off-max" not in limits

    def test_an_ambiguous_short_name_is_refused(self, add_model):
        add_model("V500DK1-ZZ9")
        self.assert_refused(vcd(CYCLE), "ambiguous; it could be any of v500dk1-ls1, v500dk1-zz9",
                            model="v500dk1")
        for name in ("v500dk1-ls1", "v500dk1-zz9"):
            assert self.report(vcd(CYCLE), model=name)["model"] == name
