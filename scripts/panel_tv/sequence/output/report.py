# SPDX-License-Identifier: GPL-2.0
"""Format the results as a table or as JSON."""

import json
from collections.abc import Sequence

from panel_tv.datasheets import Datasheet

from ..capture import MS
from ..rules.judge import Result
from ..notes import Notes

_HEADINGS = ("rule", "what", "source", "limit", "worst", "margin", "checked", "verdict")
_RIGHT_ALIGNED = ("limit", "worst", "margin", "checked")
# One rule for each of the power delays.
_POWER_DELAYS = {"t2-min": "T2", "t3-max": "T3", "t4": "T4", "t5": "T5", "t6": "T6"}


def broken_ids(results: Sequence[Result]) -> list[str]:
    return [result.rule.id for result in results if result.score.broken]


def _count_checked(results: Sequence[Result]) -> int:
    return sum(1 for result in results if result.score.checked)


def why_no_verdict(results: Sequence[Result], notes: Notes) -> str:
    """Return why the capture neither passes nor fails, or "" if it does either."""
    if broken_ids(results):
        return ""
    if notes.noisy:
        return f"there is only noise on {', '.join(notes.noisy)}"
    if notes.bad_thresholds:
        return f"the threshold misses the edges of {', '.join(notes.bad_thresholds)}"
    if not _count_checked(results):
        return "no rule could be checked: the capture lacks the channels or the edges"
    return ""


def _overall_verdict(results: Sequence[Result], notes: Notes) -> str:
    if broken_ids(results):
        return "fail"
    return "none" if why_no_verdict(results, notes) else "pass"


def _reservations(results: Sequence[Result]) -> str:
    """Return the warnings to append to a pass."""
    close = sum(1 for result in results if result.score.close_calls)
    text = f"; {close} too close to call" if close else ""
    checked = _count_checked(results)
    unmeasured = [_POWER_DELAYS[result.rule.id] for result in results
                  if result.rule.id in _POWER_DELAYS and not result.score.checked]
    if 3 * checked < len(results) or len(unmeasured) > 1:
        text += f"; little was checked: only {checked} of {len(results)} rules"
        if unmeasured:
            text += f", and not {', '.join(unmeasured)}"
    return text


def summary(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    """Return the report's last line."""
    text = _outcome(model, results, notes)
    if notes.is_trace:
        text += "; these are the driver's edges, and not the wires'"
    return text


def _outcome(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    checked, broken = _count_checked(results), broken_ids(results)
    if broken:
        return (f"FAIL: {model.name}: {len(broken)} of {checked} checked rules broken: "
                + ", ".join(broken))
    if cause := why_no_verdict(results, notes):
        return f"NO VERDICT: {model.name}: {cause}"
    lacking = sum(1 for result in results if result.missing)
    return (f"PASS: {model.name}: no rule broken; {checked} checked, "
            f"{len(results) - checked - lacking} not seen, {lacking} without a channel"
            + _reservations(results))


def _verdict(result: Result) -> str:
    if result.missing:
        return "not checked"
    if result.score.broken:
        return "BROKEN"
    return "ok" if result.score.checked else "not seen"


def _margin(result: Result) -> float | None:
    limit, worst = result.rule.limit, result.score.worst
    if limit is None or worst is None:
        return None
    # Adding 0 turns a negative zero into a plain one.
    return round(limit.margin(worst), 6) + 0


def _row(result: Result) -> tuple[str, ...]:
    rule, score, margin = result.rule, result.score, _margin(result)
    verdict = _verdict(result)
    if result.missing:
        verdict += ": needs " + ", ".join(result.missing)
    elif score.first_break is not None:
        verdict += f" at {score.first_break / MS:.3f} ms"
        if score.broken > 1:
            verdict += f" ({score.broken} times)"
    elif score.close_calls and rule.limit:
        verdict += f", but known only to {score.uncertainty:.3g} {rule.limit.unit}"
    return (rule.id, rule.what, rule.source, str(rule.limit or "-"),
            "-" if margin is None else f"{score.worst:.3f}",
            "-" if margin is None else f"{margin:+.3f}", str(score.checked), verdict)


def as_table(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    rows = [_HEADINGS, *map(_row, results)]
    widths = [max(map(len, column)) for column in zip(*rows)]
    lines = []
    for row in rows:
        cells = [cell.rjust(width) if heading in _RIGHT_ALIGNED else cell.ljust(width)
                 for heading, cell, width in zip(_HEADINGS, row, widths)]
        lines.append("  ".join(cells).rstrip())
    lines.append("")
    lines += [f"note: {note}" for note in notes.lines]
    lines.append(summary(model, results, notes))
    return "\n".join(lines)


def _json_entry(result: Result) -> dict[str, object]:
    rule, score, limit = result.rule, result.score, result.rule.limit
    is_delay = limit is not None and limit.unit == "ms"
    return {
        "id": rule.id,
        "what": rule.what,
        "source": rule.source,
        "verdict": _verdict(result),
        "checked": score.checked,
        "broken": score.broken,
        "missing": result.missing,
        "first_break_ms": None if score.first_break is None else score.first_break / MS,
        "min_ms": score.least if is_delay else None,
        "max_ms": score.most if is_delay else None,
        "unit": limit.unit if limit else None,
        "limit_min": limit.low if limit else None,
        "limit_max": limit.high if limit else None,
        "worst": score.worst,
        "margin": _margin(result),
        "close_calls": score.close_calls,
        "uncertainty": score.uncertainty or None,
    }


def as_json(model: Datasheet, results: Sequence[Result], notes: Notes) -> str:
    return json.dumps({
        "model": model.name.lower(),
        "verdict": _overall_verdict(results, notes),
        "rules": [_json_entry(result) for result in results],
        "broken": broken_ids(results),
        "checked": _count_checked(results),
        "notes": notes.lines,
        "summary": summary(model, results, notes),
    }, indent=1)
