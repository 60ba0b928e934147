"""A plan's links as other planners can hold them.

They know no maximum lags, cycles, ignored links or calendars of links.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tropigui.analysis.link_slack import LinkDemands, times_from
from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.stored_dates import calendar_of
from tropigui.formats.planners.exporting.acyclic_links import holdable
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.outline import by_end, free_id, gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.time.units import elapsed, is_elapsed, untagged
from tropigui.plan.timeline import EVERY, timeline_of
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr

_PASSAGE_WEIGHT = 2**44  # More than any link's, so that no phase is parted from its tasks.


LagCalendars = Callable[[PlanData], Texts]
"""Names the calendar that must count each link's lag: blank for the plan's, None for no pause."""


class ExportedLinks:
    """The links of an export. One that is still `ignored` enters a task that overrides it."""

    def __init__(
        self,
        plan: PlanData,
        resume: Ints,
        notes: Notes,
        p6_lags: LagCalendars | None,
        progress: Progress,
    ) -> None:
        """`resume` has the wall time at which each task's remaining work starts."""
        self.plan, self._resume, self._notes = plan, resume, notes
        self._labels = by_end(plan.tasks.labels(), plan.phases.labels())
        self.lost: dict[int, list[str]] = {}
        self._is_p6 = bool(p6_lags)
        self._count_in((p6_lags or successors_calendars)(plan))
        self._shorten_rounded_lags()
        is_idle = plan.links.ignored & ~self._is_overridden()
        is_kept = ~is_idle
        is_kept[is_kept] = self._holdable(np.flatnonzero(is_kept), progress)
        is_capped = is_kept & (plan.links.max_lag != ABSENT)
        for flags, remark, note in (
            (
                is_idle,
                tr("Ignored link left out: {link}"),
                tr("An ignored link was left out; it is spelt out in the notes of its successor"),
            ),
            (
                ~is_kept & ~is_idle,
                tr("Link left out: {link}"),
                tr(
                    "A link that repeats another, or closes a cycle, was left out; a later edit"
                    " can break it, and it is spelt out in the notes of its successor"
                ),
            ),
            (
                is_capped,
                tr("Maximum lag left out: {link}"),
                tr(
                    "A maximum lag was left out; a later edit can break it, and it is spelt out"
                    " in the notes of its successor"
                ),
            ),
        ):
            self._spell_out(plan, np.flatnonzero(flags), remark, note)
        self.plan = replace(self.plan, links=self.plan.links.take(is_kept))

    def _times(self) -> Ints:
        return timeline_of(self.plan).times_at(self._resume, EVERY)

    def _demands(self) -> LinkDemands:
        return LinkDemands(timeline_of(self.plan), self._times())

    def _count_in(self, wanted: Texts) -> None:
        plan, links = self.plan, self.plan.links
        theirs, runs_on = successors_calendars(plan), is_elapsed(links.lag)
        must_run_on = np.array([name is None for name in wanted.tolist()], bool)
        counted = np.where(links.calendar == "", theirs, links.calendar)
        differs = np.where(runs_on, self._is_p6 & ~must_run_on, counted != wanted)
        if not len(rows := np.flatnonzero(differs & (untagged(links.lag) != 0))):
            return
        until = timeline_of(plan).instant_position(self._demands().instants[rows])
        own = free_id("Plan", set(plan.calendars))
        names = np.where(wanted == "", own, wanted)
        names = np.where((wanted == theirs) | must_run_on, "", names)[rows]
        lag = untagged(links.lag[rows])
        links = links.with_values(
            rows, calendar=names, lag=np.where(must_run_on[rows], elapsed(lag), lag)
        )
        if own in names:
            plan = replace(plan, calendars={**plan.calendars, own: calendar_of(plan)})
        self.plan = replace(plan, links=links)
        gaps = self._demands().gaps(rows, timeline_of(self.plan).instant_at(until))
        gaps = np.where(must_run_on[rows] & (gaps != 0), elapsed(gaps), gaps)
        self.plan = replace(plan, links=links.with_values(rows, lag=gaps))
        self._notes.about(
            tr("A lag was restated in the calendar that the other planner counts it in"),
            self._labels[np.unique(links.target[rows])],
        )

    def _shorten_rounded_lags(self) -> None:
        """No lag that was rounded or restated may push a task later."""
        links, demands = self.plan.links, self._demands()
        rows = np.flatnonzero((demands.misses > 0) & ~links.ignored)
        lag = links.lag[rows] + np.minimum(demands.gaps(rows) - untagged(links.lag[rows]), 0)
        self.plan = replace(self.plan, links=links.with_values(rows, lag=lag))

    def _is_overridden(self) -> Flags:
        """The links that are missed by a started task, or by one at its earliest start."""
        timeline, target = timeline_of(self.plan), self.plan.links.target
        earliest = times_from(timeline, timeline.bounds.ticks["earliest_start"], False)
        stands = timeline.started | (earliest == self._times())
        return np.where(target >= 0, stands[np.maximum(target, 0)], False) & (
            self._demands().misses > 0
        )

    def _holdable(self, rows: Ints, progress: Progress) -> Flags:
        """In a graph that has a node for each task, and for each phase's start and finish."""
        plan, links, timeline = self.plan, self.plan.links.take(rows), timeline_of(self.plan)
        begin, end = timeline.tick_spans(self._times())
        tasks, phases = np.arange(len(plan.tasks)), np.arange(len(plan.phases))
        starts, finishes = len(tasks) + phases, len(tasks) + len(phases) + phases
        length = by_end(end - begin, 0 * phases)
        weight = untagged(links.lag) + length[links.source] * links.from_finish
        weight -= length[links.target] * links.to_finish
        tail, head = by_end(tasks, finishes)[links.source], by_end(tasks, starts)[links.target]
        for parent, own_start, own_finish in (
            (plan.tasks.parent, tasks, tasks),
            (plan.phases.parent, starts, finishes),
        ):
            inner = np.flatnonzero(parent >= 0)
            tail = np.r_[tail, starts[parent[inner]], own_finish[inner]]
            head = np.r_[head, own_start[inner], finishes[parent[inner]]]
        weight = np.r_[weight, np.full(len(tail) - len(weight), _PASSAGE_WEIGHT)]
        when = np.r_[
            begin, gathered(plan, begin, np.minimum, OPEN), gathered(plan, end, np.maximum, ABSENT)
        ]
        kept = holdable(when, tail, head, weight, progress)[: len(rows)]
        if self._is_p6:  # Two activities may have one link of each type.
            pair = (tail * len(when) + head)[: len(rows)]
            order = np.argsort(-weight[: len(rows)], kind="stable")
            typed = (pair * len(LINK_TYPES) + links.type)[order]
            tightest = order[np.unique(typed, return_index=True)[1]]
            kept[tightest] = np.isin(pair[tightest], pair[kept])
        return kept

    def _spell_out(self, plan: PlanData, rows: Ints, remark: str, note: str) -> None:
        links = plan.links
        for k in rows.tolist():
            lag = f"{'+' * int(untagged(links.lag[k]) >= 0)}{plan.units.short(int(links.lag[k]))}"
            if links.max_lag[k] != ABSENT:
                lag += f"..{plan.units.short(int(links.max_lag[k]))}"
            link = f"{plan.id_at(links.source[k])} {LINK_TYPES[links.type[k]]}{lag}"
            self.lost.setdefault(int(links.target[k]), []).append(remark.format(link=link))
        self._notes.about(
            note,
            self._labels[np.unique(links.target[rows])],
        )


def successors_calendars(plan: PlanData) -> Texts:
    names: Texts = by_end(plan.tasks.calendar, np.full(len(plan.phases), "", object))
    return names[plan.links.target]
