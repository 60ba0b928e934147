"""A small dialog of fields, which stays open and says why if what was typed is refused."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from tropigui.support.errors import PlanError
from tropigui.ui.widgets.text import PlainLabel, as_sentence

_WIDTH_IN_LINES = 22


class FormDialog(QDialog):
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
