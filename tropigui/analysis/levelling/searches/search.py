"""Two searches side by side: the genetic one finds good orders, and CP-SAT proves and repairs.

CP-SAT knows only one clock, so on several the genetic search runs without it.
"""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from tropigui.analysis.levelling.clocked_problem import ClockedProblem
from tropigui.analysis.levelling.problem import Goal
from tropigui.analysis.levelling.searches.genetic import Breeder, Brood
from tropigui.analysis.levelling.searches.incumbent import Incumbent
from tropigui.analysis.levelling.searches.max_lag_cycles import OverloadedCycle, with_cycles_ordered
from tropigui.analysis.levelling.searches.serial_kernel import place
from tropigui.analysis.levelling.searches.windows import Window, closed_up
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress
from tropigui.support.cores import usable_cores

if TYPE_CHECKING:
    from tropigui.analysis.levelling.searches.cp_sat import ConstraintModel

LARGEST_MODEL = 150_000
"""In arcs and demands. On more, CP-SAT would spend all its time on reading the model."""

_MOST_NODES = 2_500  # On more, CP-SAT is tried only if the first schedule did not fit.
_POLL = 0.01
_SMALL = 2_000  # Up to this many arcs and demands, CP-SAT may be done before the compiler is.
_HEAD_START = 1.0
_UNCOMPILED = 5_000  # Up to this many, the search begins in plain Python.
_GENERATIONS = 350
_POPULATION = (6, 600)
_GENERATIONS_PER_NODE = 3
_CHILD_PER_FOUNDER = 0.5  # The time that each takes.
_STALE_GENERATIONS = 15
_PATIENCE_WITH_CYCLES = 40
_POLISHES = 3
_MOST_PARTS = 6
_MOST_WORKERS = 8
_SHORTEST_ROUND = 0.4
_SHARE_BEFORE_THETA = 0.6
_WINDOWS_FROM = 300  # On fewer nodes CP-SAT does better with the whole.
_FIRST_WINDOW, _WINDOW_SIZES = 20, (10, 100)
_EFFORT_A_WINDOW, _LONGEST_WINDOW = 0.01, 1.0
_STALE_SWEEPS = 8
_CHANCE_TO_CLOSE_UP = 0.1  # That costs as much as several windows.


class Search:
    def __init__(self, incumbent: Incumbent, seconds: float) -> None:
        self._incumbent, self._problem = incumbent, incumbent.problem
        self._clocked = isinstance(self._problem, ClockedProblem)
        self._began = time.monotonic()
        self._seconds = seconds
        self._stop = np.zeros(1, np.int64)
        self._over = threading.Event()
        self._tried = threading.Event()
        """The genetic search has offered its first schedule, or has none."""
        self._modelled = threading.Event()
        self._compiling = False
        self._round: _Round | None = None
        self._cycle_model: ConstraintModel | None = None
        self._error: BaseException | None = None
        self._items = len(self._problem.arcs.tail) + len(self._problem.demands.node)
        self._largest_brood = min(self._problem.origin * 4, _POPULATION[1])

    def run(
        self,
        progress: Progress,
        enough: Callable[[], bool],
        meanwhile: Callable[[], bool] = lambda: False,
    ) -> None:
        """Search until all is proved, the time is up, or there is `enough`.

        `meanwhile` does a little work on the calling thread, and returns whether it had any.
        """
        breeder, prover = (
            threading.Thread(target=self._guarded, args=(work,), name="tropigui levelling")
            for work in (self._breed, self._prove)
        )
        breeder.start()
        prover.start()
        try:
            while not (self._incumbent.settled or self._error or enough()):
                if self._left() <= 0 and (self._tried.is_set() or self._incumbent.figures):
                    break
                progress(min(1 - self._left() / self._seconds, 1) if self._seconds else 1)
                now = self._seconds - self._left()
                if (current := self._round) and current.is_outdone(self._incumbent, now):
                    current.interrupt()
                if not meanwhile():
                    time.sleep(_POLL)
        finally:
            self._stop[0] = 1
            self._over.set()
            while prover.is_alive():
                if current := self._round:
                    current.interrupt()
                prover.join(_POLL)
            # The compiler cannot be stopped, and its work is kept for the next time.
            while breeder.is_alive() and not self._compiling:
                if model := self._cycle_model:
                    model.interrupt()
                breeder.join(_POLL)
        if self._error:
            raise self._error

    def _left(self) -> float:
        return self._began + self._seconds - time.monotonic()

    def _is_late(self) -> bool:
        return self._over.is_set() or self._left() <= 0

    def _allowance(self, model: ConstraintModel | None) -> float:
        self._cycle_model = model
        return 0 if self._over.is_set() else self._left()

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except BaseException as error:
            self._error = error

    def _breed(self) -> None:
        incumbent = self._incumbent
        breeder = Breeder(self._problem, self._stop)
        is_small, asked = not place.ready and self._items <= _UNCOMPILED, time.monotonic()
        if is_small:
            incumbent.offer(breeder.first().best())
        if is_small and (incumbent.figures or self._items <= _SMALL):
            self._tried.set()
            self._modelled.wait()
            if self._over.wait(min(_HEAD_START, self._seconds / 10)) or self._left() <= 0:
                return
        if not is_small or place.is_cached:
            self._compiling, asked = True, time.monotonic()
            place.compiled()
            self._compiling = False
        first = breeder.first()
        incumbent.offer(first.best())
        if not incumbent.figures:  # The wait for the compiler is no reason to give up.
            self._began += time.monotonic() - asked
        if not incumbent.figures and self._problem.cyclic and self._items > _SMALL:
            on_cycles = self._problem
            try:
                if not self._clocked:
                    on_cycles = with_cycles_ordered(on_cycles, self._allowance)
            except OverloadedCycle as cycle:
                incumbent.culprits, incumbent.impossible = cycle.nodes, True
                return
            breeder = Breeder(on_cycles, self._stop, _PATIENCE_WITH_CYCLES)
            first = breeder.cycle_by_cycle()
            incumbent.offer(first.best())
            first.adopt(breeder.first())
            incumbent.offer(first.best())
        self._tried.set()
        for _ in range(_POLISHES):
            first.adopt(breeder.improved(first))
            incumbent.offer(first.best())
        while not self._over.is_set():
            self._evolve(breeder, first)

    def _evolve(self, breeder: Breeder, first: Brood) -> None:
        """One population, of the size that the time allows, until its members are all as good."""
        # Not by the wall clock, which at first also counts the loading of the other search.
        began = time.thread_time()
        brood = breeder.founders(_POPULATION[0])
        each = max((time.thread_time() - began) / len(brood) * _CHILD_PER_FOUNDER, 1e-6)
        generations = min(_GENERATIONS, _GENERATIONS_PER_NODE * self._problem.origin)
        count = int(min(self._left() / each / generations, self._largest_brood))
        brood = brood.joined(first).joined(breeder.founders(max(count - len(brood), 1)))
        self._largest_brood = min(2 * self._largest_brood, _POPULATION[1])
        allowed, stale, done, children = self._left(), 0, 0, 0
        while not self._over.is_set() and stale < _STALE_GENERATIONS:
            stale = 0 if self._incumbent.offer(brood.best()) or not brood.uniform else stale + 1
            brood.adopt(breeder.children(brood))
            done, children, left = done + 1, children + len(brood), self._left()
            if 0 < left < 0.75 * allowed:
                # On a busy machine a smaller population still comes to its best in time.
                affordable = children / (allowed - left) * left / max(generations - done, 1)
                brood = brood.fittest(max(int(affordable), _POPULATION[0]))

    def _is_worth_modelling(self) -> bool:
        if self._clocked:
            return False
        is_large = self._problem.origin > _MOST_NODES
        while not self._tried.wait(5 * _POLL) and is_large and not self._over.is_set():
            pass
        if self._items > LARGEST_MODEL or (is_large and self._incumbent.figures):
            return False
        return not (self._incumbent.settled or self._is_late())

    def _prove(self) -> None:
        try:
            if not self._is_worth_modelling():
                return
            from tropigui.analysis.levelling.searches.cp_sat import ConstraintModel
        finally:
            self._modelled.set()
        problem, step = self._problem, self._problem.step
        if problem.cyclic and problem.origin > _WINDOWS_FROM:
            self._shorten_windows(ConstraintModel)
        for goal in problem.goals:
            early = problem.goals.index(goal) < problem.goals.index(Goal.THETA)
            spare = self._left() * (1 - _SHARE_BEFORE_THETA) * early
            if goal == Goal.THETA and len(problem.hubs) > 1:
                # Several groups can share a delay, which makes θ a fraction of a step.
                self._minimise(ConstraintModel, goal, step, spare, slack=step - 1)
                parts = math.lcm(*range(1, min(len(problem.hubs), _MOST_PARTS) + 1))
                step = 1 if step % parts or len(problem.hubs) > _MOST_PARTS else step // parts
            self._minimise(ConstraintModel, goal, step, spare)

    def _shorten_windows(self, build: type[ConstraintModel]) -> None:
        """Improve the best schedule window by window, for as long as that gains anything."""
        incumbent, problem, random = self._incumbent, self._problem, np.random.default_rng(0)
        while not self._tried.wait(_POLL) and not self._is_late():
            pass
        record, times, size, stale = None, None, _FIRST_WINDOW, 0
        while not self._is_late() and stale * size < _STALE_SWEEPS * problem.origin:
            if (best := incumbent.best()[0]) is not record:
                record, times, stale = best, best, 0
            if times is None or incumbent.figures.get(Goal.LATENESS):
                return
            first = int(np.clip(random.integers(-size // 2, len(times)), 0, len(times) - size))
            window = Window(problem, times, first, size)
            model, found = build(window.problem, problem.step, {}), [window.times]
            model.minimise(Goal.FINISH, 0)
            model.suggest(window.times)
            model.hurry(effort=_EFFORT_A_WINDOW)
            model.solve(min(self._left(), _LONGEST_WINDOW), 1, found.append)
            is_easy = model.effort < 0.8 * _EFFORT_A_WINDOW
            size = int(np.clip(size + (1 if is_easy else -1), *_WINDOW_SIZES))
            times, stale = window.joined(found[-1]), stale + 1
            if random.random() < _CHANCE_TO_CLOSE_UP:
                times = closed_up(problem, times)
            incumbent.offer(times)

    def _minimise(
        self, build: type[ConstraintModel], goal: Goal, step: int, spare: float, slack: int = 0
    ) -> None:
        """Work on one goal, and begin afresh whenever the other search has got well ahead.

        The least value off the grid of `step` may be `slack` below the least on it.
        """
        incumbent, goals = self._incumbent, self._problem.goals
        weightier = goals[: goals.index(goal)]
        while not (self._over.is_set() or incumbent.impossible):
            times, figures = incumbent.best()
            if figures and (
                figures[goal] - slack <= incumbent.bounds[goal] or self._left() <= spare
            ):
                return
            most = {g: figures[g] for g in (*weightier, goal) if figures}
            model = build(self._problem, step, most)
            model.minimise(goal, incumbent.bounds[goal])
            if times is not None:
                model.suggest(times)
            # A bound under caps that are not themselves least holds all the more under lower ones.
            bounded = partial(self._raise_bound, goal, slack)
            current = self._round = _Round(model, figures, self._seconds - self._left())
            seconds = self._left() - spare * bool(figures)
            verdict = model.solve(seconds, _workers(), partial(self._take, current), bounded)
            self._round = None
            if verdict.bound is not None:
                bounded(verdict.bound)
            incumbent.impossible |= verdict.none_exists and not figures
            if not current.interrupted:
                return

    def _take(self, current: _Round, times: Ints) -> None:
        if self._incumbent.offer(times):
            current.figures = self._incumbent.figures

    def _raise_bound(self, goal: Goal, slack: int, bound: int) -> None:
        self._incumbent.raise_bound(goal, bound - slack)


@dataclass
class _Round:
    model: ConstraintModel
    figures: dict[Goal, int]
    """Of the best schedule that the solver knows."""
    began: float
    interrupted: bool = False

    def interrupt(self) -> None:
        self.interrupted = True
        self.model.interrupt()

    def is_outdone(self, incumbent: Incumbent, now: float) -> bool:
        """Each round lasts as long as all before it, so that little of the time is lost."""
        return incumbent.figures != self.figures and now > 2 * self.began + _SHORTEST_ROUND


def _workers() -> int:
    cores = usable_cores()
    return min(max(cores - 1, 1), _MOST_WORKERS)
