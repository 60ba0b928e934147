"""The statement that the matrices illustrate. Each of its terms is selected like a cell."""

from __future__ import annotations

import math
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from tropigui.analysis.matrices.lemma import Lemma, lemma_of
from tropigui.schedule.result import Result, chain_of_result
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.views.maths.lemma_lines import LemmaLine, lemma_lines
from tropigui.ui.views.maths.matrix_cells import Meaning
from tropigui.ui.views.maths.model import shown_number


class LemmaPage(QTableWidget):
    changed = Signal()
    """The lines have changed, or which of them is current."""

    def __init__(self, document: Document) -> None:
        super().__init__(0, 3)
        self._document, self._lemma = document, DerivedResult[Lemma](self)
        self._lemma.changed.connect(self._show)
        self._result: Result | None = None
        self._lines: list[LemmaLine] = []
        self.setAccessibleName(tr("Lemma 2"))
        self.setHorizontalHeaderLabels([tr("Term"), tr("Value"), tr("Meaning")])
        self.setEditTriggers(self.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(self.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.ContiguousSelection)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setStretchLastSection(True)
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.currentCellChanged.connect(self.changed)

    @property
    def problem(self) -> str:
        return self._lemma.problem

    def follow(self, result: Result | None) -> None:
        """Show the lemma for a result. One that poses the same problem as the last is free."""
        self._result = result
        if not (result and len(result.plan.tasks)):
            self._lemma.forget()
            self._lines = []
            self.setRowCount(0)
        elif self._lemma.request(chain_of_result(result), partial(lemma_of, result)):
            self._lines = []

    def meaning(self) -> Meaning | None:
        if not (self._result and 0 <= self.currentRow() < len(self._lines)):
            return None
        (formula, term, text, _), plan = self._lines[self.currentRow()], self._result.plan
        if term is None or math.isinf(term.value):
            return Meaning(f"{formula}. {text}.", Selection())
        amount = plan.units.words(int(term.value))
        return Meaning(f"{formula}: {amount}. {text}.", Selection.of(plan, term.tasks, term.links))

    def copy_lines(self) -> None:
        rows = sorted({index.row() for index in self.selectedIndexes()}) or range(self.rowCount())
        cells = ([self.model().index(row, k).data() for k in range(3)] for row in rows)
        QGuiApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in cells))

    def _show(self) -> None:
        if not (result := self._result) or not (lemma := self._lemma.value):
            self.changed.emit()
            return
        self._lines, bold = lemma_lines(result, lemma), self.font()
        bold.setBold(True)
        self.setRowCount(len(self._lines))
        for row, line in enumerate(self._lines):
            value = shown_number(line.term.value, result.plan.units) if line.term else "–"
            for column, text in enumerate((line.formula, value, line.meaning)):
                item = QTableWidgetItem(text)
                if line.is_verdict:
                    item.setFont(bold)
                self.setItem(row, column, item)
        self.changed.emit()
