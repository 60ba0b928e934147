"""The one order of rows, which the task table, the chart and its pictures all show."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, QTimer, Signal

from tropigui.columns import categories
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags
from tropigui.ui.document.rows.arrangement import RowChoice, Rows, arrange
from tropigui.ui.runtime.memo import Memo


class RowOrder(QObject):
    """The order of the sheet's rows. Sorting happens once, so rows stay put while edited."""

    changed = Signal()
    """`choice` is another one. An edit, too, may change `rows`."""

    def __init__(self, plan: Callable[[], PlanData], parent: QObject) -> None:
        super().__init__(parent)
        self._plan = plan
        self.choice = RowChoice()
        self._memo = Memo()
        self._steady = False
        self._waiting: dict[str, Any] = {}

    @property
    def rows(self) -> Rows:
        plan, choice = self._plan(), self.choice
        tasks, phases = plan.tasks, plan.phases
        inputs = (choice, tasks.key, tasks.parent, phases.key, phases.parent)
        grouped = categories.inputs_of(plan, choice.group_by)
        return self._memo.get("rows", lambda: arrange(plan, choice), *inputs, *grouped)

    @property
    def is_plan_order(self) -> bool:
        return self.choice.sorted_keys is None and not self.choice.group_by

    def restart(self, folded: frozenset[int]) -> None:
        self.choice, self._waiting = RowChoice(folded=folded), {}

    def choose(self, **changes: Any) -> None:
        self.choice = replace(self.choice, **changes)
        self.changed.emit()

    def group(self, field: str) -> None:
        self.choose(group_by=field, folded_groups=frozenset())

    def follow_plan(self, group_by: str) -> None:
        """Take the name that the grouping's column has after an edit, without a signal."""
        if group_by != self.choice.group_by:
            self.choice = replace(self.choice, group_by=group_by)

    def follow_filter(self, shown: Flags | None, resource: str, at_once: bool) -> None:
        """Take a new filter, without a signal. Unless `at_once`, rows stay during an edit."""
        hidden = None if shown is None else self._plan().tasks.key[~shown]
        self._waiting = {"hidden_keys": hidden, "only_resource": resource}
        if at_once or not self._steady:
            self.choice, self._waiting = replace(self.choice, **self._waiting), {}

    def keep_steady(self, steady: bool) -> None:
        self._steady = steady
        if self._waiting:  # Not at once: the key that closed the editor has yet to move on.
            QTimer.singleShot(0, self, self._catch_up)

    def _catch_up(self) -> None:
        if self._waiting and not self._steady:
            waiting, self._waiting = self._waiting, {}
            self.choose(**waiting)
