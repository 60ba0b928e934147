"""Branch and bound with the solver itself, which is exact on any calendar and for every group.

A branch is a plan with some levelling links. If its earliest optimal schedule overloads a resource,
then in any order one task of that crowd finishes before another starts: each pair is a branch.
More links never do better, so a branch ends once it is no better than the best order.
"""

from __future__ import annotations

from collections import Counter
from itertools import permutations

import numpy as np

from tropigui.analysis.levelling.judge import Judge, Score
from tropigui.analysis.levelling.problem import Demands
from tropigui.analysis.levelling.resource_chains import Handover, crowd, handovers
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.schedule import Schedule

Links = tuple[Handover, ...]


class Branching:
    """A search through every order, depth first."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self._open: list[tuple[Links, Score | None, Demands | None]] = [((), None, None)]
        """Each branch's links, and its parent's score and crowd."""
        self._seen: set[frozenset[tuple[int, int]]] = set()
        self._crowded: set[tuple[int, int, int]] = set()
        self._dead_ends: Counter[tuple[tuple[int, int, int], ...]] = Counter()
        self._is_sure = True
        self.met_lateness = False
        """Whether some branch ended only because it misses an upper bound."""

    @property
    def exhausted(self) -> bool:
        return not self._open

    @property
    def is_proof(self) -> bool:
        """Whether no order is better than the judge's best or, if it has none, exists at all."""
        return self.exhausted and self._is_sure

    def step(self) -> None:
        """Solve one branch, and open its own."""
        judge = self._judge
        while self._open and self._is_beaten(self._open[-1][1]):
            self._open.pop()
        if not self._open:
            return
        links, _, cause = self._open[-1]
        result = judge.solved(judge.formulation.levelled(list(links)))
        branches = []
        if isinstance(result, RuleConflict):
            self.met_lateness |= result.least_late is not None
            self._dead_ends[_rows(cause) if cause else ()] += 1
        elif not self._is_beaten(score := judge.scored(result)):
            branches = self._branches(links, result, score)
        self._open[-1:] = branches

    def in_the_way(self) -> Demands | None:
        """Uses that alone leave no order, if all is tried; else the crowd that failed most."""
        rows = sorted(self._crowded)
        if not self.exhausted and self._dead_ends:
            rows = list(self._dead_ends.most_common(1)[0][0])
        return Demands(*np.array(rows).T) if rows else None

    def _is_beaten(self, score: Score | None) -> bool:
        return bool(score and self._judge.score and score >= self._judge.score)

    def _branches(
        self, links: Links, schedule: Schedule, score: Score
    ) -> list[tuple[Links, Score | None, Demands | None]]:
        problem, times = self._judge.problem, self._judge.formulation.times_in(schedule)
        if (found := crowd(problem, times)) is None:
            chains = handovers(problem, times) or []
            self._judge.consider_links(chains)
            if not self._is_beaten(score):  # Without the branch's own links the horizon is nearer.
                self._judge.consider_links(list(dict.fromkeys([*chains, *links])))
            self._is_sure &= self._is_beaten(score)
            return []
        self._crowded.update(_rows(found))
        finishes, resource = problem.finishes(times), int(found.resource[0])
        taken, branches = frozenset(link[:2] for link in links), []
        # The pair that overlaps least comes last, and so is tried first.
        pairs = permutations(found.node.tolist(), 2)
        for giver, taker in sorted(pairs, key=lambda pair: times[pair[1]] - finishes[pair[0]]):
            if (known := taken | {(giver, taker)}) not in self._seen:
                self._seen.add(known)
                branches.append((*links, (giver, taker, resource)))
        return [(each, score, found) for each in branches]


def _rows(demands: Demands) -> tuple[tuple[int, int, int], ...]:
    columns = demands.node, demands.resource, demands.amount
    return tuple(sorted(zip(*(column.tolist() for column in columns), strict=True)))
