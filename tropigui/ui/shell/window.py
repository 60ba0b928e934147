"""The main window. It places the views and connects the actions, and does nothing else."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

from PySide6.QtCore import QByteArray, QPoint, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QMenu, QWidget

from tropigui.support.translation import tr
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.document.document import Change, Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.shell.clipboard import Clipboard
from tropigui.ui.shell.exports import Exports
from tropigui.ui.shell.files import Files, Then
from tropigui.ui.shell.filter_bar import FilterBar
from tropigui.ui.shell.menus.edit import EditMenu, PlanMenu
from tropigui.ui.shell.menus.file import FileMenu
from tropigui.ui.shell.menus.view import HelpMenu, ViewMenu
from tropigui.ui.shell.recovery import Recovery
from tropigui.ui.shell.services import Services
from tropigui.ui.shell.workspace import Workspace
from tropigui.ui.views.host import ViewHost
from tropigui.ui.views.progress import menu as progress_view
from tropigui.ui.views.resources import menu as resources
from tropigui.ui.widgets.actions import Actions
from tropigui.ui.widgets.fit_to_screen import room_on_screen
from tropigui.ui.widgets.progress import JobProgress

_VIEWS: dict[str, Callable[[ViewHost], Any]] = {
    "resources": resources.install,
    "progress": progress_view.install,
}
_NOTICE_MS = 12_000
_CASCADE = QPoint(32, 32)
_MENU_FOR_TASKS = (
    "rename cut copy paste duplicate deleteItems | chain together ungroup | hold release"
    " | insertRow indent outdent makePhase dissolvePhase moveUp moveDown | focusOnSelection"
)
_MENU_FOR_LINKS = "rename switchLinks deleteItems | focusOnSelection"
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
        self.workspace = Workspace(document)
        self.filter_bar = FilterBar(document)
        self.files = Files(document, self)
        self.exports = Exports(document, self.workspace, self)
        self.clipboard = Clipboard(document, self.files, self)
        self.recovery = Recovery(document, self.files, self, lambda: self.open_another().recovery)
        self.named = Actions(document, self)

        self._place_views()
        self._add_menus_and_toolbar()
        self._add_progress()
        self._connect()
        self._restore_layout()
        self._show_title()
        self.workspace.graph.setFocus()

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
            self._save_layout()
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

    def _place_views(self) -> None:
        self.setCentralWidget(self.workspace)
        self.dock = QDockWidget(tr("Side Panel"), self)
        self.dock.setObjectName("sidePanel")
        self.dock.setTitleBarWidget(QWidget())
        self.dock.setWidget(self.workspace.panels)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)

    def _add_menus_and_toolbar(self) -> None:
        services = Services(
            self,
            self.document,
            self.named,
            self.workspace,
            self.dock,
            self.filter_bar,
            self.files,
            self.exports,
            self.clipboard,
            self.open_another,
            self.close_all,
        )
        plan = PlanMenu(services)
        for menu in (FileMenu(services), EditMenu(services), plan):
            self.menuBar().addMenu(menu)
        self._host = ViewHost(
            self,
            self.document,
            self.named,
            self.workspace.sheet,
            self.workspace.above_sheet,
            self.workspace.drawers,
            self.workspace.panels,
            self._show_panel,
            plan,
            self._add_menu,
            self._add_job,
        )
        self.views = {name: install(self._host) for name, install in _VIEWS.items()}
        self._add_menu(ViewMenu(services))
        self._add_menu(HelpMenu(services))
        toolbar = self.addToolBar(tr("Toolbar"))
        toolbar.setObjectName("toolbar")
        toolbar.setMovable(False)
        toolbar.setIconSize(QSize(20, 20))
        toolbar.toggleViewAction().setVisible(False)
        self.named.place(
            toolbar, "new open save exportCsv | undo redo | addTask delete outdent indent chain"
        )
        toolbar.addWidget(plan.link_type)
        self.named.place(toolbar, "| together calendar | layOut zoomToFit")
        toolbar.addWidget(self.filter_bar)
        self.named.refresh()

    def _add_progress(self) -> None:
        for worker, text in (
            (self.files.reader, tr("Opening…")),
            (self.document.solver.tightener, tr("Tightening the other sync groups…")),
            (self.files.writer, tr("Saving…")),
            (self.exports.worker, tr("Exporting…")),
            (self.clipboard.worker, tr("Copying…")),
        ):
            self._add_job(worker, text)

    def _add_job(self, worker: Worker, text: str) -> None:
        progress = JobProgress(worker)
        progress.label.setText(text)
        self.statusBar().addPermanentWidget(progress)

    def _add_menu(self, menu: QMenu) -> None:
        self.menuBar().addMenu(menu)

    def _show_panel(self, panel: QWidget) -> None:
        self.dock.show()
        self.workspace.bring_up(panel)

    def _connect(self) -> None:
        document, workspace = self.document, self.workspace
        document.changed.connect(self._show_title)
        document.changed.connect(self._drop_old_notice)
        document.undo_stack.cleanChanged.connect(self._show_modified)
        document.noticed.connect(self._show_notice)
        self.files.origin_changed.connect(self._show_title)
        workspace.welcome.example_chosen.connect(self.files.open_example)
        for view in (workspace.graph, workspace.gantt, workspace.tasks, workspace.links):
            view.context_requested.connect(self._show_context_menu)

    def _show_title(self) -> None:
        title = file_dialogs.plan_title(self.document).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{title}[*] – TropiGUI")

    def _show_modified(self, saved: bool) -> None:
        self.setWindowModified(not saved)

    def _show_notice(self, text: str) -> None:
        self.statusBar().showMessage(text, _NOTICE_MS)

    def _drop_old_notice(self, change: Change) -> None:
        if change.is_new_plan:
            self.statusBar().clearMessage()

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
        self.resizeDocks([self.dock], [340], Qt.Orientation.Horizontal)
        for key, restore in (
            ("geometry", self.restoreGeometry),
            ("docks", self.restoreState),
            ("splitter", self.workspace.restore_split),
        ):
            if isinstance(saved := QSettings().value(f"window/{key}"), QByteArray):
                restore(saved)

    def _save_layout(self) -> None:
        if self.workspace.alone:
            self.workspace.show_alone(None)
        settings = QSettings()
        settings.setValue("window/geometry", self.saveGeometry())
        settings.setValue("window/docks", self.saveState())
        if self.workspace.is_split_by_user:
            settings.setValue("window/splitter", self.workspace.saveState())


def _dropped_file(event: QDropEvent) -> Path | None:
    local = [url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()]
    return Path(local[0]) if local else None
