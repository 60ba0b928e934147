"""The menu that filters the tasks by what they hold in an own column."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu

from tropigui.columns.categories import in_order
from tropigui.plan.model.own_columns import OwnColumn, OwnValue, own_cells
from tropigui.plan.text.field_text import own_text
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.widgets.commands.menus import Entry, add_entries, add_filled_later, add_switch

_MOST_VALUES = 2000


def add_value_menu(menu: QMenu, title: str, document: Document, column: OwnColumn) -> None:
    add_filled_later(menu, title, partial(_fill, document, column))


def _fill(document: Document, column: OwnColumn, menu: QMenu) -> None:
    chosen = dict(document.filter.values).get(column.name)

    def choose(cell: OwnValue | None) -> None:
        others = {pair for pair in document.filter.values if pair[0] != column.name}
        values = frozenset(others if cell is None else others | {(column.name, cell)})
        document.set_filter(replace(document.filter, values=values))

    add_switch(menu, tr("Any"), partial(choose, None), chosen is None)
    add_switch(
        menu, tr("No") if column.type == "flag" else tr("(none)"), partial(choose, ""), chosen == ""
    )
    held = {*own_cells(document.plan.tasks.values, column.name).tolist()} - {None}
    listed, mark = in_order(column, list(held))[:_MOST_VALUES], decimal_mark()
    add_entries(menu, [Entry(own_text(x, mark), partial(choose, x), x == chosen) for x in listed])
    if len(held) > len(listed):
        menu.addAction(tr("There are too many to list them all")).setEnabled(False)
