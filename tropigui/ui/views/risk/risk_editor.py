"""The list of the plan's risks, and the fields of the chosen one."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QToolTip, QWidget

from tropigui.analysis.risk.sentences import risk_title, risk_words
from tropigui.plan.edits.risks import with_risk_changed, without_risk
from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.risks import Risk
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.inspector.section import stack
from tropigui.ui.views.risk.entries import risk_text, typed_risk_value
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.commands.view_commands import CellEditor
from tropigui.ui.widgets.text import Callout, Paragraph, PlainLabel, as_sentence, plain_tooltip
from tropigui.ui.widgets.value_edit import ValueEdit

_ROWS_IN_VIEW, _TASKS_NAMED = 5, 6
_FIRST_CHANCE, _FIRST_FACTOR = 0.2, 1.5


class RiskEditor(QWidget, CellEditor):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.list, self.form, self.hits = QListWidget(), QWidget(), Paragraph(quiet=True)
        self.edits: dict[str, ValueEdit] = {}
        self.problems: dict[str, Callout] = {}
        self.add_button = button(tr("Add Risk"), self.add)
        self.remove_button = button(tr("Remove"), self.clear_cells)
        self.pick_button = button(tr("Use Selection"), self._pick)
        self._lay_out()
        self.list.currentRowChanged.connect(partial(self._show_risk, True))
        document.changed.connect(self._follow_plan)
        document.selection_changed.connect(self._enable)
        self._show_list()

    def add(self) -> None:
        """Add a risk to the selected tasks, and begin to type its name."""
        plan = self._document.plan
        name = free_id(tr("New risk"), {x.name for x in plan.risks})
        risk = Risk(name, _FIRST_CHANCE, self._selected_ids(), _FIRST_FACTOR)
        try:
            self._document.edit(tr("Add risk"), set_settings(plan, risks=(*plan.risks, risk)))
        except PlanError as error:
            self._document.noticed.emit(as_sentence(error))
            return
        self.list.setCurrentRow(len(plan.risks))
        self.edits["name"].setFocus()
        self.edits["name"].selectAll()

    def clear_cells(self) -> bool:
        """Delete, here, removes a risk and never tasks."""
        if (number := self.list.currentRow()) >= 0:
            self._document.edit(tr("Remove risk"), without_risk(self._document.plan, number))
        return True

    def _lay_out(self) -> None:
        form, buttons, labels = stack(self.form, spacing=theme.TIGHT), QHBoxLayout(), []
        for part, title, hint in (
            ("name", tr("Name"), ""),
            ("chance", tr("Chance"), tr("such as 30%")),
            ("tasks", tr("Tasks"), tr("ids or names")),
            ("factor", tr("Factor"), tr("such as 1.5")),
            ("delay", tr("Delay"), tr("such as 3d")),
        ):
            self.edits[part] = edit = ValueEdit(partial(self._store, part))
            self.problems[part] = Callout(alarm=True)
            edit.setAccessibleName(title)
            edit.setPlaceholderText(hint)
            edit.problem_changed.connect(self.problems[part].say)
            edit.problem_changed.connect(QToolTip.hideText)  # It would cover the same words.
            edit.accepted.connect(partial(self._show_part, part, True))
            line = QHBoxLayout()
            labels.append(PlainLabel(title))
            line.addWidget(labels[-1])
            line.addWidget(edit)
            form.addLayout(line)
            form.addWidget(self.problems[part])
            if part == "tasks":
                form.addWidget(self.hits)
                form.addWidget(self.pick_button, 0, Qt.AlignmentFlag.AlignRight)
        widest = max(label.sizeHint().width() for label in labels)
        for label in labels:
            label.setFixedWidth(widest + theme.TIGHT)
        self.edits["factor"].setToolTip(tr("Each task takes so many times as long"))
        self.edits["delay"].setToolTip(tr("Each task takes so much longer"))
        self.list.setAccessibleName(tr("Risks"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add_button.setToolTip(tr("Add something that may happen to the selected tasks"))
        self.pick_button.setToolTip(tr("Let the risk hit the selected tasks and phases"))
        buttons.addWidget(self.add_button)
        buttons.addWidget(self.remove_button)
        buttons.addStretch()
        stack(self, self.list, self.form).addLayout(buttons)

    def _follow_plan(self, change: Change) -> None:
        if change.is_new_plan:
            self.list.setCurrentRow(-1)
        if change.settings - {"at"} or change.task_columns & {"id", "name"}:
            self._show_list()

    def _show_list(self) -> None:
        plan, chosen, count = self._document.plan, self.list.currentRow(), self.list.count()
        with QSignalBlocker(self.list):
            while self.list.count() > len(plan.risks):
                self.list.takeItem(self.list.count() - 1)
            self.list.addItems([""] * (len(plan.risks) - self.list.count()))
            for number in range(len(plan.risks)):
                words = risk_words(plan, number)
                self.list.item(number).setText(" ".join(words.split()))
                self.list.item(number).setToolTip(plain_tooltip(words))
            self.list.setCurrentRow(min(chosen, len(plan.risks) - 1))
        self.list.setVisible(bool(plan.risks))
        rows = min(len(plan.risks), _ROWS_IN_VIEW) * self.list.sizeHintForRow(0)
        self.list.setFixedHeight(rows + 2 * self.list.frameWidth())
        self._show_risk(force=count != len(plan.risks))

    def _show_risk(self, force: bool, _: int = 0) -> None:
        plan, number = self._document.plan, self.list.currentRow()
        self.form.setVisible(number >= 0)
        self.remove_button.setVisible(number >= 0)
        if number < 0:
            return
        for part in self.edits:
            self._show_part(part, force)
        self.edits["name"].setPlaceholderText(risk_title(plan, number))
        ids = plan.risks[number].tasks
        names = [
            table.mention(int(row))
            for table in (plan.phases, plan.tasks)
            for name in ids[:_TASKS_NAMED]
            for row in (table.id == name).nonzero()[0]
        ]
        named = ", ".join(names + ["…"] * (len(ids) > _TASKS_NAMED))
        self.hits.say(named or tr("It hits no task yet."))
        self._enable()

    def _show_part(self, part: str, force: bool) -> None:
        plan, number = self._document.plan, self.list.currentRow()
        if number >= 0:
            self.edits[part].show_value(risk_text(plan, plan.risks[number], part), force)

    def _enable(self) -> None:
        self.pick_button.setEnabled(bool(self._document.selection.row_count))

    def _selected_ids(self) -> tuple[str, ...]:
        plan = self._document.plan
        return tuple(map(plan.id_at, self._document.selection.ends(plan).tolist()))

    def _pick(self) -> None:
        try:
            self._change("tasks", self._selected_ids())
            self._show_part("tasks", True)
            self.problems["tasks"].say("")
        except PlanError as error:
            self.problems["tasks"].say(as_sentence(error))

    def _store(self, part: str, text: str) -> None:
        self._change(part, typed_risk_value(self._document.plan, part, text))

    def _change(self, part: str, value: object) -> None:
        if (number := self.list.currentRow()) >= 0:
            plan = with_risk_changed(self._document.plan, number, **{part: value})
            self._document.edit(tr("Change risk"), plan)
