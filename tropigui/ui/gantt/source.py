"""The chart of the open document, rebuilt only as far as each change demands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from operator import is_
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from tropigui.plan.data import PlanData
from tropigui.schedule.choice import Timetable
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.jobs import Worker
from tropigui.ui.document.selection import Selection
from tropigui.ui.gantt.chart import Chart, Ghost, Mark, Marks, Room
from tropigui.ui.gantt.rows import RowChoice, Rows, arrange, inputs_of

T = TypeVar("T")

_NAMES_SORTED_AT_ONCE = 5_000
_RESORT_AFTER_MS = 350


def _same(these: tuple[object, ...], those: tuple[object, ...]) -> bool:
    return len(these) == len(those) and all(map(is_, these, those))


class ChartSource(QObject):
    changed = Signal()
    """`chart` is another one."""
    restarted = Signal()
    """Another plan was opened."""
    choice_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.chart: Chart | None = None
        self.choice = RowChoice()
        self.is_awake = False
        self._preview: Timetable | None = None
        self._rows: Rows | None = None
        self._row_inputs: tuple[object, ...] = ()
        self._parts: dict[str, tuple[tuple[object, ...], Any]] = {}
        self._sorter = Worker(self)
        self._resort = QTimer(self, singleShot=True, interval=_RESORT_AFTER_MS)
        self._resort.timeout.connect(self._sort_by_start_again)
        document.changed.connect(self._on_changed)
        for signal in (
            document.solved,
            document.selection_changed,
            document.highlight_changed,
            document.filter_changed,
            document.ghost_changed,
        ):
            signal.connect(self.refresh)

    def set_awake(self, awake: bool) -> None:
        """Asleep, as while the view is hidden, it does no work."""
        self.is_awake = awake
        self.refresh()

    def choose(self, **changes: Any) -> None:
        self.choice = replace(self.choice, **changes)
        self.choice_changed.emit()
        self.refresh()

    def filtered_choice(self) -> RowChoice:
        shown = self.document.shown
        keys = None if shown is None else self.document.plan.tasks.key[shown]
        return replace(self.choice, shown_keys=keys)

    def show_preview(self, timetable: Timetable | None) -> None:
        """Show a timetable that the document does not have yet or, given None, its own again."""
        self._preview = timetable
        self.refresh()

    def refresh(self) -> None:
        if not self.is_awake:
            return
        timetable = self._preview or self.document.solver.timetable
        if timetable is None or not len(timetable.plan.tasks):
            self.chart = None
        else:
            self._arrange(timetable)
            # While names are being sorted the rows may be those of other tasks: the chart waits.
            if self._rows is not None and self._rows.keys is timetable.plan.tasks.key:
                self.chart = self._chart_of(timetable, self._rows)
        self.changed.emit()

    def _on_changed(self, change: Change) -> None:
        self._preview = None
        if change.is_new_plan:
            self.chart, self._rows, self._row_inputs, self._parts = None, None, (), {}
            self.restarted.emit()
            self.choose(folded=frozenset())
        elif self.choice.order == "start":
            self._resort.start()

    def _sort_by_start_again(self) -> None:
        """Rows that changed places under a moving hand could not be followed."""
        if self._preview or QGuiApplication.mouseButtons() != Qt.MouseButton.NoButton:
            self._resort.start()
        else:
            self._row_inputs = ()
            self.refresh()

    def _arrange(self, timetable: Timetable) -> None:
        inputs = (self.document.shown, *inputs_of(timetable, self.choice))
        if not _same(inputs, self._row_inputs):
            self._row_inputs = inputs
            work = partial(arrange, timetable, self.filtered_choice())
            if self.choice.order == "name" and len(timetable.start) > _NAMES_SORTED_AT_ONCE:
                self._sorter.start(lambda _: work(), self._take_rows)
            else:
                self._sorter.cancel()
                self._rows = work()

    def _take_rows(self, rows: Rows) -> None:
        self._rows = rows
        self.refresh()

    def _chart_of(self, timetable: Timetable, rows: Rows) -> Chart:
        document, plan, kept = self.document, timetable.plan, self.document.ghost
        room = self._part("room", lambda: Room(timetable.schedules), timetable.schedules.network)
        inputs = (kept, plan.tasks.key, plan.calendar)
        ghost = self._part("ghost", lambda: Ghost(kept, plan) if kept else None, *inputs)
        clash = document.solver.clash
        conflict = self._part("conflict", self._conflict, clash and clash.chain)
        marks = Marks(
            self._mark("selected", plan, document.selection),
            self._mark("highlighted", plan, document.highlight),
            self._mark("conflicting", plan, conflict),
        )
        return Chart(timetable, rows, room, marks, ghost)

    def _conflict(self) -> Selection:
        if clash := self.document.solver.clash:
            return Selection.of(clash.plan, clash.chain.task_rows, clash.chain.link_rows)
        return Selection()

    def _mark(self, name: str, plan: PlanData, some: Selection) -> Mark | None:
        return self._part(name, lambda: Mark.of(plan, some), some, plan.tasks.key, plan.links.key)

    def _part(self, name: str, make: Callable[[], T], *inputs: object) -> T:
        """`make()`, or what it gave last time if the inputs are the same objects."""
        if name not in self._parts or not _same(inputs, self._parts[name][0]):
            self._parts[name] = (inputs, make())
        part: T = self._parts[name][1]
        return part
