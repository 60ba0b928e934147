"""Small files of each format, and what a user sees on opening them. 2 March 2026 is a Monday."""

import io

from tropigui.formats import tropi
from tropigui.formats.options import ReadOptions, WriteOptions
from tropigui.formats.planners import ganttproject
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.formats.planners.msproject.writing.write import write
from tropigui.formats.planners.primavera import xer
from tropigui.formats.result_json import result_dict
from tropigui.plan.model.carried import without_carried
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.resources import uses_text
from tropigui.plan.time.points import point_text
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve


class Opened:
    """An import, which must also save as a project file and load again unchanged."""

    def __init__(self, reader, data, **options):
        data = data.encode() if isinstance(data, str) else data
        imported = reader.read(data, ReadOptions(**options))
        self.plan, self.notes = imported.plan, "\n".join(imported.report)
        self.fidelity, self.projects = imported.fidelity, imported.projects
        self.ids = self.plan.tasks.id.tolist()
        saved = io.BytesIO()
        tropi.write(saved, self.plan)
        assert tropi.read(saved.getvalue(), ReadOptions()).plan == self.plan
        self.carrying, self.plan = self.plan, without_carried(self.plan)

    @property
    def dates(self):
        """`DD HH:MM` for days of March 2026, and the whole date otherwise."""
        return {
            task["id"]: tuple(
                task[key].removeprefix("2026-03-").replace("T", " ")
                for key in ("start_date", "finish_date")
            )
            for task in result_dict(schedule_of(self.plan))["tasks"]
        }

    @property
    def starts(self):
        return [start for start, _ in self.dates.values()]

    @property
    def links(self):
        """One that is ignored stands in brackets."""
        links, short, name = self.plan.links, self.plan.units.short, self.plan.id_at
        rows = zip(links.source, links.type, links.lag, links.target, strict=True)
        texts = (f"{name(a)} {LINK_TYPES[k]} {short(lag)} {name(b)}" for a, k, lag, b in rows)
        return [f"({x})" if off else x for x, off in zip(texts, links.ignored, strict=True)]

    @property
    def durations(self):
        return [self.plan.units.short(int(ticks)) for ticks in self.plan.tasks.duration]

    @property
    def uses(self):
        return [uses_text(self.plan.resources, uses) for uses in self.plan.tasks.uses]

    @property
    def baselines(self):
        def day(point):
            return point_text(int(point), self.plan.units).removeprefix("2026-03-")

        return {
            each.name: {
                name: (day(start), day(finish))
                for name, start, finish in zip(
                    each.dates.id, each.dates.start, each.dates.finish, strict=True
                )
            }
            for each in self.plan.baselines
        }

    @property
    def exceptions(self):
        return {str(day): hours for day, hours in self.plan.calendar.exceptions.items()}

    def bounds(self, field):
        return [point_text(int(p), self.plan.units) for p in getattr(self.plan.tasks, field)]


def schedule_of(plan):
    schedules = allowing_late(solve(plan))
    assert isinstance(schedules, Schedule), "the plan is a conflict"
    return schedules


def exported(schedule, **options):
    stream = io.BytesIO()
    notes = write(stream, schedule, WriteOptions(**options))
    return stream.getvalue(), "\n".join(notes)


def march(text):
    """`2026-03-06T17:00:00` for `06 17:00`."""
    return f"2026-03-{text.replace(' ', 'T')}:00"


def tags(**fields):
    return "".join(f"<{k}>{value}</{k}>" for k, value in fields.items() if value is not None)


def task(number, *inner, days=1, **fields):
    fields = {"UID": number, "ID": number, "Duration": f"PT{8 * days}H0M0S"} | fields
    return f"<Task>{tags(**fields)}{''.join(inner)}</Task>\n"


def span(start, finish):
    return {"Start": march(start), "Finish": march(finish)}


def after(number, **fields):
    return tags(PredecessorLink=tags(PredecessorUID=number, **fields))


def times(*periods):
    pairs = (period.split("-") for period in periods)
    return "".join(tags(WorkingTime=tags(FromTime=f"{a}:00", ToTime=f"{b}:00")) for a, b in pairs)


def between(first, last):
    return tags(FromDate=f"{first}T00:00:00", ToDate=f"{last}T23:59:00")


def calendar(number=1, **fields):
    return tags(Calendar=tags(UID=number, **fields))


def project(*tasks, **fields):
    fields = {"StartDate": march("02 08:00"), "CalendarUID": 1, "Calendars": calendar()} | fields
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        '<Project xmlns="http://schemas.microsoft.com/project">\n'
        f"{tags(**fields)}\n<Tasks>\n{''.join(tasks)}</Tasks>\n</Project>\n"
    )


def open_project(*tasks, **fields):
    return Opened(mspdi, project(*tasks, **fields))


def week_data(period="s|08:00|f|16:00", exceptions="", days=range(2, 7)):
    week = (f"(0||{d}()({f'(0||0({period})())' * (d in days)}))\x7f\x7f " for d in range(1, 8))
    return f"(0||CalendarData()((0||DaysOfWeek()({''.join(week)}))(0||Exceptions()({exceptions}))))"


def activity(number, **cells):
    usual = {"task_id": number, "proj_id": 1, "clndr_id": 1, "task_code": f"A{number}"}
    return usual | {"remain_drtn_hr_cnt": 8} | cells


def stored(start, finish):
    return {"early_start_date": f"2026-03-{start}", "early_end_date": f"2026-03-{finish}"}


def relation(source, target, kind="PR_FS", lag=0):
    return {"task_id": target, "pred_task_id": source, "pred_type": kind, "lag_hr_cnt": lag}


def p6_project(number=1, **cells):
    usual = {"proj_id": number, "proj_short_name": f"P{number}", "clndr_id": 1}
    return usual | {"plan_start_date": "2026-03-02 00:00"} | cells


def p6_file(*activities, **tables):
    usual = {"PROJECT": [p6_project()], "CALENDAR": [{"clndr_id": 1, "clndr_data": week_data()}]}
    lines = ["ERMHDR\t19.12\t2026-03-01\tProject"]
    for name, rows in (usual | {"TASK": activities} | tables).items():
        columns = list(dict.fromkeys(column for row in rows for column in row))
        lines += [f"%T\t{name}", "\t".join(["%F", *columns])]
        lines += ["\t".join(["%R", *(str(row.get(c, "")) for c in columns)]) for row in rows]
    return "\r\n".join([*lines, "%E", ""])


def open_p6(*activities, **tables):
    return Opened(xer, p6_file(*activities, **tables))


def bar(number, day, *inner, **attributes):
    attributes = {"id": number, "start": f"2026-03-{day:02}", "duration": 1} | attributes
    text = " ".join(f'{name.replace("_", "-")}="{value}"' for name, value in attributes.items())
    return f"<task {text}>{''.join(inner)}</task>\n"


def depend(number, kind=2, difference=0, hardness="Strong"):
    return f'<depend id="{number}" type="{kind}" difference="{difference}" hardness="{hardness}"/>'


def gantt_file(*bars, calendars="", rest=""):
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<project name="Shed">\n'
        f"<calendars>{calendars}</calendars>\n<tasks>\n{''.join(bars)}</tasks>{rest}</project>\n"
    )


def open_gantt(*bars, **parts):
    return Opened(ganttproject, gantt_file(*bars, **parts))
