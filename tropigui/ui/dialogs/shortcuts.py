"""Help: every shortcut, read from the menus themselves, and the mouse gestures."""

from __future__ import annotations

from collections.abc import Iterable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMenu,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from tropigui.support.translation import tr


class ShortcutsDialog(QDialog):
    def __init__(self, menus: Iterable[QMenu], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Shortcuts"))
        self.tree = QTreeWidget(columnCount=2)
        self.tree.setHeaderHidden(True)
        self.tree.setAlternatingRowColors(True)
        self.tree.setAccessibleName(self.windowTitle())
        self._add_gestures()
        native = QKeySequence.SequenceFormat.NativeText
        for menu in menus:
            keyed = [action for action in menu.actions() if action.shortcuts()]
            rows = [(self._title(action), action.shortcut().toString(native)) for action in keyed]
            self._add_section(menu.menuAction().iconText(), *rows)
        self.tree.expandAll()
        self.tree.resizeColumnToContents(0)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(self.tree)
        layout.addWidget(buttons)
        self.resize(640, 560)

    def _title(self, action: QAction) -> str:
        """Undo and Redo without the name of the step that they would take now."""
        history = {"undo": tr("Undo"), "redo": tr("Redo")}
        return history.get(action.objectName(), action.iconText())

    def _add_gestures(self) -> None:
        self._add_section(
            tr("In the graph"),
            (tr("Add a task"), tr("Double-click an empty place")),
            (tr("Link two tasks"), tr("Drag from the round handle")),
            (tr("Edit a field or a lag"), tr("Double-click it, or Enter; then Tab")),
            (tr("Select several"), tr("Drag a frame, or Ctrl+click")),
            (tr("Go to a card"), tr("The arrow keys")),
            (tr("Go through cards and links"), tr("Page Down and Page Up")),
            (tr("Move the selection"), tr("Drag, or Ctrl and the arrow keys")),
            (tr("Fold or unfold a phase"), tr("Double-click its heading or card")),
            (tr("Leave a focus"), tr("Escape")),
            (tr("Pan"), tr("Wheel, or drag with the right or middle button")),
            (tr("Zoom"), tr("Ctrl+wheel")),
        )
        self._add_section(
            tr("In the Gantt chart"),
            (tr("Move and hold a bar"), tr("Drag it; Escape cancels")),
            (tr("Move the selected bar"), tr("Shift+Left, Shift+Right")),
            (tr("Release a bar"), tr("Double-click it")),
            (tr("Scroll"), tr("Wheel, or drag the background")),
            (tr("Zoom"), tr("Ctrl+wheel")),
        )
        self._add_section(
            tr("In the tables"),
            (tr("Edit a cell"), tr("Type, or F2; Escape abandons")),
            (tr("Take the entry and stay"), tr("Ctrl+Enter")),
            (tr("Pick a date while editing"), tr("Alt+Down")),
            (tr("Select whole rows"), tr("Shift+Space")),
        )

    def _add_section(self, title: str, *rows: tuple[str, str]) -> None:
        if rows:
            section = QTreeWidgetItem(self.tree, [title])
            font = section.font(0)
            font.setBold(True)
            section.setFont(0, font)
            for row in rows:
                QTreeWidgetItem(section, list(row))
