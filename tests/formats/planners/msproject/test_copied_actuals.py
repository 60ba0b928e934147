"""Files in which every task has actual dates, whether or not its work is done."""

from dataclasses import replace

import pytest

from tests.formats.planners.files import after, march, open_project, span, task

DAYS = [("02 08:00", "02 17:00"), ("03 08:00", "03 17:00"), ("04 08:00", "04 17:00")]


def chain(percents, finishes, **fields):
    for number, (percent, days) in enumerate(zip(percents, DAYS, strict=True), 1):
        dates = span(*days)
        dates |= {"ActualStart": dates["Start"], "PercentComplete": percent}
        dates |= {"ActualFinish": dates["Finish"] if finishes else None}
        yield task(number, after(number - 1) * (number > 1), **dates, **fields)


def facts(opened):
    pairs = zip(opened.bounds("actual_start"), opened.bounds("actual_finish"), strict=True)
    return [bool(start) + bool(finish) for start, finish in pairs]


def test_work_that_has_not_begun_still_follows_its_links():
    opened = open_project(*chain([100, 0, 0], finishes=False))
    assert (facts(opened), list(opened.dates.values())) == ([2, 0, 0], DAYS)
    assert 'read as planned: "2", "3"' in opened.notes
    tasks = opened.plan.tasks
    opened.plan = replace(opened.plan, tasks=tasks.with_values([1], duration=2 * tasks.duration[1]))
    assert opened.starts[2] == "05 08:00"


@pytest.mark.parametrize("last", [0, None])
def test_actual_dates_after_the_files_own_today_show_that_all_are_copies(last):
    tasks = chain([100, 50, last], finishes=True, Manual=1, Duration=None)
    opened = open_project(*tasks, CurrentDate=march("03 12:00"))
    assert (facts(opened), list(opened.dates.values())) == ([2, 1, 0], DAYS)
    assert opened.bounds("earliest_start")[2] == "2026-03-04 08:00"


def test_a_finished_plan_keeps_its_facts_whatever_its_percentages():
    opened = open_project(*chain([0, 0, 0], finishes=True), CurrentDate=march("09 08:00"))
    assert facts(opened) == [2, 2, 2]


def test_one_task_without_an_actual_start_shows_that_the_others_are_meant():
    waiting = task(4, **span("05 08:00", "05 17:00"))
    tasks = chain([100, 0, 0], finishes=False)
    assert facts(open_project(*tasks, waiting, CurrentDate=march("02 08:00"))) == [2, 1, 1, 0]
