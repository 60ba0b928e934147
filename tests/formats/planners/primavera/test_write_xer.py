"""Any plan as XER."""

import io
from xml.etree.ElementTree import fromstring

import pytest

from tests.formats.planners.files import Opened, schedule_of, tags
from tests.formats.planners.random_plans import random_plan, site_plan
from tests.seeds import seeds
from tropigui.analysis.costs import costs_of
from tropigui.formats.options import WriteOptions
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.formats.planners.msproject.writing import write as xml_writer
from tropigui.formats.planners.primavera import xer
from tropigui.formats.planners.primavera.writing import write as xer_writer
from tropigui.formats.planners.primavera.xer_text import tables_of
from tropigui.plan.records.read import read_plan


def through(writer, reader, plan):
    stream = io.BytesIO()
    notes = writer.write(stream, schedule_of(plan), WriteOptions())
    return Opened(reader, stream.getvalue()).plan, " ".join(notes), stream.getvalue()


def by_id(plan, *columns):
    ids = (name[:2] if name[0] == "T" else name for name in plan.tasks.id)  # The rest may be cut.
    return dict(zip(ids, zip(*(x.tolist() for x in columns), strict=True), strict=True))


def dated(**record):
    return read_plan({"calendar": {"start": "2026-03-02"}, "objective": "finish"} | record)


@pytest.mark.parametrize("seed", seeds(60))
@pytest.mark.parametrize("make", [random_plan, site_plan])
def test_an_export_reads_back_on_its_dates(make, seed):
    plan = make(seed)
    back = through(xer_writer, xer, plan)[0]
    assert by_id(back, *schedule_of(back).bars) == by_id(plan, *schedule_of(plan).bars)


@pytest.mark.parametrize(("writer", "reader"), [(xer_writer, xer), (xml_writer, mspdi)])
def test_money_work_days_away_and_columns_read_back(writer, reader):
    parts = [{"amount": 2, "for": "4h"}, {"amount": 1, "after": 2, "for": 1}]
    cells = {"Permit": "Бетон на площадке", "Area": 2.5, "Signed": "2026-03-04"}
    done = {"actual_start": "2026-03-02", "remaining": 1, "actual_cost": 900}
    plan = dated(
        currency="EUR",
        status_date="2026-03-03",
        overhead=5,
        columns=[
            {"name": "Permit"},
            {"name": "Area", "type": "number"},
            {"name": "Signed", "type": "date"},
        ],
        resources=[
            {"id": "crew", "capacity": 2, "rate": 42.5},
            {"id": "tiler", "away": ["2026-03-04/2026-03-05"], "values": {"Area": 1}},
            {"id": "sand", "material": "t", "rate": 19.99},
        ],
        tasks=[
            {
                "id": "A",
                "name": "Заливка фундамента",
                "duration": 3,
                "uses": {"crew": parts, "sand": 12},
                "fixed_cost": 10.25,
            },
            {"id": "B", "duration": 3, "uses": {"tiler": 1}, "values": cells},
            {"id": "C", "duration": 2, "uses": {"crew": 1}, "fixed_cost": 100, **done},
        ],
    )
    back, notes, _ = through(writer, reader, plan)

    def facts(each):
        schedule, tasks = schedule_of(each), each.tasks
        cost = costs_of(schedule.timeline).cost
        return by_id(each, *schedule.bars, cost, tasks.uses, tasks.values, tasks.actual_cost)

    assert facts(back) == facts(plan)
    assert (back.resources, back.currency) == (plan.resources, "EUR")
    assert '"Overhead"' in notes


def test_xml_follows_the_rules_of_the_programs_that_read_it():
    long = "Nights " * 10
    plan = dated(
        status_date="2026-03-09",
        calendars={long: {}, long + "2": {}},
        resources=[{"id": "Lee, Ann [night]"}, {"id": "Cable", "material": "m"}],
        tasks=[{"id": "A", "duration": 2, "actual_start": "2026-03-02", "remaining": 1}],
    )
    root = fromstring(through(xml_writer, mspdi, plan)[2])
    person, cable = root.iterfind(".//{*}Resource")
    calendars = {x.findtext("{*}UID"): x for x in root.iterfind(".//{*}Calendar")}
    names = {x.findtext("{*}Name") for x in calendars.values()}
    assert (len(names), max(map(len, names)) <= 51) == (4, True)
    assert (person.findtext("{*}Name"), cable.findtext("{*}MaterialLabel")) == (
        "Lee; Ann (night)",
        "m.",
    )
    base = calendars[person.findtext("{*}CalendarUID")].findtext("{*}BaseCalendarUID")
    assert base == root.findtext("{*}CalendarUID")
    assert root.findtext(".//{*}Assignment/{*}ResourceUID") == "-65535"
    assert root.findall(".//{*}Task")[1].findtext("{*}ConstraintDate") == "2026-03-09T17:00:00"


def test_the_projects_of_p6_xml_go_back_with_their_ids_and_codes():
    def one(number):
        code = tags(Code=tags(TypeObjectId=4, ValueObjectId=6))
        work = tags(ObjectId=10 * number, Id="A", ProjectObjectId=number, PlannedDuration=8) + code
        start = "2026-03-02T08:00:00"
        expense = tags(ObjectId=number, ActivityObjectId=10 * number, PlannedCost="5,25")
        return tags(
            Project=tags(
                ObjectId=number,
                Id=f"P{number}",
                PlannedStartDate=start,
                Activity=work,
                ActivityExpense=expense,
            )
        )

    codes = tags(
        ActivityCodeType=tags(ObjectId=4, Name="Area"),
        ActivityCode=tags(ObjectId=6, CodeTypeObjectId=4, CodeValue="North"),
    )
    opened = Opened(mspdi, tags(APIBusinessObjects=codes + one(1) + one(2)))
    back, _, data = through(xer_writer, xer, opened.carrying)
    assert (back.tasks, back.phases) == (opened.plan.tasks, opened.plan.phases)
    assert data.count(b"CL_Uniform") == data.count(b"5.25") == 2
    assert back.tasks.values[0] == {("Area", "North")}
    rows = tables_of(data.decode().split("\r\n"))[1]["TASK"]
    assert [(x["task_id"], x["proj_id"]) for x in rows] == [("10", "1"), ("20", "2")]
