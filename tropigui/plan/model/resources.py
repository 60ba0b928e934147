"""What the tasks use, as arrays and as the text that people type."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tropigui.plan.model.fields import WHOLE, FixedWork, Resources, Use, Uses
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_notation import Share, read_share, read_uses, share_text, written_name
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.units import Units, untagged
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_AMOUNT
from tropigui.support.translation import tr

_HOURS = Units("hour")


class Assignments(NamedTuple):
    """Every use of a resource by a task, as arrays in task order."""

    task: Ints
    resource: Ints
    amount: Ints
    """The most that is held at any time: see `peak_amount`."""

    def take(self, chosen: Flags | Ints) -> Assignments:
        return Assignments(*(column[chosen] for column in self))

    @classmethod
    def of(cls, plan: PlanData) -> Assignments:
        """Gather the uses that load a resource, which those of materials do not."""
        loaded = np.flatnonzero(plan.resources.material == "").tolist()
        row_of = {plan.resources.id[row]: row for row in loaded}
        rows = plan.tasks.rows_with("uses")
        columns = (rows, plan.tasks.uses[rows], untagged(plan.tasks.duration[rows]))
        entries = [
            (row, row_of[name], peak_amount(use, duration))
            for row, uses, duration in zip(*(x.tolist() for x in columns), strict=True)
            for name, use in sorted(uses)
            if name in row_of
        ]
        return cls(*np.array(entries, np.int64).reshape(-1, 3).T)


def peak_amount(use: Use, duration: int) -> int:
    """Return the most hundredths of a resource that a use holds at once, in a task this long."""
    if isinstance(use, FixedWork):
        return min(-(-use.ticks * WHOLE // duration), MAX_AMOUNT) if duration else 0
    if isinstance(use, tuple):
        return max(
            sum(x.amount for x in use if x.after <= part.after < x.after + x.length) for part in use
        )
    return use


def amount_number(amount: int) -> int | float:
    return int(amount) / WHOLE if amount % WHOLE else int(amount) // WHOLE


def uses_text(
    resources: Resources, uses: Uses, decimal_mark: str = ".", units: Units = _HOURS
) -> str:
    """Write a task's uses as `Crane, Fitters x2, Inspector[8h]`, in the order of the resources."""
    if not uses:
        return ""
    amounts, labels, parts = dict(uses), resources.labels(), []
    for row in [k for k, name in enumerate(resources.id.tolist()) if name in amounts]:
        is_clear = resource_row(resources, labels[row]) == row
        name, amount = labels[row] if is_clear else resources.id[row], amounts[resources.id[row]]
        name = written_name(name)
        share = share_text(amount, resources.material[row], units, decimal_mark, local=True)
        if isinstance(amount, int) and not resources.material[row]:
            parts.append(name if amount == WHOLE else f"{name} x{share}")
        else:
            parts.append(f"{name}[{share}]")
    return ", ".join(parts)


def typed_names(resources: Resources) -> list[str]:
    return list(map(written_name, resources.labels().tolist()))


def parse_uses(resources: Resources, text: str, units: Units = _HOURS) -> Uses:
    uses: dict[str, Use] = {}
    for name, share in _typed_uses(resources, text, units):
        if (row := resource_row(resources, name)) is None:
            raise PlanError(tr("no resource is called {name}", name=quoted(name)))
        key = resources.id[row]
        uses[key] = _added(uses[key], share.use, name) if key in uses else share.use
    return frozenset(uses.items())


def _added(first: Use, second: Use, name: str) -> Use:
    if isinstance(first, int) and isinstance(second, int):
        return first + second
    if isinstance(first, FixedWork) and isinstance(second, FixedWork):
        return FixedWork(first.ticks + second.ticks)
    if isinstance(first, tuple) and isinstance(second, tuple):
        return tuple(sorted(first + second))
    raise PlanError(tr("{name} is used twice, in two different ways", name=quoted(name)))


def implied_capacity(share: Share) -> int:
    """The capacity of a resource that is known only from this use of it."""
    if share.capacity is not None:
        return share.capacity
    return WHOLE if share.material else max(peak_amount(share.use, 0), WHOLE)


def with_named_resources(plan: PlanData, texts: Iterable[str]) -> PlanData:
    """The plan with a resource for each new name in these texts, of the capacity they imply."""
    new: dict[str, tuple[str, int, str]] = {}
    for text in dict.fromkeys(texts):
        for name, share in _typed_uses(plan.resources, text, plan.units):
            if resource_row(plan.resources, name) is None:
                spelling, most, unit = new.get(name.casefold(), (name, 0, ""))
                capacity = max(most, implied_capacity(share))
                new[name.casefold()] = spelling, capacity, unit or share.material
    if not new:
        return plan
    ids, capacities, materials = zip(*new.values(), strict=True)
    added = Resources.of(len(new), id=ids, capacity=capacities, material=materials)
    return replace(plan, resources=plan.resources.followed_by(added))


def resource_row(resources: Resources, name: str) -> int | None:
    """Find a resource's row by id, else by name, else by either in any letter case."""
    for column in (resources.id, resources.name):
        if len(rows := np.flatnonzero(column == name)):
            return int(rows[0])
    pairs = enumerate(zip(resources.id.tolist(), resources.name.tolist(), strict=True))
    return next((k for k, both in pairs if name.casefold() in map(str.casefold, both)), None)


def _typed_uses(resources: Resources, text: str, units: Units) -> Iterator[tuple[str, Share]]:
    for use in read_uses(text, lambda name: resource_row(resources, name) is not None):
        row = resource_row(resources, use.name)
        yield use.name, read_share(use, None if row is None else resources.material[row], units)
