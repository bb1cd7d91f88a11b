# SPDX-License-Identifier: GPL-2.0
"""Checks the delays of the power sequence: the panel's own, and the start-up of its supplies."""

from collections.abc import Iterator

from panel_tv.datasheets import Datasheet

from . import claims, supplies
from .dtb import Node
from .finding import Code, Finding, Level

T2 = "innolux,power-to-video-ms"
T3 = "innolux,video-off-to-power-off-ms"
T4 = "innolux,power-off-ms"
T5 = "innolux,video-to-light-ms"
T6 = "innolux,dark-to-video-off-ms"

_STARTUP = "startup-delay-us"
_RAMP = "regulator-enable-ramp-delay"
_OFF_ON = "off-on-delay-us"


def _warning(path: str, text: str) -> Finding:
    return Finding(Code.DELAY, path, text, Level.WARNING)


def _own_delay_findings(panel: Node, model: Datasheet) -> Iterator[Finding]:
    delays = model.delays
    for name, symbol, default, maximum in (
            (T2, "T2", delays.t2, delays.t2_max), (T3, "T3", delays.t3, delays.t3_max),
            (T4, "T4", delays.t4, None), (T5, "T5", delays.t5, None), (T6, "T6", delays.t6, None)):
        given = panel.number(name, default)
        if given < default:
            yield _warning(panel.below(name),
                           f"is {given} ms, which is shorter than the default {symbol} of "
                           f"{default} ms: remove it, unless your panel's datasheet allows that")
        elif maximum is not None and given > maximum:
            yield _warning(panel.below(name),
                           f"is {given} ms, which is longer than the assumed maximum {symbol} of "
                           f"{maximum} ms: shorten it, unless your panel's datasheet allows that")


def _startup_property(rail: Node) -> str:
    """Return the property that says how long Linux waits after it turns a regulator on, or ""."""
    # The regulator core prefers its own property to the driver's, unless its own is 0.
    if rail.number(_RAMP):
        return _RAMP
    if _STARTUP in rail and rail.is_compatible(*claims.GENERIC_REGULATORS):
        return _STARTUP
    return _RAMP if _RAMP in rail else ""


def _last_switch(panel: Node, supply: str) -> Node | None:
    """Return the regulator whose turning on makes a supply rise, or None if the supply stays on.

    The regulators ahead of it have finished their own delays by then, so those do not count.
    """
    for rail in supplies.chain(panel.target(supply)):
        if "regulator-always-on" in rail:
            return None
        if not claims.lacks_switch(rail):
            return rail
    return None


def _ignored_delays(rail: Node) -> Iterator[Finding]:
    if (_STARTUP in rail and not rail.is_compatible(*claims.GENERIC_REGULATORS)
            and not rail.number(_RAMP)):
        yield Finding(Code.IGNORED_PROPERTY, rail.below(_STARTUP),
                      "only regulator-fixed and regulator-gpio read this, so Linux does not wait "
                      f"for the rail's rise: rename it to {_RAMP}", Level.WARNING)
    if _OFF_ON in rail and not rail.is_compatible("regulator-fixed"):
        yield Finding(Code.IGNORED_PROPERTY, rail.below(_OFF_ON),
                      "only regulator-fixed reads this, so Linux does not wait for the rail's "
                      f"fall: remove it, and for VCC add the fall time to {T4}", Level.WARNING)


def _missing_startup(panel: Node, supply: str, rail: Node) -> Iterator[Finding]:
    # The driver of any other regulator may know its own delay. A rail that stays on has a finding.
    if (rail.is_compatible(*claims.GENERIC_REGULATORS) and not _startup_property(rail)
            and not supplies.why_stays_on(panel, supply)):
        yield _warning(panel.below(supply),
                       f"{rail.path} has no {_STARTUP}: add one that covers the rail's rise")


def _vcc_findings(panel: Node, rail: Node, model: Datasheet) -> Iterator[Finding]:
    name = _startup_property(rail)
    startup_ms = rail.number(name) / 1000
    t2, t2_max = panel.number(T2, model.delays.t2), model.delays.t2_max
    # A T2 that is too long by itself has its own finding.
    if t2 <= t2_max < startup_ms + t2:
        yield _warning(rail.below(name),
                       f"is {startup_ms:g} ms, and the driver then waits {t2} ms more, so VCC may "
                       f"be on without video for longer than the assumed maximum T2 of {t2_max} "
                       "ms: give only the rail's rise time, and use a faster switch if need be")


def _vbl_findings(rail: Node, model: Datasheet) -> Iterator[Finding]:
    name = _startup_property(rail)
    if not name or not model.builtin_backlight:
        return
    startup_ms, shortest_ms = rail.number(name) / 1000, model.builtin_backlight.vbl_rise.min
    if startup_ms < shortest_ms:
        yield _warning(rail.below(name),
                       f"is {startup_ms:g} ms, but the VBL of a {model.name} must take at least "
                       f"{shortest_ms} ms to rise: give the switch a soft start, and a delay that "
                       "covers it")


def findings(panel: Node, model: Datasheet) -> Iterator[Finding]:
    yield from _own_delay_findings(panel, model)

    # With enable-gpios, VCC rises only after its regulator has started.
    vcc = _last_switch(panel, "power-supply")
    if vcc and not supplies.has_own_switch(panel, vcc):
        yield from _ignored_delays(vcc)
        yield from _missing_startup(panel, "power-supply", vcc)
        yield from _vcc_findings(panel, vcc, model)
    if vbl := _last_switch(panel, "vbl-supply"):
        yield from _ignored_delays(vbl)
        yield from _missing_startup(panel, "vbl-supply", vbl)
        yield from _vbl_findings(vbl, model)
