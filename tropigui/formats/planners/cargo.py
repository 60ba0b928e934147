"""A file's text, cut up so that each row of the plan carries its own part, and joined again."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from itertools import chain, compress
from typing import Any

from tropigui.formats.importing.notes import Notes
from tropigui.plan.model.carried import (
    CARRIERS,
    KEEPS,
    NOTES,
    VALUE,
    Piece,
    digest,
    heads_of,
    living,
    packed,
    pieces_of,
    reguarded,
)
from tropigui.plan.model.own_columns import OwnValues
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.limits import MAX_FILE_BYTES
from tropigui.support.translation import tr

MOST_CARRIED = MAX_FILE_BYTES // 3
"""In characters. JSON's escapes can double them, and the plan itself must fit its file too."""


class Cargo:
    """Collects the pieces of a file by owner: a head such as `Task 12`, or blank for the plan."""

    def __init__(self) -> None:
        self.origin: dict[str, Any] = {}
        """The file's `format`, and what else the way back must know. Empty if there is no way."""
        self._pieces: dict[str, list[Piece]] = defaultdict(list)
        self._size = 0

    def add(self, owner: str, place: int, text: str) -> None:
        """`text` is `storable`. Its guards name a cell by its column's key, and have no digests."""
        self._size += len(text) + len(owner) + 16
        if self._size <= MOST_CARRIED:
            self._pieces[owner].append((place, text))

    def loaded(
        self, plan: PlanData, notes: Notes, column_names: Mapping[str, str], **choices: object
    ) -> PlanData:
        """Give each row of the plan, whose `carried` is only a head so far, its pieces.

        `choices` are those of the conversion that a second reading of the file must repeat.
        """
        if not self.origin:
            return plan
        if self._size > MOST_CARRIED:
            notes.say(
                tr(
                    "The file is too large to travel with the plan, so an export will hold only"
                    " what the plan shows, under the same unique ids."
                )
            )
            return replace(plan, carried=json.dumps(self.origin | {"only_ids": True}))
        left, tables = dict(self._pieces), {}
        for part in CARRIERS:
            table = getattr(plan, part)
            texts = [head and packed(head, left.pop(head, ())) for head in heads_of(table)]
            tables[part] = table.with_values(slice(None), carried=texts)
        plan = replace(plan, **tables)
        settled = partial(_settled, living(plan), column_names)
        for part, table in tables.items():
            said = [""] * len(table) if part == "resources" else table.notes.tolist()
            rows = zip(table.carried.tolist(), said, table.values.tolist(), strict=True)
            texts = [reguarded(text, partial(settled, *own)) for text, *own in rows]
            tables[part] = table.with_values(slice(None), carried=texts)
        head = json.dumps(self.origin | choices | {"rows": carrying_rows(plan)})
        rest = packed(head, sorted(chain.from_iterable(left.values())))
        return replace(plan, carried=reguarded(rest, partial(settled, "", frozenset())), **tables)


def _settled(
    heads: set[str], column_names: Mapping[str, str], notes: str, values: OwnValues, need: str
) -> str:
    """A need as `pruned` reads it. What the plan does not show cannot be deleted, so is no need."""
    kind, _, key = need.partition(" ")
    if kind == NOTES:
        return notes and digest(NOTES, notes)
    if kind == VALUE:
        cell = dict(values).get(column_names.get(key, ""))
        return "" if cell is None else digest(VALUE, cell)
    return need if need in heads or need.startswith(KEEPS) else ""


def carrying_rows(plan: PlanData) -> int:
    """Count the rows that stem from the file. Fewer than at the import means that some went."""
    return sum(sum(map(bool, heads_of(getattr(plan, part)))) for part in CARRIERS)


def joined(plan: PlanData, between: str) -> str:
    """Put the file of a `pruned` plan together again."""
    texts = [plan.carried]
    for part in CARRIERS:
        table = getattr(plan, part)
        texts += compress(table.carried.tolist(), heads_of(table))
    pieces = dict(chain.from_iterable(map(pieces_of, texts)))
    return between.join(filter(None, (pieces[place] for place in sorted(pieces))))
