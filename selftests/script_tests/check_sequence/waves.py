# SPDX-License-Identifier: GPL-2.0
"""Write waveforms for the sequence checker's tests, and run the checker on them.

A wave is written as text. "@12.5" sets the time in ms, "vcc" is a rise, "-vcc" a fall and
"pwm_duty=50" a value. What comes before the first time is a level; other signals start low.
"""

import io
import json
import tempfile
import unittest
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from panel_tv.sequence.cli import main

# A whole legal cycle of a V500DK1 in 3D, close to every minimum.
CYCLE = ("@100 vcc sellvds ld_en mode_3d @111 lvds vbl @212 pwm_hz=160 pwm_duty=100 @752 blon "
         "@760 lr @768 -lr @776 lr @784 -lr @1000 -blon @1201 -lvds -sellvds -ld_en -mode_3d -vcc "
         "@1301 pwm_duty=0 -vbl @1400")
# The same with only the wires that a small analyser has, and with the light 100 ms early.
GOOD = "@100 vcc @112 lvds @620 light @900 -light @1105 -lvds @1108 -vcc @2120 vcc @2135 lvds @2200"
EARLY = GOOD.replace("@620", "@520")


def parse(wave):
    """The first levels, the changes as (us, signal, value), and the end."""
    levels, changes, time = {}, [], None
    for word in wave.split():
        if word[0] == "@":
            time = round(float(word[1:]) * 1000)
            continue
        signal, _, value = word.lstrip("-").partition("=")
        value = value or ("0" if word[0] == "-" else "1")
        if time is None:
            levels[signal] = value
        else:
            levels.setdefault(signal, "" if signal == "i2c_data" else "0")
            changes.append((time, signal, value))
    return levels, changes, time or 0


def vcd(wave, board=True, timescale="1us", ticks_per_us=1, offset=0):
    levels, changes, end = parse(wave)
    codes = {signal: chr(33 + i) for i, signal in enumerate(levels)}
    kinds = {"pwm_duty": "real 64", "pwm_hz": "real 64", "i2c_data": "string 1"}

    def change(signal, value):
        if signal in kinds:
            return f"{kinds[signal][0]}{value} {codes[signal]}"
        return value + codes[signal]

    def stamp(us):
        return f"#{round((us + offset) * ticks_per_us)}"

    lines = ["$version virtual-board $end"] * board
    lines += [f"$timescale {timescale} $end", "$scope module top $end"]
    lines += [f"$var {kinds.get(name, 'wire 1')} {code} {name} $end"
              for name, code in codes.items()]
    lines += ["$upscope $end", "$enddefinitions $end", stamp(0), "$dumpvars"]
    lines += [change(*level) for level in levels.items()] + ["$end"]
    now = 0
    for time, signal, value in changes:
        lines += [stamp(time)] * (time != now) + [change(signal, value)]
        now = time
    return "\n".join(lines + [stamp(end)] * (end != now)) + "\n"


def samples(wave, rate):
    """The signals' names, and their levels at each sample."""
    levels, changes, end = parse(wave)
    changes.reverse()
    rows = []
    for index in range(end * rate // 10**6):
        while changes and changes[-1][0] * rate <= index * 10**6:
            _, signal, levels[signal] = changes.pop()
        rows.append(tuple(levels.values()))
    return list(levels), rows


def toggling(signal, start, stop, period, duty=50):
    """A square wave, in ms. It is cut off at its stop, as a real one is."""
    words, count = [], 0
    while (rise := start + count * period) < stop:
        words.append(f"@{rise:.3f} {signal} @{min(rise + period * duty / 100, stop):.3f} -{signal}")
        count += 1
    return " ".join(words)


def merged(*waves):
    """Several waves on one time axis."""
    parts = [parse(wave) for wave in waves]
    words = [f"{signal}={value}" for levels, _, _ in parts for signal, value in levels.items()
             if value != "0" or not any(signal in other and other[signal] != "0"
                                        for other, _, _ in parts)]
    changes = sorted((change for _, each, _ in parts for change in each), key=lambda c: c[0])
    words += [f"@{time / 1000} {signal}={value}" for time, signal, value in changes]
    return " ".join(words + [f"@{max(end for _, _, end in parts) / 1000}"])


class Case(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        self.dir = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def file(self, content, name="capture"):
        path = self.dir / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def run_checker(self, *args):
        out, err = io.StringIO(), io.StringIO()
        with redirect_stdout(out), redirect_stderr(err):
            try:
                status = main([str(arg) for arg in args])
            except SystemExit as stop:
                status = stop.code
        return status, out.getvalue(), err.getvalue()

    def report(self, content, *options, model="v500dk1"):
        """The JSON report, with its rules keyed by id."""
        status, out, err = self.run_checker(model, self.file(content), "--json", *options)
        self.assertTrue(out, err)
        report = json.loads(out)
        self.assertEqual(status, 1 if report["broken"] else 0 if report["checked"] else 2)
        return report | {"rules": {rule["id"]: rule for rule in report["rules"]}}

    def assert_broken(self, content, ids, *options, model="v500dk1"):
        report = self.report(content, *options, model=model)
        self.assertEqual(sorted(report["broken"]), sorted(ids.split()))
        return report["rules"]

    def assert_refused(self, content, message, *options, model="v500dk1"):
        status, out, err = self.run_checker(model, self.file(content), *options)
        self.assertEqual((status, out), (2, ""))
        self.assertIn(message, err)
