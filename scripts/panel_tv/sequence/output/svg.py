# SPDX-License-Identifier: GPL-2.0
"""Draw the timing diagram."""

from collections.abc import Sequence
from html import escape

from ..capture import MS, BadInput
from ..rules.judge import Result
from .diagram import Sketch, Trace

_WIDTH, _LEFT, _RIGHT, _TOP = 900, 92, 872, 58
_ROW, _SWING, _LANE, _LINE = 28, 16, 26, 18
_LANES = 5
_LETTER = 6.7
# The diagram brings its own paper, so that it reads the same on a light and on a dark page.
_PAPER, _INK, _FAINT, _GRID = "#ffffff", "#1f2328", "#59636e", "#d1d9e0"
_TRACE, _GOOD, _BAD = "#0969da", "#1a7f37", "#cf222e"
_GAP_NAMES = {"t2-min": "T2", "t4": "T4", "t5": "T5", "t6": "T6", "stereo-black": "2D/3D black",
              "select-black": "select black"}
_ROW_NAMES = {"mode_3d": "2D/3D", "lr": "L/R", "pwm_duty": "PWM duty", "light": "light"}


def _tick_step(span: int) -> int:
    decade = 1
    while True:
        for step in (decade, 2 * decade, 5 * decade):
            if span <= 9 * step:
                return step
        decade *= 10


def _ms(time: int, decimals: int = 3) -> str:
    return f"{time / MS:.{decimals}f}".rstrip("0").rstrip(".")


class _Drawing:
    def __init__(self, sketch: Sketch) -> None:
        self.parts: list[str] = []
        self._sketch = sketch
        self._span = max(sketch.stop - sketch.start, 1)
        self._floor = _TOP + _ROW * len(sketch.traces)
        # The lowest line that is in use.
        self.bottom = self._floor

    def _x(self, time: int) -> float:
        share = min(max((time - self._sketch.start) / self._span, 0), 1)
        return round(_LEFT + share * (_RIGHT - _LEFT), 1)

    def text(self, x: float, y: float, text: str, colour: str, anchor: str = "start",
             bold: bool = False) -> None:
        weight = ' font-weight="bold"' if bold else ""
        self.parts.append(f'<text x="{x:g}" y="{y:g}" fill="{colour}" text-anchor="{anchor}"'
                          f"{weight}>{escape(text)}</text>")

    def _path(self, steps: str, colour: str, extra: str = "") -> None:
        self.parts.append(f'<path d="{steps}" fill="none" stroke="{colour}"{extra}/>')

    def axis(self) -> None:
        step = _tick_step(self._span)
        self.bottom += _LINE
        self.text(_LEFT - 34, self.bottom, "ms", _FAINT, "end")
        for time in range(-(-self._sketch.start // step) * step, self._sketch.stop + 1, step):
            self._path(f"M{self._x(time)} {_TOP}V{self._floor + 4}", _GRID)
            self.text(self._x(time), self.bottom, _ms(time, 6), _FAINT, "middle")

    def traces(self) -> None:
        for row, (signal, trace) in enumerate(self._sketch.traces.items()):
            base = _TOP + _ROW * row + (_ROW + _SWING) // 2
            self.text(_LEFT - 10, base - 4, _ROW_NAMES.get(signal, signal.upper()), _INK, "end")
            self._trace(signal, trace, base)

    def _trace(self, signal: str, trace: Trace, base: int) -> None:
        def y(value: float) -> str:
            return f"{base - _SWING * value / (100 if signal == 'pwm_duty' else 1):.4g}"

        steps = f"M{_LEFT} {y(trace.first)}"
        for index, column in trace.columns.items():
            steps += f"H{self._x(self._sketch.start + index * self._sketch.step):g}"
            if column.low != column.high:
                steps += f"V{y(column.low)}V{y(column.high)}"
            steps += f"V{y(column.last)}"
        steps += f"H{_RIGHT}"
        self.parts.append(f'<path d="{steps}V{base}H{_LEFT}z" fill="{_TRACE}" fill-opacity=".13"/>')
        self._path(steps, _TRACE, f' stroke-width="1.3" id="{signal}"')

    def gaps(self) -> None:
        """Dimension lines under the axis, each in the first lane that has room for it."""
        free_from = [0.0] * _LANES
        top = self.bottom
        for gap in sorted(self._sketch.findings, key=lambda finding: finding.start):
            if gap.rule not in _GAP_NAMES:
                continue
            left, right = self._x(gap.start), self._x(gap.end)
            label = f"{_GAP_NAMES[gap.rule]} {_ms(gap.end - gap.start, 1)}"
            half = len(label) * _LETTER / 2
            middle = min((left + right) / 2, _WIDTH - 6 - half)
            lane = next((i for i, x in enumerate(free_from) if x <= min(left, middle - half)), None)
            if lane is not None:
                free_from[lane] = max(right, middle + half) + 4
                y = top + _LANE * (lane + 1)
                colour = _GOOD if gap.ok else _BAD
                self._path(f"M{left} {y - 3}v6m0 -3H{right}m0 -3v6", colour)
                self.text(round(middle, 1), y - 6, label, colour, "middle")
                self.bottom = max(self.bottom, y)

    def breaks(self, results: Sequence[Result]) -> None:
        """A numbered band over each break, and a key to the numbers."""
        numbers: dict[str, int] = {}
        for result in results:
            rule, score = result.rule, result.score
            if score.first_break is None:
                continue
            self.bottom += _LINE if numbers else _LINE + 8
            numbers[rule.id] = len(numbers) + 1
            measured = (f" is {score.worst:.3f} {rule.limit.unit}, must be {rule.limit}"
                        if rule.limit else "")
            self.text(16, self.bottom, f"{numbers[rule.id]}  {rule.id}: {rule.what}{measured}; "
                      f"first broken at {_ms(score.first_break)} ms", _BAD)

        labels: list[tuple[float, list[int]]] = []
        for mark in sorted(self._sketch.findings, key=lambda finding: finding.end):
            if mark.ok:
                continue
            left, right = self._x(mark.start), self._x(mark.end)
            self.parts.append(f'<rect class="{mark.rule}" x="{left}" y="{_TOP}" '
                              f'width="{right - left:.1f}" height="{self._floor - _TOP}" '
                              f'fill="{_BAD}" fill-opacity=".12"/>')
            self._path(f"M{right} {_TOP - 4}V{self._floor}", _BAD, ' stroke-dasharray="4 2"')
            if not labels or right > labels[-1][0] + 3 * _LETTER * len(labels[-1][1]):
                labels.append((right, []))
            if numbers[mark.rule] not in labels[-1][1]:
                labels[-1][1].append(numbers[mark.rule])
        for x, marks in labels:
            label = ",".join(map(str, sorted(marks)))
            self.text(min(x - 3, _WIDTH - 6 - len(label) * _LETTER), _TOP - 8, label, _BAD,
                      bold=True)


def draw(sketch: Sketch, results: Sequence[Result], summary: str) -> str:
    if sketch.stop < sketch.start:
        raise BadInput("--svg-range lies outside the capture")
    drawing = _Drawing(sketch)
    # The key names the broken rules, so the heading need not.
    heading = ": ".join(summary.split(": ")[:3])
    drawing.text(16, 26, heading, _GOOD if summary.startswith("PASS") else _BAD, bold=True)
    drawing.axis()
    drawing.traces()
    drawing.gaps()
    drawing.breaks(results)
    height = drawing.bottom + 16
    return "\n".join([
        "<!-- SPDX-License-Identifier: GPL-2.0 -->",
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
        f'viewBox="0 0 {_WIDTH} {height}" font-family="sans-serif" font-size="12" role="img">',
        f"<title>{escape(summary)}</title>",
        f'<rect x=".5" y=".5" width="{_WIDTH - 1}" height="{height - 1}" rx="6" fill="{_PAPER}" '
        f'stroke="{_GRID}"/>',
        *drawing.parts, "</svg>", ""])
