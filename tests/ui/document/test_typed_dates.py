"""Whatever the window prints can be typed back."""

import random
from datetime import date, datetime, timedelta

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from tests.plans import DAY, fair, make, task
from tests.ui.sheet.table.cells import click, editor, note, type_keys
from tests.ui.support import load, show
from tropigui.plan.time import points
from tropigui.support import translation
from tropigui.support.errors import NeedsCalendar, PlanError
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_field
from tropigui.ui.sheet.table.task_table import TaskTable

DECEMBER = {"start": "2026-12-14"}


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("11 Jan", date(2027, 1, 11)),
        ("26 Feb", date(2027, 2, 26)),
        ("1 Sep", date(2027, 9, 1)),
        ("1 Dec", date(2026, 12, 1)),
        ("Mon 14 Dec", date(2026, 12, 14)),
        ("Mon 14 Dec 26", date(2026, 12, 14)),
        ("9 Mar 27 12:00", datetime(2027, 3, 9, 12)),
        ("9 Mar 12:00", datetime(2027, 3, 9, 12)),
        ("Fri 6 Mar 2026 14:00", datetime(2026, 3, 6, 14)),
        ("Fri 14:00", datetime(2026, 12, 18, 14)),
        ("Fri", date(2026, 12, 18)),
        ("14:00", datetime(2026, 12, 14, 14)),
        ("2pm", datetime(2026, 12, 14, 14)),
    ],
)
def test_a_date_takes_what_it_lacks_from_the_project(text, meant):
    assert fields.from_text(make(calendar=DECEMBER), "latest_start", text) == points.dated(meant)


@pytest.mark.parametrize("settings", [{}, {"calendar": DECEMBER}])
@pytest.mark.parametrize(
    ("text", "days"),
    [("day 6", 6), ("day −2", -2), ("hour 4", 0.5), ("5 days", 5), ("5 working days", 5),
     ("1.5", 1.5), ("240 min", 0.5), ("240m", 0.5), ("1w 2d", 7)],
)  # fmt: skip
def test_counted_points_stay_lengths(settings, text, days):
    assert fields.from_text(make(**settings), "latest_start", text) == days * DAY


@pytest.mark.parametrize("text", ["Tue 11 Jan", "30 Feb", "25:00", "Fry 14:00", "March", "day"])
def test_what_is_no_date_is_refused(text):
    with pytest.raises(PlanError):
        fields.from_text(make(calendar=DECEMBER), "latest_start", text)


@pytest.mark.parametrize("text", ["14:00", "11 Jan", "Fri 14:00", "2027-03-01"])
def test_a_date_or_a_time_of_day_is_never_a_length(text):
    with pytest.raises(NeedsCalendar):
        fields.from_text(make(), "earliest_start", text)


def test_a_time_of_day_lies_on_the_day_of_its_task(qtbot, document):
    load(qtbot, document, make([task("A", earliest_start="2028-05-02")], calendar=DECEMBER))
    set_field(document, "tasks", [0], "latest_start", "14:00")
    set_field(document, "tasks", [0], "latest_finish", "9 May")
    tasks = document.plan.tasks
    assert points.date_of(tasks.latest_start[0]) == datetime(2028, 5, 2, 14)
    assert points.date_of(tasks.latest_finish[0]) == date(2028, 5, 9)


def test_one_click_gives_the_plan_a_calendar_and_takes_the_date(qtbot, document):
    load(qtbot, document, fair())
    table = show(qtbot, TaskTable(document))
    click(table, 3, "earliest_start")
    type_keys("2 Mar 2020\n")
    assert "needs a calendar" in note(table)
    QTest.mouseClick(table.findChild(QPushButton, "calendarOffer"), Qt.LeftButton)
    assert document.plan.calendar.start == date(2020, 3, 2) and not editor(table)
    assert points.date_of(document.plan.tasks.earliest_start[3]) == date(2020, 3, 2)


@pytest.mark.parametrize(
    ("field", "text", "moved"),
    [
        ("earliest_start", "19 Dec", "Mon 21 Dec 2026"),
        ("latest_finish", "20 Dec", "Fri 18 Dec 2026"),
        ("earliest_start", "Tue 22:00", "Wed 16 Dec 2026 08:00"),
        ("earliest_start", "Tue 10:00", None),
        ("latest_finish", "18 Dec", None),
    ],
)
def test_a_date_in_time_off_says_where_it_moves(qtbot, document, field, text, moved):
    load(qtbot, document, make([task("A")], calendar=DECEMBER))
    said = []
    document.noticed.connect(said.append)
    set_field(document, "tasks", [0], field, text)
    assert [each.partition("counts as ")[2] for each in said] == [f"{moved}."] * bool(moved)


@pytest.mark.parametrize("language", ["en", "ru"])
@pytest.mark.parametrize("locale", ["en_US", "de_DE"])
def test_every_date_that_a_field_shows_reads_back(language, locale):
    QLocale.setDefault(QLocale(locale))
    translation.use_language([language])
    plan, draw = make(calendar={"start": "2026-03-02"}), random.Random(1)
    try:
        for year in (2026, 2027, 1, 31, 1899, 1900, 9998) * 20:
            day = date(year, 1, 1) + timedelta(draw.randrange(365))
            moment = datetime(year, day.month, day.day) + timedelta(minutes=draw.randrange(3) * 485)
            away = frozenset([(day, day + timedelta(draw.choice([0, 2, 40]))), (date.min,) * 2])
            for field, value in (
                *(
                    ("status_date", points.dated(x))
                    for x in (day, moment, moment.replace(second=5))
                ),
                ("away", away),
            ):
                assert fields.from_text(plan, field, fields.to_text(plan, field, value)) == value
    finally:
        translation.use_language([])
    away = fields.from_text(plan, "away", "17 to 21 May, 4 Jun")
    assert fields.to_text(plan, "away", away) == "17–21 May 2026, 4 Jun 2026"
