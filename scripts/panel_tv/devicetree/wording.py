# SPDX-License-Identifier: GPL-2.0
"""Turns the errors of the jsonschema library into advice on what to change in a node.

A parameter named "error" is one of that library's ValidationError objects.
"""

import difflib
from collections.abc import Iterable, Iterator
from typing import Any

from panel_tv.datasheets import PWM_HZ

_DELAY = "the driver keeps the delays itself: remove it, or set {}"

# Advice on the properties that users copy from the nodes of other panels.
_FROM_OTHER_PANELS = {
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

# Advice on required properties and nodes that are missing.
_MISSING = {
    "data-mapping": 'add the bit order that the links carry, such as "jeida-24"',
    "endpoint": "add one, with a remote-endpoint",
    "remote-endpoint": "point it at the transmitter's endpoint",
    "panel": "point it at the panel's node",
    "reg": "give the I2C address",
}


def _quoted(value: object) -> str:
    return f'"{value}"' if isinstance(value, str) else str(value)


def either(values: Iterable[object]) -> str:
    """Return a phrase such as "0, 90 or 180". Strings are put in quotes."""
    *others, last = map(_quoted, values)
    return f"{', '.join(others)} or {last}" if others else last


def nearest(name: str, known: Iterable[str]) -> str | None:
    """Return the known name that this one may be a misspelling of."""
    def stem(word: str) -> str:
        # The common prefix and suffix would make all delays, and all pins, look alike.
        word = word.lower().replace("_", "-").removeprefix("innolux,")
        return word.removesuffix("-gpios").removesuffix("-gpio")

    stems = {stem(word): word for word in known}
    matches = difflib.get_close_matches(stem(name), stems, n=1, cutoff=0.75)
    return stems[matches[0]] if matches else None


def unknown(name: str, known: Iterable[str]) -> str:
    """Return the advice on a property or child that the binding does not have."""
    if name in _FROM_OTHER_PANELS:
        return _FROM_OTHER_PANELS[name]
    if name.startswith("port@"):
        return "give one port for each link, numbered from 0, inside a ports node"
    if guess := nearest(name, known):
        return f"unknown; did you mean {guess}?"
    return "unknown, and the driver would not use it: remove it"


def forbidden(name: str, model: str) -> str:
    """Return the advice on a property or child that the binding forbids for this model."""
    if name == "backlight":
        return "give either this, or the built-in backlight's vbl-supply and blon-gpios"
    if name in ("blon-gpios", "pwms", "vbl-supply"):
        return (f"a {model} has no built-in backlight: describe your backlight in a separate node, "
                "and point the backlight property at that")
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


def _no_alternative(error: Any, names: list[str]) -> tuple[list[str], str]:
    """Explain an anyOf or a oneOf. The panel's binding uses them for three purposes."""
    # Those below the panel's own node are all about the pixel order in "ports".
    if names:
        return names[:1], ("give one port dual-lvds-odd-pixels and the other "
                           "dual-lvds-even-pixels; the odd one carries each line's first pixel")
    if any("power-supply" in choice["required"] for choice in error.validator_value):
        return ["power-supply"], ("missing: point it at the regulator that switches the panel's "
                                  "12 V, or give that switch as enable-gpios")
    return ["ports"], "missing: add it, with a port for each LVDS link"


def _wrong_value(error: Any, name: str, model: str) -> str:
    rule, limit, value = error.validator, error.validator_value, error.instance
    if name == "pwms" and rule in ("minimum", "maximum"):
        return (f"a period of {value} ns is outside {error.schema['minimum']} to "
                f"{error.schema['maximum']} ({PWM_HZ.min} to {PWM_HZ.max} Hz): use "
                f"{round(1e9 / PWM_HZ.typ)}")
    if name.endswith("-select"):
        return "must be a list of I2C writes, each led by its length, in 256 bytes at most"
    if name == "reg":
        return f"is {value:#x}, but a {model} answers at the 7-bit address {limit:#x}"
    if rule in ("minItems", "maxItems"):
        return "give exactly one"
    if rule == "type":
        return "must be a node" if limit == "object" else "has the wrong type"
    if rule == "multipleOf":
        return f"is {value}, but must divide by the {limit} links"

    if rule == "minimum":
        wanted = f"{limit} or more"
    elif rule == "maximum":
        wanted = f"{limit} or less"
    elif rule == "enum":
        wanted = either(limit)
    else:
        wanted = _quoted(limit)
    text = f"is {_quoted(value)}, but a {model} takes {wanted}"
    if name in ("clock-frequency", "hactive"):
        text += ", for the whole line and not for one link"
    return text


def _missing(name: str, model: str) -> str:
    if name.startswith("port@"):
        return f"missing: a {model} needs a port for each link"
    return f"missing: {_MISSING.get(name, 'add it')}"


def broken_rule(error: Any, model: str) -> Iterator[tuple[list[str], str]]:
    """Yield each place that an error is about, as the names that lead to it, with the advice."""
    # schema.py puts None in place of a property of the wrong type, and reports that itself.
    if error.instance is None:
        return
    # The path also has indexes into arrays, which a device tree's paths do not.
    names = [step for step in error.absolute_path if isinstance(step, str)]
    if error.validator == "required":
        for name in error.validator_value:
            if name not in error.instance:
                yield [*names, name], _missing(name, model)
    elif error.validator == "dependencies":
        for name, partners in error.validator_value.items():
            for partner in partners:
                if name in error.instance and partner not in error.instance:
                    yield [*names, partner], f"missing: add it, or remove {name}"
    elif error.validator in ("anyOf", "oneOf"):
        yield _no_alternative(error, names)
    else:
        yield names, _wrong_value(error, names[-1], model)
