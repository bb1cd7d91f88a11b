# SPDX-License-Identifier: GPL-2.0
"""Choose an analogue channel's threshold and hysteresis, and doubt one that the user gave."""

from ..capture import BadInput, Channel
from .comparator import Comparator, Side
from .levels import Levels
from ..notes import Notes

# Each way, as a share of the channel's high level, unless its noise needs more.
_HYSTERESIS = 0.05
# In volts, for a channel with one level: what is surely high or low, and a logic input's limit.
_SURELY_HIGH, _SURELY_LOW, _LOGIC_LOW = 1.5, 0.25, 0.8
# In volts: less is an oscilloscope's offset, and more is above any of a panel's rails.
_LEAST_THRESHOLD, _MOST_THRESHOLD = 0.05, 30
# The least share of a channel's high level, or of its time at a level, that is taken seriously.
_LEAST_SHARE = 0.02

# T4 counts from a "fully discharged" module (note 4 to the power sequence). This share is assumed.
_DISCHARGED = 0.1
# Every model's VCC, in volts, for a rail that lies above the instrument's range.
_NOMINAL_VCC = 12


def _volts(value: float) -> str:
    return f"{float(f'{round(value, 3):.3g}') + 0:g} V"


def _choose(signal: str, levels: Levels, notes: Notes) -> float:
    found = f"level of {_volts(levels.usual)}"
    if levels.switches:
        threshold = (levels.low + levels.high) / 2
        found = f"levels of {_volts(levels.low)} and {_volts(levels.high)}"
    elif levels.usual >= _SURELY_HIGH:
        threshold = levels.usual / 2
    elif abs(levels.usual) <= _SURELY_LOW and not levels.turns_off:
        threshold = _LOGIC_LOW
    else:
        raise BadInput(f"{signal} stays between {_volts(levels.least)} and {_volts(levels.most)}, "
                       f"which may be high or low; give --threshold {signal}=VOLTS")
    notes.add(f"{signal}: took a threshold of {_volts(threshold)} from its {found}")
    return threshold


def _objection(threshold: float, levels: Levels) -> str:
    """Why a threshold that the user gave makes no sense for its channel."""
    if levels.switches and levels.share_near(threshold, levels.noise / 4) > 0.15:
        return "is within the noise of a level"
    size = max(abs(levels.low), abs(levels.high))
    if abs(threshold) < (_LEAST_SHARE * size if levels.turns_off else
                         max(_LEAST_SHARE * size, _LEAST_THRESHOLD)):
        return "is far too low"
    if abs(threshold) > max(_MOST_THRESHOLD, size / _LEAST_SHARE):
        return "is far too high"
    if levels.least >= _SURELY_HIGH and threshold > levels.most:
        return "is above a channel that is never off"
    if (levels.turns_off and levels.least < threshold < levels.most
            and levels.share_beyond(threshold) < _LEAST_SHARE):
        return "is crossed only by spikes"
    return ""


def _side(levels: Levels, to_level: float, to_extreme: float) -> Side:
    hysteresis = max(levels.noise, _HYSTERESIS * abs(levels.high))
    if levels.switches or (levels.rests and 0 < to_level < levels.swing):
        # A threshold close to a level must leave the channel room to get past it.
        hysteresis = min(hysteresis, 0.75 * max(to_level if to_level > 0 else to_extreme, 0))
    return Side(min(levels.noise, hysteresis), hysteresis)


class Threshold:
    def __init__(self, channel: Channel, levels: Levels, notes: Notes) -> None:
        self._channel, self._levels, self._notes = channel, levels, notes
        given = channel.threshold
        self._volts = volts = _choose(channel.signal, levels, notes) if given is None else given
        self._objection = "" if given is None else _objection(given, levels)
        self.comparator = Comparator(
            volts, _side(levels, volts - levels.low, volts - levels.least),
            _side(levels, levels.high - volts, levels.most - volts), channel.inverted)

    def discharge(self) -> Comparator | None:
        """For VCC: high while the module is discharged. None if the threshold tells as much."""
        levels = self._levels
        rail = levels.top if levels.top > self._volts else levels.most
        level = _DISCHARGED * (max(rail, _NOMINAL_VCC) if levels.above_range else rail)
        if self._channel.inverted or not 0 < level < self._volts:
            return None
        # A rail that comes to rest just under the level is discharged too.
        doubt = min(levels.noise, 0.75 * level)
        return Comparator(level, Side(doubt, doubt), Side(doubt, max(levels.noise, level / 2)),
                          inverted=True)

    def review(self) -> None:
        """Call once the comparator has seen every sample."""
        signal, levels, notes = self._channel.signal, self._levels, self._notes
        threshold = f"threshold of {self._volts:.3g} V"
        span = f"ranges from {_volts(levels.least)} to {_volts(levels.most)}"
        misses = bool(self._objection)
        if not self.comparator.has_crossed and levels.low < self._volts < levels.high:
            notes.add(f"{signal} is lost in noise around its {threshold}")
            misses = True
        elif self._objection:
            notes.add(f"{signal}: the {threshold} {self._objection}; the channel {span}")
        elif not self.comparator.has_crossed:
            notes.add(f"{signal} never crosses its {threshold}: it {span}")
            misses = levels.turns_off
        if misses:
            notes.missed.append(signal)
