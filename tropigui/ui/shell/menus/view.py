"""The menus that leave the plan alone: View and Help."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.shell.menus.graph import GraphMenu
from tropigui.ui.shell.menus.sheet import SheetMenu
from tropigui.ui.shell.services import Services
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.gestures import ZOOM_STEP
from tropigui.ui.widgets.view_commands import Zoomable, focused
from tropigui.version import __version__

_Key = QKeySequence.StandardKey


class ViewMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&View"))
        self._services = services
        add = partial(services.named.add, self)
        self._add_pages()
        services.named.adopt(self, "sidePanel", services.dock.toggleViewAction(), "F9")
        self._add_whole_window()
        self.addSeparator()
        add("zoomIn", tr("Zoom &In"), partial(self._zoom, ZOOM_STEP), _Key.ZoomIn, "Ctrl+=")
        add("zoomOut", tr("Zoom &Out"), partial(self._zoom, 1 / ZOOM_STEP), _Key.ZoomOut)
        add("zoomToFit", tr("&Zoom to Fit"), self._fit, "Ctrl+0", icon="fit")
        self.addSeparator()
        self.addMenu(services.filter_bar.menu)
        self.addMenu(GraphMenu(services))
        self.addMenu(SheetMenu(services))
        self._add_themes()

    def _add_pages(self) -> None:
        workspace, pages = self._services.workspace, []
        for tabs in (workspace.editors, workspace.panels):
            pages += [(tabs.widget(k), tabs.tabText(k)) for k in range(tabs.count())]
        pages.insert(1, (workspace.tasks, tr("Tasks")))
        for number, (page, title) in enumerate([*pages, (workspace.gantt, tr("Gantt Chart"))], 1):
            assert page
            self._services.named.add(
                self, f"page{number}", title, partial(self._go, page), f"Ctrl+{number}"
            )

    def _add_whole_window(self) -> None:
        workspace, self._had_panel = self._services.workspace, False
        self._alone = {
            self._services.named.add(
                self, name, title, partial(self._toggle_alone, part), key
            ): part
            for name, title, key, part in (
                ("graphAlone", tr("Graph &Alone"), "F7", workspace.editors),
                ("sheetAlone", tr("Sheet A&lone"), "F8", workspace.schedule),
            )
        }
        for action in self._alone:
            action.setCheckable(True)
        workspace.alone_changed.connect(self._follow_alone)

    def _toggle_alone(self, part: QWidget) -> None:
        workspace = self._services.workspace
        if not workspace.alone:
            self._had_panel = self._services.dock.isVisible()
        has_focus = part.isAncestorOf(self._services.window.focusWidget() or self)
        workspace.show_alone(None if workspace.alone is part else part)
        if workspace.alone and not has_focus:
            top = workspace.editors.currentWidget()
            (workspace.tasks if part is workspace.schedule else top).setFocus()

    def _follow_alone(self) -> None:
        alone = self._services.workspace.alone
        if alone or self._had_panel:
            self._services.dock.setVisible(not alone)
        for action, part in self._alone.items():
            action.setChecked(part is alone)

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

    def _go(self, page: QWidget) -> None:
        if self._services.dock.isAncestorOf(page):
            self._services.dock.show()
        self._services.workspace.bring_up(page)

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
