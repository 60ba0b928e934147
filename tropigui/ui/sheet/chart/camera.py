"""The part of the chart that is in view."""

from __future__ import annotations

import math

import pyqtgraph as pg
from PySide6.QtCore import QRectF

from tropigui.plan.time.points import FIRST_WALL, LAST_WALL
from tropigui.plan.time.units import MINUTE
from tropigui.support.limits import MAX_TICKS
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.frame import LEAST_DETAILED_ROW, ChartFrame, fitted_span
from tropigui.ui.sheet.chart.model.style import Style

_SHRINKS_TO_REFIT = 3
_ROOM_TO_GROW = 0.25


class ChartCamera(pg.ViewBox):  # type: ignore[misc]
    """The chart's view box. Its x range is in positions, and its y range in lines.

    `ViewBox` pans, zooms and limits the time axis, and another box can follow it by `setXLink`.
    Until the user moves it, it keeps the whole time span in view and the names readable.
    """

    def __init__(self, style: Style) -> None:
        super().__init__(enableMouse=False, enableMenu=False, invertY=True, defaultPadding=0)
        self.disableAutoRange()
        self.chart_style = style
        self.plot = QRectF(0, 0, 1, 1)
        self.row_height = style.sheet_row
        self.workday: tuple[int, int] | None = None
        self.line_count = 0
        self.fitted = (0.0, 1.0)
        self.is_still = False
        """While a bar is dragged: a view that followed the bar would move it further."""
        self.restart()

    def restart(self) -> None:
        self._dated: bool | None = None
        self._follows_time = True
        self._row_rule: str | None = "readable"
        self._size_rows(0)

    @property
    def span(self) -> tuple[float, float]:
        begin, end = self.viewRange()[0]
        return float(begin), float(end)

    @property
    def top_line(self) -> float:
        return max(float(self.viewRange()[1][0]), 0)

    @property
    def full_row(self) -> float:
        return self.chart_style.sheet_row

    @property
    def is_thin(self) -> bool:
        """Whether the rows are thinner than the table's."""
        return self.row_height < self.full_row

    @property
    def lines_in_view(self) -> float:
        return self.plot.height() / self.row_height

    def frame(self, whole: QRectF) -> ChartFrame:
        return ChartFrame(
            whole, self.plot, *self.span, self.top_line, self.row_height, self.workday
        )

    def follow(self, chart: Chart | None, line_count: int, plot: QRectF) -> None:
        """Take in a new chart or a new size, and move no more than that demands."""
        if plot != self.plot:
            self.plot = plot
            self.setGeometry(plot)
        self.line_count = line_count
        if chart:
            self._follow_time(chart)
        else:
            self._dated, self._row_rule = None, "readable"
        self._size_rows(self.top_line)

    def _follow_time(self, chart: Chart) -> None:
        before, self.fitted, self.workday = self.fitted, fitted_span(chart), chart.room.workday
        dated = chart.timeline.is_dated
        if dated != self._dated or self.fitted != before:
            self._limit_time(dated)
            if dated != self._dated:
                self._dated = dated
                self.fit_time()
            elif self._follows_time and not self.is_still:
                self._keep_in_view(*chart.extent)

    def fit_time(self) -> None:
        self._follows_time = True
        self.setXRange(*self.fitted)

    def fit_all(self) -> None:
        self.fit_time()
        self._row_rule = "all"
        self._size_rows(0)

    def fit_in_turn(self) -> None:
        """Show all the time. If that is in view, show every row too, or go back to the table's."""
        is_fitted = all(map(math.isclose, self.span, self.fitted))
        if is_fitted and self._row_rule == "all" and self.is_thin:
            self.show_readable_rows(0)
        elif is_fitted or self.is_thin:
            self.fit_all()
        else:
            self.fit_time()

    def show_readable_rows(self, anchor: float = 0.5) -> None:
        self.zoom_rows(math.inf, anchor)

    def zoom_time(self, factor: float, anchor: float = 0.5) -> None:
        """Zoom the time axis about `anchor`, a share of the width that stays in its place."""
        (begin, end), (least, most) = self.span, self.state["limits"]["xRange"]
        scale = min(max(1 / factor, least / (end - begin)), most / (end - begin))
        self._follows_time = False
        self.scaleBy(x=scale, center=(begin + anchor * (end - begin), 0))

    def zoom_rows(self, factor: float, anchor: float = 0.5) -> None:
        line = self.top_line + anchor * self.lines_in_view
        self._row_rule = None
        self.row_height = self._bounded(self.row_height * factor)
        if not self.is_thin:
            self._row_rule = "readable"
        self.scroll_to(line - anchor * self.lines_in_view)

    def zoom(self, factor: float) -> None:
        """Zoom time. Rows join in while too thin to name, or once all the time is in view."""
        begin, end = self.span
        sees_all_time = end - begin >= 0.999 * (self.fitted[1] - self.fitted[0])
        shrinks_rows = factor < 1 and sees_all_time and self.lines_in_view < self.line_count - 0.01
        if shrinks_rows or self.is_thin:
            self.zoom_rows(factor)
        if not shrinks_rows:
            self.zoom_time(factor)

    def pan(self, right: float, down: float) -> None:
        """Move the view by so many pixels."""
        if right:
            begin, end = self.span
            self._follows_time = False
            self.translateBy(x=right * (end - begin) / self.plot.width())
        self.scroll_to(self.top_line + down / self.row_height)

    def show_span(self, begin: float, end: float) -> None:
        self._follows_time = False
        self.setXRange(begin, end)

    def scroll_to(self, line: float) -> None:
        top = max(min(line, self.line_count - self.lines_in_view), 0)
        top = top if self.is_thin else round(top * self.row_height) / self.row_height
        self.setYRange(top, top + self.lines_in_view)

    def reveal(self, line: int, begin: float, end: float) -> None:
        """Scroll as little as shows the line, and some of its bar."""
        self.scroll_to(min(max(self.top_line, line + 1 - self.lines_in_view), line))
        left, right = self.span
        if end < left or begin > right:
            margin = max(right - left - (end - begin), 0.2 * (right - left)) / 2
            self.show_span(begin - margin, begin - margin + right - left)

    def _limit_time(self, dated: bool) -> None:
        length = self.fitted[1] - self.fitted[0]
        most = max(MAX_TICKS / 2 if dated else 0, 50 * length, self.span[1] - self.span[0])
        first, last = (FIRST_WALL, LAST_WALL) if dated else (-(2.0**60), 2.0**60)
        least = 10 * MINUTE if dated else max(min(MINUTE, length), 10)
        self.setLimits(xMin=first, xMax=last, minXRange=least, maxXRange=min(most, last - first))

    def _keep_in_view(self, first: int, last: int) -> None:
        (begin, end), (left, right) = self.span, self.fitted
        if first < begin or last > end:
            self.setXRange(left, right + _ROOM_TO_GROW * (right - left))
        elif (right - left) * _SHRINKS_TO_REFIT < end - begin:
            self.setXRange(left, right)

    def _size_rows(self, top: float) -> None:
        wanted = {"all": 0, "readable": self.full_row, None: self.row_height}
        self.row_height = self._bounded(wanted[self._row_rule])
        self.scroll_to(top)

    def _bounded(self, row_height: float) -> float:
        """No thinner than shows every line, and no taller than looks well."""
        all_in_view = self.plot.height() / max(self.line_count, 1)
        if all_in_view >= LEAST_DETAILED_ROW:
            all_in_view //= 1  # Rows of whole pixels are evenly spaced.
        return min(max(row_height, all_in_view), self.full_row)
