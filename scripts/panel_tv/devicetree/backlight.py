# SPDX-License-Identifier: GPL-2.0
"""The board's own backlight: is it dark when the driver turns it off, and lit when on?"""

from collections.abc import Iterator

from . import Finding, devices, references, supplies
from .dtb import Node

PWM_POLARITY_INVERTED = 1
# Their drivers ignore the state by which ours holds a backlight dark.
_HEEDLESS = ("zii,rave-sp-backlight", "skyworks,sky81452-backlight")


def _pwm_backlight(light: Node) -> Iterator[Finding]:
    """For off, pwm_bl.c sets a duty of 0, whatever the first of the levels is."""
    levels = light.cells("brightness-levels")
    if levels and light.cells("default-brightness-level") == [0]:
        yield Finding(light.below("default-brightness-level"),
                      "is 0, so the panel stays dark until a program sets a brightness: raise it",
                      "warning")

    stays_on = supplies.why_stays_on(light, "power-supply")
    supply = light.target("power-supply")
    if "enable-gpios" in light or "enable-gpio" in light or (supply and not stays_on):
        return
    if levels and levels[0] > levels[-1]:
        yield Finding(light.below("brightness-levels"),
                      "they fall, so the duty of 0 that stands for off is full brightness: add "
                      "enable-gpios, or let them rise and give pwms PWM_POLARITY_INVERTED",
                      "warning")
    elif supply and any(pwm.cells[2:] and pwm.cells[2] & PWM_POLARITY_INVERTED
                        for pwm in references.of_kind(light, "pwm")):
        # With a supply, it also disables the PWM, and many then idle low whatever the polarity.
        yield Finding(light.below("power-supply"),
                      f"{supply.path} {stays_on}, and the inverted PWM is disabled for off, which "
                      "may be full brightness: add enable-gpios, or remove power-supply", "warning")


def _is_slow(light: Node) -> bool:
    """The LED core leaves a write over a bus to a worker."""
    return light.is_compatible("led-backlight") and any(
        devices.is_serial_bus(node) for led in references.of_kind(light, "led")
        for node in led.provider.lineage())


def findings(panel: Node) -> Iterator[Finding]:
    path, light = panel.below("backlight"), panel.target("backlight")
    if not any(name in panel for name in ("backlight", "vbl-supply", "blon-gpios", "pwms")):
        yield Finding(path, "missing, so the board must keep the light off while there is no "
                            "picture: point it at the backlight, if Linux can switch that",
                      "warning")
    if not light:
        return

    for other in references.in_tree(panel.root, "backlight"):
        if other.provider is light and other.consumer is not panel:
            yield Finding(path, f"{other.consumer.path} has {light.path} too, and can turn it on: "
                                "disable that node, or take its backlight away", "warning")
    if light.is_compatible(*_HEEDLESS) or _is_slow(light):
        yield Finding(path, f"the driver cannot keep {light.path} dark in time: switch the light "
                            "with a gpio-backlight or a pwm-backlight", "warning")
    if light.is_compatible("pwm-backlight"):
        yield from _pwm_backlight(light)
        yield from supplies.switch_findings(light, "power-supply")
        if "innolux,keep-boot-picture" in panel:
            yield from supplies.cut_at_boot(light, "power-supply")
