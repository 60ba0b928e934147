"""The strip's one row, which makes its figures narrower where another layout would wrap them."""

from __future__ import annotations

from PySide6.QtCore import QEvent, QRect
from PySide6.QtWidgets import QStyle, QWidget

from tropigui.ui import theme
from tropigui.ui.widgets.figure import Figure

_SLIDER_SHARE, _SLIDER_EMS = 0.32, (8, 22)
_LEAST_TYPE, _TYPE_MARGIN = 0.7, 0.07
"""Type shrinks a little more than its figure, whose frame and arrow do not."""


class FigureRow(QWidget):
    """Figures from the left. The slider's place at the right depends on the width alone."""

    def __init__(self, slider: QWidget) -> None:
        super().__init__()
        self._slider = slider
        slider.setParent(self)
        self._items: list[QWidget] = []
        self._optional: list[QWidget] = []

    def add(self, item: QWidget, optional: bool = False) -> None:
        """An `optional` item is left out of a row that is too narrow for it."""
        item.setParent(self)
        self._slider.raise_()
        (self._optional if optional else self._items).append(item)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize, QEvent.Type.Show):
            self._place()
        return super().event(event)

    def _place(self) -> None:
        least, most = (ems * self.fontMetrics().height() for ems in _SLIDER_EMS)
        slider = min(max(round(self.width() * _SLIDER_SHARE) - least, least), most)
        left, end = theme.MARGIN - theme.TIGHT, self.width() - theme.MARGIN - slider
        self._put(self._slider, end, slider)
        items = [item for item in (*self._items, *self._optional) if not item.isHidden()]
        while items and items[-1] in self._optional and _least_width(items) > end - left:
            items.pop().resize(0, 0)
        gap, widths = _shared(items, end - left)
        figures = {k: item for k, item in enumerate(items) if isinstance(item, Figure)}
        if (over := sum(widths) + gap * len(items) - (end - left)) > 0:
            scale = max(1 - over / sum(widths[k] for k in figures), 0)
            widths = [int(x * scale) if k in figures else x for k, x in enumerate(widths)]
        for figure in figures.values():
            figure.scale_value(max(scale - _TYPE_MARGIN, _LEAST_TYPE) if over > 0 else 1)
        for item, width, following in zip(items, widths, [*items[1:], None], strict=False):
            self._put(item, left, width)
            are_buttons = not isinstance(item, Figure) and not isinstance(following, Figure)
            left += width + (theme.TIGHT if are_buttons else gap)

    def _put(self, item: QWidget, left: int, width: int) -> None:
        height = item.sizeHint().height()
        box = QRect(left, (self.height() - height) // 2, width, height)
        item.setGeometry(QStyle.visualRect(self.layoutDirection(), self.rect(), box))


def _least_width(items: list[QWidget]) -> int:
    return sum(item.minimumSizeHint().width() + theme.TIGHT for item in items)


def _shared(items: list[QWidget], room: int) -> tuple[int, list[int]]:
    """Return the gap and the widths. Gaps give way first, and then the loosest items."""
    widths = [item.sizeHint().width() for item in items]
    gap = min(max((room - sum(widths)) // max(len(items), 1), theme.TIGHT), theme.MARGIN)
    room -= gap * len(items)
    spare = [width - x.minimumSizeHint().width() for x, width in zip(items, widths, strict=True)]
    for k in sorted(range(len(items)), key=spare.__getitem__, reverse=True):
        widths[k] -= min(max(sum(widths) - room, 0), spare[k])
    return gap, widths
