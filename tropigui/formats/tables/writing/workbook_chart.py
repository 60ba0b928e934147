"""A workbook's sheet with the outline as grouped rows, and the bars as filled cells."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from tropigui.formats.tables.writing.schedule_table import ScheduleTable, Value
from tropigui.formats.tables.writing.workbook_cells import CellWriter
from tropigui.plan.model.outline import Members, by_end, gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY, FIRST_WALL, datetime_of
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress


def depths_of(plan: PlanData) -> Ints:
    """How many phases lie above each task and phase, by end."""
    below = np.append(plan.phases.depth + 1, 0)
    return by_end(below[plan.tasks.parent], plan.phases.depth)


def with_phases_above(plan: PlanData, rows: Ints) -> Ints:
    """These tasks as ends, with each of their phases before the first that it holds."""
    place = np.full(len(plan.tasks), len(rows))
    place[rows] = np.arange(len(rows))
    first = gathered(plan, place, np.minimum, len(rows))
    phases = np.flatnonzero(first < len(rows))
    ends = np.append(rows, ~phases)
    return ends[np.lexsort((depths_of(plan)[ends], np.append(place[rows], first[phases])))]


_MOST_PERIODS = 130
_DEEPEST_GROUP = 7
_A_MONDAY = 4 * DAY
_TEXT_WIDTHS = (44, 17, 17)
_TASK_FILL, _PHASE_FILL = "#6F9FE8", "#3C4656"


class CellChart:
    def __init__(
        self, schedule: Schedule, rows: Ints, table: ScheduleTable, cells: CellWriter
    ) -> None:
        plan = self._plan = schedule.plan
        self._table, self._cells = table, cells
        self._ends = with_phases_above(plan, rows[np.argsort(Members(plan).first[rows])])
        begin, end = (x[self._ends] for x in map(by_end, schedule.bars, schedule.phase_bars))
        # A milestone at the end of a period belongs to that period.
        begin = begin - ((begin == end) & (begin > begin.min()))
        last = np.maximum(end - 1, begin)
        self._step = self._period(int(last.max() - begin.min()))
        shift = _A_MONDAY if plan.calendar else 0
        self._origin = (int(begin.min()) - shift) // self._step * self._step + shift
        self._first, self._last = ((x - self._origin) // self._step for x in (begin, last))
        self._is_milestone = end - begin <= 1

    def write(self, sheet: Any, progress: Progress) -> None:
        plan, count = self._plan, int(self._last.max()) + 1
        depths = depths_of(plan)[self._ends].tolist()
        write, first_bar = partial(self._cells.write, sheet), len(_TEXT_WIDTHS)
        sheet.outline_settings(True, False)  # A summary stands above its rows.
        sheet.freeze_panes(1, first_bar)
        sheet.set_row(0, 66 if plan.calendar else 30)
        for column, title in enumerate(("Name", "Start", "Finish")):
            sheet.set_column(column, column, _TEXT_WIDTHS[column])
            write(0, column, title, bold=True)
        sheet.set_column(first_bar, first_bar + count - 1, 3)
        for k in range(count):
            write(0, first_bar + k, self._period_title(k), rotation=90, align="center")
        labels = by_end(plan.tasks.labels(), plan.phases.labels())
        for place, end in enumerate(self._ends.tolist()):
            if place % 128 == 0:
                progress(place / len(self._ends))
            row, depth = place + 1, depths[place]
            sheet.set_row(row, options={"level": min(depth, _DEEPEST_GROUP)})
            write(row, 0, labels[end], bold=end < 0, indent=depth)
            for column, times in enumerate(self._table.times[:2], 1):
                write(row, column, self._table.point(int(times[end])))
            bar = range(first_bar + self._first[place], first_bar + self._last[place] + 1)
            if self._is_milestone[place]:
                write(row, bar[0], "◆")
                continue
            fill = self._cells.style(bg_color=_PHASE_FILL if end < 0 else _TASK_FILL)
            for column in bar:
                sheet.write_blank(row, column, None, fill)

    def _period(self, span: int) -> int:
        """A day, or some weeks; without dates, some of the plan's units."""
        unit = DAY if self._plan.calendar else self._plan.units.ticks
        units = span // (unit * _MOST_PERIODS) + 1
        return unit * (-(-units // 7) * 7 if self._plan.calendar and units > 1 else units)

    def _period_title(self, number: int) -> Value:
        at = self._origin + number * self._step
        dated = self._plan.calendar
        return datetime_of(max(at, FIRST_WALL)).date() if dated else self._table.point(at)
