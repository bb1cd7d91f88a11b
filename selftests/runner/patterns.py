# SPDX-License-Identifier: GPL-2.0
"""Checks that the pictures of "panel-selftest --patterns" reveal the faults that it says they do.

The guest has saved the pictures and the printed advice. lvds.py computes what a panel would show
through a cable with each fault. This module reads that as a person would, follows the advice, and
checks that it leads to the right fault.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, permutations, product
from pathlib import Path
from typing import NamedTuple

from panel_tv.board.instance import PanelInstance
from panel_tv.board.judge import read

from .lvds import PAIRS, Cable, Colour, Picture, pictures

# The characters, by their 3 x 5 cells in reading order.
_GLYPHS = {"111101101101111": "0", "010110010010111": "1", "111001111100111": "2",
           "111001111001111": "3", "101101111001001": "4", "100100100100111": "L",
           "110101110101101": "R", "000000000000000": " "}
_COLOURS: dict[tuple[int, ...], str] = {
    (1, 0, 0): "red", (0, 1, 0): "green", (1, 1, 0): "yellow", (1, 1, 1): "white"}
# The faults of a pair, by the bits that arrive when a 0 and when a 1 is sent.
_FAULTS = {(0, 0): "dead", (1, 1): "dead", (1, 0): "crossed"}
# We assume that a person sees a change in luminance if it exceeds _VISIBLE of the background's, and
# _DIMMEST of white's.
_VISIBLE, _DIMMEST = 0.02, 1e-5

# A check's name, what was seen, and what should have been seen.
_Check = tuple[str, object, object]


@cache
def _blurred(cable: Cable, pixels: bytes) -> float:
    """Return the mean luminance of one pixel from each link, by sRGB's weights and gamma 2.2."""
    group = Picture(len(cable.links), [pixels])
    return sum(weight * float((level / 255) ** 2.2) for x in range(group.width) for weight, level
               in zip((0.2126, 0.7152, 0.0722), cable.shown(group, x, 0))) / group.width


class _Glyph(NamedTuple):
    # The character, preceded by "dark " if it is darker than its background.
    text: str
    # Its greatest difference in luminance from the background.
    boldness: float


def _glyph(cable: Cable, picture: Picture, left: int, top: int, width: int, height: int) -> _Glyph:
    """Read the character in a box, as an eye does that cannot tell the links' columns apart."""
    count = len(cable.links)

    def cell(column: int, row: int) -> float:
        # This is the middle of the cell. With its margin, the box has 5 x 7 cells.
        x = (left + width * (2 * column + 1) // 10) // count * count
        y = top + height * (2 * row + 1) // 14
        return _blurred(cable, picture.lines[y][4 * x:4 * (x + count)])

    ground = cell(0, 0)
    steps = [cell(column, row) - ground for row in range(1, 6) for column in range(1, 4)]
    least = max(_VISIBLE * ground, _DIMMEST)
    shape = "".join(str(int(abs(step) > least)) for step in steps)
    text = _GLYPHS.get(shape, "?")
    if min(steps) < -least:
        text = f"dark {text}"
    return _Glyph(text, max(abs(step) for step in steps))


def _verdict_on_pairs(cable: Cable, picture: Picture, last: int) -> str:
    """Return the diagnosis that the advice for the "pairs" picture leads to.

    last is the highest digit that the advice says is visible.
    """
    pairs, links = len(PAIRS[cable.sent]), len(cable.links)
    width, height = picture.width // pairs, len(picture.lines) // links
    columns = [[_glyph(cable, picture, pair * width, link * height, width, height)
                for link in range(links)] for pair in range(last + 1)]
    wrong = [(link, pair) for pair, column in enumerate(columns)
             for link, glyph in enumerate(column) if glyph.text != str(pair)]
    if not wrong:
        return "good"
    # Of several wrong digits, the advice takes the one that is boldest in the other rows.
    link, pair = max(wrong, key=lambda at: max(
        glyph.boldness for link, glyph in enumerate(columns[at[1]]) if link != at[0]))
    if all(glyph.text == " " for glyph in columns[pair]):
        return "the mapping"
    fault = {" ": "dead", f"dark {pair}": "crossed"}.get(columns[pair][link].text, "garbled")
    return f"link {link}, pair {pair} is {fault}"


def _lines_and_bars(cable: Cable, picture: Picture) -> tuple[str, str]:
    """Return whether the first slanted line is smooth, and the colours of the first bar."""
    def lit(y: int) -> list[tuple[int, Colour]]:
        colours = (cable.shown(picture, x, y) for x in range(16))
        return [(x, colour) for x, colour in enumerate(colours) if any(colour)]

    path = [lit(y)[0][0] for y in range(0, 48, 2)]
    bar = [tuple(int(level > 0) for level in colour) for _, colour in lit(len(picture.lines) - 1)]
    return ("smooth" if path == sorted(path) and path[-1] > 8 else "jagged",
            ", ".join(_COLOURS.get(colour, "?") for colour in bar))


def _ramps(cable: Cable, picture: Picture) -> int:
    """Return the number of grey ramps from left to right, or 0 if the picture is not grey."""
    line = [cable.shown(picture, x, 0) for x in range(picture.width)]
    if any(len(set(colour)) > 1 for colour in line):
        return 0
    levels = [level for level, _ in groupby(colour[0] for colour in line)]
    return 1 + sum(after < before for before, after in zip(levels, levels[1:]))


def _printed(output: str, pattern: str) -> Sequence[str]:
    found = re.search(pattern, output)
    if not found:
        raise ValueError(f"the selftest did not say: {pattern}")
    return found.groups()


def _cable_checks(good: Cable, output: str, pairs: Picture, links: Picture,
                  ramp: Picture) -> Iterator[_Check]:
    """Read the pictures through each fault of the cable.

    A fault must also give no false diagnosis in a picture that is shown before its own.
    """
    rows, digit = _printed(output, r"See: (\d) rows, each with the digits 0 to (\d), brighter")
    colours, = _printed(output, r"See: .* smooth slanted lines.* from the left, (.*)\.")
    last = int(digit)
    # Only pairs that carry none of a framebuffer's eight bits may be left out.
    last_visible = 4 if good.sent == "vesa-30" else 3
    yield "no fault: rows", (int(rows), last), (len(good.links), last_visible)
    yield "no fault: pairs", _verdict_on_pairs(good, pairs, last), "good"
    yield "no fault: links", _lines_and_bars(good, links), ("smooth", colours)
    yield "no fault: mapping", _ramps(good, ramp), 1

    for link, pair, (arrives, fault) in product(good.links, range(last + 1), _FAULTS.items()):
        yield (f"a dead or crossed pair: 0 and 1 arrive as {arrives}",
               _verdict_on_pairs(replace(good, fault=(link, pair, arrives)), pairs, last),
               f"link {link}, pair {pair} is {fault}")

    for order in list(permutations(good.links))[1:]:
        cable, names = replace(good, links=order), colours.split(", ")
        yield f"swapped links: {order}: pairs", _verdict_on_pairs(cable, pairs, last), "good"
        yield (f"swapped links: {order}", _lines_and_bars(cable, links),
               ("jagged", ", ".join(names[link] for link in order)))

    few, many, stripes = _printed(
        output, r"(\d+) or (\d+) ramps mean that the host sends VESA and the panel expects JEIDA;"
        r" some (\d+) narrow stripes mean the reverse")
    vesa = good.sent.startswith("vesa")
    cable = replace(good, expected=("jeida" if vesa else "vesa") + good.expected[-3:])
    yield ("a wrong mapping: pairs", _verdict_on_pairs(cable, pairs, last),
           "the mapping" if good.sent == "vesa-30" and not good.repeats else "good")
    yield "a wrong mapping: links", _lines_and_bars(cable, links), ("smooth", colours)
    if vesa:
        yield "a wrong mapping", _ramps(cable, ramp), int(few if good.sent == "vesa-24" else many)
    else:
        yield "a wrong mapping", round(_ramps(cable, ramp), -1), int(stripes)


def _eye_checks(good: Cable, output: str, both: Sequence[Picture]) -> Iterator[_Check]:
    """Check that each eye's picture has the colour and the letter that the advice names.

    The guest has already checked that L/R gives the frame whose first pixel is red to the left eye.
    """
    said = _printed(output, r"a (\w+) (\w) with the left eye and a (\w+) (\w) with the right")
    seen: list[str] = []
    for picture in sorted(both, key=lambda one: good.shown(one, 0, 0), reverse=True):
        half, height = picture.width // 2, len(picture.lines)
        letters = [_glyph(good, picture, left, height // 50, half, height * 49 // 50).text
                   for left in (0, half)]
        colour = tuple(int(level > 0) for level in good.shown(picture, 0, 0))
        seen += [_COLOURS.get(colour, "?"), "".join(letters).strip()]
    yield "swapped eyes", seen, list(said)


def checks(instance: PanelInstance, mapping: str, directory: Path) -> Iterator[tuple[str, str]]:
    """Yield a name and a problem, which is empty for a pass, for each kind of fault."""
    def grabbed(name: str) -> list[Picture]:
        return list(pictures((directory / f"{instance.name}-{name}.pixels").read_bytes()))

    output = read(directory / f"{instance.name}-patterns.txt")
    good = Cable(mapping, mapping[:-2] + str(3 * instance.model.bits),
                 tuple(range(instance.model.links)))
    (pairs,), (links,), (ramp,) = map(grabbed, ("pairs", "links", "mapping"))
    found = list(_cable_checks(good, output, pairs, links, ramp))
    if mapping.endswith("30"):
        found += _cable_checks(replace(good, repeats=True), output, pairs, links, ramp)
    if "lr" in instance.pins:
        found += _eye_checks(good, output, grabbed("eyes"))

    problems: dict[str, str] = {}
    for name, seen, wanted in found:
        kind = name.partition(":")[0]
        problems.setdefault(kind, "")
        if seen != wanted:
            problems[kind] += f"{name}: {seen}, not {wanted}\n"
    yield from ((f"{instance.name}'s patterns with {kind}", text)
                for kind, text in problems.items())
