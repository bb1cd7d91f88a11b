# SPDX-License-Identifier: GPL-2.0
"""One line on a terminal that tells how far a long file has been read."""

import sys
import time

# In seconds. A short run shows nothing.
_FIRST_AFTER, _EVERY = 0.5, 0.2
_ERASE_LINE = "\r\x1b[K"


class Progress:
    def __init__(self) -> None:
        self._wanted = sys.stderr.isatty()
        self._shown = False
        self._due = time.monotonic() + _FIRST_AFTER

    def show(self, doing: str, done: int, size: int) -> None:
        """In bytes. A pipe has a size of 0."""
        if self._wanted and time.monotonic() >= self._due:
            amount = f"{min(100 * done // size, 100)}%" if size else f"{done >> 20} MiB"
            print(f"{_ERASE_LINE}{doing}: {amount}", end="", file=sys.stderr, flush=True)
            self._shown, self._due = True, time.monotonic() + _EVERY

    def stop(self) -> None:
        """Call before anything else is printed."""
        if self._shown:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
        self._wanted = self._shown = False
