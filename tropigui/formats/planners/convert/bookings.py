"""Each task's uses and costs, from its assignments."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from tropigui.analysis.costs import costs_of
from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.durations import Lengths
from tropigui.formats.planners.convert.resources import Staffing, in_hundredths, in_money
from tropigui.formats.planners.convert.stored_dates import Stored
from tropigui.formats.planners.model import Assignment, Source
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.fields import MONEY, WHOLE, FixedWork, Part, Use
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, MINUTE, untagged
from tropigui.plan.timeline import timeline_of
from tropigui.support.limits import MAX_TICKS
from tropigui.support.translation import tr

_Span = tuple[int, int, float]
"""Ticks from the task's start to a start and to a finish, and the work between them."""

_MOST_PARTS = 200
_PARTS_ERROR = 0.01
"""The share by which parts, whose amounts are hundredths, may miss the work."""
_ROUNDING = 0.0002
"""The share by which a sum of money may differ from work times rate, and still be that."""


def uses_of(source: Source, staffing: Staffing, stored: Stored, lengths: Lengths) -> Texts:
    """Return each row's uses: amounts where those give the stored work, else work or parts."""
    uses = np.full(len(source.rows), frozenset(), object)
    ticks = np.maximum(untagged(lengths.duration), untagged(lengths.remaining)).tolist()
    is_timed = stored.is_dated & ~stored.started
    spans = [
        (row, *span[:2])
        for row, own in staffing.assignments.items()
        if is_timed[row]
        for each in own
        for span in each.spans
    ]
    rows, *ends = np.array(spans, np.int64).reshape(-1, 3).T
    zero = lengths.worked(stored.start)[rows]
    offsets = zip(*((lengths.worked(x, rows) - zero).tolist() for x in ends), strict=True)
    for row, own in staffing.assignments.items():
        grouped: dict[int, list[tuple[Assignment, list[_Span]]]] = defaultdict(list)
        for each in own:
            pairs = zip(each.spans if is_timed[row] else (), offsets, strict=False)
            timed = [(begin, end, hours) for (_, _, hours), (begin, end) in pairs]
            if (resource := staffing.row_of.get(each.resource)) is not None:
                grouped[resource].append((each, _spans(each, timed, ticks[row])))
        uses[row] = frozenset(
            (staffing.resources.id[k], _use(group, ticks[row], bool(staffing.stated[k].material)))
            for k, group in grouped.items()
        )
    return uses


def _spans(each: Assignment, timed: list[tuple[int, int, float | None]], ticks: int) -> list[_Span]:
    """The stretches in which an assignment works without a pause, inside its task."""
    runs: list[_Span] = []
    for begin, end, hours in sorted(timed, key=lambda span: span[:2]):
        begin, end = max(begin, 0), min(end, ticks)
        work = each.amount * (end - begin) if hours is None else hours * HOUR
        if runs and begin <= runs[-1][1]:
            runs[-1] = runs[-1][0], max(end, runs[-1][1]), runs[-1][2] + work
        elif begin < end:
            runs.append((begin, end, work))
    total = sum(work for _, _, work in runs)
    if each.hours is None:
        return runs or [(0, ticks, each.amount * ticks)]
    if abs(total - each.hours * HOUR) <= _PARTS_ERROR * total and runs:
        return [(a, b, work * each.hours * HOUR / (total or 1)) for a, b, work in runs]
    return [(0, ticks, each.hours * HOUR)]


def _use(group: list[tuple[Assignment, list[_Span]]], ticks: int, is_material: bool) -> Use:
    if is_material:
        return in_hundredths(sum(x.amount if x.hours is None else x.hours for x, _ in group))
    spans = [span for _, own in group for span in own]
    work = min(max(sum(span[2] for span in spans), 0), MAX_TICKS)
    if any(span[:2] != (0, ticks) for span in spans) and len(spans) <= _MOST_PARTS:
        parts = sorted(Part(a, b - a, in_hundredths(x / (b - a))) for a, b, x in spans if a < b)
        held = sum(part.amount * part.length for part in parts) / WHOLE
        if parts and work and abs(held - work) <= _PARTS_ERROR * work:
            return tuple(parts)
    amount = in_hundredths(sum(each.amount for each, _ in group))
    for guess in (amount, in_hundredths(work / max(ticks, 1))):
        if abs(guess * ticks / WHOLE - work) < MINUTE and (guess or not amount):
            return guess
    return FixedWork(round(work / 1000) * 1000)


def with_costs(
    plan: PlanData, source: Source, staffing: Staffing, rows: Ints, notes: Notes
) -> PlanData:
    """Give each task the fixed and actual cost with which it costs what its file says.

    `rows` gives each task its row in the file.
    """
    stated = [source.rows[row] for row in rows.tolist()]
    if not (
        any(x.fixed_cost or x.actual_cost for x in stated)
        or any(x.cost for x in source.assignments)
        or plan.resources.has("rate")
    ):
        return plan
    timeline, labels = timeline_of(plan), plan.tasks.labels()
    by_rates, done = costs_of(timeline).cost.astype(float) / MONEY, timeline.share_done
    fixed, booked, spent = (
        np.array([x.fixed_cost for x in stated], float),
        by_rates.copy(),
        0 * done,
    )
    for task, row in enumerate(rows.tolist()):
        own = staffing.assignments.get(row, [])
        staffed = [x for x in own if x.resource in staffing.row_of]
        others = [x for x in own if x.resource not in staffing.row_of]
        fixed[task] += _planned(others, sum(x.planned_cost or 0 for x in others), done[task])
        if all(x.cost is not None for x in staffed):
            booked[task] = _planned(staffed, by_rates[task], done[task])
        actual = stated[task].actual_cost
        spent[task] = sum(x.actual_cost for x in own) if actual is None else actual
    extra = np.where(_differ(booked, by_rates), booked - by_rates, 0)
    notes.about(
        tr("What the resources cost beyond their work times their rate became a fixed cost"),
        labels[extra > 0],
    )
    notes.about(
        tr("A task costs more than in the file, where it has a lower rate or a negative cost"),
        labels[fixed + extra < -0.005],
    )
    fixed = np.maximum(fixed + extra, 0).round(2)
    usual = (fixed + by_rates) * done
    is_news = (spent > 0) & _differ(spent, usual)
    tasks = plan.tasks.with_values(slice(None), fixed_cost=list(map(in_money, fixed.tolist())))
    actuals = np.where(is_news, list(map(in_money, spent.tolist())), ABSENT)
    return replace(plan, tasks=tasks.with_values(slice(None), actual_cost=actuals))


def _planned(assignments: list[Assignment], guess: float, done: float) -> float:
    """What these cost at completion, unless only what was spent so far sets that off `guess`."""
    total, spent = sum(x.cost or 0 for x in assignments), sum(x.actual_cost for x in assignments)
    return guess if spent and not _differ(total - spent, guess * (1 - done)) else total


def _differ(one: Any, other: Any) -> Any:
    return abs(one - other) > _ROUNDING * abs(other) + 0.005
