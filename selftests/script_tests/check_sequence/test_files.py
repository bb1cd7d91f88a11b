# SPDX-License-Identifier: GPL-2.0
"""Ordinary variations of a file give the same report, and damage is reported with its line."""

import gzip
import random
import re

from .checker import CheckerTestCase
from .waves import CYCLE, EARLY, sampled, samples, vcd

VCD = sampled(EARLY)
NAMES, ROWS = samples(EARLY, 1000)
# A CSV file with a row for each sample, and one with a row for each change.
UNTIMED = "; Samplerate: 1 kHz\n" + "".join(",".join(row) + "\n" for row in [NAMES, *ROWS])
TIMED = f"Time [s],{','.join(NAMES)}\n" + "".join(
    f"{i / 1000:.3f},{','.join(row)}\n" for i, row in enumerate(ROWS)
    if not i or row != ROWS[i - 1])

# Each variation is a function that rewrites the text of a file.
ANY_FILE = {
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "Ctrl-Z": lambda text: text + "\x1a",
    "blank lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "padded lines": lambda text: text.replace("\n", " \n  "),
    "upper case": str.upper,
    **{name: lambda text, name=name: text.encode(name)
       for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
}
VCD_ONLY = {
    "one line": lambda text: text.replace("\n", " "),
    "a word a line": lambda text: text.replace(" ", "\n"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "comments": lambda text: text.replace("\n#9", "\n$comment 1! #3\nx $end\n#9"),
    "code page": lambda text: ("$date M\xe4rz $end\n"
                               + text.replace("1us", "1\xb5s")).encode("cp1252"),
    "vectors": lambda text: re.sub(r"(?m)^([01])", r"b\1 ", text),
    "weak levels": lambda text: re.sub(r"(?m)^1", "H", re.sub(r"(?m)^0", "L", text)),
    "floating at first": lambda text: text.replace("$dumpvars\n0", "$dumpvars\nz"),
    "unknown at first": lambda text: text.replace("$dumpvars\n0", "$dumpvars\nx"),
    "two scopes": lambda text: text.replace("$upscope", "$var wire 1 ! vcc $end $upscope"),
    "no dumpvars": lambda text: text.replace("$dumpvars\n", "").replace("\n$end\n", "\n"),
    "no last time": lambda text: text[:text.rindex("#")],
}
CSV_ONLY = {
    **{f"separator {each!r}": lambda text, each=each: text.replace(",", each)
       for each in (";", "\t", "|", ", ")},
    "spaces": lambda text: text.replace(",", " ").replace("Time [s]", "Time[s]"),
    "decimal comma": lambda text: text.replace(",", ";").replace(".", ","),
    "quotes": lambda text: re.sub(r"[^,\n]+", r'"\g<0>"', text.replace('"', "")),
    "trailing separator": lambda text: text.replace("\n", ",\n"),
    "unused columns": lambda text: text.replace("\n", ",,\n").replace("light,,", "light,Notes,"),
    "remarks": lambda text: text.replace("\n", ",fine\n"),
    "empty rows": lambda text: text.replace("\n", "\n,,\n"),
    "title": lambda text: "sep=,\nBench 2, first try\n" + text,
    "words": lambda text: re.sub(r"(?m)(?<=,)1(?=,|$)", "TRUE", text),
    "columns reversed": lambda text: "\n".join(",".join(line.split(",")[::-1])
                                               for line in text.split("\n")),
}


class TestVariations(CheckerTestCase):
    def check(self, text, variations):
        expected = self.assert_broken(text, "t5")
        self.assertEqual(expected["t5"]["worst"], 408)
        for name, vary in variations.items():
            with self.subTest(name):
                self.assertEqual(self.report(vary(text))["rules"], expected)

    def test_vcd(self):
        self.check(VCD, ANY_FILE | VCD_ONLY)

    def test_csv_with_a_row_for_each_sample(self):
        self.check(UNTIMED, ANY_FILE | CSV_ONLY)

    def test_csv_with_a_row_for_each_change(self):
        self.check(TIMED, ANY_FILE | CSV_ONLY)

    def test_time_headings(self):
        for heading, scale in (("Time (ms)", 1), ("time_us", 1000), ("t [\xb5s]", 1000),
                               ("nanoseconds", 10**6), ("Timestamp s", 0.001)):
            table = f"{heading},vcc,lvds\n{-5 * scale},0,0\n0,1,0\n{12 * scale},1,1\n"
            self.assertEqual(self.assert_broken(table, "")["t2-min"]["worst"], 12, heading)

    def test_a_row_of_units(self):
        table = "Time,vcc,lvds\n(ms),(V),(V)\n\n-5,0,0\n0,1,0\n12,1,1\n"
        self.assertEqual(self.assert_broken(table, "")["t2-min"]["worst"], 12)

    def test_a_time_with_no_unit_is_not_guessed(self):
        table = TIMED.replace("Time [s]", "Time")
        self.assert_refused(table, "line 2: the column 'Time' has no unit; give --time-unit")
        self.assert_broken(table, "t5", "--time-unit", "s")


class TestDamage(CheckerTestCase):
    def test_vcd(self):
        for old, new, message in (
                ("$timescale 1us $end\n", "", "line 6: the header has no $timescale"),
                ("1us", "1 week", "line 1: the timescale '1 week'"),
                ("1us", "0 us", "line 1: the timescale '0 us'"),
                ("! vcc $end", "! vcc", "line 4: $var comes before the $end of line 3's '$var'"),
                ("1 ! vcc", "vcc", "line 3: $var needs"),
                ("$enddefinitions $end\n", "", "line 7: '#0' where the header needs"),
                (" lvds ", " VCC ", "both 'vcc' and 'VCC' give vcc"),
                ("#112000", "#99", "line 16: time goes back from #100000 to #99"),
                ("#112000", "#1e5", "line 16: the time '#1e5' is not a whole number"),
                ("#112000", "1?", "line 16: no $var declares the identifier '?'"),
                ("#112000", "#112000 x! #112001 1!", "line 16: vcc goes to x"),
                ("#112000", "b10 !", "line 16: vcc is 2, not 0 or 1"),
                ("#112000", "rhot !", "line 16: vcc has the value 'hot'"),
                ("#112000", "oops", "line 16: 'oops' is neither a time nor a value change"),
                ("#112000", "$dumpoff", "line 16: $dumpoff"),
                ("#2200000", "b1", "'b1' has no identifier"),
                ("#2200000", "$comment", "a $comment has no $end")):
            with self.subTest(new):
                self.assert_refused(VCD.replace(old, new), message)

    def test_impossible_numbers(self):
        for value in ("101", "-1", "nan"):
            self.assert_refused(vcd(f"@5 pwm_duty={value}"), f"line 12: pwm_duty cannot be {value}")

    def test_impossible_numbers_in_a_csv_file(self):
        for signal, value in (("pwm_duty", "101"), ("pwm_duty", "-1"), ("pwm_hz", "inf")):
            self.assert_refused(f"Time [s],{signal}\n0,50\n1,{value}\n",
                                f"line 3: {signal} cannot be {value}")

    def test_vcd_cut_short(self):
        self.assert_refused(VCD[:VCD.index("$upscope")], "line 5: the file ends before $enddef")
        self.assert_refused(VCD[:VCD.index("#0")], "line 7: the file ends before any signal")

    def test_csv(self):
        for new, message in (("0.112,1,1", "line 4: the row has 3 cells, not 4"),
                             ("0.112,1,,0", "line 4: lvds is '', not a number"),
                             ("0.112,1,7,0", "line 4: lvds is 7, not 0 or 1"),
                             ("0.012,1,1,0", "line 4: time goes back, to '0.012'"),
                             ("#VALUE!,1,1,0", "line 4: the time is '#VALUE!', not a number"),
                             ("inf,1,1,0", "line 4: the time is 'inf', not a number")):
            self.assert_refused(TIMED.replace("0.112,1,1,0", new), message)
        self.assert_refused(UNTIMED.replace("1 kHz", "fast"), "line 1: the sample rate 'fast'")

    def test_a_row_with_a_bad_time_is_not_taken_for_a_heading_or_a_comment(self):
        for cell in ("NaN", "n/a", "#N/A", "0 s", ""):
            for separator in ",;":
                self.assert_refused(TIMED.replace("0.000", cell).replace(",", separator),
                                    f"line 2: the time is {cell!r}, not a number")

    def test_files_that_are_not_captures(self):
        for content, message in (("", "line 1: the file is empty"),
                                 ("Dear\nreader\n", "line 2: found neither a VCD header nor"),
                                 (b"\x7fELF\2\1\1\0\0", "line 1: this is binary data"),
                                 (gzip.compress(VCD.encode()), "line 1: this is compressed"),
                                 ("$date\n" + "x" * 2**21, "line 2: the line is longer")):
            self.assert_refused(content, message)

    def test_random_damage_never_crashes(self):
        rng = random.Random(1)
        statuses = set()
        raw = sampled(CYCLE.replace(" lr", " pwm").replace("-lr", "-pwm").replace("pwm_", "x_"))
        captures = vcd(CYCLE), raw, TIMED, UNTIMED[:200]
        for _ in range(1500):
            data = bytearray(rng.choice(captures).encode())
            for _ in range(rng.randint(1, 3)):
                at = rng.randrange(len(data))
                data[at:at + rng.randint(0, 4)] = rng.choices(
                    b'01#$,;"xrbse.- \n\0\xff', k=rng.randint(0, 3))
            status, _, err = self.run_checker("v500dk1", self.file(bytes(data)), "--timeline",
                                              "--svg", self.dir / "out.svg")
            self.assertEqual(status == 2, bool(err), data)
            statuses.add(status)
        self.assertEqual(statuses, {0, 1, 2})
