"""A file's text, cut up so that each row of the plan carries its own part, and joined again."""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import replace
from itertools import chain
from typing import Any

from tropigui.formats.importing.notes import Notes
from tropigui.plan.model.carried import CARRIERS, Piece, heads_of, packed, pieces_of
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
        self._size += len(text) + len(owner) + 16
        if self._size <= MOST_CARRIED:
            self._pieces[owner].append((place, text))

    def loaded(self, plan: PlanData, notes: Notes, **choices: object) -> PlanData:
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
        head = json.dumps(self.origin | choices | {"rows": carrying_rows(plan)})
        return replace(plan, carried=packed(head, sorted(chain.from_iterable(left.values()))))


def carrying_rows(plan: PlanData) -> int:
    """Count the rows that stem from the file. Fewer than at the import means that some went."""
    return sum(sum(map(bool, heads_of(getattr(plan, part)))) for part in CARRIERS)


def joined(plan: PlanData, between: str) -> str:
    """Put the plan's file together again, without the pieces of the rows that were deleted."""
    texts = [plan.carried, *(x for part in CARRIERS for x in getattr(plan, part).carried.tolist())]
    pieces = dict(chain.from_iterable(map(pieces_of, texts)))
    return between.join(pieces[place] for place in sorted(pieces))
