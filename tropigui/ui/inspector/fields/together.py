"""How closely together several tasks could start, and the group that they are or could be."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from tropigui.analysis.group_spread import least_spread, spread_finishing_first
from tropigui.plan.model.fields import MEASURES
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import working
from tropigui.support.cancellation import Progress
from tropigui.support.translation import N_, tr
from tropigui.ui.document.commands.edits import start_together
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.fields.group_details import GroupDetails, group_of
from tropigui.ui.inspector.section import stack
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.widgets.text import Paragraph

_PHRASES = {
    "start-spread": N_("These tasks alone could start within {length} of each other."),
    "finish-spread": N_("They could finish within {length} of each other."),
    "makespan": N_("Their work could fit into {length}."),
}


def _closeness(schedule: Schedule, rows: Ints, progress: Progress) -> str:
    plan = schedule.plan
    if plan.objective not in MEASURES:
        length = working(plan, spread_finishing_first(schedule, rows, progress))
        return tr("With no later finish, these tasks could start within {length}.", length=length)
    return " ".join(
        tr(_PHRASES[name], length=working(plan, least_spread(schedule, rows, name, progress)))
        for name in dict.fromkeys(("start-spread", plan.objective))
    )


class Together(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._found = document, DerivedResult[str](self)
        self.closeness, self.button = Paragraph(), QPushButton(tr("Keep Together"))
        self.details = GroupDetails(document)
        stack(self, self.closeness, self.button, self.details)
        self._found.changed.connect(self._say_closeness)
        self.button.clicked.connect(self._keep_together)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        plan, selection = self._document.plan, self._document.selection
        solver, rows = self._document.solver, selection.task_rows(plan)
        group = group_of(plan, rows)
        self.button.setVisible(group is None)
        self.details.show_group(group)
        if group is None and len(rows) > 1 and (schedule := solver.current):
            self._found.request((schedule.optimum, selection), partial(_closeness, schedule, rows))
            return
        self._found.forget()
        if group or not solver.solving:
            self.closeness.say("")

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self._found.pause()

    def _say_closeness(self) -> None:
        self.closeness.say(self._found.value or "")

    def _keep_together(self) -> None:
        start_together(self._document)
