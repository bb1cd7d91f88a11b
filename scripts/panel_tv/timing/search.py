# SPDX-License-Identifier: GPL-2.0
"""The search for the best mode at a given pixel clock and frame rate.

The search only proposes modes from a timing table. The driver's validator decides which are valid.
"""

import bisect
import functools
import math
import operator
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from . import bridge, check
from .driver import Blanking, Model, Table
from .mode import Axis, Mode

# How far a mode's frame rate may be from the requested one, in parts per million.
NEAR_PPM = 5000
# A crystal is no more accurate than this, so all rates within it count as equally good.
GOOD_PPM = 100
# This is as near as a clock in whole kHz can come.
EXACT_PPM = 5
# Half of the rate in either direction is wider than any table.
ANY_PPM = 500_000

# The SN65DSI84's driver writes the horizontal back porch into one byte.
_HBACK_MAX = 255


class Request(NamedTuple):
    """What the user asks of a mode, apart from its clock."""

    model: Model
    millihz: int
    qfhd: bool
    stereo: bool
    sn65dsi84: bool


class _Totals(NamedTuple):
    """The totals of a frame, with the line in clocks of one link. They sort by frame_clocks."""

    frame_clocks: int
    line_clocks: int
    lines: int
    # How far the two totals are from those of the mode that the driver offers.
    distance: float


# This orders totals whose frame rates are equally good.
_BY_DISTANCE = operator.attrgetter("distance", "line_clocks", "lines")


def _relative_error(value: float, wanted: float) -> float:
    return abs(value - wanted) / wanted


@functools.cache
def _all_totals(line_clocks: range, frame_lines: range, offered_clocks: int,
                offered_lines: int) -> list[_Totals]:
    """Return every combination of the two totals, sorted by the length of the frame."""
    return sorted(
        _Totals(clocks * lines, clocks, lines,
                _relative_error(clocks, offered_clocks) + _relative_error(lines, offered_lines))
        for clocks in line_clocks for lines in frame_lines)


def rate_range(table: Table, stereo: bool) -> tuple[int, int]:
    """Return the table's lowest and highest frame rate, in mHz."""
    rates = table.rate_millihz
    if not stereo:
        return rates.min, rates.max
    slack = table.stereo_rate_slack_millihz
    return max(rates.min, rates.typ - slack), min(rates.max, rates.typ + slack)


def table_for(request: Request) -> Table | None:
    """Return the model's table for the requested size and rate, if it has one."""
    for table in request.model.tables:
        if table.is_qfhd != request.qfhd or (request.stereo and not table.stereo_vtotal):
            continue
        lowest, highest = rate_range(table, request.stereo)
        if lowest <= request.millihz <= highest:
            return table
    return None


def _resize(offered: Axis, total: int, least: Blanking, back_max: int, sync_back_max: int) -> Axis:
    """Give an axis of the offered mode another total.

    Each part of the blanking gets its minimum, and at least 1, because many display hosts cannot
    send an empty one. The rest is shared in the proportions of the offered mode, except that the
    sync never grows. The front porch takes whatever the limits leave over.
    """
    front_min, sync_min, back_min = max(least.front, 1), max(least.sync, 1), max(least.back, 1)
    blanking, blanking_min = total - offered.active, front_min + sync_min + back_min
    spare = max(blanking - blanking_min, 0)
    offered_spare = max(offered.blanking - blanking_min, 1)

    sync = sync_min + (offered.sync - sync_min) * spare // offered_spare
    sync = min(sync, offered.sync)
    back = back_min + (offered.back - back_min) * spare // offered_spare
    back = min(back, back_max, sync_back_max - sync)
    return Axis(offered.active, blanking - sync - back, sync, back)


class Search:
    """A search in one table. Its clocks are in kHz, and are for the whole line."""

    def __init__(self, request: Request, table: Table) -> None:
        self._request = request
        self._table = table
        self._links = request.model.links

        fewest_lines, most_lines = table.vtotal.min, table.vtotal.max
        if request.stereo:
            fewest_lines = max(fewest_lines, table.stereo_vtotal - table.stereo_vtotal_slack)
            most_lines = min(most_lines, table.stereo_vtotal + table.stereo_vtotal_slack)
        self._all_totals = _all_totals(range(table.htotal.min, table.htotal.max + 1),
                                       range(fewest_lines, most_lines + 1),
                                       table.offered.h.total // self._links, table.offered.v.total)
        self._clocks = self._allowed_clocks()

    def _allowed_clocks(self) -> range:
        """The validator would reject every other clock, so leaving them out only saves time."""
        table, links = self._table, self._links
        slowest, fastest = table.clock_khz.min * links, table.clock_khz.max * links
        if self._request.stereo and table.stereo_clock_slack_hz:
            typical = table.clock_khz.typ * links
            slack = table.stereo_clock_slack_hz * links // 1000
            slowest, fastest = max(slowest, typical - slack), min(fastest, typical + slack)
        if self._request.sn65dsi84:
            fastest = min(fastest, bridge.MAX_HZ // 1000)
        return range(slowest, fastest + 1)

    def _totals_near_rate(self, khz: int, ppm: int) -> list[_Totals]:
        """Return the totals with which this clock gives the requested rate, within ppm."""
        # A frame has khz * 10**6 / (links * millihz) clocks. Only the last step rounds.
        divisor = self._links * self._request.millihz
        shortest = math.ceil(khz * 10**12 / (divisor * (10**6 + ppm)))
        longest = math.floor(khz * 10**12 / (divisor * (10**6 - ppm)))
        start = bisect.bisect_left(self._all_totals, (shortest,))
        stop = bisect.bisect_left(self._all_totals, (longest + 1,))
        return self._all_totals[start:stop]

    def _ranked(self, khz: int, candidates: list[_Totals]) -> list[_Totals]:
        """Sort totals by the error in the frame rate that they give, and then by their distance."""
        def error_ppm(totals: _Totals) -> int:
            hz = khz * 1000 / (totals.line_clocks * self._links) / totals.lines
            return max(int(1e6 * _relative_error(hz, self._request.millihz / 1000)), GOOD_PPM)

        return sorted(candidates, key=lambda totals: (error_ppm(totals), _BY_DISTANCE(totals)))

    def _mode(self, khz: int, totals: _Totals) -> Mode:
        """Return the offered mode with another clock and other totals."""
        table, links, offered = self._table, self._links, self._table.offered
        offered_link = Axis(*(pixels // links for pixels in offered.h))
        link = _resize(offered_link, totals.line_clocks, table.hmin,
                       back_max=_HBACK_MAX // links, sync_back_max=totals.line_clocks)
        h = Axis(*(clocks * links for clocks in link))
        # In V546HK3 6.1 the two porches fill the blanking, so the back porch's limit probably
        # includes the sync.
        v = _resize(offered.v, totals.lines, table.vmin,
                    back_max=totals.lines, sync_back_max=table.vback_max or totals.lines)
        mode = Mode(khz * 1000, h, v, offered.flags, is_node=True)
        return bridge.fit(mode) if self._request.sn65dsi84 else mode

    def _valid_modes(self, khz: int, candidates: Iterable[_Totals]) -> Iterator[Mode]:
        request = self._request
        for totals in candidates:
            mode = self._mode(khz, totals)
            if not check.judge(request.model, mode, request.stereo, request.sn65dsi84).error:
                yield mode

    def best_mode(self, khz: int, ppm: int) -> Mode | None:
        """Return the best valid mode at this clock, within ppm of the requested rate."""
        if khz not in self._clocks:
            return None

        # The datasheet's fixed 3D timing is better than any that is only tolerated.
        if self._request.stereo:
            fixed = [totals for totals in self._totals_near_rate(khz, ppm)
                     if totals.lines == self._table.stereo_vtotal]
            for mode in self._valid_modes(khz, self._ranked(khz, fixed)):
                if self._request.model.validate(mode).stereo_is_exact:
                    return mode

        # This step only saves time. The few totals whose error rounds down to GOOD_PPM or less
        # would rank first, and nearest_clock() may come here thousands of times.
        good = sorted(self._totals_near_rate(khz, GOOD_PPM + 1), key=_BY_DISTANCE)
        if best := next(self._valid_modes(khz, good), None):
            return best

        ranked = self._ranked(khz, self._totals_near_rate(khz, ppm))
        return next(self._valid_modes(khz, ranked), None)

    def nearest_clock(self, khz: int, ppm: int) -> Mode | None:
        """Return the mode of the clock nearest to khz that gives the requested rate within ppm."""
        for clock in sorted(self._clocks, key=lambda clock: abs(clock - khz)):
            frames = {totals.frame_clocks for totals in self._totals_near_rate(clock, ppm)}
            if not frames:
                continue
            # The user who asks for this clock gets its best mode, which need not be the one with
            # the nearest rate. So that is the mode that must be within ppm.
            mode = self.best_mode(clock, NEAR_PPM)
            if mode and mode.h.total // self._links * mode.v.total in frames:
                return mode
        return None
