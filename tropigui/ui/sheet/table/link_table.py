"""The model of the link table, which has an order of its own."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QAbstractScrollArea, QWidget

from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.table.cells.links import LinkCells
from tropigui.ui.sheet.table.model import TableModel
from tropigui.ui.sheet.table.view import TableView


class LinkModel(TableModel):
    """The link table's model. Sorting happens once, so rows stay put while they are edited."""

    def __init__(self, document: Document, table: QAbstractScrollArea) -> None:
        self._sorted_keys: Ints | None = None
        self._steady = self._refilter_due = False
        self._filter, self._newest_filtered_key = document.filter, -1
        self._arranged_keys: Ints | None = None
        super().__init__(document, LinkCells, table)
        document.filter_changed.connect(self._on_filter_changed)
        self.plan_replaced.connect(self._forget_order)

    def selection_of(self, keys: Ints) -> Selection:
        return Selection(links=keys)

    def selected_keys(self) -> Ints:
        return self.document.selection.links

    def keep_steady(self, steady: bool) -> None:
        self._steady = steady
        if self._refilter_due:  # Not at once: the key that closed the editor has yet to move on.
            QTimer.singleShot(0, self, self._on_filter_changed)

    def take_order(self, keys: Ints | None) -> None:
        if keys is not self._sorted_keys:
            self._sorted_keys, self._arranged_keys = keys, None
            self.rearrange()

    def arranged(self) -> tuple[Ints, Ints] | None:
        document, links = self.document, self.document.plan.links
        if links.key is self._arranged_keys:
            return None
        rows, self._arranged_keys = np.arange(len(links)), links.key
        if self._sorted_keys is not None:
            known = links.rows_for(self._sorted_keys)
            rows = np.append(known[known >= 0], np.delete(rows, known[known >= 0]))
        if self._filter is not document.filter or self._newest_filtered_key < 0:
            self._filter = document.filter
            self._newest_filtered_key = int(links.key.max(initial=0))
        if document.shown is not None:
            is_new = links.key > self._newest_filtered_key  # It does not vanish at once.
            rows = rows[(LinkCells.passing(document.plan, document.shown) | is_new)[rows]]
        return rows, links.key[rows]

    def _forget_order(self) -> None:
        self._sorted_keys = self._arranged_keys = None

    def _on_filter_changed(self) -> None:
        self._refilter_due = self._steady and self._filter is self.document.filter
        if not self._refilter_due:
            self._arranged_keys = None
            self.rearrange()


class LinkTable(TableView):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, LinkModel, parent)
        self.setObjectName("linkTable")
        self.setAccessibleName(tr("Links"))
