# SPDX-License-Identifier: GPL-2.0
"""check-tree raises no false alarm on the kernel's own boards, and finds their real mistakes."""

import re

import pytest

from panel_tv.devicetree import check
from panel_tv.devicetree.finding import Code, Level
from panel_tv.devicetree.inputs import read_tree

from . import kernel_boards
from .dtc import compile_dts
from .kernels import SERIES, on_series

# Between them, these have each format of pin groups, PMICs that feed themselves, expanders, I2C
# multiplexers, and brightness levels that are interpolated or fall.
RIGHT = (
    "arm/boot/dts/allwinner/sun8i-a83t-tbs-a711.dts",
    "arm/boot/dts/nxp/imx/imx6q-sabresd.dts",
    "arm/boot/dts/nxp/imx/imx7d-sdb.dts",
    "arm/boot/dts/nxp/vf/vf610-colibri-eval-v3.dts",
    "arm/boot/dts/renesas/r8a7743-iwg20d-q7.dts",
    "arm/boot/dts/rockchip/rk3288-veyron-jerry.dts",
    "arm/boot/dts/st/stm32mp157c-ev1.dts",
    "arm/boot/dts/ti/omap/am437x-gp-evm.dts",
    "arm64/boot/dts/broadcom/bcm2711-rpi-cm4-io.dts",
    "arm64/boot/dts/freescale/imx8mm-tqma8mqml-mba8mx.dts",
    "arm64/boot/dts/freescale/imx8qxp-mek.dts",
    "arm64/boot/dts/qcom/sc7180-trogdor-lazor-r9.dts",
    "arm64/boot/dts/renesas/r8a77995-draak.dts",
    "arm64/boot/dts/rockchip/rk3399-pinebook-pro.dts",
)
WRONG = {
    # The Ethernet's group has the pad of the backlight's PWM as a GPIO.
    "arm/boot/dts/nxp/imx/imx6dl-victgo.dts": (Level.ERROR, Code.CONFLICT, "/pinctrl-0"),
    "arm64/boot/dts/freescale/imx8mp-skov-revb-lt6.dts":
        (Level.WARNING, Code.PIN_MUX, "/pinctrl-names"),
    "arm/boot/dts/nxp/imx/imx6q-apf6dev.dts":
        (Level.WARNING, Code.BACKLIGHT, "/default-brightness-level"),
}


def each_of(boards):
    """Only the long-term kernel is used, because boards get corrected in the newest."""
    return pytest.mark.parametrize("series, board", [
        on_series(SERIES[0], board, name=board.rpartition("/")[2]) for board in boards])


@pytest.fixture
def root(kernel, board, tmp_path):
    compiled = compile_dts(kernel.source, kernel.source / "arch" / board, tmp_path / "board.dtb",
                           "-q")
    return read_tree([str(compiled)])


@each_of(RIGHT)
def test_no_false_alarm(root):
    assert kernel_boards.providers_of(root), "there is nothing to check"
    assert list(map(str, kernel_boards.findings(root))) == []


@each_of(WRONG)
def test_a_real_mistake(root, board):
    level, code, end = WRONG[board]
    assert [finding for finding in kernel_boards.findings(root)
            if (finding.level, finding.code) == (level, code) and finding.path.endswith(end)]


@pytest.mark.parametrize("series", [on_series(series) for series in SERIES])
def test_no_other_driver_has_the_compatible_of_a_sibling_model(kernel):
    compatibles = [name for source in (kernel.source / "drivers/gpu/drm/panel").glob("*.c")
                   for name in re.findall(r'\.compatible = "(.*?)"', source.read_text())]
    assert "innolux,g121x1-l03" in compatibles
    assert list(filter(check.SIBLING.fullmatch, compatibles)) == []
