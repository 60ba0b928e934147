"""A list of wrapped sentences under headings. Going to one selects its task."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import (
    QEvent,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QSignalBlocker,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtWidgets import (
    QFrame,
    QListWidget,
    QListWidgetItem,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from tropigui.analysis.tracking.findings import Findings
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection

MOST_OF_A_KIND = 200
_Flag = Qt.ItemFlag


@dataclass(frozen=True)
class Sentence:
    text: str
    key: int = -1
    """Of its task."""
    is_heading: bool = False
    is_quiet: bool = False
    ticked: bool | None = None
    """None for no tick box."""


def sentences_of(plan: PlanData, sections: list[Findings]) -> Iterator[Sentence]:
    for section in sections:
        yield Sentence(section.heading, is_heading=True)
        for number, row in enumerate(section.rows[:MOST_OF_A_KIND].tolist()):
            yield Sentence(section.say(number), int(plan.tasks.key[row]) if row >= 0 else -1)
        yield from beyond_the_most(len(section))


def beyond_the_most(count: int) -> Iterator[Sentence]:
    if count > MOST_OF_A_KIND:
        phrase = tr("and {count:,} more")
        yield Sentence(phrase.format(count=count - MOST_OF_A_KIND), is_quiet=True)


class _Wrapped(QStyledItemDelegate):
    """Qt measures a row at one width to place it and another to paint it, and may cut a line."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> QSize:
        view, narrowed = self._view, QStyleOptionViewItem(option)
        width = view.viewport().width() - 2 * view.spacing() - theme.TIGHT
        narrowed.rect = QRect(0, 0, width, option.rect.height())
        return super().sizeHint(narrowed, index)


class SentenceList(QListWidget):
    ticked = Signal(object, bool)
    """A task's key, and whether its box is now ticked."""

    def __init__(self, document: Document, name: str) -> None:
        super().__init__()
        self._document = document
        self.sentences: list[Sentence] = []
        self.setAccessibleName(name)
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setItemDelegate(_Wrapped(self))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemSelectionChanged.connect(self._select_task)
        self.itemClicked.connect(self._select_task)
        self.itemChanged.connect(self._pass_on_tick)

    def say(self, sentences: list[Sentence]) -> None:
        """Show these sentences, reusing items so that the scroll position and cursor stay."""
        place = slice(self.currentRow(), self.currentRow() + 1)
        is_other = [x.key for x in self.sentences[place]] != [x.key for x in sentences[place]]
        self.sentences = sentences
        with QSignalBlocker(self):
            if is_other:
                self.clearSelection()
            while self.count() > len(sentences):
                self.takeItem(self.count() - 1)
            self.addItems([""] * (len(sentences) - self.count()))
            for row, sentence in enumerate(sentences):
                self._dress(self.item(row), sentence)
        self.scheduleDelayedItemsLayout()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self.say(self.sentences)
        super().changeEvent(event)

    def _dress(self, item: QListWidgetItem, sentence: Sentence) -> None:
        font, colors = self.font(), theme.colors()
        font.setBold(sentence.is_heading)
        flags = _Flag.ItemIsEnabled | _Flag.ItemIsSelectable
        state = Qt.CheckState.Checked if sentence.ticked else Qt.CheckState.Unchecked
        has_box = sentence.ticked is not None
        item.setText(sentence.text)
        item.setFont(font)
        item.setForeground(colors.quiet if sentence.is_quiet else colors.text)
        item.setBackground(colors.shade if sentence.is_heading else colors.canvas)
        item.setFlags(flags | _Flag.ItemIsUserCheckable if has_box else flags)
        item.setData(Qt.ItemDataRole.CheckStateRole, state if has_box else None)

    def _select_task(self) -> None:
        if self.selectedItems() and (key := self.sentences[self.currentRow()].key) >= 0:
            self._document.select(Selection(np.array([key])).within(self._document.plan), self)

    def _pass_on_tick(self, item: QListWidgetItem) -> None:
        key = self.sentences[self.row(item)].key
        self.ticked.emit(key, item.checkState() == Qt.CheckState.Checked)
