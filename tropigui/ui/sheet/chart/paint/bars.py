"""Painting what lies on the lines in view: bars, summaries, ranges, windows and marks."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import Spans
from tropigui.ui.sheet.chart.model.chart import (
    COLOR_COUNT,
    Chart,
    MarkedItems,
    category_color,
    is_lower_bound,
)
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import glyphs, shapes
from tropigui.ui.theme import SELECTED_SHARE, faded

BAND_OPACITY = 0.08
_LEAST_BAR_WIDTH = 2
_MOST_THIN_LOCKS = 50


def bar_boxes(
    chart: Chart, frame: ChartFrame, rows: Ints, y: Floats | None = None
) -> Iterator[QRectF]:
    """The outline of each task's bar or diamond, or of a summary. A heading needs its `y`."""
    left, right = map(frame.x, chart.spans_of(rows))
    is_diamond = chart.is_milestone(rows)
    reach = is_diamond * frame.diamond_radius
    width = np.maximum(right - left + 2 * reach, _LEAST_BAR_WIDTH)
    height = np.where(is_diamond, 2 * reach, frame.bar_height)
    top = (frame.y(chart.rows.end_lines[rows]) if y is None else y) - height / 2
    return (QRectF(*box) for box in np.array([left - reach, top, width, height]).T.tolist())


class Sign(NamedTuple):
    """An entry of the legend."""

    title: str
    paint: Callable[[QPainter, QRectF], object]


class BarLayer:
    """A base for anything further that is painted on the bars. Override what it needs."""

    def snapshot(self) -> BarLayer:
        """Return a layer that reads no live widget, for a worker to paint."""
        return self

    def paint_under(self, bars: BarPainter) -> None:
        """Paint after the ranges, and before the links and the bars."""

    def paint_over(self, bars: BarPainter) -> None:
        """Paint on top of the bars."""

    def signs(self, chart: Chart, style: Style) -> Iterator[Sign]:
        return iter(())

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        """Lines for the tooltip of a task."""
        return iter(())


class BarPainter:
    """Paints the bars in view. `rows` are their tasks, and `y` the middles of their lines."""

    def __init__(self, painter: QPainter, chart: Chart, frame: ChartFrame, style: Style) -> None:
        self.painter, self.chart, self.frame, self.style = painter, chart, frame, style
        self._colors = style.colors
        lines = frame.lines_in_view(len(chart.rows))
        rows, y = chart.rows.row_at[lines], frame.y(lines)
        is_task, is_summary = rows >= 0, (rows < 0) & (rows != ABSENT)
        self.rows, self.y = rows[is_task], y[is_task]
        self.summaries, self.summary_y = ~rows[is_summary], y[is_summary]

    def boxes(self, rows: Ints) -> Iterator[QRectF]:
        """Return the outlines of the summaries in view, or of these tasks on all their lines."""
        if len(rows) and rows[0] < 0:
            return bar_boxes(self.chart, self.frame, rows, self.summary_y)
        chosen = np.isin(self.rows, rows)
        return bar_boxes(self.chart, self.frame, self.rows[chosen], self.y[chosen])

    def paint_underlay(self) -> None:
        """Paint the ranges and all else that links pass over."""
        chart, frame = self.chart, self.frame
        if chart.room.group is not None and chart.room.has_spread:
            self._paint_group_bands(chart.room.group[self.rows])
        if frame.detailed:
            self._paint_ranges()
        else:
            self.fill_rows(self.style.range, chart.room.range, slice(None), frame.bar_height)

    def paint_bars(self) -> None:
        if self.frame.detailed:
            for box in self.boxes(~self.summaries):
                glyphs.summary(self.painter, box, self._colors.text)
            self._paint_shapes()
            self._paint_windows()
            self._paint_rings()
        else:
            spans = self.chart.spans_of(~self.summaries)
            self.fill(self._colors.text, *spans, self.summary_y, self.frame.bar_height / 2)
            self._paint_strokes()
        self._paint_locks()

    def paint_stripes(self) -> None:
        """Tint the whole lines of summaries and of marked rows, names and all."""
        frame, colors, marks = self.frame, self._colors, self.chart.marks
        for color, y in (
            (faded(colors.highlight, 0.1), self._marked_y(marks.highlighted)),
            (faded(colors.accent, SELECTED_SHARE), self._marked_y(marks.selected)),
        ):
            left, right = np.full((2, len(y)), [[frame.whole.left()], [frame.whole.right()]])
            self._fill_pixels(color, left, right, y, frame.row_height)

    def _marked_y(self, mark: MarkedItems | None) -> Floats:
        if not mark:
            return self.y[:0]
        is_phase = self.summaries < len(self.chart.plan.phases)
        phases = self.summary_y[is_phase][mark.ends[~self.summaries[is_phase]]]
        return np.append(self.y[mark.ends[self.rows]], phases)

    def _paint_group_bands(self, group: Ints) -> None:
        frame, color, members = self.frame, self._colors.theta, group >= 0
        begin, end = (each[group[members]] for each in self.chart.bands)
        y = self.y[members]
        self.fill(faded(color, BAND_OPACITY), begin, end, y, frame.row_height)
        if frame.detailed:
            for edge in (begin, end):
                top = y - frame.row_height / 2
                shapes.fill_rects(self.painter, color, frame.x(edge), top, 1, frame.row_height)

    def _paint_ranges(self) -> None:
        frame, height = self.frame, self.frame.bar_height
        has_room = self.chart.schedule.optimum.room[self.rows] > 0
        left, right = (frame.x(ends[self.rows[has_room]]) for ends in self.chart.room.range)
        top, width = self.y[has_room] - height / 2, np.maximum(right - left, _LEAST_BAR_WIDTH)
        glyphs.optimal_ranges(self.painter, self.style, left, top, width, height)

    def _paint_windows(self) -> None:
        """A bracket at each time that was typed, which opens to the side that it allows."""
        frame, painter, ink = self.frame, self.painter, self._colors.text
        reach = frame.bar_height / 2 + 2
        for name, bound in self.chart.room.window.items():
            has, is_upper = bound[self.rows] != ABSENT, not is_lower_bound(name)
            x, y = frame.x(bound[self.rows[has]]), self.y[has]
            shapes.fill_rects(painter, ink, x - (not is_upper), y - reach, 1, 2 * reach)
            for edge in (y - reach, y + reach - 1):
                shapes.fill_rects(painter, ink, x - 3 * is_upper - (not is_upper), edge, 4, 1)

    def _paint_shapes(self) -> None:
        chart, painter, colors = self.chart, self.painter, self._colors
        forcing, is_diamond = self._marked(chart.room.chain), chart.is_milestone(self.rows)
        diamond = glyphs.diamond(self.frame.diamond_radius)
        for index, box in enumerate(self.boxes(self.rows)):
            is_critical = chart.room.critical[row := self.rows[index]]
            color = colors.critical if is_critical else colors.accent
            if chart.colors:
                color = category_color(colors, chart.colors.names, chart.colors.of_task[row])
                if is_critical:
                    glyphs.ring(painter, box.adjusted(1, 1, -1, -1), shapes.pen(colors.critical, 2))
            if is_diamond[index]:
                shapes.stamp(painter, diamond, color, box.center().x(), box.center().y())
            else:
                glyphs.bar(painter, box, color)
            if forcing[index] and box.height() >= 6:
                glyphs.chain_mark(painter, box, colors)

    def _paint_rings(self) -> None:
        marks, colors = self.chart.marks, self._colors
        for mark, stroke in (
            (marks.conflicting, shapes.pen(colors.conflict, 2, Qt.PenStyle.DotLine)),
            (marks.highlighted, shapes.pen(colors.highlight, 2, Qt.PenStyle.DashLine)),
            (marks.selected, shapes.pen(colors.text, 1.5)),
        ):
            if mark:
                for box in self.boxes(self.rows[self._marked(mark)]):
                    glyphs.ring(self.painter, box, stroke)

    def _paint_locks(self) -> None:
        holds = self.chart.schedule.holds
        for held, suspended in ((holds.active, False), (holds.suspended, True)):
            if len(held):
                rows = self.rows[np.isin(self.rows, held)]
                rows = rows if self.frame.detailed else rows[:: len(rows) // _MOST_THIN_LOCKS + 1]
                for box in self.boxes(rows):
                    at = QPointF(box.right() + 9, box.center().y())
                    glyphs.lock(self.painter, at, self._colors, suspended)

    def _paint_strokes(self) -> None:
        chart, colors, height = self.chart, self._colors, self.frame.bar_height
        if chart.colors:
            names, shown = chart.colors.names, chart.colors.of_task[self.rows]
            shown = np.where((shown == len(names) - 1) & (not names[-1]), -1, shown % COLOR_COUNT)
            for index in np.unique(shown).tolist():
                color = category_color(colors, names, index)
                self.fill_rows(color, chart.bars, shown == index, height)
        else:
            critical = chart.room.critical[self.rows]
            self.fill_rows(colors.accent, chart.bars, ~critical, height)
            self.fill_rows(colors.critical, chart.bars, critical, height)
        for mark, color in (
            (chart.marks.conflicting, colors.conflict),
            (chart.marks.highlighted, colors.highlight),
            (chart.marks.selected, colors.text),
        ):
            if mark:
                self.fill_rows(color, chart.bars, self._marked(mark), max(height, 2))

    def _marked(self, mark: MarkedItems | None) -> Flags:
        return mark.ends[self.rows] if mark else np.zeros(len(self.rows), bool)

    def fill_rows(self, color: QColor, spans: Spans, which: Flags | slice, height: float) -> None:
        """Fill the `spans` of those tasks in view that `which` chooses."""
        rows = self.rows[which]
        self.fill(color, spans.begin[rows], spans.end[rows], self.y[which], height)

    def fill(self, color: QColor, begin: Ints, end: Ints, y: Floats, height: float) -> None:
        self._fill_pixels(color, self.frame.x(begin), self.frame.x(end), y, height)

    def _fill_pixels(
        self, color: QColor, left: Floats, right: Floats, y: Floats, height: float
    ) -> None:
        if self.frame.row_height < 1:
            left, top, width = shapes.merged_runs(left, right, y)
        else:
            top, width = y - height / 2, np.maximum(right - left, _LEAST_BAR_WIDTH)
        shapes.fill_rects(self.painter, color, left, top, width, max(height, 1))
