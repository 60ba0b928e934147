"""What a grid needs of whichever matrix it shows. Rows and columns are those of the plan."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QObject

from tropigui.analysis.maths.routes import Route
from tropigui.formats.matrix.write import Matrix
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document

_CELLS_AT_ONCE = 250_000


def at_once_if_few(
    block: Callable[[Ints, Ints], Floats], rows: Ints, columns: Ints
) -> Floats | Callable[[Progress], Floats]:
    few = len(rows) * len(columns) <= _CELLS_AT_ONCE
    return block(rows, columns) if few else lambda _: block(rows, columns)


@dataclass(frozen=True)
class Meaning:
    text: str
    plan: PlanData
    route: Route | Callable[[Progress], Route]
    """What lies behind the value in that plan, or the job that finds it."""


@dataclass(frozen=True)
class VectorColumn:
    name: str
    """As an identifier in source code."""
    title: str
    is_upper: bool = False


@dataclass(frozen=True)
class Edit:
    name: str
    work: Callable[[PlanData], PlanData]
    """Fit for a worker thread."""
    remark: str = ""


class MatrixCells(QObject):
    symbol = ""
    columns: tuple[VectorColumn, ...] = ()
    """Empty if there is one for each task."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document

    def refresh(self) -> bool:
        """Catch up with the document. Returns whether any value may have changed."""
        raise NotImplementedError

    def obstacle(self) -> str:
        """Why there is nothing to show, if so."""
        return ""

    def clock_obstacle(self) -> str:
        if not self.document.plan.has_several_clocks:
            return ""
        return tr(
            "The matrices need one clock. This plan has several calendars or elapsed lengths, so"
            " an arc's weight depends on when it is crossed. C, g and h show the weights"
            " at the schedule on screen, and cannot be edited."
        )

    def schedule(self) -> Schedule | None:
        """Return the latest schedule, if its rows are still the plan's."""
        schedule = self.document.solver.feasible
        fits = schedule and schedule.plan.tasks.key is self.document.plan.tasks.key
        return schedule if fits else None

    def value(self, row: int, column: int) -> float | None:
        """Return an entry in ticks, or None if it is not known."""
        raise NotImplementedError

    def meaning(self, row: int, column: int) -> Meaning:
        """Say what an entry means, for one whose value is known."""
        raise NotImplementedError

    def block(self, rows: Ints, columns: Ints) -> Floats | Callable[[Progress], Floats]:
        """The values, or the job that computes them. May raise `PlanError`."""
        raise NotImplementedError

    def is_editable(self, column: int) -> bool:
        return False

    def links_to_open(self, row: int, column: int) -> list[int]:
        """The links of a cell that cannot be edited as one number."""
        return []

    def oriented(self, matrix: Matrix, column: int) -> tuple[Matrix, int]:
        """A pasted matrix as this matrix takes it, and its first column, given the current one."""
        return matrix, column

    def edit(self, rows: Ints, columns: Ints, values: Floats) -> Edit:
        raise PlanError(
            tr("{symbol} is a result: type into C, g, h or A instead", symbol=self.symbol)
        )
