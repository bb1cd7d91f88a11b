# SPDX-License-Identifier: GPL-2.0
"""Captures from a logic analyser: sampling, channel names, toggling lines, and sigrok's files."""

import subprocess

from .checker import CheckerTestCase
from .waves import CYCLE, EARLY, GOOD, merged, sampled, samples, toggling, vcd

# The period of a 160 Hz PWM, in ms.
PWM = 6.25
SIGROK_FORMATS = ("vcd", "csv", "csv:label=channel", "csv:label=off", "csv:time=true",
                  "csv:time=true:label=channel", "csv:time=true:label=off",
                  "csv:time=true:dedup=true", "csv:value=;:comment=#", "csv:trigger=true")


def backlight(pwm, rest=""):
    """Return a built-in backlight's cycle, in which the PWM should run from 200 to 1300 ms."""
    return sampled(merged("@100 vbl @500 blon @1000 -blon @1300 -vbl @1500", pwm, rest))


class TestSampling(CheckerTestCase):
    def test_order_within_a_sample_gets_the_benefit_of_the_doubt(self):
        wave = ("@5 lr mode_3d sellvds vcc @20 i2c lvds @21 -i2c @700 light ld_en "
                "@800 -ld_en -light @1000 -vcc -sellvds -mode_3d -lr -lvds @1100")
        self.assert_broken(sampled(wave), "")
        self.assert_broken(vcd(wave), "pin-unpowered video-unpowered i2c-no-video ld-en-dark "
                           "lr-in-2d format-under-video")

    def test_order_of_a_builtin_backlight_within_a_sample(self):
        wave = "@5 sel vbl @105 pwm_duty=50 @405 blon @500 -blon @800 -vbl -sel pwm_duty=0"
        self.assert_broken(sampled(wave), "", model="v570h1")

    def test_last_lr_edge_in_the_sample_that_ends_3d(self):
        self.assert_broken(sampled("mode_3d @5 -mode_3d lr"), "")

    def test_edges_one_sample_apart_have_a_known_order(self):
        self.assert_broken(sampled("@5 sellvds @5.001 vcc"), "pin-unpowered")

    def test_a_delay_is_broken_only_if_sampling_cannot_explain_it(self):
        for rule, wave, legal, past in (("t2-min", "@5 vcc @{} lvds", 14.001, 14),
                                        ("t2-max", "@5 vcc @{} lvds", 55.999, 56),
                                        ("stereo-black", "@5 mode_3d @{} light", 654.002, 654)):
            self.assert_broken(sampled(wave.format(legal)), "", "--sample-rate", "1k")
            self.assert_broken(sampled(wave.format(past)), rule, "--sample-rate", "1k")

    def test_a_slow_rate_is_noted(self):
        self.assertIn("10 ms apart", self.report(sampled(GOOD), "--sample-rate=100")["notes"][0])

    def test_any_timescale(self):
        for timescale, ticks in (("1 ms", 0.001), ("100us", 0.01), ("10 ns", 100), ("1ps", 10**6),
                                 ("1 fs", 10**9), ("0.001 s", 0.001), ("250 ns", 4)):
            capture = vcd(EARLY, exact=False, timescale=timescale, ticks_per_us=ticks)
            rules = self.assert_broken(capture, "t5")
            self.assertEqual(rules["t5"]["min_ms"], 408, timescale)


class TestChannels(CheckerTestCase):
    RENAMED = sampled(EARLY.replace("vcc", "D0").replace("lvds", "D1").replace("light", "D2"))

    def test_channel_names_that_are_not_signals(self):
        self.assert_broken(self.RENAMED, "t5", "--channel", "vcc=D0,LVDS=d1", "--channel=light=D2")

    def test_missing_channels(self):
        report = self.report(self.RENAMED, "--channel", "vcc=D0,lvds=D1")
        self.assertEqual(report["broken"], [])
        self.assertEqual(report["rules"]["t5"]["missing"], ["light"])
        self.assertIn("'D2'", report["notes"][0])

    def test_a_channel_can_be_left_out(self):
        self.assert_broken(sampled(EARLY), "", "--channel", "light=")

    def test_the_channel_option_wins_over_a_name(self):
        self.assert_broken(sampled(merged(EARLY, "@700 D7 @900 -D7")), "", "--channel", "light=D7")

    def test_datasheet_names(self):
        self.assert_broken(sampled("@5 2D/3D @9 L/R @100 BLON"), "stereo-black")

    def test_inverted(self):
        wave = "light " + EARLY.replace("@520 light @900 -light", "@520 -light @900 light")
        self.assert_broken(sampled(wave), "t5", "--invert", "light")

    def test_analogue(self):
        table = "Time [ms],vcc,lvds\n0,0.1,0\n5,6.3,0\n8,11.9,0\n17,12.1,1\n"
        self.assert_broken(table, "t2-min", "--threshold", "vcc=10.8")
        self.assert_broken(table, "", "--threshold", "vcc=6")
        self.assertEqual(self.assert_broken(table, "")["t2-min"]["worst"], 12)

    def test_wrong_options(self):
        for options, message in (("", "no channel has a signal's name; the file has 'D0'"),
                                 ("--channel vcc=D9", "no channel is named 'D9'"),
                                 ("--channel volts=D0", "unknown signal 'volts'"),
                                 ("--channel D0", "SIGNAL=NAME"),
                                 ("--channel vcc=D0,lvds=D0", "a second time"),
                                 ("--channel lvds=D0,lvds_raw=D1", "give lvds"),
                                 ("--channel vcc=D0 --invert lvds", "no logic channel"),
                                 ("--channel vcc=D0 --threshold vcc=x", "SIGNAL=VOLTS")):
            self.assert_refused(self.RENAMED, message, *options.split())


class TestTogglingLines(CheckerTestCase):
    def test_pwm_is_measured(self):
        rules = self.assert_broken(backlight(toggling("pwm", 200, 1300, PWM, 40)), "")
        self.assertEqual([rules[name]["worst"] for name in
                          ("vbl-to-pwm", "pwm-to-blon", "pwm-frequency", "duty-min")],
                         [100, 300, 160, 40])

    def test_pwm_limits(self):
        for period, duty, broken in ((1000 / 150, 50, ""), (1000 / 149, 50, "pwm-frequency"),
                                     (1000 / 170, 50, ""), (1000 / 171, 50, "pwm-frequency"),
                                     (1, 50, "pwm-frequency"), (30, 50, "pwm-frequency"),
                                     (PWM, 5, ""), (PWM, 4.9, "duty-min"),
                                     (PWM, 97, ""), (PWM, 97.1, "duty-gap")):
            with self.subTest(period=period, duty=duty):
                self.assert_broken(backlight(toggling("pwm", 200, 1300, period, duty)), broken)

    def test_pwm_held_high_is_full_duty(self):
        rules = self.assert_broken(backlight("@200 pwm @1300 -pwm", "mode_3d"), "")
        self.assertEqual(rules["duty-3d"]["worst"], 100)
        self.assertEqual(rules["pwm-frequency"]["verdict"], "not seen")
        self.assert_broken(backlight(toggling("pwm", 200, 1300, PWM), "mode_3d"), "duty-3d")

    def test_pwm_start_and_stop(self):
        for start, stop, broken in ((199.9, 1300, "vbl-to-pwm"), (200.1, 1300, "pwm-to-blon"),
                                    (200, 1293, "blon-to-pwm-off"), (200, 1303, "pwm-without-vbl"),
                                    (200, 900, "blon-without-pwm")):
            with self.subTest(start=start, stop=stop):
                self.assert_broken(backlight(toggling("pwm", start, stop, PWM)), broken)

    def test_pwm_duty_changes(self):
        def changing(at):
            return backlight(f"{toggling('pwm', 200, at, PWM, 30)} @{at} pwm @{at + 100} -pwm "
                             + toggling("pwm", at + 102, 1300, PWM, 60))

        self.assert_broken(changing(800), "")
        self.assert_broken(changing(600), "duty-hold")
        self.assert_broken(changing(300), "duty-steady")
        self.assert_broken(backlight(toggling("pwm", 200, 300, PWM, 30) + " "
                                     + toggling("pwm", 300, 1300, PWM, 32)), "duty-steady")

    def test_one_short_pwm_period_is_allowed(self):
        self.assert_broken(backlight(toggling("pwm", 200, 803, PWM, 30) + " "
                                     + toggling("pwm", 803, 1300, PWM, 60)), "")

    def test_lines_that_run_through_the_whole_capture(self):
        wave = merged("vcc vbl blon @300", toggling("pwm", 2, 300, PWM),
                      toggling("lvds_raw", 3, 300, 0.5))
        rules = self.assert_broken(sampled(wave), "")
        self.assertEqual(rules["duty-min"]["worst"], 50)
        self.assertEqual(rules["video-unpowered"]["verdict"], "not seen")

    def test_lines_that_never_move(self):
        self.assert_broken(sampled("vbl blon pwm @20"), "")
        self.assert_broken(sampled("vbl blon -pwm @900"), "blon-without-pwm")
        self.assert_broken(sampled("lvds_raw light @900"), "light-without-video")

    def test_lvds_activity(self):
        def wave(start, stop, end):
            return sampled(merged(f"@5 vcc @520 light @600 -light @810 -vcc @{end}",
                                  toggling("lvds_raw", start, stop, 0.5)))

        rules = self.assert_broken(wave(15, 805, 900), "")
        self.assertEqual((rules["t2-min"]["worst"], rules["t6"]["worst"]), (10, 204.75))
        self.assert_broken(wave(15, 805, 820), "")
        self.assert_broken(wave(14.9, 805, 900), "t2-min")
        self.assert_broken(wave(15, 799, 900), "t6")
        self.assert_broken(wave(15, 811, 900), "video-unpowered")

    def test_a_24_hz_sync_is_unbroken_video(self):
        wave = merged("vcc light @900", toggling("lvds_raw", 30, 900, 1000 / 24, 1))
        self.assert_broken(sampled(wave), "")

    def test_a_clock_named_lvds_is_noted(self):
        report = self.report(sampled(merged("vcc", toggling("lvds", 5, 50, 1))))
        self.assertIn("lvds_raw", report["notes"][0])

    def test_scl(self):
        def wave(at):
            # The pull-up lifts the line with VCC, which is not a transfer.
            burst = toggling("scl", at, at + 0.27, 0.01).replace("-scl", "scl=1")
            return sampled(merged("@5 vcc scl @30 lvds @200 -lvds -scl -vcc @300",
                                  "scl=0 " + burst.replace("scl ", "scl=0 ")))

        self.assertEqual(self.assert_broken(wave(40), "")["i2c-no-video"]["checked"], 3)
        self.assert_broken(wave(20), "i2c-no-video")
        self.assert_broken(wave(250), "i2c-no-video i2c-unpowered")

    def test_scl_held_high_without_vcc(self):
        for wave, at in (("scl @5 vcc @900", 0), ("@5 scl @6 vcc @900", 5),
                         ("vcc scl @5 -vcc @900", 5), ("vcc scl @5 -vcc @6 -scl @7", 5),
                         (merged("vcc @60 -vcc @900", toggling("scl", 5, 6, 0.1) + " @6 scl"), 60)):
            rules = self.assert_broken(sampled(wave), "i2c-unpowered")
            self.assertEqual(rules["i2c-unpowered"]["first_break_ms"], at, wave)
        self.assert_broken(sampled("@5 scl vcc @100 -vcc -scl @900"), "")


class TestChopping(CheckerTestCase):
    def test_a_chopped_backlight_is_on_between_its_pulses(self):
        for period, duty in ((0.4, 50), (6, 50), (6, 95), (20, 5)):
            # The pin changes in the first pause, in one further on, or in the last.
            for pause in (0, 5, 9):
                at = 600 + (pause + (1 + duty / 100) / 2) * period
                light = toggling("light", 600, 600 + 11 * period, period, duty)
                for move, broken in (("ld_en", "ld-en-dark"), ("mode_3d", "stereo-dark"),
                                     (f"i2c @{at + 0.05} -i2c", "select-dark")):
                    with self.subTest(period=period, duty=duty, pause=pause, move=move):
                        self.assert_broken(sampled(merged(light, f"@{at} {move} @900")), broken,
                                           "--input-select")

    def test_delays_count_from_the_first_pulse_and_the_last(self):
        report = self.report(sampled(merged("@100 lvds @1000 -lvds",
                                            toggling("light", 600, 800, 6))))
        self.assertEqual([report["rules"][name]["worst"] for name in ("t5", "t6")], [500, 200])
        self.assertEqual((report["broken"], report["notes"]),
                         ([], ["light is chopped; the light counts as on between its pulses"]))

    def test_a_pause_to_change_a_pin_counts_as_off(self):
        chopped = toggling("light", 0, 100, 6) + " {} " + toggling("light", 139, 200, 6)
        self.assert_broken(sampled(chopped.format("@101 ld_en")), "")
        self.assert_broken(sampled("light @100 -light @101 ld_en @105 light @200"), "")

    def test_chopping_that_begins_or_ends_at_full_brightness(self):
        for wave in ("light @100 -light @101 ld_en @103 light @106 -light @109 light @200",
                     "light @100 -light @103 light @106 -light @107 ld_en @109 light @200"):
            self.assert_broken(sampled(wave), "ld-en-dark")

    def test_a_chopped_blon_breaks_its_own_rule_too(self):
        self.assert_broken(sampled(merged(toggling("blon", 10, 100, 6), "@50 ld_en @200")),
                           "ld-en-dark blon-low")

    def test_an_exact_capture_is_never_taken_to_be_chopped(self):
        self.assert_broken(vcd(merged(toggling("light", 10, 100, 6), "@50 ld_en @200")), "")


class TestSigrok(CheckerTestCase):
    def sigrok(self, *args):
        return subprocess.run(["sigrok-cli", *map(str, args)], check=True,
                              stdout=subprocess.PIPE).stdout

    def recording(self, wave, rate, rename=True):
        """Return the arguments that make sigrok-cli read the wave as an analyser's samples."""
        names, rows = samples(wave, rate)
        width = (len(names) + 7) // 8
        data = b"".join(int("".join(row[::-1]), 2).to_bytes(width, "little") for row in rows)
        args = ["-I", f"binary:numchannels={len(names)}:samplerate={rate}",
                "-i", self.file(data, "samples")]
        if rename:
            args += ["-C", ",".join(f"{i}={name.upper()}" for i, name in enumerate(names))]
        return args

    def session(self, wave, rate):
        self.sigrok(*self.recording(wave, rate), "-o", self.dir / "session.sr")
        return "-i", self.dir / "session.sr"

    def test_every_export_of_a_session(self):
        for wave, broken, t5 in ((GOOD, "", 508), (EARLY, "t5", 408)):
            session = self.session(wave, 2000)
            for output in SIGROK_FORMATS:
                with self.subTest(output=output):
                    rules = self.assert_broken(self.sigrok(*session, "-O", output), broken)
                    self.assertEqual((rules["t5"]["worst"], rules["t4"]["worst"]), (t5, 1012))

    def test_a_period_that_sigrok_rounds(self):
        # sigrok writes 41 us for 41.667, which would make T4 996 ms.
        session = self.session(GOOD, 24000)
        for output in ("vcd", "csv", "csv:time=true", "csv:time=true:dedup=true:label=channel"):
            rules = self.assert_broken(self.sigrok(*session, "-O", output), "")
            self.assertAlmostEqual(rules["t4"]["worst"], 1012, delta=0.05, msg=output)

    def test_converted_straight_from_samples(self):
        for output in ("vcd", "csv", "csv:label=channel"):
            capture = self.sigrok(*self.recording(EARLY, 1000, rename=False), "-O", output)
            rules = self.assert_broken(capture, "t5", "--channel", "vcc=0,lvds=1,light=2")
            self.assertEqual(rules["t5"]["first_break_ms"], 520, output)

    def test_no_header(self):
        capture = self.sigrok(*self.session(EARLY, 1000), "-O", "csv:header=false")
        self.assert_refused(capture, "give --sample-rate")
        self.assert_broken(capture, "t5", "--sample-rate=1kHz", "--channel=lvds=D1,light=D2")

    def test_a_time_column_of_zeros_is_refused(self):
        capture = self.sigrok(*self.recording(GOOD, 1000), "-O", "csv:time=true")
        self.assert_refused(capture, "every row has the same time")

    def test_a_session_file_is_explained(self):
        self.assert_refused(self.session(GOOD, 1000)[1].read_bytes(), "export it first")

    def test_toggling_lines(self):
        plain = " ".join(word for word in CYCLE.split()
                         if not any(name in word for name in ("pwm", "mode_3d", "lr"))
                         and word.lstrip("-") != "lvds")
        for hertz, broken in ((163, ""), (175, "pwm-frequency")):
            session = self.session(merged(plain, toggling("pwm", 212, 1301, 1000 / hertz, 37),
                                          toggling("lvds_raw", 111, 1201, 0.13)), 20000)
            for output in ("vcd", "csv"):
                rules = self.assert_broken(self.sigrok(*session, "-O", output), broken)
                self.assertAlmostEqual(rules["duty-min"]["worst"], 37, delta=1)
                self.assertAlmostEqual(rules["t5"]["worst"], 641, delta=0.2)

    def test_the_demo_analyser(self):
        for output in ("vcd", "csv"):
            capture = self.sigrok("-d", "demo", "-C", "D0=VCC,D1=LVDS", "--samples", 200,
                                  "-O", output)
            self.assertIn("t4", self.report(capture)["broken"])
