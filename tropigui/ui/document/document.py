"""The one owner of the open plan, its undo stack and the selection.

gesture -> Document.edit -> undo command -> `changed` -> every view
                                  |
                        the plan, which is immutable -> worker -> `solved` -> every view
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.analysis.risk.outlook import Outlook
from tropigui.columns.filtering import FILTERED_COLUMNS, passing
from tropigui.formats.options import stand_in_uid
from tropigui.plan.edits.sync_groups import with_new_groups_measured
from tropigui.plan.model.layouts import Layout, TaskFilter
from tropigui.plan.model.link_type import LinkType, commonest
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.references import following_layout
from tropigui.plan.model.validation.plan_faults import check
from tropigui.plan.time.kinds import Flags
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document import folded_phases, typed_dates
from tropigui.ui.document.history import History
from tropigui.ui.document.rows.order import RowOrder
from tropigui.ui.document.selection import Selection
from tropigui.ui.document.solver import Solver
from tropigui.ui.document.source_file import Origin
from tropigui.ui.document.status_update import Update
from tropigui.ui.document.waiting import Waiting
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.runtime.worker import Worker


@dataclass(frozen=True)
class Change:
    """What an edit touched, so that a view can skip what it did not."""

    before: PlanData
    after: PlanData
    is_new_plan: bool = False

    @cached_property
    def task_columns(self) -> frozenset[str]:
        """The tasks' columns that changed. `key` among them means that rows came, went or moved."""
        return self.after.tasks.changed_since(self.before.tasks)

    @cached_property
    def link_columns(self) -> frozenset[str]:
        return self.after.links.changed_since(self.before.links)

    @cached_property
    def settings(self) -> frozenset[str]:
        """The plan's other parts that differ, `phases`, `resources` and `measure` among them."""
        tables = {
            k
            for k in ("phases", "resources", "measure")
            if getattr(self.after, k) is not getattr(self.before, k)
        }
        return self.after.changed_settings(self.before) | tables


class Document(QObject):
    changed = Signal(object)
    """The plan is another one. Carries a `Change`."""
    solved = Signal()
    """Something in `solver` may be different. Follows every `changed`, so keep slots cheap."""
    selection_changed = Signal(object)
    """Carries the view that made the selection, or None; every other view scrolls to it."""
    highlight_changed = Signal()
    filter_changed = Signal()
    """`shown` has changed."""
    folds_changed = Signal()
    levelling_shown = Signal()
    outlook_changed = Signal()
    noticed = Signal(str)
    """A passing remark for the status bar, in plain text."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.plan = PlanData()
        self.origin = Origin()
        self.uid = stand_in_uid(None)
        """The plan's own, or the one that it will be saved with."""
        self.selection = Selection()
        self.highlight = Selection()
        """A path that some view is explaining."""
        self.filter = TaskFilter()
        self.shown: Flags | None = None
        """For each task of `plan`, whether it passes the filter; None without a filter."""
        self.order = RowOrder(lambda: self.plan, self)
        self.shows_levelling = True
        self.outlook: Outlook | None = None
        """The last simulation, which may be of an older schedule."""
        self.update = Update()
        self._chosen_link_type: int | None = None
        self._memo = Memo()
        self.undo_stack = History(self._apply, self)
        self.solver = Solver(self)
        self.solver.changed.connect(self._on_solved)
        self.waiting = Waiting(self.solver, self)
        self.waiting.dropped.connect(self._tell_dropped)
        self.pushes = self.waiting.tied(Worker(self))
        """Works out where a dragged bar, or a typed start, leads."""
        self._newest_filtered_key = -1

    @property
    def blank(self) -> bool:
        """Whether another plan can take its place with nothing lost from sight."""
        return not (self.origin.path or len(self.plan.tasks) or self.undo_stack.count())

    @property
    def plan_to_save(self) -> PlanData:
        """The plan with its `uid`, if it has dates and so may have calendar events."""
        return replace(self.plan, uid=self.uid) if self.plan.calendar else self.plan

    @property
    def folded(self) -> frozenset[int]:
        """The keys of the phases that are folded, in every view."""
        return self.order.choice.folded

    @property
    def new_link_type(self) -> int:
        """The type that a new link gets: the plan's commonest, until the user chooses one."""
        if self._chosen_link_type is not None:
            return self._chosen_link_type
        links = self.plan.links
        if not len(links) and self.plan.calendar and self.plan.objective != "start-spread":
            return LinkType.FS
        return self._memo.get(
            "type",
            lambda: commonest(np.delete(links.type, links.rows_with("resource"))),
            links.type,
        )

    @new_link_type.setter
    def new_link_type(self, kind: int) -> None:
        self._chosen_link_type = kind

    def reset(self, plan: PlanData, origin: Origin | None = None, saved: bool = True) -> None:
        """Open another plan, with no history."""
        self.waiting.drop_all()
        before, self.plan, self.origin = self.plan, plan, origin or Origin()
        self.uid = plan.uid or stand_in_uid(self.origin.path)
        self.selection = self.highlight = Selection()
        self.filter, self.shown, self.update = TaskFilter(), None, Update()
        self.order.restart(folded_phases.opening(plan))
        self._chosen_link_type = self.outlook = None
        self.undo_stack.restart(saved)
        self.solver.restart(plan)
        self.changed.emit(Change(before, plan, is_new_plan=True))
        self.selection_changed.emit(None)
        for signal in (
            self.highlight_changed,
            self.filter_changed,
            self.folds_changed,
            self.solved,
        ):
            signal.emit()

    def edit(self, name: str, plan: PlanData, gesture: object = None) -> None:
        """Make `plan` the open one, undoably. Edits with the same `gesture` are one undo step."""
        change = Change(self.plan, plan)
        if change.task_columns or change.link_columns or change.settings:
            plan = check(with_new_groups_measured(self.plan, plan), self.plan)
            remark = typed_dates.time_off_remark(self.plan, plan)
            if plan.objective != change.after.objective:
                remark = tr(
                    "The goal is now “Finish soonest, then start together”, so that the group"
                    " counts. The finish is no later."
                )
            self.undo_stack.record(name, self.plan, plan, gesture)
            if remark:
                self.noticed.emit(remark)

    def edit_from(self, before: PlanData, name: str, plan: PlanData) -> None:
        """Like `edit`, for a plan that a worker made of `before`, unless that is out of date."""
        self.check_unchanged(before)
        self.edit(name, plan)

    def check_unchanged(self, before: PlanData) -> None:
        if self.plan is not before:
            raise PlanError(tr("the plan changed meanwhile: please try again"))

    def select(self, selection: Selection, origin: object = None) -> None:
        if selection != self.selection:
            self.selection = selection
            self.selection_changed.emit(origin)

    def set_highlight(self, path: Selection) -> None:
        if path != self.highlight:
            self.highlight = path
            self.highlight_changed.emit()

    def set_filter(self, task_filter: TaskFilter) -> None:
        self.filter = task_filter
        self._newest_filtered_key = int(self.plan.tasks.key.max(initial=-1))
        self._refilter(at_once=True)
        self.filter_changed.emit()

    def set_folded(self, keys: frozenset[int]) -> None:
        if keys != self.folded:
            self.order.choose(folded=keys)
            self.folds_changed.emit()

    def show_levelling(self, shown: bool) -> None:
        self.shows_levelling = shown
        self.levelling_shown.emit()

    def show_outlook(self, outlook: Outlook | None) -> None:
        if outlook is not self.outlook:
            self.outlook = outlook
            self.outlook_changed.emit()

    def outlook_beside(self, schedule: Schedule | None) -> Outlook | None:
        """Return the last simulation, if it has this schedule's rows and time axis."""
        if not (schedule and self.outlook):
            return None
        then, now = self.outlook.schedule.plan, schedule.plan
        is_alike = then.tasks.key is now.tasks.key and then.calendar == now.calendar
        return self.outlook if is_alike else None

    def _apply(self, plan: PlanData) -> None:
        change, self.plan = Change(self.plan, plan), plan
        self.solver.follow(plan)
        self.update.follow(change.before, plan)
        selection = self.selection
        if "key" in change.task_columns | change.link_columns or "phases" in change.settings:
            self.selection = selection.within(plan)
        refilter = change.task_columns & FILTERED_COLUMNS or "key" in change.link_columns
        renamed = self._follow_names(change)
        refilter = refilter or renamed or "phases" in change.settings
        filtered_anew = (bool(refilter) and self._refilter()) or renamed
        self.changed.emit(change)
        if filtered_anew:
            self.filter_changed.emit()
        if self.selection != selection:
            self.selection_changed.emit(None)
        self.solved.emit()

    def _follow_names(self, change: Change) -> bool:
        """Keep the filter and the grouping on what was renamed. Tells if the filter changed."""
        if not change.settings & {"columns", "resources", "phases"}:
            return False
        before = Layout(filter=self.filter, group_by=self.order.choice.group_by)
        after = following_layout(before, change.after, change.before)
        self.order.follow_plan(after.group_by)
        if is_other := after.filter != before.filter:
            self.filter = after.filter
        return is_other

    def _tell_dropped(self) -> None:
        self.noticed.emit(tr("A command that was waiting for the previous plan was dropped."))

    def _on_solved(self) -> None:
        if self.filter.reads_schedule and self._refilter():
            self.filter_changed.emit()
        self.solved.emit()

    def _refilter(self, at_once: bool = False) -> bool:
        """Returns whether anything changed. A task added under a filter never vanishes at once."""
        before, self.shown = self.shown, None
        if self.filter:
            added = self.plan.tasks.key > self._newest_filtered_key
            self.shown = passing(self.filter, self.plan, self.solver.schedule) | added
        if before is not self.shown:
            self.order.follow_filter(self.shown, self.filter.resource, at_once)
        if before is None or self.shown is None:
            return before is not self.shown
        return not np.array_equal(before, self.shown)
