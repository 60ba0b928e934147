"""The way out of a conflict: each of its steps, eased by just the excess."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from tropigui.plan import edits, points
from tropigui.plan.bounds import milestone_after_break
from tropigui.plan.data import PlanData
from tropigui.plan.errors import PlanError
from tropigui.plan.language import translate
from tropigui.plan.units import checked_ticks
from tropigui.plan.wording import point_words
from tropigui.schedule.explain import Step
from tropigui.schedule.network import Rule
from tropigui.schedule.optimum import Clash

_LOWER = (Rule.EARLIEST_START, Rule.EARLIEST_FINISH)
_STARTS = (Rule.EARLIEST_START, Rule.LATEST_START)


@dataclass(frozen=True)
class Fix:
    text: str
    apply: Callable[[PlanData], PlanData]
    """An edit of the plan that the clash came from."""


def fix_for(clash: Clash, step: Step) -> Fix | None:
    """None for a task that is shorter than the excess, or if the new value is past a limit."""
    try:
        return _fix(clash, step)
    except PlanError:
        return None


def _fix(clash: Clash, step: Step) -> Fix | None:
    if step.link is not None:
        return _ease_link(clash, step.link, step.rule == Rule.MAX_LAG)
    assert step.task is not None
    if step.rule is None:
        return _change_duration(clash, step.task, longer=step.amount < 0)
    return _move_bound(clash, step.rule, step.task, step.amount)


def _ease_link(clash: Clash, row: int, maximum: bool) -> Fix:
    plan, links = clash.plan, clash.plan.links
    if maximum:
        field, value = "max_lag", int(links.max_lag[row]) + clash.excess
        phrase = translate("Fix", "Raise the maximum lag from {} to {} to {}")
    else:
        field, value = "lag", int(links.lag[row]) - clash.excess
        phrase = translate("Fix", "Lower the lag from {} to {} to {}")
    checked_ticks(value, value)
    ends = plan.tasks.mention(links.source[row]), plan.tasks.mention(links.target[row])
    text = phrase.format(*ends, plan.units.words(value))
    return Fix(text, lambda plan: edits.set_link_values(plan, row, **{field: value}))


def _change_duration(clash: Clash, row: int, longer: bool) -> Fix | None:
    plan = clash.plan
    value = int(plan.tasks.duration[row]) + (clash.excess if longer else -clash.excess)
    if checked_ticks(value, value) < 0:
        return None
    phrase = (
        translate("Fix", "Lengthen {} to {}") if longer else translate("Fix", "Shorten {} to {}")
    )
    text = phrase.format(plan.tasks.mention(row), plan.units.words(value))
    return Fix(text, lambda plan: edits.set_task_values(plan, row, duration=value))


def _move_bound(clash: Clash, rule: Rule, row: int, amount: int) -> Fix:
    plan = clash.plan
    point = amount - clash.excess if rule in _LOWER else clash.excess - amount
    typed = plan.deadline if rule == Rule.DEADLINE else getattr(plan.tasks, rule.field)[row]
    if points.is_dated(typed) and not (rule in _LOWER and point < 0):
        point = _date_for(clash, rule, row, point)
    else:
        checked_ticks(point, point)
    phrase = {
        Rule.EARLIEST_START: translate("Fix", "Move the earliest start of {task} to {when}"),
        Rule.EARLIEST_FINISH: translate("Fix", "Move the earliest finish of {task} to {when}"),
        Rule.LATEST_START: translate("Fix", "Move the latest start of {task} to {when}"),
        Rule.LATEST_FINISH: translate("Fix", "Move the latest finish of {task} to {when}"),
        Rule.DEADLINE: translate("Fix", "Move the plan's deadline to {when}"),
    }[rule]
    when = point_words(plan, point, finish=rule not in _STARTS)
    text = phrase.format(task=plan.tasks.mention(row), when=when)
    if rule == Rule.DEADLINE:
        return Fix(text, lambda plan: edits.set_deadline(plan, point))
    return Fix(text, lambda plan: edits.set_task_values(plan, row, **{rule.field: point}))


def _date_for(clash: Clash, rule: Rule, row: int, ticks: int) -> int:
    """A date that resolves to `ticks` as this bound: a whole day if one does, else a moment."""
    plan, calendar = clash.plan, clash.plan.calendar
    assert calendar
    after_break, is_milestone = rule in _STARTS, plan.tasks.duration[row] == 0
    if is_milestone:
        own = milestone_after_break(plan, calendar, np.array([row]), np.array([ticks]))[0]
        after_break = ticks == 0 or (own and rule not in _LOWER)
    wall = int((calendar.start_walls if after_break else calendar.finish_walls)(ticks))
    midnight = (wall - (not after_break)) // points.DAY * points.DAY
    first, last = calendar.ticks_at([midnight, midnight + points.DAY])
    step = clash.network.bounds.step
    whole_day = {
        Rule.EARLIEST_START: first,
        Rule.EARLIEST_FINISH: first + step,
        Rule.LATEST_START: last - step,
    }.get(rule, last)
    if whole_day == ticks and first % step == last % step == 0 and not is_milestone:
        return points.dated(points.datetime_of(midnight).date())
    return points.dated(points.datetime_of(wall))
