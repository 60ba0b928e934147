"""What a part of the inspector shows, as plain text."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtWidgets import (
    QAbstractButton,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPlainTextEdit,
    QWidget,
)

from tropigui.support.translation import tr
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.reasons import LinkedText
from tropigui.ui.inspector.section import Section


def shown_lines(widget: QWidget) -> Iterator[str]:
    """Yield a widget's text from top to bottom, without its buttons and empty fields."""
    if widget.isHidden():
        return
    match widget:
        case Section():
            if lines := list(shown_lines(widget.body)):
                yield from ("", widget.heading.text(), *lines)
        case LineList():
            yield from widget.lines.texts()
        case LinkedText():
            yield widget.plain
        case QLabel() | QLineEdit():
            yield from filter(None, [widget.text()])
        case QPlainTextEdit():
            yield from filter(None, [widget.toPlainText()])
        case QComboBox():
            yield widget.currentText()
        case QCheckBox():
            yield from [widget.text() or tr("Yes")] * widget.isChecked()
        case _ if not isinstance(widget, QAbstractButton) and (layout := widget.layout()):
            yield from _lines_in(layout)


def _lines_in(layout: QLayout) -> list[str]:
    lines: list[str] = []
    for item in filter(None, map(layout.itemAt, range(layout.count()))):
        if widget := item.widget():
            lines += shown_lines(widget)
        elif inner := item.layout():
            lines += _lines_in(inner)
    if isinstance(layout, QHBoxLayout):  # A field's title and its value.
        return [": ".join(lines)] if len(lines) > 1 else []
    return lines
