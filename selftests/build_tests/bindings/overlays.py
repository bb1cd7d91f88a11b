# SPDX-License-Identifier: GPL-2.0
"""Applies the example overlays to the kernel's own board trees, and describes their hosts."""

import re
from pathlib import Path
from typing import Callable, NamedTuple

from panel_tv.workstation import TOP, Failure, run

from .dtc import compile_dts

OVERLAYS = sorted((TOP / "dt-bindings/overlays").glob("*.dtso"))


class Host(NamedTuple):
    """A display host, as the source of its drivers describes it."""

    # Where the driver looks for each LVDS link, in pixel order: (label or path, port below it).
    outputs: list
    # The other devices that must be enabled for a picture.
    others: list
    # The latest start of LVDS after the panel's prepare().
    start_ms: float = 0
    # The earliest and the latest stop of LVDS after the panel's unprepare().
    stop_ms: tuple = (0, 0)
    # The property without which the first output's device cannot stop LVDS.
    stop_property: str = ""
    # The property without which that device drives only one link.
    dual_link_property: str = ""
    # Gives the pixel clock that the host makes when it is asked for one, in Hz.
    clock: Callable = int
    # Older kernels do not have this host.
    newest_only: bool = False
    # Findings that are caused by an omission in the kernel's own schemas.
    schema_gaps: tuple = ()
    # What each version of the driver divides the horizontal sync and back porch by, to count
    # them in clocks of one link. It is empty if the host splits a complete line between the links.
    divisors: tuple = ()
    # A base tree in this directory, for a host that no mainline tree has.
    stand_in: str = ""


def ports(node, *numbers):
    return [(node, f"ports/port@{number}") for number in numbers]


def vc4_clock(hz):
    """Follow vc4_dsi_bridge_mode_fixup(), for the BCM2711's 3 GHz PLLD and 24 bits on 4 lanes."""
    pll_hz, bits_per_lane = 3 * 10**9, 6
    divider = pll_hz // (bits_per_lane * hz)
    return pll_hz // divider // bits_per_lane


def rp1_clock(hz):
    """Follow the Raspberry Pi kernel's rp1_dsi_dsi.c: 4 lanes run at 50 MHz * M / N, M even."""
    rates = (50 * 10**6 * m // n // 6 for n in range(2, 11) for m in range(2, 300, 2))
    return min(rates, key=lambda rate: abs(rate - hz))


def sn65dsi84(node, others, **more):
    """Describe a host with this bridge.

    ti-sn65dsi83.c sleeps for 15 ms before its PLL runs, and writes registers for 10 ms at 100 kHz.
    It divides the sync and back porch by two only in kernels that have commit d0d727746944.
    """
    return Host(ports(node, 2, 3), others, start_ms=25, stop_ms=(-11, -10),
                stop_property="enable-gpios", divisors=(1, 2), **more)


HOSTS = {
    # vc4_dsi.c finds the bridge through a port, which its schema leaves out.
    "bcm2711-rpi-4-b-v546hk3-ps5": sn65dsi84(
        "/soc/i2c@7e804000/bridge@2c", ["dsi1", "i2c1", "pixelvalve1", "pwm", "vc4"],
        clock=vc4_clock,
        schema_gaps=("Unevaluated properties are not allowed ('port' was unexpected)",)),
    "bcm2712-rpi-5-b-v546hk3-ps5": sn65dsi84(
        "/i2c@74000/bridge@2c", ["dsi1", "i2c1", "pwm0"], clock=rp1_clock,
        stand_in="bcm2712-stand-in.dts",
        schema_gaps=("failed to match any schema with compatible: ['raspberrypi,rp1",)),
    # The driver is imx-ldb.c, which has no schema in Linux 6.12.
    "imx6q-sabresd-v546hk3-ps5": Host(
        [("ldb", "lvds-channel@0/port@4")], ["/ldb/lvds-channel@0", "ipu1"],
        dual_link_property="fsl,dual-channel",
        schema_gaps=("failed to match any schema with compatible: ['fsl,imx6q-ldb'",)),
    "imx8mm-tqma8mqml-mba8mx-v546hk3-ps5": sn65dsi84("dsi_lvds_bridge", ["lcdif", "mipi_dsi"]),
    # The driver is fsl-ldb.c.
    "imx8mp-evk-v546hk3-ps5": Host(ports("lvds_bridge", 1, 2), ["lcdif2"]),
    # The driver is tidss_oldi.c.
    "k3-am625-beagleplay-v546hk3-ps5": Host(
        ports("oldi0", 1) + ports("oldi1", 1), ["dss", "ecap2"],
        dual_link_property="ti,companion-oldi", newest_only=True),
    # rcar_lvds.c stops after the two vblanks of rcar_du_crtc_disable_planes(), at 47 Hz or more.
    "r8a774c0-ek874-v570h1-l02": Host(
        ports("lvds0", 1) + ports("lvds1", 1), ["du"], stop_ms=(0, 2000 / 47),
        dual_link_property="renesas,companion"),
    # The drivers are rcar_dw_hdmi.c and lvds-codec.c. The kernel's binding wants a chip's own
    # compatible in front of lvds-encoder, and lists no converter. start_ms leaves out the
    # converter's lock time, which no tree can shorten; see docs/four-links.md.
    "r8a774e1-hihope-rzg2h-v500dk1-ls1": Host(
        ports("tv_converter", 1), ["du", "hdmi0", "pwm0"], stop_property="powerdown-gpios",
        schema_gaps=("(lvds-encoder): compatible: 'oneOf' conditional failed",)),
}


def boards(series):
    """Return (overlay, base) for each base tree that an overlay's opening comment names.

    An overlay that names none gets its host's stand-in.
    """
    found = []
    for overlay in OVERLAYS:
        # test_overlays.py reports an overlay that is missing from HOSTS.
        host = HOSTS.get(overlay.stem, Host([], []))
        if host.newest_only and series != "newest":
            continue
        bases = re.findall(r"^ \* Base: (\S+)$", overlay.read_text(), re.M)
        found += [(overlay, base) for base in bases or [host.stand_in or "no base"]]
    return found


def apply(kernel, overlay, name, work):
    """Compile the base tree of this name in work, and return it without and with the overlay."""
    directories = [kernel / "arch/arm64/boot/dts", kernel / "arch/arm/boot/dts",
                   Path(__file__).parent]
    sources = [directory / name for directory in directories if (directory / name).exists()]
    if not sources:
        raise Failure(f"the kernel has no {name}")
    source = sources[0]
    base = compile_dts(kernel, source, work / f"{source.stem}.dtb", "-@", "-q")
    # An overlay holds only a part of each graph. test_overlays.py checks the merged graph.
    dtbo = compile_dts(kernel, overlay, work / f"{overlay.stem}.dtbo", "-@", "-Wno-graph_nodes")
    merged = work / f"{source.stem}-merged.dtb"
    run("fdtoverlay", "-i", base, "-o", merged, dtbo)
    return base, merged
