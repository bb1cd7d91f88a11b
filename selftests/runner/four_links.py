# SPDX-License-Identifier: GPL-2.0
"""Defines the scenarios that run the models with four links behind a converter from HDMI.

The host is the RZ/G2H, whose drivers socs.py builds from the kernel's source. The device tree comes
from the example overlay for that SoC. docs/four-links.md describes this kind of board.
"""

import subprocess
from dataclasses import replace

from panel_tv.board import initramfs
from panel_tv.board.instance import PanelInstance
from panel_tv.datasheets import Datasheet
from panel_tv.workstation import TOP

from . import socs
from .models import V500DK1, V580DK1, V650HP1
from .overlay import Overlay
from .recovery import VCC_FAULT_RULES
from .scenario import Scenario

_RZG2H = socs.Soc(
    "rzg2h", "r8a774e1-hihope-rzg2h-v500dk1-ls1",
    {"drivers/gpu/drm/renesas/rcar-du": "*",
     "drivers/gpu/drm/bridge/synopsys": "dw-hdmi.c dw-hdmi*.h"},
    ["DRM_RCAR_DU", "DRM_RCAR_VSP", "DRM_RCAR_WRITEBACK", "DRM_RCAR_DW_HDMI"],
    ["rcar_dw_hdmi", "rcar-du-drm"], since=(6, 12))
_OVERLAY = Overlay(_RZG2H.overlay)

_T5 = "innolux,video-to-light-ms"
# VCC's start-up delay and T2 leave 30 ms of T2's assumed maximum, and dw-hdmi takes a little.
_QUICK_LOCK_MS = 25
# The overlay's T5 allows for this lock time.
_SLOW_LOCK_MS = 300

# A legal 1080p120, for a panel-timing node that the driver must not ignore in silence.
_TIMING = {"clock-frequency": "<297000000>",
           "hactive": "<1920>", "hfront-porch": "<88>", "hsync-len": "<44>", "hback-porch": "<148>",
           "vactive": "<1080>", "vfront-porch": "<20>", "vsync-len": "<5>", "vback-porch": "<20>"}

# selftests/socs/converter.c takes the converter's EDID from this file.
_CONVERTER_EDID = "lib/firmware/converter-edid.bin"


def _our_edid(model: Datasheet) -> bytes:
    return subprocess.run([TOP / "scripts/panel-timing", model.name, "--edid"], check=True,
                          stdout=subprocess.PIPE).stdout


def _stock_edid(model: Datasheet) -> bytes:
    """Return an EDID whose preferred mode is the standard 1080p120 of CTA-861."""
    vertical_porch_and_sync, their_high_bits, checksum = 64, 65, 127
    front_porch, sync = 4, 5

    edid = bytearray(_our_edid(model))
    edid[vertical_porch_and_sync] = front_porch << 4 | sync
    edid[their_high_bits] = 0
    edid[checksum] = -sum(edid[:checksum]) % 256
    return bytes(edid)


def _scenario(name: str, instance: PanelInstance, program: str, arguments: str,
              lock_ms: int) -> Scenario:
    """Return a boot whose converter holds the EDID that panel-timing writes."""
    # check-sequence takes its limits from the instance. It must hold the waveform to the panel's
    # own T5, so only the tree gets the longer one.
    panel = instance.nodes["panel"] or {}
    more_tree = (_OVERLAY.added_node("tv_converter", f"{socs.LABEL}-converter")
                 + f"&tv_panel {{ {_T5} = {panel.pop(_T5)}; }};\n"
                 + f"&soc {{ lock-ms = <{lock_ms}>; }};\n")
    return replace(socs.scenario(_RZG2H, name, instance, program, arguments, more_tree=more_tree),
                   more_files=lambda: {_CONVERTER_EDID: _our_edid(instance.model)})


def _modes(model: Datasheet) -> Scenario:
    """Light each mode. No fault is injected, so the waveform may break no rule at all."""
    return _scenario(model.name.lower(), _OVERLAY.instance(socs.LABEL, model.compatible),
                     "socs -t sends_each_mode_at_its_rate", socs.WITHOUT_CONSOLE, _QUICK_LOCK_MS)


def _cold() -> Scenario:
    return _scenario("cold", _OVERLAY.instance(socs.LABEL, may_break=VCC_FAULT_RULES), "socs",
                     socs.WITHOUT_CONSOLE, _QUICK_LOCK_MS)


def _console() -> Scenario:
    """Boot as the manual says, with a converter that has a stock EDID and is slow to lock."""
    def files() -> initramfs.Files:
        return {_CONVERTER_EDID: _stock_edid(V580DK1),
                "lib/firmware/edid/v580dk1-ps1.bin": _our_edid(V580DK1)}

    instance = _OVERLAY.instance(socs.LABEL, V580DK1.compatible, breaks=["t2-max"])
    instance.nodes["panel"] = (instance.nodes["panel"] or {}) | {"panel-timing": _TIMING}
    return replace(_scenario("console", instance, "four-links",
                             "drm.edid_firmware=LVDS-1:edid/v580dk1-ps1.bin", _SLOW_LOCK_MS),
                   more_files=files)


ALL = [*(_modes(model) for model in (V650HP1, V500DK1, V580DK1)), _cold(), _console()]
# Linux 6.12 takes the modes from the EDID, and the newest kernel takes them from the driver.
ALL += [replace(one, name=one.name.replace("socs-", "socs-newest-"), packaged="newest")
        for one in ALL]
