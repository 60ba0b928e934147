"""Rows with levels become tasks and phases. A link that a phase cannot have passes to a task."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.plan.model import outline
from tropigui.plan.model.fields import Links, Phases, fields_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import at_place, quoted
from tropigui.support.limits import (
    MAX_NESTING,
    MAX_PHASES,
    check_count,
    check_counts,
    check_nesting,
    check_size,
)
from tropigui.support.translation import N_, tr

_PIECE = 4096


@dataclass(frozen=True)
class Outlined:
    plan: PlanData
    rows: Ints
    """The row that each task had."""
    notes: tuple[str, ...]


def outlined(
    plan: PlanData,
    levels: Sequence[int],
    starts: Ints | None = None,
    finishes: Ints | None = None,
    progress: Progress = unwatched,
) -> Outlined:
    """Turn each row that a deeper one follows into a phase, in a plan that has only tasks.

    `starts` and `finishes` are each row's stored times on any one scale, or `ABSENT`. They decide
    which task begins and which ends a phase; without them the order of the rows does.
    """
    is_summary = np.append(np.diff(levels) > 0, False)[: len(levels)]
    leaves, notes = np.flatnonzero(~is_summary), Notes()
    check_counts(tasks=len(leaves))
    if is_summary.any():
        plan = _with_phases(plan, is_summary, _parents(plan, levels, is_summary, progress), notes)
        times = (None if x is None else x[leaves] for x in (starts, finishes))
        plan = replace(plan, links=_fitting_links(plan, next(times), next(times), notes))
    return Outlined(outline.tidied(plan), leaves, notes.sentences())


def _parents(plan: PlanData, levels: Sequence[int], is_summary: Flags, progress: Progress) -> Ints:
    parent, above, spelt = np.full(len(levels), -1), list[tuple[int, int]](), 0
    for row, opens in enumerate(is_summary.tolist()):
        if row % _PIECE == 0:
            progress(row / len(levels))
        while above and levels[above[-1][0]] >= levels[row]:
            above.pop()
        parent[row], length = above[-1] if above else (-1, 0)
        check_size(spelt := spelt + length)  # Tables and scripts spell each task's path out.
        if opens:
            above.append((row, length + len(plan.tasks.label(row))))
            if len(above) >= MAX_NESTING:
                with at_place(tr("the outline under {name}", name=quoted(plan.tasks.label(row)))):
                    check_nesting(len(above) + 1)
    return parent


def _with_phases(plan: PlanData, is_summary: Flags, parent: Ints, notes: Notes) -> PlanData:
    check_count(int(is_summary.sum()), MAX_PHASES, N_("phases"))
    end = np.where(is_summary, ~(np.cumsum(is_summary) - 1), np.cumsum(~is_summary) - 1)
    rows = replace(plan.tasks, parent=np.where(parent < 0, -1, ~end[parent]))
    tasks, summaries = rows.take(~is_summary), rows.take(is_summary)
    columns = {name: getattr(summaries, name) for name in fields_of(Phases)}
    taken = set(tasks.id.tolist())
    ids = [
        outline.free_id(own or label, taken)
        for own, label in zip(summaries.id, summaries.labels(), strict=True)
    ]
    phases = Phases.of(len(summaries), **columns | {"id": ids, "name": summaries.labels()})
    lost = (summaries.latest_start != ABSENT) | (summaries.earliest_finish != ABSENT)
    notes.about(
        tr("The latest start or earliest finish of a summary was dropped"), summaries.labels()[lost]
    )
    return replace(plan, tasks=tasks, phases=phases, links=outline.relinked(plan.links, end))


def _fitting_links(
    plan: PlanData, starts: Ints | None, finishes: Ints | None, notes: Notes
) -> Links:
    members, links = outline.Members(plan), plan.links

    def note(change: str, ends: Ints) -> None:
        notes.about(change, plan.phases.labels()[np.unique(~ends)])

    inner = links.at_phase & members.overlap(links.source, links.target)
    outer = np.where(
        (links.source < 0) & ((links.target >= 0) | (links.source > links.target)),
        links.source,
        links.target,
    )
    note(tr("A link between a summary and one of its own tasks was dropped"), outer[inner])
    links, is_single = links.take(~inner), members.stop - members.first == 1
    capped = links.max_lag != ABSENT
    from_start, to_finish = (
        (links.source < 0) & ~links.from_finish,
        (links.target < 0) & links.to_finish,
    )
    note(
        tr("A link from the start of a summary now leaves its first task"), links.source[from_start]
    )
    note(tr("A link to the finish of a summary now enters its last task"), links.target[to_finish])
    source = np.where(
        from_start | (capped & is_single[links.source]),
        _outermost(plan, starts, -1)[links.source],
        links.source,
    )
    target = np.where(
        to_finish | (capped & is_single[links.target]),
        _outermost(plan, finishes, 1)[links.target],
        links.target,
    )
    uncapped = capped & ((source < 0) | (target < 0))
    note(
        tr("The maximum lag of a summary's link was dropped"),
        np.where(source < 0, source, target)[uncapped],
    )
    return replace(
        links, source=source, target=target, max_lag=np.where(uncapped, ABSENT, links.max_lag)
    )


def _outermost(plan: PlanData, times: Ints | None, sign: int) -> Ints:
    """For each end of a link, its task with the first time (`sign` -1) or the last (1)."""
    ranked = np.arange(len(plan.tasks))[::sign]
    if times is not None:
        known = np.where(times[ranked] == ABSENT, ABSENT, sign * times[ranked])
        ranked = ranked[np.argsort(known, kind="stable")]
    of_phases = ranked[outline.gathered(plan, np.argsort(ranked), np.maximum, -1)]
    return outline.by_end(np.arange(len(plan.tasks)), of_phases)
