# SPDX-License-Identifier: GPL-2.0
"""The results as a table or as JSON."""

import json
from collections.abc import Sequence

from panel_tv.datasheets import Datasheet

from ..capture import MS
from ..rules.judge import Result
from ..notes import Notes

_HEADINGS = ("rule", "what", "source", "limit", "worst", "margin", "checked", "verdict")
_ALIGNMENT = "<<<>>>><"
_DELAYS = {"t2-min": "T2", "t3-max": "T3", "t4": "T4", "t5": "T5", "t6": "T6"}


def broken_ids(results: Sequence[Result]) -> list[str]:
    return [result.rule.id for result in results if result.score.broken]


def count_checked(results: Sequence[Result]) -> int:
    return sum(1 for result in results if result.score.checked)


def obstacle(results: Sequence[Result], notes: Notes) -> str:
    """Why a capture that breaks no rule does not pass either."""
    if notes.missed and not broken_ids(results):
        return f"the threshold misses the edges of {', '.join(notes.missed)}"
    return "" if count_checked(results) else "no rule could be checked"


def _reservations(results: Sequence[Result]) -> str:
    close = sum(1 for result in results if result.score.close_calls)
    text = f"; {close} too close to call" if close else ""
    checked = count_checked(results)
    unmeasured = [_DELAYS[result.rule.id] for result in results
                  if result.rule.id in _DELAYS and not result.score.checked]
    if 3 * checked < len(results) or len(unmeasured) > 1:
        text += f"; little was checked: only {checked} of {len(results)} rules"
        text += f", and not {', '.join(unmeasured)}" if unmeasured else ""
    return text


def summary(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    return (_outcome(model, results, notes)
            + "; these are the driver's edges, and not the wires'" * notes.traced)


def _outcome(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    checked, broken = count_checked(results), broken_ids(results)
    if broken:
        return (f"FAIL: {model.name}: {len(broken)} of {checked} checked rules broken: "
                + ", ".join(broken))
    if cause := obstacle(results, notes):
        return f"NO VERDICT: {model.name}: {cause}"
    unwired = sum(1 for result in results if result.missing)
    return (f"PASS: {model.name}: no rule broken; {checked} checked, "
            f"{len(results) - checked - unwired} not seen, {unwired} without a channel"
            + _reservations(results))


def _verdict(result: Result) -> str:
    if result.missing:
        return "not checked"
    if result.score.broken:
        return "BROKEN"
    return "ok" if result.score.checked else "not seen"


def _margin(result: Result) -> float | None:
    limit, worst = result.rule.limit, result.score.worst
    # Adding 0 turns a negative zero into a plain one.
    return None if limit is None or worst is None else round(limit.margin(worst), 6) + 0


def _row(result: Result) -> tuple[str, ...]:
    rule, score, margin = result.rule, result.score, _margin(result)
    verdict = _verdict(result)
    if result.missing:
        verdict += ": needs " + ", ".join(result.missing)
    elif score.first_break is not None:
        verdict += f" at {score.first_break / MS:.3f} ms"
        verdict += f" ({score.broken} times)" if score.broken > 1 else ""
    elif score.close_calls and rule.limit:
        verdict += f", but known only to {score.uncertainty:.3g} {rule.limit.unit}"
    return (rule.id, rule.what, rule.source, str(rule.limit or "-"),
            "-" if margin is None else f"{score.worst:.3f}",
            "-" if margin is None else f"{margin:+.3f}", str(score.checked), verdict)


def as_table(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    rows = [_HEADINGS, *map(_row, results)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = ["  ".join(f"{cell:{align}{width}}"
                       for cell, align, width in zip(row, _ALIGNMENT, widths)).rstrip()
             for row in rows]
    return "\n".join([*lines, "", *(f"note: {note}" for note in notes.lines),
                      summary(model, results, notes)])


def _entry(result: Result) -> dict[str, object]:
    rule, score, limit = result.rule, result.score, result.rule.limit
    timed = limit is not None and limit.unit == "ms"
    return {
        "id": rule.id, "what": rule.what, "source": rule.source, "verdict": _verdict(result),
        "checked": score.checked, "broken": score.broken, "missing": result.missing,
        "first_break_ms": None if score.first_break is None else score.first_break / MS,
        "min_ms": score.least if timed else None, "max_ms": score.most if timed else None,
        "unit": limit and limit.unit, "limit_min": limit and limit.low,
        "limit_max": limit and limit.high, "worst": score.worst, "margin": _margin(result),
        "close_calls": score.close_calls, "uncertainty": score.uncertainty or None,
    }


def as_json(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    return json.dumps({"model": model.name.lower(), "rules": list(map(_entry, results)),
                       "broken": broken_ids(results), "checked": count_checked(results),
                       "notes": notes.lines, "summary": summary(model, results, notes)}, indent=1)
