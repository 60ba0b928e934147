"""One figure of the answer strip: a value under its caption."""

from __future__ import annotations

from PySide6.QtCore import QRectF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from tropigui.ui import theme
from tropigui.ui.widgets.text import ShortLabel

CHANGE_SHOWN_MS = 6000
_ROOM_FOR_A_CHANGE = "0" * 17
_PAD = theme.TIGHT
_KEYS = (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Figure(QWidget):
    """It widens for a longer text but does not narrow, so that its neighbours stand still."""

    clicked = Signal()
    short_title = ""
    """For a figure that is too narrow for its title."""

    def __init__(self, field: QWidget | None = None) -> None:
        """A `field` is shown in place of the value, and then the figure cannot be clicked."""
        super().__init__()
        self.caption = ShortLabel("", theme.Type.CAPTION, "quiet", self)
        self.value = ShortLabel("", theme.Type.TITLE, parent=self)
        self._body = field or self.value
        self._metrics = self.value.fontMetrics()
        self._scale = 1.0
        self._title = self._aside = self._change = ""
        self._full = self._least = 0
        self._fading = QTimer(self, singleShot=True, interval=CHANGE_SHOWN_MS)
        self._fading.timeout.connect(lambda: self.show_change(""))
        if field:
            self.value.hide()
            field.setParent(self)
            field.setFont(self.value.font())
        else:
            self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self.setAttribute(Qt.WidgetAttribute.WA_Hover)
            self.setCursor(Qt.CursorShape.PointingHandCursor)

    def say(self, title: str, value: str = "", aside: str = "", ink: str = "text") -> None:
        """The `aside` follows the title where there is room. `ink` names a theme's colour."""
        self._title, self._aside = title, aside
        self.value.say(value, ink)
        self.setAccessibleName(" ".join(filter(None, (title, value, aside))))
        self._measure()
        self._show_caption()

    def show_change(self, change: str) -> None:
        """Say for a moment, in the caption, what an edit did."""
        self._change = change
        if change:
            self._fading.start()
        self._show_caption()

    def shrink(self) -> None:
        """Forget how wide earlier texts were."""
        self._full = self._least = 0

    def scale_value(self, scale: float) -> None:
        """Set the value in smaller type. The size hints stay those of the full size."""
        if scale != self._scale:
            self._scale = scale
            self._body.setFont(theme.font(theme.Type.TITLE, scale))

    def sizeHint(self) -> QSize:
        height = self.caption.fontMetrics().height() + self._metrics.height()
        return QSize(self._full + 2 * _PAD, height + 2 * _PAD)

    def minimumSizeHint(self) -> QSize:
        return QSize(self._least + 2 * _PAD, self.sizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        line, width = self.caption.fontMetrics().height(), self.width() - 2 * _PAD
        self.caption.setGeometry(_PAD, _PAD - 1, width, line)
        out = 0 if self._body is self.value else _PAD - 1  # A field has a frame and a margin.
        top = line + _PAD - 1
        self._body.setGeometry(
            _PAD - out, top, width + 2 * out, self.height() - top - 2 - bool(out)
        )
        self._show_caption()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._body is self.value and (self.underMouse() or self.hasFocus()):
            colors = theme.colors()
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(colors.accent if self.hasFocus() else colors.shade)
                painter.setBrush(colors.shade)
                box = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
                painter.drawRoundedRect(box, theme.RADIUS, theme.RADIUS)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.hasFocus() and event.key() in _KEYS:
            self.clicked.emit()
        else:
            super().keyPressEvent(event)

    def _measure(self) -> None:
        caption = self.caption.fontMetrics().horizontalAdvance(self._joined(self._aside)) + 2
        title = self.caption.fontMetrics().horizontalAdvance(self.short_title or self._title) + 2
        least = max(self._least, title, self._body.minimumSizeHint().width())
        if self._body is self.value:
            least = max(least, self._metrics.horizontalAdvance(self.value.text()) + 2)
        full = max(self._full, least, caption)
        if self._body is self.value:
            full = max(full, self.caption.fontMetrics().horizontalAdvance(_ROOM_FOR_A_CHANGE))
        else:
            full = max(full, self._body.sizeHint().width())
        if (full, least) != (self._full, self._least):
            self._full, self._least = full, least
            self.updateGeometry()

    def _joined(self, remark: str) -> str:
        return f"{self._title} · {remark}" if remark else self._title

    def _show_caption(self) -> None:
        measure = self.caption.fontMetrics().horizontalAdvance
        texts = (self._joined(self._change or self._aside), self._change or self._title)
        fitting = (text for text in texts if measure(text) <= self.caption.width())
        text = next(fitting, self._change or self.short_title or self._title)
        self.caption.say(text, "accent" if self._change else "quiet")
