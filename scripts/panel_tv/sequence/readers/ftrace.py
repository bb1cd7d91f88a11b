# SPDX-License-Identifier: GPL-2.0
"""Find the driver's events in the kernel's text trace, and make sure that none is lost.

The trace may stand among other text, and its lines may have a prefix, as in the selftest's report.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..capture import SECOND, BadInput, quoted
from .text import Lines

_NAMES = "edge|pwm|i2c|video|state"
_EVENT_NAME = re.compile(rf"\bitv_(?:{_NAMES}): ", re.I)
# The groups are the seconds, their fraction, the event's name, the device and the other fields.
# perf puts the name of the trace system before that of the event.
_EVENT = re.compile(r"(?<!\S)(\d{1,12})\.(\d{1,9}):\s+(?:\w+:)?"
                    rf"itv_({_NAMES}):\s+(\S+)\s+(.*)", re.I)
_ANY_EVENT = re.compile(r"\d\.\d+: ")
_HEADER = re.compile(r"entries-in-buffer/entries-written: *(\d{1,18})/(\d{1,18})", re.I)
# These are the ways in which the trace file, trace_pipe and trace-cmd report lost events.
_LOSS = re.compile(r"CPU:\s*\d+ \[(?:LOST (?:\d+ )?EVENTS|(?:\d+ )?EVENTS DROPPED)\]"
                   r"|#+ CPU \d+ buffer started #+", re.I)
_ADVICE = "so there is no verdict; record again with a larger buffer_size_kb"


class Event(NamedTuple):
    line: int
    # The line number of the header above the event. It tells one recording from the next.
    recording: int
    time: int
    name: str
    device: str
    fields: str


def _check_count(header: int, expected: int, found: int) -> None:
    if found < expected:
        raise BadInput(f"the trace has {found} of the {expected} events that its header counts, so "
                       "there is no verdict; give it whole", header)


def events(lines: Lines) -> Iterator[Event]:
    """Yield the driver's events. All events are counted, to compare with the header's count."""
    header = expected = found = 0
    for number, line in lines:
        if match := _EVENT.search(line):
            found += 1
            time = int(match[1]) * SECOND + int(match[2].ljust(9, "0"))
            yield Event(number, header, time, match[3].lower(), match[4],
                        " ".join(match[5].lower().split()))
        elif _EVENT_NAME.search(line):
            raise BadInput(f"{quoted(line.strip())} is no whole event with a time in seconds; "
                           "record with the trace_clock boot and the default format", number)
        elif _LOSS.search(line):
            raise BadInput(f"the kernel lost events, {_ADVICE}", number)
        elif match := _HEADER.search(line):
            _check_count(header, expected, found)
            header, expected, found = number, int(match[1]), 0
            if int(match[2]) > expected:
                raise BadInput(f"the kernel lost {int(match[2]) - expected} events, {_ADVICE}",
                               number)
        elif _ANY_EVENT.search(line):
            found += 1
    _check_count(header, expected, found)
