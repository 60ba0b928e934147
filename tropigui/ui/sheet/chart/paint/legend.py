"""The strip under a chart: the meaning of each sign in use, and a remark."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from tropigui.plan.time.points import DAY
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.axis import LEAST_DAY_PIXELS
from tropigui.ui.sheet.chart.model.chart import COLOR_COUNT, Chart, category_color
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.sheet.chart.paint import glyphs, shapes
from tropigui.ui.sheet.chart.paint.bars import BAND_OPACITY, BarLayer, Sign
from tropigui.ui.sheet.chart.paint.layers import LAYERS
from tropigui.ui.theme import faded

_SIGN_WIDTH = 18
_LONGEST_NAME = 24


def paint_legend(
    painter: QPainter,
    chart: Chart,
    frame: ChartFrame,
    style: Style,
    remark: str,
    area: QRectF,
    layers: tuple[BarLayer, ...] = LAYERS,
) -> None:
    face, middle = style.small, round(area.center().y())
    x, right = area.left() + 8, area.right() - 8
    if remark:
        right -= face.width(remark)
        face.draw(painter, style.colors.text, max(right, x), middle, remark, area.width() - 16)
    for sign in signs_of(chart, frame, style, layers):
        if x + sign_width(sign, style) > right:
            return
        paint_sign(painter, sign, style, x, middle)
        x += sign_width(sign, style)


def sign_width(sign: Sign, style: Style) -> float:
    return _SIGN_WIDTH + 5 + style.small.width(sign.title) + style.em


def paint_sign(painter: QPainter, sign: Sign, style: Style, x: float, middle: float) -> None:
    sign.paint(painter, QRectF(round(x), middle - 5, _SIGN_WIDTH, 10))
    style.small.draw(painter, style.colors.quiet, x + _SIGN_WIDTH + 5, middle, sign.title)


def signs_of(
    chart: Chart, frame: ChartFrame, style: Style, layers: tuple[BarLayer, ...]
) -> Iterator[Sign]:
    names = chart.colors.names if chart.colors else ()
    for index, name in enumerate(names[:COLOR_COUNT]):
        color = category_color(style.colors, names, index)
        if name:
            yield Sign(name[:_LONGEST_NAME], partial(glyphs.bar, color=color))
    for layer in layers:
        yield from layer.signs(chart, style)
    for sign, title in _entries(chart, frame):
        yield Sign(title, partial(_paint_symbol, sign, style))


def _entries(chart: Chart, frame: ChartFrame) -> Iterator[tuple[str, str]]:
    holds = chart.schedule.holds
    if chart.marks.conflicting:
        yield "conflict", tr("In conflict")
    if chart.room.critical.any():
        yield "outlined" if chart.colors else "critical", tr("Critical path")
    if chart.schedule.optimum.room.any():
        yield "range", tr("Room to move")
    if chart.room.has_spread:
        yield "band", tr("Spread") if chart.room.group is None else tr("Spread of a group")
    if chart.room.chain:
        yield "chain", tr("Sets the spread")
    if chart.look.shows_levelling and chart.plan.links.has("resource"):
        yield "turn", tr("Waits for a resource")
    if frame.detailed and chart.room.window:
        yield "window", tr("Earliest and latest allowed")
    if len(holds.active):
        yield "held", tr("Held")
    if len(holds.suspended):
        yield "suspended", tr("Hold suspended")
    if chart.timeline.is_dated and frame.scale * DAY >= LEAST_DAY_PIXELS:
        yield "off", tr("Time off")


def _paint_symbol(sign: str, style: Style, painter: QPainter, box: QRectF) -> None:
    colors, sides = style.colors, [box.left(), box.right() - 1]
    match sign:
        case "range":
            glyphs.optimal_ranges(painter, style, box.x(), box.y(), box.width(), box.height())
        case "off":
            painter.fillRect(box, style.time_off)
        case "critical":
            glyphs.bar(painter, box, colors.critical)
        case "outlined":
            glyphs.ring(painter, box.adjusted(2, 2, -2, -2), shapes.pen(colors.critical, 2))
        case "chain":
            glyphs.bar(painter, box.adjusted(0, 3, 0, 0), colors.accent)
            glyphs.chain_mark(painter, box.adjusted(0, 3, 0, 0), colors)
        case "turn":
            stroke, middle = shapes.pen(colors.outline, 1, Qt.PenStyle.DashLine), box.center().y()
            shapes.draw_lines(painter, stroke, box.left(), middle, box.right(), middle)
        case "conflict":
            stroke = shapes.pen(colors.conflict, 2, Qt.PenStyle.DotLine)
            glyphs.ring(painter, box.adjusted(2, 2, -2, -2), stroke)
        case "band":
            painter.fillRect(box, faded(colors.theta, 1.5 * BAND_OPACITY))
            shapes.fill_rects(painter, colors.theta, sides, box.top(), 1, box.height())
        case "window":
            shapes.fill_rects(painter, colors.text, sides, box.top(), 1, box.height())
            for y in (box.top(), box.bottom() - 1):
                shapes.fill_rects(painter, colors.text, [box.left(), box.right() - 4], y, 4, 1)
        case _:
            glyphs.lock(painter, box.center(), colors, suspended=sign == "suspended")
