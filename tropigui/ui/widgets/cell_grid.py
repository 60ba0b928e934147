"""A grid that is typed into like a spreadsheet. A refused entry stays in its cell."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QTableView, QWidget

from tropigui.ui.widgets.value_edit import ValueEdit

Index = QModelIndex | QPersistentModelIndex
TAB_KEYS = (Qt.Key.Key_Tab, Qt.Key.Key_Backtab)
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_LEAVING_KEYS = (*TAB_KEYS, *ENTER_KEYS, Qt.Key.Key_Up, Qt.Key.Key_Down)


class CellEdit(ValueEdit):
    leaving = Signal(object)
    """A key asks to commit the text and move on. Carries the `QKeyEvent`."""

    def __init__(self, commit: Callable[[str], None], parent: QWidget) -> None:
        super().__init__(commit, parent)
        self.textChanged.connect(self._mark_modified)

    def show_value(self, text: str, force: bool = False) -> None:
        before = self.text()
        super().show_value(text, force)
        if self.text() != before:
            self.setModified(False)

    def event(self, event: QEvent) -> bool:
        """Tab would move the focus, and Alt+Down be a shortcut, before `keyPressEvent` saw them."""
        is_ours = isinstance(event, QKeyEvent) and event.key() in _LEAVING_KEYS
        if not is_ours or event.type() == QEvent.Type.KeyRelease:
            return super().event(event)
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            self._press(event)
        event.accept()
        return True

    def _press(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier:
            for picker in self.actions():
                picker.trigger()
        else:
            self.leaving.emit(event)

    def _mark_modified(self) -> None:
        """Text that a screen reader or a script sets counts as typed."""
        self.setModified(True)

    def _set_problem(self, problem: str) -> None:
        """The grid says it, in place of a tooltip that would fade."""
        self.problem = problem
        self.setAccessibleDescription(problem)
        self.problem_changed.emit(problem)
        self.update()


class CellDelegate(QStyledItemDelegate):
    """A cell's delegate whose editor closes only once the text is taken or abandoned."""

    leaving = Signal(object)
    opened = Signal(object)
    """Carries the index of the cell that now has `editor`."""
    closed = Signal()
    entry_lost = Signal(str)
    """A cell was left while its entry was refused, for this reason."""

    def __init__(self, grid: QTableView, commit: Callable[[Index, str], None]) -> None:
        """`commit` may raise `PlanError`."""
        super().__init__(grid)
        self.editor: CellEdit | None = None
        self._store = commit
        self._committing = False

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        self.editor = editor = CellEdit(partial(self._commit, QPersistentModelIndex(index)), parent)
        editor.leaving.connect(self.leaving)
        editor.accepted.connect(self.close_editor)
        editor.abandoned.connect(self.close_editor)
        self.opened.emit(index)
        return editor

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self.editor:
            self._let_go()
        super().destroyEditor(editor, index)

    def close_editor(self) -> str | None:
        """Close the editor, and return what was typed in it and never committed."""
        if not (editor := self.editor):
            return None
        typed = editor.text() if editor.isModified() and not self._committing else None
        self._let_go()
        self.closeEditor.emit(editor, QStyledItemDelegate.EndEditHint.NoHint)
        return typed

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if self.editor and not self._committing and not self.editor.isModified():
            self.editor.show_value(index.data(Qt.ItemDataRole.EditRole))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """Qt calls this when something else moves the cursor, and then closes the editor."""
        if (open_editor := self.editor) and open_editor.isModified():
            self._let_go()
            open_editor.setModified(True)
            if not open_editor.submit():
                open_editor.setModified(False)
                self.entry_lost.emit(open_editor.problem)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Qt's own filter would close the editor on a bad entry."""
        return False

    def _commit(self, index: Index, text: str) -> None:
        self._committing = True
        try:
            self._store(index, text)
        finally:
            self._committing = False

    def _let_go(self) -> None:
        assert self.editor
        editor, self.editor = self.editor, None
        editor.blockSignals(True)
        editor.setModified(False)
        self.closed.emit()


class CellGrid(QTableView):
    selects_own_cells = True
    """Whether Select All means the cells here, and not the window's tasks."""

    def set_up(self, model: QAbstractItemModel) -> None:
        self.setModel(model)
        self.setWordWrap(False)
        # To paint a section, Qt would ask the model about each of its selected cells.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(model, self))
        rows = self.verticalHeader()
        rows.setSectionResizeMode(rows.ResizeMode.Fixed)
        rows.setTextElideMode(Qt.TextElideMode.ElideRight)

    def edit_with(self, delegate: CellDelegate) -> None:
        self.delegate = delegate
        self.setItemDelegate(delegate)
        delegate.leaving.connect(self._leave_editor)

    def begin_editing(self) -> None:
        """Open an editor in the cell with the cursor, or go back to one that was left open."""
        if self.delegate.editor:
            self.delegate.editor.setFocus()
        elif self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
            self.edit(self.currentIndex())

    def finish_editing(self) -> bool:
        """Commit an open editor. On a bad entry it stays open, and the answer is False."""
        editor = self.delegate.editor
        if editor and not editor.submit():
            editor.setFocus()
            return False
        return True

    def step(self, event: QKeyEvent) -> bool:
        """Move as a Tab, Enter or arrow key says. Returns False if Tab has run out of cells."""
        raise NotImplementedError

    def go_to(self, row: int, column: int) -> None:
        flag = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(self.model().index(row, column), flag)

    def event(self, event: QEvent) -> bool:
        asked = isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.SelectAll)
        if asked and self.selects_own_cells and event.type() == QEvent.Type.ShortcutOverride:
            event.accept()
            return True
        return super().event(event)

    def _leave_editor(self, event: QKeyEvent) -> None:
        if self.finish_editing() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.step(event)
