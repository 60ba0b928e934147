"""The page itself: the problem, θ and every solution, one under another."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QLayout, QSpinBox, QToolButton, QVBoxLayout, QWidget

from tropigui.analysis.maths import page as content
from tropigui.analysis.maths.lemma import MAX_POWER_TASKS, lemma_of
from tropigui.analysis.maths.routes import Step
from tropigui.analysis.maths.statements import Working, working_of
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.result import Result, allowing_late, chain_of_result
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.derived_result import DerivedResult
from tropigui.ui.views.maths.cells.base import MatrixCells
from tropigui.ui.views.maths.cells.objective import ObjectiveCells, PowerCells
from tropigui.ui.views.maths.cells.squares import LagCells, StarCells
from tropigui.ui.views.maths.cells.stars import Stars
from tropigui.ui.views.maths.cells.vectors import G, H, U, VectorCells, X
from tropigui.ui.views.maths.parts.bars import BarChart, Bars
from tropigui.ui.views.maths.parts.flow import FlowLayout
from tropigui.ui.views.maths.parts.formulas import Formulas, RichLabel
from tropigui.ui.views.maths.parts.grid import MatrixGrid
from tropigui.ui.views.maths.parts.markup import formula_html, heading_html
from tropigui.ui.views.maths.parts.model import MatrixModel
from tropigui.ui.views.maths.parts.panel import MatrixPanel
from tropigui.ui.views.maths.parts.scale import Scale
from tropigui.ui.views.maths.parts.sliders import USliders
from tropigui.ui.views.maths.transfer import Transfer
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.layouts import hairline
from tropigui.ui.widgets.text import Paragraph, as_sentence

_NO_WORKING = Working([], [], "")


def _working(result: Result, progress: Progress) -> Working:
    return working_of(result, lemma_of(result, progress))


class MathsPage(QWidget):
    def __init__(self, document: Document, transfer: Transfer) -> None:
        super().__init__()
        self.zoom, self.scale = 1.0, Scale()
        self.stars, self.vectors = Stars(self), VectorCells(document, self)
        self.powers, self.working = PowerCells(document, self), DerivedResult[Working](self)
        self._document, self._transfer = document, transfer
        self._steps: tuple[Step, ...] = ()
        self._result: Result | None = None
        self.panels = {
            "C": self._panel("C", LagCells(document, self)),
            "g": self._panel("g", self.vectors, G),
            "h": self._panel("h", self.vectors, H),
            "A": self._panel("A", ObjectiveCells(document, self)),
            "C*": self._panel("C^{*}", StarCells(document, self.stars, "C*")),
            "Cᵏ": self._panel("C^{k}", self.powers),
            "G": self._panel("G", StarCells(document, self.stars, "G")),
            "u": self._panel("u", self.vectors, U),
            "x": self._panel("x", self.vectors, X),
        }
        self.grids = {name: panel.grid for name, panel in self.panels.items()}
        self._make_widgets()
        self._lay_out()
        self._connect()

    @property
    def rows(self) -> Ints:
        """The tasks that the page shows."""
        return self.grids["C"].matrix.rows

    def refresh(self) -> bool:
        """Catch up with the document. Return whether any entry may have changed."""
        solver = self._document.solver
        result = None if solver.error else solver.result
        is_plain = result and len(result.plan.tasks) and not result.plan.has_several_clocks
        self._result = result = result if is_plain else None
        self.stars.follow(result and allowing_late(result))
        if result is None:
            self.working.forget()
        elif not solver.solving:
            key = chain_of_result(result), result.plan.units
            self.working.request(key, partial(_working, result))
        self.powers.exponent = self.exponent_box.value()
        self.powers.is_wanted = self.fold_button.isChecked()
        changed = [grid.matrix.follow() for grid in self.grids.values()]
        self.arrange()
        self._compute_stars()
        return any(changed)

    def arrange(self) -> None:
        """Size each part, and show it if it has something to say."""
        plan, scale = self._document.plan, Scale(self.zoom, len(self.rows))
        if scale != self.scale:
            self._rescale(scale)
        is_open, schedule = self.fold_button.isChecked(), self.vectors.shown
        obstacles = {name: grid.matrix.cells.obstacle() for name, grid in self.grids.items()}
        has_u = schedule is not None and not plan.has_several_clocks
        has_u |= self._document.solver.solving and self.sliders.isVisibleTo(self)
        wanted = {"Cᵏ": is_open, "u": has_u, "x": has_u or schedule is not None}
        for name, panel in self.panels.items():
            panel.setVisible(wanted.get(name, True) and not obstacles[name])
            panel.fit(scale)
        self.panels["Cᵏ"].name(f"C^{{{self.powers.exponent}}}")
        self.exponent_box.setVisible(is_open and not obstacles["Cᵏ"])
        self.sliders.setVisible(has_u)
        self.chart.setVisible(wanted["x"])
        self.keep_button.setEnabled(self.vectors.is_trying)
        self.keep_button.setVisible(has_u)
        self.notes[0].say(obstacles["C"] or content.problem_note(plan))
        self.notes[1].say(
            as_sentence(self._document.solver.error) or obstacles["C*"] * (not self._result)
        )
        if schedule and not plan.has_several_clocks:
            self.notes[2].say(content.solution_note(schedule))
        else:
            self.notes[2].say(obstacles["G"] * bool(self._result))
        self._show_headings()
        self._show_working()
        self._show_schedule()

    def mark(self, steps: tuple[Step, ...]) -> None:
        """Mark the entries of C and A that lie on a path, and draw it between the bars."""
        self._steps = steps
        for name in ("C", "A"):
            self.grids[name].mark(frozenset((i, j) for matrix, i, j in steps if matrix == name))
        self._show_schedule()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._show_headings()

    def _panel(self, formula: str, cells: MatrixCells, vector: int | None = None) -> MatrixPanel:
        model = MatrixModel(cells, vector)
        grid = MatrixGrid(model, partial(self._transfer.type_in, model))
        grid.setAccessibleName(formula.replace("^{", "").replace("}", ""))
        return MatrixPanel(formula, grid)

    def _make_widgets(self) -> None:
        self._headings = [RichLabel(wrap=True) for _ in range(3)]
        self.notes = [Paragraph(quiet=True) for _ in range(3)]
        self.short, self.long = Formulas(tr("How θ is found")), Formulas(tr("The paper's terms"))
        self._sums, self.remark = RichLabel(wrap=True), Paragraph(quiet=True)
        self.fold_button = QToolButton()
        self.fold_button.setCheckable(True)
        theme.set_look(self.fold_button, "link")
        self.exponent_box = QSpinBox(minimum=0, maximum=MAX_POWER_TASKS, prefix="k = ", value=2)
        self.exponent_box.setAccessibleName(tr("Power of C"))
        self.sliders, self.chart = USliders(self.vectors), BarChart()
        self.keep_button = button(tr("Keep this schedule"), self.vectors.keep_trial)
        self.keep_button.setToolTip(tr("Hold bars so that the plan shows this x"))

    def _lay_out(self) -> None:
        panels, self._flows = self.panels, list[FlowLayout]()
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        theta = QWidget()
        theta.setSizePolicy(self.short.sizePolicy())
        beside = QVBoxLayout(theta)
        beside.setContentsMargins(0, 0, 0, 0)
        beside.setSpacing(0)
        beside.addWidget(self.short)
        beside.addWidget(self.fold_button, alignment=Qt.AlignmentFlag.AlignLeft)
        solutions = (panels["G"], self.sliders, panels["u"], panels["x"], self.chart)
        parts = (
            *(self._headings[0], self._flow(*(panels[name] for name in "CghA"))),
            *(self.notes[0], hairline(), self._headings[1], self._flow(panels["C*"], theta)),
            *(self._sums, self.long, self.remark, self._flow(panels["Cᵏ"], self.exponent_box)),
            *(self.notes[1], hairline(), self._headings[2], self._flow(*solutions), self.notes[2]),
        )
        column = QVBoxLayout(self)
        column.setContentsMargins(theme.MARGIN, theme.TIGHT, theme.MARGIN, theme.TIGHT)
        column.setSpacing(theme.TIGHT + 2)
        for part in parts:
            if isinstance(part, QLayout):
                column.addLayout(part)
            else:
                column.addWidget(part)
        column.addStretch(1)

    def _flow(self, *widgets: QWidget) -> FlowLayout:
        self._flows.append(flow := FlowLayout())
        for widget in widgets:
            widget.setParent(self)
            flow.addWidget(widget)
        return flow

    def _connect(self) -> None:
        self.fold_button.toggled.connect(self.refresh)
        self.exponent_box.valueChanged.connect(self.refresh)
        self.working.changed.connect(self._show_working)
        for grid in self.grids.values():
            grid.verticalScrollBar().valueChanged.connect(self._scroll_rows)
            if not grid.matrix.cells.columns:
                grid.horizontalScrollBar().valueChanged.connect(self._scroll_columns)

    def _scroll_rows(self, first: int) -> None:
        """All matrices show the same tasks."""
        for grid in self.grids.values():
            grid.verticalScrollBar().setValue(first)
        self._compute_stars()
        self._show_schedule()

    def _scroll_columns(self, first: int) -> None:
        for grid in self.grids.values():
            grid.horizontalScrollBar().setValue(first)

    def _rows_in_view(self) -> Ints:
        first = self.grids["x"].verticalScrollBar().value()
        return self.rows[first : first + self.scale.rows]

    def _compute_stars(self) -> None:
        if self.isVisible() and not self._document.solver.solving:
            self.stars.catch_up(self._rows_in_view())

    def _rescale(self, scale: Scale) -> None:
        self.scale = scale
        for label in (*self._headings, self.short, self.long, self._sums):
            label.setFont(scale.formula)
        for widget in (*self.notes, self.remark, self.fold_button, self.exponent_box):
            widget.setFont(scale.text)
        self.short.setMinimumWidth(19 * scale.em)
        for flow in self._flows:
            flow.setSpacing(scale.em)

    def _show_headings(self) -> None:
        problem, theta, sums, solutions = content.headings(self._document.plan)
        for k, heading in enumerate((problem, theta, solutions)):
            self._headings[k].setText(heading_html(k + 1, heading, theme.colors()))
        self.fold_button.setText(f"{'▾' if self.fold_button.isChecked() else '▸'} {sums.title}")
        self._sums.setText(formula_html(sums.formula))

    def _show_working(self) -> None:
        """The last lines stay until the next are there, so that the page never jumps."""
        if self._result is None or self.working.value:
            working, plan = self.working.value or _NO_WORKING, (self._result or self._document).plan
            if not self._document.solver.solving:
                self.short.show_lines(plan, working.short)
                self.long.show_lines(plan, working.long)
                self.remark.say(working.remark)
        is_open = self.fold_button.isChecked() and self._result is not None
        self.fold_button.setVisible(self._result is not None)
        for widget in (self._sums, self.long):
            widget.setVisible(is_open)
        self.remark.setVisible(is_open and bool(self.remark.text()))

    def _show_schedule(self) -> None:
        schedule, rows = self.vectors.shown, self._rows_in_view()
        is_known = schedule and np.all(rows < len(self.vectors.x))
        bars = Bars(schedule, self.vectors.x, rows, self._steps) if schedule and is_known else None
        self.chart.follow(bars, self.scale)
        if bars and not self.sliders.isHidden():
            self.sliders.follow(rows, self.scale, self.grids["u"].matrix.notation)
