"""A table's columns on screen: their widths, their menu, moving them and scrolling sideways."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import date, datetime
from functools import partial

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QHeaderView, QMenu, QScrollBar, QTableView

from tropigui.plan.model.own_columns import own_name
from tropigui.plan.time.date_text import short_date_words
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.sheet.table.columns import TableColumn
from tropigui.ui.sheet.table.model import TableModel
from tropigui.ui.sheet.table.painting import INDENT, MARGIN
from tropigui.ui.widgets.commands.menus import Entry, add_entries, empty

_PADDING = 2 * MARGIN + 2
_ROW_PADDING = 6
_ROWS_MEASURED = 60
_WIDEST = {"id": 14, "outline": 14, "name": 32, "duration": 10, "uses": 22}  # Characters.
_WIDEST_WITH_ROOM = _WIDEST | {"id": 20, "name": 44, "predecessors": 24, "uses": 36}
_WIDEST_DATE = 24
_LONGEST_ON_A_LINE = 12
_CORNER_STYLE = "QTableCornerButton::section { border-right: none; }"


def _date_samples() -> list[str]:
    """Every weekday with every month, and every month with a time of day."""
    days = [date(2028, month, day) for month in range(1, 13) for day in range(20, 27)]
    moments = [datetime(2028, month, 20, 20, 40) for month in range(1, 13)]
    return [short_date_words(each) for each in (*days, *moments)]


class Titles(QHeaderView):
    """The columns' titles, flat and aligned as their cells are."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(Qt.Orientation.Horizontal, table)
        self.setSectionsClickable(True)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, area = theme.colors(), self.viewport().rect()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(area, colors.canvas)
        super().paintEvent(event)
        with QPainter(self.viewport()) as painter:
            painter.fillRect(0, area.bottom(), area.width(), 1, colors.grid)

    def paintSection(self, painter: QPainter, rect: QRect, index: int) -> None:
        colors, roles = theme.colors(), Qt.ItemDataRole
        title, side = (
            self.model().headerData(index, self.orientation(), role)
            for role in (roles.DisplayRole, roles.TextAlignmentRole)
        )
        if is_sorted := self.sortIndicatorSection() == index:
            title += " ↑" if self.sortIndicatorOrder() == Qt.SortOrder.AscendingOrder else " ↓"
        painter.fillRect(rect, colors.canvas)
        if self.underMouse():  # The edges show when there is a hand to drag them.
            painter.fillRect(rect.right(), rect.top() + MARGIN, 1, rect.height(), colors.grid)
        flags = side & Qt.AlignmentFlag.AlignHorizontal_Mask | Qt.AlignmentFlag.AlignBottom
        painter.setPen(colors.text if is_sorted else colors.quiet)
        room = rect.adjusted(
            MARGIN, 0, -MARGIN * (2 if side & Qt.AlignmentFlag.AlignRight else 1), -3
        )
        painter.drawText(room, flags | Qt.TextFlag.TextWordWrap, title)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Enter, QEvent.Type.Leave):
            self.viewport().update()
        return super().event(event)


class RowHandles(QHeaderView):
    """The narrow strip by which whole rows are selected."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(Qt.Orientation.Vertical, table)
        self.setSectionsClickable(True)
        self.setMinimumSectionSize(1)
        self.setDefaultSectionSize(self.fontMetrics().height() + _ROW_PADDING)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("+") + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, blank = theme.colors(), self.count() - 1
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), colors.canvas)
            painter.setPen(colors.quiet)
            cell = QRect(
                0, self.sectionViewportPosition(blank), self.width(), self.sectionSize(blank)
            )
            painter.drawText(cell, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, "+")

    def sizeHint(self) -> QSize:
        """Qt would measure two hundred rows whenever the rows change."""
        return QSize(self.width(), 0)


class ColumnHeader(QObject):
    """A table's header. It scrolls by hiding columns, so that the frozen ones stay in view."""

    arranged = Signal()
    menu_begun = Signal(QMenu, str)
    """The menu is being filled, for a column's field or for none. Others may add to its top."""

    def __init__(self, table: QTableView, model: TableModel) -> None:
        super().__init__(table)
        self._table, self._model, self._header = table, model, table.horizontalHeader()
        self._widths: dict[str, int] = {}
        self._is_arranging, self._widest = False, _WIDEST
        self.scroll = QScrollBar(Qt.Orientation.Horizontal)
        self.scroll.setAccessibleName(tr("Scroll the columns"))
        self.scroll.setPageStep(3)
        self._replace_scroll_bar()
        for corner in table.findChildren(QAbstractButton):
            corner.setStyleSheet(_CORNER_STYLE)

        header = self._header
        header.setFixedHeight(2 * table.fontMetrics().height() + _PADDING // 2)
        # Qt's own least width follows the font's widest glyph, and would outgrow a narrow column.
        header.setMinimumSectionSize(self.width_of(1))
        header.setResizeContentsPrecision(0)
        header.setSectionsMovable(True)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._pop_up)
        header.sectionMoved.connect(self._on_moved)
        header.sectionResized.connect(self._on_resized)
        self.scroll.valueChanged.connect(self._hide_scrolled)
        model.modelReset.connect(self.arrange)
        self.fit()

    def width_of(self, characters: int) -> int:
        return self._table.fontMetrics().horizontalAdvance("n" * characters) * 9 // 10 + _PADDING

    def width(self, column: TableColumn) -> int:
        if column.field not in self._widths:
            self._widths[column.field] = self._fitting_width(column)
        width = self._model.choice.widths.get(column.field, self._widths[column.field])
        return max(width, self._header.minimumSectionSize())

    def fit(self, grow_only: bool = False) -> None:
        """Size the columns that were not sized by hand to what they hold."""
        before = self._widths
        self._widths = {
            x.field: max(self._fitting_width(x), before.get(x.field, 0) * grow_only)
            for x in self._model.columns
        }
        if self._widths != before:
            self.arrange()

    def widen_for_sums(self) -> None:
        sums = (x for x in self._model.columns if x.is_sum)
        if wider := {
            x.field: w for x in sums if (w := self._sum_width(x)) > self._widths.get(x.field, w)
        }:
            self._widths |= wider
            self.arrange()

    def set_roomy(self, roomy: bool) -> None:
        """On a wide screen, columns may grow further to show what they hold."""
        if (widest := _WIDEST_WITH_ROOM if roomy else _WIDEST) is not self._widest:
            self._widest = widest
            self.fit()

    def arrange(self) -> None:
        self._is_arranging = True
        for k, column in enumerate(self._model.columns):
            self._table.setColumnWidth(k, self.width(column))
        self._is_arranging = False
        self.follow_size()
        self._hide_scrolled()
        self.arranged.emit()

    def follow_size(self) -> None:
        self.scroll.setMaximum(self._steps_to_show(len(self._model.columns) - 1))

    def reveal(self, index: int) -> None:
        if index in (scrolling := self._scrolling()):
            least, most = self._steps_to_show(index), scrolling.index(index)
            self.scroll.setValue(min(max(self.scroll.value(), least), most))

    def fill_menu(self, menu: QMenu, field: str = "") -> None:
        """Fill the menu of the columns. `field` is the one whose title was clicked, if any."""
        choice, shown = self._model.choice, {column.field for column in self._model.columns}
        empty(menu)
        self.menu_begun.emit(menu, field)
        own = {own_name(x.name) for x in self._model.document.plan.columns}
        entries: list[list[Entry]] = [[], [], []]
        for x in choice.all:
            if choice.can_hide(name := x.field):
                toggle = partial(self.show_column, name, name not in shown)
                place = 2 if name in own else int(name not in shown)
                entries[place].append(Entry(x.title, toggle, name in shown))
        add_entries(menu, entries[0])
        entries[1].sort(key=lambda entry: entry.title.casefold())
        for title, further in zip(
            (tr("&More Columns"), tr("&Own Columns")), entries[1:], strict=True
        ):
            if further:
                add_entries(menu.addMenu(title), further)
        menu.addSeparator()
        menu.addAction(tr("&Usual Columns"), self._forget)

    def show_only(self, fields: Sequence[str]) -> None:
        """Show these columns in this order, until another plan is opened."""
        self._model.choice.borrow(fields)
        self._model.follow_columns()
        self.scroll.setValue(0)
        self.fit()

    def show_column(self, field: str, shown: bool = True) -> None:
        self._model.choice.show(field, shown)
        self._model.follow_columns()
        if shown:
            self.reveal(self._model.column_of(field))

    def _forget(self) -> None:
        self._model.choice.forget()
        self._model.follow_columns()
        self.arrange()

    def _replace_scroll_bar(self) -> None:
        table, own = self._table, self._table.horizontalScrollBar()
        table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        table.addScrollBarWidget(self.scroll, Qt.AlignmentFlag.AlignLeft)
        own.setFixedWidth(0)
        own.rangeChanged.connect(self._keep_still)

    def _keep_still(self) -> None:
        self._table.horizontalScrollBar().setRange(0, 0)

    def _scrolling(self) -> list[int]:
        return [k for k, column in enumerate(self._model.columns) if not column.is_frozen]

    def _steps_to_show(self, index: int) -> int:
        """How many columns must go for all of this one to be in view."""
        columns = self._model.columns[: index + 1]
        excess, steps = sum(map(self.width, columns)) - self._table.viewport().width(), 0
        for column in columns[:-1]:
            if excess > 0 and not column.is_frozen:
                excess, steps = excess - self.width(column), steps + 1
        return steps

    def _hide_scrolled(self) -> None:
        gone = self._scrolling()[: self.scroll.value()]
        self._is_arranging = True
        for k in range(len(self._model.columns)):
            self._table.setColumnHidden(k, k in gone)
        self._is_arranging = False

    def _fitting_width(self, column: TableColumn) -> int:
        model, least = self._model, self.width_of(column.width)
        most = _WIDEST_DATE if column.is_date else self._widest.get(column.field, 0)
        count = len(model.rows) if most else 0
        font = QFont(self._table.font())
        needed, plain = 0, QFontMetrics(font)
        font.setBold(True)
        bold = QFontMetrics(font)
        for position in range(0, count, count // _ROWS_MEASURED + 1):
            is_task = model.rows[position] >= 0
            if is_task or column.field != "id":  # A phase's id is often its whole path.
                text = model.display(position, column)
                width = (plain if is_task else bold).horizontalAdvance(text) + _PADDING
                needed = max(needed, width + INDENT * model.indent(position, column))
        if column.is_sum:
            least = max(least, self._sum_width(column))
        if column.is_date and model.cells.plan.calendar:
            least = max(map(plain.horizontalAdvance, _date_samples())) + _PADDING
        title = max(map(plain.horizontalAdvance, column.title.split()), default=0)
        if len(column.title) <= _LONGEST_ON_A_LINE:
            title = plain.horizontalAdvance(column.title)
        return max(
            min(needed, self.width_of(most)), least, title + _PADDING + MARGIN * column.is_number
        )

    def _sum_width(self, column: TableColumn) -> int:
        """In bold, as a phase's would be."""
        font = QFont(self._table.font())
        font.setBold(True)
        return (
            QFontMetrics(font).horizontalAdvance(self._model.cells.greatest(column.field))
            + _PADDING
        )

    def _on_resized(self, index: int, old: int, new: int) -> None:
        if not self._is_arranging and old and new and index < len(self._model.columns):
            self._model.choice.resize(self._model.columns[index].field, new)
            self.follow_size()

    def _on_moved(self, _: int, old: int, new: int) -> None:
        """The model takes the new order, so that a block of cells on screen is one in it too."""
        with QSignalBlocker(self._header):
            self._header.moveSection(new, old)
        self._model.choice.move(self._model.columns[old].field, self._model.columns[new].field)
        QTimer.singleShot(0, self._model, self._model.follow_columns)

    def _pop_up(self, point: QPoint) -> None:
        menu = QMenu(self._table)
        index = self._header.logicalIndexAt(point)
        self.fill_menu(menu, self._model.columns[index].field if index >= 0 else "")
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self._header.mapToGlobal(point))
