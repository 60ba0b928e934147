"""A list of wrapped sentences with their amounts in a column, folds, and fixes as buttons.

It is a one-column table, because a table's rows can be measured as they come into view, whereas a
list view measures all of them first.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

from PySide6.QtCore import QModelIndex, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QHeaderView,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
)

from tropigui.schedule.solver.arcs import OUT_OF_HUB
from tropigui.ui import theme
from tropigui.ui.inspector.explanation_rows import Content, Line, LineModel
from tropigui.ui.widgets.cell_grid import Index

_MARGIN, _PADDING, _INDENT = 8, 5, 14
_ROWS_MEASURED = 30  # A longer list is measured only a screen to either side of its first row.
_LONGEST_LINE = 600


@dataclass(frozen=True)
class _Boxes:
    """Where a line's parts lie, from its own top left corner."""

    text: QRect
    fix: QRect
    height: int


def _font(base: QFont, line: Line) -> QFont:
    font = QFont(base)
    font.setBold(line.is_bold)
    return font


@lru_cache(maxsize=256)  # Most sentences outlive an edit.
def _wrapped(font: QFont, text: str, room: int) -> tuple[int, str, int]:
    """The flags and the text to draw, so that no name is too long for the list; and the height."""
    half, metrics = _LONGEST_LINE // 2, QFontMetrics(font)
    text = text if len(text) <= _LONGEST_LINE else f"{text[:half]} … {text[-half:]}"
    for flags in (int(Qt.TextFlag.TextWordWrap), int(Qt.TextFlag.TextWrapAnywhere)):
        needed = metrics.boundingRect(QRect(0, 0, room, 0), flags, text)
        if needed.width() <= room:
            break
    return flags, text, needed.height()


def _draw(painter: QPainter, area: QRect, text: str) -> None:
    painter.drawText(area, *_wrapped(QFont(painter.font()), text, area.width())[:2])


def _boxes(line: Line, base: QFont, width: int) -> _Boxes:
    font, inner = _font(base, line), width - 2 * _MARGIN
    metrics = QFontMetrics(font)

    def box(text: str, left: int, top: int, room: int) -> QRect:
        return QRect(_MARGIN + left, top, room, _wrapped(font, text, room)[2])

    fix, top, left = QRect(), _PADDING + 3 * (line.is_bold and not line.amount), 0
    if line.fix:
        fix = box(line.fix.text, 0, _PADDING, inner - 2 * _MARGIN).adjusted(0, 0, 2 * _MARGIN, 6)
        top, left = fix.bottom() + 3, _MARGIN
    elif line.fold or line.is_inside:
        left = _INDENT
    column = max(metrics.horizontalAdvance(line.amount), 8 * metrics.averageCharWidth()) + _MARGIN
    text = box(line.text, left, top, inner - left - column * bool(line.amount or line.step))
    return _Boxes(text, fix, text.bottom() + _PADDING + 2 + 6 * line.is_total)


def _paint_arrow(painter: QPainter, text: QRect, is_open: bool) -> None:
    corners = [(0, -2), (8, -2), (4, 3)] if is_open else [(2, -4), (7, 0), (2, 4)]
    middle = text.top() + painter.fontMetrics().height() / 2
    arrow = QPainterPath()
    arrow.addPolygon([QPointF(_MARGIN + x, middle + y) for x, y in corners])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillPath(arrow, painter.pen().color())


class _LinePainter(QStyledItemDelegate):
    def __init__(self, view: LineList) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view, colors, area = self._view, theme.colors(), option.rect
        line = view.lines.line(index.row())
        boxes = _boxes(line, view.font(), area.width())
        painter.save()
        try:
            painter.setLayoutDirection(view.layoutDirection())  # Not that of the first name.
            painter.translate(area.topLeft())
            self._paint_ground(painter, QRect(QPoint(), area.size()), line, option.state)
            painter.setFont(_font(view.font(), line))
            painter.setPen(colors.quiet if view.outdated or line.is_inside else colors.text)
            if line.fold:
                _paint_arrow(painter, boxes.text, line.fold in view.lines.opened)
            _draw(painter, boxes.text, line.text)
            amount = QRect(0, boxes.text.top(), area.width() - _MARGIN, boxes.text.height())
            painter.drawText(amount, Qt.AlignmentFlag.AlignRight, line.amount)
            if line.fix:
                self._paint_fix(painter, boxes.fix, line.fix.text, view.hovered == index.row())
        finally:
            painter.restore()

    def _paint_ground(
        self, painter: QPainter, area: QRect, line: Line, state: QStyle.StateFlag
    ) -> None:
        colors = theme.colors()
        if state & QStyle.StateFlag.State_Selected:
            painter.fillRect(area, theme.blend(colors.accent, colors.canvas, 0.16))
            painter.fillRect(0, 0, 3, area.height(), colors.accent)
        elif line.step and line.step.rule is OUT_OF_HUB:
            painter.fillRect(area, theme.blend(colors.theta, colors.canvas, 0.14))
        if line.amount or line.step or line.fold:
            rule = colors.text if line.is_total else colors.grid
            painter.fillRect(_MARGIN, 0, area.width() - 2 * _MARGIN, 1, rule)

    def _paint_fix(self, painter: QPainter, area: QRect, text: str, hovered: bool) -> None:
        colors = theme.colors()
        ink = colors.quiet if self._view.outdated else colors.accent
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.blend(ink, colors.canvas, 1 if hovered else 0.45))
        painter.setBrush(theme.blend(ink, colors.canvas, 0.14 if hovered else 0.04))
        painter.drawRoundedRect(QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)
        painter.setPen(ink)
        _draw(painter, area.adjusted(_MARGIN, 3, -_MARGIN, 0), text)


class LineList(QTableView):
    picked = Signal(int)
    """The user went to this row."""
    triggered = Signal(int)
    """The user asked for this row's fix or, where it has none, to go into it. Folds are its own."""

    def __init__(self) -> None:
        super().__init__()
        self.lines = LineModel(self)
        self.outdated = False
        self.hovered = -1
        """The row whose fix is under the pointer."""
        self._pressed = -1
        self._content: Content = lambda _: ()
        self._measuring = False
        self.setModel(self.lines)
        self.setItemDelegate(_LinePainter(self))
        self.setShowGrid(False)
        self.setMouseTracking(True)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().height())
        self.verticalScrollBar().setSingleStep(self.fontMetrics().height())
        self.verticalScrollBar().valueChanged.connect(self._measure_rows)

    def refill(self) -> None:
        """After a fold, or a search, has changed the lines."""
        row = self.currentIndex().row()
        self.show_content(self._content, keep_place=True)
        if 0 <= row < self.lines.rowCount():
            self.setAutoScroll(False)
            self.setCurrentIndex(self.lines.index(row))
            self.setAutoScroll(True)

    def show_content(self, content: Content, keep_place: bool = False) -> None:
        place = self.verticalScrollBar().value() if keep_place else 0
        self.hovered = self._pressed = -1
        self._content = content
        self.lines.fill(content)
        self._measure_rows()
        self.updateGeometries()
        self.verticalScrollBar().setValue(place)

    def set_outdated(self, outdated: bool) -> None:
        if outdated != self.outdated:
            self.outdated = outdated
            self.viewport().update()

    def fix_rect(self, row: int) -> QRect:
        """Where the row's fix is in the viewport; empty if it has none."""
        area = self.visualRect(self.lines.index(row))
        return _boxes(self.lines.line(row), self.font(), area.width()).fix.translated(0, area.y())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._measure_rows()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex().row()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            if before >= 0 and not event.isAutoRepeat():
                self._trigger(before)
            return
        super().keyPressEvent(event)
        if self.currentIndex().row() != before:
            self.picked.emit(self.currentIndex().row())

    def keyboardSearch(self, search: str) -> None:
        """Searching by first letter would word every line."""

    def currentChanged(self, current: Index, previous: Index) -> None:
        if current.isValid():
            self._measure_around(current.row())
            self.updateGeometries()
        super().currentChanged(current, previous)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        left = event.button() == Qt.MouseButton.LeftButton
        self._pressed = self._fix_at(point) if left else -1
        index = self.indexAt(point)
        if self._pressed < 0 and index.isValid():
            self.setCurrentIndex(index)
            self.picked.emit(index.row())
            if left and self.lines.line(index.row()).fold:
                self._trigger(index.row())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, -1
        if pressed >= 0 and pressed == self._fix_at(event.position().toPoint()):
            self.triggered.emit(pressed)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Never a fix: by the second click, another conflict's may lie under the pointer."""
        index: QModelIndex = self.indexAt(event.position().toPoint())
        if (
            index.isValid()
            and index == self.currentIndex()
            and not self.lines.line(index.row()).fix
        ):
            self._trigger(index.row())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._hover(self._fix_at(event.position().toPoint()))

    def leaveEvent(self, event: object) -> None:
        self._hover(-1)

    def _trigger(self, row: int) -> None:
        if fold := self.lines.line(row).fold:
            self.lines.opened ^= {fold}
            self.refill()
        else:
            self.triggered.emit(row)

    def _hover(self, row: int) -> None:
        shape = Qt.CursorShape.PointingHandCursor if row >= 0 else Qt.CursorShape.ArrowCursor
        self.viewport().setCursor(shape)
        if row != self.hovered:
            self.hovered = row
            self.viewport().update()

    def _fix_at(self, point: QPoint) -> int:
        row = self.rowAt(point.y())
        return row if row >= 0 and self.fix_rect(row).contains(point) else -1

    def _measure_rows(self) -> None:
        if self._measuring:
            return
        self._measuring = True
        top, bar = max(self.rowAt(0), 0), self.verticalScrollBar()
        at_end, offset = 0 < bar.value() == bar.maximum(), self.rowViewportPosition(top)
        self._measure_around(top)
        self.updateGeometries()
        # Rows above the view have changed height, which must not move what is being read.
        moved = self.rowViewportPosition(top) - offset
        bar.setValue(bar.maximum() if at_end else bar.value() + moved)
        self._measuring = False

    def _measure_around(self, row: int) -> None:
        width, font = self.viewport().width(), self.font()
        count = self.lines.rowCount()
        for rows in (range(row, count), range(row - 1, -1, -1)):
            room = self.viewport().height()
            for each in rows:
                self.setRowHeight(each, height := _boxes(self.lines.line(each), font, width).height)
                if (room := room - height) < 0 and count > _ROWS_MEASURED:
                    break
