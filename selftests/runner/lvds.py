# SPDX-License-Identifier: GPL-2.0
"""Computes what a panel shows of a framebuffer, through an LVDS cable that may have a fault."""

import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache

# The colour bits on each pair. Those of 8 bits are from V570H1 5.5. Our copies of the 10-bit
# models' datasheets lack the figure, so those are from the kernel's media bus formats.
PAIRS = {
    "vesa-24": ("R0 R1 R2 R3 R4 R5 G0", "G1 G2 G3 G4 G5 B0 B1", "B2 B3 B4 B5",
                "R6 R7 G6 G7 B6 B7"),
    "jeida-24": ("R2 R3 R4 R5 R6 R7 G2", "G3 G4 G5 G6 G7 B2 B3", "B4 B5 B6 B7",
                 "R0 R1 G0 G1 B0 B1"),
    "vesa-30": ("R0 R1 R2 R3 R4 R5 G0", "G1 G2 G3 G4 G5 B0 B1", "B2 B3 B4 B5",
                "R6 R7 G6 G7 B6 B7", "R8 R9 G8 G9 B8 B9"),
    "jeida-30": ("R4 R5 R6 R7 R8 R9 G4", "G5 G6 G7 G8 G9 B4 B5", "B6 B7 B8 B9",
                 "R2 R3 G2 G3 B2 B3", "R0 R1 G0 G1 B0 B1"),
}

# Red, green and blue, from 0 to 255.
Colour = tuple[int, ...]


@dataclass(frozen=True)
class Picture:
    """A framebuffer. Each pixel has four bytes: blue, green, red and one unused."""

    width: int
    lines: Sequence[bytes]


def pictures(data: bytes) -> Iterator[Picture]:
    """Parse the output of selftests/kselftest/grab.c."""
    at = 0
    while at < len(data):
        width, height = struct.unpack_from("<II", data, at)
        at += 8
        lines: list[bytes] = []
        for _ in range(height):
            differs, = struct.unpack_from("<I", data, at)
            at += 4
            if differs:
                lines.append(data[at:at + 4 * width])
                at += 4 * width
            else:
                lines.append(lines[-1])
        yield Picture(width, lines)


@dataclass(frozen=True)
class Cable:
    """The path from a host to a panel."""

    # The data mapping that the host sends, and the one that the panel expects.
    sent: str
    expected: str
    # For each of the panel's links, the host's link that reaches it.
    links: tuple[int, ...]
    # Whether the host widens 8 bits to 10 by repeating the top two. Otherwise it adds zeros.
    repeats: bool = False
    # The host's link and the pair that are faulty, and the bits that arrive for a 0 and for a 1.
    fault: tuple[int, int, tuple[int, int]] | None = None

    def shown(self, picture: Picture, x: int, y: int) -> Colour:
        """Return the colour that the panel shows at this position."""
        count = len(self.links)
        link = self.links[x % count]
        column = x - x % count + link
        fault = self.fault[1:] if self.fault and self.fault[0] == link else None
        return _carry(picture.lines[y][4 * column:4 * column + 3], self.sent, self.expected,
                      self.repeats, fault)


@cache
def _carry(pixel: bytes, sent: str, expected: str, repeats: bool,
           fault: tuple[int, tuple[int, int]] | None) -> Colour:
    """Send one pixel through one link, bit by bit.

    A pair that the host does not drive reads as 0. The lowest two of 10 bits are too faint to see,
    so the result has 8.
    """
    levels = dict(zip("BGR", pixel))
    if sent.endswith("30"):
        for name, level in levels.items():
            low_bits = level >> 6 if repeats else 0
            levels[name] = (level << 2) | low_bits
    arrived = dict.fromkeys("RGB", 0)
    for pair, (ins, outs) in enumerate(zip(PAIRS[sent], PAIRS[expected])):
        for source, target in zip(ins.split(), outs.split()):
            bit = levels[source[0]] >> int(source[1]) & 1
            if fault and fault[0] == pair:
                bit = fault[1][bit]
            arrived[target[0]] |= bit << int(target[1])
    extra_bits = 2 if expected.endswith("30") else 0
    return tuple(level >> extra_bits for level in arrived.values())
