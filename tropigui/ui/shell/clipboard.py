"""Cut, copy, paste and delete: of text or cells that have the focus, or else of whole tasks."""

from __future__ import annotations

import io
import uuid
from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QMimeData, QObject, QStringListModel
from PySide6.QtWidgets import QApplication, QLineEdit, QPlainTextEdit, QWidget

from tropigui.columns.cells import TaskTexts
from tropigui.columns.table import columns_of
from tropigui.formats import tropi
from tropigui.formats.options import Imported, ReadOptions
from tropigui.plan.edits.cut_and_paste import Cut
from tropigui.plan.edits.phases import moved, place_at, topmost
from tropigui.plan.model.carried import without_carried
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.commands import edits as commands
from tropigui.ui.document.commands.outline import place_of_selection
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.sheet.sheet import ScheduleSheet
from tropigui.ui.sheet.table.pasting import PLAN_MIME_TYPE, block_text
from tropigui.ui.shell.files import Files
from tropigui.ui.widgets.commands.view_commands import CellEditor, focused
from tropigui.ui.widgets.text import as_sentence

_WHOLE_PHASES_MIME_TYPE = "application/x-tropigui-phases"
_BYTES_AN_ITEM = 100
_CUT_MIME_TYPE = f"{PLAN_MIME_TYPE}-cut"


def _encode(plan: PlanData, progress: Progress) -> tuple[bytes, str]:
    """The tasks whole, for a plan, and as a table, for a spreadsheet."""
    stream = io.BytesIO()
    tropi.write(stream, without_carried(plan), progress)
    texts, rows = TaskTexts(plan, None, fields.decimal_mark()), range(len(plan.tasks))
    columns = (
        [x.heading, *(texts.text(row, x.name) for row in rows)]
        for x in columns_of(plan).values()
        if (x.field or x.own) and x.in_use(plan)
    )
    return stream.getvalue(), block_text(zip(*columns, strict=True))


def _decode(data: bytes, progress: Progress) -> Imported:
    return tropi.read(data, ReadOptions(progress=progress))


def _put_back(
    cut: Cut, plan: PlanData, row: int, selection: Selection, progress: Progress
) -> tuple[PlanData, int]:
    """What was cut becomes a sibling of the first selected row."""
    whole, links_lost = cut.put_back(plan, row)
    anchors = topmost(whole, selection.ends(whole))
    if len(anchors) and len(whole.phases):
        back = Selection(cut.task_keys, phases=np.setdiff1d(whole.phases.key, plan.phases.key))
        place = place_at(whole, int(anchors[0]))
        whole = moved(whole, back.ends(whole), place)
    return whole, links_lost


def _lasting_mime_data() -> QMimeData:
    """Made by Qt: the clipboard may outlive Python, and one made here would then crash."""
    model = QStringListModel([""])
    content = model.mimeData([model.index(0)])
    content.clear()
    return content


class Clipboard(QObject):
    def __init__(self, document: Document, files: Files, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._files, self._window = document, files, window
        self.worker = Worker(self)
        self._cuts: dict[bytes, Cut] = {}
        """The last cut from this plan, by the mark that it has on the clipboard."""
        document.changed.connect(self._forget_cut)

    def copy(self) -> None:
        if field := self._text_field():
            field.copy()
        elif not self._in_cells(lambda cells: cells.copy_cells()):
            self._copy_tasks()

    def cut(self) -> None:
        if field := self._text_field():
            field.cut()
        elif self._in_cells(lambda cells: cells.copy_cells()):
            self._in_cells(lambda cells: cells.clear_cells())
        elif self._document.selection.row_count:
            before, mark = self._document.plan, uuid.uuid4().bytes
            self._copy_tasks(mark)
            commands.delete_selection(self._document)
            self._cuts = {mark: Cut(before, self._document.plan)}

    def delete(self) -> None:
        if not self._in_cells(lambda cells: cells.clear_cells()):
            commands.delete_selection(self._document)

    def fill_down(self) -> None:
        if not self._in_cells(lambda cells: cells.fill_down()):
            self._document.noticed.emit(tr("To fill down, select some cells of a table."))

    def paste(self) -> None:
        if field := self._text_field():
            field.paste()
        elif not self._in_cells(lambda cells: cells.paste_cells()):
            # A large copy may still be on its way.
            self._document.waiting.for_job(self.worker, self._paste_tasks)

    def select_all(self) -> None:
        if field := self._text_field():
            field.selectAll()
        else:
            commands.select_all(self._document)

    def _text_field(self) -> QLineEdit | QPlainTextEdit | None:
        focus = self._window.focusWidget()
        return focus if isinstance(focus, QLineEdit | QPlainTextEdit) else None

    def _paste_tasks(self) -> None:
        content = QApplication.clipboard().mimeData()
        cut = self._cuts.get(bytes(content.data(_CUT_MIME_TYPE).data())) if content else None
        if cut and cut.is_out_of(self._document.plan):
            self._move(cut)
        elif content and content.hasFormat(PLAN_MIME_TYPE):
            data = bytes(content.data(PLAN_MIME_TYPE).data())
            whole = content.hasFormat(_WHOLE_PHASES_MIME_TYPE)
            insert = self._document.waiting.on_this_plan(partial(self._insert, whole=whole))
            self.worker.run(
                partial(_decode, data), insert, self._refuse, items=len(data) // _BYTES_AN_ITEM
            )
        elif content and content.text().strip():
            cells = content.text().encode(errors="replace")
            self._files.preview_table(cells, ReadOptions(into=self._document.plan), self._insert)

    def _move(self, cut: Cut) -> None:
        """Put the tasks in front of the selected ones, or else at the end."""
        document, plan = self._document, self._document.plan
        row = int(document.selection.member_rows(plan).min(initial=len(plan.tasks)))
        work = partial(_put_back, cut, plan, row, document.selection)

        def show(outcome: tuple[PlanData, int]) -> None:
            document.edit_from(plan, tr("Paste"), outcome[0])
            document.select(Selection(cut.task_keys))
            if outcome[1]:
                notice = tr("Links left out, as their other end has gone or moved: {outcome}")
                document.noticed.emit(notice.format(outcome=outcome[1]))

        items = len(cut.before.tasks) + len(cut.before.links)
        self.worker.run(work, show, self._refuse, items=items)

    def _refuse(self, error: PlanError) -> None:
        self._document.noticed.emit(as_sentence(error))

    def _forget_cut(self, change: Change) -> None:
        if change.is_new_plan:
            self._cuts = {}

    def _in_cells(self, act: Callable[[CellEditor], bool]) -> bool:
        cells = focused(self._window, CellEditor)
        return isinstance(cells, CellEditor) and act(cells)

    def _copy_tasks(self, mark: bytes = b"") -> None:
        part = commands.selected_part(self._document)
        if len(part.tasks):
            self.worker.run(
                partial(_encode, part),
                partial(self._offer, mark, len(self._document.selection.phases) > 0),
                self._refuse,
                items=len(part.tasks) + len(part.links),
            )

    def _offer(self, mark: bytes, whole_phases: bool, encoded: tuple[bytes, str]) -> None:
        content = _lasting_mime_data()
        content.setData(PLAN_MIME_TYPE, encoded[0])
        if whole_phases:
            content.setData(_WHOLE_PHASES_MIME_TYPE, b"1")
        if mark:
            content.setData(_CUT_MIME_TYPE, mark)
        content.setText(encoded[1])
        QApplication.clipboard().setMimeData(content)

    def _insert(self, imported: Imported, whole: bool = False) -> None:
        """In the sheet, in front of the selected row."""
        in_sheet = focused(self._window, ScheduleSheet) and self._document.order.is_plan_order
        place = place_of_selection(self._document, after=False) if in_sheet else None
        commands.insert_part(self._document, tr("Paste"), imported.plan, whole, place)
