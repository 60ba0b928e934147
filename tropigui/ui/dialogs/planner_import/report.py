"""What an import changed, and which tasks are not on their stored dates.

It is not modal, so that the plan can be looked at beside it.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from tropigui.formats.importing.fidelity import Fidelity, span_text
from tropigui.support.translation import tr
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.widgets.text import PlainLabel, as_sentence, plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_TOP = QModelIndex()
_WIDEST_NAME = 32


class MovedTasks(QAbstractTableModel):
    def __init__(self, fidelity: Fidelity, parent: QWidget) -> None:
        super().__init__(parent)
        self._fidelity = fidelity
        self._titles = tr("Task"), tr("Stored"), tr("Opens"), tr("Likely cause")

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._fidelity.keys)

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else len(self._titles)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        is_title = orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole
        return self._titles[section] if is_title else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        fidelity, row = self._fidelity, index.row()
        text = (
            fidelity.labels[row],
            span_text(fidelity.stored, row),
            span_text(fidelity.opened, row),
            as_sentence(fidelity.causes[row]),
        )[index.column()]
        return text if role == Role.DisplayRole else plain_tooltip(text)


class ImportReport(QDialog):
    def __init__(
        self, parent: QWidget, document: Document, fidelity: Fidelity, changes: Sequence[str]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Import Report"))
        self._document, self._fidelity = document, fidelity
        self.headline = PlainLabel(fidelity.headline(), wrap=True)
        font = self.headline.font()
        font.setBold(True)
        self.headline.setFont(font)
        self.table = QTableView(self)
        self.cause = PlainLabel(wrap=True)
        self.changes = QPlainTextEdit("\n".join(f"• {change}" for change in changes), self)
        self.changes.setReadOnly(True)
        self.changes.setTabChangesFocus(True)
        self.select_all = QPushButton(tr("&Select These Tasks"), self, autoDefault=False)
        self._set_up_table()
        self._lay_out(bool(changes))
        self.select_all.clicked.connect(self.table.selectAll)
        self.table.selectionModel().selectionChanged.connect(self._select_in_plan)
        self.finished.connect(self.deleteLater)
        document.changed.connect(self._close_with_its_plan)

    def _close_with_its_plan(self, change: Change) -> None:
        if change.is_new_plan:
            self.reject()

    def _set_up_table(self) -> None:
        table = self.table
        table.setModel(MovedTasks(self._fidelity, self))
        table.setAccessibleName(tr("Tasks that are not on their stored dates"))
        table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        table.setTabKeyNavigation(False)
        table.setWordWrap(False)
        table.verticalHeader().hide()
        table.horizontalHeader().setResizeContentsPrecision(50)
        for column in range(3):
            table.resizeColumnToContents(column)
        widest = self.fontMetrics().averageCharWidth() * _WIDEST_NAME
        table.setColumnWidth(0, min(table.columnWidth(0), widest))
        table.horizontalHeader().setStretchLastSection(True)
        table.horizontalHeader().setHighlightSections(False)

    def _lay_out(self, has_changes: bool) -> None:
        has_moved, metrics = len(self._fidelity.keys) > 0, self.fontMetrics()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.addButton(self.select_all, QDialogButtonBox.ButtonRole.ActionRole)
        buttons.button(QDialogButtonBox.StandardButton.Close).setDefault(True)
        buttons.rejected.connect(self.reject)
        caption = PlainLabel(tr("What was &changed or left out:"))
        caption.setBuddy(self.changes)
        layout = QVBoxLayout(self)
        for widget, stretch, is_shown in (
            (self.headline, 0, True),
            (self.table, 1, has_moved),
            (self.cause, 0, has_moved),
            (caption, 0, has_changes),
            (self.changes, 1, has_changes),
            (buttons, 0, True),
        ):
            layout.addWidget(widget, stretch)
            widget.setVisible(is_shown)
        self.select_all.setVisible(has_moved)
        columns, lines = (165 if has_moved else 100), 6 + 12 * (has_moved + has_changes)
        self.resize(metrics.averageCharWidth() * columns, metrics.height() * lines)

    def _select_in_plan(self) -> None:
        fidelity, plan = self._fidelity, self._document.plan
        is_picked = np.zeros(len(fidelity.keys), bool)
        selection = self.table.selectionModel().selection()
        for k in range(selection.count()):
            is_picked[selection.at(k).top() : selection.at(k).bottom() + 1] = True
        causes = fidelity.causes[is_picked]
        self.cause.setText(f"{as_sentence(causes[0])}." if len(causes) == 1 else "")
        self._document.select(Selection.of(plan, plan.tasks.rows_of(fidelity.keys[is_picked])))
