"""Keeping a dialog, and above all its buttons, on a small screen."""

from __future__ import annotations

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFrame,
    QMessageBox,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

_WINDOW_FRAME = QSize(8, 32)
_SHARE_FOR_TEXT = 0.6


def room_on_screen(widget: QWidget) -> QSize:
    """The largest size of a window on this widget's screen."""
    return widget.screen().availableSize() - _WINDOW_FRAME


def fit_to_screen(dialog: QDialog) -> None:
    """Shrink it before it shows. Content that cannot shrink so far scrolls."""
    room = room_on_screen(dialog.parentWidget() or dialog)
    if isinstance(dialog, QMessageBox):
        _shorten(dialog, room)
        return
    was_sized = dialog.testAttribute(Qt.WidgetAttribute.WA_Resized)
    least = dialog.minimumSizeHint()
    wanted = (dialog.size() if was_sized else dialog.sizeHint()).expandedTo(least)
    if not _fits(least, room) and not isinstance(dialog, QFileDialog):
        _make_scrollable(dialog)
    if not _fits(wanted, room):
        dialog.resize(wanted.boundedTo(room))


def _fits(size: QSize, room: QSize) -> bool:
    return size.width() <= room.width() and size.height() <= room.height()


def _make_scrollable(dialog: QDialog) -> None:
    if layout := dialog.layout():
        buttons, content = dialog.findChild(QDialogButtonBox), QWidget()
        content.setLayout(layout)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QFrame.Shape.NoFrame)
        area.setWidget(content)
        layout.setContentsMargins(0, 0, 0, 0)
        outer = QVBoxLayout(dialog)
        outer.addWidget(area)
        if buttons:
            outer.addWidget(buttons)


def _shorten(box: QMessageBox, room: QSize) -> None:
    """A message box cannot scroll, but its details can."""
    whole = text = box.text()
    flags = Qt.TextFlag.TextWordWrap | Qt.TextFlag.TextWrapAnywhere
    width = min(room.width() // 2, 400)  # No more than Qt gives the text.
    metrics, height = box.fontMetrics(), room.height() * _SHARE_FOR_TEXT
    while text and metrics.boundingRect(0, 0, width, 0, flags, text).height() > height:
        text = text[: len(text) * 3 // 4]
    if text != whole:
        box.setText(f"{text}…")
        box.setDetailedText(f"{whole}\n\n{box.detailedText()}".strip())
