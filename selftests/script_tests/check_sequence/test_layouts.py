# SPDX-License-Identifier: GPL-2.0
"""Each instrument's export gives the same measurements, and an ambiguous one is refused."""

import json
import re

import pytest

from .checker import CheckerTest, CheckerTestCase
from . import exports
from .exports import plain, recorded
from .test_files import ANY_FILE, CSV_ONLY
from .waves import sampled, vcd

GOOD = "@98 vcc @118 lvds @638 light @698 -light @918 -lvds @938 -vcc @1000"
EARLY = GOOD.replace("@638", "@418")
# The keys are the rules that each record breaks.
RECORDS = {"": recorded(GOOD), "t5": recorded(EARLY)}
RECORD = RECORDS["t5"]
THRESHOLDS = "--threshold", "vcc=9,lvds=1.6,light=1600mV"
NUMBERED = "CH1,CH2,CH3"


def headed(heading):
    return lambda record: plain(record, heading)


# The function that writes each layout, and the instrument's names for vcc, lvds and light.
LAYOUTS = {
    "rigol_ds1000d": (headed("X,CH 1 (V),CH 2 (V),CH 3 (V)"), NUMBERED),
    "rigol_mso5000": (headed("Time(s),CH1V,CH2V,CH3V"), NUMBERED),
    "saleae": (headed("Time [s],Channel 0,Channel 1,Channel 2"), "Channel 0,Channel 1,Channel 2"),
    "siglent_sds1000x": (exports.siglent_sds1000x, "CH1,CH2,CH4"),
    "pico": (exports.pico, "Channel A,Channel B,C"),
    "pico_in_german": (lambda record: exports.pico(record, "Zeit,Kanal A,Kanal B,Kanal C"),
                       "Kanal A,Kanal B,Kanal C"),
    "rohde_schwarz": (headed("in s,C1 in V,C2 in V,C3 in V"), "C1,C2,C3"),
    "another_name_for_time": (headed("Tiempo [s],CH1,CH2,CH3"), NUMBERED),
    "a_rate_and_any_name": (headed("Sample Rate,250Sa/s\nelapsed,CH1,CH2,CH3"), NUMBERED),
    **{write.__name__: (write, NUMBERED) for write in (
        exports.rigol_ds1000e, exports.rigol_ds1000z, exports.rigol_dho, exports.siglent_sds2000x,
        exports.siglent_sds1000cml, exports.tektronix_tds_joined, exports.tektronix_mdo,
        exports.tektronix_mso, exports.keysight_infiniivision, exports.keysight_infiniium,
        exports.waveforms, exports.owon, exports.gw_instek, exports.yokogawa_dlm,
        exports.yokogawa_dlm_without_times, exports.yokogawa_scopecorder,
        exports.yokogawa_dl1500)},
}
VARIATIONS = {
    "lower case": str.lower,
    "decimal comma": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(",", ";")),
    **{name: ANY_FILE[name] for name in ("CRLF", "upper case", "utf-8-sig", "utf-16")},
    **{name: CSV_ONLY[name] for name in ("separator '\\t'", "quotes", "trailing separator",
                                         "title")},
}


def channels(names=NUMBERED):
    return "--channel", "vcc={},lvds={},light={}".format(*names.split(","))


@pytest.mark.parametrize("write, names", LAYOUTS.values(), ids=LAYOUTS)
class TestLayouts(CheckerTest):
    def test_measurements(self, write, names):
        for broken, record in RECORDS.items():
            for options in ((), THRESHOLDS):
                rules = self.assert_broken(write(record), broken, *channels(names), *options)
                assert rules["t2-min"]["worst"] == 20
                assert rules["t5"]["worst"] == (300 if broken else 520)
                assert rules["t6"]["worst"] == 220
        # These files do not tell where the trigger lies.
        starts_at_zero = write in (exports.owon, exports.yokogawa_dl1500)
        assert rules["t5"]["first_break_ms"] == (420 if starts_at_zero else 320)

    def test_variations_give_the_same_report(self, write, names):
        expected = self.assert_broken(write(RECORD), "t5", *channels(names), *THRESHOLDS)
        for name, vary in VARIATIONS.items():
            report = self.report(vary(write(RECORD)), *channels(names), *THRESHOLDS)
            assert (report["rules"], report["notes"]) == (expected, []), name


class TestHeaders(CheckerTestCase):
    def t5(self, text, *options):
        """Check that the capture breaks only T5, and return the T5 that was measured."""
        return self.assert_broken(text, "t5", *options)["t5"]["worst"]

    def test_labels_and_units_beside_a_signals_name(self):
        self.assertEqual(self.t5(exports.tektronix_mdo(RECORD, "VCC,LVDS,Light")), 300)
        self.assertEqual(self.t5(plain(RECORD, "t [s],VCC (V),lvds [V],bench/light")), 300)

    def test_an_unknown_unit_does_not_turn_the_units_into_headings(self):
        table = "Time,vcc,lvds,heat\nms,V,V,kelvin\n0,0,0,300\n5,1,0,300\n9,1,1,300\n"
        self.assert_broken(table, "t2-min")

    def test_the_time_column_need_not_be_first(self):
        for table in ("vcc,lvds,X\n0,0,0\n1,0,0.005\n1,1,0.009\n",
                      "Increment,vcc,lvds,X\n1e-3,Volt,Volt,Sequence\n,0,0,0\n,1,0,5\n,1,1,9\n"):
            self.assertEqual(self.assert_broken(table, "t2-min")["t2-min"]["worst"], 4)

    def test_a_first_column_that_is_not_the_time(self):
        # These columns are a counter that wraps, a rising rail, and a name that ends like a unit.
        for heading, cell, options in (("addr", lambda i: 4 * i % 400, ()),
                                       ("A0", lambda i: min(i, 12), ("--channel=vbl=A0",
                                                                     "--threshold=vbl=6")),
                                       ("reset_s", lambda i: i % 2, ())):
            table = f"{heading},lvds,light\n" + "".join(
                f"{cell(i)},{i > 9:d},{i > 309:d}\n" for i in range(400))
            self.assertEqual(self.t5(table, "--sample-rate=1k", *options), 300)

    def test_a_full_name_wins_over_a_path(self):
        self.assertEqual(self.t5(sampled(EARLY.replace("@1000", "top/light @1000"))), 300)
        report = self.report(sampled(EARLY.replace("light", "a/light") + " b/light"))
        self.assertIn("'a/light', 'b/light'", report["notes"][0])

    def test_millivolts_are_not_volts(self):
        # VCC passes 0.54 mV long before it passes 0.54 V.
        table = "Time,vcc,lvds\n(ms),(mV),(V)\n0,0.1,0\n10,5,0\n30,7,3.3\n50,607,3.3\n"
        for text in (table, table.replace(",vcc,lvds\n(ms),(mV),(V)", " (ms),vcc (mV),lvds"),
                     table.replace("Time,vcc,lvds\n(ms),(mV),(V)",
                                   "X Units,ms\nVertical Units,mV,V\nTime,vcc,lvds")):
            self.assert_broken(text, "video-unpowered", "--threshold", "vcc=0.54")

    def test_a_unit_however_it_is_joined(self):
        for form in ("{} ({})", "{}[{}]", "{} in {}", "{}/{}", "{} / {}", "{}_{}", "{}-{}", "{}:{}",
                     "{}.{}", "{} {}", "{}{}", "{} <{}>", "{} (in {})",
                     "{} ({}, DC)", "{}, {}"):
            for name, options in (("vcc", ()), ("CH1", ("--channel=vcc=CH1",)),
                                  ("CH1_Voltage", ("--channel=vcc=CH1",))):
                heading = f"{form.format('Time', 'ms')},{form.format(name, 'mV')},lvds\n"
                table = heading + "0,0.1,0\n10,5,0\n30,7,3.3\n50,607,3.3\n"
                with self.subTest(heading):
                    rules = self.assert_broken(table, "video-unpowered", "--threshold=vcc=0.54",
                                               *options)
                    self.assertEqual(rules["video-unpowered"]["first_break_ms"], 30)

    def test_an_interval_above_the_table(self):
        rows = "\nvcc,lvds,light\n" + "".join("{:.2f},{:.2f},{:.2f}\n".format(*row)
                                              for row in RECORD.rows)
        for setting in ("Time interval:,4ms", "Sample Interval (ms),4", "Sample Interval,4,ms",
                        "Sampling Period = 4e-3", "# dt: 4000 us", "Delta_X,0.004", "Interval,4 ms",
                        "HResolution,4.0E-03", "Time step [us],4000", "Sample Rate (kHz),0.25",
                        "Sampling frequency,0.25,kHz", "Sample Rate (Sa/s),250"):
            with self.subTest(setting):
                self.assertEqual(self.t5(setting + rows), 300)

    def test_a_separator_inside_a_name(self):
        for heading, separator, name in (("Time (s),CH1 (V; DC),lvds,light", ",", "CH1"),
                                         ("Time (s),A|B,lvds,light", ",", "A|B"),
                                         ("Time (s),rail\t1,lvds,light", ",", "rail 1"),
                                         ('Time (s),"rail, 12 V",lvds,light', ",", "rail, 12 V"),
                                         ("Time, s;rail, left;lvds;light", ";", "rail, left"),
                                         ("Time (s)\trail;1\tlvds\tlight", "\t", "rail;1"),
                                         ("Time (s) Channel A (V) lvds light", " ", "A"),
                                         ("in s C1 in V lvds light", " ", "C1")):
            with self.subTest(heading):
                text = heading + plain(RECORD, "").replace(",", separator)
                self.assertEqual(self.t5(text, f"--channel=vcc={name},lvds=lvds"), 300)

    def test_a_wrong_rate_does_not_change_the_files_times(self):
        for layout in ("rigol_ds1000d", "rigol_ds1000z"):
            for rate in ("1", "100", "1M"):
                report = self.report(LAYOUTS[layout][0](RECORD), *channels(), *THRESHOLDS,
                                     "--sample-rate", rate)
                self.assertEqual((report["broken"], report["rules"]["t5"]["worst"]), (["t5"], 300))
                self.assertIn("--sample-rate is not used", report["notes"][0])

    def test_a_rate_with_an_exponent(self):
        table = ("#Sample rate: 1e+06Hz\nTime (s),vcc,lvds\n-0.1,0,0\n0,1,0\n{},1,1\n")
        self.assert_broken(table.format(0.0099991), "")
        self.assert_broken(table.format(0.009999), "t2-min")

    def test_vivado_csv(self):
        table = exports.vivado_csv(RECORD)
        self.assertEqual(self.t5(table, "--sample-rate", "250"), 300)
        self.assert_refused(table, "line 3: the file gives neither times nor a sample rate")

    def test_a_radix(self):
        table = "Sample in Buffer,pwm_duty\nRadix - UNSIGNED,HEX\n0,0\n1,10\n2,10\n"
        rules = self.assert_broken(table, "", "--sample-rate", "1k")
        self.assertEqual(rules["duty-min"]["worst"], 16)

    def test_vivado_vcd(self):
        text = vcd(EARLY, exact=False, timescale="1ps", ticks_per_us=0.001)
        text = text.replace(" vcc", " top_i/vcc")
        self.assert_refused(text, "less than one sample", "--sample-rate", "1k")
        text = "$version Vivado v2024.1 (64-bit) $end\n" + text
        self.assertEqual(self.t5(text, "--sample-rate", "1k"), 300)
        self.assert_refused(text, "Vivado counts samples, not time; give --sample-rate")

    def test_the_unit_of_a_setting_is_not_that_of_the_samples(self):
        for setting in (",#gain=20(mV)", "delay=0(ms),range = 500 (mV)"):
            table = f"Time [s],vcc,lvds,light\n{setting}" + plain(RECORD, "")
            self.assertEqual(self.t5(table, *THRESHOLDS), 300)
        table = plain(RECORD, "Time [s],vcc,lvds,scale=500 mV")
        self.assertEqual(self.t5(table, "--channel=light=scale=500 mV", *THRESHOLDS), 300)

    def test_an_unknown_layout_is_told_what_form_to_use(self):
        rows = plain(RECORD, "")
        for text in ("Acme scope\nno samples\n", "Time [s],CH1,CH2,CH3\nGain,x1,x2,x3" + rows,
                     "Time [s],CH1,CH2,CH3" + rows.replace("\n", "\n7,"),
                     "Time [s],CH1,CH2,CH3\n12:00:00.1,0,0,0\n12:00:00.2,1,0,0\n",
                     "TraceName,CH1" + rows):
            with self.subTest(text[:40]):
                self.assert_refused(text, "one row such as 'Time [s],vcc,lvds,light'", *channels(),
                                    "--time-unit=s")

    def test_what_is_ambiguous_is_refused(self):
        yokogawa = exports.yokogawa_dlm_without_times(RECORD)
        for text, message in (
                (yokogawa.replace(",1,1,1", ",2,2,2", 1), "several records (BlockNumber)"),
                (yokogawa.replace("4.000000E-03", "8E-03", 1), "different sample rates"),
                (plain(RECORD, "elapsed,vcc,lvds,light"), "the column 'elapsed' has no unit"),
                (exports.gw_instek(RECORD, "Fast"), "line 10: a fast CSV file holds no volts"),
                ("X,vcc,lvds\n0,0,0\n1,1,0\n2,1,1\n", "give --sample-rate"),
                ("Time[s],vcc,Time[s],lvds\n0,0,0,0\n1,1,2,1\n", "line 3: the time columns differ"),
                ("X,vcc,lvds\nn/a,0,0\n0.1,1,0\n0.2,1,1\n", "line 2: the time is 'n/a'"),
                ("Time[s],vcc,lvds\n0,0,0\n1,NaN,1\n", "line 3: vcc is 'NaN', not a number"),
                ("Time[s],vcc,lvds\n0,0,0\n1,9.91E+37,1\n", "line 3: vcc is '9.91E+37'")):
            self.assert_refused(text, message)


class TestSeveralFiles(CheckerTestCase):
    def run_on(self, texts, pattern="part{}", options=channels(), first=0):
        files = [self.file(text, pattern.format(i)) for i, text in enumerate(texts, first)]
        return self.run_checker("v546hk3", *files, "--json", *options)

    def test_a_file_names_a_channel_that_has_no_other_name(self):
        def bare(record):
            return "".join("{:e},{:e}\n".format(*row) for row in record.timed())

        for write in (exports.lecroy, bare, headed("Second,Volt"), headed("Time (s),Voltage (V)")):
            for pattern, names in (("C{}Trace00000.csv", "C1,C2,C3"), ("C{}00000.txt", "c1,c2,c3"),
                                   ("F0007CH{}.CSV", NUMBERED), ("run_2_ch{}.csv", "C1,C2,C3"),
                                   ("probe{}.csv", "probe1.csv,probe2,Probe3")):
                with self.subTest(pattern=pattern, text=write(RECORD.only(0))[:20]):
                    status, out, err = self.run_on([write(RECORD.only(i)) for i in range(3)],
                                                   pattern, channels(names), first=1)
                    self.assertEqual(status, 1, err)
                    self.assertEqual(json.loads(out)["broken"], ["t5"])

    def test_hantek(self):
        options = channels("WaveData1,WaveData2,WaveData3")
        for broken, record in RECORDS.items():
            texts = [exports.hantek(record.only(i)) for i in range(3)]
            # A spreadsheet writes the times without their exponent.
            resaved = [re.sub(r"\S+E[-+]\d+", lambda time: f"{float(time[0]):f}", text)
                       for text in texts]
            for files in (texts, resaved, *(map(vary, texts) for vary in VARIATIONS.values())):
                _, out, err = self.run_on(files, "WaveData{}.csv", (*options, *THRESHOLDS), first=1)
                self.assertEqual(err, "")
                report = json.loads(out)
                t5 = next(rule["worst"] for rule in report["rules"] if rule["id"] == "t5")
                self.assertEqual((report["broken"], t5), (broken.split(), 300 if broken else 520))

    def test_files_with_the_names_of_signals(self):
        files = [self.file(exports.lecroy(RECORD.only(i)), f"{name}.csv")
                 for i, name in enumerate(("vcc", "LVDS", "light"))]
        self.assertIn("broken: t5", self.run_checker("v546hk3", *files)[1])

    def test_a_name_that_fits_two_files_is_refused(self):
        err = self.run_on([exports.lecroy(RECORD.only(0))] * 2, options=["--channel=vcc=part"])[2]
        self.assertIn("more than one channel is named 'part'; the file has 'part0', 'part1'", err)

    def test_a_file_for_each_channel(self):
        for write in (exports.tektronix_tds, exports.siglent_sds2000x):
            status, out, err = self.run_on([write(RECORD.only(i), f"CH{i + 1}") for i in range(3)])
            self.assertEqual((status, json.loads(out)["broken"]), (1, ["t5"]), err)

    def test_files_that_do_not_belong_together(self):
        texts = [exports.tektronix_tds(RECORD.only(i), f"CH{i + 1}") for i in range(2)]
        last = RECORD.only(2)
        for record, message in ((last._replace(start=0), "they start at -100 ms and at 0 ms"),
                                (last._replace(rows=last.rows[:201]), "end at 700 ms and at 900"),
                                (last._replace(rows=[*last.rows, (1e30,)]), "part2: line 252")):
            status, out, err = self.run_on([*texts, exports.tektronix_tds(record, "CH3")])
            self.assertEqual((status, out), (2, ""))
            self.assertIn(message, err)
