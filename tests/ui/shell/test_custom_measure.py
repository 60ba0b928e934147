"""A plan with a custom measure in the whole window."""

import pytest

import tropigui
from tests.plans import DAY
from tests.ui.support import PATIENCE_MS, load, wait_solved
from tropigui.plan import edits
from tropigui.support.assets import resource
from tropigui.ui.document.commands.move_task import put_task_at


@pytest.fixture
def theorem(qtbot, window):
    load(qtbot, window.document, tropigui.load(resource("examples", "theorem-1.tropi"))._data)
    return window.document


@pytest.mark.parametrize(("row", "day", "theta"), [(2, 7.5, 4.5), (3, 7, 5.5)])
def test_a_bar_is_put_inside_its_range_or_pushed_past_it(qtbot, theorem, row, day, theta):
    put_task_at(theorem, row, int(day * DAY))
    qtbot.waitUntil(lambda: not theorem.pushes.busy, timeout=PATIENCE_MS)
    wait_solved(qtbot, theorem)
    schedule = theorem.solver.current
    assert (schedule.start[row] / DAY, schedule.optimum.theta / DAY) == (day, theta)


def test_every_view_outlives_the_loss_of_the_cycle_and_undo_brings_it_back(qtbot, window, theorem):
    before = theorem.plan
    theorem.edit("Delete", edits.remove(before, [0, 1, 4]))
    wait_solved(qtbot, theorem)
    assert "hold no cycle" in theorem.solver.error and len(theorem.plan.measure) == 1
    for name in window.workspace.views:
        window.workspace.show_view(name)
        window.workspace.explain("problem")
        assert not window.grab().isNull()
    theorem.undo_stack.undo()
    wait_solved(qtbot, theorem)
    assert theorem.plan is before and theorem.solver.current.optimum.theta == 4.5 * DAY
