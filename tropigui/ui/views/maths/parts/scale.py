"""The sizes and fonts of the page at one zoom."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from PySide6.QtGui import QFont, QFontMetrics

from tropigui.ui import theme

WHOLE_TASKS = 10
"""A matrix of so many tasks is shown whole, and a larger one scrolls."""

_SCROLLING_ROWS = 8


@dataclass(frozen=True)
class Scale:
    zoom: float = 1
    count: int = 0
    """How many tasks the page has."""

    @cached_property
    def text(self) -> QFont:
        return theme.font(theme.Type.BODY, self.zoom)

    @cached_property
    def number(self) -> QFont:
        return theme.font(theme.Type.BODY, 1.1 * self.zoom)

    @cached_property
    def formula(self) -> QFont:
        font = theme.font(theme.Type.BODY, 1.3 * self.zoom)
        font.setFamilies(
            ["STIX Two Text", "Cambria", "Times New Roman", "Liberation Serif", "serif"]
        )
        font.setStyleHint(QFont.StyleHint.Serif)
        return font

    @cached_property
    def em(self) -> int:
        return QFontMetrics(self.text).height()

    @property
    def row(self) -> int:
        """The height of a row of any matrix."""
        return round(1.7 * self.em)

    @property
    def scrolls(self) -> bool:
        return self.count > WHOLE_TASKS

    @property
    def rows(self) -> int:
        """How many rows are in view."""
        return _SCROLLING_ROWS if self.scrolls else self.count

    @property
    def top(self) -> int:
        """Where the first row begins: under the tasks' ids in a matrix that scrolls."""
        return self.row * self.scrolls
