# SPDX-License-Identifier: GPL-2.0
"""The figures of each model's datasheet, for the tools and for every test outside KUnit.

They are transcribed separately from drivers/models/models.c, so that a typo in either makes a
test fail. Clocks and horizontal figures are for one LVDS link, as the datasheets print them.
Section numbers refer to the datasheet of the model in question.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

# The rise time of VCC with which the datasheets measure the inrush current (section 3).
VCC_RISE_US = 470


class Range(NamedTuple):
    """The minimum, typical and maximum value of one row of a table."""

    min: float
    typ: float
    max: float


# The dimming frequency and the supply voltage of every built-in backlight (3.2.2 and 3.2.3).
PWM_HZ = Range(150, 160, 170)
VBL_VOLTS = Range(22.8, 24, 25.2)


class Blanking(NamedTuple):
    """The lengths of the front porch, the sync and the back porch, in clocks or in lines."""

    front: int = 0
    sync: int = 0
    back: int = 0


class Stereo(NamedTuple):
    """What 3D adds to a timing's limits: it fixes the vertical total and the typical rate."""

    vtotal: int
    # How far the vertical total and the frame rate may be from those values, either way.
    lines: int
    hz: Fraction
    # How far the clock may be from its typical value, as a share of it. 1 sets no limit.
    clock_share: Fraction = Fraction(1)


@dataclass(frozen=True)
class Timing:
    """One table of section 6.1: the limits of the video modes around one frame rate."""

    # The active clocks of a line, and the active lines of a frame.
    size: tuple[int, int]
    # The frame rate and the LVDS clock.
    hz: Range
    mhz: Range
    # The clocks of a whole line, and the lines of a whole frame.
    htotal: Range
    vtotal: Range
    # The shortest horizontal and vertical porches and syncs, if the table gives any.
    hmin: Blanking = Blanking()
    vmin: Blanking = Blanking()
    # The longest vertical back porch in lines, or 0 for no limit.
    vback_max: int = 0
    # None if this timing has no 3D.
    stereo: Stereo | None = None


@dataclass(frozen=True)
class Delays:
    """The delays of the power sequence in ms. Each is a minimum, unless its name ends in _max.

    The defaults of T2 to T6 are assumed, because our copies of the datasheets lack the figure
    that gives them.
    """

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
    max: int | None = None


@dataclass(frozen=True)
class BuiltinBacklight:
    """A built-in backlight's lamp inverter or LED converter (3.2.2, 3.2.3 and 5.3)."""

    # Its logic pins, other than the dimming input E_PWM.
    pins: tuple[str, ...]
    # The range of E_PWM's duty in percent. A duty of 100 is allowed too, whatever duty_max is.
    duty_min: int
    duty_max: int
    # The section that gives E_PWM's frequency.
    frequency_section: str
    # "VBL Rising Time" of 3.2.3, for its supply.
    vbl_rise: Bounds
    # The delays of 3.2.3: "PWM Delay Time", "BLON Delay Time" and "BLON Off Time".
    pwm_delay: Bounds
    blon_delay: Bounds
    blon_off: Bounds


@dataclass(frozen=True)
class Tcon:
    """The I2C interface of the timing controller (T-con)."""

    # The address as Appendix A prints it, with the R/W bit, or None if the datasheet has none.
    printed_address: int | None = None
    # The command for the local dimming demo, without its last byte, which is 1 (on) or 0 (off).
    demo: bytes = b""
    # We assume that unpublished commands switch this T-con between 1080p and 2160p input.
    input_select: bool = False

    @property
    def address(self) -> int | None:
        """The 7-bit address, as Linux writes it."""
        if self.printed_address is None:
            return None
        return self.printed_address >> 1


@dataclass(frozen=True)
class Datasheet:
    """Everything that the tools and the tests know about one model."""

    # The full name, such as "V546HK3-PS5". It is the model's only key.
    name: str
    # The width and the height of the active area.
    size_mm: tuple[float, float]
    # The number of LVDS links, and of bits for each colour.
    links: int
    bits: int
    # The control inputs of section 5.1, named as check-sequence names its signals.
    pins: tuple[str, ...]
    # The tables of section 6.1. The driver prefers the mode of the first.
    timings: tuple[Timing, ...]
    vcc_volts: Range = Range(10.8, 12, 13.2)
    # Both syncs must be active high.
    positive_syncs: bool = False
    delays: Delays = Delays()
    # None for an open cell, which needs an external backlight.
    builtin_backlight: BuiltinBacklight | None = None
    # None if the connector has no I2C.
    tcon: Tcon | None = None
    # The section that gives the power sequence.
    power_section: str = "6.2"
    # The section that lets LD_EN change only while the backlight is off. If this is None, the
    # rule is assumed from another model.
    ld_en_section: str | None = None

    @property
    def all_pins(self) -> tuple[str, ...]:
        """The control inputs, and the pins of any built-in backlight."""
        if self.builtin_backlight:
            return self.pins + self.builtin_backlight.pins
        return self.pins

    @property
    def identifier(self) -> str:
        """The full name as an identifier in C or DTS, such as "v546hk3_ps5"."""
        return self.name.lower().replace("-", "_")

    @property
    def compatible(self) -> str:
        return f"innolux,{self.name.lower()}"


_STEREO_PINS = ("sellvds", "mode_3d", "lr", "ld_en")


def _v570h1_timing(hz: Range) -> Timing:
    return Timing(size=(960, 1080), hz=hz, mhz=Range(60, 74, 80),
                  htotal=Range(1050, 1100, 1150), vtotal=Range(1115, 1125, 1135))


def _v546hk3_timing(hz: Range, stereo_vtotal: int) -> Timing:
    return Timing(size=(960, 1080), hz=hz, mhz=Range(60, 74.25, 77),
                  htotal=Range(1050, 1100, 1150), vtotal=Range(1115, 1125, 1380), vback_max=150,
                  stereo=Stereo(stereo_vtotal, lines=30, hz=Fraction(3)))


def _v650hp1_timing(hz: Range, typical_vtotal: int, stereo: Stereo | None = None) -> Timing:
    return Timing(size=(480, 1080), hz=hz, mhz=Range(60, 74.25, 80),
                  htotal=Range(520, 550, 670), vtotal=Range(1090, typical_vtotal, 1395),
                  stereo=stereo)


def _dk1_timings(htotal_min_30hz: int, hfront_min_30hz: int) -> tuple[Timing, ...]:
    """Return the tables of V500DK1 and V580DK1, which differ only in two figures at 2160p30."""
    mhz = Range(60, 74.25, 79)

    def fhd(hz: Range, typical_vtotal: int, stereo: Stereo | None = None) -> Timing:
        return Timing(size=(480, 1080), hz=hz, mhz=mhz,
                      htotal=Range(530, 550, 670), vtotal=Range(1104, typical_vtotal, 1395),
                      hmin=Blanking(5, 2, 5), vmin=Blanking(10, 4, 10), stereo=stereo)

    def qfhd(hz: Range, htotal: Range, hfront_min: int) -> Timing:
        return Timing(size=(960, 2160), hz=hz, mhz=mhz,
                      htotal=htotal, vtotal=Range(2208, 2250, 2450),
                      hmin=Blanking(hfront_min, 4, 10), vmin=Blanking(20, 8, 20))

    # These datasheets give 3D no tolerance, so we assume 0.5% for the rate and the clock.
    stereo = Stereo(1125, lines=0, hz=Fraction("0.6"), clock_share=Fraction("0.005"))
    return (fhd(Range(117, 120, 123), 1125, stereo),
            fhd(Range(97, 100, 103), 1350),
            qfhd(Range(29, 30, 31), Range(htotal_min_30hz, 1100, 1340), hfront_min_30hz),
            qfhd(Range(23, 24, 25), Range(990, 1375, 1440), 10))


DATASHEETS = (
    Datasheet(
        name="V570H1-L02", size_mm=(1251.36, 703.89), links=2, bits=8,
        pins=("sellvds", "odsel", "dcren"),
        timings=(_v570h1_timing(Range(57, 60, 63)), _v570h1_timing(Range(47, 50, 53))),
        vcc_volts=Range(11.4, 12, 12.6),
        builtin_backlight=BuiltinBacklight(
            pins=("blon", "sel"), duty_min=20, duty_max=100, frequency_section="3.2.2",
            vbl_rise=Bounds(30, 50),
            pwm_delay=Bounds(100, 300), blon_delay=Bounds(300, 500), blon_off=Bounds(300, 500)),
    ),
    Datasheet(
        name="V546HK3-PS5", size_mm=(1209.6, 680.4), links=2, bits=8,
        pins=(*_STEREO_PINS, "scn_en"),
        timings=(_v546hk3_timing(Range(57, 60, 62.5), stereo_vtotal=1125),
                 _v546hk3_timing(Range(47, 50, 53), stereo_vtotal=1350)),
        tcon=Tcon(printed_address=0xE0, demo=bytes.fromhex("26 38 65 16 00 00 00 00")),
        power_section="6.2.2",
    ),
    Datasheet(
        name="V650HP1-PS6", size_mm=(1428.48, 803.52), links=4, bits=10,
        pins=(*_STEREO_PINS, "tst_age"),
        timings=(_v650hp1_timing(Range(114, 120, 126), typical_vtotal=1125,
                                 stereo=Stereo(1125, lines=30, hz=Fraction(3))),
                 _v650hp1_timing(Range(94, 100, 106), typical_vtotal=1350)),
        tcon=Tcon(printed_address=0xC2, demo=bytes.fromhex("01")),
        power_section="6.3", ld_en_section="5.1",
    ),
    Datasheet(
        name="V500DK1-LS1", size_mm=(1095.84, 616.41), links=4, bits=10,
        pins=_STEREO_PINS,
        timings=_dk1_timings(htotal_min_30hz=990, hfront_min_30hz=10),
        positive_syncs=True,
        builtin_backlight=BuiltinBacklight(
            pins=("blon", "err"), duty_min=5, duty_max=97, frequency_section="3.2.3",
            vbl_rise=Bounds(20),
            pwm_delay=Bounds(100), blon_delay=Bounds(300), blon_off=Bounds(300)),
        tcon=Tcon(input_select=True),
    ),
    Datasheet(
        name="V580DK1-PS1", size_mm=(1270.08, 721.44), links=4, bits=10,
        pins=_STEREO_PINS,
        timings=_dk1_timings(htotal_min_30hz=992, hfront_min_30hz=12),
        positive_syncs=True,
        tcon=Tcon(input_select=True),
    ),
)


class UnknownModel(ValueError):
    """The name matches no model, or more than one."""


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
