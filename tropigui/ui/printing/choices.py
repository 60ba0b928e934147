"""What decides a picture besides its schedule: the window's state, and the page set-up."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from PySide6.QtCore import QMarginsF
from PySide6.QtGui import QPageLayout, QPageSize

from tropigui.columns.computed import RISK_COLUMNS, TRACKING_COLUMNS
from tropigui.plan.model.outline import by_end, gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.ui.document.rows.arrangement import RowChoice
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.diagram import Focus
from tropigui.ui.graph.picture import GraphOnScreen
from tropigui.ui.sheet.chart.model.chart import Look
from tropigui.ui.sheet.chart.paint.bars import BarLayer
from tropigui.ui.sheet.chart.paint.layers import LAYERS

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

    @property
    def layout(self) -> QPageLayout:
        turn = QPageLayout.Orientation
        margins = QMarginsF(*[_MARGIN_POINTS] * 4)
        return QPageLayout(
            QPageSize(self.paper), turn.Landscape if self.landscape else turn.Portrait, margins
        )
