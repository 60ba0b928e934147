"""Tasks by what they have in one field, for grouping, colouring and filtering."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.plan.model.ordering import sorted_rows
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.ui.document import fields

CATEGORY_FIELDS = ("parent", "sync_group", "uses", "calendar")


class Categories(NamedTuple):
    names: tuple[str, ...]
    """In alphabetical order. The empty one, if there is one, comes last."""
    of_task: Ints


def categories(plan: PlanData, field: str) -> Categories:
    """Sort tasks into categories by a field. Each mix of resources is one category."""
    number_of: dict[object, int] = {}
    values = getattr(plan.tasks, field).tolist()
    numbers = np.array([number_of.setdefault(x, len(number_of)) for x in values], np.int64)
    texts = [fields.to_text(plan, field, value) for value in number_of]
    distinct = np.array(list(dict.fromkeys(texts)), object)
    place = {name: k for k, name in enumerate(distinct[sorted_rows(distinct, False)].tolist())}
    return Categories(tuple(place), np.array([place[x] for x in texts], np.int64)[numbers])


def having(plan: PlanData, field: str, value: str) -> Flags:
    """The tasks with this text in the field or, for `uses`, with the resource of this id."""
    if field == "uses":
        found = np.zeros(len(plan.tasks), bool)
        rows = plan.tasks.rows_with(field)
        found[rows] = [value in dict(uses) for uses in plan.tasks.uses[rows].tolist()]
        return found
    names, of_task = categories(plan, field)
    return np.array([name == value for name in names], bool)[of_task]


def inputs_of(plan: PlanData, field: str) -> tuple[object, ...]:
    """Return the objects that a field's categories depend on, for comparing by identity."""
    return (getattr(plan.tasks, field), plan.phases, plan.resources) if field else ()
