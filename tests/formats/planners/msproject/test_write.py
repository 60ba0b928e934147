from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from defusedxml.ElementTree import fromstring

from tests.formats.planners.files import Opened, exported, schedule_of
from tests.formats.planners.random_plans import random_plan, site_plan
from tests.seeds import seeds
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.plan.records.read import read_plan
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.points import OPEN


def walls_of(schedule, ids=None):
    """In the order of `ids`, since an export lists its tasks by their phases."""
    own = schedule.plan.tasks.id.tolist()
    return np.array(schedule.bars)[:, [own.index(x) for x in (own if ids is None else ids)]]


def written(tasks, links=(), **settings):
    record = {"tasks": tasks, "links": list(links), "objective": "finish"} | settings
    data, notes = exported(schedule_of(read_plan({"calendar": {"start": "2026-03-02"}} | record)))
    return data, notes


def texts(data, tag):
    return [row.findtext(f"{{*}}{tag}") for row in fromstring(data).iterfind(".//{*}Task")][1:]


def rows_of(plan):
    links = plan.links
    ends = (map(plan.id_at, x) for x in (links.source, links.target))
    return set(zip(*ends, links.type, links.lag, strict=True))


def one_line(name):
    return name.replace("\r\n", " ").replace("\t", " ")


def by_id(plan, values):
    return dict(zip(plan.tasks.id, values, strict=True))


@pytest.mark.parametrize("seed", seeds(120))
def test_an_export_reads_back_with_its_fields_and_on_its_dates(seed):
    plan = random_plan(seed)
    schedule = schedule_of(plan)
    opened = Opened(mspdi, exported(schedule)[0])
    back, again = opened.plan, schedule_of(opened.plan)
    assert walls_of(again, plan.tasks.id).tolist() == walls_of(schedule).tolist()
    assert opened.notes == ""
    assert (back.name, back.units) == (one_line(plan.name), plan.units)
    assert replace(back.calendar, start=plan.calendar.start) == plan.calendar
    assert by_id(back, back.phase_paths) == by_id(plan, map(one_line, plan.phase_paths))
    assert by_id(back, back.tasks.duration) == by_id(plan, plan.tasks.duration)
    assert by_id(back, back.tasks.labels()) == by_id(plan, map(one_line, plan.tasks.labels()))

    before, after = (
        by_id(x.plan, np.where(x.optimum.upper == OPEN, OPEN, x.optimum.upper - x.start))
        for x in (schedule, again)
    )
    assert after == before

    assert rows_of(back) <= rows_of(plan)
    notes = by_id(back, back.tasks.notes)
    for row, (name, old) in enumerate(zip(plan.tasks.id, plan.tasks.notes, strict=True)):
        assert notes[name].startswith(old)
        kept = sum(link[1] == name for link in rows_of(back))
        assert notes[name].count("Link left out") == np.sum(plan.links.target == row) - kept


@pytest.mark.parametrize("seed", seeds(150))
def test_phases_calendars_progress_resources_and_baselines_read_back(seed):
    schedule = schedule_of(plan := site_plan(seed))
    opened = Opened(mspdi, exported(schedule)[0])
    back = opened.plan
    assert walls_of(schedule_of(back), plan.tasks.id).tolist() == walls_of(schedule).tolist()
    assert by_id(back, back.phase_paths) == by_id(plan, plan.phase_paths)
    assert (set(back.phases.id), back.resources) == (set(plan.phases.id), plan.resources)
    assert back.status_date == plan.status_date
    for name in ("uses", "calendar", "actual_start", "actual_finish"):
        assert by_id(back, getattr(back.tasks, name)) == by_id(plan, getattr(plan.tasks, name))
    assert rows_of(back) >= rows_of(replace(plan, links=plan.links.take(plan.links.calendar == "")))
    for old, new in zip(plan.baselines, back.baselines, strict=True):
        assert new.dates.take(np.argsort(new.dates.id)) == old.dates.take(np.argsort(old.dates.id))


def test_a_plan_that_loses_nothing_has_no_notes():
    tasks = [
        {"id": "A", "duration": 2, "earliest_start": 1, "parent": "P", "uses": {"crane": 1}},
        {"id": "B", "duration": "2ed", "earliest_start": 2, "latest_finish": 9},
    ]
    links = [{"from": "P", "to": "B", "type": "FS"}]
    rest = {"phases": [{"id": "P"}], "resources": [{"id": "crane"}], "deadline": 20}
    data, notes = written(tasks, links, **rest)
    assert notes == ""
    assert Opened(mspdi, data).bounds("earliest_start") == ["2026-03-03 08:00", "2026-03-04 08:00"]


def test_an_ignored_link_goes_back_only_if_its_successor_overrides_it():
    tasks = [{"id": "A", "duration": 5}, {"id": "B", "duration": 1, "earliest_start": 1}]
    tasks.append({"id": "C", "duration": 1})
    links = [{"from": "A", "to": name, "type": "FS", "ignored": True} for name in "BC"]
    data, notes = written(tasks, links)
    assert (texts(data, "Manual"), Opened(mspdi, data).links) == (["0", "1", "0"], ["(A FS 0d B)"])
    assert texts(data, "Notes")[2] == "Ignored link left out: A FS+0d"
    assert 'successor: "C"' in notes


def test_only_some_tasks_keep_the_dates_of_the_whole_plan():
    tasks = [{"id": name, "duration": 1, "phase": name * 2} for name in "ABC"]
    links = [{"from": a, "to": b, "type": "FS"} for a, b in ("AB", "BC")]
    plan = read_plan(
        {"tasks": tasks, "links": links, "calendar": {"start": "2026-03-02"}, "objective": "finish"}
    )
    data, notes = exported(schedule_of(plan), only=plan.tasks.key[1:])
    opened = Opened(mspdi, data)
    assert (opened.starts, opened.links) == (["03 08:00", "04 08:00"], ["B FS 0d C"])
    assert (list(opened.plan.phases.name), "not exported" in notes) == (["BB", "CC"], True)


def test_a_cycle_through_a_phase_is_cut():
    tasks = [{"id": "A", "duration": 1, "parent": "P"}, {"id": "B", "duration": 1}]
    links = [{"from": "P", "to": "B", "type": "FS"}, {"from": "B", "to": "A", "lag": -3}]
    assert Opened(mspdi, written(tasks, links, phases=[{"id": "P"}])[0]).links == ["P FS 0d B"]


def test_a_name_is_cut_to_what_ms_project_takes():
    data, notes = written([{"id": "A", "name": "n" * 255}, {"id": "B", "name": "😀" * 128}])
    assert texts(data, "Name") == ["n" * 255, "😀" * 127 + "…"]
    assert "cut to 255" in notes


@pytest.mark.parametrize("seed", seeds(30))
def test_finer_lengths_are_rounded_and_no_error_adds_up(seed):
    schedule = schedule_of(random_plan(seed, grain=1_234_567))
    data, notes = exported(schedule)
    opened = Opened(mspdi, data)
    moved = (
        schedule.plan.calendar.ticks_at(
            walls_of(schedule_of(opened.plan), schedule.plan.tasks.id)[0]
        )
        - schedule.start
    )
    assert np.abs(moved).max() <= 3000
    assert ("rounded" in notes) == bool(
        np.r_[schedule.start, schedule.finish, schedule.plan.links.lag].any()
    )


def test_each_task_gets_the_weakest_constraint_that_holds_it():
    tasks = [
        {"id": "first", "duration": 1},
        {"id": "linked", "duration": 1, "latest_start": 3},
        {"id": "waits", "duration": 1, "earliest_start": 2},
        {"id": "fixed", "duration": 1, "earliest_start": 2, "latest_finish": 3},
    ]
    data, _ = written(tasks, [{"from": "first", "to": "linked", "type": "FS"}], deadline=5)
    assert texts(data, "ConstraintType") == ["0", "0", "4", "2"]
    assert texts(data, "ConstraintDate") == [None, None, *["2026-03-04T08:00:00"] * 2]
    assert texts(data, "Deadline") == [None, "2026-03-05T17:00:00", None, "2026-03-04T17:00:00"]
    assert fromstring(data).findtext(".//{*}Deadline") == "2026-03-06T17:00:00"


def test_what_cannot_be_held_is_left_out_and_spelt_out():
    links = [
        {"from": "B", "to": "A", "lag": -5},
        {"from": "A", "to": "B", "lag": 1},
        {"from": "A", "to": "B", "type": "FS", "max_lag": 3},
    ]
    data, notes = written([{"id": "A", "duration": 2}, {"id": "B"}], links)
    assert Opened(mspdi, data).links == ["A FS 0d B"]
    assert texts(data, "Notes") == [
        "Link left out: B SS-5d",
        "Link left out: A SS+1d\nMaximum lag left out: A FS+0d..3d",
    ]
    assert ["later edit" in notes, "objective" in notes] == [True, False]


def test_elements_stand_in_the_order_of_ms_project():
    tasks = [{"id": "A"}, {"id": "B", "notes": "n", "earliest_start": 1, "latest_start": 2}]
    root = fromstring(written(tasks, [{"from": "A", "to": "B"}], name="Shed")[0])
    orders = [" ".join(x.tag.partition("}")[2] for x in holder) for holder in (root, root[-3][2])]
    assert orders == [
        "SaveVersion Name Title ScheduleFromStart StartDate FinishDate CurrencyCode CalendarUID"
        " DefaultStartTime DefaultFinishTime MinutesPerDay MinutesPerWeek DurationFormat WorkFormat"
        " SplitsInProgressTasks ExtendedAttributes Calendars Tasks Resources Assignments",
        "UID ID Name Active Manual Type OutlineNumber OutlineLevel Start Finish Duration"
        " DurationFormat Work EffortDriven Estimated Milestone Summary FixedCostAccrual"
        " PercentComplete ActualDuration ActualWork"
        " RemainingDuration RemainingWork ConstraintType CalendarUID ConstraintDate Deadline Notes"
        " PredecessorLink ExtendedAttribute",
    ]


def test_control_characters_become_visible():
    data, notes = written([{"id": "A", "name": "a\x00\x0b\ud800\uffffb"}])
    assert texts(data, "Name") == ["a␀␋\ufffd\ufffdb"]
    assert "control characters" in notes


def test_a_plan_without_a_calendar_starts_next_monday():
    data, notes = written([{"id": "A"}], calendar=None, hours_per_day=20, days_per_week=6)
    calendar = Opened(mspdi, data).plan.calendar
    assert calendar == Calendar(calendar.start, (((240, 1440),),) * 6 + ((),))
    assert calendar.start.weekday() == 0
    assert 0 <= (calendar.start - date.today()).days <= 7
    assert str(calendar.start) in notes


def test_a_plan_without_tasks():
    assert Opened(mspdi, written([])[0]).ids == []
