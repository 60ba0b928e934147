"""A form over the selected tasks, phases or links, built from the table of columns."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QWidget

from tropigui.columns.column import Column
from tropigui.columns.computed import PERCENT
from tropigui.columns.sections import TITLES, section_of
from tropigui.columns.table import columns_of
from tropigui.plan import edits
from tropigui.plan.model.columns import Columns
from tropigui.plan.model.fields import Kind
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_field, setting_name
from tropigui.ui.document.document import Change, Document
from tropigui.ui.inspector.fields.editors import (
    Editor,
    FieldEdit,
    FieldRow,
    FigureLabel,
    FlagBox,
    LinkTypeBox,
    NotesEdit,
)
from tropigui.ui.inspector.section import Section, link_button, stack
from tropigui.ui.widgets.text import Callout, plain_tooltip

_OPEN_AT_FIRST = ("time", "links", "resources", "own")


def is_uniform(values: NDArray[Any]) -> bool:
    return bool((values == values[:1]).all())


def _tab_stops(widget: QWidget) -> Iterator[QWidget]:
    """From top to bottom. Qt would take them in the order in which they were made."""
    if widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
    elif layout := widget.layout():
        for item in filter(None, map(layout.itemAt, range(layout.count()))):
            if inner := item.widget():
                yield from _tab_stops(inner)


def _matters(column: Column, plan: PlanData) -> bool:
    """Whether an empty row is worth its room. Most stated ones are how their feature begins."""
    if column.name == "ignore_resource_calendars":
        return plan.resources.has("calendar") or plan.resources.has("away")
    return not column.figure or column.name == PERCENT or column.in_use(plan)


class Form(QWidget):
    PART: ClassVar[str]
    """Which of the plan's `TABLES` it shows rows of."""
    SELDOM: ClassVar[tuple[str, ...]] = ()
    """The columns that wait behind "more" until they have a value."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.keys: Ints = np.empty(0, np.int64)
        """The items that the editors show, and that what is typed is meant for."""
        self.editors: dict[str, Editor] = {}
        self.problems: dict[str, Callout] = {}
        self.sections: dict[str, Section] = {}
        self.more_button = link_button()
        self._shows_all = False
        self._columns: dict[str, Column] = {}
        self._field_rows: dict[str, QWidget] = {}
        self._rows: tuple[Ints, Ints] | None = None
        self._built_for: object = None
        self._holders: dict[str, QWidget] = {}
        self._layout = stack(self, spacing=0)
        self.more_button.clicked.connect(self._show_all)
        self.hide()

    def title(self) -> str:
        raise NotImplementedError

    def subtitle(self) -> tuple[str, str]:
        """Return the line under the title, and any rich text that ends it."""
        return "", ""

    def listed(self, plan: PlanData) -> list[Column]:
        """Return the columns that get a row, in order."""
        return [x for x in columns_of(plan, self.PART).values() if x.field or x.own]

    def figure_text(self, column: Column, rows: Ints) -> str | None:
        """Return the text that these rows share in a computed column, or None if they differ."""
        raise NotImplementedError

    def is_shown_above(self, field: str, rows: Ints) -> bool:
        """Whether another section shows this field's value, so that its row can stay tucked."""
        return False

    def store(self, rows: Ints, field: str, text: str) -> None:
        """Set a field as one undo step, or raise `PlanError`."""
        set_field(self.document, self.PART, rows, field, text)

    def add_section(self, name: str, title: str, *widgets: QWidget, is_open: bool = True) -> None:
        self.sections[name] = section = Section(name, title, *widgets, is_open=is_open)
        section.heading.toggled.connect(self.show_results)
        self._layout.addWidget(section)

    def add_field_sections(self, **further: list[QWidget]) -> None:
        """Add the columns' sections, each with its `further` widgets under its fields."""
        further["time"] = [*further.get("time", []), self.more_button]
        for name, title in TITLES.items():
            self._holders[name] = holder = QWidget()
            stack(holder, spacing=theme.TIGHT)
            holder.hide()
            widgets = further.get(name, [])
            self.add_section(name, tr(title), holder, *widgets, is_open=name in _OPEN_AT_FIRST)

    def table(self, plan: PlanData) -> Columns:
        table: Columns = getattr(plan, self.PART)
        return table

    def rows_in(self, plan: PlanData) -> Ints:
        table = self.table(plan)
        if self._rows is None or self._rows[0] is not table.key:
            self._rows = table.key, table.rows_of(self.keys)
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
        self.show_fields(force=True)

    def follow(self, change: Change) -> None:
        """Take in an edit. A step of the slider touches no field."""
        if change.task_columns or change.link_columns or change.settings - {"at"}:
            self.show_fields()

    def show_results(self) -> None:
        """Follow the solver. This runs at every step of the slider, so only for what is open."""
        self._show(x for x in self._columns.values() if x.figure and self._is_open(x))

    def show_fields(self, force: bool = False) -> None:
        if len(self.keys):
            self._build()
            self._show((x for x in self._columns.values() if not x.figure), force)
            plan = self.document.plan
            used = {section_of(x) for x in self._columns.values() if _matters(x, plan)}
            for name in TITLES.keys() - {"links"}:
                self.sections[name].setVisible(name in used)

    def _is_open(self, column: Column) -> bool:
        return self.sections[section_of(column)].heading.isChecked()

    def _show(self, columns: Iterable[Column], force: bool = False) -> None:
        plan = self.document.plan
        if not len(rows := self.rows_in(plan)):
            return
        for column in columns:
            name, editor = column.name, self.editors[column.name]
            is_tucked = not self._shows_all if name in self.SELDOM else not _matters(column, plan)
            if column.figure:
                is_shown = not is_tucked
                text = self.figure_text(column, rows) if is_shown else ""
                editor.setEnabled(bool(column.store) or not self.document.solver.outdated)
            else:
                text = fields.shared_text(plan, self.PART, rows, name)
                is_shown = not is_tucked or (text != "" and not self.is_shown_above(name, rows))
                editor.setEnabled(name != "id" or len(rows) == 1)
            editor.show_shared(text, force)
            self._field_rows[name].setVisible(is_shown or editor.hasFocus())
            if isinstance(editor, FieldEdit) and name in fields.POINT_FIELDS:
                editor.offer_dates(plan.calendar)
            elif isinstance(editor, FieldEdit) and column.field and column.field.names:
                editor.offer_choices(column.field.names)
            elif isinstance(editor, FieldEdit):
                editor.offer_choices(*fields.choices(plan, name))
        count = sum(self._field_rows[name].isHidden() for name in self.SELDOM)
        more = tr_n("+ {count} more field", "+ {count} more fields", count)
        self.more_button.setText(tr("− Fewer fields") if self._shows_all else more)
        self.more_button.setVisible(bool(count) or self._shows_all)

    def _show_all(self) -> None:
        self._shows_all = not self._shows_all
        self.show_fields()
        self.show_results()

    def _build(self) -> None:
        """Give each column its row, on first need and when the plan's own columns change."""
        plan = self.document.plan
        if plan.columns == self._built_for:
            return
        self._built_for, wanted = plan.columns, {x.name: x for x in self.listed(plan)}
        for name in [name for name, column in self._columns.items() if column.own]:
            del self.editors[name], self._columns[name]
            for widget in filter(None, (self._field_rows.pop(name), self.problems.pop(name, None))):
                widget.hide()
                widget.deleteLater()
        for name, column in wanted.items():
            if name not in self._columns:
                self._add(column)
        for first, second in pairwise(_tab_stops(self)):
            self.setTabOrder(first, second)

    def _add(self, column: Column) -> None:
        name, section = column.name, section_of(column)
        editor = self.editors[name] = self._editor_for(column)
        row = editor if name == "notes" else FieldRow(column.title, editor)
        row.setAccessibleName(column.title)
        row.setToolTip(plain_tooltip(column.explanation))
        self._columns[name], self._field_rows[name] = column, row
        layout = self._holders[section].layout()
        assert layout
        layout.addWidget(row)
        if isinstance(editor, FieldEdit):
            problem = self.problems[name] = Callout(alarm=True)
            layout.addWidget(problem)
            editor.problem_changed.connect(problem.say)
        self._holders[section].show()

    def _editor_for(self, column: Column) -> Editor:
        name, kind = column.name, column.field and column.field.kind
        commit = partial(self._commit, name)
        if not column.store:
            return FigureLabel()
        if name == "notes":
            notes = NotesEdit()
            notes.typed.connect(partial(self._store_notes, notes))
            return notes
        if kind is Kind.LINK_TYPE:
            box = LinkTypeBox()
            box.activated.connect(lambda: commit(box.currentData()))
            return box
        if kind is Kind.FLAG or (column.own and column.own.type == "flag"):
            flag = FlagBox()
            flag.clicked.connect(lambda ticked: commit(tr("Yes") if ticked else ""))
            return flag
        blanks = {
            "remaining": tr("the rest"),
            "calendar": tr("the usual"),
            "held": tr("not held"),
        }
        is_bound = column.field and column.field.loose
        return FieldEdit(commit, tr("any") if is_bound else blanks.get(name, ""))

    def _store_notes(self, notes: NotesEdit, text: str) -> None:
        plan = self.document.plan
        noted = edits.set_values(plan, self.PART, self.rows_in(plan), notes=text)
        self.document.edit(setting_name("notes"), noted, notes.gesture)

    def _commit(self, field: str, text: str) -> None:
        if len(rows := self.rows_in(self.document.plan)):
            self.store(rows, field, text)
            self._show([self._columns[field]], force=True)

    def _deliver(self, keys: Ints, field: str, text: str) -> None:
        try:
            if len(rows := self.table(self.document.plan).rows_of(keys)) and field in self._columns:
                self.store(rows, field, text)
        except PlanError as error:
            title = self._columns[field].title
            self.document.noticed.emit(
                tr("{fields} was not changed: {error}", fields=title, error=error)
            )
