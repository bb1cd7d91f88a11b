# SPDX-License-Identifier: GPL-2.0
"""A rule is broken if, and only if, its limit is missed by more than its edges' uncertainty."""

import math
import os
import random

from .checker import CheckerTestCase
from .exports import plain, recorded
from .waves import merged, parse, sampled, toggling

# Set these variables to try more random cases, or other ones.
ROUNDS = int(os.environ.get("SEQUENCE_ROUNDS", 40))
SEED = int(os.environ.get("SEQUENCE_SEED", 1))

# The delay that each rule limits, the limit in ms, and -1 for a minimum or 1 for a maximum.
LIMITS = {"t2-min": ("t2", 10, -1), "t2-max": ("t2", 50, 1), "t5": ("t5", 500, -1),
          "t6": ("t6", 200, -1), "t3-max": ("t3", 50, 1), "t4": ("t4", 1000, -1),
          "video-unpowered": ("t3", 0, -1)}


def table(wave, step, digits=9, **settings):
    """Return a logic analyser's CSV file, with its times rounded to this many digits."""
    return "Time [s],vcc,lvds,light\n" + "".join(
        f"{time:.{digits}f}," + ",".join(str(int(volts > 1)) for volts in row) + "\n"
        for time, *row in recorded(wave, step, noise=0, **settings).timed())


def cycle(delays):
    """Return a power cycle without its video, and the times at which video starts and stops."""
    start = 100 + delays["t2"]
    lit = start + delays["t5"]
    stop = lit + 60 + delays["t6"]
    off = stop + delays["t3"]
    again = off + delays["t4"]
    return (merged(f"@100 vcc @{off} -vcc @{again} vcc @{again + 25}",
                   f"@{lit} light @{lit + 60} -light"), start, stop)


def with_lvds(delays):
    wave, start, stop = cycle(delays)
    return merged("-vcc -lvds", wave, f"@{start} lvds @{stop} -lvds")


class TestRandomInstruments(CheckerTestCase):
    def check(self, instrument):
        """Check that a cycle at every limit passes, and that one clearly past a limit fails.

        instrument(rng) chooses random settings. It returns a function that records a cycle, and the
        greatest error with which it measures a delay, in ms. That function returns the capture,
        followed by any options for the checker.
        """
        for number in range(ROUNDS):
            rng = random.Random(f"{SEED} {number}")
            record, error = instrument(rng)
            # Every delay is right at a limit.
            delays = {"t2": rng.choice((10, 50)), "t5": 500, "t6": 200,
                      "t3": rng.choice((0, 50)), "t4": 1000}
            rule = rng.choice([rule for rule in LIMITS if rule != "t2-min" or error < 5])
            delay, limit, direction = LIMITS[rule]
            with self.subTest(seed=SEED, number=number, rule=rule, error=error):
                self.assertEqual(self.report(*record(delays))["broken"], [])
                delays[delay] = limit + direction * (error + 0.002)
                self.assertIn(rule, self.report(*record(delays))["broken"])

    def test_logic_analyser(self):
        def instrument(rng):
            step = rng.uniform(1, 9)
            phase, digits = rng.uniform(0, step), rng.choice((4, 6, 9))
            error = 2 * (step + 10.0**(3 - digits)) * 1.02

            def record(delays):
                return [table(with_lvds(delays), step, phase=phase, digits=digits)]

            return record, error

        self.check(instrument)

    def test_oscilloscope(self):
        def instrument(rng):
            step, noise = rng.uniform(1, 8), rng.choice((0, 0.005, 0.01, 0.03))
            settings = {"phase": rng.uniform(0, step), "ramp": rng.uniform(0, 40),
                        "bits": rng.choice((None, 6)) if noise else None,
                        "seed": rng.random()}
            options = rng.choice(((), ("--threshold", "vcc=6,lvds=1.6,light=1.6")))

            def record(delays):
                # T4 counts from 10% of VCC, which the ramp reaches later than its middle.
                delays = delays | {"t4": delays["t4"] + 0.4 * settings["ramp"]}
                return plain(recorded(with_lvds(delays), step, noise=noise, **settings),
                             "Time [s],vcc,lvds,light"), *options

            # Each of two edges is hidden while VCC moves through the noise and the last bits.
            hidden = 10 * noise + (3 / 2**settings["bits"] if settings["bits"] else 0)
            return record, 2 * (step + hidden * settings["ramp"])

        self.check(instrument)

    def test_toggling_line(self):
        def instrument(rng):
            period = rng.choice((1000 / 24, 20, 1000 / 60, 1000 / 120, 3))
            phase, duty = rng.uniform(0, period), rng.choice((2, 50, 98))

            def record(delays):
                wave, start, stop = cycle(delays)
                # Video starts anywhere in a frame, perhaps within the pulse.
                rest = phase - period * (1 - duty / 100)
                first = f"@{start} lvds_raw @{start + rest} -lvds_raw " if rest > 0.002 else ""
                line = first + toggling("lvds_raw", start + phase, stop, period, duty)
                return [sampled(merged(wave, line))]

            return record, period + 0.01

        self.check(instrument)

    def test_pwm(self):
        def broken(start, stop):
            wave = merged(f"@100 vbl @500 blon @900 -blon @{max(stop, 1200)} -vbl @{end}",
                          toggling("pwm", start, stop, period, duty))
            seen = " ".join(f"@{math.ceil((us + phase) / step) * step / 1000} {signal}={value}"
                            for us, signal, value in parse(wave + " -vbl")[1])
            return self.report(sampled(seen), "--sample-rate", 10**6 // step)["broken"]

        for number in range(ROUNDS):
            rng = random.Random(f"{SEED} {number}")
            step, period = rng.choice((10, 40, 100)), 1000 / rng.uniform(150, 170)
            phase, duty = rng.uniform(0, step), rng.choice((5, rng.uniform(5, 97), 97))
            end, error = rng.choice((1200, 1205, 1300)), 2 * step / 1000
            with self.subTest(seed=SEED, number=number):
                self.assertEqual(broken(200, 1200), [])
                self.assertIn("vbl-to-pwm", broken(200 - error, 1200))
                end = 1300
                self.assertIn("blon-to-pwm-off", broken(200, 1200 - period - 2 * error))


class TestSampleInterval(CheckerTestCase):
    WAVE = "@101 vcc @{} lvds @700 light @800"

    def test_the_step_of_a_time_column_is_allowed_for(self):
        rules = self.assert_broken(table(self.WAVE.format(111), 4), "")
        self.assertEqual([rules["t2-min"][key] for key in ("worst", "close_calls")], [8, 1])
        self.assertAlmostEqual(rules["t2-min"]["uncertainty"], 4, places=3)
        self.assert_broken(table(self.WAVE.format(107), 4), "t2-min")

    def test_a_close_call_is_shown(self):
        out = self.run_checker("v546hk3", self.file(table(self.WAVE.format(111), 4)))[1]
        self.assertRegex(out, r"t2-min .* ok, but known only to 4 ms\n")
        self.assertIn("; 1 too close to call", out.splitlines()[-1])

    def test_times_with_too_few_digits(self):
        # Ten samples share each time, and 10.1 ms reads as 8.
        wave = "@102.1 vcc @{} lvds @130 light @140"
        for lvds, broken in ((112.2, "t5"), (104, "t2-min t5")):
            text = table(wave.format(lvds), 0.4)
            rows = [row.partition(",") for row in text.splitlines()[1:]]
            text = "Time [s],vcc,lvds,light\n" + "".join(
                f"{round(float(time) / 0.004) * 0.004:.3f},{rest}\n" for time, _, rest in rows)
            self.assert_broken(text, broken)

    def test_evenly_spaced_changes_are_not_taken_for_samples(self):
        for high in (1, 12):
            rows = "".join(f"{900 * i},{high * (i % 2)}\n" for i in range(40))
            self.assert_broken("Time [ms],vcc\n" + rows, "t4")

    def test_a_lost_stretch_of_samples_widens_only_its_own_edge(self):
        rows = table("@100 vcc @120 lvds @610 light @700", 1).splitlines()
        self.assert_broken("\n".join(rows[:400] + rows[430:]), "t5")
        self.assert_broken("\n".join(rows[:100] + rows[119:]), "t5")
        self.assert_broken("\n".join(rows[:102] + rows[123:]), "")


class TestFileEnds(CheckerTestCase):
    def test_a_line_that_may_have_stopped_at_the_end(self):
        for wave in (merged("vcc @100.3 -vcc", toggling("lvds_raw", 0.5, 100, 2, 35)),
                     merged("vbl @100.3 -vbl", toggling("pwm", 0.5, 100, 6.25))):
            report = self.report(sampled(wave))
            self.assertEqual(report["broken"], [])
            self.assertIn("the file ends too soon", report["notes"][0])

    def test_a_line_that_outlasts_its_supply_at_the_end(self):
        wave = merged("vcc @99 -vcc", toggling("lvds_raw", 0.5, 100, 2, 35))
        self.assert_broken(sampled(wave), "video-unpowered")

    def test_a_line_did_not_run_before_its_supply_at_the_start(self):
        self.assert_broken(sampled(merged("@1 vcc", toggling("lvds_raw", 14, 200, 20, 1))), "")

    def test_a_first_sync_may_be_still_to_come(self):
        self.assert_broken(sampled("-lvds_raw @5 vcc @65"), "")
        self.assert_broken(sampled("@5 vcc @66 lvds_raw @66.1 -lvds_raw @70"), "")
        self.assert_broken(sampled("-lvds_raw @5 vcc @106"), "t2-max")

    def test_a_sync_that_is_sampled_too_slowly_is_noted(self):
        wave = sampled(merged("vcc", toggling("lvds_raw", 5, 200, 20, 5)))
        self.assertIn("sample faster", self.report(wave, "--sample-rate", "1k")["notes"][0])
        self.assertEqual(self.report(wave, "--sample-rate", "10k")["notes"], [])
