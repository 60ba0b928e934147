"""Which resources and tasks leave no order."""

from __future__ import annotations

import time

import numpy as np

from tropigui.analysis.levelling.problem import Demands, OrderProblem
from tropigui.plan.time.kinds import Ints
from tropigui.support.cancellation import Progress

_LONGEST_TRIAL = 0.5


def blame(problem: OrderProblem, seconds: float, progress: Progress) -> Demands:
    """Find a few demands that alone leave no order, in a problem that is proved to have none.

    Resources are left out, and then tasks, for as long as the proof still goes through. So with
    too little time the answer is longer than it need be, but never wrong.
    """
    end = time.monotonic() + seconds

    def without(problem: OrderProblem, column: str, left_out: Ints) -> OrderProblem:
        progress(1.0)
        smaller = problem.with_demands(~np.isin(getattr(problem.demands, column), left_out))
        trial = min(end - time.monotonic(), _LONGEST_TRIAL)
        return smaller if is_hopeless(smaller, trial) else problem

    for column in ("resource", "node"):
        pieces = [np.unique(getattr(problem.demands, column))]
        while pieces and time.monotonic() < end:
            piece = pieces.pop(0)
            smaller = without(problem, column, piece)
            if smaller is problem and len(piece) > 1:
                pieces += np.array_split(piece, 2)
            problem = smaller
    return problem.demands


def is_hopeless(problem: OrderProblem, seconds: float = _LONGEST_TRIAL) -> bool:
    """Tell whether CP-SAT quickly proves that the problem has no order."""
    from tropigui.analysis.levelling.searches.cp_sat import ConstraintModel

    return ConstraintModel(problem, problem.step, {}).solve(seconds, workers=1).none_exists
