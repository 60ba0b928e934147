"""One painted step of the slider, beside the same bars in pyqtgraph's `BarGraphItem`."""

import statistics
import time
from functools import partial

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtGui import QBrush, QImage
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

from tests.benchmarks.timing import seconds
from tests.plans import long_record, on_three_calendars, outlined
from tropigui.plan.records.read import read_plan
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.chart.slider_bar import SliderBar
from tropigui.ui.sheet.chart.view import GanttView

TASKS = 10_000
SIZE = (1200, 700)
DEEP = ", in an outline five deep"
STEPS = range(100, 1000, 60)


class Ours(QWidget):
    def __init__(self, plan):
        super().__init__()
        self.document = Document(self)
        self.view, self.bar = GanttView(self.document), SliderBar(self.document)
        layout = QVBoxLayout(self)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.bar)
        self.resize(*SIZE)
        self.show()
        self.document.reset(plan)
        while self.document.solver.solving:
            QApplication.processEvents()
            time.sleep(0.002)
        self.document.set_folded(frozenset())
        self.view.canvas.camera.fit_all()
        QApplication.processEvents()

    def step(self, value):
        self.bar.slider.setValue(value)
        self.view.canvas.viewport().repaint()


class Baseline(pg.GraphicsView):
    """It is handed each step's bars ready made, and draws no axis, range, band or link."""

    def __init__(self, ours):
        super().__init__(background=theme.colors().canvas)
        chart, frame, colors = ours.view.source.chart, ours.view.canvas.frame(), theme.colors()
        plain, critical = QBrush(colors.accent), QBrush(colors.critical)
        brushes = [critical if is_critical else plain for is_critical in chart.room.critical]
        begin, end = chart.bars
        self.bars = pg.BarGraphItem(
            x0=begin, x1=end, y=chart.rows.line_of + 0.5, height=0.8, brushes=brushes, pen=None
        )
        box = pg.ViewBox(invertY=True)
        self.setCentralItem(box)
        box.addItem(self.bars)
        box.setRange(
            xRange=(frame.begin, frame.end),
            yRange=(0, ours.view.canvas.camera.line_count),
            padding=0,
        )
        self.resize(frame.plot.size().toSize())
        self.show()
        QApplication.processEvents()

    def step(self, bars):
        self.bars.setOpts(x0=bars.begin, x1=bars.end)
        self.viewport().repaint()


def check_same_bars(ours, baseline):
    """Our chart shows a bar's colour in the middle of every bar that the baseline holds."""
    frame, colors = ours.view.canvas.frame(), theme.colors()
    image = ours.view.canvas.viewport().grab().toImage()
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    pixels = np.frombuffer(image.constBits(), np.uint32).reshape(image.height(), -1)
    bars, ratio = baseline.bars.opts, image.devicePixelRatio()
    x = (frame.x(bars["x0"]) + frame.x(bars["x1"])) / 2
    y = frame.plot.top() + bars["y"] / ours.view.canvas.camera.line_count * frame.plot.height()
    # The line for today may hide a bar that is one pixel wide.
    is_bar = np.isin(pixels, [colors.accent.rgb(), colors.critical.rgb(), colors.conflict.rgb()])
    near = [is_bar[(y * ratio).astype(int), ((x + off) * ratio).astype(int)] for off in (-1, 0, 1)]
    assert np.any(near, axis=0).all(), "a bar of the baseline is missing from our chart"
    assert is_bar.mean() < 0.5, "our chart is one blot, in which any bar would be found"


def compare(plan):
    ours = Ours(plan)
    baseline = Baseline(ours)
    times = []
    for value in STEPS:
        own = seconds(partial(ours.step, value))
        times.append((own, seconds(partial(baseline.step, ours.view.source.chart.bars))))
        check_same_bars(ours, baseline)
    for widget in (ours, baseline):
        widget.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    return [statistics.median(each) for each in zip(*times[2:], strict=True)]


def rows():
    record = long_record(TASKS)
    dated = {**record, "calendar": {"start": "2027-03-01", "exceptions": {"2027-03-26": []}}}
    kinds = {"": record, ", with a calendar": dated, DEEP: outlined(record)}
    for kind, each in (kinds | {", on three calendars": on_three_calendars(TASKS)}).items():
        ours, baseline = compare(read_plan(each))
        work = f"one slider step, painted, {TASKS:,} tasks, all in view{kind}"
        yield work, ours, "pyqtgraph BarGraphItem with brushes", baseline
