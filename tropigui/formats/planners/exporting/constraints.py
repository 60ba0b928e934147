"""The one constraint and the one deadline that MS Project has for a task."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tropigui.analysis.link_slack import LinkDemands, times_from
from tropigui.formats.importing.notes import Notes
from tropigui.plan.model.outline import gathered, inherited
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.points import ABSENT, DAY, OPEN, SOONEST
from tropigui.plan.time.units import MINUTE
from tropigui.plan.timeline import EVERY, Spans, Timeline
from tropigui.support.translation import tr

# The kinds of constraint, by MS Project's numbers.
AS_SOON_AS_POSSIBLE = 0
AS_LATE_AS_POSSIBLE = 1
MUST_START_ON = 2
START_NO_EARLIER_THAN = 4
FINISH_NO_EARLIER_THAN = 6


@dataclass(frozen=True)
class Constraints:
    """Each task's MS Project constraint and deadline, as wall times or `ABSENT`."""

    kind: Ints
    date: Ints
    is_manual: Flags
    deadline: Ints
    phase_start: Ints
    phase_deadline: Ints
    plan_deadline: Ints

    def met_by(self, plan: PlanData, bars: Spans) -> Constraints:
        """Return these constraints with no deadline before its task's finish."""

        def met(deadline: Ints, finish: Ints) -> Ints:
            return np.where(deadline == ABSENT, ABSENT, np.maximum(deadline, finish))

        return replace(
            self,
            deadline=met(self.deadline, bars.end),
            phase_deadline=met(self.phase_deadline, gathered(plan, bars.end, np.maximum, ABSENT)),
            plan_deadline=met(self.plan_deadline, bars.end.max(initial=ABSENT)),
        )


def constraints_of(
    timeline: Timeline, times: Ints, bars: Spans, project_start: int, notes: Notes, is_p6: bool
) -> Constraints:
    """Choose a constraint for each task that, with the links, gives it its scheduled start."""
    plan, bounds, waiting = timeline.plan, timeline.bounds.ticks, ~timeline.started
    by_start = np.where(waiting, times_from(timeline, bounds["earliest_start"], False), ABSENT)
    by_finish = times_from(timeline, bounds["earliest_finish"], True)
    by_finish[timeline.finished] = ABSENT
    start_by = np.where(waiting, _greatest(timeline, "latest_start", False), OPEN)
    upper = np.minimum(start_by, _greatest(timeline, "latest_finish", True))
    is_free, is_linked = _freedom(timeline, times, bars, project_start, is_p6)

    fixed = waiting & (np.maximum(by_start, by_finish) == times) & (upper == times)
    at_start, at_finish = by_start == times, (by_finish == times) & (timeline.work > 0)
    own_start = timeline.instant_position(bounds["earliest_start"] * (by_start != ABSENT))
    own_finish = timeline.instant_position(bounds["earliest_finish"] * (by_finish != ABSENT), True)
    is_idle = is_free & is_linked & (np.maximum(by_start, by_finish) < times)
    cases = [
        (fixed, MUST_START_ON, bars.begin),
        (at_start, START_NO_EARLIER_THAN, bars.begin),
        (at_finish, FINISH_NO_EARLIER_THAN, bars.end),
        (is_idle & (by_start != ABSENT), START_NO_EARLIER_THAN, own_start),
        ((is_idle | ~waiting) & (by_finish != ABSENT), FINISH_NO_EARLIER_THAN, own_finish),
        (is_free | ~waiting, AS_SOON_AS_POSSIBLE, ABSENT),
        (np.ones(len(times), bool), START_NO_EARLIER_THAN, bars.begin),
    ]
    case = np.argmax([applies for applies, _, _ in cases], axis=0)
    kind, date = (np.choose(case, [each[k] for each in cases]) for k in (1, 2))

    labels, is_added = plan.tasks.labels(), case == len(cases) - 1
    notes.about(tr("Start no earlier than holds a task at its chosen start"), labels[is_added])
    keeps_start = ~is_added & (kind == START_NO_EARLIER_THAN)
    is_lost = (by_start != ABSENT) & ~keeps_start
    is_lost |= (by_finish != ABSENT) & (kind != FINISH_NO_EARLIER_THAN)
    change = tr("A task has one constraint, so its earliest start or finish was left out")
    notes.about(change, labels[is_lost & ~fixed])
    starts_by = np.flatnonzero((start_by != OPEN) & ~fixed)
    if is_p6:  # Its second constraint can be either.
        starts_by = starts_by[plan.tasks.latest_finish[starts_by] != ABSENT]
    notes.about(tr("A latest start became a deadline"), labels[starts_by])

    deadline = walls_of(timeline, plan.tasks.latest_finish, True)
    ends = timeline.work_spans(start_by[starts_by], starts_by).end
    is_sooner = (deadline[starts_by] == ABSENT) | (ends < deadline[starts_by])
    deadline[starts_by[is_sooner]] = ends[is_sooner]
    is_manual = np.zeros(len(times), bool)
    is_manual[plan.links.target[plan.links.ignored]] = True
    is_manual &= waiting & ~fixed
    notes.about(
        tr("A task that overrides an ignored link is manually scheduled"), labels[is_manual]
    )
    last = np.array([ABSENT if plan.deadline == SOONEST else plan.deadline])
    return Constraints(
        kind,
        date,
        is_manual,
        deadline,
        walls_of(timeline, plan.phases.earliest_start, False),
        walls_of(timeline, plan.phases.latest_finish, True),
        walls_of(timeline, last, True),
    )


def walls_of(timeline: Timeline, typed: Points, at_finish: bool) -> Ints:
    """The wall times of points. A bare date is its day's beginning or, `at_finish`, its end."""
    present = np.where(typed == ABSENT, 0, typed)
    walls = timeline.position(timeline.point_ticks(present, at_finish), at_finish)
    is_day = points.is_whole_day(present)
    as_typed = points.is_dated(present) & (~is_day | bool(timeline.clocks))
    walls = np.where(as_typed, points.walls(present) + (DAY - MINUTE) * is_day * at_finish, walls)
    return np.where(typed == ABSENT, ABSENT, walls)


def _greatest(timeline: Timeline, name: str, at_finish: bool) -> Ints:
    instants = timeline.bounds.ticks[name]
    present = instants != ABSENT
    return np.where(present, timeline.greatest_times(instants * present, EVERY, at_finish), OPEN)


def _freedom(
    timeline: Timeline, times: Ints, bars: Spans, project_start: int, is_p6: bool
) -> tuple[Flags, Flags]:
    """Which tasks start as chosen with no constraint, and which have a link or phase to push."""
    plan = timeline.plan
    of_phases = inherited(
        plan.phases, timeline.bounds.of_phases["earliest_start"], np.maximum, ABSENT
    )
    pushed = np.maximum(
        LinkDemands(timeline, times).least_times(~plan.links.ignored),
        times_from(timeline, of_phases[plan.tasks.parent], False),
    )
    first = np.full(len(times), project_start)
    is_first = times == timeline.times_at(first, EVERY)
    is_first &= (timeline.work > 0) | (bars.begin == first)
    is_pushed = pushed == times
    if not (timeline.clocks or is_p6):  # MS Project shows a linked milestone before the break.
        is_pushed &= is_first | (timeline.work > 0) | (bars.begin == timeline.position(times, True))
    return np.where(pushed == ABSENT, is_first, is_pushed), pushed != ABSENT
