# SPDX-License-Identifier: GPL-2.0
"""Find a channel by what a person calls it: its heading, a part of that, or its file's name."""

import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence

from .capture import BadInput, quoted
from .headings import split_unit
from .units import voltage_unit

_NUMBERED = re.compile(r"(?:channel|ch|(?<![a-z])c)[ _-]?0*(\d+)")


def key(name: str) -> str:
    return re.sub(r"[\W_]", "", name.casefold()) or name.strip()


def short_keys(name: str) -> set[str]:
    """What a person calls "top/vcc[0:0]", "CH 1 (V)", "C1 in V", "CH1V" or "CH1 (VCC)"."""
    plain, unit = split_unit(name)
    keys = set()
    for each in (name, plain) if voltage_unit(unit) else (name,):
        bare, _, label = re.sub(r"\s*\[[^\[]*\]$", "", each).removesuffix(")").partition("(")
        keys |= {key(bare), key(label), key(re.split(r"[/.|]", bare)[-1])}
    # Keysight's channel 1 is headed "1".
    return {re.sub(r"^(?:channel|ch|c)(\d+|[a-h]$)(?:m?v$)?", r"\1", each) for each in keys if each}


def _stem(file: str) -> str:
    return os.path.splitext(os.path.basename(file))[0]


class Names(list[str]):
    """The names of all the files' channels, counted through."""

    def __init__(self, files: Mapping[str, Sequence[str]]) -> None:
        # The file of each channel that is alone in one, and is not known by its number.
        self._files: dict[int, str] = {}
        uses = Counter(name for names in files.values() for name in names)
        for file, names in files.items():
            if len(names) == 1 and uses[names[0]] > 1:
                self._files[len(self)], names = file, [_stem(file)]
            elif len(names) == 1 and not any(map(str.isdecimal, short_keys(names[0]))):
                self._files[len(self)] = file
            self += names

    def listed(self) -> str:
        return ", ".join(quoted(name) for name in self[:32]) or "none"

    def find(self, wanted: str) -> int:
        short = short_keys(wanted)
        found = ([i for i, name in enumerate(self) if name == wanted.strip()]
                 or [i for i, name in enumerate(self) if key(name) == key(wanted)]
                 or [i for i, name in enumerate(self) if short and short <= short_keys(name)]
                 or self._by_file(wanted.strip()))
        if len(found) != 1:
            raise BadInput(f"--channel: {'more than one' if found else 'no'} channel is named "
                           f"{quoted(wanted)}; the file has {self.listed()}")
        return found[0]

    def _by_file(self, wanted: str) -> list[int]:
        """By the file's name, the channel that it holds, as "F0000CH1" does, or its start."""
        stems = {index: _stem(file).casefold() for index, file in self._files.items()}
        return ([index for index, file in self._files.items()
                 if key(wanted) in (key(file), key(os.path.basename(file)), key(stems[index]))]
                or [index for index, stem in stems.items()
                    if short_keys(wanted).intersection(_NUMBERED.findall(stem))]
                or [index for index, stem in stems.items() if key(stem).startswith(key(wanted))])
