"""A task's resources as a table's cell, both ways: `crane; fitters[2.5 of 4]`, `Painter[50%]`.

Unlike a cell in the window it states the capacities, which a table has nowhere else.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from tropigui.formats.tables.notation.words import is_no_value
from tropigui.plan.model.fields import WHOLE, Resources, Uses
from tropigui.plan.model.resources import peak_amount
from tropigui.plan.model.use_notation import read_uses, written_name
from tropigui.plan.time.length_text import number_text
from tropigui.support.limits import MAX_AMOUNT


def written_names(resources: Resources) -> dict[str, str]:
    """What a table calls each resource, by its id: its name, if no two share one."""
    labels = resources.labels().tolist()
    ids = resources.id.tolist()
    return dict(zip(ids, labels if len(set(labels)) == len(labels) else ids, strict=True))


def resources_cell(
    uses: Uses, names: Mapping[str, str], capacities: Mapping[str, int], decimal_mark: str
) -> str:
    parts = []
    for resource, amount in sorted(uses):
        text = written_name(names[resource], is_no_value)
        used, capacity = (
            number_text(x, WHOLE, decimal_mark)
            for x in (peak_amount(amount, 1), capacities[resource])
        )
        is_plain = amount == capacities[resource] == WHOLE
        parts.append(text if is_plain else f"{text}[{used} of {capacity}]")
    return "; ".join(parts)


def held_uses(text: str, is_known: Callable[[str], bool]) -> Iterator[tuple[str, int, int]]:
    """Each name, amount and capacity. Materials, such as `Sand[3 t]`, hold nothing."""
    for use in read_uses(text, is_known, is_no_value):
        amount = round((use.amount or 0) * WHOLE)
        capacity = max(amount, WHOLE) if use.capacity is None else round(use.capacity * WHOLE)
        if (amount or use.capacity is not None) and max(amount, capacity) <= MAX_AMOUNT:
            yield use.name, amount, capacity
