"""The Gantt chart as a hand-out for each crew: its own tasks, beginning on a page of its own."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QRectF, QSizeF
from PySide6.QtGui import QPainter

from tropigui.columns.layouts import sorted_keys
from tropigui.plan.model.layouts import PLAIN_LIST, Layout
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_table import UseTable, has_crews
from tropigui.plan.time.kinds import Flags
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.rows.arrangement import RowChoice
from tropigui.ui.printing.choices import OnScreen, PageSetup
from tropigui.ui.printing.gantt_pages import GanttDrawing
from tropigui.ui.views.resources.usage import Usage

_MOST_NAMED = 8


class CrewPages:
    """It is laid out and painted as a `Drawing` in pages is. Each crew's are numbered from 1."""

    def __init__(
        self, schedule: Schedule, shown: OnScreen, setup: PageSetup, progress: Progress
    ) -> None:
        plan, hidden = schedule.plan, shown.rows.hidden_keys
        if not has_crews(plan):
            raise PlanError(tr("no task uses a resource, so there are no crews to make pages for"))
        self._progress, self._idle = progress, list[str]()
        self._drawings: list[GanttDrawing] = []
        self._pages: list[tuple[GanttDrawing, int, int]] = []
        passing = np.isin(plan.tasks.key, () if hidden is None else hidden, invert=True)
        order = shown.rows.sorted_keys
        order = sorted_keys(Layout(sort_by="start"), schedule) if order is None else order
        group_by = shown.rows.group_by if shown.rows.group_by not in ("", "uses") else PLAIN_LIST
        look = replace(shown.look, shows_risk=False)
        usage = Usage.of(schedule) if setup.with_loads else None
        for resource, name, tasks in _crews(plan, shown.rows.only_resource):
            progress(0)
            rows = RowChoice(order, plan.tasks.key[~(passing & tasks)], group_by=group_by)
            drawing = GanttDrawing(
                schedule,
                replace(shown, rows=rows, look=look, crew=resource),
                replace(setup, title=f"{name} — {setup.title}" if setup.title else name),
                stretch(progress, 0, 0),
                usage,
            )
            if drawing.task_count:
                self._drawings.append(drawing)
            elif resource >= 0 and tasks.any():
                self._idle.append(name)
        if not self._drawings:
            raise PlanError(tr("no task passes the filter, so no crew has a page"))

    @property
    def notes(self) -> list[str]:
        names = ", ".join(self._idle[:_MOST_NAMED]) + "…" * (len(self._idle) > _MOST_NAMED)
        idle = [tr("With nothing to do here, these have no page: {names}.", names=names)]
        found = (note for drawing in self._drawings for note in drawing.notes)
        return [*idle * bool(names), *dict.fromkeys(found)]

    def page_count(self, size: QSizeF) -> int:
        self._pages = []
        for done, drawing in enumerate(self._drawings):
            self._progress(done / len(self._drawings))
            count = drawing.page_count(size)
            self._pages += [(drawing, page, count) for page in range(count)]
        return len(self._pages)

    def paint(self, painter: QPainter, area: QRectF, page: int = 0, pages: int = 1) -> None:
        drawing, own_page, own_count = self._pages[page]
        drawing.paint(painter, area, own_page, own_count)


def _crews(plan: PlanData, only: str) -> Iterator[tuple[int, str, Flags]]:
    """Each crew's row, name and tasks. Last come the tasks of none, so that no job is lost."""
    uses, resources, every = UseTable.of(plan), plan.resources, np.arange(len(plan.tasks))
    is_crew = resources.material == ""
    is_asked = is_crew & (resources.id == only)
    for row in np.flatnonzero(is_asked if is_asked.any() else is_crew).tolist():
        yield row, resources.distinct_label(row), np.isin(every, uses.task[uses.resource == row])
    yield -1, tr("No crew"), ~np.isin(every, uses.task[is_crew[uses.resource]])
