"""The searches that ask the solver about every order. They take turns on one thread."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import cached_property

from tropigui.analysis.levelling.judge import Judge
from tropigui.analysis.levelling.searches.branching import Branching
from tropigui.analysis.levelling.searches.incumbent import Incumbent
from tropigui.analysis.levelling.searches.moves import Moves
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.objectives import has_spread

_FEW_DEMANDS = 30  # On more, branching is unlikely to end, and so gets less of the time.


class Refinement:
    def __init__(self, judge: Judge, incumbent: Incumbent) -> None:
        self._judge, self._incumbent = judge, incumbent
        self.branching = Branching(judge)
        self._record: Ints | None = None
        self._spent: dict[Callable[[], None], float] = {}

    @cached_property
    def _moves(self) -> Moves:
        return Moves(self._judge)

    def step(self) -> None:
        """Take one step of the search that is furthest behind its share of the time."""
        judge = self._judge
        shares: dict[Callable[[], None], float] = {}
        if self._incumbent.best()[0] is not self._record:
            shares[self.judge_record] = 2.0
        if not self.branching.exhausted:
            demands = len(judge.problem.demands.node)
            shares[self.branching.step] = min(2.0, _FEW_DEMANDS / demands)
        if judge.best:
            shares[self._moves.reorder] = 0.5
            if has_spread(judge.formulation.plan):
                shares[self._moves.tighten] = 1.0
        if shares:
            least = min(self._spent.values(), default=0.0)
            work = min(shares, key=lambda each: self._spent.setdefault(each, least))
            began = time.thread_time()
            work()
            self._spent[work] += (time.thread_time() - began + 1e-4) / shares[work]

    def judge_record(self) -> None:
        """Judge the best schedule of the other searches, unless that is done."""
        if (record := self._incumbent.best()[0]) is not self._record:
            self._judge.consider(record)
            self._record = record
