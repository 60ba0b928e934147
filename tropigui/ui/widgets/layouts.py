"""Panes that lie edge to edge, and the hairlines between them."""

from __future__ import annotations

from PySide6.QtWidgets import QBoxLayout, QFrame, QHBoxLayout, QVBoxLayout, QWidget

from tropigui.ui import theme


def column(*panes: QWidget) -> QWidget:
    """Stack panes with no margin. The last takes the spare height."""
    return _packed(QVBoxLayout(), panes)


def row(*panes: QWidget) -> QWidget:
    """Line panes up with no margin. The last takes the spare width."""
    return _packed(QHBoxLayout(), panes)


def hairline(upright: bool = False) -> QWidget:
    line = QFrame()
    theme.set_look(line, "hairline")
    (line.setFixedWidth if upright else line.setFixedHeight)(1)
    return line


def _packed(layout: QBoxLayout, panes: tuple[QWidget, ...]) -> QWidget:
    whole = QWidget()
    whole.setLayout(layout)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for pane in panes:
        layout.addWidget(pane, pane is panes[-1])
    return whole
