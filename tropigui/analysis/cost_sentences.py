"""A plan's work, cost and earned value in sentences, for the window, print and the terminal."""

from __future__ import annotations

from collections.abc import Iterator

from tropigui.analysis.costs import costs_of, has_costs, plan_cost
from tropigui.analysis.earned_value import earned_value
from tropigui.plan.model.fields import MONEY
from tropigui.plan.model.money import money_words
from tropigui.plan.time.units import HOUR
from tropigui.plan.timeline import Timeline
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr


def hours_number(work: int, decimal_mark: str = ".") -> str:
    """Write work as a number of hours, such as `1,250`."""
    return money_words(round(work * MONEY / HOUR), "", decimal_mark)


def cost_sentence(schedule: Schedule, decimal_mark: str = ".") -> str:
    """Say what the plan costs. It is empty for a plan with no costs."""
    plan, costs = schedule.plan, costs_of(schedule.timeline)
    if not has_costs(plan):
        return ""
    total, work = plan_cost(schedule), int(costs.work.sum())
    overhead = total - int(costs.cost.sum())
    phrase = (
        tr("The plan costs {cost}, of which {overhead} is overhead, for {work} h of work.")
        if overhead and work
        else tr("The plan costs {cost}, of which {overhead} is overhead.")
        if overhead
        else tr("The plan costs {cost}, for {work} h of work.")
        if work
        else tr("The plan costs {cost}.")
    )
    return phrase.format(
        cost=money_words(total, plan.currency, decimal_mark),
        overhead=money_words(overhead, plan.currency, decimal_mark),
        work=hours_number(work, decimal_mark),
    )


def standing_sentences(timeline: Timeline, decimal_mark: str = ".") -> Iterator[str]:
    """Say how the tasks stand against the last baseline's costs, if they have an earned value."""
    if not (value := earned_value(timeline)):
        return

    def money(amount: int) -> str:
        return money_words(amount, timeline.plan.currency, decimal_mark)

    if not (value.planned or value.earned or value.actual):
        yield tr("None of the budget of {budget} is due or spent yet.", budget=money(value.budget))
        return
    ahead, saved = (_noticeable(value.earned - x) for x in (value.planned, value.actual))
    phrase = {
        (-1, -1): tr("The work is {time} behind plan and {cost} over budget."),
        (-1, 0): tr("The work is {time} behind plan, and on budget."),
        (-1, 1): tr("The work is {time} behind plan, but {cost} under budget."),
        (0, -1): tr("The work is on plan, but {cost} over budget."),
        (0, 0): tr("The work is on plan and on budget."),
        (0, 1): tr("The work is on plan, and {cost} under budget."),
        (1, -1): tr("The work is {time} ahead of plan, but {cost} over budget."),
        (1, 0): tr("The work is {time} ahead of plan, and on budget."),
        (1, 1): tr("The work is {time} ahead of plan and {cost} under budget."),
    }[(ahead > 0) - (ahead < 0), (saved > 0) - (saved < 0)]
    yield phrase.format(time=money(abs(ahead)), cost=money(abs(saved)))
    yield tr(
        "It has earned {earned} of the {planned} planned so far, and cost {actual}.",
        earned=money(value.earned),
        planned=money(value.planned),
        actual=money(value.actual),
    )
    if saved and value.at_completion is not None:
        yield tr(
            "At this rate the baseline's {budget} of work will cost {forecast}.",
            budget=money(value.budget),
            forecast=money(round(value.at_completion / MONEY) * MONEY),
        )


def _noticeable(money: int) -> int:
    """A difference of under half a cent would be written as 0."""
    return money if abs(money) > MONEY // 200 else 0
