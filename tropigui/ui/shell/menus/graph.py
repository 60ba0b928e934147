"""View > Graph: what the graph shows."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMenu

from tropigui.support.translation import tr
from tropigui.ui.shell.services import Services


class GraphMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&Graph"))
        self._named, self._graph = services.named, services.workspace.graph
        graph, add = self._graph, partial(services.named.add, self)

        def in_graph(act: Callable[[], None]) -> None:
            services.workspace.bring_up(graph)
            act()

        edit, lay_out = partial(in_graph, graph.edit_selected), graph.placement.lay_out_all
        add("rename", tr("&Edit in Graph"), edit, when=lambda: graph.document.selection)
        add("layOut", tr("L&ay Out Graph"), lay_out, "Ctrl+Shift+L", icon="layout")
        self.addSeparator()
        add(
            "focusOnSelection",
            tr("Focus on &Neighbours"),
            partial(in_graph, graph.focus_on_selection),
            "Ctrl+J",
            when=lambda: graph.document.selection,
        )
        add(
            "focusOnChain",
            tr("Focus on the &Chain"),
            partial(in_graph, graph.focus_on_chain),
            "Ctrl+Shift+J",
            when=lambda: graph.document.solver.result,
        )
        in_focus = add(
            "leaveFocus",
            tr("Show the &Whole Graph"),
            graph.leave_focus,
            when=lambda: graph.placement.scope.focus,
        )
        in_focus.setEnabled(False)
        graph.placement.changed.connect(services.named.refresh)
        self.addSeparator()
        self._add_switch("graphBoxes", tr("Phases as &Boxes"), self._show_boxes)
        self._add_switch("graphOverviewShown", tr("&Overview"), self._show_overview)

    def _add_switch(self, name: str, title: str, apply: Callable[[bool], None]) -> None:
        def choose() -> None:
            QSettings().setValue(f"graph/{name}", self._named[name].isChecked())
            apply(self._named[name].isChecked())

        action = self._named.add(self, name, title, choose)
        action.setCheckable(True)
        action.setChecked(bool(QSettings().value(f"graph/{name}", True, bool)))
        apply(action.isChecked())

    def _show_boxes(self, shown: bool) -> None:
        self._graph.placement.set_scope(boxes=shown)

    def _show_overview(self, shown: bool) -> None:
        self._graph.overview.wanted = shown
        self._graph.overview.follow()
