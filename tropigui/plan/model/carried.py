"""What travels with an imported plan: its file's text, cut up among the rows that it is about.

A `carried` text is a head, and then pieces of the file, each with its place there. A row's head is
its kind and its unique id, such as `Task 12`; the plan's is JSON. None of it is ever shown.

A stretch of a piece may be *guarded*: it lasts only while what it is about does, such as another
row, or its own row's notes. So nothing that the user has deleted is saved or exported.
"""

from __future__ import annotations

import json
import re
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tropigui.plan.model.fields import Named
from tropigui.plan.model.outline import free_id
from tropigui.plan.model.own_columns import OwnValues
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT, FIRST_WALL, LAST_WALL, moments

Piece = tuple[int, str]
CARRIERS = ("tasks", "phases", "resources")

NOTES, VALUE, KEEPS = "notes", "value", "+"
"""A guard's needs are heads, or these: its row's notes or one of its cells, each with a `digest`.

`+Calendar 2` needs nothing, and keeps whatever needs `Calendar 2`, as if that were a row.
"""

_SEPARATOR, _MARK, _AND = "\x1e", "\x1f", "|"
_GUARDED = re.compile(f"{_MARK}([^{_MARK}]*){_MARK}([^{_MARK}]*){_MARK}")
_LOST = "lost "
"""With the kind of a deleted row, it guards the empty place of a stretch about that row."""


def storable(text: str) -> str:
    """Return a file's text without the characters that cut a `carried` text up."""
    return text.replace(_SEPARATOR, " ").replace(_MARK, " ")


def guarded(text: str, *needs: str) -> str:
    return f"{_MARK}{_AND.join(needs)}{_MARK}{text}{_MARK}" if needs else text


def reguarded(carried: str, restated: Callable[[str], str]) -> str:
    """Put each need in other words. One that becomes blank is met for good."""

    def again(match: re.Match[str]) -> str:
        return guarded(match[2], *filter(None, map(restated, match[1].split(_AND))))

    return _GUARDED.sub(again, carried)


def digest(kind: str, value: object) -> str:
    """Spell the need for notes or a cell to stay as they are."""
    return f"{kind} {zlib.crc32(ascii(value).encode()):x}"


def packed(head: str, pieces: Iterable[Piece]) -> str:
    return _SEPARATOR.join([head, *(f"{place} {text}" for place, text in pieces)])


def pieces_of(carried: str) -> Iterator[Piece]:
    """Unpack the pieces of a `carried` text. Raises `ValueError` if it was damaged."""
    for piece in _GUARDED.sub(r"\2", carried).split(_SEPARATOR)[1:]:
        place, _, text = piece.partition(" ")
        yield int(place), text


def living(plan: PlanData) -> set[str]:
    """Return the heads of the plan's rows, and of what these keep."""
    found = set[str]()
    for part in CARRIERS:
        for carried in filter(None, getattr(plan, part).carried.tolist()):
            found.add(_head(carried))
            if _MARK + KEEPS in carried:
                found.update(x[1:] for x, _ in _GUARDED.findall(carried) if x.startswith(KEEPS))
    return found


def pruned(plan: PlanData) -> PlanData:
    """Return the plan without the stretches of its file whose needs are no longer met."""
    if not (plan.carried or any(getattr(plan, part).has("carried") for part in CARRIERS)):
        return plan
    heads, tables = living(plan), {}
    for part in CARRIERS:
        table = getattr(plan, part)
        texts = table.carried.tolist()
        notes = [""] * len(texts) if part == "resources" else table.notes.tolist()
        kept = list(map(partial(_pruned, heads), texts, notes, table.values.tolist()))
        if kept != texts:
            tables[part] = table.with_values(slice(None), carried=kept)
    return replace(plan, carried=_pruned(heads, plan.carried, "", frozenset()), **tables)


def _pruned(heads: set[str], carried: str, notes: str, values: OwnValues) -> str:
    if _MARK not in carried:
        return carried
    own = {digest(NOTES, notes), *(digest(VALUE, cell) for _, cell in values)}

    def kept(match: re.Match[str]) -> str:
        needs = (x for x in match[1].split(_AND) if not x.startswith((KEEPS, _LOST)))
        if not (unmet := [x.partition(" ")[0] for x in needs if x not in heads and x not in own]):
            return match[0]
        return "".join(guarded("", _LOST + kind) for kind in unmet if kind not in (NOTES, VALUE))

    return _GUARDED.sub(kept, carried)


def bereft(table: Named, kind: str) -> set[str]:
    """Return the heads of the rows of a `pruned` plan that lost a part about a row of this kind."""
    trace = guarded("", _LOST + kind)
    return {_head(carried) for carried in table.carried.tolist() if trace in carried}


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


def has_unseen_data(plan: PlanData) -> bool:
    return _SEPARATOR in plan.carried


def with_only_ids(plan: PlanData) -> PlanData:
    """Drop the text of the plan's file. The rows keep their unique ids."""
    if not (origin := origin_of(plan)):
        return without_carried(plan)
    tables = {
        part: (table := getattr(plan, part)).with_values(slice(None), carried=heads_of(table))
        for part in CARRIERS
    }
    kept = {name: origin[name] for name in ("format", "numbered") if name in origin}
    return replace(plan, carried=json.dumps(kept | {"only_ids": True}), **tables)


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
