"""Where history went against the rules. A fact is never a conflict, so this is all that is said."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.analysis.link_slack import first_and_last, link_slack
from tropigui.analysis.tracking.findings import Findings, joined
from tropigui.plan.edits.actuals import status_position
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.outline import gathered
from tropigui.plan.model.plan_data import FIELDS
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, DAY, OPEN, is_whole_day
from tropigui.plan.timeline import Timeline, point_words
from tropigui.schedule import sentences
from tropigui.schedule.objectives import OBJECTIVES, sync_groups
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.rules import facts
from tropigui.support.translation import tr


def remarks_on(schedule: Schedule, expected: Schedule | None = None) -> list[Findings]:
    """List where history went against the rules, by kind, leaving out the empty kinds.

    Links are judged in `expected`, if given: work that is merely not yet marked breaks none.
    """
    timeline = schedule.timeline
    if not timeline.has_facts:
        return []
    early, late = _links_not_kept(expected or schedule)
    missed = [*_task_windows(timeline), *_phase_windows(schedule), late, *_limits(timeline)]
    found = (
        early,
        joined(tr("Bounds that were missed"), missed),
        _after_the_status_date(timeline),
    )
    return [each for each in found if len(each)]


def out_of_sequence(schedule: Schedule) -> Findings:
    """List the work that started or finished before its links allowed."""
    if not schedule.timeline.has_facts:
        return joined("", [])
    return _links_not_kept(schedule)[0]


def fact_words(timeline: Timeline, row: int, at_finish: bool) -> str:
    """Word a fact as `Tile started on Mon 1 Mar 2027`."""
    plan = timeline.plan
    phrase = tr("{task} finished on {when}") if at_finish else tr("{task} started on {when}")
    typed = (plan.tasks.actual_finish if at_finish else plan.tasks.actual_start)[row]
    return phrase.format(task=plan.mention(row), when=point_words(plan, int(typed), at_finish))


def _links_not_kept(schedule: Schedule) -> tuple[Findings, Findings]:
    plan, timeline, links = schedule.plan, schedule.timeline, schedule.plan.links
    heads, to_finish = first_and_last(schedule)[0][links.target], links.to_finish
    numbers = np.flatnonzero(facts.are_facts(timeline, heads, to_finish) & ~links.ignored)
    slack = link_slack(schedule, numbers)

    def broken(heading: str, rows: Ints, maximum: bool) -> Findings:
        def say(k: int) -> str:
            link = int(rows[k])
            happened = fact_words(timeline, int(heads[link]), bool(to_finish[link]))
            phrase = tr("{happened}, though the plan says: {link}")
            return phrase.format(happened=happened, link=sentences.link(plan, link, maximum))

        return Findings(heading, heads[rows], say)

    return (
        broken(tr("Out of sequence"), numbers[slack.of_lag < 0], False),
        broken("", numbers[slack.of_max_lag < 0], True),
    )


def _task_windows(timeline: Timeline) -> Iterator[Findings]:
    plan, every = timeline.plan, np.arange(len(timeline.plan.tasks))
    for name in (*WINDOW_FIELDS, "deadline"):
        bounds = timeline.bounds.ticks[name]
        typed = np.full(len(every), plan.deadline) if name == "deadline" else None
        typed = getattr(plan.tasks, name) if typed is None else typed
        yield _outside(timeline, name, every, bounds, typed, of_phases=False)


def _phase_windows(schedule: Schedule) -> Iterator[Findings]:
    """Each phase's first start, and the last of its finishes so far."""
    plan, timeline = schedule.plan, schedule.timeline
    for name, bounds in timeline.bounds.of_phases.items():
        if (bounds != ABSENT).any():
            begin, end = timeline.facts
            at_finish = FIELDS[name].at_finish
            order = np.argsort(-end if at_finish else np.where(begin == ABSENT, OPEN, begin))
            rows = order[gathered(plan, np.argsort(order), np.minimum, len(order))]
            yield _outside(timeline, name, rows, bounds, getattr(plan.phases, name), of_phases=True)


def _outside(
    timeline: Timeline, name: str, rows: Ints, bounds: Ints, typed: Ints, of_phases: bool
) -> Findings:
    """`bounds` are instants, and `typed` their points, one for each of `rows`."""
    plan, field = timeline.plan, FIELDS[name]
    bounded = np.flatnonzero(facts.are_facts(timeline, rows, field.at_finish) & (bounds != ABSENT))
    happened = facts.instants(timeline, rows[bounded], field.at_finish)
    missed = bounded[field.loose * (happened - bounds[bounded]) > 0]
    phrase = {
        "earliest_start": tr("{fact}, though {owner} was not to start before {when}"),
        "latest_start": tr("{fact}, though {owner} was to start by {when}"),
        "earliest_finish": tr("{fact}, though {owner} was not to finish before {when}"),
        "latest_finish": tr("{fact}, though {owner} was due by {when}"),
        "deadline": tr("{fact}, though the plan was to finish by {when}"),
    }[name]

    def say(k: int) -> str:
        owner = int(missed[k])
        return phrase.format(
            fact=fact_words(timeline, int(rows[owner]), field.at_finish),
            when=point_words(plan, int(typed[owner]), field.at_finish),
            owner=plan.phases.mention(owner) if of_phases else tr("it"),
        )

    return Findings("", rows[missed], say)


def _limits(timeline: Timeline) -> Iterator[Findings]:
    plan = timeline.plan
    if not plan.group_limits:
        return
    names, group = sync_groups(plan)
    for measure in {measure: None for own in plan.group_limits.values() for measure in own}:
        limit = np.array([plan.group_limits.get(name, {}).get(measure, OPEN) for name in names])
        yield _over_limit(timeline, measure, group, limit)


def _over_limit(timeline: Timeline, measure: str, group: Ints, limit: Ints) -> Findings:
    plan, ends = timeline.plan, OBJECTIVES[measure]
    opening, closing = (timeline.fact_ticks[at] for at in (ends.from_finish, ends.to_finish))
    first, opened = np.full(len(limit), OPEN), (group >= 0) & (opening != ABSENT)
    np.minimum.at(first, group[opened], opening[opened])
    rows = np.flatnonzero((group >= 0) & (closing != ABSENT))
    over = closing[rows] - first[group[rows]] - limit[group[rows]]
    rows, over = rows[over > 0], over[over > 0]

    def say(k: int) -> str:
        row, phrase = int(rows[k]), tr("{happened}, {length} past the limit of {sync_group}")
        happened = fact_words(timeline, row, ends.to_finish)
        return phrase.format(
            happened=happened,
            length=plan.units.words(int(over[k])),
            sync_group=plan.tasks.sync_group[row],
        )

    return Findings("", rows, say)


def _after_the_status_date(timeline: Timeline) -> Findings:
    """Such a fact binds like any other, but is often a slip of the hand."""
    now, (begin, end) = status_position(timeline), timeline.facts
    if now is not None and is_whole_day(timeline.plan.status_date):
        now += DAY
    rows = np.flatnonzero(np.maximum(begin, end) > (OPEN if now is None else now))
    return Findings(
        tr("Recorded after the status date"),
        rows,
        lambda k: fact_words(timeline, int(rows[k]), bool(timeline.finished[rows[k]])),
    )
