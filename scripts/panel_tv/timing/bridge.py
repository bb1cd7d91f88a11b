# SPDX-License-Identifier: GPL-2.0
"""The limits that the SN65DSI84, a DSI to LVDS bridge, adds to a panel's.

The bridge counts the horizontal sync and back porch in clocks of one link. Without Linux commit
d0d727746944, its driver writes the mode's figures there, which are for both links. The sync and
the back porch then last twice as long as the mode says.
"""

from dataclasses import replace

from .driver import Model
from .mode import Axis, Mode

LINKS = 2
# The limit in the kernel's sn65dsi83_mode_valid().
MAX_HZ = 154_000_000


def _halve(pixels: int) -> int:
    """Return half as many pixels, rounded down to whole clocks of a link, and one at least."""
    clocks = pixels // LINKS
    return max(clocks // 2, 1) * LINKS


def fit(mode: Mode) -> Mode:
    """Halve the horizontal sync and back porch, so that the line still fits if they are doubled."""
    sync, back = _halve(mode.h.sync), _halve(mode.h.back)
    return replace(mode, h=Axis(mode.h.active, mode.h.blanking - sync - back, sync, back))


def error(model: Model, mode: Mode) -> str:
    """Return why some kernels cannot send this mode through the bridge, or "" if all can."""
    if model.links != LINKS:
        return f"the SN65DSI84 has {LINKS} links, and the panel needs {model.links}"
    if mode.clock_hz > MAX_HZ:
        return f"pixel clock {mode.clock_hz} Hz is over the SN65DSI84's {MAX_HZ}"

    doubled_clocks = mode.h.sync + mode.h.back
    blanking_clocks = mode.h.blanking // LINKS
    if doubled_clocks >= blanking_clocks:
        return ("on many kernels the SN65DSI84 doubles the horizontal sync and back porch to "
                f"{doubled_clocks} link clocks, but the blanking has only {blanking_clocks} and "
                "must also hold a front porch")
    return ""
