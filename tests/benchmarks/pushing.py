"""One painted step of pushing a bar past its range, beside one of dragging it within."""

import statistics
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPointF
from PySide6.QtWidgets import QApplication

from tests.benchmarks.slider import Ours
from tests.benchmarks.timing import seconds
from tests.plans import DAY, long_plan
from tropigui.ui.precompile import compile_all
from tropigui.ui.sheet.chart.input.bar_drag import BarDrag

TASKS = 1_000
DAYS = 8


def step(canvas, drag, x):
    drag.move(QPointF(x, 0))
    canvas.viewport().repaint()


def rows():
    compile_all()
    ours = Ours(long_plan(TASKS))
    canvas, chart = ours.view.canvas, ours.view.source.chart
    optimum, frame = chart.schedule.optimum, canvas.frame()
    row = int(np.where(optimum.room >= DAYS * DAY, optimum.latest, optimum.latest.max()).argmin())
    drag, times = BarDrag(canvas, chart, row, QPointF(), lambda: None), {True: [], False: []}
    for day in [*range(1, DAYS + 1)] * 4:
        for is_push in times:
            time = (optimum.latest if is_push else optimum.earliest)[row] + day * DAY
            x = (time - optimum.earliest[row]) * frame.scale
            times[is_push].append(seconds(partial(step, canvas, drag, x)))
            shown = ours.view.source.chart.schedule
            assert shown.times[row] == time and (shown.optimum is not optimum) == is_push
    ours.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    push, hold = (statistics.median(times[k][DAYS:]) for k in (True, False))
    work = f"one step of pushing a bar, solved and painted, {TASKS:,} tasks"
    yield work, push, "dragging it within its range", hold
