# SPDX-License-Identifier: GPL-2.0
"""Checks that each GPIO, PWM and supply of a node fits its provider, and that Linux reads it."""

from collections.abc import Iterator

from . import chips, claims, references
from .dtb import Node
from .finding import Code, Finding, Level
from .references import Reference

_KINDS = ("regulator", "gpio", "pwm")


def _missing_line(gpio: Reference) -> Iterator[Finding]:
    """Check that the controller has the line, and does not reserve it."""
    if len(gpio.cells) != 2:
        return
    controller, line = gpio.provider, gpio.cells[0]
    most_lines = chips.gpio_lines(controller)
    if "ngpios" in controller and line >= controller.number("ngpios"):
        yield Finding(Code.BAD_REFERENCE, gpio.path,
                      f"{controller.path} has no line {line}: use one under its ngpios, "
                      f"{controller.number('ngpios')}")
    elif most_lines and line >= most_lines:
        yield Finding(Code.BAD_REFERENCE, gpio.path,
                      f"{controller.path} has no line {line}: give the line's number within its "
                      f"own controller, from 0 to {most_lines - 1}")
    reserved = controller.cells("gpio-reserved-ranges")
    if any(first <= line < first + count for first, count in zip(reserved[::2], reserved[1::2])):
        yield Finding(Code.BAD_REFERENCE, gpio.path,
                      f"line {line} is among the gpio-reserved-ranges of {controller.path}: use "
                      "another")


def _pwm_findings(pwm: Reference) -> Iterator[Finding]:
    channel, channels = claims.pwm_channel(pwm), chips.pwm_channels(pwm.provider)
    if channels and channel >= channels:
        advice = "use channel 0" if channels == 1 else f"use one from 0 to {channels - 1}"
        yield Finding(Code.BAD_REFERENCE, pwm.path,
                      f"{pwm.provider.path} has no channel {channel}: {advice}, in the first cell "
                      "after the label")
    # Other drivers may choose a period of their own. The panel's binding has limits for E_PWM.
    elif pwm.consumer.is_compatible("pwm-backlight") and pwm.cells[1:2] == (0,):
        yield Finding(Code.BAD_REFERENCE, pwm.path,
                      "has a period of 0, which the PWM core refuses: give the channel, then the "
                      "period in ns, then any flags")


def _unread_cells(first: Reference) -> Iterator[Finding]:
    """Check what follows the entries of a property that Linux reads."""
    consumer, name = first.consumer, first.name
    read, unread = references.split(consumer, name)
    # Many trees end an entry with flags of 0 that its controller has no cell for. Nothing is lost.
    if not any(unread):
        return
    if references.are_whole_entries(consumer, name, unread):
        yield Finding(Code.IGNORED_PROPERTY, first.path,
                      "has more than one entry, but Linux reads only the first: keep the one that "
                      "this board has", Level.WARNING)
    else:
        last = read[-1]
        yield Finding(Code.IGNORED_PROPERTY, first.path,
                      f"has too many cells: {last.provider.path} takes {len(last.cells)} after its "
                      "label, and Linux drops the rest, with any flag in them: remove them, or "
                      "correct the provider's number of cells", Level.WARNING)


def _is_on_anyway(rail: Node) -> bool:
    return "regulator-always-on" in rail or claims.lacks_switch(rail)


def _unread_property(entry: Reference, driver: chips.Driver) -> Iterator[Finding]:
    """Check that the consumer's driver asks for this property."""
    kind, spelling = references.kind_of(entry.name), chips.current_spelling(entry.name)
    if driver.reads(entry.name):
        if spelling != entry.name and spelling in entry.consumer:
            yield Finding(Code.IGNORED_PROPERTY, entry.path,
                          f"Linux reads {spelling} in place of this: keep only one of the two",
                          Level.WARNING)
        return
    if kind == "regulator" and _is_on_anyway(entry.provider):
        return

    unused = [name for name in (*driver.reads_first, *driver.reads_all)
              if references.kind_of(name) == kind and name not in entry.consumer]
    if kind == "regulator":
        outcome, advice = f"turn {entry.provider.path} on", "give that regulator-always-on"
    else:
        outcome, advice = "drive that output", "remove it"
    if unused:
        advice = f"rename it to {unused[0]}, or {advice}"
    yield Finding(Code.IGNORED_PROPERTY, entry.path,
                  f"{driver.name} does not read this, and so does not {outcome}: {advice}",
                  Level.WARNING)


def findings(consumer: Node) -> Iterator[Finding]:
    driver = chips.driver_of(consumer)
    for kind in _KINDS:
        for entry in references.of_kind(consumer, kind):
            if kind == "gpio":
                yield from _missing_line(entry)
            elif kind == "pwm":
                yield from _pwm_findings(entry)
            yield from _unread_cells(entry)
            if driver:
                yield from _unread_property(entry, driver)
