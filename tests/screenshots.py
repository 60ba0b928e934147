"""Retake the manual's pictures: `python -m tests.screenshots [FOLDER]`."""

import os
import sys
import tempfile
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QDialog

from tests.plans import fair
from tests.running import application, open_window, settle, wait_while
from tropigui.formats.options import ReadOptions
from tropigui.plan.edits.own_columns import with_column_added
from tropigui.plan.model.layouts import TaskFilter
from tropigui.support.assets import resource
from tropigui.ui import theme
from tropigui.ui.dialogs.calendar.dialog import CalendarDialog
from tropigui.ui.document.commands.edits import set_deadline, set_field, slide
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.views.progress.tracker import Tracker

ROOF = b"""Roof repair
Name,Days,Predecessors,Who,Permit
Raise scaffold,2,,Scaffolders,HW-114
Strip roof,3,Raise scaffold,Roofers,
Lay felt,1,Strip roof,Roofers,
Tile,4,Lay felt,Roofers,
Fit gutters,2,Lay felt,Plumber,
Strike scaffold,1,Tile; Fit gutters,Scaffolders,HW-114
"""


def come_to_rest(window):
    """Views start their jobs after a pause, so one quiet moment is not yet the end."""
    for _ in range(2):
        pause = QEventLoop()
        QTimer.singleShot(200, pause.quit)
        pause.exec()
        settle(window)
        wait_while(lambda: any(worker.busy for worker in window.findChildren(Worker)))


def open_example(window, name, view="plan", mode=None):
    window.document.undo_stack.setClean()
    window.files.open_example(resource("examples", f"{name}.tropi"))
    settle(window)
    if mode:
        window.workspace.choose_mode(mode)
    window.workspace.show_view(view)


def first_plan(window):
    yield "start", window
    window.document.reset(replace(fair(), name="Village fair"))
    settle(window)
    set_deadline(window.document, "6")
    window.workspace.explain("problem")
    yield "conflict", window


def plan_view(window):
    document, workspace = window.document, window.workspace
    open_example(window, "clinic-opening")
    slide(document, Decimal("0.4"))
    yield "solved", window
    open_example(window, "shop-relaunch", mode="graph")
    yield "graph", window
    workspace.choose_mode("schedule")
    yield "sheet", window
    workspace.choose_mode("both")
    document.set_folded(frozenset({int(document.plan.phases.key[-1])}))
    yield "phases", window
    document.set_folded(frozenset())
    workspace.choose_mode("schedule")
    document.edit("", with_column_added(document.plan, "Shop", "text"))
    for shop, rows in {"Harbour": [1, 5], "Market": [2, 6], "Station": [3, 7]}.items():
        set_field(document, "tasks", rows, "values:Shop", shop)
    document.order.group("values:Shop")
    document.set_filter(TaskFilter(text="Re"))
    yield "filters", window
    open_example(window, "banquet-service", mode="schedule")
    workspace.explain("theta")
    yield "together", window
    open_example(window, "shop-relaunch", mode="schedule")
    set_deadline(document, "2027-03-19")
    workspace.explain("problem")
    yield "late", window


def other_views(window):
    for view, example in {
        "resources": "footbridge",
        "cost": "bakery-refit",
        "risk": "shop-relaunch",
        "maths": "lemma-2",
    }.items():
        open_example(window, example, view)
        yield view, window
    open_example(window, "shop-relaunch", "progress")
    tracker = window.findChild(Tracker)
    tracker.keep_baseline("Agreed")
    come_to_rest(window)
    set_field(window.document, "tasks", [0], "actual_start", "2027-03-02")
    set_field(window.document, "tasks", [0], "actual_finish", "2027-03-08")
    tracker.set_status_date("2027-03-11")
    yield "progress", window


def dialogs(window):
    open_example(window, "shop-relaunch", mode="schedule")
    for name, bring_up in {
        "calendar": lambda: CalendarDialog(window.document, window).open(),
        "printing": lambda: window.exports.print_view("gantt"),
        "import": lambda: window.files.preview_table(ROOF, ReadOptions(), print),
    }.items():
        bring_up()
        come_to_rest(window)
        (dialog,) = [each for each in window.findChildren(QDialog) if each.isVisible()]
        yield name, dialog
        dialog.reject()


def dark_theme(window):
    theme.choose_mode("dark")
    open_example(window, "shop-relaunch", mode="schedule")
    window.document.select(Selection.of(window.document.plan, 5))
    window.workspace.show_inspector(True)
    yield "dark", window


def save_small(image, path):
    """Keep the commonest colours, which a flat window has few of, as a palette."""
    pixels = np.frombuffer(image.convertToFormat(QImage.Format_RGB32).constBits().tobytes(), "u4")
    colours, counts = np.unique(pixels, return_counts=True)
    coarse = colours & 0xE0E0E0
    by_count = np.argsort(-counts, kind="stable")
    one_of_each_hue = by_count[np.sort(np.unique(coarse[by_count], return_index=True)[1])]
    palette = list(dict.fromkeys(colours[[*by_count[:64], *one_of_each_hue]].tolist()))[:256]
    assert image.convertToFormat(QImage.Format_Indexed8, palette, Qt.ThresholdDither).save(path)


def main(folder):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home, application(home):
        window = open_window()
        window.resize(1280, 720)
        for scenes in (first_plan, plan_view, other_views, dialogs, dark_theme):
            for name, widget in scenes(window):
                come_to_rest(window)
                save_small(widget.grab().toImage(), str(folder / f"{name}.png"))
        window.recovery.autosave.discard()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "docs" / "images")
