"""Painting a whole chart on any device. The view and the exported pictures share it."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter
from tropigui.ui.sheet.chart.paint.layers import LAYERS
from tropigui.ui.sheet.chart.paint.legend import paint_legend
from tropigui.ui.sheet.chart.paint.links import link_layers, paint_links
from tropigui.ui.sheet.chart.paint.names import paint_names
from tropigui.ui.sheet.chart.paint.time_scale import ScalePainter


def paint_chart(
    painter: QPainter,
    chart: Chart,
    frame: ChartFrame,
    style: Style,
    now: int | None = None,
    bar_layers: tuple[BarLayer, ...] = LAYERS,
) -> int:
    """Paint on a ground of the canvas colour. Returns how many links were left out.

    Names and a legend are painted where the frame leaves room for them beside its plot.
    """
    whole, plot = frame.whole, frame.plot
    beside_names = QRectF(plot.left(), whole.top(), plot.width(), plot.bottom() - whole.top())
    under_axis = QRectF(whole.left(), plot.top(), whole.width(), plot.height())
    scale = ScalePainter(painter, chart, frame, style, now)
    bars = BarPainter(painter, chart, frame, style)
    layers, left_out = link_layers(chart, frame, style.colors)
    with clipped(painter, beside_names):
        scale.paint_ground()
    with clipped(painter, under_axis):
        bars.paint_stripes()
        if plot.left() > whole.left():
            names = QRectF(under_axis.topLeft(), plot.bottomLeft())
            paint_names(painter, chart, frame, style, names)
    with clipped(painter, beside_names):
        scale.paint_axis()
    with clipped(painter, plot):
        bars.paint_underlay()
        for layer in bar_layers:
            layer.paint_under(bars)
        paint_links(painter, chart, frame, layers)
        bars.paint_bars()
        for layer in bar_layers:
            layer.paint_over(bars)

    with clipped(painter, whole):
        _paint_rules(painter, frame, style)
        if plot.bottom() < whole.bottom():
            below = QRectF(under_axis.bottomLeft(), whole.bottomRight())
            paint_legend(painter, chart, frame, style, left_out_remark(left_out), below, bar_layers)
    return left_out


def left_out_remark(links: int) -> str:
    return tr("Links not drawn: {links:,}", links=links) * bool(links)


@contextmanager
def clipped(painter: QPainter, area: QRectF) -> Iterator[None]:
    painter.save()
    try:
        painter.setLayoutDirection(Qt.LayoutDirection.LayoutDirectionAuto)
        painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
        yield
    finally:
        painter.restore()


def _paint_rules(painter: QPainter, frame: ChartFrame, style: Style) -> None:
    whole, plot, color = frame.whole, frame.plot, style.colors.grid
    painter.fillRect(QRectF(plot.left(), plot.top() - 1, plot.width(), 1), color)
    painter.fillRect(QRectF(whole.left(), plot.bottom(), whole.width(), 1), color)
    painter.fillRect(QRectF(plot.left() - 1, whole.top(), 1, plot.bottom() - whole.top()), color)
