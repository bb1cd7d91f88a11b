# SPDX-License-Identifier: GPL-2.0
"""The panel that the user names, and the delays that their board overrides."""

from dataclasses import dataclass

from panel_tv.datasheets import DATASHEETS, Datasheet

from .capture import BadInput, quoted


@dataclass(frozen=True)
class Board:
    """What the device tree overrides, in ms."""

    power_to_video: float | None = None
    video_to_light: float | None = None
    dark_to_video_off: float | None = None
    power_off: float | None = None
    video_off_to_power_off: float | None = None
    input_select: bool = False


def find_model(word: str) -> Datasheet:
    name = word.strip().upper().removeprefix("INNOLUX,")
    for model in DATASHEETS:
        if name in (model.name, model.name.partition("-")[0]):
            return model
    known = ", ".join(model.name.lower() for model in DATASHEETS)
    raise BadInput(f"unknown model {quoted(word)}; the models are {known}")
