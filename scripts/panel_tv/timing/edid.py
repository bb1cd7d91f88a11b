# SPDX-License-Identifier: GPL-2.0
"""The answer to --edid: an EDID for a converter from HDMI or DisplayPort to LVDS.

It has a base block and a CTA-861 extension. The base block is of version 1.3, which HDMI requires.
"""

import math
import struct
from typing import NamedTuple

from panel_tv.workstation import Failure

from . import check, edid_modes
from .driver import Model
from .mode import Flag, Mode

_BLOCK_BYTES = 128
_TEXT_BYTES = 13
# The base block has four descriptors, and version 1.3 needs two for the limits and the name.
_BASE_TIMINGS = 2

# Chimei Innolux's ID. The panels have no product code, so we give 0, and the year is a placeholder.
_MANUFACTURER = "CMN"
_YEAR = 2012

# The driver's tables have no colours, so we declare sRGB: x and y of red, green, blue and white.
_SRGB = (0.640, 0.330, 0.300, 0.600, 0.150, 0.060, 0.3127, 0.3290)
_GAMMA = 2.2

_INPUT_DIGITAL = 0x80
# On an input other than HDMI, this bit is how version 1.3 says 8 bits for each colour.
_INPUT_DFP = 0x01

# Bit 0 of the features stays clear. It would let the kernel make up modes within the range limits.
_FEATURE_RGB = 0x08
_FEATURE_SRGB = 0x04
_FEATURE_FIRST_TIMING_PREFERRED = 0x02

_SYNC_DIGITAL_SEPARATE = 0x18
_SYNC_V_POSITIVE = 0x04
_SYNC_H_POSITIVE = 0x02

_TAG_NAME = 0xFC
_TAG_RANGE_LIMITS = 0xFD
_UNUSED_DESCRIPTOR = bytes([0, 0, 0, 0x10]) + bytes(14)

_CTA_TAG_AND_REVISION = bytes([0x02, 3])
# The other bits of this byte would announce audio and YCbCr.
_CTA_NO_OVERSCAN = 0x80
_CTA_TAG_VENDOR = 3
_CTA_TAG_EXTENDED = 7
_CTA_EXTENDED_VIDEO_CAPABILITY = 0
_CAPABILITY_RGB_RANGE_SELECTABLE = 0x40
_CAPABILITY_NEVER_OVERSCANNED = 0x0A
_HDMI_OUI = 0x000C03


class Edid(NamedTuple):
    data: bytes
    # What the user should know about the modes, a line each.
    notes: list[str]


def _block(content: bytes) -> bytes:
    """Pad a block, and end it with the byte that makes its sum 0."""
    if len(content) >= _BLOCK_BYTES:
        raise Failure("the model has more modes than an EDID of two blocks can hold")
    return content.ljust(_BLOCK_BYTES - 1, b"\0") + bytes([-sum(content) % 256])


def _pair(first: int, second: int) -> bytes:
    """Pack two figures of 12 bits: the low byte of each, and then their high bits together."""
    return bytes([first & 0xFF, second & 0xFF, (first >> 8) << 4 | second >> 8])


def _detailed_timing(model: Model, mode: Mode) -> bytes:
    h, v = mode.h, mode.v
    low_bits = [h.front & 0xFF, h.sync & 0xFF, (v.front & 0xF) << 4 | v.sync & 0xF]
    high_bits = (h.front >> 8) << 6 | (h.sync >> 8) << 4 | (v.front >> 4) << 2 | v.sync >> 4
    borders = [0, 0]
    sync = _SYNC_DIGITAL_SEPARATE
    if Flag.HSYNC_HIGH in mode.flags:
        sync |= _SYNC_H_POSITIVE
    if Flag.VSYNC_HIGH in mode.flags:
        sync |= _SYNC_V_POSITIVE
    return (struct.pack("<H", mode.clock_hz // edid_modes.CLOCK_STEP_HZ)
            + _pair(h.active, h.blanking) + _pair(v.active, v.blanking)
            + bytes([*low_bits, high_bits])
            + _pair(model.width_mm, model.height_mm) + bytes([*borders, sync]))


def _descriptor(tag: int, content: bytes) -> bytes:
    """Return a descriptor that is not a timing. Content that is short ends with a newline."""
    return bytes([0, 0, 0, tag, 0]) + (content + b"\n").ljust(_TEXT_BYTES)[:_TEXT_BYTES]


def _name(model: Model) -> bytes:
    if len(model.name) > _TEXT_BYTES:
        raise Failure(f"{model.name} is longer than the {_TEXT_BYTES} characters of an EDID's name")
    return _descriptor(_TAG_NAME, model.name.encode())


def _range_limits(modes: list[Mode]) -> bytes:
    """Return the narrowest limits that hold the modes."""
    frame_hz = [mode.hz for mode in modes]
    line_khz = [mode.clock_hz / mode.h.total / 1000 for mode in modes]
    tens_of_mhz = math.ceil(max(mode.clock_hz for mode in modes) / 10_000_000)
    limits = [math.floor(min(frame_hz)), math.ceil(max(frame_hz)),
              math.floor(min(line_khz)), math.ceil(max(line_khz)), tens_of_mhz]
    if max(limits) > 0xFF:
        raise Failure("the model's frame rate or line rate is too high for an EDID")
    no_secondary_formula = 0
    return _descriptor(_TAG_RANGE_LIMITS, bytes([*limits, no_secondary_formula]))


def _identity() -> bytes:
    first, second, third = (ord(letter) - ord("A") + 1 for letter in _MANUFACTURER)
    product_code = serial_number = week = 0
    return (struct.pack(">H", first << 10 | second << 5 | third)
            + struct.pack("<HIBB", product_code, serial_number, week, _YEAR - 1990))


def _size_cm(model: Model) -> bytes:
    size = [round(model.width_mm / 10), round(model.height_mm / 10)]
    # A size that passes this check also fits the 12 bits of millimetres in a detailed timing.
    if max(size) > 0xFF:
        raise Failure(f"{model.name} is larger than the 255 cm that an EDID can hold")
    return bytes(size)


def _chromaticity() -> bytes:
    """Pack eight figures of 10 bits: the two low bits of each, and then the high byte of each."""
    figures = [round(coordinate * 1024) for coordinate in _SRGB]
    low_bits = 0
    for figure in figures:
        low_bits = low_bits << 2 | figure & 3
    return struct.pack(">H", low_bits) + bytes(figure >> 2 for figure in figures)


def _base_block(model: Model, modes: list[Mode]) -> bytes:
    header = bytes.fromhex("00 ff ff ff ff ff ff 00")
    version = bytes([1, 3])
    features = _FEATURE_RGB | _FEATURE_SRGB | _FEATURE_FIRST_TIMING_PREFERRED
    no_established_timings, no_standard_timings = bytes(3), b"\x01\x01" * 8
    extension_count = bytes([1])

    descriptors = [_detailed_timing(model, mode) for mode in modes[:_BASE_TIMINGS]]
    descriptors += [_range_limits(modes), _name(model)]
    if len(modes) < _BASE_TIMINGS:
        descriptors.append(_UNUSED_DESCRIPTOR)
    return _block(header + _identity() + version
                  + bytes([_INPUT_DIGITAL | _INPUT_DFP]) + _size_cm(model)
                  + bytes([round(_GAMMA * 100) - 100, features]) + _chromaticity()
                  + no_established_timings + no_standard_timings
                  + b"".join(descriptors) + extension_count)


def _data_block(tag: int, content: bytes) -> bytes:
    return bytes([tag << 5 | len(content)]) + content


def _hdmi_data_block(modes: list[Mode]) -> bytes:
    """Without this block's clock limit, an HDMI source sends at most 165 MHz."""
    first_input_address = bytes([0x10, 0x00])
    no_deep_colour = 0
    fives_of_mhz = math.ceil(max(mode.clock_hz for mode in modes) / 5_000_000)
    return _data_block(_CTA_TAG_VENDOR, _HDMI_OUI.to_bytes(3, "little") + first_input_address
                       + bytes([no_deep_colour, fives_of_mhz]))


def _cta_block(model: Model, modes: list[Mode]) -> bytes:
    capability = _CAPABILITY_RGB_RANGE_SELECTABLE | _CAPABILITY_NEVER_OVERSCANNED
    data_blocks = (_hdmi_data_block(modes) + _data_block(
        _CTA_TAG_EXTENDED, bytes([_CTA_EXTENDED_VIDEO_CAPABILITY, capability])))
    timings_offset = 4 + len(data_blocks)
    return _block(_CTA_TAG_AND_REVISION + bytes([timings_offset, _CTA_NO_OVERSCAN]) + data_blocks
                  + b"".join(_detailed_timing(model, mode) for mode in modes[_BASE_TIMINGS:]))


def make(model: Model) -> Edid:
    """Return the model's EDID, which has one timing for each table, in the driver's order."""
    modes, notes = [], []
    for table in model.tables:
        mode = edid_modes.mode_for(model, table)
        modes.append(mode)
        verdicts = model.validate(mode)
        if table.stereo_vtotal and not verdicts.stereo_is_exact:
            notes.append(f"an EDID cannot hold {model.name}'s 3D timing for {mode.v.active}p at "
                         f"{mode.hz:.0f} Hz, so that mode is {check.describe_stereo(verdicts)}")
    return Edid(_base_block(model, modes) + _cta_block(model, modes), notes)
