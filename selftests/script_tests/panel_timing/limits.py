# SPDX-License-Identifier: GPL-2.0
"""Checks a panel-timing node against datasheets.py alone, apart from the driver's tables."""

from fractions import Fraction
from typing import NamedTuple

from panel_tv.datasheets import DATASHEETS, Timing, find


class Table(NamedTuple):
    """One timing table of one model's datasheet."""

    model: str
    links: int
    timing: Timing

    @property
    def typical_khz(self):
        return round(self.timing.mhz.typ * 1000) * self.links


TABLES = [Table(model.name, model.links, timing)
          for model in DATASHEETS for timing in model.timings]


def table_of(model, hz):
    [table] = [table for table in TABLES
               if table.model == find(model).name and table.timing.hz.typ == hz]
    return table


def axis(node, letter):
    """Return the size, front porch, sync and back porch of the "h" or the "v" axis."""
    return [node[letter + name] for name in ("active", "front-porch", "sync-len", "back-porch")]


def rate(node):
    return Fraction(node["clock-frequency"], sum(axis(node, "h")) * sum(axis(node, "v")))


def faults(table, node, stereo=False):
    """Return the names of the limits that a panel-timing node breaks."""
    timing = table.timing
    h = [Fraction(pixels, table.links) for pixels in axis(node, "h")]
    v = axis(node, "v")
    mhz = Fraction(node["clock-frequency"], table.links * 10**6)
    met = {
        "size": (h[0], v[0]) == timing.size,
        "links": all(clocks.denominator == 1 for clocks in h),
        "clock": timing.mhz.min <= mhz <= timing.mhz.max,
        "rate": timing.hz.min <= rate(node) <= timing.hz.max,
        "htotal": timing.htotal.min <= sum(h) <= timing.htotal.max,
        "vtotal": timing.vtotal.min <= sum(v) <= timing.vtotal.max,
        "porches": all(have >= max(least, 1)
                       for have, least in zip(h[1:] + v[1:], timing.hmin + timing.vmin)),
        "vback": not timing.vback_max or v[2] + v[3] <= timing.vback_max,
        "hback": node["hback-porch"] <= 255,
        "polarity": node["hsync-active"] == node["vsync-active"] == 1,
    }
    if stereo:
        total, lines, hz, share = timing.stereo
        met["3D vtotal"] = abs(sum(v) - total) <= lines
        met["3D rate"] = abs(rate(node) - timing.hz.typ) <= hz
        met["3D clock"] = abs(mhz / Fraction(timing.mhz.typ) - 1) <= share
    return [name for name, good in met.items() if not good]
