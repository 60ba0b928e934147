"""The list of a plan's calendars, as the dialog has them until OK."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from itertools import count

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QGroupBox, QListWidget, QListWidgetItem, QPushButton

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar, Hours
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.dialogs.calendar.fields import ProblemLabel
from tropigui.ui.dialogs.calendar.notation import with_nights_joined
from tropigui.ui.widgets.text import PlainLabel


@dataclass(eq=False)
class CalendarDraft:
    name: str
    """Empty for the plan's own."""
    was: str | None
    """Its name in the plan, unless it is new."""
    week: tuple[Hours, ...]
    exceptions: Mapping[date, Hours]
    stored: Calendar | None = None

    def calendar(self, start: date) -> Calendar:
        """One that was not edited stays as it is stored, even with its nights split."""
        typed = Calendar(date.min, self.week, self.exceptions).starting(start)
        kept = self.stored and self.stored.starting(start)
        return kept if kept and with_nights_joined(kept) == typed else typed


class CalendarList(QGroupBox):
    """The list of calendars. The first is the plan's own, which is never renamed or removed."""

    wanted = Signal(object)
    """Carries the draft to edit. The dialog answers with `mark`, of that one or the old one."""

    def __init__(self, plan: PlanData, own: Calendar) -> None:
        super().__init__()
        self.setTitle(tr("Calendars"))
        self.drafts: list[CalendarDraft] = []
        self._users = [
            Counter(table.calendar[table.rows_with("calendar")].tolist())
            for table in (plan.tasks, plan.links, plan.resources)
        ]
        self.view = QListWidget()
        self.view.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.view.setAccessibleName(self.title())
        self.problem, self._use = ProblemLabel(), PlainLabel(quiet=True, wrap=True)
        titles = (tr("&New"), tr("Cop&y"), tr("Rena&me"), tr("D&elete"))
        buttons = [QPushButton(title, autoDefault=False) for title in titles]
        self.new_button, self.copy_button, self.rename_button, self.remove_button = buttons
        grid = QGridLayout(self)
        for row, widget in enumerate((self.view, self._use, self.problem)):
            grid.addWidget(widget, row, 0, 1, 2)
        for k, button in enumerate(buttons):
            grid.addWidget(button, 3 + k // 2, k % 2)
        self.setMaximumWidth(28 * self.fontMetrics().horizontalAdvance("0"))
        for name, calendar in {"": own, **plan.calendars}.items():
            shown = with_nights_joined(calendar)
            self._append(CalendarDraft(name, name, shown.week, shown.exceptions, calendar))
        self.mark(self.drafts[0])
        # Queued, since the view sets its selection only after it has announced the row.
        self.view.currentRowChanged.connect(self._announce, Qt.ConnectionType.QueuedConnection)
        self.view.itemChanged.connect(self._take_name)
        self.rename_button.clicked.connect(self._rename)
        self.remove_button.clicked.connect(self._remove)

    def selected(self) -> list[CalendarDraft]:
        return [self.drafts[index.row()] for index in self.view.selectedIndexes()]

    def mark(self, draft: CalendarDraft) -> None:
        if self.view.currentRow() != (row := self.drafts.index(draft)):
            self.view.clearSelection()
            self.view.setCurrentRow(row)
        for button in (self.rename_button, self.remove_button):
            button.setEnabled(row > 0)
        tasks, links, resources = (users[draft.was] for users in self._users)
        if not row:
            self._use.setText(tr("For every task that chooses no other."))
        elif tasks or links or resources:
            self._use.setText(
                tr(
                    "Tasks that use it: {tasks}. Links: {links}. Resources: {resources}.",
                    tasks=tasks,
                    links=links,
                    resources=resources,
                )
            )
        else:
            self._use.setText(tr("Choose it in a task's Calendar column, or in Details."))

    def add(self, like: CalendarDraft, stem: str) -> None:
        """Add a calendar, and let its name be typed."""
        names = (stem if k == 1 else f"{stem} {k}" for k in count(1))
        draft = replace(like, name=next(x for x in names if not self._is_taken(x)), was=None)
        self._append(draft)
        self.wanted.emit(draft)
        self._rename()

    def _append(self, draft: CalendarDraft) -> None:
        item = QListWidgetItem(draft.name or tr("Project calendar"))
        if draft.name:
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
        self.drafts.append(draft)
        self.view.addItem(item)

    def _announce(self) -> None:
        self.wanted.emit(self.drafts[self.view.currentRow()])

    def _is_taken(self, name: str, but: CalendarDraft | None = None) -> bool:
        return any(x is not but and x.name.casefold() == name.casefold() for x in self.drafts)

    def _rename(self) -> None:
        self.view.setFocus()
        self.view.editItem(self.view.currentItem())

    def _take_name(self, item: QListWidgetItem) -> None:
        draft, name = self.drafts[self.view.row(item)], item.text().strip()
        if item.text() == draft.name:
            return
        if name and not self._is_taken(name, draft):
            draft.name = name
            self.problem.say()
        else:
            self.problem.say(PlanError(tr("each calendar needs a name of its own")))
        item.setText(draft.name)

    def _remove(self) -> None:
        row = self.view.currentRow()
        gone = self.drafts.pop(row)
        self.view.takeItem(row)
        self.wanted.emit(self.drafts[row - 1])
        if any(users[gone.was] for users in self._users):
            self.problem.say(
                PlanError(tr("what used {name} gets the project calendar", name=gone.name))
            )
