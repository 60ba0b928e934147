import csv
import io
import shutil
import subprocess
import tempfile
from datetime import datetime, timedelta

import numpy as np
import pytest
from openpyxl import load_workbook

from tests.formats.tables.support import (
    links_of,
    notes_of,
    read_text,
    schedule_of,
    tasks_of,
    written,
)
from tropigui.formats.options import ReadOptions
from tropigui.formats.tables import reading
from tropigui.formats.tables.writing import delimited_out, workbook_out
from tropigui.plan.records.write import stated_rows
from tropigui.plan.time.calendar import WEEKDAYS
from tropigui.support.cancellation import Cancelled
from tropigui.support.errors import PlanError

TITLES = (
    "Task,Name,Start,Finish,Duration,Earliest optimal start,Latest optimal start,Float,"
    "Predecessors,Earliest start,Latest start,Earliest finish,Latest finish,Sync group,Phase,"
    "Notes,Free float,Total float,Critical"
)


def plan_of(duration=2, **settings):
    tasks = [
        {"id": "007", "name": "=1+1", "duration": duration},
        {"id": "B", "duration": 1, "latest_finish": "2026-03-20" if "calendar" in settings else 20},
    ]
    links = [{"from": "007", "to": "B", "type": "FS", "max_lag": 1.5}]
    return {"tasks": tasks, "links": links, "objective": "finish", **settings}


def dated(duration=2):
    return schedule_of(plan_of(duration, calendar={"start": "2026-03-05"}))


def csv_rows(schedule, **options):
    data, _ = written(delimited_out, schedule, **options)
    assert data.startswith(b"\xef\xbb\xbf")
    return data.decode("utf-8-sig").splitlines()


def test_a_csv_of_numbers():
    header, first, second = csv_rows(schedule_of(plan_of(2.5)))
    assert header.replace(" (days)", "") == TITLES
    assert header.count(" (days)") == 11
    assert first == "007,'=1+1,0,2.5,2.5,0,0,0,,,,,,,,,0,0,yes"
    assert second == "B,B,2.5,3.5,1,2.5,2.5,0,007 FS+0d..1.5d,,,,20,,,,0,0,yes"


def test_semicolons_come_with_decimal_commas():
    row = csv_rows(schedule_of(plan_of(2.5)), semicolon=True)[2]
    assert row == "B;B;2,5;3,5;1;2,5;2,5;0;007 FS+0d..1,5d;;;;20;;;;0;0;yes"


def test_times_are_written_only_if_some_value_is_off_a_days_boundary():
    assert csv_rows(dated())[1].startswith("007,'=1+1,2026-03-05,2026-03-06,2,")
    assert ",2026-03-05T08:00,2026-03-06T12:00,1.5," in csv_rows(dated(1.5))[1]


def test_a_note_says_what_is_lost():
    _, notes = written(delimited_out, schedule_of(plan_of(deadline=30)))
    assert notes == ["A CSV does not hold the plan's objective, deadline."]
    assert written(delimited_out, schedule_of({"tasks": [{"id": "A"}]}))[1] == []


def test_a_note_says_that_the_chosen_dates_were_written():
    task = {"id": "A", "earliest_start": 0, "latest_start": 4}
    _, notes = written(delimited_out, schedule_of({"tasks": [task], "choice": {"at": 0.5}}))
    assert len(notes) == 1 and notes[0].startswith("The file has the dates that you chose.")


def test_a_workbook_has_real_values_no_formula_and_a_frozen_header():
    sheet = load_workbook(io.BytesIO(written(workbook_out, dated())[0])).active
    values = [cell.value for cell in sheet[2][:5]]
    assert values == ["007", "=1+1", datetime(2026, 3, 5), datetime(2026, 3, 6), 2]
    assert sheet["B2"].data_type == "s"
    assert sheet.freeze_panes == "A2"
    assert sheet.column_dimensions["C"].width >= len("2026-03-05")


def test_predecessors_too_long_for_a_cell_go_on_a_sheet_of_links():
    ids = [f"{k:0>500}" for k in range(80)]
    links = [{"from": name, "to": ids[0], "type": "FF", "lag": "20m"} for name in ids[1:]]
    schedule = schedule_of({"tasks": [{"id": name} for name in ids], "links": links})
    data, notes = written(workbook_out, schedule)
    assert reading.read(data, ReadOptions()).plan.links == schedule.plan.links
    assert "Links" in notes[0]


def test_a_cancelled_workbook_leaves_no_temporary_file(tmp_path, monkeypatch):
    def cancel(fraction):
        if fraction:
            raise Cancelled

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    schedule = schedule_of({"tasks": [{"id": k} for k in range(600)]})
    with pytest.raises(Cancelled):
        written(workbook_out, schedule, progress=cancel)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed")
def test_libreoffice_reads_the_same_dates(tmp_path):
    schedule = dated(1.5)
    (tmp_path / "plan.xlsx").write_bytes(written(workbook_out, schedule)[0])
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    for kind in ("csv", "xlsx"):
        command = ["soffice", profile, "--headless", "--convert-to", kind, "--outdir", "out"]
        subprocess.run([*command, "plan.xlsx"], cwd=tmp_path, check=True, timeout=120)
    shown = (tmp_path / "out/plan.csv").read_text("utf-8")
    _, first, second = csv.reader(shown.splitlines())
    assert first[:2] == ["007", "=1+1"]
    moments = [datetime.fromisoformat(text) for text in first[2:4] + second[2:4]]
    assert moments == [datetime(2026, 3, *when) for when in [(5, 8), (6, 12), (6, 13), (9, 12)]]
    assert second[12] == "2026-03-20"
    saved = reading.read((tmp_path / "out/plan.xlsx").read_bytes(), ReadOptions())
    for imported in (saved, read_text(shown)):
        assert imported.plan.tasks == schedule.plan.tasks
        assert imported.plan.links == schedule.plan.links


RICH = {
    "calendar": {"start": "2027-03-01"},
    "status_date": "2027-03-04",
    "calendars": {"Roofer": {"hours": {day: ["08:00-12:00", "13:00-17:00"] for day in WEEKDAYS}}},
    "resources": [{"id": "fitters, north", "capacity": 4}, {"id": "crane"}],
    "phases": [
        {"id": "G", "name": "Ground", "notes": "Wet"},
        {"id": "U", "name": "Upper", "latest_finish": "2027-06-01"},
        {"id": "R", "name": "Roof / gutters", "parent": "U"},
    ],
    "tasks": [
        {"id": "1", "duration": 2, "parent": "G", "uses": {"fitters, north": 2.5, "crane": 1}}
        | {"actual_start": "2027-03-01", "actual_finish": "2027-03-03"},
        {"id": "3", "duration": "3ed", "parent": "U", "notes": "Two\nlines"},
        {"id": "2", "duration": 3, "parent": "G", "actual_start": "2027-03-03", "remaining": 1},
        {"id": "4", "duration": 9, "parent": "R", "calendar": "Roofer", "uses": {"crane": 1}},
        {"id": "5", "duration": 1},
    ],
    "links": [
        {"from": "G", "to": "U", "type": "FS", "lag": "36eh"},
        {"from": "3", "to": "R", "type": "FS", "lag": 1, "calendar": "Roofer"},
        {"from": "1", "to": "4", "type": "FS", "resource": "crane"},
        {"from": "5", "to": "4", "type": "SS", "ignored": True},
        {"from": "U", "to": "5", "type": "FS"},
    ],
}


def records(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"))))


@pytest.mark.parametrize(
    ("writer", "options"),
    [(delimited_out, {}), (delimited_out, {"semicolon": True}), (workbook_out, {})],
)
def test_phases_resources_facts_and_clocks_come_back(writer, options):
    schedule = schedule_of(RICH)
    plan, found = schedule.plan, read_text(written(writer, schedule, **options)[0]).plan
    for part in ("tasks", "phases", "resources", "links"):
        wanted = [sorted(map(str, row.items())) for row in stated_rows(plan, part)]
        assert sorted(sorted(map(str, row.items())) for row in stated_rows(found, part)) == sorted(
            wanted
        )
    assert found.tasks.id.tolist() == plan.tasks.id.tolist()
    assert np.array_equal(schedule_of(found).bars, schedule.bars)


def test_every_row_is_a_task_with_the_links_and_windows_of_its_phases():
    rows = {row["Task"]: row for row in records(written(delimited_out, schedule_of(RICH))[0])}
    assert list(rows) == ["1", "3", "2", "4", "5"]
    assert rows["5"]["Predecessors"] == "3 FS; 4 FS"
    assert rows["3"]["Predecessors"] == "1 FS+36eh; 2 FS+36eh"
    assert [row["Latest finish"] for row in rows.values()] == ["", "2027-06-01"] * 2 + [""]


def outline_plan(**changes):
    phases = [{"id": "P", "name": "Works", "earliest_start": 3}, {"id": "Q", "name": "Works"}]
    tasks = [{"id": x, "duration": 1, "parent": y} for x, y in zip("ABCD", "PPQQ", strict=True)]
    tasks[1]["earliest_start"] = 2
    links = [{"from": "P", "to": "Q", "type": "FS"}]
    return {"phases": phases, "tasks": tasks, "links": links} | changes


@pytest.mark.parametrize("writer", [delimited_out, workbook_out])
@pytest.mark.parametrize("calendar", [None, {"start": "2027-03-01"}])
def test_namesake_phases_and_a_window_behind_a_phases_come_back(writer, calendar):
    schedule = schedule_of(outline_plan(calendar=calendar, objective="finish", deadline=20))
    assert read_text(written(writer, schedule)[0]).plan == schedule.plan


def edited(change):
    rows = records(written(delimited_out, schedule_of(outline_plan()))[0])
    change(rows)
    text = io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]))
    writer.writeheader()
    writer.writerows(rows)
    return read_text(text.getvalue())


def test_edited_cells_overrule_the_details():
    found = edited(lambda rows: rows[3].update(Predecessors="A FS"))
    assert sorted(link[:2] for link in links_of(found)) == [("A", "C"), ("A", "D"), ("B", "C")]
    assert "Predecessors was edited" in notes_of(found)
    found = edited(lambda rows: rows[0].update({"Earliest start (days)": "1"}))
    assert [task.get("earliest_start") for task in tasks_of(found).values()] == [1, 3, None, None]
    assert not found.plan.phases.has("earliest_start")
    assert tasks_of(edited(lambda rows: rows[3].update(Phase="Snags")))["D"]["phase"] == "Snags"


def test_rows_may_be_sorted_or_deleted():
    assert links_of(edited(list.reverse)) == [("P", "Q", "FS")]
    found = edited(lambda rows: rows.pop(2))
    assert [link[:2] for link in links_of(found)] == [("A", "D"), ("B", "D")]


def test_damaged_details_are_refused_by_their_row():
    with pytest.raises(PlanError, match="row 2, Plan details: it is not as it was exported"):
        edited(lambda rows: rows[0].update({"Plan details": '{"unit'}))


def test_links_of_phases_that_join_too_many_tasks_are_only_in_the_details():
    tasks = [{"id": k, "duration": 1, "parent": "PQ"[k % 2]} for k in range(2 * 1500)]
    schedule = schedule_of(outline_plan(tasks=tasks))
    data, notes = written(delimited_out, schedule)
    assert links_of(read_text(data)) == [("P", "Q", "FS")]
    assert "too many tasks" in notes[0]


@pytest.mark.parametrize("writer", [delimited_out, workbook_out])
@pytest.mark.parametrize("holidays", [3, 4000])
def test_calendars_come_back_whole(writer, holidays):
    days = (datetime(2027, 3, 2) + timedelta(days=3 * k) for k in range(holidays))
    calendar = {"start": "2027-02-22", "exceptions": {f"{day:%Y-%m-%d}": [] for day in days}}
    nights = {"hours": {"tue": ["00:00-06:00", "22:00-24:00"], "sun": ["01:00-05:30"]}}
    plan = plan_of(12, calendar=calendar, calendars={"Nights…": nights, "Spare": {}})
    plan["tasks"][1] = {"id": "B", "duration": 3, "calendar": "Nights…"}
    plan["links"][0].pop("max_lag")
    schedule = schedule_of(plan | {"choice": {"at": 0.5, "held": {"007": 0}}})
    data, notes = written(writer, schedule)
    found = read_text(data)
    assert (found.plan, found.notes, notes) == (schedule.plan, (), [])


def test_an_edited_share_changes_the_remaining_work():
    data = written(delimited_out, schedule_of(RICH))[0]
    assert tasks_of(read_text(data.replace(b"67%", b"50%")))["2"]["remaining"] == 1.5


def test_phases_that_their_paths_describe_need_no_details():
    plan = {"tasks": [{"id": "A", "phase": "Ground"}]}
    (row,) = records(written(delimited_out, schedule_of(plan))[0])
    assert (row["Phase"], list(row)[-1]) == ("Ground", "Critical")


def test_free_float_and_variance():
    tasks = [{"id": name, "duration": days} for name, days in zip("ABC", (1, 1, 5), strict=True)]
    plan = {"tasks": tasks, "links": [{"from": "A", "to": "B", "type": "FS"}]}
    plan |= {"objective": "finish", "baselines": [{"name": "Agreed", "tasks": {"C": [0, 3]}}]}
    rows = records(written(delimited_out, schedule_of(plan))[0])
    titles = ("Float (days)", "Free float (days)", "Finish variance (days)")
    assert [[row[title] for title in titles] for row in rows] == [
        ["3", "0", ""],
        ["3", "3", ""],
        ["0", "0", "2"],
    ]


@pytest.mark.parametrize("writer", [delimited_out, workbook_out])
def test_only_some_tasks_make_a_table_that_still_opens(writer):
    schedule = schedule_of(RICH)
    data, notes = written(writer, schedule, only=schedule.plan.tasks.key[[1, 3]])
    found = read_text(data).plan
    assert (found.tasks.id.tolist(), found.phases.id.tolist()) == (["3", "4"], ["U", "R"])
    assert "not exported were left out: 6" in notes[-1]


def test_a_workbook_charts_the_outline_in_its_cells():
    tasks = [
        {"id": "A", "duration": 2, "phase": "Base"},
        {"id": "B", "duration": 1, "phase": "Base"},
    ]
    plan = plan_of(calendar={"start": "2026-03-05"}) | {"tasks": tasks}
    plan["links"] = [{"from": "A", "to": "B", "type": "FS"}]
    sheet = load_workbook(io.BytesIO(written(workbook_out, schedule_of(plan))[0]))["Chart"]
    days = [cell.value.day for cell in sheet[1][3:]]
    bars = {
        row[0].value: [day for day, cell in zip(days, row[3:], strict=True) if cell.fill.fill_type]
        for row in sheet.iter_rows(min_row=2)
    }
    assert bars == {"Base": [5, 6, 7, 8, 9], "A": [5, 6], "B": [9]}
    assert [sheet.row_dimensions[k].outlineLevel for k in (2, 3, 4)] == [0, 1, 1]


@pytest.mark.parametrize("writer", [delimited_out, workbook_out])
def test_group_limits_come_back_beside_a_holiday(writer):
    schedule = schedule_of(
        {
            "calendar": {"start": "2027-03-01", "exceptions": {"2027-03-02": []}},
            "group_limits": {"Lift": {"start-spread": 3}},
            "tasks": [{"id": x, "duration": 2, "sync_group": "Lift"} for x in "AB"],
        }
    )
    plan = read_text(written(writer, schedule)[0]).plan
    assert (plan.group_limits, plan.calendar) == (
        schedule.plan.group_limits,
        schedule.plan.calendar,
    )


def test_a_name_that_looks_like_a_workbooks_own_markup_stays_text():
    name = "<r><t>x</t></r>"
    data = written(workbook_out, schedule_of({"tasks": [{"id": "A", "name": name}]}))[0]
    assert load_workbook(io.BytesIO(data))["Schedule"]["B2"].value == name
