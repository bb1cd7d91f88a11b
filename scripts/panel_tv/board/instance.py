# SPDX-License-Identifier: GPL-2.0
"""Describes a panel instance: one panel on the virtual board, with the devices that drive it.

A boot can hold many instances, each with its own display host, GPIO chip, supplies and backlight.
Each of these devices has a role, such as "panel", "host", "gpio", "vcc", "backlight" or "tcon".
dts.py turns an instance into one device tree node for each role, named INSTANCE-ROLE.
"""

from collections.abc import Container, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from panel_tv.datasheets import Datasheet

# A device tree node. Each value is a child node, or a property's value in DTS syntax. "" makes a
# flag, and None leaves the entry out. In a value, "@ROLE" refers to the node with that role.
Node = dict[str, Any]

ODD, EVEN = "dual-lvds-odd-pixels", "dual-lvds-even-pixels"
# 160 Hz, the typical dimming frequency of the built-in backlights.
PWM_PERIOD_NS = 6250000

# The signals that each kind of backlight adds, besides the pins of a built-in one.
_BACKLIGHT_SIGNALS = {
    "builtin": ("vbl", "pwm_duty", "pwm_hz"),
    "builtin-no-pwm": ("vbl",),
    # The rest are external backlights. The first three use the kernel's own drivers.
    "pwm": ("light",),
    "gpio": ("light",),
    "lp8556": ("light",),
    # This is the virtual board's own backlight, which a test can make fail.
    "failing": ("light",),
    "none": (),
}
# The T-con (timing controller) gets this I2C address if its datasheet gives none.
_DEFAULT_TCON_ADDRESS = 0x50


@dataclass
class PanelInstance:
    """One panel, with every pin wired unless the options say otherwise."""

    # A label, which must be unique in a boot and be an identifier in C.
    name: str
    model: Datasheet
    _: KW_ONLY
    # How the video reaches the panel. The default is "ldb" for two LVDS links, and else "direct".
    #   ldb, codec, dsi84   through the kernel's fsl-ldb, lvds-codec or ti-sn65dsi83 bridge
    #   direct              straight from the display host
    #   channel             straight from a child node of the display host
    #   none                from a device that has no driver
    via: str = ""
    # A key of _BACKLIGHT_SIGNALS. The default is "builtin" if the model has one, and else "pwm".
    backlight: str = ""
    # The flags of each of the panel's ports, or "unconnected". One entry makes a single "port".
    ports: Sequence[str] | None = None
    # The pins that are not wired. "i2c" leaves the T-con out.
    without: Sequence[str] = ()
    # The signals that pass through an inverter.
    inverted: Sequence[str] = ()
    # The signals that a bootloader has left high.
    high: Sequence[str] = ()
    # Use regulators that a test can make fail, in place of regulator-fixed.
    failing: bool = False
    # Feed VCC's switch from a regulator that a test can make fail.
    vin: bool = False
    # Make VCC's switch the panel's enable-gpios. Its power-supply is then the vin regulator.
    enable: bool = False
    # Let a fan share VCC's rail. The kernel's regulator-output driver switches the fan.
    fan: bool = False
    # Further signals, for the devices that the nodes below add or change.
    more_signals: Sequence[str] = ()
    # Changes to the nodes, by role. None for a role drops its node.
    nodes: dict[str, Node | None] = field(default_factory=dict)
    # The names of the nodes that are not to be called INSTANCE-ROLE, by role.
    names: dict[str, str] = field(default_factory=dict)
    # The rules of check-sequence that the waveform is expected to break. None skips the checker.
    breaks: Sequence[str] | None = ()
    # Further rules that an injected fault may break, depending on the moment at which it strikes.
    may_break: Sequence[str] = ()
    # The signals that are expected to be high still when the virtual board powers off.
    ends_high: Sequence[str] = ()

    def __post_init__(self) -> None:
        model = self.model
        if not self.via:
            self.via = "ldb" if model.links == 2 else "direct"
        if not self.backlight:
            self.backlight = "builtin" if model.builtin_backlight else "pwm"
        if self.ports is None:
            self.ports = (ODD, EVEN) if model.links == 2 else ("",) * model.links

        self.has_builtin_backlight = self.backlight in ("builtin", "builtin-no-pwm")
        pins = model.all_pins if self.has_builtin_backlight else model.pins
        self.pins = [pin for pin in pins if pin not in self.without]

        self.has_tcon = model.tcon is not None and "i2c" not in self.without
        self.tcon_address = 0
        if model.tcon:
            self.tcon_address = model.tcon.address or _DEFAULT_TCON_ADDRESS

        # A signal's place in this list is its line on the instance's GPIO chip.
        self.signals = ["vcc", "lvds", *self.pins, *_BACKLIGHT_SIGNALS[self.backlight]]
        if self.has_tcon:
            self.signals += ["i2c", "demo"]
        if self.via == "dsi84":
            self.signals.append("dsi_en")
        if self.vin:
            self.signals.append("vin")
        if self.fan:
            self.signals.append("fan")
        self.signals += self.more_signals

    def reference(self, role: str) -> str:
        """Return the DTS reference to the node with this role, which any instance can use."""
        return f"&{self.name}_{role}_node"

    def gpio(self, signal: str, active_low: bool = False) -> str:
        """Return the value of a GPIO property for the line that drives this signal."""
        flags = int(active_low != (signal in self.inverted))
        return f"<@gpio {self.signals.index(signal)} {flags}>"

    def pwm(self, signal: str) -> str:
        """Return the value of "pwms" for "pwm_duty" (built-in) or "light" (external backlight)."""
        channel = 1 if signal == "light" else 0
        return f"<@pwm {channel} {PWM_PERIOD_NS} {int(signal in self.inverted)}>"


def hostless_instance(name: str, model: Datasheet, panel: Node, wired: Container[str],
                      **options: Any) -> PanelInstance:
    """Return an instance with no display host and no ports, for a caller that brings its own.

    panel holds the properties of the panel's node. wired lists the model's pins that are wired,
    and "i2c" if its T-con is.
    """
    without = [signal for signal in (*model.pins, "i2c") if signal not in wired]
    return PanelInstance(name, model, via="none", ports=(), without=without,
                         nodes={"host": None, "panel": {"ports": None} | panel}, **options)
