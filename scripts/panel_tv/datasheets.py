# SPDX-License-Identifier: GPL-2.0
"""The datasheets, as the checker and every test outside KUnit read them.

This is transcribed apart from drivers/models/models.c, so that a typo in either shows. Clocks and
horizontal figures are for one link, as printed. Section numbers are each model's own.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, Optional

# VCC's rise time where the inrush current is measured (section 3).
VCC_RISE_US = 470


class Range(NamedTuple):
    min: float
    typ: float
    max: float


# The same on both models with a built-in backlight (3.2.2 and 3.2.3).
PWM_HZ = Range(150, 160, 170)
VBL_VOLTS = Range(22.8, 24, 25.2)


class Blanking(NamedTuple):
    front: int = 0
    sync: int = 0
    back: int = 0


class Stereo(NamedTuple):
    """3D's fixed vertical total, and how far the total, the rate and the clock may stray."""

    vtotal: int
    lines: int
    hz: Fraction
    clock_share: Fraction = Fraction(1)


@dataclass(frozen=True)
class Timing:
    """One table of section 6.1."""

    size: tuple[int, int]
    hz: Range
    mhz: Range
    htotal: Range
    vtotal: Range
    hmin: Blanking = Blanking()
    vmin: Blanking = Blanking()
    vback_max: int = 0
    stereo: Optional[Stereo] = None


@dataclass(frozen=True)
class Delays:
    """The power sequence, in ms. These values are assumed: our datasheets lack their figure."""

    # VCC on to video on.
    t2: int = 10
    t2_max: int = 50
    # Video off to VCC off.
    t3: int = 0
    t3_max: int = 50
    # VCC off to VCC on.
    t4: int = 1000
    # Video on to backlight on.
    t5: int = 500
    # Backlight off to video off.
    t6: int = 200
    # The black interval after a 2D/3D change is longer than this (V546HK3 6.2.2, V650HP1 6.3).
    black: int = 650


class Bounds(NamedTuple):
    """The least and the greatest length of a delay, in ms. Not every delay has a maximum."""

    min: int
    max: Optional[int] = None


@dataclass(frozen=True)
class BuiltinBacklight:
    """A built-in backlight's inverter or converter: 3.2.2, 3.2.3 and 5.3."""

    pins: tuple[str, ...]
    # In percent; duty_max is the greatest short of full.
    duty_min: int
    duty_max: int
    frequency_section: str
    # VBL's rise time: the greatest, or the least where there is no greatest.
    vbl_rise_ms: int
    # The delays of 3.2.3: "PWM Delay Time", "BLON Delay Time" and "BLON Off Time".
    pwm_delay: Bounds
    blon_delay: Bounds
    blon_off: Bounds


@dataclass(frozen=True)
class Tcon:
    """The timing controller's I2C interface. Appendix A prints the address with its R/W bit."""

    printed_address: Optional[int] = None
    # The bytes before the dimming demo's on/off byte.
    demo: bytes = b""
    input_select: bool = False

    @property
    def address(self) -> Optional[int]:
        return self.printed_address and self.printed_address >> 1


@dataclass(frozen=True)
class Datasheet:
    name: str
    size_mm: tuple[float, float]
    links: int
    bits: int
    # The inputs of 5.1.
    pins: tuple[str, ...]
    # The preferred one first.
    timings: tuple[Timing, ...]
    vcc_volts: Range = Range(10.8, 12, 13.2)
    positive_syncs: bool = False
    delays: Delays = Delays()
    builtin_backlight: Optional[BuiltinBacklight] = None
    tcon: Optional[Tcon] = None
    power_section: str = "6.2"
    # Where this model's own datasheet gives the rule. For the others it is assumed.
    ld_en_section: Optional[str] = None

    @property
    def identifier(self) -> str:
        """The full name as an identifier in C or DTS, such as "v546hk3_ps5"."""
        return self.name.lower().replace("-", "_")

    @property
    def compatible(self) -> str:
        return f"innolux,{self.name.lower()}"


_STEREO_PINS = ("sellvds", "mode_3d", "lr", "ld_en")


def _v570(hz: Range) -> Timing:
    return Timing((960, 1080), hz, Range(60, 74, 80), Range(1050, 1100, 1150),
                  Range(1115, 1125, 1135))


def _v546(hz: Range, stereo_vtotal: int) -> Timing:
    return Timing((960, 1080), hz, Range(60, 74.25, 77), Range(1050, 1100, 1150),
                  Range(1115, 1125, 1380), vback_max=150,
                  stereo=Stereo(stereo_vtotal, 30, Fraction(3)))


def _v650(hz: Range, vtotal: int, stereo: Optional[Stereo] = None) -> Timing:
    return Timing((480, 1080), hz, Range(60, 74.25, 80), Range(520, 550, 670),
                  Range(1090, vtotal, 1395), stereo=stereo)


def _dk1(htotal_min_30: int, hfront_min_30: int) -> tuple[Timing, ...]:
    mhz = Range(60, 74.25, 79)

    def fhd(hz: Range, vtotal: int, stereo: Optional[Stereo] = None) -> Timing:
        return Timing((480, 1080), hz, mhz, Range(530, 550, 670), Range(1104, vtotal, 1395),
                      Blanking(5, 2, 5), Blanking(10, 4, 10), stereo=stereo)

    def qfhd(hz: Range, htotal: Range, hfront_min: int) -> Timing:
        return Timing((960, 2160), hz, mhz, htotal, Range(2208, 2250, 2450),
                      Blanking(hfront_min, 4, 10), Blanking(20, 8, 20))

    # These sheets give 3D no tolerance: 0.5% is assumed.
    return (fhd(Range(117, 120, 123), 1125, Stereo(1125, 0, Fraction("0.6"), Fraction("0.005"))),
            fhd(Range(97, 100, 103), 1350),
            qfhd(Range(29, 30, 31), Range(htotal_min_30, 1100, 1340), hfront_min_30),
            qfhd(Range(23, 24, 25), Range(990, 1375, 1440), 10))


DATASHEETS = (
    Datasheet("V570H1-L02", (1251.36, 703.89), 2, 8, ("sellvds", "odsel", "dcren"),
              (_v570(Range(57, 60, 63)), _v570(Range(47, 50, 53))),
              vcc_volts=Range(11.4, 12, 12.6),
              builtin_backlight=BuiltinBacklight(
                  ("blon", "sel"), 20, 100, "3.2.2", 50, pwm_delay=Bounds(100, 300),
                  blon_delay=Bounds(300, 500), blon_off=Bounds(300, 500))),
    Datasheet("V546HK3-PS5", (1209.6, 680.4), 2, 8, (*_STEREO_PINS, "scn_en"),
              (_v546(Range(57, 60, 62.5), 1125), _v546(Range(47, 50, 53), 1350)),
              tcon=Tcon(0xE0, bytes.fromhex("26 38 65 16 00 00 00 00")),
              power_section="6.2.2"),
    Datasheet("V650HP1-PS6", (1428.48, 803.52), 4, 10, (*_STEREO_PINS, "tst_age"),
              (_v650(Range(114, 120, 126), 1125, Stereo(1125, 30, Fraction(3))),
           _v650(Range(94, 100, 106), 1350)),
              tcon=Tcon(0xC2, bytes.fromhex("01")),
              power_section="6.3", ld_en_section="5.1"),
    Datasheet("V500DK1-LS1", (1095.84, 616.41), 4, 10, _STEREO_PINS, _dk1(990, 10),
              positive_syncs=True,
              builtin_backlight=BuiltinBacklight(
                  ("blon", "err"), 5, 97, "3.2.3", 20, pwm_delay=Bounds(100),
                  blon_delay=Bounds(300), blon_off=Bounds(300)),
              tcon=Tcon(input_select=True)),
    Datasheet("V580DK1-PS1", (1270.08, 721.44), 4, 10, _STEREO_PINS, _dk1(992, 12),
              positive_syncs=True, tcon=Tcon(input_select=True)),
)


class UnknownModel(ValueError):
    """A name that is no model's, or that could be more than one's."""


def find(text: str) -> Datasheet:
    """Return the model with this name or compatible, in either case.

    The part of a name before the dash is enough, as long as only one model has it.
    """
    name = text.strip().upper().removeprefix("INNOLUX,")
    matches = [model for model in DATASHEETS if name in (model.name, model.name.partition("-")[0])]
    if len(matches) == 1:
        return matches[0]
    names = ", ".join(model.name.lower() for model in matches or DATASHEETS)
    if matches:
        raise UnknownModel(f"the model {text!r} is ambiguous; it could be any of {names}")
    raise UnknownModel(f"unknown model {text!r}; the models are {names}")
