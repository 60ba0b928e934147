"""Showing users' text as text. Left alone, Qt reads a name such as `<b>R&D</b>` as markup."""

from __future__ import annotations

import html

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLabel, QWidget

_LONGEST_TOOLTIP = 1500


class PlainLabel(QLabel):
    def __init__(
        self, text: str = "", parent: QWidget | None = None, wrap: bool = False, quiet: bool = False
    ) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setText(text)
        if quiet:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)


def plain_tooltip(text: str) -> str:
    """A tooltip that shows `text` as typed."""
    shown = text if len(text) <= _LONGEST_TOOLTIP else text[:_LONGEST_TOOLTIP] + "…"
    return f'<p style="white-space: pre-wrap">{html.escape(shown)}</p>' if text else ""


def menu_text(text: str) -> str:
    """A menu item's or button's text in which `&` is no mnemonic."""
    return " ".join(text.split()).replace("&", "&&")


def as_sentence(error: Exception | str) -> str:
    """An error's cause, which is written to follow a place, made fit to stand alone."""
    text = str(error)
    return text[:1].upper() + text[1:]
