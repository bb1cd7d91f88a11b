# SPDX-License-Identifier: GPL-2.0
"""The example pipeline and the example video wall, on the kernel's own board trees."""

import json
import re
import subprocess

from PIL import Image

from panel_tv.workstation import provide, run
from selftests.build_tests.bindings.dtc import compile_dts

from .command import failures, junit_cases, run_try

WALL_SCRIPT = """
cd /sys/bus/platform/drivers/panel-innolux-tv
connector() { basename "$(readlink "$1/connector")" | cut -d - -f 2-; }
echo "connectors: $(connector panel-tv) $(connector panel-dsi)"

# stereo-play must light the panel that it is told to, and no other.
for panel in panel-dsi panel-tv; do
    head -c 6400 /dev/zero | ~/stereo-play --panel $panel sbs 8x2 30 || exit
    echo "after playing on $panel: $(cat panel-tv/panel_state panel-dsi/panel_state | xargs)"
done

~/stereo-all 3d || exit
echo "together: $(cat panel-tv/stereo_mode panel-dsi/stereo_mode | xargs)"
for instance in v546 v546_2; do
    read -r _ _ rose _ </sys/kernel/debug/virtual-board/$instance/mode_3d/state
    echo "2D/3D rose at $rose"
done
~/stereo-all 2d || exit

echo 100 >/sys/kernel/debug/virtual-board/v546/mode_3d/fail_rise
~/stereo-all 3d && exit 1
echo "after a refusal: $(cat panel-tv/stereo_mode panel-dsi/stereo_mode | xargs)"
"""


def base_tree(name, directory):
    kernel = provide("kernel", "source", "6.12")
    return compile_dts(kernel, kernel / "arch/arm64/boot/dts" / name, directory / "base.dtb",
                       "-@", "-q")


def test_the_pipeline(checkout, tmp_path):
    output = tmp_path / "the reports"
    done = subprocess.run([checkout / "examples/ci/pipeline", output,
                           base_tree("renesas/r8a774e1-hihope-rzg2h.dts", tmp_path),
                           checkout / "docs/adapter-board.dtso"], text=True, capture_output=True)

    assert failures(done) == []
    assert json.loads((output / "check-tree.json").read_text())["checked"]
    assert junit_cases(output / "junit.xml")["the program fault-test"] is None
    assert re.search(r"(?s)slide 2\n.*failed; last fault: vcc over-current\n.*slide 4\n",
                     (output / "signage.log").read_text())
    with Image.open(output / "screen.png") as screen:
        # The bar of the fourth slide covers four fifths of the width.
        assert screen.size == (1920, 1080)
        assert [screen.getpixel((x, 540)) for x in (1535, 1536)] == [(255, 204, 0), (0, 51, 102)]


def test_the_video_wall(checkout, tmp_path):
    files = [base_tree("freescale/imx8mp-evk.dts", tmp_path),
             checkout / "dt-bindings/overlays/imx8mp-evk-v546hk3-ps5.dtso",
             checkout / "examples/wall/imx8mp-evk-second-panel.dtso"]
    assert "no errors, no warnings" in run(checkout / "scripts/check-tree", "--strict", *files)
    run("make", "-s", "-C", checkout / "examples", "CROSS_COMPILE=aarch64-linux-gnu-",
        "stereo-play")
    done = run_try(checkout, *files, "--shell", "--file", checkout / "examples/wall/stereo-all",
                   "--file", checkout / "examples/stereo-play", stdin=WALL_SCRIPT)

    assert failures(done) == []
    assert re.search("connectors: (LVDS-1 LVDS-2|LVDS-2 LVDS-1)\n", done.stdout)
    assert "after playing on panel-dsi: off on\n" in done.stdout
    assert "after playing on panel-tv: on on\n" in done.stdout
    assert "together: 3d 3d\n" in done.stdout
    one_us, other_us = map(int, re.findall(r"2D/3D rose at (\d+)", done.stdout))
    # This is one frame at 60 Hz.
    assert abs(one_us - other_us) < 16_667
    assert "after a refusal: 2d 2d\n" in done.stdout
