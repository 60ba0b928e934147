"""Find, and the filters. They belong to the document, so every view obeys them."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QMenu, QToolButton, QWidget

from tropigui.support.translation import tr, tr_n
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.rows.task_filter import TaskFilter
from tropigui.ui.document.selection import Selection
from tropigui.ui.widgets.text import PlainLabel, menu_text

_TYPING_PAUSE_MS = 120
_LONGEST_MENU = 200


class FilterBar(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.count = PlainLabel(quiet=True)
        self.field = QLineEdit(placeholderText=tr("Find tasks"), clearButtonEnabled=True)
        self.field.setObjectName("findEdit")
        self.field.setAccessibleName(tr("Find tasks by id, name, phase or notes"))
        self.field.setMaximumWidth(200)
        magnifier = QAction(tr("Find next"), self.field)
        theme.set_icon(magnifier, "find")
        self.field.addAction(magnifier, QLineEdit.ActionPosition.LeadingPosition)
        self.menu = QMenu(tr("&Filter"), self)
        button = QToolButton(autoRaise=True)
        button.setText(tr("Filter"))
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        button.setMenu(self.menu)
        theme.set_icon(button, "filter")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addStretch()
        for widget in (self.count, self.field, button):
            row.addWidget(widget)

        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._find)
        self.field.textChanged.connect(self._wait_for_pause)
        self.field.returnPressed.connect(self.find_next)
        magnifier.triggered.connect(self.find_next)
        self.menu.aboutToShow.connect(self._fill_menu)
        document.filter_changed.connect(self._refresh)

    def begin_finding(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def find_next(self) -> None:
        """Select the next task that passes the filter."""
        self._find()
        document = self._document
        rows = np.arange(len(document.plan.tasks))
        rows = rows if document.shown is None else rows[document.shown]
        if len(rows):
            last = document.selection.task_rows(document.plan).max(initial=-1)
            following = rows[rows.searchsorted(last, "right") % len(rows)]
            document.select(Selection.of(document.plan, following))

    def clear(self) -> None:
        self.field.clear()
        self._document.set_filter(TaskFilter())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.field.clear()
        else:
            super().keyPressEvent(event)

    def _wait_for_pause(self) -> None:
        self._pause.start()

    def _find(self) -> None:
        self._pause.stop()
        if self.field.text() != self._document.filter.text:
            self._set(text=self.field.text())

    def _set(self, **parts: Any) -> None:
        self._document.set_filter(replace(self._document.filter, **parts))

    def _refresh(self) -> None:
        shown = self._document.shown
        self.count.setText(
            ""
            if shown is None
            else tr_n(
                "Showing {shown:,} of {count:,} task",
                "Showing {shown:,} of {count:,} tasks",
                len(shown),
                shown=shown.sum(),
            )
        )
        if not self._pause.isActive() and self.field.text() != self._document.filter.text:
            self.field.setText(self._document.filter.text)

    def _fill_menu(self) -> None:
        document, now = self._document, self._document.filter
        for submenu in self.menu.findChildren(QMenu):
            submenu.deleteLater()
        self.menu.clear()
        phases = document.plan.phases.paths
        self._add_choices(tr("&Phase"), "phase", phases)
        self._add_choices(tr("Sync &Group"), "group", document.plan.tasks.sync_group)
        resources, calendars = document.plan.resources, document.plan.calendars
        self._add_values(
            tr("&Resource"), "uses", zip(resources.id, resources.labels(), strict=True)
        )
        self._add_values(tr("Ca&lendar"), "calendar", zip(calendars, calendars, strict=True))
        critical = tr("&Critical Tasks (No Float)")
        self._add_switch(self.menu, critical, now.critical, critical=not now.critical)
        centre = () if now.neighbours_of else tuple(document.selection.tasks.tolist())
        near = tr("&Neighbours of the Selection")
        switch = self._add_switch(self.menu, near, bool(now.neighbours_of), neighbours_of=centre)
        switch.setEnabled(bool(centre or now.neighbours_of))
        self.menu.addSeparator()
        self.menu.addAction(tr("Show &All"), self.clear).setEnabled(bool(now))

    def _add_choices(self, title: str, part: str, labels: Iterable[str]) -> None:
        names = [name for name in dict.fromkeys(labels) if name][:_LONGEST_MENU]
        menu, chosen = self.menu.addMenu(title), getattr(self._document.filter, part)
        menu.setEnabled(bool(names or chosen))
        for name in ["", *names]:
            text = menu_text(name) or tr("Any")
            self._add_switch(menu, text, name == chosen, **{part: name})

    def _add_values(self, title: str, field: str, values: Iterable[tuple[str, str]]) -> None:
        """Each value comes with its name. A plan that has none gets no menu."""
        now, listed = self._document.filter, list(islice(values, _LONGEST_MENU))
        if listed:
            menu = self.menu.addMenu(title)
            self._add_switch(menu, tr("Any"), now.field != field, field="", value="")
            for value, name in listed:
                is_on = (now.field, now.value) == (field, value)
                self._add_switch(menu, menu_text(name), is_on, field=field, value=value)

    def _add_switch(self, menu: QMenu, text: str, on: bool, /, **parts: Any) -> QAction:
        action = menu.addAction(text, partial(self._set, **parts))
        action.setCheckable(True)
        action.setChecked(on)
        return action
