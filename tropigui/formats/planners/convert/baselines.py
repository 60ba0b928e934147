"""The baselines of a file."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.resources import in_money
from tropigui.formats.planners.convert.stored_dates import calendar_of
from tropigui.formats.planners.model import Source, row_index
from tropigui.plan.model.fields import BaselineDates
from tropigui.plan.model.plan_data import Baseline, PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, LAST_WALL, moments
from tropigui.support.limits import MAX_BASELINES
from tropigui.support.translation import N_, tr

TOO_MANY_BASELINES = N_("A plan holds no more baselines, so an older one was dropped")


def baselines_of(source: Source, plan: PlanData, rows: Ints, notes: Notes) -> tuple[Baseline, ...]:
    """Convert a file's baselines. `rows` gives each of the plan's tasks its row in the file."""
    index = row_index(source.rows) if source.baselines else {}
    task_of = np.full(len(source.rows) + 1, -1)
    task_of[rows] = np.arange(len(rows))
    found = []
    for name, saved in source.baselines.items():
        task = task_of[[index.get(key, -1) for key in saved]]
        start, finish = np.array(list(saved.values()), int).reshape(-1, 2).T
        if source.bars_stay:
            calendar, duration = calendar_of(plan), finish
            ticks = calendar.ticks_at(start)
            start, finish = calendar.start_walls(ticks), calendar.finish_walls(ticks + duration)
        finish = np.maximum(start, finish)
        kept = np.flatnonzero((task >= 0) & (finish <= LAST_WALL))
        if len(kept := kept[np.argsort(task[kept])]):
            tasks = plan.tasks.take(task[kept])
            costs = source.baseline_costs.get(name, {})
            any_cost = any(costs.values())
            cost = [in_money(costs.get(key, 0)) if any_cost else ABSENT for key in saved]
            dates = replace(
                BaselineDates.of(
                    len(kept),
                    id=tasks.id,
                    start=moments(start[kept]),
                    finish=moments(finish[kept]),
                    cost=np.array(cost)[kept],
                ),
                key=tasks.key,
            )
            found.append(Baseline(name, dates))
    notes.about(tr(TOO_MANY_BASELINES), [baseline.name for baseline in found[:-MAX_BASELINES]])
    return tuple(found[-MAX_BASELINES:])
