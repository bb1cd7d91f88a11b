# SPDX-License-Identifier: GPL-2.0
"""Reads which pads a group of pins takes. Each family of pin controllers has a format of its own.

A group in a format that is not here takes no pad as far as this module knows.
"""

from collections.abc import Iterator
from typing import NamedTuple

from . import chips
from .dtb import Node


class Pad(NamedTuple):
    controller: Node
    # The pad in words, such as "the pad at register 0x18". It is unique within the controller.
    name: str


def controller_of(group: Node) -> Node | None:
    """Return the pin controller that a group belongs to."""
    return next((node for node in group.ancestors() if node.parent and "compatible" in node), None)


def _rows(cells: list[int], width: int) -> list[list[int]]:
    if len(cells) % width:
        return []
    return [cells[start:start + width] for start in range(0, len(cells), width)]


def _imx_pads(cells: list[int], controller: Node) -> Iterator[str]:
    """Read fsl,pins as the kernel's pinctrl-imx.c does."""
    if chips.matches(controller, ("fsl,imx8q*-iomuxc", "fsl,imx8dxl-iomuxc")):
        for number, *_ in _rows(cells, 3):
            yield f"pad {number}"
    elif chips.matches(controller, ("fsl,vf610-iomuxc", "fsl,imx?ulp-iomuxc1")):
        for register, *_ in _rows(cells, 5):
            yield f"the pad at register {register:#x}"
    elif not controller.is_compatible("fsl,imx1-iomuxc", "fsl,imx27-iomuxc"):
        for mux_register, config_register, *_ in _rows(cells, 6):
            # A pad that has only one function has no register for its multiplexer.
            yield f"the pad at register {mux_register or config_register:#x}"


def _names(node: Node, controller: Node) -> Iterator[str]:
    yield from _imx_pads(node.cells("fsl,pins"), controller)
    for bank, pin, _, _ in _rows(node.cells("rockchip,pins"), 4):
        yield f"pin {pin} of bank {bank}"
    width = 1 + controller.number("#pinctrl-cells", default=1)
    for register, *_ in _rows(node.cells("pinctrl-single,pins"), width):
        yield f"the pad at register {register:#x}"

    # Without a function, these formats only set a pad's bias or drive, and do not take the pad.
    if "brcm,function" in node:
        for pin in node.cells("brcm,pins"):
            yield f"pin gpio{pin}"
    if "function" in node:
        for name in node.strings("pins"):
            yield f"pin {name}"
        for name in node.strings("groups"):
            yield f"the pins of {name}"


def taken_by(group: Node) -> list[Pad]:
    controller = controller_of(group)
    if not controller:
        return []
    return [Pad(controller, name) for node in group.walk() for name in _names(node, controller)]
