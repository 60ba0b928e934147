import threading
from decimal import Decimal

import pytest
from PySide6.QtCore import QLocale

from tests.plans import DAY, fair, make, task, with_loop
from tests.ui.support import load, wait_solved
from tropigui import PlanError
from tropigui.plan import edits
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.model.outline import with_paths
from tropigui.ui.document import fields, solver
from tropigui.ui.document.commands.edits import hold, set_field, slide
from tropigui.ui.document.commands.outline import move
from tropigui.ui.document.selection import Selection


@pytest.fixture(autouse=True)
def opened(qtbot, document):
    load(qtbot, document, fair())


@pytest.fixture
def gate(monkeypatch):
    """Solves wait until it is set."""
    gate, solve = threading.Event(), solver.solve
    monkeypatch.setattr(solver, "solve", lambda *given: gate.wait(30) and solve(*given))
    yield gate
    gate.set()


def test_the_old_schedule_stays_and_is_marked_while_a_solve_is_slow(qtbot, document, gate):
    old = document.solver.schedule
    set_field(document, "links", 0, "lag", "4")
    assert (document.solver.outdated, document.solver.current) == (False, None)
    qtbot.waitUntil(lambda: document.solver.outdated)
    assert document.solver.schedule is old
    slide(document, Decimal(1))
    gate.set()
    wait_solved(qtbot, document)
    assert [figures.theta for figures in document.solver.compared] == [5 * DAY, 7 * DAY]
    assert (document.solver.outdated, document.solver.current.start[0]) == (False, 4 * DAY)


def test_a_conflict_keeps_the_last_schedule_and_undo_ends_it(qtbot, document):
    document.edit("Loop", with_loop(document.plan))
    wait_solved(qtbot, document)
    assert document.solver.conflict.excess > 0
    assert (document.solver.outdated, document.solver.schedule.optimum.theta) == (True, 5 * DAY)
    document.undo_stack.undo()
    wait_solved(qtbot, document)
    assert (document.solver.conflict, document.undo_stack.isClean()) == (None, True)


def test_choosing_and_renaming_never_solve(document, gate):
    slide(document, Decimal(1))
    hold(document, 3, 2 * DAY)
    set_field(document, "tasks", 0, "name", "Marquee")
    schedule = document.solver.current
    assert (list(schedule.start / DAY), schedule.plan.tasks.name[0]) == ([2, 4, 7, 2], "Marquee")


def test_a_gesture_is_one_named_step_and_no_change_is_none(document):
    gesture = object()
    for at in ("0.2", "0.7"):
        slide(document, Decimal(at), gesture)
    set_field(document, "links", 0, "lag", "2d")
    set_field(document, "links", 0, "lag", "3")
    stack = document.undo_stack
    assert [stack.text(k) for k in range(stack.count())] == ["Move slider", "Set lag"]


def test_the_selection_survives_renaming_and_reordering(document):
    document.select(Selection.of(document.plan, [2, 0]))
    set_field(document, "tasks", 2, "id", "Z")
    move(document, down=True)
    assert "".join(document.plan.tasks.id) == "BDAZ"
    assert list(document.selection.task_rows_as_picked(document.plan)) == [3, 2]


@pytest.mark.parametrize(
    ("parts", "shown"),
    [
        ({"text": " TENT"}, "A"),
        ({"phase": "Site"}, "AB"),
        ({"group": "g"}, "D"),
        ({"critical": True}, "ABC"),
        ({"text": "e", "phase": "Site / Power"}, "B"),
    ],
)
def test_filters(qtbot, document, parts, shown):
    plan = edits.set_task_values(
        fair(objective="finish"),
        slice(None),
        sync_group=["", "", "", "g"],
        earliest_start=0,
    )
    plan = with_paths(plan, slice(None), ["Site", "Site / Power", "Sites", ""])
    load(qtbot, document, plan)
    document.set_filter(TaskFilter(**parts))
    assert "".join(plan.tasks.id[document.shown]) == shown


def test_neighbours_are_shown_and_so_is_a_task_added_meanwhile(document):
    document.set_filter(TaskFilter(neighbours_of=(document.plan.tasks.key[1],)))
    document.edit("Add", edits.add_tasks(document.plan))
    assert "".join(document.plan.tasks.id[document.shown]) == "ABC5"


def test_fields_follow_the_users_locale():
    plan = make([task("A")], calendar={"start": "2026-03-02"})

    def retyped(field, text):
        return fields.to_text(plan, field, fields.from_text(plan, field, text))

    assert retyped("latest_start", "3/4/2026") == "3 Apr 2026"
    QLocale.setDefault(QLocale("en_US"))
    assert retyped("latest_start", "3/4/2026") == "4 Mar 2026"
    QLocale.setDefault(QLocale("de_DE"))
    assert (retyped("duration", "1,125"), retyped("latest_start", "1,5")) == ("1,125d", "1,5d")
    with pytest.raises(PlanError, match="needs a calendar"):
        fields.from_text(fair(), "latest_start", "2026-03-04")
