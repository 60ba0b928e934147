"""The sync groups as a table: each one's size, its spread now and alone, and its θ."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, QTimer
from PySide6.QtGui import QFont

from tropigui.analysis.group_spread import least_spread, present_spreads
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.units import decimal_text
from tropigui.schedule.objectives import sync_groups
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.cell_grid import Index
from tropigui.ui.widgets.text import plain_tooltip

NAME, SIZE, PRESENT, LEAST, THETA = range(5)
_Role = Qt.ItemDataRole
_UNKNOWN = -1
_REPAINT_MS = 80  # Repainting the table at every step would slow the slider.


def _fill_least(spreads: Ints, schedule: Schedule, group: Ints, progress: Progress) -> None:
    """In place, so that the first groups can be read while the others are being measured."""
    order = np.argsort(group, kind="stable")
    starts = group[order].searchsorted(np.arange(len(spreads) + 1))
    for k in range(len(spreads)):
        watched = stretch(progress, k / len(spreads), (k + 1) / len(spreads))
        watched(0)
        members = order[starts[k] : starts[k + 1]]
        spreads[k] = least_spread(schedule, members, schedule.plan.objective, watched)


class GroupModel(QAbstractTableModel):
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
        self._pause.timeout.connect(self._announce_spreads)
        self.worker.progressed.connect(self._announce_soon)
        self.worker.busy_changed.connect(self._announce_soon)

    def follow(self, plan: PlanData, schedule: Schedule | None) -> None:
        """List the plan's groups, with the schedule's spreads if it has those same groups."""
        regrouped = plan.tasks.sync_group is not self._plan.tasks.sync_group
        self._plan = plan
        if regrouped:
            self.beginResetModel()
            self.names, self.group = sync_groups(plan)
            self._sizes = np.bincount(self.group[self.group >= 0])
            self._forget_spreads()
            self.endResetModel()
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

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else len(self.names)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 0 if parent.isValid() else THETA + 1

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or not NAME <= section <= THETA:
            return None
        title, meaning = (
            (tr("Group"), tr("The sync group's name")),
            (tr("Tasks"), tr("How many tasks it has")),
            (tr("Now"), tr("Its spread in the schedule on screen")),
            (tr("Alone"), tr("Its least spread if it were the only group")),
            ("θ", tr("The spread that it is kept within. Bold, if it sets the plan's θ")),
        )[section]
        return {_Role.DisplayRole: title, _Role.ToolTipRole: meaning}.get(_Role(role))

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = index.row(), index.column()
        if role == _Role.DisplayRole:
            return self._text(row, column)
        if role == _Role.ToolTipRole and column == NAME:
            return plain_tooltip(self.names[row])
        if role == _Role.TextAlignmentRole and column != NAME:
            return Qt.AlignmentFlag.AlignCenter
        if role in (_Role.ForegroundRole, _Role.FontRole) and column == THETA and self.binds(row):
            bold = QFont()
            bold.setBold(True)
            return bold if role == _Role.FontRole else theme.colors().critical
        return None

    def binds(self, row: int) -> bool:
        """Whether the group is on the θ chain, or would force the same θ alone."""
        if not (self._optimum and self._optimum.groups[0] and self._least is not None):
            return False
        return bool(self._on_chain[row] or self._least[row] == self._optimum.theta)

    def _text(self, row: int, column: int) -> str:
        if column == NAME:
            return self.names[row]
        if column == SIZE:
            return str(self._sizes[row])
        if column == THETA and not (self._optimum and self._optimum.groups[0]):
            return "–"
        thetas = self._optimum.thetas if self._optimum else None
        spreads = {PRESENT: self._present, LEAST: self._least, THETA: thetas}[column]
        if spreads is None or spreads[row] == _UNKNOWN:
            return "…" if self.worker.busy else "–"
        return decimal_text(spreads[row] / self._plan.units.ticks, 2)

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

    def _announce_spreads(self) -> None:
        if self.names:
            self.dataChanged.emit(self.index(0, PRESENT), self.index(len(self.names) - 1, THETA))
