# SPDX-License-Identifier: GPL-2.0
"""Choose an analogue channel's threshold and hysteresis, and check a threshold that a user gave."""

from ..capture import BadInput, Channel
from ..notes import Notes
from .comparator import Comparator, Margins
from .levels import Levels

# The hysteresis on each side, as a share of the channel's high level, unless its noise is greater.
_HYSTERESIS = 0.05

# A channel that does not switch is high or low if its level is beyond these voltages. A low one
# gets the threshold of a logic input.
_SURELY_HIGH = 1.5
_SURELY_LOW = 0.25
_LOGIC_LOW = 0.8

# A lower voltage is within an oscilloscope's offset, and a higher one is above every rail.
_LEAST_THRESHOLD = 0.05
_MOST_THRESHOLD = 30
# A smaller share of a channel's high level, or of its time at a level, is negligible.
_LEAST_SHARE = 0.02
# A threshold is within a level's noise if the level spends more than this share of its time there.
_MOST_SHARE_NEAR = 0.15
# Noise reaches this many times its swing from its middle, which is about five standard deviations.
_NOISE_REACH = 4

# T4 counts from a "fully discharged" module (note 4 to the power sequence). We assume that this
# means this share of the rail's voltage.
_DISCHARGED_SHARE = 0.1
# Every model's VCC, in volts. It stands in for a rail that lies above the instrument's range.
_NOMINAL_VCC = 12


def _format_volts(value: float) -> str:
    three_digits = float(f"{round(value, 3):.3g}")
    # Adding 0 turns a negative zero into a plain one.
    return f"{three_digits + 0:g} V"


def _choose(signal: str, levels: Levels, notes: Notes) -> float:
    basis = f"level of {_format_volts(levels.median)}"
    if levels.switches:
        threshold = (levels.low + levels.high) / 2
        basis = f"levels of {_format_volts(levels.low)} and {_format_volts(levels.high)}"
    elif levels.median >= _SURELY_HIGH:
        threshold = levels.median / 2
    elif abs(levels.median) <= _SURELY_LOW and not levels.turns_off:
        threshold = _LOGIC_LOW
    else:
        raise BadInput(f"{signal} stays between {_format_volts(levels.least)} and "
                       f"{_format_volts(levels.most)}, which may be high or low; "
                       f"give --threshold {signal}=VOLTS")
    notes.add(f"{signal}: took a threshold of {_format_volts(threshold)} from its {basis}")
    return threshold


def _objection(threshold: float, levels: Levels) -> str:
    """Return why a threshold makes no sense for its channel, or "" if it does make sense."""
    if levels.switches and levels.share_near(threshold, levels.noise / 4) > _MOST_SHARE_NEAR:
        return "is within the noise of a level"
    size = max(abs(levels.low), abs(levels.high))
    least = _LEAST_SHARE * size
    if not levels.turns_off:
        least = max(least, _LEAST_THRESHOLD)
    if abs(threshold) < least:
        return "is far too low"
    if abs(threshold) > max(_MOST_THRESHOLD, size / _LEAST_SHARE):
        return "is far too high"
    if levels.least >= _SURELY_HIGH and threshold > levels.most:
        return "is above a channel that is never off"
    if (levels.turns_off and levels.least < threshold < levels.most
            and levels.share_on_own_side(threshold) < _LEAST_SHARE):
        return "is crossed only by spikes"
    return ""


def _margins(levels: Levels, to_level: float, to_extreme: float) -> Margins:
    """The distances are from the threshold to one side's level, and to its most extreme sample."""
    hysteresis = max(levels.noise, _HYSTERESIS * abs(levels.high))
    if levels.switches or (levels.dwells and 0 < to_level < levels.swing):
        # A threshold that is close to a level must leave the channel room to get past it.
        room = to_level if to_level > 0 else max(to_extreme, 0)
        hysteresis = min(hysteresis, 0.75 * room)
    return Margins(min(levels.noise, hysteresis), hysteresis)


class Threshold:
    """One analogue channel's threshold, and the comparator that applies it."""

    def __init__(self, channel: Channel, levels: Levels, notes: Notes) -> None:
        self._channel, self._levels, self._notes = channel, levels, notes
        if channel.threshold is None:
            volts = _choose(channel.signal, levels, notes)
            self._objection = ""
        else:
            volts = channel.threshold
            self._objection = _objection(volts, levels)
        self._volts = volts
        below = _margins(levels, volts - levels.low, volts - levels.least)
        above = _margins(levels, levels.high - volts, levels.most - volts)
        self.comparator = Comparator(volts, below, above, channel.inverted)

    def discharge_comparator(self) -> Comparator | None:
        """For VCC, return a comparator whose output is high while the panel is discharged.

        Return None if the channel is inverted, or if its own threshold is already that low.
        """
        levels = self._levels
        rail = levels.top if levels.top > self._volts else levels.most
        if levels.goes_above_range:
            rail = max(rail, _NOMINAL_VCC)
        volts = _DISCHARGED_SHARE * rail
        if self._channel.inverted or not 0 < volts < self._volts:
            return None
        # There is no hysteresis below, so a rail that settles just under the voltage counts too.
        noise = min(levels.noise, 0.75 * volts)
        return Comparator(volts, Margins(noise, noise),
                          Margins(noise, max(levels.noise, volts / 2)), inverted=True)

    def _is_crossed_by_noise(self) -> bool:
        # A clock that is sampled too slowly looks just like noise, and lvds_raw may be a clock.
        if self._channel.signal == "lvds_raw":
            return False
        levels = self._levels
        is_in_reach = abs(self._volts - levels.median) < _NOISE_REACH * levels.swing
        return levels.is_only_noise and is_in_reach and self.comparator.has_crossed

    def review(self) -> None:
        """Add a note if the threshold is doubtful. Call this after the comparator has finished."""
        signal, levels, notes = self._channel.signal, self._levels, self._notes
        threshold = f"threshold of {self._volts:.3g} V"
        extremes = f"ranges from {_format_volts(levels.least)} to {_format_volts(levels.most)}"
        if self._is_crossed_by_noise():
            notes.add(f"{signal} holds only noise, which crosses its {threshold}: it {extremes}")
            notes.noisy.append(signal)
        elif not self.comparator.has_crossed and levels.low < self._volts < levels.high:
            notes.add(f"{signal} is lost in noise around its {threshold}")
            notes.bad_thresholds.append(signal)
        elif self._objection:
            notes.add(f"{signal}: the {threshold} {self._objection}; the channel {extremes}")
            notes.bad_thresholds.append(signal)
        elif not self.comparator.has_crossed:
            notes.add(f"{signal} never crosses its {threshold}: it {extremes}")
            if levels.turns_off:
                notes.bad_thresholds.append(signal)
