"""The cost curve beside one linear program for each day, and simulation beside plain NumPy."""

from collections import defaultdict
from functools import partial
from importlib.util import find_spec

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

import tropigui
from tests.benchmarks.timing import medians, seconds
from tests.plans import link, task

RUNS = 10_000
WEEK = ("mon", "tue", "wed", "thu", "fri", "sat")
CALENDARS = {
    "six days": {"hours": {day: ["07:00-15:00"] for day in WEEK}},
    "late": {"hours": {day: ["12:00-20:00"] for day in WEEK[1:]}},
}


def network(count):
    """Each task follows one or two of the sixty before it, and may lose half its duration."""
    random = np.random.default_rng(count)
    durations, prices = random.integers(2, 12, count), random.integers(50, 900, count)
    pairs = {
        (int(k - random.integers(1, min(k, 60) + 1)), k)
        for k in range(20, count)
        for _ in range(random.integers(1, 3))
    }
    return durations, prices, sorted(pairs, key=lambda pair: pair[1])


def plan_of(durations, prices, pairs, calendars=(None,)):
    tasks = [
        task(str(k), d, shortest=d // 2, rush_cost=c, calendar=calendars[k % len(calendars)])
        for k, (d, c) in enumerate(zip(durations.tolist(), prices.tolist(), strict=True))
    ]
    links = [link(str(a), str(b), type="FS") for a, b in pairs]
    dates = {"calendar": {"start": "2027-03-01"}, "calendars": CALENDARS}
    return tropigui.Plan(tasks, links, objective="finish", uncertainty=[0.9, 1.3], **dates)


def cost_by_highs(durations, prices, pairs, by):
    """The unknowns are the starts, and then the cuts."""
    count, (before, after) = len(durations), np.array(pairs).T
    tails, rows = np.r_[before, 0:count], np.arange(len(pairs) + count)
    places = np.r_[rows, rows, rows[: len(pairs)]], np.r_[tails, tails + count, after]
    matrix = csr_array((np.r_[rows * 0 + 1, rows * 0 - 1, after * 0 - 1], places))
    limits = np.r_[-durations[before], by - durations]
    box = [(0, None)] * count + [(0, d - d // 2) for d in durations]
    return linprog(np.r_[prices * 0, prices], matrix, limits, bounds=box).fun


def by_numpy(durations, pairs):
    random, count = np.random.default_rng(0), len(durations)
    work = (0.9 + 0.4 * random.beta(2, 4, (count, RUNS))) * durations[:, None]
    start = np.zeros((count, RUNS))
    for before, after in pairs:
        np.maximum(start[after], start[before] + work[before], out=start[after])
    end = start + work
    drives = end == (finish := end.max(axis=0))
    for before, after in reversed(pairs):
        drives[before] |= drives[after] & (end[before] == start[after])
    return finish, drives.mean(axis=1), np.percentile(end, 80, axis=1)


def by_mc_dagprop(durations, pairs):
    """Return its run of the same network. It has no beta, so its delays are gamma."""
    import mc_dagprop as peer

    count, before = len(durations), defaultdict(list)
    lengths = {(2 * k, 2 * k + 1): (0.9 * d, 1) for k, d in enumerate(durations.tolist())}
    lengths |= {(2 * a + 1, 2 * b): (0.0, 0) for a, b in pairs}
    activities = {}
    for number, ((tail, head), (length, kind)) in enumerate(lengths.items()):
        activities[tail, head] = peer.Activity(number, length, kind)
        before[head].append((tail, number))
    events = [peer.Event(str(k), peer.EventTimestamp(0, 1e9, 0)) for k in range(2 * count)]
    delays = peer.GenericDelayGenerator()
    delays.add_gamma(1, 3.5, 0.042)
    context = peer.DagContext(events, activities, sorted(before.items()), 1e9)
    return partial(peer.MonteCarloPropagator(context, delays).run_many, list(range(RUNS)))


def rows():
    durations, prices, pairs = data = network(1_000)
    plan = plan_of(*data)
    (ours,) = medians(partial(tropigui.cost_curve, plan))
    curve, costs = np.array(tropigui.cost_curve(plan))[::-1], []
    days = np.arange(curve[0, 0], curve[-1, 0] + 1)
    theirs = seconds(lambda: costs.extend(cost_by_highs(durations, prices, pairs, x) for x in days))
    assert np.allclose(np.interp(days, *curve.T), costs)
    yield "the cost curve, 1,000 tasks", ours, "HiGHS, one program for each day", theirs

    def runs(*data, **options):
        return partial(tropigui.simulate, plan_of(*data, **options), RUNS)

    mixed, large = runs(*data, calendars=(None, *CALENDARS)), runs(*network(10_000))
    one, three, ten = medians(runs(*data), mixed, large)
    (plain,) = medians(partial(by_numpy, durations, pairs), rounds=3)
    assert abs(by_numpy(durations, pairs)[0].mean() / runs(*data)().finish.mean() - 1) < 1e-3
    work = "10,000 runs with criticality and each task's p80, {:,} tasks".format
    yield work(1_000), one, "plain NumPy", plain
    if find_spec("mc_dagprop"):
        yield work(1_000), one, "mc-dagprop", *medians(by_mc_dagprop(durations, pairs), rounds=3)
    yield work(1_000) + ", three calendars", three, "one calendar", one
    yield work(10_000), ten, "ours at a tenth of the size", one
