"""Where the views sit: the graph above, the schedule sheet below, and the explanations beside."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QByteArray, Qt, Signal
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from tropigui.support.translation import tr
from tropigui.ui.document.document import Change, Document
from tropigui.ui.graph.view import GraphView
from tropigui.ui.inspector.groups import GroupsPanel
from tropigui.ui.inspector.inspector import Inspector
from tropigui.ui.inspector.trade_off import TradeOffPanel
from tropigui.ui.inspector.why import WhyPanel
from tropigui.ui.sheet.chart.slider_bar import ChoiceBar
from tropigui.ui.sheet.sheet import ScheduleSheet
from tropigui.ui.sheet.table.link_table import LinkTable
from tropigui.ui.shell.answer_strip import Banner
from tropigui.ui.shell.start_page import Welcome
from tropigui.ui.widgets.lazy import LazyPage
from tropigui.ui.widgets.tabs import tabs_of

_DRAWN_TASKS = 6


class Workspace(QSplitter):
    alone_changed = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(Qt.Orientation.Vertical, parent)
        self._document = document
        self.graph = GraphView(document)
        self.welcome = Welcome()
        self.sheet = ScheduleSheet(document, self.welcome)
        self.tasks, self.gantt, self.links = self.sheet.table, self.sheet.gantt, LinkTable(document)
        self.banner, self._choice_bar = Banner(document), ChoiceBar(document)
        self.alone: QWidget | None = None
        """`editors` or `schedule`, while it has the window to itself."""
        self.editors = tabs_of(
            tr("The plan"),
            (self.graph, tr("Graph")),
            (self.links, tr("Links")),
            (LazyPage(self._matrices), tr("Matrices")),
        )
        self.panels = tabs_of(
            tr("Explanations and details"),
            (WhyPanel(document), tr("Why")),
            (LazyPage(partial(Inspector, document)), tr("Details")),
            (LazyPage(partial(GroupsPanel, document)), tr("Groups")),
            (LazyPage(partial(TradeOffPanel, document)), tr("Trade-off")),
        )
        self.drawers = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self.drawers.addWidget(self.sheet)
        self.drawers.setStretchFactor(0, 1)
        self.above_sheet = QVBoxLayout()
        self.above_sheet.addWidget(self.banner)
        self.schedule = _column(self.above_sheet, self.drawers, self._choice_bar)
        self.addWidget(self.editors)
        self.addWidget(self.schedule)
        self.is_split_by_user = False
        self.splitterMoved.connect(self._keep_split)

        document.changed.connect(self._follow_plan)
        self._split_for_plan()
        self._follow_plan()

    def restore_split(self, state: QByteArray) -> None:
        self.is_split_by_user = self.restoreState(state)

    def show_alone(self, part: QWidget | None) -> None:
        self.alone = part
        for each in (self.editors, self.schedule):
            each.setVisible(part in (None, each))
        self.alone_changed.emit()

    def bring_up(self, view: QWidget) -> None:
        if self.alone and not self.alone.isAncestorOf(view):
            self.show_alone(None)
        for tabs in (self.editors, self.panels):
            if tabs.indexOf(view) >= 0:
                tabs.setCurrentWidget(view)
        view.setFocus()

    def _matrices(self) -> QWidget:
        from tropigui.ui.views.maths.view import MatricesView

        view = MatricesView(self._document)
        view.links_requested.connect(self._show_links)
        return view

    def _show_links(self) -> None:
        self.bring_up(self.links)

    def _keep_split(self) -> None:
        self.is_split_by_user = True

    def _split_for_plan(self) -> None:
        """A small plan is drawn, and a larger one is read in the sheet."""
        if not self.is_split_by_user:
            is_small = len(self._document.plan.tasks) <= _DRAWN_TASKS
            self.setSizes([4800, 5200] if is_small else [3600, 6400])

    def _follow_plan(self, change: Change | None = None) -> None:
        if change and change.is_new_plan:
            self._split_for_plan()
        for widget in (self.banner, self._choice_bar):
            widget.setVisible(len(self._document.plan.tasks) > 0)


def _column(top: QVBoxLayout, middle: QWidget, bottom: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    layout.addLayout(top)
    layout.addWidget(middle, 1)
    layout.addWidget(bottom)
    return column
