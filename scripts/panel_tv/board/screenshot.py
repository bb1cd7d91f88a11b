# SPDX-License-Identifier: GPL-2.0
"""try --screenshot: fetches the last picture that was visible on each panel, and writes a PNG.

scripts/virtual-board/module/camera.c keeps the pictures.
"""

import struct
from collections.abc import Sequence
from pathlib import Path

from .instance import PanelInstance

# A picture begins with its width and its height.
_HEADER = struct.Struct("<II")
_BYTES_PER_PIXEL = 4

# The width and the height, and then the pixels.
Picture = tuple[tuple[int, int], bytes]


def _camera(instance: PanelInstance) -> str:
    return f"/sys/kernel/debug/virtual-board/{instance.name}/picture"


def start_commands(instances: Sequence[PanelInstance]) -> list[str]:
    """Return the guest's commands that start the cameras."""
    return [f"echo >{_camera(instance)}" for instance in instances]


def save_commands(instances: Sequence[PanelInstance]) -> list[str]:
    """Return the guest's commands that send the pictures to the workstation."""
    return [f"save {instance.name}.picture <{_camera(instance)}" for instance in instances]


def read(instance: PanelInstance, directory: Path) -> Picture | None:
    """Return an instance's picture, or None if the guest has not sent a whole one."""
    path = directory / f"{instance.name}.picture"
    data = path.read_bytes() if path.exists() else b""
    if len(data) <= _HEADER.size:
        return None
    width, height = _HEADER.unpack_from(data)
    pixels = data[_HEADER.size:]
    if len(pixels) != width * height * _BYTES_PER_PIXEL:
        return None
    return (width, height), pixels


def write(path: Path, pictures: Sequence[Picture | None]) -> None:
    """Write the panels' pictures side by side. At least one panel must have shown a picture.

    A panel that has shown nothing is black, and as large as the first that has.
    """
    # Only this option needs Pillow. try_options.py has installed it.
    from PIL import Image  # type: ignore

    shown = [picture for picture in pictures if picture]
    sizes = [(picture or shown[0])[0] for picture in pictures]
    wall = Image.new("RGB", (sum(width for width, _ in sizes), max(height for _, height in sizes)))
    left = 0
    for picture, (width, _) in zip(pictures, sizes):
        if picture:
            # XRGB8888 is little-endian, so blue comes first.
            wall.paste(Image.frombytes("RGB", *picture, "raw", "BGRX"), (left, 0))
        left += width
    wall.save(path, "PNG")
