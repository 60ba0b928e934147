"""What decides a picture besides its schedule: the window's state, and the page set-up."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize

from tropigui.analysis.look_ahead import Stretch, stretch_of
from tropigui.columns.computed import PERCENT, RISK_COLUMNS, TRACKING_COLUMNS
from tropigui.columns.filtering import filter_words
from tropigui.columns.layouts import shown_keys, sorted_keys
from tropigui.plan.model.layouts import Layout
from tropigui.plan.model.outline import by_end, gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.schedule import Schedule
from tropigui.ui.document.rows.arrangement import RowChoice
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.diagram import Focus
from tropigui.ui.graph.picture import GraphOnScreen
from tropigui.ui.sheet.chart.model.chart import Look
from tropigui.ui.sheet.chart.paint.bars import BarLayer
from tropigui.ui.sheet.chart.paint.layers import LAYERS

CREW_COLUMNS = ("id", "name", "start", "finish", PERCENT, "uses", "parent", "notes")
"""What a crew's page has until others are chosen."""
_MARGIN_POINTS = 28


@dataclass(frozen=True)
class OnScreen:
    """The window's state as a picture needs it. The defaults are those of a new window."""

    rows: RowChoice = field(default_factory=RowChoice)
    look: Look = field(default_factory=lambda: Look(shows_risk=True))
    graph: GraphOnScreen = field(default_factory=GraphOnScreen)
    columns: tuple[str, ...] = (
        "id",
        "name",
        "duration",
        "start",
        "finish",
        *TRACKING_COLUMNS,
        *RISK_COLUMNS,
        "predecessors",
    )
    """The fields of the sheet's columns that are in view, in order."""
    layers: tuple[BarLayer, ...] = LAYERS
    filter_words: str = ""
    """What the filter asks for."""
    stretch: Stretch | None = None
    """The time that the filter asks for."""
    crew: int | None = None
    """On a crew's page its resource's row, or -1 for the tasks of no crew."""

    @classmethod
    def of(cls, layout: Layout, schedule: Schedule) -> OnScreen:
        """Return the state of a new window that has taken up a layout."""
        plan, wanted, keys = schedule.plan, layout.filter, shown_keys(layout, schedule)
        hidden = None if keys is None else np.setdiff1d(plan.tasks.key, keys)
        order = sorted_keys(layout, schedule)
        return cls(
            RowChoice(order, hidden, group_by=layout.group_by, only_resource=wanted.resource),
            replace(cls().look, label_by=layout.label_by, color_by=layout.color_by),
            columns=layout.columns or cls.columns,
            filter_words=filter_words(wanted, plan, schedule),
            stretch=stretch_of(wanted, schedule),
        )

    def graph_of(self, plan: PlanData) -> GraphOnScreen:
        """Return the graph's state for a picture, in which filtered cards are left out."""
        if self.rows.hidden_keys is None:
            return self.graph
        tasks, links, scope = (
            ~np.isin(plan.tasks.key, self.rows.hidden_keys),
            plan.links,
            self.graph.scope,
        )
        drawn = np.ones(len(links), bool)
        if scope.focus:
            in_focus, drawn = scope.focus.parts(plan)
            tasks &= in_focus
        ends = by_end(tasks, gathered(plan, tasks, np.logical_or, False))
        drawn &= ends[links.source] & ends[links.target]
        focus = Focus.on(plan, Selection(plan.tasks.key[tasks], links.key[drawn]))
        return GraphOnScreen(replace(scope, focus=focus))


@dataclass(frozen=True)
class PageSetup:
    paper: QPageSize.PageSizeId = QPageSize.PageSizeId.A4
    landscape: bool = True
    one_page: bool = False
    pages_across: int = 1
    """How many pages wide the Gantt chart is, unless it is on one."""
    dates: tuple[int, int] | None = None
    """The positions between which the Gantt chart runs, if not over the whole plan."""
    title: str = ""
    """In place of the plan's name."""
    by_crew: bool = False
    """Whether each crew gets Gantt pages of its own."""
    with_loads: bool = False

    @property
    def layout(self) -> QPageLayout:
        turn = QPageLayout.Orientation
        margins = QMarginsF(*[_MARGIN_POINTS] * 4)
        return QPageLayout(
            QPageSize(self.paper), turn.Landscape if self.landscape else turn.Portrait, margins
        )
