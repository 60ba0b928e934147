"""Blocks of numbers into the plan and out of it: typed, pasted, filled and copied."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from tropigui.formats.matrix.read import read_matrix
from tropigui.formats.matrix.write import Matrix, Notation
from tropigui.plan import edits
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_MATRIX_TASKS
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.views.maths.cells.base import Edit
from tropigui.ui.views.maths.parts.model import MatrixModel
from tropigui.ui.widgets.text import as_sentence

Block = tuple[slice, slice]
"""Rows and columns of the model."""
Writer = Callable[[Matrix, Notation, Progress], str]

_CELLS_AN_ITEM = 2.5
_CHARACTERS_AN_ITEM = 10


def _with_tasks(plan: PlanData, count: int, names: list[str]) -> PlanData:
    """Add tasks, named by the last `names` unless those only repeat their ids."""
    ids = edits.fresh_ids(plan, count)
    labels = ([""] * count + names)[-count:]
    labels = ["" if label == own else label for label, own in zip(labels, ids, strict=True)]
    return edits.add_tasks(plan, count, id=ids, name=labels)


class Transfer(QObject):
    """Moves blocks of numbers in and out of the plan: small ones at once, large on a worker."""

    problem_changed = Signal(str)
    """Why the last block was refused; empty once another has gone in."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.worker = self._document.waiting.tied(Worker(self))

    def type_in(self, model: MatrixModel, row: int, column: int, text: str) -> None:
        """Enter a text in a cell, or raise `PlanError` so that its editor can keep the text."""
        plan = self._document.plan
        value = np.full((1, 1), float(model.notation.read(text)))
        edit = model.cells.edit(np.array([row]), np.array([column]), value)
        self._commit(edit, plan, edit.work(plan))

    def copy(self, model: MatrixModel, block: Block, write: Writer, with_names: bool) -> None:
        self._guarded(partial(self._copy, model, block, write, with_names))

    def paste(self, model: MatrixModel, text: str, block: Block) -> None:
        work = partial(read_matrix, text, model.notation)
        place = partial(self._place, model, self._document.plan, block)
        self.worker.run(work, place, self._fail, items=len(text) / _CHARACTERS_AN_ITEM)

    def clear(self, model: MatrixModel, block: Block) -> None:
        self._guarded(partial(self._fill, model, block, np.full((1, 1), np.nan)))

    def fill_down(self, model: MatrixModel, block: Block) -> None:
        def fill() -> None:
            rows, columns = self._cells(model, block)
            first = model.cells.block(rows[:1], columns)
            self._fill(model, block, np.full((1, 1), np.nan) if callable(first) else first)

        self._guarded(fill)

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            action()
        except PlanError as error:
            self._fail(error)

    def _fail(self, error: PlanError) -> None:
        self.problem_changed.emit(as_sentence(error))

    def _cells(self, model: MatrixModel, block: Block) -> tuple[Ints, Ints]:
        rows, columns = model.rows[block[0]], model.columns[block[1]]
        if len(rows) * len(columns) > MAX_MATRIX_TASKS**2:
            problem = tr("whole matrices go up to {limit:,} tasks: select a part of this one")
            raise PlanError(problem.format(limit=MAX_MATRIX_TASKS))
        return rows, columns

    def _copy(self, model: MatrixModel, block: Block, write: Writer, with_names: bool) -> None:
        cells, notation, (rows, columns) = (
            model.cells,
            model.notation,
            self._cells(model, block),
        )
        values, matrix = cells.block(rows, columns), Matrix(np.empty(0), symbol=cells.symbol)
        if cells.columns:
            upper = [k for k, column in enumerate(columns) if cells.columns[column].is_upper]
            matrix = replace(matrix, upper_bounds=upper)
        if with_names:
            labels = self._document.plan.tasks.labels()
            across = np.array([c.name for c in cells.columns], object) if cells.columns else labels
            matrix = replace(
                matrix, row_names=list(labels[rows]), column_names=list(across[columns])
            )

        def work(progress: Progress) -> str:
            known = values(stretch(progress, 0, 0.5)) if callable(values) else values
            return write(replace(matrix, values=known), notation, stretch(progress, 0.5, 1))

        def done(text: str) -> None:
            QGuiApplication.clipboard().setText(text)
            notice = tr(
                "Copied {count} × {other_count} values", count=len(rows), other_count=len(columns)
            )
            self._document.noticed.emit(notice)

        items = np.inf if callable(values) else values.size / _CELLS_AN_ITEM
        self.worker.run(work, done, self._fail, items=items)

    def _fill(self, model: MatrixModel, block: Block, values: Floats) -> None:
        rows, columns = self._cells(model, block)
        self._write(model, rows, columns, np.broadcast_to(values, (len(rows), len(columns))), [])

    def _place(self, model: MatrixModel, plan: PlanData, block: Block, matrix: Matrix) -> None:
        """A whole matrix or vector begins at the first task, and a smaller one at the selection."""
        self._document.check_unchanged(plan)
        cells, shown, square = model.cells, model.rows, not model.cells.columns
        current = block[1].start if square else int(model.columns[0])
        matrix, left = cells.oriented(matrix, current)
        top, (height, width) = block[0].start, matrix.values.shape
        if matrix.values.size == 1 and len(shown) and left == current:
            self._fill(model, block, matrix.values)
            return
        top = 0 if height >= len(shown) else top
        left = 0 if square and width >= len(shown) else left
        needed = max(top + height, (left + width) * square)
        tasks = np.r_[shown, len(plan.tasks) + np.arange(max(needed - len(shown), 0))]
        columns = tasks[left : left + width] if square else left + np.arange(width)
        names = list(matrix.row_names or (matrix.column_names if square else ()))
        rows = tasks[top : top + height]
        self._write(
            model, rows, columns, matrix.values, names if top == 0 and needed == len(names) else []
        )

    def _write(
        self, model: MatrixModel, rows: Ints, columns: Ints, values: Floats, names: list[str]
    ) -> None:
        """Rows and columns past the plan's last are new tasks."""
        plan, cells = self._document.plan, model.cells
        edit = cells.edit(rows, columns, values)
        added = int(max(rows.max(), 0 if cells.columns else columns.max())) + 1 - len(plan.tasks)

        def work(_: Progress) -> PlanData:
            return edit.work(_with_tasks(plan, added, names) if added > 0 else plan)

        done = partial(self._commit, edit, plan)
        self.worker.run(work, done, self._fail, items=values.size / _CELLS_AN_ITEM)

    def _commit(self, edit: Edit, before: PlanData, after: PlanData) -> None:
        self._document.edit_from(before, edit.name, after)
        self.problem_changed.emit("")
        if edit.remark:
            self._document.noticed.emit(edit.remark)
