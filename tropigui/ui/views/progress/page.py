"""A page of sentences that are worked out in the background, once edits pause."""

from __future__ import annotations

from typing import Generic, TypeVar, cast

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLayout, QSizePolicy, QToolButton, QVBoxLayout, QWidget

from tropigui.support.errors import PlanError
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.views.progress.sentence_list import Sentence, SentenceList
from tropigui.ui.widgets.text import as_sentence

_PAUSE_MS = 60
_MARGIN = 8


T = TypeVar("T")


class SentencePage(QWidget, Generic[T]):
    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document = document
        self.list = SentenceList(document, name)
        self._found = DerivedResult[T](self)
        self._found.changed.connect(self._show_found)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._refresh_if_wanted)
        self._is_stale = True
        document.solved.connect(self.outdate)
        self.outdate()

    @property
    def busy(self) -> bool:
        return self._is_stale or self._found.busy

    def outdate(self) -> None:
        self._is_stale = True
        self._found.forget()
        self._pause.start()

    def showEvent(self, event: QShowEvent) -> None:
        self._pause.start()

    def _lay_out(self, above: list[QWidget | QLayout], below: QLayout) -> None:
        column, head = QVBoxLayout(self), QVBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        for each in above:
            head.addLayout(each) if isinstance(each, QLayout) else head.addWidget(each)
        head.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, 0)
        below.setContentsMargins(_MARGIN, 0, _MARGIN, _MARGIN)
        column.addLayout(head)
        column.addWidget(self.list, 1)
        column.addLayout(below)

    def _is_wanted(self) -> bool:
        return self.isVisible()

    def _refresh(self) -> None:
        raise NotImplementedError

    def _show(self, found: T) -> None:
        raise NotImplementedError

    def _show_found(self) -> None:
        if self._found.problem:
            self._say_only(self._found.problem)
        else:
            self._show(cast(T, self._found.value))

    def _refresh_if_wanted(self) -> None:
        if self._is_stale and self._is_wanted() and not self._document.solver.solving:
            self._is_stale = False
            self._refresh()

    def _say_only(self, text: str | PlanError) -> None:
        self.list.say([Sentence(as_sentence(text), is_quiet=True)])


def buttons_for(*actions: QAction) -> QHBoxLayout:
    """Make a row of buttons, each with its action's short `iconText`."""
    row = QHBoxLayout()
    for action in actions:
        button = QToolButton()
        button.setDefaultAction(action)
        theme.set_look(button, "plain")
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        button.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        row.addWidget(button)
    return row
