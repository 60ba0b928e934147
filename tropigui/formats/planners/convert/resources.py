"""A file's resources, and what its tasks use of them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.formats.planners.model import Source, row_index
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.fields import WHOLE, Resources
from tropigui.plan.model.outline import free_id
from tropigui.plan.time.kinds import Flags
from tropigui.support.limits import MAX_AMOUNT, MAX_RESOURCES, check_count
from tropigui.support.translation import N_, tr


@dataclass(frozen=True)
class Staffing:
    resources: Resources
    uses: Texts
    """For each row."""
    calendars: dict[int, set[str]]
    """Those of a row's resources, for each row that has any."""

    @classmethod
    def of(cls, source: Source, is_task: Flags) -> Staffing:
        notes, every = source.notes, source.resources
        consumed = (x.name or x.id for x in every.values() if x.is_consumed)
        notes.about(tr("A material or cost resource was dropped, with its assignments"), consumed)
        kept = {key: resource for key, resource in every.items() if not resource.is_consumed}
        amounts = _amounts(source, set(kept))
        on_summaries = (source.rows[row].label for row in amounts if not is_task[row])
        notes.about(tr("The assignments of a summary were dropped"), on_summaries)
        amounts = {row: own for row, own in amounts.items() if is_task[row]}
        if len(kept) > MAX_RESOURCES:
            notes.say(
                tr("The file has too many resources, so those that no task uses were dropped.")
            )
            used = set[str]().union(*amounts.values())
            kept = {key: resource for key, resource in kept.items() if key in used}
        check_count(len(kept), MAX_RESOURCES, N_("resources"))

        taken: set[str] = set()
        ids = {
            key: free_id(x.id if x.id.strip() else x.name or tr("Resource {key}", key=key), taken)
            for key, x in kept.items()
        }
        resources = Resources.of(
            len(kept),
            id=list(ids.values()),
            name=["" if x.name == ids[key] else x.name for key, x in kept.items()],
            capacity=[_hundredths(x.capacity) for x in kept.values()],
        )
        uses = np.full(len(source.rows), frozenset(), object)
        for row, own in amounts.items():
            uses[row] = frozenset((ids[key], _hundredths(amount)) for key, amount in own.items())
        calendars = {row: {kept[key].calendar for key in own} for row, own in amounts.items()}
        return cls(resources, uses, calendars)


def _amounts(source: Source, resources: set[str]) -> dict[int, dict[str, float]]:
    index, amounts = row_index(source.rows), dict[int, dict[str, float]]()
    for row, resource, amount in source.assignments:
        if row in index and resource in resources:
            own = amounts.setdefault(index[row], {})
            own[resource] = own.get(resource, 0) + amount
    return amounts


def _hundredths(amount: float) -> int:
    return round(min(max(amount * WHOLE, 0), MAX_AMOUNT))
