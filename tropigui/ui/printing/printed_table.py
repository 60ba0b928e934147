"""The sheet's columns on paper. They are as wide as their texts ask, or those wrap."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter

from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress, stretch
from tropigui.ui import theme
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.model.style import Face, Style, one_line
from tropigui.ui.sheet.table.cells.tasks import TaskCells
from tropigui.ui.sheet.table.columns import TableColumn
from tropigui.ui.widgets.text import wrapped

_PAD = 5
_DEEPEST_INDENT = 10
_NAME_EMS, _TEXT_EMS = (16, 40), (9, 20)
"""A column of longer texts is at least the first wide, and at most the second."""
_USUAL_SHARE = 0.75
_MOST_LINES = 3
"""Of any cell but an id or a name, which are never cut."""
_LONGEST_CELL, _ITEMS_A_REPORT = 300, 64


@dataclass
class PrintedColumn:
    kind: TableColumn
    title: str
    texts: list[str]
    needs: list[float]
    """The width of each text on one line."""
    least: float
    usual: float
    most: float
    width: float = 0

    @cached_property
    def is_name(self) -> bool:
        return self.kind.field == "name"


class PrintedTable:
    """The sheet's columns on paper. An *item* is a task, a phase or a heading."""

    def __init__(
        self, chart: Chart, fields: Sequence[str], style: Style, progress: Progress
    ) -> None:
        """A column that would be empty is left out. The names never are."""
        self._chart, self._style = chart, style
        self.leading = style.em + 2
        self._cells = TaskCells(
            chart.plan, chart.schedule, None, 0, chart.rows, None, chart.outlook
        )
        self._rows: list[int] = chart.rows.row_at.tolist()
        self._indents = (chart.rows.depth_at.clip(0, _DEEPEST_INDENT) * style.em).tolist()
        known = {kind.field: kind for kind in TaskCells.columns(chart.plan)}
        kinds = [
            known[field]
            for field in (fields if "name" in fields else ["name", *fields])
            if field in known
        ]
        self.columns: list[PrintedColumn] = []
        for done, kind in enumerate(kinds):
            share = stretch(progress, done / len(kinds), (done + 1) / len(kinds))
            if any(texts := list(self._texts(kind.field, share))) or kind.field == "name":
                self.columns.append(self._measured(kind, texts))

    @property
    def least_width(self) -> float:
        return sum(column.least for column in self.columns)

    @property
    def most_width(self) -> float:
        return sum(column.most for column in self.columns)

    def width(self, frozen_only: bool = False) -> float:
        return sum(column.width for column in self._shown(frozen_only))

    def fit(self, width: float) -> Ints:
        """Returns how many lines each item takes in a table this wide.

        Each column first gets what most of its texts need, if that can be had; then the names.
        """
        spare, lines = max(width - self.least_width, 0) // 1, np.ones(len(self._rows), np.int64)
        for column in sorted(self.columns, key=lambda x: x.usual - x.least):
            column.width = column.usual if column.usual - column.least <= spare else column.least
            spare -= column.width - column.least
        for column in sorted(self.columns, key=lambda x: (not x.is_name, x.most - x.width)):
            column.width += (more := min(spare, column.most - column.width))
            spare -= more
            for item in np.flatnonzero(np.array(column.needs) > column.width).tolist():
                lines[item] = max(lines[item], len(self._lines(column, item)))
        return lines

    def paint_head(self, painter: QPainter, head: QRectF, frozen_only: bool) -> None:
        face, x, colors = self._style.small_bold, head.left(), self._style.colors
        painter.fillRect(head, colors.shade)
        for column in self._shown(frozen_only):
            lines = wrapped(face.font, column.title, column.width - 2 * _PAD + 1)
            for k, text in enumerate(reversed(lines)):
                y = head.bottom() - (k + 0.6) * self.leading
                face.draw(painter, colors.text, x + _inset(face, column, text), y, text)
            x += column.width

    def paint_rules(self, painter: QPainter, area: QRectF, frozen_only: bool) -> None:
        x = area.left()
        for column in self._shown(frozen_only):
            painter.fillRect(QRectF(x, area.top(), 1, area.height()), self._style.colors.grid)
            x += column.width

    def paint_item(
        self, painter: QPainter, item: int, part: slice, box: QRectF, y: float, frozen_only: bool
    ) -> None:
        """Paint this `part` of an item's lines, centred on `y` as far as `box` allows."""
        x, face, leading, pen = box.left(), self._face(item), self.leading, None
        if self._rows[item] < 0:
            painter.fillRect(box, theme.faded(self._style.colors.quiet, theme.SUMMARY_SHARE))
        highest = min(y, box.top() + leading / 2 + 1)
        painter.setFont(face.font)
        for column in self._shown(frozen_only):
            if (ink := self._ink(column, item)) is not pen:
                painter.setPen(pen := ink)
            left, lines = x + self._indents[item] * column.is_name, self._lines(column, item)[part]
            first = max(y - (len(lines) - 1) * leading / 2, highest)
            for k, text in enumerate(lines):
                face.write(painter, left + _inset(face, column, text), first + k * leading, text)
            x += column.width

    def _shown(self, frozen_only: bool) -> Iterator[PrintedColumn]:
        return (column for column in self.columns if column.kind.is_frozen or not frozen_only)

    def _texts(self, field: str, progress: Progress) -> Iterator[str]:
        longest = None if field in ("id", "name") else _LONGEST_CELL
        for item, text in enumerate(self._cells.whole_column(self._rows, field)):
            if item % _ITEMS_A_REPORT == 0:
                progress(item / len(self._rows))
            yield text and one_line(text, longest)

    def _measured(self, kind: TableColumn, texts: list[str]) -> PrintedColumn:
        style, is_name, width = self._style, kind.field == "name", cache(Face.width)
        needs = [
            width(self._face(item), text) + 2 * _PAD + 1 + self._indents[item] * is_name
            for item, text in enumerate(texts)
        ]
        title = kind.title
        heading = max(map(style.small_bold.width, title.split())) + 2 * _PAD + 1
        natural = max([heading, *needs]) // 1 + 1
        least, most = (
            natural if kind.is_number else min(natural, max(ems * style.em, heading))
            for ems in (_NAME_EMS if is_name else _TEXT_EMS)
        )
        if is_name:
            least = min(max(least, max(self._indents, default=0) + 10 * style.em), most)
        usual = float(np.ceil(np.quantile(needs or [0], _USUAL_SHARE)).clip(least, most))
        return PrintedColumn(kind, title, texts, needs, least, usual, most)

    def _lines(self, column: PrintedColumn, item: int) -> list[str]:
        text = column.texts[item]
        if column.needs[item] <= column.width:
            return [text] if text else []
        room = column.width - 2 * _PAD - self._indents[item] * column.is_name
        lines = wrapped(self._face(item).font, text, room)
        if column.kind.is_frozen or len(lines) <= _MOST_LINES:
            return lines
        return [*lines[: _MOST_LINES - 1], lines[_MOST_LINES - 1][:-2] + "…"]

    def _face(self, item: int) -> Face:
        return self._style.small_bold if self._rows[item] < 0 else self._style.small

    def _ink(self, column: PrintedColumn, item: int) -> QColor:
        row, colors = self._rows[item], self._style.colors
        if column.is_name and row >= 0 and self._chart.room.critical[row]:
            return colors.critical
        is_late = column.kind.field == "total_float" and column.texts[item].startswith("-")
        return colors.conflict if is_late else colors.text


def _inset(face: Face, column: PrintedColumn, text: str) -> float:
    return column.width - _PAD - face.width(text) if column.kind.is_number else _PAD
