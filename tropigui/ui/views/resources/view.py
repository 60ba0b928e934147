"""The Resources view: who does what, the loads under the chart, and overloads in the strip."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from tropigui.analysis.levelling import sentences
from tropigui.analysis.loads import overloads_of
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document.document import Change
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.chart.paint.overloads import OverloadLayer
from tropigui.ui.views.host import Invitation, View, ViewHost
from tropigui.ui.views.resources.lane_input import LaneInput
from tropigui.ui.views.resources.leveller import Leveller
from tropigui.ui.views.resources.levelling_line import LevellingLine
from tropigui.ui.views.resources.load_chart import LoadChart
from tropigui.ui.views.resources.panel import ResourcePanel
from tropigui.ui.views.resources.usage import UsageMeter
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.text import plain_tooltip

NAME = "resources"


class ResourceViews(QObject):
    resource_chosen = Signal(int)
    """The table and the lanes both go to this resource."""

    def __init__(self, host: ViewHost) -> None:
        super().__init__(host.document)
        self._host, self._document, self._gantt = host, host.document, host.sheet.gantt
        document, self._axis = host.document, self._gantt.canvas
        self.meter, self.leveller = UsageMeter(document, self), Leveller(document, self)
        self.line = LevellingLine(document, self.leveller)
        self.overloads_button = button("", self._show_next, "alarm")
        self.level_button = button(tr("Level"), self.leveller.start)
        self.level_button.setToolTip(tr("Order the work so that no schedule overloads anything"))
        self.load_chart: LoadChart | None = None
        self._shown_overload = -1
        self._is_new_plan = False
        host.add_view(self._view())
        host.add_note(self.line)
        host.add_figure(self.overloads_button)
        host.add_figure(self.level_button)
        self.meter.changed.connect(self._scroll_to_first_load)
        for signal in (self.meter.changed, self.leveller.changed):
            signal.connect(self._count_overloads)
        document.changed.connect(self._follow_plan)
        self._axis.add_layer(OverloadLayer(self.meter.overloaded_in))
        self.meter.changed.connect(self._axis.viewport().update)
        self._gantt.source.changed.connect(self._measure_loads)

    def show_only(self, resource: int) -> None:
        """Filter the rows by this resource or, if they are, no longer."""
        document = self._document
        if resource < len(document.plan.resources):
            name = document.plan.resources.id[resource]
            wanted = "" if name == document.filter.resource else name
            document.set_filter(replace(document.filter, resource=wanted))

    def _view(self) -> View:
        return View(
            NAME,
            tr("Resources"),
            columns=("id", "name", "duration", "uses", "work"),
            drawer=self._make_load_chart,
            side_page=self._make_panel,
            invitation=Invitation(
                lambda plan: len(plan.resources) > 0,
                tr("Say which people and machines each task needs, to see where they clash."),
                tr("Add Resources"),
            ),
        )

    def _count_overloads(self) -> None:
        usage, is_levelling = self.meter.usage, self.leveller.worker.busy
        count = len(usage.overloaded_resources) if usage else 0
        if usage and count:
            self.overloads_button.setText(tr_n("{count:,} overload", "{count:,} overloads", count))
            whose = sentences.overload_count(usage.schedule.plan, usage.overloaded_resources)
            tip = tr("{overloads}. Click to see each in turn.", overloads=whose)
            self.overloads_button.setToolTip(plain_tooltip(tip))
        self.overloads_button.setVisible(count > 0)
        self.level_button.setVisible(count > 0 and not is_levelling)

    def _show_next(self) -> None:
        usage = self.meter.usage
        if usage and (overloads := overloads_of(usage.schedule, usage.demand)):
            overloads.sort(key=lambda each: each.start)
            self._shown_overload = (self._shown_overload + 1) % len(overloads)
            overload, plan = overloads[self._shown_overload], usage.schedule.plan
            self._host.show_view(NAME)
            self._document.select(Selection.of(plan, overload.tasks).within(self._document.plan))
            self._document.noticed.emit(sentences.overload(usage.schedule, overload))
            self._is_new_plan = False
            if (
                row := self._document.plan.resources.row_of(plan.resources.key[overload.resource])
            ) is not None:
                self.resource_chosen.emit(row)

    def _measure_loads(self) -> None:
        """The chart may show a bar that is still being dragged."""
        if chart := self._gantt.source.chart:
            self.meter.measure(chart.schedule)

    def _make_panel(self) -> QWidget:
        panel = ResourcePanel(self._document, self.meter)
        panel.tasks_wanted.connect(self.show_only)
        panel.resource_chosen.connect(self.resource_chosen)
        self.resource_chosen.connect(panel.go_to)
        return panel

    def _follow_plan(self, change: Change) -> None:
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
            chart.refresh()
            chart.lane_scroll.setValue(int(chart.lanes.searchsorted(lane)))

    def _make_load_chart(self) -> QWidget:
        self.load_chart = LoadChart(self._document, self.meter, self._axis)
        self.load_chart.resource_chosen.connect(self.resource_chosen)
        self.resource_chosen.connect(self.load_chart.go_to)
        LaneInput(self._document, self.load_chart).tasks_wanted.connect(self.show_only)
        QTimer.singleShot(0, self, self._scroll_to_first_load)
        return self.load_chart
