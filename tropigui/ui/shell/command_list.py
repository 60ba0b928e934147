"""The list under the search field: every menu entry, found by the beginnings of its words."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHeaderView, QMenu, QMenuBar, QTreeWidget, QTreeWidgetItem, QWidget

from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.widgets.commands.menus import UNSEARCHED

_MOST_LISTED, _WIDTH_IN_LINES = 12, 32


@dataclass(frozen=True)
class Command:
    action: QAction
    title: str
    menus: tuple[str, ...]


def commands_of(menu: QMenu | QMenuBar, path: tuple[str, ...] = ()) -> Iterator[Command]:
    if isinstance(menu, QMenu):
        menu.aboutToShow.emit()  # Some menus are filled only then.
    for action in menu.actions():
        title = re.sub("&(.)", r"\1", action.text())
        if isinstance(inner := QMenu.menuInAction(action), QMenu):
            yield from () if inner.property(UNSEARCHED) else commands_of(inner, (*path, title))
        elif title and action.isVisible():
            yield Command(action, title, path)


def matching(commands: list[Command], text: str) -> list[Command]:
    """List the commands that have a word for each one typed, the likeliest first."""
    typed = _words(text)

    def has_all(title: str) -> bool:
        words = _words(title)
        return all(any(word.startswith(each) for word in words) for each in typed)

    def rank(command: Command) -> tuple[int, ...]:
        words, is_enabled = _words(command.title), command.action.isEnabled()
        leads = "".join(words).startswith(typed[0])
        in_title = sum(any(word.startswith(each) for word in words) for each in typed)
        return words != typed, not is_enabled, -in_title, not leads

    found = [x for x in commands if typed and has_all(" ".join((x.title, *x.menus)))]
    return sorted(found, key=rank)[:_MOST_LISTED]


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text.casefold())


class CommandList(QTreeWidget):
    """It lies over the window and takes no focus, so that typing goes on in the field."""

    def __init__(self, field: QWidget) -> None:
        super().__init__(field.window(), columnCount=3)
        self.setRootIsDecorated(False)
        self.setHeaderHidden(True)
        self._field = field
        self._actions: list[QAction | None] = []
        self.setAccessibleName(tr("Commands found"))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setFocusProxy(field)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        theme.set_look(self, "popup")
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    @property
    def chosen(self) -> QAction | None:
        """The marked command. None if the tasks are marked, or nothing is."""
        row = self.currentIndex().row()
        return self._actions[row] if self.isVisible() and row >= 0 else None

    def offer(self, tasks: str, commands: list[Command]) -> None:
        """List the commands, under a line about the `tasks` found if there is one."""
        self.clear()
        self._actions = [None] if tasks else []
        if tasks:
            QTreeWidgetItem(self, [tasks])
        for command in commands:
            keys = command.action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            item = QTreeWidgetItem(self, [command.title, " › ".join(command.menus), keys])
            item.setDisabled(not command.action.isEnabled())
            for column in (1, 2):
                item.setForeground(column, theme.colors().quiet)
            self._actions.append(command.action)
        if (first := self.topLevelItem(0)) and not first.isDisabled():
            self.setCurrentItem(first)
        self.setVisible(bool(commands))
        self._place()

    def _place(self) -> None:
        window = self._field.window()
        width = min(_WIDTH_IN_LINES * self.fontMetrics().height(), window.width())
        corner = self._field.mapTo(window, self._field.rect().bottomRight())
        self.ensurePolished()
        self.resize(width, len(self._actions) * self.sizeHintForRow(0) + 2 * self.frameWidth())
        self.move(QPoint(max(corner.x() - width, 0), corner.y() + theme.TIGHT))
        self.raise_()
