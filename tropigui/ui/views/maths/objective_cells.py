"""A, which the objective chooses, and the powers of C."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.analysis.matrices.entries import LagMatrix, objective_matrix
from tropigui.analysis.matrices.lemma import MAX_POWER_TASKS, Powers
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.views.maths.lemma_lines import power_symbol
from tropigui.ui.views.maths.matrix_cells import MatrixCells, Meaning, at_once_if_few
from tropigui.ui.views.maths.model import shown_number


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

    def caption(self) -> str:
        text = tr("θ is the least x⁻Ax: the greatest A[i, j] + x[j] − x[i].")
        if self.document.plan.tasks.has("actual_start"):
            return text + " " + tr("θ also measures actual dates, which A leaves out.")
        return text

    def obstacle(self) -> str:
        if OBJECTIVES[self.document.plan.objective].from_origin:
            return tr(
                "θ counts from the project start, so A has no entries between tasks. Its one row"
                " is that of the project start, and holds the durations."
            )
        return self.clock_obstacle()

    def value(self, row: int, column: int) -> float | None:
        return None if self.obstacle() else self._matrix.entry(row, column)

    def meaning(self, row: int, column: int) -> Meaning:
        plan = self.document.plan
        objective = OBJECTIVES[plan.objective]
        if self.value(row, column) == -math.inf:
            text = tr("θ does not measure from {task} to {other_task}.")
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
        path = Selection.of(plan, np.unique([row, column]))
        return Meaning(text.format(task=plan.mention(row), other_task=plan.mention(column)), path)

    def block(self, rows: Ints, columns: Ints) -> Floats | Callable[[Progress], Floats]:
        if problem := self.obstacle():
            raise PlanError(problem)
        return at_once_if_few(self._matrix.block, rows, columns)


def _power(plan: PlanData, k: int, _: Progress) -> tuple[Powers, Floats]:
    powers = Powers(LagMatrix(plan))
    return powers, powers.power(k)


def _walk(powers: Powers, plan: PlanData, row: int, column: int, k: int, _: Progress) -> Selection:
    walk = powers.entry(row, column, k)
    return Selection.of(plan, np.union1d(walk.tasks, [row, column]), walk.links)


class PowerCells(MatrixCells):
    computed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.exponent = 2
        self._power, self._plan = DerivedResult[tuple[Powers, Floats]](self), PlanData()
        self._power.changed.connect(self.computed)

    @property
    def _known(self) -> tuple[Powers, Floats] | None:
        return self._power.value

    def refresh(self) -> bool:
        plan, symbol = self.document.plan, f"C^{self.exponent}"
        if plan.same_problem(self._plan) and symbol == self.symbol:
            return False
        self._plan, self.symbol = plan, symbol
        self._power.forget()
        if len(plan.tasks) and not self.obstacle():
            self._power.request(symbol, partial(_power, plan, self.exponent))
        return True

    def caption(self) -> str:
        text = tr("The longest walk of exactly k arcs from a column's task to a row's.")
        if self._known is None:
            return text
        norm = shown_number(self._known[1].max(), self._plan.units)
        return f"‖{power_symbol(self.exponent)}‖ = {norm}. {text}"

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
        return Meaning(text, partial(_walk, self._known[0], plan, row, column, self.exponent))

    def block(self, rows: Ints, columns: Ints) -> Floats:
        if self._known is None:
            raise PlanError(self.obstacle() or tr("the power is still being computed"))
        return np.asarray(self._known[1][np.ix_(rows, columns)])
