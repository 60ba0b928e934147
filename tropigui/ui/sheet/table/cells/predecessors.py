"""A Predecessors cell stands for the user's own links into its task or phase."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tropigui.columns.cells import Entering
from tropigui.plan import edits
from tropigui.plan.model.fields import Links
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.predecessors import Predecessor
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.schedule import sentences
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr

_PIECE = 512


def predecessors_of(links: Links, rows: Ints) -> list[Predecessor]:
    columns = (getattr(links, name)[rows].tolist() for name in Predecessor._fields)
    return list(map(Predecessor, *columns))


def in_words(plan: PlanData, link: Predecessor, target: int) -> str:
    """Word a link as `B starts at least 2 days after A finishes`, with any maximum lag."""
    least = sentences.gap(plan, link.source, target, link.type, link.lag, maximum=False)
    if link.max_lag == ABSENT:
        return least
    most = sentences.gap(plan, link.source, target, link.type, link.max_lag, maximum=True)
    return tr("{least}, and {most}", least=least, most=most)


def with_predecessors(
    plan: PlanData, tasks: Ints, wanted: Sequence[Sequence[Predecessor]], progress: Progress
) -> PlanData:
    """Give each task just these links, besides levelling's. One that stays keeps key and place."""
    entering = Entering(plan, tasks)
    altered: dict[int, Predecessor] = {}
    removed: list[int] = []
    added: list[tuple[int, ...]] = []
    for index, (task, links) in enumerate(zip(tasks.tolist(), wanted, strict=True)):
        if not index % _PIECE:
            progress(index / len(tasks))
        rows = entering.own(task)
        old = dict(zip(rows.tolist(), predecessors_of(plan.links, rows), strict=True))
        _, new = _pair_off(old, links, len(Predecessor._fields))
        paired, new = _pair_off(old, new, 1)
        altered |= paired
        removed += old
        added += [(task, *link) for link in new]
    if altered:
        columns = zip(Predecessor._fields, zip(*altered.values(), strict=True), strict=True)
        plan = edits.set_link_values(plan, list(altered), **dict(columns))
    if removed:
        plan = edits.remove(plan, link_rows=removed)
    if added:
        target, source, kind, lag, max_lag = np.array(added, np.int64).T
        plan = edits.add_links(plan, source, target, type=kind, lag=lag, max_lag=max_lag)
    return plan


def _pair_off(
    old: dict[int, Predecessor], new: Sequence[Predecessor], alike: int
) -> tuple[dict[int, Predecessor], list[Predecessor]]:
    """Pair links whose first `alike` fields agree, taking them out of `old`. Also the unpaired."""
    waiting: dict[tuple[int, ...], list[int]] = {}
    for row in reversed(old):
        waiting.setdefault(old[row][:alike], []).append(row)
    paired, unpaired = {}, []
    for link in new:
        if rows := waiting.get(link[:alike]):
            del old[rows[-1]]
            paired[rows.pop()] = link
        else:
            unpaired.append(link)
    return paired, unpaired
