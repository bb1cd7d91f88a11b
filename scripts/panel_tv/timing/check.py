# SPDX-License-Identifier: GPL-2.0
"""The verdict on a mode: as data for check-tree, and as the text that --check prints."""

from typing import NamedTuple

from . import bridge
from .driver import Model, Verdicts
from .mode import Mode


class Verdict(NamedTuple):
    # Why the mode is invalid, or "" if it is valid.
    error: str = ""
    # A doubt about a valid mode, or "".
    warning: str = ""


def judge(model: Model, mode: Mode, stereo: bool = False, sn65dsi84: bool = False) -> Verdict:
    """Judge a mode for one model. The options add the limits of 3D and of the SN65DSI84."""
    verdicts = model.validate(mode)
    if mode.de_low:
        return Verdict("de-active must be 1")
    if mode.is_node and verdicts.offer_error:
        return Verdict(verdicts.offer_error)
    if error := verdicts.stereo_error if stereo else verdicts.mode_error:
        return Verdict(error)
    if sn65dsi84 and (error := bridge.error(model, mode)):
        return Verdict(error)
    if verdicts.exceeded_vback_max:
        return Verdict(warning=f"vertical sync plus back porch is {mode.v.sync + mode.v.back} "
                               f"lines, over {verdicts.exceeded_vback_max}")
    return Verdict()


def describe_stereo(verdicts: Verdicts) -> str:
    """Say whether a mode that is valid in 2D is valid in 3D too."""
    if verdicts.stereo_error:
        return f"2D only: {verdicts.stereo_error}"
    if verdicts.stereo_is_exact:
        return "2D and 3D"
    return "2D and 3D, but off 3D's fixed timing: the picture may suffer"


def describe(model: Model, mode: Mode, verdict: Verdict) -> list[str]:
    """Return the lines that --check prints for one model."""
    if verdict.error:
        return [f"{model.name}: refused: {verdict.error}"]

    verdicts = model.validate(mode)
    lines = [f"{model.name}: legal at {mode.hz:.3f} Hz; {describe_stereo(verdicts)}"]
    if verdict.warning:
        lines.append(f"  warning: {verdict.warning}")
    if mode.stated_millihz and abs(int(mode.hz * 1000) - mode.stated_millihz) >= 1000:
        lines.append(f"  the line says {mode.stated_millihz / 1000:g} Hz, but its clock and totals "
                     "decide")
    if mode.polarity_assumed and model.positive_syncs:
        lines.append("  if both syncs are positive, which the status does not show")
    if verdicts.offer_error:
        lines.append(f"  but not as a panel-timing node: {verdicts.offer_error}")
    return lines
