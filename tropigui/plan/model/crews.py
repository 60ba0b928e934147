"""The working times that its resources impose on each task."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from tropigui.plan.model.columns import Texts
from tropigui.plan.model.fields import DayRanges, Resources, Tasks
from tropigui.plan.time.calendar import Calendar, common_week
from tropigui.plan.time.kinds import Flags, Ints, Lengths
from tropigui.plan.time.units import is_elapsed, untagged
from tropigui.support.frozen import frozen
from tropigui.support.memo import last_result

Availability = tuple[str, DayRanges]
"""A resource's calendar, or an empty text, and its days away."""
Crew = frozenset[Availability]


class Crews(NamedTuple):
    """The availabilities of each task's resources. Tasks with equal ones share a number."""

    of_task: Ints
    members: list[Crew]
    """By number. Crew 0 is empty."""

    def same_as(self, other: Crews) -> bool:
        if self.members is other.members or len(self.members) == len(other.members) == 1:
            return len(self.members) == 1 or np.array_equal(self.of_task, other.of_task)
        size = len(other.members)
        pairs = zip(*np.divmod(np.unique(self.of_task * size + other.of_task), size), strict=True)
        return all(self.members[a] == other.members[b] for a, b in pairs)


def timed_rows(resources: Resources) -> Ints:
    """The resources that limit when their tasks work."""
    rows = np.union1d(resources.rows_with("calendar"), resources.rows_with("away"))
    return np.compress(resources.material[rows] == "", rows)


def crews_of(tasks: Tasks, resources: Resources) -> Crews:
    """Milestones, elapsed tasks and those that ignore their resources' calendars get crew 0."""
    if not len(timed_rows(resources)) or not tasks.has("uses"):
        return _no_crews(len(tasks))
    follows = _is_worked(tasks.duration) | _is_worked(tasks.remaining)
    flags = _interned((follows & ~tasks.ignore_resource_calendars).tobytes())
    return _only(_crews_of_uses(tasks.uses, resources), flags)


@lru_cache(4)
def _no_crews(count: int) -> Crews:
    """One object for all plans of a size, so that the clocks outlast an edit."""
    return Crews(np.broadcast_to(np.array(0), count), [frozenset()])


@lru_cache(1)
def _interned(flags: bytes) -> bytes:
    """Equal flags become one object, so that the clocks outlast an edit of a duration."""
    return flags


@last_result
def _only(crews: Crews, flags: bytes) -> Crews:
    return Crews(frozen(crews.of_task * np.frombuffer(flags, bool)), crews.members)


def _is_worked(lengths: Lengths) -> Flags:
    worked: Flags = (untagged(lengths) > 0) & ~is_elapsed(lengths)
    return worked


@last_result
def _crews_of_uses(uses: Texts, resources: Resources) -> Crews:
    rows = timed_rows(resources)
    timed = dict(
        zip(
            resources.id[rows],
            zip(resources.calendar[rows], resources.away[rows], strict=True),
            strict=True,
        )
    )
    numbers: dict[Crew, int] = {frozenset(): 0}
    each = uses.tolist()
    number_of = {
        own: numbers.setdefault(frozenset([timed[x] for x, _ in own if x in timed]), len(numbers))
        for own in dict.fromkeys(each)
    }
    return Crews(np.fromiter(map(number_of.__getitem__, each), np.int64, len(each)), list(numbers))


def calendar_names(own: str, crew: Crew) -> frozenset[str]:
    """The calendars that must all work for a task to. An empty name is the plan's."""
    names = [name for name, _ in crew if name]
    return frozenset([own, *names] if own or not names else names)


def never_working(tasks: Tasks, crews: Crews, calendars: Mapping[str, Calendar]) -> Ints:
    """The tasks whose own and whose resources' calendars have no hour of the week in common."""

    @cache
    def is_never(own: str, number: int) -> bool:
        return share_no_hour(calendar_names(own, crews.members[number]))

    @cache
    def share_no_hour(names: frozenset[str]) -> bool:
        return len(names) > 1 and not any(common_week([calendars[name] for name in names]))

    rows = np.flatnonzero(crews.of_task)
    pairs = tasks.calendar[rows].tolist(), crews.of_task[rows].tolist()
    return np.compress(list(map(is_never, *pairs)), rows)
