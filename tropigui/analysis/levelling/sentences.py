"""Overloads, levelling links and the outcome of levelling, in sentences."""

from __future__ import annotations

import numpy as np

from tropigui.analysis.levelling.outcome import LevellingOutcome
from tropigui.analysis.loads import Overload
from tropigui.plan.model.fields import Named
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import Assignments, amount_number
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.explain import summary
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr, tr_n

_NAMED_AT_MOST = 5


def listed(table: Named, rows: Ints) -> str:
    """Name some rows as `A, B and C`, or the first few of many."""
    name = table.mention if hasattr(table, "duration") else table.label
    names = [name(row) for row in rows[:_NAMED_AT_MOST].tolist()]
    if len(rows) > _NAMED_AT_MOST:
        names.append(tr("{count} more", count=len(rows) - _NAMED_AT_MOST))
    if len(names) < 2:
        return "".join(names)
    return tr("{names} and {other_names}", names=", ".join(names[:-1]), other_names=names[-1])


def overload_count(plan: PlanData, resources: Ints) -> str:
    """Say how many overloads there are. `resources` has the resource of each."""
    names, count = listed(plan.resources, np.unique(resources)), len(resources)
    if count == 1:
        return tr("{names} is overloaded once", names=names)
    return tr_n(
        "{count:,} overload, of {names}", "{count:,} overloads, of {names}", count, names=names
    )


def overload(schedule: Schedule, stretch: Overload) -> str:
    plan, timeline = schedule.plan, schedule.timeline
    phrase = tr("From {begin} to {end}, {load}")
    begin = timeline.words(int(timeline.instant_position(stretch.start)))
    end = summary.instant_words(schedule, stretch.finish)
    return phrase.format(
        begin=begin, end=end, load=load(plan, stretch.resource, stretch.load, stretch.tasks)
    )


def load(plan: PlanData, resource: int, amount: int, tasks: Ints) -> str:
    """What a resource is doing at one moment."""
    label, capacity = plan.resources.label(resource), plan.resources.capacity[resource]
    phrase = (
        tr("{label}: {used} of {whole} in use, by {names}")
        if len(tasks)
        else tr("{label}: {used} of {whole} in use")
    )
    used, whole = amount_number(amount), amount_number(capacity)
    return phrase.format(label=label, used=used, whole=whole, names=listed(plan.tasks, tasks))


def outcome_sentences(outcome: LevellingOutcome) -> str:
    plan = outcome.plain
    if outcome.before and outcome.after:
        return _cost(outcome, outcome.before, outcome.after)
    if outcome.conflict:
        phrase = tr("Nothing can be levelled yet. {headline}.")
        return phrase.format(headline=summary.headline(outcome.conflict))
    if outcome.excessive:
        return _excess(plan, outcome.excessive)
    assert outcome.blamed
    if outcome.status == "unknown":
        phrase = tr(
            "No order was found, though there may be one. Look at {names},"
            " which compete for {other_names}."
        )
    elif outcome.may_be_late:
        phrase = tr("No order is on time: {names} cannot take turns with {other_names}.")
    else:
        phrase = tr("No order exists: the links keep {names} from taking turns with {other_names}.")
    tasks, resources = np.unique(outcome.blamed.task), np.unique(outcome.blamed.resource)
    return phrase.format(
        names=listed(plan.tasks, tasks), other_names=listed(plan.resources, resources)
    )


def _excess(plan: PlanData, uses: Assignments) -> str:
    task, resource, amount = (int(column[0]) for column in uses)
    phrase = tr("{task} needs {need} of {name}, but the capacity is {capacity}: no order can help.")
    need, capacity = amount_number(amount), amount_number(plan.resources.capacity[resource])
    text = phrase.format(
        task=plan.mention(task), need=need, name=plan.resources.label(resource), capacity=capacity
    )
    if len(others := np.setdiff1d(uses.task, task)):
        more = tr("{text} Also too much: {names}.")
        return more.format(text=text, names=listed(plan.tasks, others))
    return text


def _theta_sentences(outcome: LevellingOutcome, old: int, new: int) -> list[str]:
    words, bound = outcome.plain.units.words, outcome.bound or 0
    slots = {"old": words(old), "new": words(new), "bound": words(bound)}
    if outcome.status == "optimal":
        if old == new:
            return [tr("The spread stays {new}, which is proved least.", **slots)]
        return [tr("The spread goes from {old} to {new}, which is proved least.", **slots)]
    change = (
        tr("The spread stays {new}.", **slots)
        if old == new
        else tr("The spread goes from {old} to {new}.", **slots)
    )
    if bound >= new:
        return [change, tr("Another order may be better in other ways.")]
    if bound > 0:
        return [change, tr("It is not proved least, but no order is below {bound}.", **slots)]
    return [change, tr("It is not proved least.")]


def _cost(outcome: LevellingOutcome, before: Schedule, after: Schedule) -> str:
    words, count = outcome.plain.units.words, outcome.link_count
    if not count:
        return tr("No link is needed: no work to come can overload anything.")
    sentences = [tr_n("Levelled with {count:,} link.", "Levelled with {count:,} links.", count)]
    names_theta = has_spread(after.plan)
    if names_theta:
        sentences += _theta_sentences(outcome, before.optimum.theta, after.optimum.theta)
    sooner, later = (each.timeline.instant_ticks(each.optimum.soonest) for each in (before, after))
    if later > sooner:
        phrase = tr("The soonest finish is {length} later.")
        sentences.append(phrase.format(length=words(int(later - sooner))))
    if not names_theta:
        is_soonest = outcome.status == "optimal" or after.optimum.soonest <= before.optimum.soonest
        sentences.append(
            tr("No order finishes sooner.")
            if is_soonest
            else tr("Another order may finish sooner.")
        )
    return " ".join(sentences)
