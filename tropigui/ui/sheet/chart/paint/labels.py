"""The words on and beside the bars: a field of each task, and the dates of each summary."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from tropigui.plan.time import points
from tropigui.plan.time.date_text import month_names
from tropigui.plan.time.kinds import Flags
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter
from tropigui.ui.theme import faded

_GAP, _INSET = 8, 5
_LONGEST = 60


class LabelLayer(BarLayer):
    def paint_over(self, bars: BarPainter) -> None:
        chart, frame, colors = bars.chart, bars.frame, bars.style.colors
        if frame.row_height < bars.style.em + 2:
            return
        if field := chart.look.label_by:
            held, is_whole = chart.schedule.holds, _are_unmarked(bars)
            first, last = (frame.x(ends[bars.rows]).tolist() for ends in chart.room.range)
            for k, box in enumerate(bars.boxes(bars.rows)):
                text = chart.texts.display(row := int(bars.rows[k]), field)[:_LONGEST]
                if not (is_whole[k] and _write_inside(bars, box, text)):
                    is_locked = row in held.active or row in held.suspended
                    box.adjust(0, 0, is_locked * bars.style.em, 0)
                    _write_beside(bars, box, first[k], last[k], text)
        for summary, box in zip(bars.summaries.tolist(), bars.boxes(~bars.summaries), strict=True):
            _write(bars, box, _dates(chart, summary), colors.quiet, may_cut=False)


def _are_unmarked(bars: BarPainter) -> Flags:
    """Which bars have neither progress nor a bracket on them, for a text to cover."""
    chart, rows = bars.chart, bars.rows
    free = ~chart.timeline.started[rows] & ~chart.is_milestone(rows)
    for bound in chart.room.window.values():
        free &= (bound[rows] <= chart.bars.begin[rows]) | (bound[rows] >= chart.bars.end[rows])
    return np.asarray(free)


def _write_inside(bars: BarPainter, box: QRectF, text: str) -> bool:
    face, seen = bars.style.small, box & bars.frame.plot
    if fits := face.width(text) + 2 * _INSET <= seen.width() and box.height() >= bars.style.em:
        face.draw(
            bars.painter, bars.style.colors.canvas, seen.left() + _INSET, box.center().y(), text
        )
    return fits


def _write_beside(bars: BarPainter, box: QRectF, first: float, last: float, text: str) -> None:
    """Inside the optimal range, which runs from `first` to `last`, or else clear of its edge."""
    width, plot = bars.style.small.width(text) + _GAP + 2, bars.frame.plot
    is_in_range = box.right() + width <= last
    if not is_in_range and box.right() < last <= plot.right():
        box.setRight(last)
    if box.left() - width < first < box.left():
        box.setLeft(first)
    colors = bars.style.colors
    _write(bars, box, text, colors.text if is_in_range else colors.quiet, on_range=is_in_range)


def _dates(chart: Chart, summary: int) -> str:
    if not chart.timeline.is_dated:
        return ""
    begin, end = (int(ends[summary]) for ends in chart.summary_bars)
    first, last = points.datetime_of(begin), points.datetime_of(max(end - 1, begin))
    texts = [f"{day.day} {month_names()[day.month - 1]}" for day in (first, last)]
    if first.year != last.year:
        texts = [f"{texts[0]} {first.year}", f"{texts[1]} {last.year}"]
    return " – ".join(dict.fromkeys(texts))


def _write(
    bars: BarPainter,
    box: QRectF,
    text: str,
    ink: QColor,
    may_cut: bool = True,
    on_range: bool = False,
) -> None:
    """After the bar or, if only there it fits, before it."""
    face, plot = bars.style.small, bars.frame.plot
    if not text or box.right() < plot.left() or box.left() > plot.right():
        return
    width, x = face.width(text), box.right() + _GAP
    if x + width > plot.right():
        if box.left() - _GAP - width >= plot.left():
            x, on_range = box.left() - _GAP - width, False
        elif plot.right() - x < 4 * bars.style.em or not may_cut:
            return
    ground = QRectF(x - 2, box.center().y() - bars.style.em / 2, width + 4, bars.style.em)
    bars.painter.fillRect(
        ground, faded(bars.style.range if on_range else bars.style.colors.canvas, 0.7)
    )
    face.draw(bars.painter, ink, x, box.center().y(), text, plot.right() - x)
