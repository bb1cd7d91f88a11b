# SPDX-License-Identifier: GPL-2.0
"""A capture that is ten times as long takes ten times the work, and no more memory.

The work is counted in function calls, and not timed, so that the machine's load has no effect.
If this module is run with a number of power cycles, it prints a VCD file of that length.
"""

import os
import sys
import tracemalloc
from contextlib import redirect_stdout
from unittest.mock import patch

from panel_tv.sequence.readers.vcd import Vcd

from .checker import CheckerTestCase, exit_status
from .exports import recorded, rigol_ds1000z
from .waves import merged, parse, samples, toggling, vcd

LENGTH = 4000
# This cycle breaks T5, so that a long capture also has many breaks for the diagram to keep.
PLAIN = f"@100 vcc @112 lvds @500 light @2700 -light @2950 -lvds -vcc @{LENGTH}"
STEREO = merged(PLAIN, "@100 mode_3d @2950 -mode_3d", toggling("lr", 120, 2900, 1000 / 60))
TOGGLING = merged(PLAIN.replace("-lvds", "").replace("lvds", ""),
                  toggling("lvds_raw", 112, 2950, 16),
                  toggling("pwm", 200, 1000, 6.25, 30), toggling("pwm", 1000, 2000, 6.25, 60))


def repeated(wave, cycles):
    changes = parse(wave)[1]
    return " ".join(f"@{time / 1000 + cycle * LENGTH:.3f} {signal}={value}"
                    for cycle in range(cycles) for time, signal, value in changes)


def table(cycles):
    names, rows = samples(PLAIN, 250)
    return "; Samplerate: 250 Hz\n" + "\n".join(map(",".join, [names, *rows * cycles]))


class TestStreaming(CheckerTestCase):
    def run_with_all_output(self, path):
        with open(os.devnull, "w") as sink, redirect_stdout(sink):
            status = exit_status("v500dk1", path, "--timeline", "--svg", self.dir / "out.svg")
        self.assertEqual(status, 1)

    def peak_bytes(self, path):
        tracemalloc.start()
        try:
            self.run_with_all_output(path)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    def calls(self, path):
        count = 0

        def count_call(*_):
            nonlocal count
            count += 1

        sys.setprofile(count_call)
        try:
            self.run_with_all_output(path)
        finally:
            sys.setprofile(None)
        return count

    def check(self, capture, cycles):
        short = self.file(capture(cycles), "short")
        long = self.file(capture(10 * cycles), "long")
        self.run_with_all_output(short)
        # Memory grows until the diagram's columns, a chunk of text, the cache of numbers and the
        # kept samples are full. These are made small enough for the short capture to fill them.
        with (patch("panel_tv.sequence.output.recorder._COLUMNS", 16),
              patch("panel_tv.sequence.readers.text._CHUNK_SIZE", 16384),
              patch("panel_tv.sequence.samples.number_cache._SLOT_BITS", 4),
              patch("panel_tv.sequence.samples.survey._MOST_SAMPLES", 512)):
            self.assertLess(self.peak_bytes(long), 1.5 * self.peak_bytes(short))
        self.assertGreater(10.5 * self.calls(short), self.calls(long))
        self.assertLess((self.dir / "out.svg").stat().st_size, 250_000)

    def test_exact_vcd(self):
        self.check(lambda cycles: vcd(repeated(STEREO, cycles)), 30)

    def test_sampled_vcd_with_toggling_lines(self):
        self.check(lambda cycles: vcd(repeated(TOGGLING, cycles), exact=False), 12)

    def test_csv(self):
        self.check(table, 30)

    def test_oscilloscope_csv(self):
        def capture(cycles):
            text = rigol_ds1000z(recorded(repeated(PLAIN, cycles), step=16))
            return text.replace("CH1,CH2,CH3", "vcc,lvds,light")

        self.check(capture, 5)

    def test_a_header_is_not_searched_for_each_net(self):
        compared = 0

        class Word(str):
            __hash__ = str.__hash__

            def __eq__(self, other):
                nonlocal compared
                compared += 1
                return str.__eq__(self, other)

            def split(self):
                return [Word(word) for word in str.split(self)]

        nets = [f"$var wire 1 n{i} net{i} $end" for i in range(2000)]
        lines = map(Word, ["$timescale 1us $end", *nets, *nets, "$enddefinitions $end"])
        self.assertEqual(len(Vcd(enumerate(lines), None).names), len(nets))
        # Each net is declared twice, so its name must be compared at least once.
        self.assertIn(compared // len(nets), range(1, 10))

    def test_a_header_of_many_nets(self):
        def calls(count):
            nets = "".join(f"$var wire 1 n{i} top/net{i} $end\n" for i in range(count))
            return self.calls(self.file(vcd(PLAIN).replace("$upscope", nets + "$upscope")))

        self.assertLess(calls(3000), 10.5 * calls(300))


if __name__ == "__main__":
    sys.stdout.write(vcd(repeated(STEREO, int(sys.argv[1]))))
