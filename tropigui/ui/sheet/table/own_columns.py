"""The commands for the user's own columns, at the top of the menu of columns."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu, QWidget

from tropigui.plan.edits import own_columns
from tropigui.plan.model.own_columns import OWN_TYPES, OwnColumn, own_name
from tropigui.plan.text.field_text import own_text, read_own
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.table.value_menu import add_value_menu
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.commands.menus import Entry, add_entries
from tropigui.ui.widgets.messages import FormDialog
from tropigui.ui.widgets.value_edit import finish_typing


class OwnColumnMenu(QObject):
    def __init__(self, document: Document, table: QWidget, show: Callable[[str], None]) -> None:
        """`show` brings a new column into view."""
        super().__init__(table)
        self._document, self._table, self._show = document, table, show

    def fill(self, menu: QMenu, field: str) -> None:
        """Add the commands for the own column whose title was clicked, or else for each."""
        columns = self._document.plan.columns
        menu.addAction(tr("&Add Column…"), partial(self._ask, None))
        if clicked := next((x for x in columns if own_name(x.name) == field), None):
            menu.addAction(tr("Re&name or Retype Column…"), partial(self._ask, clicked))
            menu.addAction(tr("&Remove Column"), partial(self._remove, clicked))
            menu.addSeparator()
            add_value_menu(menu, tr("&Filter"), self._document, clicked)
            menu.addAction(tr("&Group By It"), partial(self._document.order.group, field))
        elif columns:
            for title, act in (
                (tr("Re&name or Retype Column"), self._ask),
                (tr("&Remove Column"), self._remove),
            ):
                add_entries(menu.addMenu(title), [Entry(x.name, partial(act, x)) for x in columns])
        menu.addSeparator()

    def _ask(self, column: OwnColumn | None) -> None:
        finish_typing(self._table.window())
        name, kind = QLineEdit(column.name if column else ""), QComboBox()
        titles = (tr("Text"), tr("Number"), tr("Date"), tr("Yes or no"))
        for key, title in zip(OWN_TYPES, titles, strict=True):
            kind.addItem(title, key)
        kind.setCurrentIndex(kind.findData(column.type) if column else 0)
        name.selectAll()

        def commit() -> None:
            wanted = OwnColumn(name.text().strip(), kind.currentData())
            if column:
                self._change(column, wanted)
            else:
                self._add(wanted)

        title = tr("Rename or Retype Column") if column else tr("Add Column")
        rows = {tr("&Name:"): name, tr("&Type:"): kind}
        messages.open_dialog(FormDialog(self._table.window(), title, rows, commit))

    def _add(self, column: OwnColumn) -> None:
        plan = own_columns.with_column_added(self._document.plan, column.name, column.type)
        self._document.edit(tr("Add column"), plan)
        self._show(own_name(column.name))

    def _change(self, old: OwnColumn, new: OwnColumn) -> None:
        before = self._document.plan
        mark, read_date = fields.spelling(before)
        plan = own_columns.with_column_retyped(
            own_columns.with_column_renamed(before, old.name, new.name),
            new.name,
            new.type,
            partial(own_text, decimal_mark=mark),
            lambda text: read_own(new.type, text, mark, read_date),
        )
        self._document.edit(
            tr("Rename column") if old.type == new.type else tr("Retype column"), plan
        )
        for spare in plan.columns[len(before.columns) :]:
            self._show(own_name(spare.name))
            text = tr_n(
                "{count:,} value could not be converted. It is in the column “{name}”.",
                "{count:,} values could not be converted. They are in the column “{name}”.",
                len(own_columns.filled_cells(plan, spare.name)),
                name=spare.name,
            )
            self._document.noticed.emit(text)

    def _remove(self, column: OwnColumn) -> None:
        finish_typing(self._table.window())
        before = self._document.plan
        self._document.edit(
            tr("Remove column"), own_columns.with_column_removed(before, column.name)
        )
        text = tr_n(
            "Removed “{name}” with its {count:,} value. Undo brings it back.",
            "Removed “{name}” with its {count:,} values. Undo brings it back.",
            len(own_columns.filled_cells(before, column.name)),
            name=column.name,
        )
        self._document.noticed.emit(text)
