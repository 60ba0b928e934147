"""The Risk view's drawer: the distribution of the finish, in which a click sets the deadline."""

from __future__ import annotations

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QHideEvent, QPainter, QShowEvent

from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.document.commands.edits import finish_by
from tropigui.ui.document.document import Document
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.model.frame import ChartFrame
from tropigui.ui.sheet.chart.model.style import Style
from tropigui.ui.views.risk.distribution import Distribution
from tropigui.ui.views.risk.forecaster import Forecaster
from tropigui.ui.views.time_drawer import TimeDrawer
from tropigui.ui.widgets.text import as_sentence

_STALE_OPACITY = 0.35


class FinishDrawer(TimeDrawer):
    def __init__(self, document: Document, forecaster: Forecaster, canvas: Canvas) -> None:
        super().__init__(canvas, tr("When the plan may finish"))
        self._document, self._forecaster = document, forecaster
        self._distribution: Distribution | None = None
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        forecaster.changed.connect(self.update)
        self.chosen.connect(self._set_deadline)

    @property
    def distribution(self) -> Distribution | None:
        outlook = self._document.outlook_beside(self._document.solver.schedule)
        if not self._distribution or self._distribution.outlook is not outlook:
            self._distribution = Distribution(outlook) if outlook else None
        return self._distribution

    def paint_plot(self, painter: QPainter, frame: ChartFrame, style: Style) -> None:
        if (shown := self.distribution) and (chart := self.canvas.source.chart):
            painter.setOpacity(1 if self._forecaster.fresh else _STALE_OPACITY)
            shown.paint_plot(painter, frame, style, chart.room.deadline)
        elif not self._forecaster.is_in_use:
            painter.setFont(style.plain.font)
            painter.setPen(style.colors.quiet)
            flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
            painter.drawText(frame.plot, flags, tr("Give tasks a spread, estimates or a risk."))

    def paint_gutter(self, painter: QPainter, gutter: QRectF, style: Style) -> None:
        if shown := self.distribution:
            painter.setOpacity(1 if self._forecaster.fresh else _STALE_OPACITY)
            shown.paint_caption(painter, gutter, style)

    def text_at(self, position: int) -> str:
        if not ((shown := self.distribution) and self._forecaster.fresh):
            return ""
        hint = tr("Click, or press Enter, to make it the deadline")
        return f"{shown.words_at(position)}\n{hint}"

    def showEvent(self, event: QShowEvent) -> None:
        self.canvas.source.set_look(shows_risk=True)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.canvas.source.set_look(shows_risk=False)

    def _set_deadline(self) -> None:
        if (shown := self.distribution) and self.pointer is not None:
            try:
                finish_by(self._document, shown.deadline_at(self.pointer))
            except PlanError as error:
                self._document.noticed.emit(as_sentence(error))
