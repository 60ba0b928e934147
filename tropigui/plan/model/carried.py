"""What travels with an imported plan: its file's text, cut up among the rows that it is about.

A `carried` text is a head, and then pieces of the file, each with its place there. A row's head is
its kind and its unique id, such as `Task 12`; the plan's is JSON. None of it is ever shown.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from tropigui.plan.model.fields import Named
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, FIRST_WALL, LAST_WALL, moments

Piece = tuple[int, str]
CARRIERS = ("tasks", "phases", "resources")

_SEPARATOR = "\x1e"


def packed(head: str, pieces: Iterable[Piece]) -> str:
    texts = (f"{place} {text.replace(_SEPARATOR, ' ')}" for place, text in pieces)
    return _SEPARATOR.join([head, *texts])


def pieces_of(carried: str) -> Iterator[Piece]:
    """Unpack the pieces of a `carried` text. Raises `ValueError` if it was damaged."""
    for piece in carried.split(_SEPARATOR)[1:]:
        place, _, text = piece.partition(" ")
        yield int(place), text


def heads_of(table: Named) -> list[str]:
    """Return each row's kind and unique id, or a blank for a row that is new or a copy."""
    heads, seen = [], set[str]()
    for carried in table.carried.tolist():
        head = _head(carried)
        heads.append("" if head in seen else head)
        seen.add(head)
    return heads


def origin_of(plan: PlanData) -> dict[str, Any]:
    """Return what the import recorded about the plan's file, which is nothing for most plans."""
    with suppress(ValueError, RecursionError):
        if isinstance(origin := json.loads(_head(plan.carried)), dict):
            return origin
    return {}


def set_aside_status_date(plan: PlanData) -> int:
    """Return the status date of the plan's file as a point, if the plan has none; else `ABSENT`."""
    wall = origin_of(plan).get("status_date")
    is_sound = isinstance(wall, int) and FIRST_WALL <= wall <= LAST_WALL
    return (
        int(moments(np.array(wall)))
        if is_sound and plan.calendar and plan.status_date == ABSENT
        else ABSENT
    )


def without_carried(plan: PlanData) -> PlanData:
    tables = {part: getattr(plan, part).with_values(slice(None), carried="") for part in CARRIERS}
    return replace(plan, carried="", **tables)


def matched_ids(plan: PlanData, other: PlanData) -> list[str]:
    """Return the id by which `plan` knows each task of another version of it.

    MS Project's ids are row numbers, which shift, so between two of its files unique ids count.
    """
    ids: list[str] = other.tasks.id.tolist()
    if not (origin_of(plan).get("numbered") and origin_of(other).get("numbered")):
        return ids
    id_of = dict(zip(heads_of(plan.tasks), plan.tasks.id.tolist(), strict=True))
    taken = set(plan.tasks.id.tolist())
    pairs = zip(heads_of(other.tasks), ids, strict=True)
    return [id_of[head] if head and head in id_of else free_id(own, taken) for head, own in pairs]


def _head(carried: str) -> str:
    end = carried.find(_SEPARATOR)
    return carried if end < 0 else carried[:end]
