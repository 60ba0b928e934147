"""Shortening a plan at the least extra cost, and that cost for every finish."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from tropigui.analysis.costs import costs_of
from tropigui.analysis.shortening.cuts import (
    cut_costs,
    most_cuts,
    unit_prices,
    with_cuts,
    with_shorter_work,
)
from tropigui.analysis.shortening.flow import Flow
from tropigui.analysis.shortening.formulation import exact_problem
from tropigui.analysis.shortening.several_clocks import CutSearch
from tropigui.maxplus.paths import PositiveCycle
from tropigui.plan.model.money import money_number, money_words
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import is_elapsed
from tropigui.plan.timeline import Timeline, timeline_of
from tropigui.schedule.solver.arcs import Bound
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rules import arcs_of
from tropigui.schedule.solver.rules.windows import DEADLINE
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.translation import tr

_POINTS_ON_CLOCKS = 12


class Corner(NamedTuple):
    finish: int
    """A position on the time axis."""
    extra_cost: int


@dataclass(frozen=True, eq=False)
class Shortening:
    """The cuts that bring a plan on time, or the finding that none do."""

    timeline: Timeline
    """That of the plan before the cuts."""
    status: str
    """`optimal`, `feasible` or `impossible`."""
    cuts: Ints
    """For each task, in ticks of its own clock."""
    soonest: int | None = None
    """If it is impossible: the position of the soonest finish there can be, if there is one."""
    misses_others: bool = False
    """If it is impossible: whether it would be so even without the deadline."""

    @property
    def extra_cost(self) -> int:
        return int(cut_costs(self.timeline, self.cuts).sum())

    def plan(self) -> PlanData | None:
        return None if self.status == "impossible" else with_cuts(self.timeline, self.cuts)

    def answer(self) -> dict[str, Any]:
        """Return what `tropigui shorten --json` prints."""
        plan, rows = self.timeline.plan, np.flatnonzero(self.cuts)
        by = (self.cuts / plan.units.ticks_of_one(is_elapsed(self.timeline.stated_work)))[rows]
        pairs = zip(plan.tasks.id[rows].tolist(), by.tolist(), strict=True)
        cuts = [{"task": name, "by": int(x) if x.is_integer() else x} for name, x in pairs]
        cost = None if self.status == "impossible" else money_number(self.extra_cost)
        return {"status": self.status, "extra_cost": cost, "cuts": cuts}

    def sentences(self) -> list[str]:
        """Say what it costs and then each cut, or why no shortening will do."""
        if self.status == "impossible":
            return self._refusal()
        if not self.cuts.any():
            return [tr("The plan is on time as it is, so nothing was cut.")]
        phrase = (
            tr("On time for {cost} more, which is the least.")
            if self.status == "optimal"
            else tr("On time for {cost} more. On several calendars a cheaper way may exist.")
        )
        cost = money_words(self.extra_cost, self.timeline.plan.currency)
        return [phrase.format(cost=cost), *self.cut_lines(), *self.wage_lines()]

    def wage_lines(self, decimal_mark: str = ".") -> list[str]:
        """Say why fixed costs rise by more than the rush costs, if they do."""
        shorter = timeline_of(with_shorter_work(self.timeline, self.cuts))
        wages = int(costs_of(self.timeline).cost.sum() - costs_of(shorter).cost.sum())
        text = tr(
            "The work is hurried, not dropped, so {wages} of wages for the time cut moves to"
            " Fixed cost."
        )
        words = money_words(wages, self.timeline.plan.currency, decimal_mark)
        return [text.format(wages=words)] if wages > 0 else []

    def cut_lines(self, decimal_mark: str = ".", most: int | None = None) -> list[str]:
        """Say each cut, or the first few, with its price."""
        plan, lengths = self.timeline.plan, self.timeline.lengths(self.cuts)
        costs = cut_costs(self.timeline, self.cuts)
        return [
            tr(
                "Cut {task} by {length}: {cost}",
                task=plan.mention(row),
                length=plan.units.words(int(lengths[row])),
                cost=money_words(costs[row], plan.currency, decimal_mark),
            )
            for row in np.flatnonzero(self.cuts)[:most].tolist()
        ]

    def _refusal(self) -> list[str]:
        if self.soonest is None:
            return [tr("No shortening ends the conflict between the plan's links.")]
        cause = (
            tr("No shortening meets every date that the plan's tasks and phases must keep.")
            if self.misses_others
            else tr("No shortening meets the deadline.")
        )
        when = self.timeline.words(self.soonest)
        lines = [cause, tr("The soonest finish there can be is {when}.", when=when)]
        if not most_cuts(self.timeline).any():
            lines.append(tr("No task has a shortest duration to which it may be cut."))
        return lines


def shorten(plan: PlanData, progress: Progress = unwatched) -> Shortening:
    """Find the cheapest cuts with which a plan meets its deadline and every other upper bound."""
    network = Network(arcs_of(plan), [])
    timeline, none = network.timeline, np.zeros(len(plan.tasks), np.int64)
    if not len(none):
        return Shortening(timeline, "optimal", none)
    if timeline.clocks:
        return _shortened_on_clocks(timeline, progress)
    deadlines = [int(x.instants.min()) for x in network.arcs.ceilings if x.rule is DEADLINE]
    flow = _flow(network, _other_bounds(network), progress)
    if flow and all(map(flow.finish_by, deadlines)):
        return Shortening(timeline, "optimal", flow.cuts)
    free = flow or _flow(network, [], progress)
    soonest = _corners(timeline, free)[-1].finish if free else None
    return Shortening(timeline, "impossible", none, soonest, misses_others=not flow)


def cost_curve(plan: PlanData, progress: Progress = unwatched) -> list[Corner]:
    """List the corners of the least extra cost against the finish, the latest finish first.

    The deadline is left out. On several clocks they are some finishes, each with the least found.
    """
    if not len(plan.tasks):
        return []
    network = Network(arcs_of(replace(plan, deadline=ABSENT)), [])
    if network.timeline.clocks:
        return _curve_on_clocks(network.timeline, progress)
    flow = _flow(network, _other_bounds(network), progress)
    return _corners(network.timeline, flow) if flow else []


def _other_bounds(network: Network) -> list[Bound]:
    return [bound for bound in network.arcs.ceilings if bound.rule is not DEADLINE]


def _flow(network: Network, ceilings: Sequence[Bound], progress: Progress) -> Flow | None:
    timeline = network.timeline
    problem = exact_problem(network, ceilings, most_cuts(timeline), unit_prices(timeline))
    try:
        return Flow(problem, progress)
    except PositiveCycle:
        return None


def _corners(timeline: Timeline, flow: Flow) -> list[Corner]:
    return [
        Corner(int(timeline.position(finish, True)), round(cost / timeline.plan.units.ticks))
        for finish, cost in flow.corners()
    ]


def _shortened_on_clocks(timeline: Timeline, progress: Progress) -> Shortening:
    search = CutSearch(timeline, progress)
    if best := search.cheapest():
        is_free = not cut_costs(timeline, best.cuts).any()
        return Shortening(timeline, "optimal" if is_free else "feasible", best.cuts)
    search = CutSearch(timeline_of(replace(timeline.plan, deadline=ABSENT)), progress)
    trials = list(filter(None, map(search.tried, (search.most, search.most * 0))))
    soonest = int(timeline.instant_position(min(x.finish for x in trials))) if trials else None
    misses_others = not any(x.is_on_time for x in trials)
    return Shortening(timeline, "impossible", search.most * 0, soonest, misses_others)


def _curve_on_clocks(timeline: Timeline, progress: Progress) -> list[Corner]:
    search = CutSearch(timeline, stretch(progress, 0, 0.1))
    if not (first := search.cheapest()):
        return []
    utmost, trials = search.tried(search.most) or first, [first]
    step, late, soon = (
        timeline.bounds.step,
        *timeline.instant_ticks(np.array([first.finish, utmost.finish])),
    )
    ticks = np.unique(np.linspace(soon, late, _POINTS_ON_CLOCKS, endpoint=False) // step * step)
    targets = [*timeline.position(ticks[:0:-1].astype(np.int64), True)]
    for k, target in enumerate([*targets, timeline.instant_position(utmost.finish)]):
        if target < timeline.instant_position(trials[-1].finish):
            due = timeline_of(replace(timeline.plan, deadline=int(timeline.points(target))))
            watched = stretch(progress, *(0.1 + 0.9 * np.array([k, k + 1]) / (len(targets) + 1)))
            trials += filter(None, [CutSearch(due, watched).cheapest()])
    corners: list[Corner] = []
    for trial in reversed(trials):  # A later finish is kept only if it is cheaper.
        cost = int(cut_costs(timeline, trial.cuts).sum())
        if not corners or cost < corners[-1].extra_cost:
            corners.append(Corner(int(timeline.instant_position(trial.finish)), cost))
    return corners[::-1]
