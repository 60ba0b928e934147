"""A task's resources as a table's cell, both ways: `crane; fitters[2.5 of 4]`, `Painter[50%]`.

Unlike a cell in the window it states the capacities, which a table has nowhere else.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress

from tropigui.formats.tables.notation.words import is_no_value
from tropigui.plan.model.fields import WHOLE, FixedWork, Resources, Uses
from tropigui.plan.model.use_notation import Share, read_share, read_uses, share_text, written_name
from tropigui.plan.time.length_text import number_text
from tropigui.plan.time.units import Units
from tropigui.support.errors import PlanError

_HOURS = Units("hour")
"""Lengths are written in hours, which mean the same whatever the length of the reader's day."""


def written_names(resources: Resources) -> dict[str, str]:
    """What a table calls each resource, by its id: its name, if no two share one."""
    labels = resources.labels().tolist()
    ids = resources.id.tolist()
    return dict(zip(ids, labels if len(set(labels)) == len(labels) else ids, strict=True))


def resources_writer(resources: Resources, decimal_mark: str) -> Callable[[Uses], str]:
    """Return the function that writes a task's uses as a cell."""
    names, row_of = written_names(resources), {key: k for k, key in enumerate(resources.id)}

    def cell(uses: Uses) -> str:
        parts = []
        for key, use in sorted(uses):
            material, capacity = resources.material[row_of[key]], resources.capacity[row_of[key]]
            text = written_name(names[key], is_no_value)
            share = share_text(use, material, _HOURS, decimal_mark)
            if not material and (capacity != WHOLE or not isinstance(use, FixedWork)):
                share += f" of {number_text(int(capacity), WHOLE, decimal_mark)}"
            parts.append(text if share == "1 of 1" else f"{text}[{share}]")
        return "; ".join(parts)

    return cell


def held_uses(
    text: str, material_of: Callable[[str], str | None], units: Units
) -> Iterator[tuple[str, Share]]:
    """Each name with its share, if that can be read. `material_of` is None for a new name."""
    for use in read_uses(text, lambda name: material_of(name) is not None, is_no_value):
        with suppress(PlanError):
            share = read_share(use, material_of(use.name), units, rounds=True)
            if share.use or share.capacity is not None or share.material:
                yield use.name, share
