# SPDX-License-Identifier: GPL-2.0
"""The rules of the power sequence, as far as a board's tree and its host's source decide them."""

from panel_tv.datasheets import VCC_RISE_US
from overlays import HOSTS
from tools import BINDINGS, Board, Failure, load_yaml

# The assumed maximum of T2 and of T3: see docs/sequence-checker.md.
GAP_MAX_MS = 50
PANEL = "/panel-tv"
PROPERTIES = load_yaml(BINDINGS[0])["properties"]


def delay_ms(board, name):
    name = f"innolux,{name}-ms"
    return board.number(PANEL, name, PROPERTIES[name]["default"])


def rail_faults(board, supply, rise_us):
    rail = board.target(PANEL, supply)
    if not board.has(rail, "gpio"):
        yield f"{rail} has no switch"
    if not board.has(rail, "enable-active-high"):
        yield f"{rail} lacks enable-active-high, so its switch is on while the line is low"
    for name in "regulator-always-on", "regulator-boot-on":
        if board.has(rail, name):
            yield f"{rail} has {name}"
    if board.number(rail, "startup-delay-us") < rise_us:
        yield f"{rail}: startup-delay-us is under the rise time of {rise_us} us"
    if board.consumers(rail) != 1:
        yield f"{rail} is shared, so the panel cannot switch it"


def faults(board, host):
    sheet = board.sheet()
    vcc = board.target(PANEL, "power-supply")
    yield from rail_faults(board, "power-supply", VCC_RISE_US)
    if sheet.converter:
        yield from rail_faults(board, "vbl-supply", sheet.converter.vbl_rise_ms * 1000)
    elif not board.enabled(board.target(PANEL, "backlight")):
        yield "the backlight is not enabled, so T5 and T6 are not kept"
    if board.number(vcc, "off-on-delay-us") < delay_ms(board, "power-off") * 1000:
        yield f"{vcc}: off-on-delay-us does not cover T4"

    t2 = board.number(vcc, "startup-delay-us") / 1000 + delay_ms(board, "power-to-video")
    if t2 + host.start > GAP_MAX_MS:
        yield f"T2 may be {t2 + host.start} ms"
    longest, shortest = (delay_ms(board, "video-off-to-power-off") - stop for stop in host.stop)
    if shortest < 0:
        yield f"LVDS may run on for {-shortest:.0f} ms without VCC"
    if longest > GAP_MAX_MS:
        yield f"T3 may be {longest} ms"
    transmitter = board.find(host.outputs[0][0])
    if host.switch and not board.has(transmitter, host.switch):
        yield f"{transmitter} cannot stop LVDS without {host.switch}"
    if board.has(PANEL, "innolux,keep-boot-picture"):
        yield "no host here keeps the bootloader's video"


def check(overlay, merged):
    found = list(faults(Board(merged), HOSTS[overlay.stem]))
    if found:
        raise Failure("\n".join(found))
