"""A workbook's sheet with the outline as grouped rows, and the bars as filled cells."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill

from tropigui.formats.tables.sheets import column_letters
from tropigui.formats.tables.writing.schedule_table import ScheduleTable, Value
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
_TASK_FILL, _PHASE_FILL = (PatternFill("solid", fgColor=x) for x in ("FF6F9FE8", "FF3C4656"))


def _group_rows(sheet: Any, depths: Sequence[int]) -> None:
    """Of the rows under a header, each beneath its summary."""
    sheet.sheet_properties.outlinePr.summaryBelow = False
    sheet.sheet_format.outlineLevelRow = min(max(depths, default=0), _DEEPEST_GROUP) or None
    for number, depth in enumerate(depths, 2):
        if depth:
            sheet.row_dimensions[number].outlineLevel = min(depth, _DEEPEST_GROUP)


class CellChart:
    def __init__(
        self, schedule: Schedule, rows: Ints, table: ScheduleTable, cell: Callable[[Value], Any]
    ) -> None:
        """`cell` makes what the sheet takes of a value."""
        plan = self._plan = schedule.plan
        self._table, self._cell = table, cell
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
        _group_rows(sheet, depths)
        for column, width in enumerate([*_TEXT_WIDTHS, *[3] * count]):
            sheet.column_dimensions[column_letters(column)].width = width
        sheet.freeze_panes = "D2"
        sheet.row_dimensions[1].height = 66 if plan.calendar else 30
        titles = [self._styled(sheet, title, True) for title in ("Name", "Start", "Finish")]
        sheet.append(titles + [self._period_title(sheet, k) for k in range(count)])
        labels = by_end(plan.tasks.labels(), plan.phases.labels())
        for row, end in enumerate(self._ends.tolist()):
            if row % 128 == 0:
                progress(row / len(self._ends))
            name = self._styled(sheet, labels[end], end < 0)
            name.alignment = Alignment(indent=depths[row])
            dates = [self._cell(self._table.point(int(x[end]))) for x in self._table.times[:2]]
            sheet.append([name, *dates, *[None] * self._first[row], *self._bar(sheet, row)])

    def _period(self, span: int) -> int:
        """A day, or some weeks; without dates, some of the plan's units."""
        unit = DAY if self._plan.calendar else self._plan.units.ticks
        units = span // (unit * _MOST_PERIODS) + 1
        return unit * (-(-units // 7) * 7 if self._plan.calendar and units > 1 else units)

    def _period_title(self, sheet: Any, number: int) -> Cell:
        at = self._origin + number * self._step
        dated = self._plan.calendar
        value = datetime_of(max(at, FIRST_WALL)).date() if dated else self._table.point(at)
        cell = self._styled(sheet, value, False)
        cell.alignment = Alignment(textRotation=90, horizontal="center")
        return cell

    def _styled(self, sheet: Any, value: Value, is_bold: bool) -> Cell:
        made = self._cell(value)
        cell = made if isinstance(made, Cell) else WriteOnlyCell(sheet, made)
        if is_bold:
            cell.font = Font(bold=True)
        return cell

    def _bar(self, sheet: Any, row: int) -> list[Any]:
        if self._is_milestone[row]:
            return ["◆"]
        cells = [WriteOnlyCell(sheet) for _ in range(self._last[row] - self._first[row] + 1)]
        for cell in cells:
            cell.fill = _PHASE_FILL if self._ends[row] < 0 else _TASK_FILL
        return cells
