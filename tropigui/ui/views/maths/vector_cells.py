"""The vectors side by side: g, h, the bounds on u, u and x = Gu."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject

from tropigui.analysis.matrices import edits
from tropigui.analysis.matrices.entries import start_ticks, window_vectors
from tropigui.formats.matrix.write import VECTORS, Matrix
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import point_words
from tropigui.schedule.explain.steps import explain_latest
from tropigui.schedule.explain.summary import instant_words
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.rules.windows import HORIZON
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.maths.matrix_cells import Edit, MatrixCells, Meaning, VectorColumn

G, H, LOWER, UPPER, U, X = range(6)


class VectorCells(MatrixCells):
    symbol = VECTORS

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(document, parent)
        self.columns = (
            VectorColumn("g", "g"),
            VectorColumn("h", "h", is_upper=True),
            VectorColumn("lower", tr("u at least")),
            VectorColumn("upper", tr("u at most"), is_upper=True),
            VectorColumn("u", "u"),
            VectorColumn("x", "x = Gu"),
        )
        self._plan = PlanData()
        self._windows = window_vectors(self._plan)
        self._solved: OptimalSet | None = None
        """What `_windows` were read from, if not from the plan alone."""
        self._schedule: Schedule | None = None
        self._typed: tuple[OptimalSet, Ints, Ints] | None = None
        """The u that was typed, with its x. A plan stores only x, which many u give."""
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
        if (schedule := self.schedule()) is None:
            self._schedule, self._results = None, {}
            return True
        optimum, x = schedule.optimum, schedule.times
        typed_for, u, its_x = self._typed or (None, x, x)
        if typed_for is not optimum or not np.array_equal(its_x, x):
            u = x  # Gx = x for every optimal x.
        self._schedule = schedule
        times = {UPPER: optimum.latest, U: u, X: x}
        self._results = {k: start_ticks(schedule.timeline, own) for k, own in times.items()}
        self._results[LOWER] = self._windows[:, G]
        return True

    def caption(self) -> str:
        plan, conflict = self.document.plan, self.document.solver.conflict
        if plan.has_several_clocks:
            return tr("Several clocks: all starts are counted in the plan's own calendar.")
        if conflict and not conflict.least_late:
            return tr("No schedule fits the plan, so there is no u. g and h can be edited.")
        text = tr("Any u from g to (h⁻G)⁻ gives an optimal schedule x = Gu.")
        if plan.tasks.has("actual_start"):
            text = tr("x is when the remaining work starts: Gu, or later if θ asks for it.")
        if conflict:
            text = tr("The plan is late, so h is eased by just enough.") + " " + text
        if self._schedule and (horizon := self._schedule.optimum.horizon) is not None:
            note = tr("Where that is open, the horizon stands in: a finish by {when}.")
            return f"{text} {note.format(when=instant_words(self._schedule, horizon))}"
        return text

    def value(self, row: int, column: int) -> float | None:
        if column > H and not self._results:
            return None
        value = float(self._windows[row, column] if column <= H else self._results[column][row])
        return None if math.isnan(value) else value

    def meaning(self, row: int, column: int) -> Meaning:
        plan, value = self.document.plan, self.value(row, column)
        assert value is not None
        label, path = plan.tasks.mention(row), Selection.of(plan, row)
        if value == math.inf:
            return Meaning(tr("{label} has no latest start.", label=label), path)
        text = (
            tr("{task} starts no sooner than {when}."),
            tr("{task} starts by {when}."),
            tr("u is at least g: {task} starts no sooner than {when}."),
            tr("u is at most (h⁻G)⁻: in every optimal schedule {task} starts by {when}."),
            tr("u asks {task} to start no sooner than {when}. Type any value in its bounds."),
            tr("In the schedule on screen, {task} starts at {when}."),
        )[column].format(task=label, when=point_words(plan, int(value)))
        if column == UPPER and self._schedule:
            chain = explain_latest(self._schedule, row).chain
            path = Selection.of(self._schedule.plan, chain.task_rows, chain.link_rows)
            if chain.rule[-1] is HORIZON:
                text += " " + tr("The horizon stands in for an open h.")
        return Meaning(text, path)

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
        return column in (G, H) or (column == U and self._schedule is not None)

    def oriented(self, matrix: Matrix, column: int) -> tuple[Matrix, int]:
        """Columns that are named go where they belong; a row as long as the plan is a vector."""
        names, (height, width) = list(matrix.column_names), matrix.values.shape
        if names[:1] in (["g"], ["h"], ["u"]):
            count = 2 if names[:2] == ["g", "h"] else 1
            first = [each.name for each in self.columns].index(names[0])
            return replace(matrix, values=matrix.values[:, :count]), first
        spans_plan = width > len(self.columns) or 2 < width == len(self._windows)
        if height == 1 and (matrix.is_flat or spans_plan):
            return replace(matrix, values=matrix.values.T), column
        return matrix, column

    def edit(self, rows: Ints, columns: Ints, values: Floats) -> Edit:
        if problem := self.clock_obstacle():
            raise PlanError(problem)
        if columns.tolist() == [U]:
            return self._set_u(rows, values[:, 0])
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

    def _set_u(self, rows: Ints, values: Floats) -> Edit:
        schedule = self.document.solver.current
        if schedule is None:
            raise PlanError(tr("there is no u until a schedule fits the plan"))
        if rows.max() >= len(schedule.times):
            raise PlanError(
                tr_n(
                    "u has only {count} component",
                    "u has only {count} components",
                    len(schedule.times),
                )
            )
        optimum = schedule.optimum
        u = edits.admissible_u(schedule, self._results[U].astype(np.int64), rows, values)
        x = optimum.least_from(np.arange(len(u)), u)
        self._typed = optimum, u, x
        moved = rows[x[rows] != schedule.times[rows]]
        return Edit(tr("Set u"), lambda _: edits.holding(schedule, x, moved))
