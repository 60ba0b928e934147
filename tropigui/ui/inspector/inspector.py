"""Every field of whatever is selected."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from tropigui.support.translation import tr
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.item_forms import LinkForm, PhaseForm, TaskForm
from tropigui.ui.inspector.relations import RelationList
from tropigui.ui.widgets.text import Paragraph


class Inspector(QScrollArea):
    close_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.tasks, self.links = TaskForm(document), LinkForm(document)
        self.phases = PhaseForm(document)
        self.predecessors = RelationList(document, entering=True)
        self.successors = RelationList(document, entering=False)
        self._selection, self.topic = Selection(), ""
        self.hint = Paragraph(
            tr("Select tasks, phases or links to see and edit their details, many at once."),
            quiet=True,
        )
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setSpacing(16)
        for widget in (
            self.hint,
            self.phases,
            self.tasks,
            self.predecessors,
            self.successors,
            self.links,
        ):
            layout.addWidget(widget)
        layout.addStretch()
        self.setWidget(page)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setAccessibleName(tr("Details"))
        document.changed.connect(self._follow_change)
        document.solved.connect(self._show_results)
        document.selection_changed.connect(self._follow_selection)

    def show_topic(self, name: str) -> None:
        """Show "theta", "finish" or "problem", until the selection next changes."""
        self.topic = name

    def showEvent(self, event: QShowEvent) -> None:
        self._turn_to(self._document.selection)

    def hideEvent(self, event: QHideEvent) -> None:
        """A hidden inspector shows no items, so it has nothing to keep up with."""
        self._turn_to(Selection())

    def _follow_selection(self) -> None:
        if self.isVisible():
            self._turn_to(self._document.selection)

    def _turn_to(self, selection: Selection) -> None:
        self._selection = selection
        for form, keys in (
            (self.tasks, selection.tasks),
            (self.phases, selection.phases),
            (self.links, selection.links),
        ):
            form.turn_to(keys)
            form.setVisible(bool(len(keys)))
        self.hint.setVisible(not selection)
        self._show_results()

    def _follow_change(self, change: Change) -> None:
        reworded = bool(
            change.settings
            & {"units", "calendar", "phases", "resources", "status_date", "calendars"}
        )
        if len(self.tasks.keys) and (reworded or change.task_columns):
            self.tasks.show_fields(self.tasks.editors if reworded else change.task_columns)
        if len(self.phases.keys) and reworded:
            self.phases.show_fields(self.phases.editors)
        if len(self.links.keys) and (
            reworded or change.link_columns or change.task_columns & {"id", "name"}
        ):
            self.links.show_fields(self.links.editors)

    def _show_results(self) -> None:
        for form in (self.tasks, self.phases, self.links):
            if len(form.keys):
                form.show_results()
        is_one = self._selection.row_count == 1
        ends = self._selection.ends(self._document.plan).tolist() if is_one else []
        for relations in (self.predecessors, self.successors):
            relations.show_end(ends[0] if ends else None)
