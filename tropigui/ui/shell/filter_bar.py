"""The field that finds tasks and commands, and the filters, which every view obeys."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QLineEdit, QMenuBar, QWidget
from shiboken6 import isValid

from tropigui.columns.filtering import filter_words, passing
from tropigui.plan.model.layouts import TaskFilter
from tropigui.support.translation import tr, tr_n
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.shell.command_list import Command, CommandList, commands_of, matching
from tropigui.ui.shell.filter_menu import FilterMenu
from tropigui.ui.widgets.text import PlainLabel, plain_tooltip

_TYPING_PAUSE_MS = 120
_ROOM_FOR_ICONS = 48
_WIDEST_WORDS = 380


class FilterBar(QWidget):
    def __init__(self, document: Document, menus: QMenuBar) -> None:
        super().__init__()
        self._document, self._menus = document, menus
        self.count = PlainLabel(quiet=True)
        """For the status bar."""
        self.commands: CommandList | None = None
        self._known: list[Command] = []
        """The menus' entries, while the field has the focus."""
        self._typed = ""
        """The filter's text, as this field last set it."""
        self._came_from: QWidget | None = None
        hint = tr("Find tasks and commands")
        self.field = QLineEdit(placeholderText=hint, clearButtonEnabled=True)
        self.field.setObjectName("findEdit")
        self.field.setAccessibleName(tr("Find commands, and tasks by id, name, phase or notes"))
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance(hint) + _ROOM_FOR_ICONS)
        magnifier = QAction(tr("Find next"), self.field)
        theme.set_icon(magnifier, "find")
        self.field.addAction(magnifier, QLineEdit.ActionPosition.LeadingPosition)
        self.menu = FilterMenu(document, self.clear, self)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.field)

        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._pause.timeout.connect(self._find)
        self.field.textChanged.connect(self._wait_for_pause)
        self.field.installEventFilter(self)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        magnifier.triggered.connect(self.find_next)
        document.filter_changed.connect(self._refresh)
        document.solved.connect(self._follow_time)

    def begin_finding(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def find_next(self) -> None:
        """Select the next task that passes the filter."""
        if self._pause.isActive():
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

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._take_choice()
        elif event.key() == Qt.Key.Key_Escape:
            self._leave()
        elif event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.commands:
            self.commands.keyPressEvent(event)
        else:
            return False
        return True

    def _follow_focus(self, before: QWidget | None, now: QWidget | None) -> None:
        if now is self.field and before and before.window() is self.window():
            self._came_from = before
        elif before is self.field:
            self._known = []
            if self.commands:
                self.commands.hide()

    def _take_choice(self) -> None:
        if self._pause.isActive():
            self._find()
        if self.commands and (action := self.commands.chosen):
            self._leave()
            action.trigger()
        else:
            self.find_next()
            if self.commands:
                self.commands.hide()

    def _leave(self) -> None:
        """Give the keyboard back, since a command may act on the pane that has it."""
        self.field.clear()
        self._find()
        if self._came_from and isValid(self._came_from) and self._came_from.isVisible():
            self._came_from.setFocus()

    def _wait_for_pause(self) -> None:
        self._pause.start()

    def _find(self) -> None:
        self._pause.stop()
        document, text = self._document, self.field.text()
        if text and self.field.hasFocus() and not self._known:
            self._known = list(commands_of(self._menus))
        found, tasks = matching(self._known, text), ""
        if found and (count := passing(TaskFilter(text=text), document.plan, None).sum()):
            tasks = tr_n("Go to the {count:,} task", "Go through the {count:,} tasks", int(count))
        # The name of a command would only empty the sheet.
        if (wanted := text if tasks or not found else "") != document.filter.text:
            self._typed = wanted
            self._set(text=wanted)
        if found and not self.commands:
            self.commands = CommandList(self.field)
            self.commands.itemClicked.connect(self._take_choice)
        if self.commands:
            self.commands.offer(tasks, found)

    def _set(self, **parts: Any) -> None:
        self._document.set_filter(replace(self._document.filter, **parts))

    def _follow_time(self) -> None:
        """A look-ahead moves with the status date, even if the same tasks pass."""
        if self._document.filter.ahead:
            self._refresh()

    def _refresh(self) -> None:
        document, shown = self._document, self._document.shown
        words = filter_words(
            replace(document.filter, text=""), document.plan, document.solver.schedule
        )
        self.count.setToolTip(plain_tooltip(words))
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
        if words:
            brief = self.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, _WIDEST_WORDS)
            self.count.setText(f"{self.count.text()}: {brief}")
        if self._typed != self._document.filter.text:
            self._typed = self._document.filter.text
            self.field.setText(self._typed)
