"""Plan > Resources."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QMenu

from tropigui.support.translation import tr
from tropigui.ui.views.host import ViewHost
from tropigui.ui.views.resources.view import ResourceViews


class ResourceMenu(QMenu):
    def __init__(self, host: ViewHost, views: ResourceViews) -> None:
        super().__init__(host.window)
        self.setTitle(tr("Re&sources"))
        self._host, self._views = host, views
        document = host.document
        add, leveller = partial(host.named.add, self), views.leveller

        def in_use() -> bool:
            return bool(len(document.plan.resources))

        def levelled() -> bool:
            return document.plan.links.has("resource")

        def selected() -> int:
            return len(leveller.selected_links()) if document.selection else 0

        add("resourceTable", tr("Resource &Table"), self._show_table)
        self.addSeparator()
        add("level", tr("&Level"), leveller.start, "Ctrl+Shift+T", when=in_use)
        late = partial(leveller.start, allow_late=True)
        add("levelLate", tr("Level, &Allowing Lateness"), late, when=in_use)
        add("swapTurns", tr("&Swap Turns"), leveller.swap, when=lambda: selected() == 1)
        add("keepLink", tr("&Keep Link as My Own"), leveller.keep, when=selected)
        add("clearLevelling", tr("&Clear Levelling"), leveller.clear, when=levelled)
        self.addSeparator()
        for name, title, show, when in (
            ("levellingLinks", tr("Show Levelling L&inks"), document.show_levelling, levelled),
            ("loadChart", tr("Show L&oad Chart"), views.show_loads, in_use),
        ):
            action = add(name, title, lambda: None, when=when)
            action.setCheckable(True)
            action.setChecked(True)
            action.toggled.connect(show)
        document.levelling_shown.connect(self._tick_links)

    def _tick_links(self) -> None:
        self._host.named["levellingLinks"].setChecked(self._host.document.shows_levelling)

    def _show_table(self) -> None:
        self._views.add_page()
        self._host.show_panel(self._views.page)


def install(host: ViewHost) -> ResourceViews:
    """Give a window its resource table, load chart, levelling and their menu."""
    views = ResourceViews(host)
    host.plan_menu.addMenu(ResourceMenu(host, views))
    host.context_actions.append(
        lambda: "swapTurns keepLink" * bool(len(views.leveller.selected_links()))
    )
    return views
