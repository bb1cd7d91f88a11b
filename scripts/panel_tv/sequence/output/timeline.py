# SPDX-License-Identifier: GPL-2.0
"""Print the edges as they pass."""

from collections.abc import Mapping
from typing import TextIO

from ..capture import MS, Value
from ..signals import CHOPPED, SIGNALS
from ..rules.score import Finding

_UNITS = {"pwm_duty": "%", "pwm_hz": " Hz"}
_BLACK_AFTER = {"stereo-black": "the 2D/3D change", "select-black": "the input select"}


def _shown(signal: str, value: Value) -> str:
    if not isinstance(value, str):
        return f"{value:g}{_UNITS.get(signal, '')}"
    address, _, rest = "".join(filter(str.isprintable, value)).partition(":")
    data, _, refused = rest.partition(":")
    return f"to 0x{address}: {data.replace('.', ' ')}{' (refused)' if refused else ''}"


class Timeline:
    def __init__(self, out: TextIO) -> None:
        self._out = out
        self._last = 0
        self._remarks: list[str] = []
        # The run of L/R edges that has not been printed yet.
        self._toggles = self._first_toggle = self._last_toggle = 0
        self._eye: Value = 0

    def begin(self, time: int, levels: Mapping[str, float]) -> None:
        self._last = time
        print(f"{'ms':>12} {'delta':>11}  {'signal':10} value", file=self._out)
        high = [f"{signal}={_shown(signal, levels[signal])}" for signal in SIGNALS
                if levels.get(signal)]
        self._line(time, "(start)", " ".join(high) or "all low")

    def finding(self, finding: Finding) -> None:
        if finding.rule in _BLACK_AFTER:
            self._remarks.append(f"black for {(finding.end - finding.start) / MS:.3f} ms after "
                                 + _BLACK_AFTER[finding.rule])
        remark = f"BROKEN: {finding.rule}"
        if not finding.ok and remark not in self._remarks:
            self._remarks.append(remark)

    def change(self, time: int, signal: str, value: Value) -> None:
        if signal == CHOPPED:
            return
        if signal == "lr" and not self._remarks:
            if not self._toggles:
                self._first_toggle = time
            self._toggles += 1
            self._last_toggle, self._eye = time, value
        else:
            self._remarked(time, signal, _shown(signal, value))

    def end(self, time: int) -> None:
        self._remarked(time, "(end)", "")
        print(file=self._out)

    def _remarked(self, time: int, signal: str, text: str) -> None:
        if self._toggles:
            run = (f"{self._toggles} edges in {(self._last_toggle - self._first_toggle) / MS:.3f} "
                   "ms, ending at " if self._toggles > 1 else "")
            self._line(self._first_toggle, "lr", run + _shown("lr", self._eye))
            self._last, self._toggles = self._last_toggle, 0
        self._line(time, signal, text + ("  <- " + "; ".join(self._remarks)) * bool(self._remarks))
        self._remarks.clear()

    def _line(self, time: int, signal: str, text: str) -> None:
        print(f"{time / MS:12.3f} {(time - self._last) / MS:+11.3f}  {signal:10} {text}".rstrip(),
              file=self._out)
        self._last = time
