# SPDX-License-Identifier: GPL-2.0
"""Writes models.h, through which the kselftests read scripts/panel_tv/datasheets.py.

The structures that it fills are in selftests/kselftest/lib/rig.h.
"""

from collections.abc import Iterable, Mapping
from dataclasses import asdict

from panel_tv.datasheets import DATASHEETS, Datasheet, Timing


def _initializer(fields: Mapping[str, object]) -> str:
    return "{ " + ", ".join(f".{name} = {value}" for name, value in fields.items()) + " }"


def _mode(model: Datasheet, timing: Timing) -> str:
    """Return the mode that the driver must offer: the typical rate, in totals that suit 3D."""
    htotal = int(timing.htotal.typ) * model.links
    vtotal = timing.stereo.vtotal if timing.stereo else int(timing.vtotal.typ)
    hz = int(timing.hz.typ)
    return _initializer({
        "width": timing.size[0] * model.links, "height": timing.size[1], "hz": hz,
        "htotal": htotal, "vtotal": vtotal, "khz": htotal * vtotal * hz // 1000,
        "stereo": int(timing.stereo is not None)})


def _model(model: Datasheet) -> str:
    modes = ", ".join(_mode(model, timing) for timing in model.timings)
    fields = {
        "name": f'"{model.name}"', "compatible": f'"{model.compatible}"',
        "links": model.links, "bpc": model.bits,
        "width_mm": model.size_mm[0], "height_mm": model.size_mm[1],
        "modes": f"(const struct offered_mode[]){{ {modes} }}", "mode_count": len(model.timings),
        "delays": _initializer({name: ms for name, ms in asdict(model.delays).items()
                                if name in ("t2", "t3", "t4", "t5", "t6", "black")}),
    }
    if backlight := model.builtin_backlight:
        fields |= {"duty_min": backlight.duty_min, "duty_max": backlight.duty_max}
    if tcon := model.tcon:
        fields |= {"has_tcon": 1, "input_select": int(tcon.input_select)}
        if tcon.demo:
            prefix = f"{tcon.address:02x}:{tcon.demo.hex('.')}"
            fields |= {"demo_on": f'"{prefix}.01"', "demo_off": f'"{prefix}.00"'}
    return _initializer(fields)


def _variants(macro: str, models: Iterable[Datasheet]) -> str:
    """Define a macro that adds one variant to a fixture for each of these models."""
    variants = "; ".join(f"ON(fixture, {model.identifier})" for model in models)
    return f"#define {macro}(fixture) {variants}"


def text() -> bytes:
    """Return the contents of models.h."""
    dimming = [model for model in DATASHEETS if "ld_en" in model.pins]
    lines = [
        "#define MODELS " + ", ".join(_model(model) for model in DATASHEETS),
        _variants("ON_EVERY_MODEL", DATASHEETS),
        _variants("ON_STEREO_MODELS", (model for model in DATASHEETS if "mode_3d" in model.pins)),
        _variants("ON_LOCAL_DIMMING_MODELS", dimming),
        _variants("ON_DIMMING_DEMO_MODELS",
                  (model for model in dimming if model.tcon and model.tcon.demo)),
        _variants("ON_BUILTIN_BACKLIGHT_MODELS",
                  (model for model in DATASHEETS if model.builtin_backlight)),
    ]
    return "".join(f"{line}\n" for line in lines).encode()
