"""The vectors: g and h, the upper bound on u, and the u that is tried with its x = Gu."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.analysis.maths import edits
from tropigui.analysis.maths.entries import start_ticks, window_vectors
from tropigui.analysis.maths.routes import Route
from tropigui.formats.matrix.write import VECTORS, Matrix
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import point_words
from tropigui.schedule.explain.steps import explain_latest
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.rules.windows import HORIZON
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document.document import Document
from tropigui.ui.views.maths.cells.base import Edit, MatrixCells, Meaning, VectorColumn

G, H, UPPER, U, X = range(5)


class VectorCells(MatrixCells):
    symbol = VECTORS
    tried = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.columns = (
            VectorColumn("g", "g"),
            VectorColumn("h", "h", is_upper=True),
            VectorColumn("upper", "(h⁻G)⁻", is_upper=True),
            VectorColumn("u", "u"),
            VectorColumn("x", "x"),
        )
        self._plan = PlanData()
        self._windows = window_vectors(self._plan)
        self._solved: OptimalSet | None = None
        """What `_windows` were read from, if not from the plan alone."""
        self.shown: Schedule | None = None
        self.u = self.x = np.empty(0, np.int64)
        """The u that is being tried, and Gu. Both are the schedule's times until one is."""
        self._results: dict[int, Ints | Floats] = {}

    def refresh(self) -> bool:
        plan, current = self.document.plan, self.document.solver.current
        solved = current.optimum if current else None
        if solved is not self._solved or not plan.same_problem(self._plan):
            self._plan, self._solved = plan, solved
            known = current or not plan.has_several_clocks
            self._windows = (
                window_vectors(plan, current) if known else np.full((len(plan.tasks), 2), np.nan)
            )
        before, self.shown = self.shown, (schedule := self.schedule())
        if schedule is None:
            self._results = {}
            return True
        is_same = before and before.optimum is schedule.optimum
        if not (before and is_same and np.array_equal(before.times, schedule.times)):
            self.u = self.x = schedule.times  # Gx = x for every optimal x.
        times = {UPPER: schedule.optimum.latest, U: self.u, X: self.x}
        self._results = {k: start_ticks(schedule.timeline, own) for k, own in times.items()}
        return True

    def value(self, row: int, column: int) -> float | None:
        if column > H and not self._results:
            return None
        value = float(self._windows[row, column] if column <= H else self._results[column][row])
        return None if math.isnan(value) else value

    def meaning(self, row: int, column: int) -> Meaning:
        plan, value = self.document.plan, self.value(row, column)
        assert value is not None
        label, route = plan.tasks.mention(row), Route(np.array([row]))
        if value == math.inf:
            return Meaning(tr("{task} has no latest start.", task=label), plan, route)
        text = (
            tr("{task} starts no sooner than {when}."),
            tr("{task} starts by {when}."),
            tr("u is at most (h⁻G)⁻: in every optimal schedule {task} starts by {when}."),
            tr(
                "u asks {task} to start no sooner than {when}. Trying it changes nothing in the"
                " plan."
            ),
            tr("In the schedule x = Gu, {task} starts at {when}."),
        )[column].format(task=label, when=point_words(plan, int(value)))
        if column == UPPER and self.shown:
            chain = explain_latest(self.shown, row).chain
            plan, route = self.shown.plan, Route.of_chain(chain, row)
            if chain.rule[-1] is HORIZON:
                text += " " + tr("The horizon stands in for an open h.")
        return Meaning(text, plan, route)

    def block(self, rows: Ints, columns: Ints) -> Floats:
        if self.clock_obstacle() and not self.document.solver.current:
            raise PlanError(self.clock_obstacle())
        if columns.max() > H and not self.document.solver.current:
            raise PlanError(tr("only g and h are known until a schedule fits the plan"))
        vectors = [self._windows[:, k] if k <= H else self._results[k] for k in columns.tolist()]
        return np.column_stack([vector[rows] for vector in vectors]).astype(np.float64)

    def is_editable(self, column: int) -> bool:
        if self.document.plan.has_several_clocks:
            return False
        return column in (G, H) or (column == U and self.shown is not None)

    def oriented(self, matrix: Matrix, column: int) -> tuple[Matrix, int]:
        """Columns that are named go where they belong; a row as long as the plan is a vector."""
        names, (height, width) = list(matrix.column_names), matrix.values.shape
        if names[:1] in (["g"], ["h"], ["u"]):
            count = 2 if names[:2] == ["g", "h"] else 1
            first = [each.name for each in self.columns].index(names[0])
            return replace(matrix, values=matrix.values[:, :count]), first
        spans_plan = width > 2 or (width == len(self._windows) and column != G)
        if height == 1 and (matrix.is_flat or spans_plan):
            return replace(matrix, values=matrix.values.T), column
        return matrix, column

    def edit(self, rows: Ints, columns: Ints, values: Floats) -> Edit:
        if problem := self.clock_obstacle():
            raise PlanError(problem)
        if columns.tolist() == [U]:
            self.try_u(rows, values[:, 0])
            return Edit(tr("Set u"), lambda plan: plan)
        if columns.max() > H:
            raise PlanError(tr("only g and h, or u on its own, can be edited"))

        # What is shown may be solved, not stated: pasting it back must not state it.
        shown, old = np.full(values.shape, np.nan), rows < len(self._windows)
        shown[old] = self._windows[np.ix_(rows[old], columns)]

        def work(plan: PlanData) -> PlanData:
            for column, vector, new in zip(columns, values.T, (values != shown).T, strict=True):
                setter = (edits.set_g, edits.set_h)[column]
                plan = setter(plan, rows[new], vector[new])
            return plan

        remark = tr("In g, −∞ became 0: a task without an earliest start has the project's.")
        names = ", ".join(self.columns[column].name for column in columns)
        unbounded = (values[:, columns == G] == -np.inf).any()
        return Edit(tr("Set {names}", names=names), work, remark if unbounded else "")

    def try_u(self, rows: Ints, values: Floats) -> None:
        """Show the schedule for other components of u, or raise `PlanError`. The plan stays."""
        schedule = self.document.solver.current
        if schedule is None or schedule is not self.shown:
            raise PlanError(tr("there is no u until a schedule fits the plan"))
        if rows.max() >= (count := len(schedule.times)):
            raise PlanError(
                tr_n("u has only {count} component", "u has only {count} components", count)
            )
        u = edits.admissible_u(schedule, self._windows[:, G], self.u, rows, values)
        self.u, self.x = u, schedule.optimum.least_from(np.arange(count), u)
        self.tried.emit()

    @property
    def is_trying(self) -> bool:
        """Whether x is another schedule than the plan's."""
        return self.shown is not None and not np.array_equal(self.x, self.shown.times)

    def keep_trial(self) -> None:
        """Hold bars so that the plan's schedule is the x that was tried."""
        if (schedule := self.document.solver.current) and schedule is self.shown:
            moved = np.flatnonzero((self.x != schedule.times) & (self.x == self.u))
            self.document.edit(tr("Keep schedule"), edits.holding(schedule, self.x, moved))
