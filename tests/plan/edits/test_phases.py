import random

import numpy as np
import pytest

from tests.outlines import end_of, link_names, outline_of, random_outline, shape
from tests.plans import DAY, link
from tests.seeds import seeds
from tropigui.plan.edits.phases import dissolved, extracted, indented, outdented, shifted, wrapped
from tropigui.plan.model import outline
from tropigui.plan.model.validation.plan_faults import check
from tropigui.schedule.solve import solve
from tropigui.support.errors import PlanError

EDITS = {
    "indent": indented,
    "outdent": outdented,
    "up": lambda plan, ends: shifted(plan, ends, down=False),
    "down": lambda plan, ends: shifted(plan, ends, down=True),
    "wrap": lambda plan, ends: wrapped(plan, ends, "N"),
    "dissolve": lambda plan, ends: dissolved(plan, ~ends[ends < 0]),
    "extract": extracted,
}


def edited(plan, edit, names):
    return EDITS[edit](plan, np.array([end_of(plan, name) for name in names.split()]))


@pytest.mark.parametrize(
    ("before", "edit", "names", "after"),
    [
        ("a b c d", "indent", "b c", "a(b c) d"),
        ("a b c d", "indent", "b d", "a(b) c(d)"),
        ("P(a) b c", "indent", "b", "P(a b) c"),
        ("P(a) Q(b) c", "indent", "Q b", "P(a Q(b)) c"),
        ("P(a b) c", "indent", "b c", "P(a(b) c)"),
        ("P(a b c) d", "outdent", "b", "P(a c) b d"),
        ("P(Q(a b) c)", "outdent", "b", "P(Q(a) b c)"),
        ("P(Q(a b) c)", "outdent", "b c", "P(Q(a) b) c"),
        ("x P(a b) y", "outdent", "a b", "x P a b y"),
        ("P(Q(a))", "outdent", "Q", "P Q(a)"),
        ("a P(b c) d", "up", "P", "P(b c) a d"),
        ("a P(b c) d", "down", "a", "P(b c) a d"),
        ("a P(b c) d", "up", "c", "a P(c b) d"),
        ("a P(b c) d", "up", "b", "a b P(c) d"),
        ("a P(b c) d", "down", "c", "a P(b) c d"),
        ("a P(b c) d", "up", "a", "a P(b c) d"),
        ("a P(b c) d", "wrap", "P d", "a N(P(b c) d)"),
        ("a P(b c) d", "wrap", "c", "a P(b N(c)) d"),
        ("P(a Q(b)) c", "dissolve", "P", "a Q(b) c"),
        ("P(a Q(b)) c", "dissolve", "P Q", "a b c"),
        ("P(a Q(b)) c", "extract", "Q c", "Q(b) c"),
    ],
)
def test_an_edit_gives_this_outline(before, edit, names, after):
    assert shape(edited(outline_of(before), edit, names)) == after


@pytest.mark.parametrize(
    ("edit", "name", "reason"),
    [
        ("indent", "a", "no row above a"),
        ("outdent", "P", "top level"),
        ("indent", "c", "inside it"),
    ],
)
def test_an_impossible_edit_says_why(edit, name, reason):
    with pytest.raises(PlanError, match=reason):
        edited(outline_of("P(a b) c", [link("P", "c", type="FS")]), edit, name)


def test_a_task_becomes_a_phase_and_back_with_its_links_and_notes():
    links = [link("x", "a", type="FS"), link("a", "y", 2, type="FS")]
    plan = outline_of("x a b y", links, {"a": {"notes": "Mind", "earliest_start": 4}})
    phased = edited(plan, "indent", "b")
    assert link_names(phased) == ["x>a", "a>y"] and phased.links.at_phase.all()
    assert (phased.phases.notes[0], phased.phases.earliest_start[0]) == ("Mind", 4 * DAY)
    again = edited(phased, "outdent", "b")
    assert (again.tasks, again.links) == (plan.tasks, plan.links)


@pytest.mark.parametrize(
    ("links", "fields"),
    [
        ([link("a", "c")], {}),
        ([link("c", "a", type="FF")], {}),
        ([link("c", "a", type="FS", max_lag=3)], {}),
        ([link("a", "b", type="FS")], {}),
        ([], {"sync_group": "G"}),
        ([], {"actual_start": 0}),
    ],
)
def test_a_task_that_would_lose_something_stays_inside_its_phase(links, fields):
    plan = outline_of("a b c", links, {"a": fields})
    result = edited(plan, "indent", "b")
    assert shape(result) == "a(a b) c" and result.links == plan.links


def test_a_dissolved_phase_leaves_the_same_schedule():
    links = [link("x", "P", 1, type="FS"), link("P", "y", 2, type="FS")]
    fields = {"P": {"earliest_start": 5}, "a": {"earliest_start": 7}, "b": {"duration": 4}}
    plan = outline_of("x P(a Q(b c)) y", links, fields, objective="finish")
    result = edited(plan, "dissolve", "P")
    assert (solve(result).start // DAY).tolist() == (solve(plan).start // DAY).tolist()
    assert sorted(link_names(result)) == ["Q>y", "a>y", "x>Q", "x>a"]


@pytest.mark.parametrize("seed", seeds(30))
def test_random_edits_lose_no_row_and_leave_a_sound_plan(seed):
    draw = random.Random(seed)
    plan = random_outline(draw, 10)
    for edit in draw.choices(["indent", "outdent", "up", "down", "wrap"], k=12):
        ends = draw.sample(range(-len(plan.phases), len(plan.tasks)), draw.randint(1, 3))
        try:
            result = check(EDITS[edit](plan, np.array(ends)))
        except PlanError as error:
            assert "no row above" in str(error) or "top level" in str(error)
            continue
        if edit in ("indent", "outdent"):
            assert {*plan.tasks.id, *plan.phases.id} <= {*result.tasks.id, *result.phases.id}
        else:
            assert sorted(result.tasks.id) == sorted(plan.tasks.id)
        if edit == "indent":
            words = [shape(x).replace("(", " ").replace(")", "").split() for x in (plan, result)]
            assert words[0] == words[1]
        plan = result


def test_outline_numbers_count_siblings():
    plan = outline_of("a P(b Q(c d)) e")
    places = outline.numbers(plan)
    numbers = [outline.number_text(plan, places, end_of(plan, name)) for name in "aPbQde"]
    assert numbers == ["1", "2", "2.1", "2.2", "2.2.2", "3"]
