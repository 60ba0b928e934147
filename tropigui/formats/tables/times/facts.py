"""What a table says has happened: actual dates, remaining work and per cent complete."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.columns.contents import plain_number
from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.times.timing import Timing
from tropigui.formats.tables.times.working_days import is_reversed
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Ints, Points
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import MINUTE, elapsed, is_elapsed, untagged
from tropigui.plan.timeline import timeline_of
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

_STATUS_DATE = re.compile(r"status date (.+)")


class StatedFacts(NamedTuple):
    """Each row's actual dates, remaining work and share done, which is NaN if not given."""

    actual_start: Points
    actual_finish: Points
    remaining: Ints
    share_done: Floats


def read_facts(body: Body, values: Values, timing: Timing) -> StatedFacts:
    start, finish = timing.points["actual_start"], timing.points["actual_finish"]
    shares = _shares(body, values)
    if "actual_duration" in body.cells:
        finish = _after(timing, start, timing.lengths("actual_duration"), shares)
    for row in np.flatnonzero(is_reversed(timing.calendar, start, finish)).tolist():
        values.refuse(body, "actual_finish", row, tr("it is before the actual start"))
    return StatedFacts(start, finish, timing.lengths("remaining"), shares)


def _after(timing: Timing, start: Points, lengths: Ints, shares: Floats) -> Points:
    """The actual finish of the tasks that are complete, by their actual durations."""
    is_done = (start != ABSENT) & (lengths > 0) & ~(shares < 1) & ~is_elapsed(lengths)
    if not timing.calendar:
        return np.where(is_done, points.counted_ticks(start) + lengths, ABSENT)
    begin = timing.calendar.ticks_at(points.walls(np.where(is_done, start, 0)))
    walls = timing.calendar.finish_walls(np.where(is_done, begin + lengths, 1))
    return np.where(is_done & points.is_dated(start), points.moments(walls), ABSENT)


def status_date(body: Body, plan: PlanData) -> int:
    """Read the status date that an export states in a column's title."""
    stated = _STATUS_DATE.search(body.layout.title("actual_start").remark)
    found = points.parse_point(stated[1], plan.units) if stated else ABSENT
    return ABSENT if points.is_dated(found) and not plan.calendar else found


def with_facts(plan: PlanData, stated: StatedFacts, times: Ints, notes: Notes) -> PlanData:
    """Record a table's facts. Its own starts, `times`, stand in for missing actual dates."""
    start, finish, remaining, share = stated
    is_done = (finish != ABSENT) | (share >= 1)
    has_begun = is_done | (start != ABSENT) | (share > 0)
    if not has_begun.any():
        return plan
    planned_start, planned_finish = _planned(plan, start, times)
    is_reached = (plan.tasks.duration == 0) & (finish != ABSENT)  # A milestone has one date.
    start = np.where(
        has_begun & (start == ABSENT), np.where(is_reached, finish, planned_start), start
    )
    finish = np.where(is_done & (finish == ABSENT), planned_finish, finish)
    is_lost = has_begun & ((start == ABSENT) | is_reversed(plan.calendar, start, finish))
    notes.about(
        tr("Progress was left out where no start date goes with it"), plan.tasks.labels()[is_lost]
    )
    length = untagged(plan.tasks.duration)
    left = np.rint(length * (1 - np.nan_to_num(share)) / MINUTE).astype(np.int64) * MINUTE
    left = np.where(is_elapsed(plan.tasks.duration), elapsed(left), left)
    remaining = np.where((remaining == ABSENT) & (share > 0), left, remaining)
    tasks = replace(
        plan.tasks,
        actual_start=np.where(is_lost, ABSENT, start),
        actual_finish=np.where(is_lost, ABSENT, finish),
        remaining=np.where(has_begun & ~is_done & ~is_lost, remaining, ABSENT),
    )
    if (has_begun & ~is_lost & (stated.actual_start == ABSENT)).any():
        notes.say(tr("Work that has begun, and has no actual dates, took its planned ones."))
    return replace(plan, tasks=tasks)


def without_implied_shares(plan: PlanData, stated: StatedFacts) -> StatedFacts:
    """Drop the per cents that an export derived from its facts, and keep the edited ones."""
    if np.isnan(stated.share_done).all():
        return stated
    plain = stated._replace(share_done=np.full_like(stated.share_done, np.nan))
    known = with_facts(plan, plain, np.full_like(stated.remaining, ABSENT), Notes())
    is_edited = abs(stated.share_done - timeline_of(known).share_done) > 0.0051
    return stated._replace(
        remaining=np.where(is_edited, ABSENT, stated.remaining),
        share_done=np.where(is_edited, stated.share_done, np.nan),
    )


def _planned(plan: PlanData, actual_start: Points, times: Ints) -> tuple[Points, Points]:
    """Where each task lies from its actual or else its own start: as bare dates, if they do."""
    timeline = timeline_of(replace(plan, status_date=ABSENT))
    has_begun = actual_start != ABSENT
    times = np.where(has_begun, timeline.times_of(np.where(has_begun, actual_start, 0)), times)
    known, rows = times != ABSENT, np.arange(len(times))
    times = np.where(known, times, 0)
    begin, end = timeline.work_spans(times, rows)
    start, finish = timeline.points(begin), timeline.points(end)
    if plan.calendar:
        first_day, last_day = begin // DAY * DAY, (end - 1) // DAY * DAY
        is_whole = (timeline.times_at(first_day, rows) == times) & (end > begin)
        is_whole &= timeline.times_at(last_day + DAY, rows) == times + timeline.duration
        start = np.where(is_whole, points.moments(first_day, whole_days=True), start)
        finish = np.where(is_whole, points.moments(last_day, whole_days=True), finish)
    return np.where(known, start, ABSENT), np.where(known, finish, ABSENT)


def _shares(body: Body, values: Values) -> Floats:
    """`50%`, `50` and `yes`, or `0.5` in a column with no sign and no number over 1."""

    def read(_: int, text: str) -> float:
        number = plain_number(text.strip("% "))
        if number is None and key_of(text[:20]) in cell_words("yes"):
            return np.inf
        return np.nan if number is None else number

    numbers = np.array(values.each(body, "percent_complete", read, np.nan), np.float64)
    has_sign = np.array(["%" in cell for cell in body.cells.get("percent_complete", ())], bool)
    if not len(has_sign):
        return numbers
    bare = numbers[~has_sign & np.isfinite(numbers)]
    are_fractions = not (bare > 1).any() and (not has_sign.any() or bool((bare % 1).any()))
    if are_fractions and set(bare.tolist()) - {0} == {1} and not has_sign.any():
        title = quoted(body.layout.title("percent_complete").text)
        values.report.notes.say(
            tr("Under {title}, 1 was read as complete; write 1% for less.", title=title)
        )
    return np.where(has_sign | (not are_fractions), numbers / 100, numbers).clip(0, 1)
