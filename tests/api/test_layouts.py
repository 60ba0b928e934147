import csv
import json

import pytest

import tropigui
from tests.ui.printing.paper import needs_poppler, page_texts
from tropigui import Link, Plan, PlanError, Resource, Task
from tropigui.cli.main import main

DAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
NORTH = {
    "name": "North",
    "columns": ["name", "values:Area"],
    "filter": {"resource": "Riggers", "values": {"Area": "North"}, "from": "2027-03-08T18:00"},
    "sort_by": "start",
}


def site(**settings):
    north = {"Area": "North"}
    return Plan(
        [
            Task("Lift", duration=2, phase="Roof", uses={"Riggers": 2, "Crane": 1}, values=north),
            Task("Paint", duration=20, phase="Walls", uses={"Painters": 1}, calendar="Days"),
            Task("Sling", duration=3, phase="Roof", uses={"Riggers": 1, "Rope": 5}, values=north),
            Task("Cure", duration=30, phase="Floor"),
        ],
        [Link("Sling", "Lift", type="FS")],
        unit="hour",
        objective="finish",
        calendar={"start": "2027-03-08", "hours": {day: ["00:00-24:00"] for day in DAYS}},
        calendars={"Days": {"hours": {day: ["06:00-18:00"] for day in DAYS}}},
        status_date="2027-03-08T18:00",
        resources=[
            Resource("Riggers", capacity=3),
            Resource("Crane"),
            Resource("Painters"),
            Resource("Rope", material="m"),
        ],
        columns=[{"name": "Area"}],
        **settings,
    )


def ids_in(path):
    return [row[0] for row in csv.reader(path.read_text("utf-8-sig").splitlines())][1:]


def test_a_layout_is_saved_and_chooses_and_orders_an_export(tmp_path):
    tropigui.save(site(layouts=[NORTH]), path := tmp_path / "a.tropi")
    plan = tropigui.load(path)
    assert plan.layouts == [NORTH]
    tropigui.save(plan, table := tmp_path / "a.csv", layout="North")
    assert ids_in(table) == ["Sling", "Lift"]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_sorted_table_reads_back_whole(tmp_path, suffix):
    tropigui.save(site(), table := tmp_path / f"a{suffix}", layout={"sort_by": "finish"})
    before, after = (
        {x.id: (x.phase, x.duration, x.calendar) for x in plan.tasks}
        for plan in (site(), tropigui.load(table))
    )
    assert after == before and list(after) != list(before)


def test_a_layout_loses_what_the_plan_loses():
    plan = site(layouts=[NORTH]).replace(
        tasks=[Task("A", duration=1)], links=[], resources=[], columns=[]
    )
    assert plan.layouts == [NORTH | {"columns": ["name"], "filter": {"from": "2027-03-08T18:00"}}]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        ({"columns": ["strat"]}, r"layouts: layout 2 \(.B.\): columns: no column is called .strat"),
        ({"group_by": "start"}, "layout 2 .*group_by: .start. does not divide"),
        ({"filter": {"resource": "X"}}, "layout 2 .*filter: resource: no resource has the id"),
        ({"filter": {"ahead": "year"}}, "layouts: layout 2: filter: ahead: .year. is not one of"),
        ({"filter": {"values": {"Zone": ""}}}, "layout 2: filter: values: no column is called"),
        ({"sort": "start"}, "layout 2: unknown key .sort."),
        ({"name": "North"}, "layout 2: each layout needs a name of its own"),
    ],
)
def test_a_damaged_layout_is_named_with_its_place(tmp_path, damage, message):
    tropigui.save(site(), path := tmp_path / "a.tropi")
    record = json.loads(path.read_text("utf-8")) | {"layouts": [NORTH, {"name": "B"} | damage]}
    path.write_text(json.dumps(record))
    with pytest.raises(PlanError, match=message):
        tropigui.load(path)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("--ahead shift", ["Lift", "Sling", "Cure"]),
        ("--ahead shift --from 2027-03-09T06:00", ["Paint", "Cure"]),
        ("--where area=North --sort Start", ["Sling", "Lift"]),
        ("--where Area= --until 2027-03-08", ["Cure"]),
        ("--resource crane --only unfinished", ["Lift"]),
        ("--where Zone=1", None),
        ("--from 2027-03-09 --until 2027-03-08", None),
        ("--crews", None),
        ("--layout Nope", None),
    ],
)
def test_the_command_line_filters(tmp_path, options, expected):
    tropigui.save(site(), path := tmp_path / "a.tropi")
    status = main(["export", str(path), str(out := tmp_path / "a.csv"), *options.split()])
    assert (status, ids_in(out) if out.exists() else None) == (0 if expected else 2, expected)


@needs_poppler
def test_each_crew_gets_a_page_of_its_own_jobs(tmp_path):
    tonight, path = {"filter": {"ahead": "shift"}}, tmp_path / "a.pdf"
    notes = tropigui.save(site(), path, layout=tonight, crews=True, loads=True)
    riggers, crane, others = page_texts(path)
    assert riggers.index("Sling") < riggers.index("Lift") and "Load of Riggers" in riggers
    assert "Mon 8 Mar 2027 18:00 to Tue 9 Mar 2027 06:00; 1 task" in crane and "Sling" not in crane
    assert others.startswith("No crew") and "Cure" in others
    assert notes == ("With nothing to do here, these have no page: Painters.",)
