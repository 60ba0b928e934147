import threading
import weakref
from unittest.mock import Mock

import pytest
from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QApplication

from tests.plans import fair
from tests.ui.support import load, wait_solved
from tropigui import PlanError
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.runtime import worker as jobs
from tropigui.ui.runtime.worker import Worker


@pytest.fixture
def worker(document):
    return Worker(document)


def until_cancelled(ended):
    def work(progress):
        try:
            while True:
                progress(0.5)
                ended.wait(0.001)
        finally:
            ended.set()

    return work


def test_a_burst_runs_the_first_and_the_last_and_delivers_only_the_last(qtbot, worker):
    ran, results = [], []
    for number in range(20):
        worker.start(lambda _, n=number: ran.append(n) or threading.get_ident(), results.append)
    qtbot.waitUntil(lambda: not worker.busy)
    assert ran == [0, 19]
    assert len(results) == 1
    assert results[0] != threading.get_ident()


def test_a_job_reports_progress_and_can_be_interrupted(qtbot, worker):
    ended, results = threading.Event(), []
    with qtbot.waitSignal(worker.progressed, check_params_cb=lambda done: done == 0.5):
        worker.start(until_cancelled(ended), results.append)
    worker.interrupt()
    qtbot.waitUntil(lambda: not worker.busy)
    assert (ended.is_set(), results) == (True, [])


def test_a_cancelled_job_frees_what_it_held_without_a_collection(worker):
    held = []

    def work(progress):
        large = threading.Event()
        held.append(weakref.ref(large))
        until_cancelled(large)(progress)

    worker.start(work, print)
    worker.cancel_and_wait()
    assert held[0]() is None


def test_a_job_waits_for_a_busy_gui_thread_and_goes_on_when_that_is_free(
    qtbot, worker, monkeypatch
):
    monkeypatch.setattr(jobs, "_BUSY_SECONDS", -1)
    monkeypatch.setattr(jobs, "_LONGEST_PAUSE", 60)
    passed, results = threading.Event(), []
    worker.start(lambda progress: (progress(0.5), passed.set()), results.append)
    assert not passed.wait(0.1)
    qtbot.waitUntil(lambda: bool(results))


def test_destroying_the_owner_stops_the_job():
    owner, ended = QObject(), threading.Event()
    Worker(owner).start(until_cancelled(ended), print)
    owner.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    assert ended.wait(30)


def test_bad_input_goes_to_its_callback_and_a_bug_is_raised(qtbot, worker):
    def refuse(progress):
        raise PlanError("bad")

    errors = []
    worker.start(refuse, print, errors.append)
    qtbot.waitUntil(lambda: bool(errors))
    with qtbot.captureExceptions() as raised:
        worker.start(lambda _: 1 / 0, print, errors.append)
        qtbot.waitUntil(lambda: bool(raised))
    assert raised[0][0] is ZeroDivisionError
    assert list(map(str, errors)) == [
        "bad",
        "something went wrong inside TropiGUI (ZeroDivisionError)",
    ]


@pytest.mark.parametrize("fault", [EOFError, MemoryError, RuntimeError])
@pytest.mark.parametrize(
    "place",
    [
        "tropigui.ui.document.solver.solve",
        "tropigui.ui.document.solver.Solver._take",
        "tropigui.ui.runtime.worker._Run.start",
    ],
)
def test_no_fault_leaves_the_solver_unsettled(qtbot, document, monkeypatch, place, fault):
    with monkeypatch.context() as patch, qtbot.captureExceptions():
        patch.setattr(place, Mock(side_effect=fault))
        load(qtbot, document, fair())
    assert document.solver.error
    assert not document.solver.catching_up
    set_field(document, "tasks", 0, "duration", "3")
    wait_solved(qtbot, document)
    assert document.solver.current
