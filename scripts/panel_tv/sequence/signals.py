# SPDX-License-Identifier: GPL-2.0
"""The signals that the checker knows. docs/sequence-checker.md says what each one is."""

import math

from .capture import BadInput, Channel

# The panel's input pins.
PINS = ("sellvds", "odsel", "mode_3d", "lr", "ld_en", "scn_en", "dcren", "tst_age")
# These two carry numbers, and I2C_DATA carries text. Every other signal is a logic level.
NUMERIC = ("pwm_duty", "pwm_hz")
I2C_DATA = "i2c_data"

# The signals that a channel can carry as they are, in the order of the diagram's rows.
SIGNALS = ("vcc", "lvds", *PINS, "scl", "i2c", I2C_DATA, "vbl", "sel", *NUMERIC, "blon", "err",
           "light")
# The lines that toggle, and the signals that filters/toggling.py works out from each.
TOGGLING = {"lvds_raw": ("lvds",), "scl": ("i2c", "scl"), "pwm": NUMERIC}

# The signals below are made by the checker, and no channel carries them.
# In a trace, lvds is high while video may be running, and this is high while it certainly is.
SURE_VIDEO = "lvds_sure"
# If VCC is an analogue channel, this is high while the rail is discharged.
DISCHARGED = "discharged"
# This is high between two pulses of a BLON that is chopped for dimming.
CHOPPED = "chopped"
# This has no level. Its presence among a waveform's signals says that they come from a trace.
TRACED = "traced"

# While one channel has no data, another has an edge if it moves by more than this. That is less
# than a logic channel's step from 0 to 1, and more volts than an analogue channel's usual noise.
LEAST_EDGE = 0.8


def provided_by(signal: str) -> tuple[str, ...]:
    """Return the signals that the rules get from a channel that carries this one."""
    return TOGGLING.get(signal, (signal,))


def checked_value(value: float, channel: Channel, line: int) -> float:
    """Turn a number from a channel that is not analogue into its signal's value."""
    if channel.signal in NUMERIC:
        if not math.isfinite(value) or value < 0 or (channel.signal == "pwm_duty" and value > 100):
            raise BadInput(f"{channel.signal} cannot be {value:g}", line)
        return value
    if value not in (0, 1):
        raise BadInput(f"{channel.signal} is {value:g}, not 0 or 1", line)
    return int(value) ^ channel.inverted


def hole_in_data(signal: str, word: str, line: int) -> BadInput:
    return BadInput(f"{signal} goes to {word}, which means no data, in the middle of the capture; "
                    f"write its real level there, or leave it out with --channel {signal}=", line)


def edge_without_data(lacking: str, changing: str, line: int) -> BadInput:
    return BadInput(f"{lacking} has no data while {changing} changes, which cannot be judged; "
                    f"write its real level there, or leave it out with --channel {lacking}=", line)
