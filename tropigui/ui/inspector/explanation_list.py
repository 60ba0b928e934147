"""A list of wrapped sentences with their amounts in a column, folds, and fixes as buttons.

It is a one-column table, because a table's rows can be measured as they come into view, whereas a
list view measures all of them first.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache, partial

from PySide6.QtCore import QModelIndex, QPoint, QRect, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import (
    QFont,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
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
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.explanation_rows import Content, Line, LineModel
from tropigui.ui.inspector.section import ARROW_ROOM, paint_arrow
from tropigui.ui.widgets.cell_grid import Index

_PADDING = theme.TIGHT
_ROWS_MEASURED = 40  # A longer list scrolls, and is measured only near what it shows.
_SCROLLING_HEIGHT = 380
_LONGEST_LINE = 600


@dataclass(frozen=True)
class _Boxes:
    """Where a line's parts lie, from its own top left corner."""

    text: QRect
    detail: QRect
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
    font = _font(base, line)

    def box(text: str, left: int, top: int, room: int, font: QFont = font) -> QRect:
        return QRect(left, top, room, _wrapped(font, text, room)[2] if text else 0)

    fix, top, left = QRect(), _PADDING, ARROW_ROOM if line.fold or line.is_inside else 0
    if line.fix:
        fix = box(line.fix.text, 0, top, width - 2 * theme.GAP)
        fix.adjust(0, 0, 2 * theme.GAP, 2 * _PADDING)
        top = fix.bottom() + _PADDING
    column = QFontMetrics(font).horizontalAdvance(line.amount) + theme.GAP if line.amount else 0
    if line.step:  # So that the sentences of a sum end at one edge.
        column = max(column, 9 * QFontMetrics(font).averageCharWidth() + theme.GAP)
    text = box(line.text, left, top, width - left - column)
    detail = box(line.detail, left, top + text.height(), width - left, base)
    return _Boxes(text, detail, fix, detail.y() + detail.height() + _PADDING)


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
            is_quiet = view.outdated or line.is_inside or line.fix or line.fold
            painter.setPen(colors.quiet if is_quiet else colors.text)
            if line.fold:
                middle = boxes.text.top() + painter.fontMetrics().height() / 2
                paint_arrow(painter, middle, line.fold in view.lines.opened)
            _draw(painter, boxes.text, line.text)
            if not line.is_total:
                painter.setPen(colors.quiet)
            amount = QRect(0, boxes.text.top(), area.width(), boxes.text.height())
            painter.drawText(amount, Qt.AlignmentFlag.AlignRight, line.amount)
            painter.setFont(view.font())
            if line.detail:
                _draw(painter, boxes.detail, line.detail)
            if line.fix:
                self._paint_fix(painter, boxes.fix, line.fix.text, view.hovered == index.row())
        finally:
            painter.restore()

    def _paint_ground(
        self, painter: QPainter, area: QRect, line: Line, state: QStyle.StateFlag
    ) -> None:
        colors = theme.colors()
        is_marked = bool(line.subject) or self._view.hasFocus()
        if state & QStyle.StateFlag.State_Selected and is_marked:
            painter.fillRect(area, theme.blend(colors.accent, colors.canvas, theme.SELECTED_SHARE))
        elif line.step and line.step.rule is OUT_OF_HUB:
            painter.fillRect(area, theme.blend(colors.theta, colors.canvas, 0.14))
        if line.step or line.is_total or (line.fold and line.amount):
            rule = colors.outline if line.is_total else colors.grid
            painter.fillRect(0, 0, area.width(), 1, rule)

    def _paint_fix(self, painter: QPainter, area: QRect, text: str, hovered: bool) -> None:
        colors = theme.colors()
        ink = colors.quiet if self._view.outdated else colors.accent
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.blend(ink, colors.canvas, 1 if hovered else 0.45))
        painter.setBrush(theme.blend(ink, colors.canvas, 0.14 if hovered else 0.04))
        painter.drawRoundedRect(
            QRectF(area).adjusted(0.5, 0.5, -0.5, -0.5), theme.RADIUS, theme.RADIUS
        )
        painter.setPen(ink)
        _draw(painter, area.adjusted(theme.GAP, _PADDING, -theme.GAP, 0), text)


class LineList(QTableView):
    """Lines that take the height they need. Going to one selects its subject, in every view."""

    fix_chosen = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.setAccessibleName(tr("Lines of the explanation"))
        self._document = document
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
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setMouseTracking(True)
        self.setTabKeyNavigation(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().hide()
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(3 * self.fontMetrics().height())
        self.verticalScrollBar().setSingleStep(self.fontMetrics().height())
        self.verticalScrollBar().valueChanged.connect(self._measure_rows)
        self.hide()

    def refill(self) -> None:
        """After a fold, or a search, has changed the lines."""
        row = self.currentIndex().row()
        self.show_content(self._content, keep_place=True)
        self.mark(row)

    def mark(self, row: int) -> None:
        """Make a row the current one, with no scrolling and no effect on the selection."""
        self.selectionModel().clear()
        if 0 <= row < self.lines.rowCount():
            self.setAutoScroll(False)
            self.setCurrentIndex(self.lines.index(row))
            self.setAutoScroll(True)

    def show_content(self, content: Content, keep_place: bool = False) -> None:
        place = self.verticalScrollBar().value() if keep_place else 0
        self.hovered = self._pressed = -1
        self._content = content
        self.lines.fill(content)
        self.setVisible(self.lines.rowCount() > 0)
        policy = Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if self._scrolls else policy.ScrollBarAlwaysOff
        )
        self._measure_rows()
        self.updateGeometries()
        self.verticalScrollBar().setValue(place)

    def mark_link(self, selection: Selection) -> None:
        """Go to the line of the one selected link, or to the fold that hides it."""
        links = selection.links
        if len(links) == 1 and (row := self.lines.row_of_link(int(links[0]))) is not None:
            self.setCurrentIndex(self.lines.index(row))

    def go_to(self, items: Selection) -> None:
        """Turn the inspector to these items. Later, as that refills whatever was clicked."""
        QTimer.singleShot(0, self, partial(self._select_anew, items))

    def _select_anew(self, items: Selection) -> None:
        document = self._document
        if items := items.within(document.plan):
            document.select(Selection(), self)  # They may be selected already, by a click here.
            document.select(items)

    def _pick(self, row: int) -> None:
        if subject := self.lines.line(row).subject.within(self._document.plan):
            self._document.select(subject, self)

    @property
    def _scrolls(self) -> bool:
        return self.lines.rowCount() > _ROWS_MEASURED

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
            self._pick(self.currentIndex().row())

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
            line = self.lines.line(index.row())
            self._pick(index.row())
            if left and (line.fold or (line.destination and not line.subject)):
                self._trigger(index.row())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        pressed, self._pressed = self._pressed, -1
        if pressed >= 0 and pressed == self._fix_at(event.position().toPoint()):
            self._trigger(pressed)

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
        line = self.lines.line(row)
        if line.fold:
            self.lines.opened ^= {line.fold}
            self.refill()
        elif line.fix:
            self.fix_chosen.emit(line.fix)
        elif destination := line.destination or line.subject:
            self.go_to(destination)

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
        self.setFixedHeight(_SCROLLING_HEIGHT if self._scrolls else self.verticalHeader().length())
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
                if (room := room - height) < 0 and self._scrolls:
                    break
