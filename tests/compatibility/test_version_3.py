"""`version-3.tropi` uses every field. The field table drives the rest."""

import json
from copy import copy
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest
from jsonschema import validate

import schema
import tropigui
from tests.plans import link, make, task
from tropigui import Link, Phase, Plan, PlanError, Resource, Task
from tropigui.formats.options import ReadOptions
from tropigui.formats.registry import read_file, write_plan
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.model.fields import Kind, fields_of
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.text import field_text

FILE = Path(__file__).with_name("version-3.tropi")
PLAN = read_file(FILE, ReadOptions()).plan
FIELDS = [(part, field) for part, table in TABLES.items() for field in fields_of(table).values()]
EACH_FIELD = pytest.mark.parametrize(("part", "field"), FIELDS, ids=lambda x: getattr(x, "name", x))


def same_column(plan, part, field):
    one, other = (getattr(getattr(each, part), field.name) for each in (plan, PLAN))
    return np.array_equal(one, other, equal_nan=field.kind == Kind.POSITION)


def saved(plan, folder):
    write_plan(folder / "plan.tropi", plan)
    return json.loads((folder / "plan.tropi").read_bytes())


def test_the_file_is_saved_as_it_stands_and_fits_the_schema(tmp_path):
    assert saved(PLAN, tmp_path) == json.loads(FILE.read_bytes())
    validate(json.loads(FILE.read_bytes()), schema.schema())


def test_it_uses_every_setting():
    assert PLAN.changed_settings(PlanData()) == {x.name for x in fields(PlanData)} - {*TABLES}


@EACH_FIELD
def test_a_field_survives_the_file_python_and_pasting(part, field, tmp_path):
    assert getattr(PLAN, part).has(field.name), "a new field needs a file of its version"
    saved(PLAN, tmp_path)
    assert same_column(read_file(tmp_path / "plan.tropi", ReadOptions()).plan, part, field)
    loaded = tropigui.load(FILE)
    rebuilt = loaded.replace(**{part: [copy(x) for x in getattr(loaded, part)]})
    assert same_column(rebuilt._data, part, field) and rebuilt == loaded
    assert same_column(append_plan(PlanData(), PLAN), part, field) != (
        field.name in ("held", "carried")
    )


@EACH_FIELD
def test_a_field_reads_back_from_its_text(part, field):
    is_typed = field.source_title and field.kind != Kind.VALUES
    for value in getattr(getattr(PLAN, part), field.name) if is_typed else ():
        text = field_text.to_text(PLAN, field.name, value, ",")
        assert field_text.reader(PLAN, field.name, [text], ",")[1](text) == value


@pytest.mark.parametrize(
    ("record", "words"),
    [
        ({"tasks": [task("A", parent="P")]}, 'task 1 ("A"): parent: no phase has the id "P"'),
        ({"tasks": [task("A", uses={"crane": 1})]}, 'uses: no resource has the id "crane"'),
        ({"tasks": [task("A", uses={"c": 0.001})]}, "more than two decimals"),
        ({"tasks": [task("A", calendar="X")]}, 'calendar: no calendar is called "X"'),
        ({"tasks": [task("A", "3ed")]}, "duration: an elapsed length needs a calendar"),
        ({"tasks": [task("A", actual_finish=1)]}, "an actual finish needs an actual start"),
        ({"tasks": [task("A", actual_start=2, actual_finish=1)]}, "before the actual start"),
        ({"tasks": [task("A", actual_start=2, remaining=-1)]}, "remaining: -1 is negative"),
        ({"tasks": [task("A")], "phases": [{"id": "A"}]}, "task 1 and phase 1 have the same id"),
        ({"phases": [{"id": "P", "parent": "P"}]}, "a phase cannot lie inside itself"),
        ({"group_limits": {"G": {"makespan": 1}}}, 'no task is in the sync group "G"'),
        ({"tasks": [task("A", phase="P")], "links": [link("P", "A", type="FS")]}, "lies inside it"),
        ({"tasks": [task("A", phase="P"), task("B")], "links": [link("P", "B")]}, "not its start"),
    ],
)
def test_bad_input_names_its_place_and_cause(record, words):
    with pytest.raises(PlanError) as refusal:
        make(**record)
    assert words in str(refusal.value)


@pytest.mark.parametrize("table", ["phases", "resources", "calendars"])
def test_tasks_that_come_without_what_they_refer_to_are_refused(table):
    plan = tropigui.load(FILE)
    kept = {k: getattr(plan, k) for k in ("phases", "resources", "calendars") if k != table}
    with pytest.raises(
        PlanError, match=f"pass `{table}=` too, or change a plan with its `replace`"
    ):
        Plan(plan.tasks, plan.links, calendar=plan.calendar, **kept)


def test_in_python_a_path_makes_an_outline_but_may_not_contradict_a_parent():
    plan = Plan(
        [Task("A", phase="Build / Roof"), Task("B", parent="P")], phases=[Phase("P", "Fit")]
    )
    assert [(x.parent, x.phase) for x in plan.tasks] == [("Build / Roof",) * 2, ("P", "Fit")]
    moved = plan.replace(tasks=[replace(plan.tasks[0], phase="Fit", parent=None), plan.tasks[1]])
    assert [x.parent for x in moved.tasks] == ["P", "P"]
    with pytest.raises(PlanError, match="disagrees"):
        plan.replace(tasks=[replace(plan.tasks[0], phase="Fit")])


def test_plans_and_their_parts_can_be_hashed():
    plan = Plan([Task("A", uses={"c": 1})], [Link("A", "A")], resources=[Resource("c")])
    assert len({plan, plan.replace(), plan.replace(deadline=3)}) == 2
    assert len({*plan.tasks, *plan.replace().tasks}) == 1
