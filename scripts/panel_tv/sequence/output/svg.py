# SPDX-License-Identifier: GPL-2.0
"""Draw the timing diagram as SVG: a row for each signal, the delays, and the broken rules."""

from collections.abc import Sequence
from html import escape

from ..capture import MS, BadInput
from ..rules.judge import Result
from .recorder import Recorder, Row

# All lengths are in pixels. These are the image's width, and three edges of the plot within it.
_WIDTH, _LEFT, _RIGHT, _TOP = 900, 92, 872, 58
_ROW_HEIGHT = 28
# The distance between a signal's low and high level.
_SWING = 16
_LINE_HEIGHT = 18
_LETTER_WIDTH = 6.7
# The measured delays are drawn below the plot, in lanes, so that they do not overlap.
_LANE_HEIGHT = 26
_LANES = 5

# The diagram has its own background, so that it looks the same on a light and on a dark page.
_BACKGROUND, _TEXT, _FAINT_TEXT, _GRID = "#ffffff", "#1f2328", "#59636e", "#d1d9e0"
_SIGNAL, _GOOD, _BAD = "#0969da", "#1a7f37", "#cf222e"

# The rules whose delays are drawn, with their labels.
_DELAY_LABELS = {"t2-min": "T2", "t4": "T4", "t5": "T5", "t6": "T6", "stereo-black": "2D/3D black",
                 "select-black": "select black"}
# The label of any other row is its signal's name in capitals.
_ROW_LABELS = {"mode_3d": "2D/3D", "lr": "L/R", "pwm_duty": "PWM duty", "light": "light"}


def _tick_step(span: int) -> int:
    """Return the least round step that divides the axis into at most nine parts."""
    decade = 1
    while True:
        for step in (decade, 2 * decade, 5 * decade):
            if span <= 9 * step:
                return step
        decade *= 10


def _ms(time: int, decimals: int = 3) -> str:
    return f"{time / MS:.{decimals}f}".rstrip("0").rstrip(".")


class _Drawing:
    def __init__(self, recorder: Recorder) -> None:
        self.parts: list[str] = []
        self._recorder = recorder
        self._span = max(recorder.stop - recorder.start, 1)
        self._plot_bottom = _TOP + _ROW_HEIGHT * len(recorder.rows)
        # The lowest y that is in use so far.
        self.bottom = self._plot_bottom

    def _x(self, time: int) -> float:
        share = min(max((time - self._recorder.start) / self._span, 0), 1)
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
        self.bottom += _LINE_HEIGHT
        self.text(_LEFT - 34, self.bottom, "ms", _FAINT_TEXT, "end")
        start = self._recorder.start
        first_tick = start + (-start) % step
        for time in range(first_tick, self._recorder.stop + 1, step):
            self._path(f"M{self._x(time)} {_TOP}V{self._plot_bottom + 4}", _GRID)
            self.text(self._x(time), self.bottom, _ms(time, 6), _FAINT_TEXT, "middle")

    def rows(self) -> None:
        for number, (signal, row) in enumerate(self._recorder.rows.items()):
            low_y = _TOP + _ROW_HEIGHT * number + (_ROW_HEIGHT + _SWING) // 2
            self.text(_LEFT - 10, low_y - 4, _ROW_LABELS.get(signal, signal.upper()), _TEXT, "end")
            self._signal(signal, row, low_y)

    def _signal(self, signal: str, row: Row, low_y: int) -> None:
        full_scale = 100 if signal == "pwm_duty" else 1

        def y(value: float) -> str:
            return f"{low_y - _SWING * value / full_scale:.4g}"

        steps = f"M{_LEFT} {y(row.first)}"
        for index, column in row.columns.items():
            steps += f"H{self._x(self._recorder.start + index * self._recorder.step):g}"
            if column.low != column.high:
                steps += f"V{y(column.low)}V{y(column.high)}"
            steps += f"V{y(column.last)}"
        steps += f"H{_RIGHT}"
        self.parts.append(f'<path d="{steps}V{low_y}H{_LEFT}z" fill="{_SIGNAL}" '
                          'fill-opacity=".13"/>')
        self._path(steps, _SIGNAL, f' stroke-width="1.3" id="{signal}"')

    def delays(self) -> None:
        """Draw each delay as a dimension line, in the first lane that has room for it."""
        lane_ends = [0.0] * _LANES
        top = self.bottom
        for delay in sorted(self._recorder.findings, key=lambda finding: finding.start):
            if delay.rule not in _DELAY_LABELS:
                continue
            left, right = self._x(delay.start), self._x(delay.end)
            label = f"{_DELAY_LABELS[delay.rule]} {_ms(delay.end - delay.start, 1)}"
            half_label = len(label) * _LETTER_WIDTH / 2
            middle = min((left + right) / 2, _WIDTH - 6 - half_label)
            free_lanes = [lane for lane, end in enumerate(lane_ends)
                          if end <= min(left, middle - half_label)]
            if not free_lanes:
                continue
            lane = free_lanes[0]
            lane_ends[lane] = max(right, middle + half_label) + 4
            y = top + _LANE_HEIGHT * (lane + 1)
            colour = _GOOD if delay.ok else _BAD
            self._path(f"M{left} {y - 3}v6m0 -3H{right}m0 -3v6", colour)
            self.text(round(middle, 1), y - 6, label, colour, "middle")
            self.bottom = max(self.bottom, y)

    def legend(self, results: Sequence[Result]) -> dict[str, int]:
        """Write a numbered line for each broken rule, and return the number of each rule's id."""
        numbers: dict[str, int] = {}
        for result in results:
            rule, score = result.rule, result.score
            if score.first_break is None:
                continue
            self.bottom += _LINE_HEIGHT if numbers else _LINE_HEIGHT + 8
            numbers[rule.id] = len(numbers) + 1
            line = f"{numbers[rule.id]}  {rule.id}: {rule.what}"
            if rule.limit:
                line += f" is {score.worst:.3f} {rule.limit.unit}, must be {rule.limit}"
            self.text(16, self.bottom, f"{line}; first broken at {_ms(score.first_break)} ms", _BAD)
        return numbers

    def breaks(self, numbers: dict[str, int]) -> None:
        """Draw a band over each break, and label it with its rule's number in the legend."""
        # Breaks that lie close together share a label. The keys are the labels' x.
        labels: dict[float, set[int]] = {}
        label_x = 0.0
        for finding in sorted(self._recorder.findings, key=lambda finding: finding.end):
            if finding.ok:
                continue
            left, right = self._x(finding.start), self._x(finding.end)
            self.parts.append(f'<rect class="{finding.rule}" x="{left}" y="{_TOP}" '
                              f'width="{right - left:.1f}" height="{self._plot_bottom - _TOP}" '
                              f'fill="{_BAD}" fill-opacity=".12"/>')
            self._path(f"M{right} {_TOP - 4}V{self._plot_bottom}", _BAD, ' stroke-dasharray="4 2"')
            if not labels or right > label_x + 3 * _LETTER_WIDTH * len(labels[label_x]):
                label_x = right
                labels[label_x] = set()
            labels[label_x].add(numbers[finding.rule])
        for x, label_numbers in labels.items():
            label = ",".join(map(str, sorted(label_numbers)))
            self.text(min(x - 3, _WIDTH - 6 - len(label) * _LETTER_WIDTH), _TOP - 8, label, _BAD,
                      bold=True)


def draw(recorder: Recorder, results: Sequence[Result], summary: str) -> str:
    if recorder.stop < recorder.start:
        raise BadInput("--svg-range lies outside the capture")
    drawing = _Drawing(recorder)
    # The legend names the broken rules, so the heading leaves out the summary's list of them.
    heading = ": ".join(summary.split(": ")[:3])
    drawing.text(16, 26, heading, _GOOD if summary.startswith("PASS") else _BAD, bold=True)
    drawing.axis()
    drawing.rows()
    drawing.delays()
    drawing.breaks(drawing.legend(results))
    height = drawing.bottom + 16
    return "\n".join([
        "<!-- SPDX-License-Identifier: GPL-2.0 -->",
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{height}" '
        f'viewBox="0 0 {_WIDTH} {height}" font-family="sans-serif" font-size="12" role="img">',
        f"<title>{escape(summary)}</title>",
        f'<rect x=".5" y=".5" width="{_WIDTH - 1}" height="{height - 1}" rx="6" '
        f'fill="{_BACKGROUND}" stroke="{_GRID}"/>',
        *drawing.parts, "</svg>", ""])
