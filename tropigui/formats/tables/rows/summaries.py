"""Whether the rows that an outline sets over others are summaries of them, by their times."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import compress, pairwise

import numpy as np

from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.rows.nesting import (
    Nesting,
    RowTimes,
    extents,
    row_looks,
)
from tropigui.plan.blanks import trimmed
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import untagged

BORNE_OUT, BORNE_OUT_BY_LOOKS = 0.7, 0.66
"""The share of summaries whose times must agree with those beneath them."""
_NEARLY_SPANNED = 0.8


def is_borne_out(verdicts: Mapping[int, bool], share: float = BORNE_OUT) -> bool:
    return bool(verdicts) and sum(verdicts.values()) >= share * len(verdicts)


def summary_verdicts(
    nesting: Nesting, times: RowTimes, body: Body, ids: list[str]
) -> dict[int, bool]:
    """By its place, whether each summary's times are those of the rows beneath it."""
    order, is_summary = np.array(nesting.order), nesting.is_summary
    start, finish, duration = (column[order] for column in times)
    is_leaf, verdicts = ~is_summary[order], {}
    follows = body.cells.get("predecessors", [""] * len(body))
    phases = body.cells["phase"] if body.headings and "phase" in body.cells else [""] * len(body)
    for place, end in list(extents(nesting.levels))[:2000]:
        beneath = place + 1 + np.flatnonzero(is_leaf[place + 1 : end])
        starts, finishes, lengths = (
            x[beneath][x[beneath] != ABSENT] for x in (start, finish, duration)
        )
        head, first = order[place : place + 2]
        is_any_timed = len(starts) + len(finishes) + len(lengths) > 0
        if _lists(follows[first], ids[head]) or not phases[first].startswith(phases[head]):
            verdicts[place] = False
        elif nesting.is_coded and ABSENT != start[place] < finish[place] and not is_any_timed:
            verdicts[place] = True
        elif ABSENT not in (start[place], finish[place]) and len(starts) and len(finishes):
            own_span = start[place], finish[place]
            verdicts[place] = _sums_up(own_span, (starts.min(), finishes.max()), nesting.is_coded)
        elif duration[place] > 0 and not (
            nesting.is_coded and len(starts) and start[place] == ABSENT
        ):
            own, lengths = untagged(duration[place]), untagged(lengths)
            is_first = start[place] <= starts.min(initial=start[place])
            is_like_them = nesting.is_coded and (lengths == own).all()
            fits = len(lengths) > 0 and lengths.max() <= own <= lengths.sum()
            verdicts[place] = is_first and fits and not is_like_them
        else:
            has_times = len(starts) + len(lengths) > 0
            if has_times or start[place] != ABSENT:  # Or else it is yet to be planned.
                is_first = start[place] == ABSENT or not len(starts) or start[place] == starts.min()
                verdicts[place] = has_times and is_first and ABSENT in (start[place], finish[place])
    return verdicts


def _sums_up(own: tuple[int, int], inner: tuple[int, int], is_set_off: bool) -> bool:
    """A summary's span covers its rows', or nearly if typed by hand. A milestone's is a day."""
    first, last, begin, end = map(int, (*own, *inner))
    if first <= begin and end <= last:
        return True
    shared, whole = min(last, end) - max(first, begin), max(last, end) - min(first, begin)
    return shared >= _NEARLY_SPANNED * whole or (is_set_off and begin == first < last)


def under_project_row(nesting: Nesting, body: Body, times: RowTimes) -> Nesting:
    """Nest all rows under MS Project's row for the whole project, whose code is 0."""
    codes, (start, finish, duration) = body.cells.get("wbs", ()), times
    if len(codes) < 3 or trimmed(codes[0]) != "0" or nesting.is_summary[0]:
        return nesting
    if ABSENT not in (start[0], finish[0]):
        covers = start[0] == start[start != ABSENT].min() and finish[0] == finish.max()
    else:
        covers = duration[0] > duration[1:].max()
    is_first = nesting.order[0] == 0 and min(nesting.levels) > 0
    return Nesting(nesting.order, [0, *nesting.levels[1:]]) if covers and is_first else nesting


def under_title_row(nesting: Nesting | None, body: Body, times: RowTimes) -> Nesting | None:
    """Nest all rows under a first one that spans them, if it is set off or stands over phases."""
    looks, (start, finish, duration) = row_looks(body), times
    if (
        not looks
        or len(body) < 4
        or body.layout.is_export
        or body.is_filled("predecessors")
        or (start[1:] == ABSENT).all()
    ):
        return nesting
    found = nesting or Nesting(range(len(body)), [0] * len(body))
    own = [looks.get(number) for number in body.numbers]
    is_set_off = own[0] and own[0].bold and 2 * own.count(own[0]) <= len(own)
    spans = start[0] == start[1:][start[1:] != ABSENT].min() and finish[0] >= finish[1:].max()
    spans &= finish[0] != ABSENT or duration[0] > duration[1:].max()
    if (
        not spans
        or found.is_summary[0]
        or found.order[0]
        or not (is_set_off or found.is_summary.sum() > 1)
    ):
        return nesting
    return Nesting(found.order, [1, *(level + 2 for level in found.levels[1:])])


def ended_at_headings(nesting: Nesting, body: Body) -> Nesting:
    """A summary's rows end at a heading that looks as it does, but has no times."""
    looks, levels = row_looks(body), list(nesting.levels)
    numbers = [body.numbers[row] for row in nesting.order]
    if not looks or numbers != body.numbers:
        return nesting
    spans = list(extents(levels))
    for heading in body.headings:
        first = bisect_left(numbers, heading)
        for place, end in spans:
            if place < first < end and looks.get(heading) == looks.get(numbers[place]):
                step = max(levels[first] - levels[place], 0)
                levels[first:end] = [max(x - step, levels[place]) for x in levels[first:end]]
    return replace(nesting, levels=levels)


def tasks_among_summaries(nesting: Nesting, body: Body, times: RowTimes) -> set[int]:
    """Where headings are set off, a plain `1.1` that does not span its `1.1.1` is a task too."""
    looks, (start, finish, _) = row_looks(body), times
    own = [looks.get(number) for number in body.numbers]
    is_summary = nesting.is_summary
    plain = Counter(x for x, is_head in zip(own, is_summary, strict=True) if not is_head)
    heads = [*compress(own, is_summary), *map(looks.get, body.headings)]
    if not looks or body.is_filled("outline_level") or all(x in plain for x in heads):
        return set()
    found = set()
    for place, end in extents(nesting.levels):
        row, inner = nesting.order[place], list(nesting.order[place + 1 : end])
        is_dated = ABSENT not in (start[row], finish[row], *start[inner], *finish[inner])
        spans = start[row] <= start[inner].min() and finish[inner].max() <= finish[row]
        spans &= not start[row] < finish[row] <= start[inner[0]]  # Else that one follows it.
        if is_dated and not spans and own[row] == own[inner[0]] and len(inner) < 3:
            found.add(row)
    return found


def heads_are_tasks(nesting: Nesting, body: Body, ids: list[str], times: RowTimes) -> bool:
    """Whether most summaries have a length, and the first row beneath waits for them."""
    cells, is_summary = body.cells.get("predecessors"), nesting.is_summary
    if not cells or (times.finish[is_summary] != ABSENT).any():
        return False
    waits = [
        times.duration[head] > 0 and _lists(cells[first], ids[head])
        for head, first in pairwise(nesting.order)
        if is_summary[head]
    ]
    return 2 * sum(waits) > len(waits) > 1


def _lists(predecessors: str, task_id: str) -> bool:
    return task_id in re.split(r"\s*[;,]\s*", trimmed(predecessors))
