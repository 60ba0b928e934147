"""The chart of the open document, rebuilt only as far as each change demands."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from tropigui.columns import categories
from tropigui.columns.computed import CRITICALITY
from tropigui.columns.table import columns_of
from tropigui.plan.model.layouts import Layout
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.references import following_layout
from tropigui.schedule.schedule import Schedule
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.sheet.chart.model.chart import Chart, ChartMarks, Look, MarkedItems, Room, coloring


class ChartSource(QObject):
    changed = Signal()
    """`chart` is another one, or the document's rows are."""
    restarted = Signal()
    """Another plan was opened."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.chart: Chart | None = None
        self.look = Look()
        self.is_awake = False
        self._preview: Schedule | None = None
        self._memo = Memo()
        document.changed.connect(self._on_changed)
        document.levelling_shown.connect(self._follow_levelling)
        for signal in (
            document.solved,
            document.outlook_changed,
            document.selection_changed,
            document.highlight_changed,
            document.filter_changed,
            document.order.changed,
        ):
            signal.connect(self.refresh)

    def set_awake(self, awake: bool) -> None:
        """Start or stop following the document. A hidden view sleeps, and does no work."""
        self.is_awake = awake
        self.refresh()

    def set_look(self, **changes: Any) -> None:
        self.look = replace(self.look, **changes)
        self.refresh()

    def show_preview(self, schedule: Schedule | None) -> None:
        """Show a schedule that the document does not have yet or, given None, its own again."""
        self._preview = schedule
        self.refresh()

    def refresh(self) -> None:
        if self.is_awake:
            schedule = self._preview or self.document.solver.schedule
            self.chart = self._chart_of(schedule) if schedule and len(schedule.plan.tasks) else None
            self.changed.emit()

    def _on_changed(self, change: Change) -> None:
        self._preview = None
        if "columns" in change.settings:
            named = Layout(color_by=self.look.color_by, label_by=self.look.label_by)
            now = following_layout(named, change.after, change.before)
            if change.is_new_plan:  # Its columns are others, even in the same places.
                now = following_layout(named, PlanData(), change.before)
            label_by = now.label_by or (named.label_by and Look.label_by)
            self.look = replace(self.look, color_by=now.color_by, label_by=label_by)
        if change.is_new_plan:
            self.chart, self._memo = None, Memo()
            self.restarted.emit()
        if "key" in change.task_columns:  # The table is about to scroll to the new rows.
            self.refresh()

    def _follow_levelling(self) -> None:
        self.set_look(shows_levelling=self.document.shows_levelling)

    def _chart_of(self, schedule: Schedule) -> Chart:
        document, plan, cached = self.document, schedule.plan, self._memo.get
        lines, look = document.order.rows, self.look
        if look.label_by and look.label_by not in columns_of(plan):  # Its plan is yet to be solved.
            look = replace(look, label_by="")
        rows = cached("rows", lambda: lines.onto(plan), lines, plan.tasks.key, plan.phases.key)
        room = cached("room", lambda: Room(schedule), schedule.optimum)
        conflict = document.solver.conflict
        conflicting = cached("conflict", self._conflict, conflict and conflict.chain)
        marks = ChartMarks(
            self._mark("selected", plan, document.selection),
            self._mark("highlighted", plan, document.highlight),
            self._mark("conflicting", plan, conflicting),
        )
        outlook = document.outlook_beside(schedule)
        by_runs = look.color_by == CRITICALITY
        colored = (outlook,) if by_runs else categories.inputs_of(plan, look.color_by)
        colors = cached("colors", lambda: coloring(plan, look, outlook), look, *colored)
        return Chart(schedule, rows, room, marks, look, colors, outlook)

    def _conflict(self) -> Selection:
        conflict = self.document.solver.conflict
        return Selection.marked_in(conflict) if conflict else Selection()

    def _mark(self, name: str, plan: PlanData, some: Selection) -> MarkedItems | None:
        keys = (plan.tasks.key, plan.links.key, plan.phases.key)
        return self._memo.get(name, lambda: MarkedItems.of(plan, some), some, *keys)
