"""Menus that list what a plan holds, which may be hundreds of names."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from tropigui.ui.widgets.text import menu_text

UNSEARCHED = "unsearched"
"""The property of a menu that the search for commands does not open."""
_LONGEST_MENU, _LONGEST_END = 24, 20


class Entry(NamedTuple):
    title: str
    """Plain text."""
    act: Callable[[], object]
    is_on: bool | None = None


def empty(menu: QMenu) -> None:
    """Clear a menu. Qt would keep its submenus for ever."""
    for inner in menu.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly):
        inner.deleteLater()
    menu.clear()


def add_switch(menu: QMenu, text: str, act: Callable[[], object], is_on: bool | None) -> QAction:
    action = menu.addAction(text, act)
    action.setCheckable(is_on is not None)
    action.setChecked(bool(is_on))
    return action


def add_entries(menu: QMenu, entries: Sequence[Entry]) -> None:
    titles = [entry.title for entry in entries]
    for home, (title, act, is_on) in zip(homes(menu, titles), entries, strict=True):
        add_switch(home, menu_text(title), act, is_on)


def add_filled_later(menu: QMenu, title: str, fill: Callable[[QMenu], None]) -> None:
    """Add a submenu that is filled each time that it opens."""
    inner = menu.addMenu(title)
    inner.setProperty(UNSEARCHED, True)
    inner.aboutToShow.connect(partial(empty, inner))
    inner.aboutToShow.connect(partial(fill, inner))


def homes(menu: QMenu, titles: Sequence[str]) -> list[QMenu]:
    """Return the menu for each title: this one or, if they are many, one for each range."""
    if len(titles) <= _LONGEST_MENU:
        return [menu] * len(titles)
    size, found = max(_LONGEST_MENU, math.ceil(len(titles) / _LONGEST_MENU)), []
    for first in range(0, len(titles), size):
        some = titles[first : first + size]
        ends = f"{some[0][:_LONGEST_END]} – {some[-1][:_LONGEST_END]}"
        found += homes(menu.addMenu(menu_text(ends)), some)
    return found
