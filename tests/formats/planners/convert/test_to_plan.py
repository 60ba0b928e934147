"""What holds for every import."""

import random

import pytest

from tests.formats.planners import files
from tests.formats.planners.damage import damaged
from tests.formats.planners.files import Opened, activity, after, bar, march, tags, task
from tests.seeds import seeds
from tropigui.formats.options import ReadOptions
from tropigui.formats.planners import ganttproject
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.formats.planners.primavera import xer
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.solve import solve
from tropigui.support import limits
from tropigui.support.cancellation import Cancelled
from tropigui.support.errors import PlanError

HOLIDAY = tags(TimePeriod=files.between("2026-03-04", "2028-03-04"), Type=5, Period=2, MonthItem=4)
MORNING = tags(DayType=7, DayWorking=1, WorkingTimes=files.times("08:00-12:00"))
CALENDAR = files.calendar(WeekDays=tags(WeekDay=MORNING), Exceptions=tags(Exception=HOLIDAY))
SAMPLES = {
    mspdi: files.project(
        task(1, Name="Base", OutlineLevel=1, Deadline=march("20 17:00")),
        task(2, OutlineLevel=2, ActualStart=march("03 08:00"), Finish=march("04 17:00")),
        task(3, after(2, LinkLag=50, LagFormat=19), OutlineLevel=2, DurationFormat=8),
        task(
            4,
            after(1, Type=3, LinkLag=9, LagFormat=8),
            ConstraintType=3,
            ConstraintDate=march("12 17:00"),
        ),
        Calendars=CALENDAR,
        MinutesPerDay=480,
    ),
    xer: files.p6_file(
        activity(1, act_start_date="2026-03-03 08:00", reend_date="2026-03-05 16:00", wbs_id=7),
        activity(2, cstr_type="CS_MEO", cstr_date="2026-03-12 16:00", task_name="Roof"),
        PROJWBS=[{"wbs_id": 7, "parent_wbs_id": 0, "wbs_name": "Base"}],
        CALENDAR=[
            {
                "clndr_id": 1,
                "day_hr_cnt": 8,
                "clndr_data": files.week_data(exceptions="(0||0(d|46090)())"),
            }
        ],
        TASKPRED=[files.relation(1, 2, lag=4)],
    ),
    ganttproject: files.gantt_file(
        bar(0, 2, files.depend(2, 1, 1), bar(1, 2, complete=50, duration=3), name="Base"),
        bar(2, 9, thirdDate="2026-03-05", thirdDate_constraint=1),
        calendars='<date year="" month="3" date="4"/><date year="2026" month="3" date="9"/>',
    ),
}


def awkward_project(seed):
    """Dates at breaks, in time off and before the start, on an outline without loops."""
    rng = random.Random(seed)

    def when(share):
        clock = rng.choice(["00:00", "08:00", "10:07", "12:00", "12:30", "13:00", "17:00", "23:59"])
        return march(f"{rng.randint(1, 10):02} {clock}") if rng.random() < share else None

    rows = [task(0, Deadline=when(0.3))]
    for number in range(1, rng.randint(2, 8)):
        links = (
            after(
                k,
                Type=rng.randrange(4),
                LinkLag=rng.choice([0, 0, 4800, -2400]),
                LagFormat=rng.choice([7, 8]),
            )
            for k in range(1, number)
            if rng.random() < 0.3
        )
        dates = {"Start": when(0.5), "Finish": when(0.5), "ActualStart": when(0.2)}
        dates |= {
            "ConstraintDate": when(0.9),
            "Deadline": when(0.3),
            "Manual": int(rng.random() < 0.1),
            "ActualFinish": when(0.1),
            "PercentComplete": rng.choice([0] * 8 + [40, 100]),
            "CalendarUID": rng.choice([-1, -1, 2]) if seed % 2 else None,
            "DurationFormat": rng.choice([7] * 9 + [8]) if seed % 2 else None,
        }
        rows.append(
            task(
                number,
                *links,
                days=rng.choice([0, 0, 1, 2]),
                OutlineLevel=rng.choice([1, 1, 2]),
                ConstraintType=rng.randrange(8),
                **dates,
            )
        )
    return files.project(
        *rows,
        StartDate=when(0.9) or march("02 08:00"),
        StatusDate=when(0.3),
        Calendars=files.calendar() + files.calendar(2, WeekDays=tags(WeekDay=MORNING)),
    )


def test_only_a_loop_makes_an_import_a_conflict():
    for seed in seeds(300):
        result = allowing_late(solve(Opened(mspdi, awkward_project(seed)).plan))
        assert not isinstance(result, RuleConflict), seed


@pytest.mark.parametrize("reader", SAMPLES)
def test_a_damaged_file_gives_a_plan_or_a_plan_error(reader):
    outcomes = set()
    for seed in seeds(250):
        data = damaged(SAMPLES[reader].encode(), seed)
        try:
            reader.read(data, ReadOptions())
        except PlanError:
            outcomes.add("refused")
            continue
        opened = Opened(reader, data)
        assert isinstance(allowing_late(solve(opened.plan)), RuleConflict) == (
            "loop" in opened.notes
        ), seed
        outcomes.add("read")
    assert outcomes == {"read", "refused"}


LARGE = {
    mspdi: files.project(*map(task, range(1, 3001))),
    xer: files.p6_file(*map(activity, range(3000))),
    ganttproject: files.gantt_file(*(bar(k, 2) for k in range(3000))),
}


@pytest.mark.parametrize("reader", LARGE)
def test_reading_reports_progress_and_can_be_cancelled(reader):
    data, seen = LARGE[reader].encode(), []
    reader.read(data, ReadOptions(progress=seen.append))
    assert seen == sorted(seen)
    assert len({fraction for fraction in seen if fraction < 0.7}) >= 3

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        reader.read(data, ReadOptions(progress=cancel))


@pytest.mark.parametrize("reader", LARGE)
def test_too_many_tasks_are_refused(reader, monkeypatch):
    monkeypatch.setattr(limits, "MAX_TASKS", 2999)
    with pytest.raises(PlanError, match="limit of 2,999 tasks"):
        reader.read(LARGE[reader].encode(), ReadOptions())
