"""Simulation, and its answer."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np

from tropigui.analysis.risk import outlook as risk
from tropigui.analysis.risk.drivers import Driver, drivers
from tropigui.analysis.risk.sentences import answer
from tropigui.api.plans import Plan
from tropigui.formats.outlook_json import outlook_dict
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.clocks import ALWAYS
from tropigui.schedule.explain.summary import headline
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.solve import solve
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr


class Simulation:
    """Many runs of a plan with drawn durations. Times are in the plan's unit."""

    def __init__(self, outlook: risk.Outlook) -> None:
        self._outlook, timeline = outlook, outlook.schedule.timeline
        self.finish: Floats = timeline.instant_ticks(outlook.finish) / timeline.plan.units.ticks
        """One time for each run."""

    def __repr__(self) -> str:
        return f"<Simulation: {answer(self._outlook)}>"

    def durations(self, run: int) -> Floats:
        """Draw one run's durations again, in plan order. A started task's includes what is done."""
        if not isinstance(run, int | np.integer) or not 0 <= run < len(self.finish):
            cause = tr("{run} is not a run from 0 to {last}")
            raise PlanError(cause.format(run=quoted(run), last=len(self.finish) - 1))
        timeline = self._outlook.schedule.timeline
        ticks = timeline.done + self._outlook.work_in(int(run))
        return np.asarray(ticks / timeline.plan.units.ticks_of_one(timeline.clock == ALWAYS))

    def to_dict(self) -> dict[str, Any]:
        """What `tropigui simulate --json` prints. The first call takes further runs."""
        return outlook_dict(self._outlook, self._drivers)

    @cached_property
    def _drivers(self) -> list[Driver]:
        return drivers(self._outlook)


def simulate(plan: Plan, runs: int = risk.USUAL_RUNS, seed: int = 0) -> Simulation:
    """Run the plan's chosen schedule many times. A late plan is run from its least late one."""
    with at_place("runs"):
        runs = risk.checked_runs(runs)
    with at_place("seed"):
        seed = risk.checked_seed(seed)
    result = allowing_late(solve(plan._data))
    if isinstance(result, RuleConflict):
        raise PlanError(tr("there is no schedule to simulate: {why}", why=headline(result)))
    return Simulation(risk.simulate(result, runs, seed))
