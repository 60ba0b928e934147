"""Painting a column of names, where there is no table: in pictures, and beside thin rows."""

from __future__ import annotations

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter

from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style

_MARGIN = 8
_DEEPEST_INDENT = 10
_NAMES_MEASURED = 60


def names_width(chart: Chart, style: Style) -> float:
    """Measure the width that names need, from a sample spread evenly over the plan."""
    rows = chart.rows
    lines = [k for k in range(0, len(rows), len(rows) // 1000 + 1) if rows.row_at[k] != ABSENT]
    names = [(rows.title(chart.plan, rows.row_at[k]), _indent(chart, k)) for k in lines]
    longest = sorted(names, key=lambda name: len(name[0]) + 2 * name[1])[-_NAMES_MEASURED:]
    widths = (style.bold.width(text) + style.em * (1.6 + indent) for text, indent in longest)
    return max(*widths, 7 * style.em, 0)


def paint_names(
    painter: QPainter, chart: Chart, frame: ChartFrame, style: Style, area: QRectF
) -> None:
    lines, colors = frame.lines_in_view(len(chart.rows)), style.colors
    if frame.row_height < style.least_named_row:
        if len(lines):
            text = tr("Rows {lines:,} to {other_lines:,}, too thin to name")
            painter.setFont(style.small.font)
            painter.setPen(colors.quiet)
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            box = area.adjusted(_MARGIN, 0, -_MARGIN, 0)
            painter.drawText(box, flags, text.format(lines=lines[0] + 1, other_lines=lines[-1] + 1))
        return
    is_tight = frame.row_height < style.em + 2
    plain, bold = (style.small, style.small_bold) if is_tight else (style.plain, style.bold)
    for line, y in zip(lines.tolist(), frame.y(lines).tolist(), strict=True):
        if (row := int(chart.rows.row_at[line])) != ABSENT:
            left = area.left() + _MARGIN + style.em * _indent(chart, line)
            name, room = chart.rows.title(chart.plan, row), max(area.right() - left - 4, 0)
            (plain if row >= 0 else bold).draw(painter, colors.text, left, y, name, room)


def _indent(chart: Chart, line: int) -> int:
    return min(int(chart.rows.depth_at[line]), _DEEPEST_INDENT)
