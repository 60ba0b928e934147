"""The words beside the bars: a field of each task, and the dates of each summary."""

from __future__ import annotations

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from tropigui.plan.time import points
from tropigui.plan.time.date_text import month_names
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter
from tropigui.ui.theme import faded

_GAP = 10
_LONGEST = 60


class LabelLayer(BarLayer):
    def paint_over(self, bars: BarPainter) -> None:
        chart, frame, colors = bars.chart, bars.frame, bars.style.colors
        if frame.row_height < bars.style.em + 2:
            return
        if field := chart.look.label_by:
            held = chart.schedule.holds
            for row, box in zip(bars.rows.tolist(), bars.boxes(bars.rows), strict=True):
                is_locked = row in held.active or row in held.suspended
                box.adjust(0, 0, is_locked * bars.style.em, 0)
                _write(bars, box, chart.texts.display(row, field)[:_LONGEST], colors.text)
        for summary, box in zip(bars.summaries.tolist(), bars.boxes(~bars.summaries), strict=True):
            _write(bars, box, _dates(chart, summary), colors.quiet, may_cut=False)


def _dates(chart: Chart, summary: int) -> str:
    if not chart.timeline.is_dated:
        return ""
    begin, end = (int(ends[summary]) for ends in chart.summary_bars)
    first, last = points.datetime_of(begin), points.datetime_of(max(end - 1, begin))
    texts = [f"{day.day} {month_names()[day.month - 1]}" for day in (first, last)]
    if first.year != last.year:
        texts = [f"{texts[0]} {first.year}", f"{texts[1]} {last.year}"]
    return " – ".join(dict.fromkeys(texts))


def _write(bars: BarPainter, box: QRectF, text: str, ink: QColor, may_cut: bool = True) -> None:
    """After the bar or, if only there it fits, before it."""
    face, plot = bars.style.small, bars.frame.plot
    if not text or box.right() < plot.left() or box.left() > plot.right():
        return
    width, x = face.width(text), box.right() + _GAP
    if x + width > plot.right():
        if box.left() - _GAP - width >= plot.left():
            x = box.left() - _GAP - width
        elif plot.right() - x < 4 * bars.style.em or not may_cut:
            return
    ground = QRectF(x - 2, box.center().y() - bars.style.em / 2, width + 4, bars.style.em)
    bars.painter.fillRect(ground, faded(bars.style.colors.canvas, 0.7))
    face.draw(bars.painter, ink, x, box.center().y(), text, plot.right() - x)
