"""A file goes back as it came, but for the edits."""

import io
import json
from dataclasses import replace
from xml.etree.ElementTree import fromstring

import numpy as np
import pytest

import tropigui
from tests.formats.planners.files import (
    Opened,
    activity,
    after,
    calendar,
    p6_file,
    p6_project,
    project,
    relation,
    schedule_of,
    span,
    stored,
    tags,
    task,
)
from tropigui import Link, Resource, Task
from tropigui.analysis.costs import costs_of
from tropigui.analysis.tracking.new_baseline import with_other_plan
from tropigui.formats.options import WriteOptions
from tropigui.formats.planners import cargo
from tropigui.formats.planners.msproject import read as mspdi
from tropigui.formats.planners.msproject.writing import write as xml_writer
from tropigui.formats.planners.primavera import xer
from tropigui.formats.planners.primavera.writing import write as xer_writer
from tropigui.formats.planners.primavera.xer_text import tables_of
from tropigui.formats.registry import write_schedule
from tropigui.plan.edits.paste import append_plan

TEXT1 = 188743731
XML = project(
    task(1, Name="Build", OutlineLevel=1, Summary=1, Cost=95000, Work="PT16H0M0S"),
    task(
        2,
        tags(ExtendedAttribute=tags(FieldID=TEXT1, Value="HW-114")),
        UID=70,
        Name="Dig",
        OutlineLevel=2,
        Priority=900,
        **span("02 08:00", "03 17:00"),
        days=2,
        Work="PT16H0M0S",
        Cost=95000,
        HyperlinkAddress="https://example.org/secret",
    ),
    task(3, after(70), Name="Spare", OutlineLevel=2, Active=0),
    task(4, after(3), UID=9, Name="Pour", OutlineLevel=2, **span("04 08:00", "04 17:00")),
    Author="Site office",
    ExtendedAttributes=tags(ExtendedAttribute=tags(FieldID=TEXT1, Alias="Permit")),
    Calendars=calendar() + calendar(2, BaseCalendarUID=1),
    Resources=tags(Resource=tags(UID=5, Name="Crew", Initials="C", StandardRate=50, CalendarUID=2)),
    Assignments=tags(
        Assignment=tags(UID=8, TaskUID=70, ResourceUID=5, Cost=95000, Units=1, Work="PT16H0M0S")
    ),
)
XER = p6_file(
    activity(
        1,
        wbs_id=11,
        task_name="Dig",
        remain_drtn_hr_cnt=16,
        guid="secret",
        **stored("02 08:00", "03 16:00"),
    ),
    activity(2, wbs_id=11, task_name="Pour", **stored("04 08:00", "04 16:00")),
    activity(3, wbs_id=11, task_name="Manage", task_type="TT_LOE"),
    PROJECT=[p6_project(7) | {"proj_id": 1}],
    PROJWBS=[
        {"wbs_id": 10, "proj_id": 1, "proj_node_flag": "Y", "wbs_name": "Site"},
        {"wbs_id": 11, "proj_id": 1, "parent_wbs_id": 10, "wbs_name": "Build"},
    ],
    RSRC=[{"rsrc_id": 5, "rsrc_short_name": "Crew", "clndr_id": 1, "rsrc_type": "RT_Equip"}],
    RSRCRATE=[{"rsrc_rate_id": 1, "rsrc_id": 5, "cost_per_qty": 50, "max_qty_per_hr": 1}],
    TASKRSRC=[{"taskrsrc_id": 8, "task_id": 1, "rsrc_id": 5, "remain_qty": 16, "remain_cost": 950}],
    TASKPRED=[relation(1, 2), relation(1, 2, "PR_SS"), relation(1, 3, "PR_SS")],
    ACTVTYPE=[{"actv_code_type_id": 4, "actv_code_type": "Permit"}],
    ACTVCODE=[{"actv_code_id": 6, "actv_code_type_id": 4, "short_name": "HW-114"}],
    TASKACTV=[{"task_id": 1, "actv_code_type_id": 4, "actv_code_id": 6}],
)
FILES = {".xml": XML, ".xer": XER}
EACH_FORMAT = pytest.mark.parametrize("suffix", FILES)


def loaded(folder, suffix):
    """The plan after a save as a project file."""
    (folder / f"in{suffix}").write_bytes(FILES[suffix].encode())
    tropigui.save(tropigui.load(folder / f"in{suffix}"), folder / "plan.tropi")
    return tropigui.load(folder / "plan.tropi")


def sent(plan, suffix, **options):
    stream, writer = io.BytesIO(), xml_writer if suffix == ".xml" else xer_writer
    notes = writer.write(stream, schedule_of(plan._data), WriteOptions(**options))
    return stream.getvalue(), " ".join(notes)


def seen(plan):
    """What must agree between a plan and its export, by the tasks' names."""
    schedule, names = schedule_of(plan), plan.tasks.name.tolist()
    costs = costs_of(schedule.timeline)
    columns = (*schedule.bars, costs.work, costs.cost, plan.phase_paths, plan.tasks.notes)
    cells = [{k: x for k, x in own if k != "WBS"} for own in plan.tasks.values]
    links = {
        (plan.mention(a), plan.mention(b))
        for a, b in zip(plan.links.source, plan.links.target, strict=True)
    }
    return dict(
        zip(names, zip(*(x.tolist() for x in columns), cells, strict=True), strict=True)
    ), links


def named(plan, name):
    return next(x for x in plan.tasks if x.name == name)


def changed(plan, name, /, **values):
    return plan.with_task(named(plan, name).id, **values)


def without(plan, name):
    gone = named(plan, name).id
    links = [x for x in plan.links if gone not in (x.source, x.target)]
    return plan.replace(tasks=[x for x in plan.tasks if x.id != gone], links=links)


def with_crew(plan, **values):
    return plan.replace(resources=[replace(plan.resources[0], **values)])


def with_copy(plan):
    copy = replace(named(plan, "Dig"), id="new", name="Dig again")
    link = Link(named(plan, "Pour").id, "new", type="FS", lag=1)
    return plan.replace(tasks=[*plan.tasks, copy], links=[*plan.links, link])


def with_new_people(plan):
    people = [*plan.resources, Resource("Mason", rate=30, away=["2026-03-04"])]
    tasks = [*plan.tasks, Task("new", "Point", duration=4, uses={"Mason": 0.5}, phase="Finish")]
    return plan.replace(resources=people, tasks=tasks)


EDITS = {
    "rename": lambda plan: changed(plan, "Pour", name='Pour "wet" <slab>'),
    "lengthen": lambda plan: changed(plan, "Dig", duration=4),
    "delay": lambda plan: changed(plan, "Dig", earliest_start="2026-03-09"),
    "progress": lambda plan: changed(plan, "Dig", actual_start="2026-03-02", remaining=1).replace(
        status_date="2026-03-03"
    ),
    "cost": lambda plan: changed(plan, "Pour", fixed_cost=120.5),
    "notes": lambda plan: changed(plan, "Pour", notes="<b>Wet</b>\nand cold"),
    "code": lambda plan: changed(changed(plan, "Pour", values={"Permit": "X"}), "Dig", values={}),
    "column": lambda plan: changed(
        plan.replace(columns=[*plan.columns, {"name": "Area", "type": "number"}]),
        "Pour",
        values={"Area": 2.5},
    ),
    "assign": lambda plan: changed(plan, "Pour", uses={"Crew": "3h"}),
    "parts": lambda plan: changed(
        plan, "Dig", uses={"Crew": [{"for": "2h"}, {"after": 1, "for": "4h"}]}
    ),
    "unassign": lambda plan: changed(plan, "Dig", uses={}, fixed_cost=0),
    "dismiss": lambda plan: changed(plan, "Dig", uses={}).replace(resources=[]),
    "finish": lambda plan: changed(
        plan, "Dig", actual_start="2026-03-02", actual_finish="2026-03-03"
    ),
    "overspend": lambda plan: changed(
        plan, "Pour", fixed_cost=100, actual_cost=70, actual_start="2026-03-04", remaining=0.5
    ),
    "rate": lambda plan: with_crew(plan, rate=70),
    "leave": lambda plan: changed(
        with_crew(plan, away=["2026-03-03"]), "Dig", ignore_resource_calendars=False
    ),
    "holiday": lambda plan: plan.replace(
        calendar=plan.calendar | {"exceptions": {"2026-03-03": []}}
    ),
    "unlink": lambda plan: plan.replace(links=[]),
    "delete first": lambda plan: without(plan, "Dig"),
    "delete last": lambda plan: without(plan, "Pour"),
    "outdent": lambda plan: changed(plan, "Pour", parent=None, phase=None),
    "copy": with_copy,
    "new people": with_new_people,
}


def test_unedited_files_come_back_as_they_were(tmp_path):
    def content(data):
        return [(x.tag, (x.text or "").strip()) for x in fromstring(data).iter()]

    data, notes = sent(loaded(tmp_path, ".xml"), ".xml")
    assert (content(data), notes) == (content(XML.encode()), "")
    assert sent(loaded(tmp_path, ".xer"), ".xer") == (XER.encode(), "")


@EACH_FORMAT
@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_comes_back_with_its_dates_work_and_cost(edit, suffix, tmp_path):
    plan = EDITS[edit](loaded(tmp_path, suffix))
    data, _ = sent(plan, suffix)
    assert seen(Opened(mspdi if suffix == ".xml" else xer, data).plan) == seen(plan._data)
    assert data.count(b"secret") == (edit != "delete first")
    assert b"Spare" in data or b"Manage" in data


def test_an_edit_of_xml_keeps_unique_ids_and_what_the_rates_do_not_explain(tmp_path):
    root = fromstring(sent(EDITS["lengthen"](loaded(tmp_path, ".xml")), ".xml")[0])
    rows = {x.findtext("{*}UID"): x for x in root.iterfind("*/*") if x.find("{*}Work") is not None}
    for uid in ("1", "70", "8"):
        assert (rows[uid].findtext("{*}Work"), rows[uid].findtext("{*}Cost")) == (
            "PT32H0M0S",
            "175000",
        )
    assert (rows["70"].findtext("{*}Priority"), root.findtext("{*}Author")) == (
        "900",
        "Site office",
    )


def test_an_edit_of_xer_keeps_its_ids_and_sums_units_by_kind(tmp_path):
    data = sent(with_copy(EDITS["lengthen"](loaded(tmp_path, ".xer"))), ".xer")[0]
    tables = tables_of(data.decode().split("\r\n"))[1]
    assert [(x["task_id"], x["remain_equip_qty"]) for x in tables["TASK"]] == [
        ("1", "32"),
        ("2", ""),
        ("3", ""),
        ("4", "32"),
    ]
    assert [x["remain_cost"] for x in tables["TASKRSRC"]] == ["1750", "1600"]
    assert tables["TASKRSRC"][0]["taskrsrc_id"] == "8"
    assert [x["actv_code_id"] for x in tables["TASKACTV"]] == ["6", "6"]


@EACH_FORMAT
def test_what_travels_goes_with_its_task_and_into_no_other_export(suffix, tmp_path):
    plan = loaded(tmp_path, suffix)
    tropigui.save(without(plan, "Dig"), tmp_path / "less.tropi")
    assert b"secret" in (tmp_path / "plan.tropi").read_bytes()
    assert b"secret" not in (tmp_path / "less.tropi").read_bytes()
    data, notes = sent(plan, suffix, only=plan._data.tasks.key[:1])
    assert b"Dig" in data and b"secret" not in data and "some tasks" in notes
    data, notes = sent(plan, ".xer" if suffix == ".xml" else ".xml")
    assert b"secret" not in data and "goes back only as" in notes
    write_schedule(tmp_path / "table.csv", schedule_of(plan._data), WriteOptions())
    assert b"secret" not in (tmp_path / "table.csv").read_bytes()
    assert b"format" not in (tmp_path / "table.csv").read_bytes()
    assert not append_plan(tropigui.Plan()._data, plan._data).tasks.has("carried")


@EACH_FORMAT
@pytest.mark.parametrize(
    "damage", ["x\x1ey", "Task 1\x1e5 <!DOCTYPE a [<!ENTITY b 'c'>]>", "TASK 1\x1e-1 %R"]
)
def test_damage_to_what_travels_costs_only_that(damage, suffix, tmp_path):
    plan = changed(loaded(tmp_path, suffix), "Dig", carried=damage)
    data, notes = sent(plan, suffix)
    assert "damaged" in notes
    assert seen(Opened(mspdi if suffix == ".xml" else xer, data).plan) == seen(plan._data)


def test_a_file_too_large_to_travel_keeps_its_unique_ids(monkeypatch, tmp_path):
    monkeypatch.setattr(cargo, "MOST_CARRIED", 100)
    opened = Opened(mspdi, XML)
    assert "too large" in opened.notes and json.loads(opened.carrying.carried)["only_ids"]
    data = sent(loaded(tmp_path, ".xml"), ".xml")[0]
    assert b"<UID>70</UID>" in data and b"secret" not in data


def test_two_versions_of_a_file_are_compared_by_unique_id():
    old = Opened(mspdi, project(task(1, Name="Dig"), task(2, Name="Pour", days=3))).carrying
    rows = task(1, UID=3, Name="Sign"), task(2, UID=1, Name="Dig"), task(3, UID=2, days=3)
    dates = (
        with_other_plan(Opened(mspdi, project(*rows)).carrying, old, "Week 1").baselines[0].dates
    )
    assert np.array_equal(dates.id, ["2", "3"])


def returned(folder, suffix, text, edit):
    (path := folder / f"own{suffix}").write_bytes(text.encode())
    data = sent(edit(tropigui.load(path)), suffix)[0]
    return fromstring(data) if suffix == ".xml" else tables_of(data.decode().split("\r\n"))[1]


LATE = {
    ".xml": project(
        task(1, Name="Dig", **span("02 08:00", "02 17:00")),
        task(2, after(1), Name="Pour", ConstraintType=1, **span("04 08:00", "04 17:00")),
        task(3, Name="Wait", days=3, **span("02 08:00", "04 17:00")),
    ),
    ".xer": p6_file(
        activity(1, task_name="Dig", **stored("02 08:00", "02 16:00")),
        activity(2, task_name="Pour", cstr_type="CS_ALAP", **stored("04 08:00", "04 16:00")),
        activity(3, task_name="Wait", remain_drtn_hr_cnt=24, **stored("02 08:00", "04 16:00")),
        TASKPRED=[relation(1, 2)],
    ),
}


@EACH_FORMAT
@pytest.mark.parametrize(
    ("edit", "stays"),
    [
        (lambda plan: changed(plan, "Dig", duration=6), True),
        (lambda plan: without(plan, "Dig"), True),
        (lambda plan: changed(plan, "Pour", earliest_start="2026-03-10"), False),
    ],
)
def test_as_late_as_possible_goes_back_unless_the_task_was_placed(edit, stays, suffix, tmp_path):
    found = returned(tmp_path, suffix, LATE[suffix], edit)
    if suffix == ".xml":
        assert ("1" in [x.text for x in found.iterfind(".//{*}ConstraintType")]) == stays
    else:
        assert ("CS_ALAP" in [x["cstr_type"] for x in found["TASK"]]) == stays


def test_edited_numbers_take_the_decimal_mark_of_their_xer(tmp_path):
    text = XER.replace("\t950", "\t950,25")
    found = returned(tmp_path, ".xer", text, lambda plan: changed(plan, "Dig", duration="16.5h"))
    assert found["TASK"][0]["remain_drtn_hr_cnt"] == "16,5"
    assert found["TASKRSRC"][0]["remain_cost"] == "975,25"


def test_a_renamed_column_keeps_its_field_or_code(tmp_path):
    def renamed(plan):
        tasks = [replace(x, values={"Licence": "HW-114"} if x.values else {}) for x in plan.tasks]
        return plan.replace(tasks=tasks, columns=[{"name": "Licence", "type": "text"}])

    root = returned(tmp_path, ".xml", XML, renamed)
    assert {x.text for x in root.iterfind(".//{*}FieldID")} == {str(TEXT1)}
    assert [x.text for x in root.iterfind(".//{*}Alias")] == ["Licence"]
    tables = returned(tmp_path, ".xer", XER, renamed)
    assert (tables["ACTVTYPE"][0]["actv_code_type"], "UDFTYPE" in tables) == ("Licence", False)
    assert [x["actv_code_id"] for x in tables["TASKACTV"]] == ["6"]


def test_an_edited_value_is_tied_to_its_lookup_table_or_widens_its_code(tmp_path):
    def edit(plan):
        return changed(plan, "Pour", values={"Permit": "North gate"})

    entry = tags(Value=tags(ValueID=3, FieldGUID="A-1", Value="North gate"))
    table = tags(OutlineCodes=tags(OutlineCode=tags(FieldID=TEXT1, Values=entry)))
    root = returned(tmp_path, ".xml", XML.replace("<Calendars>", table + "<Calendars>"), edit)
    assert [x.text for x in root.iterfind(".//{*}ValueGUID")] == ["A-1"]
    assert returned(tmp_path, ".xer", XER, edit)["ACTVTYPE"][0]["actv_short_len"] == "10"


def test_work_without_a_resource_is_shown_and_outlasts_an_edit(tmp_path):
    def edit(plan):
        assert named(plan, "Dig").values == {"Unassigned hours": 20}
        return changed(plan, "Dig", fixed_cost=5)

    root = returned(tmp_path, ".xml", project(task(1, Name="Dig", Work="PT20H0M0S")), edit)
    assert [x.text for x in root.iterfind(".//{*}Work")] == ["PT20H0M0S"]
    assert root.find(".//{*}FieldID") is None


def test_units_without_a_resource_outlast_a_deleted_predecessor(tmp_path):
    rows = activity(1, task_name="Dig"), activity(2, remain_work_qty=20)
    text = p6_file(*rows, TASKPRED=[relation(1, 2)])
    tables = returned(tmp_path, ".xer", text, lambda plan: without(plan, "Dig"))
    assert ([x["remain_work_qty"] for x in tables["TASK"]], "TASKPRED" in tables) == (["20"], False)


WEEKEND = {
    ".xml": project(task(1, Name="Dig", days=2, **span("06 08:00", "07 17:00"))),
    ".xer": p6_file(
        activity(1, task_name="Dig", remain_drtn_hr_cnt=16, **stored("06 08:00", "07 16:00"))
    ),
}


@EACH_FORMAT
def test_a_task_that_works_weekends_goes_back_with_a_calendar_once_it_has_moved(suffix, tmp_path):
    (path := tmp_path / f"own{suffix}").write_bytes(WEEKEND[suffix].encode())
    plan = tropigui.load(path)
    assert b"every day" not in sent(plan, suffix)[0]
    data = sent(plan := changed(plan, "Dig", duration=4), suffix)[0]
    again = Opened(mspdi if suffix == ".xml" else xer, data)
    assert (again.durations, seen(again.plan)) == (["4d"], seen(plan._data))


def test_work_that_stands_for_the_duration_follows_it(tmp_path):
    text = project(task(1, Name="Dig", Work="PT8H0M0S", **span("02 08:00", "02 17:00")))
    root = returned(tmp_path, ".xml", text, lambda plan: changed(plan, "Dig", duration=3))
    assert [x.text for x in root.iterfind(".//{*}Work")] == ["PT24H0M0S"]
