"""Editing in place. The editor closes only once its text is taken or abandoned."""

from __future__ import annotations

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from tropigui.plan.errors import PlanError
from tropigui.ui.tables import wording
from tropigui.ui.tables.blocks import Blocks
from tropigui.ui.tables.editor import CellEdit, CellNote
from tropigui.ui.tables.model import Index, SheetModel

_NARROWEST_EDITOR = 9  # Characters.
_EDITOR_WIDTHS = {"predecessors": 36, "notes": 36}


class CellDelegate(QStyledItemDelegate):
    leaving = Signal(object)

    def __init__(self, table: QTableView, model: SheetModel, blocks: Blocks) -> None:
        super().__init__(table)
        self.editor: CellEdit | None = None
        self.note = CellNote(table)
        self._table, self._model, self._blocks = table, model, blocks
        self._committing = False

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column = self._model.columns[index.column()]
        self.editor = editor = CellEdit(self._commit, parent)
        editor.setAccessibleName(wording.title(column.field))
        editor.offer_dates(self._model.sheet.plan.calendar if column.is_date else None)
        editor.leaving.connect(self.leaving)
        editor.accepted.connect(self.close_editor)
        editor.abandoned.connect(self.close_editor)
        editor.textChanged.connect(self._explain)
        editor.problem_changed.connect(self._explain)
        self._model.keep_steady(True)
        return editor

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self.editor:
            self._let_go()
        super().destroyEditor(editor, index)

    def close_editor(self) -> str | None:
        """Returns what was typed in it and never committed, if anything."""
        if not (editor := self.editor):
            return None
        typed = editor.text() if editor.isModified() and not self._committing else None
        self._let_go()
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        return typed

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if self.editor and not self._committing:
            self.editor.show_value(index.data(Qt.ItemDataRole.EditRole))
            self._explain()

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Qt calls this when something else moves the cursor, and then closes the editor."""
        if self.editor and self.editor.isModified():
            self.editor.setModified(False)
            model.setData(index, self.editor.text())

    def updateEditorGeometry(
        self, editor: QWidget, option: QStyleOptionViewItem, index: Index
    ) -> None:
        field, rect = self._model.columns[index.column()].field, self._table.visualRect(index)
        room, letter = self._table.viewport().width(), editor.fontMetrics().horizontalAdvance("0")
        wanted = min(letter * _EDITOR_WIDTHS.get(field, _NARROWEST_EDITOR), room - rect.left())
        rect.setWidth(max(rect.width(), wanted))
        editor.setGeometry(rect)
        self.place_note()

    def place_note(self) -> None:
        if self.editor:
            self.note.place_beside(self.editor)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt's own filter would close the editor on a bad entry."""
        return False

    def _commit(self, text: str) -> None:
        self._committing = True
        try:
            self._blocks.enter(text)
        finally:
            self._committing = False

    def _let_go(self) -> None:
        assert self.editor
        editor, self.editor = self.editor, None
        editor.blockSignals(True)
        editor.setModified(False)
        self.note.hide()
        self._model.keep_steady(False)

    def _explain(self) -> None:
        if not self.editor:
            return
        if self.editor.problem:
            self.note.say(self.editor.problem, is_problem=True)
        else:
            count = len(self._blocks.entered_rows())
            many = self.tr("Sets all {} selected rows.").format(count) if count > 1 else ""
            self.note.say("\n".join(filter(None, (self._meaning(self.editor.text()), many))))
        self.place_note()

    def _meaning(self, text: str) -> str:
        index, sheet = self._table.currentIndex(), self._model.sheet
        field = self._model.columns[index.column()].field
        try:
            words = sheet.meaning(self._model.row_at(index.row()), field, text)
        except PlanError:  # It may be half typed.
            return sheet.explanation(field)
        return words if text.strip() else sheet.explanation(field)
