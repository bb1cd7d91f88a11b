# SPDX-License-Identifier: GPL-2.0
"""Defines the panel instances for takeover.c, nomodeset.c and late.c in selftests/kselftest/.

Each starts with the signals that a bootloader, or a cold boot, has left on the panel's connector.
"""

from typing import Any

from panel_tv.board.dts import virtual_device
from panel_tv.board.instance import Node, PanelInstance
from panel_tv.datasheets import Datasheet

from .models import V500DK1, V546HK3, V570H1, V580DK1, V650HP1

_KEEP: Node = {"innolux,keep-boot-picture": ""}
# With this property, the instance's GPIO outputs always read as 0.
_NO_READBACK: Node = {"outputs-read-0": ""}


def _booted(name: str, model: Datasheet, high: str, duty: int = 0, *,
            instance_node: Node | None = None, nodes: dict[str, Node] | None = None,
            **options: Any) -> PanelInstance:
    """Return an instance whose bootloader drove the signals in high to 1, and other pins to 0.

    duty is the PWM's duty cycle in percent. instance_node adds properties to the virtual board's
    node for the instance.
    """
    booted = PanelInstance(name, model, via=options.pop("via", "direct"), high=high.split(),
                           **options)
    low = [f'"{pin}"' for pin in booted.pins if pin not in (*booted.high, "err")]
    booted.nodes = {"instance": {"boot-duty": f"<{duty}>", "low": ", ".join(low),
                                 **(instance_node or {})},
                    **(nodes or {})}
    return booted


def _kept(name: str, model: Datasheet, high: str, duty: int = 0, **options: Any) -> PanelInstance:
    """Return an instance whose host keeps the video running, and whose node keeps the picture."""
    return _booted(name, model, high, duty, nodes={"host": {"keeps-video": ""}, "panel": _KEEP},
                   **options)


def _reset(name: str, model: Datasheet, high: str, duty: int = 0, **options: Any) -> PanelInstance:
    """Return an instance whose host stops the bootloader's video.

    VCC stays on from then until the first modeset, which exceeds the maximum of T3.
    """
    options.setdefault("breaks", ["t3-max"])
    return _booted(name, model, high, duty, **options)


def _cold(name: str, model: Datasheet, panel: Node) -> PanelInstance:
    """Return an instance that only looks as if a bootloader had turned it on.

    Its VCC is always on, its pins are pulled up, and its backlight's driver turns on at probe.
    """
    nodes: dict[str, Node | None] = {
        "instance": {"pulled-up": '"sellvds", "mode_3d", "lr", "ld_en", "scn_en"'},
        "vcc": {"regulator-always-on": ""}, "panel": panel}
    return PanelInstance(name, model, via="direct", backlight="lp8556", high=["vcc"],
                         ends_high=["vcc"], breaks=["light-without-video", "t3-max"], nodes=nodes)


TAKEOVER = [
    _reset("v570_reset", V570H1, "vcc lvds sellvds dcren vbl sel blon", 100),
    _reset("v546_reset", V546HK3, "vcc lvds sellvds ld_en scn_en light", backlight="gpio"),
    _reset("v500_reset", V500DK1, "vcc lvds sellvds ld_en vbl blon", 50),
    _reset("v650_reset_3d", V650HP1, "vcc lvds sellvds ld_en mode_3d light", backlight="gpio"),
    _reset("v500_reset_blind", V500DK1, "vcc lvds sellvds ld_en mode_3d vbl blon", 100,
           instance_node=_NO_READBACK),
    _reset("v500_reset_no_state", V500DK1, "vcc lvds sellvds ld_en vbl blon", 50,
           nodes={"pwm": {"no-state": ""}}),
    _reset("v546_reset_enable", V546HK3, "vcc lvds sellvds ld_en light", backlight="gpio",
           enable=True),
    _reset("v546_reset_late", V546HK3, "vcc lvds sellvds ld_en light", backlight="gpio",
           nodes={"host": {"reset-at-enable": ""}}, breaks=[]),
    # This host stops the video before it looks for the panel, so the driver cannot act first.
    _reset("v546_reset_early", V546HK3, "vcc lvds sellvds ld_en light", backlight="gpio",
           nodes={"host": {"reset-early": ""}}, breaks=["light-without-video", "t3-max"]),
    # These two ask to keep the picture, but one's BLON reads as low, and the other's SEL is low.
    _reset("v570_unsure", V570H1, "vcc lvds sellvds vbl sel blon", 100,
           instance_node=_NO_READBACK, nodes={"panel": _KEEP}),
    _reset("v570_wrong_sel", V570H1, "vcc lvds sellvds vbl blon", nodes={"panel": _KEEP}),
    _cold("v546_cold", V546HK3, {}),
    _cold("v546_cold_keep", V546HK3, _KEEP),

    _kept("v570_lit", V570H1, "vcc lvds sellvds dcren vbl sel blon", 100),
    _kept("v546_lit", V546HK3, "vcc lvds sellvds ld_en scn_en light", backlight="gpio"),
    _kept("v650_lit", V650HP1, "vcc lvds sellvds light", backlight="gpio"),
    _kept("v500_lit", V500DK1, "vcc lvds sellvds ld_en vbl blon", 50),
    _kept("v580_lit", V580DK1, "vcc lvds sellvds ld_en", backlight="none"),
    _kept("v546_lit_blind", V546HK3, "vcc lvds sellvds light", backlight="lp8556",
          instance_node=_NO_READBACK),
    _kept("v650_lit_3d", V650HP1, "vcc lvds sellvds ld_en mode_3d light", backlight="gpio"),
    # pwm-backlight blinks at its probe, so the instances above, which must have no edge, avoid it.
    _kept("v546_lit_foreign", V546HK3, "vcc lvds sellvds ld_en light", 100),
    # These three must break a rule: no host stops the first one's video, ODSEL changes under the
    # second one's video, and the third boots with an invalid duty cycle.
    _kept("v500_lit_unused", V500DK1, "vcc lvds sellvds ld_en vbl blon", 100, via="none",
          breaks=["video-unpowered", "format-under-video"], ends_high=["lvds"]),
    _kept("v570_lit_60hz", V570H1, "vcc lvds sellvds vbl sel blon", 100,
          breaks=["format-under-video"]),
    _kept("v500_lit_98", V500DK1, "vcc lvds sellvds ld_en vbl blon", 98, breaks=["duty-gap"]),
    _kept("v500_lit_asleep", V500DK1, "vcc lvds sellvds ld_en vbl blon", 100),
    _kept("v546_lit_switched", V546HK3, "vcc lvds sellvds ld_en light", backlight="gpio",
          enable=True, via="none", ends_high=["vcc", "lvds", "sellvds", "ld_en"]),

    _booted("v580_powered", V580DK1, "vcc"),
    PanelInstance("v580_pulled", V580DK1, backlight="none", high=["vcc"],
                  nodes={"instance": {"pulled-up": '"ld_en"'}}),
    _booted("v500_warm", V500DK1, "vcc vbl", 100),
    # This bootloader has broken two rules before the kernel starts.
    _booted("v546_stray", V546HK3, "sellvds scn_en light", 100,
            breaks=["pin-unpowered", "light-without-video"]),
    PanelInstance("v546_fed", V546HK3, enable=True, breaks=["pin-unpowered"],
                  nodes={"instance": {"low": '"vcc"', "pulled-up": '"ld_en"'}}),
    _booted("v546_stuck", V546HK3, "scn_en", via="none", breaks=["pin-unpowered"]),
]


def _no_host(name: str, model: Datasheet, high: str, duty: int = 0,
             **options: Any) -> PanelInstance:
    """Return an instance for nomodeset, where no host ever stops the video.

    At power-off, the driver can therefore turn only the backlight off.
    """
    ends_high = [one for one in high.split() if one not in ("light", "vbl", "blon", "sel")]
    return _booted(name, model, high, duty, ends_high=ends_high, **options)


NOMODESET = [
    _no_host("v546_lit", V546HK3, "vcc lvds ld_en scn_en light", backlight="gpio"),
    _no_host("v500_lit", V500DK1, "vcc lvds sellvds ld_en vbl blon", 50),
    _no_host("v570_lit_blind", V570H1, "vcc lvds sellvds vbl sel blon", 100,
             instance_node=_NO_READBACK),
]


def _deferred(name: str, model: Datasheet, high: str, duty: int = 0,
              **options: Any) -> PanelInstance:
    """Return an instance with a picture to keep, whose GPIOs lose their level when freed.

    The last of its pins is on a second GPIO controller.
    """
    instance = _kept(name, model, high, duty, failing=True, **options)
    last_pin = instance.pins[-1]
    instance.nodes |= {
        "gpio": {"frees-to-input": ""},
        "gpio2": virtual_device("gpio") | {"gpio-controller": "", "#gpio-cells": "<2>"},
        "panel": _KEEP | {last_pin.replace("_", "-") + "-gpios":
                          instance.gpio(last_pin).replace("@gpio", "@gpio2")}}
    return instance


# Each instance, with the role of the provider that late.c holds back.
DEFERRED = [
    (_deferred("v546_lit_a", V546HK3, "vcc lvds sellvds ld_en light", backlight="gpio"),
     "backlight"),
    (_deferred("v546_lit_b", V546HK3, "vcc lvds sellvds ld_en light", backlight="gpio"), "gpio2"),
    (_deferred("v500_lit_c", V500DK1, "vcc lvds sellvds ld_en vbl blon", 100), "pwm"),
]
