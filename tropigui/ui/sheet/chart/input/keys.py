"""The keys of the chart."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from tropigui.ui.document.commands.move_task import put_task_at
from tropigui.ui.document.selection import Selection
from tropigui.ui.sheet.chart.canvas import Canvas
from tropigui.ui.sheet.chart.input.selecting import Picker
from tropigui.ui.sheet.chart.model.chart import Chart
from tropigui.ui.widgets.gestures import ZOOM_STEP

_ZOOMS = {Qt.Key.Key_Plus: ZOOM_STEP, Qt.Key.Key_Equal: ZOOM_STEP, Qt.Key.Key_Minus: 1 / ZOOM_STEP}
_SIDEWAYS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
_PAN_SHARE = 0.1


def press_key(event: QKeyEvent, canvas: Canvas, picker: Picker) -> bool:
    """Act on a key pressed in the chart, and return whether it means something there."""
    chart, camera, key = canvas.source.chart, canvas.camera, Qt.Key(event.key())
    if not chart:
        return False
    with_shift = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
    page, far = max(int(camera.lines_in_view) - 1, 1), len(chart.rows)
    moves = {
        Qt.Key.Key_Up: -1,
        Qt.Key.Key_Down: 1,
        Qt.Key.Key_PageUp: -page,
        Qt.Key.Key_PageDown: page,
        Qt.Key.Key_Home: -far,
        Qt.Key.Key_End: far,
    }
    if key in moves:
        _move_selection(chart, canvas, picker, moves[key], with_shift)
    elif key in _SIDEWAYS and with_shift:
        _nudge(chart, canvas, picker.current_line(), _SIDEWAYS[key])
    elif key in _SIDEWAYS:
        camera.pan(_SIDEWAYS[key] * _PAN_SHARE * camera.plot.width(), 0)
    elif key in _ZOOMS:
        camera.zoom(_ZOOMS[key])
    elif key == Qt.Key.Key_0:
        camera.fit_in_turn()
    elif key == Qt.Key.Key_Escape:
        picker.select(Selection())
    else:
        return False
    return True


def _move_selection(chart: Chart, canvas: Canvas, picker: Picker, by: int, extend: bool) -> None:
    lines, current = np.flatnonzero(chart.is_end), picker.current_line()
    if not len(lines):
        canvas.camera.scroll_to(canvas.camera.top_line + by)
        return
    if current is None:  # The first arrow key lands on the first task in view.
        index = lines.searchsorted(canvas.camera.top_line) + (by if abs(by) > 1 else 0)
    else:
        index = lines.searchsorted(current) + by
    picker.go_to(chart, int(lines[np.clip(index, 0, len(lines) - 1)]), extend)


def _nudge(chart: Chart, canvas: Canvas, line: int | None, direction: int) -> None:
    """Move the bar one step further on, or a pixel if a step is too small to see."""
    document, schedule = canvas.source.document, chart.schedule
    if line is None or chart.rows.row_at[line] < 0 or schedule is not document.solver.current:
        return
    row, step = int(chart.rows.row_at[line]), schedule.optimum.step
    stride = step * max(int(1 / canvas.frame().scale / step), 1)
    now, (lower, upper) = int(schedule.times[row]), schedule.range_for_dragging(row)
    wanted = now + direction * stride
    within = min(max(wanted, lower), upper)
    put_task_at(document, row, wanted if within == now else within)
