"""The resource views of one window, which stay out of sight until there is a use for them."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from tropigui.support.translation import tr
from tropigui.ui.document.document import Change
from tropigui.ui.sheet.chart.paint.overloads import OverloadLayer
from tropigui.ui.views.host import ViewHost
from tropigui.ui.views.resources.leveller import Leveller
from tropigui.ui.views.resources.load_chart import LoadChart
from tropigui.ui.views.resources.overload_bar import ResourceLine
from tropigui.ui.views.resources.panel import ResourcePanel
from tropigui.ui.views.resources.usage import UsageMeter
from tropigui.ui.widgets.lazy import LazyPage


class ResourceViews(QObject):
    def __init__(self, host: ViewHost) -> None:
        document, panels, self._gantt = host.document, host.panels, host.sheet.gantt
        super().__init__(document)
        self._document, self._axis, self._panels = document, self._gantt.canvas, panels
        self.meter, self.leveller = UsageMeter(document, self), Leveller(document, self)
        self.line = ResourceLine(document, self.meter, self.leveller)
        self.page = LazyPage(self._make_panel)
        self.page.setParent(panels)
        self.page.hide()
        self.charts = host.drawers
        host.above_sheet.addWidget(self.line)
        self.load_chart: LoadChart | None = None
        self.shows_loads = True
        self._lane_count = 0
        self._is_new_plan = False
        self.meter.changed.connect(self._place_load_chart)
        self.meter.changed.connect(self._scroll_to_first_load)
        document.changed.connect(self._follow_plan)
        self._axis.add_layer(OverloadLayer(self.meter.overloaded_in))
        self._axis.moved.connect(self.follow_axis)
        self.meter.changed.connect(self._axis.viewport().update)
        self._gantt.source.changed.connect(self._measure_loads)

    def add_page(self) -> None:
        if self._panels.indexOf(self.page) < 0:
            self._panels.addTab(self.page, tr("Resources"))

    def follow_axis(self) -> None:
        if self.load_chart:
            self.load_chart.follow_axis()

    def show_loads(self, shown: bool) -> None:
        self.shows_loads = shown
        self._place_load_chart()

    def show_only(self, resource: int) -> None:
        """Filter the rows by this resource or, if they are, no longer."""
        document = self._document
        if resource < len(document.plan.resources):
            wanted = replace(
                document.filter, field="uses", value=document.plan.resources.id[resource]
            )
            document.set_filter(
                replace(wanted, field="", value="") if wanted == document.filter else wanted
            )

    def _measure_loads(self) -> None:
        """The chart may show a bar that is still being dragged."""
        if chart := self._gantt.source.chart:
            self.meter.measure(chart.schedule)

    def _make_panel(self) -> QWidget:
        panel = ResourcePanel(self._document, self.meter)
        panel.resource_chosen.connect(self.show_only)
        return panel

    def _follow_plan(self, change: Change) -> None:
        if len(change.after.resources):
            self.add_page()
        elif change.is_new_plan and (index := self._panels.indexOf(self.page)) >= 0:
            self._panels.removeTab(index)
        if change.is_new_plan:
            self._is_new_plan = True
            self._scroll_to_first_load()

    def _scroll_to_first_load(self) -> None:
        """An imported plan's first resources are often ones that nothing uses."""
        usage, chart = self.meter.usage, self.load_chart
        if self._is_new_plan and chart and usage and usage.schedule.plan is self._document.plan:
            self._is_new_plan = False
            overloaded = usage.overloaded_resources
            lane = overloaded[0] if len(overloaded) else usage.peaks.argmax()
            chart.follow_axis()
            chart.lane_scroll.setValue(int(lane))

    def _place_load_chart(self) -> None:
        usage = self.meter.usage
        count = len(usage.schedule.plan.resources) if usage and self.shows_loads else 0
        if count == self._lane_count:
            return
        self._lane_count = count
        if not self.load_chart:
            self.load_chart = LoadChart(self._document, self.meter, self._axis)
            self.load_chart.resource_chosen.connect(self.show_only)
            self.line.resource_shown.connect(self.load_chart.reveal)
            self.charts.addWidget(self.load_chart)
        self.load_chart.setVisible(count > 0)
        height = min(self.load_chart.height_for(count), self.charts.window().height() // 6)
        self.charts.setSizes([self.charts.height() - height - self.charts.handleWidth(), height])
