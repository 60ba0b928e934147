"""A late plan: by how much each upper bound is missed, and the bounds eased by just that.

No schedule is earlier anywhere than the least one of the other rules. So easing each bound to it
makes every lateness least at once.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.time.units import elapsed
from tropigui.plan.timeline import Spans
from tropigui.schedule.solver.arcs import Arcs, Bound, Rule


@dataclass(frozen=True)
class MissedBound:
    rule: Rule
    owner: int
    """The number of the task, link, phase or sync group that the rule names."""
    by: int
    """Ticks of the plan's calendar, which time off can make 0."""
    length: int
    """For sentences: `by` or, where that is 0, the elapsed time."""
    task: int
    """The one that misses it by most."""


def eased(arcs: Arcs, least: Ints) -> tuple[list[Bound], tuple[MissedBound, ...]]:
    """Ease each upper bound until the schedule `least` fits, and list those that it missed."""
    timeline, ceilings, missed = arcs.timeline, [], []
    for rule in dict.fromkeys(bound.rule for bound in arcs.ceilings):
        bounds = [bound for bound in arcs.ceilings if bound.rule is rule]
        rows, owner, instants, times = (
            np.concatenate([getattr(x, k) for x in bounds])
            for k in ("rows", "owner", "instants", "times")
        )
        at_finish = np.concatenate([np.broadcast_to(x.at_finish, len(x.rows)) for x in bounds])
        late, reached = (
            np.flatnonzero(least[rows] > times),
            timeline.instants(least[rows], rows, at_finish),
        )
        needed, worst = np.full((2, owner.max(initial=0) + 1), ABSENT)
        late = late[np.argsort(reached[late], kind="stable")]
        needed[owner[late]], worst[owner[late]] = reached[late], late
        worst = worst[worst != ABSENT]
        by = timeline.instant_ticks(reached[worst]) - timeline.instant_ticks(instants[worst])
        length = np.where(by > 0, by, elapsed(reached[worst] - instants[worst]))
        columns = (x.tolist() for x in (owner[worst], by, length, rows[worst]))
        missed += [MissedBound(rule, *row) for row in zip(*columns, strict=True)]
        for bound in bounds:
            until = np.maximum(bound.instants, needed[bound.owner])
            later = timeline.greatest_times(until, bound.rows, bound.at_finish)
            ceilings.append(replace(bound, instants=until, times=np.maximum(bound.times, later)))
    return ceilings, tuple(missed)


def overruns(arcs: Arcs, times: Ints) -> Spans:
    """Return the stretch by which each task overruns its first missed bound, or `ABSENT`.

    They are `ABSENT` for a task that misses none.
    """
    timeline = arcs.timeline
    begin, end = np.full(len(times), OPEN), np.full(len(times), ABSENT)
    for bound in arcs.ceilings:
        late = times[bound.rows] > bound.times
        rows, at_finish = bound.rows[late], np.broadcast_to(bound.at_finish, len(late))[late]
        own = timeline.work_spans(times[rows], rows)
        np.minimum.at(begin, rows, timeline.instant_position(bound.instants[late], at_finish))
        np.maximum.at(end, rows, np.where(at_finish, own.end, own.begin))
    return Spans(np.where(end == ABSENT, ABSENT, begin), end)
