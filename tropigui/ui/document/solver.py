"""The latest answer for the open plan, kept up to date in the background."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from tropigui.analysis.link_slack import critical_links
from tropigui.maxplus import path_kernels
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.explain.figures import Figures
from tropigui.schedule.objectives import measured_groups
from tropigui.schedule.result import Result, RuleConflict, allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support import jit
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.ui.runtime.worker import Worker

OUTDATED_AFTER_MS = 150
_FRAME_MS = 16
_SOLVED_IN_A_FRAME = 60_000  # Tasks and links.
_WORTH_LOADING = 1_500  # Tasks and links from which plain Python is slow enough to notice.
_SLOWER_ON_CLOCKS = 10
_TIGHTENED_AT_ONCE = 2_000_000  # Tasks and links, times sync groups.
_DEARER_ON_CLOCKS = 100
_FEW_HOLDS = 4
_HOLDS_AT_ONCE = 200_000  # Tasks and links, times holds, that fit in a frame or two.


class Solver(QObject):
    """Keeps the open plan solved. While it solves, its results are those of an older plan."""

    changed = Signal()
    """Any attribute has changed. This includes every step of the slider."""
    _started = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.schedule: Schedule | None = None
        """The last schedule, or the least late. It outlives a conflict, to stay on screen."""
        self.conflict: RuleConflict | None = None
        """Also that of a late plan, which has a schedule all the same."""
        self.error = ""
        """Why the plan has no answer at all, such as dates past the limit."""
        self.compared: tuple[Figures, Figures] | None = None
        """The figures before and after the last edit that was solved."""
        self.tightener = Worker(self)
        """In a plan with many sync groups, it tightens all but the worst after the first answer."""
        self._before: Figures | None = None
        self._plan = PlanData()
        self._answered = True
        self._overdue = False
        self._warmer = Worker(self)
        self._worker = Worker(self)
        self._patience = QTimer(self, singleShot=True, interval=OUTDATED_AFTER_MS)
        self._patience.timeout.connect(self._become_overdue)
        # Queued, since an edit cancels it before the views have heard of that edit.
        self.tightener.busy_changed.connect(self.changed, Qt.ConnectionType.QueuedConnection)
        self._started.connect(self._await_quick_answer, Qt.ConnectionType.QueuedConnection)

    @property
    def solving(self) -> bool:
        return not self._answered

    @property
    def feasible(self) -> Schedule | None:
        """The schedule, if it is the latest answer. A newer one may be on its way."""
        return None if self.stranded else self.schedule

    @property
    def stranded(self) -> bool:
        """Whether the latest answer holds no schedule, not even a late one."""
        return bool(self.error or (self.conflict and not self.conflict.least_late))

    @property
    def untightened(self) -> bool:
        """Whether each sync group is to be tight, and so far only the worst is."""
        schedule = self.feasible
        return bool(schedule and schedule.optimum.timeline.plan.tighten != schedule.plan.tighten)

    @property
    def current(self) -> Schedule | None:
        """The schedule, if it is that of the open plan."""
        return None if self.solving else self.feasible

    @property
    def result(self) -> Result | None:
        """The latest answer, of either kind."""
        return self.conflict or self.schedule

    @property
    def outdated(self) -> bool:
        """Whether views should mark `schedule` as out of date. A quick solve never shows."""
        return self._overdue or self.stranded

    @property
    def catching_up(self) -> bool:
        """Whether views should show that a solve is under way."""
        return self.solving and self.outdated

    def restart(self, plan: PlanData) -> None:
        """Begin on another plan altogether."""
        self.schedule, self.conflict, self.error, self.compared = None, None, "", None
        self._start(plan, partial(_first_answer, plan))

    def follow(self, plan: PlanData) -> None:
        """Take an edit. Moving the slider, holding a bar or renaming a task solves nothing."""
        if not plan.same_problem(self._plan):
            self._start(plan, partial(_first_answer, plan))
            return
        if _holds_take_long(plan, self._plan):
            known = None if self.solving or self.error else self.result
            self._start(
                plan, (lambda _: known.following(plan)) if known else partial(_first_answer, plan)
            )
            return
        if plan.changed_settings(self._plan) or plan.tasks.held is not self._plan.tasks.held:
            self.compared = None  # The slider, a hold or a baseline has made it old news.
        self._plan = plan
        if not self.solving and not self.error and self.result:
            self._take(self.result)

    def take_known(self, result: Result) -> None:
        """Spare the wait for an answer that the caller has worked out already."""
        if self.solving and result.plan is self._plan:
            self._worker.cancel()
            self._accept(result)

    def tighten(self) -> None:
        """Go on to the other sync groups, as after a cancelled attempt."""
        if self.untightened and not self.solving:
            self.tightener.start(partial(_solved, self._plan), self._answer, self._fail)

    def stop(self) -> None:
        self._patience.stop()
        self._worker.cancel()
        self.tightener.cancel()

    def _start(self, plan: PlanData, work: Callable[[Progress], Result]) -> None:
        if self._answered:
            self._patience.start()
        self._plan, self._answered = plan, False
        self.tightener.cancel()
        self._worker.start(work, self._accept, self._fail)
        self._started.emit()

    def _await_quick_answer(self) -> None:
        """Queued ahead of the repaint, so that an edit and its answer are painted as one."""
        if len(self._plan.tasks) + len(self._plan.links) <= _SOLVED_IN_A_FRAME:
            self._worker.wait_up_to(_FRAME_MS)

    def _accept(self, result: Result) -> None:
        had_tasks = self.schedule and len(self.schedule.times)
        self._before = Figures.of(self.schedule) if self.schedule and had_tasks else None
        self._answer(result)

    def _answer(self, result: Result) -> None:
        self.error, self.compared = "", None
        self._take(result)
        if self._before and (schedule := self.feasible) and len(schedule.times):
            self.compared = self._before, Figures.of(schedule)
        self._settle()

    def _take(self, result: Result) -> None:
        result = result.following(self._plan)
        if isinstance(result, RuleConflict):
            self.conflict, self.schedule = result, result.least_late or self.schedule
        else:
            self.conflict, self.schedule = None, result

    def _fail(self, error: PlanError) -> None:
        self.conflict, self.error = None, str(error)
        self._settle()

    def _settle(self) -> None:
        self._patience.stop()
        self._answered, self._overdue = True, False
        self.tighten()
        self.changed.emit()
        self._warm_up()

    def _warm_up(self) -> None:
        """Get the compiled passes, which a slider step on the GUI thread never waits for."""
        items = len(self._plan.tasks) + len(self._plan.links)
        items *= _SLOWER_ON_CLOCKS if self._plan.has_several_clocks else 1
        is_cold = not all(kernel.ready for kernel in path_kernels.KERNELS)
        if is_cold and items > _WORTH_LOADING and not self._warmer.busy:
            self._warmer.start(lambda _: jit.load_cached(), lambda _: None)

    def _become_overdue(self) -> None:
        self._overdue = True
        self.changed.emit()


def _holds_take_long(plan: PlanData, before: PlanData) -> bool:
    """Each hold that clashes with another costs a pass, which cannot be foreseen."""
    if plan.tasks.held is before.tasks.held:
        return False
    holds = len(plan.tasks.rows_with("held"))
    return holds > _FEW_HOLDS and holds * (len(plan.tasks) + len(plan.links)) > _HOLDS_AT_ONCE


def _solved(plan: PlanData, progress: Progress) -> Result:
    """The critical path takes another pass, which the views must not wait for."""
    result = solve(plan, progress)
    if isinstance(shown := allowing_late(result), Schedule):
        critical_links(shown)
    return result


def _first_answer(plan: PlanData, progress: Progress) -> Result:
    """Tightening takes a pass for each sync group. With many, the worst's answer comes first."""
    if plan.tighten == "each":
        work = len(measured_groups(plan)[0]) * (len(plan.tasks) + len(plan.links))
        if work * (_DEARER_ON_CLOCKS if plan.has_several_clocks else 1) > _TIGHTENED_AT_ONCE:
            return _solved(replace(plan, tighten="worst"), progress).following(plan)
    return _solved(plan, progress)
