"""The JSON Schema and the reader agree on what a project file is."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from jsonschema import Draft202012Validator

import schema
import tropigui
from tests.plans import long_record
from tropigui.formats import tropi
from tropigui.formats.options import ReadOptions
from tropigui.plan.records.read import PLAN_KEYS
from tropigui.plan.records.read_columns import record_keys
from tropigui.plan.time.length_text import FILE_WORDS
from tropigui.support import limits

RESOURCES = Path(__file__).parents[2] / "resources"
SCHEMA = json.loads((RESOURCES / "tropi.schema.json").read_text(encoding="utf-8"))
VALIDATOR = Draft202012Validator(SCHEMA)
EVERY_FIELD = Path(__file__).with_name("version-1.tropi")


def plan(**fields):
    return {"format": "tropigui", "version": 1, "tasks": [{"id": "A"}], **fields}


def task(**fields):
    return plan(tasks=[{"id": "A", **fields}])


def link(**fields):
    return plan(links=[{"from": "A", "to": "A", **fields}])


def calendar(**fields):
    return plan(calendar={"start": "2026-03-02", **fields})


def dated(point):
    return calendar() | {"deadline": point}


def opens(record):
    try:
        tropi.read(json.dumps(record).encode(), ReadOptions())
    except tropigui.PlanError:
        return False
    return True


GOOD = [
    {"format": "tropigui", "version": 1},
    plan(**dict.fromkeys(PLAN_KEYS)),
    task(**dict.fromkeys(set(record_keys("tasks")) - {"id"})),
    link(type=None, lag=None, max_lag=None),
    plan(choice={"at": None, "held": {"A": None}}),
    calendar(hours={"mon": ["8:00 – 24:00"], "tue": None}, exceptions={"2026-03-03": None}),
    task(id=7, name=7, duration="-0"),
    task(earliest_start=5, latest_start=-5),
    *(link(lag=text) for text in ("2", "-1.5h", "−.5 d", "+1w 2d", "1,5 Days", " 3 hrs. ")),
    *map(dated, ("2026-03-06", "2026-03-06 14:00", "2026-03-06T24:00", "2026-03-06T14:00:01.5")),
]
BAD = [
    *([], {}, {"format": "tropigui"}, plan(format="other"), plan(version=4), plan(version="1")),
    *(plan(colour=1), task(lates_start=1), link(lags=1), calendar(zone="UTC")),
    *(plan(unit="month"), plan(objective="cost"), plan(hours_per_day=25), plan(days_per_week=0)),
    *(plan(tasks={}), plan(tasks=[None]), plan(tasks=[{}]), plan(links=[{"from": "A"}])),
    *(task(id=" "), task(id=None), task(id=1.5), task(name=True), task(notes=["a"])),
    *(task(duration=value) for value in (-1, "-2d", True, "", "2 months", "1 2", "2026-03-02")),
    *(task(position=value) for value in ([1], [1, 2, 3], ["1", 2], [0, 2e9])),
    *(link(type="fs"), link(max_lag="soon"), link(to=None)),
    *(plan(choice=value) for value in ({"at": 1.5}, {"at": "0"}, {"held": []}, {"hold": {}})),
    *(plan(deadline="2026-03-06"), task(latest_finish="2026-03-06")),
    plan(choice={"held": {"A": "2026-03-06"}}),
    *map(dated, ("2026-13-01", "06.03.2026", "2026-03-06T25:00", "2026-03-06T14:00Z")),
    *(plan(calendar={}), calendar(start="2026-03-02T25:00"), calendar(exceptions={"May": []})),
    *(calendar(hours={"mon": value}) for value in ("08:00-12:00", ["8-12"], ["08:00-24:30"])),
    calendar(hours={"monday": ["08:00-12:00"]}),
]


def test_it_is_a_schema_and_follows_the_field_table():
    assert schema.schema() == SCHEMA, "run packaging/schema.py"
    Draft202012Validator.check_schema(SCHEMA)


def test_it_has_the_readers_keys_and_limits():
    fields, parts = SCHEMA["properties"], SCHEMA["$defs"]
    assert set(fields) == {"format", "version", *PLAN_KEYS}
    assert set(parts["task"]["properties"]) == set(record_keys("tasks"))
    assert set(parts["link"]["properties"]) == set(record_keys("links"))
    assert fields["tasks"]["maxItems"] == limits.MAX_TASKS
    assert fields["links"]["maxItems"] == limits.MAX_LINKS


@pytest.mark.parametrize("path", [EVERY_FIELD, *RESOURCES.glob("examples/*")], ids=lambda p: p.name)
def test_it_admits_a_file_and_what_is_saved_of_it(path, tmp_path):
    tropigui.save(tropigui.load(path), saved := tmp_path / "saved.tropi")
    for file in (path, saved):
        VALIDATOR.validate(json.loads(file.read_text(encoding="utf-8")))


def test_it_admits_what_is_saved_of_an_import(tmp_path):
    tropigui.save(tropigui.Plan(**long_record(30)), tmp_path / "plan.csv")
    tropigui.save(tropigui.load(tmp_path / "plan.csv"), saved := tmp_path / "plan.tropi")
    VALIDATOR.validate(json.loads(saved.read_text(encoding="utf-8")))


@given(
    unit=st.sampled_from(["minute", "hour", "day", "week"]),
    lag=st.floats(-1000, 1000) | st.integers(-9999, 9999).map("{}m".format),
    point=st.dates() | st.datetimes(),
)
def test_it_admits_any_saved_time(tmp_path_factory, unit, lag, point):
    tasks, links = [tropigui.Task("A", latest_start=point)], [tropigui.Link("A", "A", lag=lag)]
    saved = tmp_path_factory.getbasetemp() / "any-time.tropi"
    tropigui.save(tropigui.Plan(tasks, links, unit=unit, calendar={"start": "2026-03-02"}), saved)
    VALIDATOR.validate(json.loads(saved.read_text(encoding="utf-8")))


def test_it_admits_every_spelling_of_a_unit():
    words = [*FILE_WORDS, *map(str.upper, FILE_WORDS)]
    assert [word for word in words if not VALIDATOR.is_valid(link(lag=f"2 {word}"))] == []


@pytest.mark.parametrize("record", GOOD)
def test_both_admit(record):
    VALIDATOR.validate(record)
    assert opens(record)


@pytest.mark.parametrize("record", BAD)
def test_both_refuse(record):
    assert not VALIDATOR.is_valid(record)
    assert not opens(record)


def test_the_manual_has_a_valid_sample_and_every_key():
    page = (RESOURCES.parent / "docs" / "file-format.md").read_text(encoding="utf-8")
    sample = json.loads(page.split("```json")[1].split("```")[0])
    VALIDATOR.validate(sample)
    assert opens(sample)
    keys = [
        key for part in (SCHEMA, *SCHEMA["$defs"].values()) for key in part.get("properties", ())
    ]
    assert [key for key in keys if f"`{key}`" not in page] == []
