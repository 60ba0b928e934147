"""The texts on cards and links, and reading back the one that is typed on a link."""

from __future__ import annotations

import re
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

import numpy as np

from tropigui.plan.model import outline
from tropigui.plan.model.link_type import LinkType, local_link_types
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.date_text import month_names
from tropigui.plan.timeline import point_words
from tropigui.schedule import sentences
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.whole_days import has_times_of_day
from tropigui.support.translation import tr, tr_n
from tropigui.ui.document import fields
from tropigui.ui.graph.model.diagram import Diagram

_LINK_TEXT = re.compile(r"\s*(SS|SF|FS|FF)?(.*?)(?:\.\.(.*))?", re.IGNORECASE | re.DOTALL)
_MOST_LISTED = 10
_LONGEST_RESOURCE = 12


def field_caption(plan: PlanData, row: int, field: str) -> str:
    """Write the text of one of a card's cells. Dates are short; the editor has them whole."""
    value = int(getattr(plan.tasks, field)[row])
    if field == "duration" or value == points.ABSENT:
        return fields.to_text(plan, field, value)
    if not points.is_dated(value):
        return fields.to_text(plan, field, value) if plan.calendar else point_words(plan, value)
    when = points.date_of(value)
    return f"{short_date(when)} {when:%H:%M}" if isinstance(when, datetime) else short_date(when)


def short_date(when: date) -> str:
    return f"{when.day} {month_names()[when.month - 1]}"


def lag_text(plan: PlanData, row: int) -> str:
    """Write a link's lag as `2d`, or as `2d..5d` with a maximum lag."""
    lags = (fields.to_text(plan, key, getattr(plan.links, key)[row]) for key in ("lag", "max_lag"))
    return "..".join(filter(None, lags))


def task_count(count: int) -> str:
    one = tr("1 task")
    return one if count == 1 else tr_n("{count:,} task", "{count:,} tasks", count)


def arrow_caption(plan: PlanData, diagram: Diagram, arrow: int) -> str:
    if count := int(diagram.gathers[arrow]):
        many = tr_n("{count:,} link", "{count:,} links", count)
        return tr("1 link") if count == 1 else many
    links, row = plan.links, diagram.link_of[arrow]
    kind = local_link_types()[links.type[row]]
    bare = links.lag[row] == 0 and links.max_lag[row] == points.ABSENT
    if bare and links.type[row] == LinkType.FS and links.resource[row]:
        name = " ".join(_resource_name(plan, row).split())
        return name if len(name) <= _LONGEST_RESOURCE else name[: _LONGEST_RESOURCE - 1] + "…"
    least, _, most = lag_text(plan, row).replace("-", "−").partition("..")
    gap = "" if bare else f"{least} … {most}" if most else f"≥ {least}"
    return gap if links.type[row] == diagram.usual_type else f"{kind} {gap}".strip()


def usual_type_words(diagram: Diagram) -> str:
    """Say what an arrow without a type on it means."""
    return (
        tr("Arrows run from start to start"),
        tr("Arrows run from start to finish"),
        tr("Arrows run from finish to start"),
        tr("Arrows run from finish to finish"),
    )[diagram.usual_type]


def link_values(plan: PlanData, text: str) -> dict[str, Any]:
    """The columns that `2`, `2d..5d`, `FS 2d` or a caption as it is shown sets."""
    match = _LINK_TEXT.fullmatch(re.sub("≥|>=", "", re.sub(r"…|\.{3}", "..", text)))
    assert match, "every part is optional"
    typed = {"lag": match[2], "max_lag": match[3] or ""} | ({"type": match[1]} if match[1] else {})
    return {key: fields.from_text(plan, key, value) for key, value in typed.items()}


def task_details(plan: PlanData, row: int) -> str:
    tasks = plan.tasks
    lines = [tasks.label(row), f"{fields.title('id')}: {tasks.id[row]}"]
    lines.append(f"{fields.title('duration')}: {plan.units.words(tasks.duration[row])}")
    lines += fields.stated_lines(plan, row)
    return "\n".join(lines)


def phase_details(plan: PlanData, row: int) -> str:
    count = outline.gathered(plan, np.ones(len(plan.tasks), np.int64), np.add, 0)[row]
    lines = [plan.phases.paths[row], task_count(int(count)), plan.phases.notes[row]]
    return "\n".join(filter(None, lines))


def link_details(plan: PlanData, rows: list[int]) -> str:
    lines = []
    for row in rows[:_MOST_LISTED]:
        lines += sentences.link_limits(plan, row)
        if plan.links.ignored[row]:
            lines.append(tr("It is ignored, and binds nothing."))
        elif plan.links.resource[row]:
            text = tr("Levelling added it, for {resource_name}.")
            lines.append(text.format(resource_name=_resource_name(plan, row)))
    if len(rows) > _MOST_LISTED:
        text = tr("And {count:,} more.")
        lines.append(text.format(count=len(rows) - _MOST_LISTED))
    return "\n".join(lines)


def _resource_name(plan: PlanData, link: int) -> str:
    rows = np.flatnonzero(plan.resources.id == plan.links.resource[link])
    return plan.resources.label(rows[0]) if len(rows) else str(plan.links.resource[link])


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
            return tick + _dated(begin, finish, has_times_of_day(schedule))
        return tick + " – ".join(map(schedule.timeline.words, dict.fromkeys((begin, finish))))


def _dated(begin: int, finish: int, timed: bool) -> str:
    if begin < points.FIRST_WALL or finish > points.LAST_WALL:
        return ""
    start, end = points.datetime_of(begin), points.datetime_of(finish)
    last_day = points.datetime_of(max(finish - 1, begin))  # Midnight ends the day before.
    if start.date() == last_day.date():
        times = "–".join(dict.fromkeys(f"{when:%H:%M}" for when in (start, end)))
        return f"{short_date(start)} {times if timed else start.year}"
    if timed:
        return "–".join(f"{short_date(when)} {when:%H:%M}" for when in (start, end))
    if start.year != last_day.year:
        return " – ".join(f"{short_date(day)} {day.year}" for day in (start, last_day))
    if start.month == last_day.month:
        return f"{start.day}–{short_date(last_day)} {last_day.year}"
    return f"{short_date(start)} – {short_date(last_day)} {last_day.year}"
