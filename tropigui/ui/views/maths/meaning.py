"""The line under the grid: what the current cell means, with its path highlighted."""

from __future__ import annotations

from tropigui.support.translation import tr
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.views.maths.controls import MessageLine
from tropigui.ui.views.maths.grid import MatrixGrid
from tropigui.ui.views.maths.lemma_page import LemmaPage
from tropigui.ui.views.maths.matrix_cells import Meaning


class MeaningLine(MessageLine):
    def __init__(self, grid: MatrixGrid, lemma: LemmaPage) -> None:
        super().__init__()
        self._grid, self._lemma, self._document = grid, lemma, grid.matrix.cells.document
        self._worker = Worker(self)
        self._path = Selection()
        self._problem = ""
        grid.current_changed.connect(self.dismiss_problem)
        lemma.changed.connect(self.dismiss_problem)
        grid.problem_changed.connect(self.show_problem)

    def show_problem(self, problem: str) -> None:
        """Show an error until the user moves on, whatever results arrive."""
        self._problem = problem
        self.refresh()

    def dismiss_problem(self) -> None:
        self.show_problem("")

    def refresh(self) -> None:
        if not (self._grid.isVisible() or self._lemma.isVisible()):
            self.drop_path()
            self.say(self._problem, "conflict")
            return
        meaning = self._lemma.meaning() if self._lemma.isVisible() else self._of_cell()
        if meaning is None:
            self.drop_path()
            self.say(tr("Select a cell to see what it means."), "quiet")
        else:
            self.say(meaning.text)
            self._worker.cancel()
            if callable(meaning.path):
                self._worker.start(meaning.path, self._highlight)
            else:
                self._highlight(meaning.path)
        if self._problem:
            self.say(self._problem, "conflict")

    def drop_path(self) -> None:
        self._worker.cancel()
        if self._path and self._document.highlight == self._path:
            self._highlight(Selection())

    def _of_cell(self) -> Meaning | None:
        index, model = self._grid.currentIndex(), self._grid.matrix
        known = index.isValid() and model.cells.value(*model.cell(index)) is not None
        return model.cells.meaning(*model.cell(index)) if known else None

    def _highlight(self, path: Selection) -> None:
        self._path = path
        self._document.set_highlight(path)
