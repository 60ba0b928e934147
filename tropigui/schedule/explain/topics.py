"""The questions that a result answers, each with its summary and its explanations."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.plan.time.points import Ints
from tropigui.schedule import sentences
from tropigui.schedule.explain import steps, summary
from tropigui.schedule.explain.figures import delay_for_theta
from tropigui.schedule.explain.steps import Explanation
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import task_time
from tropigui.schedule.solver.arcs import OUT_OF_HUB
from tropigui.support.translation import translate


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
    section = Section(chain, summary.chain_heading(chain), translate("Why", "Total: the excess"))
    if not late:
        question = translate("Why", "What would end this conflict?")
        return Topic(summary.headline(conflict) + ".", [section], question=question)
    text = translate("Why", "{}. The schedule shown is the least late one.")
    question = translate("Why", "What would recover it?")
    return Topic(text.format(summary.lateness_words(late)), [section], question=question)


def of_theta(schedule: Schedule) -> Topic:
    question = translate("Why", "What would lower θ?") if schedule.optimum.theta else ""
    sections = [theta_section(steps.explain_chain(schedule))]
    return Topic(summary.theta_words(schedule) + ".", sections, question=question)


def theta_section(chain: Explanation) -> Section:
    total = translate("Why", "Total: θ")
    if (groups := len(chain.chain.hubs)) > 1:
        total = translate("Why", "Total: the θ of {} groups together").format(groups)
    return Section(chain, summary.chain_heading(chain), total)


def of_finish(schedule: Schedule) -> Topic:
    optimum, timeline = schedule.optimum, schedule.timeline
    soonest, earliest = (
        summary.end_words(schedule, timeline.spans(times).end)
        for times in (optimum.soonest_times, optimum.earliest)
    )
    heading, question = (
        translate("Why", "Why not before {}?"),
        translate("Why", "What would bring the finish forward?"),
    )
    unforced = steps.explain_finish(schedule, soonest=True)
    sections = [Section(unforced, heading.format(soonest), translate("Why", "Soonest finish"))]
    text = translate("Why", "The plan can finish on {} at the soonest.").format(soonest)
    if not (delay := delay_for_theta(schedule)):
        return Topic(text, sections, question=question)
    cost = translate("Why", "Keeping θ least costs {}: no optimal schedule finishes before {}.")
    total = translate("Why", "Earliest optimal finish")
    sections.insert(0, Section(steps.explain_finish(schedule), heading.format(earliest), total))
    return Topic(text, sections, cost.format(schedule.plan.units.words(delay), earliest), question)


def of_task(schedule: Schedule, row: int) -> Topic:
    timeline, optimum = schedule.timeline, schedule.optimum
    if timeline.finished[row]:
        return Topic(range_words(schedule, row), [])
    first, last = steps.explain_earliest(schedule, row), steps.explain_latest(schedule, row)
    sooner = translate("Why", "Why not before {}?").format(
        _resuming(schedule, row, optimum.earliest)
    )
    later = translate("Why", "Why not after {}?").format(_resuming(schedule, row, optimum.latest))
    totals = translate("Why", "Earliest optimal start"), translate("Why", "Latest optimal start")
    if timeline.started[row]:
        totals = (
            translate("Why", "Earliest start of the remaining work"),
            translate("Why", "Latest start of the remaining work"),
        )
    sections = [Section(first, sooner, totals[0]), Section(last, later, totals[1])]
    return Topic(range_words(schedule, row), sections, _delay_words(first, schedule, row))


def range_words(schedule: Schedule, row: int) -> str:
    """Where the task can be, and where it is held."""
    plan, optimum, timeline = schedule.plan, schedule.optimum, schedule.timeline
    name = plan.mention(row)
    if timeline.finished[row]:
        when = task_time(timeline, row, int(schedule.times[row]), finish=True)
        return translate("Why", "{} finished on {}. That is a fact.").format(name, when)
    phrase = (
        translate(
            "Why", "{task} can start from {first} to {last}: a float of {float} for “{goal}”."
        )
        if optimum.floats[row]
        else translate(
            "Why", "{task} must start on {first}. It has no float: it is critical for “{goal}”."
        )
    )
    text = phrase.format(
        task=translate("Why", "The rest of {}").format(name) if timeline.started[row] else name,
        first=_resuming(schedule, row, optimum.earliest),
        last=_resuming(schedule, row, optimum.latest),
        float=plan.units.words(timeline.length(int(optimum.floats[row]), row)),
        goal=OBJECTIVES[plan.objective].wording().title,
    )
    if shortfall := int(optimum.shortfalls[row]):
        phrase = translate("Why", "{} To be on time it would have to be {} sooner.")
        text = phrase.format(text, plan.units.words(timeline.length(shortfall, row)))
    if row in schedule.holds.active:
        held = _resuming(schedule, row, schedule.times)
        return translate("Why", "{} It is held at {}.").format(text, held)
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
        return translate("Why", "{}. Starting it sooner would make θ larger.").format(cause)
    return translate("Why", "{}, and {} follows from that.").format(cause, plan.mention(row))
