# SPDX-License-Identifier: GPL-2.0
"""A light that is chopped for dimming is on between its pulses.

A pause is chopping if it is short, and so is a pulse beside it. A lone pause is darkness.
"""

from collections.abc import Iterable, Iterator

from ..capture import END, MS, Change, Value
from ..notes import Notes
from ..signals import CHOPPED

# Slower dimming would flicker, and the driver goes dark for longer than this to move a pin.
_SHORT = 25 * MS


def _bridged(held: list[Change], signal: str) -> Iterator[Change]:
    """The changes begin with a pause's fall, and hold its rise."""
    for change in held:
        at, name, value = change
        if name != signal:
            yield change
        elif signal == "blon":
            # BLON's own rules forbid chopping, so they must still see its edges.
            yield from (change, (at, CHOPPED, 0)) if value else ((at, CHOPPED, 1), change)


def bridge(changes: Iterable[Change], signal: str, notes: Notes) -> Iterator[Change]:
    # From a fall on, until it is known what kind of pause that begins.
    held: list[Change] = []
    level: Value | None = None
    last_edge: int | None = None
    after_short_pulse = False

    for change in changes:
        at, name, value = change
        soon = last_edge is not None and at.time - last_edge <= _SHORT
        if held and (not soon or name == END):
            yield from held
            held = []
        if name == signal and level is None:
            level = value
        elif name == signal and value != level:
            level, last_edge = value, at.time
            if held and (after_short_pulse or not value):
                notes.add(f"{signal} is chopped; the light counts as on between its pulses")
                yield from _bridged(held + [change] if value else held, signal)
                held = []
                if value:
                    continue
            if not value:
                held, after_short_pulse = [change], soon
                continue
        if held:
            held.append(change)
        else:
            yield change
    yield from held
