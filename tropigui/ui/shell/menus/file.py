"""The File menu."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.shell.services import Services
from tropigui.ui.shell.start_page import examples
from tropigui.ui.widgets.text import menu_text

_Key = QKeySequence.StandardKey


class FileMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(self.tr("&File"))
        self._services, files = services, services.files
        add = partial(services.named.add, self)
        add("new", self.tr("&New"), files.new, _Key.New, icon="new")
        add("newWindow", self.tr("New &Window"), services.open_another, "Ctrl+Shift+N")
        add("open", self.tr("&Open or Import…"), files.open, _Key.Open, icon="open")
        self._recent = self.addMenu(self.tr("Open &Recent"))
        self.aboutToShow.connect(self._list_recent)
        menu = self.addMenu(self.tr("Open E&xample"))
        for path, title, _ in examples():
            services.named.add(menu, path.stem, title, partial(files.open_example, path))
        self.addSeparator()
        add("save", self.tr("&Save"), files.save, _Key.Save, icon="save")
        add("saveAs", self.tr("Save &As…"), files.save_as, "Ctrl+Shift+S")
        self.addSeparator()
        self._add_exports()
        self.addSeparator()
        add("close", self.tr("&Close Window"), services.window.close, "Ctrl+W")
        add("quit", self.tr("&Quit"), services.close_all, "Ctrl+Q")

    def _add_exports(self) -> None:
        add, exports = self._services.named.add, self._services.exports
        csv = partial(exports.export_table, ".csv")
        add(self, "exportCsv", self.tr("&Export CSV…"), csv, "Ctrl+E", icon="export")
        menu = self.addMenu(self.tr("Ex&port As"))
        add(menu, "exportSemicolon", self.tr("CSV with Semicolons…"), partial(csv, semicolon=True))
        for name, suffix, text in (
            ("exportXlsx", ".xlsx", self.tr("Excel Workbook…")),
            ("exportXml", ".xml", self.tr("MS Project XML…")),
        ):
            add(menu, name, text, partial(exports.export_table, suffix))
        for view, text in (
            ("gantt", self.tr("Gantt Chart as {}…")),
            ("graph", self.tr("Graph as {}…")),
        ):
            menu.addSeparator()
            for kind in ("PNG", "SVG", "PDF"):
                export = partial(exports.export_picture, view, f".{kind.lower()}")
                add(menu, f"{view}{kind.title()}", text.format(kind), export)
        gantt, graph = partial(exports.print_view, "gantt"), partial(exports.print_view, "graph")
        add(self, "printGantt", self.tr("Print Gan&tt Chart…"), gantt, _Key.Print)
        add(self, "printGraph", self.tr("Print &Graph…"), graph)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in file_dialogs.recent_files():
            text = menu_text(file_dialogs.readable(path))
            self._recent.addAction(text, partial(self._services.files.open, path))
        self._recent.setEnabled(not self._recent.isEmpty())
