"""The kernel against a count of the load at every moment, compiled and as plain Python."""

import numpy as np
import pytest

from tests.analysis.levelling.crews import crewed_record, shift_record
from tests.plans import make
from tests.seeds import seeds
from tropigui.analysis.levelling.formulation import Formulation
from tropigui.analysis.levelling.problem import Demands, Goal, OrderProblem, WeightedArcs
from tropigui.analysis.levelling.resource_chains import handovers
from tropigui.analysis.levelling.searches.cp_sat import ConstraintModel
from tropigui.analysis.levelling.searches.genetic import Breeder
from tropigui.analysis.levelling.searches.serial_generation import SerialGenerator
from tropigui.analysis.levelling.searches.serial_kernel import place
from tropigui.analysis.levelling.searches.windows import Window, closed_up
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve


def never(_):
    return False


def random_problem(seed, count=14):
    random = np.random.default_rng(seed)
    length = random.integers(1, 6, count)
    started = np.arange(count) < random.choice([0, 0, 3])
    tail, head = np.sort(random.choice(count, (2, count)), axis=0)
    tail, head = (end[(tail < head) & ~started[head]] for end in (tail, head))
    weight = length[tail] * random.integers(-1, 2, len(tail))
    capped = np.flatnonzero((random.random(len(tail)) < seed % 2 * 0.3) & ~started[tail])
    nodes = np.arange(count)
    arcs = WeightedArcs(
        np.r_[tail, head[capped], np.full(count, count)],
        np.r_[head, tail[capped], nodes],
        np.r_[weight, -weight[capped] - 25, random.integers(0, 4, count)],
    )
    capacity = random.integers(1, 9, random.choice([1, 3, 30]))
    use = random.integers(1, capacity + 1, (count, len(capacity)))
    node, resource = np.nonzero(random.random(use.shape) < random.choice([0.1, 0.6]))
    demands = Demands(node, resource, use[node, resource])
    firm = WeightedArcs(tail, head, weight).take(weight > 0)
    return OrderProblem(
        count, arcs, np.r_[length, 0], np.r_[started, False], firm, demands, capacity
    )


def fits(problem, times):
    demands = problem.demands
    begin, end = times[demands.node], times[demands.node] + problem.length[demands.node]
    for moment in range(end.max(initial=0)):
        working = (begin <= moment) & (moment < end)
        load = np.bincount(demands.resource, demands.amount * working, len(problem.capacity))
        if (load > problem.capacity).any():
            return False
    times = np.r_[times, 0]
    return (times[problem.arcs.head] >= times[problem.arcs.tail] + problem.arcs.weight).all()


@pytest.mark.parametrize("compiled", [False, True])
def test_any_priorities_give_a_schedule_that_fits(compiled, monkeypatch):
    place.compiled() if compiled else monkeypatch.setattr(place, "runs_compiled", never)
    placed = 0
    for seed in range(60):
        problem = random_problem(seed)
        priorities = np.random.default_rng(seed).random((4, problem.origin))
        generator = SerialGenerator(problem, np.zeros(1, np.int64), backwards=False, hubs=False)
        times, short = generator.place(priorities - problem.started[:-1], problem.earliest)
        assert problem.cyclic or not short.any()
        for row in times[short == 0]:
            assert fits(problem, row), seed
            assert handovers(problem, row) is not None
            placed += 1
            if not problem.cyclic:
                for node in range(problem.origin):
                    assert not fits(problem, row - (np.arange(len(row)) == node)), seed
    assert placed > 200


@pytest.mark.parametrize("backwards", [False, True])
def test_work_is_placed_on_its_own_clock_as_the_solver_would(backwards):
    """With nothing to share, placing gives the solver's earliest schedule, or else its latest."""
    for seed in seeds(60):
        record = shift_record(seed, 7) | {"objective": "finish"}
        record["resources"] = [x | {"capacity": 99} for x in record["resources"]]
        if not isinstance(schedule := solve(make(**record)), Schedule):
            continue
        formulation, optimum = Formulation(schedule.plan, tuple(Goal)), schedule.optimum
        problem, rows = formulation.problem, np.arange(7)
        nodes = [formulation.node_of(row) for row in rows]
        generator = SerialGenerator(problem, np.zeros(1, np.int64), backwards, False, patience=50)
        floors = np.zeros(problem.origin, np.int64)
        if backwards:
            floors[:] = -optimum.soonest
            expected = -schedule.timeline.instants(optimum.latest, rows, True)
        else:
            floors[nodes] = schedule.timeline.instants(optimum.lower, rows, False)
            expected = schedule.timeline.instants(optimum.earliest, rows, False)
        times, short = generator.place(np.zeros((1, problem.origin)), floors)
        assert not short[0] and times[0, nodes].tolist() == expected.tolist(), seed


def test_a_window_ordered_anew_still_fits_and_never_ends_later():
    shortened = 0
    for seed in seeds(45):
        problem, random = random_problem(seed, 24), np.random.default_rng(seed)
        generator = SerialGenerator(problem, np.zeros(1, np.int64), backwards=False, hubs=False)
        (times,), short = generator.place(random.random((1, 24)), problem.earliest)
        if short.any():
            continue
        window, found = Window(problem, times, int(random.integers(19)), 6), []
        model = ConstraintModel(window.problem, 1, {})
        model.minimise(Goal.FINISH, 0)
        model.solve(20, 1, found.append)
        joined = window.joined(found[-1])
        gain = problem.finishes(times).max() - problem.finishes(joined).max()
        assert fits(problem, joined) and gain >= window.times[-1] - found[-1][-1] >= 0, seed
        closed = closed_up(problem, joined)
        assert fits(problem, closed) and (closed <= joined).all(), seed
        shortened += gain > 0
    assert shortened


def test_times_that_overload_give_no_links():
    problem = next(p for p in map(random_problem, range(9)) if not fits(p, p.earliest))
    assert handovers(problem, problem.earliest) is None


def test_bumping_stays_within_the_profile(monkeypatch):
    monkeypatch.setattr(place, "runs_compiled", never)  # Plain Python checks every index.
    plan = make(**crewed_record(18, 12, ["lags", "progress", "groups"]))
    problem = Formulation(plan, tuple(Goal)).problem
    assert problem.cyclic
    breeder = Breeder(problem, np.zeros(1, np.int64))
    brood = breeder.founders(20)
    for _ in range(8):
        brood.adopt(breeder.children(brood))
    assert handovers(problem, brood.best()) is not None
