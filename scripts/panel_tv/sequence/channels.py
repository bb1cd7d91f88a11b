# SPDX-License-Identifier: GPL-2.0
"""Decide which channel of a capture carries which signal, from the options and from the names."""

import os
import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from .capture import UNKNOWN_LAYOUT, BadInput, Channel, quoted
from .signals import I2C_DATA, NUMERIC, SIGNALS, TOGGLING, provided_by
from .units import split_unit, voltage_unit, volts

# A channel's number within a file's name, as in "F0000CH1" or "C1Trace".
_NUMBER_IN_FILE_NAME = re.compile(r"(?:channel|ch|(?<![a-z])c)[ _-]?0*(\d+)")
_MOST_NAMES_LISTED = 32


def _key(name: str) -> str:
    """Return the form in which names are compared, which ignores case and punctuation."""
    return re.sub(r"[\W_]", "", name.casefold()) or name.strip()


def _short_keys(name: str) -> set[str]:
    """Return the keys of the shorter names by which a person may know a channel.

    For example, "top/vcc[0:0]" is also "vcc", "C1 in V" is "1", and "CH1 (VCC)" is "1" and "vcc".
    """
    forms = [name]
    without_unit, unit = split_unit(name)
    if voltage_unit(unit):
        forms.append(without_unit)
    keys = set()
    for form in forms:
        without_bits = re.sub(r"\s*\[[^\[]*\]$", "", form)
        path, _, label = without_bits.removesuffix(")").partition("(")
        last_part = re.split(r"[/.|]", path)[-1]
        keys |= {_key(path), _key(label), _key(last_part)}
    # "Channel 1", "CH1V" and "C1" all become "1", which is Keysight's heading for that channel.
    return {re.sub(r"^(?:channel|ch|c)(\d+|[a-h]$)(?:m?v$)?", r"\1", key) for key in keys if key}


_ALIASES = {"2d3d": "mode_3d", "3d": "mode_3d", "epwm": "pwm", "backlight": "light",
            "lvdsclk": "lvds_raw", "lvdsactivity": "lvds_raw"}
_ALL_SIGNALS = list(dict.fromkeys([*SIGNALS, *TOGGLING]))
_SIGNAL_BY_KEY = {_key(signal): signal for signal in _ALL_SIGNALS} | _ALIASES


def is_signal_name(name: str) -> bool:
    return any(key in _SIGNAL_BY_KEY for key in (_key(name), *_short_keys(name)))


def _stem(file: str) -> str:
    return os.path.splitext(os.path.basename(file))[0]


class ChannelNames(list[str]):
    """The names of the channels of all the files, in one list."""

    def __init__(self, names_by_file: Mapping[str, Sequence[str]]) -> None:
        # A channel that is alone in its file may go by that file's name, unless it has a number.
        self._own_files: dict[int, str] = {}
        uses = Counter(name for names in names_by_file.values() for name in names)
        for file, names in names_by_file.items():
            if len(names) != 1:
                self.extend(names)
            elif uses[names[0]] > 1:
                # A heading that every file has, such as "Ampl", is of no use as a name.
                self._own_files[len(self)] = file
                self.append(_stem(file))
            else:
                if not any(key.isdecimal() for key in _short_keys(names[0])):
                    self._own_files[len(self)] = file
                self.append(names[0])

    def listed(self) -> str:
        return ", ".join(quoted(name) for name in self[:_MOST_NAMES_LISTED]) or "none"

    def find(self, wanted: str) -> int:
        """Return the index of the one channel that the user's name fits best."""
        found = self._find_by_name(wanted) or self._find_by_file(wanted.strip())
        if not found:
            raise BadInput(f"--channel: no channel is named {quoted(wanted)}; the file has "
                           f"{self.listed()}; {UNKNOWN_LAYOUT}")
        if len(found) > 1:
            raise BadInput(f"--channel: more than one channel is named {quoted(wanted)}; the file "
                           f"has {self.listed()}")
        return found[0]

    def _find_by_name(self, wanted: str) -> list[int]:
        found = [index for index, name in enumerate(self) if name == wanted.strip()]
        if not found:
            found = [index for index, name in enumerate(self) if _key(name) == _key(wanted)]
        if not found and (keys := _short_keys(wanted)):
            found = [index for index, name in enumerate(self) if keys <= _short_keys(name)]
        return found

    def _find_by_file(self, wanted: str) -> list[int]:
        """Try the file's whole name, then a channel number within it, and then its start."""
        by_name, by_number, by_start = [], [], []
        for index, file in self._own_files.items():
            stem = _stem(file).casefold()
            if _key(wanted) in (_key(file), _key(os.path.basename(file)), _key(stem)):
                by_name.append(index)
            if _short_keys(wanted).intersection(_NUMBER_IN_FILE_NAME.findall(stem)):
                by_number.append(index)
            if _key(stem).startswith(_key(wanted)):
                by_start.append(index)
        return by_name or by_number or by_start


def _parse_signal(word: str, option: str) -> str:
    if _key(word) not in _SIGNAL_BY_KEY:
        raise BadInput(f"{option}: unknown signal {quoted(word)}; the signals are "
                       + ", ".join(_ALL_SIGNALS))
    return _SIGNAL_BY_KEY[_key(word)]


def _split_at_commas(arguments: Sequence[str]) -> list[str]:
    return [word for word in ",".join(arguments).split(",") if word.strip()]


def _parse_choices(names: ChannelNames, arguments: Sequence[str]) -> dict[str, int | None]:
    """Return each signal that --channel names, with its channel, or None to leave it out."""
    pairs = []
    for argument in arguments:
        if text := argument.strip(", "):
            # A channel's name may hold a comma, so a pair ends only where the next one begins.
            pairs += re.split(r",+(?=[^,=]*=)", text)

    choices: dict[str, int | None] = {}
    for pair in pairs:
        word, equals, name = pair.partition("=")
        if not equals:
            raise BadInput(f"--channel takes SIGNAL=NAME, such as vcc=D0, not {quoted(pair)}")
        signal = _parse_signal(word, "--channel")
        index = names.find(name) if name.strip() else None
        if signal in choices or (index is not None and index in choices.values()):
            raise BadInput(f"--channel: {quoted(pair)} uses a signal or a channel a second time")
        choices[signal] = index
    return choices


def _parse_thresholds(arguments: Sequence[str]) -> dict[str, float]:
    thresholds = {}
    for pair in _split_at_commas(arguments):
        word, _, text = pair.partition("=")
        if (threshold := volts(text)) is None:
            raise BadInput(f"--threshold takes SIGNAL=VOLTS, such as vcc=10.8, not {quoted(pair)}")
        thresholds[_parse_signal(word, "--threshold")] = threshold
    return thresholds


def _assign_by_full_name(names: Sequence[str], signals: dict[int, str],
                         chosen: Collection[str]) -> None:
    taken: set[str] = set()
    for signal in signals.values():
        taken.update(provided_by(signal))
    for index, name in enumerate(names):
        named = _SIGNAL_BY_KEY.get(_key(name))
        if named and named not in chosen and taken.isdisjoint(provided_by(named)):
            signals.setdefault(index, named)


def _assign_by_short_name(names: Sequence[str], signals: dict[int, str],
                          chosen: Collection[str]) -> None:
    """A name with a path or a unit counts only if no other channel could give the same signal."""
    candidates = {}
    for index, name in enumerate(names):
        if index not in signals:
            keys = _short_keys(name) & _SIGNAL_BY_KEY.keys()
            if len(keys) == 1:
                candidates[index] = _SIGNAL_BY_KEY[keys.pop()]

    providers: Counter[str] = Counter()
    for signal in (*signals.values(), *candidates.values()):
        providers.update(provided_by(signal))
    for index, signal in candidates.items():
        if signal not in chosen and all(providers[each] == 1 for each in provided_by(signal)):
            signals[index] = signal


def _reject_duplicates(names: Sequence[str], signals: Mapping[int, str]) -> None:
    providers: dict[str, int] = {}
    for index, signal in signals.items():
        for provided in provided_by(signal):
            if provided in providers:
                raise BadInput(f"both {quoted(names[providers[provided]])} and "
                               f"{quoted(names[index])} give {provided}; choose one with --channel")
            providers[provided] = index


def assign_signals(names: ChannelNames, channel_arguments: Sequence[str],
                   invert_arguments: Sequence[str],
                   threshold_arguments: Sequence[str]) -> dict[int, Channel]:
    """Return the channels to read, by their index in names. --channel wins over a name."""
    choices = _parse_choices(names, channel_arguments)
    signals = {index: signal for signal, index in choices.items() if index is not None}
    _assign_by_full_name(names, signals, choices)
    _assign_by_short_name(names, signals, choices)
    if not signals:
        raise BadInput(f"no channel has a signal's name; the file has {names.listed()}. "
                       "Say which is which, as in --channel vcc=D0,lvds=D1,light=D2")
    _reject_duplicates(names, signals)

    inverted = {_parse_signal(word, "--invert") for word in _split_at_commas(invert_arguments)}
    thresholds = _parse_thresholds(threshold_arguments)
    for option, named in (("--invert", inverted), ("--threshold", set(thresholds))):
        for signal in sorted(named):
            if signal not in signals.values() or signal in (*NUMERIC, I2C_DATA):
                raise BadInput(f"{option}: no logic channel carries {signal}")
    return {index: Channel(signal, signal in inverted, thresholds.get(signal))
            for index, signal in signals.items()}
