"""The Cost view's place in the window: its columns and panes, and the cost in the strip."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from tropigui.analysis.costs import has_costs, plan_cost
from tropigui.plan.model.fields import MONEY
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.translation import tr
from tropigui.ui.document.document import Change
from tropigui.ui.views.cost.keep_work import KeepWorkLine
from tropigui.ui.views.cost.panel import CostPanel
from tropigui.ui.views.cost.scale import money_text
from tropigui.ui.views.cost.spending_chart import SpendingChart
from tropigui.ui.views.host import Invitation, View, ViewHost
from tropigui.ui.widgets.figure import Figure

NAME = "cost"
_COLUMNS = (
    "id",
    "name",
    "work",
    "fixed_cost",
    "cost",
    "shortest",
    "rush_cost",
    "actual_cost",
)


class CostView(QObject):
    def __init__(self, host: ViewHost) -> None:
        super().__init__(host.document)
        self._host, self._document = host, host.document
        self.chart: SpendingChart | None = None
        self.panel: CostPanel | None = None
        self._cost: int | None = None
        self.figure, self.keep_work = Figure(), KeepWorkLine(host.document)
        self.figure.setObjectName("costFigure")
        self.figure.setToolTip(
            tr("What the plan costs, with its overhead. Click for the Cost view")
        )
        invitation = Invitation(
            _is_priced,
            tr("Give resources a rate, to see what the plan costs and what a sooner finish would."),
            tr("Add Costs"),
        )
        host.add_view(
            View(NAME, tr("Cost"), _COLUMNS, self._make_chart, self._make_panel, None, invitation)
        )
        host.add_figure(self.figure)
        host.add_note(self.keep_work)
        self.figure.clicked.connect(partial(host.show_view, NAME))
        host.document.changed.connect(self._follow_plan)
        host.document.solved.connect(self._show_cost)

    def _make_chart(self) -> QWidget:
        self.chart = SpendingChart(self._host.sheet.gantt.canvas)
        return self.chart

    def _make_panel(self) -> QWidget:
        self.panel = CostPanel(self._document)
        return self.panel

    def _follow_plan(self, change: Change) -> None:
        if change.is_new_plan:
            self._cost = None
            self.figure.shrink()
            self.figure.show_change("")

    def _show_cost(self) -> None:
        schedule, before = self._document.solver.feasible, self._cost
        self._cost = plan_cost(schedule) if schedule and has_costs(schedule.plan) else None
        self.figure.setVisible(bool(self._cost))
        if schedule and self._cost:
            self.figure.say(tr("Cost"), money_text(_rounded(self._cost), schedule.plan.currency))
            if before and (change := _rounded(self._cost - before)):
                phrase = tr("{money} more") if change > 0 else tr("{money} less")
                self.figure.show_change(phrase.format(money=money_text(abs(change))))


def _rounded(money: int) -> int:
    """The strip has no room for the cents of a large sum."""
    return round(money / MONEY) * MONEY if abs(money) >= 1000 * MONEY else money


def _is_priced(plan: PlanData) -> bool:
    return has_costs(plan) or plan.tasks.has("shortest") or plan.tasks.has("rush_cost")


def install(host: ViewHost) -> CostView:
    """Give a window its Cost view, the cost in the strip, and the offer to keep a task's work."""
    return CostView(host)
