"""Lines of formulas on the page. Each of their terms can be pointed at, like an entry."""

from __future__ import annotations

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtWidgets import QLabel, QSizePolicy

from tropigui.analysis.maths.routes import Route
from tropigui.analysis.maths.statements import Line
from tropigui.formats.matrix.write import Notation
from tropigui.plan.model.plan_data import PlanData
from tropigui.ui import theme
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.views.maths.cells.base import Meaning
from tropigui.ui.views.maths.parts.markup import lines_html


class RichLabel(QLabel):
    """A label for the page's own markup, in which a user's text has been escaped."""

    def __init__(self, wrap: bool = False) -> None:
        super().__init__(wordWrap=wrap, textFormat=Qt.TextFormat.RichText)
        if wrap:
            self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
            policy = self.sizePolicy()
            policy.setHeightForWidth(True)
            self.setSizePolicy(policy)


class Formulas(RichLabel):
    pointed = Signal(object)
    """Carries what gives the `Meaning` of the term under the pointer, or None."""
    chosen = Signal(object)

    def __init__(self, name: str) -> None:
        super().__init__(wrap=True)
        self.lines: list[Line] = []
        self._plan = PlanData()
        self.setAccessibleName(name)
        self.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse
            | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.linkHovered.connect(lambda link: self.pointed.emit(self._source(link)))
        self.linkActivated.connect(lambda link: self.chosen.emit(self._source(link)))

    def show_lines(self, plan: PlanData, lines: list[Line]) -> None:
        is_same, self._plan = lines is self.lines and plan.units == self._plan.units, plan
        if not is_same:
            self.lines = lines
            self._write()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._write()

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def _write(self) -> None:
        notation = Notation(self._plan.units, decimal_mark())
        self.setText(lines_html(self.lines, notation, theme.colors()))

    def _source(self, link: str) -> object:
        if not link:
            return None
        lines, statement = (
            self.lines,
            [x for line in self.lines for x in line.statements][int(link)],
        )
        route = statement.term.route if statement.term else Route()
        return lambda: (
            Meaning(f"{statement.meaning}.", self._plan, route) if lines is self.lines else None
        )
