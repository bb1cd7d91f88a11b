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
_MENTION = re.compile(rf"\bitv_(?:{_NAMES}): ", re.I)
# perf puts the system's name before the event's.
_EVENT = re.compile(r"(?<!\S)(\d{1,12})\.(\d{1,9}):\s+(?:\w+:)?"
                    rf"itv_({_NAMES}):\s+(\S+)\s+(.*)", re.I)
_ANY_EVENT = re.compile(r"\d\.\d+: ")
_HEADER = re.compile(r"entries-in-buffer/entries-written: *(\d{1,18})/(\d{1,18})", re.I)
# As the trace file, trace_pipe and trace-cmd say it.
_LOSS = re.compile(r"CPU:\s*\d+ \[(?:LOST (?:\d+ )?EVENTS|(?:\d+ )?EVENTS DROPPED)\]"
                   r"|#+ CPU \d+ buffer started #+", re.I)
_ADVICE = "so there is no verdict; record again with a larger buffer_size_kb"


class Event(NamedTuple):
    line: int
    # The line of the header above it, which tells one recording from the next.
    recording: int
    time: int
    name: str
    device: str
    fields: str


def _check_count(header: int, promised: int, found: int) -> None:
    if found < promised:
        raise BadInput(f"the trace has {found} of the {promised} events that its header counts, so "
                       "there is no verdict; give it whole", header)


def events(lines: Lines) -> Iterator[Event]:
    header = promised = found = 0
    for number, line in lines:
        if match := _EVENT.search(line):
            found += 1
            time = int(match[1]) * SECOND + int(match[2].ljust(9, "0"))
            yield Event(number, header, time, match[3].lower(), match[4],
                        " ".join(match[5].lower().split()))
        elif _MENTION.search(line):
            raise BadInput(f"{quoted(line.strip())} is no whole event with a time in seconds; "
                           "record with the trace_clock boot and the default format", number)
        elif _LOSS.search(line):
            raise BadInput(f"the kernel lost events, {_ADVICE}", number)
        elif match := _HEADER.search(line):
            _check_count(header, promised, found)
            header, promised, found = number, int(match[1]), 0
            if int(match[2]) > promised:
                raise BadInput(f"the kernel lost {int(match[2]) - promised} events, {_ADVICE}",
                               number)
        elif _ANY_EVENT.search(line):
            found += 1
    _check_count(header, promised, found)
