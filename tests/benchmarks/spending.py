"""One painted step of the slider in the Cost view, with the spending chart and without it."""

import statistics
from dataclasses import replace
from decimal import Decimal
from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from tests.benchmarks.loads import opened, step
from tests.benchmarks.timing import seconds
from tests.plans import DAY, long_record
from tropigui.plan.model.fields import MONEY
from tropigui.plan.records.read import read_plan


def rows():
    plan = read_plan({**long_record(10_000), "calendar": {"start": "2027-03-01"}})
    tasks = plan.tasks.with_values(slice(None), fixed_cost=250 * MONEY)
    plan = replace(plan, tasks=tasks, overhead=100 * MONEY, tolerance=50 * DAY)
    windows = [opened(plan, "cost") for _ in range(2)]
    # The second keeps the chart's place, so that both paint as many bars.
    chart, unpainted = (window.views["cost"].chart for window in windows)
    unpainted.setUpdatesEnabled(False)
    times, pictures = [], set()
    for at in range(1, 30):
        times.append([seconds(partial(step, window, Decimal(at) / 32)) for window in windows])
        image = chart.grab().toImage()
        pictures.add(bytes(image.constBits()))
    assert len(pictures) == len(times), "the spending chart did not follow the slider"
    for window in windows:
        window.recovery.autosave.discard()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    ours, bare = (statistics.median(each) for each in zip(*times[4:], strict=True))
    yield "one slider step with the spending chart, 10,000 tasks", ours, "without the chart", bare
