"""When each task and phase is scheduled, in the few words that fit a card."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.plan.data import PlanData
from tropigui.plan.time import points
from tropigui.schedule.choice import Schedule
from tropigui.ui.graph.captions import short_date


@dataclass(frozen=True, eq=False)
class CardDates:
    schedule: Schedule | None = None
    outdated: bool = False

    def text(self, plan: PlanData, end: int) -> str:
        """Word the dates of a task or phase of `plan`, which may be newer than the schedule's."""
        if not (schedule := self.schedule):
            return ""
        table, own = plan.table_at(end)
        solved = schedule.plan.table_at(end)[0]
        row = own if solved.key is table.key else solved.row_of(table.key[own])
        if row is None:
            return ""
        begin, finish = (
            int(at[row]) for at in (schedule.bars if end >= 0 else schedule.phase_bars)
        )
        tick = "✓ " if end >= 0 and schedule.timeline.finished[row] else ""
        if schedule.timeline.is_dated:
            return tick + _dated(begin, finish, schedule.plan.units.unit in ("minute", "hour"))
        return tick + " – ".join(map(schedule.timeline.words, dict.fromkeys((begin, finish))))


def _dated(begin: int, finish: int, timed: bool) -> str:
    if begin < points.FIRST_WALL or finish > points.LAST_WALL:
        return ""
    start, end = points.datetime_of(begin), points.datetime_of(finish)
    last_day = points.datetime_of(max(finish - 1, begin))  # Midnight ends the day before.
    if start.date() == last_day.date():
        times = "–".join(dict.fromkeys(f"{when:%H:%M}" for when in (start, end)))
        return f"{short_date(start)} {times if timed else start.year}"
    if start.year != last_day.year:
        return " – ".join(f"{short_date(day)} {day.year}" for day in (start, last_day))
    if start.month == last_day.month:
        return f"{start.day}–{short_date(last_day)} {last_day.year}"
    return f"{short_date(start)} – {short_date(last_day)} {last_day.year}"
