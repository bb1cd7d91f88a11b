# SPDX-License-Identifier: GPL-2.0
"""What a user should know about their capture before trusting the verdict."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from .capture import MS, Change, Channel, Value, quoted

# Half of the shortest limit.
_SLOWEST = 5 * MS
# At 160 Hz, a sample of this length is 1.6% of the period.
_SLOWEST_FOR_PWM = MS // 10


class Notes:
    def __init__(self) -> None:
        self.lines: list[str] = []
        # Signals that switch, but whose threshold misses their edges. They allow no pass.
        self.missed: list[str] = []
        self.traced = False

    def add(self, line: str) -> None:
        if line not in self.lines:
            self.lines.append(line)

    def about_channels(self, names: Sequence[str], channels: Mapping[int, Channel],
                       period: int) -> None:
        unused = [name for index, name in enumerate(names) if index not in channels]
        if unused:
            self.add("channels not used (see --channel): " + ", ".join(map(quoted, unused[:16]))
                     + ", ..." * (len(unused) > 16))
        if period > _SLOWEST:
            self.add(f"samples are {period / MS:g} ms apart, so a gap that misses its limit by "
                     "less than that passes")
        if period > _SLOWEST_FOR_PWM and any(each.signal == "pwm" for each in channels.values()):
            self.add("sample at 10 kHz or more to judge the PWM's duty and frequency")

    def watch_lvds(self, changes: Iterable[Change]) -> Iterator[Change]:
        """Pass the changes on, and add a note if lvds behaves like a clock."""
        quick = last = 0
        level: Value = 0
        for change in changes:
            if change[1] == "lvds" and change[2] != level:
                quick = quick + 1 if change[0].time - last < 50 * MS else 0
                last, level = change[0].time, change[2]
                if quick == 10:
                    self.add("lvds toggles; if it is a clock, DE or sync line, give it as lvds_raw")
            yield change
