# SPDX-License-Identifier: GPL-2.0
"""One line on a terminal that shows how far a long file has been read."""

import sys
import time

# A run that is shorter than the first delay shows nothing.
_FIRST_DELAY_SECONDS = 0.5
_INTERVAL_SECONDS = 0.2
_ERASE_LINE = "\r\x1b[K"


class Progress:
    def __init__(self) -> None:
        # Python has no sys.stderr if the caller has closed standard error.
        self._enabled = sys.stderr is not None and sys.stderr.isatty()
        self._shown = False
        self._due = time.monotonic() + _FIRST_DELAY_SECONDS

    def show(self, activity: str, done: int, size: int) -> None:
        """done and size are in bytes. The size of a pipe is not known, and is given as 0."""
        if not self._enabled or time.monotonic() < self._due:
            return
        amount = f"{min(100 * done // size, 100)}%" if size else f"{done >> 20} MiB"
        print(f"{_ERASE_LINE}{activity}: {amount}", end="", file=sys.stderr, flush=True)
        self._shown = True
        self._due = time.monotonic() + _INTERVAL_SECONDS

    def stop(self) -> None:
        """Erase the line for good. Call this before anything else is printed."""
        if self._shown:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
        self._enabled = self._shown = False
