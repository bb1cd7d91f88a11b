# SPDX-License-Identifier: GPL-2.0
"""What a user should know about their capture before trusting the verdict."""

from collections.abc import Iterable, Iterator, Mapping

from .capture import MS, Capture, Change, Channel, quoted

# At 160 Hz, a sample of this length is 1.6% of the period.
_SLOWEST_FOR_PWM = MS // 10


def about_channels(capture: Capture, channels: Mapping[int, Channel]) -> list[str]:
    notes = []
    unused = [quoted(name) for index, name in enumerate(capture.names) if index not in channels]
    if unused:
        notes.append("channels not used (see --channel): " + ", ".join(unused[:16])
                     + ", ..." * (len(unused) > 16))
    if capture.period > MS and not capture.exact:
        notes.append(f"samples are {capture.period / MS:g} ms apart, so a gap that misses its "
                     "limit by less than that passes")
    if capture.period > _SLOWEST_FOR_PWM and any(c.signal == "pwm" for c in channels.values()):
        notes.append("sample at 10 kHz or more to judge the PWM's duty and frequency")
    return notes


def watch_lvds(changes: Iterable[Change], notes: list[str]) -> Iterator[Change]:
    """Pass the changes on, and add a note if lvds behaves like a clock."""
    quick = last = 0
    for change in changes:
        if change[1] == "lvds":
            quick = quick + 1 if change[0] - last < 50 * MS else 0
            last = change[0]
            note = "lvds toggles; if it is a clock, DE or sync line, give it as lvds_raw"
            if quick == 10 and note not in notes:
                notes.append(note)
        yield change
