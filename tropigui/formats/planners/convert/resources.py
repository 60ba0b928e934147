"""A file's resources, and which of them each row has."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain

from tropigui.formats.planners.convert.own_values import OwnCells
from tropigui.formats.planners.model import Assignment, ImportedResource, Source, row_index
from tropigui.plan.model.fields import MONEY, WHOLE, Resources
from tropigui.plan.model.outline import free_id
from tropigui.plan.time.kinds import Flags
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.support.limits import MAX_AMOUNT, MAX_MONEY, MAX_RESOURCES, check_count
from tropigui.support.translation import N_, tr

_LOWER = 0.995
"""A price below this share of a rate is no matter of rounding."""


@dataclass(frozen=True)
class Staffing:
    stated: list[ImportedResource]
    resources: Resources
    """The same, as yet without their calendars and days away."""
    row_of: dict[str, int]
    """By the file's key."""
    assignments: dict[int, list[Assignment]]
    """Those of each task that has any. Some are of no resource, and only cost something."""

    @classmethod
    def of(cls, source: Source, is_task: Flags, cells: OwnCells) -> Staffing:
        notes, index = source.notes, row_index(source.rows)
        kept = {key: x for key, x in source.resources.items() if not x.is_cost}
        costs = (x.name or x.id for x in source.resources.values() if x.is_cost)
        notes.about(tr("What a cost resource stands for became its tasks' fixed cost"), costs)
        assignments: dict[int, list[Assignment]] = {}
        on_summaries: dict[int, str] = {}
        for each in source.assignments:
            if (row := index.get(each.row)) is not None and is_task[row]:
                assignments.setdefault(row, []).append(each)
            elif row is not None and each.resource in source.resources:
                on_summaries[row] = source.rows[row].label
        notes.about(tr("The assignments of a summary were dropped"), on_summaries.values())
        spans = _working_spans(source, assignments)
        if len(kept) > MAX_RESOURCES:
            notes.say(
                tr("The file has too many resources, so those that no task uses were dropped.")
            )
            kept = {key: resource for key, resource in kept.items() if key in spans}
        check_count(len(kept), MAX_RESOURCES, N_("resources"))

        taken: set[str] = set()
        ids = [
            free_id(x.id if x.id.strip() else x.name or tr("Resource {key}", key=key), taken)
            for key, x in kept.items()
        ]
        capacities, rates, priced = [], [], _priced(assignments)
        for key, x in kept.items():
            span = spans.get(key, (source.start, source.start))
            limits = _in_force(x.capacities, *span) or [x.capacity]
            if len(set(limits)) > 1 and not x.material:
                change = tr("A capacity changes during the work, and its greatest value was taken")
                notes.about(change, [x.name or x.id])
            capacities.append(WHOLE if x.material else in_hundredths(max(limits)))
            stated_rate = (_in_force(x.rates, *span) or [x.rate])[0]
            if (rate := _rate_charged(stated_rate, priced.get(key, []))) != stated_rate:
                change = tr(
                    "Most work of a resource is priced below its rate, so the rate is lower"
                )
                notes.about(change, [x.name or x.id])
            rates.append(in_money(rate))
        stated = list(kept.values())
        resources = Resources.of(
            len(kept),
            id=ids,
            name=["" if x.name == own else x.name for own, x in zip(ids, stated, strict=True)],
            capacity=capacities,
            rate=rates,
            material=[x.material for x in stated],
            values=cells.of(x.values for x in stated),
            carried=[x.head for x in stated],
        )
        return cls(stated, resources, {key: row for row, key in enumerate(kept)}, assignments)

    def people(self, row: int) -> set[int]:
        """The rows of a task's resources that are no material."""
        rows = (self.row_of.get(each.resource, -1) for each in self.assignments[row])
        return {k for k in rows if k >= 0 and not self.stated[k].material}


def _working_spans(
    source: Source, assignments: dict[int, list[Assignment]]
) -> dict[str, tuple[int, int]]:
    """From when until when each resource that is in use has work."""
    spans: dict[str, tuple[int, int]] = {}
    for number, own in assignments.items():
        row = source.rows[number]
        start = source.start if row.start == ABSENT else row.start
        for each in own:
            first, last = spans.get(each.resource, (OPEN, ABSENT))
            spans[each.resource] = min(first, start), max(last, start, row.finish)
    return spans


def _priced(assignments: dict[int, list[Assignment]]) -> dict[str, list[tuple[float, float]]]:
    """The price and the hours of the assignments of each resource on which nothing was spent."""
    found: dict[str, list[tuple[float, float]]] = {}
    for each in chain.from_iterable(assignments.values()):
        if each.hours and each.hours > 0 and each.cost and each.cost > 0 and not each.actual_cost:
            found.setdefault(each.resource, []).append((each.cost / each.hours, each.hours))
    return found


def _rate_charged(rate: float, priced: list[tuple[float, float]]) -> float:
    """A fixed cost can make up for a rate that is too low, but not for one that is too high."""
    cheaper = [(price, hours) for price, hours in priced if price < _LOWER * rate]
    is_usual = 2 * sum(hours for _, hours in cheaper) > sum(hours for _, hours in priced)
    return min(cheaper)[0] if is_usual else rate


def _in_force(values: list[tuple[int, float]], first: int, last: int) -> list[float]:
    """Of values that each hold from some time on, those that hold in a span, or else the first."""
    values = sorted(values, key=lambda pair: pair[0])
    opening = [value for since, value in values if since <= first][-1:]
    found = opening + [value for since, value in values if first < since < last]
    return found or [value for _, value in values[:1]]


def in_hundredths(amount: float) -> int:
    return round(min(max(amount * WHOLE, 0), MAX_AMOUNT))


def in_money(amount: float) -> int:
    return round(min(max(amount, 0), MAX_MONEY) * MONEY)
