import random
import weakref
from dataclasses import replace

import numpy as np
import pytest

from tests.plans import fair, long_plan
from tests.seeds import seeds
from tests.ui.support import load, wait_solved
from tropigui.plan import edits
from tropigui.plan.model.fields import Tasks
from tropigui.plan.model.plan_data import PlanData
from tropigui.ui.document import history
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.runtime.memory import added_bytes

ROOM = 20


@pytest.fixture(autouse=True)
def little_room(monkeypatch):
    monkeypatch.setattr(history, "_MOST_BYTES", ROOM * history._LEAST_STEP_BYTES)


def rename(document, name, gesture=None):
    document.edit(name, edits.set_task_values(document.plan, 0, name=name), gesture)


@pytest.mark.parametrize("seed", seeds(5))
def test_undo_redo_and_the_clean_state_agree_with_a_list(qtbot, document, seed):
    load(qtbot, document, fair())
    dice, stack = random.Random(seed), document.undo_stack
    plans, at, saved = [document.plan], 0, document.plan
    told, changes = [True], []
    stack.cleanChanged.connect(told.append)
    document.changed.connect(changes.append)
    for number in range(400):
        roll, changes[:] = dice.random(), []
        if roll < 0.85:
            least = min(stack.index() + 1, 10)
            rename(document, str(number))
            plans[at + 1 :], at = [document.plan], at + 1
            assert (stack.undoText(), len(changes)) == (str(number), 1)
            assert least <= stack.count() <= ROOM
        elif roll < 0.93:
            stack.setClean()
            saved = document.plan
        else:
            index = dice.randint(0, stack.count())
            at += index - stack.index()
            stack.setIndex(index)
        assert document.plan is plans[at]
        assert stack.isClean() == told[-1] == (document.plan is saved)


def test_the_oldest_step_left_is_not_taken_for_the_saved_plan(qtbot, document):
    load(qtbot, document, fair())
    rename(document, "first")
    first = weakref.ref(document.plan)
    for number in range(3 * ROOM):
        rename(document, str(number))
    wait_solved(qtbot, document)
    assert first() is None
    document.undo_stack.setIndex(0)
    assert not document.undo_stack.isClean()


def test_a_gesture_stays_one_step_while_old_ones_go(qtbot, document):
    load(qtbot, document, fair())
    for number in range(2 * ROOM):
        before, gesture = document.plan, object()
        for part in "abc":
            rename(document, f"{number}{part}", gesture)
        assert document.plan.tasks.name[0] == f"{number}c"
        document.undo_stack.undo()
        assert document.plan is before
        document.undo_stack.redo()


def test_a_new_plan_lets_go_of_every_earlier_one(qtbot, window):
    document, columns = window.document, []
    load(qtbot, document, long_plan(50))
    for days in "3456":
        set_field(document, "tasks", slice(None), "duration", days)
        columns.append(weakref.ref(document.plan.tasks.duration))
        wait_solved(qtbot, document)
    assert len({id(column()) for column in columns}) == 4
    load(qtbot, document, PlanData())
    qtbot.waitUntil(lambda: not any(column() is not None for column in columns))


def test_an_edit_costs_what_it_does_not_share():
    plan = long_plan(2000)
    assert added_bytes(plan, replace(plan, name="Other")) < 500
    assert 16_000 < added_bytes(plan, edits.set_task_values(plan, 0, duration=1)) < 17_000
    assert added_bytes(PlanData(), PlanData(Tasks.of(2000))) < 20_000, "only the keys take room"
    notes = np.array([f"{row:1000}" for row in range(2000)], object)
    noted = edits.set_task_values(plan, slice(None), notes=notes)
    assert added_bytes(plan, noted) == pytest.approx(2_100_000, rel=0.05)
    assert added_bytes(noted, edits.set_task_values(noted, 0, notes="Short")) < 17_000
