import pytest

from tests.formats.planners.files import between, calendar, open_project, tags, task, times
from tropigui.plan.time.calendar import STANDARD_HOURS
from tropigui.support.errors import PlanError


def weekday(code, *periods, **fields):
    works = int(bool(periods))
    return tags(
        WeekDay=tags(DayType=code, DayWorking=works, WorkingTimes=times(*periods), **fields)
    )


def exception(first, last, **fields):
    return tags(Exception=tags(TimePeriod=between(first, last), **{"DayWorking": 0} | fields))


def opened_with(days=1, **fields):
    return open_project(task(1, days=days), Calendars=calendar(**fields))


def test_days_come_from_the_calendar_then_its_base_then_the_standard_week():
    holiday = exception("2026-03-03", "2026-03-03")
    base = calendar(2, WeekDays=weekday(2) + weekday(1, "22:00-00:00"), Exceptions=holiday)
    own = calendar(BaseCalendarUID=2, WeekDays=weekday(2, "00:00-00:00"))
    opened = open_project(Calendars=own + base)
    assert opened.plan.calendar.week == (((0, 1440),), *[STANDARD_HOURS] * 4, (), ((1320, 1440),))
    assert opened.exceptions == {"2026-03-03": ()}


def test_the_older_form_of_holidays_counts_only_alone():
    older = weekday(0, TimePeriod=between("2026-03-03", "2026-03-04"))
    assert list(opened_with(WeekDays=older).exceptions) == ["2026-03-03", "2026-03-04"]
    newer = exception("2026-03-07", "2026-03-07", DayWorking=1, WorkingTimes=times("09:00-13:00"))
    assert opened_with(WeekDays=older, Exceptions=newer).exceptions == {"2026-03-07": ((540, 780),)}


@pytest.mark.parametrize(
    ("last", "fields", "days"),
    [
        ("2026-03-11", {"Type": 1, "Period": 3}, "03-04 03-07 03-10"),
        ("2026-12-31", {"Type": 2, "Month": 11, "MonthDay": 25}, "12-25"),
        ("2026-12-31", {"Type": 3, "Month": 10, "MonthItem": 7, "MonthPosition": 3}, "11-26"),
        ("2026-05-31", {"Type": 4, "MonthDay": 31}, "03-31 04-30 05-31"),
        ("2026-07-31", {"Type": 4, "MonthDay": 2, "Period": 2}, "04-02 06-02"),
        ("2026-05-31", {"Type": 5, "MonthItem": 1, "MonthPosition": 4}, "03-31 04-30 05-29"),
        ("2026-03-31", {"Type": 6, "DaysOfWeek": 2 + 32, "Period": 2}, "03-06 03-16 03-20 03-30"),
    ],
)
def test_repeats(last, fields, days):
    opened = opened_with(Exceptions=exception("2026-03-04", last, **fields))
    assert list(opened.exceptions) == [f"2026-{day}" for day in days.split()]


def test_work_weeks_become_exceptions_that_holidays_override():
    week = tags(TimePeriod=between("2026-03-02", "2026-03-15"), WeekDays=weekday(7, "08:00-12:00"))
    holiday = exception("2026-03-14", "2026-03-14")
    opened = opened_with(WorkWeeks=tags(WorkWeek=week), Exceptions=holiday)
    assert opened.exceptions == {"2026-03-07": ((480, 720),), "2026-03-14": ()}


def test_endless_repeats_reach_five_years_past_the_last_finish():
    new_year = exception("0002-01-01", "9999-12-31", Type=2, Month=0, MonthDay=1)
    opened = opened_with(days=2600, Exceptions=new_year)
    assert opened.dates["1"][1].startswith("2036-02")
    assert list(opened.exceptions) == [f"{year}-01-01" for year in range(2027, 2042)]


def test_a_week_without_work_gives_way_to_the_standard_one():
    opened = opened_with(WeekDays="".join(map(weekday, range(1, 8))))
    assert opened.starts == ["02 08:00"]
    assert "no working time" in opened.notes


def test_exceptions_are_limited():
    years = "".join(exception(f"{year}-01-01", f"{year}-12-31") for year in range(3000, 3300))
    with pytest.raises(PlanError, match="limit of 100,000 exceptions"):
        opened_with(Exceptions=years)
