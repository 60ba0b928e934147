"""A schedule as an iCalendar file, with an event for each task."""

from __future__ import annotations

import json
import re
import uuid
from collections.abc import Iterator
from datetime import UTC, date, datetime, timedelta
from typing import BinaryIO

import icalendar

from tropigui.formats.options import WriteOptions
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import resource_row, uses_text
from tropigui.plan.time.points import datetime_of
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import pausing
from tropigui.schedule.whole_days import has_times_of_day
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr
from tropigui.version import __version__

_UID_SPACE = uuid.UUID("6f0c1f0e-5a0b-4c59-9d43-1b7e2a84c7d1")
_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
"""A later export must have a greater SEQUENCE, so it counts seconds, which must fit 31 bits."""
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


def check_dated(plan: PlanData) -> None:
    if not plan.calendar:
        raise PlanError(tr("a calendar file needs dates: give the plan a calendar first"))


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    plan = schedule.plan
    check_dated(plan)
    rows, title = options.rows(plan).tolist(), plan.name or options.title
    names = [title]
    if options.resource is not None:
        if (resource := resource_row(plan.resources, options.resource)) is None:
            raise PlanError(tr("no resource is called {name}", name=quoted(options.resource)))
        names.append(plan.resources.label(resource))
        rows = [row for row in rows if plan.resources.id[resource] in dict(plan.tasks.uses[row])]
        if not rows:
            raise PlanError(tr("no task to export uses {name}", name=quoted(names[-1])))
    if not rows:
        raise PlanError(tr("a calendar file needs at least one task"))
    calendar, now = icalendar.Calendar(), datetime.now(UTC)
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//TropiGUI//TropiGUI {__version__}//EN")
    if any(names):
        calendar.add("x-wr-calname", _text(" – ".join(filter(None, names))))
    is_timed = has_times_of_day(schedule)
    for done, row in enumerate(rows):
        options.progress(done / len(rows))
        event = icalendar.Event()
        # With no title to tell two plans apart, their tasks' names must.
        identity = [title or plan.tasks.name[row], plan.tasks.id[row]]
        event.add("uid", str(uuid.uuid5(_UID_SPACE, json.dumps(identity))))
        event.add("dtstamp", now)
        event.add("sequence", max(int((now - _SEQUENCE_EPOCH).total_seconds()), 0))
        for name, value in (*_times(schedule, row, is_timed), *_texts(schedule, row)):
            event.add(name, value)
        calendar.add_component(event)
    stream.write(calendar.to_ical())
    return []


def _times(schedule: Schedule, row: int, is_timed: bool) -> Iterator[tuple[str, date | str]]:
    """Times float, as the plan's do: 08:00 is 08:00 wherever it is read."""
    begin, end = (int(ends[row]) for ends in schedule.bars)
    yield "dtstart", datetime_of(begin) if is_timed else datetime_of(begin).date()
    if begin == end:
        yield "transp", "TRANSPARENT"  # A milestone keeps nobody busy.
    elif is_timed:
        yield "dtend", datetime_of(end)
    elif (last := datetime_of(end - 1).date()) < date.max:
        yield "dtend", last + timedelta(days=1)


def _texts(schedule: Schedule, row: int) -> Iterator[tuple[str, icalendar.vText]]:
    plan, tasks = schedule.plan, schedule.plan.tasks
    yield "summary", _text(tasks.label(row))
    phase = plan.phases.paths[tasks.parent[row]]
    uses = uses_text(plan.resources, tasks.uses[row], units=plan.units)
    pause = pausing(schedule.timeline, row, int(schedule.times[row]))
    lines = [
        phase and tr("Phase: {phase}", phase=phase),
        uses and tr("Resources: {uses}", uses=uses),
        pause and tr("It {doing}", doing=pause),
        tasks.notes[row],
    ]
    if any(lines):
        yield "description", _text("\n".join(filter(None, lines)))


class _Text(icalendar.vText):
    """The library would write the `\\N` of a folder's name as a line break."""

    def to_ical(self) -> bytes:
        return b"\\\\".join(icalendar.vText(part).to_ical() for part in self.split("\\"))


def _text(text: str) -> icalendar.vText:
    return _Text(_CONTROLS.sub(" ", re.sub("\r\n?", "\n", text)))
