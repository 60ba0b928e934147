"""What lies under the answer strip: the view that is shown, and beside it the inspector."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QMouseEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QHBoxLayout,
    QLineEdit,
    QScrollArea,
    QSizePolicy,
    QSplitter,
    QStackedWidget,
    QWidget,
)

from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.graph.view import GraphView
from tropigui.ui.inspector.inspector import Inspector
from tropigui.ui.sheet.sheet import ScheduleSheet
from tropigui.ui.sheet.table.link_table import LinkTable
from tropigui.ui.shell.plan_area import Mode, PlanArea
from tropigui.ui.views.host import Build, View
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.layouts import column
from tropigui.ui.widgets.lazy import LazyPage
from tropigui.ui.widgets.text import Paragraph, PlainLabel

PLAN = "plan"
_DRAWER_SHARE = 0.28
_SIDE_LINES, _LEAST_SIDE_LINES = 19, 14


class Workspace(QSplitter):
    changed = Signal()
    """Another view, mode or pane is shown."""
    needed = Signal()
    """A command has brought up some part, so the start page must give way."""

    def __init__(self, document: Document) -> None:
        super().__init__(childrenCollapsible=False, handleWidth=1)
        self._document = document
        self.graph, self.links = GraphView(document), LinkTable(document)
        self.sheet = ScheduleSheet(document, _empty_chart())
        self.tasks, self.gantt = self.sheet.table, self.sheet.gantt
        self.view = View(PLAN, tr("Plan"))
        self.views = {PLAN: self.view}
        self.is_inspecting = False
        self._opens_on_click = True
        self._begun: set[str] = set()
        self._parts: dict[Build, QWidget] = {}
        self._inspector: Inspector | None = None
        self._clicked_plan: object = None
        self._after_click = QTimer(self, singleShot=True)
        self._invitation_text = Paragraph()
        self.begin_button = button("", self._begin, "primary")
        self.invitation = _tinted_line(self._invitation_text, self.begin_button)
        self.editors, self._drawers = QStackedWidget(), QStackedWidget()
        self._pages, self.side = QStackedWidget(), QStackedWidget()
        self._lower = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=1)
        self.area = PlanArea(document, self.editors, self.sheet, self._lower)
        self._lay_out()
        self._after_click.timeout.connect(self._inspect_clicked)
        for surface in (self.gantt.canvas.viewport(), self.tasks.viewport()):
            surface.installEventFilter(self)
        self.area.mode_changed.connect(self.changed)
        self.editors.currentChanged.connect(self.changed)
        document.changed.connect(self._follow_plan)

    @property
    def inspector(self) -> Inspector:
        if self._inspector is None:
            self._inspector = Inspector(self._document)
            self._inspector.close_requested.connect(partial(self.show_inspector, False))
            self.side.addWidget(self._inspector)
        return self._inspector

    def add_view(self, view: View) -> None:
        self.views[view.name] = view

    def go_to(self, name: str) -> None:
        """Show a view as the list of views does, and give it the keyboard."""
        self._turn_to(name)
        self._focus()

    def show_view(self, name: str) -> None:
        """Show a view with its drawer and side page, in use or not."""
        self._begun.add(name)
        self._turn_to(name)

    def choose_mode(self, mode: Mode) -> None:
        if mode != "schedule" or self.view.whole_page or self.view.name == PLAN:
            self._turn_to(PLAN)
            self.area.choose(mode)
        self.changed.emit()
        if not ((focus := self.window().focusWidget()) and self.area.isAncestorOf(focus)):
            self._focus()

    def bring_up(self, part: QWidget) -> None:
        """Show the graph, the links, the task table or the chart, and give it the keyboard."""
        is_editor = self.editors.indexOf(part) >= 0
        self._turn_to(PLAN if is_editor or self.view.whole_page else self.view.name)
        if is_editor:
            self.editors.setCurrentWidget(part)
        if self.area.shown_mode == ("schedule" if is_editor else "graph"):
            self.area.choose("both")
        part.setFocus()

    def show_inspector(self, shown: bool) -> None:
        """Once it has been closed, a click on a task no longer opens it."""
        had_focus = self.side.isAncestorOf(self.window().focusWidget() or self)
        self.needed.emit()
        self.is_inspecting = self._opens_on_click = shown
        self._arrange()
        if had_focus and not shown:
            self._focus()

    def explain(self, topic: str) -> None:
        self.show_inspector(True)
        self.inspector.show_topic(topic)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The inspector waits out a drag or a double click, under which the bars must not move."""
        if event.type() == QEvent.Type.MouseButtonPress:
            self._after_click.stop()
            self._clicked_plan = self._document.plan
        elif event.type() == QEvent.Type.MouseButtonRelease and isinstance(event, QMouseEvent):
            is_read = watched is not self.tasks.viewport() or self._asks_about_task(event)
            if is_read and event.button() == Qt.MouseButton.LeftButton:
                self._after_click.start(QApplication.doubleClickInterval())
        return False

    def _asks_about_task(self, click: QMouseEvent) -> bool:
        """Other cells are clicked to type in, and the inspector would push columns out of view."""
        field = self.tasks.field_at(round(click.position().x()))
        return self.area.shown_mode == "schedule" and field in ("id", "name", "start", "finish")

    def _inspect_clicked(self) -> None:
        document, is_typing = self._document, isinstance(self.window().focusWidget(), QLineEdit)
        is_asked = document.plan is self._clicked_plan and document.selection.row_count == 1
        if is_asked and self._opens_on_click and not is_typing and not self.view.side_page:
            self.show_inspector(True)

    def _lay_out(self) -> None:
        self.links.setFrameShape(QFrame.Shape.NoFrame)
        for parent, children in (
            (self.editors, (self.graph, self.links)),
            (self._lower, (self.sheet, self._drawers)),
            (self._pages, (self.area,)),
            (self, (column(self.invitation, self._pages), self.side)),
        ):
            for child in children:
                parent.addWidget(child)
        line = self.fontMetrics().height()
        self.side.setMinimumSize(_LEAST_SIDE_LINES * line, 1)
        self.side.setBackgroundRole(QPalette.ColorRole.Base)
        self.side.setAutoFillBackground(True)
        self._pages.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._pages.setMinimumSize(_SIDE_LINES * line, 12 * line)
        for splitter in (self, self._lower):
            splitter.setStretchFactor(0, 1)
        self.setSizes([1, _SIDE_LINES * line])
        for unused in (self.invitation, self._drawers, self.side):
            unused.hide()

    def _follow_plan(self, change: Change) -> None:
        if change.is_new_plan:
            self._begun.clear()
            self.is_inspecting = False
            self._turn_to(self._document.origin.view or PLAN)
        elif self.view.invitation and self._is_inviting() == self.invitation.isHidden():
            self._arrange()

    def _turn_to(self, name: str) -> None:
        self.needed.emit()
        before, self.view = self.view, self.views[name]
        if self.view.side_page:
            self.is_inspecting = False
        if self.view is not before:
            self.area.show_sheet_alone(name != PLAN)
            if not self.view.whole_page:
                self.tasks.use_column_set(name, self.view.columns)
        self._arrange()

    def _is_inviting(self) -> bool:
        invitation, is_begun = self.view.invitation, self.view.name in self._begun
        return bool(invitation and not is_begun and not invitation.in_use(self._document.plan))

    def _begin(self) -> None:
        assert self.view.invitation
        self.show_view(self.view.name)
        self.view.invitation.begin()

    def _arrange(self) -> None:
        view, is_inviting, had_drawer = self.view, self._is_inviting(), self._drawers.isVisible()
        if view.invitation:
            self._invitation_text.say(view.invitation.text)
            self.begin_button.setText(view.invitation.button)
        self.invitation.setVisible(is_inviting)
        self._pages.setCurrentWidget(self._part(self._pages, view.whole_page) or self.area)
        drawer = self._part(self._drawers, None if is_inviting else view.drawer)
        side = self._part(self.side, None if is_inviting else view.side_page)
        side = self.inspector if self.is_inspecting else side
        for stack, page in ((self._drawers, drawer), (self.side, side)):
            if page:
                stack.setCurrentWidget(page)
            stack.setVisible(page is not None)
        if isinstance(side, QScrollArea) and (page := side.widget()) and self.isVisible():
            width = page.minimumSizeHint().width() + side.verticalScrollBar().sizeHint().width()
            if width > self.sizes()[1]:
                self.setSizes([self.width() - width, width])
        if drawer and not had_drawer:
            height = round(self.height() * _DRAWER_SHARE)
            self._lower.setSizes([self.height() - height, height])
        self.changed.emit()

    def _part(self, stack: QStackedWidget, build: Build | None) -> QWidget | None:
        if build and build not in self._parts:
            page = LazyPage(build)
            self._parts[build] = _scrolling(page) if stack is self.side else page
            stack.addWidget(self._parts[build])
        return self._parts[build] if build else None

    def _focus(self) -> None:
        in_plan = self.tasks if self.area.shown_mode == "schedule" else self.editors.currentWidget()
        if part := self._pages.currentWidget() if self.view.whole_page else in_plan:
            part.setFocus()


def _empty_chart() -> QWidget:
    hint = tr("Type a task's name at the left. Its bar appears here.")
    label = PlainLabel(hint, wrap=True, quiet=True)
    label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    label.setBackgroundRole(QPalette.ColorRole.Base)
    label.setAutoFillBackground(True)
    return label


def _tinted_line(text: QWidget, action: QWidget) -> QWidget:
    line = QFrame()
    theme.set_look(line, "invitation")
    row = QHBoxLayout(line)
    row.setContentsMargins(theme.MARGIN, theme.GAP, theme.MARGIN, theme.GAP)
    row.addWidget(text, 1)
    row.addWidget(action)
    return line


def _scrolling(page: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setBackgroundRole(QPalette.ColorRole.Base)
    area.setWidget(page)
    return area
