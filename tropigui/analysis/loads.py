"""How much of each resource a schedule uses, and where that is more than there is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.plan.model.fields import WHOLE, FixedWork, Part
from tropigui.plan.model.resources import Assignments
from tropigui.plan.pauses import part_spans, uneven_uses
from tropigui.plan.time.clocks import ALWAYS, expanded
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import DAY
from tropigui.schedule.schedule import Schedule
from tropigui.support.limits import MAX_AMOUNT

_FINE = 10_000
"""Loads are summed in this many parts of a hundredth, since fixed work comes to any fraction."""
_MOST_DAYS_SPLIT = 500_000


@dataclass(frozen=True)
class Overload:
    """One stretch that only time off breaks, between two instants, with its peak and its tasks."""

    resource: int
    start: int
    finish: int
    load: int
    tasks: Ints


class Loads(NamedTuple):
    """Each resource's load as a step function, by resource and then by time."""

    resource: Ints
    instant: Ints
    load: Ints
    is_over: Flags
    """It stays set through time off in the middle of an overload, when the load is 0."""
    in_overload: Flags
    """For each use, whether it is held at some time at which its resource is overloaded."""


class Bookings(NamedTuple):
    """The stretches of instants in which uses are held, in the order of the uses."""

    use: Ints
    begin: Ints
    end: Ints
    fine_amount: Ints
    resumes: Flags
    """Whether only time off parts it from the booking before it."""

    def take(self, rows: Ints) -> Bookings:
        return Bookings._make(column[rows] for column in self)

    @property
    def amount(self) -> Ints:
        return _hundredths(self.fine_amount)


def held_between(schedule: Schedule, demand: Assignments) -> tuple[Ints, Ints]:
    """The instants between which each use is held: the work that is still to do."""
    rows, timeline = demand.task, schedule.timeline
    times = schedule.times[rows]
    return timeline.instants(times, rows, False), timeline.instants(times, rows, True)


def bookings_of(schedule: Schedule, demand: Assignments) -> Bookings:
    """When each use is held: in its parts, if it has any, and only while its task works."""
    timeline = schedule.timeline
    use, begin, end, amount = _by_part(schedule, demand)
    if not timeline.clocks:
        return Bookings(use, begin, end, amount, np.zeros(len(use), bool))
    clock, resource = timeline.clock[demand.task[use]], demand.resource[use]
    if ((end - begin) // DAY).sum() > _MOST_DAYS_SPLIT:
        # Where all of a resource's tasks stop together, their time off changes no overload.
        some_clock = np.zeros(len(schedule.plan.resources), np.int64)
        some_clock[resource] = clock
        clock = np.where(np.isin(resource, resource[clock != some_clock[resource]]), clock, ALWAYS)
    part, *walls = timeline.clocks.working(clock, *map(timeline.instant_position, (begin, end)))
    begin, end = map(timeline.instant_at, walls)
    return Bookings(use[part], begin, end, amount[part], np.diff(part, prepend=-1) == 0)


def _by_part(schedule: Schedule, demand: Assignments) -> tuple[Ints, ...]:
    """The use, first and last instant and fine amount of each plain use and each part."""
    plan, timeline = schedule.plan, schedule.timeline
    (begin, end), amount = held_between(schedule, demand), demand.amount * _FINE
    uneven, is_whole = uneven_uses(plan.tasks.uses), begin < end
    parts: list[tuple[int, Part]] = []
    for k in np.flatnonzero(np.isin(demand.task, list(uneven))).tolist():
        row = int(demand.task[k])
        use = uneven[row].get(plan.resources.id[demand.resource[k]])
        if isinstance(use, FixedWork):
            length = int(max(timeline.duration[row], timeline.work[row], 1))
            amount[k] = min(use.ticks * WHOLE * _FINE // length, MAX_AMOUNT * _FINE)
        elif isinstance(use, tuple):
            is_whole[k] = False
            parts += [(k, part) for part in use]
    found = np.array([np.arange(len(begin)), begin, end, amount])[:, is_whole]
    if parts:
        owner, after, length, held = np.array(
            [(k, x.after, x.length, x.amount) for k, x in parts]
        ).T
        rows = demand.task[owner]
        kept, *ends = part_spans(timeline, schedule.times[rows], rows, after, after + length)
        found = np.c_[
            found, np.array([owner[kept], *map(timeline.instant_at, ends), held[kept] * _FINE])
        ]
        found = found[:, np.argsort(found[0], kind="stable")]
    return tuple(found[:, found[3] > 0])


def _hundredths(fine: Ints) -> Ints:
    return -(-fine // _FINE)


def loads_of(schedule: Schedule, demand: Assignments) -> Loads:
    return summed(schedule, demand, bookings_of(schedule, demand))


def summed(schedule: Schedule, demand: Assignments, held: Bookings) -> Loads:
    instant, resource = np.r_[held.begin, held.end], np.tile(demand.resource[held.use], 2)
    first = instant.min(initial=0)
    place = resource * (instant.max(initial=0) - first + 1) + (instant - first)
    order = np.argsort(place)
    load = np.cumsum(np.r_[held.fine_amount, -held.fine_amount][order])
    is_last = np.diff(place[order], append=-1) != 0
    is_over = is_last & (load > schedule.plan.resources.capacity[resource[order]] * _FINE)
    overloads_before = np.empty_like(order)
    overloads_before[order] = np.cumsum(is_over) - is_over
    at_begin, at_end = overloads_before.reshape(2, -1)
    in_overload = np.zeros(len(demand.task), bool)
    in_overload[held.use[at_end > at_begin]] = True
    last, load, is_over = order[is_last], load[is_last], is_over[is_last]
    if held.resumes.any():
        resumes = held.resumes.astype(np.int64)
        paused = np.cumsum(np.r_[-resumes, np.roll(resumes, -1)][order])[is_last]
        is_over |= (load == 0) & (paused > 0) & np.roll(is_over, 1) & np.roll(is_over, -1)
    return Loads(resource[last], instant[last], _hundredths(load), is_over, in_overload)


def overloaded_tasks(schedule: Schedule) -> Flags | None:
    """Flag each task that is part of an overload, or return None if there is no overload."""
    uses, flags = Assignments.of(schedule.plan), np.zeros(len(schedule.times), bool)
    flags[uses.task[loads_of(schedule, uses).in_overload]] = True
    return flags if flags.any() else None


def overloads_of(schedule: Schedule, demand: Assignments) -> list[Overload]:
    held = bookings_of(schedule, demand)
    loads, resource = summed(schedule, demand, held), demand.resource[held.use]
    edges = np.flatnonzero(np.diff(loads.is_over, prepend=False))
    firsts, ends = edges[::2], edges[1::2]
    # A booking lies in the stretches from the first that ends after it begins, to before it ends.
    scale = np.unique(loads.instant)

    def place(resource: Ints, instants: Ints) -> Ints:
        return resource * len(scale) + scale.searchsorted(instants)

    places = place(loads.resource, loads.instant)
    booking, stretch = expanded(
        places[ends].searchsorted(place(resource, held.begin), "right"),
        places[firsts].searchsorted(place(resource, held.end)),
    )
    size = max(len(demand.task), 1)
    stretch, use = np.divmod(np.unique(stretch * size + held.use[booking]), size)
    tasks = np.split(demand.task[use], stretch.searchsorted(np.arange(1, len(firsts))))
    return [
        Overload(
            int(loads.resource[a]),
            int(loads.instant[a]),
            int(loads.instant[b]),
            int(loads.load[a:b].max()),
            own,
        )
        for a, b, own in zip(firsts.tolist(), ends.tolist(), tasks, strict=False)
    ]
