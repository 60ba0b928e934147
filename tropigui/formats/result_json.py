"""A result as the JSON object that `tropigui solve --json` prints."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import Any

import numpy as np

from tropigui.analysis.costs import costs_of, plan_cost
from tropigui.analysis.earned_value import EarnedValue, earned_value
from tropigui.analysis.group_spread import present_spreads
from tropigui.analysis.loads import overloads_of
from tropigui.columns.column import Figure
from tropigui.columns.computed import COMPUTED
from tropigui.plan.model.money import money_number
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import Assignments, amount_number
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import Units
from tropigui.schedule.objectives import OBJECTIVES, sync_groups
from tropigui.schedule.result import Result, RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import OUT_OF_HUB
from tropigui.schedule.solver.rule_chain import Chain

Table = dict[str, list[Any]]
_hours = Units("hour").number
_FIGURES: dict[Figure | None, Callable[[int], Any]] = {
    Figure.FLAG: bool,
    Figure.WORK: _hours,
    Figure.MONEY: money_number,
}
"""How the figures that are no times are written."""


def result_dict(result: Result) -> dict[str, Any]:
    if isinstance(result, RuleConflict):
        plan, late = result.plan, result.least_late
        return {
            "status": "infeasible",
            "unit": plan.units.unit,
            "excess": plan.units.number(result.excess),
            "conflict": list(_rules(result, result.chain)),
            "late": _late(late) if late else [],
            "least_late": _schedule_dict(late) if late else None,
        }
    return _schedule_dict(result) | ({"late": _late(result)} if result.optimum.missed else {})


def task_columns(schedule: Schedule) -> Table:
    plan, optimum, timeline = schedule.plan, schedule.optimum, schedule.timeline
    columns: Table = {"id": plan.tasks.id.tolist(), "name": plan.tasks.labels().tolist()}
    columns |= {"start": _numbers(plan, schedule.start), "finish": _numbers(plan, schedule.finish)}
    ends = {"earliest": optimum.earliest, "latest": optimum.latest}
    columns |= {k: _numbers(plan, timeline.tick_spans(times).begin) for k, times in ends.items()}
    if timeline.is_dated:
        columns["start_date"], columns["finish_date"] = map(_iso, schedule.bars)
        columns |= {f"{k}_date": _iso(timeline.spans(times).begin) for k, times in ends.items()}
    return columns


def _schedule_dict(schedule: Schedule) -> dict[str, Any]:
    plan, optimum, timeline = schedule.plan, schedule.optimum, schedule.timeline
    tasks = task_columns(schedule) | _computed(schedule, "tasks")
    horizon = ABSENT if optimum.horizon is None else int(timeline.instant_ticks(optimum.horizon))
    last = schedule.bars.end.max() if len(plan.tasks) else timeline.position(0)
    finishes = times(
        schedule,
        finish=[last],
        soonest_finish=[
            timeline.instant_position(optimum.soonest, True) if len(plan.tasks) else last
        ],
    )
    phases = {"id": plan.phases.id.tolist(), "name": plan.phases.labels().tolist()}
    phases |= times(schedule, start=schedule.phase_bars.begin, finish=schedule.phase_bars.end)
    phases |= _computed(schedule, "phases")
    return {
        "status": "optimal",
        "objective": plan.objective,
        "unit": plan.units.unit,
        "theta": plan.units.number(optimum.theta),
        "horizon": None if horizon == ABSENT else plan.units.number(horizon),
        **records(finishes)[0],
        **_totals(schedule),
        "tasks": records(tasks),
        "critical": list(_rules(schedule, optimum.chain)),
        "groups": _groups(schedule),
        "phases": records(phases),
        "overloads": _overloads(schedule),
        "suspended": plan.tasks.id[schedule.holds.suspended].tolist(),
    }


def _computed(schedule: Schedule, part: str) -> Table:
    """The columns of the table of columns that the answer has for its tasks, or its phases."""
    found: Table = {}
    for name, column in COMPUTED.items():
        if part in column.in_json and (column.always_in_json or column.in_use(schedule.plan)):
            values = column.for_json(schedule, part)
            write = _FIGURES.get(column.figure)
            found[name] = _each(write, values) if write else _numbers(schedule.plan, values)
    return found


def _totals(schedule: Schedule) -> dict[str, Any]:
    return {
        "work": _hours(costs_of(schedule.timeline).work.sum()),
        "cost": money_number(plan_cost(schedule)),
        "earned_value": _earned(value) if (value := earned_value(schedule.timeline)) else None,
    }


def _earned(value: EarnedValue) -> dict[str, Any]:
    sums = {name: money_number(money) for name, money in asdict(value).items()}
    in_the_end = None if value.at_completion is None else money_number(value.at_completion)
    return sums | {"spi": value.spi, "cpi": value.cpi, "at_completion": in_the_end}


def _groups(schedule: Schedule) -> list[dict[str, Any]]:
    plan, (names, group) = schedule.plan, sync_groups(schedule.plan)
    thetas = schedule.optimum.thetas if schedule.optimum.groups[0] else np.full(len(names), ABSENT)
    spreads = present_spreads(schedule, group, plan.objective)
    return records(
        {"name": names, "theta": _numbers(plan, thetas), "spread": _numbers(plan, spreads)}
    )


def _overloads(schedule: Schedule) -> list[dict[str, Any]]:
    plan, position = schedule.plan, schedule.timeline.instant_position
    found = overloads_of(schedule, Assignments.of(plan))
    start, finish = np.array([(x.start, x.finish) for x in found], np.int64).reshape(-1, 2).T
    return records(
        {
            "resource": [plan.resources.id[x.resource] for x in found],
            **times(schedule, start=position(start), finish=position(finish, True)),
            "load": [amount_number(x.load) for x in found],
            "tasks": [plan.tasks.id[x.tasks].tolist() for x in found],
        }
    )


def _late(schedule: Schedule) -> list[dict[str, Any]]:
    plan, found = schedule.plan, []
    names: dict[str, Any] = {
        "task": plan.tasks.id,
        "phase": plan.phases.id,
        "link": range(len(plan.links)),
        "group": sync_groups(plan)[0],
    }
    for missed in schedule.optimum.missed:
        kind: str = missed.rule.owner
        owner = {kind: names[kind][missed.owner]} if kind else {}
        found.append({**owner, "field": missed.rule.field, "by": plan.units.number(missed.by)})
    return found


def _rules(result: Result, chain: Chain) -> Iterator[dict[str, Any]]:
    plan, ids = result.plan, result.plan.tasks.id
    columns = (x.tolist() for x in (chain.rule, chain.owner, chain.tail, chain.head, chain.fact))
    for k, (rule, owner, tail, head, fact) in enumerate(zip(*columns, strict=True)):
        crosses = chain.leaves_finish[k] and not chain.enters_finish[k - 1]
        if crosses and tail >= 0 and result.timeline.started[tail]:
            yield {"task": ids[tail], "field": "remaining"}
        if rule is OUT_OF_HUB and OBJECTIVES[plan.objective].is_custom:
            source = int(chain.tail[k - 1])
            entry = plan.measure.entry_between(source, head)
            yield {"measure": entry, "from": ids[source], "to": ids[head], "field": "weight"}
        elif rule.owner in ("link", "group"):
            ends = (max(head, fact), tail) if rule.reverses else (tail, head)
            name = owner if rule.owner == "link" else plan.tasks.sync_group[tail]
            yield {rule.owner: name, "from": ids[ends[0]], "to": ids[ends[1]], "field": rule.field}
        elif rule.field:
            phase = {"phase": plan.phases.id[owner]} if rule.owner == "phase" else {}
            yield {"task": ids[max(tail, head)], "field": rule.field, **phase}


def times(schedule: Schedule, **positions: Any) -> Table:
    """Write columns of positions as numbers and, with a calendar, as dates too."""
    timeline, columns = schedule.timeline, {k: np.array(x, int) for k, x in positions.items()}
    found = {key: _numbers(schedule.plan, timeline.ticks(x)) for key, x in columns.items()}
    return found | {f"{key}_date": _iso(x) for key, x in columns.items() if timeline.is_dated}


def _numbers(plan: PlanData, ticks: Ints) -> list[Any]:
    return _each(plan.units.number, ticks)


def _each(write: Callable[[int], Any], held: Ints) -> list[Any]:
    values, index = np.unique(held, return_inverse=True)
    numbers = [None if x == ABSENT else write(x) for x in values.tolist()]
    found: list[Any] = np.array(numbers, object)[index].tolist()
    return found


def records(table: Table) -> list[dict[str, Any]]:
    """Turn columns into an object for each row."""
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


def _iso(walls: Ints) -> list[str]:
    texts: list[str] = np.datetime_as_string(walls.astype("datetime64[ms]"), "m").tolist()
    return texts
