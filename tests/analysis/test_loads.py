from tests.analysis.levelling.crews import crewed_record
from tests.plans import make
from tropigui.analysis.loads import loads_of
from tropigui.plan.model.resources import Assignments
from tropigui.schedule.solve import solve


def test_a_use_is_in_an_overload_if_a_count_at_some_moment_of_it_says_so():
    seen = set()
    for seed in range(20):
        record = crewed_record(seed, 7)
        record["tasks"][seed % 7]["duration"] = 0
        schedule = solve(plan := make(**record))
        demand = Assignments.of(plan)
        begin, end = schedule.start[demand.task], schedule.finish[demand.task]
        expected = begin < 0
        for moment, resource in zip(begin, demand.resource, strict=True):
            held = (demand.resource == resource) & (begin <= moment) & (moment < end)
            expected |= held & (demand.amount[held].sum() > plan.resources.capacity[resource])
        assert loads_of(schedule, demand).in_overload.tolist() == expected.tolist()
        seen.update(expected.tolist())
    assert seen == {True, False}
