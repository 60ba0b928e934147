"""In the whole window: from an edit to the painted new schedule, and one step of the slider."""

from itertools import count

from PySide6.QtWidgets import QApplication, QSlider

from tests.benchmarks.timing import medians
from tests.plans import long_record, outlined
from tests.running import open_window, settle
from tropigui.plan.records.read import read_plan
from tropigui.schedule.solve import solve
from tropigui.ui.document.commands.edits import set_field


def rows():
    record = long_record(10_000)
    yield from measure(read_plan(record), "")
    yield from measure(read_plan(outlined(record)), ", in an outline five deep")
    yield from measure(read_plan(long_record(100_000)), "")


def measure(plan, kind):
    window = open_window(plan)
    window.document.set_folded(frozenset())
    settle(window)
    document, numbers = window.document, count(1)
    slider = window.findChild(QSlider, "scheduleSlider")
    link = document.solver.result.optimum.chain.link_rows[0]

    def edit():
        set_field(document, "links", link, "lag", str(-next(numbers)))
        settle(window)

    def slide():
        slider.setValue(next(numbers) * 7 % 1000)
        QApplication.processEvents()

    (edited,), (slid,) = medians(edit, rounds=21), medians(slide, rounds=21)
    assert document.solver.current.optimum.theta == solve(document.plan).optimum.theta
    window.recovery.autosave.discard()
    window.hide()
    where = f"{len(plan.tasks):,} tasks, whole window{kind}"
    yield f"edit to painted schedule, {where}", edited, None, None
    yield f"slider step, painted, {where}", slid, None, None
