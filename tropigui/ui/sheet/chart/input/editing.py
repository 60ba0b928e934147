"""Editing the plan on the chart: a duration by its bar's end, and a link from bar to bar."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF

from tropigui.plan import edits
from tropigui.plan.model.link_type import fitting
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, MINUTE, elapsed, is_elapsed, untagged
from tropigui.schedule import sentences
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.commands.edits import setting_name
from tropigui.ui.document.commands.outline import link
from tropigui.ui.sheet.chart.canvas import Canvas, Sketch
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.paint.bars import bar_boxes
from tropigui.ui.widgets.gestures import Gesture
from tropigui.ui.widgets.text import as_sentence

_LEAST_STEP_PIXELS = 3
_STEEP = 1 / 3


def _box_of(canvas: Canvas, chart: Chart, end: int, point: QPointF) -> QRectF:
    frame = canvas.frame()
    line = chart.rows.line_near(end, frame.line_at(point.y()))
    return next(bar_boxes(chart, frame, np.array([end]), frame.y([line])))


class EndDrag(Gesture):
    def __init__(
        self, canvas: Canvas, chart: Chart, row: int, point: QPointF, click: Callable[[], None]
    ) -> None:
        super().__init__(point)
        self._canvas, self._chart, self._row, self._click = canvas, chart, row, click
        self._duration = int(chart.plan.tasks.duration[row])

    def drag(self) -> None:
        timeline, frame, rows = self._chart.timeline, self._canvas.frame(), np.array([self._row])
        box = _box_of(self._canvas, self._chart, self._row, self.pressed)
        start = self._chart.schedule.times[rows]
        x = self.point.x() - self.pressed.x() + box.right()
        pointed, step = round(frame.position_at(x)), self._step()
        worked = int((timeline.times_at(np.array([pointed]), rows) - start)[0])
        # The end that looks nearest, which across hidden nights need not be so in ticks.
        near = np.maximum(round(worked / step) + np.array([0, -1, 1]), 1) * step
        ends = frame.x(timeline.work_spans(start + near - timeline.work[rows], rows.repeat(3)).end)
        nearest = np.abs(ends - x).argmin()
        ticks = int(near[nearest])
        self._duration = int(elapsed(ticks)) if is_elapsed(self._duration) else ticks
        box.setRight(max(float(ends[nearest]), box.left() + 2))
        text = tr("Duration: {length}. Escape cancels.")
        self._canvas.show_hint(text.format(length=timeline.plan.units.words(self._duration)))
        self._canvas.show_sketch(Sketch(box=box))

    def end(self) -> None:
        self.cancel()
        document = self._canvas.source.document
        if not self.dragged:
            self._click()
            return
        try:
            plan = edits.set_task_values(document.plan, self._row, duration=self._duration)
            document.edit(setting_name("duration"), plan)
        except PlanError as error:
            document.noticed.emit(as_sentence(error))

    def cancel(self) -> None:
        self._canvas.show_hint("")
        self._canvas.show_sketch(Sketch())

    def _step(self) -> int:
        """The plan's unit, unless the task's duration is finer than that and the zoom shows it."""
        plan = self._chart.plan
        own = int(untagged(plan.tasks.duration[self._row]))
        unit = 24 * HOUR if is_elapsed(plan.tasks.duration[self._row]) else plan.units.ticks
        finer = (x for x in (unit, plan.units.ticks_per("day"), HOUR, MINUTE) if x <= unit)
        fits = next((x for x in finer if own % x == 0), unit)
        return fits if fits * self._canvas.frame().scale >= _LEAST_STEP_PIXELS else unit


class LinkOrMove(Gesture):
    """A drag from a bar: to another line it draws a link, and along its own it is `along`."""

    def __init__(
        self,
        canvas: Canvas,
        chart: Chart,
        end: int,
        point: QPointF,
        along: Gesture,
    ) -> None:
        super().__init__(point)
        self._canvas, self._chart, self._source, self._along = canvas, chart, end, along
        self._is_linking = False
        self._target: int | None = None

    def drag(self) -> None:
        frame, rows, moved = self._canvas.frame(), self._chart.rows, self.point - self.pressed
        line = frame.line_at(self.point.y())
        end = int(rows.row_at[line]) if 0 <= line < len(rows) else ABSENT
        target = end if end >= -len(self._chart.plan.phases) else None
        box = None if target is None else _box_of(self._canvas, self._chart, target, self.point)
        is_meant = abs(moved.y()) > _STEEP * abs(moved.x()) or (box and box.contains(self.point))
        was_linking = self._is_linking
        self._is_linking = end != self._source and bool(was_linking or is_meant)
        if not self._is_linking:
            self._canvas.show_sketch(Sketch())
            self._along.move(self.point)
            return
        if not was_linking:
            self._along.cancel()
        self._target = target
        self._canvas.show_sketch(Sketch(box, QLineF(self.pressed, self.point)))
        self._canvas.show_hint(self._words())

    def end(self) -> None:
        if not self._is_linking:
            self._along.end()
            return
        self.cancel()
        document = self._canvas.source.document
        try:
            if self._target is not None:
                link(document, self._source, self._target)
        except PlanError as error:
            document.noticed.emit(as_sentence(error))

    def cancel(self) -> None:
        self._along.cancel()
        self._canvas.show_hint("")
        self._canvas.show_sketch(Sketch())

    def _words(self) -> str:
        if self._target is None:
            return tr("Drop on a task or a phase to link them.")
        kind = int(fitting(self._canvas.source.document.new_link_type, self._source, self._target))
        text = tr("New link: {gap}. Escape cancels.")
        return text.format(
            gap=sentences.gap(self._chart.plan, self._source, self._target, kind, 0, maximum=False)
        )
