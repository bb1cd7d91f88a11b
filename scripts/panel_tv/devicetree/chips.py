# SPDX-License-Identifier: GPL-2.0
"""What the kernel's drivers for common providers know, and a device tree does not say.

The tables were read from the source of the drivers in Linux 6.12 and 7.3. A compatible in them may
have wildcards, as file names do. A chip that is in no table is given the benefit of the doubt.
"""

from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from typing import NamedTuple

from .dtb import Node


class Driver(NamedTuple):
    """A driver of which we know every GPIO, PWM and supply that it asks for."""

    # Its name, for use in a finding.
    name: str
    # The properties of which it reads only the first entry.
    reads_first: tuple[str, ...] = ()
    # The properties of which it reads every entry.
    reads_all: tuple[str, ...] = ()
    # The properties without which its probe fails.
    required: tuple[str, ...] = ()

    def reads(self, name: str) -> bool:
        return current_spelling(name) in (*self.reads_first, *self.reads_all)


# The kernel's generic drivers, which are named after their compatibles. All are platform drivers.
_GENERIC_DRIVERS = (
    Driver("regulator-fixed", ("gpios", "vin-supply"), required=("regulator-name",)),
    Driver("regulator-gpio", ("enable-gpios", "vin-supply"), reads_all=("gpios",),
           required=("regulator-name", "states")),
    Driver("pwm-backlight", ("pwms", "enable-gpios", "power-supply"), required=("pwms",)),
    Driver("gpio-backlight", ("gpios",), required=("gpios",)),
    Driver("led-backlight", reads_all=("leds",), required=("leds",)),
    Driver("pwm-gpio", ("gpios",), required=("gpios",)),
)

# The I2C expanders of gpio-pca953x, by their number of lines.
_PCA953X_LINES = {
    4: ("nxp,pca9536", "nxp,pca9537", "ti,pca9536"),
    8: ("nxp,pca6408", "nxp,pca953[48]", "nxp,pca955[467]", "nxp,pca9574", "nxp,pcal6408",
        "nxp,pcal9554b", "maxim,max731[05]", "ti,tca6408", "ti,tca9538", "ti,tca9554"),
    16: ("nxp,pca6416", "nxp,pca953[59]", "nxp,pca9555", "nxp,pca9575", "nxp,pcal6416",
         "nxp,pcal9535", "nxp,pcal9555a", "maxim,max731[238]", "ti,tca6416", "ti,tca953[59]"),
    24: ("nxp,pcal6524", "ti,tca6424"),
    34: ("nxp,pcal6534",),
    40: ("nxp,pca950[56]", "nxp,pca9698"),
}
_PCF857X_LINES = {8: ("nxp,pcf8574", "nxp,pcf8574a"), 16: ("nxp,pcf8575",)}
# The GPIO controllers of the SoCs in hosts.py. A bank of an SoC may have fewer lines than this.
_SOC_LINES = {
    32: ("fsl,imx35-gpio", "fsl,imx7d-gpio", "fsl,imx8m?-gpio", "renesas,rcar-gen?-gpio",
         "rockchip,gpio-bank"),
    54: ("brcm,bcm2835-gpio",),
    58: ("brcm,bcm2711-gpio",),
}
_PWM_CHANNELS = {
    1: ("fsl,imx27-pwm", "fsl,imx8m?-pwm", "renesas,pwm-rcar", "rockchip,rk3288-pwm",
        "rockchip,rk3328-pwm", "ti,am3352-ecap", "pwm-gpio"),
    2: ("brcm,bcm2835-pwm", "ti,am3352-ehrpwm"),
}

# The video bridges in hosts.py that have an I2C driver and no other.
_I2C_BRIDGES = ("ti,sn65dsi8[346]", "lontium,lt9211", "lontium,lt9611", "lontium,lt9611uxc",
                "toshiba,tc3587[67]5", "sil,sii9022", "adi,adv75*", "ite,it661*")


def matches(device: Node, patterns: Iterable[str]) -> bool:
    """Return whether one of the device's compatibles fits one of the patterns."""
    names = device.strings("compatible")
    return any(fnmatchcase(name, pattern) for pattern in patterns for name in names)


def _count_for(device: Node, table: Mapping[int, tuple[str, ...]]) -> int:
    # Linux goes by the first compatible that a driver knows, and a fallback may have another count.
    for name in device.strings("compatible"):
        for count, patterns in table.items():
            if any(fnmatchcase(name, pattern) for pattern in patterns):
                return count
    return 0


def current_spelling(name: str) -> str:
    """Turn "gpio" into "gpios", and "enable-gpio" into "enable-gpios". Linux accepts both."""
    return f"{name}s" if name.endswith("gpio") else name


def generic_driver(device: Node) -> Driver | None:
    return next((row for row in _GENERIC_DRIVERS if device.is_compatible(row.name)), None)


def driver_of(device: Node) -> Driver | None:
    """Return the device's driver if we know which properties that reads."""
    if device.is_compatible("ti,sn65dsi83", "ti,sn65dsi84"):
        return Driver("ti-sn65dsi83", ("enable-gpios", "vcc-supply"))
    if device.is_compatible("lvds-encoder"):
        return Driver("lvds-codec", ("powerdown-gpios", "power-supply"))
    if _count_for(device, _PCA953X_LINES):
        return Driver("gpio-pca953x", ("reset-gpios", "vcc-supply"))
    return generic_driver(device)


def _expander_lines(device: Node) -> int:
    return _count_for(device, _PCA953X_LINES) or _count_for(device, _PCF857X_LINES)


def gpio_lines(controller: Node) -> int:
    """Return the most lines that a GPIO controller can have, or 0 if that is unknown."""
    return (controller.number("ti,ngpio") or _count_for(controller, _SOC_LINES)
            or _expander_lines(controller))


def pwm_channels(controller: Node) -> int:
    """Return a PWM controller's number of channels, or 0 if that is unknown."""
    return _count_for(controller, _PWM_CHANNELS)


def needs_i2c(device: Node) -> bool:
    """Return whether the device's only driver is an I2C driver."""
    return matches(device, _I2C_BRIDGES) or bool(_expander_lines(device))
