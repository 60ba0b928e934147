"""The plan's sync groups, and the one among them that is selected."""

from __future__ import annotations

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QWidget

from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.translation import tr
from tropigui.ui.document.commands.edits import set_setting
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.fields.group_details import GroupDetails, group_of
from tropigui.ui.inspector.section import link_button, stack
from tropigui.ui.inspector.topics.group_lines import GroupLines
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.text import Paragraph


class GroupList(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.lines, self.list, self.note = (
            GroupLines(self),
            LineList(document),
            Paragraph(quiet=True),
        )
        self.list.setAccessibleName(tr("Sync groups"))
        self.list.show_content(lambda _: [self.lines])
        self.each_box = QCheckBox(tr("Tighten every group"))
        self.go_on_button = link_button(tr("Tighten the other groups"))
        self.details = GroupDetails(document)
        progress = JobProgress(self.lines.worker)
        stack(self, self.note, self.list, progress, self.details, self.each_box, self.go_on_button)
        self.lines.changed.connect(self.list.refill)
        self.each_box.clicked.connect(self._choose_tightness)
        self.go_on_button.clicked.connect(document.solver.tighten)
        document.solved.connect(self._refresh)
        document.selection_changed.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        self.lines.pause()

    def _refresh(self, *_: object) -> None:
        if not self.isVisible():
            return
        plan, solver = self._document.plan, self._document.solver
        self.lines.follow(plan, solver.feasible)
        names, objective = self.lines.names, OBJECTIVES[plan.objective]
        self.each_box.setVisible(len(names) > 1 and not objective.ignores_groups)
        self.each_box.setChecked(plan.tighten == "each")
        self.go_on_button.setVisible(solver.untightened and not solver.tightener.busy)
        if not names and objective.is_custom:
            note = tr("None. The custom measure alone says which tasks θ measures.")
        elif not names:
            note = tr(
                "None yet, so θ measures all tasks. If only some belong together, select them and"
                " choose Keep Together."
            )
        elif objective.ignores_groups:
            note = tr("“{goal}” keeps only their limits.", goal=objective.wording().title)
        else:
            note = ""
        self.note.say(note)
        group = group_of(plan, self._document.selection.task_rows(plan)) if names else None
        self.list.mark(names.index(group) if group else -1)
        self.details.show_group(group)

    def _choose_tightness(self, each: bool) -> None:
        set_setting(self._document, "tighten", "each" if each else "worst")
