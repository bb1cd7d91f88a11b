# SPDX-License-Identifier: GPL-2.0
"""Checks the brightness with which an external backlight starts."""

from collections.abc import Iterator

from .dtb import Node
from .finding import Code, Finding, Level

_DEFAULT = "default-brightness-level"


def _dark(backlight: Node, cause: str, advice: str) -> Finding:
    return Finding(Code.BACKLIGHT, backlight.below(_DEFAULT),
                   f"{cause}, so the panel stays dark until a program sets a brightness: {advice}",
                   Level.WARNING)


def _interpolated(levels: list[int], steps: int, index: int) -> int:
    """Return one entry of the table that the kernel's pwm_bl.c makes from brightness-levels."""
    before, step = divmod(index, steps)
    if step == 0:
        return levels[before]
    # C's division rounds towards zero, as int() does.
    return levels[before] + int((levels[before + 1] - levels[before]) * step / steps)


def _pwm_findings(backlight: Node, levels: list[int], default: int) -> Iterator[Finding]:
    steps = backlight.number("num-interpolated-steps") or 1
    last = (len(levels) - 1) * steps
    if last == 0:
        yield Finding(Code.BACKLIGHT, backlight.below("brightness-levels"),
                      "has only one level, and the first always means off: add more", Level.WARNING)
        return

    # The kernel takes the last entry in place of a default that is past the end.
    level = _interpolated(levels, steps, min(default, last))
    # Levels that fall are for a backlight that is dark while the PWM is active.
    darkest = max(levels) if levels[0] > levels[-1] else 0
    advice = f"choose a brighter entry, from 1 to {last}"
    if steps > 1:
        advice += ", for it counts the interpolated steps too"
    if default == 0:
        yield _dark(backlight, "is 0", advice)
    elif level == darkest:
        duty = "100%, with levels that fall" if darkest else "0"
        yield _dark(backlight, f"is {default}, which selects a duty of {duty}", advice)
    elif steps > 1 and default == len(levels) - 1 and abs(level - darkest) < max(levels) / 100:
        # This default would be the brightest if it did not count the interpolated steps.
        yield _dark(backlight, f"is {default}, which selects under 1% of full brightness", advice)


def findings(backlight: Node) -> Iterator[Finding]:
    if not backlight.cells(_DEFAULT):
        return
    levels, default = backlight.cells("brightness-levels"), backlight.number(_DEFAULT)
    # Without levels, pwm-backlight ignores the default, and starts halfway up a table of its own.
    if backlight.is_compatible("pwm-backlight") and levels:
        yield from _pwm_findings(backlight, levels, default)
    elif backlight.is_compatible("led-backlight"):
        if default == 0:
            yield _dark(backlight, "is 0", "raise it")
        elif default < len(levels) and levels[default] == 0:
            yield _dark(backlight, f"is {default}, which selects a level of 0", "raise it")
