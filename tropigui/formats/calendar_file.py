"""A schedule as an iCalendar file, with an event for each task.

A calendar program updates the event that has the same UID and a lower SEQUENCE, and keeps any event
that a file merely leaves out. So an export cancels what is gone from the one that it replaces.
"""

from __future__ import annotations

import json
import re
import uuid
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import UTC, date, datetime, timedelta
from pathlib import Path
from typing import BinaryIO

import icalendar

from tropigui.formats import disk
from tropigui.formats.options import WriteOptions
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import resource_row, uses_text
from tropigui.plan.time.points import datetime_of
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import pausing
from tropigui.schedule.whole_days import has_times_of_day
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr, tr_n
from tropigui.version import __version__

_UID_SPACE = uuid.UUID("6f0c1f0e-5a0b-4c59-9d43-1b7e2a84c7d1")
_SEQUENCE_EPOCH = datetime(2025, 1, 1, tzinfo=UTC)
"""A later export must have a greater SEQUENCE, so it counts seconds, which must fit 31 bits."""
_SERIES, _CANCELLED = "x-tropigui-series", "CANCELLED"
_CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f\ud800-\udfff]")


def check_dated(plan: PlanData) -> None:
    if not plan.calendar:
        raise PlanError(tr("a calendar file needs dates: give the plan a calendar first"))


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    plan = schedule.plan
    check_dated(plan)
    title, rows, resource_id = plan.name or options.title, list(range(len(plan.tasks))), ""
    names = [title]
    if options.resource is not None:
        if (resource := resource_row(plan.resources, options.resource)) is None:
            raise PlanError(tr("no resource is called {name}", name=quoted(options.resource)))
        names.append(plan.resources.label(resource))
        resource_id = plan.resources.id[resource]
        rows = [row for row in rows if resource_id in dict(plan.tasks.uses[row])]
    owner = [plan.uid or options.uid, title]
    series, is_known = _uid(*owner, resource_id), any(owner)
    # With nothing else to tell two plans apart, their tasks' names must.
    uids = {k: _uid(series, plan.tasks.id[k], "" if is_known else plan.tasks.name[k]) for k in rows}
    gone = _gone(options.replaced, series, set(uids.values())) if is_known else []
    rows = [row for row in options.rows(plan).tolist() if row in uids]
    if not rows and not gone:
        if resource_id:
            raise PlanError(tr("no task to export uses {name}", name=quoted(names[-1])))
        raise PlanError(tr("a calendar file needs at least one task"))
    calendar, now = icalendar.Calendar(), datetime.now(UTC)
    calendar.add("version", "2.0")
    calendar.add("prodid", f"-//TropiGUI//TropiGUI {__version__}//EN")
    calendar.add(_SERIES, series)
    if any(names):
        calendar.add("x-wr-calname", _text(" – ".join(filter(None, names))))
    is_timed = has_times_of_day(schedule)
    sequence = max(int((now - _SEQUENCE_EPOCH).total_seconds()), 0)

    def add_event(uid: str, properties: Iterable[tuple[str, object]]) -> None:
        event = icalendar.Event()
        for name, value in (("uid", uid), ("dtstamp", now), ("sequence", sequence), *properties):
            event.add(name, value)
        calendar.add_component(event)

    for done, row in enumerate(rows):
        options.progress(done / len(rows))
        add_event(uids[row], (*_times(schedule, row, is_timed), *_texts(schedule, row)))
    for event in gone:
        add_event(str(event["uid"]), _cancelled(event))
    stream.write(calendar.to_ical())
    if not (count := sum(event.get("status") != _CANCELLED for event in gone)):
        return []
    return [
        tr_n(
            "{count:,} event of the earlier export is cancelled.",
            "{count:,} events of the earlier export are cancelled.",
            count,
        )
    ]


def _uid(*identity: str) -> str:
    return str(uuid.uuid5(_UID_SPACE, json.dumps(identity)))


def _gone(earlier: Path | None, series: str, present: set[str]) -> list[icalendar.Component]:
    """The events that an earlier export of this series has, and that are no longer `present`."""
    with suppress(PlanError, ValueError):  # A file that is missing or damaged has none.
        if earlier and series.encode() in (data := disk.read_bytes(earlier)):
            events = icalendar.Calendar.from_ical(data).walk("VEVENT")
            return [x for x in events if "uid" in x and x["uid"] not in present]
    return []


def _cancelled(event: icalendar.Component) -> Iterator[tuple[str, object]]:
    """Some programs show a cancelled event as any other, so its title says so too."""
    yield from ((name, event[name]) for name in ("dtstart", "dtend") if name in event)
    title = str(event.get("summary", ""))
    is_marked = event.get("status") == _CANCELLED
    yield "summary", _text(title if is_marked else tr("Cancelled: {task}", task=title))
    yield "status", _CANCELLED
    yield "transp", "TRANSPARENT"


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
