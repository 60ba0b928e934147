"""What an empty window shows in place of the schedule: how to begin, and three examples."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from tropigui.support.assets import resource
from tropigui.support.translation import tr
from tropigui.ui.widgets.text import PlainLabel


def examples() -> list[tuple[Path, str, str]]:
    """Each example's file, title and story."""
    return [
        (
            resource("examples", "clinic-opening.tropi"),
            tr("Clinic opening"),
            tr("Six jobs share one visiting team, so they should start close together."),
        ),
        (
            resource("examples", "banquet-service.tropi"),
            tr("Banquet service"),
            tr("Every table is served at once, and no dish waits long enough to cool."),
        ),
        (
            resource("examples", "shop-relaunch.tropi"),
            tr("Three shops reopen"),
            tr("Refits with dates, holidays and all link types lead to one launch."),
        ),
        (
            resource("examples", "footbridge.tropi"),
            tr("Footbridge"),
            tr("One crane and four fitters cannot be everywhere: the work takes turns."),
        ),
    ]


class Welcome(QWidget):
    example_chosen = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setObjectName("welcome")
        steps = tr(
            "Double-click above to add a task, and drag from its handle to link it to another. Or"
            " type on the left, or drop a spreadsheet or another planner's file here."
        )
        cards = QGridLayout()
        for number, (path, title, story) in enumerate(examples()):
            cards.addWidget(self._card(path, title, story), *divmod(number, 2))
        column = QVBoxLayout(self)
        column.setContentsMargins(24, 16, 24, 8)
        question = _heading(tr("How closely together can your tasks start?"), 1.6)
        question.setWordWrap(True)
        column.addWidget(question)
        column.addWidget(PlainLabel(steps, wrap=True))
        column.addSpacing(8)
        column.addWidget(PlainLabel(tr("Or try an example:"), quiet=True))
        column.addLayout(cards)
        column.addStretch()

    def _card(self, path: Path, title: str, story: str) -> QPushButton:
        button = QPushButton()
        button.setAccessibleName(title)
        button.setAccessibleDescription(story)
        button.setCursor(Qt.CursorShape.PointingHandCursor)
        button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        button.setFixedHeight(self.fontMetrics().height() * 6)
        inside = QVBoxLayout(button)
        inside.addWidget(_heading(title, 1.1))
        inside.addWidget(PlainLabel(story, wrap=True, quiet=True), 1, Qt.AlignmentFlag.AlignTop)
        button.clicked.connect(partial(self._choose, path))
        return button

    def _choose(self, path: Path) -> None:
        self.example_chosen.emit(path)


def _heading(text: str, size: float) -> PlainLabel:
    label = PlainLabel(text)
    font = QFont(label.font())
    font.setPointSizeF(font.pointSizeF() * size)
    font.setWeight(QFont.Weight.DemiBold)
    label.setFont(font)
    return label
