# SPDX-License-Identifier: GPL-2.0
"""Where the order of edges is not known, put them in the one that breaks the fewest rules."""

from collections.abc import Iterable, Iterator

from ..capture import END, Change
from ..signals import PINS, TEXT

# A signal, and those that may be high only while it is.
_CARRIES = {"vcc": (*PINS, "lvds", "i2c", "scl"), "lvds": ("i2c", "light", "blon"),
            "mode_3d": ("lr",), "i2c": (TEXT,), "vbl": ("sel", "pwm_duty", "blon"),
            "sel": ("pwm_duty",), "pwm_hz": ("pwm_duty",), "pwm_duty": ("blon",)}
# A signal, and those that must be still while it is high.
_FREEZES = {"lvds": ("sellvds", "odsel"), "light": ("mode_3d", "ld_en", "i2c"),
            "blon": ("mode_3d", "ld_en", "i2c", "sel", "pwm_duty")}
# Longer runs of overlapping edges are ordered piece by piece.
_MOST_PENDING = 64


def _belongs_before(first: Change, second: Change) -> bool:
    (_, one, one_high), (_, other, other_high) = first, second
    if one_high and other_high and other in _CARRIES.get(one, ()):
        return True
    # L/R's last edge may be a rise.
    if not other_high and one in _CARRIES.get(other, ()) and (not one_high or one == "lr"):
        return True
    return bool((other_high and one in _FREEZES.get(other, ()))
                or (not one_high and other in _FREEZES.get(one, ())))


def _take_next(pending: list[Change]) -> Change:
    """Of the edges that may have come first, take one that no other belongs before.

    Among equals, what falls does so before anything rises.
    """
    deadline = min(at.latest for at, _, _ in pending)
    firsts = {change[1]: change for change in reversed(pending)}
    ready = sorted((change for change in pending
                    if firsts[change[1]] is change and change[0].earliest <= deadline),
                   key=lambda change: (change[0].time, bool(change[2])))
    change = next((change for change in ready
                   if not any(_belongs_before(other, change) for other in pending
                              if other[0].earliest <= change[0].latest)), ready[0])
    pending.remove(change)
    at, signal, value = change
    return at._replace(time=min(at.time, deadline)), signal, value


def _knows_its_order(changes: list[Change]) -> bool:
    """No sampler sees a signal change twice at once."""
    return (len({at.time for at, _, _ in changes}) == 1
            and len({signal for _, signal, _ in changes}) < len(changes))


def _ordered(changes: Iterable[Change]) -> Iterator[Change]:
    pending: list[Change] = []
    reach = 0
    for change in changes:
        if pending and (change[0].earliest > reach or change[1] == END):
            if len(pending) > 1 and not _knows_its_order(pending):
                while len(pending) > 1:
                    yield _take_next(pending)
            yield from pending
            pending.clear()
        elif len(pending) == _MOST_PENDING:
            yield _take_next(pending)
        reach = max(reach, change[0].latest) if pending else change[0].latest
        pending.append(change)
    yield from pending


def most_lenient(changes: Iterable[Change]) -> Iterator[Change]:
    """An edge that has been moved takes the time of its new place, so that time never goes back."""
    now = None
    for at, signal, value in _ordered(changes):
        if now is not None and at.time < now:
            at = at._replace(time=now)
        now = at.time
        yield at, signal, value
