"""A layout that sets widgets side by side, and goes on in a new line when the width runs out."""

from __future__ import annotations

from collections.abc import Iterator

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtWidgets import QLayout, QLayoutItem


class FlowLayout(QLayout):
    """A widget that expands takes what is left of its line."""

    def __init__(self) -> None:
        super().__init__()
        self._items: list[QLayoutItem] = []
        self.setContentsMargins(0, 0, 0, 0)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def expandingDirections(self) -> Qt.Orientation:
        return Qt.Orientation.Horizontal

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        return max((box.bottom() + 1 for _, box in self._placed(width)), default=0)

    def sizeHint(self) -> QSize:
        return self.minimumSize()

    def minimumSize(self) -> QSize:
        widths = (item.minimumSize().width() for item in self._items)
        return QSize(max(widths, default=0), 0)

    def setGeometry(self, area: QRect) -> None:
        super().setGeometry(area)
        for item, box in self._placed(area.width()):
            item.setGeometry(box.translated(area.topLeft()))

    def _placed(self, width: int) -> Iterator[tuple[QLayoutItem, QRect]]:
        gap, x, y, bottom = self.spacing(), 0, 0, 0
        for item in (item for item in self._items if not item.isEmpty()):
            expands = bool(item.expandingDirections() & Qt.Orientation.Horizontal)
            least = item.minimumSize().width() if expands else item.sizeHint().width()
            if x and x + least > width:
                x, y = 0, bottom + gap // 2
            own = max(width - x, least) if expands else least
            tall = (
                item.heightForWidth(own) if item.hasHeightForWidth() else item.sizeHint().height()
            )
            yield item, QRect(x, y, own, tall)
            x, bottom = x + own + gap, max(bottom, y + tall)
