"""A whole plan as MS Project XML."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.stored_dates import calendar_of
from tropigui.formats.planners.exporting.bookings import Booking, Bookings
from tropigui.formats.planners.exporting.constraints import (
    AS_SOON_AS_POSSIBLE,
    FINISH_NO_EARLIER_THAN,
    MUST_START_ON,
    START_NO_EARLIER_THAN,
    walls_of,
)
from tropigui.formats.planners.exporting.numbering import Numbering
from tropigui.formats.planners.exporting.restate import Export
from tropigui.formats.planners.msproject import markup
from tropigui.formats.planners.msproject import markup as codes
from tropigui.formats.planners.msproject.markup import (
    clock,
    duration,
    elements,
    hundredths,
    in_order,
    line,
    moment,
)
from tropigui.formats.planners.msproject.writing.calendars import (
    LONGEST_NAME,
    calendar_element,
    personal_calendar,
)
from tropigui.formats.planners.msproject.writing.columns import ColumnFields
from tropigui.formats.planners.msproject.writing.resources import (
    booking_fields,
    cost_fields,
    resource_fields,
    resource_name,
    timephased_work,
    work_fields,
)
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import MONEY
from tropigui.plan.model.outline import Members, by_end, free_id, gathered
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.time.units import MINUTE, is_elapsed, untagged
from tropigui.plan.timeline import EVERY, Spans
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

_FIXED_DURATION, _PRORATED, _WORK_IN_HOURS = 1, 3, 2
_MOST_PERIODS = 5


class ProjectXml:
    """Tasks and phases are named by their *ends*, as links name them."""

    def __init__(
        self, export: Export, notes: Notes, numbering: Numbering, columns: ColumnFields
    ) -> None:
        self._numbering, self._columns = numbering, columns
        self._export, self._notes, self._timeline = export, notes, export.timeline
        self._plan = plan = export.timeline.plan
        ends = by_end(np.arange(len(plan.tasks)), ~np.arange(len(plan.phases)))
        depth = np.append(plan.phases.depth, -1)
        self._level = by_end(depth[plan.tasks.parent] + 2, plan.phases.depth + 1)
        self._order = ends[np.lexsort((self._level, Members(plan).first))]
        self._number = np.empty(len(ends), np.int64)
        self._number[self._order] = np.arange(1, len(ends) + 1)
        count = len(plan.tasks)
        listed = np.where(self._order < 0, count + ~self._order, self._order).tolist()
        self.ids = numbering.of_rows("Task", plan.tasks, plan.phases, order=listed)
        """The unique ids of the tasks, and then of the phases."""
        uids = np.array([markup.text(uid, notes) for uid in self.ids], object)
        self._uid = by_end(uids[:count], uids[count:])
        self._resource_uid = [
            markup.text(x, notes) for x in numbering.of_rows("Resource", plan.resources)
        ]
        self._links = plan.links.take(np.argsort(self._number[plan.links.target], kind="stable"))
        self._first_link = self._number[self._links.target].searchsorted(np.arange(len(ends) + 2))
        self._bars = self._with_phases(export.bars)
        self._ticks = Spans(*map(export.timeline.ticks, self._bars))
        begin = export.timeline.times_at(export.bars.begin, EVERY)
        self._stop = self._stops(begin + export.done)
        self._pauses = export.timeline.started & ~export.timeline.finished
        self._pauses &= export.timeline.times_at(export.resume, EVERY) > begin + export.done
        self._calendar_uid = {
            x: markup.text(numbering.id_of("Calendar", x), notes) for x in ("", *plan.calendars)
        }
        self._baselines = dict(self._numbered_baselines())
        self._baseline_ticks = {
            k: [export.timeline.ticks(np.where(spans.end == ABSENT, 0, x)) for x in spans]
            for k, (spans, _) in self._baselines.items()
        }
        self._bookings = booked = Bookings(export)
        self._totals = [
            self._summed(x)
            for x in (
                booked.work,
                booked.work * booked.share_done,
                booked.spent,
                booked.cost - booked.spent,
            )
        ]
        people = plan.resources.take(plan.resources.material == "")
        self._calendar_of = dict(zip(people.id.tolist(), people.calendar.tolist(), strict=True))
        self.size = len(ends) + len(plan.resources) + len(booked) + 4

    def pieces(self) -> Iterator[str]:
        yield self._head()
        place: list[int] = []
        for end in self._order.tolist():
            level = int(self._level[end])
            place = [*place[: level - 1], [*place, 0][level - 1] + 1]
            fields = self._row(end) | (self._task(end) if end >= 0 else self._summary(end))
            fields["OutlineNumber"] = ".".join(map(str, place))
            yield f"<Task>{in_order('Task', fields)}\n{''.join(self._parts(end))}</Task>\n"
        yield "</Tasks>\n<Resources>\n"
        yield from map(self._resource, range(len(self._plan.resources)))
        yield "</Resources>\n<Assignments>\n"
        yield from self._assignments()
        yield "</Assignments>\n</Project>\n"

    def _summed(self, of_tasks: Floats) -> Floats:
        found: Floats = by_end(of_tasks, gathered(self._plan, of_tasks, np.add, 0.0))
        return found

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

    def _numbered_baselines(self) -> Iterator[tuple[int, tuple[Spans, Floats]]]:
        """The last one is the one that counts, which in MS Project is number 0."""
        plan, notes = self._plan, self._notes
        kept, dropped = plan.baselines[-codes.BASELINES :], plan.baselines[: -codes.BASELINES]
        change = tr(
            "MS Project has {baselines} baselines, so an older one was left out",
            baselines=codes.BASELINES,
        )
        notes.about(change, [baseline.name for baseline in dropped])
        number_of = {codes.baseline_name(k): k for k in range(codes.BASELINES)}
        numbers = [number_of.get(baseline.name, -1) for baseline in kept]
        if -1 in numbers or 0 in numbers[:-1] or not (self._numbering.returns or 0 in numbers):
            numbers = [*range(1, len(kept)), 0][: len(kept)]
        for k, baseline in sorted(zip(numbers, kept, strict=True), key=lambda pair: pair[0]):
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
            cost = plan.tasks.carried_from(dates, dates.cost.clip(0) / MONEY, 0)
            yield (
                k,
                (self._with_phases(Spans(start, np.maximum(start, finish))), self._summed(cost)),
            )

    def _head(self) -> str:
        export, plan = self._export, self._plan
        usual = next(filter(None, calendar_of(plan).split_at_midnight.week))
        finish = moment(export.bars.end.max(initial=export.project_start))
        settings = elements(
            SaveVersion=14,
            Name=self._name(plan.name),
            Title=self._name(plan.name),
            ScheduleFromStart=1,
            StartDate=moment(export.project_start),
            FinishDate=finish,
            CurrencyCode=self._name(plan.currency) or "USD",  # The schema demands one.
            CalendarUID=self._calendar_uid[""],
            DefaultStartTime=clock(usual[0][0]),
            DefaultFinishTime=clock(usual[-1][1]),
            MinutesPerDay=round(plan.units.ticks_per("day") / MINUTE),
            MinutesPerWeek=round(plan.units.ticks_per("week") / MINUTE),
            DurationFormat=codes.IN_DAYS,
            WorkFormat=_WORK_IN_HOURS,
            EditableActualCosts=1 if plan.tasks.has("actual_cost") else "",  # Or it works them out.
            SplitsInProgressTasks=1,  # Or remaining work cannot resume after a pause.
            StatusDate=moment(walls_of(self._timeline, np.array([plan.status_date]), False)[0]),
            ExtendedAttributes="".join(self._columns.definitions()),
            Calendars="".join(self._calendars()),
        )
        first = export.bars.begin.min(initial=export.project_start)
        ticks = self._timeline.ticks(np.array([first, export.bars.end.max(initial=first)]))
        whole = line(
            "Task",
            UID=0,
            ID=0,
            Name=self._name(plan.name),
            OutlineLevel=0,
            Start=moment(first),
            Finish=finish,
            Duration=duration(ticks[1] - ticks[0]),
            DurationFormat=codes.IN_DAYS,
            Summary=1,
            Deadline=moment(export.constraints.plan_deadline[0]),
        )
        return f'{codes.PROLOGUE}<Project xmlns="{codes.NAMESPACE}">\n{settings}\n<Tasks>\n{whole}'

    def _calendars(self) -> Iterator[str]:
        plan = self._plan
        every = {"": calendar_of(plan), **plan.calendars}
        taken: set[str] = set()
        for key, whole in every.items():
            name = key or free_id("Standard", set(plan.calendars))
            if len(name) > LONGEST_NAME:
                change = tr("A name or id was cut to {limit} characters", limit=LONGEST_NAME)
                self._notes.about(change, [name])
                name = name[: LONGEST_NAME - 8] + "…"
            calendar = whole.split_at_midnight
            if max(map(len, (*calendar.week, *calendar.exceptions.values()))) > _MOST_PERIODS:
                self._notes.say(
                    tr(
                        "MS Project shows only {limit} working periods in a day.",
                        limit=_MOST_PERIODS,
                    )
                )
            name = markup.name(free_id(name, taken), self._notes, LONGEST_NAME)
            yield calendar_element(self._calendar_uid[key], name, calendar)
        resources = plan.resources
        for row in np.flatnonzero(resources.material == "").tolist():
            name = markup.name(resource_name(resources.label(row), Notes()), Notes(), LONGEST_NAME)
            base = self._calendar_uid[resources.calendar[row]]
            yield personal_calendar(self._personal_uid(row), name, base, resources.away[row])

    def _personal_uid(self, resource: int) -> str:
        return self._numbering.id_of("Calendar", ("of", self._resource_uid[resource]))

    def _row(self, end: int) -> dict[str, object]:
        table, row = self._plan.table_at(end)
        work, done, spent, to_spend = (float(totals[end]) for totals in self._totals)
        return {
            "UID": self._uid[end],
            "ID": self._number[end],
            "Name": self._name(table.label(row)),
            "Active": 1,
            "Manual": 0,
            "Type": _FIXED_DURATION,
            "EffortDriven": 0,
            "Estimated": 0,
            "FixedCostAccrual": _PRORATED,
            "WBS": self._columns.wbs(table.values[row]),
            "OutlineLevel": self._level[end],
            "Start": moment(self._bars.begin[end]),
            "Finish": moment(self._bars.end[end]),
            **work_fields(work, done),
            **cost_fields(spent, to_spend),
        }

    def _summary(self, end: int) -> dict[str, object]:
        constraints = self._export.constraints
        earliest = moment(constraints.phase_start[~end])
        return {
            "Duration": duration(self._ticks.end[end] - self._ticks.begin[end]),
            "DurationFormat": codes.IN_DAYS,
            "Milestone": 0,
            "Summary": 1,
            "ConstraintType": START_NO_EARLIER_THAN if earliest else AS_SOON_AS_POSSIBLE,
            "CalendarUID": -1,
            "ConstraintDate": earliest,
            "Deadline": moment(constraints.phase_deadline[~end]),
            "Notes": self._remarks(end, self._plan.phases.notes[~end]),
        }

    def _task(self, row: int) -> dict[str, object]:
        export, timeline, tasks = self._export, self._timeline, self._plan.tasks
        done, work, constraints = int(export.done[row]), int(timeline.work[row]), export.constraints
        start, finish = moment(export.bars.begin[row]), moment(export.bars.end[row])
        fields = self._progress(row) | self._own_calendar(row)
        fields |= {
            "Duration": duration(done + work),
            "DurationFormat": _format(tasks.duration[row]),
            "Milestone": int(done + work == 0),
            "Summary": 0,
            "FixedCost": hundredths(tasks.fixed_cost[row] / MONEY),
            "PercentComplete": self._per_cent(row),
            "ActualDuration": duration(done),
            "RemainingDuration": duration(work),
            "ConstraintType": constraints.kind[row],
            "ConstraintDate": moment(constraints.date[row]),
            "Deadline": moment(constraints.deadline[row]),
            "Notes": self._remarks(row, tasks.notes[row]),
        }
        # ProjectLibre ignores a manual task's dates and a resume date, so constraints hold them.
        if constraints.is_manual[row]:
            fields |= {"Manual": 1, "ManualStart": start, "ManualFinish": finish}
            fields |= {"ManualDuration": fields["Duration"]}
            fields |= {"ConstraintType": MUST_START_ON, "ConstraintDate": start}
        elif self._pauses[row] and not (constraints.kind[row] or self._numbering.returns):
            fields |= {"ConstraintType": FINISH_NO_EARLIER_THAN, "ConstraintDate": finish}
        return fields

    def _own_calendar(self, row: int) -> dict[str, object]:
        """In MS Project every resource has a calendar, and only a task with one can ignore it."""
        tasks, known = self._plan.tasks, self._calendar_of
        name, theirs = tasks.calendar[row], [known[x] for x, _ in tasks.uses[row] if x in known]
        ignores = tasks.ignore_resource_calendars[row] or (name and not all(theirs))
        crew = self._plan.crews.members[self._plan.crews.of_task[row]]
        if crew and (ignores or len(crew) > 1 or (len(theirs) > 1 and len(set(theirs)) > 1)):
            change = tr("MS Project lets each resource work its own times, and may move the task")
            self._notes.about(change, [tasks.label(row)])
        if not name and not (ignores and theirs):
            return {"CalendarUID": -1}
        return {
            "CalendarUID": self._calendar_uid[name],
            "IgnoreResourceCalendar": int(bool(ignores and theirs)),
        }

    def _progress(self, row: int) -> dict[str, object]:
        """What a started task and its assignments both state."""
        if not self._timeline.started[row]:
            return {}
        stop, bars, is_finished = self._stop[row], self._export.bars, self._timeline.finished[row]
        return {
            "Stop": moment(stop),
            "Resume": moment(stop if is_finished else max(stop, self._export.resume[row])),
            "ActualStart": moment(bars.begin[row]),
            "ActualFinish": moment(bars.end[row]) if is_finished else "",
        }

    def _per_cent(self, row: int) -> int:
        if self._timeline.finished[row]:
            return 100
        done = int(self._export.done[row])
        return min(round(100 * done / (done + int(self._timeline.work[row]))), 99) if done else 0

    def _parts(self, end: int) -> Iterator[str]:
        links, number = self._links, self._number[end]
        for k in range(self._first_link[number], self._first_link[number + 1]):
            yield line(
                "PredecessorLink",
                PredecessorUID=self._uid[links.source[k]],
                Type=codes.LINK_TYPE_OF_CODE.index(links.type[k]),
                CrossProject=0,
                LinkLag=untagged(links.lag[k]) // codes.LAG_UNIT,
                LagFormat=_format(links.lag[k]),
            )
        table, row = self._plan.table_at(end)
        yield self._columns.elements(table.values[row], True, table.id[row])
        for k, ((start, finish), cost) in self._baselines.items():
            if finish[end] != ABSENT:
                dates = {"Start": moment(start[end]), "Finish": moment(finish[end])}
                first, last = (ticks[end] for ticks in self._baseline_ticks[k])
                lasts = {"Duration": duration(last - first), "DurationFormat": codes.IN_DAYS}
                yield line("Baseline", Number=k, **dates, **lasts, Cost=hundredths(cost[end]))

    def _resource(self, row: int) -> str:
        resources = self._plan.resources
        fields = resource_fields(resources, row, self._notes) | {
            "UID": self._resource_uid[row],
            "Code": markup.cut(resources.id[row], self._notes) if self._columns.id_field else "",
            "CalendarUID": "" if resources.material[row] else self._personal_uid(row),
        }
        own = self._columns.elements(resources.values[row], False)
        return f"<Resource>{in_order('Resource', fields)}{own}</Resource>\n"

    def _assignments(self) -> Iterator[str]:
        plan, timeline = self._plan, self._timeline
        for booking in self._bookings:
            fields = booking_fields(booking, bool(plan.resources.material[booking.resource]))
            yield self._assignment(
                booking.task, self._resource_uid[booking.resource], fields, booking
            )
        # Without an assignment MS Project drops a task's progress.
        for task in np.setdiff1d(
            np.flatnonzero(timeline.started), plan.tasks.rows_with("uses")
        ).tolist():
            done = int(self._export.done[task])
            fields = work_fields(done + int(timeline.work[task]), done) | {"Units": 1}
            yield self._assignment(task, codes.NOBODY, fields, None)

    def _assignment(
        self, task: int, resource: str, own: dict[str, object], booking: Booking | None
    ) -> str:
        uid, bars = (
            self._numbering.id_of("Assignment", (self._uid[task], resource)),
            self._export.bars,
        )
        fields = self._progress(task) | {
            "UID": uid,
            "TaskUID": self._uid[task],
            "ResourceUID": resource,
            "PercentWorkComplete": self._per_cent(task),
            "Start": moment(bars.begin[task]),
            "Finish": moment(bars.end[task]),
        }
        spans = "".join(timephased_work(booking, uid)) if booking else ""
        return f"<Assignment>{in_order('Assignment', fields | own)}{spans}</Assignment>\n"

    def _remarks(self, end: int, own: str) -> str:
        remarks = filter(None, [own, *self._export.lost_links.get(end, ())])
        return markup.text("\n".join(remarks), self._notes)

    def _name(self, name: str) -> str:
        return markup.name(name, self._notes)


def _format(length: int) -> int:
    return codes.IN_ELAPSED_DAYS if is_elapsed(length) else codes.IN_DAYS
