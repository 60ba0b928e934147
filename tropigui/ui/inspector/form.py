"""A form over the selected tasks or links: what the two have in common."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QWidget

from tropigui.columns.table import column_named
from tropigui.plan.model.columns import Columns
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.field_edits import FieldEdit, LinkTypeBox, NotesEdit
from tropigui.ui.widgets.text import Callout, Paragraph, PlainLabel


def is_uniform(values: NDArray[Any]) -> bool:
    return bool((values == values[:1]).all())


class Form(QWidget):
    PART: ClassVar[str]
    """Which of the plan's `TABLES` it shows rows of."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.keys: Ints = np.empty(0, np.int64)
        """The items that the editors show, and that what is typed is meant for."""
        self.editors: dict[str, FieldEdit | NotesEdit | LinkTypeBox] = {}
        self.problems: dict[str, Callout] = {}
        self._rows_of_fields: dict[str, QHBoxLayout] = {}
        self.heading = Paragraph(bold=True)
        self._rows: tuple[Ints, Ints] | None = None
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.setVerticalSpacing(4)
        self._form.addRow(self.heading)

    def columns(self, plan: PlanData) -> Columns:
        table: Columns = getattr(plan, self.PART)
        return table

    def store(self, rows: Ints, field: str, text: str) -> None:
        """Set a field as one undo step, or raise `PlanError`."""
        raise NotImplementedError

    def show_results(self) -> None:
        """Follow the solver. This runs at every step of the slider."""
        raise NotImplementedError

    def rows_in(self, plan: PlanData) -> Ints:
        columns = self.columns(plan)
        if self._rows is None or self._rows[0] is not columns.key:
            self._rows = columns.key, columns.rows_of(self.keys)
        return self._rows[1]

    def turn_to(self, keys: Ints) -> None:
        """Show other items. What was being typed still goes to those that it was typed for."""
        if np.array_equal(keys, self.keys):
            return
        for field, editor in self.editors.items():
            if isinstance(editor, FieldEdit) and editor.isModified():
                editor.setModified(False)
                # Later, because the selection also changes in the middle of an undo.
                QTimer.singleShot(0, self, partial(self._deliver, self.keys, field, editor.text()))
        self.keys, self._rows = keys, None
        self.show_fields(self.editors, force=True)

    def show_fields(self, names: Iterable[str], force: bool = False) -> None:
        plan = self.document.plan
        rows = self.rows_in(plan)
        for field in self.editors.keys() & names if len(rows) else ():
            editor, (shared, is_used) = self.editors[field], self.state_of(field, rows)
            editor.show_shared(shared, force)
            self._form.setRowVisible(self._rows_of_fields[field], is_used or editor.hasFocus())
            if isinstance(editor, FieldEdit) and field in fields.POINT_FIELDS:
                editor.offer_dates(plan.calendar)
            elif isinstance(editor, FieldEdit):
                editor.offer_choices(*fields.choices(plan, field))

    def state_of(self, field: str, rows: Ints) -> tuple[str | None, bool]:
        """The text that these rows share, if any, and whether the plan has a use for the field."""
        plan = self.document.plan
        is_used = column_named(plan, field, self.PART).in_use(plan)
        return fields.shared_text(plan, self.PART, rows, field), is_used

    def add_field(self, field: str, blank: str = "", button: QWidget | None = None) -> FieldEdit:
        """Add a typed field, perhaps with a button beside it, and room for its error."""
        editor = FieldEdit(partial(self._commit, field), blank)
        self.add_editor(field, editor, button)
        problem = self.problems[field] = Callout(alarm=True)
        self._form.addRow(problem)
        self._form.setRowVisible(problem, False)
        editor.problem_changed.connect(problem.say)
        editor.problem_changed.connect(self._show_problems)
        return editor

    def add_editor(
        self, field: str, editor: FieldEdit | NotesEdit | LinkTypeBox, button: QWidget | None = None
    ) -> None:
        self.editors[field] = editor
        editor.setAccessibleName(fields.title(field))
        row = self._rows_of_fields[field] = QHBoxLayout()
        for widget in filter(None, (editor, button)):
            row.addWidget(widget)
        self._form.addRow(fields.title(field), row)

    def add_wide(self, widget: QWidget) -> None:
        self._form.addRow(widget)

    def add_result(self, title: str) -> Paragraph:
        value = Paragraph()
        value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._form.addRow(PlainLabel(title, quiet=True), value)
        return value

    def _show_problems(self) -> None:
        for problem in self.problems.values():
            self._form.setRowVisible(problem, bool(problem.text()))

    def _commit(self, field: str, text: str) -> None:
        if len(rows := self.rows_in(self.document.plan)):
            self.store(rows, field, text)
            self.show_fields([field], force=True)

    def _deliver(self, keys: Ints, field: str, text: str) -> None:
        try:
            if len(rows := self.columns(self.document.plan).rows_of(keys)):
                self.store(rows, field, text)
        except PlanError as error:
            notice = tr(
                "{fields} was not changed: {error}", fields=fields.title(field), error=error
            )
            self.document.noticed.emit(notice)
