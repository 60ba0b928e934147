"""The widgets around the page: the line that explains, and the page of an empty plan."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from tropigui.support.limits import MAX_MATRIX_TASKS
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.widgets.text import PlainLabel, plain_tooltip


class MessageLine(PlainLabel):
    """A message that is always one line high, so that the grid never shifts."""

    def __init__(self) -> None:
        super().__init__()
        self._ink = "text"
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.setFixedHeight(self.fontMetrics().height() + 6)

    def say(self, text: str, ink: str = "text") -> None:
        """Show a text in the theme's colour that `ink` names."""
        self._ink = ink
        self.setText(text)
        self.setToolTip(plain_tooltip(text))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        text = ("⚠ " if self._ink == "conflict" and self.text() else "") + " ".join(
            self.text().split()
        )
        shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, self.width())
        with QPainter(self) as painter:
            painter.setLayoutDirection(self.layoutDirection())
            painter.setPen(getattr(theme.colors(), self._ink))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)


class EmptyPage(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.size_box = QSpinBox(minimum=1, maximum=MAX_MATRIX_TASKS, value=3)
        self.size_box.setAccessibleName(tr("Number of tasks"))
        self.create_button = QPushButton(tr("Type a matrix"))
        self.paste_button = QPushButton(tr("Paste a matrix"))
        advice = PlainLabel(
            tr("Begin from the matrix C: type it, or paste a table, NumPy source or LaTeX."),
            wrap=True,
        )
        advice.setAlignment(Qt.AlignmentFlag.AlignCenter)
        row = QHBoxLayout()
        row.addStretch()
        for widget in (PlainLabel(tr("Tasks:")), self.size_box, self.create_button):
            row.addWidget(widget)
        row.addSpacing(16)
        row.addWidget(self.paste_button)
        row.addStretch()
        layout = QVBoxLayout(self)
        layout.addStretch()
        layout.addWidget(advice)
        layout.addLayout(row)
        layout.addStretch()
        self.setFocusProxy(self.size_box)
