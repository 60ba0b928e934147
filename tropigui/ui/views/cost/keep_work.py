"""The line under the answer strip that offers, after a change of people, to keep the work."""

from __future__ import annotations

import numpy as np
from PySide6.QtWidgets import QHBoxLayout, QWidget

from tropigui.plan.edits.work import keeping_work
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.translation import tr, tr_n
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.text import Paragraph


class KeepWorkLine(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.worker = document, Worker(self)
        self._kept: PlanData | None = None
        self.label = Paragraph()
        self.keep_button = button(tr("Keep the Work"), self.keep)
        self.close_button = button(tr("Keep the Duration"), self._withdraw)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(theme.MARGIN, 0, theme.MARGIN, theme.GAP)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.keep_button)
        layout.addWidget(self.close_button)
        document.changed.connect(self._follow)

    def keep(self) -> None:
        if self._kept:
            self._document.edit(tr("Keep the work"), self._kept)

    def _follow(self, change: Change) -> None:
        self._withdraw()
        is_edit = self._document.undo_stack.is_recording
        if is_edit and "uses" in change.task_columns and "key" not in change.task_columns:
            self.worker.run(
                lambda _: keeping_work(change.before, change.after),
                self._offer,
                lambda _: None,  # The duration would pass a limit, so there is nothing to offer.
                items=len(change.after.tasks),
            )

    def _withdraw(self) -> None:
        self._kept = None
        self.worker.cancel()
        self.hide()

    def _offer(self, kept: PlanData | None) -> None:
        plan = self._document.plan
        if not kept or not len(rows := np.flatnonzero(kept.tasks.duration != plan.tasks.duration)):
            return
        if len(rows) == 1:
            old, new = (int(x.tasks.duration[rows[0]]) for x in (plan, kept))
            text = tr(
                "{task} still takes {old}, so its work changed. The same work would take {new}.",
                task=plan.mention(rows[0]),
                old=plan.units.words(old),
                new=plan.units.words(new),
            )
        else:
            text = tr_n(
                "{count:,} task has other people for the same duration, so its work changed.",
                "{count:,} tasks have other people for the same durations, so their work changed.",
                len(rows),
            )
        self._kept = kept
        self.label.say(text)
        self.show()
