import pytest

from tests.outlines import outline_of
from tests.plans import link, make, task
from tropigui.analysis.link_slack import critical_links
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.solve import solve


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("settings", [{}, {"calendar": {"start": "2027-03-04"}}])
def test_the_critical_links_are_those_that_drive_the_path_under_any_goal(objective, settings):
    tasks = [task("A", 2), task("B", 3), task("C", 1), task("short", 1)]
    settings = settings | {"measure": [{"from": "A", "to": "C"}, {"from": "C", "to": "A"}]}
    ends = [("A", "B"), ("B", "C"), ("A", "C"), ("A", "short"), ("short", "C")]
    plan = make(tasks, [link(*x, type="FS") for x in ends], objective=objective, **settings)
    assert critical_links(solve(plan)).tolist() == [0, 1]


def test_of_two_links_into_a_phase_the_later_is_critical():
    links = [link(*ends, type="FS") for ends in ("ab", "aP", "bP")]
    assert critical_links(solve(outline_of("a b P(c d)", links))).tolist() == [0, 2]
