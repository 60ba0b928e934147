"""The few kinds of label that the panels share."""

from __future__ import annotations

import html
from unicodedata import bidirectional

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import (
    QAccessible,
    QAccessibleAnnouncementEvent,
    QFont,
    QPainter,
    QPaintEvent,
    QPalette,
    QTextLayout,
    QTextOption,
)
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from tropigui.ui import theme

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


def wrapped(font: QFont, text: str, width: float) -> list[str]:
    """Break a text into lines: between words in any script, and inside a word too wide."""
    layout, option, lines = QTextLayout(text, font), QTextOption(), []
    option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
    layout.setTextOption(option)
    units = text.encode("utf-16-le")  # Qt counts in these.
    layout.beginLayout()
    while (line := layout.createLine()).isValid():
        line.setLineWidth(width)
        first, last = line.textStart(), line.textStart() + line.textLength()
        lines.append(units[2 * first : 2 * last].decode("utf-16-le").rstrip())
    layout.endLayout()
    return lines


_LONGEST_TEXT = 400


class Paragraph(PlainLabel):
    """Wrapped text that takes no room while it is empty, and that no long name can widen."""

    def __init__(self, text: str = "", quiet: bool = False, bold: bool = False) -> None:
        super().__init__(wrap=True, quiet=quiet)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        self.setSizePolicy(policy)
        if bold:
            font = self.font()
            font.setBold(True)
            self.setFont(font)
        if text:
            self.setText(text)

    def say(self, text: str) -> None:
        if text and bidirectional(text[0]) in ("R", "AL") and self.isLeftToRight():
            text = "\N{LEFT-TO-RIGHT MARK}" + text  # A name must not turn the sentence round.
        self.setText(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + "…")
        self.setVisible(bool(text))


class Callout(Paragraph):
    """A paragraph on a tinted card: news or, if it is an `alarm`, something that is wrong."""

    def __init__(self, alarm: bool = False) -> None:
        super().__init__()
        self._alarm = alarm
        self.setContentsMargins(11, 6, 8, 6)
        self.hide()

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = theme.colors()
        color = colors.conflict if self._alarm else colors.theta
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.blend(color, colors.canvas, 0.14))
            painter.drawRoundedRect(QRectF(self.rect()), 3, 3)
            painter.fillRect(0, 0, 3, self.height(), color)
        super().paintEvent(event)


class ShortLabel(PlainLabel):
    """One line in a colour of the theme, which ends in an ellipsis where it has no room."""

    def __init__(
        self,
        text: str = "",
        kind: theme.Type = theme.Type.BODY,
        ink: str = "text",
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(text, parent)
        self.setFont(theme.font(kind))
        self.ink = ink
        """The name of one of `theme.Colors`."""

    def say(self, text: str, ink: str) -> None:
        if (text, ink) != (self.text(), self.ink):
            self.ink = ink
            self.setText(text)
            self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(metrics.horizontalAdvance(self.text()) + 2, metrics.height())

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(
            self.text(), Qt.TextElideMode.ElideRight, self.width()
        )
        with QPainter(self) as painter:
            painter.setPen(getattr(theme.colors(), self.ink))
            painter.drawText(self.rect(), self.alignment() | Qt.TextFlag.TextSingleLine, shown)


def speak(widget: QWidget, text: str) -> None:
    """Have a screen reader say what is picked in a widget that paints its own items."""
    widget.setAccessibleDescription(text)
    if text and QAccessible.isActive():
        QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(widget, text))
