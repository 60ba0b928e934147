"""The Maths view: the page with its commands, kept up with the document."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import (
    QFocusEvent,
    QGuiApplication,
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QShowEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import (
    QFrame,
    QHBoxLayout,
    QLayout,
    QMenu,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from tropigui.analysis.maths.page import subtitle
from tropigui.formats.matrix.write import as_latex, as_numpy, as_table
from tropigui.plan import edits
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Change, Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.views.maths.controls import EmptyPage, MessageLine
from tropigui.ui.views.maths.handout import Handout
from tropigui.ui.views.maths.meaning import MeaningLine
from tropigui.ui.views.maths.page import MathsPage
from tropigui.ui.views.maths.parts.grid import MatrixGrid
from tropigui.ui.views.maths.transfer import Block, Transfer, Writer
from tropigui.ui.widgets.buttons import button
from tropigui.ui.widgets.commands.view_commands import CellEditor
from tropigui.ui.widgets.gestures import ZOOM_STEP, WheelTurn
from tropigui.ui.widgets.job_progress import JobProgress
from tropigui.ui.widgets.layouts import hairline
from tropigui.ui.widgets.text import as_sentence

_WHOLE: Block = slice(0, None), slice(0, None)
_LEAST_ZOOM, _MOST_ZOOM, _FITTING_STEP = 0.6, 4.0, 1.07


class MathsView(QWidget, CellEditor):
    links_requested = Signal()
    """The selected links are behind a cell that was to be edited: show them."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._missed_selection = True
        self.transfer = Transfer(document, self)
        self.page = MathsPage(document, self.transfer)
        self.handout = Handout(self.page.vectors, self)
        self.grid = self.page.grids["C"]
        """The matrix that Copy and Paste act on: the last that had the keyboard."""
        self._make_widgets()
        self._lay_out()
        self._connect()

    def copy_cells(self) -> bool:
        self.transfer.copy(self.grid.matrix, self.grid.selected_block() or _WHOLE, as_table, False)
        return True

    def paste_cells(self) -> bool:
        if text := QGuiApplication.clipboard().text():
            grid = self.grid if len(self._document.plan.tasks) else self.page.grids["C"]
            self.transfer.paste(grid.matrix, text, grid.selected_block() or (slice(0, 1),) * 2)
        return bool(text)

    def clear_cells(self) -> bool:
        if (block := self.grid.selected_block()) and self.grid.hasFocus():
            self.transfer.clear(self.grid.matrix, block)
        return True  # Never the selected tasks, which this view does not show as selected.

    def fill_down(self) -> bool:
        if (block := self.grid.selected_block()) and self.grid.hasFocus():
            self.transfer.fill_down(self.grid.matrix, block)
        return True

    def zoom_by(self, factor: float) -> None:
        self.page.zoom = min(max(self.page.zoom * factor, _LEAST_ZOOM), _MOST_ZOOM)
        self.page.arrange()

    def zoom_to_fit(self) -> None:
        """Take the greatest zoom at which the whole page is in view."""
        room, layout = self.area.maximumViewportSize(), self.page.layout()
        assert layout
        low, high = _LEAST_ZOOM, _MOST_ZOOM
        while high > low * _FITTING_STEP:
            self.zoom_by((low * high) ** 0.5 / self.page.zoom)
            for each in (*self.page.findChildren(QLayout)[::-1], layout):
                each.invalidate()
                each.activate()
            fits = layout.heightForWidth(room.width()) <= room.height()
            fits &= layout.minimumSize().width() <= room.width()
            low, high = (self.page.zoom, high) if fits else (low, self.page.zoom)
        self.zoom_by(low / self.page.zoom)

    def event(self, event: QEvent) -> bool:
        """Print means this page while it has the keyboard, and not the chart."""
        if isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Print):
            if event.type() == QEvent.Type.KeyPress:
                self.print_button.click()
            event.accept()
            return True
        return super().event(event)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QWheelEvent) and (factor := WheelTurn.of(event).zoom):
            self.zoom_by(factor)
            return True
        return False

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()
        if self._missed_selection:
            self._follow_selection(None)
        self.message.refresh()

    def focusInEvent(self, event: QFocusEvent) -> None:
        grid = self.grid if self.grid.isVisible() else self.page.grids["C"]
        (grid if len(self._document.plan.tasks) else self.empty_page).setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        """The highlight stays, since the graph that shows it may be taking this view's place."""
        self.page.stars.stop_rows()
        self.page.working.pause()

    def _make_widgets(self) -> None:
        self.subtitle, self.message = MessageLine(), MeaningLine(self._document)
        self.whole_button = button(tr("Compute whole"), self.page.stars.compute_whole)
        self.whole_button.setToolTip(tr("Until then, only the rows in view are computed"))
        self.add_button = button(tr("Add task"), partial(self._add_tasks, tr("Add task"), 1))
        self.latex_button = button(
            tr("Copy all as LaTeX"), lambda: self.handout.copy_latex(self.page.rows)
        )
        self.print_button = button(tr("Print…"), lambda: self.handout.ask_to_print(self.page.rows))
        self.zoom_buttons = []
        for sign, name, factor in (
            ("−", tr("Zoom out"), 1 / ZOOM_STEP),
            ("+", tr("Zoom in"), ZOOM_STEP),
        ):
            self.zoom_buttons.append(made := button(sign, partial(self.zoom_by, factor)))
            made.setAccessibleName(name)
            made.setToolTip(name)
        self._context_menu, self.copy_menu = QMenu(self), QMenu(tr("Copy as"), self)
        for title, write in (
            (tr("Table"), as_table),
            (tr("NumPy source"), as_numpy),
            ("LaTeX", as_latex),
        ):
            self.copy_menu.addAction(title, partial(self._copy_as, write))
        self._context_menu.addAction(tr("Copy"), self.copy_cells)
        self._context_menu.addMenu(self.copy_menu)
        self._context_menu.addAction(tr("Paste"), self.paste_cells)
        self._context_menu.addAction(tr("Clear"), self._clear_from_menu)
        self.empty_page, self.area = EmptyPage(), QScrollArea(widgetResizable=True)
        self.area.setFrameShape(QFrame.Shape.NoFrame)
        self.area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.area.setWidget(self.page)
        self.whole_progress = JobProgress(self.page.stars.whole_worker)
        self.whole_progress.label.setText(tr("Computing C* and G"))

    def _lay_out(self) -> None:
        bar, foot, layout = QHBoxLayout(), QHBoxLayout(), QVBoxLayout(self)
        bar.addWidget(self.subtitle, 1)
        buttons = (self.whole_button, self.page.keep_button, self.add_button, self.latex_button)
        for each in (*buttons, self.print_button, *self.zoom_buttons):
            bar.addWidget(each)
        self._pages = QStackedWidget()
        for page in (self.area, self.empty_page):
            self._pages.addWidget(page)
        foot.addWidget(self.message, 2)
        jobs = (JobProgress(self.transfer.worker), JobProgress(self.handout.worker))
        for job in (self.whole_progress, *jobs):
            foot.addWidget(job, 1)
        for line, margin in ((bar, theme.TIGHT), (foot, 0)):
            line.setContentsMargins(theme.MARGIN, margin, theme.GAP, margin)
            line.setSpacing(theme.TIGHT)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(bar)
        for part in (hairline(), self._pages, hairline()):
            layout.addWidget(part, part is self._pages)
        layout.addLayout(foot)

    def _connect(self) -> None:
        page, message = self.page, self.message
        self.area.viewport().installEventFilter(self)
        self.empty_page.create_button.clicked.connect(self._create_matrix)
        self.empty_page.paste_button.clicked.connect(self.paste_cells)
        for grid in page.grids.values():
            grid.pointed.connect(message.point_at)
            grid.current_changed.connect(partial(self._enter, grid))
            grid.problem_changed.connect(message.show_problem)
            grid.links_opened.connect(self._open_links)
            grid.delegate.entry_lost.connect(self._document.noticed)
            grid.customContextMenuRequested.connect(partial(self._show_menu, grid))
        for formulas in (page.short, page.long):
            formulas.pointed.connect(message.point_at)
            formulas.chosen.connect(message.choose)
        message.steps_changed.connect(lambda: page.mark(message.steps))
        self.transfer.problem_changed.connect(message.show_problem)
        self.handout.refused.connect(message.show_problem)
        page.stars.changed.connect(self._take_values)
        page.powers.computed.connect(self._take_values)
        page.stars.whole_worker.busy_changed.connect(self._show_controls)
        page.vectors.tried.connect(self._refresh)
        self._document.changed.connect(self._follow_change)
        self._document.solved.connect(self._refresh)
        self._document.filter_changed.connect(self._refresh)
        self._document.selection_changed.connect(self._follow_selection)

    def _refresh(self) -> None:
        if self.isVisible():
            has_changed = self.page.refresh()
            self._show_controls()
            if has_changed:
                self.message.refresh()

    def _follow_change(self, change: Change) -> None:
        if not change.after.same_problem(change.before):
            self.page.stars.stop()
            if not self.isVisible():
                self.page.stars.follow(None)
                self.message.drop_path()

    def _take_values(self) -> None:
        if self.isVisible():
            for name in ("C*", "Cᵏ", "G"):
                self.page.grids[name].matrix.announce_values()
            self.page.arrange()
            self._show_controls()
            self.message.refresh()

    def _show_controls(self) -> None:
        plan, count = self._document.plan, len(self.page.rows)
        self._pages.setCurrentWidget(self.area if len(plan.tasks) else self.empty_page)
        for each in (self.latex_button, self.print_button, *self.zoom_buttons):
            each.setEnabled(count > 0)
        self.whole_button.setVisible(self.page.stars.can_compute_whole())
        self.subtitle.say(subtitle(plan, count), "quiet")

    def _enter(self, grid: MatrixGrid) -> None:
        """Follow the cursor, which has moved in a matrix or come into it."""
        self.grid = grid
        self.message.choose(grid.current_meaning)
        if grid.hasFocus():
            cell = grid.visualRect(grid.currentIndex())
            middle = grid.viewport().mapTo(self.page, cell.center())
            self.area.ensureVisible(middle.x(), middle.y(), cell.width() // 2, cell.height() // 2)

    def _follow_selection(self, origin: object) -> None:
        """Go to the cell of C for a link that was selected elsewhere, or to a task's row."""
        if origin is self:
            return
        self._missed_selection = not self.isVisible()
        if not self.isVisible():
            self.message.drop_path()
            return
        self._refresh()
        plan, selection, rows = self._document.plan, self._document.selection, self.page.rows
        links = selection.link_rows(plan)[:1]
        ends = np.r_[plan.links.target[links], plan.links.source[links], selection.task_rows(plan)]
        if len(ends) and np.isin(ends[:2], rows).all():
            self.page.grids["C"].go_to(*rows.searchsorted([ends[0], ends[len(links)]]).tolist())

    def _open_links(self, links: list[int]) -> None:
        self._document.select(Selection.of(self._document.plan, link_rows=links), self)
        self.links_requested.emit()

    def _create_matrix(self) -> None:
        self._add_tasks(tr("New matrix"), self.empty_page.size_box.value())

    def _add_tasks(self, name: str, count: int) -> None:
        try:
            self._document.edit(name, edits.add_tasks(self._document.plan, count))
        except PlanError as error:
            self.message.show_problem(as_sentence(error))
        else:
            self.page.grids["C"].go_to(len(self.page.rows) - count, 0)
            self.page.grids["C"].setFocus()

    def _show_menu(self, grid: MatrixGrid, point: QPoint) -> None:
        self.grid = grid
        self._context_menu.popup(grid.viewport().mapToGlobal(point))

    def _clear_from_menu(self) -> None:
        if block := self.grid.selected_block():
            self.transfer.clear(self.grid.matrix, block)

    def _copy_as(self, write: Writer) -> None:
        block = self.grid.selected_block()
        if block is None or all(part.stop - part.start == 1 for part in block):
            block = _WHOLE
        self.transfer.copy(self.grid.matrix, block, write, with_names=True)
