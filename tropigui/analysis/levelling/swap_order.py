"""Changing an order by hand: swapping two tasks' turns."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.analysis.levelling.formulation import Formulation, without_levelling
from tropigui.analysis.levelling.problem import Goal
from tropigui.analysis.levelling.resource_chains import handovers
from tropigui.analysis.levelling.searches.genetic import Breeder
from tropigui.analysis.levelling.searches.incumbent import Incumbent
from tropigui.analysis.levelling.searches.search import Search
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_GOALS = (Goal.LATENESS, Goal.THETA, Goal.FINISH)
_SECONDS = 5.0


def swapped(plan: PlanData, link: int, progress: Progress = unwatched) -> PlanData:
    """The plan in which this levelling link runs the other way, and that still overloads nothing.

    The other tasks keep their order of priority, and all levelling links are made anew.
    """
    first, second = int(plan.links.source[link]), int(plan.links.target[link])
    names = {"later": plan.mention(second), "sooner": plan.mention(first)}
    plain = without_levelling(plan)
    turned = plan.links.take(np.array([link])).with_values(0, source=second, target=first)
    forced = replace(plain, links=plain.links.followed_by(turned))
    possible, now = (allowing_late(solve(each, progress)) for each in (forced, plan))
    if not isinstance(possible, Schedule):
        raise PlanError(tr("the links keep {later} from going before {sooner}", **names))
    formulation = Formulation(forced, _GOALS)
    problem = formulation.problem
    priorities = formulation.times_in(now if isinstance(now, Schedule) else possible).astype(float)
    pair = [formulation.node_of(first), formulation.node_of(second)]
    if min(pair) >= 0:
        priorities[pair] = priorities[pair[::-1]]
    incumbent = Incumbent(problem, {})
    incumbent.offer(Breeder(problem, np.zeros(1, np.int64)).in_order(priorities).best())
    if not incumbent.figures and not len(formulation.excessive.task):
        Search(incumbent, _SECONDS).run(progress, lambda: bool(incumbent.figures))
    for times in incumbent.schedules:
        if (links := handovers(problem, times, progress)) is not None:
            levelled = formulation.levelled(links)
            if isinstance(allowing_late(solve(levelled, progress)), Schedule):
                return levelled
    raise PlanError(tr("no order was found with {later} before {sooner}", **names))
