# SPDX-License-Identifier: GPL-2.0
"""Every rule, with its limit and where that comes from."""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from panel_tv.datasheets import BuiltinBacklight, Datasheet

from . import monitors
from .state import Bus, fall, rise
from .derived import EXTERNAL_PWM, LIT, PWM_ON, STEREO_CHANGE, STEREO_SEEN, WRITE_END, WRITE_START
from ..models import Board
from .monitors import Monitor, gap, only_with, still_under
from ..signals import DISCHARGED, PINS, SURE_VIDEO, TRACED
from .score import Limit

ASSUMED = "assumed"

_FORMAT_PINS = ("sellvds", "odsel")
# A rule's needs that any one of several signals meets.
ANY_PIN, ANY_FORMAT_PIN = "any pin", "sellvds or odsel"
GROUPS = {ANY_PIN: PINS, ANY_FORMAT_PIN: _FORMAT_PINS}

# A need that no waveform meets, for what a trace cannot show.
_WIRES = "the wires"

_BLACK = Limit(650, strict=True)


@dataclass(frozen=True)
class Rule:
    id: str
    what: str
    # A section of the model's datasheet, "assumed", or "board" for an override.
    source: str
    needs: tuple[str, ...]
    monitor: Monitor
    limit: Limit | None = None


def _delay(override: float | None, default: float) -> tuple[str, float]:
    return (ASSUMED, default) if override is None else ("board", override)


def _power(model: Datasheet, board: Board, signals: Set[str]) -> Iterator[Rule]:
    # A trace shows only between which times the host starts and stops its video. A minimum must
    # hold for the worst of them, and a maximum is the host's to keep.
    video = SURE_VIDEO if SURE_VIDEO in signals else "lvds"
    video_edges = (_WIRES,) if TRACED in signals else ("vcc", "lvds")

    # The figure that holds T2 to T6 is missing from our copies of the datasheets.
    source, t2 = _delay(board.power_to_video, 10)
    to_video = gap(rise("vcc"), rise("lvds"), given_up=[fall("vcc")])
    yield Rule("t2-min", "VCC on to LVDS on", source, ("vcc", "lvds"), to_video, Limit(t2))
    yield Rule("t2-max", "VCC on to LVDS on", source, video_edges, to_video,
               Limit(high=max(50, t2 + 40)))
    # The driver counts T3 from unprepare, and a host may stop later: it is no minimum on the wire.
    source, t3 = _delay(board.video_off_to_power_off, 0)
    yield Rule("t3-max", "LVDS off to VCC off", source, video_edges,
               gap(fall("lvds"), fall("vcc"), given_up=[rise("lvds")], void=[rise("vcc")],
                   awaited=lambda bus: bus.level["vcc"]), Limit(high=max(50, t3 + 40)))
    source, t4 = _delay(board.power_off, 1000)
    if DISCHARGED in signals:
        yield Rule("t4", "VCC at 10% (assumed) to on", source, ("vcc",), monitors.time_discharged,
                   Limit(t4))
    else:
        yield Rule("t4", "VCC off to VCC on", source, ("vcc",), gap(fall("vcc"), rise("vcc")),
                   Limit(t4))
    source, t5 = _delay(board.video_to_light, 500)
    yield Rule("t5", "LVDS on to light on", source, ("lvds", LIT),
               gap(rise(video), rise(LIT), void=[fall(video)]), Limit(t5))
    source, t6 = _delay(board.dark_to_video_off, 200)
    yield Rule("t6", "light off to LVDS off", source, ("lvds", LIT),
               gap(fall(LIT), fall(video), void=[rise(LIT)]), Limit(t6))

    section = model.power_section
    yield Rule("video-unpowered", "no LVDS without VCC", section, ("vcc", "lvds"),
               only_with(["lvds"], "vcc"))
    yield Rule("light-without-video", "no light without LVDS", section, ("lvds", LIT),
               only_with([LIT], video))
    yield Rule("pin-unpowered", "no pin high without VCC", section, ("vcc", ANY_PIN),
               only_with(PINS, "vcc"))
    if model.tcon:
        yield Rule("i2c-unpowered", "no I2C without VCC", section, ("vcc", "i2c"),
                   only_with(["i2c", "scl"], "vcc"))
        yield Rule("i2c-no-video", "no I2C without LVDS", ASSUMED, ("lvds", "i2c"),
                   only_with(["i2c"], video))
    yield Rule("format-under-video", "format still under LVDS", ASSUMED,
               ("lvds", ANY_FORMAT_PIN), still_under(_FORMAT_PINS, "lvds"))
    if "ld_en" in model.pins:
        yield Rule("ld-en-dark", "LD_EN still while lit", model.ld_en_section or ASSUMED,
                   ("ld_en", LIT), still_under(["ld_en"], LIT))


def _stereo(signals: Set[str]) -> Iterator[Rule]:
    # V546HK3 6.2.2 and V650HP1 6.3 give 650 ms as the T-con's own black. That the light stays off
    # and the pin stays still for that long is our reading.
    yield Rule("stereo-dark", "2D/3D still while lit", ASSUMED, ("mode_3d", LIT),
               still_under(["mode_3d"], LIT))
    yield Rule("stereo-black", "2D/3D change to light on", ASSUMED, ("mode_3d", LIT),
               gap(STEREO_SEEN, rise(LIT)), _BLACK)
    # Without VCC, the drop at a power-down cannot be told from a change. A trace lacks VCC only
    # if that never moved.
    yield Rule("stereo-spacing", "2D/3D change to the next", ASSUMED,
               ("mode_3d",) if TRACED in signals else ("mode_3d", "vcc"),
               gap(STEREO_SEEN, STEREO_CHANGE), _BLACK)
    yield Rule("lr-in-2d", "L/R rises only in 3D", ASSUMED, ("lr", "mode_3d"),
               monitors.rises_only_with("lr", "mode_3d"))


def _input_select() -> Iterator[Rule]:
    yield Rule("select-spacing", "I2C write to the next", ASSUMED, ("i2c",),
               gap(WRITE_END, WRITE_START), Limit(50))
    yield Rule("select-dark", "no I2C write while lit", ASSUMED, ("i2c", LIT),
               monitors.dark_during_writes)
    yield Rule("select-black", "I2C write to light on", ASSUMED, ("i2c", LIT),
               gap(WRITE_END, rise(LIT)), _BLACK)


def _converter_delays(converter: BuiltinBacklight) -> Iterator[Rule]:
    # 3.2.3 gives the times, but the figure that shows their edges is lost. These edges meet each
    # minimum however it is read.
    to_pwm = gap(rise("vbl"), rise(PWM_ON), given_up=[fall("vbl")],
                 awaited=lambda bus: bus.level[EXTERNAL_PWM] or "sel" not in converter.pins)
    to_blon = gap(rise("vbl"), rise("blon"), given_up=[fall("vbl")])
    to_vbl_off = gap(fall("blon"), fall("vbl"), void=[rise("blon"), rise("vbl")],
                     awaited=lambda bus: bus.level["vbl"])
    delays = (
        ("vbl-to-pwm", "VBL on to PWM on", ("vbl", PWM_ON), to_pwm, 100, 300),
        ("pwm-to-blon", "PWM on to BLON on", (PWM_ON, "blon"),
         gap(rise(PWM_ON), rise("blon"), void=[fall(PWM_ON)]), 300, None),
        ("vbl-to-blon", "VBL on to BLON on", ("vbl", "blon"), to_blon, 400, 500),
        ("blon-to-pwm-off", "BLON off to PWM off", (PWM_ON, "blon"),
         gap(fall("blon"), fall(PWM_ON), void=[rise("blon")]), 300, None),
        ("blon-to-vbl-off", "BLON off to VBL off", ("vbl", "blon"), to_vbl_off, 300, 500),
        ("blon-low", "BLON off to BLON on", ("blon",), gap(fall("blon"), rise("blon")), 300, None),
    )
    for name, what, needs, monitor, low, high in delays:
        yield Rule(name, what, "3.2.3", needs, monitor, Limit(low))
        if high and converter.has_maximums:
            yield Rule(name + "-max", what, "3.2.3", needs, monitor, Limit(high=high))
    # No datasheet says how long a converter needs to reset. This is BLON's time.
    yield Rule("vbl-rest", "VBL off to VBL on", ASSUMED, ("vbl",), gap(fall("vbl"), rise("vbl")),
               Limit(300))


def _converter_order(converter: BuiltinBacklight) -> Iterator[Rule]:
    def dims_by_pwm(bus: Bus) -> bool:
        # V570H1 5.3: with SEL low the inverter dims by itself, and E_PWM stays low.
        return "sel" not in bus.present.intersection(converter.pins) or bool(bus.level["sel"])

    yield Rule("pwm-without-vbl", "no PWM without VBL", "3.2.3", ("vbl", PWM_ON),
               only_with([PWM_ON], "vbl"))
    yield Rule("blon-without-vbl", "no BLON without VBL", "3.2.3", ("vbl", "blon"),
               only_with(["blon"], "vbl"))
    yield Rule("blon-without-pwm", "no BLON without PWM", "3.2.3", (PWM_ON, "blon"),
               only_with(["blon"], PWM_ON, awaited=dims_by_pwm))
    if "sel" in converter.pins:
        yield Rule("sel-without-vbl", "no SEL without VBL", ASSUMED, ("vbl", "sel"),
                   only_with(["sel"], "vbl"))
        yield Rule("pwm-without-sel", "no PWM while SEL is low", "5.3", (PWM_ON, "sel"),
                   only_with([PWM_ON], "sel"))
        yield Rule("sel-under-blon", "SEL still under BLON", "3.2.3", ("sel", "blon"),
                   still_under(["sel"], "blon"))


def _pwm(model: Datasheet, converter: BuiltinBacklight) -> Iterator[Rule]:
    yield Rule("duty-steady", "duty still until BLON",
               ASSUMED if "sel" in converter.pins else "3.2.3",
               (PWM_ON, "blon"), monitors.steady_until_blon)
    # V500DK1 3.2.3 forbids a change in the "turn on period", and gives that no length.
    yield Rule("duty-hold", "BLON on to a new duty", ASSUMED, (PWM_ON, "blon"),
               gap(rise("blon"), rise("pwm_duty"), void=[fall("blon")]), Limit(300))
    yield Rule("pwm-frequency", "PWM frequency", converter.frequency_section, (PWM_ON, "pwm_hz"),
               monitors.frequency, Limit(150, 170, "Hz"))
    yield Rule("duty-min", "PWM duty", "3.2.2", (PWM_ON,), monitors.duty(),
               Limit(converter.duty_min, unit="%"))
    if converter.duty_max < 100:
        yield Rule("duty-gap", "PWM duty, unless 100%", "3.2.2", (PWM_ON,),
                   monitors.duty(lambda percent: percent < 100),
                   Limit(high=converter.duty_max, unit="%"))
    if "mode_3d" in model.pins:
        yield Rule("duty-3d", "PWM duty while lit in 3D", "3.2.3", (PWM_ON, "blon", "mode_3d"),
                   monitors.duty_in_3d, Limit(100, unit="%"))


def rules_for(model: Datasheet, board: Board, signals: Set[str]) -> list[Rule]:
    rules = list(_power(model, board, signals))
    if "mode_3d" in model.pins:
        rules += _stereo(signals)
    if board.input_select:
        rules += _input_select()
    if model.builtin_backlight:
        rules += _converter_delays(model.builtin_backlight)
        rules += _converter_order(model.builtin_backlight)
        rules += _pwm(model, model.builtin_backlight)
    return rules
