"""Edits of the columns that the user has added to a plan."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache

from tropigui.plan.edits.tasks import settled
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.own_columns import OwnColumn, OwnValue, OwnValues, is_filled
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_PARTS = ("tasks", "phases", "resources")
_Pairs = Iterable[tuple[str, OwnValue | None]]


def with_column_added(plan: PlanData, name: str, kind: str) -> PlanData:
    added = OwnColumn(_free_name(plan, name), kind)
    return settled(replace(plan, columns=(*plan.columns, added)), plan)


def with_column_renamed(plan: PlanData, old: str, new: str) -> PlanData:
    """Rename an own column, in its definition and in every row that has a value in it."""
    if (new := new.strip()) == old:
        return plan
    _free_name(plan, new)
    columns = [replace(x, name=new) if x.name == old else x for x in plan.columns]
    return _changed(plan, columns, old, lambda cell: [(new, cell)])


def with_column_removed(plan: PlanData, name: str) -> PlanData:
    return _changed(plan, [x for x in plan.columns if x.name != name], name, lambda _: ())


def with_column_retyped(
    plan: PlanData, name: str, kind: str, write: Callable[[OwnValue], str],
    read: Callable[[str], OwnValue | None],
) -> PlanData:  # fmt: skip
    """Give a column another type, as if each cell's text were typed into it anew.

    The cells that cannot be read stay as they were, in a further column that comes last.
    """
    before = next(x for x in plan.columns if x.name == name)
    if before.type == kind:
        return plan
    title = tr("{name} (not converted)", name=name)
    spare = replace(before, name=free_id(title, {x.name for x in plan.columns}))

    @cache
    def converted(cell: OwnValue) -> _Pairs:
        if cell is True and kind == "number":
            return [(name, 1.0)]
        try:
            return [(name, read(write(cell)))]
        except PlanError:
            return [(spare.name, cell)]

    columns = [replace(x, type=kind) if x is before else x for x in plan.columns]
    is_partial = any(spare.name in dict(converted(x)) for x in filled_cells(plan, name))
    return _changed(plan, columns + [spare] * is_partial, name, converted)


def filled_cells(plan: PlanData, name: str) -> list[OwnValue]:
    """List what one own column holds, in tasks, phases and resources."""
    rows = (row for part in _PARTS for row in getattr(plan, part).values.tolist())
    return [cell for row in rows for key, cell in row if key == name]


def _changed(
    plan: PlanData, columns: list[OwnColumn], name: str, change: Callable[[OwnValue], _Pairs]
) -> PlanData:
    def changed(row: OwnValues) -> OwnValues:
        if (cell := dict(row).get(name)) is None:
            return row
        now = {(k, x) for k, x in change(cell) if x is not None and is_filled(x)}
        return (row - {(name, cell)}) | now

    tables = {}
    for part in _PARTS:
        table = getattr(plan, part)
        rows = table.rows_with("values")
        tables[part] = table.with_values(rows, values=list(map(changed, table.values[rows])))
    return settled(replace(plan, columns=tuple(columns), **tables), plan)


def _free_name(plan: PlanData, typed: str) -> str:
    if not (name := typed.strip()):
        raise PlanError(tr("a column needs a name"))
    if any(column.name == name for column in plan.columns):
        raise PlanError(tr("another column is called {name}", name=quoted(name)))
    return name
