"""Late plans, and plans with many sync groups."""

import threading
from decimal import Decimal

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject

from tests.plans import DAY, fair, link, long_plan, make, task
from tests.ui.support import PATIENCE_MS, load, wait_solved
from tropigui.plan.edits.calendar import with_holds
from tropigui.schedule import schedule
from tropigui.ui.document import solver as solver_module
from tropigui.ui.document.commands.edits import release, set_field, slide


def test_a_late_plan_has_a_schedule_straight_after_opening(qtbot, document):
    load(qtbot, document, fair(deadline=5))
    solver = document.solver
    assert solver.conflict and not solver.outdated
    assert solver.current.finish.max() == 7 * DAY
    before = solver.current.start.tolist()
    slide(document, Decimal(1))
    assert not solver.solving and solver.current.start.tolist() != before


def test_the_second_group_asks_for_each_to_be_tight_in_the_same_step(qtbot, document):
    load(qtbot, document, fair())
    set_field(document, "tasks", [0, 1], "sync_group", "One")
    assert document.plan.tighten == "worst"
    set_field(document, "tasks", [2, 3], "sync_group", "Two")
    assert document.plan.tighten == "each"
    document.undo_stack.undo()
    assert (document.plan.tighten, document.undo_stack.index()) == ("worst", 1)


def test_a_quick_answer_arrives_before_the_edit_is_painted(qtbot, window, monkeypatch):
    monkeypatch.setattr(solver_module, "_FRAME_MS", PATIENCE_MS)
    document, solving = window.document, []
    load(qtbot, document, fair())

    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Paint:
                solving.append(document.solver.solving)
            return False

    window.workspace.graph.installEventFilter(Watcher(window))
    set_field(document, "tasks", 0, "duration", "9")
    assert document.solver.solving
    qtbot.waitUntil(lambda: bool(solving))
    assert not any(solving)


@pytest.fixture
def slow_tightening(monkeypatch):
    gate, solve = threading.Event(), solver_module.solve

    def gated(plan, progress):
        while plan.tighten == "each" and not gate.wait(0.002):
            progress(0.5)
        return solve(plan, progress)

    monkeypatch.setattr(solver_module, "solve", gated)
    monkeypatch.setattr(solver_module, "_TIGHTENED_AT_ONCE", 0)
    return gate


def test_the_worst_group_comes_first_and_the_rest_can_be_cancelled(
    qtbot, document, slow_tightening
):
    tasks = [task(name, sync_group=name[0]) for name in ("a1", "a2", "b1", "b2")]
    load(qtbot, document, make(tasks, [link("a1", "a2", 4), link("b1", "b2", 1)], tighten="each"))
    solver = document.solver
    assert solver.current.optimum.thetas.tolist() == [4 * DAY, 4 * DAY]
    assert solver.untightened and solver.tightener.busy
    solver.tightener.interrupt()
    qtbot.waitUntil(lambda: not solver.tightener.busy)
    assert solver.untightened and solver.current
    solver.tighten()
    slide(document, Decimal(1))
    slow_tightening.set()
    qtbot.waitUntil(lambda: not solver.untightened)
    wait_solved(qtbot, document)
    assert solver.current.optimum.thetas.tolist() == [4 * DAY, DAY]
    assert solver.current.plan is document.plan


def test_very_many_holds_are_fitted_on_the_worker(qtbot, document, monkeypatch):
    load(qtbot, document, plan := long_plan(4000))
    optimum, rows = document.solver.current.optimum, np.arange(4000)
    load(
        qtbot,
        document,
        with_holds(plan, rows, np.where(rows % 2, optimum.earliest, optimum.latest)),
    )
    assert len(document.solver.current.holds.suspended) > 100
    threads, fit = [], schedule.apply_holds

    def watched(*arguments, **options):
        threads.append(threading.current_thread())
        return fit(*arguments, **options)

    monkeypatch.setattr(schedule, "apply_holds", watched)
    release(document, [5])
    wait_solved(qtbot, document)
    assert threads and threading.main_thread() not in threads
