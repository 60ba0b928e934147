"""A genetic search over orders of priority. Each child is placed backwards, then forwards.

A member of the population is a schedule. A child is its father, but for one stretch of time in
which the tasks take their mother's order (Debels and Vanhoucke, Operations Research 55(3), 2007).
The backward pass closes the gaps at the schedule's end, and the forward pass those at its start.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.analysis.levelling.problem import Goal, OrderProblem
from tropigui.analysis.levelling.searches.serial_generation import NEVER, SerialGenerator
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Flags, Ints

_STRETCH = (0.25, 0.75)
_MUTATION = 0.1  # How far a mutated task moves in the order, as a share of the whole schedule.


@dataclass
class Brood:
    times: Ints
    faults: Ints
    """For each schedule: the nodes not placed, forbidden lateness, and then the goals."""

    def __len__(self) -> int:
        return len(self.times)

    def best(self) -> Ints | None:
        row = np.lexsort(self.faults.T[::-1])[0]
        return None if self.faults[row, :2].any() else self.times[row].copy()

    def fittest(self, count: int) -> Brood:
        if count >= len(self):
            return self
        rows = np.lexsort(self.faults.T[::-1])[:count]
        return Brood(self.times[rows], self.faults[rows])

    def joined(self, other: Brood) -> Brood:
        return Brood(np.r_[self.times, other.times], np.r_[self.faults, other.faults])

    def no_worse_than(self, other: Brood) -> Flags:
        difference = self.faults - other.faults
        first = np.argmax(difference != 0, axis=1)
        return np.asarray(difference[np.arange(len(self)), first] <= 0)

    def adopt(self, children: Brood) -> None:
        better = children.no_worse_than(self)
        self.times[better], self.faults[better] = children.times[better], children.faults[better]

    @property
    def uniform(self) -> bool:
        return bool((self.faults == self.faults[0]).all())


class Breeder:
    def __init__(self, problem: OrderProblem, stop: Ints, patience: int = 1) -> None:
        """`patience` multiplies how often maximum lags may bump tasks that are placed."""
        self._problem, self._random = problem, np.random.default_rng(0)
        work, arcs = problem.origin, problem.arcs
        into = arcs.take((arcs.head > work) & (arcs.tail < work))
        out = arcs.take((arcs.tail > work) & (arcs.head < work))
        self._measured = into if len(problem.hubs) == 1 else into.take(into.head < 0)
        if into.terms is not None:  # A rough weight could not keep a finish in its place.
            self._measured = self._measured.take(self._measured.weight == 0)
        # Placing all work early is no way to bring together what does not start the plan.
        self._pulls = len(out.tail) > 0 and (
            len(problem.hubs) > 1 or _is_loose(problem, out.head, out.weight)
        )
        self._forwards = SerialGenerator(
            problem, stop, backwards=False, hubs=False, patience=patience
        )
        self._backwards = SerialGenerator(problem, stop, backwards=True, hubs=False)
        self._together = (
            SerialGenerator(problem, stop, backwards=False, hubs=True) if self._pulls else None
        )
        bounds = arcs.take(problem.upper_bounds & (arcs.tail < work))
        self._latest = np.full(work, NEVER)
        np.minimum.at(self._latest, bounds.tail, -bounds.weight)
        reverse = problem.inner.graph(work).reversed()
        self._due = -reverse.longest_paths(
            np.arange(work)[::-1], -self._ceilings(problem.earliest[None])[0, ::-1]
        ).length

    def first(self) -> Brood:
        """The one schedule in which started work goes first, and then what is due soonest."""
        return self.in_order(started_first(self._problem, self._due))

    def cycle_by_cycle(self) -> Brood:
        """The one schedule in which each cycle of maximum lags is placed whole, before the next."""
        turns = np.lexsort((self._problem.earliest, self._problem.part))
        return self.in_order(np.argsort(turns).astype(float))

    def in_order(self, priorities: Floats) -> Brood:
        return self._placed(priorities[None])

    def founders(self, count: int) -> Brood:
        span = np.ptp(self._due) + self._problem.step
        noise = self._random.random((count, len(self._due))) * self._random.random((count, 1))
        brood = self._placed(self._due + noise * span)
        brood.adopt(self.improved(brood))
        return brood

    def improved(self, brood: Brood) -> Brood:
        return self._justified(brood, self._jittered(self._problem.finishes(brood.times)))

    def children(self, brood: Brood) -> Brood:
        random, count = self._random, len(brood)
        father = self._problem.finishes(brood.times)
        mother = father[random.permutation(count)]
        first, last = father.min(axis=1, keepdims=True), father.max(axis=1, keepdims=True)
        width = random.uniform(*_STRETCH, (count, 1)) * (last - first)
        begin = first + random.random((count, 1)) * (last - first - width)
        apart = 2.0 * (last.max() - first.min())
        inherited = np.where(father > begin + width, father + apart, mother)
        order = self._jittered(np.where(father < begin, father - apart, inherited))
        mutated = random.integers(order.shape[1], size=count)
        order[np.arange(count), mutated] += random.normal(0, _MUTATION * (last - first)[:, 0])
        return self._justified(brood, order)

    def _justified(self, brood: Brood, finishes: Floats) -> Brood:
        problem = self._problem
        if problem.cyclic and self._random.random() < 0.5:
            # Maximum lags can make a backward pass undo a good order.
            return self._placed(finishes - (problem.finishes(brood.times) - brood.times), brood)
        mirrored, _ = self._backwards.place(
            -finishes, -problem.finishes(self._ceilings(brood.times))
        )
        return self._placed(self._jittered(problem.starts(-mirrored)), brood)

    def _placed(self, priorities: Floats, parents: Brood | None = None) -> Brood:
        problem = self._problem
        if self._together and parents and self._random.random() < 0.7:
            thetas = parents.faults[:, 2 + problem.goals.index(Goal.THETA)]
            toll = int(self._random.choice(thetas) * (1 - self._random.random() ** 3))
            times, short = self._together.place(
                priorities, problem.earliest, toll - toll % problem.step
            )
        else:
            times, short = self._forwards.place(priorities, problem.earliest)
        figures = problem.figures(times)
        forbidden = figures[:, Goal.LATENESS] * (Goal.LATENESS not in problem.goals)
        return Brood(times, np.column_stack([short, forbidden, figures[:, list(problem.goals)]]))

    def _ceilings(self, times: Ints) -> Ints:
        """How late each node may be, if these schedules are to end no later."""
        end = self._problem.finishes(times).max(axis=1, keepdims=True)
        ceilings = self._problem.starts(np.broadcast_to(end, times.shape))
        if len(members := self._measured.tail):
            last = (times[:, members] + self._measured.weight).max(axis=1, keepdims=True)
            ceilings[:, members] = np.minimum(ceilings[:, members], last - self._measured.weight)
        return np.asarray(np.minimum(ceilings, self._latest))

    def _jittered(self, times: Ints | Floats) -> Floats:
        """Ties are broken at random."""
        return times + self._random.random(times.shape) * (0.9 * self._problem.step)


def started_first(problem: OrderProblem, times: Ints) -> Floats:
    """Priorities in the order of these times, but with the rest of started work before all."""
    return np.asarray(times - problem.started[: problem.origin] * (np.ptp(times) + 1.0))


def _is_loose(problem: OrderProblem, members: Ints, weights: Ints) -> bool:
    """Whether θ counts from anything but the first start of all the work that holds resources."""
    return bool(weights.any() or not np.isin(problem.demands.node, members).all())
