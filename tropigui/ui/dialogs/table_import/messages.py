"""What the import dialog has to say about a table: its errors and notes, and its questions."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import (
    QAbstractListModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtWidgets import QButtonGroup, QHBoxLayout, QRadioButton, QWidget

from tropigui.formats.tables.report import Problem, Report
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.widgets.text import PlainLabel, as_sentence, plain_tooltip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()


class MessageModel(QAbstractListModel):
    """Every error of a report, and then its notes."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._report = Report()

    def show_report(self, report: Report) -> None:
        self.beginResetModel()
        self._report = report
        self.endResetModel()

    def problem_at(self, row: int) -> Problem | None:
        return self._report.problems[row] if 0 <= row < len(self._report.problems) else None

    def rowCount(self, parent: Index = _ROOT) -> int:
        return (
            0
            if parent.isValid()
            else len(self._report.problems) + len(self._report.notes.sentences())
        )

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        problem = self.problem_at(index.row())
        if role == Role.ForegroundRole and problem:
            return theme.colors().conflict
        if role not in (Role.DisplayRole, Role.ToolTipRole):
            return None
        if problem:
            text = as_sentence(str(problem))
        else:
            note = self._report.notes.sentences()[index.row() - len(self._report.problems)]
            text = tr("Note: {note}", note=note)
        return text if role == Role.DisplayRole else plain_tooltip(text)


class Question(QWidget):
    """A question about a table. It shows once it is asked, and stays so that it can be changed."""

    answered = Signal(object)

    def __init__(self, answers: dict[str, object], parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._label = PlainLabel(wrap=True)
        self._values = list(answers.values())
        self.buttons = [QRadioButton(text) for text in answers]
        group, layout = QButtonGroup(self), QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._label, 1)
        for number, button in enumerate(self.buttons):
            group.addButton(button, number)
            layout.addWidget(button)
        group.idClicked.connect(self._answer)
        self.hide()

    def ask(self, doubt: Problem | None) -> None:
        if doubt:
            text = as_sentence(f"{doubt}.")
            self._label.setText(text)
            for button in self.buttons:
                button.setAccessibleDescription(text)
            self.show()

    def _answer(self, number: int) -> None:
        self.answered.emit(self._values[number])
