"""The words on and beside the bars: a field of each task, and the dates of each summary."""

from __future__ import annotations

import numpy as np
from PySide6.QtGui import QColor

from tropigui.plan.model.columns import Floats
from tropigui.plan.time import points
from tropigui.plan.time.date_text import month_names
from tropigui.plan.time.kinds import Flags
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.paint import shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter
from tropigui.ui.sheet.chart.paint.pauses import gaps_of
from tropigui.ui.theme import faded

_GAP, _INSET = 8, 5
_LONGEST = 60
_VEIL = 0.75
"""How far a label's ground hides the links that run under it."""


class LabelLayer(BarLayer):
    def paint_over(self, bars: BarPainter) -> None:
        if bars.frame.row_height >= bars.style.em + 2:
            if bars.chart.look.label_by and len(bars.rows):
                _label_tasks(bars, bars.chart.look.label_by)
            _label_summaries(bars)


def _label_tasks(bars: BarPainter, field: str) -> None:
    """On the bar if it fits there, or else after it in its range, or else outside that."""
    chart, frame, style, rows = bars.chart, bars.frame, bars.style, bars.rows
    plot, colors, holds = frame.plot, style.colors, chart.schedule.holds
    if field == "name":
        texts = [name[:_LONGEST] for name in chart.plan.tasks.name[rows].tolist()]
    else:
        texts = [chart.texts.display(row, field)[:_LONGEST] for row in rows.tolist()]
    width, reach = _widths(bars, texts), chart.is_milestone(rows) * frame.diamond_radius
    left, right = (frame.x(ends[rows]) for ends in chart.bars)
    first, last = (frame.x(ends[rows]) for ends in chart.room.range)
    seen = np.maximum(left, plot.left())
    on_bar = _are_unmarked(bars) & (seen + width + 2 * _INSET <= np.minimum(right, plot.right()))
    on_bar &= frame.bar_height >= style.em
    owner, opens, closes = gaps_of(bars)
    on_bar[owner[(closes > seen[owner]) & (opens < (seen + width + 2 * _INSET)[owner])]] = False
    left, right = left - reach, right + reach
    if chart.whiskers is not None:
        right = np.maximum(right, frame.x(chart.whiskers[rows]))
    if len(held := np.append(holds.active, holds.suspended)):
        right += style.em * np.isin(rows, held)
    in_range = ~on_bar & (right + _GAP + width + 2 <= np.minimum(last, plot.right()))
    outside = _beside(
        bars,
        np.where(left - _GAP - width < first, np.minimum(first, left), left),
        np.where(last <= plot.right(), np.maximum(last, right), right),
        width,
    )
    x = np.select([on_bar, in_range], [seen + _INSET, right + _GAP], outside)
    shown = (right >= plot.left()) & (left <= plot.right()) & (width > 0)
    shown &= (x + width <= plot.right()) | (plot.right() - x >= 4 * style.em)
    for these, ground, ink in (
        (shown & on_bar, None, colors.canvas),
        (shown & in_range, style.range, colors.text),
        (shown & ~on_bar & ~in_range, colors.canvas, colors.quiet),
    ):
        _write(bars, np.array(texts, object)[these].tolist(), x[these], bars.y[these], ground, ink)


def _label_summaries(bars: BarPainter) -> None:
    chart, plot, colors = bars.chart, bars.frame.plot, bars.style.colors
    if chart.timeline.is_dated and len(bars.summaries):
        texts = [_dates(chart, summary) for summary in bars.summaries.tolist()]
        left, right = map(bars.frame.x, chart.spans_of(~bars.summaries))
        x = _beside(bars, left, right, width := _widths(bars, texts))
        these = (right >= plot.left()) & (left <= plot.right()) & (x + width <= plot.right())
        texts = np.array(texts, object)[these].tolist()
        _write(bars, texts, x[these], bars.summary_y[these], colors.canvas, colors.quiet)


def _are_unmarked(bars: BarPainter) -> Flags:
    """Which bars have neither progress nor a bracket on them, for a text to cover."""
    chart, rows = bars.chart, bars.rows
    free = ~chart.timeline.started[rows] & ~chart.is_milestone(rows)
    for bound in chart.room.window.values():
        free &= (bound[rows] <= chart.bars.begin[rows]) | (bound[rows] >= chart.bars.end[rows])
    return np.asarray(free)


def _dates(chart: Chart, summary: int) -> str:
    if not chart.has_dates(summary):
        return ""
    begin, end = (int(ends[summary]) for ends in chart.summary_bars)
    first, last = points.datetime_of(begin), points.datetime_of(max(end - 1, begin))
    texts = [f"{day.day} {month_names()[day.month - 1]}" for day in (first, last)]
    if first.year != last.year:
        texts = [f"{texts[0]} {first.year}", f"{texts[1]} {last.year}"]
    return " – ".join(dict.fromkeys(texts))


def _widths(bars: BarPainter, texts: list[str]) -> Floats:
    return np.array([bars.style.small.width(text) for text in texts])


def _beside(bars: BarPainter, left: Floats, right: Floats, width: Floats) -> Floats:
    """Where texts begin: after each stretch or, if only there it fits, before it."""
    plot, after, before = bars.frame.plot, right + _GAP, left - _GAP - width
    return np.where((after + width > plot.right()) & (before >= plot.left()), before, after)


def _write(
    bars: BarPainter, texts: list[str], x: Floats, y: Floats, ground: QColor | None, ink: QColor
) -> None:
    painter, em, edge = bars.painter, bars.style.em, bars.frame.plot.right()
    if ground and texts:
        veil = faded(ground, _VEIL)
        shapes.fill_rects(painter, veil, x - 2, y - em // 2, _widths(bars, texts) + 4, em // 2 * 2)
    for text, left, middle in zip(texts, x.tolist(), y.tolist(), strict=True):
        bars.style.small.draw(painter, ink, left, middle, text, edge - left)
