# SPDX-License-Identifier: GPL-2.0
"""Tell a VCD file, a CSV file and a trace apart by their contents, and open the right reader."""

import re
from contextlib import ExitStack
from itertools import islice

from ..capture import BadInput, Capture, FileOptions
from .text import Text
from .vcd import Vcd

_TRACE_EVENT = re.compile("itv_(?:edge|video|state|pwm|i2c): ")
# Other text may come before a trace, as it does in the selftest's report. This much is searched.
_LONGEST_REPORT = 4 << 20
_MOST_BLANK_LINES = 100_000


def _is_trace(text: Text) -> bool:
    searched = 0
    for part, _ in text.texts():
        # Both marks of a trace have a colon, so rows of numbers are spared the slower search.
        if ":" in part:
            lowered = part.lower()
            if "# tracer: " in lowered or _TRACE_EVENT.search(lowered):
                return True
        searched += len(part)
        if searched > _LONGEST_REPORT:
            break
    return False


def _first_line(text: Text) -> tuple[int, str]:
    for number, line in text.lines():
        # sigrok-cli prints a META line ahead of either format when it converts a file.
        if line.strip() and not line.upper().startswith("META "):
            return number, line
        if number > _MOST_BLANK_LINES:
            raise BadInput("the file has only blank lines up to here", number)
    raise BadInput("the file is empty", 1)


def open_capture(text: Text, options: FileOptions, files: ExitStack) -> Capture:
    """Read a file's header. The readers for traces and CSV files are imported only if needed."""
    number, line = _first_line(text)
    # A VCD file begins with a keyword such as $date. A terminal's log may begin with a "$ " prompt.
    is_vcd = re.match(r"\s*\$\S", line)
    if not is_vcd and _is_trace(text):
        from .trace import Trace
        return Trace(text, options)
    if options.device:
        raise BadInput("--device is for a trace of the driver, and this is none")
    if is_vcd:
        if options.time_unit:
            raise BadInput("--time-unit is for CSV; a VCD has its $timescale")
        return Vcd(islice(text.lines(last_pass=True), number - 1, None), options.period)
    from ..samples.csv_table import CsvTable
    return CsvTable(text, options, files)
