"""The one inspector. It shows what is selected or, when asked, θ, the finish or what is wrong."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QHideEvent, QPalette, QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QLabel,
    QMenu,
    QScrollArea,
    QToolButton,
    QWidget,
)

from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.copying import shown_lines
from tropigui.ui.inspector.fields.item_forms import LinkForm, PhaseForm, TaskForm
from tropigui.ui.inspector.reasons import LinkedText
from tropigui.ui.inspector.section import stack
from tropigui.ui.inspector.topics.page import TopicPage
from tropigui.ui.widgets.commands.view_commands import CellEditor
from tropigui.ui.widgets.text import Paragraph

WIDTH = 290
_NARROWEST = 240


class Inspector(QWidget, CellEditor):
    close_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._shown = Selection()
        """The items on show. A selection that is made inside the inspector leaves them there."""
        self._is_pinned = False
        """Whether a topic was asked for since the selection last changed."""
        self.title, self.subtitle = Paragraph(), LinkedText(quiet=True)
        self.close_button = QToolButton()
        self.topics = TopicPage(document)
        self.tasks, self.phases = TaskForm(document), PhaseForm(document)
        self.links = LinkForm(document)
        self._forms = (self.tasks, self.phases, self.links)
        self._page, self.scroller = QWidget(), QScrollArea()
        self._lay_out()
        self.close_button.clicked.connect(self.close_requested)
        self.subtitle.followed.connect(self.show_topic)
        document.changed.connect(self._follow_change)
        document.solved.connect(self._show_results)
        document.selection_changed.connect(self._follow_selection)

    def show_topic(self, name: str) -> None:
        """Show "theta", "finish" or "problem", until the selection next changes."""
        self.topics.asked, self._is_pinned = name, True
        self._turn()
        self.topics.reasons.list.mark_link(self._document.selection)

    def text(self) -> str:
        """Return all that is unfolded, for an email."""
        return "\n".join([self.title.text(), *shown_lines(self.subtitle), *shown_lines(self._page)])

    def copy_cells(self) -> bool:
        focus = self.focusWidget()
        selected = focus.selectedText() if isinstance(focus, QLabel) else ""
        QApplication.clipboard().setText(selected or self.text())
        return True

    def clear_cells(self) -> bool:
        """Delete, on a group, removes the group and not its tasks."""
        groups = self.topics.groups
        return groups.list is self.focusWidget() and groups.details.dissolve()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.addAction(tr("Copy All Text"), lambda: QApplication.clipboard().setText(self.text()))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())

    def showEvent(self, event: QShowEvent) -> None:
        self._turn()

    def hideEvent(self, event: QHideEvent) -> None:
        """A hidden inspector shows no items, so it has nothing to keep up with."""
        self._turn()

    def _lay_out(self) -> None:
        self.setAccessibleName(tr("Details"))
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.setMinimumWidth(_NARROWEST)
        self.resize(WIDTH, self.height())
        self.title.setFont(theme.font(theme.Type.TITLE))
        self.title.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.close_button.setText("✕")
        self.close_button.setAccessibleName(tr("Close Details"))
        self.close_button.setToolTip(tr("Close Details"))
        header, first_line = QWidget(), QHBoxLayout()
        first_line.addWidget(self.title, 1)
        first_line.addWidget(self.close_button, 0, Qt.AlignmentFlag.AlignTop)
        lines = stack(header, self.subtitle, spacing=0)
        lines.insertLayout(0, first_line)
        lines.setContentsMargins(theme.MARGIN, theme.GAP + theme.TIGHT, theme.GAP, theme.GAP + 2)
        page = stack(self._page, self.topics, *self._forms, spacing=0)
        page.setContentsMargins(theme.MARGIN, 0, theme.MARGIN, theme.GAP)
        page.addStretch(1)
        self.scroller.setWidget(self._page)
        self.scroller.setWidgetResizable(True)
        self.scroller.setFrameShape(QFrame.Shape.NoFrame)
        self.scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.scroller.viewport().setBackgroundRole(QPalette.ColorRole.Base)
        stack(self, header, self.scroller, spacing=0)

    def _follow_selection(self, origin: object) -> None:
        if not (isinstance(origin, QWidget) and self.isAncestorOf(origin)):
            self._is_pinned = False
            self._turn()

    def _turn(self) -> None:
        is_of_items = self.isVisible() and not self._is_pinned
        self._show_items(self._document.selection if is_of_items else Selection())
        self.scroller.verticalScrollBar().setValue(0)

    def _show_items(self, shown: Selection) -> None:
        self._shown = shown
        parts = list(zip(self._forms, (shown.tasks, shown.phases, shown.links), strict=True))
        for form, keys in parts:
            form.turn_to(keys)
            form.setVisible(bool(len(keys)))
        self.topics.setVisible(not shown)
        self._show_results()

    def _follow_change(self, change: Change) -> None:
        if change.is_new_plan:
            self.topics.asked, self._is_pinned = "", False
        moved = "key" in change.task_columns | change.link_columns or "phases" in change.settings
        if self._shown and moved and (left := self._shown.within(change.after)) != self._shown:
            self._show_items(left)
        for form in self._forms:
            form.follow(change)

    def _show_results(self) -> None:
        if not self.isVisible():
            return
        forms = [form for form in self._forms if len(form.keys)]
        for form in forms:
            form.show_results()
        if not forms:
            self.topics.refresh()
            self.title.say(self.topics.title())
            self.subtitle.say(*self.topics.others())
            return
        self.title.say(", ".join(form.title() for form in forms))
        text, tail = forms[0].subtitle() if len(forms) == 1 else ("", "")
        self.subtitle.say(text, tail=tail)
