from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QDialogButtonBox

from tests.plans import DAY, fair, link, make, task
from tests.ui.support import PATIENCE_MS, load, type_over, wait_solved
from tropigui.plan.time.calendar import STANDARD_WEEK, Calendar
from tropigui.plan.time.units import HOUR
from tropigui.ui.dialogs.calendar import notation
from tropigui.ui.dialogs.calendar.dialog import CalendarDialog

START = {"start": "2026-03-02"}


@pytest.fixture
def opened(qtbot, document):
    kept = []  # Qt deletes a dialog without a parent as soon as Python lets go of it.

    def open_for(plan):
        load(qtbot, document, plan)
        dialog = CalendarDialog(document, None)
        qtbot.addWidget(dialog)
        dialog.open()
        qtbot.waitUntil(dialog.isActiveWindow)
        kept.append(dialog)
        return dialog

    return open_for


def fill(field, text):
    field.setFocus()
    type_over(field, text, Qt.Key_Tab)


def click(button):
    QTest.mouseClick(button, Qt.LeftButton)


def ok(dialog):
    click(dialog.buttons.button(QDialogButtonBox.Ok))
    return not dialog.isVisible()


def add_exception(dialog, first, last="", hours=""):
    box = dialog.exceptions_box
    fill(box.first, first)
    fill(box.last, last)
    type_over(box.hours, hours)


def starts(qtbot, document):
    wait_solved(qtbot, document)
    return document.solver.current.start.tolist()


def test_adding_a_calendar_is_one_step_and_keeps_the_schedule(qtbot, document, opened):
    dialog = opened(fair(hours_per_day=10))
    before = starts(qtbot, document)
    assert not dialog.remove_button.isVisible()
    type_over(dialog.start, "2 Mar 2026")
    assert document.plan.calendar == Calendar(date(2026, 3, 2))
    assert (starts(qtbot, document), document.undo_stack.count()) == (before, 1)


def test_removing_it_turns_dates_into_numbers(qtbot, document, opened):
    dialog = opened(make([task("A", earliest_start="2026-03-09")], calendar=START))
    click(dialog.remove_button)
    assert (document.plan.calendar, starts(qtbot, document)) == (None, [5 * DAY])


def test_cancel_and_an_untouched_ok_change_nothing(document, opened):
    hours = {"mon": ["00:00-06:00", "09:00-24:00"], "tue": ["00:00-02:00"], "sun": ["22:00-24:00"]}
    plan = fair(calendar=START | {"hours": hours, "exceptions": {"2026-03-09": []}})
    assert ok(opened(plan))
    assert document.undo_stack.count() == 0
    dialog = opened(plan)
    fill(dialog.start, "2026-04-01")
    QTest.keyClick(dialog.start, Qt.Key_Escape)
    assert (dialog.isVisible(), document.undo_stack.count()) == (False, 0)


def test_a_night_shift_is_stored_whole(document, opened):
    dialog = opened(fair(calendar=START))
    fill(dialog.week_box.days[6], "22:00 - 6:00")
    assert ok(dialog)
    week = document.plan.calendar.week
    assert (week[6], week[0]) == (((1320, 1800),), STANDARD_WEEK[0])
    assert opened(document.plan).week_box.days[6].text() == "22:00-06:00"


_DAYS = st.sets(st.sampled_from([0, 300, 600, 1300, 1440])).map(sorted)


@given(st.lists(_DAYS, min_size=7, max_size=7).filter(lambda w: any(len(d) > 1 for d in w)))
def test_any_week_reads_back_from_its_text(edges):
    week = tuple(tuple(zip(day[::2], day[1::2], strict=False)) for day in edges)
    stored = Calendar(date(2026, 3, 2), week, {date(2026, 3, 4): (), date(2026, 3, 12): week[0]})
    shown = notation.with_nights_joined(stored)
    assert tuple(notation.parse_shifts(notation.shifts_text(x)) for x in shown.week) == shown.week
    days = [date(2026, 3, k) for k in range(1, 20)]
    assert list(map(shown.split_at_midnight.hours_on, days)) == list(map(stored.hours_on, days))


def test_the_project_may_start_at_a_time_of_day(document, opened):
    dialog = opened(fair(calendar=START))
    fill(dialog.start, "2026-03-02 10:30")
    assert ok(dialog)
    assert document.plan.calendar.start_minute == 630
    assert opened(document.plan).start.text() == "2 Mar 2026 10:30"


@pytest.mark.parametrize(
    ("days", "cause"),
    [
        ({0: "8-12, 11-15"}, "Mon: 08:00-12:00 and 11:00-15:00 overlap"),
        ({0: "22:00-09:00"}, "Tue, after the night shift: 00:00-09:00 and 08:00-12:00 overlap"),
        ({2: "8-25"}, 'Wed: "8-25" is not a period'),
        ({2: "9-5"}, "24-hour clock"),
        (dict.fromkeys(range(5), ""), "no working time"),
    ],
)
def test_bad_hours_are_named_in_place_until_mended(opened, days, cause):
    dialog = opened(fair(calendar=START))
    for day, text in days.items():
        fill(dialog.week_box.days[day], text)
    assert not ok(dialog)
    assert cause in dialog.week_box.problem.text()
    fill(dialog.week_box.days[min(days)], "9-17")
    assert not dialog.week_box.problem.isVisible()


def test_an_impossible_start_keeps_its_text(opened):
    dialog = opened(fair())
    fill(dialog.start, "2026-02-30")
    assert not ok(dialog)
    assert dialog.start.text() == "2026-02-30"
    assert "impossible date" in dialog.start_problem.text()


@pytest.mark.parametrize(
    ("choice", "hours_per_day", "hours"),
    [("keep_days", 24, 48), ("keep_hours", 24, 16), ("leave", 8, 16)],
)
def test_a_longer_day_is_offered_to_match(document, opened, choice, hours_per_day, hours):
    dialog = opened(fair(calendar=START))
    assert not dialog.match_box.isVisible()
    QTest.keyClick(dialog.week_box.presets, Qt.Key_End)
    assert dialog.match_box.isVisible()
    QTest.keyClick(getattr(dialog.match_box, choice), Qt.Key_Space)
    assert ok(dialog)
    plan = document.plan
    assert plan.calendar.week == (((0, 1440),),) * 7
    assert (plan.units.hours_per_day, plan.tasks.duration[0]) == (hours_per_day, hours * HOUR)
    assert document.undo_stack.count() == 1


def test_a_range_is_one_row_and_is_removed_as_one(document, opened):
    dialog = opened(fair(calendar=START))
    add_exception(dialog, "2026-03-09", "2026-03-13")
    add_exception(dialog, "2026-03-14", hours="9-13")
    box = dialog.exceptions_box
    assert [len(run.days()) for run in box.model.runs] == [5, 1]
    QTest.mouseClick(
        box.table.viewport(),
        Qt.LeftButton,
        pos=box.table.visualRect(box.model.index(0, 0)).center(),
    )
    assert box.last.text() == "13 Mar 2026"
    QTest.keyClick(box.table, Qt.Key_Delete)
    assert ok(dialog)
    assert document.plan.calendar.exceptions == {date(2026, 3, 14): ((540, 780),)}


def test_each_night_of_a_range_is_one_shift(document, opened):
    dialog = opened(fair(calendar=START))
    add_exception(dialog, "2026-03-07", "2026-03-08", "22:00-06:00")
    assert ok(dialog)
    assert list(document.plan.calendar.exceptions.values()) == [((1320, 1800),)] * 2


def test_ok_takes_an_exception_that_was_typed_but_not_added(document, opened):
    dialog = opened(fair(calendar=START))
    fill(dialog.exceptions_box.first, "2026-03-09")
    assert ok(dialog)
    assert document.plan.calendar.exceptions == {date(2026, 3, 9): ()}


@pytest.mark.parametrize(
    ("first", "last", "cause"),
    [
        ("2026-02-29", "", "impossible date"),
        ("2026-03-09", "2026-03-01", "ends before it begins"),
        ("2026-03-09", "2206-03-10", "ten years"),
    ],
)
def test_a_bad_exception_is_refused_in_place(opened, first, last, cause):
    dialog = opened(fair(calendar=START))
    add_exception(dialog, first, last)
    assert cause in dialog.exceptions_box.problem.text()
    assert not ok(dialog)


def test_the_list_of_exceptions_keeps_qts_rules(qtmodeltester, opened):
    days = {str(date(2026, 1, 1) + timedelta(2 * k)): [] for k in range(50)}
    model = opened(fair(calendar=START | {"exceptions": days})).exceptions_box.model
    assert model.rowCount() == 50
    qtmodeltester.check(model)


def choose(qtbot, combo, code):
    qtbot.waitUntil(lambda: combo.findData(code) >= 0, timeout=PATIENCE_MS)
    combo.setCurrentIndex(combo.findData(code))


def test_a_regions_holidays_become_plain_exceptions(qtbot, document, opened):
    dialog = opened(fair(calendar=START | {"exceptions": {"2026-05-01": ["09:00-13:00"]}}))
    box = dialog.holidays_box
    choose(qtbot, box.country, "DE")
    choose(qtbot, box.region, "BY")
    click(box.add_button)
    ok(dialog)
    qtbot.waitUntil(dialog.isHidden, timeout=PATIENCE_MS)
    exceptions = document.plan.calendar.exceptions
    assert exceptions[date(2026, 4, 3)] == exceptions[date(2027, 1, 6)] == ()
    assert exceptions[date(2026, 5, 1)] == ((540, 780),)
    assert {day.year for day in exceptions} == {2026, 2027}


def test_a_weekend_day_worked_in_exchange_is_added_too(qtbot, opened):
    dialog = opened(fair(calendar={"start": "2024-01-09"}))
    choose(qtbot, dialog.holidays_box.country, "RU")
    with qtbot.waitSignal(dialog.holidays_box.found, timeout=PATIENCE_MS):
        click(dialog.holidays_box.add_button)
    assert dialog.exceptions_box.model.exceptions[date(2024, 4, 27)] == STANDARD_WEEK[0]


def test_sundays_are_not_swedish_holidays(qtbot, opened):
    box = opened(fair(calendar=START)).holidays_box
    choose(qtbot, box.country, "SE")
    with qtbot.waitSignal(box.found, timeout=PATIENCE_MS) as found:
        click(box.add_button)
    assert found.args[0].days_off & {date(2026, 6, 6), date(2026, 6, 7)} == {date(2026, 6, 6)}


def crews():
    six_days = {day: ["08:00-16:00"] for day in ("mon", "tue", "wed", "thu", "fri", "sat")}
    return make(
        [task("A", 6, calendar="Roofer"), task("B", calendar="Porter")],
        [link("A", "B", 1, calendar="Roofer")],
        calendar=START,
        calendars={"Roofer": {"hours": six_days}, "Porter": {}},
    )


def pick(qtbot, dialog, row, modifier=Qt.NoModifier):
    view = dialog.listing.view
    QTest.mouseClick(
        view.viewport(), Qt.LeftButton, modifier, view.visualItemRect(view.item(row)).center()
    )
    qtbot.wait(1)


def name_it(qtbot, dialog, name):
    type_over(dialog.focusWidget(), name)
    qtbot.wait(1)


def test_the_list_stays_folded_until_a_second_calendar_is_asked_for(qtbot, document, opened):
    dialog = opened(make([task("A")], calendar=START | {"exceptions": {"2026-03-03": []}}))
    assert not dialog.listing.isVisible()
    click(dialog.more_button)
    name_it(qtbot, dialog, "Roofer")
    fill(dialog.week_box.days[5], "8-12")
    click(dialog.listing.copy_button)
    name_it(qtbot, dialog, "Tiler")
    add_exception(dialog, "2026-03-07")
    assert ok(dialog) and document.undo_stack.count() == 1
    roofer, tiler = document.plan.calendars["Roofer"], document.plan.calendars["Tiler"]
    assert roofer.week == tiler.week != document.plan.calendar.week == STANDARD_WEEK
    assert [[day.day for day in each.exceptions] for each in (roofer, tiler)] == [[3], [3, 7]]


def test_tasks_and_links_follow_a_new_name_and_survive_a_removal(qtbot, document, opened):
    dialog = opened(crews())
    pick(qtbot, dialog, 1)
    click(dialog.listing.rename_button)
    name_it(qtbot, dialog, "porter")
    assert dialog.listing.problem.isVisible()
    pick(qtbot, dialog, 2)
    click(dialog.listing.remove_button)
    click(dialog.listing.rename_button)
    name_it(qtbot, dialog, "Porter")
    assert ok(dialog)
    plan = document.plan
    assert [*plan.tasks.calendar, *plan.links.calendar] == ["Porter", "", "Porter"]
    assert plan.calendars == {"Porter": crews().calendars["Roofer"]}


def test_a_wrong_week_keeps_its_calendar_in_view(qtbot, opened):
    dialog = opened(crews())
    fill(dialog.week_box.days[0], "soon")
    pick(qtbot, dialog, 1)
    assert (dialog.listing.view.currentRow(), dialog.week_box.days[0].text()) == (0, "soon")


@pytest.mark.parametrize(("to_all", "expected"), [(True, [1, 1, 1]), (False, [0, 1, 1])])
def test_holidays_go_to_several_calendars_at_once(qtbot, document, opened, to_all, expected):
    dialog = opened(crews())
    box = dialog.holidays_box
    qtbot.waitUntil(box.country.isEnabled, timeout=PATIENCE_MS)
    box.country.setCurrentIndex(box.country.findData("DE"))
    box.to_all.setChecked(to_all)
    pick(qtbot, dialog, 1)
    pick(qtbot, dialog, 2, Qt.ControlModifier)
    click(box.add_button)
    qtbot.waitUntil(lambda: "added" in box.outcome.text(), timeout=PATIENCE_MS)
    assert ok(dialog)
    calendars = (document.plan.calendar, *document.plan.calendars.values())
    assert [date(2026, 10, 3) in each.exceptions for each in calendars] == expected


def test_days_typed_without_a_year_follow_the_project_start(qtbot, document, opened):
    dialog = opened(make([task("A")], calendar=START))
    fill(dialog.start, "7 Dec")
    add_exception(dialog, "31 Dec", "1 Jan")
    add_exception(dialog, "5 Apr")
    assert ok(dialog)
    calendar = document.plan.calendar
    assert calendar.start == date(2026, 12, 7)
    assert sorted(calendar.exceptions) == [date(2026, 12, 31), date(2027, 1, 1), date(2027, 4, 5)]
