"""The File menu."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from tropigui.plan.model.carried import has_unseen_data, with_only_ids
from tropigui.plan.model.use_table import has_crews
from tropigui.support.translation import tr
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.shell.services import Services
from tropigui.ui.shell.start_page import examples
from tropigui.ui.widgets.text import menu_text

_Key = QKeySequence.StandardKey


class FileMenu(QMenu):
    def __init__(self, services: Services) -> None:
        super().__init__(services.window)
        self.setTitle(tr("&File"))
        self._services, files = services, services.files
        add = partial(services.named.add, self)
        add("new", tr("&New"), files.new, _Key.New)
        add("newWindow", tr("New &Window"), services.open_another, "Ctrl+Shift+N")
        add("open", tr("&Open or Import…"), files.open, _Key.Open)
        self._recent = self.addMenu(tr("Open &Recent"))
        self.aboutToShow.connect(self._list_recent)
        menu = self.addMenu(tr("Open E&xample"))
        for path, title, _ in examples():
            services.named.add(menu, path.stem, title, partial(files.open_example, path))
        self.addSeparator()
        add("save", tr("&Save"), files.save, _Key.Save)
        add("saveAs", tr("Save &As…"), files.save_as, "Ctrl+Shift+S")
        add(
            "dropUnseen",
            tr("&Drop Unseen Data"),
            self._drop_unseen,
            when=lambda: has_unseen_data(services.document.plan),
        )
        self.addSeparator()
        self._add_exports()
        self.addSeparator()
        add("close", tr("&Close Window"), services.window.close, "Ctrl+W")
        add("quit", tr("&Quit"), services.close_all, "Ctrl+Q")

    def _drop_unseen(self) -> None:
        document = self._services.document
        document.edit(tr("Drop Unseen Data"), with_only_ids(document.plan))
        document.noticed.emit(tr("The plan and its exports now hold only what it shows."))

    def _add_exports(self) -> None:
        add, exports = self._services.named.add, self._services.exports
        csv = partial(exports.export_table, ".csv")
        menu = self.exports = self.addMenu(tr("&Export"))
        add(menu, "exportCsv", tr("&CSV…"), csv, "Ctrl+E")
        add(menu, "exportSemicolon", tr("CSV with Semicolons…"), partial(csv, semicolon=True))
        for name, suffix, text in (
            ("exportXlsx", ".xlsx", tr("Excel Workbook…")),
            ("exportXml", ".xml", tr("MS Project XML…")),
            ("exportXer", ".xer", tr("Primavera XER…")),
        ):
            add(menu, name, text, partial(exports.export_table, suffix))
        add(menu, "exportIcs", tr("Calendar File (.ics)…"), exports.export_calendar)
        for view, text in (
            ("gantt", tr("Gantt Chart as {kind}…")),
            ("graph", tr("Graph as {kind}…")),
        ):
            menu.addSeparator()
            for kind in ("PNG", "SVG", "PDF"):
                export = partial(exports.export_picture, view, f".{kind.lower()}")
                add(menu, f"{view}{kind.title()}", text.format(kind=kind), export)
        crews = partial(
            self._services.named.add, when=lambda: has_crews(self._services.document.plan)
        )
        crews(
            menu,
            "crewsPdf",
            tr("A Page for Each Crew as PDF…"),
            partial(exports.print_crews, False),
        )
        menu.addSeparator()
        picture = exports.copy_picture
        add(menu, "copyGantt", tr("Copy &Gantt Chart as Picture"), partial(picture, "gantt"))
        add(menu, "copyGraph", tr("Copy Grap&h as Picture"), partial(picture, "graph"))
        menu = self.addMenu(tr("&Print"))
        gantt, graph = partial(exports.print_view, "gantt"), partial(exports.print_view, "graph")
        add(menu, "printGantt", tr("Print Gan&tt Chart…"), gantt, _Key.Print)
        crews(
            menu,
            "printCrews",
            tr("Print a Page for Each &Crew…"),
            partial(exports.print_crews, True),
        )
        add(menu, "printGraph", tr("Print &Graph…"), graph)

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in file_dialogs.recent_files():
            text = menu_text(file_dialogs.readable(path))
            self._recent.addAction(text, partial(self._services.files.open, path))
        self._recent.setEnabled(not self._recent.isEmpty())
