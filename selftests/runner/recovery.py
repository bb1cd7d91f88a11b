# SPDX-License-Identifier: GPL-2.0
"""Defines the panel instances whose supplies the tests make fail.

RECOVERY is for recovery.c in selftests/kselftest/, and MEANWHILE for meanwhile.c.
"""

from typing import Any

from panel_tv.board.instance import Node, PanelInstance
from panel_tv.datasheets import DATASHEETS, Datasheet

from .models import V500DK1, V546HK3, V570H1, V580DK1, V650HP1
from .trees import SELECT

# No driver can keep these rules between a loss of VCC and its own answer, so the tests limit that
# time instead. The video then stops without T6, and the pins fall whatever they were waiting for.
VCC_FAULT_RULES = ("video-unpowered", "pin-unpowered", "format-under-video", "t6", "i2c-unpowered",
                   "i2c-no-video", "stereo-spacing")
# The same for a loss of VBL.
VBL_FAULT_RULES = ("blon-without-vbl", "pwm-without-vbl", "sel-without-vbl", "blon-to-pwm-off",
                   "blon-to-vbl-off")

_OWN: Node = {"own-connector": ""}
WITHOUT_PM: Node = {"compatible": '"virtual-board,host-without-pm"'}


def fused(name: str, model: Datasheet, **options: Any) -> PanelInstance:
    """Return an instance whose supplies are e-fuses, unless the options say otherwise."""
    options.setdefault("failing", True)
    options.setdefault("may_break", VCC_FAULT_RULES)
    return PanelInstance(name, model, **options)


def sharing_vcc(first: PanelInstance, second: PanelInstance) -> list[PanelInstance]:
    """Feed the second panel from the first one's rail, and return both.

    The rail stays on for either panel, so T2 and T3 have no maximum.
    """
    second.nodes |= {"vcc": None, "panel": {"power-supply": f"<{first.reference('vcc')}>"},
                     "instance": {"vcc-follows": f'"{first.name}", "vcc"'}}
    for instance in first, second:
        instance.may_break = (*instance.may_break, "t2-max", "t3-max")
    return [first, second]


def _behind_a_fuse(name: str, switch_role: str, gpio_property: str,
                   **options: Any) -> PanelInstance:
    """Return an instance whose VCC comes through the e-fuse "vin", and then a plain switch."""
    instance = fused(name, V546HK3, failing=False, vin=True, more_signals=["switch0"], **options)
    instance.nodes = {"instance": {"vcc-series": '"vin", "switch0"'},
                      switch_role: {gpio_property: instance.gpio("switch0")}}
    return instance


RECOVERY = [
    *(fused(model.identifier, model) for model in DATASHEETS),
    fused("v546_own", V546HK3, via="direct", nodes={"host": _OWN}),
    fused("v650_chain", V650HP1, nodes={"host": {"bridge-connector": ""}}),
    fused("v546_late_stop", V546HK3, via="direct",
          nodes={"host": {"late-stop": ""},
                 "panel": {"innolux,video-off-to-power-off-ms": "<30>"}}),
    fused("v546_no_vblank", V546HK3, nodes={"host": {"no-vblank": ""}}),
    fused("v580_select", V580DK1, nodes={"panel": SELECT}),
    # Its backlight goes off only after the pins and the video.
    fused("v546_slow_light", V546HK3, nodes={"backlight": {"pwm-off-delay-ms": "<300>"}},
          breaks=["light-without-video", "ld-en-dark"]),
    fused("v546_fixed", V546HK3, failing=False),
    fused("v546_fixed_fed", V546HK3, failing=False, vin=True),
    _behind_a_fuse("v546_fuse_and_switch", "vcc", "gpio"),
    _behind_a_fuse("v546_fuse_and_enable", "panel", "enable-gpios", enable=True),
    fused("v546_always_on", V546HK3, high=["vcc"], nodes={"vcc": {"regulator-always-on": ""}}),
    *sharing_vcc(fused("v546_first", V546HK3), fused("v546_second", V546HK3)),
    fused("v500_vbl", V500DK1, may_break=VBL_FAULT_RULES),
    fused("v570_vbl", V570H1, may_break=VBL_FAULT_RULES),
]

MEANWHILE = [
    fused("v570", V570H1, via="direct"),
    fused("v546_own", V546HK3, via="direct", nodes={"host": _OWN}),
    fused("v546_left", V546HK3, via="direct",
          nodes={"host": {"more-outputs": "<&v546_right_host_node>", "no-vblank": ""}}),
    fused("v546_right", V546HK3, via="none"),
    fused("v546_without_pm", V546HK3, via="direct", nodes={"host": WITHOUT_PM}),
]
