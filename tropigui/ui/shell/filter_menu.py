"""The Filter menu. Its choices combine."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QLineEdit, QMenu, QWidget

from tropigui.analysis.look_ahead import check_bounds
from tropigui.plan.model.layouts import LOOK_AHEADS, STATES
from tropigui.plan.time import points
from tropigui.plan.time.points import ABSENT
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.table.value_menu import add_value_menu
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.commands.menus import Entry, add_entries, add_switch, empty, homes
from tropigui.ui.widgets.messages import FormDialog
from tropigui.ui.widgets.text import menu_text

_MOST_LISTED = 500


class FilterMenu(QMenu):
    def __init__(self, document: Document, clear: Callable[[], None], parent: QWidget) -> None:
        super().__init__(tr("&Filter"), parent)
        self._document, self._clear, self._owner = document, clear, parent
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        document, plan, now = self._document, self._document.plan, self._document.filter
        empty(self)
        titles = (tr("Next &Shift"), tr("This &Week"), tr("Next T&hree Weeks"))
        for name, title in zip(LOOK_AHEADS, titles, strict=True):
            ahead = "" if now.ahead == name else name
            choose = partial(self._set, ahead=ahead, since=ABSENT, until=ABSENT)
            add_switch(self, title, choose, not ahead)
        add_switch(self, tr("&From and Until…"), self._ask_times, now.is_timed and not now.ahead)
        self.addSeparator()
        titles = (tr("Not F&inished"), tr("La&te"), tr("&Critical Tasks (No Float)"))
        for name, title in zip(STATES, titles, strict=True):
            is_on = getattr(now, name)
            add_switch(self, title, partial(self._set, **{name: not is_on}), is_on)
        self.addSeparator()
        self._add_choices(tr("&Phase"), "phase", ((x, x) for x in plan.phases.paths))
        self._add_choices(tr("Sync &Group"), "group", ((x, x) for x in plan.tasks.sync_group))
        named = zip(plan.resources.id, plan.resources.labels(), strict=True)
        self._add_choices(tr("&Resource"), "resource", named)
        self._add_choices(tr("Ca&lendar"), "calendar", ((x, x) for x in plan.calendars))
        if plan.columns:
            places = homes(self.addMenu(tr("&Own Column")), [x.name for x in plan.columns])
            for place, column in zip(places, plan.columns, strict=True):
                add_value_menu(place, menu_text(column.name), document, column)
        centre = () if now.neighbours_of else tuple(document.selection.tasks.tolist())
        near, choose = tr("&Neighbours of the Selection"), partial(self._set, neighbours_of=centre)
        switch = add_switch(self, near, choose, bool(now.neighbours_of))
        switch.setEnabled(bool(centre or now.neighbours_of))
        self.addSeparator()
        self.addAction(tr("Show &All"), self._clear).setEnabled(bool(now))

    def _add_choices(self, title: str, part: str, named: Iterable[tuple[str, str]]) -> None:
        """Each value comes with its name. A plan that has none gets no menu."""
        listed = [pair for pair in dict(named).items() if pair[0]][:_MOST_LISTED]
        if (chosen := getattr(self._document.filter, part)) or listed:
            menu = self.addMenu(title)
            add_switch(menu, tr("Any"), partial(self._set, **{part: ""}), not chosen)
            entries = [Entry(x, partial(self._set, **{part: k}), k == chosen) for k, x in listed]
            add_entries(menu, entries)

    def _ask_times(self) -> None:
        plan, now = self._document.plan, self._document.filter
        since, until = (QLineEdit(fields.time_text(plan, x)) for x in (now.since, now.until))

        def commit() -> None:
            first = fields.from_text(plan, "status_date", since.text())
            near = points.date_of(first) if points.is_dated(first) else None
            last = fields.from_text(plan, "status_date", until.text(), near)
            check_bounds(plan, first, last)
            self._set(ahead="", since=first, until=last)

        hint = (
            tr("Such as 6 Mar or Fri 14:00. Either may be left empty.")
            if plan.calendar
            else tr("Such as 5 or 2w, from the project start. Either may be left empty.")
        )
        rows = {tr("&From:"): since, tr("&Until:"): until}
        messages.open_dialog(
            FormDialog(self._owner.window(), tr("Filter by Time"), rows, commit, hint)
        )

    def _set(self, **parts: Any) -> None:
        self._document.set_filter(replace(self._document.filter, **parts))
