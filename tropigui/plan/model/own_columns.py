"""Columns that the user adds to a plan. They bind nothing, and are held in each row's `values`."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from tropigui.plan.model.columns import Texts
from tropigui.plan.time.points import wall_of

OwnValue = str | float | date | bool
OwnValues = frozenset[tuple[str, OwnValue]]
"""Pairs of an own column's name and a value. A blank cell has no pair."""

OWN_TYPES: dict[str, type] = {"text": str, "number": float, "date": date, "flag": bool}


@dataclass(frozen=True)
class OwnColumn:
    name: str
    type: str = "text"
    """One of `OWN_TYPES`."""


def own_cells(values: Texts, name: str) -> Texts:
    """Pick one own column out of a `values` column, with None for a blank cell."""
    found = np.empty(len(values), object)
    found[:] = [next((x for k, x in pairs if k == name), None) for pairs in values.tolist()]
    return found


def with_own_cells(values: Texts, name: str, cells: Iterable[OwnValue | None]) -> list[OwnValues]:
    """Return these rows' `values` with new cells in one own column. None clears a cell."""
    found: list[OwnValues] = []
    for pairs, cell in zip(values.tolist(), cells, strict=True):
        others = [pair for pair in pairs if pair[0] != name]
        added = [(name, cell)] if cell is not None and is_filled(cell) else []
        found.append(frozenset(others + added))
    return found


def is_filled(cell: object) -> bool:
    """Tell a value from a blank, as which an empty text and an unset flag count too."""
    return cell is not None and cell is not False and cell != ""


def own_name(title: str) -> str:
    """Return the name under which the table of columns lists an own one, which no field has."""
    return f"values:{title}"


def own_sort_key(cell: OwnValue) -> Any:
    """Return what a cell sorts by, so that days and moments can be compared."""
    return wall_of(cell) if isinstance(cell, date) else cell
