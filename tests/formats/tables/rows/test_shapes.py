"""Tables that are not one row for each task with a list of predecessors."""

import pytest

from tests.formats.tables.support import links_of, notes_of, opened, read_text, tasks_of
from tropigui.support.errors import PlanError

DIAMOND = {"A": (0, 2), "B": (2, 5), "C": (2, 3), "D": (5, 7)}
LISTED = "Activity,Duration,Predecessors\nA,2,-\nB,3,A\nC,1,A\nD,2,{}\n"


@pytest.mark.parametrize(
    "text",
    [
        *map(LISTED.format, ["BC", "B C", "B and C", "B & C", "B/C", "B+C", "B|C", "B-C", "b;c"]),
        *map(LISTED.format, ["B,C", "\"['B', 'C']\"", "B、C", "Task B; Task C", "All above"]),
        'Activity,Duration,Successors\nA,2,"B,C"\nB,3,D\nC,1,D\nD,2,\n',
        "Activity,Time,Pred 1,Pred 2\nA,2,,\nB,3,A,\nC,1,A,\nD,2,B,C\n",
        "Activity,Time,Predecessors,\nA,2,,\nB,3,A,\nC,1,A,\nD,2,B,C\n",
        "Activity,Duration,Predecessor\nA,2,\nB,3,A\nC,1,A\nD,2,B\nD,2,C\n",
        'Activity,a,m,b,IP\nA,1,2,3,\nB,1,2,9,A\nC,1,1,1,A\nD,0,1,8,"B,C"\n',
        "Activity,i,j,Duration\nA,1,2,2\nB,2,4,3\nC,2,4,1\nD,4,5,2\n",
        "Task,Days,Predecessor,Type,Lag\nA,2,,,\nB,3,A,FS,0\nC,1,B,SS,\nD,2,C,Finish-Start,2\n",
        "Task,Start day,End day\nA,1,2\nB,3,5\nC,3,3\nD,6,7\n",
        "Task,Start,End\nA,0,2\nB,2,5\nC,2,3\nD,5,7\n",
        "Task,Week\nA,1-2\nB,3-5\nC,3\nD,6-7\n",
        "Task,Timeline\nA,Week 1-2\nB,Weeks 3–5\nC,Week 3\nD,Week 6 to 7\n",
        "Task,W1,W2,W3,W4,W5,W6,W7\nA,x,x,,,,,\nB,,,x,x,x,,\nC,,,x,,,,\nD,,,,,,x,x\n",
    ],
)
def test_one_network_in_many_shapes(text):
    assert opened(text) == DIAMOND


def test_activities_named_after_their_events():
    found = opened("Activity,Duration\n1-2,2\n1-3,4\n2-3,1\n3-4,1\n")
    assert found["3-4"] == (4, 5)


@pytest.mark.parametrize(
    ("cell", "sources"),
    [("1 2", "1 2"), ("1.2", "1 2"), ("2.1", "2 10"), ("101102", "101 102"), ("1-10", "1 2 10")],
)
def test_lists_of_numbers(cell, sources):
    rows = "".join(f"{k},1,\n" for k in (1, 2, 10, 101, 102))
    imported = read_text(f'ID,Days,Predecessors\n{rows}200,1,{cell}\n201,1,"1,2"\n')
    assert [link[0] for link in links_of(imported) if link[1] == "200"] == sources.split()
    assert cell in notes_of(imported)


def test_a_list_with_one_unknown_task_is_still_refused():
    with pytest.raises(PlanError, match=r'row 5, Predecessors: .*"BX"'):
        read_text(LISTED.format("BX"))


def test_empty_rows_count_as_self_links_or_dates_show_and_else_are_asked_about():
    assert opened("Name,Days,Predecessors\nA,1,\n\nB,2,1\nC,1,3\n")["C"] == (3, 4)
    dated = (
        "Name,Start,Finish,Predecessors\nA,2027-03-01,2027-03-01,\n\nB,2027-03-02,2027-03-02,\n"
        "C,2027-03-01,2027-03-12,\nD,2027-03-01,2027-03-12,\nE,2027-03-03,2027-03-03,3\n"
    )
    plan = read_text(dated).plan
    assert plan.tasks.name[plan.links.source].tolist() == ["B"]
    with pytest.raises(PlanError, match=r"row 7, Predecessors: .*empty rows.*column of ids"):
        read_text("Name,Days,Predecessors\nA,1,\n\nB,1,\nC,1,\nD,1,\nE,1,3\n")


@pytest.mark.parametrize(
    "text",
    [
        "Name,Days\nBase,3\n  Dig,1\n  Pour,2\nTop,1\n  Tile,1\n",
        "Name,Days\nBase,\nDig,1\nPour,2\nTop,\nTile,1\n",
        "ID,Name,Days\n,Base,\n1,Dig,1\n2,Pour,2\n,Top,\n3,Tile,1\n",
        "ID,Name,Days\n1,Base,\n1.1,Dig,1\n1.2,Pour,2\n2,Top,\n2.1,Tile,1\n",
        "ID,Name,Days,Parent\n1,Dig,1,8\n2,Pour,2,8\n3,Tile,1,9\n8,Base,,\n9,Top,,\n",
        "Type,Name,Days\nPhase,Base,9\nTask,Dig,1\nTask,Pour,2\nPhase,Top,9\nTask,Tile,1\n",
        "Phase,Task,Days\nBase,Dig,1\n,Pour,2\nTop,Tile,1\n",
        "Phase,Task,Days\nBase,,3\n,Dig,1\n,Pour,2\nTop,,1\n,Tile,1\n",
        "Board\nBase\nName,Days\nDig,1\nPour,2\n\nTop\nName,Days\nTile,1\n",
        "ID,Subject,Days,Parent\n7,Base,,\n1,Dig,1,Phase #7: Base\n2,Pour,2,Phase #7: Base\n"
        "8,Top,,\n3,Tile,1,Phase #8: Top\n",
        "Item,What,Days\nA,Base,\nA.1,Dig,1\nA.2,Pour,2\nB,Top,\nB.1,Tile,1\n",
        "WBS,Name,Days\n0,Shed,4\n1,Base,3\n1.1,Dig,1\n1.2,Pour,2\n2,Top,1\n2.1,Tile,1\n",
        "Task,Subtask,Days\nBase,,3\n,Dig,1\n,Pour,2\nTop,,1\n,Tile,1\n",
    ],
)
def test_one_outline_in_many_shapes(text):
    plan = read_text(text).plan
    assert list(zip(plan.phase_paths, plan.tasks.labels(), strict=True)) == [
        ("Base", "Dig"),
        ("Base", "Pour"),
        ("Top", "Tile"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Name,Days\nPlan,1\n  Dig,4\n  Pour,2\n",
        "Name,Start,End\nPlan,2027-03-01,2027-03-02\n  Dig,2027-03-03,2027-03-04\n  Pour,,\n",
        "ID,Name,Days,Predecessors\n1,Plan,2,\n1.1,Dig,2,1\n2,Pour,1,\n",
        "Name,Days\nPlan,2\n Dig,2\nPour,1\n",
    ],
)
def test_indents_that_the_times_deny_are_no_outline(text):
    assert len(read_text(text).plan.tasks) == 3


def test_resources():
    imported = read_text(
        'Task,Days,Resource Names\nA,1,"Roofer[50%],Crane"\nB,1,Fitter[300%];Sand[2 t]\nC,1,TBD\n'
    )
    uses = [task.get("uses") for task in tasks_of(imported).values()]
    assert uses == [{"Roofer": 0.5, "Crane": 1}, {"Fitter": 3, "Sand": 2}, None]
    assert imported.plan.resources.capacity.tolist() == [100, 100, 300, 100]
    assert imported.plan.resources.material.tolist() == ["", "", "", "t"]


def test_a_tenth_code_that_lost_its_zero():
    rows = "".join(f"1.{k},T{k},1\n" for k in (*range(1, 10), 1, 11))
    assert list(tasks_of(read_text("ID,Name,Days\n" + rows)))[-3:] == ["1.9", "1.10", "1.11"]


@pytest.mark.parametrize(
    "text",
    [
        'A,2,\nB,3,A\nC,1,A\nD,2,"B,C"\n',
        "A,2\nB,3,A\nC,1,A\nD,2,B,C\n",
        '1,A,2,\n2,B,3,1\n3,C,1,1\n4,D,2,"2,3"\n',
        'Activity,A,B,C,D\nDuration,2,3,1,2\nPredecessors,-,A,A,"B,C"\n',
        'Activity,A Dig,B Pour,C Pipe,D Fill\nDays,2,3,1,2\nDepends on,,A,A,"B,C"\n',
        "Task,Days,Predecessors\nA: Dig,2,\nB: Pour,3,A\nC: Pipe,1,A\nD: Fill,2,B;C\n",
        "Task,Duration,Day\nA,2d,1\nB,3d,3\nC,1d,3\nD,2d,6\n",
        "|Task|Days|After|\n|-|-|-|\n|**A**|**2**||\n|B|~3|A|\n|C|1 (if dry)|A|\n|D|2|B, C|\n",
        "Start,End\n0,7\n\nTasks\nName,Start,End\nA,0,2\nB,2,5\nC,2,3\nD,5,7\n",
    ],
)
def test_tables_without_a_header_on_their_side_or_loosely_typed(text):
    assert list(opened(text).values()) == list(DIAMOND.values())


def test_tasks_with_the_names_of_fields_do_not_turn_the_table():
    assert list(opened("Task,Days\nStart,0\nEstimate,2\nFinish,1\n")) == [
        "Start",
        "Estimate",
        "Finish",
    ]


def test_untitled_numbers_are_lengths_if_they_lead_to_the_next_starts():
    text = "Task,Start,Lengd\nDig,2027-03-04,3\nPour,2027-03-09,2\nWall,2027-03-11,{}\n"
    assert opened(text.format(4))["Dig"] == ("03-04", "03-08")
    with pytest.raises(PlanError, match="Lengd"):
        read_text(text.format(4).replace(",3\n", ",40\n"))


def test_two_columns_of_untitled_numbers_could_each_be_the_lengths():
    with pytest.raises(PlanError, match=r"column B.*column C"):
        read_text("A,2,70,\nB,3,20,A\nC,1,40,A\n")


def test_codes_before_the_names_give_the_outline():
    imported = read_text(
        "Task,Days\nGround,\n1.1 Dig,2\n1.2 Drains,\n1.2.1 Lay,1\n1.3 Fill,1\nRoof,\n2.1 Tile,4\n"
    )
    phases = [task["phase"] for task in tasks_of(imported).values()]
    assert phases == ["Ground", "Ground / 1.2 Drains", "Ground", "Roof"]


def test_a_summary_that_follows_its_own_tasks_holds_none():
    imported = read_text(
        "ID,Type,Name,Days,Predecessors\n1,Summary,All,0,2 SS;3 FF\n2,Task,A,2,\n3,Task,B,1,2\n"
    )
    assert len(imported.plan.phases) == 0


def test_a_parent_keeps_its_dates_over_subtasks_that_are_only_due():
    text = "Name,Start,Due,Parent\nLaunch,2027-03-01,2027-03-12,\nCopy,,2027-03-03,Launch\n"
    assert opened(text) == {"Launch": ("03-01", "03-12"), "Copy": ("03-03", "03-03")}


def test_a_weekday_under_day_and_hours_with_bare_minutes():
    assert opened("Task,Date,Day\nDig,2027-03-01,Mon\n") == {"Dig": ("03-01", "03-01")}
    assert opened("Task,Duration\nDig,1 h 30\nFill,2h00\n") == {
        "Dig": (0, 1.5 / 8),
        "Fill": (0, 0.25),
    }


def test_short_names_that_repeat_under_task_stay_the_names():
    text = "Task,Days,Van\nJob1,2,Red one\nJob2,1,Blue one\nJob1,1,Old one\n"
    assert read_text(text).plan.tasks.name.tolist() == ["Job1", "Job2", "Job1"]


@pytest.mark.parametrize(
    ("title", "cells", "left"),
    [
        ("% complete", ("100%", "1"), 9.9),
        ("Progress", ("1", "0.5"), 5),
        ("Done", ("yes", "no"), None),
    ],
)
def test_progress_in_a_table_without_dates(title, cells, left):
    text = "Task,Days,Predecessors,{}\nA,2,,{}\nB,10,A,{}\n".format(title, *cells)
    first, second = tasks_of(read_text(text)).values()
    assert (first["actual_start"], first["actual_finish"]) == (0, 2)
    assert second.get("remaining") == left


def test_missing_dates_come_from_a_second_column_and_then_from_the_summary():
    text = (
        "Key,Parent,Summary,Start date,Inferred start date,Due date,Inferred due date\n"
        "K-1,,Roof,2027-03-01,2027-03-01,2027-03-19,2027-03-19\n"
        "K-2,K-1,Strip,,2027-03-02,,2027-03-04\n"
        "K-3,K-1,Felt,2027-03-05,2027-03-08,2027-03-09,2027-03-12\n"
        "K-4,K-1,Tile,,,,\n"
    )
    assert opened(text) == {
        "Strip": ("03-02", "03-04"),
        "Felt": ("03-05", "03-09"),
        "Tile": ("03-01", "03-19"),
    }
    assert '"Inferred start date"' in notes_of(read_text(text))


def test_a_predecessor_may_lack_the_first_word_of_just_one_name():
    text = "Task,Days,Predecessors\nStrip roof,2,\n{},1,\nSweep up,1,roof\n"
    assert opened(text.format("Buy tiles"))["Sweep up"] == (2, 3)
    with pytest.raises(PlanError, match="roof"):
        read_text(text.format("Tile roof"))


def test_a_lone_date_is_the_start_beside_an_empty_column_of_finishes():
    assert opened("Date,Task,Finish\n2027-03-02,Dig,\n") == {"Dig": ("03-02", "03-02")}


def test_undated_rows_head_the_dated_ones_if_each_has_several():
    dated = "{},Ann,2027-03-01,2027-03-02\n".format
    text = "Task,Owner,Start,End\n" + dated("Plan") + "Ground,Bo,,\n" + dated("Dig") + dated("Pour")
    text += "Roof,Bo,,\n" + dated("Felt")
    assert len(read_text(text).plan.phases) == 0
    tasks = tasks_of(read_text(text + dated("Tile"))).values()
    assert [task.get("phase") for task in tasks] == [None, "Ground", "Ground", "Roof", "Roof"]


def test_week_numbers_may_fall_back_once_in_a_while():
    rows = (f"Job {k},{week}\n" for k, week in enumerate([3, 3, 4, 5, 6, 7, 4]))
    assert opened("Task,Week\n" + "".join(rows))["Job 6"] == (3, 4)


def test_a_link_type_after_a_comma_belongs_to_the_task_before_it():
    text = 'Vorgang,Dauer,Vorgänger\nA,2,\nE,1,"A, EA"\nF,1,"E, AA + 1 (Trocknen)"\n'
    assert links_of(read_text(text)) == [("A", "E", "FS"), ("E", "F", "SS", 1)]


def test_titles_down_a_later_column():
    text = "Shed,,,\n1,Task,Dig,Pour\n2,Duration,2,3\n3,Predecessors,,Dig\n"
    assert opened(text) == {"Dig": (0, 2), "Pour": (2, 5)}


def test_untitled_outline_codes_that_step_to_the_right():
    text = ",,Name,Days\n1.0,,Shed,\n,1.1,Dig,2\n,1.2,Pour,3\n"
    tasks = tasks_of(read_text(text)).values()
    assert [(x["name"], x["phase"]) for x in tasks] == [("Dig", "Shed"), ("Pour", "Shed")]


@pytest.mark.parametrize(("last", "count"), [("Total for the shed,5", 2), ("Total rebuild,1", 3)])
def test_a_last_row_that_sums_up_is_no_task(last, count):
    assert len(opened(f"Task,Days\nDig,2\nPour,3\n{last}\n")) == count


@pytest.mark.parametrize("cell", ["<2 days", "2+ days", "about 2 days", "2d (16h)"])
def test_a_rough_length_is_read_with_a_note(cell):
    imported = read_text(f"Task,Duration\nDig,{cell}\n")
    assert tasks_of(imported)["Dig"]["duration"] == 2
    assert f'"{cell}" was read as' in notes_of(imported)


def test_a_summary_that_only_links_span_is_named_in_a_note():
    text = 'ID,Type,Name,Days,Predecessors\n1,Summary,Shed,0,"2 SS,2 FF"\n2,Task,Dig,3,\n'
    assert 'became a milestone: "Shed"' in notes_of(read_text(text))


@pytest.mark.parametrize("heading", ["{}. Works", "WORKS {}", "Phase {}"])
@pytest.mark.parametrize(("last", "count"), [(3, 4), (2, 6)])
def test_names_that_are_set_off_are_summaries_if_their_dates_cover_the_rows(heading, last, count):
    first, second = heading.format(1), heading.format(2)
    rows = f"{first},1,{last}", "Dig,1,1", "Pour,2,3", f"{second},5,6", "Felt,5,5", "Tile,6,6"
    assert len(opened("\n".join(["Task,Start week,End week", *rows]))) == count


def test_a_group_may_be_named_beside_its_first_row():
    rows = "Dig,,1", "Pour,,1", "Roof,Felt,1", ",Tiles,2", ",Ridge,3", "Wash,,1"
    names = list(opened("\n".join(["Name,,Days", *rows])))
    assert names == ["Dig", "Pour", "Felt", "Tiles", "Ridge", "Wash"]


def test_notes_with_a_comma_and_no_quotes_beside_a_status():
    text = "Task,Days,Predecessors,Status,Notes\nDig,1,,Not started,Deep, wide\n"
    assert tasks_of(read_text(text))["Dig"]["notes"] == "Deep, wide"


@pytest.mark.parametrize(("last", "count"), [(6, 4), (7, 6)])
def test_rows_that_span_exactly_the_next_ones_are_summaries_if_there_are_several(last, count):
    rows = "Base,1,3", "Dig,1,1", "Pour,2,3", f"Roof,5,{last}", "Felt,5,5", "Tile,6,6"
    assert len(opened("\n".join(["Task,Start week,End week", *rows]))) == count


def test_codes_in_names_outweigh_a_summary_that_ends_too_soon():
    text = "Task,Start week,End week\n1. Base,1,2\n1.1 Dig,1,2\n1.2 Pour,3,4\n"
    assert list(opened(text)) == ["1.1 Dig", "1.2 Pour"]


def test_a_sign_marks_a_milestone():
    text = "Task,Start,End,Milestone\nDig,2027-03-01,2027-03-01,—\nDone,2027-03-02,2027-03-02,◆\n"
    assert read_text(text).plan.tasks.duration.astype(bool).tolist() == [True, False]
