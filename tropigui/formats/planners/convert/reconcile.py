"""The few changes that bring a plan's rules to the stored dates.

Each task is judged alone, with its predecessors on their stored dates. So a date that the rules do
not explain costs one bound on one task, and all that follow it still hang on their links.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from tropigui.analysis.link_slack import LinkDemands, times_from
from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.retained_logic import bridging_links
from tropigui.formats.planners.convert.stored_dates import Stored, calendar_of
from tropigui.formats.planners.model import Reason
from tropigui.plan.model import outline
from tropigui.plan.model.fields import Links
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.points import ABSENT, DAY, OPEN, moments, walls
from tropigui.plan.time.units import elapsed, is_elapsed, untagged
from tropigui.plan.timeline import EVERY, timeline_of
from tropigui.schedule.solve import least_times
from tropigui.support.cancellation import Progress
from tropigui.support.limits import MAX_TICKS, check_counts
from tropigui.support.translation import N_, tr

_RULES_PER_MISS = 20
_KEPT_BY = {
    Reason.NONE: N_("A stored start that is later than the links give became an earliest start"),
    Reason.LEVELLING: N_("A levelling delay became an earliest start"),
    Reason.RESOURCES: N_("A wait for resources on other calendars became an earliest start"),
    Reason.OUTSIDE_LINK: N_("The date that an outside link gave became an earliest start"),
}


@dataclass(frozen=True)
class LinkTraits:
    """The keys of the links that reconciling may treat specially, by trait."""

    slack: Ints
    """It pushes its successor, but never pulls it."""
    yielding: Ints
    """A manual task or summary, or a mandatory constraint, wins over it."""


class Reconciler:
    def __init__(self, plan: PlanData, stored: Stored, traits: LinkTraits, notes: Notes) -> None:
        self.plan, self._stored, self._traits, self._notes = plan, stored, traits, notes
        self._labels = plan.tasks.labels()
        self._work_start = np.where(stored.finished, stored.finish, stored.resume)
        self._known = self._work_start != ABSENT

    def reconciled(self, bars_stay: bool, progress: Progress) -> PlanData:
        self._lower_phase_starts()
        if not bars_stay:  # GanttProject moves a bar to its earliest begin as it opens the file.
            self._lower_missed_bounds()
        self._settle_progress()
        self._spell_out_missed_links()
        progress(0.2)
        self._ignore_overridden_links()
        self._give_way()
        self._add_project_starts()
        progress(0.5)
        self._anchor(self._times(), self._known, bars_stay)
        progress(0.7)
        if self.plan.has_several_clocks:
            self._anchor_after_milestones()
        return self.plan

    def _times(self) -> Ints:
        begin = np.where(self._known, self._work_start, calendar_of(self.plan).start_walls(0))
        return timeline_of(self.plan).times_at(begin, EVERY)

    def _demands(self) -> LinkDemands:
        return LinkDemands(timeline_of(self.plan), self._times(), self._known)

    def _set_links(self, rows: Ints | Flags, change: str, **values: object) -> None:
        plan = self.plan
        labels = outline.by_end(self._labels, plan.phases.labels())
        self._notes.about(change, labels[np.unique(plan.links.target[rows])])
        self.plan = replace(plan, links=plan.links.with_values(rows, **values))

    def _lower_phase_starts(self) -> None:
        plan, stored = self.plan, self._stored
        starts = np.where(self._known & ~stored.started, stored.start, OPEN)
        first, bound = outline.gathered(plan, starts, np.minimum, OPEN), plan.phases.earliest_start
        rows = np.flatnonzero((bound != ABSENT) & (first < walls(bound)))
        change = tr("The earliest start of a summary was moved back to that of its first task")
        self._notes.about(change, plan.phases.labels()[rows])
        phases = plan.phases.with_values(rows, earliest_start=moments(first[rows]))
        self.plan = replace(plan, phases=phases)

    def _lower_missed_bounds(self) -> None:
        stored, timeline, times = self._stored, timeline_of(self.plan), self._times()
        for name, is_fact, dates in (
            ("earliest_start", stored.started, stored.start),
            ("earliest_finish", stored.finished, timeline.work_spans(times).end),
        ):
            least = times_from(timeline, timeline.bounds.ticks[name], name == "earliest_finish")
            is_missed = self._known & ~is_fact & (least > times)
            is_slight = least < times + self.plan.units.ticks_per("day")
            is_explained = is_slight | stored.started | (stored.reason != Reason.NONE)
            rows = _yielding(is_missed, is_explained)
            change = (
                tr("An earliest start was moved back to the stored date")
                if name == "earliest_start"
                else tr("An earliest finish was moved back to the stored date")
            )
            self._notes.about(change, self._labels[rows])
            tasks = self.plan.tasks.with_values(rows, **{name: moments(dates[rows])})
            self.plan = replace(self.plan, tasks=tasks)

    def _settle_progress(self) -> None:
        stored, links = self._stored, self.plan.links
        is_free = stored.resumes_freely & stored.started & ~stored.finished
        self._set_links(
            _at(links.target, is_free),
            tr("By progress override, the links into a started task are ignored"),
            ignored=True,
        )
        if not len(bridges := bridging_links(links, stored)):
            return
        plan, self.plan = self.plan, replace(self.plan, links=bridges)
        bridges = bridges.take(self._demands().misses == 0)
        check_counts(links=len(links) + len(bridges))
        self._notes.about(
            tr(
                "By retained logic, a task got links from the unfinished predecessors of one that"
                " was finished out of sequence"
            ),
            self._labels[np.unique(bridges.target)],
        )
        self.plan = replace(plan, links=plan.links.followed_by(bridges))

    def _spell_out_missed_links(self) -> None:
        """A link into a phase that one of its tasks overrides must still bind the others."""
        plan, links = self.plan, self.plan.links
        is_spelt = (links.target < 0) & ~np.isin(links.key, self._traits.yielding)
        if not is_spelt.any() or not (is_spelt := is_spelt & (self._demands().misses > 0)).any():
            return
        members, rows = outline.Members(plan), np.flatnonzero(is_spelt)
        counts = (members.stop - members.first)[links.target[rows]]
        check_counts(links=len(links) + int(counts.sum()))
        target = np.concatenate([members[end] for end in links.target[rows].tolist()])
        spelt = replace(links.take(np.repeat(rows, counts)).with_fresh_keys(), target=target)
        self._notes.about(
            tr("A link into a summary that some of its tasks do not meet now enters each of them"),
            plan.phases.labels()[np.unique(~links.target[rows])],
        )
        self.plan = replace(plan, links=links.take(~is_spelt).followed_by(spelt))

    def _ignore_overridden_links(self) -> None:
        plan, links, times = self.plan, self.plan.links, self._times()
        yields = np.isin(links.key, self._traits.yielding)
        if not (yields := yields | _at(links.target, self._stored.overrides_links)).any():
            return
        known = self._known
        if not known.all():  # A predecessor without dates is judged where its own links put it.
            least = least_times(replace(plan, links=links.take(~yields)))
            if least is not None:
                times, known = np.where(known, times, least), np.ones_like(known)
        is_missed = LinkDemands(timeline_of(plan), times, known).misses > 0
        change = tr("A link that a manual task or a mandatory constraint overrides is ignored")
        self._set_links(is_missed & yields & ~links.ignored, change, ignored=True)

    def _give_way(self) -> None:
        """Ignore or shorten the links that the stored dates do not meet."""
        stored, links, demands = self._stored, self.plan.links, self._demands()
        if not (is_missed := (demands.misses > 0) & ~links.ignored).any():
            return
        by_progress = _at(links.target, stored.started) | _at(links.source, stored.finished)
        by_progress |= _at(links.source, stored.started) & ~links.from_finish
        change = tr("A link that the recorded progress does not meet is ignored")
        self._set_links(is_missed & by_progress, change, ignored=True)

        is_missed &= ~by_progress
        is_odd = stored.reason != Reason.NONE
        is_slight = demands.misses < self.plan.units.ticks_per("day")
        is_explained = is_slight | _at(links.source, is_odd) | _at(links.target, is_odd)
        # A file that was converted from another program's may count its lags in another calendar.
        calendar = outline.by_end(self.plan.tasks.calendar, np.full(len(self.plan.phases), ""))
        is_explained |= (links.lag != 0) & (calendar[links.source] != calendar[links.target])
        is_explained |= is_elapsed(links.lag)  # Planner counts one from before a break.
        rows = _yielding(is_missed, is_explained)
        lag = np.minimum(demands.gaps(rows), untagged(links.lag[rows]))
        # A lag of 0 would count in another clock.
        lag = np.where(is_elapsed(links.lag[rows]) & (lag != 0), elapsed(lag), lag)
        fits = np.abs(untagged(lag)) <= MAX_TICKS
        change = tr("A lag was shortened to what the stored dates leave of it, in a link into")
        self._set_links(rows[fits], change, lag=lag[fits])
        if len(rows):
            change = tr("A link that the stored dates do not meet is ignored")
            self._set_links(rows[self._demands().misses[rows] > 0], change, ignored=True)

    def _add_project_starts(self) -> None:
        """A task's own project may begin after time 0 and the status date."""
        plan, stored, links = self.plan, self._stored, self.plan.links
        timeline, floor = timeline_of(plan), stored.project_start
        zero = int(timeline.position(0))
        covered = zero if plan.status_date == ABSENT else max(zero, walls(plan.status_date))
        least = timeline.times_at(np.maximum(floor, zero), EVERY)
        wanted = ~stored.started & (least > timeline.times_at(np.full(len(floor), covered), EVERY))
        is_in_time = ~self._known | (self._times() >= least)
        # One that follows another such task needs no bound of its own.
        links = links.take(~links.at_phase & ~links.ignored & ~links.to_finish)
        links = links.take((wanted & is_in_time)[links.source] & (untagged(links.lag) >= 0))
        wanted[links.target[floor[links.source] >= floor[links.target]]] = False
        self._raise("earliest_start", wanted & is_in_time, moments(floor))

    def _anchor(self, times: Ints, among: Flags, bars_stay: bool = False) -> None:
        """Keep those tasks on their stored dates that nothing else would bring there."""
        plan, stored, timeline = self.plan, self._stored, timeline_of(self.plan)
        pushed = self._pulled_to(times)
        floor = least_times(replace(plan, links=Links.of()))
        assert floor is not None
        least = np.where(bars_stay & ~stored.started, pushed, np.maximum(pushed, floor))
        is_loose = among & ~stored.finished & (times > least)
        is_loose &= ~self._only_past_a_break(times, pushed)

        held = is_loose & stored.as_late_as_possible & ~stored.started
        tasks = plan.tasks.with_values(held, held=moments(stored.start[held]))
        self.plan = replace(plan, tasks=tasks)
        start = stored.start // DAY * DAY if bars_stay else stored.start
        waiting = is_loose & ~stored.started & ~held
        waiting = self._raise("earliest_start", waiting, moments(start, bars_stay))
        for reason, change in () if bars_stay else _KEPT_BY.items():
            self._notes.about(tr(change), self._labels[waiting & (stored.reason == reason)])
        end = moments(timeline.work_spans(times).end)
        going = self._raise("earliest_finish", is_loose & stored.started, end)
        change = tr("A started task that resumes later than its links give got an earliest finish")
        self._notes.about(change, self._labels[going])

    def _pulled_to(self, times: Ints) -> Ints:
        """Where each task's links bring it. Beside a firm link into it, slack ones count too."""
        links, demands = self.plan.links, LinkDemands(timeline_of(self.plan), times, self._known)
        is_slack = np.isin(links.key, self._traits.slack)
        is_firm = ~links.ignored & ~is_slack
        pulled = demands.least_times(is_firm)
        if is_slack.any():
            tied = links.target[is_firm & (links.target >= 0)]
            pulled[tied] = demands.least_times(~links.ignored)[tied]
        return pulled

    def _only_past_a_break(self, times: Ints, pushed: Ints) -> Flags:
        """The milestones that no working time parts from where their links bring them."""
        timeline, found = timeline_of(self.plan), np.zeros(len(times), bool)
        if clocks := timeline.clocks:
            rows = np.flatnonzero((timeline.duration == 0) & (pushed != ABSENT))
            clock = timeline.clocks_named(self.plan.tasks.calendar[rows])
            first, last = (timeline.instant_position(x[rows]) for x in (pushed, times))
            found[rows] = clocks.worked(clock, last) <= clocks.worked(clock, first)
        return found

    def _anchor_after_milestones(self) -> None:
        """A milestone may open before its break, in which a successor's calendar has work."""
        if (least := least_times(self.plan)) is not None:
            times, is_milestone = self._times(), self.plan.tasks.duration == 0
            is_early = self._known & (least < times) & (self.plan.tasks.held == ABSENT)
            if (is_early & ~is_milestone).any():
                times = np.where(is_early & is_milestone, least, times)
                self._anchor(times, is_early & ~is_milestone)

    def _raise(self, name: str, wanted: Flags, points: Points) -> Flags:
        """Set a lower bound, unless it is tighter already. Returns where it was set."""
        old = getattr(self.plan.tasks, name)
        is_set: Flags = wanted & ((old == ABSENT) | (walls(old) < walls(points)))
        tasks = self.plan.tasks.with_values(is_set, **{name: points[is_set]})
        self.plan = replace(self.plan, tasks=tasks)
        return is_set


def _yielding(is_missed: Flags, is_explained: Flags) -> Ints:
    """The missed rules that give way to the stored dates.

    Where many are missed for no reason, the file was not scheduled after its last edit.
    """
    is_stale = np.count_nonzero(is_missed & ~is_explained) * _RULES_PER_MISS > len(is_missed)
    return np.flatnonzero(is_missed & is_explained if is_stale else is_missed)


def _at(ends: Ints, flags: Flags) -> Flags:
    """Whether each end of a link is a task that has the flag."""
    return (ends >= 0) & flags[np.maximum(ends, 0)]
