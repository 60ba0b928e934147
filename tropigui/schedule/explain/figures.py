"""The few figures by which two schedules of a plan are compared, and their difference in words."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import elapsed
from tropigui.plan.timeline import EVERY, Timeline
from tropigui.schedule.objectives import OBJECTIVES, has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import working
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.support.translation import tr


@dataclass(frozen=True)
class Figures:
    objective: str
    thetas: dict[str, int]
    """Of each sync group that has a θ of its own."""
    theta: int
    finish: int
    """In ticks of the plan's calendar."""
    lateness: int
    """By how much the worst bound is missed, as a length for sentences; 0 if none is."""
    is_spread: bool = True
    """Whether θ is a spread. Otherwise it is never named."""

    @classmethod
    def of(cls, schedule: Schedule, times: Ints | None = None) -> Figures:
        """Take the figures of the schedule shown, or of the one with these `times`."""
        optimum, worst = schedule.optimum, worst_missed(schedule)
        ends = schedule.timeline.tick_spans(schedule.times if times is None else times).end
        names = optimum.groups[0] if optimum.timeline.plan.tighten == "each" else []
        return cls(
            schedule.plan.objective,
            dict(zip(names, optimum.thetas.tolist(), strict=False)),
            optimum.theta,
            int(ends.max()) if len(ends) else 0,
            worst.length if worst else 0,
            has_spread(schedule.plan),
        )

    @classmethod
    def at_best(cls, schedule: Schedule) -> Figures:
        """Take the figures of the earliest optimal schedule, whatever the slider and holds."""
        return cls.of(schedule, schedule.optimum.earliest)

    def change_words(self, after: Figures, plan: PlanData) -> str:
        """Word the change as `θ 7 → 9 days, finish 2 days later`, or nothing if none."""
        parts = [self.theta_words(after, plan)]
        # A finish that moves by just the lateness would be a second figure for one thing.
        if after.finish - self.finish != after.lateness - self.lateness:
            parts.append(self.finish_words(after, plan))
        parts.append(self.lateness_words(after, plan))
        return ", ".join(filter(None, parts))

    def lateness_words(self, after: Figures, plan: PlanData) -> str:
        """Word a change in lateness as `1 day late (was 4)`, or nothing if there is none."""
        if after.lateness == self.lateness:
            return ""
        if not after.lateness:
            return tr("on time (was {was} late)", was=working(plan, self.lateness))
        was, late = paired_words(plan, self.lateness, after.lateness)
        phrase = tr("{late} late (was {was})") if self.lateness else tr("{late} late")
        return phrase.format(late=late, was=was)

    def theta_words(self, after: Figures, plan: PlanData) -> str:
        """Word the change in θ or, if θ stays, in the sync group that changes most."""
        if after.objective != self.objective or not (self.is_spread and after.is_spread):
            return ""
        if after.theta != self.theta:
            return f"θ {_from_to(plan, self.theta, after.theta)}"
        moved = {k: abs(x - self.thetas.get(k, x)) for k, x in after.thetas.items()}
        if not any(moved.values()):
            return ""
        name = max(moved, key=moved.__getitem__)
        return f"{name} {_from_to(plan, self.thetas[name], after.thetas[name])}"

    def finish_words(self, after: Figures, plan: PlanData) -> str:
        if after.finish == self.finish:
            return ""
        phrase = (
            tr("finish {length} later")
            if after.finish > self.finish
            else tr("finish {length} sooner")
        )
        return phrase.format(length=working(plan, abs(after.finish - self.finish)))


def worst_missed(schedule: Schedule) -> MissedBound | None:
    return max(schedule.optimum.missed, key=lambda x: (x.by, x.length), default=None)


def delay_for_theta(schedule: Schedule) -> int:
    """How much later than the soonest finish even the earliest optimal schedule ends."""
    optimum, timeline = schedule.optimum, schedule.timeline
    return length_between(timeline, optimum.soonest, timeline.last_instant(optimum.earliest))


def start_delay(schedule: Schedule) -> int:
    """How much later than it could the plan starts, under a goal that draws all work together."""
    optimum, timeline = schedule.optimum, schedule.timeline
    objective = OBJECTIVES[schedule.plan.objective]
    if objective.from_origin or objective.keeps_finish or timeline.started.any():
        return 0
    could, does = (
        int(timeline.instants(times, EVERY, False).min()) if len(times) else 0
        for times in (optimum.soonest_times, optimum.earliest)
    )
    return length_between(timeline, could, does)


def length_between(timeline: Timeline, sooner: int, later: int) -> int:
    """Measure between two instants in working time or, where none passes, in elapsed time."""
    ticks = int(timeline.instant_ticks(later) - timeline.instant_ticks(sooner))
    return ticks if ticks or sooner == later else int(elapsed(later - sooner))


def paired_words(plan: PlanData, first: int, second: int) -> tuple[str, str]:
    """Word two lengths as `7` and `9 days`: the unit is said once if it is the same."""
    words, same_unit = (
        working(plan, first),
        plan.units.exact_unit(first) == plan.units.exact_unit(second),
    )
    return words.split()[0] if same_unit else words, working(plan, second)


def as_opening(text: str) -> str:
    """Begin a text with a capital, unless it begins with θ."""
    return text if text.startswith("θ") else text[:1].upper() + text[1:]


def _from_to(plan: PlanData, before: int, after: int) -> str:
    return " → ".join(paired_words(plan, before, after))
