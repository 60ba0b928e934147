"""The main window. It places the views and connects the actions, and does nothing else."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import QByteArray, QPoint, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMenu, QStackedWidget

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar
from tropigui.support.translation import tr
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.document.document import Document
from tropigui.ui.shell.bars.status_bar import StatusBar
from tropigui.ui.shell.bars.top_bar import TopBar
from tropigui.ui.shell.bars.view_list import ViewList
from tropigui.ui.shell.clipboard import Clipboard
from tropigui.ui.shell.exports import Exports
from tropigui.ui.shell.files import Files, Then
from tropigui.ui.shell.filter_bar import FilterBar
from tropigui.ui.shell.menus.edit import EditMenu, PlanMenu
from tropigui.ui.shell.menus.file import FileMenu
from tropigui.ui.shell.menus.view import HelpMenu, ViewMenu
from tropigui.ui.shell.recovery import Recovery
from tropigui.ui.shell.services import Services
from tropigui.ui.shell.start_page import StartPage
from tropigui.ui.shell.strip.answer_strip import AnswerStrip
from tropigui.ui.shell.workspace import PLAN, Workspace
from tropigui.ui.views.cost import view as cost
from tropigui.ui.views.host import ViewHost
from tropigui.ui.views.maths import install as maths
from tropigui.ui.views.progress import menu as progress_view
from tropigui.ui.views.resources import menu as resources
from tropigui.ui.views.risk.view import RiskView
from tropigui.ui.widgets.commands.actions import Actions
from tropigui.ui.widgets.fit_to_screen import room_on_screen
from tropigui.ui.widgets.layouts import column, hairline, row

_VIEWS: dict[str, Callable[[ViewHost], Any]] = {
    "resources": resources.install,
    "progress": progress_view.install,
    "cost": cost.install,
    "risk": RiskView,
    "maths": maths.install,
}
"""In the order of the list of views, after Plan."""
_CASCADE = QPoint(32, 32)
_MENU_FOR_TASKS = (
    "sidePanel rename cut copy paste duplicate deleteItems | chain together ungroup | hold release"
    " | insertRow indent outdent makePhase dissolvePhase moveUp moveDown | focusOnSelection"
)
_MENU_FOR_LINKS = "sidePanel rename switchLinks deleteItems | focusOnSelection"
_MENU_FOR_NOTHING = (
    "addTask paste selectAll | layOut zoomToFit focusOnChain | releaseAll copyGantt copyGraph"
)


class MainWindow(QMainWindow):
    _open: ClassVar[list[MainWindow]] = []
    """A window has no parent, so this keeps it alive until it closes."""

    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._open.append(self)
        self.destroyed.connect(lambda: MainWindow._open.remove(self))
        self._may_close = False
        self.document = document = Document(self)
        self.strip, self.workspace = AnswerStrip(document), Workspace(document)
        self.start_page, self._status = StartPage(), StatusBar(document)
        self.filter_bar = FilterBar(document, self.menuBar())
        self.files = Files(document, self)
        self.exports = Exports(document, self.workspace, self)
        self.clipboard = Clipboard(document, self.files, self)
        self.recovery = Recovery(document, self.files, self, lambda: self.open_another().recovery)
        self.named = Actions(document, self)

        self._build()
        self._add_progress()
        self._connect()
        self._restore_layout()
        self._show_title()
        self._show_start_page()

    @classmethod
    def show_file(cls, path: Path) -> None:
        """Bring up the window that has the file, or else open it in a blank or a new one."""
        windows = [window for window in cls._open if window.isVisible()]
        window = next((w for w in windows if w.document.origin.path == path), None)
        if window is None:
            blank = (w for w in windows if w.document.blank and not w.files.reader.busy)
            window = next(blank, None) or (windows[-1].open_another() if windows else cls())
            window.files.load(path)
        window.show()
        window.raise_()
        window.activateWindow()

    def open_another(self) -> MainWindow:
        window = MainWindow()
        frame = self.frameGeometry().translated(_CASCADE)
        on_screen = frame & self.screen().availableGeometry()
        window.resize(self.size() - (frame.size() - on_screen.size()))
        window.move(frame.topLeft())
        window.show()
        return window

    def close_all(self) -> None:
        """Close this window and then each other one, until the user cancels."""

        def go_on() -> None:
            self._allow_closing()
            if others := [w for w in self._open if w.isVisible() and not w._may_close]:
                others[0].raise_()
                others[0].close_all()

        self._settle(go_on)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self._may_close:
            # Settling may need a dialog or a worker; then the window closes again afterwards.
            self._settle(self._allow_closing)
        event.setAccepted(self._may_close)
        if self._may_close:
            QSettings().setValue("window/geometry", self.saveGeometry())
            self.document.solver.stop()
            self.files.reader.cancel()
            self.recovery.autosave.discard()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(_dropped_file(event) is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.files.open(path)

    def _settle(self, then: Then) -> None:
        self.exports.worker.when_idle(lambda: self.files.settle_unsaved(then))

    def _allow_closing(self) -> None:
        self._may_close = True
        QTimer.singleShot(0, self, self.close)

    def _build(self) -> None:
        services = Services(
            self,
            self.document,
            self.named,
            self.workspace,
            self.filter_bar,
            self.files,
            self.exports,
            self.clipboard,
            self.open_another,
            self.close_all,
        )
        file, edit, plan = FileMenu(services), EditMenu(services), PlanMenu(services)
        self.setStatusBar(self._status)
        self._host = ViewHost(
            self,
            self.document,
            self.named,
            self.workspace.sheet,
            self.workspace.add_view,
            self.workspace.show_view,
            lambda: self.workspace.bring_up(self.workspace.links),
            plan.addMenu,
            self._status.add_job,
            self.strip.add_figure,
            self.strip.add_note,
        )
        self.views = {name: install(self._host) for name, install in _VIEWS.items()}
        view = ViewMenu(services)
        for menu in (file, edit, plan, view, HelpMenu(services)):
            self.menuBar().addMenu(menu)
        self._status.add_controls(services)
        self.top_bar = TopBar(self.named, self.filter_bar, plan.links, file.exports)
        self.view_list = ViewList(view.views.values())
        answer = column(self.strip, hairline(), self.workspace)
        self._frame = column(
            self.top_bar, hairline(), row(self.view_list, hairline(upright=True), answer)
        )
        self._pages = QStackedWidget()
        for page in (self._frame, self.start_page):
            self._pages.addWidget(page)
        self.setCentralWidget(self._pages)
        self.named.refresh()

    def _add_progress(self) -> None:
        for worker, text in (
            (self.files.reader, tr("Opening…")),
            (self.document.solver.tightener, tr("Tightening the other sync groups…")),
            (self.files.writer, tr("Saving…")),
            (self.exports.worker, tr("Exporting…")),
            (self.clipboard.worker, tr("Copying…")),
        ):
            self._status.add_job(worker, text)

    def _connect(self) -> None:
        document, workspace = self.document, self.workspace
        document.changed.connect(self._show_title)
        document.changed.connect(self._leave_start_page)
        workspace.needed.connect(self._leave_start_page)
        self.strip.topic_chosen.connect(workspace.explain)
        document.undo_stack.cleanChanged.connect(self._show_modified)
        self.files.origin_changed.connect(self._show_title)
        self.files.origin_changed.connect(workspace.area.remember)
        self.files.emptied.connect(self._show_start_page)
        self.start_page.begun.connect(self._begin)
        self.start_page.open_requested.connect(self.named["open"].trigger)
        self.start_page.file_chosen.connect(self.files.open)
        self.start_page.example_chosen.connect(self.files.open_example)
        for view in (workspace.graph, workspace.gantt, workspace.tasks, workspace.links):
            view.context_requested.connect(self._show_context_menu)

    def _show_title(self) -> None:
        title = file_dialogs.plan_title(self.document).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – TropiGUI")

    def _show_modified(self, saved: bool) -> None:
        self.setWindowModified(not saved)

    def _show_start_page(self) -> None:
        self._pages.setCurrentWidget(self.start_page)
        self.start_page.setFocus()
        self._status.follow_workspace()

    def _leave_start_page(self) -> None:
        if self._pages.currentWidget() is self.start_page:
            self._pages.setCurrentWidget(self._frame)
            self.workspace.go_to(self.workspace.view.name)

    def _begin(self, way: str) -> None:
        self.files.reader.cancel()
        if way == "dates":
            self.document.reset(PlanData(calendar=Calendar(date.today()), objective="finish"))
        self.workspace.go_to("maths" if way == "matrix" else PLAN)

    def _show_context_menu(self, position: QPoint) -> None:
        selection, menu = self.document.selection, QMenu(self)
        names = _MENU_FOR_LINKS if selection else _MENU_FOR_NOTHING
        self.named.place(menu, _MENU_FOR_TASKS if selection.row_count else names)
        for names in filter(None, (offer() for offer in self._host.context_actions)):
            self.named.place(menu, f"| {names}")
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(position)

    def _restore_layout(self) -> None:
        self.resize(QSize(1280, 800).boundedTo(room_on_screen(self)))
        if isinstance(saved := QSettings().value("window/geometry"), QByteArray):
            self.restoreGeometry(saved)


def _dropped_file(event: QDropEvent) -> Path | None:
    local = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
    return Path(local[0]) if local else None
