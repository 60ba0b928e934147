"""The sentence with which an explanation begins. It names the cause, and leaves out the sum."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.time.points import DAY, datetime_of
from tropigui.plan.timeline import Timeline, point_words
from tropigui.schedule import sentences
from tropigui.schedule.bound_points import day_of
from tropigui.schedule.explain import summary
from tropigui.schedule.explain.steps import Explanation
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import working
from tropigui.schedule.solver.arcs import OUT_OF_HUB
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.schedule.solver.rule_chain import Chain
from tropigui.schedule.solver.rules.links import LAG, MAX_LAG
from tropigui.schedule.solver.rules.windows import DEADLINE, EARLIEST_START, HORIZON, SOONEST_FINISH
from tropigui.support.errors import first_few
from tropigui.support.translation import tr, tr_n

Lead = tuple[str, tuple[int, ...]]
"""A sentence, and the tasks and phases that it may name."""

_NAMED_AT_MOST = 3


def moment_words(timeline: Timeline, position: int, at_finish: bool = False) -> str:
    """Word a position, as a bare date if the plan counts days and the day begins or ends there."""
    plan = timeline.plan
    if timeline.is_dated and plan.units.unit in ("day", "week"):
        midnight = (position - at_finish) // DAY * DAY
        if timeline.ticks(position) == timeline.ticks(midnight + DAY * at_finish):
            return point_words(plan, day_of(position, at_finish))
    return timeline.words(position)


def span_words(timeline: Timeline, begin: int, end: int) -> str:
    """Word two positions as `Wed 13 Jan to Tue 19 Jan 2027`, or as one if they read the same."""
    first, last = moment_words(timeline, begin), moment_words(timeline, end, True)
    if begin == end and timeline.is_dated and len(last) < len(first):  # It ends a day's work.
        return last
    if begin == end or first == last:
        return first
    if timeline.is_dated and begin // DAY == end // DAY and ":" in first and ":" in last:
        last = f"{datetime_of(end):%H:%M}"
    elif timeline.is_dated and (year := datetime_of(begin).year) == datetime_of(end).year:
        first = first.replace(f" {year}", "")
    return tr("{first} to {last}", first=first, last=last)


def of_theta(schedule: Schedule, steps: Explanation) -> Lead:
    """Say what holds the first task early, and that the last cannot follow sooner."""
    plan, chain, objective = schedule.plan, steps.chain, OBJECTIVES[schedule.plan.objective]
    length = working(plan, steps.total)
    if objective.is_custom:
        rows = chain.task_rows
        phrase = tr("A cycle through {tasks} keeps the measure from being less than {theta}.")
        theta, named = working(plan, schedule.optimum.theta), rows[:_NAMED_AT_MOST].tolist()
        return phrase.format(tasks=summary.some_tasks(plan, rows), theta=theta), tuple(named)
    if len(chain.hubs) > 1:
        names = (schedule.optimum.groups[0][k] for k in chain.hubs[:_NAMED_AT_MOST])
        phrase = tr("{groups} pull against each other, and share a spread of {length}.")
        return phrase.format(groups=first_few(names, len(chain.hubs)), length=length), ()
    if not len(steps) or not steps.total:
        return tr("Nothing keeps the tasks apart."), ()
    first, last = int(chain.head[0]), int(chain.tail[-1])
    slots = {"first": plan.mention(first), "last": plan.mention(last), "length": length}
    if not len(bounds := np.flatnonzero(chain.head[:-1] < 0)):
        if first == last:
            phrase = tr("{first} alone takes {length}.")
        elif objective.from_finish:
            phrase = tr("The links keep {last} from finishing until {length} after {first} does.")
        elif objective.to_finish:
            phrase = tr("The links keep {last} from finishing until {length} after {first} starts.")
        else:
            phrase = tr("The links keep {last} from starting until {length} after {first} does.")
        return phrase.format(**slots), (first, last)
    cause, bounded = _held_early(schedule, chain, int(bounds[0]))
    phrase = (
        tr("{cause}, and {last} cannot finish until {length} later.")
        if objective.to_finish
        else tr("{cause}, and {last} cannot start until {length} later.")
    )
    return phrase.format(cause=cause, **slots), (first, last, bounded)


def _held_early(schedule: Schedule, chain: Chain, arc: int) -> tuple[str, int]:
    """The clause for why the chain's first task can be no later, and the task with the bound."""
    plan, timeline, rule = schedule.plan, schedule.timeline, chain.rule[arc]
    first, bounded = int(chain.head[0]), int(chain.tail[arc])
    at_finish = OBJECTIVES[plan.objective].from_finish
    span = timeline.spans(schedule.optimum.latest[[first]], np.array([first]))
    when = moment_words(timeline, int(span[at_finish][0]), at_finish)
    if (timeline.finished if at_finish else timeline.started)[first]:
        phrases = tr("{task} started on {when}"), tr("{task} finished on {when}")
    elif rule is DEADLINE:
        phrases = (
            tr("{task} must start by {when} to meet the deadline"),
            tr("{task} must finish by {when} to meet the deadline"),
        )
    elif rule in (SOONEST_FINISH, HORIZON):
        phrases = (
            tr("{task} must start by {when} or the plan would finish later"),
            tr("{task} must finish by {when} or the plan would finish later"),
        )
    elif bounded != first and bounded >= 0:
        phrases = (
            tr("{task} must start by {when} for {other} to be on time"),
            tr("{task} must finish by {when} for {other} to be on time"),
        )
    else:
        phrases = tr("{task} must start by {when}"), tr("{task} must finish by {when}")
    bounded = bounded if bounded >= 0 else first
    slots = {"task": plan.mention(first), "when": when, "other": plan.mention(bounded)}
    return phrases[at_finish].format(**slots), bounded


def of_finish(path: Explanation, when: str) -> Lead:
    """Name the two ends of the path to the soonest finish. The last task is named last."""
    plan, rows = path.result.plan, path.chain.head[path.chain.head >= 0]
    first, last = int(rows[0]), int(rows[-1])
    slots = {"when": when, "first": plan.mention(first), "last": plan.mention(last)}
    if first == last:
        return tr("The plan cannot finish before {when}, when {last} does.", **slots), (last,)
    text = tr_n(
        "The plan cannot finish before {when}, because {count} task leads from {first} to {last}.",
        "The plan cannot finish before {when}, because {count} tasks follow one another from"
        " {first} to {last}.",
        len(np.unique(rows)),
        **slots,
    )
    return text, (first, last)


def of_task(earliest: Explanation, row: int) -> Lead:
    """Say what drives a task's start."""
    plan, chain = earliest.result.plan, earliest.chain
    rule, link = chain.rule[-1], int(chain.link[-1])
    named = _ends(plan, link) if link >= 0 else tuple(x for x in chain.tail[-2:].tolist() if x >= 0)
    if chain.wait[-1] or earliest.result.timeline.started[row]:
        return earliest.driver_and_wait + ".", named
    if rule is EARLIEST_START and not chain.amount[-1]:
        return tr("It starts with the project."), ()
    if rule is LAG:
        return sentences.following(plan, link) + ".", named
    return earliest.driver + ".", named


def of_pull(schedule: Schedule, earliest: Explanation, row: int) -> Lead:
    """Say that the goal, and not just links and windows, keeps a task from starting sooner."""
    plan, chain, optimum = schedule.plan, earliest.chain, schedule.optimum
    pulls = np.flatnonzero(chain.follows(OUT_OF_HUB))
    if not len(pulls) or optimum.earliest[row] == optimum.soonest_times[row]:
        return "", ()
    delayed, anchor = int(chain.head[pulls[-1]]), int(chain.tail[pulls[-1] - 1])
    if delayed == row and optimum.is_custom:
        return tr("Starting it sooner would raise the custom measure."), ()
    if delayed == row:
        return tr("Starting it sooner would widen the spread."), ()
    allowed = int(optimum.allowed[chain.owner[pulls[-1]]])
    cause = sentences.within_theta(plan, delayed, anchor, allowed, 1)
    return tr("{cause}, and this task follows from that.", cause=cause), (delayed, anchor)


def of_missed(late: Schedule, missed: MissedBound, at_finish: bool) -> str:
    """Say which bound is missed, and when its task could be there at the soonest."""
    plan, timeline, rows = late.plan, late.timeline, np.array([missed.task])
    words = summary.missed_words(plan, missed)
    if missed.rule.owner in ("link", "group") or missed.rule.field not in FIELDS:
        return words + "."
    position = int(timeline.spans(late.optimum.soonest_times[rows], rows)[at_finish][0])
    phrase = (
        tr("{missed}: it cannot finish before {when}.")
        if at_finish
        else tr("{missed}: it cannot start before {when}.")
    )
    return phrase.format(missed=words, when=moment_words(timeline, position, at_finish))


def of_conflict(steps: Explanation) -> Lead:
    """Say which tasks the rules that cannot all hold are about."""
    plan, chain = steps.result.plan, steps.chain
    rows = chain.task_rows
    if not (chain.follows(LAG) | chain.follows(MAX_LAG)).all():
        phrase = tr("The links and limits of {tasks} cannot all hold.")
    elif chain.follows(MAX_LAG).any():
        phrase = tr("A maximum lag leaves too little time between {tasks}.")
    else:
        phrase = tr("The links of {tasks} form a loop, so each would have to wait for itself.")
    named = tuple(rows[:_NAMED_AT_MOST].tolist())
    return phrase.format(tasks=summary.some_tasks(plan, rows)), named


def _ends(plan: PlanData, link: int) -> tuple[int, int]:
    return int(plan.links.source[link]), int(plan.links.target[link])
