# SPDX-License-Identifier: GPL-2.0
"""Print a line for each edge as it passes, with a remark if the edge breaks a rule."""

from collections.abc import Mapping
from typing import TextIO

from ..capture import MS, Value
from ..signals import CHOPPED, SIGNALS
from ..rules.score import Finding

_UNITS = {"pwm_duty": "%", "pwm_hz": " Hz"}
# The rules that measure a black interval, and the event that begins it.
_BLACK_AFTER = {"stereo-black": "the 2D/3D change", "select-black": "the input select"}


def _format_value(signal: str, value: Value) -> str:
    if not isinstance(value, str):
        return f"{value:g}{_UNITS.get(signal, '')}"
    address, _, rest = "".join(filter(str.isprintable, value)).partition(":")
    data, _, nak = rest.partition(":")
    text = f"to 0x{address}: {data.replace('.', ' ')}"
    return f"{text} (refused)" if nak else text


class Timeline:
    """An Observer for judge()."""

    def __init__(self, out: TextIO) -> None:
        self._out = out
        self._last_time = 0
        # The remarks for the next line.
        self._remarks: list[str] = []
        # L/R toggles with every frame, so a run of its edges is printed as one line.
        self._lr_edges = self._lr_first_time = self._lr_last_time = 0
        self._lr_level: Value = 0

    def begin(self, time: int, levels: Mapping[str, float]) -> None:
        self._last_time = time
        print(f"{'ms':>12} {'delta':>11}  {'signal':10} value", file=self._out)
        high = [f"{signal}={_format_value(signal, levels[signal])}" for signal in SIGNALS
                if levels.get(signal)]
        self._print_line(time, "(start)", " ".join(high) or "all low")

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
            if not self._lr_edges:
                self._lr_first_time = time
            self._lr_edges += 1
            self._lr_last_time, self._lr_level = time, value
        else:
            self._print_with_remarks(time, signal, _format_value(signal, value))

    def end(self, time: int) -> None:
        self._print_with_remarks(time, "(end)", "")
        print(file=self._out)

    def _print_lr_edges(self) -> None:
        text = _format_value("lr", self._lr_level)
        if self._lr_edges > 1:
            length = (self._lr_last_time - self._lr_first_time) / MS
            text = f"{self._lr_edges} edges in {length:.3f} ms, ending at {text}"
        self._print_line(self._lr_first_time, "lr", text)
        self._last_time, self._lr_edges = self._lr_last_time, 0

    def _print_with_remarks(self, time: int, signal: str, text: str) -> None:
        if self._lr_edges:
            self._print_lr_edges()
        if self._remarks:
            text += "  <- " + "; ".join(self._remarks)
            self._remarks.clear()
        self._print_line(time, signal, text)

    def _print_line(self, time: int, signal: str, text: str) -> None:
        delta = time - self._last_time
        print(f"{time / MS:12.3f} {delta / MS:+11.3f}  {signal:10} {text}".rstrip(), file=self._out)
        self._last_time = time
