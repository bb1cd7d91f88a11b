# SPDX-License-Identifier: GPL-2.0
"""What --check prints about all the modes that it has found in a text."""

import textwrap
from typing import NamedTuple

from . import check
from .driver import Model
from .forms.figures import BadMode
from .forms.paste import Found


class Report(NamedTuple):
    lines: list[str]
    # At least one of the models accepts every mode that could be checked.
    is_legal: bool
    # How many modes could not be checked.
    unchecked: int


def _heading(found: Found) -> str:
    return textwrap.shorten(f"line {found.line_number}: {found.line}", 100, placeholder=" ...")


def make(models: list[Model], places: list[Found], stereo: bool, sn65dsi84: bool) -> Report:
    """Judge each mode on each model. A single mode needs no heading and no summary."""
    has_several = len(places) > 1
    lines = []
    legal = {model.name: 0 for model in models}
    unchecked = 0
    for found in places:
        verdicts = []
        if isinstance(found.mode, BadMode):
            verdicts.append(f"not checked: {found.mode}")
            unchecked += 1
        else:
            for model in models:
                verdict = check.judge(model, found.mode, stereo=stereo, sn65dsi84=sn65dsi84)
                verdicts += check.describe(model, found.mode, verdict)
                if not verdict.error:
                    legal[model.name] += 1
        if has_several:
            verdicts = [_heading(found), *(f"  {line}" for line in verdicts)]
        lines += verdicts

    checked = len(places) - unchecked
    if has_several:
        lines += [f"{name}: {count} legal, {checked - count} refused, {unchecked} not checked"
                  for name, count in legal.items()]
    return Report(lines, checked in legal.values(), unchecked)
