# SPDX-License-Identifier: GPL-2.0
"""Writes models.h, through which the kselftests read scripts/panel_tv/datasheets.py."""

from collections.abc import Iterable

from panel_tv.datasheets import DATASHEETS, Datasheet, Timing


def _mode(sheet: Datasheet, timing: Timing) -> str:
    """What the driver must offer for a table: its typical rate, in totals that suit 3D."""
    htotal = int(timing.htotal.typ) * sheet.links
    vtotal = timing.stereo.vtotal if timing.stereo else int(timing.vtotal.typ)
    hz = int(timing.hz.typ)
    fields = (timing.size[0] * sheet.links, timing.size[1], hz, htotal, vtotal,
              htotal * vtotal * hz // 1000, int(bool(timing.stereo)))
    return "{ " + ", ".join(map(str, fields)) + " }"


def _demo(sheet: Datasheet, on: int) -> str:
    if not (sheet.tcon and sheet.tcon.demo):
        return "NULL"
    return f'"{sheet.tcon.address:02x}:{(sheet.tcon.demo + bytes([on])).hex(".")}"'


def _model(sheet: Datasheet) -> str:
    duties = (sheet.builtin_backlight.duty_min, sheet.builtin_backlight.duty_max) if sheet.builtin_backlight else (0, 0)
    modes = ", ".join(_mode(sheet, timing) for timing in sheet.timings)
    fields = (f'"{sheet.compatible}"', sheet.links, sheet.bits, *sheet.size_mm, f"{{ {modes} }}",
              _demo(sheet, 1), _demo(sheet, 0), *duties, int(bool(sheet.tcon)))
    return "{ " + ", ".join(map(str, fields)) + " }"


def _variants(macro: str, sheets: Iterable[Datasheet]) -> str:
    return f"#define {macro}(fixture) " + "; ".join(f"ON(fixture, {s.key})" for s in sheets)


def text() -> bytes:
    lines = ["#define MODELS " + ", ".join(map(_model, DATASHEETS)),
             _variants("ON_EVERY_MODEL", DATASHEETS),
             _variants("ON_STEREO_MODELS", (s for s in DATASHEETS if "mode_3d" in s.pins))]
    return "".join(f"{line}\n" for line in lines).encode()
