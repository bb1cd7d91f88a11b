# SPDX-License-Identifier: GPL-2.0
"""Put edges whose true order is not known into the order that breaks the fewest rules.

The order of two edges is not known if their ranges of possible times overlap, as they do when both
show in the same sample.
"""

from collections.abc import Iterable, Iterator

from ..capture import END, Change
from ..signals import I2C_DATA, PINS

# For each signal, the signals that may be high only while it is high.
_DEPENDENTS = {
    "vcc": (*PINS, "lvds", "i2c", "scl"),
    "lvds": ("i2c", "light", "blon"),
    "mode_3d": ("lr",),
    "i2c": (I2C_DATA,),
    "vbl": ("sel", "pwm_duty", "blon"),
    "sel": ("pwm_duty",),
    "pwm_hz": ("pwm_duty",),
    "pwm_duty": ("blon",),
}
# For each signal, the signals that must not change while it is high.
_HELD_STEADY = {
    "lvds": ("sellvds", "odsel"),
    "light": ("mode_3d", "ld_en", "i2c"),
    "blon": ("mode_3d", "ld_en", "i2c", "sel", "pwm_duty"),
}
# A longer run of overlapping edges is ordered piece by piece, to bound the memory and the time.
_MOST_PENDING = 64


def _belongs_before(first: Change, second: Change) -> bool:
    """Return True if the rules want the first edge to come before the second."""
    _, one, one_rises = first
    _, other, other_rises = second
    # A signal rises before its dependents do.
    if one_rises and other_rises and other in _DEPENDENTS.get(one, ()):
        return True
    # Its dependents fall before it does. L/R's last edge in 3D may also be a rise.
    if not other_rises and one in _DEPENDENTS.get(other, ()) and (not one_rises or one == "lr"):
        return True
    # The signals that it holds steady change before it rises, or after it falls.
    if other_rises and one in _HELD_STEADY.get(other, ()):
        return True
    return not one_rises and other in _HELD_STEADY.get(one, ())


def _must_wait(change: Change, pending: list[Change]) -> bool:
    """Return True if an edge that belongs before this one can have come before it."""
    latest = change[0].latest
    return any(_belongs_before(other, change) for other in pending if other[0].earliest <= latest)


def _take_next(pending: list[Change]) -> Change:
    """Remove and return one of the edges that may have come first, and that need not wait."""
    deadline = min(at.latest for at, _, _ in pending)
    candidates = []
    signals_seen = set()
    for change in pending:
        at, signal, _ = change
        # The edges of one signal keep their order.
        if signal not in signals_seen and at.earliest <= deadline:
            candidates.append(change)
        signals_seen.add(signal)
    # Among edges that were seen at the same time, falls come before rises.
    candidates.sort(key=lambda change: (change[0].time, bool(change[2])))

    chosen = candidates[0]
    for change in candidates:
        if not _must_wait(change, pending):
            chosen = change
            break
    pending.remove(chosen)
    at, signal, value = chosen
    return at._replace(time=min(at.time, deadline)), signal, value


def _is_in_true_order(changes: list[Change]) -> bool:
    """If a signal changes twice at one time, the file was not sampled, and its order is true."""
    times = {at.time for at, _, _ in changes}
    signals = {signal for _, signal, _ in changes}
    return len(times) == 1 and len(signals) < len(changes)


def _reorder(changes: Iterable[Change]) -> Iterator[Change]:
    # A run of edges that overlap, and the latest time at which any of them may have come.
    pending: list[Change] = []
    latest = 0
    for change in changes:
        at, signal, _ = change
        if pending and (at.earliest > latest or signal == END):
            if len(pending) > 1 and not _is_in_true_order(pending):
                while len(pending) > 1:
                    yield _take_next(pending)
            yield from pending
            pending.clear()
        elif len(pending) == _MOST_PENDING:
            yield _take_next(pending)
        latest = max(latest, at.latest) if pending else at.latest
        pending.append(change)
    yield from pending


def in_most_lenient_order(changes: Iterable[Change]) -> Iterator[Change]:
    """An edge that has been moved takes the time of its new place, so that time never goes back."""
    now = None
    for at, signal, value in _reorder(changes):
        if now is not None and at.time < now:
            at = at._replace(time=now)
        now = at.time
        yield at, signal, value
