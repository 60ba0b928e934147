from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from tests.plans import link, make, task
from tropigui.plan import edits
from tropigui.plan.edits.calendar import with_calendar
from tropigui.plan.edits.cut_and_paste import Cut
from tropigui.plan.model.validation.plan_faults import check


def site():
    """It has something in every part of a plan."""
    dates = ["2027-03-01T08:00", "2027-03-02T17:00"]
    return make(
        [
            task("A", parent="P", actual_start="2027-03-01", remaining=1, sync_group="g"),
            task("B", parent="Q", uses={"crane": 1}, calendar="Roofer", position=[5, 7]),
            task("C", parent="Q", uses={"crane": 0.5}, sync_group="h", notes="Mind"),
            task("D", latest_finish="2027-06-01", sync_group="h"),
            task("5"),
        ],
        [
            link("A", "B", 1, max_lag=9),
            link("Q", "D", type="FS"),
            link("B", "C", type="FS", resource="crane"),
            link("5", "P", type="FS", ignored=True),
            link("D", "5", "2ed"),
        ],
        calendar={"start": "2027-03-01"},
        calendars={"Roofer": {"hours": {"mon": ["07:00-15:00"]}}},
        phases=[{"id": "P", "name": "Build"}, {"id": "Q", "name": "Roof", "parent": "P"}],
        resources=[{"id": "crane"}],
        group_limits={"g": {"makespan": 9}, "h": {"makespan": 30}},
        baselines=[{"name": "Agreed", "tasks": {"A": dates, "5": dates}}],
        choice={"held": {"C": "2027-03-09T08:00"}},
    )


def cut_of(plan, rows, link_rows=()):
    return Cut(plan, edits.remove(plan, rows, link_rows))


def pairs(plan):
    ends = zip(plan.links.source, plan.links.target, strict=True)
    return [plan.id_at(source) + plan.id_at(target) for source, target in ends]


@pytest.mark.parametrize("count", range(1, 6))
def test_a_cut_and_a_paste_only_change_the_order(count):
    plan = site()
    for rows in map(np.array, combinations(range(5), count)):
        cut, others = cut_of(plan, rows), np.delete(np.arange(5), rows)
        for row in range(len(others) + 1):
            moved, lost = cut.put_back(cut.after, row)
            wanted = edits.pick_tasks(plan, np.r_[others[:row], rows, others[row:]])
            assert (moved, lost) == (wanted, 0)
            for part in ("tasks", "links", "phases"):
                assert (getattr(moved, part).key == getattr(wanted, part).key).all()
            assert cut.is_out_of(cut.after) and not cut.is_out_of(moved)


def test_a_link_whose_other_end_has_gone_is_counted_and_a_deleted_link_stays_away():
    cut = cut_of(site(), [1], link_rows=[4])
    moved, lost = cut.put_back(edits.remove(cut.after, [0]), 0)
    assert (pairs(check(moved)), lost) == (["QD", "BC", "5P"], 1)


def test_an_id_that_was_taken_meanwhile_yields_and_the_baseline_follows():
    cut = cut_of(site(), [4])
    moved, _ = cut.put_back(edits.add_tasks(cut.after, id="5"), 5)
    new_id = check(moved).tasks.id[5]
    assert (moved.tasks.name[5], pairs(moved)[-1]) == ("5", f"D{new_id}")
    assert list(moved.baselines[0].dates.id) == ["A", new_id]


def test_resources_and_calendars_are_followed_or_brought_back():
    cut = cut_of(site(), [1, 2])
    renamed = edits.set_values(cut.after, "resources", 0, id="hoist")
    moved = check(cut.put_back(renamed, 0)[0])
    assert (moved.tasks.uses[0], moved.links.resource[2]) == ({("hoist", 100)}, "hoist")
    bare = replace(cut.after, resources=cut.after.resources.take(slice(0)), calendars={})
    assert cut.put_back(bare, 1)[0] == cut.before


def test_the_calendar_may_go_meanwhile():
    cut = cut_of(site(), [3])
    moved, lost = cut.put_back(with_calendar(cut.after, None), 3)
    assert (check(moved).calendar, lost, pairs(moved)) == (None, 0, pairs(cut.before))


def test_a_link_is_not_put_back_between_a_phase_and_what_is_now_inside_it():
    plan = make(
        [task("A", parent="P"), task("B", parent="Q"), task("C", parent="Q")],
        [link("B", "P", type="FS")],
        phases=[{"id": "P"}, {"id": "Q"}],
    )
    cut = cut_of(plan, [1])
    moved, lost = cut.put_back(edits.set_values(cut.after, "phases", 1, parent=0), 1)
    assert (pairs(check(moved)), lost) == ([], 1)
