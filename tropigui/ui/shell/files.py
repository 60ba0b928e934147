"""New, Open and Save. Reading and writing run on workers, and no step loses unsaved work."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QDialog, QMessageBox, QWidget

from tropigui.formats import disk, registry
from tropigui.formats.options import Imported, ReadOptions
from tropigui.plan.model.carried import has_unseen_data
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import N_, tr
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.document.document import Document
from tropigui.ui.document.source_file import Origin, stamp_of
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.shell.example_plans import read_example
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.fit_to_screen import fit_to_screen
from tropigui.ui.widgets.messages import Answer
from tropigui.ui.widgets.value_edit import finish_typing

Then = Callable[[], object]

_EXAMPLES_OF_THE_PAPER = ("lemma-2", "theorem-1")
_UNSEEN = N_("Unseen data of the file travels with the plan; File > Drop Unseen Data removes it.")
_DIALOG_POLL_MS = 50


def read_plan(path: Path, options: ReadOptions, progress: Progress) -> Imported:
    return registry.read_file(path, replace(options, progress=progress))


def _read_table(path: Path, progress: Progress) -> bytes:
    with at_place(path):
        return disk.read_bytes(path)


def _write(path: Path, plan: PlanData, progress: Progress) -> Origin:
    registry.write_plan(path, plan, progress)
    return Origin(path, stamp_of(path))


def _is_asking(window: QWidget) -> bool:
    """Whether a dialog awaits an answer. A message with one button does not."""
    return any(
        not isinstance(dialog, QMessageBox) or len(dialog.buttons()) > 1
        for dialog in window.findChildren(QDialog)
        if dialog.isVisible() and dialog.isModal()
    )


class Files(QObject):
    origin_changed = Signal()
    emptied = Signal()
    """New has put an empty plan in the window."""

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.reader, self.writer = Worker(self), Worker(self)
        self.postponed: Origin | None = None
        """Of a plan that is read, and waits for a dialog to close. Clearing this drops it."""

    def new(self) -> None:
        def begin() -> None:
            self.reader.cancel()
            self._document.reset(PlanData())
            self.emptied.emit()

        self.settle_unsaved(begin)

    def open(self, path: Path | None = None) -> None:
        choose = partial(file_dialogs.ask_to_open, self._window, self.load)
        self.settle_unsaved(partial(self.load, path) if path else choose)

    def open_example(self, path: Path) -> None:
        """Open an example with no file of its own, so that Save never writes into the program."""

        def load() -> None:
            origin = Origin(view="maths" * (path.stem in _EXAMPLES_OF_THE_PAPER))
            done = partial(self._show, origin, self._document.plan)
            self.reader.start(partial(read_example, path), done, self._refuse)

        self.settle_unsaved(load)

    def load(self, path: Path, options: ReadOptions | None = None) -> None:
        """Read a file in place of the open plan. If that fails, the open plan is untouched."""
        path, options = path.absolute(), options or ReadOptions()
        done = partial(self._show, Origin(path, stamp_of(path)), self._document.plan)
        suffix = registry.extension(path)
        if suffix in registry.table_extensions():
            preview = partial(self.preview_table, options=options, then=done)
            self.reader.start(partial(_read_table, path), preview, self._refuse)
        else:
            choose = partial(self._choose_projects, path, options, done)
            self.reader.start(partial(read_plan, path, options), choose, self._refuse)

    def _choose_projects(
        self, path: Path, options: ReadOptions, then: Callable[[Imported], None], whole: Imported
    ) -> None:
        if len(whole.projects) < 2 or options.projects:
            then(whole)
            return
        from tropigui.ui.dialogs.planner_import.projects import ProjectChoiceDialog

        def read_chosen() -> None:
            if len(dialog.chosen) == len(whole.projects):
                then(whole)
            else:
                read = partial(read_plan, path, replace(options, projects=dialog.chosen))
                self.reader.start(read, then, self._refuse)

        dialog = ProjectChoiceDialog(self._window, path.name, whole.projects)
        dialog.accepted.connect(read_chosen)
        messages.open_dialog(dialog)

    def preview_table(
        self, data: bytes, options: ReadOptions, then: Callable[[Imported], None]
    ) -> None:
        from tropigui.ui.dialogs.table_import.dialog import TableImportDialog

        dialog = TableImportDialog(self._window, data, options)
        dialog.accepted.connect(lambda: then(dialog.imported) if dialog.imported else None)
        messages.open_dialog(dialog)

    def save(self, then: Then | None = None) -> None:
        if path := self._document.origin.save_path:
            self.save_to(path, then)
        else:
            self.save_as(then)

    def save_as(self, then: Then | None = None) -> None:
        finish_typing(self._window)
        write = partial(self._write_to, then=then)
        file_dialogs.ask_to_write(
            self._window, self._document, tr("Save As"), registry.NATIVE, write
        )

    def save_to(self, path: Path, then: Then | None = None) -> None:
        finish_typing(self._window)
        if self.writer.busy:
            self._document.waiting.for_job(self.writer, partial(self.save_to, path, then))
        elif self._document.origin.changed_on_disk(path):
            question = tr("{name} has changed on disk since you opened or saved it.")
            elsewhere = Answer(tr("Save As…"), partial(self.save_as, then))
            overwrite = partial(self._write_to, path, then)
            file_dialogs.confirm_overwriting(
                self._window, question.format(name=path.name), overwrite, elsewhere
            )
        else:
            self._write_to(path, then)

    def settle_unsaved(self, then: Then) -> None:
        """Go on once the open plan is saved, or the user has given up its changes."""
        finish_typing(self._window)
        if self.writer.busy:
            self.writer.when_idle(partial(self.settle_unsaved, then))
        elif self._document.undo_stack.isClean():
            then()
        else:
            button, title = QMessageBox.StandardButton, file_dialogs.plan_title(self._document)
            origin = self._document.origin
            question = (
                tr("Save this plan as a TropiGUI file? {title} stays as it is.", title=title)
                if origin.path and not origin.save_path
                else tr("Save the changes to {title}?", title=title)
            )
            messages.ask(
                self._window,
                question,
                Answer(button.Save, partial(self.save, partial(self.settle_unsaved, then))),
                Answer(button.Discard, then),
                Answer(button.Cancel),
            )

    def _show(self, origin: Origin, replaced: PlanData, imported: Imported) -> None:
        again = partial(self._show, origin, replaced, imported)
        if _is_asking(self._window):  # The answer is meant for the plan that is open now.
            self.postponed = origin
            QTimer.singleShot(_DIALOG_POLL_MS, self, partial(self._resume, origin, again))
            return
        finish_typing(self._window)
        if self.writer.busy:  # Or the plan that was read would be taken for the one being saved.
            self.writer.when_idle(again)
            return
        if self._document.plan is not replaced:  # It was edited while the file was being read.
            self.settle_unsaved(lambda: self._show(origin, self._document.plan, imported))
            return
        self._document.reset(imported.plan, origin)
        if origin.path:
            file_dialogs.remember(origin.path)
            # A table's notes were in its preview.
            if registry.extension(origin.path) not in registry.table_extensions():
                self._report(origin.path, imported)

    def _resume(self, origin: Origin, show: Then) -> None:
        if self.postponed is origin:
            self.postponed = None
            show()

    def _report(self, path: Path, imported: Imported) -> None:
        is_carrying = not imported.is_native and has_unseen_data(imported.plan)
        unseen = [tr(_UNSEEN)] * is_carrying
        if not imported.report:
            headline = [imported.fidelity.headline()] if imported.fidelity else []
            if headline or unseen:
                self._document.noticed.emit(" ".join(headline + unseen))
        elif not imported.fidelity:
            heading = tr("{name} was opened, with these changes:", name=path.name)
            messages.tell_notes(self._window, heading, (*imported.notes, *unseen))
        else:
            from tropigui.ui.dialogs.planner_import.report import ImportReport

            report = ImportReport(
                self._window, self._document, imported.fidelity, (*imported.notes, *unseen)
            )
            fit_to_screen(report)
            report.show()

    def _write_to(self, path: Path, then: Then | None) -> None:
        plan = self._document.plan
        done = self._document.waiting.on_this_plan(partial(self._saved, plan, then))
        saved = self._document.plan_to_save
        self.writer.when_idle(
            lambda: self.writer.start(partial(_write, path, saved), done, self._not_saved)
        )

    def _saved(self, plan: PlanData, then: Then | None, origin: Origin) -> None:
        document = self._document
        assert origin.path
        document.origin = origin
        if document.plan is plan:
            document.undo_stack.setClean()
        else:
            document.undo_stack.resetClean()
        file_dialogs.remember(origin.path)
        self.origin_changed.emit()
        document.noticed.emit(tr("Saved {path}", path=origin.path))
        if then:
            then()

    def _refuse(self, error: PlanError) -> None:
        messages.tell(self._window, tr("The file was not opened.\n\n{error}", error=error))

    def _not_saved(self, error: PlanError) -> None:
        text = tr("The plan was not saved, and any earlier file is as it was.\n\n{error}")
        messages.tell(self._window, text.format(error=error))
