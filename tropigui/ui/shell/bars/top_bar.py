"""The bar above the plan: a few commands, Graph, Both or Schedule, the search field and Export."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QMenu, QWidget

from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.shell.filter_bar import FilterBar
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.commands.actions import Actions

_Style = Qt.ToolButtonStyle


class TopBar(QWidget):
    def __init__(self, named: Actions, find: FilterBar, links: QMenu, exports: QMenu) -> None:
        super().__init__()
        self.setObjectName("toolbar")
        self.setMinimumWidth(1)
        add, link = button(tr("Task"), named["addTask"]), button(tr("Link"), links)
        together = button(tr("Keep Together"), named["together"])
        details = button(tr("Details"), named["sidePanel"])
        narrow = button(tr("Filter"), find.menu)
        export = button(tr("Export"), exports, "primary")
        for each, icon in ((link, "chain"), (narrow, "filter")):
            theme.set_icon(each, icon)
            each.setToolTip(each.text())
        self._labelled = (details, narrow, together, link, add)
        """In the order in which they give up their words in a narrow window."""
        self._row = row = QHBoxLayout(self)
        row.setContentsMargins(theme.GAP, theme.TIGHT, theme.GAP, theme.GAP - 2)
        row.setSpacing(theme.GAP - 2)
        history = (button("", named[name], None) for name in ("undo", "redo"))
        for each in (*history, add, link, together):
            row.addWidget(each)
        row.addStretch()
        row.addWidget(_segments(named))
        row.addStretch()
        for widget in (find, narrow, details, export):
            row.addWidget(widget)
        for each in (*self._labelled, export):
            each.setFixedHeight(find.sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        for each in self._labelled:
            each.setToolButtonStyle(_Style.ToolButtonTextBesideIcon)
        for each in self._labelled:
            self._row.invalidate()
            if self._row.sizeHint().width() > self.width():
                each.setToolButtonStyle(_Style.ToolButtonIconOnly)


def _segments(named: Actions) -> QWidget:
    frame = QFrame()
    theme.set_look(frame, "segments")
    row = QHBoxLayout(frame)
    row.setContentsMargins(2, 2, 2, 2)
    row.setSpacing(0)
    for name in ("graphAlone", "graphAndSheet", "sheetAlone"):
        segment = button(named[name].iconText(), named[name], "segment")
        segment.setToolButtonStyle(_Style.ToolButtonTextOnly)
        row.addWidget(segment)
    return frame
