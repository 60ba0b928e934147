"""A milestone at a break. Work of five days ends on Friday 5 March, and Monday is the 8th."""

import pytest

import tropigui
from tests.plans import link, task

FRIDAY, MONDAY = "2027-03-05T17:00", "2027-03-08T08:00"
WORK = [task("A", 5), task("B", 1), task("C", 1)]
FINISH, START = link("A", "M", type="FS"), link("B", "M", type="SS")


def shown(links, *further, phases=(), **fields):
    tasks = [*WORK, task("M", 0, **fields), *further]
    plan = tropigui.Plan(
        tasks,
        [link("A", "B", type="FS"), *links],
        phases=list(phases),
        calendar={"start": "2027-03-01"},
        objective="finish",
    )
    return {x["id"]: x["start_date"] for x in tropigui.solve(plan).to_dict()["tasks"]}


@pytest.mark.parametrize(
    ("links", "fields", "expected"),
    [
        ([FINISH], {}, FRIDAY),
        ([START], {}, MONDAY),
        ([FINISH, START], {}, MONDAY),
        ([FINISH, link("C", "M", type="SS")], {}, FRIDAY),
        ([link("A", "M", 5, type="SS")], {}, MONDAY),
        ([FINISH], {"milestone_at": "start"}, MONDAY),
        ([START], {"milestone_at": "finish"}, FRIDAY),
        ([START], {"latest_finish": "2027-03-05"}, FRIDAY),
        ([FINISH], {"earliest_start": "2027-03-08", "milestone_at": "finish"}, MONDAY),
    ],
)
def test_a_milestone_is_dated_at_what_drives_it(links, fields, expected):
    assert shown(links, **fields)["M"] == expected


@pytest.mark.parametrize(("first", "expected"), [(FINISH, FRIDAY), (START, MONDAY)])
def test_a_milestone_takes_the_side_of_the_one_that_it_follows(first, expected):
    for kind in ("FS", "SS"):
        assert shown([first, link("M", "N", type=kind)], task("N", 0))["N"] == expected
    phases, inner = [{"id": "P"}, {"id": "Q"}], task("N", 0, parent="Q")
    assert (
        shown([first, link("P", "Q", type="FS")], inner, phases=phases, parent="P")["N"] == expected
    )


def test_on_several_clocks_a_start_milestone_waits_and_its_successors_with_it():
    links, cure = [FINISH, link("M", "Cure", type="FS")], task("Cure", "1ed")
    for side, expected in ((None, FRIDAY), ("finish", FRIDAY), ("start", MONDAY)):
        found = shown(links, cure, milestone_at=side)
        assert (found["M"], found["Cure"]) == (expected, expected)
