"""Export, Print and Copy as Picture. Each waits for the current schedule, and runs on a worker."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from tropigui.analysis.look_ahead import stretch_of
from tropigui.columns.filtering import filter_words
from tropigui.formats import registry
from tropigui.formats.options import WriteOptions
from tropigui.plan.model.layouts import TaskFilter
from tropigui.schedule.explain.summary import lateness_words
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.shell.workspace import Workspace
from tropigui.ui.widgets import messages

if TYPE_CHECKING:
    from tropigui.ui.printing.choices import OnScreen, PageSetup

_BRIEF_NOTES = 110  # Characters that the status bar shows, which spares the user a dialog.


def _write_table(
    path: Path, schedule: Schedule, options: WriteOptions, progress: Progress
) -> list[str]:
    return registry.write_schedule(path, schedule, replace(options, progress=progress))


class Exports(QObject):
    """A window's exports and prints. The picture modules load when they are first used.

    With a filter on, each export first asks whether it is to be `filtered`.
    """

    def __init__(self, document: Document, workspace: Workspace, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._workspace, self._window = document, workspace, window
        self.worker = Worker(self)

    def export_table(
        self, suffix: str, semicolon: bool = False, resource: str | None = None
    ) -> None:
        def write(filtered: bool, path: Path, schedule: Schedule) -> None:
            shown = self._document.shown
            only = schedule.plan.tasks.key[shown] if filtered and shown is not None else None
            options = WriteOptions(
                semicolon,
                only=only,
                order=self._document.order.choice.sorted_keys if filtered else None,
                resource=resource,
                title=file_dialogs.file_stem(self._document),
                uid=self._document.uid,
            )
            self._write(path, partial(_write_table, path, schedule, options))

        self._ask_which(lambda filtered, _: self._ask_where(suffix, partial(write, filtered)))

    def export_calendar(self) -> None:
        """Export a calendar file. In a plan with resources, first ask whose tasks it holds."""
        from tropigui.formats.calendar_file import check_dated

        plan = self._document.plan
        try:
            check_dated(plan)
        except PlanError as error:
            self._refuse(error)
            return
        if not len(plan.resources):
            self.export_table(registry.CALENDAR)
            return
        ids = [None, *plan.resources.id.tolist()]
        messages.choose(
            self._window,
            tr("Whose tasks should the calendar file hold?"),
            [tr("The whole plan"), *plan.resources.labels().tolist()],
            lambda chosen: self.export_table(registry.CALENDAR, resource=ids[chosen]),
        )

    def export_picture(self, view: str, suffix: str) -> None:
        from tropigui.ui.printing.export import write_picture

        def write(filtered: bool, path: Path, schedule: Schedule) -> None:
            shown = self._on_screen(filtered)
            self._write(path, partial(write_picture, path, schedule, view, shown=shown))

        if suffix == ".pdf":
            self._ask_which(partial(self._set_up_pages, view, False))
        else:
            self._ask_which(lambda filtered, _: self._ask_where(suffix, partial(write, filtered)))

    def copy_picture(self, view: str) -> None:
        from tropigui.ui.printing.export import picture_image

        def copy(filtered: bool, schedule: Schedule) -> None:
            draw = partial(picture_image, schedule, view, shown=self._on_screen(filtered))
            self.worker.start(draw, self._to_clipboard, self._refuse)

        self._ask_which(copy)

    def print_view(self, view: str) -> None:
        self._ask_which(partial(self._set_up_pages, view, True))

    def print_crews(self, to_print: bool) -> None:
        """Set up a page for each crew, of the tasks shown. The preview says which those are."""
        self._with_schedule(partial(self._set_up_pages, "gantt", to_print, True, by_crew=True))

    def _set_up_pages(
        self, view: str, to_print: bool, filtered: bool, schedule: Schedule, by_crew: bool = False
    ) -> None:
        from tropigui.ui.printing.page_dialog import PageDialog

        title = schedule.plan.name or file_dialogs.readable(file_dialogs.file_stem(self._document))
        dialog = PageDialog(self._window, schedule, view, self._on_screen(filtered), title)
        dialog.form.by_crew.setChecked(by_crew)
        (dialog.print_button if to_print else dialog.pdf_button).setDefault(True)
        dialog.print_asked.connect(partial(self._print, view))
        dialog.pdf_asked.connect(partial(self._save_pdf, view))
        messages.open_dialog(dialog)

    def _save_pdf(self, view: str, shown: OnScreen, setup: PageSetup) -> None:
        from tropigui.ui.printing.export import write_picture

        def write(path: Path, schedule: Schedule) -> None:
            self._write(
                path, partial(write_picture, path, schedule, view, shown=shown, setup=setup)
            )

        self._ask_where(".pdf", write)

    def _print(self, view: str, shown: OnScreen, setup: PageSetup) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        from tropigui.ui.printing.export import print_picture

        printer, layout = QPrinter(QPrinter.PrinterMode.HighResolution), setup.layout
        printer.setPageSize(layout.pageSize())
        printer.setPageOrientation(layout.orientation())
        printer.setPageMargins(layout.margins(), layout.units())
        printer.setDocName(file_dialogs.file_stem(self._document))

        def send(schedule: Schedule) -> None:
            work = partial(print_picture, printer, schedule, view, shown=shown, setup=setup)
            if file := printer.outputFileName():
                self._write(Path(file), work)
            else:
                done = self._reporter(tr("Sent to the printer."))
                self.worker.start(work, done, self._refuse)

        dialog = QPrintDialog(printer, self._window)
        dialog.finished.connect(lambda ok: self._with_schedule(send) if ok else None)
        messages.open_dialog(dialog)

    def _on_screen(self, filtered: bool) -> OnScreen:
        from tropigui.ui.printing.choices import OnScreen

        document, workspace = self._document, self._workspace
        wanted, schedule = document.filter if filtered else TaskFilter(), document.solver.schedule
        hidden = (
            document.plan.tasks.key[~document.shown]
            if filtered and document.shown is not None
            else None
        )
        return OnScreen(
            replace(document.order.choice, hidden_keys=hidden, only_resource=wanted.resource),
            workspace.gantt.source.look,
            workspace.graph.on_screen(),
            workspace.tasks.printed_fields(),
            tuple(layer.snapshot() for layer in workspace.gantt.canvas.layers),
            filter_words(wanted, document.plan, schedule),
            stretch_of(wanted, schedule) if schedule else None,
        )

    def _ask_which(self, then: Callable[[bool, Schedule], None]) -> None:
        def go_on(filtered: bool) -> None:
            self._with_schedule(partial(then, filtered))

        def ask(schedule: Schedule) -> None:
            shown = self._document.shown
            if shown is None or shown.all():
                then(self._document.filter.is_timed, schedule)
                return
            some = messages.Answer(tr("The Tasks &Shown"), partial(go_on, True))
            every = messages.Answer(tr("&All Tasks"), partial(go_on, False))
            cancel = messages.Answer(QMessageBox.StandardButton.Cancel)
            text = tr_n(
                "The filter shows {shown:,} of {count:,} task. Which should this cover?",
                "The filter shows {shown:,} of {count:,} tasks. Which should this cover?",
                len(shown),
                shown=shown.sum(),
            )
            answers = (some, every, cancel) if shown.any() else (every, cancel)
            messages.ask(self._window, text, *answers)

        self._with_schedule(ask)

    def _ask_where(self, suffix: str, write: Callable[[Path, Schedule], None]) -> None:
        def chosen(path: Path) -> None:
            self._with_schedule(partial(write, path))

        file_dialogs.ask_to_write(self._window, self._document, tr("Export"), suffix, chosen)

    def _with_schedule(self, then: Callable[[Schedule], None]) -> None:
        def go_on(schedule: Schedule | None) -> None:
            if schedule and len(schedule.start):
                then(schedule)
            else:
                text = tr("There is no schedule yet: the plan is empty, or has a conflict.")
                messages.tell(self._window, text)

        self._document.waiting.for_schedule(go_on, self.worker)

    def _write(self, path: Path, work: Callable[[Progress], list[str]]) -> None:
        done = self._reporter(tr("Exported {name}.", name=path.name))
        self.worker.start(work, done, self._refuse)

    def _reporter(self, outcome: str) -> Callable[[list[str]], None]:
        """Lateness is put in words now, since another plan may be open when the job ends."""
        if (schedule := self._document.solver.schedule) and schedule.optimum.missed:
            outcome = f"{outcome} {lateness_words(schedule)}."
        return partial(self._report, outcome)

    def _report(self, outcome: str, notes: list[str]) -> None:
        fits = sum(map(len, notes)) <= _BRIEF_NOTES
        self._document.noticed.emit(" ".join([outcome, *notes]) if fits else outcome)
        if not fits:
            messages.tell_notes(self._window, outcome, notes)

    def _to_clipboard(self, image: QImage) -> None:
        QApplication.clipboard().setImage(image)
        self._document.noticed.emit(tr("The picture is on the clipboard."))

    def _refuse(self, error: PlanError) -> None:
        messages.tell(self._window, tr("Nothing was exported.\n\n{error}", error=error))
