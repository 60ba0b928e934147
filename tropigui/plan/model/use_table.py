"""Every use of a resource, materials too, as arrays from which work and cost follow."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.plan.model.columns import Texts
from tropigui.plan.model.fields import WHOLE, FixedWork, Use
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.support.memo import last_result


class UseTable(NamedTuple):
    """The uses of a plan in task order. Each has an `amount` or else `stated_work`."""

    task: Ints
    resource: Ints
    amount: Ints
    """Hundredths held throughout the task or, of a material, of its quantity."""
    stated_work: Ints
    """The ticks of work that do not depend on the duration."""

    @staticmethod
    def of(plan: PlanData) -> UseTable:
        return _gathered(plan.tasks.uses, plan.resources.id)


@last_result
def _gathered(uses: Texts, ids: Texts) -> UseTable:
    row_of = {name: row for row, name in enumerate(ids.tolist())}
    entries = [
        (row, row_of[name], *_amount_and_work(use))
        for row, own in enumerate(uses.tolist())
        for name, use in sorted(own)
    ]
    return UseTable(*np.array(entries, np.int64).reshape(-1, 4).T)


def _amount_and_work(use: Use) -> tuple[int, int]:
    if isinstance(use, FixedWork):
        return 0, use.ticks
    if isinstance(use, tuple):
        return 0, min(round(sum(part.amount * part.length for part in use) / WHOLE), 2**62)
    return use, 0


def has_crews(plan: PlanData) -> bool:
    """Tell whether a task uses a resource that is no material."""
    return bool(len(plan.resources)) and "" in plan.resources.material[UseTable.of(plan).resource]
