# SPDX-License-Identifier: GPL-2.0
"""Treat a backlight that is chopped for dimming as on from its first pulse to its last.

A pause is part of the chopping if it is short, and a pulse next to it is short too. A lone pause
means that the backlight is off, however short it is.
"""

from collections.abc import Iterable, Iterator

from ..capture import END, MS, Change, Value
from ..notes import Notes
from ..signals import CHOPPED

# Slower dimming would flicker. To change a pin, the driver turns the backlight off for longer.
_SHORT = 25 * MS


def _without_pause(changes: list[Change], signal: str) -> Iterator[Change]:
    """Pass on the changes from a pause's fall to its rise, so that the backlight stays on."""
    for change in changes:
        at, name, value = change
        if name != signal:
            yield change
        elif signal == "blon":
            # BLON's own rules forbid chopping, so they must still see its edges. For the other
            # rules, CHOPPED keeps the backlight on.
            if value:
                yield change
                yield at, CHOPPED, 0
            else:
                yield at, CHOPPED, 1
                yield change


def join_chopped_pulses(changes: Iterable[Change], signal: str, notes: Notes) -> Iterator[Change]:
    # From a fall on, changes are held back until it is known what kind of pause that fall begins.
    held: list[Change] = []
    level: Value | None = None
    last_edge: int | None = None
    after_short_pulse = False
    note = f"{signal} is chopped; the light counts as on between its pulses"

    for change in changes:
        at, name, value = change
        is_soon = last_edge is not None and at.time - last_edge <= _SHORT
        if held and (not is_soon or name == END):
            yield from held
            held = []

        is_edge = name == signal and level is not None and value != level
        if name == signal:
            level = value
        if is_edge:
            last_edge = at.time

        if is_edge and not value:
            if held:
                # A short pause has been followed by a short pulse.
                notes.add(note)
                yield from _without_pause(held, signal)
            held, after_short_pulse = [change], is_soon
        elif is_edge and held and after_short_pulse:
            # A short pulse has been followed by a short pause.
            notes.add(note)
            yield from _without_pause([*held, change], signal)
            held = []
        elif held:
            held.append(change)
        else:
            yield change
    yield from held
