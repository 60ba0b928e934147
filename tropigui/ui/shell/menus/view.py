"""The menus that leave the plan alone: View and Help."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from tropigui.schedule.objectives import has_spread
from tropigui.support import translation
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.runtime import language
from tropigui.ui.shell.menus.graph import GraphMenu
from tropigui.ui.shell.menus.sheet import SheetMenu
from tropigui.ui.shell.plan_area import MODES
from tropigui.ui.shell.services import Services
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.commands.view_commands import Zoomable, focused
from tropigui.ui.widgets.gestures import ZOOM_STEP
from tropigui.version import __version__

_Key = QKeySequence.StandardKey
_LEGEND_KEY = "window/legend"


class ViewMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&View"))
        self._services = services
        self._workspace, add = services.workspace, partial(services.named.add, self)
        self._add_views()
        self._add_modes()
        add("sidePanel", tr("&Details"), self._toggle_inspector, "F9", icon="details")
        services.named["sidePanel"].setCheckable(True)
        self._add_topics()
        self.addSeparator()
        add = partial(services.named.add, self.addMenu(tr("&Zoom")))
        add("zoomIn", tr("Zoom &In"), partial(self._zoom, ZOOM_STEP), _Key.ZoomIn, "Ctrl+=")
        add("zoomOut", tr("Zoom &Out"), partial(self._zoom, 1 / ZOOM_STEP), _Key.ZoomOut)
        add("zoomToFit", tr("&Zoom to Fit"), self._fit, "Ctrl+0", icon="fit")
        self.addMenu(services.filter_bar.menu)
        self.addMenu(GraphMenu(services))
        self.addMenu(SheetMenu(services))
        self._add_themes()
        self._add_languages()
        self._workspace.changed.connect(self._tick)
        self._tick()

    def _add_views(self) -> None:
        workspace, named, menu = self._workspace, self._services.named, self.addMenu(tr("G&o To"))
        self.views = {
            name: named.add(
                menu,
                f"view-{name}",
                view.title,
                partial(workspace.go_to, name),
                f"Ctrl+{number}",
                icon=name,
            )
            for number, (name, view) in enumerate(workspace.views.items(), 1)
        }
        named.exclusive(list(self.views.values()), 0)
        menu.addSeparator()
        for name, title, key, part in (
            ("goToGraph", tr("&Graph"), "Ctrl+7", workspace.graph),
            ("goToTasks", tr("&Task Table"), "Ctrl+8", workspace.tasks),
            ("goToChart", tr("Gantt &Chart"), "Ctrl+9", workspace.gantt),
        ):
            named.add(menu, name, title, partial(workspace.bring_up, part), key)

    def _add_modes(self) -> None:
        named, menu = self._services.named, self.addMenu(tr("S&how"))
        entries = (
            ("graphAlone", tr("&Graph"), "F7"),
            ("graphAndSheet", tr("&Both"), "F6"),
            ("sheetAlone", tr("&Schedule"), "F8"),
        )
        self._modes = {
            mode: named.add(menu, name, title, partial(self._workspace.choose_mode, mode), key)
            for mode, (name, title, key) in zip(MODES, entries, strict=True)
        }
        for action in self._modes.values():
            action.setCheckable(True)
        menu.addSeparator()
        links = named.add(
            menu, "linkList", tr("&List of Links"), self._list_links, "F4", icon="list"
        )
        legend = named.add(menu, "legend", tr("Lege&nd"), self._show_legend, icon="legend")
        for switch in (links, legend):
            switch.setCheckable(True)
        legend.setChecked(bool(QSettings().value(_LEGEND_KEY, False, bool)))
        self._workspace.sheet.legend.setVisible(legend.isChecked())

    def _add_topics(self) -> None:
        menu, document = self.addMenu(tr("E&xplain")), self._services.document
        for topic, title, when in (
            ("theta", tr("θ, &Groups and Trade-off"), lambda: has_spread(document.plan)),
            ("finish", tr("The &Finish"), None),
            ("problem", tr("What Is &Wrong"), lambda: document.solver.conflict),
        ):
            explain = partial(self._workspace.explain, topic)
            self._services.named.add(menu, f"explain-{topic}", title, explain, when=when)

    def _tick(self) -> None:
        workspace, named = self._workspace, self._services.named
        self.views[workspace.view.name].setChecked(True)
        for mode, action in self._modes.items():
            action.setChecked(mode == workspace.area.shown_mode and not workspace.view.whole_page)
        named["sidePanel"].setChecked(workspace.is_inspecting)
        named["linkList"].setChecked(workspace.links.isVisibleTo(workspace))

    def _toggle_inspector(self) -> None:
        self._workspace.show_inspector(not self._workspace.is_inspecting)

    def _list_links(self) -> None:
        workspace = self._workspace
        workspace.bring_up(workspace.graph if workspace.links.isVisible() else workspace.links)

    def _show_legend(self) -> None:
        shown = self._services.named["legend"].isChecked()
        QSettings().setValue(_LEGEND_KEY, shown)
        self._workspace.sheet.legend.setVisible(shown)

    def _add_themes(self) -> None:
        named, menu = self._services.named, self.addMenu(tr("&Theme"))
        titles = (tr("As the &System"), tr("&Light"), tr("&Dark"))
        for mode, title in zip(theme.MODES, titles, strict=True):
            named.add(menu, f"{mode}Theme", title, partial(theme.choose_mode, mode))
        named.exclusive(menu.actions(), theme.MODES.index(theme.saved_mode()))
        menu.aboutToShow.connect(self._tick_theme)

    def _tick_theme(self) -> None:
        """Another window may have chosen it."""
        self._services.named[f"{theme.saved_mode()}Theme"].setChecked(True)

    def _add_languages(self) -> None:
        named, menu = self._services.named, self.addMenu(tr("&Language"))
        codes = [language.AS_THE_SYSTEM, *translation.languages()]
        for code in codes:
            title = language.native_name(code) if code else tr("As the &System")
            named.add(menu, f"language-{code}", title, partial(self._choose_language, code))
        named.exclusive(menu.actions(), codes.index(language.saved_language()))
        menu.aboutToShow.connect(self._tick_language)

    def _tick_language(self) -> None:
        self._services.named[f"language-{language.saved_language()}"].setChecked(True)

    def _choose_language(self, code: str) -> None:
        language.save_language(code)
        text = tr("The language changes when TropiGUI is next started.")
        messages.tell(self._services.window, text, warning=False)

    def _zoomed_view(self) -> Zoomable:
        workspace = self._services.workspace
        view = focused(self._services.window, Zoomable)
        in_sight = workspace.graph if workspace.graph.isVisible() else workspace.gantt
        return view if isinstance(view, Zoomable) else in_sight

    def _zoom(self, factor: float) -> None:
        self._zoomed_view().zoom_by(factor)

    def _fit(self) -> None:
        self._zoomed_view().zoom_to_fit()


class HelpMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&Help"))
        self._services = services
        services.named.add(self, "manual", tr("&Manual"), self._show_manual, "Shift+F1")
        method = partial(self._show_manual, "method")
        services.named.add(self, "method", tr("The M&ethod"), method)
        services.named.add(self, "shortcuts", tr("&Shortcuts"), self._list_shortcuts, "F1")
        services.named.add(self, "about", tr("&About TropiGUI"), self._tell_about)

    def _show_manual(self, page: str | None = None) -> None:
        from tropigui.ui.dialogs.manual import ManualDialog

        window = self._services.window
        (window.findChild(ManualDialog) or ManualDialog(window)).bring_up(page)

    def _list_shortcuts(self) -> None:
        from tropigui.ui.dialogs.shortcuts import ShortcutsDialog

        messages.open_dialog(
            ShortcutsDialog(self._services.window.findChildren(QMenu), self._services.window)
        )

    def _tell_about(self) -> None:
        text = tr(
            "TropiGUI {version}\n\nFinds how closely together tasks can start, and every schedule"
            " that achieves it, by the tropical optimisation method of N. K. Krivulin and S. A."
            " Gubanov.\n\nMIT licence. Uses Qt through PySide6, under the LGPL v3."
        )
        messages.tell(self._services.window, text.format(version=__version__), warning=False)
