"""Baselines: named copies of a schedule's dates. The last one is the one that is compared."""

from __future__ import annotations

from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.fields import BaselineDates
from tropigui.plan.model.outline import gathered
from tropigui.plan.model.plan_data import Baseline, PlanData
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Ints, Points
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.timeline import Spans, Timeline
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr


def title(plan: PlanData, number: int = -1) -> str:
    """Return a baseline's name, or a stand-in if the file gave it none."""
    place = number % len(plan.baselines) + 1
    return plan.baselines[number].name.strip() or _numbered(place)


def titles(plan: PlanData) -> list[str]:
    return [title(plan, number) for number in range(len(plan.baselines))]


def fresh_name(plan: PlanData, wanted: str = "") -> str:
    taken = titles(plan)
    if wanted:
        names = (wanted if k == 1 else f"{wanted} ({k})" for k in count(1))
    else:
        names = (_numbered(k) for k in count(len(taken) + 1))
    return next(name for name in names if name not in taken)


def number_of(plan: PlanData, name: str) -> int:
    if name not in (known := titles(plan)):
        listed = ", ".join(map(quoted, known)) or "none"
        raise PlanError(
            tr(
                "no baseline is called {name}: the plan has {listed}",
                name=quoted(name),
                listed=listed,
            )
        )
    return len(known) - 1 - known[::-1].index(name)


def with_baseline(
    plan: PlanData, name: str, ids: list[str], start: Points, finish: Points, cost: Any = ABSENT
) -> PlanData:
    """Add a baseline of these dates and costs. An id that no task has counts as a removed task."""
    dates = BaselineDates.of(
        len(ids), id=ids, start=start, finish=finish, cost=np.broadcast_to(cost, len(ids))
    )
    key_of = dict(zip(plan.tasks.id.tolist(), plan.tasks.key.tolist(), strict=True))
    keys = np.array(list(map(key_of.get, ids, dates.key.tolist())), np.int64)
    added = Baseline(checked_name(plan, name), replace(dates, key=keys))
    return set_settings(plan, baselines=(*plan.baselines, added))


def renamed(plan: PlanData, number: int, name: str) -> PlanData:
    if name.strip() == title(plan, number):
        return plan
    baselines = list(plan.baselines)
    baselines[number] = replace(baselines[number], name=checked_name(plan, name))
    return replace(plan, baselines=tuple(baselines))


def without(plan: PlanData, number: int) -> PlanData:
    baselines = list(plan.baselines)
    del baselines[number]
    return replace(plan, baselines=tuple(baselines))


def compared_with(plan: PlanData, number: int) -> PlanData:
    """Put a baseline last, so that the file, exports and scripts all compare with it."""
    chosen = replace(plan.baselines[number], name=title(plan, number))
    return replace(plan, baselines=(*without(plan, number).baselines, chosen))


def entry_bars(timeline: Timeline) -> Spans:
    """Where each entry of the compared baseline lies on the time axis, removed tasks' too."""
    dates = timeline.plan.baselines[-1].dates
    begin = _positions(timeline, dates.start, False)
    return Spans(begin, np.maximum(begin, _positions(timeline, dates.finish, True)))


def task_bars(timeline: Timeline) -> Spans:
    """Return where each task lies in the compared baseline, or `ABSENT`."""
    tasks, dates = timeline.plan.tasks, timeline.plan.baselines[-1].dates
    return Spans(*(tasks.carried_from(dates, ends, ABSENT) for ends in entry_bars(timeline)))


def phase_bars(plan: PlanData, of_tasks: Spans) -> Spans:
    """Return where each phase lies in the baseline, or `ABSENT` if none of its tasks is in it."""
    begin = np.where(of_tasks.begin == ABSENT, OPEN, of_tasks.begin)
    begin = gathered(plan, begin, np.minimum, OPEN)
    end = gathered(plan, of_tasks.end, np.maximum, ABSENT)
    return Spans(np.where(begin == OPEN, ABSENT, begin), end)


def _positions(timeline: Timeline, typed: Points, at_finish: bool) -> Ints:
    found = points.walls(typed)
    if (rough := ~points.is_dated(typed) | points.is_whole_day(typed)).any():
        found[rough] = timeline.position(timeline.point_ticks(typed[rough], at_finish), at_finish)
    return found


def _numbered(place: int) -> str:
    return tr("Baseline {place}", place=place)


def checked_name(plan: PlanData, name: str) -> str:
    if not (name := name.strip()):
        raise PlanError(tr("a baseline needs a name"))
    if name in titles(plan):
        cause = tr("another baseline is called {name}")
        raise PlanError(cause.format(name=quoted(name)))
    return name
