"""The menus that change the plan: Edit and Plan."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from tropigui.plan.model.link_type import LINK_TYPES, USUAL_ORDER
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.commands import edits as commands
from tropigui.ui.shell.menus.sheet import OutlineMenu
from tropigui.ui.shell.services import Services
from tropigui.ui.widgets import messages

_Key = QKeySequence.StandardKey


class EditMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&Edit"))
        document, clipboard, find = services.document, services.clipboard, services.filter_bar
        add, adopt = partial(services.named.add, self), partial(services.named.adopt, self)

        def tasks_selected() -> int:
            return document.selection.row_count

        stack = document.undo_stack
        adopt(
            "undo",
            stack.createUndoAction(services.window, tr("&Undo")),
            _Key.Undo,
            icon="undo",
        )
        redo = stack.createRedoAction(services.window, tr("&Redo"))
        adopt("redo", redo, _Key.Redo, "Ctrl+Y", "Ctrl+Shift+Z", icon="redo")
        self.addSeparator()
        add("cut", tr("Cu&t"), clipboard.cut, _Key.Cut, for_text=True)
        add("copy", tr("&Copy"), clipboard.copy, _Key.Copy, for_text=True)
        add("paste", tr("&Paste"), clipboard.paste, _Key.Paste, for_text=True)
        duplicate = partial(commands.duplicate, document)
        add("duplicate", tr("Dup&licate"), duplicate, "Ctrl+Shift+D", when=tasks_selected)
        add("delete", tr("&Delete"), clipboard.delete, "Del", "Backspace")
        remove = partial(commands.delete_selection, document)
        rows = tr("Delete Selected Tas&ks and Links")
        add("deleteItems", rows, remove, "Ctrl+Del", when=lambda: document.selection)
        add("fillDown", tr("Fill Do&wn"), clipboard.fill_down, "Ctrl+D")
        self.addSeparator()
        add("selectAll", tr("Select &All"), clipboard.select_all, "Ctrl+A", for_text=True)
        add("find", tr("&Find"), find.begin_finding, _Key.Find)
        add("findNext", tr("Find &Next"), find.find_next, "F3")


class PlanMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&Plan"))
        self._services, self._document = services, services.document
        self._add_task_actions()
        self._add_choice_actions()
        self.addSeparator()
        self._add_objectives()
        add = partial(services.named.add, self)
        add("calendar", tr("&Calendar…"), self._edit_calendar, "Ctrl+K")
        add("settings", tr("&Name and Units…"), self._edit_settings)
        self.addSeparator()

    def _add_task_actions(self) -> None:
        document, add = self._document, partial(self._services.named.add, self)
        some, several = partial(self._tasks_selected, 1), partial(self._tasks_selected, 2)
        add("addTask", tr("Add &Task"), self._add_task, "Ctrl+T", icon="add")
        self.links = self.addMenu(tr("&Link"))
        self._add_link_actions()
        together, title = partial(commands.start_together, document), tr("Keep To&gether")
        add("together", title, together, "Ctrl+G", icon="together", when=several)
        leave = partial(commands.leave_group, document)
        add("ungroup", tr("Lea&ve Sync Group"), leave, "Ctrl+Shift+G", when=some)
        self._outline = OutlineMenu(self._services)
        self.addMenu(self._outline)

    def _add_link_actions(self) -> None:
        document, named, menu = self._document, self._services.named, self.links
        chain, title = partial(commands.link_as_chain, document), tr("&Link as Chain")
        named.add(menu, "chain", title, chain, "Ctrl+L", when=self._several_rows)
        switch, title = partial(commands.switch_links, document), tr("Switch Link O&ff or On")
        named.add(menu, "switchLinks", title, switch, when=lambda: len(document.selection.links))
        menu.addSeparator()
        types = [
            named.add(
                menu,
                f"link{LINK_TYPES[kind]}",
                tr("New Links: {type}", type=fields.link_type_title(kind)),
                partial(self._choose_link_type, kind),
            )
            for kind in USUAL_ORDER
        ]
        named.exclusive(types, 0)
        menu.aboutToShow.connect(self._tick_link_type)

    def _add_choice_actions(self) -> None:
        document, add = self._document, partial(self._services.named.add, self.addMenu(tr("&Hold")))
        some = partial(self._tasks_selected, 1)
        add("hold", tr("&Hold Bars"), self._hold, "Ctrl+H", when=some)
        add("release", tr("&Release Bars"), self._release, "Ctrl+R", when=some)
        release_all = partial(commands.release, document)
        add(
            "releaseAll",
            tr("Release All &Bars"),
            release_all,
            "Ctrl+Shift+R",
            when=self._any_held,
        )

    def _add_objectives(self) -> None:
        named, menu = self._services.named, self.addMenu(tr("Go&al"))
        for name, objective in OBJECTIVES.items():
            choose = partial(commands.set_objective, self._document, name)
            named.add(menu, f"objective-{name}", objective.wording().title, choose)
        named.exclusive(menu.actions(), 0)
        self._document.changed.connect(self._tick_objective)

    def _tick_objective(self) -> None:
        self._services.named[f"objective-{self._document.plan.objective}"].setChecked(True)

    def _choose_link_type(self, kind: int) -> None:
        self._document.new_link_type = kind

    def _tick_link_type(self) -> None:
        self._services.named[f"link{LINK_TYPES[self._document.new_link_type]}"].setChecked(True)

    def _several_rows(self) -> bool:
        return self._document.selection.row_count > 1

    def _tasks_selected(self, least: int) -> bool:
        return len(self._document.selection.tasks) >= least

    def _any_held(self) -> bool:
        return bool(self._document.plan.tasks.held.max(initial=ABSENT) != ABSENT)

    def _add_task(self) -> None:
        workspace = self._services.workspace
        in_sheet = workspace.sheet.isAncestorOf(self._services.window.focusWidget() or self)
        if in_sheet or workspace.area.shown_mode == "schedule":
            self._outline.insert_row()
        else:
            workspace.bring_up(workspace.graph)
            workspace.graph.add_task()

    def _hold(self) -> None:
        if schedule := self._document.solver.current:
            rows = self._document.selection.task_rows(schedule.plan)
            commands.hold(self._document, rows, schedule.times[rows])
        else:
            notice = tr("Nothing was held: the plan has a conflict, or is still being solved.")
            self._document.noticed.emit(notice)

    def _release(self) -> None:
        commands.release(self._document, self._document.selection.task_rows(self._document.plan))

    def _edit_calendar(self) -> None:
        from tropigui.ui.dialogs.calendar.dialog import CalendarDialog

        messages.open_dialog(CalendarDialog(self._document, self._services.window))

    def _edit_settings(self) -> None:
        from tropigui.ui.dialogs.plan_settings import PlanSettingsDialog

        messages.open_dialog(PlanSettingsDialog(self._document, self._services.window))
