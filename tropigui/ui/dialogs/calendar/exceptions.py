"""The days that differ from the week. Neighbours with the same hours are listed as one range."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QGridLayout,
    QGroupBox,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTableView,
)

from tropigui.plan.time.calendar import Hours
from tropigui.plan.time.date_text import date_words, edited_date
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.dialogs.calendar import notation
from tropigui.ui.dialogs.calendar.fields import DayEdit, ProblemLabel
from tropigui.ui.dialogs.calendar.notation import parse_day, parse_shifts, shifts_text

Index = QModelIndex | QPersistentModelIndex

_ROOT = QModelIndex()
_LONGEST_RANGE = 3_653  # Ten years: anything longer is a slip of the finger.


@dataclass
class Run:
    first: date
    last: date
    hours: Hours

    def days(self) -> list[date]:
        return list(map(date.fromordinal, range(self.first.toordinal(), self.last.toordinal() + 1)))


class ExceptionModel(QAbstractTableModel):
    def __init__(self, exceptions: Mapping[date, Hours], parent: QObject) -> None:
        super().__init__(parent)
        self.exceptions: Mapping[date, Hours] = {}
        self.runs: list[Run] = []
        self.replace(exceptions)

    def replace(self, exceptions: Mapping[date, Hours]) -> None:
        runs: list[Run] = []
        for day in sorted(exceptions):
            if runs and (day - runs[-1].last).days == 1 and exceptions[day] == runs[-1].hours:
                runs[-1].last = day
            else:
                runs.append(Run(day, day, exceptions[day]))
        self.beginResetModel()
        self.exceptions, self.runs = exceptions, runs
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.runs)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else 3

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or not index.isValid():
            return None
        run = self.runs[index.row()]
        last = date_words(run.last) if run.last != run.first else ""
        hours = shifts_text(run.hours) or notation.day_off()
        return (date_words(run.first), last, hours)[index.column()]

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if role != Qt.ItemDataRole.DisplayRole or orientation == Qt.Orientation.Vertical:
            return None
        return (tr("Day"), tr("Until"), tr("Hours"))[section]


class ExceptionsBox(QGroupBox):
    def __init__(self, exceptions: Mapping[date, Hours], near: date) -> None:
        super().__init__()
        self.setTitle(tr("Days off and other exceptions"))
        self.near = near
        """The project's start, which gives the year to a day typed without one."""
        self.model = ExceptionModel(exceptions, self)
        self.table = QTableView()
        self.first, self.last = DayEdit(tr("Day"), near), DayEdit(tr("Until"), near)
        self.hours = QLineEdit(placeholderText=tr("Day off, or hours such as 09:00-13:00"))
        self.add_button = QPushButton(tr("&Add"), autoDefault=False)
        self.remove_button = QPushButton(tr("&Remove"), autoDefault=False)
        self.remove_button.setEnabled(False)
        self.problem = ProblemLabel()
        self._fields = (self.first, self.last, self.hours)
        self._shown = ["", "", ""]
        """What the fields were given from the list, as against typed."""
        self._set_up_table()
        self._lay_out()
        self.add_button.clicked.connect(self.add_typed)
        self.remove_button.clicked.connect(self._remove_selected)
        self.table.selectionModel().selectionChanged.connect(self._show_selected)

    def set_exceptions(self, exceptions: Mapping[date, Hours]) -> None:
        self.model.replace(exceptions)
        self.remove_button.setEnabled(False)
        self._fill(["", "", ""])

    def add(self, exceptions: Mapping[date, Hours]) -> None:
        self.model.replace({**self.model.exceptions, **exceptions})
        self.remove_button.setEnabled(False)
        if exceptions:
            first = min(exceptions)
            row = next(k for k, run in enumerate(self.model.runs) if run.last >= first)
            self.table.scrollTo(self.model.index(row, 0))

    def add_typed(self) -> bool:
        try:
            self.add(self._typed())
        except PlanError as error:
            self.problem.say(error)
            return False
        self._fill(["", "", ""])
        self.first.setFocus()
        return True

    def finish(self) -> bool:
        """Take what was typed and not yet added. False if something is wrong with it."""
        texts = [field.text() for field in self._fields]
        return texts == self._shown or not any(texts) or self.add_typed()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        is_enter = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if is_enter and any(field.hasFocus() for field in self._fields):
            self.add_typed()
        elif event.key() == Qt.Key.Key_Delete and self.table.hasFocus():
            self._remove_selected()
        else:
            super().keyPressEvent(event)

    def _set_up_table(self) -> None:
        table = self.table
        table.setModel(self.model)
        table.setAccessibleName(self.title())
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setTabKeyNavigation(False)
        table.setShowGrid(False)
        table.setWordWrap(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = table.horizontalHeader()
        # To paint a section, Qt would ask the model about each of its selected cells.
        header.setSelectionModel(QItemSelectionModel(self.model, header))
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setDefaultSectionSize(self.fontMetrics().horizontalAdvance("Wed 28 May 2026 00"))
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setStretchLastSection(True)

    def _lay_out(self) -> None:
        self.first.setPlaceholderText(tr("Day"))
        self.last.setPlaceholderText(tr("Until (optional)"))
        self.hours.setAccessibleName(tr("Hours of the exception"))
        grid = QGridLayout(self)
        grid.addWidget(self.table, 0, 0, 1, 3)
        grid.addWidget(self.first, 1, 0)
        grid.addWidget(self.last, 1, 1)
        grid.addWidget(self.hours, 2, 0, 1, 2)
        grid.addWidget(self.add_button, 2, 2)
        grid.addWidget(self.remove_button, 1, 2)
        grid.addWidget(self.problem, 3, 0, 1, 3)

    def _typed(self) -> dict[date, Hours]:
        first = parse_day(self.first.text(), self.near)
        last = parse_day(self.last.text(), first) if self.last.text().strip() else first
        if last < first:
            raise PlanError(tr("the range ends before it begins"))
        if (last - first).days >= _LONGEST_RANGE:
            raise PlanError(tr("one range may cover ten years at most"))
        shifts = parse_shifts(self.hours.text())
        return dict.fromkeys(Run(first, last, shifts).days(), shifts)

    def _selected(self) -> list[Run]:
        selection = self.table.selectionModel().selection()
        blocks = (selection.at(k) for k in range(selection.count()))
        return [run for x in blocks for run in self.model.runs[x.top() : x.bottom() + 1]]

    def _show_selected(self) -> None:
        runs = self._selected()
        self.remove_button.setEnabled(bool(runs))
        if len(runs) == 1:
            last = edited_date(runs[0].last) if runs[0].last != runs[0].first else ""
            self._fill([edited_date(runs[0].first), last, shifts_text(runs[0].hours)])

    def _fill(self, texts: list[str]) -> None:
        self._shown = texts
        for field, text in zip(self._fields, texts, strict=True):
            field.setText(text)
        self.problem.say()

    def _remove_selected(self) -> None:
        gone = {day for run in self._selected() for day in run.days()}
        self.set_exceptions({k: x for k, x in self.model.exceptions.items() if k not in gone})
