"""Plan > Resources."""

from __future__ import annotations

from functools import partial

from PySide6.QtWidgets import QMenu

from tropigui.support.translation import tr
from tropigui.ui.views.host import ViewHost
from tropigui.ui.views.resources.view import NAME, ResourceViews


class ResourceMenu(QMenu):
    def __init__(self, host: ViewHost, views: ResourceViews) -> None:
        super().__init__(host.window)
        self.setTitle(tr("Re&sources"))
        self._host = host
        document = host.document
        add, leveller = partial(host.named.add, self), views.leveller

        def in_use() -> bool:
            return bool(len(document.plan.resources))

        def levelled() -> bool:
            return document.plan.links.has("resource")

        def selected() -> int:
            return len(leveller.selected_links()) if document.selection else 0

        add("resourceTable", tr("Resource &Table"), partial(host.show_view, NAME))
        self.addSeparator()
        add("level", tr("&Level"), leveller.start, "Ctrl+Shift+T", when=in_use)
        late = partial(leveller.start, allow_late=True)
        add("levelLate", tr("Level, &Allowing Lateness"), late, when=in_use)
        add("swapTurns", tr("&Swap Turns"), leveller.swap, when=lambda: selected() == 1)
        add("keepLink", tr("&Keep Link as My Own"), leveller.keep, when=selected)
        add("clearLevelling", tr("&Clear Levelling"), leveller.clear, when=levelled)
        self.addSeparator()
        links = add("levellingLinks", tr("Show Levelling L&inks"), lambda: None, when=levelled)
        links.setCheckable(True)
        links.setChecked(True)
        links.toggled.connect(document.show_levelling)
        document.levelling_shown.connect(self._tick_links)

    def _tick_links(self) -> None:
        self._host.named["levellingLinks"].setChecked(self._host.document.shows_levelling)


def install(host: ViewHost) -> ResourceViews:
    """Give a window its resource table, load chart, levelling and their menu."""
    views = ResourceViews(host)
    host.add_menu(ResourceMenu(host, views))
    host.context_actions.append(
        lambda: "swapTurns keepLink" * bool(len(views.leveller.selected_links()))
    )
    return views
