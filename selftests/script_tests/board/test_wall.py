# SPDX-License-Identifier: GPL-2.0
"""Two panels under try: what they share stays shared. Each test boots once."""

import re

from PIL import Image

from .command import failures, run_try
from .trees import SECOND_PANEL


def test_a_shared_switch_powers_the_other_panel_too(checkout, board, tmp_path):
    done = run_try(checkout, board(SECOND_PANEL + "&tv2 { power-supply = <&vcc>; };"), "--shell",
                   "--screenshot", "wall.png",
                   stdin="sleep 3 | modetest -M virtual-board -s LVDS-2:#0")

    assert "Shared with a panel above:\n  /vcc " in done.stdout
    for panel in ("/tv", "/tv2"):
        assert f"{panel}: broken at the connector: t2-max" in failures(done)
    assert "no picture was shown on /tv, which is black in the screenshot" in failures(done)
    with Image.open(tmp_path / "wall.png") as wall:
        assert [wall.getpixel((x, 0)) for x in (0, 1920)] == [(0, 0, 0), (192, 192, 192)]


def test_a_shared_backlight_shines_behind_the_other_panel_too(checkout, board):
    done = run_try(checkout, board(SECOND_PANEL + "&tv2 { backlight = <&lamp>; };"))

    assert any(re.match("/tv2: broken at the connector: .*light-without-video", failure)
               for failure in failures(done)), done.stdout


def test_a_trip_of_a_shared_fuse_reaches_both_panels(checkout, board, tmp_path):
    tree = board(SECOND_PANEL + """
        &mains { compatible = "test,e-fuse"; /delete-property/ regulator-always-on; };""")
    done = run_try(checkout, tree, "--fault", "tv2:vcc-trip@1", "--screenshot", "wall.png")

    assert failures(done) == []
    assert done.stdout.count("panel_state is on, fault_count is 1, last_fault is vcc over") == 2
    with Image.open(tmp_path / "wall.png") as wall:
        assert wall.size == (3840, 1080)
        assert wall.getpixel((0, 0)) == wall.getpixel((1920, 0)) == (192, 192, 192)
