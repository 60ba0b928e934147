"""Actual dates that are no facts: Gantter and TaskJuggler copy every task's planned dates there."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.model import ImportedRow
from tropigui.formats.planners.record import Record
from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr


@dataclass(slots=True)
class _Task:
    row: ImportedRow
    has_percent: bool
    is_manual: bool


class CopiedActuals:
    """Watches a file's tasks for as long as each has its planned start as its actual one."""

    def __init__(self) -> None:
        self._tasks: list[_Task] | None = []

    def see(self, row: ImportedRow, task: Record) -> None:
        if self._tasks is None or task.is_set("Summary"):
            return
        if row.actual_start == row.start != ABSENT:
            has_percent = bool(task.word("PercentComplete"))
            self._tasks.append(_Task(row, has_percent, task.is_set("Manual")))
        else:
            self._tasks = None

    def drop(self, project: Record, notes: Notes) -> None:
        """Drop the actual dates if they only copy the planned ones, so that per cent decides."""
        tasks = self._tasks or []
        now = max(project.spare_wall("CurrentDate"), project.spare_wall("StatusDate"))
        doubted = [task for task in tasks if _is_doubted(task, now)]
        lacks_finish = any(t.row.share_done >= 1 and t.row.actual_finish == ABSENT for t in tasks)
        if not lacks_finish and not any(_is_to_come(task.row, now) for task in doubted):
            return
        for task in doubted:
            row = task.row
            row.actual_finish = ABSENT
            if row.share_done <= 0:
                row.actual_start = ABSENT
                row.bound(("earliest_start",), row.start if task.is_manual else ABSENT)
        notes.about(
            tr(
                "Every task has actual dates, so those of work that is not done were read as"
                " planned"
            ),
            (task.row.label for task in doubted),
        )


def _is_doubted(task: _Task, now: int) -> bool:
    row = task.row
    if not task.has_percent:
        return _is_to_come(row, now)
    return row.share_done <= 0 or (row.share_done < 1 and row.actual_finish != ABSENT)


def _is_to_come(row: ImportedRow, now: int) -> bool:
    return now != ABSENT and max(row.actual_start, row.actual_finish) > now
