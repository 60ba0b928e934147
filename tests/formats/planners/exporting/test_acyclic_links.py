import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tests.formats.planners.files import schedule_of
from tests.plans import long_plan
from tests.seeds import seeds
from tropigui.formats.planners.exporting import acyclic_links
from tropigui.formats.planners.exporting.acyclic_links import holdable
from tropigui.formats.result_json import result_dict
from tropigui.support.cancellation import unwatched


@pytest.mark.parametrize("seed", seeds(40))
def test_agrees_with_a_table_of_what_reaches_what(seed):
    rng = np.random.default_rng(seed)
    count = 12
    tail, head, weight = rng.integers(count, size=(3, 2 * seed))
    reaches, pairs, wanted = np.eye(count, dtype=bool), set(), np.zeros(len(tail), bool)
    for k in sorted(range(len(tail)), key=lambda k: -weight[k]):
        if (tail[k], head[k]) not in pairs and not reaches[head[k], tail[k]]:
            wanted[k] = True
            reaches |= np.outer(reaches[:, tail[k]], reaches[head[k]])
        pairs.add((tail[k], head[k]))
    assert list(holdable(rng.permutation(count), tail, head, weight - 5, unwatched)) == list(wanted)


def parts(count, tail, head):
    graph = coo_array((np.ones(len(tail)), (tail, head)), (count, count))
    return connected_components(graph, connection="strong")[1]


def test_without_an_allowance_only_arcs_on_cycles_go_and_no_cycle_stays(monkeypatch):
    monkeypatch.setattr(acyclic_links, "_FIRST_ALLOWANCE", -(10**9))
    rng = np.random.default_rng(0)
    tail, head = np.divmod(rng.choice(200**2, 300, replace=False), 200)
    kept = holdable(rng.permutation(200), tail, head, rng.integers(-5, 5, 300), unwatched)
    part = parts(200, tail, head)
    assert kept[part[tail] != part[head]].all()
    assert len(set(part)) < len(set(parts(200, tail[kept], head[kept]))) == 200


def test_a_long_plan_needs_no_more_than_each_arcs_own_allowance(monkeypatch):
    plan = long_plan(5000)
    start = np.array([task["start"] for task in result_dict(schedule_of(plan))["tasks"]])
    arcs = (start, plan.links.source, plan.links.target, plan.links.lag, unwatched)
    monkeypatch.setattr(acyclic_links, "_FIRST_ALLOWANCE", 0)
    frugal = holdable(*arcs)
    monkeypatch.setattr(acyclic_links, "_FIRST_ALLOWANCE", 10**12)
    assert (frugal == holdable(*arcs)).all()
