"""The edits of progress and baselines. Each is worked out off the GUI thread, as one undo step."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from tropigui.analysis.tracking.closest_to_baseline import Closest, closest_to_baseline
from tropigui.analysis.tracking.due import Due
from tropigui.analysis.tracking.new_baseline import with_baseline_of, with_other_plan
from tropigui.formats import registry
from tropigui.formats.options import ReadOptions
from tropigui.plan import edits
from tropigui.plan.edits import baselines
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import setting_name
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker


class Tracker(QObject):
    failed = Signal(object)
    """Carries a `PlanError`."""
    compared = Signal()
    """Another file has become the baseline."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.worker = document.waiting.tied(Worker(self))

    def set_status_date(self, text: str) -> None:
        plan = self._document.plan
        moved = edits.set_settings(plan, status_date=fields.from_text(plan, "status_date", text))
        self._document.edit(setting_name("status_date"), moved)

    def mark_on_schedule(self, rows: Ints | None = None) -> None:
        """Mark these tasks as on schedule, or all that the planner has not said are stalled."""
        document, plan = self._document, self._document.plan
        chosen = () if rows is None else plan.tasks.key[rows].tolist()
        find = document.update.finder(plan, document.update.stalled.difference(chosen))

        def record(due: Due | None) -> None:
            if due is None:
                raise PlanError(self._no_schedule())
            marked = due.recorded(rows)
            document.edit_from(plan, tr("Mark as on schedule"), marked)
            nothing = tr("Nothing was marked: no more was due by the status date.")
            document.noticed.emit(nothing if marked is plan else tr("Marked as on schedule."))

        self.worker.start(find, record, self.failed.emit)

    def keep_baseline(self, name: str) -> None:
        def keep(schedule: Schedule) -> None:
            self.worker.run(
                lambda _: with_baseline_of(schedule.plan, schedule, name),
                partial(self._document.edit_from, schedule.plan, tr("Keep baseline")),
                self.failed.emit,
                items=len(schedule.times),
            )

        self.with_schedule(keep)

    def rename_baseline(self, name: str) -> None:
        plan = baselines.renamed(self._document.plan, -1, name)
        self._document.edit(tr("Rename baseline"), plan)

    def choose_baseline(self, number: int) -> None:
        if number < len(self._document.plan.baselines) - 1:
            plan = baselines.compared_with(self._document.plan, number)
            self._document.edit(tr("Choose baseline"), plan)

    def remove_baseline(self) -> None:
        plan = self._document.plan
        self._document.edit(tr("Remove baseline"), baselines.without(plan, -1))
        self._document.noticed.emit(tr("Removed {baselines}.", baselines=baselines.title(plan)))

    def compare_with_file(self, path: Path) -> None:
        plan = self._document.plan

        def done(compared: PlanData) -> None:
            self._document.edit_from(plan, tr("Compare with file"), compared)
            self.compared.emit()

        self.worker.start(partial(_with_file, plan, path), done, self.failed.emit)

    def stay_close(self) -> None:
        def done(before: PlanData, closest: Closest) -> None:
            self._document.edit_from(before, tr("Stay close to baseline"), closest.plan)
            phrase = (
                tr(
                    "No task is more than {move} from {baselines}, which is the least that the"
                    " goal allows."
                )
                if closest.greatest_move
                else tr("The work still to do is where {baselines} has it.")
            )
            move = before.units.words(closest.greatest_move)
            self._document.noticed.emit(phrase.format(baselines=baselines.title(before), move=move))

        def seek(schedule: Schedule) -> None:
            if schedule.plan.baselines:
                work = partial(closest_to_baseline, schedule)
                self.worker.start(work, partial(done, schedule.plan), self.failed.emit)

        self.with_schedule(seek)

    @property
    def has_status_date(self) -> bool:
        return self._document.plan.status_date != ABSENT

    def with_schedule(self, then: Callable[[Schedule], None]) -> None:
        def go_on(schedule: Schedule | None) -> None:
            if schedule:
                then(schedule)
            else:
                self.failed.emit(PlanError(self._no_schedule()))

        self._document.waiting.for_schedule(go_on)

    def _no_schedule(self) -> str:
        return tr("no schedule fits the plan: resolve its conflict first")


def _with_file(plan: PlanData, path: Path, progress: Progress) -> PlanData:
    other = registry.read_file(path, ReadOptions(progress=stretch(progress, 0, 0.6))).plan
    with at_place(path):
        return with_other_plan(plan, other, path.stem, stretch(progress, 0.6, 1))
