"""A part of the inspector that folds under its heading, and remembers that."""

from __future__ import annotations

from PySide6.QtCore import QPointF, QSettings, QSize, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QAbstractButton, QPushButton, QVBoxLayout, QWidget

from tropigui.ui import theme

ARROW_ROOM = 14


def paint_arrow(painter: QPainter, middle: float, is_open: bool) -> None:
    """Paint a fold's triangle at the left edge, in the pen's colour."""
    corners = [(0, -2), (8, -2), (4, 3)] if is_open else [(2, -4), (7, 0), (2, 4)]
    arrow = QPainterPath()
    arrow.addPolygon([QPointF(x, middle + y) for x, y in corners])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.fillPath(arrow, painter.pen().color())


def stack(owner: QWidget, *widgets: QWidget, spacing: int = theme.GAP) -> QVBoxLayout:
    """Lay widgets out one under another, with no margin."""
    layout = QVBoxLayout(owner)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def link_button(text: str = "") -> QPushButton:
    """Make a button that reads as a line of text."""
    button = QPushButton(text, flat=True)
    button.setStyleSheet("text-align: left; padding-left: 0")
    return button


class _Heading(QAbstractButton):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.setText(title)
        self.setCheckable(True)
        self.setFont(theme.font(theme.Type.SECTION))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)

    def sizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height() + theme.MARGIN + theme.TIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors, area = theme.colors(), self.rect().adjusted(ARROW_ROOM, 1, 0, 0)
        with QPainter(self) as painter:
            painter.fillRect(0, 0, self.width(), 1, colors.grid)
            painter.setPen(colors.accent if self.hasFocus() else colors.quiet)
            paint_arrow(painter, area.center().y() + 1, self.isChecked())
            painter.drawText(area, Qt.AlignmentFlag.AlignVCenter, self.text().upper())


class Section(QWidget):
    """A heading over some widgets. Those are hidden while it is folded, so they do no work."""

    def __init__(self, name: str, title: str, *widgets: QWidget, is_open: bool = True) -> None:
        super().__init__()
        self.setObjectName(f"{name}Section")
        self._setting = f"inspector/{name}"
        self.heading, self.body = _Heading(title), QWidget()
        stack(self.body, *widgets).setContentsMargins(0, 0, 0, theme.GAP + theme.TIGHT)
        stack(self, self.heading, self.body, spacing=0)
        self.heading.setChecked(bool(QSettings().value(self._setting, is_open, bool)))
        self.body.setVisible(self.heading.isChecked())
        self.heading.toggled.connect(self._fold)

    def _fold(self, is_open: bool) -> None:
        self.body.setVisible(is_open)
        QSettings().setValue(self._setting, is_open)
