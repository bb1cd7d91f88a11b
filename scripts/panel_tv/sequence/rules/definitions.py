# SPDX-License-Identifier: GPL-2.0
"""Every rule, with its limit and the source of that limit.

The limits come from the model's entry in datasheets.py. docs/sequence-checker.md lists the rules.
"""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from panel_tv.datasheets import PWM_HZ, Bounds, BuiltinBacklight, Datasheet

from ..signals import DISCHARGED, PINS, SURE_VIDEO, TRACED
from . import monitors
from .derived import EXTERNAL_PWM, LIT, PWM_ON, STEREO_CHANGE, STEREO_SEEN, WRITE_END, WRITE_START
from .monitors import Monitor, delay, only_with, steady_while
from .score import Limit
from .state import State, fall, rise

# The sources of a limit, other than a section of the datasheet.
_ASSUMED = "assumed"
_OVERRIDDEN = "board"

_FORMAT_PINS = ("sellvds", "odsel")
# A rule that needs one of these groups can be checked if the capture has any signal in it.
_ANY_PIN = "any pin"
_ANY_FORMAT_PIN = "sellvds or odsel"
SIGNAL_GROUPS = {_ANY_PIN: PINS, _ANY_FORMAT_PIN: _FORMAT_PINS}

# No capture has this signal. A rule that a trace cannot show needs it, and so is "not checked".
_WIRES = "the wires"

# An override of T2 or T3 raises that delay's maximum, to leave this much time beyond the override.
_OVERRIDE_HEADROOM_MS = 40
# No datasheet gives these two times, so they are assumed.
_SELECT_SPACING_MS = 50
_DUTY_HOLD_MS = 300


@dataclass(frozen=True)
class Overrides:
    """The delays that the device tree overrides, in ms. None keeps the model's own delay."""

    t2: float | None = None
    t3: float | None = None
    t4: float | None = None
    t5: float | None = None
    t6: float | None = None


@dataclass(frozen=True)
class Rule:
    id: str
    # The description that the report shows.
    what: str
    # A section of the model's datasheet, "assumed", or "board" for an override.
    source: str
    # The signals without which the rule cannot be checked.
    needs: tuple[str, ...]
    monitor: Monitor
    limit: Limit | None = None


def _source(override: float | None) -> str:
    """T2 to T6 are assumed, because our copies of the datasheets lack the figure that has them."""
    return _ASSUMED if override is None else _OVERRIDDEN


def _minimum(default: float, override: float | None) -> Limit:
    return Limit(default if override is None else override)


def _maximum(default: float, override: float | None) -> Limit:
    if override is None:
        return Limit(high=default)
    return Limit(high=max(default, override + _OVERRIDE_HEADROOM_MS))


def _sure_video(signals: Set[str]) -> str:
    """Return the signal that is high only while video is certain to be running.

    A trace shows only the interval in which the host starts or stops its video. A minimum must
    hold for the worse end of that interval.
    """
    return SURE_VIDEO if SURE_VIDEO in signals else "lvds"


def _power_delays(model: Datasheet, overrides: Overrides, signals: Set[str]) -> Iterator[Rule]:
    delays = model.delays
    video = _sure_video(signals)
    # Only the host can keep the maximums of T2 and T3, so a trace of the driver cannot show them.
    maximum_needs = (_WIRES,) if TRACED in signals else ("vcc", "lvds")

    vcc_to_video = delay(rise("vcc"), rise("lvds"), abandoned_by=[fall("vcc")])
    yield Rule("t2-min", "VCC on to LVDS on", _source(overrides.t2), ("vcc", "lvds"),
               vcc_to_video, _minimum(delays.t2, overrides.t2))
    yield Rule("t2-max", "VCC on to LVDS on", _source(overrides.t2), maximum_needs,
               vcc_to_video, _maximum(delays.t2_max, overrides.t2))

    # T3 has no rule for its minimum. The driver counts it from unprepare, and a host may stop its
    # video later than that.
    video_to_vcc_off = delay(fall("lvds"), fall("vcc"), abandoned_by=[rise("lvds")],
                             cancelled_by=[rise("vcc")], is_due=lambda state: state.level["vcc"])
    yield Rule("t3-max", "LVDS off to VCC off", _source(overrides.t3), maximum_needs,
               video_to_vcc_off, _maximum(delays.t3_max, overrides.t3))

    t4 = _minimum(delays.t4, overrides.t4)
    if DISCHARGED in signals:
        yield Rule("t4", "VCC at 10% (assumed) to on", _source(overrides.t4), ("vcc",),
                   monitors.time_discharged, t4)
    else:
        yield Rule("t4", "VCC off to VCC on", _source(overrides.t4), ("vcc",),
                   delay(fall("vcc"), rise("vcc")), t4)

    yield Rule("t5", "LVDS on to light on", _source(overrides.t5), ("lvds", LIT),
               delay(rise(video), rise(LIT), cancelled_by=[fall(video)]),
               _minimum(delays.t5, overrides.t5))
    yield Rule("t6", "light off to LVDS off", _source(overrides.t6), ("lvds", LIT),
               delay(fall(LIT), fall(video), cancelled_by=[rise(LIT)]),
               _minimum(delays.t6, overrides.t6))


def _power_order(model: Datasheet, signals: Set[str]) -> Iterator[Rule]:
    video = _sure_video(signals)
    section = model.power_section
    yield Rule("video-unpowered", "no LVDS without VCC", section, ("vcc", "lvds"),
               only_with(["lvds"], "vcc"))
    yield Rule("light-without-video", "no light without LVDS", section, ("lvds", LIT),
               only_with([LIT], video))
    yield Rule("pin-unpowered", "no pin high without VCC", section, ("vcc", _ANY_PIN),
               only_with(PINS, "vcc"))
    if model.tcon:
        yield Rule("i2c-unpowered", "no I2C without VCC", section, ("vcc", "i2c"),
                   only_with(["i2c", "scl"], "vcc"))
        yield Rule("i2c-no-video", "no I2C without LVDS", _ASSUMED, ("lvds", "i2c"),
                   only_with(["i2c"], video))
    yield Rule("format-under-video", "format still under LVDS", _ASSUMED,
               ("lvds", _ANY_FORMAT_PIN), steady_while(_FORMAT_PINS, "lvds"))
    if "ld_en" in model.pins:
        yield Rule("ld-en-dark", "LD_EN still while lit", model.ld_en_section or _ASSUMED,
                   ("ld_en", LIT), steady_while(["ld_en"], LIT))


def _stereo(black_interval: Limit, signals: Set[str]) -> Iterator[Rule]:
    # V546HK3 6.2.2 and V650HP1 6.3 say only how long the T-con shows black. We assume that the
    # backlight must stay off, and the 2D/3D pin must not change, for that long.
    yield Rule("stereo-dark", "2D/3D still while lit", _ASSUMED, ("mode_3d", LIT),
               steady_while(["mode_3d"], LIT))
    yield Rule("stereo-black", "2D/3D change to light on", _ASSUMED, ("mode_3d", LIT),
               delay(STEREO_SEEN, rise(LIT)), black_interval)
    # Without VCC, the pin's fall at a power-down cannot be told from a change to 2D. A trace lacks
    # VCC only if there was no power-down.
    spacing_needs = ("mode_3d",) if TRACED in signals else ("mode_3d", "vcc")
    yield Rule("stereo-spacing", "2D/3D change to the next", _ASSUMED, spacing_needs,
               delay(STEREO_SEEN, STEREO_CHANGE), black_interval)
    yield Rule("lr-in-2d", "L/R rises only in 3D", _ASSUMED, ("lr", "mode_3d"),
               monitors.rises_only_with("lr", "mode_3d"))


def _input_select(black_interval: Limit) -> Iterator[Rule]:
    yield Rule("select-spacing", "I2C write to the next", _ASSUMED, ("i2c",),
               delay(WRITE_END, WRITE_START), Limit(_SELECT_SPACING_MS))
    yield Rule("select-dark", "no I2C write while lit", _ASSUMED, ("i2c", LIT),
               monitors.dark_during_writes)
    yield Rule("select-black", "I2C write to light on", _ASSUMED, ("i2c", LIT),
               delay(WRITE_END, rise(LIT)), black_interval)


def _bounded_delay(name: str, what: str, needs: tuple[str, ...], monitor: Monitor,
                   bounds: Bounds) -> Iterator[Rule]:
    """Yield a rule for the minimum of a delay in section 3.2.3, and one for its maximum, if any."""
    yield Rule(name, what, "3.2.3", needs, monitor, Limit(bounds.min))
    if bounds.max is not None:
        yield Rule(name + "-max", what, "3.2.3", needs, monitor, Limit(high=bounds.max))


def _builtin_delays(backlight: BuiltinBacklight) -> Iterator[Rule]:
    """Section 3.2.3 gives the times, but our copies lack the figure that shows their edges.

    The edges chosen here meet each minimum however the missing figure defines it. For example, the
    BLON delay may count from VBL or from the PWM, so its minimum is applied from the later of the
    two, and its maximum from the earlier.
    """
    pwm_delay, blon_delay, blon_off = backlight.pwm_delay, backlight.blon_delay, backlight.blon_off

    def pwm_is_due(state: State) -> bool:
        return "sel" not in backlight.pins or bool(state.level[EXTERNAL_PWM])

    yield from _bounded_delay(
        "vbl-to-pwm", "VBL on to PWM on", ("vbl", PWM_ON),
        delay(rise("vbl"), rise(PWM_ON), abandoned_by=[fall("vbl")], is_due=pwm_is_due), pwm_delay)
    yield from _bounded_delay(
        "pwm-to-blon", "PWM on to BLON on", (PWM_ON, "blon"),
        delay(rise(PWM_ON), rise("blon"), cancelled_by=[fall(PWM_ON)]), Bounds(blon_delay.min))
    yield from _bounded_delay(
        "vbl-to-blon", "VBL on to BLON on", ("vbl", "blon"),
        delay(rise("vbl"), rise("blon"), abandoned_by=[fall("vbl")]),
        Bounds(pwm_delay.min + blon_delay.min, blon_delay.max))
    yield from _bounded_delay(
        "blon-to-pwm-off", "BLON off to PWM off", (PWM_ON, "blon"),
        delay(fall("blon"), fall(PWM_ON), cancelled_by=[rise("blon")]), Bounds(blon_off.min))
    yield from _bounded_delay(
        "blon-to-vbl-off", "BLON off to VBL off", ("vbl", "blon"),
        delay(fall("blon"), fall("vbl"), cancelled_by=[rise("blon"), rise("vbl")],
              is_due=lambda state: state.level["vbl"]), blon_off)
    yield from _bounded_delay(
        "blon-low", "BLON off to BLON on", ("blon",),
        delay(fall("blon"), rise("blon")), Bounds(blon_off.min))
    # No datasheet gives VBL a minimum off time, so we assume that of BLON.
    yield Rule("vbl-rest", "VBL off to VBL on", _ASSUMED, ("vbl",),
               delay(fall("vbl"), rise("vbl")), Limit(blon_off.min))


def _builtin_order(backlight: BuiltinBacklight) -> Iterator[Rule]:
    def needs_pwm(state: State) -> bool:
        # V570H1 5.3: with SEL low, the inverter dims by itself and E_PWM stays low.
        if "sel" in backlight.pins and "sel" in state.signals:
            return bool(state.level["sel"])
        return True

    yield Rule("pwm-without-vbl", "no PWM without VBL", "3.2.3", ("vbl", PWM_ON),
               only_with([PWM_ON], "vbl"))
    yield Rule("blon-without-vbl", "no BLON without VBL", "3.2.3", ("vbl", "blon"),
               only_with(["blon"], "vbl"))
    yield Rule("blon-without-pwm", "no BLON without PWM", "3.2.3", (PWM_ON, "blon"),
               only_with(["blon"], PWM_ON, applies=needs_pwm))
    if "sel" in backlight.pins:
        yield Rule("sel-without-vbl", "no SEL without VBL", _ASSUMED, ("vbl", "sel"),
                   only_with(["sel"], "vbl"))
        yield Rule("pwm-without-sel", "no PWM while SEL is low", "5.3", (PWM_ON, "sel"),
                   only_with([PWM_ON], "sel"))
        yield Rule("sel-under-blon", "SEL still under BLON", "3.2.3", ("sel", "blon"),
                   steady_while(["sel"], "blon"))


def _builtin_pwm(model: Datasheet, backlight: BuiltinBacklight) -> Iterator[Rule]:
    # Note 1 to section 3.2.3 forbids a change during the "turn on period", and gives that period no
    # length. The note is about the PWM, except on a model with SEL, where it is about that pin.
    steady_source = _ASSUMED if "sel" in backlight.pins else "3.2.3"
    yield Rule("duty-steady", "duty still until BLON", steady_source, (PWM_ON, "blon"),
               monitors.duty_steady_until_blon)
    yield Rule("duty-hold", "BLON on to a new duty", _ASSUMED, (PWM_ON, "blon"),
               delay(rise("blon"), rise("pwm_duty"), cancelled_by=[fall("blon")]),
               Limit(_DUTY_HOLD_MS))
    yield Rule("pwm-frequency", "PWM frequency", backlight.frequency_section, (PWM_ON, "pwm_hz"),
               monitors.frequency, Limit(PWM_HZ.min, PWM_HZ.max, "Hz"))
    yield Rule("duty-min", "PWM duty", "3.2.2", (PWM_ON,), monitors.duty(),
               Limit(backlight.duty_min, unit="%"))
    if backlight.duty_max < 100:
        yield Rule("duty-gap", "PWM duty, unless 100%", "3.2.2", (PWM_ON,),
                   monitors.duty(applies=lambda percent: percent < 100),
                   Limit(high=backlight.duty_max, unit="%"))
    if "mode_3d" in model.pins:
        yield Rule("duty-3d", "PWM duty while lit in 3D", "3.2.3", (PWM_ON, "blon", "mode_3d"),
                   monitors.duty_in_3d, Limit(100, unit="%"))


def rules_for(model: Datasheet, overrides: Overrides, input_select: bool,
              signals: Set[str]) -> list[Rule]:
    """Return the rules that apply to a model, given the signals that the capture has."""
    black_interval = Limit(model.delays.black, strict=True)
    rules = [*_power_delays(model, overrides, signals), *_power_order(model, signals)]
    if "mode_3d" in model.pins:
        rules += _stereo(black_interval, signals)
    if input_select:
        rules += _input_select(black_interval)
    if model.builtin_backlight:
        rules += _builtin_delays(model.builtin_backlight)
        rules += _builtin_order(model.builtin_backlight)
        rules += _builtin_pwm(model, model.builtin_backlight)
    return rules
