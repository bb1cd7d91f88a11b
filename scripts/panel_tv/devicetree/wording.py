# SPDX-License-Identifier: GPL-2.0
"""The schemas' findings, as what to change."""

import difflib
from collections.abc import Iterable, Iterator
from typing import Any

from panel_tv.datasheets import PWM_HZ

_MARKERS = ("give one port dual-lvds-odd-pixels and the other dual-lvds-even-pixels; the odd one "
            "carries each line's first pixel")
_DELAY = "the driver keeps the delays itself: remove it, or set {}"

# What the nodes of other panels have.
_FOREIGN = {
    "data-mirror": "these panels cannot mirror their data: remove it",
    "display-timings": "the driver does not read it: remove it, or make one of its timings a "
                       "panel-timing node",
    "reset-gpios": "these panels have no reset pin: remove it",
    "vcc-supply": "rename it to power-supply",
    "prepare-delay-ms": _DELAY.format("innolux,power-to-video-ms"),
    "enable-delay-ms": _DELAY.format("innolux,video-to-light-ms"),
    "disable-delay-ms": _DELAY.format("innolux,dark-to-video-off-ms"),
    "unprepare-delay-ms": _DELAY.format("innolux,power-off-ms"),
    "dual-lvds-odd-pixels": "it belongs in port@0 or port@1 of a ports node",
    "dual-lvds-even-pixels": "it belongs in port@0 or port@1 of a ports node",
}

_MISSING = {
    "data-mapping": 'add the bit order that the links carry, such as "jeida-24"',
    "endpoint": "add one, with a remote-endpoint",
    "remote-endpoint": "point it at the transmitter's endpoint",
    "panel": "point it at the panel's node",
    "reg": "give the I2C address",
}


def either(values: Iterable[object]) -> str:
    *others, last = (f'"{value}"' if isinstance(value, str) else str(value) for value in values)
    return f"{', '.join(others)} or {last}" if others else last


def nearest(name: str, known: Iterable[str]) -> list[str]:
    """The one known name that this may be a misspelling of, if there is one."""
    def stem(word: str) -> str:
        # Without these, all pins and all delays would look alike.
        word = word.lower().replace("_", "-").removeprefix("innolux,")
        return word.removesuffix("-gpios").removesuffix("-gpio")

    stems = {stem(word): word for word in known}
    return [stems[match] for match in difflib.get_close_matches(stem(name), stems, 1, 0.75)]


def unknown(name: str, known: Iterable[str]) -> str:
    if name in _FOREIGN:
        return _FOREIGN[name]
    if name.startswith("port@"):
        return "give one port for each link, numbered from 0, inside a ports node"
    for guess in nearest(name, known):
        return f"unknown; did you mean {guess}?"
    return "unknown, and the driver would not use it: remove it"


def forbidden(name: str, model: str) -> str:
    if name == "backlight":
        return "give either this, or the built-in backlight's vbl-supply and blon-gpios"
    if name in ("blon-gpios", "pwms", "vbl-supply"):
        return (f"a {model} has no built-in backlight: describe the board's own in a node of its "
                "own, and point backlight at that")
    if name.endswith("-gpios"):
        reason = f"a {model} has no such pin"
    elif name.endswith("-select"):
        reason = f"a {model} has no input to select"
    elif name.startswith("port@"):
        reason = f"a {model} has no such link"
    elif name.startswith("dual-lvds-"):
        reason = f"a {model} takes its links in the order of their numbers"
    else:
        reason = "these panels take only progressive video, at a single clock"
    return f"{reason}: remove it"


def _choice(error: Any, place: list[str]) -> tuple[list[str], str]:
    if place:
        return place[:1], _MARKERS
    if any("power-supply" in choice["required"] for choice in error.validator_value):
        return ["power-supply"], ("missing: point it at the regulator that switches the panel's "
                                  "12 V, or give that switch as enable-gpios")
    return ["ports"], "missing: add it, with a port for each LVDS link"


def _limit(error: Any, name: str, model: str) -> str:
    rule, limit, value = error.validator, error.validator_value, error.instance
    if name == "pwms" and rule in ("minimum", "maximum"):
        return (f"a period of {value} ns is outside {error.schema['minimum']} to "
                f"{error.schema['maximum']} ({PWM_HZ.min} to {PWM_HZ.max} Hz): use "
                f"{round(1e9 / PWM_HZ.typ)}")
    if name.endswith("-select"):
        return "must be writes, each led by its length, in 256 bytes at most"
    if name == "reg":
        return f"is {value:#x}, but a {model} answers at the 7-bit address {limit:#x}"
    if rule in ("minItems", "maxItems"):
        return "give exactly one"
    if rule == "type":
        return "must be a node" if limit == "object" else "has the wrong type"
    if rule == "multipleOf":
        return f"is {value}, but must divide by the {limit} links"

    wanted = {"minimum": f"{limit} or more", "maximum": f"{limit} or less"}.get(rule)
    text = f"is {either([value])}, but a {model} takes "
    text += wanted or either(limit if rule == "enum" else [limit])
    if name in ("clock-frequency", "hactive"):
        text += ", for the whole line and not for one link"
    return text


def broken(error: Any, model: str) -> Iterator[tuple[list[str], str]]:
    """For one of jsonschema's errors: the names that lead to each culprit, and what to do."""
    place = [step for step in error.absolute_path if isinstance(step, str)]
    if error.instance is None:
        return
    if error.validator == "required":
        for name in error.validator_value:
            if name not in error.instance:
                advice = (f"a {model} needs a port for each link" if name.startswith("port@")
                          else _MISSING.get(name, "add it"))
                yield [*place, name], f"missing: {advice}"
    elif error.validator == "dependencies":
        for name, partners in error.validator_value.items():
            for partner in partners:
                if name in error.instance and partner not in error.instance:
                    yield [*place, partner], f"missing: add it, or remove {name}"
    elif error.validator in ("anyOf", "oneOf"):
        yield _choice(error, place)
    else:
        yield place, _limit(error, place[-1], model)
