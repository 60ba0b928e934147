"""`tropigui.solve` beside SciPy's HiGHS, and on awkward shapes beside a tenth of their size."""

import time
from functools import partial

import numpy as np

import tropigui
from tests.benchmarks.timing import medians
from tests.oracle import Program
from tests.plans import link, long_record, task


def rows():
    plans = {}
    for count in (10_000, 100_000):
        record = long_record(count)
        plans[count] = plan = tropigui.Plan(**record)
        program = Program(record)
        start = time.perf_counter()
        theta = program.theta()
        theirs = time.perf_counter() - start
        assert abs(tropigui.solve(plan).theta - theta) < 1e-6
        (ours,) = medians(partial(tropigui.solve, plan))
        yield f"solve, {count:,} tasks", ours, "HiGHS, θ alone", theirs
    yield _growth("solve, 100,000 tasks", plans[100_000], plans[10_000])

    for name, shape, count in (
        ("a chain listed backwards, 100,000 tasks", _backward_chain, 100_000),
        ("a dense network, 500,000 links", _dense, 500_000),
        ("1,000 sync groups, 100,000 tasks", _groups, 100_000),
        ("a conflicting cycle, 100,000 tasks", _conflicting_cycle, 100_000),
    ):
        yield _growth(f"solve, {name}", shape(count), shape(count // 10))


def _growth(work, large, small):
    (ours,), (tenth,) = (medians(partial(tropigui.solve, plan)) for plan in (large, small))
    return work, ours, "ours at a tenth of the size", tenth


def _chain(count):
    tasks = [task(str(k)) for k in reversed(range(count))]
    return tasks, [link(str(k), str(k + 1), 1) for k in reversed(range(count - 1))]


def _backward_chain(count):
    plan = tropigui.Plan(*_chain(count))
    assert tropigui.solve(plan).theta == count - 1
    return plan


def _conflicting_cycle(count):
    tasks, links = _chain(count)
    plan = tropigui.Plan(tasks, [*links, link(str(count - 1), "0", 2 - count)])
    assert tropigui.solve(plan).excess == 1
    return plan


def _dense(links):
    """A link from every task to every other, each within three days of a hidden schedule."""
    random, count = np.random.default_rng(0), round(links**0.5)
    hidden = random.integers(count, size=count)
    lags = (hidden - hidden[:, None] - random.integers(4, size=(count, count))).tolist()
    pairs = [link(str(a), str(b), lags[a][b]) for a in range(count) for b in range(count)]
    plan = tropigui.Plan([task(str(k)) for k in range(count)], pairs)
    assert np.ptp(hidden) - 3 <= tropigui.solve(plan).theta <= np.ptp(hidden)
    return plan


def _groups(count):
    record = long_record(count)
    for member in record["tasks"]:
        member["sync_group"] = f"group {int(member['id']) // 100}"
    return tropigui.Plan(**record)
