# SPDX-License-Identifier: GPL-2.0
"""How analogue channels become edges: thresholds, hysteresis, and the discharge of VCC."""

import math
import random

from .checker import CheckerTestCase
from .exports import Record, plain, recorded
from .waves import EARLY, GOOD, merged, sampled, toggling

HEADING = "Time [s],vcc,lvds,light"


def changed(wave, channel, change, **settings):
    """Return a capture in which each sample of one channel is replaced by change(index, volts)."""
    record = recorded(wave, **settings)
    rows = [(*row[:channel], change(i, row[channel]), *row[channel + 1:])
            for i, row in enumerate(record.rows)]
    return plain(record._replace(rows=rows), HEADING)


class TestThresholds(CheckerTestCase):
    def test_a_threshold_is_taken_from_the_levels_and_printed(self):
        report = self.report(changed(EARLY, 0, lambda _, volts: 2 * volts, noise=0))
        self.assertEqual(report["broken"], ["t5"])
        self.assertEqual(report["notes"][:2], [
            "vcc: took a threshold of 12 V from its levels of 0 V and 24 V",
            "lvds: took a threshold of 1.65 V from its levels of 0 V and 3.3 V"])

    def test_a_spike_is_not_taken_for_the_high_level(self):
        self.assert_broken(changed(GOOD, 0, lambda i, volts: 30 if i == 26 else volts), "")

    def test_a_rail_behind_a_divider(self):
        self.assert_broken(changed(EARLY, 0, lambda _, volts: volts / 20), "t5")

    def test_a_channel_that_never_switches_gets_no_edges(self):
        rng = random.Random(1)
        wave = "vcc -lvds -light @20 lvds @600 light @900"
        for name, rail in (("noise", lambda i, _: rng.gauss(12, 0.2)),
                           ("sag", lambda i, _: 12 if i < 150 else 11)):
            with self.subTest(name):
                self.assert_broken(changed(wave, 0, rail), "")
        for name, light in (("noise", lambda *_: rng.gauss(0, 0.1)),
                            ("last bit", lambda *_: 0.4 if rng.random() < 0.1 else 0)):
            with self.subTest(name):
                rules = self.assert_broken(changed(GOOD, 2, light), "")
                self.assertEqual(rules["t5"]["verdict"], "not seen")

    def test_a_level_that_may_be_high_or_low_is_refused(self):
        for change, span in ((lambda *_: 0.6, "0.6 V and 0.6 V"),
                             (lambda _, volts: volts / 10, "0 V and 0.33 V")):
            self.assert_refused(changed(GOOD, 2, change, noise=0), f"light stays between {span}, "
                                "which may be high or low; give --threshold light=VOLTS")

    def test_a_threshold_that_misses_the_edges_allows_no_pass(self):
        file = self.file(plain(recorded(EARLY, noise=0), HEADING))
        status, out, err = self.run_checker("v546hk3", file, "--threshold", "light=5")
        self.assertEqual(status, 2)
        self.assertEqual(out.splitlines()[-2:], [
            "note: light never crosses its threshold of 5 V: it ranges from 0 V to 3.3 V",
            "NO VERDICT: V546HK3-PS5: the threshold misses the edges of light"])
        self.assertIn("misses the edges of light", err)

    def test_a_faint_signal(self):
        # This is how a 10:1 probe shows a signal to an oscilloscope that expects a 1:1 probe.
        text = changed("vcc lvds @5 light @50 -light @90 light @200 -light @230 light @300 -light "
                       "@400 -lvds @420", 2, lambda _, volts: volts / 10, noise=0)
        self.assert_broken(text, "t6", "--threshold", "light=0.16")
        status, out, _ = self.run_checker("v546hk3", self.file(text), "--threshold", "light=1.6")
        self.assertEqual(status, 2)
        self.assertIn("it ranges from 0 V to 0.33 V", out)

    def test_a_threshold_amid_nothing_but_noise_allows_no_pass(self):
        file = self.file(changed(GOOD, 2, lambda i, _: 0.3 * (i % 2)))
        status, out, _ = self.run_checker("v546hk3", file, "--threshold", "light=0.15")
        self.assertEqual(status, 2)
        self.assertIn("light is lost in noise", out)

    def test_a_rail_that_stays_on_is_only_noted(self):
        report = self.report(plain(recorded("vcc @20 lvds @600 light @900", noise=0), HEADING),
                             "--threshold", "vcc=10.8")
        self.assertIn("vcc never crosses its threshold of 10.8 V: it ranges from 12 V to 12 V",
                      report["notes"])
        self.assertEqual(report["summary"][:4], "PASS")

    def test_a_threshold_that_makes_no_sense_allows_no_pass(self):
        clean, noisy = plain(recorded(GOOD, noise=0), HEADING), plain(recorded(GOOD), HEADING)
        steady = "vcc -lvds -light @20 lvds @600"
        for text, threshold, why in (
                (noisy, "vcc=12", "12 V is within the noise of a level"),
                (clean, "vcc=10.8mV", "0.0108 V is far too low"),
                (clean, "light=0.0016", "0.0016 V is far too low"),
                (changed(GOOD, 0, lambda _, volts: 1000 * volts, noise=0), "vcc=10.8", "too low"),
                (changed(steady, 0, lambda *_: 12), "vcc=0.0108", "far too low"),
                (changed(steady, 0, lambda *_: 0.02), "vcc=0.0108", "far too low"),
                (changed(steady, 2, lambda *_: 0.02), "light=1600", "far too high"),
                (changed(steady, 2, lambda *_: 3.3), "light=5", "a channel that is never off"),
                (changed(EARLY, 2, lambda i, volts: 6 if i == 200 else volts, noise=0), "light=5",
                 "crossed only by spikes")):
            with self.subTest(threshold=threshold, why=why):
                status, out, _ = self.run_checker("v546hk3", self.file(text), "--threshold",
                                                  threshold)
                self.assertEqual(status, 2)
                self.assertIn(why, out)
                self.assertIn("NO VERDICT", out)

    def test_a_threshold_for_a_logic_channel_is_noted(self):
        report = self.report(sampled(EARLY), "--threshold", "vcc=10.8")
        self.assertEqual((report["broken"], report["notes"]),
                         (["t5"], ["--threshold is not used for vcc, a logic channel"]))

    def test_an_inverted_channel(self):
        self.assert_broken(changed(EARLY, 2, lambda _, volts: 3.3 - volts), "t5", "--invert=light")

    def test_an_analogue_channel_in_a_vcd(self):
        text = (sampled(EARLY).replace("wire 1 !", "real 64 !")
                .replace("\n0!", "\nr0.1 !").replace("\n1!", "\nr11.9 !"))
        for options in ((), ("--threshold", "vcc=10.8")):
            self.assertEqual(self.assert_broken(text, "t5", *options)["t4"]["worst"], 1012)

    def test_samples_beyond_the_range(self):
        for above, below in (("\u221e", "-\u221e"), ("Infinity", "-inf"), ("9.9E+37", "-9.9E+37")):
            for low in (below, 0.02):
                table = f"Time [ms],vcc,lvds\n0,{low},0\n5,{above},0\n14,{above},1\n"
                for options in ((), ("--threshold", "vcc=10.8")):
                    self.assert_broken(table, "t2-min", *options)


class TestDischarge(CheckerTestCase):
    def t4(self, fall, off, broken, *options, rail=12, noise=0.02):
        """Check a VCC that is off for so many ms, with fall(ms) as its share of the full rail."""
        rng = random.Random(1)
        volts = [rail] * 20 + [rail * fall(ms) for ms in range(0, off, 5)] + [rail] * 20
        text = plain(Record(0, 0.005, [(rng.gauss(each, noise),) for each in volts]),
                     "Time [s],vcc")
        return self.assert_broken(text, broken, *options)["t4"]

    def test_t4_counts_from_a_tenth_of_the_rail(self):
        # A time constant of 300 ms takes 691 ms to fall to a tenth.
        def decay(ms):
            return math.exp(-ms / 300)

        for rail, options in ((12, ()), (12, ("--threshold=vcc=10.8",)), (1.2, ())):
            rule = self.t4(decay, 1710, "", *options, rail=rail, noise=rail / 1000)
            self.assertAlmostEqual(rule["worst"], 1019, delta=10)
            self.assertIn("10% (assumed)", rule["what"])
            self.t4(decay, 1660, "t4", *options, rail=rail, noise=rail / 1000)

    def test_a_rail_that_never_discharges_was_never_off(self):
        for share, options in ((11 / 12, ("--threshold=vcc=11.5",)), (0.5, ()), (0.11, ())):
            self.assertEqual(self.t4(lambda _: share, 2000, "t4", *options)["worst"], 0)
        self.t4(lambda _: 0.09, 2000, "")

    def test_a_rail_that_is_recharged_while_it_is_off(self):
        self.t4(lambda ms: 0.4 if 900 < ms < 1000 else 0, 1500, "t4", "--threshold=vcc=10.8")

    def test_a_rail_above_the_instruments_range(self):
        def decay(ms):
            return math.exp(-ms / 300)

        for off, broken in ((1710, ""), (1660, "t4")):
            volts = [12] * 20 + [12 * decay(ms) for ms in range(0, off, 5)] + [12] * 20
            rows = [(math.inf if each > 10 else each,) for each in volts]
            self.assert_broken(plain(Record(0, 0.005, rows), "Time [s],vcc"), broken,
                               "--threshold=vcc=9")


class TestHysteresis(CheckerTestCase):
    def falling(self, seed, comes_back=math.inf):
        """VCC decays through the noise of an 8-bit ADC, 2 ms after LVDS has stopped."""
        rng = random.Random(seed)
        rows = []
        for i in range(400):
            vcc = 12 * math.exp(-max(i - 50, 0) / 300) if i < comes_back else 12
            rows.append((0.16 * round(rng.gauss(vcc, 0.1) / 0.16), 3.3 if i < 30 else 0))
        return plain(Record(0, 0.0001, rows), "Time [s],vcc,lvds")

    def test_a_noisy_fall_is_one_edge(self):
        for seed in range(5):
            for options in ((), ("--threshold", "vcc=6"), ("--threshold", "vcc=10.8")):
                rules = self.assert_broken(self.falling(seed), "", *options)
                self.assertEqual(rules["t3-max"]["checked"], 1)

    def test_a_real_dip_is_two_edges(self):
        self.assert_broken(self.falling(1, comes_back=150), "t4", "--threshold", "vcc=10.8")

    def test_ripple_on_a_fall_is_one_edge(self):
        rows = [(min(12, 14 - i / 100) + 0.3 * math.sin(i / 10) + 0.05 * (i % 2),
                 int(i < 500)) for i in range(1400)]
        for volts in (6, 6.15, 6.3, 6.45):
            rules = self.assert_broken(plain(Record(0, 0.0001, rows), "Time [s],vcc,lvds"), "",
                                       "--threshold", f"vcc={volts}")
            # One check is of the first levels, and the other of the fall.
            self.assertEqual(rules["video-unpowered"]["checked"], 2)

    def test_noise_that_delays_a_crossing_is_allowed_for(self):
        # VCC is really halfway at sample 300, but reads low all around it.
        vcc = [min(max(0.04 * (i - 150), 0), 12) + (0.2 if i % 2 and abs(i - 300) > 15 else -0.2)
               for i in range(700)]
        for lvds, broken in ((400, ""), (370, "t2-min")):
            rows = [(volts, 3.3 if i >= lvds else 0) for i, volts in enumerate(vcc)]
            self.assert_broken(plain(Record(0, 0.0001, rows), "Time [s],vcc,lvds"), broken,
                               "--threshold", "vcc=6")

    def test_narrow_pulses_of_an_analogue_sync(self):
        for lit, broken in ((520, ""), (490, "t5")):
            wave = merged(f"@10 vcc @{lit} light @560", toggling("lvds_raw", 35, 560, 1000 / 60, 1))
            self.assert_broken(plain(recorded(wave, step=0.08, noise=0.02),
                                     "Time [s],vcc,light,lvds_raw"), broken)

    def test_noise_is_not_taken_for_a_clock(self):
        options = "--threshold", "vcc=10.8,lvds=1.6,light=1.6"
        self.assertEqual(self.report(plain(recorded(GOOD), HEADING), *options)["notes"], [])
