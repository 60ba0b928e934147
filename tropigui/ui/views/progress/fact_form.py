"""The facts of the selected tasks, beside the list of what is due."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from tropigui.columns.computed import PERCENT
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.document.document import Document
from tropigui.ui.widgets.text import PlainLabel
from tropigui.ui.widgets.value_edit import ValueEdit

_FIELDS = ("actual_start", "actual_finish", "remaining", PERCENT)


class FactForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._keys: Ints = np.empty(0, np.int64)
        self.heading = PlainLabel()
        self.heading.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.editors = {name: ValueEdit(partial(self._store, name)) for name in _FIELDS}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(2)
        grid.addWidget(self.heading, 0, 0, 1, 2)
        for place, (name, editor) in enumerate(self.editors.items()):
            row, column = divmod(place, 2)
            editor.setAccessibleName(fields.title(name))
            grid.addWidget(PlainLabel(fields.title(name), quiet=True), 1 + 2 * row, column)
            grid.addWidget(editor, 2 + 2 * row, column)
        document.changed.connect(self._show)
        document.selection_changed.connect(self._show)

    def showEvent(self, event: object) -> None:
        self._show()

    def _show(self) -> None:
        if not self.isVisible():
            return
        plan = self._document.plan
        rows = self._document.selection.task_rows(plan)
        are_others = not np.array_equal(plan.tasks.key[rows], self._keys)
        self._keys = plan.tasks.key[rows]
        several = tr_n("{count:,} task", "{count:,} tasks", len(rows))
        heading = plan.mention(int(rows[0])) if len(rows) == 1 else several
        self.heading.setText(heading if len(rows) else tr("Select a task to type what it did"))
        for name, editor in self.editors.items():
            text = fields.shared_text(plan, "tasks", rows, name) if len(rows) else ""
            editor.setEnabled(len(rows) > 0)
            editor.setPlaceholderText(tr("Mixed") if text is None else "")
            editor.show_value(text or "", force=are_others)
            editor.offer_dates(plan.calendar if name in fields.POINT_FIELDS else None)

    def _store(self, name: str, text: str) -> None:
        plan = self._document.plan
        set_field(self._document, "tasks", plan.tasks.rows_of(self._keys), name, text)
