"""A page that costs nothing at start-up."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import pairwise

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget


class LazyPage(QWidget):
    """A page that builds its content when it is first shown."""

    def __init__(self, build: Callable[[], QWidget]) -> None:
        super().__init__()
        self._build = build
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)

    def showEvent(self, event: QShowEvent) -> None:
        if self._layout.isEmpty():
            content = self._build()
            self._layout.addWidget(content)
            self._join_tab_order()
            content.show()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """A focus proxy would make Tab skip whatever comes before the proxy."""
        if (item := self._layout.itemAt(0)) and (content := item.widget()):
            content.setFocus()

    def _join_tab_order(self) -> None:
        """Qt would put the new widgets last in the window, far from this page's place."""
        stops = list(_tab_stops_after(self))
        before = [stop for stop in stops if not self.isAncestorOf(stop)][-1:]
        for first, second in pairwise([*before, *filter(self.isAncestorOf, stops)]):
            self.setTabOrder(first, second)


def _tab_stops_after(start: QWidget) -> Iterator[QWidget]:
    widget = start.nextInFocusChain()
    while widget and widget is not start:
        if widget.focusPolicy() & Qt.FocusPolicy.TabFocus and not widget.focusProxy():
            yield widget
        widget = widget.nextInFocusChain()
