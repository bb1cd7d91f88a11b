# SPDX-License-Identifier: GPL-2.0
"""The present level of each signal, and the handlers that are called at its edges."""

from collections import defaultdict
from collections.abc import Callable

from ..capture import Instant

Handler = Callable[[Instant], None]
# A signal's name, and True for its rise or False for its fall.
Edge = tuple[str, bool]

# These two are events, which are fired like edges but have no level. START comes once the first
# levels are known, and STOP at the end of the capture.
START = ("start", True)
STOP = ("stop", True)


def rise(signal: str) -> Edge:
    return signal, True


def fall(signal: str) -> Edge:
    return signal, False


class State:
    def __init__(self, signals: set[str]) -> None:
        # The signals that the capture has. Any other signal reads as low.
        self.signals = signals
        self.level: dict[str, float] = defaultdict(float)
        # The signals that have had an edge so far.
        self.changed: set[str] = set()
        self._handlers: dict[Edge, list[Handler]] = defaultdict(list)

    def on(self, edge: Edge, handler: Handler) -> None:
        """Handlers run in the order in which they were added, after the level has changed."""
        self._handlers[edge].append(handler)

    def on_change(self, signal: str, handler: Handler) -> None:
        self.on(rise(signal), handler)
        self.on(fall(signal), handler)

    def fire(self, edge: Edge, time: Instant) -> None:
        for handler in self._handlers[edge]:
            handler(time)

    def set(self, time: Instant, signal: str, value: float) -> None:
        """A numeric signal, such as the duty, "rises" at each change to a value other than 0."""
        if self.level[signal] != value:
            self.level[signal] = value
            self.changed.add(signal)
            self.fire((signal, value != 0), time)
