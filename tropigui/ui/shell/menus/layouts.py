"""The menu of a plan's layouts: keeping the sheet's arrangement under a name, and going back."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLineEdit, QMenu

from tropigui.columns.table import columns_of
from tropigui.plan.model.layouts import Layout
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.shell.services import Services
from tropigui.ui.shell.workspace import Workspace
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.commands.actions import Actions
from tropigui.ui.widgets.commands.menus import Entry, add_entries, empty
from tropigui.ui.widgets.messages import FormDialog


def present_layout(document: Document, workspace: Workspace) -> Layout:
    """Return the sheet's arrangement as it is, with no name."""
    table, look, known = workspace.tasks, workspace.gantt.source.look, columns_of(document.plan)
    return Layout(
        columns=tuple(field for field in table.fields if field in known),
        filter=replace(document.filter, neighbours_of=()),
        group_by=document.order.choice.group_by,
        sort_by=table.sorted_by if table.sorted_by in known else "",
        descending=table.is_descending and table.sorted_by in known,
        color_by=look.color_by,
        label_by=look.label_by,
    )


def show_legend(named: Actions) -> None:
    """Show the legend, without which colours say nothing."""
    if not named["legend"].isChecked():
        named["legend"].trigger()


class LayoutMenu(QMenu):
    def __init__(self, services: Services, parent: QMenu) -> None:
        super().__init__(tr("La&youts"), parent)
        self._services, self._document = services, services.document
        self._last_name = ""
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        layouts, now = self._document.plan.layouts, self._present()
        empty(self)
        entries = [
            Entry(x.name, partial(self._use, x), replace(x, name="") == now) for x in layouts
        ]
        add_entries(self, entries)
        self.addSeparator()
        self.addAction(tr("&Save Layout…"), self._ask_name)
        if layouts:
            removals = [Entry(x.name, partial(self._remove, x)) for x in layouts]
            add_entries(self.addMenu(tr("&Remove Layout")), removals)
        self.addAction(tr("&Usual Layout"), partial(self._use, Layout()))

    def _present(self) -> Layout:
        return present_layout(self._document, self._services.workspace)

    def _use(self, layout: Layout) -> None:
        document, workspace = self._document, self._services.workspace
        self._last_name = layout.name
        workspace.bring_up(workspace.tasks)
        workspace.tasks.header.show_only(layout.columns)
        document.set_filter(layout.filter)
        document.order.group(layout.group_by)
        workspace.tasks.sort_by(layout.sort_by, layout.descending)
        workspace.gantt.source.set_look(color_by=layout.color_by, label_by=layout.label_by)
        if layout.color_by:
            show_legend(self._services.named)

    def _ask_name(self) -> None:
        known = [x.name for x in self._document.plan.layouts]
        name = QLineEdit(self._last_name if self._last_name in known else "")
        name.selectAll()
        hint = tr(
            "The plan's file will keep these columns, and the filter, order, groups, colours and"
            " labels. A layout of the same name is replaced."
        )
        rows, window = {tr("&Name:"): name}, self._services.window
        save = FormDialog(window, tr("Save Layout"), rows, lambda: self._save(name.text()), hint)
        messages.open_dialog(save)

    def _save(self, typed: str) -> None:
        if not (name := typed.strip()):
            raise PlanError(tr("a layout needs a name"))
        plan = self._document.plan
        layouts = {x.name: x for x in plan.layouts} | {name: replace(self._present(), name=name)}
        self._document.edit(tr("Save layout"), replace(plan, layouts=tuple(layouts.values())))
        self._last_name = name

    def _remove(self, layout: Layout) -> None:
        plan = self._document.plan
        others = tuple(x for x in plan.layouts if x.name != layout.name)
        self._document.edit(tr("Remove layout"), replace(plan, layouts=others))
