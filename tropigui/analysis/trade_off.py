"""What finishing sooner costs: θ, and each sync group's own, for a range of deadlines."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import point_words
from tropigui.schedule.bound_points import day_of
from tropigui.schedule.explain.figures import Figures, paired_words
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.translation import tr

_MOST_STRIDES = 20


@dataclass(frozen=True)
class TradeOff:
    """θ at a range of deadlines, from the soonest finish to one that gains nothing more."""

    deadlines: list[int]
    """As "Finish by" holds them."""
    ticks: Ints
    """Where they lie in the plan's calendar."""
    figures: list[Figures]

    @property
    def best(self) -> int:
        """The index of the soonest deadline at which θ is as small as it gets."""
        thetas = [(x.theta, x.thetas) for x in self.figures]
        return thetas.index(thetas[-1])

    def telling_groups(self, count: int) -> list[tuple[str, Ints]]:
        """The names and figures of the sync groups that the date changes most, if each has a θ."""
        names = self.figures[0].thetas if len(self.figures[0].thetas) > 1 else {}
        groups = [(name, np.array([x.thetas[name] for x in self.figures])) for name in names]
        return sorted(groups, key=lambda x: (-np.ptp(x[1]), -x[1].max()))[:count]

    def words(self, plan: PlanData) -> str:
        soonest, best = (point_words(plan, self.deadlines[k], True) for k in (0, self.best))
        if not self.best:
            phrase = tr("Finishing later than {soonest} would bring the tasks no closer.")
            return phrase.format(soonest=soonest)
        first, last = self.figures[0], self.figures[self.best]
        if first.theta == last.theta:  # Only some group that is not the widest gains.
            phrase = tr("The soonest finish is {soonest}. Waiting until {best} gives {gain}.")
            gain = first.theta_words(last, plan)
            return phrase.format(soonest=soonest, best=best, gain=gain)
        wide, narrow = paired_words(plan, first.theta, last.theta)
        phrase = tr(
            "The soonest finish is {soonest}. Waiting until {best} narrows the spread from {wide}"
            " to {narrow}."
        )
        return phrase.format(soonest=soonest, best=best, wide=wide, narrow=narrow)


def with_finish_free(plan: PlanData) -> PlanData:
    """Return the plan under a goal that measures the same spread, and may finish later for it."""
    keeps_finish = OBJECTIVES[plan.objective].keeps_finish
    return replace(plan, objective="start-spread") if keeps_finish else plan


def trade_off(plan: PlanData, progress: Progress = unwatched) -> TradeOff | None:
    """Solve for θ at a range of deadlines. None without tasks, or if no date can fit the plan."""
    plan = replace(with_finish_free(plan), deadline=ABSENT, tolerance=0)
    free = allowing_late(solve(plan, stretch(progress, 0, 0.05)))
    if not isinstance(free, Schedule) or not len(plan.tasks):
        return None
    deadlines, found = _deadlines(free), {}
    for k, deadline in enumerate(deadlines):
        watched = stretch(progress, *(0.05 + 0.95 * x / len(deadlines) for x in (k, k + 1)))
        if isinstance(
            bound := allowing_late(solve(replace(plan, deadline=deadline), watched)), Schedule
        ):
            found[deadline] = Figures.at_best(bound)
    ticks = free.timeline.point_ticks(np.array(list(found)), at_finish=True)
    return TradeOff(list(found), ticks, list(found.values()))


def more_tolerance_helps(plan: PlanData, progress: Progress = unwatched) -> bool:
    """Whether one unit more would give a unique optimum room. Windows may fix every task."""
    eased = allowing_late(
        solve(replace(plan, tolerance=plan.tolerance + plan.units.ticks), progress)
    )
    return isinstance(eased, Schedule) and not eased.optimum.unique


def _deadlines(free: Schedule) -> list[int]:
    """From the soonest finish to a stride past that of the plan without a deadline."""
    timeline, units = free.timeline, free.plan.units
    soonest, last = (
        timeline.spans(times).end.max()
        for times in (free.optimum.soonest_times, free.optimum.earliest)
    )
    first, end = int(timeline.ticks(soonest)), int(timeline.ticks(last))
    day = units.ticks_per("day")
    in_days = timeline.is_dated and units.ticks >= day
    step = day if in_days else units.ticks if end - first >= units.ticks else free.optimum.step
    step = units.ticks if end == first and not in_days else step
    stride = max(-(-(end - first) // (step * _MOST_STRIDES)), 1) * step
    between = np.r_[np.arange(first // step * step + stride, end, stride), end + stride]
    positions = np.unique(np.r_[soonest, last, timeline.position(between, True)])
    if in_days:
        return list(dict.fromkeys(day_of(x, at_finish=True) for x in positions.tolist()))
    points: list[int] = timeline.points(positions).tolist()
    return points
