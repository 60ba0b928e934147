"""What a chart shows, as arrays by task row.

Places on the time axis are the timeline's positions.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from PySide6.QtGui import QColor

from tropigui.analysis.link_slack import critical_links
from tropigui.analysis.risk.outlook import Outlook
from tropigui.columns.categories import Categories, categories, commonest
from tropigui.columns.cells import TaskTexts
from tropigui.columns.computed import CRITICALITY
from tropigui.columns.table import columns_of
from tropigui.plan.edits import baselines
from tropigui.plan.model import outline
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, SOONEST
from tropigui.plan.time.units import MINUTE
from tropigui.plan.timeline import Spans, Timeline
from tropigui.schedule.objectives import OBJECTIVES, has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import tr
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.document.rows.arrangement import Rows
from tropigui.ui.document.selection import Selection, chain_leads
from tropigui.ui.theme import LIGHT, Colors

# Far from orange and teal, and apart for the commoner kinds of colour blindness.
_ON_LIGHT = ["2563c9", "5f6b85", "8440c9", "c2357f", "0e8fb0", "6f7d12", "7a4e2d", "3b3f99"]
_ON_DARK = ["5d9cf5", "a9b6d1", "c08cf5", "f07ab5", "5fd0ec", "b5c44a", "c49a76", "9a9df0"]
COLOR_COUNT = len(_ON_LIGHT)
_PINK = 3
_BAND_EDGES = (0.2, 0.8)
_RUNS_IN_VIEW = 0.999


@dataclass(frozen=True)
class Look:
    label_by: str = "name"
    """Any field of `TaskTexts`."""
    color_by: str = ""
    """One of `CATEGORY_FIELDS`, an own column, or `CRITICALITY`."""
    shows_levelling: bool = True
    shows_risk: bool = False
    """Whether the bars have whiskers, and the axis reaches the late runs."""


def category_color(colors: Colors, names: tuple[str, ...], index: int) -> QColor:
    palette = _ON_LIGHT if colors is LIGHT else _ON_DARK
    if names == _criticality_bands():
        return (colors.accent, QColor("#" + palette[_PINK]), colors.critical)[index]
    return QColor("#" + palette[index % COLOR_COUNT]) if names[index] else colors.quiet


def _criticality_bands() -> tuple[str, ...]:
    return tr("Criticality under 20%"), tr("20% to 80%"), tr("80% or more")


_FAR = 2**62


def spans_by_group(begin: Ints, end: Ints, group: Ints, count: int) -> Spans:
    """From each group's first `begin` to its last `end`. Group -1 is left out."""
    first, last = np.full(count + 1, _FAR), np.full(count + 1, -_FAR)
    np.minimum.at(first, group, begin)
    np.maximum.at(last, group, end)
    return Spans(first[:-1], last[:-1])


@dataclass(frozen=True, eq=False)
class MarkedItems:
    """Some tasks, phases and links that stand out."""

    ends: Flags
    """By a task's row, or `~row` for a phase."""
    links: Ints

    @classmethod
    def of(cls, plan: PlanData, selection: Selection) -> MarkedItems | None:
        if not selection:
            return None
        tasks = np.isin(plan.tasks.key, selection.tasks)
        phases = np.isin(plan.phases.key, selection.phases)
        return cls(outline.by_end(tasks, phases), selection.link_rows(plan))


@dataclass(frozen=True, eq=False)
class ChartMarks:
    selected: MarkedItems | None = None
    highlighted: MarkedItems | None = None
    conflicting: MarkedItems | None = None


class Room:
    """The tasks' optimal ranges and windows, which neither the slider nor a hold changes."""

    def __init__(self, schedule: Schedule) -> None:
        optimum, timeline = schedule.optimum, schedule.timeline
        self.range = Spans(
            timeline.spans(optimum.earliest).begin, timeline.spans(optimum.latest).end
        )
        self.window = _windows(timeline)
        """Where each of the tasks' `WINDOW_FIELDS` was typed to lie, or `ABSENT`."""
        self.deadline = _deadline(schedule)
        self.critical = optimum.critical
        self._schedule = schedule
        self.has_spread, self.chain_leads = has_spread(schedule.plan), chain_leads(schedule.plan)
        forcing = Selection.marked_in(schedule) if self.has_spread else Selection()
        self.chain = MarkedItems.of(schedule.plan, forcing)
        """What forces θ, where that is a spread."""
        self.workday = _workday(timeline)
        self.group_names, group = optimum.groups
        self.group: Ints | None = group if self.group_names else None

    @cached_property
    def critical_links(self) -> Ints:
        return critical_links(self._schedule)

    @cached_property
    def extent(self) -> tuple[int, int]:
        """What is worth seeing: every optimal range, and those bounds that are not far off."""
        first, last = int(self.range.begin.min()), int(self.range.end.max())
        reach = (last - first) // 2
        bounds = np.concatenate([*self.window.values(), [self.deadline]])
        near = bounds[(first - reach <= bounds) & (bounds <= last + reach)]
        return int(near.min(initial=first)), int(near.max(initial=last))


@dataclass(frozen=True, eq=False)
class Chart:
    """A schedule of at least one task, ready to paint."""

    schedule: Schedule
    rows: Rows
    room: Room
    marks: ChartMarks = ChartMarks()
    look: Look = field(default_factory=Look)
    colors: Categories | None = None
    """The `coloring` that `look` asks for."""
    outlook: Outlook | None = None
    """With the rows of `schedule`, though it may be of an older one."""

    @property
    def whiskers(self) -> Ints | None:
        """Each task's 80% finish, if the bars show it."""
        return self.outlook.p80 if self.outlook and self.look.shows_risk else None

    @property
    def plan(self) -> PlanData:
        return self.schedule.plan

    @property
    def timeline(self) -> Timeline:
        return self.schedule.timeline

    @property
    def bars(self) -> Spans:
        return self.schedule.bars

    @cached_property
    def bands(self) -> Spans:
        """What θ measures in each sync group or, without groups, once for all tasks."""
        objective, room = OBJECTIVES[self.plan.objective], self.room
        if objective.is_custom:
            return self._custom_band()
        first = self.bars.end if objective.from_finish else self.bars.begin
        last = self.bars.end if objective.to_finish else self.bars.begin
        if room.group is not None:
            return spans_by_group(first, last, room.group, len(room.group_names))

        return Spans(first.min(keepdims=True), last.max(keepdims=True))

    def _custom_band(self) -> Spans:
        """As long as θ, from the start of the task in a row of A that attains it."""
        optimum = self.schedule.optimum
        start = self.schedule.start[optimum.chain.head[:1]]
        ends = start + min(optimum.theta, 0), start + max(optimum.theta, 0)
        return Spans(self.timeline.position(ends[0]), self.timeline.position(ends[1]))

    @cached_property
    def binding_band(self) -> int:
        """The index of a band that is as long as θ."""
        begin, end = map(self.timeline.ticks, self.bands)
        return int((end - begin).argmax())

    @cached_property
    def texts(self) -> TaskTexts:
        return TaskTexts(self.plan, self.schedule, decimal_mark(), self.outlook)

    @cached_property
    def summary_bars(self) -> Spans:
        """The bars of the phases, and then of the group headings."""
        if not self.rows.headings:
            return self.schedule.phase_bars
        (begin, end), (task, group) = self.bars, self.rows.members
        groups = spans_by_group(begin[task], end[task], group, len(self.rows.headings))
        return Spans(*map(np.append, self.schedule.phase_bars, groups))

    def has_dates(self, summary: int) -> bool:
        """A summary has none while all of its tasks are newer than the schedule."""
        return bool(self.summary_bars.begin[summary] <= self.summary_bars.end[summary])

    @cached_property
    def baseline_bars(self) -> Spans:
        """The baseline's bars, indexed by end, with `ABSENT` for what it lacks."""
        of_tasks = baselines.task_bars(self.timeline)
        return Spans(*map(outline.by_end, of_tasks, baselines.phase_bars(self.plan, of_tasks)))

    @cached_property
    def is_end(self) -> Flags:
        """For each line, whether it has a task or a phase."""
        return self.rows.row_at >= -len(self.plan.phases)

    def summary_tasks(self, summary: int) -> Ints:
        heading = self.rows.heading(~summary)
        if heading is None:
            return outline.Members(self.plan)[~summary]
        return np.extract(self.rows.members.group == heading, self.rows.members.task)

    def spans_of(self, rows: Ints) -> Spans:
        """The bars of tasks and, for `~k`, of summaries."""
        spans, summaries = Spans(*(ends[rows.clip(0)] for ends in self.bars)), rows < 0
        if summaries.any():
            for found, ends in zip(spans, self.summary_bars, strict=True):
                found[summaries] = ends[~rows[summaries]]
        return spans

    def is_milestone(self, rows: Ints) -> Flags:
        flags: Flags = (rows >= 0) & (self.plan.tasks.duration[rows.clip(0)] == 0)
        return flags

    @property
    def extent(self) -> tuple[int, int]:
        first, last = self.room.extent
        if self.plan.baselines:
            begin, end = self.baseline_bars
            first, last = int(begin[begin != ABSENT].min(initial=first)), int(end.max(initial=last))
        if OBJECTIVES[self.plan.objective].from_origin:
            first = min(first, int(self.timeline.position(np.zeros(1, np.int64))[0]))
        if self.outlook and self.look.shows_risk:
            late = self.outlook.percentile(_RUNS_IN_VIEW)
            last = max(last, int(self.outlook.schedule.timeline.instant_position(late, True)))
        return first, last


def coloring(plan: PlanData, look: Look, outlook: Outlook | None) -> Categories | None:
    if look.color_by == CRITICALITY:
        if outlook is None:
            return None
        return Categories(_criticality_bands(), np.digitize(outlook.criticality, _BAND_EDGES))
    if look.color_by not in columns_of(plan):
        return None
    found = categories(plan, look.color_by, decimal_mark())
    # Phases follow one another, so their colours can come round again.
    return found if look.color_by == "parent" else commonest(found, COLOR_COUNT)


def _workday(timeline: Timeline) -> tuple[int, int] | None:
    """The part of a day that stands for all of it. Another shift, such as nights, widens it."""
    if not timeline.plan.calendar:
        return None
    first, last = _hours(timeline.plan.calendar)
    for begin, end in map(_hours, timeline.clocks.calendars[2:] if timeline.clocks else ()):
        if 2 * (min(end, last) - max(begin, first)) < end - begin:
            first, last = min(first, begin), max(last, end)
    return first, last


def _hours(calendar: Calendar) -> tuple[int, int]:
    days = [hours for hours in calendar.split_at_midnight.week if hours] or [((0, 24 * 60),)]
    return min(day[0][0] for day in days) * MINUTE, max(day[-1][1] for day in days) * MINUTE


def _windows(timeline: Timeline) -> dict[str, Ints]:
    found = {}
    for name in WINDOW_FIELDS:
        ticks, at_finish = timeline.bounds.ticks[name], FIELDS[name].at_finish
        if len(rows := np.flatnonzero((ticks != ABSENT) & ~timeline.started)):
            times_for = timeline.least_times if is_lower_bound(name) else timeline.greatest_times
            found[name] = np.full(len(ticks), ABSENT)
            spans = timeline.spans(times_for(ticks[rows], rows, at_finish), rows)
            found[name][rows] = spans[at_finish]
    return found


def is_lower_bound(window_field: str) -> bool:
    return window_field in WINDOW_FIELDS[::2]


def _deadline(schedule: Schedule) -> int:
    is_soonest = schedule.plan.deadline == SOONEST
    instant = (
        schedule.optimum.soonest if is_soonest else schedule.timeline.bounds.ticks["deadline"][0]
    )
    return ABSENT if instant == ABSENT else int(schedule.timeline.instant_position(instant, True))
