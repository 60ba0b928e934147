"""The fields of the chosen resources that their table has no room for."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from tropigui.plan.model.fields import Resources, fields_of
from tropigui.plan.model.own_columns import own_name
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.document.document import Change, Document
from tropigui.ui.widgets.text import PlainLabel
from tropigui.ui.widgets.value_edit import ValueEdit

_OWN_TITLE_LETTERS = 6


class ResourceForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._keys = document, np.empty(0, np.int64)
        self._hints = {
            "calendar": tr("None of its own"),
            "away": tr("Such as 17 to 21 May"),
            "rate": tr("For an hour, or a unit"),
            "material": tr("Its unit, such as kg"),
        }
        self.editors = {name: ValueEdit(partial(self._store, name)) for name in self._hints}
        self.titles: dict[str, PlainLabel] = {}
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, editor in self.editors.items():
            title = fields_of(Resources)[name].title
            editor.setAccessibleName(title)
            self.titles[name] = PlainLabel(title, quiet=True)
            layout.addRow(self.titles[name], editor)
        self.own_column, self.own_value = QComboBox(), ValueEdit(self._store_own)
        """One row serves all the own columns, of which there may be hundreds."""
        self.own_column.setAccessibleName(tr("Own columns"))
        self.own_column.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.own_column.setMinimumContentsLength(_OWN_TITLE_LETTERS)
        self.own_column.activated.connect(lambda: self._fill(True))
        layout.addRow(self.own_column, self.own_value)
        self._layout = layout
        self._list_own()
        document.changed.connect(self._follow_plan)

    def show_rows(self, rows: Ints) -> None:
        """Show some resources. What was being typed goes to those that it was typed for."""
        keys = self._document.plan.resources.key[rows]
        if is_other := not np.array_equal(keys, self._keys):
            for editor in (*self.editors.values(), self.own_value):
                editor.submit()
        self._keys = keys
        self._fill(is_other)

    def _follow_plan(self, change: Change) -> None:
        before, after = change.before, change.after
        if "columns" in change.settings:
            self._list_own()
        if before.resources is not after.resources or before.calendars is not after.calendars:
            self._fill(False)

    def _list_own(self) -> None:
        place, columns = self.own_column.currentIndex(), self._document.plan.columns
        self.own_column.clear()
        for column in columns:
            self.own_column.addItem(column.name, own_name(column.name))
        self.own_column.setCurrentIndex(place if 0 <= place < len(columns) else 0)
        self._layout.setRowVisible(self.own_value, bool(columns))
        self._fill(True)

    def _fill(self, force: bool) -> None:
        plan = self._document.plan
        rows = plan.resources.rows_of(self._keys)
        self.setEnabled(bool(len(rows)))
        self.editors["calendar"].offer_choices(plan.calendars)
        self._name_rate(is_hourly=not any(plan.resources.material[rows]))
        self.own_value.setAccessibleName(self.own_column.currentText())
        own = {self.own_column.currentData(): self.own_value} if plan.columns else {}
        for name, editor in (self.editors | own).items():
            text = fields.shared_text(plan, "resources", rows, name) if len(rows) else ""
            editor.setPlaceholderText(
                tr("Several values") if text is None else self._hints.get(name, "")
            )
            editor.show_value(text or "", force)

    def _name_rate(self, is_hourly: bool) -> None:
        """Once a rate is typed, no hint says what it is for."""
        title = tr("Hourly rate") if is_hourly else fields_of(Resources)["rate"].title
        self.titles["rate"].setText(title)

    def _store_own(self, text: str) -> None:
        self._store(self.own_column.currentData(), text)

    def _store(self, name: str, text: str) -> None:
        if len(rows := self._document.plan.resources.rows_of(self._keys)):
            set_field(self._document, "resources", rows, name, text)
            self._fill(False)
