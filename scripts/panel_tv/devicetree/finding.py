# SPDX-License-Identifier: GPL-2.0
"""The result of each of check-tree's checks."""

from enum import Enum, StrEnum, auto
from typing import NamedTuple


class Level(StrEnum):
    """How serious a finding is. The report lists the levels in this order."""

    # The panel will not show a picture, or may be harmed.
    ERROR = "error"
    # The panel may work, but the driver cannot keep a rule, a value is doubtful, or a check could
    # not run.
    WARNING = "warning"
    # The answer depends on the kernel, which a tree does not show.
    NOTE = "note"


class Code(Enum):
    """The kind of problem. Programs test this, and never a finding's text.

    The names are public, in lower case. docs/check-tree.md lists them.
    """

    # No node has one of the driver's compatibles, or a compatible is wrong.
    COMPATIBLE = auto()
    # A property or child node breaks a rule of the binding.
    BINDING = auto()
    # The panel's size in mm is not the model's.
    SIZE = auto()
    # The pixel clock or the blanking does not suit the panel or the transmitter.
    TIMING = auto()
    # The tool could not check something.
    NOT_CHECKED = auto()

    # The status of a node that the panel needs is not "okay".
    DISABLED = auto()
    # A property points at nothing, at the wrong kind of node, or at a line that does not exist.
    BAD_REFERENCE = auto()
    # Linux makes no device of a node, or none that its driver can bind to.
    NO_DEVICE = auto()
    # The kernel's driver for a node would fail its probe.
    PROBE_FAILS = auto()
    # Providers wait for each other, so that none of them probes.
    PROVIDER_LOOP = auto()
    # Linux does not read a property, or a part of one.
    IGNORED_PROPERTY = auto()
    # Linux would not apply a device's pin multiplexing.
    PIN_MUX = auto()
    # Two nodes want the same GPIO, PWM channel, pad, bus address or backlight.
    CONFLICT = auto()
    # A pin that changes at every frame is on a slow GPIO controller.
    SLOW_GPIO = auto()
    # The T-con shares its I2C bus with other chips.
    SHARED_BUS = auto()

    # A supply has the wrong voltage.
    VOLTAGE = auto()
    # A regulator's switch has the wrong polarity, or is in a property that is not read.
    SWITCH = auto()
    # A supply or the LVDS signal would not go on or off when the power sequence needs it to.
    SEQUENCE = auto()
    # A delay of the power sequence, or the start-up delay of a supply, is too short or too long.
    DELAY = auto()
    # The bootloader's picture would be interrupted.
    BOOT_PICTURE = auto()
    # The backlight would start dark, or would not go on or off when the driver asks.
    BACKLIGHT = auto()

    # A port or endpoint is missing, or is not connected in both directions.
    GRAPH = auto()
    # The transmitter would not drive the panel's LVDS links, or not in the right order.
    LINKS = auto()
    # The format of the pixels on the links needs attention.
    FORMAT = auto()


class Finding(NamedTuple):
    """One problem in a tree."""

    code: Code
    # The node or property to change.
    path: str
    # What is wrong with it, and what to do.
    text: str
    level: Level = Level.ERROR

    def is_within(self, path: str) -> bool:
        """Return whether the finding is about this path, or about something below it."""
        return self.path == path or self.path.startswith(f"{path}/")

    def __str__(self) -> str:
        return f"{self.level}: {self.path}: {self.text}"
