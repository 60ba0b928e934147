"""The stretch of time that a filter asks for, such as the next shift, and who works in it."""

from __future__ import annotations

from datetime import date, datetime

import numpy as np

from tropigui.plan.edits.actuals import status_position
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.date_text import date_words
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, DAY, OPEN
from tropigui.plan.time.units import HOUR
from tropigui.plan.timeline import EVERY, Timeline, timeline_of
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

Stretch = tuple[int, int]
"""Two positions. `ABSENT` and `OPEN` leave an end open."""

_LONGEST_BREAK = 3 * HOUR
"""A longer pause ends a shift."""
_SHIFT_ROUND_THE_CLOCK = 12 * HOUR
_WEEK = 7 * DAY
_A_MONDAY = points.wall_of(date(1970, 1, 5))


def look_ahead_title(name: str) -> str:
    return {
        "shift": tr("Next shift"),
        "week": tr("This week"),
        "three-weeks": tr("Next three weeks"),
    }[name]


def stretch_of(wanted: TaskFilter, schedule: Schedule) -> Stretch | None:
    """Return the time that a filter asks for, if any. A look-ahead counts from its `since`."""
    timeline = schedule.timeline
    since, until = _position(timeline, wanted.since, False), _position(timeline, wanted.until, True)
    first, last = ABSENT if since is None else since, OPEN if until is None else until
    if wanted.ahead and len(schedule.times):
        first, end = _ahead(
            schedule.plan, wanted.ahead, present(schedule) if since is None else since
        )
        last = min(last, end)
    return None if (first, last) == (ABSENT, OPEN) else (first, last)


def check_bounds(plan: PlanData, since: int, until: int) -> None:
    """Refuse two points that leave no time between them."""
    timeline = timeline_of(plan)
    first, last = _position(timeline, since, False), _position(timeline, until, True)
    if first is not None and last is not None and last <= first:
        raise PlanError(tr("the end must come after the beginning"))


def present(schedule: Schedule) -> int:
    """Return the status date; or else this hour, if it lies within the plan; or else its start."""
    if (status := status_position(schedule.timeline)) is not None:
        return status
    first, now = int(schedule.bars.begin.min()), _wall_clock() // HOUR * HOUR
    return now if schedule.timeline.is_dated and first <= now < schedule.bars.end.max() else first


def working_in(schedule: Schedule, stretch: Stretch) -> Flags:
    """Flag the tasks that work at some moment of a stretch. One that only waits in it does not."""
    timeline, bars = schedule.timeline, schedule.bars
    first, last = stretch

    def works(begin: Ints, end: Ints) -> Flags:
        since, until = (np.clip(x, begin, np.maximum(begin, end)) for x in stretch)
        found: Flags = timeline.times_at(until, EVERY) > timeline.times_at(since, EVERY)
        return found

    to_do, is_moment = timeline.work_spans(schedule.times), bars.begin == bars.end
    found = works(*to_do) & ~timeline.finished
    if timeline.has_facts:
        status = status_position(timeline)
        so_far = to_do.begin if status is None else np.minimum(to_do.begin, status)
        end = np.where(timeline.finished, bars.end, so_far)
        # Work that is recorded wholly in time off was done all the same.
        in_time_off = timeline.times_at(end, EVERY) == timeline.times_at(bars.begin, EVERY)
        touches = (bars.begin < last) & (end > first)
        found |= timeline.started & (works(bars.begin, end) | (in_time_off & touches))
    is_due = (bars.end > first) | ((bars.end == first) & ~timeline.finished)
    return np.where(is_moment, found | (is_due & (bars.end <= last)), found)


def stretch_words(schedule: Schedule, stretch: Stretch) -> str:
    """Word a stretch. One of whole days names its first and its last."""
    timeline, (first, last) = schedule.timeline, stretch
    is_whole = timeline.is_dated and all(abs(x) == OPEN or x % DAY == 0 for x in stretch)

    def words(position: int, is_end: bool) -> str:
        if is_whole:
            return date_words(points.datetime_of(position - is_end).date())
        return timeline.words(position)

    if last == OPEN:
        return tr("from {first}", first=words(first, False))
    if first == ABSENT:
        return tr("until {last}", last=words(last, True))
    return tr("{first} to {last}", first=words(first, False), last=words(last, True))


def _wall_clock() -> int:
    return points.wall_of(datetime.now())


def _position(timeline: Timeline, point: int, is_end: bool) -> int | None:
    """A date means nothing to a plan that has none."""
    if point == ABSENT or (points.is_dated(point) and not timeline.is_dated):
        return None
    if points.is_dated(point):
        return min(
            points.walls(point) + DAY * is_end * points.is_whole_day(point), points.LAST_WALL
        )
    return int(timeline.position(point, is_end))


def _ahead(plan: PlanData, name: str, now: int) -> Stretch:
    if not plan.calendar:
        day, week = map(plan.units.ticks_per, ("day", "week"))
        return now, {"shift": now + day, "week": (now // week + 1) * week}.get(name, now + 3 * week)
    used = {*plan.tasks.calendar.tolist(), *plan.resources.calendar.tolist()}
    calendars = [plan.calendar, *(x for k, x in plan.calendars.items() if k in used)]
    if name == "shift":
        return _next_shift(calendars, now)
    if name == "week":  # Once its work is over, the week that is meant is the coming one.
        return now, ((_resumption(calendars, now) - _A_MONDAY) // _WEEK + 1) * _WEEK + _A_MONDAY
    return now, now + 3 * _WEEK


def _resumption(calendars: list[Calendar], now: int) -> int:
    return min(int(x.start_walls(x.ticks_at(now))) for x in calendars)


def _next_shift(calendars: list[Calendar], now: int) -> Stretch:
    """The first shift to begin from now on. One that lies within another is no shift of its own.

    Where work goes on round the clock, the time between two shifts is one too.
    """
    resumes = _resumption(calendars, now)
    day = resumes // DAY * DAY
    runs = {run for x in calendars for run in _runs(x, day - 2 * DAY, day + 60 * DAY)}
    endless, shifts = [(a, b) for a, b in runs if b - a > DAY], list[Stretch]()
    for begin, end in sorted(runs.difference(endless), key=lambda run: (run[0], -run[1])):
        ended = shifts[-1][1] if shifts else begin
        if end > ended:
            is_worked = any(a <= ended and begin <= b for a, b in endless)
            if is_worked and _LONGEST_BREAK < begin - ended <= DAY:
                shifts.append((ended, begin))
            shifts.append((begin, end))
    coming = next((shift for shift in shifts if shift[0] >= now), None)
    goes_on = any(a <= resumes < b for a, b in endless)
    if coming and not (goes_on and coming[0] > resumes + DAY):
        return coming
    return resumes, resumes + _SHIFT_ROUND_THE_CLOCK


def _runs(calendar: Calendar, first: int, last: int) -> list[Stretch]:
    """A calendar's working periods, joined over their breaks."""
    begin, length = calendar.periods_between(first, last)
    end = begin + length
    is_new = np.append(True, begin[1:] - end[:-1] > _LONGEST_BREAK)[: len(begin)]
    return list(zip(begin[is_new].tolist(), end[np.roll(is_new, -1)].tolist(), strict=True))
