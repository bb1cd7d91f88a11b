# SPDX-License-Identifier: GPL-2.0
"""Put the changes of one sample in the order that breaks the fewest rules."""

from collections.abc import Iterable, Iterator

from .capture import END, Change
from .signals import PINS, TEXT

# Whatever falls does so in the reverse of this order, and before anything rises.
_POWER_UP = ("vcc", *PINS, "lvds", "i2c", TEXT, "vbl", "sel", "pwm_hz", "pwm_duty", "blon",
             "light", "err")
_RANK = {signal: rank for rank, signal in enumerate(_POWER_UP, 1)}


def _sorted(sample: list[Change]) -> list[Change]:
    values = {signal: value for _, signal, value in sample}
    # No sampler sees a signal change twice at once, so such a file knows its order.
    if len(values) < len(sample):
        return sample

    def rank(change: Change) -> int:
        _, signal, value = change
        if signal == "lr" and values.get("mode_3d") == 0:
            return -_RANK["lr"]
        return _RANK[signal] if value else -_RANK[signal]

    return sorted(sample, key=rank)


def most_lenient(changes: Iterable[Change]) -> Iterator[Change]:
    sample: list[Change] = []
    for change in changes:
        full = len(sample) > 2 * len(_RANK)
        if sample and (change[0] != sample[0][0] or change[1] == END or full):
            yield from sample if len(sample) == 1 else _sorted(sample)
            sample = []
        sample.append(change)
    yield from sample
