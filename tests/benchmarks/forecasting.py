"""In the whole window: from an edit to the fresh answer on risk, and what that costs an edit."""

from dataclasses import replace
from functools import partial
from itertools import count

from PySide6.QtWidgets import QApplication

from tests.benchmarks.timing import medians
from tests.plans import long_plan
from tests.running import open_window, settle, wait_while
from tropigui.analysis.risk.outlook import simulate
from tropigui.ui.document.commands.edits import set_field

SPREAD = (0.9, 1.3)
_numbers = count(1)


def edit(window):
    document = window.document
    set_field(document, "tasks", 0, "duration", str(10 + next(_numbers)))
    wait_while(lambda: document.solver.solving)


def in_risk_view(plan):
    window = open_window(plan)
    window.workspace.go_to("risk")
    settle(window)
    return window


def close(window):
    window.views["risk"].forecaster.job.forget()
    window.recovery.autosave.discard()
    window.hide()


def rows():
    window = in_risk_view(replace(long_plan(300), uncertainty=SPREAD))
    forecaster = window.views["risk"].forecaster

    def answer():
        edit(window)
        wait_while(lambda: not forecaster.is_final)
        QApplication.processEvents()

    (answered,) = medians(answer, rounds=15)
    assert (forecaster.fresh.finish == simulate(window.document.solver.current).finish).all()
    close(window)
    yield "edit to painted answer of 10,000 runs, 300 tasks, whole window", answered, None, None
    for tasks in (10_000, 100_000):
        plan = long_plan(tasks)
        windows = [in_risk_view(x) for x in (replace(plan, uncertainty=SPREAD), plan)]
        ours, bare = medians(*(partial(edit, window) for window in windows))
        for window in windows:
            close(window)
        work = f"edit to painted schedule, {tasks:,} uncertain tasks"
        yield work, ours, "the same plan without uncertainty", bare
