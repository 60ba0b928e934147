"""Levelling beside a plain CP-SAT model: `python -m tests.benchmarks.levelling [FOLDER]`.

Without a folder it makes hard plans of 120 tasks. A folder holds `.sm` and `.sch` files, and may
have an `optimum.csv` of lines such as `j1201_1.sm,104..105`, whose last number is the best known.
"""

import argparse
import re
import statistics
import time
from pathlib import Path

from tests.analysis.levelling.crews import crewed_plan
from tests.benchmarks.timing import seconds
from tropigui.analysis.levelling.level import level
from tropigui.analysis.levelling.searches.serial_kernel import place
from tropigui.analysis.loads import overloads_of
from tropigui.formats.options import ReadOptions
from tropigui.formats.registry import read_file
from tropigui.plan.model.resources import Assignments


def large_plan(**settings):
    return crewed_plan(10_000, 50, 2, 20, 400, **settings)


def plain_cp_sat(plan, limit, workers):
    """The textbook model, for a plan of finish-start and start-start links. Gives θ in days."""
    from ortools.sat.python import cp_model

    unit, links, demand = plan.units.ticks, plan.links, Assignments.of(plan)
    duration, model = plan.tasks.duration // unit, cp_model.CpModel()
    lag = links.lag // unit + duration[links.source] * links.from_finish
    horizon = int(duration.sum() + lag.clip(0).sum())
    start = [model.new_int_var(0, horizon, "") for _ in duration]
    spells = list(
        map(model.new_fixed_size_interval_var, start, duration.tolist(), [""] * len(start))
    )
    for source, target, least in zip(links.source, links.target, lag.tolist(), strict=True):
        model.add(start[target] >= start[source] + least)
    for resource, capacity in enumerate(plan.resources.capacity.tolist()):
        own = demand.resource == resource
        amounts = (demand.amount[own] // 100).tolist()
        model.add_cumulative([spells[k] for k in demand.task[own]], amounts, capacity // 100)
    theta = model.new_int_var(0, horizon, "")
    for each, days in zip(start, duration.tolist(), strict=True):
        model.add(theta >= each + days * (plan.objective == "finish"))
    model.minimize(theta)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = limit, workers
    found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if found else None


def rows():
    plan, outcomes = large_plan(), []
    place.compiled()
    level(plan, 0)
    taken = seconds(lambda: outcomes.append(level(plan, 0)))
    assert overloads_of(outcomes[0].before, Assignments.of(plan))
    assert not overloads_of(outcomes[0].after, Assignments.of(plan))
    yield "a first order free of overloads, 10,000 tasks, 50 resources", taken, None, None


def cases(folder):
    if not folder:
        for seed, (uses, capacity) in enumerate([(2, 15), (3, 18), (3, 28), (4, 24), (4, 36)]):
            yield f"made, seed {seed}", crewed_plan(120, 4, uses, capacity, 40, seed), None
        return
    listing = folder / "optimum.csv"
    text = listing.read_text().casefold() if listing.exists() else ""
    known = dict(re.findall(r"^(.+?),(?:\d*\.\.)?(\d+)\s*$", text, re.MULTILINE))
    for path in sorted(x for x in folder.iterdir() if x.suffix.casefold() in (".sm", ".sch")):
        best = known.get(path.name.casefold())
        yield path.name, read_file(path, ReadOptions()).plan, best and int(best)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=0, help="the baseline's; 0 is one a core")
    options = parser.parse_args()
    place.compiled()
    print("| plan | best known | ours | status | seconds | plain CP-SAT |\n" + "|---" * 6 + "|")
    excesses = []
    for name, plan, known in cases(options.folder):
        began = time.perf_counter()
        answer = level(plan, options.seconds).answer()
        taken = time.perf_counter() - began
        thetas = answer["theta"], plain_cp_sat(plan, options.seconds, options.workers)
        cells = name, known, thetas[0], answer["status"], f"{taken:.1f}", thetas[1]
        print("| " + " | ".join("" if x is None else str(x) for x in cells) + " |", flush=True)
        if None not in thetas:
            excesses.append([theta / (known or min(thetas)) - 1 for theta in thetas])
    if excesses:
        ours, theirs = map(statistics.mean, zip(*excesses, strict=True))
        print(f"\nMean excess over the best known, or else found: {ours:.2%}; CP-SAT {theirs:.2%}")


if __name__ == "__main__":
    main()
