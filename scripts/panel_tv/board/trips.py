# SPDX-License-Identifier: GPL-2.0
"""Judges a waveform in which a supply was made to trip.

No driver can keep the rules between the loss of a supply and its own response. So the waveform is
cut at each trip, and check-sequence judges the segments. In the segment that follows a trip, each
signal that the driver has turned off in time is off from the start. Any other is still on when the
supply falls, and so breaks its rule.
"""

import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from .faults import Injection
from .instance import PanelInstance
from .judge import read, verdict

# After a trip of each rail, the driver has this long to turn off what depends on it. With VBL it
# takes 300 ms longer, because BLON must be off for that long before E_PWM (datasheets, 3.2.3).
_RESPONSE_MS = {"vcc": 100, "vbl": 400}

_END_OF_HEADER = "$enddefinitions $end\n"
# A value in the virtual board's VCD files: a bit, a real number or a string, and then its code.
_VALUE = re.compile(r"([01]|[rs]\S+ )(\w)")
_LOW = ("0", "r0.000000 ")


class _Change(NamedTuple):
    us: int
    value: str
    # The letter that stands for the signal.
    code: str


def _parse(body: str) -> tuple[list[_Change], int]:
    """Return the changes in the body of a VCD file, and the time at which it ends."""
    changes = []
    us = 0
    for line in body.splitlines():
        if line.startswith("#"):
            us = int(line[1:])
        elif match := _VALUE.fullmatch(line):
            changes.append(_Change(us, match[1], match[2]))
    return changes, us


def _segment_after(trip: _Change, response_ms: int, changes: Sequence[_Change]) -> list[_Change]:
    """Return the changes from a trip on, after an initial value for every signal."""
    deadline_us = trip.us + response_ms * 1000
    # For each signal, the index of the change that gives its initial value.
    first: dict[str, int] = {}
    for index, change in enumerate(changes):
        is_off_in_time = change.value in _LOW and change.us <= deadline_us
        if change.us < trip.us or (is_off_in_time and change.code != trip.code):
            first[change.code] = index

    levels = [changes[index]._replace(us=trip.us - 1) for index in first.values()
              if not changes[index].value.startswith("s")]
    return levels + [change for index, change in enumerate(changes)
                     if index > first.get(change.code, -1)]


def _segments(vcd: str, trips: Sequence[Injection]) -> Iterator[str]:
    """Yield the text of a VCD file for the time before the first trip, and after each."""
    header, _, body = vcd.partition(_END_OF_HEADER)
    rails = dict(re.findall(r"(\w) (vcc|vbl) \$end", header))
    changes, end_us = _parse(body)

    def text(segment: Sequence[_Change], until_us: int) -> str:
        lines = [f"#{change.us}\n{change.value}{change.code}\n" for change in segment
                 if change.us < until_us]
        return f"{header}{_END_OF_HEADER}{''.join(lines)}#{until_us}\n"

    for trip in trips:
        # A rail that several panels share falls for each of them, whichever one the fault names.
        falls = [change for change in changes if change.code in rails and change.value == "0"
                 and trip.earliest_us <= change.us <= trip.latest_us]
        if falls:
            yield text(changes, falls[0].us)
            changes = _segment_after(falls[0], _RESPONSE_MS[rails[falls[0].code]], changes)
    yield text(changes, end_us + 1)


def broken_rules(instance: PanelInstance, directory: Path,
                 trips: Sequence[Injection]) -> list[str]:
    """Return the rules that the waveform breaks, apart from the time just after each trip."""
    name = f"{instance.name}.vcd"
    broken = []
    with tempfile.TemporaryDirectory() as work:
        for segment in _segments(read(directory / name), trips):
            Path(work, name).write_text(segment)
            broken += verdict(instance, Path(work))["broken"]
    return list(dict.fromkeys(broken))
