"""Plan > Resources."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QMenu

from tropigui.ui.shell.services import Services


class ResourceMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(self.tr("Re&sources"))
        self._services = services
        document, views = services.document, services.workspace.resources
        add, leveller = partial(services.named.add, self), views.leveller

        def in_use() -> bool:
            return bool(len(document.plan.resources))

        def levelled() -> bool:
            return document.plan.links.has("resource")

        def selected() -> int:
            return len(leveller.selected_links()) if document.selection else 0

        add("resourceTable", self.tr("Resource &Table"), self._show_table)
        self.addSeparator()
        add("level", self.tr("&Level"), leveller.start, "Ctrl+Shift+T", when=in_use)
        late = partial(leveller.start, allow_late=True)
        add("levelLate", self.tr("Level, &Allowing Lateness"), late, when=in_use)
        add("swapTurns", self.tr("&Swap Turns"), leveller.swap, when=lambda: selected() == 1)
        add("keepLink", self.tr("&Keep Link as My Own"), leveller.keep, when=selected)
        add("clearLevelling", self.tr("&Clear Levelling"), leveller.clear, when=levelled)
        self.addSeparator()
        for name, title, show, when in (
            ("levellingLinks", self.tr("Show Levelling L&inks"), document.show_levelling, levelled),
            ("loadChart", self.tr("Show L&oad Chart"), views.show_loads, in_use),
        ):
            action = add(name, title, lambda: None, when=when)
            action.setCheckable(True)
            action.setChecked(True)
            action.toggled.connect(show)
        document.levelling_shown.connect(self._tick_links)

    def _tick_links(self) -> None:
        self._services.named["levellingLinks"].setChecked(self._services.document.shows_levelling)

    def _show_table(self) -> None:
        workspace = self._services.workspace
        workspace.resources.add_page()
        self._services.dock.show()
        workspace.bring_up(workspace.resources.page)
