"""The problem as a model for OR-Tools' CP-SAT. Importing this takes most of a second."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from ortools.sat.python import cp_model

from tropigui.analysis.levelling.problem import Goal, OrderProblem
from tropigui.plan.time.kinds import Ints


@dataclass(frozen=True)
class Verdict:
    none_exists: bool
    bound: int | None = None
    """No schedule on the model's grid does better."""


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, report: Callable[[cp_model.CpSolverSolutionCallback], None]) -> None:
        super().__init__()
        self._report = report

    def on_solution_callback(self) -> None:
        self._report(self)


class ConstraintModel:
    """An order problem for one run of CP-SAT, in whole steps. `most` caps some goals."""

    def __init__(self, problem: OrderProblem, step: int, most: Mapping[Goal, int]) -> None:
        self._problem, self._step = problem, step
        self._model = cp_model.CpModel()
        self._solver = cp_model.CpSolver()
        self._length = (problem.length // step).tolist()
        self._first, self._last = (time // step for time in _horizon(problem))
        if Goal.LATENESS not in problem.goals:
            most = {**most, Goal.LATENESS: 0}
        widest = 2 * (self._last - self._first) * step
        self._goals = {
            goal: self._model.new_int_var(0, most.get(goal, widest) // step, "") for goal in Goal
        }
        earliest = (problem.earliest // step).tolist()
        self._times = [self._model.new_int_var(time, self._last, "") for time in earliest]
        self._times.append(self._model.new_constant(0))
        self._times += [
            self._model.new_int_var(-widest // step, widest // step, "") for _ in problem.hubs
        ]
        self._add_arcs()
        self._add_resources()

    def minimise(self, goal: Goal, at_least: int) -> None:
        self._model.add(self._goals[goal] >= -(-at_least // self._step))
        self._model.minimize(self._goals[goal])

    def suggest(self, times: Ints) -> None:
        """Begin from a schedule. The solver takes it up at once only if it is told every value."""
        problem = self._problem
        times = np.r_[times[: problem.origin], 0, np.full(len(problem.hubs), -(2**61))]
        into = problem.arcs.take(problem.arcs.head > problem.origin)
        np.maximum.at(times, into.head, times[into.tail] + into.weight)
        figures = problem.figures(times[None, : problem.origin])[0]
        for variable, value in zip(self._times, (times // self._step).tolist(), strict=True):
            self._model.add_hint(variable, max(value, self._first))
        for goal, variable in self._goals.items():
            self._model.add_hint(variable, int(figures[goal]) // self._step)

    def hurry(self, first_only: bool = False, effort: float = math.inf) -> None:
        """Skip the preparation that pays only in a long search.

        `effort` limits the search in CP-SAT's own measure, which a busy machine does not affect.
        """
        parameters = self._solver.parameters
        parameters.max_size_to_create_precedence_literals_in_disjunctive = 0
        parameters.use_precedences_in_disjunctive_constraint = False
        parameters.stop_after_first_solution = first_only
        parameters.max_deterministic_time = effort

    @property
    def effort(self) -> float:
        """What the last run took."""
        return self._solver.deterministic_time

    def solve(
        self,
        seconds: float,
        workers: int,
        found: Callable[[Ints], object] = lambda times: None,
        bounded: Callable[[int], None] = lambda bound: None,
    ) -> Verdict:
        """Run CP-SAT. It calls `found` and `bounded` on its own threads as it gets on."""
        solver, work = self._solver, self._times[: self._problem.origin]
        solver.parameters.max_time_in_seconds = max(seconds, 0.0)
        solver.parameters.num_workers = workers
        solver.parameters.catch_sigint_signal = False
        if workers == 1:
            # Learning from conflicts does the work here; the other techniques only slow it.
            solver.parameters.linearization_level = solver.parameters.cp_model_probing_level = 0
        solver.best_bound_callback = lambda bound: bounded(round(bound) * self._step)

        def report(solution: cp_model.CpSolverSolutionCallback) -> None:
            found(np.array([solution.value(time) for time in work], np.int64) * self._step)

        status = solver.solve(self._model, _Listener(report))
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Verdict(False, round(solver.best_objective_bound) * self._step)
        return Verdict(status == cp_model.INFEASIBLE)

    def interrupt(self) -> None:
        """Stop CP-SAT from any thread. It misses this before it has begun, so repeat it."""
        self._solver.stop_search()

    def _add_arcs(self) -> None:
        problem, times, goals = self._problem, self._times, self._goals
        arcs = problem.arcs
        # The earliest times stand for the arcs from the origin to the work.
        kept = (arcs.tail != problem.origin) | (arcs.head >= problem.origin)
        columns = arcs.tail, arcs.head, arcs.weight // self._step, problem.upper_bounds
        for tail, head, weight, soft in zip(*(c[kept].tolist() for c in columns), strict=True):
            if tail > problem.origin:
                self._model.add(times[head] + goals[Goal.THETA] >= times[tail] + weight)
            elif soft:
                self._model.add(goals[Goal.LATENESS] >= times[tail] + weight)
            else:
                self._model.add(times[head] >= times[tail] + weight)
        for node in range(problem.origin + 1):
            self._model.add(goals[Goal.FINISH] >= times[node] + self._length[node])

    def _add_resources(self) -> None:
        problem, model = self._problem, self._model
        spells = {}
        for node in np.unique(problem.demands.node).tolist():
            time, length = self._times[node], self._length[node]
            spells[node] = model.new_fixed_size_interval_var(time, length, "")
        for resource in np.unique(problem.demands.resource).tolist():
            demands = problem.demands.take(problem.demands.resource == resource)
            capacity = int(problem.capacity[resource])
            held, amounts = [spells[n] for n in demands.node.tolist()], demands.amount.tolist()
            unit = int(np.gcd.reduce([capacity, *amounts])) or 1
            model.add_cumulative(held, [amount // unit for amount in amounts], capacity // unit)


def _horizon(problem: OrderProblem) -> tuple[int, int]:
    """If any order fits, its earliest optimal schedule lies between these two times."""
    arcs = problem.arcs
    reach = problem.length.copy()
    np.maximum.at(reach, arcs.tail, arcs.weight)
    lowest = int(
        arcs.weight[(arcs.tail >= problem.origin) | (arcs.head > problem.origin)].min(initial=0)
    )
    below = int(arcs.weight[arcs.tail > problem.origin].max(initial=0))
    first = min(int(problem.earliest.min(initial=0)), 0) + min(lowest, -below)
    return first, sum(reach.tolist()) + int(problem.length.max())
