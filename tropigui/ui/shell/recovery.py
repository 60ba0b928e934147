"""Offering the work that a crash left behind."""

from __future__ import annotations

from collections.abc import Callable
from datetime import datetime
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from tropigui.formats.options import Imported, ReadOptions
from tropigui.plan.time.date_text import date_words
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.autosave import Autosave, Draft
from tropigui.ui.document.document import Document
from tropigui.ui.shell.files import Files, read_plan
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.messages import Answer


class Recovery(QObject):
    def __init__(
        self,
        document: Document,
        files: Files,
        window: QWidget,
        in_new_window: Callable[[], Recovery],
    ) -> None:
        super().__init__(window)
        self._document, self._files, self._window = document, files, window
        self._in_new_window = in_new_window
        self.autosave = Autosave(document)

    def offer(self) -> None:
        self._offer_each(Draft.abandoned())

    def recover(self, draft: Draft) -> None:
        """Open a draft here if this window is blank, and otherwise in a new one."""
        files = self._files
        if files.postponed and files.postponed.path == draft.origin().path:
            files.postponed = None  # The draft is the newer state of the file being opened.
        if files.reader.busy or files.postponed or not self._document.blank:
            self._in_new_window().recover(draft)
        else:
            done, failed = partial(self._show, draft), partial(self._refuse, draft)
            self._files.reader.start(partial(read_plan, draft.path, ReadOptions()), done, failed)

    def _offer_each(self, drafts: list[Draft]) -> None:
        if not drafts:
            return
        draft, origin = drafts[0], drafts[0].origin().path
        question = tr("TropiGUI stopped with unsaved changes to {name}, last copied on {when}.")
        name = origin.name if origin else tr("a plan without a file")
        when = date_words(datetime.fromtimestamp(draft.path.stat().st_mtime))
        box = messages.ask(
            self._window,
            question.format(name=name, when=when),
            Answer(tr("Recover"), partial(self.recover, draft)),
            Answer(QMessageBox.StandardButton.Discard, draft.delete),
            Answer(tr("Ask Next Time"), draft.unlock),
        )
        box.finished.connect(lambda: self._offer_each(drafts[1:]))

    def _show(self, draft: Draft, imported: Imported) -> None:
        if self._document.blank:
            self._document.reset(imported.plan, draft.origin(), saved=False)
            self.autosave.adopt(draft)
        else:
            self.recover(draft)

    def _refuse(self, draft: Draft, error: PlanError) -> None:
        draft.unlock()
        messages.tell(self._window, tr("The work could not be recovered.\n\n{error}", error=error))
