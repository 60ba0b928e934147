"""Each task's clock: the time in which its calendar and all its resources work."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from datetime import date
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from tropigui.plan.model.columns import Texts
from tropigui.plan.model.crews import Availability, Crews, calendar_names
from tropigui.plan.model.fields import DayRanges
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar, common_time
from tropigui.plan.time.clocks import ALWAYS, OWN, Clocks, TimeAway, expanded
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY, FIRST_WALL
from tropigui.plan.time.units import MINUTE
from tropigui.support.frozen import frozen
from tropigui.support.memo import last_result


class TaskClocks(NamedTuple):
    clocks: Clocks
    """With a step of one tick."""
    of_name: dict[str, int]
    """The clock of each calendar that a task or a link names."""
    named: Ints
    """The clock of each task's own calendar, with no regard to resources."""
    worked: Ints
    """The clock on which each task works, unless it is elapsed or a milestone."""


def clocks_of(of_name: dict[str, int], names: Texts) -> Ints:
    return np.fromiter(map(of_name.__getitem__, names.tolist()), np.int64, len(names))


def task_clocks(plan: PlanData, own: Calendar) -> TaskClocks:
    return _clocks(own, plan.calendars, plan.tasks.calendar, plan.links.calendar, plan.crews)


@last_result
def _clocks(
    own: Calendar, further: Mapping[str, Calendar], of_tasks: Texts, of_links: Texts, crews: Crews
) -> TaskClocks:
    used = {*of_tasks.tolist(), *of_links.tolist()}
    names = [name for name in further if name in used]
    of_name = {"": OWN} | {name: ALWAYS + 1 + k for k, name in enumerate(names)}
    calendars, others = {"": own, **further}, [further[name] for name in names]
    named = clocks_of(of_name, of_tasks)
    rows = np.flatnonzero(crews.of_task)
    # What follows is done once for each pair of a crew and a task's own calendar.
    pairs, first, pair = np.unique(
        crews.of_task[rows] * len(calendars) * 2 + named[rows],
        return_index=True,
        return_inverse=True,
    )
    members = [crews.members[k] for k in crews.of_task[rows[first]].tolist()]
    people = {each: k for k, each in enumerate(dict.fromkeys(chain.from_iterable(members)))}
    sets = [
        calendar_names(name, crew)
        for name, crew in zip(of_tasks[rows[first]], members, strict=True)
    ]
    shared, leading = {frozenset([name]): clock for name, clock in of_name.items()}, {}
    for each in dict.fromkeys(sets):
        if each not in shared:
            shared[each] = ALWAYS + 1 + len(others)
            others.append(common_time([calendars[name] for name in sorted(each)]))
        leading[shared[each]] = max(sorted(each), key=lambda name: calendars[name].has_nights)
    base = np.fromiter(map(shared.__getitem__, sets), np.int64, len(sets))

    holder = np.repeat(np.arange(len(pairs)), list(map(len, members)))
    person = np.fromiter(map(people.__getitem__, chain.from_iterable(members)), np.int64)
    kinds, kind = np.unique(base[holder] * len(people) + person, return_inverse=True)
    listed: list[Availability] = list(people)

    @cache
    def stretches(person: int, nights: str | None) -> list[tuple[int, int]]:
        return time_away(listed[person][1], None if nights is None else calendars[nights])

    def nights_of(name: str) -> str | None:
        return name if calendars[name].has_nights else None

    found = [
        stretches(k, nights_of(listed[k][0] or leading[clock]))
        for clock, k in (divmod(x, len(people)) for x in kinds.tolist())
    ]
    ends = np.cumsum([0, *map(len, found)])
    index, entry = expanded(ends[kind], ends[kind + 1])
    begin, end = np.array(list(chain.from_iterable(found)), np.int64).reshape(-1, 2)[entry].T
    absent, owner = np.unique(holder[index], return_inverse=True)
    clock, worked = base.copy(), named.copy()
    clock[absent] = ALWAYS + 1 + len(others) + np.arange(len(absent))
    worked[rows] = clock[pair]
    others = [x if x.start == own.start else replace(x, start=own.start) for x in others]
    clocks = Clocks(own, others, 1, TimeAway(base[absent], owner, begin, end))
    return TaskClocks(clocks, of_name, frozen(named), frozen(worked))


def time_away(away: DayRanges, nights: Calendar | None) -> list[tuple[int, int]]:
    """The wall times of the shifts that begin on the days away, of which `nights` run past them."""

    def end_of(ordinal: int) -> int:
        overnight = nights.overnight(date.fromordinal(ordinal)) if nights and ordinal else 0
        return FIRST_WALL + ordinal * DAY + overnight * MINUTE

    return [(end_of(first.toordinal() - 1), end_of(last.toordinal())) for first, last in away]
