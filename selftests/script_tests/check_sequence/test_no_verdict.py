# SPDX-License-Identifier: GPL-2.0
"""A capture that exercises no rule, or that holds only noise, never passes."""

import json
import math
import random
from xml.etree import ElementTree

import pytest

from .checker import CheckerTest
from .exports import Record, plain, recorded
from .test_analogue import HEADING, changed
from .waves import EARLY, GOOD, sampled, toggling, vcd

THRESHOLDS = "--threshold", "vcc=10.8,lvds=1.6,light=1.6"
LOGIC_THRESHOLDS = "--threshold", "vcc=1.6,lvds=1.6,light=1.6"

IDLE = {
    "all off": "-vcc -lvds -sellvds -light @900",
    "all on": "vcc lvds sellvds light @900",
    "VCC alone, and no edge that a rule is about": "@5 vcc @900",
    "VCC pulses, and the other probes have fallen off": "-lvds -light @5 vcc @25 -vcc @900",
    "a pin rises while VCC stays on": "vcc @5 sellvds @900",
    "the backlight comes on while LVDS stays on": "vcc lvds @5 light @900",
    "a pin changes while the backlight stays off": "-light @5 ld_en @900",
    "a PWM line that stays high": "vbl pwm blon mode_3d @900",
    "a sync that never stops": "vcc " + toggling("lvds_raw", 1, 300, 2),
}


def noise(sample, rows=400, step=0.004):
    """Return a capture in which sample(rng, row) gives each value of the three channels."""
    rng = random.Random(1)
    return plain(Record(0, step, [[sample(rng, row) for _ in range(3)] for row in range(rows)]),
                 HEADING)


class TestNoVerdict(CheckerTest):
    def no_verdict(self, content, *options):
        """Check the status, the JSON, the message and the diagram. Return the JSON."""
        svg = self.file("<svg>PASS from an earlier run</svg>", "out.svg")
        status, out, err = self.run_checker("v500dk1", self.file(content), "--json", "--svg", svg,
                                            *options)
        report = json.loads(out)
        assert (status, report["verdict"], report["broken"]) == (2, "none", [])
        cause = err.removeprefix("check-sequence: ").rstrip()
        assert report["summary"] == f"NO VERDICT: V500DK1-LS1: {cause}"
        assert ElementTree.parse(svg).find("{*}text").text.startswith("NO VERDICT")
        return report

    @pytest.mark.parametrize("wave", IDLE.values(), ids=IDLE)
    def test_no_rule_is_exercised(self, wave):
        report = self.no_verdict(sampled(wave))
        assert "no rule could be checked" in report["summary"]
        assert report["checked"] == 0
        assert {rule["verdict"] for rule in report["rules"]} == {"not seen", "not checked"}

    def test_the_virtual_board_gets_a_report_but_no_pass(self):
        status, out, err = self.run_checker("v500dk1", self.file(vcd(IDLE["all off"])), "--json")
        report = json.loads(out)
        assert (status, report["verdict"], report["broken"]) == (2, "none", [])
        assert "no rule could be checked" in err

    def test_first_levels_can_still_break_a_rule(self):
        rules = self.assert_broken(sampled("-vcc lvds @900"), "video-unpowered")
        assert rules["video-unpowered"]["checked"] == 1

    def test_one_exercised_rule_is_enough(self):
        for wave in ("vcc @5 -vcc @1100 vcc @1200", "@5 vcc @9 sellvds @20"):
            report = self.report(sampled(wave))
            assert (report["verdict"], report["checked"]) == ("pass", 1)

    @pytest.mark.parametrize("options", [(), THRESHOLDS, LOGIC_THRESHOLDS])
    @pytest.mark.parametrize("sample", [
        lambda rng, _: rng.gauss(0, 0.02),
        lambda rng, _: rng.gauss(0, 1),
        lambda rng, _: rng.gauss(0, 4),
        lambda rng, _: rng.uniform(0, 3.3),
        lambda rng, row: 2 * math.sin(row * 0.004 * 50 * math.tau) + rng.gauss(0, 0.1),
    ], ids=["faint", "loud", "very loud", "uniform", "mains hum"])
    def test_noise_on_every_channel(self, sample, options):
        assert self.no_verdict(noise(sample), *options)["checked"] == 0

    def test_noise_in_a_long_capture(self):
        self.no_verdict(noise(lambda rng, _: rng.gauss(0, 2), rows=20000, step=0.0001))

    def test_a_signal_that_is_a_thousand_times_too_small(self):
        table = plain(recorded(EARLY), "Time [s],vcc [mV],lvds [mV],light [mV]")
        self.no_verdict(table)
        self.no_verdict(table, *THRESHOLDS)

    def test_noise_on_one_channel_is_not_blamed_on_the_board(self):
        rng = random.Random(1)
        report = self.no_verdict(changed(GOOD, 2, lambda *_: rng.gauss(1.6, 1)))
        assert report["summary"].endswith("there is only noise on light")
        self.assert_broken(changed(EARLY, 0, lambda *_: rng.gauss(6, 3)), "t5")

    def test_a_slow_rail_that_cycles_is_not_noise(self):
        cycle = ([12] * 10 + [12 * math.exp(-i / 40) for i in range(220)]
                 + [0.2 * i for i in range(60)])
        rules = self.assert_broken(plain(Record(0, 0.01, [(volts,) for volts in cycle * 6]),
                                         "Time [s],vcc"), "")
        assert rules["t4"]["checked"] >= 5

    def test_a_clock_that_is_sampled_too_slowly_is_not_noise(self):
        rng = random.Random(1)
        rows = [(12 * (row >= 20), rng.uniform(0, 3.3) if row >= 40 else 0) for row in range(900)]
        rules = self.assert_broken(plain(Record(0, 0.001, rows), "Time [s],vcc,lvds_raw"), "")
        assert rules["t2-min"]["verdict"] == "ok"
