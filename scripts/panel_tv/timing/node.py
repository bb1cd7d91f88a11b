# SPDX-License-Identifier: GPL-2.0
"""The answer to --rate and --clock: a panel-timing node, or what to ask for instead."""

from collections.abc import Iterator

from . import check
from .driver import Model, Table
from .mode import KHZ_MAX, Flag, Mode
from .search import ANY_PPM, EXACT_PPM, NEAR_PPM, Request, Search, rate_range, table_for


class NoTiming(Exception):
    """No valid mode meets the request. The text suggests requests that would work."""


def _format_node(model: Model, mode: Mode) -> str:
    h, v = mode.h, mode.v
    return f"""\
/*
 * {model.name}, {h.active}x{v.active} at {mode.hz:.3f} Hz, totals {h.total} x {v.total}
 * {check.describe_stereo(model.validate(mode))}
 */
panel-timing {{
\tclock-frequency = <{mode.clock_hz}>;
\thactive = <{h.active}>;
\thfront-porch = <{h.front}>;
\thsync-len = <{h.sync}>;
\thback-porch = <{h.back}>;
\tvactive = <{v.active}>;
\tvfront-porch = <{v.front}>;
\tvsync-len = <{v.sync}>;
\tvback-porch = <{v.back}>;
\thsync-active = <{int(Flag.HSYNC_HIGH in mode.flags)}>;
\tvsync-active = <{int(Flag.VSYNC_HIGH in mode.flags)}>;
}};"""


def _format_rates(table: Table, stereo: bool) -> str:
    lowest, highest = rate_range(table, stereo)
    return f"{lowest / 1000:g} to {highest / 1000:g} Hz"


def _suggest_rates(request: Request) -> Iterator[str]:
    kind = "2160p" if request.qfhd else "1080p"
    if request.stereo:
        kind += " 3D"
    yield f"{request.model.name} has no {kind} timing at {request.millihz / 1000:g} Hz. It takes:"

    for table in request.model.tables:
        line = f"  {table.offered.v.active}p at {_format_rates(table, stereo=False)}"
        if table.stereo_vtotal:
            line += f", in 3D at {_format_rates(table, stereo=True)}"
        if table.is_qfhd:
            line += ", with --2160p"
        yield line


def _suggest_clocks(request: Request, table: Table, search: Search, khz: int) -> Iterator[str]:
    kind = "3D timing" if request.stereo else "timing"
    yield (f"{request.model.name} has no legal {kind} within {NEAR_PPM / 1e4:g}% of "
           f"{request.millihz / 1000:g} Hz at {khz} kHz.")

    for title, near_khz, ppm in (("nearest clock that works:", khz, NEAR_PPM),
                                 ("nearest for the exact rate:", khz, EXACT_PPM),
                                 ("slowest that works:", 0, NEAR_PPM),
                                 ("fastest that works:", KHZ_MAX, NEAR_PPM)):
        if mode := search.nearest_clock(near_khz, ppm):
            yield f"  {title:30} --clock {mode.clock_hz // 1000} gives {mode.hz:.3f} Hz"
    if mode := search.best_mode(khz, ANY_PPM):
        yield f"  {'nearest rate at your clock:':30} --rate {mode.hz:.3f}"

    if table.clock_khz.min <= khz <= table.clock_khz.max:
        links = request.model.links
        yield f"If that is the clock of one of the {links} links, give --clock {khz * links}."


def make(request: Request, khz: int) -> str:
    """Return the source of the best node at this pixel clock, or raise NoTiming."""
    table = table_for(request)
    if not table:
        raise NoTiming("\n".join(_suggest_rates(request)))
    search = Search(request, table)
    mode = search.best_mode(khz, NEAR_PPM)
    if not mode:
        raise NoTiming("\n".join(_suggest_clocks(request, table, search, khz)))
    return _format_node(request.model, mode)
