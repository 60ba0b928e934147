"""Selecting on the chart, and bringing a selection into view."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QObject, Qt

from tropigui.plan.time.kinds import Ints
from tropigui.ui.document.commands.fold import reveal_selection
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.input.hit_test import Hit
from tropigui.ui.sheet.chart.input.tooltips import summary_details, task_details
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.widgets.text import speak


class Picker(QObject):
    def __init__(self, canvas: Canvas, view: QObject) -> None:
        super().__init__(canvas)
        self._camera, self._source, self._view = canvas.camera, canvas.source, view
        self._canvas, self._document = canvas, canvas.source.document
        self._must_reveal = False
        self._last_key, self._last_line = -1, 0
        self._document.selection_changed.connect(self._on_selected)
        self._source.changed.connect(self._reveal_if_due)

    def current_line(self) -> int | None:
        """The line of the task or phase that was picked last."""
        chart, selection = self._source.chart, self._document.selection
        keys = np.append(selection.phases, selection.tasks)
        if not chart or not len(keys):
            return None
        key = self._last_key if self._last_key in keys else keys[-1]
        lines = np.flatnonzero((chart.rows.key_at == key) & chart.is_end)
        return int(lines[np.abs(lines - self._last_line).argmin()]) if len(lines) else None

    def click(self, hit: Hit, modifiers: Qt.KeyboardModifier) -> None:
        chart, clicked = self._source.chart, self._selection_of(hit)
        end = hit.end_in(chart) if chart else None
        if chart and end is not None and modifiers == Qt.KeyboardModifier.ShiftModifier:
            self.go_to(chart, chart.rows.line_near(end, hit.line), extend=True)
            return
        self._last_key = int(np.append(clicked.tasks, clicked.phases).max(initial=-1))
        self._last_line = hit.line
        toggles = modifiers & Qt.KeyboardModifier.ControlModifier
        self.select(self._document.selection.toggled(clicked) if toggles else clicked)

    def pick_unless_selected(self, hit: Hit) -> None:
        clicked = self._selection_of(hit)
        if clicked.without(self._document.selection):
            self.select(clicked)

    def go_to(self, chart: Chart, line: int, extend: bool) -> None:
        """Select what is on `line` or, to extend, add all from the current one up to it."""
        first = self.current_line() if extend else None
        first = line if first is None else first
        lines = np.linspace(first, line, abs(line - first) + 1).round().astype(int)
        picked = Selection.of_ends(chart.plan, chart.rows.row_at[lines[chart.is_end[lines]]])
        self._last_key, self._last_line = int(chart.rows.key_at[line]), line
        self.select(self._document.selection.without(picked).plus(picked) if extend else picked)
        self._show(chart, np.array([line]))

    def select(self, selection: Selection) -> None:
        # An out-of-date chart may show what the plan no longer has.
        self._document.select(selection.within(self._document.plan), self._view)

    def _speak(self) -> None:
        """Tell a screen reader of the bar that is picked."""
        chart, line, text = self._source.chart, self.current_line(), ""
        if chart and line is not None:
            row = int(chart.rows.row_at[line])
            text = (
                task_details(chart, row, self._canvas.layers)
                if row >= 0
                else summary_details(chart, ~row)
            )
        speak(self._canvas, text)

    def _selection_of(self, hit: Hit) -> Selection:
        if not (chart := self._source.chart):
            return Selection()
        if hit.link is not None:
            return Selection.of(chart.plan, link_rows=hit.link)
        if (end := hit.end_in(chart)) is not None:
            return Selection.of_ends(chart.plan, end)
        if hit.summary is not None:
            return Selection.of(chart.plan, chart.summary_tasks(hit.summary))
        return Selection()

    def _on_selected(self, origin: object) -> None:
        self._must_reveal = origin is not self._view
        self._last_key = -1 if self._must_reveal else self._last_key
        self._reveal_if_due()
        if self._canvas.hasFocus():
            self._speak()

    def _reveal_if_due(self) -> None:
        """A task that was only just added has no bar until the plan is solved."""
        chart, solver = self._source.chart, self._document.solver
        is_fresh = chart and self._source.is_awake and chart.schedule is solver.schedule
        if not (self._must_reveal and is_fresh and not solver.solving):
            return
        self._must_reveal = False
        reveal_selection(self._document)
        chart, selection = self._source.chart, self._document.selection
        assert chart
        ends = selection.ends(chart.plan)
        ends = ends if len(ends) else chart.plan.links.target[selection.link_rows(chart.plan)]
        self._show(chart, np.flatnonzero(np.isin(chart.rows.row_at, ends)))

    def _show(self, chart: Chart, lines: Ints) -> None:
        """Bring into view whichever of these is nearest to it."""
        camera, ends = self._camera, chart.rows.row_at[lines]
        if len(ends):
            middle, (left, right) = camera.top_line + camera.lines_in_view / 2 - 0.5, camera.span
            begin, end = chart.spans_of(ends)
            is_aside = (end < left) | (begin > right)
            best = (np.abs(lines - middle) + is_aside * camera.lines_in_view / 2).argmin()
            camera.reveal(int(lines[best]), float(begin[best]), float(end[best]))
