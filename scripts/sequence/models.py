# SPDX-License-Identifier: GPL-2.0
"""The five panels, as far as their sequences differ, and the delays that a board may override."""

from dataclasses import dataclass

from .capture import BadInput, quoted


@dataclass(frozen=True)
class Converter:
    """A built-in backlight's inverter or converter (3.2.2 and 3.2.3 of its datasheet)."""

    duty_min: int
    frequency_section: str
    has_maximums: bool = False
    has_sel: bool = False
    has_duty_gap: bool = False


@dataclass(frozen=True)
class Model:
    name: str
    power_section: str = "6.2"
    has_3d: bool = True
    has_ld_en: bool = True
    has_i2c: bool = True
    has_input_select: bool = False
    # Where the model's own datasheet gives the rule; it is assumed for the others.
    stereo_section: str | None = None
    ld_en_section: str | None = None
    converter: Converter | None = None


@dataclass(frozen=True)
class Board:
    """What the device tree overrides, in ms."""

    power_to_video: float | None = None
    video_to_light: float | None = None
    dark_to_video_off: float | None = None
    power_off: float | None = None
    input_select: bool = False


MODELS = (
    Model("V570H1-L02", has_3d=False, has_ld_en=False, has_i2c=False,
          converter=Converter(20, "3.2.2", has_maximums=True, has_sel=True)),
    Model("V546HK3-PS5", power_section="6.2.2", stereo_section="6.2.2"),
    Model("V650HP1-PS6", power_section="6.3", stereo_section="6.3", ld_en_section="5.1"),
    Model("V500DK1-LS1", has_input_select=True,
          converter=Converter(5, "3.2.3", has_duty_gap=True)),
    Model("V580DK1-PS1", has_input_select=True),
)


def find_model(word: str) -> Model:
    name = word.strip().upper().removeprefix("INNOLUX,")
    for model in MODELS:
        if name in (model.name, model.name.partition("-")[0]):
            return model
    known = ", ".join(model.name.lower() for model in MODELS)
    raise BadInput(f"unknown model {quoted(word)}; the models are {known}")
