"""A table's work and rates, which belong to the resources of each row."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.columns.headers import MONEY_FIELDS
from tropigui.formats.tables.notation.money import read_money
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.rows.body import Body
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.fields import WHOLE, FixedWork
from tropigui.plan.model.money import money_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, untagged
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr


def with_unassigned_kept(body: Body) -> Body:
    """Keep as own columns work and rates that lack their resource, and sums that do not add up."""
    uses = list(map(trimmed, body.cells.get("uses", [""] * len(body))))
    for name in body.cells.keys() & {"work", "rate"}:
        cells = body.cells[name]
        pairs = {(x, cell) for x, cell in zip(uses, map(trimmed, cells), strict=True) if cell}
        is_shared = len(dict(pairs)) < len(pairs) or any({*x} & {*",;"} for x, _ in pairs)
        has_unit = body.layout.title(name).unit or not any(x[-1].isdigit() for _, x in pairs)
        if not all(x for x, _ in pairs) or (is_shared if name == "rate" else not has_unit):
            body = body.as_own(name)
    names = [] if body.layout.is_export else [x for x in MONEY_FIELDS if x in body.cells]
    texts = {x for name in names for x in map(trimmed, body.cells[name]) if not is_no_value(x)}
    sums = list(map(read_money, texts))
    if None in sums or len({x[1] for x in sums if x and x[1]}) > 1:
        for name in names:
            body = body.as_own(name)
    return body


def with_work_and_rates(plan: PlanData, body: Body, values: Values) -> PlanData:
    """For a plan that has a task for each row. A row's cost includes that of its work."""
    uses, resources = plan.tasks.uses.tolist(), plan.resources
    if "work" in body.cells:
        unit = body.layout.title("work").unit

        def read(text: str) -> int:
            if (ticks := values.length(text, unit)) < 0:
                raise PlanError(tr("work cannot be negative"))
            return int(untagged(np.int64(ticks)))

        for row, work in enumerate(values.times(body, "work", read).tolist()):
            amounts = {name: x for name, x in uses[row] if isinstance(x, int) and x}
            if work > 0 and len(amounts) == len(uses[row]):
                total = sum(amounts.values())
                uses[row] = frozenset(
                    (k, FixedWork(max(work * x // total, 1))) for k, x in amounts.items()
                )
        plan = replace(plan, tasks=plan.tasks.with_values(slice(None), uses=uses))
    if "rate" in body.cells:
        pairs = zip(uses, values.money(body, "rate").tolist(), strict=True)
        per_hour = HOUR / plan.units.ticks_per(body.layout.title("rate").unit or "hour")
        rates = {name: round(x * per_hour) for own, x in pairs for name, _ in own if x != ABSENT}
        plan = _with_rates(plan, [rates.get(name, 0) for name in resources.id.tolist()], body)
    return replace(plan, currency=values.currency)


def with_listed_rates(plan: PlanData, listed: Body, body: Body) -> PlanData:
    """Take the rates of the plan's resources from a sheet that lists them."""
    sums = {
        trimmed(x): read_money(y) for x, y in zip(listed.labels, listed.cells["rate"], strict=True)
    }
    found = [sums.get(name) or (0, "") for name in plan.resources.labels().tolist()]
    plan = replace(plan, currency=plan.currency or next((x for rate, x in found if rate and x), ""))
    return _with_rates(plan, [money_of(x) for x, _ in found], body)


def _with_rates(plan: PlanData, rates: list[int], body: Body) -> PlanData:
    plan = replace(plan, resources=plan.resources.with_values(slice(None), rate=rates))
    if "fixed" in body.layout.title("fixed_cost").meanings or not plan.tasks.has("fixed_cost"):
        return plan
    rate_of = dict(zip(plan.resources.id.tolist(), rates, strict=True))
    of_work = [
        sum(
            rate_of[name]
            * (x.ticks * WHOLE if isinstance(x, FixedWork) else x * ticks)
            // (HOUR * WHOLE)
            for name, x in own
            if not isinstance(x, tuple)
        )
        for own, ticks in zip(
            plan.tasks.uses.tolist(), untagged(plan.tasks.duration).tolist(), strict=True
        )
    ]
    fixed = np.maximum(plan.tasks.fixed_cost - of_work, 0)
    return replace(plan, tasks=replace(plan.tasks, fixed_cost=fixed))
