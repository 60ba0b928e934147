"""What was edited in an imported plan, where a comparison of two exports does not show it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from tropigui.formats.planners.exporting.returning import Original
from tropigui.plan.model.carried import CARRIERS, heads_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT


@dataclass(frozen=True)
class Edits:
    """Tasks go by their unique ids."""

    has_lost_rows: bool
    bereft: set[str]
    """The tasks that had a resource which was deleted."""
    unlinked: set[tuple[str, str]]
    """The predecessor and successor of each link that was deleted."""
    still_late: set[str]
    """The tasks that stay as late as possible, however their dates have changed."""

    @classmethod
    def of(
        cls, original: Original, plan: PlanData, ids_of: Callable[[PlanData], list[str]]
    ) -> Edits:
        """`ids_of` lists the unique ids of a plan's tasks, and then of its phases."""
        old, new = (_linked_pairs(x, ids_of(x)) for x in (original.schedule.plan, plan))
        return cls(original.has_lost_rows, original.bereft, old - new, _still_late(original, plan))

    def __bool__(self) -> bool:
        return self.has_lost_rows or bool(self.unlinked)


def renamed_columns(old: PlanData, new: PlanData) -> dict[str, str]:
    """Return the new name of each own column that was renamed, which is known by its cells."""
    gone, came = ({x.name for x in a.columns} - {x.name for x in b.columns}
                  for a, b in ((old, new), (new, old)))  # fmt: skip
    alike, filled = Counter[tuple[str, str]](), Counter[str]()
    for part in CARRIERS if gone and came else ():
        had = dict(zip(heads_of(x := getattr(old, part)), x.values.tolist(), strict=True))
        for head, cells in zip(heads_of(x := getattr(new, part)), x.values.tolist(), strict=True):
            for was, before in (pair for pair in had.get(head or "?", ()) if pair[0] in gone):
                filled[was] += 1
                alike.update(
                    (was, now)
                    for now, cell in cells
                    if now in came and cell == before and type(cell) is type(before)
                )
    found: dict[str, str] = {}
    for (was, now), count in sorted(alike.items(), key=lambda pair: (-pair[1], pair[0])):
        if 2 * count > filled[was] and was not in found and now not in found.values():
            found[was] = now
    return found


def _linked_pairs(plan: PlanData, ids: list[str]) -> set[tuple[str, str]]:
    ends = (x.tolist() for x in (plan.links.source, plan.links.target))
    count = len(plan.tasks)
    return {
        (ids[a if a >= 0 else count + ~a], ids[b if b >= 0 else count + ~b])
        for a, b in zip(*ends, strict=True)
    }


def _still_late(original: Original, plan: PlanData) -> set[str]:
    """To us that is a hold or the slider, so it lasts until the user places the task otherwise."""
    late = {row.head for row in original.source.rows if row.as_late_as_possible}
    old = original.schedule.plan
    if not late or (old.at != plan.at and not original.has_lost_rows):
        return set()
    row_of = {head: row for row, head in enumerate(heads_of(old.tasks))}
    found = set()
    for row, head in enumerate(heads_of(plan.tasks)):
        if head in late and head in row_of:
            pairs = (
                (getattr(old.tasks, name)[row_of[head]], getattr(plan.tasks, name)[row])
                for name in ("held", "earliest_start", "earliest_finish", "latest_start")
            )
            # Without a deleted predecessor the file needs a bound that the plan never had.
            if all(a == b or (b == ABSENT and original.has_lost_rows) for a, b in pairs):
                found.add(head.partition(" ")[2])
    return found
