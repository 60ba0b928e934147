"""Exports read back whole, and damaged files never raise anything but `PlanError`."""

import io
import random
import zipfile
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta

import numpy as np
import pytest

from tests.formats.tables.support import schedule_of, with_part, written
from tropigui.formats.options import ReadOptions
from tropigui.formats.tables import reading
from tropigui.formats.tables.writing import delimited_out, workbook_out
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.time.points import is_dated
from tropigui.support.errors import PlanError

FORMATS = {
    "csv": (delimited_out, {}),
    "semicolon": (delimited_out, {"semicolon": True}),
    "xlsx": (workbook_out, {}),
}
PIECES = [
    *"A1'\",;=+-@ \t\n\r\0\x1a\u00a0\ufeff.:()%é翻#|",
    *("007", "1.10", "3.0", " SS", "FS", "+2d", "..", "none", "NA", "Total", "Name", "Task", "1,5"),
    *("_x0041_", "#REF!", "TRUE", "2026-03-06", "<b>", "&amp;", "```", "From", "To", "Duration"),
]
START = date(2026, 3, 4)


def random_text(rng):
    return "".join(rng.choices(PIECES, k=rng.choice([1, 1, 2, 3, 4])))


def random_length(rng):
    return rng.choice([0, 1, 2, 1.125, "20m", "1.5h", "2d", "1w", round(rng.random() * 9, 6)])


def random_point(rng, name, kind):
    sign = 1 if name.startswith("latest") else 0
    if kind == "numbers" or (kind == "mixed" and rng.random() < 0.5):
        return rng.choice(
            [f"{150 + rng.randrange(9)}d"] if sign else [-2, "-20m", 0, 3, 1.125, "1d"]
        )
    day = START + timedelta(days=rng.randrange(-3, 9) + 200 * sign)
    seconds = rng.choice([0, 8 * 3600, 17 * 3600, rng.randrange(86_400_000) / 1000])
    return rng.choice([day, datetime(day.year, day.month, day.day) + timedelta(seconds=seconds)])


def random_schedule(rng, kind, hours=(8, 8, 7.5, 24)):
    ids = [name for name in dict.fromkeys(random_text(rng) for _ in range(7)) if name.strip()]
    tasks = [{"id": name, "duration": random_length(rng)} for name in ids]
    for task in tasks:
        task |= {k: random_text(rng) for k in ("name", "phase", "sync_group") if rng.random() < 0.5}
        task |= {k: random_point(rng, k, kind) for k in WINDOW_FIELDS if rng.random() < 0.3}
        if task.get("name") == task["id"]:
            del task["name"]
    links = [
        {"from": rng.choice(ids[:k]), "to": ids[k], "type": rng.choice(LINK_TYPES)}
        | {"lag": rng.choice([random_length(rng), -1, "-20m"])}
        | {"max_lag": rng.choice([None, None, "11w", 99.125])}
        for k in range(1, len(ids))
        for _ in range(rng.randrange(3))
    ]
    plan = {"tasks": tasks, "links": links, "unit": rng.choice(["minute", "hour", "day", "week"])}
    plan |= {"hours_per_day": rng.choice(hours), "days_per_week": rng.choice([5, 5, 6, 4.5])}
    plan["calendar"] = None if kind == "numbers" else {"start": START}
    return schedule_of(plan) or random_schedule(rng, kind, hours)


def read_back(schedule, name):
    writer, options = FORMATS[name]
    return reading.read(written(writer, schedule, **options)[0], ReadOptions()).plan


@pytest.mark.parametrize("kind", ["numbers", "dates"])
@pytest.mark.parametrize("name", FORMATS)
def test_an_export_gives_the_same_tasks_links_and_windows(name, kind, seeds=range(40)):
    for seed in seeds:
        schedule = random_schedule(random.Random(seed), kind)
        plan, found = schedule.plan, read_back(schedule, name)
        assert found.tasks == plan.tasks, seed
        assert found.links == plan.links, seed
        assert (found.units.unit, found.units.ticks) == (plan.units.unit, plan.units.ticks), seed


@pytest.mark.parametrize("name", FORMATS)
def test_windows_typed_as_numbers_give_the_same_dates_under_a_calendar(name, seeds=range(40)):
    for seed in seeds:
        schedule = random_schedule(random.Random(seed), "mixed", hours=[8])
        found = read_back(schedule, name)
        again = schedule_of(replace(found, objective=schedule.plan.objective))
        wanted = schedule.bars
        assert np.array_equal(again.bars, wanted), seed
        windows = np.array([getattr(found.tasks, field) for field in WINDOW_FIELDS])
        assert (is_dated(windows) | (windows <= 0)).all(), seed


@pytest.mark.parametrize("name", FORMATS)
def test_ids_and_names_never_pass_for_lags(name):
    tasks = [{"id": "A+1.5d"}, {"id": "B", "duration": 1.125}, {"id": "C"}, {"id": "D"}]
    tasks[2:] = [task | {"name": "B"} for task in tasks[2:]]
    links = [{"from": source, "to": "D", "lag": 1.125} for source in ("A+1.5d", "B", "C")]
    schedule = schedule_of({"tasks": tasks, "links": links})
    assert read_back(schedule, name) == schedule.plan


@pytest.mark.parametrize("name", FORMATS)
def test_a_plan_without_tasks(name):
    assert len(read_back(schedule_of({"calendar": {"start": START}}), name).tasks) == 0


OUTLINE = (
    b"ID,Name,Duration (h),Start,Finish,Predecessors,WBS,Due\n1,Dig,,Mon 3/2/26,3/13/26,,1,\n"
    b'2,Cut,2ed,2 Mar 2026 8:00,,,1.1,46100\n3,Fill,"1,5",,,"2FS+50%..9d, Cut",1.2,\n'
    b"4,Pay,,2026-03-09,2026-03-10,1SS,2,12\n\nResource,Rate\n"
)
LINKS = b"From;To;Lag;Max lag;Type\nA;B;1,5;3;FS\nB;C;50%;;\n"
DEBRIS = [
    *map(str.encode, PIECES),
    b"\xff",
    b"9" * 30,
    b"1e999",
    b"9999-12-31 24:00",
    b"0001-01-01",
]


def damaged(rng, data):
    for _ in range(rng.choice([1, 1, 2, 5])):
        at = rng.randrange(len(data) + 1)
        lost = rng.choice([0, 1, 1, 3, 10, rng.randrange(len(data) + 1)])
        data = data[:at] + rng.choice([b"", rng.randbytes(1), *DEBRIS]) + data[at + lost :]
    return data


def survives(data):
    with suppress(PlanError):
        plan = reading.read(data, ReadOptions()).plan
        assert len(set(plan.tasks.id)) == len(plan.tasks)
        assert (plan.tasks.duration >= 0).all()
        assert (plan.links.source < len(plan.tasks)).all()
        return True
    return False


def test_damaged_text_gives_a_plan_or_a_plan_error(seeds=range(500)):
    export, _ = written(delimited_out, random_schedule(random.Random(1), "dates"))
    samples = [export, OUTLINE, OUTLINE, LINKS, OUTLINE.decode().encode("utf-16")]
    outcomes = {survives(damaged(random.Random(k), samples[k % 5])) for k in seeds}
    assert outcomes == {True, False}


def test_a_damaged_workbook_gives_a_plan_or_a_plan_error(seeds=range(300)):
    data, _ = written(workbook_out, random_schedule(random.Random(1), "dates"))
    parts = [name for name in zipfile.ZipFile(io.BytesIO(data)).namelist() if "Props" not in name]
    outcomes = set()
    for rng in map(random.Random, seeds):
        part = rng.choice([None, None, *parts, *["xl/worksheets/sheet1.xml"] * 6])
        broken = with_part(data, part, lambda old, rng=rng: damaged(rng, old))
        outcomes.add(survives(broken if part else damaged(rng, data)))
    assert outcomes == {True, False}
