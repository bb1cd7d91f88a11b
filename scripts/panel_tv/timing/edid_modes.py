# SPDX-License-Identifier: GPL-2.0
"""Adapts the driver's modes to the small fields of an EDID's detailed timing.

This file only proposes modes. The driver's validator decides which are valid.
"""

from collections.abc import Iterator

from panel_tv.workstation import Failure

from . import check
from .driver import Model, Table
from .mode import Axis, Mode

CLOCK_STEP_HZ = 10_000
# The front porch and the sync have 10 bits each in a line, and 6 bits each in a frame.
_H_FIELD_MAX = 1023
_V_FIELD_MAX = 63
_CLOCK_MAX_HZ = 0xFFFF * CLOCK_STEP_HZ
_SIZE_FIELD_MAX = 4095

# The lines, front porch and sync of the standard TV modes of CTA-861 at our two sizes. If the
# kernel recognises a standard mode, it adds a second one that is 0.1% slower, and HDMI drivers
# may send limited-range RGB, which the panel would show with grey blacks.
_STANDARD_FRAMES = {(1080, 4, 5), (2160, 8, 10)}


def _fits(mode: Mode) -> bool:
    h, v = mode.h, mode.v
    return (mode.clock_hz <= _CLOCK_MAX_HZ
            and max(h.active, h.blanking, v.active, v.blanking) <= _SIZE_FIELD_MAX
            and max(h.front, h.sync) <= _H_FIELD_MAX and max(v.front, v.sync) <= _V_FIELD_MAX
            and min(*h, *v) > 0)


def _line(offered: Axis, links: int) -> Axis:
    """Move what the front porch's field cannot hold to the back porch, in whole link clocks."""
    front = min(offered.front, _H_FIELD_MAX // links * links)
    return offered._replace(front=front, back=offered.blanking - front - offered.sync)


def _frame(offered: Axis, total: int) -> Axis:
    """Give the frame this total. The front porch keeps its share, as far as its field allows.

    The sync never grows. That would only get round a limit on the back porch, which we assume to
    include the sync.
    """
    blanking = total - offered.active
    front = min(offered.front * blanking // offered.blanking, _V_FIELD_MAX)
    if (offered.active, front, offered.sync) in _STANDARD_FRAMES:
        front += 1
    return offered._replace(front=front, back=blanking - front - offered.sync)


def _candidates(model: Model, table: Table, best_total: int) -> Iterator[Mode]:
    """Yield modes at the table's typical rate, with the vertical totals nearest to one first."""
    offered = table.offered_over_hdmi
    h = _line(offered.h, model.links)
    totals = range(table.vtotal.min, table.vtotal.max + 1)
    for total in sorted(totals, key=lambda total: abs(total - best_total)):
        # The validator must see the clock that the kernel will read, so round it here.
        steps = round(h.total * total * table.rate_millihz.typ / 1000 / CLOCK_STEP_HZ)
        mode = Mode(steps * CLOCK_STEP_HZ, h, _frame(offered.v, total), offered.flags)
        if _fits(mode):
            yield mode


def mode_for(model: Model, table: Table) -> Mode:
    """Return a valid mode that an EDID can hold for this table, with 3D if that is possible."""
    # The driver gives a table with 3D the total for 3D, so that is not the best one for 2D alone.
    total_for_2d = table.vtotal.typ if table.stereo_vtotal else table.offered_over_hdmi.v.total
    for stereo, best_total in (True, table.stereo_vtotal), (False, total_for_2d):
        for mode in _candidates(model, table, best_total):
            # A mode with a warning will not do, because it probably breaks the datasheet's limit
            # on the back porch, and it would do so in 2D as well.
            verdict = check.judge(model, mode, stereo)
            if not verdict.error and not verdict.warning:
                return mode
    raise Failure(f"an EDID can hold no legal timing for {model.name}'s "
                  f"{table.offered.v.active}p at {table.offered.hz:.0f} Hz")
