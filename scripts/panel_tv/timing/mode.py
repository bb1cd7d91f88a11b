# SPDX-License-Identifier: GPL-2.0
"""A video mode. Its clock and horizontal figures are for the whole line, not for one LVDS link."""

from dataclasses import dataclass
from enum import IntFlag
from typing import NamedTuple

U16_MAX = 0xFFFF
U32_MAX = 0xFFFFFFFF
# The fastest clock that fits in the kernel's 32 bits of Hz.
KHZ_MAX = U32_MAX // 1000


class Flag(IntFlag):
    """The members of the kernel's enum display_flags that the validator reads."""

    NONE = 0
    HSYNC_LOW = 1 << 0
    HSYNC_HIGH = 1 << 1
    VSYNC_LOW = 1 << 2
    VSYNC_HIGH = 1 << 3
    INTERLACED = 1 << 8
    DOUBLESCAN = 1 << 9
    DOUBLECLK = 1 << 10


def sync_flags(hsync_high: bool, vsync_high: bool) -> Flag:
    hsync = Flag.HSYNC_HIGH if hsync_high else Flag.HSYNC_LOW
    vsync = Flag.VSYNC_HIGH if vsync_high else Flag.VSYNC_LOW
    return hsync | vsync


class Axis(NamedTuple):
    """The parts of a line in pixels, or of a frame in lines, in the order that they are sent."""

    active: int
    front: int
    sync: int
    back: int

    @property
    def blanking(self) -> int:
        return self.front + self.sync + self.back

    @property
    def total(self) -> int:
        return self.active + self.blanking


@dataclass(frozen=True)
class Mode:
    clock_hz: int
    h: Axis
    v: Axis
    flags: Flag = Flag.NONE

    # The mode is a panel-timing node, whose horizontal figures must each divide by the links.
    is_node: bool = False
    # The data enable signal is active low.
    de_low: bool = False
    # The source does not show the polarity of the syncs, so both were taken as positive.
    polarity_assumed: bool = False
    # The frame rate that the source states beside the clock, or 0.
    stated_millihz: int = 0

    @property
    def hz(self) -> float:
        """The frame rate."""
        return self.clock_hz / self.h.total / self.v.total
