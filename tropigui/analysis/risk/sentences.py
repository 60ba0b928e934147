"""What a simulation found, in words."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tropigui.analysis.risk.draws import has_uncertainty
from tropigui.analysis.risk.drivers import Driver
from tropigui.analysis.risk.outlook import Outlook
from tropigui.analysis.risk.tally import SURE
from tropigui.plan.completion import percents
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.date_text import date_words
from tropigui.plan.time.points import ABSENT, SOONEST
from tropigui.plan.time.units import local_decimal
from tropigui.plan.timeline import Timeline
from tropigui.support.translation import tr, tr_n

_BREAKS_NAMED = 5


def answer(outlook: Outlook) -> str:
    """Say by when the plan is 80% sure to finish, and its chance of being on time."""
    plan, timeline = outlook.schedule.plan, outlook.schedule.timeline
    slots = {
        "when": finish_words(timeline, outlook.percentile(SURE)),
        "chance": chance_words(outlook.on_time),
    }
    bounds = {x.rule.field for x in outlook.schedule.optimum.network.arcs.ceilings} - {
        "actual_finish"
    }
    if bounds == {"deadline"} and plan.deadline not in (ABSENT, SOONEST):
        return tr("80% sure by {when}; {chance} chance of meeting the deadline", **slots)
    if bounds:
        return tr("80% sure by {when}; {chance} chance of meeting every date", **slots)
    shown = timeline.instant_at(outlook.schedule.bars.end.max())
    slots["chance"] = chance_words(outlook.chance_by(int(shown)))
    return tr("80% sure by {when}; {chance} chance of finishing as planned", **slots)


def finish_words(timeline: Timeline, instant: int) -> str:
    """Write a finish as a day or, in a plan of hours or minutes, as a moment."""
    position, units = int(timeline.instant_position(instant, True)), timeline.plan.units
    if not timeline.is_dated:
        return timeline.words(-(-position * 10 // units.ticks) * units.ticks // 10)
    if units.unit in ("day", "week"):
        return date_words(points.datetime_of(position - 1).date())
    return date_words(points.datetime_of(-(-position // 60_000) * 60_000))


def chance_words(share: float) -> str:
    """Write a share in whole per cents, of which only certainty is 0 or 100."""
    return f"{int(percents(np.array(share)))}%"


def risk_title(plan: PlanData, number: int) -> str:
    return plan.risks[number].name or tr("Risk {number}", number=number + 1)


def risk_words(plan: PlanData, number: int) -> str:
    """Say a risk's name, chance and effect."""
    risk = plan.risks[number]
    phrase = (
        tr("{name}: {chance} chance, no effect yet"),
        tr("{name}: {chance} chance of taking {factor} times as long"),
        tr("{name}: {chance} chance of {delay} more"),
        tr("{name}: {chance} chance of taking {factor} times as long, and {delay} more"),
    )[(risk.factor != 1) + 2 * bool(risk.delay)]
    return phrase.format(
        name=risk_title(plan, number),
        chance=f"{local_decimal(risk.chance * 100)}%",
        factor=local_decimal(risk.factor),
        delay=plan.units.words(risk.delay),
    )


def driver_words(plan: PlanData, driver: Driver) -> str:
    tenth = plan.units.ticks // 10
    gain = round(driver.gain / tenth) * tenth or -(-driver.gain // 60_000) * 60_000
    if driver.is_risk:
        phrase, name = tr("Without “{name}”, {length} sooner"), risk_title(plan, driver.number)
    else:
        phrase, name = tr("With {name} as planned, {length} sooner"), plan.mention(driver.number)
    return phrase.format(name=name, length=plan.units.words(gain))


def break_words(plan: PlanData, row: int, share: float) -> str:
    phrase = (
        tr("The maximum lag from {first} to {second} breaks in {chance} of the runs")
        if plan.links.max_lag[row] != ABSENT
        else tr("The link from {first} to {second} cannot hold in {chance} of the runs")
    )
    first, second = plan.mention(plan.links.source[row]), plan.mention(plan.links.target[row])
    return phrase.format(first=first, second=second, chance=chance_words(share))


def range_words(outlook: Outlook) -> str:
    timeline = outlook.schedule.timeline
    dates = {f"p{k}": finish_words(timeline, outlook.percentile(k / 100)) for k in (10, 50, 90)}
    return tr_n(
        "In {count} run: 10% by {p10}, half by {p50}, 90% by {p90}",
        "In {count} runs: 10% by {p10}, half by {p50}, 90% by {p90}",
        outlook.runs,
        **dates,
    )


def together_words(group: str, share: float) -> str:
    phrase = tr("{group} stays together in {chance} of the runs")
    return phrase.format(group=group, chance=chance_words(share))


def conflict_words(outlook: Outlook) -> str:
    phrase = tr("In {chance} of the runs, maximum lags or limits cannot all hold")
    return phrase.format(chance=chance_words(outlook.conflict))


def outlook_lines(outlook: Outlook, drivers: Sequence[Driver]) -> list[str]:
    """Return the whole report, a sentence to a line."""
    plan, lines = outlook.schedule.plan, [answer(outlook), range_words(outlook)]
    if not has_uncertainty(plan):
        lines.append(tr("The plan has no estimates, uncertainty or risks, so all runs are alike."))
    lines += map(together_words, outlook.schedule.optimum.groups[0], outlook.together)
    if outlook.conflict:
        lines.append(conflict_words(outlook))
    lines += [break_words(plan, *x) for x in list(outlook.breaks.items())[:_BREAKS_NAMED]]
    return lines + [driver_words(plan, driver) for driver in drivers]
