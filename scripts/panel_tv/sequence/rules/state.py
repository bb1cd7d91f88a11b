# SPDX-License-Identifier: GPL-2.0
"""The present level of each signal, and who is told of its edges."""

from collections import defaultdict
from collections.abc import Callable

from ..capture import Instant

Handler = Callable[[Instant], None]
# A signal, and whether it goes high.
Edge = tuple[str, bool]

# Events, which have no level. START comes once the first levels are known.
START = ("start", True)
STOP = ("stop", True)


def rise(signal: str) -> Edge:
    return signal, True


def fall(signal: str) -> Edge:
    return signal, False


class Bus:
    def __init__(self, present: set[str]) -> None:
        self.present = present
        self.level: dict[str, float] = defaultdict(float)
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
        """A number "rises" whenever it takes a new value other than 0."""
        if self.level[signal] != value:
            self.level[signal] = value
            for handler in self._handlers[signal, value != 0]:
                handler(time)
