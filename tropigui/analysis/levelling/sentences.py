"""Overloads, levelling links and the outcome of levelling, in sentences."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.levelling.outcome import LevellingOutcome
from tropigui.analysis.loads import Overload
from tropigui.plan.model.fields import Named
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import Assignments, amount_number
from tropigui.plan.time.points import Ints
from tropigui.schedule.explain import summary
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import translate

_NAMED_AT_MOST = 5


def listed(table: Named, rows: Ints) -> str:
    """Name some rows as `A, B and C`, or the first few of many."""
    name = table.mention if hasattr(table, "duration") else table.label
    names = [name(row) for row in rows[:_NAMED_AT_MOST].tolist()]
    if len(rows) > _NAMED_AT_MOST:
        names.append(translate("Levelling", "{} more").format(len(rows) - _NAMED_AT_MOST))
    if len(names) < 2:
        return "".join(names)
    return translate("Levelling", "{} and {}").format(", ".join(names[:-1]), names[-1])


def overload_count(plan: PlanData, resources: Ints) -> str:
    """Say how many overloads there are. `resources` has the resource of each."""
    phrase = (
        translate("Levelling", "{1} is overloaded once")
        if len(resources) == 1
        else translate("Levelling", "{} overloads, of {}")
    )
    return phrase.format(f"{len(resources):,}", listed(plan.resources, np.unique(resources)))


def overload(schedule: Schedule, stretch: Overload) -> str:
    plan, timeline = schedule.plan, schedule.timeline
    phrase = translate("Levelling", "From {} to {}, {}")
    begin = timeline.words(int(timeline.instant_position(stretch.start)))
    end = summary.instant_words(schedule, stretch.finish)
    return phrase.format(begin, end, load(plan, stretch.resource, stretch.load, stretch.tasks))


def load(plan: PlanData, resource: int, amount: int, tasks: Ints) -> str:
    """What a resource is doing at one moment."""
    label, capacity = plan.resources.label(resource), plan.resources.capacity[resource]
    phrase = (
        translate("Levelling", "{}: {} of {} in use, by {}")
        if len(tasks)
        else translate("Levelling", "{}: {} of {} in use")
    )
    used, whole = amount_number(amount), amount_number(capacity)
    return phrase.format(label, used, whole, listed(plan.tasks, tasks))


def outcome_sentences(outcome: LevellingOutcome) -> str:
    plan = outcome.plain
    if outcome.before and outcome.after:
        return _cost(outcome, outcome.before, outcome.after)
    if outcome.conflict:
        phrase = translate("Levelling", "Nothing can be levelled yet. {}.")
        return phrase.format(summary.headline(outcome.conflict))
    if outcome.excessive:
        return _excess(plan, outcome.excessive)
    if not outcome.blamed:
        return translate("Levelling", "No order was found in the time, though there may be one.")
    phrase = (
        translate("Levelling", "No order is on time: {} cannot take turns with {}.")
        if outcome.may_be_late
        else translate("Levelling", "No order exists: the links keep {} from taking turns with {}.")
    )
    tasks, resources = np.unique(outcome.blamed.task), np.unique(outcome.blamed.resource)
    return phrase.format(listed(plan.tasks, tasks), listed(plan.resources, resources))


def _excess(plan: PlanData, uses: Assignments) -> str:
    task, resource, amount = (int(column[0]) for column in uses)
    phrase = translate("Levelling", "{} needs {} of {}, but the capacity is {}: no order can help.")
    need, capacity = amount_number(amount), amount_number(plan.resources.capacity[resource])
    text = phrase.format(plan.mention(task), need, plan.resources.label(resource), capacity)
    if len(others := np.setdiff1d(uses.task, task)):
        more = translate("Levelling", "{} Also too much: {}.")
        return more.format(text, listed(plan.tasks, others))
    return text


def _cost(outcome: LevellingOutcome, before: Schedule, after: Schedule) -> str:
    words, count = outcome.plain.units.words, outcome.link_count
    if not count:
        return translate("Levelling", "No link is needed: no work to come can overload anything.")
    sentences = [
        translate("Levelling", "Levelled with one link.")
        if count == 1
        else translate("Levelling", "Levelled with {} links.").format(f"{count:,}")
    ]
    old, new = before.optimum.theta, after.optimum.theta
    change = (
        translate("Levelling", "θ stays {1}")
        if old == new
        else translate("Levelling", "θ goes from {} to {}")
    ).format(words(old), words(new))
    if outcome.status == "optimal":
        sentences.append(translate("Levelling", "{}, which is proved least.").format(change))
    else:
        phrase = translate("Levelling", "{}; it is not proved least, but no order is below {}.")
        sentences.append(phrase.format(change, words(outcome.bound or 0)))
    sooner, later = (each.timeline.instant_ticks(each.optimum.soonest) for each in (before, after))
    if later > sooner:
        phrase = translate("Levelling", "The soonest finish is {} later.")
        sentences.append(phrase.format(words(int(later - sooner))))
    return " ".join(sentences)
