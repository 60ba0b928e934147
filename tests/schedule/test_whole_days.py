import pytest

from tests.plans import link, make, task
from tropigui.columns.cells import TaskTexts
from tropigui.schedule.solve import solve

SETTINGS = {"calendar": {"start": "2027-03-01"}, "objective": "finish"}
EARLY = {"Crew": {"hours": {"mon": ["06:00-14:00"], "tue": ["06:00-14:00"]}}}
NIGHTS = {"Crew": {"hours": {"mon": ["22:00-06:00"]}}}


@pytest.mark.parametrize(
    ("other", "settings", "has_times"),
    [
        (task("B", 3), {}, False),
        (task("B", 0, earliest_start="2027-03-03T17:00"), {}, False),
        (task("B", 1, actual_start="2027-02-27", actual_finish="2027-02-28"), {}, False),
        (task("B", 1, calendar="Crew", earliest_start="2027-03-02"), {"calendars": EARLY}, False),
        (task("B", "3h"), {}, True),
        (task("B", "1d"), {"unit": "hour"}, True),
        (task("B", 1, calendar="Crew"), {"calendars": NIGHTS}, True),
    ],
)
def test_every_date_shows_its_time_if_any_needs_one(other, settings, has_times):
    plan = make([task("A", "2d"), other], **SETTINGS | settings)
    texts = TaskTexts(plan, solve(plan))
    shown = [texts.display(row, name) for row in (0, 1) for name in ("start", "finish")]
    assert [":" in text for text in shown] == [has_times] * 4


def test_the_float_of_an_elapsed_task_is_in_working_time():
    tasks = [task("A", 10), task("Cure", "9eh"), task("End", 0)]
    schedule = solve(make(tasks, [link("Cure", "End", type="FS")], **SETTINGS))
    assert TaskTexts(schedule.plan, schedule).display(1, "total_float") == "9d"
