# SPDX-License-Identifier: GPL-2.0
"""Units of time, rate and voltage, as instruments and people spell them. Case never matters."""

import re
from fractions import Fraction

from .capture import SECOND

# A decimal number with a point or a comma and perhaps an exponent, and then the rest of the text.
_AMOUNT = re.compile(r"([-+]?(?:\d{1,18}(?:[.,]\d{0,24})?|[.,]\d{1,24})(?:e[-+]?\d{1,2}(?!\d))?)"
                     r"\s*(.*)", re.I)

# The micro sign folds to the Greek letter. In a legacy code page, it is decoded as U+FFFD.
_DIVISORS = {"": 1, "m": 10**3, "milli": 10**3,
             "u": 10**6, "micro": 10**6, "\N{GREEK SMALL LETTER MU}": 10**6, "\ufffd": 10**6,
             "n": 10**9, "nano": 10**9, "p": 10**12, "pico": 10**12, "f": 10**15, "femto": 10**15}
_RATE_MULTIPLIERS = {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}

# Vivado states each column's radix where other programs state its unit.
RADIXES = {"binary": 2, "octal": 8, "hex": 16, "unsigned": 10, "signed": 10}

# A cell such as "#gain=20(mV)" is a setting, so its unit says nothing about the column below it.
ASSIGNMENT = re.compile(r"[#\s]*[a-z][\w ]*=\s*[-+]?\.?\d.*", re.I)

_LETTERS = r"(?:[^\W\d_]|\ufffd)+"
# The places in a heading where a unit may stand, with the most certain first.
_UNIT_IN_HEADING = (
    # In brackets: "CH1 (mV)", "CH1 [in V]" or "CH1 (V, DC)".
    rf"[\[({{<]\s*(?:in\s+)?({_LETTERS})(?:[\s,;|][^\[({{<]*)?[\])}}>]",
    # As the last word: "C1 in V" or "t/ms".
    rf"(?:[\W_]in)?[\W_]({_LETTERS})\W*$",
    # Millivolts as any word: "CH1 mV probe".
    r"(?:^|(?<=[\W\d_]))(mv|millivolts?)(?![^\W\d_])",
    # Joined to the end of the name: "CH1V", "Timems" or "vccmV".
    r"(?<=\d)(v)$",
    r"(?:(?<=time)|(?<=timestamp))([mun]s)$",
    r"(mv)$",
)
_QUANTITY = r"[\W_]*(?:voltage|amplitude)\b"


def _prefixed(unit_pattern: str, word: str) -> Fraction | None:
    """If the word is this unit with a prefix, such as "m", return the prefix's factor."""
    match = re.fullmatch(f"(.*?)(?:{unit_pattern})", word.strip("()[] ").casefold())
    if match and match[1] in _DIVISORS:
        return Fraction(1, _DIVISORS[match[1]])
    return None


def time_unit(word: str) -> Fraction | None:
    """Return the nanoseconds in a unit such as "us" or "milliseconds"."""
    seconds = _prefixed("s|secs?|seconds?", word)
    return None if seconds is None else seconds * SECOND


def voltage_unit(word: str) -> Fraction | None:
    """Return the volts in a unit such as "mV" or "Volt"."""
    return _prefixed("v(?: [ad]c)?|volts?|voltage", word)


def is_known_unit(word: str) -> bool:
    return bool(time_unit(word) or voltage_unit(word) or word.lower() in RADIXES)


def split_unit(heading: str) -> tuple[str, str]:
    """Return the name and the unit in a heading such as "CH1_Voltage(mV)". The unit may be ""."""
    if ASSIGNMENT.fullmatch(heading):
        return heading, ""
    for pattern in _UNIT_IN_HEADING:
        for match in re.finditer(pattern, heading, re.I):
            if is_known_unit(match[1]):
                name = heading[:match.start()] + heading[match.end():]
                return re.sub(_QUANTITY, "", name, flags=re.I), match[1]
    return heading, ""


def _split_amount(text: str) -> tuple[Fraction, str] | None:
    """Return the number at the start of the text, and whatever follows it."""
    match = _AMOUNT.fullmatch(text.strip())
    return (Fraction(match[1].replace(",", ".")), match[2]) if match else None


def duration(text: str) -> Fraction | None:
    """Return the nanoseconds in a time such as "5 ms". A bare number is in seconds."""
    if amount := _split_amount(text):
        number, word = amount
        if unit := time_unit(word or "s"):
            return number * unit
    return None


def volts(text: str) -> float | None:
    """Return the volts in a voltage such as "540mV". A bare number is in volts."""
    if amount := _split_amount(text):
        number, word = amount
        if unit := voltage_unit(word or "V"):
            return float(number * unit)
    return None


def sample_period(rate: str) -> Fraction | None:
    """Return the nanoseconds between samples at a rate such as "20k", "1e+06Hz" or "1.5 MSa/s"."""
    if amount := _split_amount(rate):
        number, word = amount
        unit = re.fullmatch(r"([kmg]?)(?:hz|sa?/s|sps)?", word.lower())
        if unit and number > 0:
            return SECOND / (number * _RATE_MULTIPLIERS[unit[1]])
    return None
