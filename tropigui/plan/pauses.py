"""When a task's uses are held, and where its work pauses."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tropigui.plan.model.columns import Texts
from tropigui.plan.model.crews import timed_rows
from tropigui.plan.model.fields import Part, Use
from tropigui.plan.time.clocks import Stretches, expanded
from tropigui.plan.time.date_text import Days
from tropigui.plan.time.kinds import Ints, Ticks
from tropigui.plan.time.points import DAY, datetime_of
from tropigui.plan.timeline import Timeline
from tropigui.support.memo import last_result

_FOR_EVER = 2**60


class Absence(NamedTuple):
    resource: int
    days: Days


@last_result
def uneven_uses(uses: Texts) -> dict[int, dict[str, Use]]:
    """By task, the uses that are fixed work or parts, of a plan's `tasks.uses`."""
    each = uses.tolist()
    uneven = {own: {k: x for k, x in own if not isinstance(x, int)} for own in set(each)}
    return (
        {row: uneven[own] for row, own in enumerate(each) if uneven[own]}
        if any(uneven.values())
        else {}
    )


def part_spans(timeline: Timeline, times: Ticks, rows: Ints, after: Ints, until: Ints) -> Stretches:
    """The positions of what is still to do of parts of tasks, counted from each task's start.

    `times` has an entry for each part, as `rows` has. A part that is over is left out.
    """
    first, last = (np.clip(x - timeline.done[rows], 0, timeline.work[rows]) for x in (after, until))
    kept = np.flatnonzero(first < last)
    begin = timeline.own_position((times + first)[kept], rows[kept], False)
    return Stretches(kept, begin, timeline.own_position((times + last)[kept], rows[kept], True))


def pauses_of(timeline: Timeline, times: Ticks, rows: Ints) -> Stretches:
    """The positions at which tasks pause: for days away, and where all their uses have a gap.

    `times` has an entry for each of `rows`, and `owner` counts in them. Pauses may overlap.
    """
    tasks, found = timeline.plan.tasks, [Stretches(rows[:0], rows[:0], rows[:0])]
    if tasks.has("uses") and len(
        (
            gaps := _gaps(tasks.uses, timeline.plan.resources.id, timeline.plan.resources.material)
        ).owner
    ):
        index, k = expanded(gaps.owner.searchsorted(rows), gaps.owner.searchsorted(rows, "right"))
        spans = part_spans(timeline, times[index], rows[index], gaps.begin[k], gaps.end[k])
        found.append(spans._replace(owner=index[spans.owner]))
    if (clocks := timeline.clocks) and len(clocks.shared) > len(clocks.calendars):
        found.append(clocks.time_away(timeline.clock[rows], *timeline.work_spans(times, rows)))
    return Stretches(*map(np.concatenate, zip(*found, strict=True)))


def absences_between(timeline: Timeline, row: int, begin: int, end: int) -> list[Absence]:
    """The days away that take working time from a task between two positions, in order."""
    clocks, resources = timeline.clocks, timeline.plan.resources
    if not clocks or begin >= end:
        return []
    lost = clocks.time_away(timeline.clock[[row]], begin, end)
    used = dict(timeline.plan.tasks.uses[row])
    # What is lost after midnight may belong to the shift of the day before.
    calendar = clocks.calendars[clocks.shared[timeline.clock[row]]]
    spans = [
        (
            datetime_of(
                a - DAY * (a % DAY < calendar.overnight(datetime_of(a - DAY).date()) * 60_000)
            ).date(),
            datetime_of(b - 1).date(),
        )
        for a, b in zip(lost.begin.tolist(), lost.end.tolist(), strict=True)
    ]
    found = [
        Absence(k, days)
        for k in timed_rows(resources).tolist()
        if resources.id[k] in used
        for days in resources.away[k]
        if any(days[0] <= last and first <= days[1] for first, last in spans)
    ]
    return sorted(found, key=lambda each: each.days)


@last_result
def _gaps(uses: Texts, ids: Texts, materials: Texts) -> Stretches:
    """By task, the ticks from its start in which none of its resources is used."""
    found, stock = [], set(ids[materials != ""].tolist())
    for row in uneven_uses(uses):
        held = [use for name, use in uses[row] if name not in stock]
        if held and all(isinstance(use, tuple) for use in held):
            covered, parts = (
                0,
                (part for use in held for part in use if part.amount and part.length),
            )
            for part in [*sorted(parts), Part(_FOR_EVER, 0, 0)]:
                found += [(row, covered, part.after)] * (covered < part.after)
                covered = max(covered, part.after + part.length)
    return Stretches(*np.array(found, np.int64).reshape(-1, 3).T)
