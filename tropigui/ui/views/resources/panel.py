"""The side page of the Resources view."""

from __future__ import annotations

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from tropigui.plan.edits.resources import assign, remove_resources
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.views.resources.form import ResourceForm
from tropigui.ui.views.resources.table import NAME, ResourceTable
from tropigui.ui.views.resources.usage import UsageMeter
from tropigui.ui.widgets.commands.view_commands import CellEditor
from tropigui.ui.widgets.text import PlainLabel


class ResourcePanel(QWidget, CellEditor):
    resource_chosen = Signal(int)
    tasks_wanted = Signal(int)
    """A resource's tasks alone are wanted on screen."""

    def __init__(self, document: Document, meter: UsageMeter) -> None:
        super().__init__()
        self._document = document
        self.table, self.problem = ResourceTable(document, meter), PlainLabel(wrap=True)
        self.assign_button = QPushButton(tr("Assign"))
        self.assign_button.setToolTip(tr("Give this resource to the selected tasks"))
        self.only_button = QPushButton(tr("Show Its Tasks"))
        self.only_button.setToolTip(tr("Show only this resource's tasks, or all again"))
        self.remove_button = QPushButton(tr("Remove"))
        self.form = ResourceForm(document)
        self.problem.hide()
        layout, buttons = QVBoxLayout(self), QHBoxLayout()
        layout.addWidget(self.table, 1)
        layout.addWidget(self.problem)
        layout.addWidget(self.form)
        layout.addLayout(buttons)
        layout.addWidget(PlainLabel(tr("Drag on a lane to add days away."), wrap=True, quiet=True))
        for button, act in (
            (self.assign_button, self._assign),
            (self.only_button, self._choose),
            (self.remove_button, self.clear_cells),
        ):
            buttons.addWidget(button)
            button.clicked.connect(act)
        self.setFocusProxy(self.table)
        self.table.delegate.opened.connect(self._watch_editor)
        self.table.delegate.closed.connect(lambda: self._say_problem(""))
        self.table.delegate.entry_lost.connect(document.noticed)
        for signal in (
            self.table.selectionModel().selectionChanged,
            self.table.model().modelReset,
            self.table.model().rowsInserted,
            document.selection_changed,
        ):
            signal.connect(self._enable)
        self.table.selectionModel().selectionChanged.connect(self._announce)
        self._enable()

    def go_to(self, resource: int) -> None:
        if self.table.chosen_rows().tolist() != [resource]:
            self.table.go_to(resource, NAME)

    def clear_cells(self) -> bool:
        """Delete, here, removes resources and never tasks."""
        if len(rows := self.table.chosen_rows()):
            plan = remove_resources(self._document.plan, rows)
            self._document.edit(tr("Remove resource"), plan)
        return True

    def _watch_editor(self, _: QModelIndex) -> None:
        assert self.table.delegate.editor
        self.table.delegate.editor.problem_changed.connect(self._say_problem)

    def _say_problem(self, problem: str) -> None:
        self.problem.setText(problem and f"⚠ {problem}")
        self.problem.setVisible(bool(problem))

    def _enable(self) -> None:
        self.form.show_rows(rows := self.table.chosen_rows())
        count = len(rows)
        self.assign_button.setEnabled(bool(count and len(self._document.selection.tasks)))
        self.only_button.setEnabled(count == 1)
        self.remove_button.setEnabled(count > 0)

    def _announce(self) -> None:
        if len(rows := self.table.chosen_rows()) == 1:
            self.resource_chosen.emit(int(rows[0]))

    def _assign(self) -> None:
        plan = self._document.plan
        tasks = self._document.selection.task_rows(plan)
        assigned = assign(plan, self.table.chosen_rows(), tasks)
        self._document.edit(tr("Assign resource"), assigned)

    def _choose(self) -> None:
        self.tasks_wanted.emit(int(self.table.chosen_rows()[0]))
