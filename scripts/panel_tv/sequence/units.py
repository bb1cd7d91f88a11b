# SPDX-License-Identifier: GPL-2.0
"""Units of time, rate and voltage, as instruments and people spell them. Case never matters."""

import re
from fractions import Fraction

from .capture import SECOND

_AMOUNT = re.compile(r"([-+]?(?:\d{1,18}(?:[.,]\d{0,24})?|[.,]\d{1,24})(?:e[-+]?\d{1,2}(?!\d))?)"
                     r"\s*(.*)", re.I)
_POWERS = {"": 0, "m": 1, "milli": 1, "u": 2, "micro": 2, "n": 3, "nano": 3, "p": 4, "pico": 4,
           "f": 5, "femto": 5,
           # The Greek letter, to which the micro sign folds, and either in a legacy code page.
           "\u03bc": 2, "\ufffd": 2}


def _fraction_of(unit: str, word: str) -> Fraction | None:
    match = re.fullmatch(f"(.*?)(?:{unit})", word.strip("()[] ").casefold())
    return Fraction(1, 1000 ** _POWERS[match[1]]) if match and match[1] in _POWERS else None


def time_unit(word: str) -> Fraction | None:
    """Nanoseconds in a unit such as "us" or "milliseconds"."""
    share = _fraction_of("s|secs?|seconds?", word)
    return share and share * SECOND


def voltage_unit(word: str) -> Fraction | None:
    """Volts in a unit such as "mV" or "Volt"."""
    return _fraction_of("v(?: [ad]c)?|volts?|voltage", word)


def _amount(text: str) -> tuple[Fraction, str] | None:
    match = _AMOUNT.fullmatch(text.strip())
    return (Fraction(match[1].replace(",", ".")), match[2]) if match else None


def duration(text: str) -> Fraction | None:
    """Nanoseconds in a time such as "5 ms". A bare number is in seconds."""
    amount = _amount(text)
    unit = amount and time_unit(amount[1] or "s")
    return amount[0] * unit if amount and unit else None


def volts(text: str) -> float | None:
    """Volts in a voltage such as "540mV". A bare number is in volts."""
    amount = _amount(text)
    unit = amount and voltage_unit(amount[1] or "V")
    return float(amount[0] * unit) if amount and unit else None


def sample_period(rate: str) -> Fraction | None:
    """Nanoseconds between samples at a rate such as "20k", "1e+06Hz" or "1.5 MSa/s"."""
    amount = _amount(rate)
    unit = amount and re.fullmatch(r"([kmg]?)(?:hz|sa?/s|sps)?", amount[1].lower())
    if not amount or not unit or amount[0] <= 0:
        return None
    return SECOND / (amount[0] * {"": 1, "k": 10**3, "m": 10**6, "g": 10**9}[unit[1]])
