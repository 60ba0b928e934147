"""What a planner does about a late plan: level again, add people, work a day off, or pay to rush.

Each is worked out for the plan as a whole, where a remedy eases one rule of one chain.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import numpy as np

from tropigui.analysis.fixes.remedies import Remedy, cutting
from tropigui.analysis.shortening.cuts import most_cuts
from tropigui.analysis.shortening.shorten import shorten
from tropigui.plan.edits.tasks import set_settings, set_values
from tropigui.plan.model.fields import WHOLE, Links
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.date_text import date_words
from tropigui.schedule.explain.figures import worst_missed
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.rule_chain import Chain
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.translation import tr, tr_n

_SECONDS_TO_LEVEL, _SECONDS_TO_LEVEL_AGAIN = 1.0, 3.0
"""What levelling again fails to find would be credited to more people, so it gets longer."""
_RESOURCES_TRIED, _DAYS_TRIED, _CUTS_NAMED = 2, 6, 3


def ways_back(late: Schedule, chain: Chain, progress: Progress) -> Iterator[list[Remedy]]:
    """Propose ways back along the chain that misses a bound. Of each list only the best counts."""
    yield list(_shortening(late, stretch(progress, 0, 0.2)))
    yield list(_days_off(late, chain))
    yield from ([x] for x in _levellings(late, chain, stretch(progress, 0.2, 1)))


def _shortening(late: Schedule, progress: Progress) -> Iterator[Remedy]:
    plan = late.plan
    if not most_cuts(late.timeline).any():
        return
    found = shorten(plan, stretch(progress, 0, 0.5))
    if found.soonest is not None and not found.misses_others:
        soonest = int(late.timeline.points(found.soonest))
        found = shorten(replace(plan, deadline=soonest), stretch(progress, 0.5, 1))
    if not len(rows := np.flatnonzero(found.cuts)):
        return
    lengths = late.timeline.lengths(found.cuts)
    cuts = ", ".join(
        tr("{task} by {length}", task=plan.mention(row), length=plan.units.words(int(lengths[row])))
        for row in rows[:_CUTS_NAMED].tolist()
    )
    text = (
        tr("Rush the cheapest work: {cuts}", cuts=cuts)
        if len(rows) <= _CUTS_NAMED
        else tr_n(
            "Rush the cheapest work: {cuts} and {count} more task",
            "Rush the cheapest work: {cuts} and {count} more tasks",
            len(rows) - _CUTS_NAMED,
            cuts=cuts,
        )
    )
    yield Remedy(
        text, partial(cutting, found.cuts), 0.1, is_priced=True, remark="".join(found.wage_lines())
    )


def _days_off(late: Schedule, chain: Chain) -> Iterator[Remedy]:
    """The first days off, each of another stretch, in which work on the chain stands still."""
    plan, timeline = late.plan, late.timeline
    rows = chain.task_rows[timeline.work[chain.task_rows] > 0]
    if not (plan.calendar and len(rows)):
        return
    named = {*plan.tasks.calendar[rows].tolist()}
    used = {name for uses in plan.tasks.uses[rows].tolist() for name, _ in uses}
    named |= {*plan.resources.calendar[[name in used for name in plan.resources.id]].tolist()}
    calendars = {name: plan.calendars[name] if name else plan.calendar for name in sorted(named)}
    begin, end = timeline.work_spans(late.optimum.soonest_times[rows], rows)
    first, last = (points.datetime_of(int(x)).date() for x in (begin.min(), end.max()))
    found, before = 0, list[str]()
    for day in (first + timedelta(k) for k in range((last - first).days)):
        resting = [name for name, calendar in calendars.items() if not calendar.hours_on(day)]
        if set(resting) - set(before):
            text = tr("Work on {day}", day=date_words(day))
            yield Remedy(text, partial(_working_on, day, resting), 0.2, is_priced=True)
            if (found := found + 1) == _DAYS_TRIED:
                return
        before = resting


def _working_on(day: date, names: list[str], plan: PlanData) -> PlanData:
    def opened(calendar: Calendar) -> Calendar:
        usual = Counter(filter(None, calendar.week)).most_common(1)[0][0]
        hours = calendar.week[day.weekday()] or usual
        return replace(calendar, exceptions={**calendar.exceptions, day: hours})

    assert plan.calendar
    named = {k: opened(x) if k in names else x for k, x in plan.calendars.items()}
    own = opened(plan.calendar) if "" in names else plan.calendar
    return set_settings(plan, calendar=own, calendars=named)


def _levellings(late: Schedule, chain: Chain, progress: Progress) -> Iterator[Remedy]:
    plan = late.plan
    waits = Counter(filter(None, plan.links.resource[chain.link_rows].tolist()))
    if not waits:
        return
    scarce = [plan.resources.id.tolist().index(k) for k, _ in waits.most_common(_RESOURCES_TRIED)]
    trials, least = [(0, 0), *((row, more) for row in scarce for more in (1, 2))], dict[int, int]()
    for k, (row, more) in enumerate(trials):
        to_beat = least.get(row if more > 1 else -1, _lateness(late))
        watched = stretch(progress, k / len(trials), (k + 1) / len(trials))
        seconds = _SECONDS_TO_LEVEL if more else _SECONDS_TO_LEVEL_AGAIN
        after = _levelled(_with_more(row, more, plan), seconds, watched) if to_beat else None
        least[row if more else -1] = min(_lateness(after), to_beat) if after else to_beat
        if after and _lateness(after) < to_beat:
            phrase = tr("Add {count} to {resource}, and level") if more else tr("Level again")
            text = phrase.format(count=more, resource=plan.resources.mention(row))
            edit = partial(_in_order, row, more, after.plan.links)
            yield Remedy(text, edit, 0.15 * more, is_priced=True)


def _levelled(plan: PlanData, seconds: float, progress: Progress) -> Schedule | None:
    from tropigui.analysis.levelling.level import level  # Loading its libraries takes a second.

    return level(plan, seconds, True, progress).after


def _lateness(schedule: Schedule) -> int:
    return max(worst.by, 1) if (worst := worst_missed(schedule)) else 0


def _with_more(row: int, more: int, plan: PlanData) -> PlanData:
    return set_values(plan, "resources", row, capacity=plan.resources.capacity[row] + more * WHOLE)


def _in_order(row: int, more: int, links: Links, plan: PlanData) -> PlanData:
    return replace(_with_more(row, more, plan), links=links)
