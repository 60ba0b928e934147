"""Writing MS Project XML, with the elements in the order in which MS Project writes them."""

from __future__ import annotations

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.options import WriteOptions
from tropigui.formats.planners.convert.stored_dates import calendar_of
from tropigui.formats.planners.msproject import markup
from tropigui.formats.planners.msproject import markup as codes
from tropigui.formats.planners.msproject.export import Export, restate
from tropigui.formats.planners.msproject.export_constraints import walls_of
from tropigui.formats.planners.msproject.markup import clock, duration, elements, line, moment
from tropigui.formats.planners.msproject.write_calendars import calendar_element
from tropigui.plan.model.fields import WHOLE
from tropigui.plan.model.outline import Members, by_end, free_id, gathered
from tropigui.plan.model.resources import Assignments, amount_number
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.time.units import MINUTE, is_elapsed, untagged
from tropigui.plan.timeline import EVERY, Spans
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

_ID_FIELD = 188743731
_IN_DAYS, _IN_ELAPSED_DAYS = 7, 8
_FIXED_DURATION = _WORK_RESOURCE = 1
_MOST_PERIODS = 5
_PIECE = 512


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    notes = Notes()
    writer = _ProjectXmlWriter(restate(schedule, options, notes), notes)
    for count, piece in enumerate(writer.pieces()):
        if count % _PIECE == 0:
            options.progress(0.2 + 0.8 * count / writer.size)
        stream.write(piece.encode())
    return list(notes.sentences())


class _ProjectXmlWriter:
    """Tasks and phases are named by their *ends*, as links name them."""

    def __init__(self, export: Export, notes: Notes) -> None:
        self._export, self._notes, self._timeline = export, notes, export.timeline
        self._plan = plan = export.timeline.plan
        ends = by_end(np.arange(len(plan.tasks)), ~np.arange(len(plan.phases)))
        depth = np.append(plan.phases.depth, -1)
        self._level = by_end(depth[plan.tasks.parent] + 2, plan.phases.depth + 1)
        self._order = ends[np.lexsort((self._level, Members(plan).first))]
        self._uid = np.empty(len(ends), np.int64)
        self._uid[self._order] = np.arange(1, len(ends) + 1)
        self._links = plan.links.take(np.argsort(self._uid[plan.links.target], kind="stable"))
        self._first_link = self._uid[self._links.target].searchsorted(np.arange(len(ends) + 2))
        self._bars = self._with_phases(export.bars)
        self._ticks = Spans(*map(export.timeline.ticks, self._bars))
        begin = export.timeline.times_at(export.bars.begin, EVERY)
        self._stop = self._stops(begin + export.done)
        self._calendar_uid = {"": -1} | {name: k for k, name in enumerate(plan.calendars, 2)}
        self._baselines = dict(self._numbered_baselines())
        self._demand = Assignments.of(plan)
        self.size = len(ends) + len(plan.resources) + len(self._demand.task) + 4

    def pieces(self) -> Iterator[str]:
        yield self._head()
        for end in self._order.tolist():
            fields = self._task(end) if end >= 0 else self._summary(end)
            yield f"<Task>{fields}\n{''.join(self._parts(end))}</Task>\n"
        yield "</Tasks>\n<Resources>\n"
        yield from map(self._resource, range(len(self._plan.resources)))
        yield "</Resources>\n<Assignments>\n"
        for uid, use in enumerate(zip(*(x.tolist() for x in self._demand), strict=True), 1):
            yield self._assignment(uid, *use)
        yield "</Assignments>\n</Project>\n"

    def _with_phases(self, spans: Spans) -> Spans:
        first = gathered(
            self._plan, np.where(spans.begin == ABSENT, OPEN, spans.begin), np.minimum, OPEN
        )
        last = gathered(self._plan, spans.end, np.maximum, ABSENT)
        return Spans(by_end(spans.begin, first), by_end(spans.end, last))

    def _stops(self, ticks: Ints) -> Ints:
        """When the work that is done ended."""
        timeline, bars = self._timeline, self._export.bars
        if timeline.clocks:
            walls = timeline.clocks.walls(timeline.clock, ticks, True)
        else:
            walls = timeline.position(ticks, True)
        return np.where(timeline.finished, bars.end, walls.clip(bars.begin, bars.end))

    def _numbered_baselines(self) -> Iterator[tuple[int, Spans]]:
        """The last one is the one that counts, which in MS Project is number 0."""
        plan, notes = self._plan, self._notes
        kept, dropped = plan.baselines[-codes.BASELINES :], plan.baselines[: -codes.BASELINES]
        change = tr(
            "MS Project has {baselines} baselines, so an older one was left out",
            baselines=codes.BASELINES,
        )
        notes.about(change, [baseline.name for baseline in dropped])
        for k, baseline in enumerate(kept[-1:] + kept[:-1]):
            dates, name = baseline.dates, codes.baseline_name(k)
            if baseline.name != name:
                notes.say(
                    tr(
                        "The baseline {name} is called {other_name}.",
                        name=quoted(baseline.name),
                        other_name=quoted(name),
                    )
                )
            start, finish = (
                plan.tasks.carried_from(dates, walls_of(self._timeline, typed, at_finish), ABSENT)
                for typed, at_finish in ((dates.start, False), (dates.finish, True))
            )
            yield k, self._with_phases(Spans(start, np.maximum(start, finish)))

    def _head(self) -> str:
        export, plan = self._export, self._plan
        usual = next(filter(None, calendar_of(plan).split_at_midnight.week))
        finish = moment(export.bars.end.max(initial=export.project_start))
        settings = elements(
            SaveVersion=14,
            Title=self._name(plan.name),
            ScheduleFromStart=1,
            StartDate=moment(export.project_start),
            FinishDate=finish,
            CurrencyCode="USD",  # The schema demands one, though there are no costs.
            CalendarUID=1,
            DefaultStartTime=clock(usual[0][0]),
            DefaultFinishTime=clock(usual[-1][1]),
            MinutesPerDay=round(plan.units.ticks_per("day") / MINUTE),
            MinutesPerWeek=round(plan.units.ticks_per("week") / MINUTE),
            StatusDate=moment(walls_of(self._timeline, np.array([plan.status_date]), False)[0]),
            ExtendedAttributes=line(
                "ExtendedAttribute", FieldID=_ID_FIELD, FieldName="Text1", Alias=codes.ID_ALIAS
            ),
            Calendars="".join(self._calendars()),
        )
        whole = line(
            "Task",
            UID=0,
            ID=0,
            Name=self._name(plan.name),
            OutlineLevel=0,
            Start=moment(export.bars.begin.min(initial=export.project_start)),
            Finish=finish,
            Summary=1,
            Deadline=moment(export.constraints.plan_deadline[0]),
        )
        return (
            '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
            f'<Project xmlns="{codes.NAMESPACE}">\n{settings}\n<Tasks>\n{whole}'
        )

    def _calendars(self) -> Iterator[str]:
        plan = self._plan
        every = {free_id("Standard", set(plan.calendars)): calendar_of(plan), **plan.calendars}
        for uid, (name, whole) in enumerate(every.items(), 1):
            calendar = whole.split_at_midnight
            if max(map(len, (*calendar.week, *calendar.exceptions.values()))) > _MOST_PERIODS:
                self._notes.say(
                    tr(
                        "MS Project shows only {limit} working periods in a day.",
                        limit=_MOST_PERIODS,
                    )
                )
            yield calendar_element(uid, self._name(name), calendar)

    def _row(self, end: int, is_manual: bool = False) -> str:
        table, row = self._plan.table_at(end)
        return elements(
            UID=self._uid[end],
            ID=self._uid[end],
            Name=self._name(table.label(row)),
            Active=1,
            Manual=int(is_manual),
            Type=_FIXED_DURATION,
            OutlineLevel=self._level[end],
            Start=moment(self._bars.begin[end]),
            Finish=moment(self._bars.end[end]),
        )

    def _summary(self, end: int) -> str:
        constraints = self._export.constraints
        earliest = moment(constraints.phase_start[~end])
        return self._row(end) + elements(
            Duration=duration(self._ticks.end[end] - self._ticks.begin[end]),
            DurationFormat=_IN_DAYS,
            Milestone=0,
            Summary=1,
            ConstraintType=codes.START_NO_EARLIER_THAN if earliest else codes.AS_SOON_AS_POSSIBLE,
            CalendarUID=-1,
            ConstraintDate=earliest,
            Deadline=moment(constraints.phase_deadline[~end]),
            Notes=self._remarks(end, self._plan.phases.notes[~end]),
        )

    def _task(self, row: int) -> str:
        export, timeline, tasks = self._export, self._timeline, self._plan.tasks
        done, work, constraints = int(export.done[row]), int(timeline.work[row]), export.constraints
        start, finish = moment(export.bars.begin[row]), moment(export.bars.end[row])
        length, is_manual = duration(done + work), constraints.is_manual[row]
        by_hand = elements(ManualStart=start, ManualFinish=finish, ManualDuration=length)
        return (
            self._row(row, is_manual)
            + elements(Duration=length)
            + (by_hand if is_manual else "")
            + elements(DurationFormat=_format(tasks.duration[row]))
            + self._stop_and_resume(row)
            + elements(
                Milestone=int(done + work == 0),
                Summary=0,
                PercentComplete=self._per_cent(row),
                ActualStart=start if timeline.started[row] else "",
                ActualFinish=finish if timeline.finished[row] else "",
                ActualDuration=duration(done),
                RemainingDuration=duration(work),
                ConstraintType=constraints.kind[row],
                CalendarUID=self._calendar_uid[tasks.calendar[row]],
                ConstraintDate=moment(constraints.date[row]),
                Deadline=moment(constraints.deadline[row]),
                IgnoreResourceCalendar=1 if tasks.calendar[row] else "",
                Notes=self._remarks(row, tasks.notes[row]),
            )
        )

    def _stop_and_resume(self, row: int) -> str:
        if not self._timeline.started[row]:
            return ""
        stop = self._stop[row]
        resume = stop if self._timeline.finished[row] else max(stop, self._export.resume[row])
        return elements(Stop=moment(stop), Resume=moment(resume))

    def _per_cent(self, row: int) -> int:
        if self._timeline.finished[row]:
            return 100
        done = int(self._export.done[row])
        return min(round(100 * done / (done + int(self._timeline.work[row]))), 99) if done else 0

    def _parts(self, end: int) -> Iterator[str]:
        links, uid = self._links, self._uid[end]
        for k in range(self._first_link[uid], self._first_link[uid + 1]):
            yield line(
                "PredecessorLink",
                PredecessorUID=self._uid[links.source[k]],
                Type=codes.LINK_TYPE_OF_CODE.index(links.type[k]),
                CrossProject=0,
                LinkLag=untagged(links.lag[k]) // codes.LAG_UNIT,
                LagFormat=_format(links.lag[k]),
            )
        yield line("ExtendedAttribute", FieldID=_ID_FIELD, Value=self._name(self._plan.id_at(end)))
        for number, (start, finish) in self._baselines.items():
            if finish[end] != ABSENT:
                dates = {"Start": moment(start[end]), "Finish": moment(finish[end])}
                yield line("Baseline", Number=number, **dates)

    def _resource(self, row: int) -> str:
        resources = self._plan.resources
        return line(
            "Resource",
            UID=row + 1,
            ID=row + 1,
            Name=self._name(resources.label(row)),
            Type=_WORK_RESOURCE,
            Code=self._name(resources.id[row]),
            MaxUnits=amount_number(resources.capacity[row]),
        )

    def _assignment(self, uid: int, task: int, resource: int, amount: int) -> str:
        timeline, bars = self._timeline, self._export.bars
        start, finish = moment(bars.begin[task]), moment(bars.end[task])
        done, work = (int(x[task]) * amount // WHOLE for x in (self._export.done, timeline.work))
        fields = elements(
            UID=uid,
            TaskUID=self._uid[task],
            ResourceUID=resource + 1,
            PercentWorkComplete=self._per_cent(task),
            ActualFinish=finish if timeline.finished[task] else "",
            ActualStart=start if timeline.started[task] else "",
            ActualWork=duration(done),
            Finish=finish,
            RemainingWork=duration(work),
            Start=start,
        )
        rest = elements(Units=amount_number(amount), Work=duration(done + work))
        return f"<Assignment>{fields}{self._stop_and_resume(task)}{rest}</Assignment>\n"

    def _remarks(self, end: int, own: str) -> str:
        remarks = filter(None, [own, *self._export.lost_links.get(end, ())])
        return markup.text("\n".join(remarks), self._notes)

    def _name(self, name: str) -> str:
        return markup.name(name, self._notes)


def _format(length: int) -> int:
    return _IN_ELAPSED_DAYS if is_elapsed(length) else _IN_DAYS
