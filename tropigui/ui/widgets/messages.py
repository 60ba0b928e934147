"""Message boxes and small forms that show plain text, and have no event loop of their own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from tropigui.support.errors import PlanError
from tropigui.ui.widgets.fit_to_screen import fit_to_screen
from tropigui.ui.widgets.text import PlainLabel, as_sentence

_NOTES_IN_VIEW = 8
_WIDTH_IN_LINES = 22


@dataclass(frozen=True)
class Answer:
    button: QMessageBox.StandardButton | str
    """A text makes a button of its own."""
    then: Callable[[], object] | None = None


class FormDialog(QDialog):
    """A few fields to fill in. It stays open, and says why, if what was typed is refused."""

    def __init__(
        self, parent: QWidget, title: str, fields: Mapping[str, QWidget],
        commit: Callable[[], None], hint: str = "",
    ) -> None:  # fmt: skip
        """`fields` go by their labels. `commit` may raise `PlanError`."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(_WIDTH_IN_LINES * self.fontMetrics().height())
        self._commit = commit
        self.remark = PlainLabel(wrap=True)
        self.remark.setText(hint)
        kinds = QDialogButtonBox.StandardButton
        buttons, form = QDialogButtonBox(kinds.Ok | kinds.Cancel), QFormLayout(self)
        for label, field in fields.items():
            form.addRow(label, field)
        form.addRow(self.remark)
        form.addRow(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def accept(self) -> None:
        try:
            self._commit()
        except PlanError as error:
            self.remark.setText(as_sentence(error))
        else:
            super().accept()


def open_dialog(dialog: QDialog) -> None:
    """Show a dialog modally to its window, and delete it when it closes."""
    dialog.finished.connect(dialog.deleteLater)
    fit_to_screen(dialog)
    QDialog.open(dialog)  # A print dialog hides this behind an `open` that needs arguments.


def tell(parent: QWidget, text: str, details: str = "", warning: bool = True) -> QMessageBox:
    icon = QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information
    box = _box(parent, icon, text)
    box.setDetailedText(details)
    box.setStandardButtons(QMessageBox.StandardButton.Ok)
    open_dialog(box)
    return box


def tell_notes(parent: QWidget, heading: str, notes: Sequence[str]) -> None:
    """Report what an import or export changed or left out, if anything."""
    if notes:
        lines = [f"• {note}" for note in notes]
        cut = len(lines) > _NOTES_IN_VIEW
        shown = "\n".join([heading, "", *lines[:_NOTES_IN_VIEW], *["…"] * cut])
        tell(parent, shown, "\n".join(lines) if cut else "", warning=False)


def ask(parent: QWidget, text: str, *answers: Answer) -> QMessageBox:
    """Ask a question. The first answer is the default, and Escape gives the last."""
    box = _box(parent, QMessageBox.Icon.Question, text)
    buttons = [
        box.addButton(answer.button, QMessageBox.ButtonRole.ActionRole)
        if isinstance(answer.button, str)
        else box.addButton(answer.button)
        for answer in answers
    ]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])

    def follow_up() -> None:
        clicked = box.clickedButton()
        answer = answers[buttons.index(clicked) if clicked in buttons else -1]
        if answer.then:
            answer.then()

    box.finished.connect(follow_up)
    open_dialog(box)
    return box


def choose(parent: QWidget, text: str, choices: list[str], then: Callable[[int], object]) -> None:
    """Ask for one of some choices, and call `then` with its index. The text is not the user's."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle("TropiGUI")
    dialog.setLabelText(text)
    dialog.setComboBoxItems(choices)
    dialog.accepted.connect(lambda: then(next(iter(dialog.findChildren(QComboBox))).currentIndex()))
    open_dialog(dialog)


def _box(parent: QWidget, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, "TropiGUI", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box
