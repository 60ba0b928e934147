"""What a point of the chart is on, and the two things that a drag can do."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Protocol

import numpy as np
from PySide6.QtCore import QCoreApplication, QPointF

from tropigui.plan import edits
from tropigui.schedule.choice import Timetable
from tropigui.ui.document import commands
from tropigui.ui.gantt.bars import bar_boxes
from tropigui.ui.gantt.camera import Camera
from tropigui.ui.gantt.chart import Chart, placed
from tropigui.ui.gantt.details import position_words
from tropigui.ui.gantt.frame import Frame
from tropigui.ui.gantt.links import link_at, link_layers
from tropigui.ui.gantt.source import ChartSource
from tropigui.ui.theme import LIGHT

_GRIP = 3


@dataclass(frozen=True)
class Hit:
    """At most one of `row`, `link` and `phase` is set."""

    row: int | None = None
    on_bar: bool = False
    link: int | None = None
    phase: int | None = None


def hit_at(chart: Chart, frame: Frame, point: QPointF) -> Hit:
    line, plot = frame.line_at(point.y()), frame.plot
    if not (plot.top() <= point.y() < plot.bottom() and line < len(chart.rows)):
        return Hit()
    row = int(chart.rows.row_at[line])
    if point.x() >= plot.left():
        if row >= 0:
            box = next(bar_boxes(chart, frame, np.array([row])))
            if box.adjusted(-_GRIP, -1, _GRIP, 1).contains(point):
                return Hit(row, on_bar=True)
        if frame.detailed:
            link = link_at(chart, frame, link_layers(chart, frame, LIGHT)[0], point)
            if link is not None:
                return Hit(link=link)
    return Hit(row) if row >= 0 else Hit(phase=~row)


def why_bar_is_stuck(timetable: Timetable, row: int) -> str:
    schedules, name = timetable.schedules, timetable.plan.tasks.label(row)
    if schedules.earliest[row] == schedules.latest[row]:
        text = QCoreApplication.translate("Gantt", "{} has no float, so it cannot move.")
    else:
        text = QCoreApplication.translate("Gantt", "The held bars leave {} no room to move.")
    return text.format(name)


class Drag(Protocol):
    remark: str

    def move(self, point: QPointF, frame: Frame) -> None: ...

    def finish(self) -> None: ...

    def cancel(self) -> None: ...


class Pan:
    remark = ""

    def __init__(self, camera: Camera, point: QPointF) -> None:
        self._camera, self._last = camera, point

    def move(self, point: QPointF, frame: Frame) -> None:
        shift, self._last = self._last - point, point
        self._camera.pan(shift.x(), shift.y())

    def finish(self) -> None:
        """The view is already where it was dragged."""

    def cancel(self) -> None:
        """The view stays."""


class BarDrag:
    """The document is edited only when the bar is let go, so a cancelled drag leaves no trace."""

    def __init__(self, source: ChartSource, chart: Chart, row: int, grabbed_at: float) -> None:
        self._source, self._timetable, self._row = source, chart.timetable, row
        self._offset = chart.bars.begin[row] - grabbed_at
        self._lower, self._upper = chart.timetable.range_for_dragging(row)
        self._start: int | None = None
        self._is_stuck = self._lower == self._upper
        self.remark = why_bar_is_stuck(chart.timetable, row) if self._is_stuck else ""

    def move(self, point: QPointF, frame: Frame) -> None:
        if self._is_stuck:
            return
        start, position = self._nearest_start(frame.position_at(point.x()) + self._offset)
        if start != self._start:
            self._start, plan = start, self._timetable.plan
            text = QCoreApplication.translate("Gantt", "Hold at {}. Escape cancels.")
            self.remark = text.format(position_words(plan, position))
            held = edits.set_task_values(plan, [self._row], held=start)
            self._source.show_preview(self._timetable.following(held))

    def finish(self) -> None:
        if self._start is None:
            self._source.document.noticed.emit(self.remark)
        else:
            commands.hold(self._source.document, [self._row], self._start)
        self.cancel()

    def cancel(self) -> None:
        self._source.show_preview(None)

    def _nearest_start(self, position: float) -> tuple[int, int]:
        """The admissible step that looks nearest, which across time off need not be so in ticks."""
        plan, step = self._timetable.plan, self._timetable.schedules.step
        ticks = int(plan.calendar.ticks_at(round(position))) if plan.calendar else round(position)
        starts = ((ticks // step + np.arange(-1, 2)) * step).clip(self._lower, self._upper)
        positions = placed(plan, starts, np.full(len(starts), self._row)).begin
        best = np.abs(positions - position).argmin()
        return int(starts[best]), int(positions[best])
