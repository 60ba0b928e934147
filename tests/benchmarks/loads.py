"""One painted step of the slider in the whole window, with the load chart and without resources."""

import statistics
import time
from dataclasses import replace
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.benchmarks.levelling import large_plan
from tests.benchmarks.timing import seconds
from tests.plans import DAY
from tropigui.plan.model.fields import Resources
from tropigui.ui.document.commands.edits import slide
from tropigui.ui.shell.window import MainWindow


def opened(plan, view="resources"):
    window = MainWindow()
    window.resize(1280, 800)
    window.show()
    window.document.reset(plan)
    window.workspace.go_to(view)
    meter, wanted = window.views["resources"].meter, bool(len(plan.resources))
    while window.document.solver.solving or bool(meter.usage) != wanted:
        QApplication.processEvents()
        time.sleep(0.002)
    window.workspace.gantt.zoom_to_fit()
    QApplication.processEvents()
    return window


def step(window, at):
    slide(window.document, at, gesture=window)
    QApplication.processEvents()


def rows():
    crewed = replace(large_plan(calendar={"start": "2027-03-01"}), tolerance=50 * DAY)
    tasks = crewed.tasks.with_values(slice(None), uses=frozenset())
    windows = [
        opened(plan) for plan in (crewed, replace(crewed, tasks=tasks, resources=Resources.of()))
    ]
    times, views, pictures = [], windows[0].views["resources"], set()
    for at in range(1, 30):
        times.append([seconds(partial(step, window, Decimal(at) / 32)) for window in windows])
        image = views.load_chart.grab().toImage()
        pictures.add(bytes(image.constBits()))
    assert len(pictures) == len(times), "the load chart did not follow the slider"
    for window in windows:
        window.recovery.autosave.discard()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    ours, bare = (statistics.median(each) for each in zip(*times[4:], strict=True))
    work = "one slider step with the load chart, 10,000 tasks, 50 resources"
    yield work, ours, "the same plan without resources", bare
