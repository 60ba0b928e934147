"""The mark under the bar of a task that is part of an overload."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from tropigui.analysis.loads import overloaded_tasks
from tropigui.plan.time.kinds import Flags
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import glyphs
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter, Sign

_THICKNESS = 3


class OverloadLayer(BarLayer):
    def __init__(self, overloaded_in: Callable[[Schedule], Flags | None]) -> None:
        """`overloaded_in` gives a flag for each task, or None if none is known to be."""
        self._overloaded_in = overloaded_in

    def snapshot(self) -> BarLayer:
        return OverloadLayer(cache(overloaded_tasks))

    def paint_over(self, bars: BarPainter) -> None:
        if (flags := self._overloaded_in(bars.chart.schedule)) is None:
            return
        frame, color, marked = bars.frame, bars.style.colors.conflict, flags[bars.rows]
        if not frame.detailed:
            bars.fill_rows(color, bars.chart.bars, marked, frame.bar_height)
            return
        begin, end = (ends[bars.rows[marked]] for ends in bars.chart.bars)
        below = bars.y[marked] + frame.bar_height / 2 + 1 + _THICKNESS / 2
        bars.fill(color, begin, end, below, _THICKNESS)

    def signs(self, chart: Chart, style: Style) -> Iterator[Sign]:
        def paint(painter: QPainter, box: QRectF) -> None:
            glyphs.bar(painter, box.adjusted(0, 0, 0, -_THICKNESS - 1), style.colors.quiet)
            painter.fillRect(
                box.adjusted(0, box.height() - _THICKNESS, 0, 0), style.colors.conflict
            )

        if self._overloaded_in(chart.schedule) is not None:
            yield Sign(tr("In an overload"), paint)

    def details(self, chart: Chart, row: int) -> Iterator[str]:
        if (flags := self._overloaded_in(chart.schedule)) is not None and flags[row]:
            yield tr("A resource that it uses is overloaded")
