"""The sync groups as lines: each one's θ, its size, and its spread now and alone."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from tropigui.analysis.group_spread import least_spread, present_spreads
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.schedule.objectives import sync_groups
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.explanation_rows import Line
from tropigui.ui.runtime.worker import Worker

_UNKNOWN = -1
_REPAINT_MS = 80  # Wording the lines at every step would slow the slider.


def _fill_least(spreads: Ints, schedule: Schedule, group: Ints, progress: Progress) -> None:
    """In place, so that the first groups can be read while the others are being measured."""
    order = np.argsort(group, kind="stable")
    starts = group[order].searchsorted(np.arange(len(spreads) + 1))
    for k in range(len(spreads)):
        watched = stretch(progress, k / len(spreads), (k + 1) / len(spreads))
        watched(0)
        members = order[starts[k] : starts[k + 1]]
        spreads[k] = least_spread(schedule, members, schedule.plan.objective, watched)


class GroupLines(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.worker = Worker(self)
        self.names: list[str] = []
        self.group: Ints = np.empty(0, np.int64)
        """Each task's group, or -1."""
        self._plan = PlanData()
        self._sizes: Ints = np.empty(0, np.int64)
        self._optimum: OptimalSet | None = None
        self._present: Ints | None = None
        self._least: Ints | None = None
        self._on_chain: Flags = np.empty(0, bool)
        self._pause = QTimer(self, singleShot=True, interval=_REPAINT_MS)
        self._pause.timeout.connect(self.changed)
        self.worker.progressed.connect(self._announce_soon)
        self.worker.busy_changed.connect(self._announce_soon)

    def follow(self, plan: PlanData, schedule: Schedule | None) -> None:
        """List the plan's groups, with the schedule's spreads if it has those same groups."""
        regrouped = plan.tasks.sync_group is not self._plan.tasks.sync_group
        self._plan = plan
        if regrouped:
            self.names, self.group = sync_groups(plan)
            self._sizes = np.bincount(self.group[self.group >= 0])
            self._forget_spreads()
            self.changed.emit()
        if not self.names:
            return
        if schedule and schedule.plan.tasks.sync_group is plan.tasks.sync_group:
            self._present = present_spreads(schedule, self.group, schedule.plan.objective)
            if schedule.optimum is not self._optimum:
                self._measure(schedule)
        else:
            self._forget_spreads()
        self._announce_soon()

    def pause(self) -> None:
        """Stop measuring. The next `follow` takes it up again."""
        if self.worker.busy:
            self._forget_spreads()

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, row: int) -> Line:
        words, optimum = self._plan.units.words, self._optimum
        parts = [tr_n("{count:,} task", "{count:,} tasks", self._sizes[row])]
        if self._present is not None:
            parts.append(tr("now {length} apart", length=words(int(self._present[row]))))
        if self._least is not None and self._least[row] != _UNKNOWN:
            parts.append(tr("at best {length}", length=words(int(self._least[row]))))
        return Line(
            self.names[row],
            f"θ {words(int(optimum.thetas[row]))}" if optimum and optimum.groups[0] else "",
            is_bold=self.binds(row),
            detail=" · ".join(parts),
            subject=Selection.of(self._plan, np.flatnonzero(self.group == row)),
        )

    def binds(self, row: int) -> bool:
        """Whether the group is on the θ chain, or would force the same θ alone."""
        if not (self._optimum and self._optimum.groups[0] and self._least is not None):
            return False
        return bool(self._on_chain[row] or self._least[row] == self._optimum.theta)

    def _forget_spreads(self) -> None:
        self.worker.cancel()
        self._optimum = self._present = self._least = None
        self._on_chain = np.zeros(len(self.names), bool)

    def _measure(self, schedule: Schedule) -> None:
        optimum = schedule.optimum
        self._optimum, self._least = optimum, np.full(len(self.names), _UNKNOWN)
        self._on_chain = np.zeros(len(self.names), bool)
        if optimum.groups[0]:
            self._on_chain[optimum.chain.hubs] = True
        self.worker.start(partial(_fill_least, self._least, schedule, self.group), lambda _: None)

    def _announce_soon(self) -> None:
        if not self._pause.isActive():
            self._pause.start()
