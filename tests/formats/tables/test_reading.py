"""What columns and rows mean, whatever file they come from."""

from datetime import date

import pytest

from tests.formats.tables.support import links_of, notes_of, read_text, tasks_of
from tropigui.support.errors import PlanError


@pytest.mark.parametrize(
    ("header", "task_id", "name"),
    [
        ("Task,Other", "a", None),
        ("Activity,Other", "a", None),
        ("Name,Other", "1", "a"),
        ("Task,Description", "a", "b"),
        ("ID,Task", "a", "b"),
        ("WBS,Task", "a", "b"),
        ("WBS,Name", "a", "b"),
        ("Title,Name", "1", "b"),
        ("Description,Title", "1", "b"),
    ],
)
def test_which_column_is_the_id_and_which_the_name(header, task_id, name):
    tasks = tasks_of(read_text(f"{header},Days\na,b,1\n"))
    assert {key: task.get("name") for key, task in tasks.items()} == {task_id: name}


def test_columns_without_a_role_are_kept_and_named_in_one_note():
    imported = read_text(
        "Task,Days,Duration,Group,,Signed\nA,1,2,007,x,2027-03-04\n", columns={5: "own"}
    )
    values = {"Days": 1, "Group": "007", "Column E": "x", "Signed": "2027-03-04"}
    assert tasks_of(imported) == {"A": {"duration": 2, "values": values}}
    assert [x.type for x in imported.plan.columns] == ["number", "text", "text", "date"]
    assert imported.notes == (
        'These were kept as columns of your own: "Days", "Group", "Column E", "Signed".',
    )


def test_the_users_choice_of_columns_wins_and_needs_no_header():
    assert tasks_of(read_text("Task,Days,Cost\nA,1,9\n", columns={1: "", 2: "duration"})) == {
        "A": {"duration": 9}
    }
    imported = read_text("Dig,3\nFill,4\n", columns={0: "id", 1: "duration"})
    assert tasks_of(imported) == {"Dig": {"duration": 3}, "Fill": {"duration": 4}}


@pytest.mark.parametrize(
    "title", ["Duration (hours)", "Duration （h）", "duration_hrs", "Time in hours"]
)
def test_the_durations_unit_is_the_plans(title):
    imported = read_text(f"Task,{title},Predecessors,g (days),h\nA,3,,1,20\nB,1d,A+2,,\n")
    assert imported.plan.units.unit == "hour"
    assert tasks_of(imported)["A"] == {"duration": 3, "earliest_start": 8, "latest_start": 20}
    assert links_of(imported) == [("A", "B", "FS", 2)]


def test_units_in_a_row_of_their_own():
    imported = read_text("ID,Name,Duration\n,,(hours)\n1,Dig,3\n")
    assert (imported.plan.units.unit, tasks_of(imported)["1"]["duration"]) == ("hour", 3)


def test_beside_sync_groups_start_binds_only_a_task_without_predecessors():
    imported = read_text(
        "Task,Start,End,Predecessors,Sync group\n"
        "A,2026-03-05,2026-03-09,\nB,2026-03-12,2026-03-12,A\n"
    )
    assert imported.plan.objective == "start-spread"
    assert tasks_of(imported) == {
        "A": {"duration": 3, "earliest_start": "2026-03-05"},
        "B": {"duration": 1},
    }
    assert imported.plan.calendar.start == date(2026, 3, 5)


def test_start_binds_nothing_beside_an_earliest_start_and_beats_a_baseline():
    imported = read_text("Task,Days,Start,Not before\nA,1,2026-03-05,\n")
    assert tasks_of(imported) == {"A": {"duration": 1}}
    for header, day in [("Baseline start,Start", "06"), ("Baseline start,Other", "05")]:
        tasks = tasks_of(read_text(f"Task,{header}\nA,2026-03-05,2026-03-06\n"))
        assert tasks["A"]["earliest_start"] == f"2026-03-{day}"


@pytest.mark.parametrize(
    ("first", "second", "options", "expected"),
    [
        ("03/04/2026", "13/04/2026", {}, "2026-04-03"),
        ("03/04/2026", "04/13/2026", {}, "2026-03-04"),
        ("03/04/2026", "04/13/2026", {"day_first": True}, "2026-03-04"),
        ("03/04/2026", "Fri 3/6/26", {}, "2026-03-04"),
        ("03.04.2026", "", {}, "2026-04-03"),
        ("03/04/2026", "", {"day_first": False}, "2026-03-04"),
        ("2026-03-04 00:00:00", "", {}, "2026-03-04"),
        ("46085", "", {}, "2026-03-04"),
    ],
)
def test_the_whole_table_decides_the_order_of_a_date(first, second, options, expected):
    tasks = tasks_of(read_text(f"Task,Release,Due\nA,{first},\nB,,{second}\n", **options))
    assert tasks["A"]["earliest_start"] == expected


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("A,03/04/2026,\n", 'row 2, Start: "03/04/2026".*--day-first'),
        ("A,13/04/2026,\nB,04/14/2026,\n", 'row 3, Start: "04/14/2026" is an impossible'),
        ("A,2026-03-08,2026-03-07\n", 'row 2, Finish: "2026-03-07" is before the start'),
        ("A,2026-03-08,9999-12-31\n", "row 2.*100 years"),
        ("A,soon,\n", 'row 2, Start: "soon" is neither'),
    ],
)
def test_bad_dates(rows, message):
    with pytest.raises(PlanError, match=message):
        read_text("Task,Start,Finish\n" + rows)


def test_durations_that_fit_other_working_days_get_a_note():
    table = "Task,Days,Start,Finish\nA,{},2026-03-05,2026-03-10\n"
    assert read_text(table.format(4)).notes == ()
    assert "all seven days" in notes_of(read_text(table.format(6)))
    assert "Monday to Saturday" in notes_of(read_text(table.format(5)))


def test_an_elapsed_length_gets_a_note():
    assert '"2ed"' in notes_of(read_text("Task,Duration\nA,2ed\n"))


@pytest.mark.parametrize(
    ("title", "marks"),
    [
        ("Outline level", "1 2 2 1 2 3"),
        ("Outline number", "1 1.1 1.2 2 2.1 2.1.1"),
        ("WBS", "1.0 1.1 1.10 2.0 2.1 2.1.1"),
    ],
)
def test_summaries_become_phases_with_their_links(title, marks):
    rows = ["1,Dig,9,", "2,Mark,1,", "3,Cut,2,", "4,Build,9,1", "5,Walls,9,", "6,Brick,3,"]
    lines = (f"{row},2026-03-02,{mark}\n" for row, mark in zip(rows, marks.split(), strict=True))
    imported = read_text(f"ID,Name,Days,Predecessors,Start,{title}\n" + "".join(lines))
    tasks = tasks_of(imported)
    assert {k: task["phase"] for k, task in tasks.items()} == {
        "2": "Dig",
        "3": "Dig",
        "6": "Build / Walls",
    }
    assert links_of(imported) == [("1", "4", "FS")]
    assert "earliest_start" not in tasks["6"]


def test_a_wbs_is_an_outline_in_any_order_of_rows():
    imported = read_text(
        "WBS,Name,Days,Predecessors\n2.1,Brick,1,1\n1.1,Cut,1,\n1,Dig,,\n2,Build,,\n"
    )
    assert imported.plan.phase_paths.tolist() == ["Build", "Dig"]
    assert links_of(imported) == [("1", "2.1", "FS")]


def test_a_wbs_that_repeats_only_labels_its_tasks():
    imported = read_text("ID,Name,WBS,Days\na,x,P.1,1\nb,y,P.1,1\nc,z,P.1.1,1\n")
    assert imported.plan.phase_paths.tolist() == ["P.1", "P.1", "P.1.1"]


def test_a_table_in_the_shape_that_ms_project_saves():
    imported = read_text(
        "ID,Active,Task_Mode,Name,Duration,Start_Date,Finish_Date,Predecessors,Outline_Level\n"
        "0,Yes,Auto,Shed,3 days?,Mon 3/2/26 8:00 AM,Wed 3/4/26 5:00 PM,,0\n"
        "1,Yes,Auto,Base,2 days?,Mon 3/2/26 8:00 AM,Tue 3/3/26 5:00 PM,,1\n"
        "2,Yes,Auto,Pour,2 days?,Mon 3/2/26 8:00 AM,Tue 3/3/26 5:00 PM,,2\n"
        "3,Yes,Auto,Roof,1 day,NA,NA,2SS+2 days,1\n"
    )
    assert imported.plan.name == "Shed"
    assert imported.plan.phase_paths.tolist() == ["Base", ""]
    assert links_of(imported) == [("2", "3", "SS", 2)]


def test_cells_in_the_shape_that_primavera_copies():
    imported = read_text(
        "Activity ID\tActivity Name\tOriginal Duration\tStart\tFinish\tPredecessor Details\n"
        "Depot\t\t7d\t02-Mar-26 A\t10-Mar-26\t\n"
        "  Civil\t\t7d\t02-Mar-26 A\t10-Mar-26\t\n"
        "    A10\tDig\t5d\t02-Mar-26 A\t06-Mar-26\t\n"
        "    A20\tPour\t2d\t09-Mar-26*\t10-Mar-26\tA10: FS, A10: SS 5\n"
    )
    assert imported.plan.phase_paths.tolist() == ["Depot / Civil"] * 2
    assert links_of(imported) == [("A10", "A20", "FS"), ("A10", "A20", "SS", 5)]


def test_a_list_of_links():
    imported = read_text("From,To,Lag (hours),Max lag,Type\nA,B,2,,\nB,C,,1d,finish-to-start\n")
    assert tasks_of(imported) == {name: {"duration": 0} for name in "ABC"}
    assert links_of(imported) == [("A", "B", "SS", 2), ("B", "C", "FS", 8)]


def test_from_and_to_with_dates_are_a_start_and_a_finish():
    imported = read_text("Task,From,To\nA,2026-03-02,2026-03-03\n")
    assert tasks_of(imported) == {"A": {"duration": 2, "earliest_start": "2026-03-02"}}
