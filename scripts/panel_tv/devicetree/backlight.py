# SPDX-License-Identifier: GPL-2.0
"""Checks that an external backlight goes off and on when the driver asks.

An external backlight has its own driver, and the panel's "backlight" property points at it.
"""

from collections.abc import Iterator

from . import brightness, devices, references, supplies
from .dtb import Node
from .finding import Code, Finding, Level

PWM_POLARITY_INVERTED = 1
# The panel's driver keeps a backlight off through its "state" field, which these drivers ignore.
_IGNORE_STATE = ("zii,rave-sp-backlight", "skyworks,sky81452-backlight")


def _warning(path: str, text: str) -> Finding:
    return Finding(Code.BACKLIGHT, path, text, Level.WARNING)


def _has_inverted_pwm(backlight: Node) -> bool:
    # The cells are the channel, the period and the flags.
    return any(len(pwm.cells) > 2 and pwm.cells[2] & PWM_POLARITY_INVERTED
               for pwm in references.of_kind(backlight, "pwm"))


def _pwm_backlight_findings(backlight: Node) -> Iterator[Finding]:
    levels = backlight.cells("brightness-levels")

    # An enable line or a switched supply turns the backlight off, whatever the PWM does.
    supply = backlight.target("power-supply")
    why_stays_on = supplies.why_stays_on(backlight, "power-supply")
    if "enable-gpios" in backlight or "enable-gpio" in backlight or (supply and not why_stays_on):
        return

    # The kernel's pwm_bl.c turns the backlight off with a duty of 0, whatever the first level is.
    # With a supply, it also disables the PWM, and many PWMs then idle low in either polarity.
    if levels and levels[0] > levels[-1]:
        yield _warning(backlight.below("brightness-levels"),
                       "they fall, so a duty of 0 is full brightness, but pwm-backlight uses that "
                       "duty for off: add enable-gpios, or let them rise and give pwms "
                       "PWM_POLARITY_INVERTED")
    elif supply and _has_inverted_pwm(backlight):
        yield _warning(backlight.below("power-supply"),
                       f"{supply.path} {why_stays_on}, and the inverted PWM is disabled to turn "
                       "the backlight off, which may give full brightness: add enable-gpios, or "
                       "remove power-supply")


def _has_led_on_serial_bus(backlight: Node) -> bool:
    """The LED core sets such an LED later, from a work item, so it may go off too late."""
    if not backlight.is_compatible("led-backlight"):
        return False
    return any(devices.is_on_serial_bus(led.provider)
               for led in references.of_kind(backlight, "led"))


def findings(panel: Node) -> Iterator[Finding]:
    path, backlight = panel.below("backlight"), panel.target("backlight")
    if not any(name in panel for name in ("backlight", "vbl-supply", "blon-gpios", "pwms")):
        yield _warning(path, "missing, so the board must keep the backlight off while there is no "
                             "picture: point it at the backlight, if Linux can switch that")
    if not backlight:
        return

    for other in references.in_tree(panel.root, "backlight"):
        if other.provider is backlight and other.consumer is not panel:
            yield Finding(Code.CONFLICT, path,
                          f"{other.consumer.path} has {backlight.path} too, and can turn it on: "
                          "disable that node, or remove its backlight property", Level.WARNING)
    if backlight.is_compatible(*_IGNORE_STATE) or _has_led_on_serial_bus(backlight):
        yield _warning(path, f"the driver cannot be sure that {backlight.path} is off in time: "
                             "switch the backlight with a gpio-backlight or a pwm-backlight")
    yield from brightness.findings(backlight)
    if backlight.is_compatible("pwm-backlight"):
        yield from _pwm_backlight_findings(backlight)
        yield from supplies.switch_findings(backlight, "power-supply")
        if "innolux,keep-boot-picture" in panel:
            yield from supplies.boot_picture_findings(backlight, "power-supply")
