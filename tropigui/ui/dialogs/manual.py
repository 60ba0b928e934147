"""Help: the manual's own Markdown pages, read from the installation."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QKeySequence,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextTable,
)
from PySide6.QtWidgets import (
    QDialog,
    QGridLayout,
    QLineEdit,
    QListWidget,
    QPushButton,
    QTextBrowser,
    QWidget,
)

from tropigui.support.assets import shipped
from tropigui.support.translation import tr
from tropigui.ui.widgets.fit_to_screen import fit_to_screen

_LISTED_PAGE = re.compile(r"^\| \[(.+?)\]\(docs/([\w-]+)\.md\)", re.MULTILINE)
_MARGIN = 16
_CELL_PADDING = 5


def pages() -> dict[str, str]:
    """Each page's title by its name, in the order of the README's table."""
    listed = _LISTED_PAGE.findall(shipped("README.md").read_text(encoding="utf-8"))
    return {name: title.replace("`", "") for title, name in listed}


class ManualPage(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.document().setDocumentMargin(_MARGIN)
        self.anchorClicked.connect(self._follow)
        self.sourceChanged.connect(self._finish_page)

    def loadResource(self, kind: int, url: QUrl | str) -> Any:
        if kind != QTextDocument.ResourceType.ImageResource.value:
            return super().loadResource(kind, url)
        image = QImage(str(shipped("docs", QUrl(url).path())))
        room, ratio = self.width() - 4 * _MARGIN, self.devicePixelRatioF()
        if image.width() > (width := round(room * ratio)):
            image = image.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation)
        image.setDevicePixelRatio(max(image.width() / room, 1))
        return image

    def _follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if url.isLocalFile() and url.path().endswith(".md"):
            self.setSource(url)
        else:
            QDesktopServices.openUrl(url)

    def _finish_page(self, url: QUrl) -> None:
        """Qt's Markdown gives headings no anchors, and tables no room."""
        for block in self._blocks():
            if block.blockFormat().headingLevel():
                anchor, cursor = QTextCharFormat(), QTextCursor(block)
                anchor.setAnchor(True)
                words = re.sub(r"[^\w -]", "", block.text().lower())
                anchor.setAnchorNames([words.replace(" ", "-")])
                cursor.movePosition(cursor.MoveOperation.EndOfBlock, cursor.MoveMode.KeepAnchor)
                cursor.mergeCharFormat(anchor)
                spaced = block.blockFormat()
                spaced.setTopMargin(_MARGIN)
                spaced.setBottomMargin(_MARGIN / 2)
                cursor.setBlockFormat(spaced)
        for frame in self.document().rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                padded = frame.format()
                padded.setCellPadding(_CELL_PADDING)
                frame.setFormat(padded)
        if url.fragment():
            self.scrollToAnchor(url.fragment())

    def _blocks(self) -> Iterator[QTextBlock]:
        return map(self.document().findBlockByNumber, range(self.document().blockCount()))


class ManualDialog(QDialog):
    """The manual's window. It is not modal, so that a reader can try what it says."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("TropiGUI Manual"))
        titles = pages()
        self._names = list(titles)
        self.contents = QListWidget()
        self.contents.setAccessibleName(tr("Pages"))
        self.contents.addItems(list(titles.values()))
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 2 * _MARGIN)
        self.view = ManualPage()
        self.view.setAccessibleName(self.windowTitle())
        self.search = QLineEdit(placeholderText=tr("Find in the manual; Enter finds the next"))
        self.search.setAccessibleName(tr("Find"))
        self.back_button = QPushButton(tr("&Back"), autoDefault=False)
        self.back_button.setEnabled(False)
        layout = QGridLayout(self)
        layout.addWidget(self.back_button, 0, 0)
        layout.addWidget(self.search, 0, 1)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.view, 1, 1)
        self.contents.currentRowChanged.connect(self._turn_to_row)
        self.view.sourceChanged.connect(self._mark_page)
        self.view.backwardAvailable.connect(self.back_button.setEnabled)
        self.back_button.clicked.connect(self.view.backward)
        self.search.returnPressed.connect(self._find_next)
        find = self.addAction("", QKeySequence(QKeySequence.StandardKey.Find))
        find.triggered.connect(lambda: self.search.setFocus())
        self.resize(980, 700)
        fit_to_screen(self)

    def bring_up(self, name: str | None = None) -> None:
        """Show the page of this name, or else the one that was last read."""
        self.show()
        self.raise_()
        self.activateWindow()
        self.view.setFocus()
        if name or self.view.source().isEmpty():
            self._turn_to(name or self._names[0])

    def _turn_to(self, name: str) -> None:
        self.view.setSource(QUrl.fromLocalFile(shipped("docs", f"{name}.md")))

    def _turn_to_row(self, row: int) -> None:
        if row >= 0:
            self._turn_to(self._names[row])

    def _mark_page(self, url: QUrl) -> None:
        name = Path(url.path()).stem
        with QSignalBlocker(self.contents):
            self.contents.setCurrentRow(self._names.index(name) if name in self._names else -1)

    def _find_next(self) -> None:
        """On this page, and then on those that follow, round to this one again."""
        text, after = self.search.text(), self.contents.currentRow() + 1
        if not text or self.view.find(text):
            return
        for name in self._names[after:] + self._names[:after]:
            if text.lower() in shipped("docs", f"{name}.md").read_text(encoding="utf-8").lower():
                self._turn_to(name)
                self.view.moveCursor(QTextCursor.MoveOperation.Start)
                if self.view.find(text):
                    return
        self.search.selectAll()
