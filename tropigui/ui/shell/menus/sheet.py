"""The menus of the schedule sheet: its outline, and how its rows, columns and bars are shown."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from tropigui.columns.computed import CRITICALITY
from tropigui.plan.model.layouts import CATEGORY_FIELDS, PLAIN_LIST
from tropigui.plan.model.own_columns import own_name
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.commands import outline as outlining
from tropigui.ui.document.commands.fold import fold_selected, show_levels
from tropigui.ui.document.fields import title as field_title
from tropigui.ui.shell.menus.layouts import LayoutMenu, present_layout, show_legend
from tropigui.ui.shell.services import Services
from tropigui.ui.widgets.commands.menus import Entry, add_entries, empty
from tropigui.ui.widgets.text import as_sentence

_LEVELS = 5
_NAMES = {"sort_by": "sortBy", "group_by": "groupBy"}
_COLORS = (*CATEGORY_FIELDS, CRITICALITY)
_SORTS = ("start", "finish", "room", "name")
_LABELS = ("name", "id", "duration", "start", "finish", "room", "uses", "sync_group", "notes")


class OutlineMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&Outline"))
        self._services, self._document = services, services.document
        document, add = self._document, partial(services.named.add, self)
        add("insertRow", tr("I&nsert Task"), self.insert_row, "Ins")
        edit, move = self._add_edit, outlining.move
        # Some desktops keep Alt+Shift and the arrows, which planners know, for themselves.
        edit(
            "indent",
            tr("&Indent"),
            outlining.indent,
            "Ctrl+]",
            "Alt+Shift+Right",
        )
        edit(
            "outdent",
            tr("&Outdent"),
            outlining.outdent,
            "Ctrl+[",
            "Alt+Shift+Left",
        )
        edit("moveUp", tr("Move &Up"), partial(move, down=False), "Alt+Up")
        edit("moveDown", tr("Move &Down"), partial(move, down=True), "Alt+Down")
        add(
            "makePhase",
            tr("Put in a New &Phase"),
            self._make_phase,
            "Alt+Shift+P",
            when=self._some,
        )
        dissolve = partial(self._attempt, outlining.dissolve)
        title = tr("&Remove Phase, Keep Its Tasks")
        add("dissolvePhase", title, dissolve, when=lambda: len(document.selection.phases))
        self.addSeparator()
        fold = partial(fold_selected, document)
        add("fold", tr("&Fold"), partial(fold, True), "Alt+Left", when=self._some)
        add("unfold", tr("Unfo&ld"), partial(fold, False), "Alt+Right", when=self._some)
        for level in range(1, _LEVELS + 1):
            show = partial(show_levels, document, level)
            add(f"level{level}", tr("Show Level &{level}", level=level), show, f"Alt+{level}")
        show_all = partial(show_levels, document, None)
        add("allLevels", tr("Show &All Levels"), show_all, "Alt+0")

    def insert_row(self) -> None:
        workspace = self._services.workspace
        workspace.bring_up(workspace.tasks)
        if self._attempt(outlining.insert_task):
            workspace.tasks.name_current()

    def _make_phase(self) -> None:
        workspace = self._services.workspace
        if self._attempt(outlining.make_phase):
            workspace.bring_up(workspace.tasks)
            workspace.tasks.name_current()

    def _add_edit(self, name: str, title: str, edit: Callable[..., None], *keys: str) -> None:
        act = partial(self._attempt, edit)
        self._services.named.add(self, name, title, act, *keys, when=self._some)

    def _some(self) -> int:
        return self._document.selection.row_count

    def _attempt(self, edit: Callable[..., None]) -> bool:
        try:
            edit(self._document)
        except PlanError as error:
            self._document.noticed.emit(as_sentence(error))
            return False
        return True


class SheetMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&Sheet"))
        self._named, self._document = services.named, services.document
        self._workspace = services.workspace
        table, none = self._workspace.tasks, tr("Nothing")
        self.addMenu(LayoutMenu(services, self))
        columns = self.addMenu(tr("&Columns"))
        columns.aboutToShow.connect(partial(table.header.fill_menu, columns))
        groups = {"": tr("Outline"), PLAIN_LIST: tr("Nothing: a Plain List")}
        groups |= _titled(CATEGORY_FIELDS[1:])
        for title, part, choices, act in (
            (tr("&Sort By"), "sort_by", {"": tr("Plan Order")} | _titled(_SORTS), table.sort_by),
            (tr("&Group By"), "group_by", groups, self._document.order.group),
            (tr("Colou&r Bars By"), "color_by", {"": none} | _titled(_COLORS), self._color),
            (tr("&Label Bars With"), "label_by", {"": none} | _titled(_LABELS), self._label),
        ):
            self._add_choice(title, part, choices, act)
        title = tr("List in Order of &Time")
        self._named.add(self, "listByTime", title, self._list_by_time)
        if (saved := QSettings().value("gantt/label_by")) in _LABELS:
            self._label(str(saved))

    def _add_choice(
        self, title: str, part: str, choices: dict[str, str], act: Callable[[str], None]
    ) -> None:
        menu, name = self.addMenu(title), _NAMES.get(part, part)
        fixed = {
            field: self._named.add(menu, f"{name}-{field}", text, partial(act, field))
            for field, text in choices.items()
        }
        self._named.exclusive(menu.actions(), 0)

        def fill() -> None:
            chosen = getattr(present_layout(self._document, self._workspace), part)
            empty(menu)
            for field, action in fixed.items():
                action.setChecked(field == chosen)
                menu.addAction(action)
            menu.addSeparator()
            own = {own_name(x.name): x.name for x in self._document.plan.columns}
            add_entries(menu, [Entry(x, partial(act, k), k == chosen) for k, x in own.items()])

        menu.aboutToShow.connect(fill)

    def _list_by_time(self) -> None:
        self._document.order.group(PLAIN_LIST)
        self._workspace.tasks.sort_by("start")

    def _color(self, field: str) -> None:
        self._workspace.gantt.source.set_look(color_by=field)
        if field:
            show_legend(self._named)

    def _label(self, field: str) -> None:
        self._workspace.gantt.source.set_look(label_by=field)
        QSettings().setValue("gantt/label_by", field)


def _titled(fields: tuple[str, ...]) -> dict[str, str]:
    return {field: field_title(field) for field in fields}
