"""How a plan's work and costs compare with its last baseline, in sentences."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.analysis.cost_sentences import hours_number, standing_sentences
from tropigui.analysis.costs import costs_of, has_costs
from tropigui.analysis.tracking.findings import Findings
from tropigui.plan.model.money import money_words
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import Timeline
from tropigui.support.translation import tr


def cost_findings(timeline: Timeline, decimal_mark: str = ".") -> Iterator[Findings]:
    """Yield the totals and then the tasks whose cost changed. A plan without costs has neither."""
    plan, entries = timeline.plan, timeline.plan.baselines[-1].dates
    if not (has_costs(plan) or entries.has("cost")):
        return
    costs = costs_of(timeline)

    def money(amount: int) -> str:
        return money_words(amount, plan.currency, decimal_mark)

    now, then = int(costs.cost.sum()), sum(np.maximum(entries.cost, 0).tolist())
    phrase = (
        tr("The tasks cost {now}. The baseline has no costs to compare with")
        if not entries.has("cost")
        else tr("The tasks cost {change} more: {now}, not {then}")
        if now > then
        else tr("The tasks cost {change} less: {now}, not {then}")
        if now < then
        else tr("The tasks still cost {now}")
    )
    lines = [phrase.format(now=money(now), then=money(then), change=money(abs(now - then)))]
    if work := int(costs.work.sum()):
        done = round(float((costs.work * timeline.share_done).sum()))
        hours, so_far = (hours_number(x, decimal_mark) for x in (work, done))
        lines.append(tr("Of {work} h of work, {done} h are done", work=hours, done=so_far))
    lines += [line.rstrip(".") for line in standing_sentences(timeline, decimal_mark)]
    yield Findings(tr("Work and cost"), np.full(len(lines), -1), lines.__getitem__)
    if not entries.has("cost"):
        return
    before = plan.tasks.carried_from(entries, entries.cost, 0)
    change = np.where(before == ABSENT, 0, costs.cost - np.maximum(before, 0))

    def listed(heading: str, sign: int) -> Findings:
        rows = np.flatnonzero(sign * change > 0)
        rows = rows[np.argsort(-sign * change[rows], kind="stable")]
        return Findings(
            heading,
            rows,
            lambda k: tr(
                "{task} costs {now}, not {then}",
                task=plan.mention(rows[k]),
                now=money(costs.cost[rows[k]]),
                then=money(before[rows[k]]),
            ),
        )

    yield from filter(len, [listed(tr("Dearer"), 1), listed(tr("Cheaper"), -1)])
