"""The Gantt view: a canvas with its scroll bars, and what it offers to the window."""

from __future__ import annotations

from PySide6.QtCore import QPoint, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QHideEvent, QPalette, QShowEvent
from PySide6.QtWidgets import QGridLayout, QScrollBar, QWidget

from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.input.mouse import Controls
from tropigui.ui.sheet.chart.input.selecting import Picker
from tropigui.ui.sheet.chart.source import ChartSource

_TIME_STEPS = 100_000


class GanttView(QWidget):
    context_requested = Signal(QPoint)

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("ganttView")
        self.source = ChartSource(document, self)
        self.canvas = Canvas(self.source, self)
        self.row_scroll = QScrollBar(Qt.Orientation.Vertical)
        self.time_scroll = QScrollBar(Qt.Orientation.Horizontal)
        self._lay_out()
        controls = Controls(self.canvas, Picker(self.canvas, self))
        controls.context_requested.connect(self.context_requested)
        self.canvas.moved.connect(self._show_scroll)
        self.row_scroll.valueChanged.connect(self._scroll_rows)
        self.time_scroll.valueChanged.connect(self._scroll_time)

    def zoom_by(self, factor: float) -> None:
        if self.source.chart:
            self.canvas.camera.zoom(factor)

    def zoom_to_fit(self) -> None:
        if self.source.chart:
            self.canvas.camera.fit_in_turn()

    def sizeHint(self) -> QSize:
        return QSize(640, 260)

    def showEvent(self, event: QShowEvent) -> None:
        self.source.set_awake(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.source.set_awake(False)

    def _lay_out(self) -> None:
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.canvas, 0, 0)
        layout.addWidget(self.row_scroll, 0, 1)
        layout.addWidget(self.time_scroll, 1, 0)
        self.row_scroll.hide()
        policy = self.time_scroll.sizePolicy()
        policy.setRetainSizeWhenHidden(True)  # The table's rows end at its height too.
        self.time_scroll.setSizePolicy(policy)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.canvas.setMinimumSize(200, 100)
        self.setFocusProxy(self.canvas)
        for widget in (self, self.canvas):
            widget.setAccessibleName(tr("Gantt chart"))
        self.row_scroll.setAccessibleName(tr("Scroll the rows"))
        self.time_scroll.setAccessibleName(tr("Scroll through time"))

    def _show_scroll(self) -> None:
        camera, has_chart = self.canvas.camera, self.source.chart is not None
        height, (begin, end), (first, last) = camera.row_height, camera.span, camera.fitted
        rows = (camera.top_line * height, camera.plot.height(), camera.line_count * height)
        self.row_scroll.setVisible(_set_scroll(self.row_scroll, *rows))
        scale = _TIME_STEPS / (last - first)
        time = ((begin - first) * scale, (end - begin) * scale, _TIME_STEPS)
        self.time_scroll.setVisible(
            _set_scroll(self.time_scroll, *(time if has_chart else (0, 1, 1)))
        )

    def _scroll_rows(self, pixels: int) -> None:
        self.canvas.camera.scroll_to(pixels / self.canvas.camera.row_height)

    def _scroll_time(self, value: int) -> None:
        camera = self.canvas.camera
        (begin, end), (first, last) = camera.span, camera.fitted
        moved = first + value * (last - first) / _TIME_STEPS
        camera.show_span(moved, moved + end - begin)


def _set_scroll(bar: QScrollBar, at: float, page: float, whole: float) -> bool:
    """Returns whether there is anything to scroll to."""
    beyond = round(max(whole - page, 0))
    with QSignalBlocker(bar):
        bar.setRange(0, beyond)
        bar.setPageStep(max(round(min(page, whole)), 1))
        bar.setSingleStep(max(round(min(page, whole) / 10), 1))
        bar.setValue(round(min(max(at, 0), beyond)))
    return beyond > 0
