"""The choice among the projects of one file."""

from __future__ import annotations

from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from tropigui.support.translation import tr
from tropigui.ui.widgets.text import PlainLabel

Button = QDialogButtonBox.StandardButton


class ProjectChoiceDialog(QDialog):
    def __init__(self, parent: QWidget, file_name: str, titles: Mapping[str, str]) -> None:
        """`titles` are by the projects' names. All are chosen at first."""
        super().__init__(parent)
        self.setWindowTitle(tr("Choose Projects"))
        self._names = list(titles)
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Projects"))
        for name, title in titles.items():
            item = QListWidgetItem(name if title == name else f"{name}: {title}", self.list)
            item.setCheckState(Qt.CheckState.Checked)
        self.buttons = QDialogButtonBox(Button.Open | Button.Cancel)
        for text, is_chosen in ((tr("&All"), True), (tr("&None"), False)):
            button = self.buttons.addButton(text, QDialogButtonBox.ButtonRole.ResetRole)
            button.clicked.connect(lambda _=False, is_chosen=is_chosen: self._choose_all(is_chosen))
        question = tr("{file_name} holds several projects. Those that you choose open as one plan.")
        layout = QVBoxLayout(self)
        for widget in (
            PlainLabel(question.format(file_name=file_name), wrap=True),
            self.list,
            self.buttons,
        ):
            layout.addWidget(widget)
        self.buttons.button(Button.Open).setDefault(True)
        self.resize(self.fontMetrics().averageCharWidth() * 75, self.fontMetrics().height() * 26)
        self.list.itemChanged.connect(self._allow_opening)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    @property
    def chosen(self) -> tuple[str, ...]:
        return tuple(name for row, name in enumerate(self._names) if self._is_chosen(row))

    def _is_chosen(self, row: int) -> bool:
        return self.list.item(row).checkState() == Qt.CheckState.Checked

    def _choose_all(self, is_chosen: bool) -> None:
        state = Qt.CheckState.Checked if is_chosen else Qt.CheckState.Unchecked
        self.list.itemChanged.disconnect(self._allow_opening)
        for row in range(self.list.count()):
            self.list.item(row).setCheckState(state)
        self.list.itemChanged.connect(self._allow_opening)
        self._allow_opening()

    def _allow_opening(self) -> None:
        self.buttons.button(Button.Open).setEnabled(bool(self.chosen))
