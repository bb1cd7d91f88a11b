# SPDX-License-Identifier: GPL-2.0
"""Defines the scenarios of selftests/kselftest/film.c, which tests examples/stereo-play.

ffmpeg makes the test films. The commands that docs/examples.md shows are copied into the guest as
the files "line" and "stop-line", so that they are tested as written.
"""

import re
import tempfile
from pathlib import Path

from panel_tv.board import initramfs
from panel_tv.board.instance import PanelInstance
from panel_tv.workstation import TOP, Failure, provide, run

from .models import V546HK3, V570H1, V580DK1, V650HP1
from .recovery import fused
from .scenario import ONE_CPU, Scenario
from .trees import timing_node

# Each film's stereo3d layout, and the size of one eye. A film's name has the size of a whole frame.
_FILMS = {"sbs-64x36": ("sbsl", "32x36"), "tab-64x36": ("abl", "64x18"),
          "sbs-96x20": ("sbsl", "48x20"), "tab-48x36": ("abl", "48x18")}
_FRAMES = 8
_CLIP_RATE = 16
_PLAY_LINE = r"^ffmpeg .* \| stereo-play .*$"
_STOP_LINE = r"^ExecStopPost=(.*)$"


def _source(layout: str, eye: str, frames: int, rate: int) -> list[str]:
    """Return ffmpeg's options to generate the pixels that pixel() in film.c expects.

    The source alternates between the eyes, and the stereo3d filter packs each pair into a frame.
    """
    high, low = "255-mod(X,31)", "mod(Y,31)"
    paint = f"r='if(mod(N,2),{low},{high})':g='if(mod(N,2),{high},{low})':b='16*floor(N/2)+8'"
    return ["-f", "lavfi", "-i", f"nullsrc=s={eye}:r={2 * rate},trim=end_frame={2 * frames},"
            f"format=gbrp,geq={paint},stereo3d=al:{layout}"]


def _ffmpeg(directory: Path, *options: str) -> None:
    run("ffmpeg", "-v", "error", *options, cwd=directory)


def _documented(pattern: str) -> str:
    """Return the one line of docs/examples.md that matches, or the pattern's group in it."""
    lines: list[str] = re.findall(pattern, (TOP / "docs/examples.md").read_text(), re.MULTILINE)
    if len(lines) != 1:
        raise Failure(f"docs/examples.md must have one line that matches {pattern}")
    return lines[0]


def _make_clip(directory: Path, frames: int) -> None:
    """Make the manual's film.mkv: 1080p H.264 with sound, at a rate that ffmpeg must convert."""
    _ffmpeg(directory, *_source("sbsl", "32x36", frames, _CLIP_RATE),
            "-f", "lavfi", "-i", f"sine=d={frames / _CLIP_RATE}", "-c:a", "ac3",
            "-vf", "scale=1920:1080:flags=neighbor", "-pix_fmt", "yuv420p",
            "-c:v", "libx264", "-preset", "veryfast", "-qp", "4", "film.mkv")


def _decoded_on_the_workstation(directory: Path) -> None:
    """Make the raw films, and run the ffmpeg half of the manual's command ahead of the boot."""
    for name, (layout, eye) in _FILMS.items():
        _ffmpeg(directory, *_source(layout, eye, _FRAMES, 24), "-pix_fmt", "bgr0",
                "-f", "rawvideo", name)
    _make_clip(directory, 2)
    decoder, _, player = _documented(_PLAY_LINE).partition(" | ")
    run("sh", "-c", f"{decoder} >decoded", cwd=directory)
    (directory / "line").write_text(f"cat decoded | {player}")


def _files(in_guest: bool) -> initramfs.Files:
    """Return the guest's /films directory. With in_guest, the guest also gets ffmpeg."""
    with tempfile.TemporaryDirectory() as name:
        directory = Path(name) / "films"
        directory.mkdir()
        if in_guest:
            _make_clip(directory, _FRAMES)
            (directory / "line").write_text(_documented(_PLAY_LINE))
        else:
            _decoded_on_the_workstation(directory)
        (directory / "stop-line").write_text(_documented(_STOP_LINE))
        films = initramfs.tree(Path(name), "films")
    if in_guest:
        films |= initramfs.programs(provide("guest", "ffmpeg"), ["usr/bin/ffmpeg"])
    return films


_INSTANCES = [
    fused("v546", V546HK3),
    PanelInstance("v650", V650HP1),
    PanelInstance("v570", V570H1),
    # This node's panel-timing is valid, but has too many lines for 3D.
    PanelInstance("v546_2d_timing", V546HK3, nodes={"panel": timing_node(151200, 2100, 1200)}),
    # This node's panel-timing allows 3D at 60 Hz.
    PanelInstance("v546_own_timing", V546HK3, nodes={"panel": timing_node(150000, 2222, 1125)}),
    # The host rounds every clock up, to a rate that only 2D allows.
    PanelInstance("v580_fast", V580DK1, nodes={"host": {"clock-step-khz": "<10000>"}}),
    PanelInstance("v650_no_vblank", V650HP1, nodes={"host": {"no-vblank": ""}}),
    PanelInstance("v650_own_modes", V650HP1,
                  nodes={"host": {"own-connector": "", "own-modes": ""}}),
    PanelInstance("v650_no_lr", V650HP1, without=["lr"]),
]

SCENARIO = Scenario("film", _INSTANCES, "CLIP_FRAMES=2 film", ["film", "stereo-play"], ONE_CPU,
                    more_files=lambda: _files(False))

# This runs the manual's whole command in the guest. Debian's arm64 ffmpeg is a large download, so
# the scenario runs only when it is named.
WITH_FFMPEG = Scenario("ffmpeg", [PanelInstance("v546", V546HK3)],
                       f"CLIP_FRAMES={_FRAMES} film -f manual",
                       ["film", "stereo-play"], ONE_CPU, more_files=lambda: _files(True),
                       megabytes=1024)
