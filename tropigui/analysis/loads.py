"""How much of each resource a schedule uses, and where that is more than there is."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.plan.model.resources import Assignments
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.schedule.schedule import Schedule


@dataclass(frozen=True)
class Overload:
    """One unbroken stretch, between two instants, with its peak load and every task in it."""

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
    in_overload: Flags
    """For each use, whether it is held at some time at which its resource is overloaded."""


def held_between(schedule: Schedule, demand: Assignments) -> tuple[Ints, Ints]:
    """The instants between which each use is held: the work that is still to do."""
    rows, timeline = demand.task, schedule.timeline
    times = schedule.times[rows]
    return timeline.instants(times, rows, False), timeline.instants(times, rows, True)


def loads_of(schedule: Schedule, demand: Assignments) -> Loads:
    instant, resource = np.concatenate(held_between(schedule, demand)), np.tile(demand.resource, 2)
    first = instant.min(initial=0)
    place = resource * (instant.max(initial=0) - first + 1) + (instant - first)
    order = np.argsort(place)
    load = np.cumsum(np.concatenate([demand.amount, -demand.amount])[order])
    is_last = np.diff(place[order], append=-1) != 0
    is_over = is_last & (load > schedule.plan.resources.capacity[resource[order]])
    overloads_before = np.empty_like(order)
    overloads_before[order] = np.cumsum(is_over) - is_over
    at_begin, at_end = overloads_before.reshape(2, -1)
    in_overload, last = (at_end > at_begin) & (demand.amount > 0), order[is_last]
    return Loads(resource[last], instant[last], load[is_last], is_over[is_last], in_overload)


def overloaded_tasks(schedule: Schedule) -> Flags | None:
    """Flag each task that is part of an overload, or return None if there is no overload."""
    uses, flags = Assignments.of(schedule.plan), np.zeros(len(schedule.times), bool)
    flags[uses.task[loads_of(schedule, uses).in_overload]] = True
    return flags if flags.any() else None


def overloads_of(schedule: Schedule, demand: Assignments) -> list[Overload]:
    loads, (begin, end) = loads_of(schedule, demand), held_between(schedule, demand)
    edges = np.flatnonzero(np.diff(loads.is_over, prepend=False))
    firsts, ends = edges[::2], edges[1::2]
    # A use lies in the stretches from the first that ends after it begins, to before it ends.
    scale = np.unique(loads.instant)

    def place(resource: Ints, instants: Ints) -> Ints:
        return resource * len(scale) + scale.searchsorted(instants)

    places = place(loads.resource, loads.instant)
    first = places[ends].searchsorted(place(demand.resource, begin), "right")
    count = (places[firsts].searchsorted(place(demand.resource, end)) - first).clip(0)
    count *= (begin < end) & (demand.amount > 0)
    use = np.repeat(np.arange(len(count)), count)
    stretch = first[use] + np.arange(len(use)) - (np.cumsum(count) - count)[use]
    order = np.argsort(stretch, kind="stable")
    tasks = np.split(
        demand.task[use[order]], stretch[order].searchsorted(np.arange(1, len(firsts)))
    )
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
