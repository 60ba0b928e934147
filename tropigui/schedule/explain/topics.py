"""The questions that a result answers, each with its summary and its explanations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.plan.time.kinds import Ints
from tropigui.schedule import sentences
from tropigui.schedule.explain import steps, summary
from tropigui.schedule.explain.figures import delay_for_theta
from tropigui.schedule.explain.steps import Explanation
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import task_time
from tropigui.schedule.solver.arcs import OUT_OF_HUB
from tropigui.support.translation import tr


class Section(NamedTuple):
    steps: Explanation
    heading: str
    total: str
    """What the last line calls the sum of the steps."""


@dataclass(frozen=True)
class Topic:
    summary: str
    sections: list[Section]
    callout: str = ""
    question: str = ""
    """What the ranked fixes answer. Empty if there is nothing to improve."""


def of_conflict(conflict: RuleConflict) -> Topic:
    chain, late = steps.explain_chain(conflict), conflict.least_late
    section = Section(chain, summary.chain_heading(chain), tr("Total: the excess"))
    if not late:
        question = tr("What would end this conflict?")
        return Topic(summary.headline(conflict) + ".", [section], question=question)
    text = tr("{lateness_words}. The schedule shown is the least late one.")
    question = tr("What would recover it?")
    return Topic(
        text.format(lateness_words=summary.lateness_words(late)), [section], question=question
    )


def of_theta(schedule: Schedule) -> Topic:
    question = tr("What would lower θ?") if schedule.optimum.theta else ""
    sections = [theta_section(steps.explain_chain(schedule))]
    return Topic(summary.theta_words(schedule) + ".", sections, question=question)


def theta_section(chain: Explanation) -> Section:
    total = tr("Total: θ")
    if (groups := len(chain.chain.hubs)) > 1:
        total = tr("Total: the θ of {groups} groups together", groups=groups)
    return Section(chain, summary.chain_heading(chain), total)


def of_finish(schedule: Schedule) -> Topic:
    optimum, timeline = schedule.optimum, schedule.timeline
    soonest, earliest = (
        summary.end_words(schedule, timeline.spans(times).end)
        for times in (optimum.soonest_times, optimum.earliest)
    )
    heading, question = (
        tr("Why not before {when}?"),
        tr("What would bring the finish forward?"),
    )
    unforced = steps.explain_finish(schedule, soonest=True)
    sections = [Section(unforced, heading.format(when=soonest), tr("Soonest finish"))]
    text = tr("The plan can finish on {soonest} at the soonest.", soonest=soonest)
    if not (delay := delay_for_theta(schedule)):
        return Topic(text, sections, question=question)
    cost = tr("Keeping θ least costs {length}: no optimal schedule finishes before {earliest}.")
    total = tr("Earliest optimal finish")
    sections.insert(
        0, Section(steps.explain_finish(schedule), heading.format(when=earliest), total)
    )
    return Topic(
        text,
        sections,
        cost.format(length=schedule.plan.units.words(delay), earliest=earliest),
        question,
    )


def of_task(schedule: Schedule, row: int) -> Topic:
    timeline, optimum = schedule.timeline, schedule.optimum
    if timeline.finished[row]:
        return Topic(range_words(schedule, row), [])
    first, last = steps.explain_earliest(schedule, row), steps.explain_latest(schedule, row)
    sooner = tr("Why not before {when}?", when=_resuming(schedule, row, optimum.earliest))
    later = tr("Why not after {when}?", when=_resuming(schedule, row, optimum.latest))
    totals = tr("Earliest optimal start"), tr("Latest optimal start")
    if timeline.started[row]:
        totals = (
            tr("Earliest start of the remaining work"),
            tr("Latest start of the remaining work"),
        )
    sections = [Section(first, sooner, totals[0]), Section(last, later, totals[1])]
    return Topic(range_words(schedule, row), sections, _delay_words(first, schedule, row))


def range_words(schedule: Schedule, row: int) -> str:
    """Where the task can be, and where it is held."""
    plan, optimum, timeline = schedule.plan, schedule.optimum, schedule.timeline
    name = plan.mention(row)
    if timeline.finished[row]:
        when = task_time(timeline, row, int(schedule.times[row]), finish=True)
        return tr("{name} finished on {when}. That is a fact.", name=name, when=when)
    phrase = (
        tr("{task} can start from {first} to {last}: a float of {float} for “{goal}”.")
        if optimum.room[row]
        else tr("{task} must start on {first}. It has no float: it is critical for “{goal}”.")
    )
    text = phrase.format(
        task=tr("The rest of {name}", name=name) if timeline.started[row] else name,
        first=_resuming(schedule, row, optimum.earliest),
        last=_resuming(schedule, row, optimum.latest),
        float=plan.units.words(timeline.float_between(optimum.earliest, optimum.latest, row)),
        goal=OBJECTIVES[plan.objective].wording().title,
    )
    path = optimum.critical_path
    if (shortfall := timeline.float_between(path.late, path.early, row)) > 0:
        phrase = tr("{text} To be on time it would have to be {length} sooner.")
        text = phrase.format(text=text, length=plan.units.words(shortfall))
    if row in schedule.holds.active:
        held = _resuming(schedule, row, schedule.times)
        return tr("{text} It is held at {held}.", text=text, held=held)
    return text


def _resuming(schedule: Schedule, row: int, times: Ints) -> str:
    """When the task's work, or the rest of it, starts."""
    rows, timeline = np.array([row]), schedule.timeline
    return timeline.words(int(timeline.work_spans(times[rows], rows).begin[0]))


def _delay_words(earliest: Explanation, schedule: Schedule, row: int) -> str:
    """Empty unless θ, and not just links and windows, keeps the task from starting sooner."""
    plan, chain, optimum = schedule.plan, earliest.chain, schedule.optimum
    pulls = np.flatnonzero(chain.follows(OUT_OF_HUB))
    if not len(pulls) or optimum.earliest[row] == optimum.soonest_times[row]:
        return ""
    delayed, anchor = int(chain.head[pulls[-1]]), int(chain.tail[pulls[-1] - 1])
    allowed = int(optimum.allowed[chain.owner[pulls[-1]]])
    cause = sentences.within_theta(plan, delayed, anchor, allowed, 1)
    if delayed == row:
        return tr("{cause}. Starting it sooner would make θ larger.", cause=cause)
    return tr("{cause}, and {task} follows from that.", cause=cause, task=plan.mention(row))
