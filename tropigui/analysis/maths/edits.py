"""Edits that are typed as numbers into C, g, h, A or u. Values are ticks; NaN is a blank cell.

A fraction of a tick is rounded the loose way, down in C and g and up in h, so that a cycle such as
1/7, 1/7 and −2/7 still holds.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.analysis.maths.entries import (
    GroupMatrix,
    LagMatrix,
    objective_matrix,
    placed,
    window_vectors,
)
from tropigui.plan import edits
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import Measure
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import local_decimal
from tropigui.plan.timeline import timeline_of
from tropigui.plan.windows import resolve_bounds
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.limits import check_measure
from tropigui.support.translation import tr


def set_lags(plan: PlanData, rows: Ints, columns: Ints, values: Floats) -> PlanData:
    """Write a block of C. A cell that keeps its value keeps its links, whatever they are."""
    values = np.where(np.isnan(values), -np.inf, np.floor(values))
    lags = LagMatrix(plan)
    present = lags.block(rows, columns)
    changed = values != present
    arcs, places = lags.placed(rows, columns)
    touched = changed[places]
    arcs, down, across = arcs[touched], places[0][touched], places[1][touched]

    def refuse(i: int, j: int, problem: str) -> PlanError:
        return PlanError(
            problem.format(row=plan.tasks.mention(rows[i]), column=plan.tasks.mention(columns[j]))
        )

    for i, j in np.argwhere(values == np.inf)[:1]:
        raise refuse(i, j, tr("row {row}, column {column}: C cannot hold +∞"))
    timeline, typed = timeline_of(plan), changed & (values > -np.inf)
    fixed = timeline.finished[rows, None] | timeline.started[columns]
    for i, j in np.argwhere(typed & fixed)[:1]:
        problem = tr("row {row}, column {column}: an actual date is no variable of C")
        raise refuse(i, j, problem)
    for i, j in np.argwhere(typed & (values < lags.limit_block(rows, columns)))[:1]:
        problem = tr("row {row}, column {column}: a sync group's limit keeps it higher")
        raise refuse(i, j, problem)
    _, cell, counts = np.unique(down * len(columns) + across, False, True, True)
    for k in np.flatnonzero((counts[cell] > 1) | ~lags.plain[arcs])[:1]:
        problem = tr(
            "row {row}, column {column} is not one plain start-start link: edit its links instead"
        )
        raise refuse(down[k], across[k], problem)

    links, new = lags.link[arcs], values[down, across]
    kept = new > -np.inf
    plan = edits.set_link_values(plan, links[kept], lag=new[kept].astype(np.int64))
    plan = edits.remove(plan, link_rows=links[~kept])
    typed[down, across] = False
    down, across = np.nonzero(typed)
    if not len(down):
        return plan
    lag = values[down, across].astype(np.int64)
    return edits.add_links(plan, columns[across], rows[down], lag=lag)


def set_weights(plan: PlanData, rows: Ints, columns: Ints, values: Floats) -> PlanData:
    """Write a block of A. Unless that changes nothing, the goal becomes the custom measure."""
    values = np.where(np.isnan(values), -np.inf, np.floor(values))
    for i, j in np.argwhere(values == np.inf)[:1]:
        names = {"row": plan.tasks.mention(rows[i]), "column": plan.tasks.mention(columns[j])}
        raise PlanError(tr("row {row}, column {column}: A cannot hold +∞", **names))
    changed = values != objective_matrix(timeline_of(plan)).block(rows, columns)
    if not changed.any():
        return plan
    is_whole = len(rows) == len(columns) == len(plan.tasks)
    if is_whole and plan.objective != "custom":  # The old A may be too large to write out.
        old, changed = Measure.of(), np.ones_like(changed)
    else:
        old = plan.measure if plan.objective == "custom" else measure_of_goal(plan)
    inside, places = placed(len(plan.tasks), old.target, old.source, rows, columns)
    kept = old.take(np.delete(np.arange(len(old)), inside[changed[places]]))
    down, across = np.nonzero(changed & (values > -np.inf))
    check_measure(len(kept) + len(down))
    new = Measure.of(
        len(down), source=columns[across], target=rows[down], weight=values[down, across]
    )
    return edits.set_settings(plan, objective="custom", measure=kept.followed_by(new))


def measure_of_goal(plan: PlanData) -> Measure:
    """Write the A of one of the other goals out, entry by entry."""
    A = objective_matrix(timeline_of(plan))
    assert isinstance(A, GroupMatrix)
    rows = np.flatnonzero(A.head > -np.inf)
    check_measure(int((np.bincount(A.group[rows]) ** 2).sum()))
    columns = np.flatnonzero(A.tail > -np.inf)
    columns = columns[np.argsort(A.group[columns], kind="stable")]
    first, last = (A.group[columns].searchsorted(A.group[rows] + end) for end in (0, 1))
    count = last - first
    target = np.repeat(rows, count)
    source = columns[np.arange(len(target)) + np.repeat(last - np.cumsum(count), count)]
    weight = A.head[target] + A.tail[source]
    return Measure.of(len(target), source=source, target=target, weight=weight)


def set_g(plan: PlanData, rows: Ints, values: Floats) -> PlanData:
    """Set earliest starts. An earliest finish that would overrule one is dropped.

    A plan has no task without an earliest start, so −∞ is a blank, which is the project start.
    """
    _refuse(plan, rows, values == np.inf, tr("g of {task} cannot be +∞"))
    values = np.where(np.isfinite(values), np.floor(values), 0)
    changed = values != window_vectors(plan)[rows, 0]
    rows, values = rows[changed], values[changed].astype(np.int64)
    overruling = rows[_start_limit(plan, "earliest_finish")[rows] > values]
    plan = edits.set_task_values(plan, overruling, earliest_finish=ABSENT)
    plan = edits.set_task_values(plan, rows, earliest_start=np.where(values == 0, ABSENT, values))
    problem = tr("g of {task} is set by its phase, or by the progress recorded")
    _refuse(plan, rows, (values != 0) & (window_vectors(plan)[rows, 0] != values), problem)
    return plan


def set_h(plan: PlanData, rows: Ints, values: Floats) -> PlanData:
    """Set latest starts. A latest finish that would overrule one is dropped, but no deadline."""
    _refuse(plan, rows, values == -np.inf, tr("h of {task} cannot be −∞"))
    values = np.where(np.isnan(values), np.inf, np.ceil(values))
    changed = values != window_vectors(plan)[rows, 1]
    rows, values = rows[changed], values[changed]
    typed = np.isfinite(values)
    problem = tr("the plan's “Finish by” keeps h of {task} lower than that")
    _refuse(plan, rows, typed & (values > _start_limit(plan, "deadline")[rows]), problem)
    overruling = rows[_start_limit(plan, "latest_finish")[rows] < values]
    plan = edits.set_task_values(plan, overruling, latest_finish=ABSENT)
    latest = np.where(typed, values, ABSENT).astype(np.int64)
    plan = edits.set_task_values(plan, rows, latest_start=latest)
    problem = tr("h of {task} is set by its phase, or by the progress recorded")
    _refuse(plan, rows, typed & (window_vectors(plan)[rows, 1] != values), problem)
    return plan


def _start_limit(plan: PlanData, field: str) -> Floats:
    """What a bound on the finish says of every task's start. NaN says nothing."""
    ticks = resolve_bounds(plan).ticks[field]
    return np.where(ticks == ABSENT, np.nan, ticks - timeline_of(plan).work)


def admissible_u(schedule: Schedule, g: Floats, u: Ints, rows: Ints, values: Floats) -> Ints:
    """Return `u` with new components, or raise a `PlanError` that gives their bounds."""
    plan, upper = schedule.plan, schedule.optimum.latest[rows]
    lower = g[rows]
    values = np.where(np.isnan(values), lower, np.floor(values))
    for k in np.flatnonzero((values < lower) | (values > upper))[:1]:
        least, most = (local_decimal(end[k] / plan.units.ticks) for end in (lower, upper))
        problem = tr("the u of {task} must be from {least} to {most}")
        raise PlanError(problem.format(task=plan.tasks.mention(rows[k]), least=least, most=most))
    u = u.copy()
    u[rows] = values
    return u


def holding(schedule: Schedule, x: Ints, rows: Ints) -> PlanData:
    """The plan with holds that make its schedule the optimal `x`.

    The tasks of `rows` are held, those that were held already, and any that would not follow
    them. Suspended holds go, as one of them might now fit and overrule a later one.
    """
    plan = schedule.plan
    if np.array_equal(x, schedule.times):
        return plan
    held = np.full(len(x), ABSENT)
    chosen = np.r_[rows, schedule.holds.active]
    held[chosen] = x[chosen]
    trial = schedule.following(replace(plan, tasks=replace(plan.tasks, held=held.copy())))
    held = np.where(trial.times == x, held, x)
    rows = np.flatnonzero(held != ABSENT)
    held[rows] = schedule.timeline.start_points(held[rows], rows)
    return edits.set_task_values(plan, slice(None), held=held)


def _refuse(plan: PlanData, rows: Ints, bad: Flags, problem: str) -> None:
    if bad.any():
        raise PlanError(problem.format(task=plan.tasks.mention(rows[bad][0])))
