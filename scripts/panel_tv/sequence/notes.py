# SPDX-License-Identifier: GPL-2.0
"""The notes that tell users what they should know about a capture before they trust its verdict."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from .capture import MS, Change, Channel, Value, quoted

_MOST_NAMES_LISTED = 16
# A longer time between samples than this, which is half of the shortest limit, gets a note.
_LONGEST_STEP = 5 * MS
# At 160 Hz, a sample of this length is 1.6% of the PWM's period.
_LONGEST_STEP_FOR_PWM = MS // 10
# lvds looks like a clock or a sync if this many edges in a row come this soon after the last.
_CLOCK_EDGES = 10
_CLOCK_INTERVAL = 50 * MS


class Notes:
    def __init__(self) -> None:
        self.lines: list[str] = []
        # The signals whose threshold makes no sense. While there is one, the capture cannot pass.
        self.bad_thresholds: list[str] = []
        # The signals whose edges are only noise. No rule uses them, and the capture cannot pass.
        self.noisy: list[str] = []
        self.is_trace = False

    def add(self, line: str) -> None:
        if line not in self.lines:
            self.lines.append(line)

    def add_unused_channels(self, names: Sequence[str], channels: Mapping[int, Channel]) -> None:
        unused = [quoted(name) for index, name in enumerate(names) if index not in channels]
        if len(unused) > _MOST_NAMES_LISTED:
            unused[_MOST_NAMES_LISTED:] = ["..."]
        if unused:
            self.add("channels not used (see --channel): " + ", ".join(unused))

    def add_slow_sampling(self, step: int, has_pwm: bool) -> None:
        if step > _LONGEST_STEP:
            self.add(f"samples are {step / MS:g} ms apart, so a gap that misses its limit by "
                     "less than that passes")
        if has_pwm and step > _LONGEST_STEP_FOR_PWM:
            self.add("sample at 10 kHz or more to judge the PWM's duty and frequency")

    def watch_lvds(self, changes: Iterable[Change]) -> Iterator[Change]:
        """Pass the changes on, and add a note if lvds toggles like a clock."""
        quick_edges = last_edge = 0
        level: Value = 0
        for change in changes:
            at, signal, value = change
            if signal == "lvds" and value != level:
                quick_edges = quick_edges + 1 if at.time - last_edge < _CLOCK_INTERVAL else 0
                last_edge, level = at.time, value
                if quick_edges == _CLOCK_EDGES:
                    self.add("lvds toggles; if it is a clock, DE or sync line, give it as lvds_raw")
            yield change
