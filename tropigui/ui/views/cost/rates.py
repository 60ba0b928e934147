"""Each resource's rate, which can be typed, beside its work and its cost."""

from __future__ import annotations

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication

from tropigui.analysis.cost_sentences import hours_number
from tropigui.analysis.costs import cost_inputs, costs_of
from tropigui.columns.table import entered
from tropigui.plan.model.fields import MONEY, WHOLE
from tropigui.support import translation
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_field, setting_name
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.views.cost.scale import money_text
from tropigui.ui.widgets.cell_grid import ENTER_KEYS, CellDelegate, CellGrid, Index
from tropigui.ui.widgets.commands.view_commands import CellEditor
from tropigui.ui.widgets.text import plain_tooltip

NAME, RATE, WORK, COST = range(4)
_MOST_ROWS_SHOWN = 6
_Role, _Flag = Qt.ItemDataRole, Qt.ItemFlag


class RateModel(QAbstractTableModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document, self._resources, self._memo = document, document.plan.resources, Memo()
        self._sums = np.zeros((3, len(self._resources)))
        """Each resource's work, quantity and cost."""

    def follow(self) -> None:
        document, schedule = self._document, self._document.solver.schedule
        solved = (schedule.optimum, *cost_inputs(schedule.plan)) if schedule else ()
        self._memo.get("sums", self._add_up, document.plan.resources, *solved)

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self._resources)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else COST + 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        shown = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        return shown | _Flag.ItemIsEditable if index.column() == RATE else shown

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or not NAME <= section <= COST:
            return None
        if role == _Role.ToolTipRole and section == RATE:
            return tr("The cost of an hour, or of one unit of a material")
        titles = [tr("Resource"), *map(fields.title, ("rate", "work", "cost"))]
        titles = [translation.in_case(title, "short") for title in titles]
        return titles[section] if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = index.row(), index.column()
        if role == _Role.EditRole and column == RATE:
            return fields.to_text(self._document.plan, "rate", self._resources.rate[row])
        if role == _Role.TextAlignmentRole and column != NAME:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ToolTipRole:
            return plain_tooltip(self._text(row, column))
        return self._text(row, column) if role == _Role.DisplayRole else None

    def _text(self, row: int, column: int) -> str:
        resources, (work, quantity, cost) = self._resources, self._sums[:, row].tolist()
        if column == NAME:
            return resources.label(row)
        if column != WORK:
            return money_text(x) if (x := resources.rate[row] if column == RATE else cost) else ""
        if unit := resources.material[row]:
            return f"{money_text(quantity * MONEY / WHOLE)} {unit}"
        return tr("{hours} h", hours=hours_number(work, fields.decimal_mark()))

    def _add_up(self) -> None:
        resources, schedule = self._document.plan.resources, self._document.solver.schedule
        sums = np.zeros((3, len(resources)))
        if schedule:
            costs, solved = costs_of(schedule.timeline), schedule.plan.resources
            for k, of_uses in enumerate((costs.work_of_use, costs.uses.amount, costs.cost_of_use)):
                found = costs.by_resource(of_uses, len(solved)).astype(float)
                sums[k] = resources.carried_from(solved, found, 0)
        if is_other := not np.array_equal(resources.key, self._resources.key):
            self.beginResetModel()
        self._resources, self._sums = resources, sums
        if is_other:
            self.endResetModel()
        elif len(resources):
            self.dataChanged.emit(self.index(0, NAME), self.index(len(resources) - 1, COST))


class RateTable(CellGrid, CellEditor):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.rates = document, RateModel(document, self)
        self.set_up(self.rates)
        self.edit_with(CellDelegate(self, self._store))
        self.setAccessibleName(tr("Rates"))
        self.setTabKeyNavigation(False)
        self.setEditTriggers(self.editTriggers() | self.EditTrigger.SelectedClicked)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setSectionResizeMode(NAME, header.ResizeMode.Stretch)
        for column, digits in ((RATE, 7), (WORK, 8), (COST, 10)):
            header.resizeSection(column, self.fontMetrics().horizontalAdvance("0" * digits))
        self.rates.modelReset.connect(self._fit_rows)
        self._fit_rows()

    def copy_cells(self) -> bool:
        lines: dict[int, list[str]] = {}
        for index in sorted(self.selectedIndexes(), key=lambda x: (x.row(), x.column())):
            lines.setdefault(index.row(), []).append(index.data())
        QApplication.clipboard().setText("\n".join(map("\t".join, lines.values())))
        return True

    def paste_cells(self) -> bool:
        """Take a column of rates from the cursor down, or one rate for all selected rows."""
        texts, rows = QApplication.clipboard().text().splitlines(), self._chosen_rows()
        if len(texts) > 1 and rows:
            rows = list(range(rows[0], self.rates.rowCount()))
        self._enter(rows, texts * len(rows) if len(texts) == 1 else texts)
        return True

    def fill_down(self) -> bool:
        if rows := self._chosen_rows():
            self._enter(rows, [self.rates.index(rows[0], RATE).data(_Role.EditRole)] * len(rows))
        return True

    def clear_cells(self) -> bool:
        """Delete, here, clears rates and never removes tasks."""
        self._enter(rows := self._chosen_rows(), [""] * len(rows))
        return True

    def step(self, event: QKeyEvent) -> bool:
        is_down = event.key() in (*ENTER_KEYS, Qt.Key.Key_Down, Qt.Key.Key_Tab)
        row = self.currentIndex().row() + (1 if is_down else -1)
        self.go_to(min(max(row, 0), self.rates.rowCount() - 1), RATE)
        return True

    def _chosen_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def _store(self, index: Index, text: str) -> None:
        set_field(self._document, "resources", index.row(), "rate", text)

    def _enter(self, rows: list[int], texts: list[str]) -> None:
        document, plan = self._document, self._document.plan
        for row, text in zip(rows, texts, strict=False):
            try:
                plan = entered(plan, "resources", row, "rate", text, fields.spelling(plan), None)
            except PlanError as error:
                phrase = tr("The rate of {resource}: {error}. Nothing was changed.")
                document.noticed.emit(
                    phrase.format(resource=plan.resources.label(row), error=error)
                )
                return
        document.edit(setting_name("rate"), plan)

    def _fit_rows(self) -> None:
        rows = min(self.rates.rowCount(), _MOST_ROWS_SHOWN)
        height = rows * self.verticalHeader().defaultSectionSize() + 2 * self.frameWidth()
        self.setFixedHeight(height + self.horizontalHeader().sizeHint().height())
        self.go_to(0, RATE)
