"""Edits of the columns that the user has added to a plan."""

from dataclasses import replace

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.validation import check


def with_column_renamed(plan: PlanData, old: str, new: str) -> PlanData:
    """Rename an own column, in its definition and in every row that has a value in it."""
    tables = {}
    for part in ("tasks", "phases", "resources"):
        table = getattr(plan, part)
        rows = table.rows_with("values")
        values = [
            frozenset((new if k == old else k, x) for k, x in row) for row in table.values[rows]
        ]
        tables[part] = table.with_values(rows, values=values)
    columns = tuple(replace(x, name=new) if x.name == old else x for x in plan.columns)
    return check(replace(plan, columns=columns, **tables), plan)
