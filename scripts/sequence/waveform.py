# SPDX-License-Identifier: GPL-2.0
"""A file's channels, turned into the one ordered stream of signals that the rules expect."""

from collections.abc import Mapping

from .capture import Capture, Channel
from .notes import about_channels, watch_lvds
from .order import most_lenient
from .raw import decode
from .signals import RAW, provided


class Waveform:
    def __init__(self, capture: Capture, channels: Mapping[int, Channel]) -> None:
        carried = {channel.signal for channel in channels.values()}
        raw = carried & RAW.keys()
        self.signals = {each for signal in carried for each in provided(signal)}
        # Complete only once the changes have been read.
        self.notes = about_channels(capture, channels)
        self.changes = capture.changes(channels)
        self.slack = 0
        if capture.exact and not raw:
            return

        # Each edge is seen up to a sample late, so a gap is out by less than one sample.
        self.slack = capture.period - 1
        if "lvds" in carried:
            self.changes = watch_lvds(self.changes, self.notes)
        if raw:
            self.changes = decode(self.changes, raw, capture.period)
        self.changes = most_lenient(self.changes)
