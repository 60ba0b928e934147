"""The answer in a sentence, above the Gantt view: θ or the conflict, and what the edit changed."""

from __future__ import annotations

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QFont, QPalette, QResizeEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QSizePolicy, QWidget

from tropigui.analysis.tracking.comparison import Comparison
from tropigui.schedule.explain import summary
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_objective
from tropigui.ui.document.document import Document
from tropigui.ui.widgets.text import PlainLabel, as_sentence

_GAP = 14
_FINISH_WIDTH = 50
"""Characters kept free for the finish date and its cost."""


class Banner(QWidget):
    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._sign = PlainLabel()
        self.theta = PlainLabel(wrap=True)
        self.theta.setObjectName("thetaLabel")
        self.theta.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.theta.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.remark = PlainLabel()
        self._remark_fits: bool | None = None
        self.notice = PlainLabel(wrap=True)
        self.objective = QComboBox()
        self.objective.setObjectName("objectiveBox")
        self.objective.setAccessibleName(tr("Objective"))
        self.objective.setToolTip(tr("What θ measures"))
        for name, objective in OBJECTIVES.items():
            self.objective.addItem(objective.wording().title, name)
        self._lay_out()
        self.objective.activated.connect(self._choose_objective)
        document.solved.connect(self._refresh)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._refresh()

    def _laid_out(self, parts: list[str]) -> str:
        """One line or two, by a rule that the slider cannot change: the chart would jump."""
        metrics = self.theta.fontMetrics()
        needed = metrics.horizontalAdvance(parts[0]) + _FINISH_WIDTH * metrics.averageCharWidth()
        return (". " if needed < self._room() else ".\n").join(parts)

    def _lay_out(self) -> None:
        font = QFont(self.font())
        font.setPointSizeF(font.pointSizeF() * 1.15)
        font.setWeight(QFont.Weight.DemiBold)
        for label in (self._sign, self.theta):
            label.setFont(font)
        self._grid = grid = QGridLayout(self)
        grid.setContentsMargins(10, 4, 8, 4)
        grid.setHorizontalSpacing(10)
        grid.setVerticalSpacing(0)
        grid.addWidget(self._sign, 0, 0)
        grid.addWidget(self.theta, 0, 1)
        grid.addWidget(self.objective, 0, 2)
        grid.addWidget(self.notice, 2, 1, 1, 2)
        grid.setColumnStretch(1, 1)
        self.remark.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.remark.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def _place_remark(self) -> None:
        """After the headline's last line, where there is mostly room, or else under it."""
        last = self.theta.fontMetrics().horizontalAdvance(self.theta.text().split("\n")[-1]) + _GAP
        needed = last + self.remark.fontMetrics().horizontalAdvance(self.remark.text())
        fits = needed <= self._room() or not self.remark.text()
        if self.remark.text():
            self.remark.setIndent(last if fits else 0)
        if fits != self._remark_fits:
            self._remark_fits = fits
            self._grid.removeWidget(self.remark)
            self._grid.addWidget(self.remark, *((0, 1, 1, 1) if fits else (1, 1, 1, 2)))
        spare = self.theta.fontMetrics().lineSpacing() * self.theta.text().count("\n")
        self.remark.setContentsMargins(0, spare * fits, 0, 0)

    def _room(self) -> int:
        others = self.objective.sizeHint().width() + self._sign.sizeHint().width()
        return self.width() - others - 3 * _GAP

    def _choose_objective(self) -> None:
        set_objective(self._document, self.objective.currentData())

    def _refresh(self) -> None:
        solver, colors = self._document.solver, theme.colors()
        result = solver.feasible or solver.result
        failed = bool(solver.conflict or solver.error)
        waiting = tr("Solving…") if solver.solving else tr("The plan has no tasks yet")
        headline = self._laid_out(summary.headline_parts(result)) if result else waiting
        _show(self._sign, "⚠" if failed else "θ", colors.conflict if failed else colors.theta)
        stale = solver.catching_up
        ink = colors.conflict if failed else colors.quiet if stale else colors.text
        _show(self.theta, as_sentence(solver.error) or headline, ink)
        remark = tr("Out of date: solving…") if stale else "" if solver.stranded else self._change()
        _show(self.remark, remark, colors.quiet if stale else colors.accent)
        self._place_remark()
        if not solver.solving:
            notice = summary.suspension_notice(solver.current) if solver.current else ""
            if solver.untightened and not solver.tightener.busy:
                notice = tr("Only the worst sync group is tight. The Groups panel can go on.")
            _show(self.notice, notice, colors.critical)
        self.notice.setVisible(bool(self.notice.text()))
        self.objective.setCurrentIndex(self.objective.findData(self._document.plan.objective))

    def _change(self) -> str:
        """`θ 7 → 5 days, finish 1 day later`: since the edit before, and since the baseline."""
        solver = self._document.solver
        if (schedule := solver.schedule) and schedule.plan.baselines and len(schedule.times):
            return " · ".join(filter(None, (solver.change, Comparison(schedule).brief())))
        return solver.change


def _show(label: PlainLabel, text: str, color: QColor) -> None:
    label.setText(text)
    if label.palette().color(QPalette.ColorRole.WindowText) != color:
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, color)
        label.setPalette(palette)
