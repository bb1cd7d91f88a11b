# SPDX-License-Identifier: GPL-2.0
"""The driver's own timing tables and mode validator, called through ctypes.

The structures here mirror those in library.c and shim.h.
"""

import functools
from ctypes import CDLL, Structure, byref, c_bool, c_char, c_char_p, c_uint, c_ulong, c_void_p
from dataclasses import dataclass

from panel_tv.workstation import Failure

from . import build
from .mode import Axis, Flag, Mode

_ErrorText = c_char * 256


class _VideoMode(Structure):
    _fields_ = [
        ("pixelclock", c_ulong),
        ("hactive", c_uint), ("hfront_porch", c_uint), ("hback_porch", c_uint),
        ("hsync_len", c_uint),
        ("vactive", c_uint), ("vfront_porch", c_uint), ("vback_porch", c_uint),
        ("vsync_len", c_uint),
        ("flags", c_uint),
    ]


def _as_mode(vm: _VideoMode) -> Mode:
    return Mode(vm.pixelclock, Axis(vm.hactive, vm.hfront_porch, vm.hsync_len, vm.hback_porch),
                Axis(vm.vactive, vm.vfront_porch, vm.vsync_len, vm.vback_porch), Flag(vm.flags))


class _Model(Structure):
    _fields_ = [("handle", c_void_p), ("name", c_char_p),
                ("width_mm", c_uint), ("height_mm", c_uint), ("links", c_uint),
                ("num_tables", c_uint), ("positive_syncs", c_bool)]


class _Verdicts(Structure):
    _fields_ = [("mode_error", _ErrorText), ("offer_error", _ErrorText),
                ("stereo_error", _ErrorText), ("stereo_is_exact", c_bool),
                ("back_porch_may_be_too_long", c_bool), ("vback_max", c_uint)]


class Range(Structure):
    _fields_ = [("min", c_uint), ("typ", c_uint), ("max", c_uint)]


class Blanking(Structure):
    _fields_ = [("front", c_uint), ("sync", c_uint), ("back", c_uint)]


class Table(Structure):
    """One table of a datasheet's section 6.1. Clocks and horizontal figures are for one link.

    struct itv_timing in drivers/models/models.h explains the fields.
    """

    _fields_ = [
        ("rate_millihz", Range), ("clock_khz", Range), ("htotal", Range), ("vtotal", Range),
        ("hmin", Blanking), ("vmin", Blanking),
        ("vback_max", c_uint),
        ("stereo_vtotal", c_uint), ("stereo_vtotal_slack", c_uint),
        ("stereo_rate_slack_millihz", c_uint), ("stereo_clock_slack_hz", c_uint),
        ("is_qfhd", c_bool),
        ("_offered", _VideoMode), ("_offered_over_hdmi", _VideoMode),
    ]

    @functools.cached_property
    def offered(self) -> Mode:
        """The mode that the driver offers for this table."""
        return _as_mode(self._offered)

    @property
    def offered_over_hdmi(self) -> Mode:
        """The mode that the driver offers if the panel is behind a converter from HDMI."""
        return _as_mode(self._offered_over_hdmi)


@dataclass(frozen=True)
class Verdicts:
    """The driver's opinion of a mode. An error names the first limit broken, or is empty."""

    # Why the display host may not send the mode.
    mode_error: str
    # Why the driver would not offer it. This check also applies to a panel-timing node.
    offer_error: str
    # Why the display host may not send it in 3D.
    stereo_error: str
    # The mode has the datasheet's fixed 3D timing, and not one that is only tolerated.
    stereo_is_exact: bool
    # The limit on the vertical back porch, if the sync and back porch together exceed it.
    exceeded_vback_max: int | None


@dataclass(frozen=True)
class Model:
    name: str
    width_mm: int
    height_mm: int
    links: int
    positive_syncs: bool
    tables: list[Table]
    # The address of the driver's struct itv_model.
    handle: c_void_p

    def validate(self, mode: Mode) -> Verdicts:
        h, v = mode.h, mode.v
        vm = _VideoMode(mode.clock_hz, h.active, h.front, h.back, h.sync,
                        v.active, v.front, v.back, v.sync, mode.flags)
        out = _Verdicts()
        _library().lib_validate(self.handle, byref(vm), byref(out))
        return Verdicts(out.mode_error.decode(), out.offer_error.decode(),
                        out.stereo_error.decode(), out.stereo_is_exact,
                        out.vback_max if out.back_porch_may_be_too_long else None)


@functools.cache
def _library() -> CDLL:
    library = build.load()
    library.lib_get_model.restype = c_bool
    library.lib_get_table.restype = None
    library.lib_validate.restype = None
    return library


@functools.cache
def models() -> list[Model]:
    """Return all the driver's models, in the order of its table."""
    found: list[Model] = []
    model = _Model()
    while _library().lib_get_model(len(found), byref(model)):
        handle = c_void_p(model.handle)
        tables = [Table() for _ in range(model.num_tables)]
        for index, table in enumerate(tables):
            _library().lib_get_table(handle, index, byref(table))
        found.append(Model(model.name.decode(), model.width_mm, model.height_mm, model.links,
                           model.positive_syncs, tables, handle))
    return found


def model_named(name: str) -> Model:
    """Return the driver's model that has this full name, such as "V546HK3-PS5"."""
    for model in models():
        if model.name == name:
            return model
    raise Failure(f"{name} is missing from drivers/models/models.c")
