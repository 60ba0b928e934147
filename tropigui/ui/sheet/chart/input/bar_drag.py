"""Dragging a bar: a hold within its range, and past that a push, whose cost shows as it goes."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, QRectF

from tropigui.analysis.move_task import Push, TaskMover
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import Spans
from tropigui.ui.document.commands import move_task
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.sheet.chart.paint import glyphs, shapes
from tropigui.ui.sheet.chart.paint.bars import BarLayer, BarPainter
from tropigui.ui.widgets.gestures import Gesture

_DETENT = 6
"""Pixels past the end of its range for which a bar stays there, so that no push is a slip."""


class _Origins(BarLayer):
    """An outline where each bar that the drag moves was before it."""

    def __init__(self, before: Spans) -> None:
        self._before = before

    def paint_under(self, bars: BarPainter) -> None:
        now, frame = bars.chart.bars, bars.frame
        if not frame.detailed:
            return
        moved = now.end[bars.rows] != self._before.end[bars.rows]
        left, right = (frame.x(ends[bars.rows[moved]]) for ends in self._before)
        top, stroke = bars.y[moved] - frame.bar_height / 2, shapes.pen(bars.style.colors.quiet, 1)
        for x, width, y in zip(left.tolist(), (right - left).tolist(), top.tolist(), strict=True):
            glyphs.ring(
                bars.painter, QRectF(x, y, width, frame.bar_height).adjusted(2, 2, -2, -2), stroke
            )


class BarDrag(Gesture):
    def __init__(
        self, canvas: Canvas, chart: Chart, row: int, point: QPointF, click: Callable[[], None]
    ) -> None:
        super().__init__(point)
        self._canvas, self._source, self._click = canvas, canvas.source, click
        self._document, self._schedule, self._row = canvas.source.document, chart.schedule, row
        self._mover = TaskMover(chart.schedule, row)
        begin = self._positions(chart.schedule.times[[row]])[0]
        self._offset = begin - canvas.frame().position_at(point.x())
        self._origins = _Origins(chart.bars)
        self._time: int | None = None
        self._shown: tuple[int, Push] | None = None

    def drag(self) -> None:
        if (time := self._pointed_time()) == self._time:
            return
        if self._time is None:
            self._canvas.add_layer(self._origins)
            self._canvas.camera.is_still = True
        self._time = time
        self._try(time, partial(self._show, time))

    def end(self) -> None:
        time = self._time
        self.cancel()
        commit = partial(move_task.commit, self._document, self._schedule)
        if time is None:
            self._click()
        elif self._shown and self._shown[0] == time:
            commit(self._shown[1])
        else:
            self._try(time, commit)

    def cancel(self) -> None:
        if self._time is not None:
            self._time = None
            self._document.pushes.cancel()
            self._canvas.remove_layer(self._origins)
            self._canvas.camera.is_still = False
            self._canvas.show_hint("")
            self._source.show_preview(None)

    def _try(self, time: int, done: Callable[[Push], None]) -> None:
        move_task.try_push(self._document, self._schedule, self._mover, time, done)

    def _show(self, time: int, push: Push) -> None:
        self._shown = time, push
        self._canvas.show_hint(push.words)
        self._source.show_preview(push.schedule)

    def _positions(self, times: Ints) -> Ints:
        return self._schedule.timeline.work_spans(times, np.full(len(times), self._row)).begin

    def _pointed_time(self) -> int:
        """The step that looks nearest, which across time off need not be so in ticks."""
        frame, step = self._canvas.frame(), self._schedule.optimum.step
        position = frame.position_at(self.point.x()) + self._offset
        near = self._schedule.timeline.times_at(np.full(3, round(position)), np.full(3, self._row))
        times = (near // step + np.arange(-1, 2)) * step
        first, last = self._positions(np.array(self._mover.range))
        if max(first - position, position - last) * frame.scale < _DETENT:
            times = times.clip(*self._mover.range)
        return int(times[np.abs(self._positions(times) - position).argmin()])
