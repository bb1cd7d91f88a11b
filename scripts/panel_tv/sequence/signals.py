# SPDX-License-Identifier: GPL-2.0
"""The signals that the checker knows, and which channel of a file carries each."""

import math
import re
from collections import Counter
from collections.abc import Sequence

from .capture import BadInput, Channel, quoted
from .channels import Names, key, short_keys
from .units import volts

PINS = ("sellvds", "odsel", "mode_3d", "lr", "ld_en", "scn_en", "dcren", "tst_age")
NUMBERS = ("pwm_duty", "pwm_hz")
TEXT = "i2c_data"
# Only a trace has this. Its lvds is high while video may be sent, and this while it surely is.
SURE_VIDEO = "lvds_sure"
# Only an analogue VCC has this: 1 while the rail is next to nothing.
DISCHARGED = "discharged"
# 1 between two pulses of a chopped BLON.
CHOPPED = "chopped"
# Among a waveform's signals, this says that they come from a trace.
TRACED = "traced"
# In the order of the diagram's rows.
SIGNALS = ("vcc", "lvds", *PINS, "scl", "i2c", TEXT, "vbl", "sel", *NUMBERS, "blon", "err", "light")
# A line as a probe sees it, and the signals that are worked out from it.
RAW = {"lvds_raw": ("lvds",), "scl": ("i2c", "scl"), "pwm": NUMBERS}

_ALIASES = {"2d3d": "mode_3d", "3d": "mode_3d", "epwm": "pwm", "backlight": "light",
            "lvdsclk": "lvds_raw", "lvdsactivity": "lvds_raw"}

_BY_KEY = {key(signal): signal for signal in (*SIGNALS, *RAW)} | _ALIASES


def is_signal(name: str) -> bool:
    return not _BY_KEY.keys().isdisjoint({key(name), *short_keys(name)})


def _signal(word: str, option: str) -> str:
    if key(word) not in _BY_KEY:
        raise BadInput(f"{option}: unknown signal {quoted(word)}; the signals are "
                       + ", ".join(dict.fromkeys((*SIGNALS, *RAW))))
    return _BY_KEY[key(word)]


def _words(options: Sequence[str]) -> list[str]:
    return [word for option in options for word in option.split(",") if word.strip()]


def _chosen(names: Names, options: Sequence[str]) -> dict[str, int | None]:
    chosen: dict[str, int | None] = {}
    # A name may hold a comma, so a pair ends only where the next begins.
    for pair in (pair for option in options if option.strip(", ")
                 for pair in re.split(r",+(?=[^,=]*=)", option.strip(", "))):
        word, equals, name = pair.partition("=")
        if not equals:
            raise BadInput(f"--channel takes SIGNAL=NAME, such as vcc=D0, not {quoted(pair)}")
        signal = _signal(word, "--channel")
        index = names.find(name) if name.strip() else None
        if signal in chosen or (index is not None and index in chosen.values()):
            raise BadInput(f"--channel: {quoted(pair)} uses a signal or a channel a second time")
        chosen[signal] = index
    return chosen


def provided(signal: str) -> tuple[str, ...]:
    """The signals that the rules get from a channel."""
    return RAW.get(signal, (signal,))


def _thresholds(options: Sequence[str]) -> dict[str, float]:
    thresholds = {}
    for pair in _words(options):
        word, _, text = pair.partition("=")
        if (threshold := volts(text)) is None:
            raise BadInput(f"--threshold takes SIGNAL=VOLTS, such as vcc=10.8, not {quoted(pair)}")
        thresholds[_signal(word, "--threshold")] = threshold
    return thresholds


def _add_short_names(names: Sequence[str], signals: dict[int, str], chosen: set[str]) -> None:
    """A name with a path or a unit counts only if no other channel could give its signal."""
    matches = [(index, _BY_KEY[keys.pop()]) for index, name in enumerate(names)
               if index not in signals and len(keys := short_keys(name) & _BY_KEY.keys()) == 1]
    givers = Counter(each for signal in (*signals.values(), *(signal for _, signal in matches))
                     for each in provided(signal))
    signals.update((index, signal) for index, signal in matches if signal not in chosen
                   and all(givers[each] == 1 for each in provided(signal)))


def assign(names: Names, pairs: Sequence[str], invert: Sequence[str],
           threshold: Sequence[str]) -> dict[int, Channel]:
    """Give channels their signals: first as the user's SIGNAL=NAME pairs say, then by name."""
    chosen = _chosen(names, pairs)
    taken = {each for signal, index in chosen.items() if index is not None
             for each in provided(signal)}
    signals = {index: signal for signal, index in chosen.items() if index is not None}
    for index, name in enumerate(names):
        signal = _BY_KEY.get(key(name))
        if signal and signal not in chosen and taken.isdisjoint(provided(signal)):
            signals.setdefault(index, signal)
    _add_short_names(names, signals, {*chosen})
    if not signals:
        raise BadInput(f"no channel has a signal's name; the file has {names.listed()}. "
                       "Say which is which, as in --channel vcc=D0,lvds=D1,light=D2")

    carriers: dict[str, int] = {}
    for index, signal in signals.items():
        for each in provided(signal):
            if carriers.setdefault(each, index) != index:
                raise BadInput(f"both {quoted(names[carriers[each]])} and {quoted(names[index])} "
                               f"give {each}; choose one with --channel")

    inverted = {_signal(word, "--invert") for word in _words(invert)}
    thresholds = _thresholds(threshold)
    for option, named in (("--invert", inverted), ("--threshold", set(thresholds))):
        for signal in sorted(named):
            if signal not in signals.values() or signal in (*NUMBERS, TEXT):
                raise BadInput(f"{option}: no logic channel carries {signal}")
    return {index: Channel(signal, signal in inverted, thresholds.get(signal))
            for index, signal in signals.items()}


def checked_value(value: float, channel: Channel, line: int) -> float:
    """A number from a channel that is not analogue, as the value of its signal."""
    if channel.signal in NUMBERS:
        if not math.isfinite(value) or value < 0 or (channel.signal == "pwm_duty" and value > 100):
            raise BadInput(f"{channel.signal} cannot be {value:g}", line)
        return value
    if value not in (0, 1):
        raise BadInput(f"{channel.signal} is {value:g}, not 0 or 1", line)
    return int(value) ^ channel.inverted
