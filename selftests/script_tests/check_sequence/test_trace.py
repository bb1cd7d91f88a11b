# SPDX-License-Identifier: GPL-2.0
"""A recording of the driver's tracepoints, by itself or in the selftest's report."""

import re

from .checker import CheckerTestCase
from .test_files import ANY_FILE
from .waves import vcd

# A trace is written as a list of events, each of which is a time in ms and the fields.
UP = "100 vcc=1, 101 sellvds=1, 110 may-start, 130 started, 630 light=1"
DOWN = "900 light=0, 1100 may-stop, 1120 stopped, 1121 sellvds=0, 1122 vcc=0"
CYCLE = f"{UP}, {DOWN}, 2122 vcc=1"
FULL, HALF = "duty_ns=6250000 period_ns=6250000", "duty_ns=3125000 period_ns=6250000"
STOPPED = "duty_ns=0 period_ns=6250000"
BUILTIN = (f"100 vcc=1, 110 may-start, 130 started, 230 vbl=1, 330 {HALF}, 630 light=1, "
           f"900 light=0, 1100 may-stop, 1101 stopped, 1102 vcc=0, 1200 {STOPPED}, 1201 vbl=0")
SELECT = "address=0x70 bytes=26 38 result="


def event_name(fields):
    for mark, name in (("duty", "pwm"), ("address", "i2c"), ("->", "state"), ("=", "edge")):
        if mark in fields:
            return name
    return "video"


def event(text, device):
    ms, fields = text.split(maxsplit=1)
    name = event_name(fields)
    return (f"  kworker/u4:1-37      [001] ..... {40 + float(ms) / 1000:12.6f}: "
            f"itv_{name}: {device} {fields}\n")


def trace(events, device="panel", lost=0):
    lines = [event(text, device) for text in events.split(",")]
    return ("# tracer: nop\n#\n"
            f"# entries-in-buffer/entries-written: {len(lines)}/{len(lines) + lost}   #P:2\n#\n"
            "#           TASK-PID     CPU#  |||||  TIMESTAMP  FUNCTION\n" + "".join(lines))


class TestVerdicts(CheckerTestCase):
    def check(self, events, broken, *options, model="v546hk3"):
        return self.assert_broken(trace(events), broken, *options, model=model)

    def test_a_cycle_is_measured_from_the_worse_end_of_each_video_interval(self):
        rules = self.check(CYCLE, "")
        self.assertEqual([rules[name]["worst"] for name in ("t2-min", "t5", "t6", "t4")],
                         [10, 500, 200, 1000])

    def test_each_delay_can_break(self):
        for old, new, broken in (("110", "109.99", "t2-min"), ("130", "130.01", "t5"),
                                 ("1100", "1099.99", "t6"), ("2122", "2121.99", "t4")):
            self.check(CYCLE.replace(f" {old} ", f" {new} "), broken)

    def test_a_microsecond_of_rounding_breaks_nothing(self):
        self.check(CYCLE.replace("630", "629.999"), "")

    def test_video_that_the_host_may_still_send_counts(self):
        self.check(CYCLE.replace("1120 stopped, 1121 sellvds=0, 1122 vcc=0",
                                 "1120 sellvds=0, 1121 vcc=0, 1122 stopped"),
                   "format-under-video video-unpowered")
        self.check(CYCLE.replace("130 started, 630 light=1", "629 light=1, 630 started"),
                   "light-without-video")

    def test_the_verdict_says_what_a_trace_cannot_show(self):
        for events in (CYCLE, CYCLE.replace("630", "620")):
            report = self.report(trace(events), model="v546hk3")
            self.assertIn("the driver's edges, and not the wires'", report["summary"])
            for name in ("t2-max", "t3-max"):
                self.assertEqual([report["rules"][name][key] for key in ("verdict", "missing")],
                                 ["not checked", ["the wires"]])
        self.assertNotIn("driver", self.report(vcd("@5 vcc @20 lvds"))["summary"])

    def test_vcc_needs_the_supply_and_the_enable_pin(self):
        both = CYCLE.replace("100 vcc=1", "50 vcc=1, 100 enable=1").replace("2122 vcc=1", "2122 {}")
        self.check(both.format("vcc=1"), "")
        self.check(both.replace("100 enable=1", "100.5 enable=1").format("vcc=1"), "t2-min")
        self.check(CYCLE.replace("vcc", "enable").replace("2122", "2000"), "t4")

    def test_a_rail_that_never_moves(self):
        rules = self.check("0 may-start, 1 started, 5 mode-3d=1, 700 light=1, 800 light=0, "
                           "1000 may-stop, 1001 stopped, 1002 mode-3d=0, 1003 may-start, "
                           "1012 started, 1512 light=1", "stereo-black")
        self.assertEqual((rules["t4"]["missing"], rules["stereo-spacing"]["worst"]), (["vcc"], 997))

    def test_a_built_in_backlight(self):
        for model in ("v500dk1", "v570h1"):
            rules = self.check(BUILTIN, "", model=model)
            self.assertEqual([rules[name]["worst"] for name in
                              ("vbl-to-pwm", "pwm-to-blon", "duty-min", "pwm-frequency")],
                             [100, 300, 50, 160])
            self.check(BUILTIN.replace("1200", "1199"), "blon-to-pwm-off", model=model)

    def test_writes(self):
        events = UP.replace("630 light=1", f"140 {SELECT}{{}}, 630 light=1")
        self.check(events.format(0), "select-black", "--input-select", model="v580dk1")
        self.check(events.format(-6), "", "--input-select", model="v580dk1")

    def test_a_recording_that_begins_lit(self):
        self.assertEqual(self.check(DOWN, "")["t6"]["worst"], 200)
        self.check("5 ld-en=0, 6 light=0", "ld-en-dark")
        self.check("5 light=0, 6 mode-3d=0, 600 light=1", "stereo-black")
        self.check(f"1 lr=1, 9 lr=0, {DOWN.replace('sellvds', 'mode-3d')}", "")
        self.check(BUILTIN.partition("630 light=1,")[2], "", model="v500dk1")
        self.check(f"5 light=0, 6 mode-3d=0, 305 {STOPPED}, 306 {HALF}, 700 light=1", "",
                   model="v500dk1")
        self.check(f"5 {FULL}, 9 light=0, 309 {STOPPED}, 310 vbl=0", "", model="v500dk1")

    def test_a_picture_that_was_adopted_from_the_bootloader(self):
        self.check(f"1 may-start, 2 started, {DOWN}", "")

    def test_a_bootloaders_picture_that_was_turned_off(self):
        rules = self.check(f"1 light=0, 2 sellvds=0, 3 vcc=0, {UP}", "", "--power-off-ms=90")
        self.assertEqual((rules["t4"]["worst"], rules["t5"]["worst"]), (97, 500))

    def test_a_first_write_of_0_at_power_up_is_not_a_fall(self):
        self.check(CYCLE.replace("101 sellvds=1", "101 sellvds=1, 102 mode-3d=0, 103 ld-en=0"), "")


class TestFiles(CheckerTestCase):
    EARLY = trace("1 off -> powering, " + CYCLE.replace("630", "620"))

    def test_variations_and_surroundings(self):
        def report(prefix):
            return lambda text: re.sub(r"(?m)^", prefix, "KTAP version 1\n1..2\nok 1 modes\n"
                                       + "[    3.100000] panel: 1,2,3\n" * 4000 + text + "ok 2")

        expected = self.assert_broken(self.EARLY, "t5")
        for name, vary in (ANY_FILE | {
                "report": report(""), "KTAP": report("# "), "run_kselftest": report("# # "),
                "terminal": lambda text: "$ cat trace\n" + text,
                "trace_pipe": lambda text: re.sub(r"(?m)^#.*\n", "", text),
                "trace-cmd": lambda text: re.sub(r"(itv_\w+:)", r"\1      ", text),
                "perf": lambda text: text.replace("itv_", "panel_innolux_tv:itv_"),
                "other events": lambda text: text + " sh-1 [000] 50.000001: sched_wakeup: x\n",
        }).items():
            with self.subTest(name):
                self.assertEqual(self.report(vary(self.EARLY))["rules"], expected)

    def test_several_panels(self):
        text = trace(CYCLE, "soc:left") + self.EARLY
        self.assert_broken(text, "", "--device", "soc:left")
        self.assert_broken(text, "t5", "--device", "panel")
        self.assert_refused(text, "the panels 'soc:left', 'panel'; choose one with --device")
        self.assert_refused(text, "no 'left', only 'soc:left', 'panel'", "--device", "left")

    def test_lost_events_never_pass(self):
        whole = trace(CYCLE)
        self.assert_broken(whole, "")
        self.assert_refused(trace(CYCLE, lost=3), "line 3: the kernel lost 3 events")
        for mark in ("CPU:1 [LOST 12 EVENTS]", "CPU:0 [LOST EVENTS]", "CPU:1 [7 EVENTS DROPPED]",
                     "##### CPU 1 buffer started ####"):
            self.assert_refused(f"{whole}{mark}\n", "line 17: the kernel lost events")
        cut = re.sub(r".*sellvds=0\n", "", whole)
        for text in (cut, cut + trace(CYCLE, "other")):
            self.assert_refused(text, "line 3: the trace has 10 of the 11 events")
        self.assert_refused(trace(UP) + trace(DOWN), "line 16: a second recording of 'panel'")

    def test_damage(self):
        for old, new, message in (("40.130000", "40130000", "line 9: 'kworker"),
                                  ("40.130000", "40.001000", "line 9: time goes back"),
                                  ("started", "star", "line 9: itv_video cannot say 'star'"),
                                  ("light=1", "lamp=1", "line 10: itv_edge cannot say 'lamp=1'"),
                                  ("itv_", "other_", "no event of panel_innolux_tv")):
            self.assert_refused(trace(CYCLE).replace(old, new), message)
        self.assert_refused(trace("1 off -> on"), "the trace has no edge of 'panel'")

    def test_options_that_are_not_for_a_trace(self):
        for options, message in ((["--sample-rate=1k"], "not for a trace"),
                                 (["--invert=light"], "logical level"),
                                 ([self.file(vcd("vbl"), "other")], "without other files")):
            self.assert_refused(self.EARLY, message, *options)
        self.assert_refused(vcd("vcc"), "--device is for a trace", "--device=panel")
        self.assert_broken(self.EARLY, "", "--channel=light=")
