# SPDX-License-Identifier: GPL-2.0
"""Tell a VCD, a CSV file and a trace apart by what they hold, not by their names."""

import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice

from ..capture import BadInput, Header, Hints
from .text import Text
from .vcd import Vcd

_TRACE_MARK = re.compile("# tracer: |itv_(?:edge|video|state|pwm|i2c): ")
# So much other text may come before a trace, as it does in the selftest's report.
_LONGEST_REPORT = 4 << 20


@contextmanager
def blaming(file: str) -> Iterator[None]:
    """Name the file in an error."""
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{'standard input' if file == '-' else file}: {error}") from None


def _is_trace(text: Text) -> bool:
    searched = 0
    for _, chunk in text.chunks():
        if _TRACE_MARK.search(chunk.lower()):
            return True
        searched += len(chunk)
        if searched > _LONGEST_REPORT:
            break
    return False


def open_capture(text: Text, hints: Hints, files: ExitStack) -> Header:
    # sigrok-cli prints a META line ahead of either format when it converts a file.
    lines = ((number, line) for number, line in text.lines()
             if line.strip() and not line.upper().startswith("META "))
    number, line = next(lines, (1, ""))
    if not line:
        raise BadInput("the file is empty", number)
    # A log of a terminal may begin with the shell's prompt, "$ ".
    is_vcd = re.match(r"\s*\$\S", line)
    if not is_vcd and _is_trace(text):
        from .trace import Trace
        return Trace(text, hints)
    if hints.device:
        raise BadInput("--device is for a trace of the driver, and this is none")
    if is_vcd:
        if hints.time_unit:
            raise BadInput("--time-unit is for CSV; a VCD has its $timescale")
        return Vcd(islice(text.lines(last=True), number - 1, None), hints.period)
    from ..samples.csv_table import Table
    return Table(text, hints, files)
