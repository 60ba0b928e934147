"""What travels with an imported plan goes when what it is about is deleted."""

import io
import zipfile
from dataclasses import replace

import pytest

import tropigui
from tests.formats.planners.files import (
    activity,
    after,
    calendar,
    p6_file,
    p6_project,
    project,
    relation,
    span,
    stored,
    tags,
    task,
    week_data,
)
from tropigui.cli.main import main

PERMIT = 188743731
XML = project(
    task(
        1,
        tags(ExtendedAttribute=tags(FieldID=PERMIT, Value="xCELLx")),
        Name="xTASKx",
        Contact="xTASKx",
        Notes="xNOTEx",
        **span("02 08:00", "02 17:00"),
    ),
    task(
        2,
        after(1),
        Name="Pour",
        Contact="xKEPTx",
        Work="PT8H0M0S",
        Cost=40000,
        **span("03 08:00", "03 17:00"),
    ),
    ExtendedAttributes=tags(ExtendedAttribute=tags(FieldID=PERMIT, Alias="Permit")),
    Calendars=calendar() + calendar(2, Name="xPERSONx", BaseCalendarUID=1),
    Resources=tags(
        Resource=tags(
            UID=5, Name="xPERSONx", EmailAddress="xPERSONx", StandardRate=50, CalendarUID=2
        )
    ),
    Assignments=tags(
        Assignment=tags(
            UID=8, TaskUID=2, ResourceUID=5, Cost=40000, Notes="xPERSONx", Work="PT8H0M0S"
        )
    ),
)
TABLES = {
    "USERS": [{"user_id": 1, "user_name": "admin", "passwd": "xLOGINx"}],
    "PROJECT": [p6_project(), p6_project(2, proj_url="xOTHERx"), p6_project(3, orig_proj_id=1)],
    "CALENDAR": [
        {"clndr_id": 1, "clndr_data": week_data()},
        {"clndr_id": 2, "clndr_name": "xPERSONx", "clndr_type": "CA_Rsrc", "base_clndr_id": 1},
        {"clndr_id": 3, "clndr_name": "xSHAREDx", "clndr_data": week_data()},
    ],
    "RSRC": [
        {"rsrc_id": 5, "rsrc_short_name": "xPERSONx", "clndr_id": 2},
        {"rsrc_id": 6, "rsrc_short_name": "xSHAREDx", "clndr_id": 3},
    ],
    "RSRCROLE": [{"rsrc_id": 6, "role_id": 1, "rsrc_name": "xSHAREDx"}],
    "TASKRSRC": [
        {"taskrsrc_id": 8, "task_id": 2, "rsrc_id": 5, "remain_qty": 8, "guid": "xPERSONx"},
        {"taskrsrc_id": 9, "task_id": 3, "rsrc_id": 6, "remain_qty": 8},
    ],
    "TASKPRED": [relation(1, 2) | {"comments": "xTASKx"}],
    "TASKPROC": [{"proc_id": 4, "task_id": 1, "proj_id": 1}],
    "TASKMEMO": [{"memo_id": 1, "task_id": 1, "task_memo": "xNOTEx", "proj_id": 1}],
    "ACTVTYPE": [{"actv_code_type_id": 4, "actv_code_type": "xOTHERx", "proj_id": 2}],
    "ACTVCODE": [{"actv_code_id": 6, "actv_code_type_id": 4, "short_name": "xOTHERx"}],
    "PCATVAL": [{"proj_catg_id": 1, "proj_catg_name": "xSHAREDx"}],
    "PROJPCAT": [{"proj_id": 2, "proj_catg_id": 1}],
    "UDFTYPE": [
        {"udf_type_id": k, "table_name": table, "udf_type_label": "Permit"}
        for k, table in enumerate(("TASK", "TASKPROC", "TASKRSRC"), 1)
    ],
    "UDFVALUE": [
        {"udf_type_id": k, "fk_id": row, "udf_text": text}
        for k, row, text in ((1, 1, "xCELLx"), (2, 4, "xTASKx"), (3, 8, "xPERSONx"))
    ],
}
XER = p6_file(
    activity(1, task_name="xTASKx", **stored("02 08:00", "02 16:00")),
    activity(
        2, task_name="Pour", guid="xKEPTx", remain_work_qty=8, **stored("03 08:00", "03 16:00")
    ),
    activity(3, proj_id=2, task_name="xOTHERx"),
    activity(4, proj_id=2, task_name="xOTHERx", task_type="TT_LOE"),
    activity(5, proj_id=3, task_code="A1", task_name="xTASKx", **stored("02 08:00", "02 16:00")),
    **TABLES,
)
FILES = {".xml": XML, ".xer": XER}
EACH_FORMAT = pytest.mark.parametrize("suffix", FILES)


def loaded(folder, suffix, **options):
    (folder / f"in{suffix}").write_bytes(FILES[suffix].encode())
    tropigui.save(tropigui.load(folder / f"in{suffix}", **options), folder / "plan.tropi")
    return tropigui.load(folder / "plan.tropi")


def written(plan, folder):
    """The bytes of the plan in each format, unpacked."""
    found = {}
    for suffix in (".tropi", ".xml", ".xer", ".csv", ".xlsx", ".ics"):
        (path := folder / f"out{suffix}").unlink(missing_ok=True)  # Or its events are cancelled.
        notes = tropigui.save(plan, path)
        assert "damaged" not in " ".join(notes)
        found[suffix] = path.read_bytes()
    archive = zipfile.ZipFile(io.BytesIO(found[".xlsx"]))
    return found | {".xlsx": b"".join(map(archive.read, archive.namelist()))}


def without_task(plan, name):
    gone = {x.id for x in plan.tasks if x.name == name}
    links = [x for x in plan.links if not gone & {x.source, x.target}]
    return plan.replace(tasks=[x for x in plan.tasks if x.id not in gone], links=links)


def with_all(plan, **values):
    return plan.replace(tasks=[replace(x, **values) for x in plan.tasks])


DELETIONS = {
    "xTASKx": lambda plan: without_task(plan, "xTASKx"),
    "xPERSONx": lambda plan: with_all(plan, uses={}).replace(resources=[]),
    "xNOTEx": lambda plan: with_all(plan, notes=""),
    "xCELLx": lambda plan: with_all(plan, values={}),
}


@EACH_FORMAT
@pytest.mark.parametrize("word", DELETIONS)
def test_what_was_deleted_is_in_no_file(word, suffix, tmp_path):
    plan = loaded(tmp_path, suffix)
    assert written(plan, tmp_path)[suffix].count(word.encode()) == FILES[suffix].count(word)
    files = written(DELETIONS[word](plan), tmp_path)
    assert [name for name, data in files.items() if word.encode() in data] == []
    assert [name for name, data in files.items() if b"xKEPTx" in data] == [".tropi", suffix]
    tropigui.save(tropigui.load(tmp_path / "out.tropi"), again := tmp_path / f"again{suffix}")
    assert again.read_bytes() == files[suffix]


@EACH_FORMAT
def test_the_work_of_a_deleted_resource_leaves_its_task(suffix, tmp_path):
    written(DELETIONS["xPERSONx"](loaded(tmp_path, suffix)), tmp_path)
    assert not any(
        "Unassigned hours" in (x.values or {})
        for x in tropigui.load(tmp_path / f"out{suffix}").tasks
    )


def test_an_unchosen_project_stays_behind_with_all_that_only_it_uses(tmp_path):
    files = written(loaded(tmp_path, ".xer", projects="P1"), tmp_path)
    assert not any(word in x for x in files.values() for word in (b"xOTHERx", b"xSHAREDx"))
    for word in ("xTASKx", "xPERSONx", "xNOTEx", "xCELLx", "xKEPTx"):
        assert files[".xer"].count(word.encode()) == XER.count(word)


def test_a_project_goes_with_its_last_task(tmp_path):
    files = written(without_task(loaded(tmp_path, ".xer"), "xOTHERx"), tmp_path)
    assert [name for name, data in files.items() if b"xOTHERx" in data] == []
    assert b"xKEPTx" in files[".xer"]


def test_user_accounts_never_travel(tmp_path):
    assert not any(b"xLOGINx" in x for x in written(loaded(tmp_path, ".xer"), tmp_path).values())
    assert "user accounts" in " ".join(tropigui.load(tmp_path / "in.xer").import_notes)


@EACH_FORMAT
def test_unseen_data_can_be_dropped_and_unique_ids_stay(suffix, tmp_path, capsys):
    files = written(loaded(tmp_path, suffix).without_unseen_data(), tmp_path)
    assert not any(b"xKEPTx" in data for data in files.values())
    assert b"<UID>5</UID>" in files[".xml"]
    command = ["export", str(tmp_path / f"in{suffix}"), str(out := tmp_path / "cli.tropi")]
    for options, stays in (([], True), (["--drop-unseen"], False)):
        assert main([*command, *options]) == 0
        assert (b"xKEPTx" in out.read_bytes(), "Unseen" in capsys.readouterr().err) == (stays,) * 2
