"""The menus of the schedule sheet: its outline, and how its rows, columns and bars are shown."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from tropigui.columns.computed import CRITICALITY
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.commands import outline as outlining
from tropigui.ui.document.commands.fold import fold_selected, show_levels
from tropigui.ui.document.fields import title as field_title
from tropigui.ui.document.rows.categories import CATEGORY_FIELDS
from tropigui.ui.shell.services import Services
from tropigui.ui.widgets.text import as_sentence

_LEVELS = 5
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
        self._named, self._workspace = services.named, services.workspace
        self._order = services.document.order
        table, none = self._workspace.tasks, tr("Nothing")
        columns = self.addMenu(tr("&Columns"))
        columns.aboutToShow.connect(partial(table.header.fill_menu, columns))
        sorts = ("start", "finish", "room", "name")
        self._add_choice(tr("&Sort By"), "sortBy", tr("Plan Order"), sorts, table.sort_by)
        groups = CATEGORY_FIELDS[1:]
        self._add_choice(tr("&Group By"), "groupBy", tr("Outline"), groups, self._group)
        for title, name, fields in (
            (tr("Colou&r Bars By"), "color_by", (*CATEGORY_FIELDS, CRITICALITY)),
            (tr("&Label Bars With"), "label_by", _LABELS),
        ):
            self._add_choice(title, name, none, fields, partial(self._set_look, name))
        if (saved := QSettings().value("gantt/label_by")) in _LABELS:
            self._set_look("label_by", str(saved))
        self.aboutToShow.connect(self._tick)

    def _add_choice(
        self, title: str, name: str, none: str, fields: tuple[str, ...], act: Callable[[str], None]
    ) -> None:
        menu = self.addMenu(title)
        for field in ("", *fields):
            text = field_title(field) if field else none
            self._named.add(menu, f"{name}-{field}", text, partial(act, field))
        self._named.exclusive(menu.actions(), 0)

    def _group(self, field: str) -> None:
        self._order.choose(group_by=field, folded_groups=frozenset())

    def _set_look(self, name: str, field: str) -> None:
        self._workspace.gantt.source.set_look(**{name: field})
        if name == "label_by":
            QSettings().setValue("gantt/label_by", field)

    def _tick(self) -> None:
        look = self._workspace.gantt.source.look
        chosen = {
            f"sortBy-{self._workspace.tasks.sorted_by}",
            f"groupBy-{self._order.choice.group_by}",
            f"color_by-{look.color_by}",
            f"label_by-{look.label_by}",
        }
        for menu in self.findChildren(QMenu):
            for action in menu.actions():
                if action.objectName():
                    action.setChecked(action.objectName() in chosen)
