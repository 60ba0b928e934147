"""Tasks by what they have in one column, for grouping and colouring."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.columns.table import columns_of
from tropigui.plan.model.layouts import CATEGORY_FIELDS
from tropigui.plan.model.own_columns import OwnColumn, OwnValue, own_cells, own_sort_key
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_table import UseTable
from tropigui.plan.text.field_text import own_text, to_text
from tropigui.plan.text.ordering import sorted_rows
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr


class Categories(NamedTuple):
    names: tuple[str, ...]
    """In the column's order. The empty one, if there is one, comes last."""
    of_task: Ints


class Members(NamedTuple):
    """Pairs of a task's row and the index of a group that it stands in, in task order."""

    task: Ints
    group: Ints


def category_fields(plan: PlanData) -> list[str]:
    return [*CATEGORY_FIELDS, *(name for name, x in columns_of(plan).items() if x.own)]


def categories(plan: PlanData, field: str, decimal_mark: str = ".") -> Categories:
    """Put each task into one category. Each mix of resources is one, whatever its amounts."""
    own, number_of = columns_of(plan)[field].own, dict[object, int]()
    cells = own_cells(plan.tasks.values, own.name) if own else getattr(plan.tasks, field)
    numbers = np.array([number_of.setdefault(x, len(number_of)) for x in cells.tolist()], np.int64)
    distinct = cells[np.unique(numbers, return_index=True)[1]].tolist()
    if own:
        texts = [category_name(own, x, decimal_mark) for x in distinct]
        names = [category_name(own, x, decimal_mark) for x in in_order(own, distinct)]
    else:
        if field == "uses":
            labels = dict(zip(plan.resources.id, plan.resources.labels(), strict=True))
            texts = [", ".join(sorted(labels[name] for name, _ in x)) for x in distinct]
        else:
            texts = [to_text(plan, field, x) for x in distinct]
        names = [texts[k] for k in sorted_rows(np.array(texts, object), False)]
    place = {name: k for k, name in enumerate(dict.fromkeys(names))}
    return Categories(tuple(place), np.array([place[x] for x in texts], np.int64)[numbers])


def commonest(found: Categories, most: int) -> Categories:
    """Leave no more than so many named categories, by making one of all the rarest."""
    named = sum(map(bool, found.names))
    if named <= most:
        return found
    counts = np.bincount(found.of_task, minlength=named)[:named]
    kept = np.sort(np.argsort(-counts, kind="stable")[: most - 1])
    place = np.append(np.full(named, most - 1), most)
    place[kept] = np.arange(most - 1)
    names = (*(found.names[k] for k in kept.tolist()), tr("Others"), *found.names[named:])
    return Categories(names, place[found.of_task])


def groups(plan: PlanData, field: str, decimal_mark: str = ".") -> tuple[tuple[str, ...], Members]:
    """Name the groups of a column, and list their tasks. A task stands under each resource."""
    every = np.arange(len(plan.tasks))
    if field != "uses":
        names, of_task = categories(plan, field, decimal_mark)
        return names, Members(every, of_task)
    uses, resources = UseTable.of(plan), plan.resources
    order, idle = sorted_rows(resources.labels(), False), np.setdiff1d(every, uses.task)
    task = np.append(uses.task, idle)
    group = np.append(order.argsort()[uses.resource], np.full(len(idle), len(resources)))
    by_task = np.lexsort((group, task))
    return (*map(resources.distinct_label, order), ""), Members(task[by_task], group[by_task])


def category_name(column: OwnColumn, cell: OwnValue | None, decimal_mark: str) -> str:
    """Name the tasks that have this cell. Under a flag they go by the column's name."""
    return column.name if cell is True else own_text(cell, decimal_mark)


def in_order(column: OwnColumn, cells: list[OwnValue | None]) -> list[OwnValue | None]:
    """Sort distinct cells of an own column, with the blank one last."""
    filled = [x for x in cells if x is not None]
    if column.type == "text":
        filled = [filled[k] for k in sorted_rows(np.array(filled, object), False)]
    else:
        filled.sort(key=own_sort_key)
    return [*filled, *[None] * (len(filled) < len(cells))]


def inputs_of(plan: PlanData, field: str) -> tuple[object, ...]:
    """Return the objects that a column's categories depend on, for comparing by identity."""
    cells = getattr(plan.tasks, field if field in CATEGORY_FIELDS else "values")
    return (cells, plan.phases, plan.resources, plan.columns) if field else ()
