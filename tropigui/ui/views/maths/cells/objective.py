"""A, which the goal chooses unless it is typed, and the powers of C."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.analysis.maths.edits import set_weights
from tropigui.analysis.maths.entries import LagMatrix, objective_matrix
from tropigui.analysis.maths.lemma import MAX_POWER_TASKS, Powers
from tropigui.analysis.maths.routes import Route
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.views.maths.cells.base import Edit, MatrixCells, Meaning, at_once_if_few


class ObjectiveCells(MatrixCells):
    symbol = "A"

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self._plan = PlanData()
        self._matrix = objective_matrix(timeline_of(self._plan))

    def refresh(self) -> bool:
        if (plan := self.document.plan).same_problem(self._plan):
            return False
        self._plan, self._matrix = plan, objective_matrix(timeline_of(plan))
        return True

    def obstacle(self) -> str:
        return self.clock_obstacle()

    def is_editable(self, column: int) -> bool:
        return not self.obstacle()

    def edit(self, rows: Ints, columns: Ints, values: Floats) -> Edit:
        if problem := self.obstacle():
            raise PlanError(problem)
        plan = self.document.plan
        if len(plan.measure) and plan.objective != "custom":
            raise PlanError(
                tr(
                    "this would replace the plan's custom measure: choose the goal"
                    " “Custom measure” to edit it"
                )
            )
        return Edit(tr("Edit matrix A"), lambda plan: set_weights(plan, rows, columns, values))

    def value(self, row: int, column: int) -> float | None:
        return None if self.obstacle() else self._matrix.entry(row, column)

    def meaning(self, row: int, column: int) -> Meaning:
        plan = self.document.plan
        objective = OBJECTIVES[plan.objective]
        value = self.value(row, column)
        assert value is not None
        if value == -math.inf:
            text = tr("θ does not measure from {task} to {other_task}.")
        elif objective.is_custom:
            text = tr("θ is at least {weight} plus the start of {other_task} less that of {task}.")
        elif objective.from_finish:
            text = tr(
                "θ is at least the time from the finish of {task} to the finish of {other_task}."
            )
        elif objective.to_finish:
            text = tr(
                "θ is at least the time from the start of {task} to the finish of {other_task}."
            )
        else:
            text = tr(
                "θ is at least the time from the start of {task} to the start of {other_task}."
            )
        route = Route(np.unique([row, column]), steps=(("A", row, column),) * (value > -math.inf))
        weight = plan.units.words(int(value)) if route.steps else ""
        text = text.format(task=plan.mention(row), other_task=plan.mention(column), weight=weight)
        return Meaning(text, plan, route)

    def block(self, rows: Ints, columns: Ints) -> Floats | Callable[[Progress], Floats]:
        if problem := self.obstacle():
            raise PlanError(problem)
        return at_once_if_few(self._matrix.block, rows, columns)


def _power(plan: PlanData, k: int, _: Progress) -> tuple[Powers, Floats]:
    powers = Powers(LagMatrix(plan))
    return powers, powers.power(k)


def _walk(powers: Powers, row: int, column: int, k: int, _: Progress) -> Route:
    return powers.entry(row, column, k).route.plus(Route(np.unique([row, column])))


class PowerCells(MatrixCells):
    computed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.exponent, self.is_wanted = 2, False
        self._power, self._plan = DerivedResult[tuple[Powers, Floats]](self), PlanData()
        self._power.changed.connect(self.computed)

    @property
    def _known(self) -> tuple[Powers, Floats] | None:
        return self._power.value

    def refresh(self) -> bool:
        plan, symbol = self.document.plan, f"C^{self.exponent}" * self.is_wanted
        if plan.same_problem(self._plan) and symbol == self.symbol:
            return False
        self._plan, self.symbol = plan, symbol
        self._power.forget()
        if self.is_wanted and len(plan.tasks) and not self.obstacle():
            self._power.request(symbol, partial(_power, plan, self.exponent))
        return True

    def obstacle(self) -> str:
        if len(self.document.plan.tasks) > MAX_POWER_TASKS:
            return tr("Powers of C are computed for up to {limit} tasks.", limit=MAX_POWER_TASKS)
        return self.clock_obstacle() or self._power.problem

    def value(self, row: int, column: int) -> float | None:
        return float(self._known[1][row, column]) if self._known else None

    def meaning(self, row: int, column: int) -> Meaning:
        plan, value = self.document.plan, self.value(row, column)
        assert self._known and value is not None
        ends = {"first": plan.mention(column), "last": plan.mention(row)}
        if value == -math.inf:
            text = tr("No walk from {first} to {last} has so many arcs.", **ends)
        else:
            text = tr("The longest walk of so many arcs from {first} to {last} comes to {length}.")
            text = text.format(**ends, length=plan.units.words(int(value)))
        return Meaning(text, self._plan, partial(_walk, self._known[0], row, column, self.exponent))

    def block(self, rows: Ints, columns: Ints) -> Floats:
        if self._known is None:
            raise PlanError(self.obstacle() or tr("the power is still being computed"))
        return np.asarray(self._known[1][np.ix_(rows, columns)])
