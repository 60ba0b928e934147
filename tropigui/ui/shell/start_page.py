"""What a window shows before it has a plan: three ways to begin, and plans to open."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from string import Template

from PySide6.QtCore import QByteArray, QPoint, QRect, QSize, Qt, Signal, SignalInstance
from PySide6.QtGui import QPainter, QPaintEvent, QPalette, QShowEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from tropigui.support.assets import resource
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.widgets.text import PlainLabel, ShortLabel, plain_tooltip

_PICTURE = QSize(212, 76)
_RECENT, _WIDTH_IN_LINES = 5, 58


def examples() -> list[tuple[Path, str, str]]:
    """Each example's file, title and story."""
    return [
        (
            resource("examples", "clinic-opening.tropi"),
            tr("Clinic opening"),
            tr("six jobs, one visiting team"),
        ),
        (
            resource("examples", "banquet-service.tropi"),
            tr("Banquet service"),
            tr("every table served at once"),
        ),
        (
            resource("examples", "shop-relaunch.tropi"),
            tr("Three shops reopen"),
            tr("dates and holidays"),
        ),
        (
            resource("examples", "footbridge.tropi"),
            tr("Footbridge"),
            tr("one crane, four fitters"),
        ),
        (
            resource("examples", "bakery-refit.tropi"),
            tr("Bakery refit"),
            tr("the price of a sooner opening"),
        ),
        (
            resource("examples", "lemma-2.tropi"),
            tr("Lemma 2"),
            tr("the least spread, by hand"),
        ),
        (
            resource("examples", "theorem-1.tropi"),
            tr("Theorem 1"),
            tr("any matrix A"),
        ),
    ]


class StartPage(QScrollArea):
    begun = Signal(str)
    """Carries "draw", "dates" or "matrix"."""
    open_requested = Signal()
    file_chosen = Signal(object)
    example_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setObjectName("welcome")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.ways = {way: _Card(way, title, story) for way, title, story in _ways()}
        self.examples = [_Line(title, story) for _, title, story in examples()]
        self.recent: list[_Line] = []
        self.open_button = QPushButton(
            tr("Open a file, or drop one here: TropiGUI, a spreadsheet, MS Project, Primavera…")
        )
        theme.set_look(self.open_button, "drop")
        self._recent_list = _listing(tr("Recent"))
        self._no_recent = ShortLabel(tr("Plans that you open or save appear here."), ink="quiet")
        self._lay_out()
        self.setFocusProxy(self.ways["draw"])
        self.open_button.clicked.connect(self.open_requested)
        for way, card in self.ways.items():
            card.clicked.connect(partial(self._emit, self.begun, way))
        for line, (path, _, _) in zip(self.examples, examples(), strict=True):
            line.clicked.connect(partial(self._emit, self.example_chosen, path))

    def showEvent(self, event: QShowEvent) -> None:
        """A recent file is not looked at here, as its disk may be slow to answer."""
        for line in self.recent:
            line.hide()
            line.deleteLater()
        self.recent = []
        for path in file_dialogs.recent_files()[:_RECENT]:
            line = _Line(file_dialogs.readable(path.name), file_dialogs.readable(path.parent.name))
            line.setToolTip(plain_tooltip(file_dialogs.readable(path)))
            line.clicked.connect(partial(self._emit, self.file_chosen, path))
            self._recent_list.insertWidget(self._recent_list.count() - 1, line)
            self.recent.append(line)
        self._no_recent.setVisible(not self.recent)

    def _emit(self, signal: SignalInstance, value: object) -> None:
        signal.emit(value)

    def _lay_out(self) -> None:
        cards, lists, listed = QHBoxLayout(), QHBoxLayout(), _listing(tr("Examples"))
        cards.setSpacing(theme.MARGIN)
        for card in self.ways.values():
            cards.addWidget(card)
        for line in self.examples:
            listed.addWidget(line)
        self._no_recent.setFixedHeight(self.examples[0].sizeHint().height())
        self._recent_list.addWidget(self._no_recent)
        lists.setSpacing(theme.MARGIN + theme.WIDE)
        for each in (self._recent_list, listed):
            each.addStretch()
            lists.addLayout(each, 1)
        content = QWidget()
        content.setMaximumWidth(_WIDTH_IN_LINES * self.fontMetrics().height())
        column = QVBoxLayout(content)
        column.setSpacing(0)
        column.addStretch(1)
        column.addWidget(ShortLabel("TropiGUI", theme.Type.DISPLAY))
        motto = tr("Every best schedule, and the reason for each date.")
        column.addWidget(ShortLabel(motto, ink="quiet"))
        column.addSpacing(theme.WIDE)
        column.addLayout(cards)
        column.addSpacing(theme.MARGIN)
        column.addWidget(self.open_button)
        column.addSpacing(theme.WIDE)
        column.addLayout(lists)
        column.addStretch(2)
        page = QWidget()
        QHBoxLayout(page).addWidget(content)
        self.setWidget(page)


def _ways() -> list[tuple[str, str, str]]:
    return [
        (
            "draw",
            tr("Draw tasks that start together"),
            tr("Add tasks, links and time windows. See how close their starts can be."),
        ),
        (
            "dates",
            tr("Plan with dates"),
            tr("An ordinary schedule from today on, finishing as soon as it can."),
        ),
        (
            "matrix",
            tr("Enter a matrix"),
            tr("C, g and h as in the paper, with every step of the solution."),
        ),
    ]


def _listing(title: str) -> QVBoxLayout:
    layout = QVBoxLayout()
    layout.setSpacing(0)
    layout.addWidget(ShortLabel(title, theme.Type.SECTION, "quiet"))
    layout.addSpacing(theme.TIGHT)
    return layout


class _Choice(QPushButton):
    """A button that holds labels, and is as high as they need."""

    def __init__(self, title: str, story: str, look: theme.Look) -> None:
        super().__init__(autoDefault=True)
        self.setAccessibleName(title)
        self.setAccessibleDescription(story)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Minimum)
        theme.set_look(self, look)

    def sizeHint(self) -> QSize:
        return QWidget.sizeHint(self)


class _Card(_Choice):
    def __init__(self, way: str, title: str, story: str) -> None:
        super().__init__(title, story, "card")
        self._way = way
        heading = PlainLabel(title, wrap=True)
        heading.setFont(theme.font(theme.Type.TITLE))
        inside = QVBoxLayout(self)
        inside.setContentsMargins(*[theme.MARGIN] * 4)
        inside.setSpacing(theme.TIGHT)
        inside.addSpacing(_PICTURE.height() + theme.GAP)
        inside.addWidget(heading)
        inside.addWidget(PlainLabel(story, wrap=True, quiet=True))
        inside.addStretch()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        drawing = Template(resource("style", f"start-{self._way}.svg").read_text(encoding="utf-8"))
        colors = {name: color.name() for name, color in vars(theme.colors()).items()}
        with QPainter(self) as painter:
            renderer = QSvgRenderer(QByteArray(drawing.substitute(colors).encode()))
            room = QSize(self.width() - 2 * theme.MARGIN, _PICTURE.height())
            size = _PICTURE.scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
            renderer.render(painter, QRect(QPoint(theme.MARGIN, theme.MARGIN), size))


class _Line(_Choice):
    def __init__(self, title: str, story: str) -> None:
        super().__init__(title, story, "line")
        inside = QHBoxLayout(self)
        inside.setContentsMargins(0, theme.GAP - 2, 0, theme.GAP - 2)
        inside.addWidget(ShortLabel(title, ink="accent"))
        inside.addStretch()
        inside.addWidget(ShortLabel(story, ink="quiet"))
