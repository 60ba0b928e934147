"""The Matrices view: it places the grid and its controls, and keeps them with the document."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QFocusEvent, QGuiApplication, QHideEvent, QShowEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QMenu,
    QPushButton,
    QSpinBox,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from tropigui.analysis.matrices.entries import unit_phrase
from tropigui.analysis.matrices.lemma import MAX_POWER_TASKS
from tropigui.formats.matrix.write import as_latex, as_numpy, as_table
from tropigui.plan import edits
from tropigui.schedule.result import allowing_late
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.maths.controls import EmptyPage, MatrixTabs, MessageLine
from tropigui.ui.views.maths.grid import MatrixGrid
from tropigui.ui.views.maths.lemma_page import LemmaPage
from tropigui.ui.views.maths.meaning import MeaningLine
from tropigui.ui.views.maths.model import MatrixModel
from tropigui.ui.views.maths.objective_cells import ObjectiveCells, PowerCells
from tropigui.ui.views.maths.square_cells import LagCells, StarCells
from tropigui.ui.views.maths.stars import Stars
from tropigui.ui.views.maths.transfer import Block, Transfer, Writer
from tropigui.ui.views.maths.vector_cells import VectorCells
from tropigui.ui.widgets.progress import JobProgress
from tropigui.ui.widgets.text import PlainLabel, as_sentence

_WHOLE: Block = slice(0, None), slice(0, None)


class MatricesView(QWidget):
    links_requested = Signal()
    """The selected links are behind a cell that was to be edited: show them."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._missed_selection = True
        self.stars = Stars(self)
        self._powers = PowerCells(document, self)
        self._matrices = (
            LagCells(document, self),
            StarCells(document, self.stars, "C*"),
            StarCells(document, self.stars, "G"),
            VectorCells(document, self),
            ObjectiveCells(document, self),
            self._powers,
        )
        self.model = MatrixModel(self._matrices[0])
        self.transfer = Transfer(self.model, self)
        self._make_widgets()
        self._lay_out()
        self._connect()

    def copy_cells(self) -> bool:
        if self._shows_lemma():
            self.lemma.copy_lines()
            return True
        if block := self.grid.selected_block():
            self.transfer.copy(block, as_table, with_names=False)
        return block is not None

    def paste_cells(self) -> bool:
        if (text := QGuiApplication.clipboard().text()) and not self._shows_lemma():
            self.transfer.paste(text, self.grid.selected_block() or (slice(0, 1), slice(0, 1)))
        return bool(text)

    def clear_cells(self) -> bool:
        if (block := self.grid.selected_block()) and not self._shows_lemma():
            self.transfer.clear(block)
        return True  # Never the selected tasks, which this view does not show as selected.

    def fill_down(self) -> bool:
        if (block := self.grid.selected_block()) and not self._shows_lemma():
            self.transfer.fill_down(block)
        return True

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        if self._missed_selection:
            self._follow_selection(None)
        self.message.refresh()

    def focusInEvent(self, event: QFocusEvent) -> None:
        if page := self._pages.currentWidget():
            page.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        """The highlight stays, since the graph that shows it may be taking this view's place."""
        self.stars.stop_rows()

    def _make_widgets(self) -> None:
        self.tabs = MatrixTabs(self, expanding=False, drawBase=False)
        self.tabs.setAccessibleName(tr("Matrix"))
        for title in ("C", "C*", "G", tr("Vectors"), "A", "Cᵏ", tr("Lemma 2")):
            self.tabs.addTab(title)
        self.caption, self.unit_label = MessageLine(), PlainLabel(quiet=True)
        self.exponent_box = QSpinBox(minimum=0, maximum=MAX_POWER_TASKS, prefix="k = ")
        self.exponent_box.setValue(self._powers.exponent)
        self.exponent_box.setAccessibleName(tr("Power of C"))
        self.whole_button = QPushButton(tr("Compute whole"))
        self.whole_button.setToolTip(tr("Until then, only the rows in view are computed"))
        self.add_button = QPushButton(tr("Add task"))
        self.copy_button = QPushButton(tr("Copy as"))
        self.copy_button.setToolTip(tr("The selected block, or else the whole matrix"))
        self.copy_menu = QMenu(self)
        self.copy_menu.addAction(tr("Table"), self._copy_table)
        self.copy_menu.addAction(tr("NumPy source"), self._copy_numpy)
        self.copy_menu.addAction(tr("LaTeX"), self._copy_latex)
        self.copy_button.setMenu(self.copy_menu)
        self.grid = MatrixGrid(self.model, self.transfer.type_in)
        self.grid.setAccessibleName(tr("Matrix entries"))
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self._context_menu = QMenu(self)
        self._context_menu.addAction(tr("Copy"), self.copy_cells)
        self._context_menu.addMenu(self.copy_menu).setText(tr("Copy as"))
        self._context_menu.addAction(tr("Paste"), self.paste_cells)
        self._context_menu.addAction(tr("Clear"), self.clear_cells)
        self.empty_page, self.lemma = EmptyPage(), LemmaPage(self._document)
        self.message = MeaningLine(self.grid, self.lemma)
        self.obstacle = PlainLabel(wrap=True)
        self.obstacle.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.whole_progress = JobProgress(self.stars.whole_worker)
        self.whole_progress.label.setText(tr("Computing C* and G"))

    def _lay_out(self) -> None:
        bar, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        bar.addWidget(self.tabs)
        bar.addSpacing(8)
        bar.addWidget(self.exponent_box)
        bar.addWidget(self.caption, 1)
        for button in (self.whole_button, self.add_button, self.copy_button):
            bar.addWidget(button)
        self._pages = QStackedWidget()
        for page in (self.grid, self.empty_page, self.obstacle, self.lemma):
            self._pages.addWidget(page)
        foot.addWidget(self.message, 2)
        foot.addWidget(self.whole_progress, 1)
        foot.addWidget(JobProgress(self.transfer.worker), 1)
        foot.addWidget(self.unit_label)
        layout.setContentsMargins(6, 4, 6, 2)
        layout.setSpacing(3)
        layout.addLayout(bar)
        layout.addWidget(self._pages, 1)
        layout.addLayout(foot)

    def _connect(self) -> None:
        self.tabs.currentChanged.connect(self._turn_matrix)
        self.whole_button.clicked.connect(self.stars.compute_whole)
        self.add_button.clicked.connect(self._add_task)
        self.empty_page.create_button.clicked.connect(self._create_matrix)
        self.empty_page.paste_button.clicked.connect(self.paste_cells)
        self.grid.rows_in_view_changed.connect(self._compute_stars)
        self.grid.links_opened.connect(self._open_links)
        self.grid.delegate.entry_lost.connect(self._document.noticed)
        self.grid.customContextMenuRequested.connect(self._show_menu)
        self.transfer.problem_changed.connect(self.message.show_problem)
        self.stars.changed.connect(self._take_values)
        self._powers.computed.connect(self._take_values)
        self.lemma.changed.connect(self._show_controls)
        self.exponent_box.valueChanged.connect(self._refresh)
        self.stars.whole_worker.busy_changed.connect(self._show_controls)
        self._document.changed.connect(self._follow_change)
        self._document.solved.connect(self._refresh)
        self._document.filter_changed.connect(self._refresh)
        self._document.selection_changed.connect(self._follow_selection)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        solver = self._document.solver
        result = None if solver.error else solver.result
        result = None if result and result.plan.has_several_clocks else result
        self.stars.follow(result and allowing_late(result))
        self.lemma.follow(result if self._shows_lemma() else None)
        self._powers.exponent = self.exponent_box.value()
        changed = self.model.follow(self._matrices[self.tabs.currentIndex() % len(self._matrices)])
        self._show_controls()
        if changed:
            self.message.refresh()
        self._compute_stars()

    def _shows_lemma(self) -> bool:
        """Its tab follows those of the matrices. The hidden grid keeps to C meanwhile."""
        return self.tabs.currentIndex() == len(self._matrices)

    def _follow_change(self, change: Change) -> None:
        if not change.after.same_problem(change.before):
            self.stars.stop()
            if not self.isVisible():
                self.stars.follow(None)
                self.message.drop_path()

    def _turn_matrix(self) -> None:
        current, was_square = self.grid.currentIndex(), not self.model.cells.columns
        self._refresh()
        self.message.dismiss_problem()
        if current.isValid():
            keeps_column = was_square and not self.model.cells.columns
            self.grid.go_to(current.row(), current.column() * keeps_column)

    def _take_values(self) -> None:
        if self.isVisible():
            self.model.announce_values()
            self._show_controls()
            self.message.refresh()

    def _compute_stars(self) -> None:
        if self.isVisible() and not self._document.solver.solving:
            self.stars.catch_up(self.model.cells.symbol, self.model.rows[self.grid.rows_in_view()])

    def _show_controls(self) -> None:
        plan, cells = self._document.plan, self.model.cells
        page: QWidget = self.grid
        obstacle, caption = cells.obstacle(), cells.caption()
        if self._shows_lemma():
            problem = as_sentence(self._document.solver.error or self.lemma.problem)
            page, obstacle = self.lemma, cells.clock_obstacle() or problem
            caption = tr("Whether a schedule exists, and θ. ⊕ is max; a product is a sum.")
        self.obstacle.setText(obstacle)
        page = (self.obstacle if obstacle else page) if len(plan.tasks) else self.empty_page
        self.exponent_box.setVisible(cells is self._powers)
        self._pages.setCurrentWidget(page)
        self.copy_button.setEnabled(bool(len(self.model.rows)) and page is self.grid)
        self.whole_button.setVisible(
            isinstance(cells, StarCells) and self.stars.can_compute_whole()
        )
        self.caption.say(caption if len(plan.tasks) else "", "quiet")
        unit = unit_phrase(plan.units)
        if len(self.model.rows) < len(plan.tasks):
            unit = tr_n(
                "{unit}; {shown} of {count} task",
                "{unit}; {shown} of {count} tasks",
                len(plan.tasks),
                unit=unit,
                shown=len(self.model.rows),
            )
        self.unit_label.setText(unit)

    def _follow_selection(self, origin: object) -> None:
        """Go to the cell of a link that was selected elsewhere, or to a task's row."""
        if origin is self:
            return
        self._missed_selection = not self.isVisible()
        if not self.isVisible():
            self.message.drop_path()
            return
        self._refresh()
        plan, selection, model = self._document.plan, self._document.selection, self.model
        links = selection.link_rows(plan)[:1]
        ends = np.r_[plan.links.target[links], plan.links.source[links], selection.task_rows(plan)]
        if len(ends) and np.isin(ends[:2], model.rows).all():
            row, column = model.rows.searchsorted([ends[0], ends[len(links)]]).tolist()
            vector = max(self.grid.currentIndex().column(), 0)
            self.grid.go_to(row, vector if model.cells.columns else column)

    def _open_links(self, links: list[int]) -> None:
        self._document.select(Selection.of(self._document.plan, link_rows=links), self)
        self.links_requested.emit()

    def _add_task(self) -> None:
        self._add_tasks(tr("Add task"), 1)

    def _create_matrix(self) -> None:
        self.tabs.setCurrentIndex(0)
        self._add_tasks(tr("New matrix"), self.empty_page.size_box.value())

    def _add_tasks(self, name: str, count: int) -> None:
        try:
            self._document.edit(name, edits.add_tasks(self._document.plan, count))
        except PlanError as error:
            self.message.show_problem(as_sentence(error))
        else:
            self.grid.go_to(len(self.model.rows) - count, 0)
            self.grid.setFocus()

    def _show_menu(self, point: QPoint) -> None:
        self._context_menu.popup(self.grid.viewport().mapToGlobal(point))

    def _copy_table(self) -> None:
        self._copy_as(as_table)

    def _copy_numpy(self) -> None:
        self._copy_as(as_numpy)

    def _copy_latex(self) -> None:
        self._copy_as(as_latex)

    def _copy_as(self, write: Writer) -> None:
        block = self.grid.selected_block()
        if block is None or all(part.stop - part.start == 1 for part in block):
            block = _WHOLE
        self.transfer.copy(block, write, with_names=True)
