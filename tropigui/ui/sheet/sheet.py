"""The schedule sheet: the task table beside its bars, line for line."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QObject, QSettings, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QVBoxLayout, QWidget

from tropigui.analysis.look_ahead import Stretch, stretch_of
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.chart.model.frame import span_around
from tropigui.ui.sheet.chart.strips import LegendStrip, ThinNames
from tropigui.ui.sheet.chart.view import GanttView
from tropigui.ui.sheet.table.cells.tasks import FEW_TASKS
from tropigui.ui.sheet.table.task_table import PLAN_COLUMNS, TaskTable

_WIDTH_KEY = "window/tableWidth-{}"
_MODIFIER_KEYS = (Qt.Key.Key_Control, Qt.Key.Key_Shift, Qt.Key.Key_Alt, Qt.Key.Key_Meta)
_ROOMY_EMS = 120
_SHARE_BESIDE_MANY, _SHARE_BESIDE_FEW = 0.41, 0.52
"""The most of the window's width that the table opens with: a long plan needs it for its bars."""
_MOST_OF_THE_SHEET = 0.62
_MOST_FOR_A_WHOLE_VIEW = 0.74
"""The table takes up to this much of the sheet if it then shows all that a view is about."""


class ScheduleSheet(QWidget):
    def __init__(self, document: Document, welcome: QWidget) -> None:
        """`welcome` stands in for the chart of an empty plan."""
        super().__init__()
        self.setObjectName("scheduleSheet")
        self._document = document
        self.gantt = GanttView(document)  # First, so that it knows of new rows before they scroll.
        self.table = TaskTable(document)
        self._canvas, self._camera = self.gantt.canvas, self.gantt.canvas.camera
        self._thin_names = ThinNames(self._canvas, self.table)
        self.legend = LegendStrip(self._canvas)
        self._is_scrolling = False
        self._right = QStackedWidget()
        self._right.addWidget(welcome)
        self._right.addWidget(self.gantt)
        self.splitter = QSplitter(Qt.Orientation.Horizontal)
        self._lay_out()
        self._line_up()
        rows = self.table.verticalScrollBar()
        rows.valueChanged.connect(self._follow_table)
        rows.rangeChanged.connect(self._follow_chart)
        self._canvas.moved.connect(self._follow_chart)
        self._canvas.restyled.connect(self._line_up)
        self.table.header.arranged.connect(self._share_width)
        self.splitter.splitterMoved.connect(self._remember_width)
        self.table.installEventFilter(self)
        document.changed.connect(self._follow_plan)
        self._stretch: Stretch | None = None
        self._canvas.source.changed.connect(self._follow_stretch)
        self._follow_plan()

    def zoom_by(self, factor: float) -> None:
        self.gantt.zoom_by(factor)

    def zoom_to_fit(self) -> None:
        self.gantt.zoom_to_fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.table.header.set_roomy(self.width() >= _ROOMY_EMS * self._canvas.chart_style.em)
        self._share_width()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._thin_names.setGeometry(self.table.rect())
        elif event.type() == QEvent.Type.KeyPress and isinstance(event, QKeyEvent):
            self._uncover_for(event)
        return False

    def _uncover_for(self, event: QKeyEvent) -> None:
        """A key that goes to the table ends an overview. Ctrl or Shift alone does not."""
        if self._camera.is_thin and event.key() not in _MODIFIER_KEYS:
            self._camera.show_readable_rows()
            self.table.scrollTo(self.table.currentIndex())

    def _lay_out(self) -> None:
        self.splitter.addWidget(self.table)
        self.splitter.addWidget(self._right)
        self.splitter.setStretchFactor(1, 1)
        self.splitter.setChildrenCollapsible(False)
        self.splitter.setHandleWidth(1)
        self._right.setMinimumWidth(self.gantt.minimumSizeHint().width())

        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.splitter, 1)
        layout.addWidget(self.legend)
        self.setFocusProxy(self.table)

    def _line_up(self) -> None:
        self.table.horizontalHeader().setFixedHeight(self._canvas.chart_style.head)
        self.table.verticalHeader().setDefaultSectionSize(int(self._camera.full_row))
        self.table.updateGeometries()

    def _follow_plan(self) -> None:
        has_tasks = len(self._document.plan.tasks) > 0
        self._right.setCurrentIndex(has_tasks)

    def _follow_stretch(self) -> None:
        """The chart shows the time that the filter asks for, and all of it again afterwards."""
        chart = self._canvas.source.chart
        stretch = stretch_of(self._document.filter, chart.schedule) if chart else None
        if chart and stretch != self._stretch:
            self._stretch = stretch
            if stretch:
                self._camera.show_span(*span_around(chart, stretch))
            else:
                self._camera.fit_time()

    def _follow_table(self, pixels: int) -> None:
        if not (self._is_scrolling or self._camera.is_thin):
            self._is_scrolling = True
            self._camera.scroll_to(pixels / self._camera.row_height)
            self._is_scrolling = False

    def _follow_chart(self) -> None:
        camera = self._camera
        self._thin_names.setVisible(camera.is_thin)
        if camera.is_thin:
            self._thin_names.raise_()
            self._thin_names.update()
        elif not self._is_scrolling:
            self._is_scrolling = True
            self.table.verticalScrollBar().setValue(round(camera.top_line * camera.row_height))
            self._is_scrolling = False

    def _share_width(self) -> None:
        """The table takes whole columns, until the user says otherwise."""
        table, whole, plan = self.table, self.width(), self._document.plan
        is_plan_view = table.column_set == PLAN_COLUMNS
        is_long = is_plan_view and len(plan.tasks) > FEW_TASKS
        beside = self._right.minimumWidth() + self.splitter.handleWidth()
        # By the window's width, so that opening the inspector takes its room from the chart.
        room = self.window().width() * (_SHARE_BESIDE_MANY if is_long else _SHARE_BESIDE_FEW)
        room = max(min(room, whole * _MOST_OF_THE_SHEET, whole - beside), 1)
        if is_plan_view and 0 < table.width_up_to("latest_start") < table.width_up_to("start"):
            room = min(room, table.width_up_to("start"))  # A drawn plan has its links in the graph.
        width = max((x for x in table.column_ends() if x <= room), default=round(room))
        if not is_plan_view and table.column_ends()[-1] <= whole * _MOST_FOR_A_WHOLE_VIEW:
            width = min(table.column_ends()[-1], whole - beside)
        chosen = QSettings().value(_WIDTH_KEY.format(table.column_set), -1, int)
        if isinstance(chosen, int) and chosen >= 0:
            width = chosen
        self.splitter.setSizes([width, max(whole - width - self.splitter.handleWidth(), 1)])

    def _remember_width(self) -> None:
        QSettings().setValue(_WIDTH_KEY.format(self.table.column_set), self.splitter.sizes()[0])
