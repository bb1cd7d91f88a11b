# SPDX-License-Identifier: GPL-2.0
"""The overlays, on the kernel's own board trees."""

import re
import subprocess
from itertools import accumulate
from pathlib import Path
from typing import Callable, NamedTuple

from tools import TOP, Board, Failure, compile_dts, run, walk

OVERLAYS = sorted((TOP / "dt-bindings/overlays").glob("*.dtso"))


class Host(NamedTuple):
    """A display host, as its driver's source describes it."""

    # Where it looks for the links, in pixel order, as (label or path, port below that).
    outputs: list
    # The other devices that the picture passes through.
    others: list
    # In ms: the latest start of LVDS after the panel's prepare(), and the earliest and
    # the latest stop after its unprepare().
    start: float = 0
    stop: tuple = (0, 0)
    # What the first output's node must have, or LVDS runs on.
    switch: str = ""
    # What that node must have to run its links as one.
    joins: str = ""
    # The pixel clock that it makes of the one asked for.
    clock: Callable = int
    # It is not in older kernels.
    newest_only: bool = False
    # Findings that come from a gap in the kernel's own schemas.
    gaps: tuple = ()
    # For each driver that it may have, what that divides the horizontal sync and back porch by
    # to count them in clocks of one link. Empty where the host splits a finished line.
    divisors: tuple = ()
    # A base of ours, where no mainline tree has the host.
    stand_in: str = ""


def ports(node, *numbers):
    return [(node, f"ports/port@{number}") for number in numbers]


def vc4_clock(hz):
    """vc4_dsi_bridge_mode_fixup(), with the BCM2711's 3 GHz PLLD and 24 bits on four lanes."""
    return 3 * 10**9 // (3 * 10**9 // (6 * hz)) // 6


def rp1_clock(hz):
    """The Raspberry Pi kernel's rp1_dsi_dsi.c: each of four lanes runs at 50 MHz * even M / N."""
    rates = (50 * 10**6 * m // n // 6 for n in range(2, 11) for m in range(2, 300, 2))
    return min(rates, key=lambda rate: abs(rate - hz))


def sn65dsi84(node, others, **more):
    """ti-sn65dsi83.c sleeps for 15 ms before its PLL runs, and writes for 10 ms at 100 kHz.

    It divides by two only with commit d0d727746944.
    """
    return Host(ports(node, 2, 3), others, 25, (-11, -10), "enable-gpios", divisors=(1, 2), **more)


HOSTS = {
    # vc4_dsi.c finds the bridge through a port, which its schema leaves out.
    "bcm2711-rpi-4-b-v546hk3-ps5": sn65dsi84(
        "/soc/i2c@7e804000/bridge@2c", ["dsi1", "i2c1", "pixelvalve1", "pwm", "vc4"],
        clock=vc4_clock, gaps=("Unevaluated properties are not allowed ('port' was unexpected)",)),
    "bcm2712-rpi-5-b-v546hk3-ps5": sn65dsi84(
        "/i2c@74000/bridge@2c", ["dsi1", "i2c1", "pwm0"], clock=rp1_clock,
        stand_in="bcm2712-stand-in.dts",
        gaps=("failed to match any schema with compatible: ['raspberrypi,rp1",)),
    # imx-ldb.c, which has no schema in 6.12
    "imx6q-sabresd-v546hk3-ps5": Host(
        [("ldb", "lvds-channel@0/port@4")], ["/ldb/lvds-channel@0", "ipu1"],
        joins="fsl,dual-channel",
        gaps=("failed to match any schema with compatible: ['fsl,imx6q-ldb'",)),
    "imx8mm-tqma8mqml-mba8mx-v546hk3-ps5": sn65dsi84("dsi_lvds_bridge", ["lcdif", "mipi_dsi"]),
    # fsl-ldb.c
    "imx8mp-evk-v546hk3-ps5": Host(ports("lvds_bridge", 1, 2), ["lcdif2"]),
    # tidss_oldi.c
    "k3-am625-beagleplay-v546hk3-ps5": Host(
        ports("oldi0", 1) + ports("oldi1", 1), ["dss", "ecap2"], joins="ti,companion-oldi",
        newest_only=True),
    # rcar_lvds.c stops after the two vblanks of rcar_du_crtc_disable_planes(), at 47 Hz or more.
    "r8a774c0-ek874-v570h1-l02": Host(
        ports("lvds0", 1) + ports("lvds1", 1), ["du"], stop=(0, 2000 / 47),
        joins="renesas,companion"),
    "zynqmp-zcu102-four-links-v500dk1-ls1": Host(ports("/lvds-transmitter", *range(4)), []),
}


def boards(series):
    """(overlay, base) for each base that an overlay's header names, or for its stand-in."""
    return [(overlay, base) for overlay in OVERLAYS
            if series == "newest" or not HOSTS[overlay.stem].newest_only
            for base in re.findall(r"^ \* Base: (\S+)$", overlay.read_text(), re.M)
            or [HOSTS[overlay.stem].stand_in or "no base"]]


def apply(kernel, overlay, name, work):
    """The base, without the overlay and with it."""
    sources = [kernel / "arch" / arch / "boot/dts" / name for arch in ("arm64", "arm")]
    source = next(filter(Path.exists, sources + [Path(__file__).parent / name]), None)
    if not source:
        raise Failure(f"the kernel has no {name}")
    base = compile_dts(kernel, source, work / f"{source.stem}.dtb", "-@", "-q")
    # An overlay sees a part of each graph only; check_wiring() judges the whole.
    dtbo = compile_dts(kernel, overlay, work / f"{overlay.stem}.dtbo", "-@", "-Wno-graph_nodes")
    merged = work / f"{source.stem}-merged.dtb"
    run("fdtoverlay", "-i", base, "-o", merged, dtbo)
    return base, merged


def check_findings(validator, overlay, base, merged):
    """A schema sees a node and what is below it, so an equal node gains no finding."""
    before = {path: (node, disabled) for path, node, disabled in walk(validator.decode(base))}
    added = []
    for path, node, disabled in walk(validator.decode(merged)):
        if before.get(path) == (node, disabled):
            continue
        known = validator.findings(path, *before[path]) if path in before else []
        # With no schema a node would pass unchecked, so the base does not excuse that.
        added += [text for text in validator.findings(path, node, disabled)
                  if text not in known or "failed to match any schema" in text]
    added = [text for text in added if not any(gap in text for gap in HOSTS[overlay.stem].gaps)]
    if added:
        raise Failure("\n".join(added))


def check_wiring(overlay, merged):
    board, host = Board(merged), HOSTS[overlay.stem]
    for name in [output for output, _ in host.outputs] + host.others + ["/panel-tv"]:
        if not board.enabled(board.find(name)):
            raise Failure(f"{name} is not enabled")
    if host.joins and not board.has(board.find(host.outputs[0][0]), host.joins):
        raise Failure(f"without {host.joins} the host runs one link")
    for link, (output, port) in enumerate(host.outputs):
        sink = f"/panel-tv/ports/port@{link}" if host.outputs[1:] else "/panel-tv/port"
        ends = f"{board.find(output)}/{port}/endpoint", f"{sink}/endpoint"
        for near, far in ends, ends[::-1]:
            if board.target(near, "remote-endpoint") != far:
                raise Failure(f"{near} does not point at {far}")
        marker = "dual-lvds-even-pixels" if link else "dual-lvds-odd-pixels"
        if len(host.outputs) == 2 and not board.has(sink, marker):
            raise Failure(f"{sink} lacks {marker}")


def check_timing(overlay, merged):
    """The host makes the preferred mode's clock, and the driver takes the overlay's own timing."""
    board = Board(merged)
    sheet, hz = board.sheet(), None
    if "panel-timing {" in overlay.read_text():
        hz = board.number("/panel-tv/panel-timing", "clock-frequency")
        mode = [f"{hz / 1e6}"]
        for axis in "hv":
            mode += map(str, accumulate(
                board.number("/panel-tv/panel-timing", axis + name)
                for name in ("active", "front-porch", "sync-len", "back-porch")))
        done = subprocess.run([TOP / "scripts/panel-timing", sheet.name, "--check", *mode],
                              capture_output=True, text=True)
        if done.returncode or len(done.stdout.splitlines()) != 1:
            raise Failure(done.stdout + done.stderr)
    hz = hz or round(sheet.timings[0].mhz.typ * 10**6) * sheet.links
    if HOSTS[overlay.stem].clock(hz) != hz:
        raise Failure(f"the host turns {hz} Hz into {HOSTS[overlay.stem].clock(hz)}")


def check_line(overlay, merged):
    """Whichever driver the host has, the preferred mode leaves each link a front porch."""
    board = Board(merged)
    for divisor in HOSTS[overlay.stem].divisors:
        if "panel-timing {" not in overlay.read_text():
            raise Failure("it has no panel-timing, and the offered modes overrun the line")
        front, sync, back = (board.number("/panel-tv/panel-timing", name)
                             for name in ("hfront-porch", "hsync-len", "hback-porch"))
        blanking, lead = (front + sync + back) // 2, sync // divisor + back // divisor
        if lead >= blanking or back // divisor > 255:
            raise Failure(f"sync and back porch take {lead} link clocks, of {blanking}")


def check_command(overlay):
    """The overlay's timing is what the command in its comment prints."""
    text = overlay.read_text()
    command = re.search(r"\* scripts/panel-timing (.*)", text)
    if not command:
        raise Failure("no comment gives the command")
    made = subprocess.run([TOP / "scripts/panel-timing", *command[1].split()],
                          capture_output=True, text=True)
    node = made.stdout.partition("*/")[2]
    if made.returncode or " ".join(node.split()) not in " ".join(text.split()):
        raise Failure(f"the command prints:\n{made.stdout}{made.stderr}")


def check_advice(merged):
    done = subprocess.run([TOP / "scripts/check-tree", merged], capture_output=True, text=True)
    if done.returncode or not done.stdout.endswith("no errors, no warnings.\n"):
        raise Failure(done.stdout + done.stderr)


def check_inverted_switch(merged):
    spoilt = merged.with_suffix(".inverted")
    spoilt.write_bytes(merged.read_bytes())
    vcc = Board(merged).target("/panel-tv", "power-supply")
    run("fdtput", "-d", spoilt, vcc, "enable-active-high")
    done = subprocess.run([TOP / "scripts/check-tree", spoilt], capture_output=True, text=True)
    if done.returncode != 1 or f"error: {vcc}/enable-active-high: missing" not in done.stdout:
        raise Failure(f"status {done.returncode}:\n{done.stdout}{done.stderr}")


def check_placeholders(overlay):
    pins = re.findall(r"^.*\b(?:gpios?|pwms) = <&.*$", overlay.read_text(), re.M)
    unmarked = [line for line in pins if "/* SET" not in line]
    if unmarked or not pins:
        raise Failure("\n".join(["not marked SET:"] + unmarked))
