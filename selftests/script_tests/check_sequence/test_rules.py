# SPDX-License-Identifier: GPL-2.0
"""Every rule at its limit and one step past it, on waveforms with exact times and order.

The limits here are written out, apart from datasheets.py, so that a wrong figure there fails.
"""

import pytest

from panel_tv.datasheets import DATASHEETS

from .checker import CheckerTest, CheckerTestCase
from .waves import CYCLE, vcd

# A model with a lamp inverter, one with no backlight, and one with an LED converter.
INVERTER, OPEN_CELL, CONVERTER = "v570h1", "v546hk3", "v500dk1"
WRITE = "i2c i2c_data=70:01.02"

# Each case has a rule, a model with its options, a wave with a placeholder, a value for the
# placeholder that just keeps the rule, and a value that just breaks it.
LIMIT_CASES = [
    ("t2-min", OPEN_CELL, "@5 vcc @{} lvds", 15, 14.999),
    ("t2-max", OPEN_CELL, "@5 vcc @{} lvds", 55, 55.001),
    ("t3-max", OPEN_CELL, "vcc lvds @5 -lvds @{} -vcc", 55, 55.001),
    ("t4", OPEN_CELL, "vcc @5 -vcc @{} vcc", 1005, 1004.999),
    ("t5", OPEN_CELL, "@5 lvds @{} light", 505, 504.999),
    ("t5", CONVERTER, "@5 lvds @{} blon", 505, 504.999),
    ("t6", OPEN_CELL, "lvds light @5 -light @{} -lvds", 205, 204.999),
    ("t6", INVERTER, "lvds blon @5 -blon @{} -lvds", 205, 204.999),
    ("t2-min", f"{OPEN_CELL} --power-to-video-ms 30", "@5 vcc @{} lvds", 35, 34.999),
    ("t2-max", f"{OPEN_CELL} --power-to-video-ms 30", "@5 vcc @{} lvds", 75, 75.001),
    ("t2-max", f"{OPEN_CELL} --power-to-video-ms 0", "@5 vcc @{} lvds", 55, 55.001),
    ("t3-max", f"{OPEN_CELL} --video-off-to-power-off-ms 30", "vcc lvds @5 -lvds @{} -vcc",
     75, 75.001),
    ("t3-max", f"{OPEN_CELL} --video-off-to-power-off-ms 30", "vcc lvds @5 -lvds @{} -vcc",
     5, 76),
    ("t3-max", f"{OPEN_CELL} --video-off-to-power-off-ms 5", "vcc lvds @5 -lvds @{} -vcc",
     55, 55.001),
    ("t4", f"{OPEN_CELL} --power-off-ms 10000", "vcc @5 -vcc @{} vcc", 10005, 10004.999),
    ("t5", f"{OPEN_CELL} --video-to-light-ms 20", "@5 lvds @{} light", 25, 24.999),
    ("t6", f"{OPEN_CELL} --dark-to-video-off-ms 7", "lvds light @5 -light @{} -lvds", 12, 11.999),
    ("video-unpowered", OPEN_CELL, "vcc lvds @5 {}", "-lvds -vcc", "-vcc -lvds"),
    ("video-unpowered", OPEN_CELL, "-vcc {} @5 vcc @15 lvds", "-lvds", "lvds"),
    ("video-unpowered", f"{OPEN_CELL} --power-to-video-ms 0", "@5 {}", "vcc lvds", "lvds vcc"),
    ("light-without-video", f"{OPEN_CELL} --dark-to-video-off-ms 0", "lvds light @5 {}",
     "-light -lvds", "-lvds -light"),
    ("light-without-video", CONVERTER, "@5 {} @505 blon", "lvds", "-lvds"),
    ("i2c-unpowered", OPEN_CELL, "@5 {}", "vcc i2c", "i2c vcc"),
    ("i2c-unpowered", OPEN_CELL, "vcc @1 i2c @5 {}", "-i2c -vcc", "-vcc -i2c"),
    ("i2c-no-video", OPEN_CELL, "@5 {}", "lvds i2c", "i2c lvds"),
    ("i2c-no-video", OPEN_CELL, "lvds @1 i2c @5 {}", "-i2c -lvds", "-lvds -i2c"),
    ("format-under-video", INVERTER, "@5 {}", "sellvds lvds", "lvds sellvds"),
    ("format-under-video", INVERTER, "@5 {}", "odsel lvds", "lvds odsel"),
    ("format-under-video", OPEN_CELL, "lvds sellvds @5 {}", "-lvds -sellvds", "-sellvds -lvds"),
    ("format-under-video", INVERTER, "lvds odsel @5 {}", "-lvds -odsel", "-odsel -lvds"),
    ("ld-en-dark", "v650hp1", "light ld_en @5 {}", "-light -ld_en", "-ld_en -light"),
    ("ld-en-dark", CONVERTER, "@5 {}", "ld_en blon", "blon ld_en"),
    ("stereo-dark", OPEN_CELL, "light @5 {}", "-light mode_3d", "mode_3d -light"),
    ("stereo-dark", OPEN_CELL, "vcc light mode_3d @5 {} -vcc",
     "-light -mode_3d", "-mode_3d -light"),
    ("stereo-black", OPEN_CELL, "@5 mode_3d @{} light", 655.001, 655),
    ("stereo-black", OPEN_CELL, "vcc mode_3d @5 -mode_3d @{} light", 655.001, 655),
    ("stereo-black", OPEN_CELL, "@5 vcc mode_3d @{} light", 655.001, 655),
    ("stereo-spacing", OPEN_CELL, "vcc @5 mode_3d @{} -mode_3d @2000", 655.001, 655),
    ("stereo-spacing", OPEN_CELL, "vcc mode_3d @5 -mode_3d @{} mode_3d", 655.001, 655),
    ("stereo-spacing", f"{OPEN_CELL} --power-off-ms 0",
     "@5 vcc mode_3d @9 -mode_3d -vcc @{} vcc mode_3d", 659.001, 659),
    ("stereo-spacing", f"{OPEN_CELL} --power-off-ms 400",
     "vcc mode_3d @5 -mode_3d -vcc @405 vcc @{} mode_3d", 655.001, 405),
    ("stereo-black", f"{OPEN_CELL} --power-off-ms 0",
     "@5 vcc mode_3d @9 -mode_3d -vcc @20 vcc @{} light", 659.001, 659),
    # VCC is always on. The panel is blanked in 3D, and lit again in 2D after only T2 and T5.
    ("stereo-black", OPEN_CELL,
     "vcc lvds mode_3d light @5 -light @205 -lvds -mode_3d @215 lvds @{} light", 855.001, 715),
    ("lr-in-2d", OPEN_CELL, "@5 {}", "mode_3d lr", "lr mode_3d"),
    ("select-spacing", "v580dk1 --input-select", f"@4 {WRITE} @5 -i2c @{{}} {WRITE} @60 -i2c",
     55, 54.999),
    ("select-dark", "v580dk1 --input-select", "light @5 {} @6 -i2c",
     f"-light {WRITE}", f"{WRITE} -light"),
    ("select-black", "v580dk1 --input-select", f"@4 {WRITE} @5 -i2c @{{}} light", 655.001, 655),
    ("select-black", "v580dk1 --input-select --power-off-ms 0",
     f"vcc @4 {WRITE} @5 -i2c -vcc @9 vcc @{{}} light", 655.001, 655),
    ("pwm-to-blon", CONVERTER,
     "vbl blon pwm_duty=50 @5 -blon @305 pwm_duty=0 @306 pwm_duty=100 @{} blon", 606, 605.999),
    ("vbl-to-pwm-max", INVERTER, "@5 vbl @{} pwm_duty=50", 305, 305.001),
    ("vbl-to-blon-max", INVERTER, "@5 vbl @{} blon", 505, 505.001),
    ("blon-to-vbl-off-max", INVERTER, "vbl blon @5 -blon @{} -vbl", 505, 505.001),
    ("sel-without-vbl", INVERTER, "@5 {}", "vbl sel", "sel vbl"),
    ("sel-without-vbl", INVERTER, "vbl sel @5 {}", "-sel -vbl", "-vbl -sel"),
    ("pwm-without-sel", INVERTER, "@5 {}", "sel pwm_duty=50", "pwm_duty=50 sel"),
    ("sel-under-blon", INVERTER, "@5 {}", "sel blon", "blon sel"),
    ("sel-under-blon", INVERTER, "sel blon @5 {}", "-blon -sel", "-sel -blon"),
    ("blon-without-pwm", INVERTER, "sel @5 pwm_duty={} @305 blon", 50, 0),
    ("duty-min", INVERTER, "@5 pwm_duty={}", 20, 19.99),
    ("duty-min", CONVERTER, "pwm_duty=50 @5 pwm_duty={}", 5, 4.99),
    ("duty-gap", CONVERTER, "@5 pwm_duty={}", 97, 97.01),
    ("duty-gap", CONVERTER, "pwm_duty=50 @5 pwm_duty={}", 100, 99.99),
    ("duty-3d", CONVERTER, "mode_3d pwm_duty={} @5 blon", 100, 97),
    ("duty-3d", CONVERTER, "mode_3d pwm_duty=100 @5 blon @305 {}",
     "-blon pwm_duty=97", "pwm_duty=97"),
]
# These cases hold for both models that have a built-in backlight.
BUILTIN_CASES = [
    ("vbl-to-pwm", "@5 vbl @{} pwm_duty=50", 105, 104.999),
    ("pwm-to-blon", "@5 pwm_duty=50 @{} blon", 305, 304.999),
    ("vbl-to-blon", "@5 vbl @{} blon", 405, 404.999),
    ("blon-to-pwm-off", "pwm_duty=50 blon @5 -blon @{} pwm_duty=0", 305, 304.999),
    ("blon-to-vbl-off", "vbl blon @5 -blon @{} -vbl", 305, 304.999),
    ("blon-low", "blon @5 -blon @{} blon", 305, 304.999),
    ("vbl-rest", "vbl @5 -vbl @{} vbl", 305, 304.999),
    ("pwm-without-vbl", "vbl pwm_duty=50 @5 {}", "pwm_duty=0 -vbl", "-vbl pwm_duty=0"),
    ("pwm-without-vbl", "@5 {} @105 pwm_duty=50", "vbl", "-vbl"),
    ("blon-without-vbl", "@5 {} @405 blon", "vbl", "-vbl"),
    ("blon-without-vbl", "vbl blon @5 {} @305 -vbl", "-blon", ""),
    ("blon-without-pwm", "@5 pwm_duty={} @305 blon", 50, 0),
    ("blon-without-pwm", "@5 pwm_duty=50 @305 blon @605 pwm_duty={}", 40, 0),
    ("duty-steady", "@5 pwm_duty=50 @400 {}", "blon @700 pwm_duty=51", "pwm_duty=51 blon"),
    ("duty-hold", "pwm_duty=50 @5 blon @{} pwm_duty=51", 305, 304.999),
    ("duty-steady", "@5 pwm_duty=50 @6 pwm_duty={} @7 pwm_duty=50 @400 blon", 50, 50.01),
    ("pwm-frequency", "@5 pwm_hz={} pwm_duty=50", 150, 149.99),
    ("pwm-frequency", "@5 pwm_hz={} pwm_duty=50", 170, 170.01),
    ("pwm-frequency", "pwm_hz=160 pwm_duty=50 @5 pwm_hz={} pwm_duty=50", 170, 170.01),
    ("pwm-frequency", "pwm_hz={} pwm_duty=50 @5", 170, 170.01),
]
for _model in (INVERTER, CONVERTER):
    LIMIT_CASES += [(rule, _model, *case) for rule, *case in BUILTIN_CASES]
# Each input pin rises after VCC, and falls before it.
for _model, _pins in ((INVERTER, "sellvds odsel dcren"), (OPEN_CELL, "mode_3d lr ld_en scn_en"),
                      ("v650hp1", "tst_age")):
    for _pin in _pins.split():
        LIMIT_CASES += [
            ("pin-unpowered", _model, "@5 {}", f"vcc {_pin}", f"{_pin} vcc"),
            ("pin-unpowered", _model, f"vcc {_pin} @5 {{}}", f"-{_pin} -vcc", f"-vcc -{_pin}"),
        ]

# Each case has a rule, a model, a wave whose second edge never comes, and the time at which the
# maximum runs out.
OVERDUE = (
    ("t2-max", OPEN_CELL, "-lvds @5 vcc @{}", 55),
    ("t2-max", OPEN_CELL, "-lvds @5 vcc @{} -vcc @900", 55),
    ("t3-max", OPEN_CELL, "vcc lvds @5 -lvds @{}", 55),
    ("t3-max", OPEN_CELL, "vcc lvds @5 -lvds @{} lvds @900", 55),
    ("vbl-to-pwm-max", INVERTER, "pwm_duty=0 @5 vbl @{}", 305),
    ("vbl-to-pwm-max", INVERTER, "pwm_duty=0 @5 vbl sel @{} -sel -vbl @900", 305),
    ("vbl-to-blon-max", INVERTER, "-blon @5 vbl @{}", 505),
    ("vbl-to-blon-max", INVERTER, "-blon @5 vbl @105 pwm_duty=50 @{} pwm_duty=0 -vbl @900", 505),
    ("blon-to-vbl-off-max", INVERTER, "vbl blon @5 -blon @{}", 505),
)


class TestLimits(CheckerTest):
    @pytest.mark.parametrize("rule, setup, wave, legal, illegal", LIMIT_CASES)
    def test_a_rule_holds_at_its_limit_and_breaks_past_it(self, rule, setup, wave, legal, illegal):
        model, *options = setup.split()
        rules = self.assert_broken(vcd(wave.format(legal)), "", *options, model=model)
        assert rules[rule]["verdict"] == "ok"
        self.assert_broken(vcd(wave.format(illegal)), rule, *options, model=model)


class TestRules(CheckerTestCase):
    def ids(self, model, *options):
        return set(self.report(vcd("-vcc -lvds"), *options, model=model)["rules"])

    def test_every_rule_is_tested_at_its_limit(self):
        self.assertEqual(self.ids(INVERTER) | self.ids(CONVERTER, "--input-select"),
                         {case[0] for case in LIMIT_CASES})

    def test_each_model_has_its_own_rules(self):
        for rule, models in (("t4", "v570h1 v546hk3 v650hp1 v500dk1 v580dk1"),
                             ("stereo-black", "v546hk3 v650hp1 v500dk1 v580dk1"),
                             ("ld-en-dark", "v546hk3 v650hp1 v500dk1 v580dk1"),
                             ("blon-low", "v570h1 v500dk1"), ("vbl-rest", "v570h1 v500dk1"),
                             ("vbl-to-blon-max", "v570h1"),
                             ("duty-gap", "v500dk1"), ("select-black", "")):
            having = [model for model in ("v570h1", "v546hk3", "v650hp1", "v500dk1", "v580dk1")
                      if rule in self.ids(model)]
            self.assertEqual(having, models.split(), rule)

    def test_every_model_in_datasheets_can_be_checked(self):
        for model in DATASHEETS:
            ids = self.ids(model.name)
            self.assertIn("t4", ids)
            self.assertEqual("blon-low" in ids, bool(model.builtin_backlight))

    def test_an_overridden_delay_has_the_source_board(self):
        rules = self.report(vcd(CYCLE), "--video-off-to-power-off-ms", "20")["rules"]
        self.assertEqual((rules["t3-max"]["source"], rules["t2-max"]["source"]),
                         ("board", "assumed"))

    def test_our_reading_of_the_650_ms_is_assumed(self):
        for model in (OPEN_CELL, "v650hp1", CONVERTER):
            rules = self.report(vcd(CYCLE), model=model)["rules"]
            self.assertEqual({rules[f"stereo-{name}"]["source"]
                              for name in ("dark", "black", "spacing")}, {"assumed"})

    def test_a_whole_cycle_is_measured(self):
        rules = self.assert_broken(vcd(CYCLE, offset=7654321), "")
        gaps = {name: rule["min_ms"] for name, rule in rules.items() if rule["min_ms"] is not None}
        self.assertEqual(gaps, {
            "t2-min": 11, "t2-max": 11, "t3-max": 0, "t5": 641, "t6": 201, "stereo-black": 652,
            "vbl-to-pwm": 101, "pwm-to-blon": 540, "vbl-to-blon": 641, "blon-to-pwm-off": 301,
            "blon-to-vbl-off": 301})

    def test_a_maximum_runs_out_with_no_edge(self):
        for rule, model, wave, deadline in OVERDUE:
            with self.subTest(wave=wave):
                self.assert_broken(vcd(wave.format(deadline)), "", model=model)
                rules = self.assert_broken(vcd(wave.format(deadline + 0.001)), rule, model=model)
                self.assertEqual(rules[rule]["first_break_ms"], deadline)

    def test_a_fall_just_before_power_down_is_not_a_2d_3d_change(self):
        wave = "vcc @5 mode_3d @100 -mode_3d @{} -vcc @900"
        self.assert_broken(vcd(wave.format(150)), "")
        rules = self.assert_broken(vcd(wave.format(150.001)), "stereo-spacing")
        self.assertEqual(rules["stereo-spacing"]["first_break_ms"], 100)

    def test_a_fall_is_a_2d_3d_change_if_the_backlight_comes_on(self):
        self.assert_broken(vcd("vcc mode_3d @5 -mode_3d @6 light @7 -light -vcc"), "stereo-black")

    def test_only_a_fall_that_a_powered_panel_sees_starts_a_black_interval(self):
        for down, broken in (("-mode_3d -vcc", "stereo-black"), ("-vcc -mode_3d", "pin-unpowered")):
            self.assert_broken(vcd(f"vcc mode_3d @5 {down} @9 vcc @20 light"), broken,
                               "--power-off-ms", "0")

    def test_first_levels_are_not_edges(self):
        rules = self.assert_broken(vcd("vcc lvds mode_3d vbl pwm_duty=100 blon @1 -blon",
                                       offset=5000), "")
        for rule in ("t2-min", "t5", "stereo-black", "vbl-to-blon", "duty-steady"):
            self.assertEqual(rules[rule]["verdict"], "not seen", rule)

    def test_a_change_at_the_first_time_is_an_edge(self):
        self.assert_broken(vcd("@0 vcc @1 lvds", offset=5000), "t2-min")

    def test_a_builtin_backlight_may_stay_powered_after_vcc(self):
        wave = "vcc -sellvds vbl sel pwm_duty=50 @5 -vcc @100 pwm_duty=0 -sel -vbl"
        self.assert_broken(vcd(wave), "", model=INVERTER)

    def test_v500dk1_has_no_maximums_for_its_backlight(self):
        self.assert_broken(vcd("@5 vbl @900 pwm_duty=50 @2000 blon @2100 -blon @9000"), "")

    def test_blon_rising_again_cancels_the_wait_for_vbl(self):
        self.assert_broken(vcd("vbl blon @5 -blon @900 blon @2000"), "", model=INVERTER)

    def test_turning_the_backlight_on_may_be_abandoned(self):
        for model in (INVERTER, CONVERTER):
            for abort in ("@50 -vbl", "@105 pwm_duty=50 @106 pwm_duty=0 -vbl"):
                self.assert_broken(vcd(f"@5 vbl {abort} @900 vbl @1000 pwm_duty=60 @1300 blon"), "",
                                   model=model)

    def test_internal_dimming_needs_no_pwm(self):
        self.assert_broken(vcd("-sel pwm_duty=0 @5 vbl @450 blon @900"), "", model=INVERTER)

    def test_a_restarted_pwm_may_have_a_new_duty(self):
        self.assert_broken(vcd("@5 pwm_duty=50 @9 pwm_duty=0 pwm_duty=100 @400 blon"), "")

    def test_the_duty_is_held_only_after_a_rise_and_under_blon(self):
        self.assert_broken(vcd("pwm_duty=50 blon @5 pwm_duty=60"), "")
        self.assert_broken(vcd("pwm_duty=50 @5 blon @6 -blon @7 pwm_duty=60"), "")

    def test_a_stopped_pwm_has_no_frequency(self):
        self.assert_broken(vcd("pwm_hz=9 @5 pwm_hz=160 pwm_duty=50 @9 pwm_hz=0 pwm_duty=0"), "")

    def test_nanosecond_rounding_of_a_pwm_passes(self):
        self.assert_broken(vcd("@5 pwm_hz=149.999993 pwm_duty=4.999995"), "")

    def test_a_write_that_is_not_acknowledged_selects_nothing(self):
        wave = f"light @4 {WRITE}:nak @5 -i2c -light @6 {WRITE} @7 -i2c @8 {WRITE}:nak @9 -i2c"
        rules = self.assert_broken(vcd(wave + " @657.001 light"), "", "--input-select")
        self.assertEqual(rules["select-dark"]["checked"], 1)

    def test_a_backlight_that_comes_on_during_a_write(self):
        self.assert_broken(vcd(f"@4 {WRITE} @5 light @6 -i2c"), "select-dark", "--input-select")

    def test_the_worst_delay_and_the_first_break_are_kept(self):
        rule = self.assert_broken(vcd("vcc @5 -vcc @2005 vcc -vcc @2905 vcc -vcc @3005 vcc"),
                                  "t4")["t4"]
        keys = "checked", "broken", "min_ms", "max_ms", "worst", "margin", "first_break_ms"
        self.assertEqual([rule[key] for key in keys], [3, 2, 100, 2000, 100, -900, 2905])
