"""One rule of a plan as one plain sentence, in the terms in which it was typed."""

from __future__ import annotations

from functools import reduce

import numpy as np

from tropigui.plan.model.link_type import LinkType, enters_finish, leaves_finish
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.pauses import absences_between
from tropigui.plan.time.date_text import days_words
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import elapsed, is_elapsed
from tropigui.plan.timeline import Spans, Timeline
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.support.translation import tr, tr_n

_MOST_ABSENCES = 3

_WHOLE_DAY = ((0, 24 * 60),)


def working(plan: PlanData, ticks: int) -> str:
    """Word a length as `35 working days` if the plan's calendar has time off, else as `35 days`."""
    calendar = plan.calendar
    rests = bool(calendar and any(hours != _WHOLE_DAY for hours in calendar.week))
    return plan.units.words(ticks, working=rests)


def is_levelled(plan: PlanData) -> bool:
    """Tell whether an order of work binds the plan, so that another order might do better."""
    return not plan.links.ignored[plan.links.rows_with("resource")].all()


def task_time(timeline: Timeline, row: int, time: int, finish: bool = False) -> str:
    """When a task with this time starts, or finishes. A milestone has its one date."""
    return timeline.words(int(timeline.spans(np.array([time]), np.array([row]))[finish][0]))


def lasting(timeline: Timeline, row: int, span: int, back: bool) -> str:
    """What a task does between its ends, which lie `span` apart in the plan's calendar."""
    words, work = timeline.plan.units.words, int(timeline.work[row])
    if back:
        phrase = tr("starts {length} before it finishes")
    elif timeline.started[row]:
        phrase = tr("has {length} to go")
    else:
        phrase = tr("lasts {length}")
    text = phrase.format(length=words(timeline.length(work, row)))
    if span == work:
        return text
    return tr("{text} ({length} of the plan's calendar)", text=text, length=words(span))


def pausing(timeline: Timeline, row: int, time: int) -> str:
    """Name the absences that a task pauses for if it starts at this time. Empty if it has none."""
    if not timeline.clocks or timeline.clock[row] < len(timeline.clocks.calendars):
        return ""
    begin, end = (int(x[0]) for x in timeline.work_spans(np.array([time]), np.array([row])))
    away = _away(timeline, row, begin, end)
    return away and tr("pauses while {someone_is_away}", someone_is_away=away)


def _away(timeline: Timeline, row: int, begin: int, end: int) -> str:
    clauses = [
        tr(
            "{resource} is away, {days}",
            resource=timeline.plan.resources.label(resource),
            days=days_words(days),
        )
        for resource, days in absences_between(timeline, row, begin, end)
    ]
    if (more := len(clauses) - _MOST_ABSENCES) > 0:
        clauses[_MOST_ABSENCES:] = [
            tr_n("for {count} more absence", "for {count} more absences", more)
        ]
    return reduce(_and, clauses) if clauses else ""


def waiting(timeline: Timeline, row: int, time: int, wait: int, sign: int) -> str:
    """Why time passes that no rule asks for. With `sign` -1 the task is kept early by it."""
    length = timeline.plan.units.words(wait)
    if row < 0:
        return tr("time off adds {length}", length=length)
    rows = np.array([row])
    begin = timeline.work_spans(np.array([time]), rows).begin
    since = int(timeline.position(timeline.ticks(begin) - wait)[0])
    ready = timeline.times_at(np.array([since]), rows)[0]
    if sign < 0:
        phrase = tr("cannot use {length} of time off before {when}")
    elif away := _away(timeline, row, since, int(begin[0])):
        phrase = tr("waits {length} for {when}, while {someone_is_away}")
        return phrase.format(
            length=length, when=timeline.words(int(begin[0])), someone_is_away=away
        )
    elif (calendar := timeline.plan.tasks.calendar[row]) and ready == time:
        phrase = tr("waits {length} for {when}, when {calendar} next works")
        return phrase.format(length=length, when=timeline.words(int(begin[0])), calendar=calendar)
    else:
        phrase = tr("waits {length} for {when}, when its working time and links next allow it")
    return phrase.format(length=length, when=timeline.words(int(begin[0])))


def _and(clause: str, further: str) -> str:
    return tr("{clause}, and {further}", clause=clause, further=further)


def about(plan: PlanData, row: int, doings: list[str]) -> str:
    """`Tile waits for Monday, and lasts 2 days`. With `row` -1 they are whole clauses."""
    text = reduce(_and, doings)
    return tr("{task} {text}", task=plan.mention(row), text=text) if row >= 0 else text


def continued(plan: PlanData, sentence: str, row: int | None, doings: list[str]) -> str:
    """A sentence, and what its own subject or else the task in `row` then does."""
    if row is None:
        return reduce(_and, doings, sentence)
    return tr("{sentence}; {about}", sentence=sentence, about=about(plan, row, doings))


def in_turn(plan: PlanData, link: int, doing: str) -> str:
    """For a finish-start link without a lag, the commonest line of all."""
    task, before = plan.mention(plan.links.target[link]), plan.mention(plan.links.source[link])
    return tr("{task} follows {before}, and {doing}", task=task, before=before, doing=doing)


def following(plan: PlanData, row: int) -> str:
    """Say why a link's successor, which is the subject already, starts when it does."""
    links = plan.links
    if _is_a_turn(plan, row):
        return tr("It waits for {resource}, busy with {holder} first", **_turn_names(plan, row))
    if links.type[row] == LinkType.FS and not links.lag[row]:
        return tr("It follows {before}", before=plan.mention(links.source[row]))
    return link(plan, row)


def link(plan: PlanData, row: int, maximum: bool = False) -> str:
    links = plan.links
    if not maximum and _is_a_turn(plan, row):
        phrase = tr("{task} waits for {resource}, busy with {holder} first")
        return phrase.format(**_turn_names(plan, row))
    lag = int((links.max_lag if maximum else links.lag)[row])
    source, target, kind = (int(x[row]) for x in (links.source, links.target, links.type))
    return gap(plan, source, target, kind, lag, maximum, links.calendar[row])


def link_limits(plan: PlanData, row: int, shown: tuple[Timeline, Spans] | None = None) -> list[str]:
    """The sentence of a link's lag and, if it has one, that of its maximum lag.

    With the timeline and bars that are `shown`, a levelling link's says how long the wait is,
    and a lag that time off has stretched is followed by the real gap.
    """
    limits = (False, True) if plan.links.max_lag[row] != ABSENT else (False,)
    said = [link(plan, row, maximum) for maximum in limits]
    if not shown or shown[0].plan.links is not plan.links:
        return said
    if _is_a_turn(plan, row):
        until = shown[0].words(int(shown[1].end[plan.links.source[row]]))
        phrase = tr("{task} waits for {resource}, which {holder} has until {until}")
        said[0] = phrase.format(**_turn_names(plan, row), until=until)
    elif real := _stretched_gap(plan, row, shown[1]):
        said.append(tr("With time off, the real gap is {gap}", gap=plan.units.words(real)))
    return said


def working_lags(plan: PlanData, row: int) -> dict[str, int]:
    """Return those of a link's `lag` and `max_lag` that stop counting in time off."""
    lags = {name: int(getattr(plan.links, name)[row]) for name in ("lag", "max_lag")}
    stated = {k: x for k, x in lags.items() if x not in (0, ABSENT) and not is_elapsed(x)}
    return stated if plan.calendar else {}


def as_elapsed(plan: PlanData, ticks: int) -> int:
    """Return the elapsed length that reads the same: 2 days stay 2 days, and 4 hours 4 hours."""
    units = plan.units
    in_days = units.unit in ("day", "week") and ticks % units.ticks_per("day") == 0
    return int(elapsed(units.recounted(ticks, True) if in_days else ticks))


def _stretched_gap(plan: PlanData, row: int, bars: Spans) -> int:
    """The elapsed gap between two tasks, if it is more than the link's greatest lag reads."""
    links, lags = plan.links, working_lags(plan, row)
    source, target, kind = (int(x[row]) for x in (links.source, links.target, links.type))
    if not lags or min(source, target) < 0:
        return 0
    later, sooner = bars[bool(enters_finish(kind))][target], bars[bool(leaves_finish(kind))][source]
    real = int(elapsed(int(later - sooner)))
    return real if later > sooner and real > as_elapsed(plan, max(lags.values())) else 0


def _is_a_turn(plan: PlanData, row: int) -> bool:
    """Whether it is a levelling link, and still as levelling made it."""
    links = plan.links
    is_plain = links.type[row] == LinkType.FS and not links.lag[row] and links.source[row] >= 0
    return bool(links.resource[row] and is_plain)


def _turn_names(plan: PlanData, row: int) -> dict[str, str]:
    links, resources = plan.links, plan.resources
    resource = resources.label(int(np.argmax(resources.id == links.resource[row])))
    task, holder = plan.mention(links.target[row]), plan.mention(links.source[row])
    return {"task": task, "resource": resource, "holder": holder}


def gap(
    plan: PlanData, source: int, target: int, kind: int, lag: int, maximum: bool, calendar: str = ""
) -> str:
    """What a link of this type and lag between two tasks says, whether or not the plan has it.

    The lag names its clock: the link's own `calendar`, or else the successor's.
    """
    calendar = calendar or (plan.tasks.calendar[target] if 0 <= target < len(plan.tasks) else "")
    length = working(plan, abs(lag))
    if calendar and not is_elapsed(lag):
        words = plan.units.words(abs(lag), working=True)
        length = tr("{length} of “{calendar}”", length=words, calendar=calendar)
    if lag == 0:
        phrase = (
            tr("{later} no later than {sooner}")
            if maximum
            else tr("{later} no sooner than {sooner}")
        )
    elif lag > 0:
        phrase = (
            tr("{later} at most {lag} after {sooner}")
            if maximum
            else tr("{later} at least {lag} after {sooner}")
        )
    else:
        phrase = (
            tr("{later} at least {lag} before {sooner}")
            if maximum
            else tr("{later} at most {lag} before {sooner}")
        )
    return phrase.format(
        later=_event(plan, target, finish=bool(enters_finish(kind))),
        sooner=_event(plan, source, finish=bool(leaves_finish(kind))),
        lag=length,
    )


def within_theta(plan: PlanData, first: int, last: int, theta: int | None, sign: int) -> str:
    """The objective's pull between two tasks; `first` is -1 for the project start."""
    if OBJECTIVES[plan.objective].is_custom:
        return _measure_entry(plan, first, last, theta, sign)
    if theta is None:
        phrase = tr("{first} and {last} are both in the sync group {group}")
    elif first < 0:
        phrase = tr("{last} finishes within {theta} of the project start")
    elif sign > 0:
        phrase = tr("{first} is delayed to stay within {theta} of {last}")
    else:
        phrase = tr("{last} cannot wait longer and stay within {theta} of {first}")
    return phrase.format(
        first=plan.mention(first) if first >= 0 else "",
        last=plan.mention(last),
        group=plan.tasks.sync_group[last],
        theta=working(plan, theta or 0),
    )


def _measure_entry(plan: PlanData, target: int, source: int, theta: int | None, sign: int) -> str:
    if theta is None and source == target:
        phrase = tr("The measure counts {weight} for {target}, whenever it starts")
    elif theta is None:
        phrase = tr("The measure counts {weight} plus the start of {source} less that of {target}")
    elif sign > 0:
        phrase = tr(
            "{target} is delayed to keep its entry from {source}, of weight {weight}, within θ"
            " ({theta})"
        )
    else:
        phrase = tr(
            "{source} cannot wait longer and keep its entry to {target}, of weight {weight}, within"
            " θ ({theta})"
        )
    weight = int(plan.measure.weight[plan.measure.entry_between(source, target)])
    return phrase.format(
        source=plan.mention(source),
        target=plan.mention(target),
        weight=plan.units.words(weight),
        theta=plan.units.words(theta or 0),
    )


def _event(plan: PlanData, row: int, finish: bool) -> str:
    phrase = tr("{task} finishes") if finish else tr("{task} starts")
    return phrase.format(task=plan.mention(row))
