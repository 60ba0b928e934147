"""What should have happened by the status date, and recording that it did.

Moving the status date pushes all work that is not recorded past it. So what is due is read from
the schedule that the plan has with the status date where it was, and with the facts typed since.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from tropigui.plan import edits
from tropigui.plan.edits.actuals import FACT_FIELDS, fact_points, status_position
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints, Lengths
from tropigui.plan.time.points import ABSENT, is_dated
from tropigui.plan.timeline import EVERY, Timeline, point_words, timeline_of
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.translation import tr


@dataclass(frozen=True, eq=False)
class Due:
    plan: PlanData
    expected: Schedule
    """The schedule had the status date pushed nothing. Its own plan is only a means to it."""
    facts: dict[str, Ints]
    """The columns of `FACT_FIELDS` as they would be, if all had gone to plan."""
    held: Ints
    """The holds that keep the work still to do where it was expected, once that is recorded."""

    @cached_property
    def rows(self) -> Ints:
        """The rows of the tasks that have something due, in the order of their starts."""
        tasks = self.plan.tasks
        rows = np.flatnonzero(np.any([self.facts[k] != getattr(tasks, k) for k in FACT_FIELDS], 0))
        return rows[np.argsort(self.expected.bars.begin[rows], kind="stable")]

    @property
    def heading(self) -> str:
        return tr("Due by the status date")

    def recorded(self, rows: Ints | None = None) -> PlanData:
        """The plan with these tasks, or all, marked as on schedule."""
        rows = self.rows if rows is None else np.intersect1d(rows, self.rows)
        if len(rows) == len(self.rows):  # Only then does nothing unrecorded push the others.
            rows = np.arange(len(self.held))
        columns = {name: column[rows] for name, column in self.facts.items()}
        return edits.set_task_values(self.plan, rows, held=self.held[rows], **columns)

    def words(self, row: int) -> str:
        plan = self.plan
        start, finish, remaining = (int(self.facts[name][row]) for name in FACT_FIELDS)
        if finish != ABSENT:
            phrase, what = tr("{task} should have finished on {when}"), finish
        elif plan.tasks.actual_start[row] == ABSENT:
            phrase, what = tr("{task} should have started on {when}"), start
        else:
            left = self._work_left[row] if remaining == ABSENT else remaining
            phrase = tr("{task} should have {length} to go")
            return phrase.format(task=plan.mention(row), length=plan.units.words(int(left)))
        return phrase.format(task=plan.mention(row), when=point_words(plan, what, finish != ABSENT))

    @cached_property
    def _work_left(self) -> Lengths:
        return _default_work(self.plan, self.facts["actual_start"])


def due_in(
    plan: PlanData,
    earlier: PlanData | None = None,
    stalled: Ints | None = None,
    progress: Progress = unwatched,
) -> Due | None:
    """Find what should have happened by the status date. None without one, or a schedule.

    `earlier` is the plan before its status date was moved; without it, the last fact stands for
    the last update. The tasks in the rows of `stalled` got no further, which holds up others.
    """
    timeline = timeline_of(plan)
    if (now := status_position(timeline)) is None or not len(plan.tasks):
        return None
    settled = np.zeros(len(plan.tasks), bool)
    settled[[] if stalled is None else stalled] = True
    schedule = allowing_late(solve(_rewound(timeline, now, earlier, settled), progress))
    if not isinstance(schedule, Schedule):
        return None
    facts = _facts_by(schedule, timeline, now, settled)
    return Due(plan, schedule, facts, _holds_keeping(schedule, plan, facts, progress))


def _holds_keeping(
    expected: Schedule, plan: PlanData, facts: dict[str, Ints], progress: Progress
) -> Ints:
    """The plan's holds, with one for each task that recording `facts` would otherwise move.

    The slider stands at a share of each task's range, and facts change the ranges.
    """
    tasks = plan.tasks
    is_news = np.any([facts[name] != getattr(tasks, name) for name in FACT_FIELDS], 0)
    held = np.where(is_news, ABSENT, tasks.held)
    plan = replace(plan, tasks=tasks.with_values(EVERY, held=held, **facts))
    after = allowing_late(solve(plan, progress))
    if not isinstance(after, Schedule):
        return held
    timeline, optimum = after.timeline, after.optimum
    wanted = timeline.times_at(expected.bars.end, EVERY) - timeline.work
    is_free = ~timeline.finished & (optimum.earliest <= wanted) & (wanted <= optimum.latest)
    while len(rows := np.flatnonzero(is_free & (after.times != wanted))):
        held, is_free[rows] = held.copy(), False
        held[rows] = timeline.start_points(wanted[rows], rows)
        after = after.following(replace(plan, tasks=plan.tasks.with_values(EVERY, held=held)))
    return held


def _rewound(timeline: Timeline, now: int, earlier: PlanData | None, settled: Flags) -> PlanData:
    """The plan at the earlier status date. Tasks whose state is known as of now join `settled`."""
    plan, tasks = timeline.plan, timeline.plan.tasks
    is_news = tasks.remaining != ABSENT
    if earlier and (plan.calendar or not is_dated(earlier.status_date)):
        since = earlier.status_date
        is_news &= tasks.remaining != tasks.carried_from(earlier.tasks, earlier.tasks.remaining, -1)
    else:
        since = _last_fact(timeline, now)
    settled |= is_news
    # Their work resumes now: to the earlier plan it is that much longer.
    rows = np.flatnonzero(settled & timeline.started & ~timeline.finished)
    was = timeline.times_at(timeline.facts.begin[rows], rows)
    if since != ABSENT:
        was = np.maximum(was, timeline.times_of(np.full(len(rows), since), rows))
    longer = timeline.work.copy()
    longer[rows] += np.maximum(timeline.times_at(np.full(len(rows), now), rows) - was, 0)
    rows = rows[(longer[rows] > 0) & (timeline.duration[rows] > 0)]
    lengths = timeline.lengths(longer)[rows]
    tasks = tasks.with_values(rows, duration=lengths, remaining=lengths)
    waiting = np.flatnonzero(settled & ~timeline.started)
    starts = timeline.times_of(tasks.earliest_start[waiting], waiting)
    waiting = waiting[starts < timeline.times_at(np.full(len(waiting), now), waiting)]
    tasks = tasks.with_values(waiting, earliest_start=plan.status_date, held=ABSENT)
    return replace(plan, tasks=tasks, status_date=since)


def _last_fact(timeline: Timeline, now: int) -> int:
    """The ticks of the last one up to now, or `ABSENT`."""
    known = np.concatenate(timeline.facts)
    last = known[known <= now].max(initial=ABSENT)
    return ABSENT if last == ABSENT else int(timeline.ticks(last))


def _facts_by(schedule: Schedule, timeline: Timeline, now: int, settled: Flags) -> dict[str, Ints]:
    plan, (begin, end) = timeline.plan, schedule.bars
    start, finish, remaining = (getattr(plan.tasks, name).copy() for name in FACT_FIELDS)
    work = schedule.timeline.work
    worked = timeline.times_at(np.full(len(work), now), EVERY) - schedule.times
    is_open = ~timeline.finished & ~settled
    # A milestone at the very status date has come only if work led up to it.
    ends = is_open & (worked >= work) & (end <= now) & (now > timeline.position(0))
    goes_on = is_open & ~ends & (worked > 0) & (work > 0)
    rows = np.flatnonzero((ends | goes_on) & ~timeline.started)
    start[rows] = fact_points(plan, rows, begin[rows], False)
    rows = np.flatnonzero(ends)
    finish[rows], remaining[rows] = fact_points(plan, rows, end[rows], True), ABSENT
    left = np.where(goes_on, work - worked, 0)
    stated = timeline.lengths(left)
    stated[stated == _default_work(plan, start)] = ABSENT
    remaining[goes_on] = stated[goes_on]
    return dict(zip(FACT_FIELDS, (start, finish, remaining), strict=True))


def _default_work(plan: PlanData, starts: Ints) -> Lengths:
    """What each task's duration leaves at the status date, after these actual starts."""
    tasks = plan.tasks.with_values(EVERY, actual_start=starts, remaining=ABSENT)
    timeline = timeline_of(replace(plan, tasks=tasks))
    return timeline.lengths(timeline.work)
