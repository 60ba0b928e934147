"""C, which is typed, and C* and G, which are computed."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject

from tropigui.analysis.maths.edits import set_lags
from tropigui.analysis.maths.entries import LagMatrix
from tropigui.analysis.maths.routes import Route
from tropigui.analysis.maths.stars import Star
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.schedule import sentences
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.views.maths.cells.base import Edit, MatrixCells, Meaning, at_once_if_few
from tropigui.ui.views.maths.cells.stars import Stars
from tropigui.ui.widgets.text import as_sentence

_ROWS_KEPT = 300


def _gap(plan: PlanData, row: int, column: int, value: float) -> str:
    return sentences.gap(plan, column, row, 0, int(value), maximum=False)


class LagCells(MatrixCells):
    symbol = "C"

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self._plan, self._problem = PlanData(), ""
        self._at: Schedule | None = None
        """With several clocks, the schedule at which the weights hold."""
        self._lags: LagMatrix | None = LagMatrix(self._plan)
        self._rows: dict[int, dict[int, list[int]]] = {}

    def refresh(self) -> bool:
        plan = self.document.plan
        at = self.document.solver.current if plan.has_several_clocks else None
        if at is self._at and plan.same_problem(self._plan):
            return False
        self._plan, self._at, self._lags, self._rows, self._problem = plan, at, None, {}, ""
        try:
            if at or not plan.has_several_clocks:
                self._lags = LagMatrix(plan, at)
        except PlanError as error:
            self._problem = as_sentence(error)
        return True

    def obstacle(self) -> str:
        if self._lags or self.document.solver.solving:
            return ""
        return self._problem or self.clock_obstacle()

    def value(self, row: int, column: int) -> float | None:
        if self._lags is None:
            return None
        limits = (limit.entry(row, column) for limit in self._lags.limits)
        return float(max([-math.inf, *self._lags.weight[self._arcs(row, column)], *limits]))

    def meaning(self, row: int, column: int) -> Meaning:
        plan, arcs, value = self.document.plan, self._arcs(row, column), self.value(row, column)
        assert self._lags and value is not None
        steps = (("C", row, column),) * (value > -math.inf)
        path = Route(np.unique([row, column]), np.unique(self._lags.link[arcs]), steps)
        if value == -math.inf:
            text = tr("No link from {task} binds {other_task}.")
            if self.is_editable(column):
                text += " " + tr("Type a lag to add one.")
            return Meaning(
                text.format(task=plan.tasks.mention(column), other_task=plan.tasks.mention(row)),
                plan,
                path,
            )
        text = _gap(plan, row, column, value) + "."
        if value not in self._lags.weight[arcs]:
            text += " " + tr(
                "That is the limit of {sync_group}.", sync_group=plan.tasks.sync_group[row]
            )
        elif self._at:
            text += " " + tr("With several clocks, that holds at the schedule on screen.")
        elif self.links_to_open(row, column):
            text += " " + tr("This is not one plain start-start link: Enter opens its links.")
        return Meaning(text, plan, path)

    def block(self, rows: Ints, columns: Ints) -> Floats | Callable[[Progress], Floats]:
        if self._lags is None:
            raise PlanError(self.obstacle() or tr("the plan is still being solved"))
        return at_once_if_few(self._lags.block, rows, columns)

    def is_editable(self, column: int) -> bool:
        return not self.document.plan.has_several_clocks

    def links_to_open(self, row: int, column: int) -> list[int]:
        arcs = self._arcs(row, column)
        if not self._lags or self._at or (len(arcs) <= 1 and self._lags.plain[arcs].all()):
            return []
        return sorted(set(self._lags.link[arcs].tolist()))

    def edit(self, rows: Ints, columns: Ints, values: Floats) -> Edit:
        if problem := self.clock_obstacle():
            raise PlanError(problem)
        return Edit(tr("Edit matrix C"), lambda plan: set_lags(plan, rows, columns, values))

    def _arcs(self, row: int, column: int) -> list[int]:
        if row not in self._rows:
            if len(self._rows) > _ROWS_KEPT:
                self._rows.clear()
            self._rows[row] = self._lags.arcs_in_row(row) if self._lags else {}
        return self._rows[row].get(column, [])


def _path(star: Star, row: int, column: int, _: Progress) -> Route:
    return Route.of_chain(star.path(row, column), row, column)


class StarCells(MatrixCells):
    def __init__(self, document: Document, stars: Stars, symbol: str) -> None:
        super().__init__(document, stars)
        self.symbol, self._stars = symbol, stars
        self._star: Star | None = None

    def refresh(self) -> bool:
        result, before = self._stars.result, self._star
        fits = result is not None and result.plan.tasks.key is self.document.plan.tasks.key
        self._star = self._stars.by_symbol.get(self.symbol) if fits else None
        return self._star is not before

    def obstacle(self) -> str:
        solver = self.document.solver
        if problem := self.clock_obstacle():
            return problem
        if self.symbol == "G" and solver.conflict and not solver.conflict.least_late:
            return tr("G needs θ, and no schedule fits the plan. Change C, g or h.")
        return as_sentence(solver.error or self._stars.problem)

    def value(self, row: int, column: int) -> float | None:
        return self._stars.value(self.symbol, row, column) if self._star else None

    def meaning(self, row: int, column: int) -> Meaning:
        plan, value, result = self.document.plan, self.value(row, column), self._stars.result
        assert self._star and result and value is not None
        later, sooner = plan.tasks.mention(row), plan.tasks.mention(column)
        if row == column:
            text = tr("{later} starts when it starts: a star's diagonal is 0.", later=later)
        elif value == -math.inf:
            text = tr(
                "No path leads from {sooner} to {later}, so {sooner} does not hold {later} back."
            )
            text = text.format(sooner=sooner, later=later)
        elif self.symbol == "G":
            text = tr("In every optimal schedule, {gap}.", gap=_gap(plan, row, column, value))
        else:
            text = tr("By C alone, {gap}.", gap=_gap(plan, row, column, value))
        return Meaning(text, result.plan, partial(_path, self._star, row, column))

    def block(self, rows: Ints, columns: Ints) -> Floats | Callable[[Progress], Floats]:
        star, whole = self._star, self._stars.wholes.get(self.symbol)
        if star is None or self.document.solver.solving:
            raise PlanError(self.obstacle() or tr("the plan is still being solved"))
        if whole is None:
            return partial(star.block, rows, columns)
        return at_once_if_few(whole.block, rows, columns)
